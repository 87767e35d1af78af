"""The grid, CRS and categories of a variable in a NetCDF file from elsewhere."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...arrays import Floats
from ...errors import InputError
from ...grid import Grid
from ...samples import Categories
from ...units import LENGTH, ratio, unit_called
from ..crs import LONGITUDE_LATITUDE, as_wkt, in_degrees, unit_in_metres
from ..tables.columns import candidates

_AXES = {"x": "x", "y": "y", "z": "z", "longitude": "x", "latitude": "y"}
_STANDARD_NAMES = {"projection_x_coordinate": "x", "projection_y_coordinate": "y"}


@dataclass(frozen=True)
class ForeignGrid:
    grid: Grid
    roles: dict[str, int]  # What each dimension stands for, with its length, in the file's order.
    reversed_axes: list[int]  # Of (z, y, x), those that are stored against a grid's order.
    placed: bool

    @classmethod
    def of(cls, file: Any, data: Any, crs: str | None, name: str) -> ForeignGrid:
        roles = _roles(file, data, name)
        dimensions = dict(zip(roles, data.dimensions, strict=True))
        if crs is None and _is_longitude(file, dimensions["x"]):
            crs = as_wkt(LONGITUDE_LATITUDE)
        in_plan = length_unit(file.variables.get(dimensions["x"]))
        unit = in_plan if crs is None else 1 if in_degrees(crs) else unit_in_metres(crs)
        axes = []
        reversed_axes = []
        placed = True
        for axis in "xyz"[: 3 if roles.get("z", 1) > 1 else 2]:
            centres = _centres(file, dimensions[axis], axis, unit, name)
            placed &= _has_numbers(file.variables.get(dimensions[axis])) and len(centres) > 1
            step = (centres[-1] - centres[0]) / (len(centres) - 1) if len(centres) > 1 else 1.0
            if (step > 0) == (axis == "y"):  # A grid's y descends, and its x and z ascend.
                reversed_axes.append("zyx".index(axis))
            axes.append((centres.min() - abs(step) / 2, abs(step), len(centres)))
        origin, cell_size, size = zip(*axes, strict=True)
        return cls(Grid(origin, cell_size, size, crs), roles, reversed_axes, placed)


def gridded_variables(file: Any) -> list[str]:
    """The variables of numbers on two or more axes, other than coordinates and their bounds."""
    helpers = {
        helper
        for variable in file.variables.values()
        for key in ("coordinates", "bounds")
        for helper in _attribute(variable, key).split()
    }
    return [
        name
        for name, variable in file.variables.items()
        if variable.ndim >= 2 and min(variable.shape) > 0 and _has_numbers(variable)
        if name not in helpers and not name.endswith(("_bnds", "_bounds"))
    ]


def read_crs(file: Any, data: Any) -> str | None:
    import pyproj

    mapping = file.variables.get(_attribute(data, "grid_mapping").partition(":")[0], data)
    try:
        return as_wkt(pyproj.CRS.from_cf(mapping.__dict__))
    except (pyproj.exceptions.CRSError, KeyError):
        return None


def length_unit(variable: Any) -> float | None:
    """In metres, if it states one."""
    unit = unit_called(_attribute(variable, "units"), LENGTH)
    return unit.size if unit else None


def read_categories(data: Any) -> Categories:
    codes = np.ravel(getattr(data, "flag_values", []))
    names = _attribute(data, "flag_meanings")
    if codes.dtype.kind not in "iu" or len(codes) != len(names.split()):
        return ()
    return tuple(sorted(zip(map(int, codes), names.split(), strict=True)))


def _attribute(variable: Any, key: str) -> str:
    return str(getattr(variable, key, ""))


def _has_numbers(variable: Any) -> bool:
    return getattr(getattr(variable, "dtype", None), "kind", None) in ("f", "i", "u")


def _is_longitude(file: Any, dimension: str) -> bool:
    units = _attribute(file.variables.get(dimension), "units")
    return units.startswith("degree") or bool(candidates([dimension], "longitude"))


def _roles(file: Any, data: Any, name: str) -> dict[str, int]:
    """Axes that the file does not name are taken as CF orders them: z, y, x."""
    roles = [_axis_of(file, dimension) for dimension in data.dimensions]
    if "x" not in roles or "y" not in roles:
        roles = [*[None] * data.ndim, "z", "y", "x"][-data.ndim :]
    others = [n for role, n in zip(roles, data.shape, strict=True) if role is None and n > 1]
    if len(others) > 1 or any(roles.count(axis) > 1 for axis in "xyz"):
        raise InputError(
            f"'{data.name}' in '{name}' has the dimensions {', '.join(data.dimensions)}. "
            "Reduce it to x, y, z and at most one more."
        )
    return {
        role or ("realization" if n > 1 else f"single {index}"): n
        for index, (role, n) in enumerate(zip(roles, data.shape, strict=True))
    }


def _axis_of(file: Any, dimension: str) -> str | None:
    variable = file.variables.get(dimension)
    if (stated := _attribute(variable, "axis").lower()) in ("x", "y", "z"):
        return stated
    if standard := _STANDARD_NAMES.get(_attribute(variable, "standard_name")):
        return standard
    named = (axis for role, axis in _AXES.items() if candidates([dimension], role))
    vertical = dimension.lower() in ("depth", "height") or _attribute(variable, "positive")
    return next(named, "z" if vertical else None)


def _centres(file: Any, dimension: str, axis: str, unit: float | None, name: str) -> Floats:
    variable = file.variables.get(dimension)
    if not _has_numbers(variable):
        return np.arange(len(file.dimensions[dimension])) + 0.5
    stored = np.ravel(variable[:])
    centres = np.ma.filled(stored.astype(float), np.nan)
    if len(centres) != len(file.dimensions[dimension]) or not _is_even(centres, stored.dtype):
        raise InputError(f"'{dimension}' in '{name}' is unevenly spaced. Resample it to one step.")
    if axis == "z" and (_attribute(variable, "positive") or dimension).lower() in ("down", "depth"):
        centres = -centres
    if unit and (stated := length_unit(variable)):
        centres = centres * ratio(stated, unit)
    return np.asarray(centres)


def _is_even(centres: Floats, stored: Any) -> bool:
    """To 2 % of a step, plus the rounding of float32, which is half a metre at 7,000,000."""
    if not np.isfinite(centres).all():
        return False
    if len(centres) == 1:
        return True
    even, step = np.linspace(centres[0], centres[-1], len(centres), retstep=True)
    rounding = np.spacing(np.float32(np.abs(centres).max())) if stored == np.float32 else 0
    return bool(step and np.abs(centres - even).max() <= 0.02 * abs(step) + rounding)
