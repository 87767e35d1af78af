"""A nugget and nested structures, for one variable or as a linear model of coregionalization."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Floats
from ..anisotropy import Ellipsoid

SHAPES = ("spherical", "exponential", "gaussian", "cubic")


def correlation(shape: str, distance: Floats) -> Floats:
    """A structure's correlation at a distance counted in practical ranges.

    >>> correlation("spherical", np.array([0, 0.5, 2])).tolist()
    [1.0, 0.3125, 0.0]
    """
    if shape == "exponential":
        return np.exp(-3 * distance)
    if shape == "gaussian":
        return np.exp(-3 * distance**2)
    h = np.minimum(distance, 1)
    if shape == "spherical":
        return 1 - h * (1.5 - 0.5 * h * h)
    return 1 - h * h * (7 - h * (8.75 - h * h * (3.5 - 0.75 * h * h)))


@dataclass(frozen=True, eq=False)
class Structure:
    shape: str
    sills: Floats  # (variable, variable), positive semi-definite
    ranges: Ellipsoid


@dataclass(frozen=True, eq=False)
class VariogramModel:
    variables: tuple[str, ...]
    nugget: Floats  # Like a structure's sills.
    structures: tuple[Structure, ...]

    @property
    def sills(self) -> Floats:
        """The covariance at lag zero."""
        return sum((structure.sills for structure in self.structures), self.nugget)

    def covariance(self, lags: Floats) -> Floats:
        """From (..., xyz) to (..., variable, variable). The nugget counts at lag zero alone."""
        total = np.multiply.outer(~lags.any(axis=-1), self.nugget)
        for structure in self.structures:
            distance = np.linalg.norm(lags @ structure.ranges.scaling, axis=-1)
            total += np.multiply.outer(correlation(structure.shape, distance), structure.sills)
        return total

    def variogram(self, lags: Floats) -> Floats:
        return self.sills - self.covariance(lags)

    def direct(self, variable: int) -> VariogramModel:
        """The model of one of the variables."""
        entry = (slice(variable, variable + 1),) * 2
        structures = tuple(
            replace(s, sills=s.sills[entry]) for s in self.structures if s.sills[entry] > 0
        )
        return VariogramModel((self.variables[variable],), self.nugget[entry], structures)

    def with_variances(self, variances: Floats) -> VariogramModel:
        """The same correlations, with these total sills."""
        scale = np.sqrt(variances / np.diag(self.sills))
        factors = np.outer(scale, scale)
        structures = tuple(replace(s, sills=s.sills * factors) for s in self.structures)
        return VariogramModel(self.variables, self.nugget * factors, structures)


def independent_model(names: tuple[str, ...], models: Sequence[VariogramModel]) -> VariogramModel:
    """The joint model of unrelated variables, from the model of each."""
    units = np.eye(len(models))
    structures = tuple(
        replace(part, sills=np.diag(unit) * part.sills.item())
        for unit, model in zip(units, models, strict=True)
        for part in model.structures
    )
    return VariogramModel(names, np.diag([model.nugget.item() for model in models]), structures)


def describe(model: VariogramModel, ndim: int) -> str:
    """One line. Several variables show their direct sills, without the cross sills."""
    parts = [f"nugget {_sills(model.nugget)}"]
    parts += [f"{s.shape} {_sills(s.sills)} ({_ranges(s.ranges, ndim)})" for s in model.structures]
    return " + ".join(parts)


def figure(number: float) -> str:
    """
    >>> figure(62431.7), figure(0.12345)
    ('62400', '0.123')
    """
    return f"{float(f'{number:.3g}'):g}"


def _sills(sills: Floats) -> str:
    return "/".join(map(figure, np.diag(sills)))


def _ranges(ranges: Ellipsoid, ndim: int) -> str:
    radii = ranges.radii[: 3 if any(ranges.angles[1:]) else ndim]
    if len(set(radii)) == 1:
        return f"range {figure(radii[0])}"
    angles = zip(("azimuth", "dip", "rake"), ranges.angles, strict=True)
    shown = [f"{name} {angle:g}" for name, angle in angles if angle or name == "azimuth"]
    return ", ".join([f"ranges {' x '.join(map(figure, radii))}", *shown])
