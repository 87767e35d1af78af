"""How far apart samples and drillholes are. Every rule that needs a spacing measures it here."""

from __future__ import annotations

import numpy as np
from scipy.spatial import KDTree

from ..arrays import Floats, Integers
from .nearest import Search

_PROBES = 5000


def probes_of(count: int, most: int = _PROBES) -> slice:
    """Evenly spread rows, enough for a median."""
    return slice(None, None, count // most + 1)


def gaps_to_nearest(points: Floats, probes: Integers | slice | None = None) -> Floats:
    """From each of the `probes`, by default a few thousand, to the nearest other point."""
    probes = probes_of(len(points)) if probes is None else probes
    return KDTree(points).query(points[probes], [min(2, len(points))])[0][:, 0]


def sample_spacing(points: Floats, probes: Integers | slice | None = None) -> float:
    """The median distance from a sample to the nearest other.

    >>> sample_spacing(np.array([[0.0], [2], [4], [10]]))
    2.0
    """
    return float(np.median(gaps_to_nearest(points, probes)))


class HoleSpacing:
    """Distances to drillholes, each by its nearest sample. `holes` count from 0."""

    def __init__(self, points: Floats, holes: Integers) -> None:
        self._points = points
        self._holes = holes
        self._search = Search(points, holes)

    def nearest(self, places: Floats, count: int, skipped: Integers | None = None) -> Integers:
        """(place, hole): one sample of each of the nearest holes, without a place's `skipped`."""
        return self._search.nearest(places, count, 1, skipped)[0]

    def distances(self, places: Floats, count: int, skipped: Integers | None = None) -> Floats:
        """(place, hole): to those samples."""
        lags = self._points[self.nearest(places, count, skipped)] - places[:, None]
        return np.linalg.norm(lags, axis=2)

    def gaps(self, probes: Integers | slice = slice(None)) -> Floats:
        """From each of these samples to another hole. Their median is the hole spacing."""
        return self.distances(self._points[probes], 1, self._holes[probes].copy())[:, 0]
