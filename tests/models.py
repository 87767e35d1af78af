"""Variogram models for the kriging tools, and plain versions of what those tools compute."""

import numpy as np
import pandas as pd
from fields import peer_model
from scipy.spatial.distance import cdist

from orecast import Grid


class Model:
    """A nugget and one structure. Its covariances are those of GSTools."""

    def __init__(self, ranges, angles=(0, 0, 0), nugget=0.1, sill=0.9, shape="spherical"):
        self.nugget, self.peer = nugget, peer_model(shape, ranges, angles, sill)
        structure = {"shape": shape, "sill": sill, "ranges": list(ranges), "angles": list(angles)}
        self.file = {"format": 1, "models": [{"nugget": nugget, "structures": [structure]}]}

    def distances(self, first, second):
        return cdist(*(self.peer.isometrize(np.transpose(own)).T for own in (first, second)))

    def covariance(self, first, second, nugget=True):
        distances = self.distances(first, second)
        return self.peer.covariance(distances) + nugget * self.nugget * (distances < 1e-9)

    def krige(self, points, values, support, mean=None):
        """The estimate and variance of the average over `support`, from the textbook system."""
        count, point = len(points), len(support) == 1
        left = np.pad(self.covariance(points, points), (0, 1), constant_values=1)
        right = np.append(self.covariance(points, support, point).mean(axis=1), 1)
        left[-1, -1], used = 0, count + (mean is None)
        weights = np.linalg.solve(left[:used, :used], right[:used])
        variance = self.covariance(support, support, point).mean() - weights @ right[:used]
        return (mean or 0) + weights[:count] @ (values - (mean or 0)), variance


def cells(*size, cell=1.0):
    """The arguments for a grid with its corner at zero."""
    grid = Grid((0,) * len(size), np.broadcast_to(cell, len(size)), size)
    return {"grid": (np.ones(grid.shape[3 - grid.ndim :]), grid)}


def cell_centres(grid):
    """(cell, xy or xyz), in the order of a flattened realization."""
    z, y, x = np.meshgrid(grid.z, grid.y, grid.x, indexing="ij")
    return np.column_stack([axis.ravel() for axis in (x, y, z)[: grid.ndim]])


def table_of(points, values, **more):
    return pd.DataFrame({**dict(zip("XYZ", points.T, strict=False)), "V": values, **more})


def semivariance(values, step):
    """Over all realizations, at a step of ([levels,] rows, columns)."""
    ahead = tuple(slice(s, None) if s >= 0 else slice(s) for s in step)
    behind = tuple(slice(-s or None) if s >= 0 else slice(-s, None) for s in step)
    return np.nanmean((values[(..., *ahead)] - values[(..., *behind)]) ** 2, dtype=float) / 2
