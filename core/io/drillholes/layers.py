"""Composites and hole traces as layers."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from ...arrays import Floats, Mask
from ...deposit.composites import Averages, Benches, whole_holes
from ...geometry.intervals import Intervals
from ...progress import Log
from ...samples import Categories
from ...units import DataUnits, unit_in_name
from ..late import geopandas, shapely
from ..layers import free_name, point_layer, write_layer
from ..tables.columns import fits
from .database import Drillholes

_OWN_FIELDS = ("hole", "depth_from", "depth_to", "length", "bench", "rock", "geometry")
_ROLES_IN_SAMPLES = ("x", "y", "z", "longitude", "latitude", "hole")


def grade_fields(columns: list[str], log: Log) -> dict[str, str]:
    """Each grade's field. One such as yttrium's Y must not pass for a coordinate later on."""
    fields: dict[str, str] = {}
    for column in columns:
        taken = fits(column, *_ROLES_IN_SAMPLES) or column.casefold() in _OWN_FIELDS
        fields[column] = free_name(f"{column}_grade", columns) if taken else column
        if taken:
            log.info(f"'{column}' is written as '{fields[column]}': its name has another meaning.")
    return fields


def composite_layer(
    holes: Drillholes,
    composites: Intervals,
    grades: Mapping[str, Averages],
    benches: Benches | None,
    rocks: pd.Series | None,
    kept: Mask,
) -> geopandas.GeoDataFrame:
    """A point for each composite that is `kept`. `grades` is keyed by field."""
    composites = composites.take(kept)
    points = holes.paths.locate(composites.hole, composites.middle)
    fields = {
        "hole": holes.names[composites.hole],
        "depth_from": composites.start.round(9),
        "depth_to": composites.end.round(9),
        "length": composites.length.round(9),
    }
    if benches:
        fields["bench"] = benches.floor_under(points[:, 2])
    if rocks is not None:
        fields["rock"] = rocks[kept].reset_index(drop=True)
    fields |= {name: averages.grade[kept] for name, averages in grades.items()}
    for name, averages in grades.items():
        assayed = np.where(averages.kept, averages.assayed, 0)[kept]
        fields[free_name(f"{name}_len", fields)] = assayed.round(9)
    return point_layer(pd.DataFrame(fields), points, holes.crs)


def state_units(layer: geopandas.GeoDataFrame, units: DataUnits) -> None:
    """Add a column for each unit that neither the CRS nor a field's name tells."""
    for name, unit in units.grades.items():
        if unit_in_name(name) is None:
            layer[f"{name}_unit"] = unit.name
    if units.length and layer.crs is None:
        layer["xy_unit"] = units.length.name


def rock_field(codes: Floats, categories: Categories) -> pd.Series:
    if all(name == str(code) for code, name in categories):
        return pd.Series(codes).astype("Int64")
    return pd.Series(codes).map(dict(categories))


def write_composites(layer: geopandas.GeoDataFrame, path: Path, log: Log) -> None:
    if path.suffix.lower() == ".csv":
        # Always under these names, even if a field such as the length equals a coordinate.
        places = layer.get_coordinates(include_z=True).rename(columns=str.upper)
        layer = places.join(pd.DataFrame(layer.drop(columns="geometry")))
    write_layer(layer, path, log=log)


def trace_layer(holes: Drillholes, unassayed: Floats) -> geopandas.GeoDataFrame:
    """A line for each hole with a known depth, with its length that is `unassayed`."""
    whole = whole_holes(holes.ends)
    hole, vertices = holes.paths.traces(whole)
    lines = shapely.linestrings(vertices, indices=np.searchsorted(whole.hole, hole))
    fields = {"hole": holes.names[whole.hole], "length": whole.end}
    fields["unassayed"] = unassayed[whole.hole].clip(0).round(6)
    return geopandas.GeoDataFrame(fields, geometry=lines, crs=holes.crs)
