"""Cell-by-cell statistics over the realizations, a window at a time."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np
from scipy.special import entr

from ..arrays import Floats
from ..ensemble import Ensemble, Layout, layout_of, read_window
from ..errors import InputError
from ..grid import Window
from ..progress import Log
from ..samples import Categories
from ..stats.forecasts import percentiles_of
from .conditions import Sieve
from .inventory import Inventory, Parcels

TILE = 256  # Files are tiled alike, so a window decompresses nothing twice.
_VALUES_A_WINDOW = 8_000_000


@dataclass(frozen=True)
class Statistic:
    """Named layers, computed from (realization, cell) as (layer, cell)."""

    labels: tuple[str, ...]
    compute: Callable[[Floats], Floats]
    categories: Categories = ()  # If the layers hold codes.
    in_part: Callable[[Floats], Floats] | None = None  # Where NaN is outside a simulated domain.


def etype() -> Statistic:
    """In a simulated domain it is of the realizations that hold a cell, if at least half do."""

    def in_part(values: Floats) -> Floats:
        count = np.count_nonzero(~np.isnan(values), axis=0)
        mean = np.nansum(values, axis=0, dtype=float) / np.maximum(count, 1)
        return np.where(2 * count >= len(values), mean, np.nan)[None]

    return Statistic(
        ("E-type",), lambda values: values.mean(axis=0, dtype=float)[None], (), in_part
    )


def deviation() -> Statistic:
    """The root mean square about the E-type: it divides by n, so one realization gives 0."""
    return Statistic(("standard deviation",), lambda values: values.std(axis=0, dtype=float)[None])


def quantiles(percentiles: Sequence[float]) -> Statistic:
    labels = tuple(f"P{percentile:g}" for percentile in percentiles)
    return Statistic(labels, lambda values: percentiles_of(values, percentiles))


def probability(cutoffs: Sequence[float], sieve: Sieve | None = None) -> Statistic:
    """Cutoffs are rounded like the stored values, so that a stored 0.3 is not above 0.3."""
    also = f" with {sieve.condition.text}" if sieve else ""
    labels = tuple(f"probability above {cutoff:.7g}{also}" for cutoff in cutoffs)

    def compute(values: Floats) -> Floats:
        return np.array([(values > np.float32(c)).mean(axis=0) for c in cutoffs])

    return Statistic(labels, compute, (), compute)


def within(percent: float) -> Statistic:
    """The share of realizations within this much of the E-type, the limits included."""

    def compute(values: Floats) -> Floats:
        mean = values.mean(axis=0, dtype=float)
        reach = np.abs(mean) * percent / 100
        low = np.float32(mean - reach)
        high = np.float32(mean + reach)
        return ((values >= low) & (values <= high)).mean(axis=0)[None]

    return Statistic((f"probability within {percent:g} % of the E-type",), compute)


def shares(categories: Categories) -> Statistic:
    labels = tuple(f"probability of {name}" for _, name in categories)
    return Statistic(
        labels, lambda values: np.array([(values == code).mean(axis=0) for code, _ in categories])
    )


def likeliest(categories: Categories) -> Statistic:
    """Of equally likely categories, the one that the earliest realization has."""

    def compute(values: Floats) -> Floats:
        best = values[0].copy()
        votes = np.zeros(values.shape[1])
        for code, _ in categories:
            holds = values == code
            count = holds.sum(axis=0) - holds.argmax(axis=0) / len(values)
            best[count > votes] = code
            votes = np.maximum(votes, count)
        return best[None]

    return Statistic(("likeliest category",), compute, categories)


def entropy(categories: Categories) -> Statistic:
    """Shannon's entropy over its largest value, the logarithm of the number of categories."""
    probabilities = shares(categories).compute
    most = np.log(max(len(categories), 2))
    return Statistic(("entropy",), lambda values: entr(probabilities(values)).sum(0)[None] / most)


def of_rows(
    layout: Layout, cutoffs: Sequence[float], percentiles: Sequence[float]
) -> list[Statistic]:
    """For the rows of a block table, since a block's percentile is not that of its cells."""
    if layout.labels:
        raise InputError("--input is a summary already. Leave --summary and --cutoff out.")
    if layout.categories:
        if cutoffs:
            raise InputError("--input holds categories, which have no --cutoff. Use --summary.")
        return [likeliest(layout.categories), shares(layout.categories)]
    found = [etype(), quantiles(percentiles)]
    return [*found, probability(cutoffs)] if cutoffs else found


def windows(shape: tuple[int, int, int], depth: int) -> list[Window]:
    """Windows that cover a grid, each small enough to read `depth` times over."""
    levels, rows, columns = shape
    cells = max(_VALUES_A_WINDOW // depth, 1)
    width = min(columns, TILE * max(cells // (TILE * min(rows, TILE)), 1))
    height = min(rows, TILE, max(cells // width, 1))
    thickness = max(cells // (width * height), 1)
    corners = product(range(0, levels, thickness), range(0, rows, height), range(0, columns, width))
    return [
        (
            slice(k, min(k + thickness, levels)),
            slice(j, min(j + height, rows)),
            slice(i, min(i + width, columns)),
        )
        for k, j, i in corners
    ]


def _blocks(ensemble: Ensemble, variable: int, log: Log) -> Iterator[tuple[Window, Floats]]:
    parts = windows(ensemble.grid.shape, ensemble.realizations)
    for done, window in enumerate(parts):
        log.progress("Summarizing", done / len(parts))
        yield window, read_window(ensemble, variable, range(ensemble.realizations), window)


def overall_mean(ensemble: Ensemble, variable: int, log: Log) -> float:
    """The mean of a variable by volume; NaN if it has no value."""
    total = 0.0
    count = 0.0
    shares = layout_of(ensemble).shares
    for window, values in _blocks(ensemble, variable, log):
        weights = 1 if shares is None else shares[window]
        total += float(np.sum(np.nansum(values, axis=0, dtype=float) * weights))
        count += float(np.sum(np.count_nonzero(~np.isnan(values), axis=0) * weights))
    return total / count if count else np.nan


def usual_values(ensemble: Ensemble, variable: int, log: Log) -> Floats:
    """Each cell's E-type or likeliest category."""
    categories = layout_of(ensemble).categories
    statistic = likeliest(categories) if categories else etype()
    return summarize(ensemble, variable, {"": statistic}, log, not categories)[""][0]


def summarize(
    ensemble: Ensemble,
    variable: int,
    statistics: Mapping[str, Statistic],
    log: Log,
    in_rocks: bool = False,
) -> dict[str, Floats]:
    """Each statistic as (layer, level, row, column). A cell missing anywhere is NaN.

    But grades `in_rocks` that were simulated are missing wherever their rock is.
    """
    maps = {
        name: np.full((len(statistic.labels), *ensemble.grid.shape), np.nan, np.float32)
        for name, statistic in statistics.items()
    }
    patchy = 0
    for window, values in _blocks(ensemble, variable, log):
        missing = np.isnan(values)
        whole = ~missing.any(axis=0)
        partly = ~whole & ~missing.all(axis=0)
        lacking = False
        cells = values.reshape(len(values), -1) if whole.all() else values[:, whole]
        for name, statistic in statistics.items():
            layers = maps[name][(slice(None), *window)]
            if whole.any():
                layers[:, whole] = statistic.compute(cells)
            if in_rocks and statistic.in_part:
                layers[:, partly] = statistic.in_part(values[:, partly])
            else:
                lacking = True
        patchy += int(np.count_nonzero(partly)) * lacking
    if patchy:
        log.warning(f"{patchy:,} cells lack a value in some realizations, and are nodata.")
    return dict(maps)


class MapTally:
    """Each `etype`, and one variable's `probability`, in the pass that counts the tonnes."""

    def __init__(self, inventory: Inventory, variable: int, cutoff: float) -> None:
        self._layout = layout_of(inventory.ensemble)
        self._variable = variable
        self._cutoff = cutoff
        self._sieve = inventory.sieve
        self._filled = np.zeros(self._layout.grid.cells, np.int32)
        self._above = np.zeros_like(self._filled)
        self._sums = np.zeros((len(self._layout.variables), len(self._filled)))

    def add(self, parcels: Parcels) -> None:
        above = parcels.grades[self._variable] > np.float32(self._cutoff)
        self._filled[parcels.cells] += 1
        self._above[parcels.cells] += above & parcels.meets
        self._sums[:, parcels.cells] += parcels.grades

    def means(self, variables: Sequence[int]) -> tuple[Layout, Floats]:
        means = self._sums[list(variables)] / self._filled.clip(1)
        usual = 2 * self._filled >= self._layout.members
        return self._layer(etype(), variables, np.where(usual, means, np.nan))

    def chances(self) -> tuple[Layout, Floats]:
        chances = np.where(self._filled > 0, self._above / self._layout.members, np.nan)
        return self._layer(probability([self._cutoff], self._sieve), [self._variable], chances)

    def _layer(
        self, statistic: Statistic, variables: Sequence[int], values: Floats
    ) -> tuple[Layout, Floats]:
        names = tuple(self._layout.variables[v] for v in variables)
        layout = replace(
            self._layout, variables=names, members=1, labels=statistic.labels, numbers=()
        )
        return layout, values.astype(np.float32).reshape(layout.shape)
