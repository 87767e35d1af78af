"""Made-up drillholes through grades that are known everywhere."""

import numpy as np
import pandas as pd


def waves(points, ranges, seed):
    """A standard Gaussian field with an exponential covariance, by the spectral method."""
    random = np.random.default_rng(seed)
    frequencies = 3 * random.normal(size=(300, 3)) / np.abs(random.normal(size=(300, 1))) / ranges
    return np.cos(points @ frequencies.T + random.uniform(0, 7, 300)).sum(axis=1) / 150**0.5


def holes(side=6, spacing=20.0, depth=40, seed=0):
    """Vertical holes on a jittered square pattern, with a sample every 2 down from z = 0."""
    collars = np.indices((side, side)).reshape(2, -1).T * float(spacing)
    collars += np.random.default_rng(seed).uniform(-0.2, 0.2, collars.shape) * spacing
    rows = [(f"H{n:03}", x, y, -z) for n, (x, y) in enumerate(collars) for z in range(1, depth, 2)]
    return pd.DataFrame(rows, columns=["hole", "X", "Y", "Z"])


def places(table):
    return table[["X", "Y", "Z"]].to_numpy(float)


def with_grades(table, ranges=(90, 90, 25), seed=0):
    """Lognormal V, a part W of it, and a rock type cut from V."""
    score, other = (waves(places(table), ranges, own) for own in (seed, seed + 1000))
    grade = np.exp(0.6 * score)
    rock = np.where(score > 0, "ore", "waste")
    return table.assign(V=grade, W=grade / (1 + np.exp(other)), rock=rock)


def at_points(ensemble, points, variable=None):
    """(realization, point), NaN off the grid. It uses none of Orecast's geometry."""
    grid, values = ensemble.grid, ensemble.read(variable=variable)
    x, y, z = cells = np.floor((points - grid.origin) / grid.cell_size).astype(int).T
    on = np.all((cells.T >= 0) & (grid.size > cells.T), axis=1)
    found = np.full((len(values), len(points)), np.nan)
    found[:, on] = values[:, z[on], grid.size[1] - 1 - y[on], x[on]]
    return found


def plain_crps(draws, truth):
    """The mean of E|X - y| - E|X - X'| / 2, by brute force."""
    pairs = np.abs(draws[:, None] - draws).sum(axis=(0, 1)) / (len(draws) * (len(draws) - 1))
    return np.mean(np.abs(draws - truth).mean(axis=0) - pairs / 2)
