"""The drillholes among the samples: their spacing, their strays, and how far to extrapolate."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy.spatial import KDTree

from ..arrays import Floats, Integers, Mask
from ..geometry.meshes import components
from ..geometry.traces import BESIDE_SPACINGS, Traces
from ..samples import NO_HOLE, Samples
from ..stats.sampling import compact_groups
from ..stats.spacing import HoleSpacing, gaps_to_nearest, probes_of

_GROUPS = 64
_PROBES = 3000
_NEAR_HOLES = 16
_STRAY_SPACINGS = 5
_SPACING_HOLES = 4
_WIDEST_SPACING = 4  # In median spacings.
_SCATTERED_REACH = 3  # In distances within which nine in ten scattered samples have a neighbour.


def hole_groups(samples: Samples) -> Integers:
    """Each sample's drillhole, counted from 0. Samples that name none form compact groups."""
    holes = samples.holes.copy()
    nameless = samples.holes == NO_HOLE
    if count := int(nameless.sum()):
        holes[nameless] = -1 - compact_groups(samples.points[nameless], min(count, _GROUPS))
    return np.unique(holes, return_inverse=True)[1]


def traced_holes(samples: Samples) -> Samples:
    """Samples in 3D that name no holes get them, if most of them lie in strings."""
    points = samples.points
    if samples.ndim == 2 or len(samples) < 8 or np.any(samples.holes != NO_HOLE):
        return samples
    distances, near = KDTree(points).query(points, range(2, 8))
    lags = (points[near] - points[:, None]) / distances[..., None]
    in_line = np.abs(np.einsum("sa,sna->sn", lags[:, 0], lags)) > 0.98
    if in_line[:, :3].all(axis=1).mean() < 0.6:
        return samples
    sample, rank = np.nonzero(in_line)
    return replace(samples, holes=components(sample, near[sample, rank], len(points)))


@dataclass(frozen=True, eq=False)
class Drilling:
    """The geometry of samples that lie in drillholes. Holes are counted from 0."""

    points: Floats
    holes: Integers
    directions: Floats  # (hole, xyz), upward. The vertical for a hole of one sample.
    along: Floats  # Each sample's place in the direction of its hole.
    ends: Floats  # (hole, 2): the lowest and highest of those places.
    step: float  # Between the samples of a hole.
    spacing: float  # The median distance from a sample to another hole.
    reach: float  # The usual extrapolation distance: half the median of the local spacings.
    strays: Floats  # The samples of holes that lie far from the rest, and are in none of the above.

    @classmethod
    def of(cls, samples: Samples, keep_strays: bool = False) -> Drilling:
        stray = np.zeros(len(samples), bool) if keep_strays else _strays(samples)
        points = samples.points[~stray]
        holes = samples.take(~stray).units()
        members = np.split(np.argsort(holes, kind="stable"), np.cumsum(np.bincount(holes))[:-1])
        directions = np.array([_direction(points[rows]) for rows in members])
        along = np.einsum("sa,sa->s", points, directions[holes])
        ends = np.array([(along[rows].min(), along[rows].max()) for rows in members])
        steps = np.concatenate([np.diff(np.sort(along[rows])) for rows in members])
        step = float(np.median(steps)) if len(steps) else 0.0
        spacing = max(float(np.ptp(ends, axis=1).max()) / 10, 2 * step)
        local = spacing
        if len(members) > 1:
            _, _, lags = _other_holes(points, holes, probes_of(len(points), _PROBES))
            distances = np.linalg.norm(lags, axis=2)
            spacing = float(np.median(distances[:, 0]))
            local = max(float(np.median(distances[:, :_SPACING_HOLES].mean(axis=1))), step)
        return cls(
            points,
            holes,
            directions,
            along,
            ends,
            step,
            spacing,
            float(f"{BESIDE_SPACINGS * local:.2g}"),
            samples.points[stray],
        )

    @cached_property
    def spacings(self) -> Floats:
        """Each sample's local spacing: its mean distance to the four nearest other holes.

        It is at least the median, so twin holes do not shrink it, and a scout hole's is limited.
        """
        if not (count := min(_SPACING_HOLES, int(self.holes.max()))):
            return np.full(len(self.points), self.spacing)
        spacing = HoleSpacing(self.points, self.holes)
        means = spacing.distances(self.points, count, self.holes.copy()).mean(axis=1)
        median = max(float(np.median(means)), self.step)
        return means.clip(median, _WIDEST_SPACING * median)

    @cached_property
    def traces(self) -> Traces:
        """Runs of samples with no gap over a spacing, which end half a sample past their last."""
        order = np.lexsort((self.along, self.holes))
        holes = self.holes[order]
        along = self.along[order]
        spacings = self.spacings[order]
        breaks = (np.diff(holes) > 0) | (np.diff(along) > spacings[1:] + self.step)
        firsts = np.flatnonzero(np.append(True, breaks))
        lasts = np.flatnonzero(np.append(breaks, True))
        runs = np.append(0, np.cumsum(breaks))
        stretches = (along - along[firsts][runs]) // (BESIDE_SPACINGS * spacings.min())
        inner = 1 + np.flatnonzero(np.diff(stretches) > 0)
        rows = np.concatenate([firsts, inner, lasts])
        shifts = np.repeat([-0.5, 0, 0.5], [len(firsts), len(inner), len(lasts)]) * self.step
        upward = np.argsort(rows, kind="stable")
        rows = rows[upward]
        points = self.points[order[rows]] + shifts[upward, None] * self.directions[holes[rows]]
        return Traces(points, spacings[rows], holes[rows], runs[rows], self.reach)

    def beyond_ends(self, count: int) -> tuple[Integers, Floats]:
        """So many places past each end of each hole, up to half a spacing, and that end's row."""
        order = np.lexsort((self.along, self.holes))
        highest = np.cumsum(np.bincount(self.holes)) - 1
        ends = order[np.append(highest, np.append(0, highest[:-1] + 1))]
        outward = np.vstack([self.directions, -self.directions]) * self.spacings[ends, None]
        shares = BESIDE_SPACINGS * np.arange(1, count + 1) / count
        places = self.points[ends, None] + shares[:, None] * outward[:, None]
        return np.repeat(ends, count), places.reshape(-1, 3)

    @property
    def margins(self) -> Floats:
        """Along x, y and z: a box this much wider than the samples' holds the drilled volume."""
        return self.traces.margins + self.step / 2

    @property
    def steepness(self) -> float:
        """From 0 if all holes are level to 1 if all are vertical."""
        return float(np.mean(self.directions[self.holes, 2] ** 2))


def _direction(points: Floats) -> Floats:
    axis = np.linalg.eigh((centred := points - points.mean(axis=0)).T @ centred)[1][:, -1]
    return -axis if axis[2] < 0 else axis


def _other_holes(points: Floats, holes: Integers, probes: Any) -> tuple[Integers, Integers, Floats]:
    """Each probe's hole, its nearest other holes, and the lags to them."""
    count = min(_NEAR_HOLES, int(holes.max()))
    near = HoleSpacing(points, holes).nearest(points[probes], count, holes[probes].copy())
    return holes[probes], holes[near], points[near] - points[probes, None]


def _strays(samples: Samples) -> Mask:
    """One or two holes that are several spacings from all others. A tenth of the holes at most."""
    holes = samples.units()
    if (count := int(holes.max()) + 1) < 4:
        return np.zeros(len(holes), bool)
    probes = np.union1d(
        np.unique(holes, return_index=True)[1], range(0, len(holes), len(holes) // _PROBES + 1)
    )
    probed, others, lags = _other_holes(samples.points, holes, probes)
    distances = np.linalg.norm(lags, axis=2)
    usual = np.bincount(probed, distances[:, 0]) / np.bincount(probed)
    gap = _STRAY_SPACINGS * np.quantile(usual, 0.9, method="lower")
    while True:
        probe, rank = np.nonzero(distances <= gap)
        clusters = components(probed[probe], others[probe, rank], count)
        sizes = np.bincount(clusters)
        stray = sizes[clusters] <= min(2, sizes.max() / 3)
        if stray.sum() <= max(count / 10, 1):
            return np.asarray(stray[holes])
        gap *= 2


def gaps_to_other_holes(samples: Samples) -> Floats:
    """From each sample; infinite if there is no other hole."""
    if not len(samples) or not (holes := samples.units()).any():
        return np.full(len(samples), np.inf)
    return HoleSpacing(samples.points, holes).gaps()


def scattered_reach(points: Floats) -> float:
    """The extrapolation distance round samples that lie in no holes."""
    return float(f"{_SCATTERED_REACH * np.quantile(gaps_to_nearest(points), 0.9):.2g}")
