"""The layering: at each place, the plane along which the intercepts of nearby holes line up."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from ..arrays import Floats, Integers
from ..stats.anisotropy import spread_directions
from ..stats.forecasts import weighted_median
from ..stats.nearest import Search
from .intercepts import Intercepts

_PLANES = 200
_NEAR_HOLES = 12
_MOST_A_HOLE = 4
_TOLERANCE = 0.15  # A plane meets an intercept that it passes within this share of its distance.
_POOLED = 24  # So many intercepts choose a plane together.
_BLENDED = 6  # So many refine it, and give the normal at a place.
_ROUNDS = 4
_FAINT = 1e-6  # The pull towards planes that are square to the holes, where nothing else decides.


@dataclass(frozen=True, eq=False)
class Layering:
    """Unit normals at some places. One of 0 means that all directions are alike."""

    places: Floats
    normals: Floats

    @classmethod
    def plane(cls, normal: Floats) -> Layering:
        return cls(np.zeros((1, 3)), normal[None])

    def at(self, points: Floats) -> Floats:
        """The nearest normals, blended by inverse distance."""
        gaps, near = KDTree(self.places).query(points, _ranks(_BLENDED, self.places))
        normals = self.normals[near]
        sides = np.where(np.einsum("pna,pa->pn", normals, normals[:, 0]) < 0, -1, 1)
        blended = np.einsum("pn,pna->pa", sides / (gaps + 1e-9), normals)
        return blended / np.maximum(np.linalg.norm(blended, axis=1, keepdims=True), 1e-300)

    def thickness(self, intercepts: Intercepts) -> float:
        """The true thickness of the intercept that holds the median of their length."""
        cosines = np.einsum("ia,ia->i", self.at(intercepts.middles), intercepts.directions)
        return weighted_median(intercepts.lengths * np.abs(cosines), intercepts.lengths)


def fit_layering(intercepts: Intercepts) -> Layering:
    """Planes that run along a hole meet its neighbours' intercepts by chance, and count less."""
    middles = intercepts.middles
    if len(np.unique(intercepts.holes)) < 2:
        return Layering.plane(np.zeros(3))
    lags, likeness = _neighbours(intercepts)
    distances = np.maximum(np.linalg.norm(lags, axis=2), 1e-9)
    likeness /= 1 + (intercepts.lengths[:, None] / distances) ** 2  # Any plane meets a long one.
    bearings = lags / distances[..., None]
    tree = KDTree(middles)

    # 1. Score every plane at each intercept, and take the best of a neighbourhood.
    planes = spread_directions(_PLANES)
    scores = np.zeros((len(middles), len(planes)))
    for bearing, alike in zip(bearings.transpose(1, 0, 2), likeness.T, strict=True):
        scores += alike[:, None] * _meets(bearing @ planes.T)
    scores = (scores + _FAINT) * np.sqrt(np.abs(intercepts.directions @ planes.T))
    pool = tree.query(middles, _ranks(_POOLED, middles))[1]
    normals = planes[np.argmax(sum(scores[members] for members in pool.T), axis=1)]

    # 2. Turn it by least squares through the intercepts that it meets, the closest most firmly.
    pool = pool[:, :_BLENDED]
    square = np.eye(3) - np.einsum("ia,ib->iab", intercepts.directions, intercepts.directions)
    for _ in range(_ROUNDS):
        sines = np.einsum("ina,ia->in", bearings, normals)
        misses = sines * distances / intercepts.lengths[:, None]
        weights = likeness * _meets(sines) / (1 + misses**2)
        scatter = np.einsum("in,ina,inb->iab", weights, bearings, bearings)[pool].sum(axis=1)
        pull = _FAINT * np.trace(scatter, axis1=1, axis2=2) + 1e-300
        normals = np.linalg.eigh(scatter + pull[:, None, None] * square)[1][..., 0]
    return Layering(middles, normals)


def normal_of(dip: float, dip_direction: float) -> Floats:
    """
    >>> normal_of(90, 90).round(9).tolist()
    [1.0, 0.0, 0.0]
    """
    tilt, azimuth = np.radians([dip, dip_direction])
    return np.array([np.sin(tilt) * np.sin(azimuth), np.sin(tilt) * np.cos(azimuth), np.cos(tilt)])


def mean_attitude(normals: Floats) -> dict[str, float]:
    normal = np.linalg.eigh(normals.T @ normals)[1][:, -1]
    x, y, z = normal * (np.sign(normal[2]) or 1)
    return {
        "dip": round(float(np.degrees(np.arccos(min(z, 1)))), 1),
        "dip_direction": round(float(np.degrees(np.arctan2(x, y)) % 360), 1),
    }


def _neighbours(intercepts: Intercepts) -> tuple[Floats, Floats]:
    """(intercept, neighbour): the lags to those of the nearest other holes, and their likeness."""
    middles = intercepts.middles
    holes: Integers = np.unique(intercepts.holes, return_inverse=True)[1]
    search = Search(middles, holes)
    nearest, counts = search.nearest(middles, _NEAR_HOLES, 1, holes.copy())
    reach = np.linalg.norm(middles[nearest[np.arange(len(holes)), counts - 1]] - middles, axis=1)
    near, counts = search.nearest(middles, _NEAR_HOLES * _MOST_A_HOLE, _MOST_A_HOLE, holes.copy())
    lags = middles[near] - middles[:, None]
    ratios = intercepts.lengths[near] / intercepts.lengths[:, None]
    likeness = np.minimum(ratios, 1 / ratios)
    likeness *= intercepts.rocks[near] == intercepts.rocks[:, None]
    likeness *= np.arange(near.shape[1]) < counts[:, None]
    likeness *= np.linalg.norm(lags, axis=2) <= reach[:, None] * (1 + 1e-9)
    return lags, likeness


def _meets(sines: Floats) -> Floats:
    return np.exp(-0.5 * (sines / _TOLERANCE) ** 2)


def _ranks(most: int, places: Floats) -> range:
    return range(1, min(most, len(places)) + 1)
