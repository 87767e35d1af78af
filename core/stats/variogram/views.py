"""The directions, lags and map in which a model is compared with its samples."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Floats
from ...samples import Samples
from ..anisotropy import Ellipsoid
from ..spacing import gaps_to_nearest, probes_of
from .experimental import Box, Cone, Measured, measure
from .model import VariogramModel
from .pairs import Check, hole_steps, usual_reach
from .spread import exposures, with_positive_weights

_TOLERANCE = 22.5
_LEAST_TOLERANCE = 5.0
_RANGES_SHOWN = 1.6
_LEAST_LAG = 0.7  # In spacings. Narrower classes show the sampling pattern more than the ground.
_MOST_MAP_CELLS = {2: 100, 3: 20}  # On either side of lag zero.
_HOLE_DIRECTIONS = 200


@dataclass(frozen=True)
class Lags:
    """What an expert may set. The rest follows from the model and the samples."""

    count: int = 15
    size: float | None = None
    directions: tuple[tuple[float, float], ...] = ()  # Each an azimuth and a dip.
    tolerance: float | None = None
    bandwidth: float | None = None


@dataclass(frozen=True, eq=False)
class Curve:
    """An experimental variogram, and the unit vectors over which its model is averaged."""

    name: str
    cone: Cone
    vectors: Floats
    measured: Measured

    def modelled(self, model: VariogramModel, distances: Floats) -> Floats:
        """(distance, variable, variable)"""
        return model.variogram(np.multiply.outer(distances, self.vectors)).mean(axis=1)


@dataclass(frozen=True, eq=False)
class View:
    """A domain's model beside its experimental variograms and their map."""

    domain: str
    ndim: int
    model: VariogramModel
    curves: tuple[Curve, ...]
    box: Box
    map: Measured


def view(
    domain: str,
    samples: Samples,
    transform: str,
    model: VariogramModel,
    lags: Lags,
    box: Box,
    check: Check | None = None,
) -> View:
    samples = with_positive_weights(samples)
    exposure = exposures(samples, transform)
    cones = _cones(samples, model, lags)
    *measured, mapped = measure(samples, [*cones.values(), box], exposure, check=check)
    curves = [
        Curve(name, cone, _vectors(cone, samples.ndim), variogram)
        for (name, cone), variogram in zip(cones.items(), measured, strict=True)
    ]
    steps = hole_steps(samples)
    if len(steps):
        lengths = np.linalg.norm(steps, axis=1)
        cone = Cone(float(np.median(lengths)), lags.count)
        vectors = (steps / lengths[:, None])[:: len(steps) // _HOLE_DIRECTIONS + 1]
        (down_hole,) = measure(samples, [cone], exposure, True, check)
        curves.append(Curve("down-hole", cone, vectors, down_hole))
    return View(domain, samples.ndim, model, tuple(curves), box, mapped)


def map_box(samples: Samples, models: Sequence[VariogramModel], lags: Lags) -> Box:
    """One layout for the maps of all models, wide enough for the longest range."""
    half = 10 if len(samples) > 400 else 6
    if lags.size:
        half = min(lags.count, _MOST_MAP_CELLS[samples.ndim])
    turns = np.linspace(0, np.pi, 12, endpoint=False)
    level = np.column_stack([np.sin(turns), np.cos(turns), 0 * turns])
    reach = usual_reach(samples)
    height = float(np.ptp(samples.points[:, 2]))
    across = max(_shown(model, vector, reach) for model in models for vector in level)
    upward = max(_shown(model, np.eye(3)[2], min(reach, height / 2) or reach) for model in models)
    if not lags.size:  # Cells under the spacing show the sampling pattern more than the ground.
        half = int(np.clip(across / max(_mean_spacing(samples), across / half), min(half, 5), half))
    size, thickness = (lags.size or _round(extent / half) for extent in (across, upward))
    return Box((size, size, thickness), (half, half, half if samples.ndim == 3 else 0))


def _cones(samples: Samples, model: VariogramModel, lags: Lags) -> dict[str, Cone]:
    """The directions asked for, or else the axes of the structure with the largest sill."""
    shares = [float(np.sum(np.diag(s.sills) / np.diag(model.sills))) for s in model.structures]
    main = model.structures[int(np.argmax(shares))].ranges if shares else Ellipsoid((1, 1, 1))
    reach = usual_reach(samples)
    radii = main.radii[: samples.ndim]
    axes = main.axes if samples.ndim == 3 else Ellipsoid(main.radii, (main.angles[0], 0, 0)).axes
    cones = {}
    finest = min(_mean_spacing(samples) * _LEAST_LAG, reach / lags.count)
    for azimuth, dip in lags.directions or map(_azimuth_and_dip, axes[: samples.ndim]):
        cone = Cone(1, lags.count, azimuth, dip, bandwidth=lags.bandwidth or math.inf)
        # Along a long axis, a wide cone would mostly measure the short ones.
        slenderness = min(radii) * float(np.linalg.norm(cone.axis @ main.scaling))
        narrowed = math.degrees(math.atan(math.tan(math.radians(_TOLERANCE)) * slenderness**0.5))
        cones[f"azimuth {azimuth:g}" + (f", dip {dip:g}" if samples.ndim == 3 else "")] = replace(
            cone,
            size=lags.size or _round(max(_shown(model, cone.axis, reach) / lags.count, finest)),
            tolerance=lags.tolerance or round(max(narrowed, _LEAST_TOLERANCE), 1),
        )
    if len(set(radii)) == 1 and samples.ndim == 2 and not lags.directions:
        cones["all directions"] = Cone(next(iter(cones.values())).size, lags.count)
    return cones


def _mean_spacing(samples: Samples) -> float:
    """The weighted mean distance to the nearest other sample."""
    if len(samples) < 2:
        return 0.0
    probes = probes_of(len(samples))
    gaps = gaps_to_nearest(samples.points, probes)
    return float(np.average(gaps, weights=samples.weights[probes]))


def _azimuth_and_dip(axis: Floats) -> tuple[float, float]:
    """The azimuth and dip of an axis, pointing down or, if level, to the east."""
    x, y, z = (axis if axis[2] <= 0 else -axis).round(12)
    azimuth = round(math.degrees(math.atan2(x + 0.0, y + 0.0)), 1) % (360 if z else 180)
    return azimuth + 0.0, round(math.degrees(math.asin(z)), 1) + 0.0


def _vectors(cone: Cone, ndim: int) -> Floats:
    """The cone's axis or, if it takes all directions, an even spread of them."""
    if cone.tolerance < 90 or math.isfinite(cone.bandwidth):
        return cone.axis[None]
    index = np.arange(89)
    turn = np.pi * (5**0.5 - 1) * index
    z = (index + 0.5) / len(index) if ndim == 3 else np.zeros(len(index))
    level = np.sqrt(1 - z * z)
    return np.column_stack([np.sin(turn) * level, np.cos(turn) * level, z])


def _shown(model: VariogramModel, vector: Floats, reach: float) -> float:
    """How far to look along a vector: well past the range, but not past `reach`."""
    ranges = [1 / float(np.linalg.norm(vector @ s.ranges.scaling)) for s in model.structures]
    return min(_RANGES_SHOWN * max(ranges, default=reach), reach)


def _round(size: float) -> float:
    return float(f"{size:.2g}")
