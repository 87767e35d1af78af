"""A surface, such as the ground, from a raster, a mesh or points."""

from __future__ import annotations

import contextlib
import io
import os
import re
from functools import cache, partial
from itertools import islice
from typing import Any

import numpy as np
import pandas as pd
import scipy
from scipy.spatial import Delaunay, QhullError

from ...arrays import Floats, Mask
from ...errors import InputError
from ...geometry.blocks import NoLattice
from ...geometry.meshes import Edges, welded
from ...geometry.shares import Heights
from ...geometry.solids import RayCaster
from ...grid import contains, in_cells, locate
from ...progress import Log
from ...units import LENGTH, ratio
from ...wording import counted, listed
from .. import crs as systems
from ..crs import Frame
from ..rasters.images import Raster, open_raster
from ..source import Source
from ..tables.columns import candidates, without_unit
from ..tables.grades import missing_codes
from ..tables.measures import read_measures
from ..tables.reader import read_table
from ..tables.slips import place_text
from ..tables.table import Table
from ..tables.text import decode, is_text
from .block_tables import PlacedTable, has_places, is_table
from .faces import polygon_triangles, projected_faces
from .meshes import NoFaces, is_mesh, loose_vertices, mesh_crs, read_mesh

_NUMBER = r'(?i)\s*"?[-+]?((\d+\.?|\d*[.,]\d+)(e[-+]?\d+)?|nan?|n/a|inf(inity)?)"?\s*'
# What parts the columns of XYZ text, and its name in pandas. A comma does only if nothing else can.
_SEPARATORS = {";": ";", r"\s*\t\s*": r"\s+", " +": r"\s+", ",": ","}


def read_surface(given: Any, flag: str, frame: Frame, log: Log) -> Floats | Heights:
    """Its triangles, or for a raster a function. Both are in the run's CRS and unit."""
    if is_mesh(given):
        source = Source.existing(given, flag)
        try:
            triangles = np.concatenate(list(read_mesh(given, flag, log)[1].values()))
        except NoFaces:
            triangles = _through(loose_vertices(given, log), source.name, flag, log)
        stated = mesh_crs(source, log)
        crs = systems.as_wkt(stated)
        triangles[..., 2] *= _height_scale(
            systems.height_unit(stated), crs, frame, source.name, log
        )
        return projected_faces(triangles, crs or frame.assumed, frame.crs)
    if isinstance(given, str | os.PathLike) and is_table(given, flag):
        source = Source.split(given)
        if (points := _read_xyz(source, log)) is not None:
            points = systems.transform(points, frame.assumed, frame.crs)
            return _through(points, source.name, flag, log)
    if is_table(given, flag):
        table = read_table(given, flag, log)
        if has_places(table) and (found := _of_table(table, flag, frame)) is not None:
            return found
    raster = open_raster(given, flag, log)
    if raster.grid.ndim == 3:
        raise InputError(f"'{raster.name}' has several bands. {flag} needs one, of elevations.")
    crs = raster.grid.crs
    scale = _height_scale(getattr(raster.stack, "height_unit", None), crs, frame, raster.name, log)
    return partial(_bilinear, raster, scale, frame.crs, crs or frame.assumed)


def _height_scale(
    stated: float | None, crs: str | None, frame: Frame, name: str, log: Log
) -> float:
    """What brings heights to the unit of the run. `stated` is theirs, in metres."""
    in_plan = systems.unit_in_metres(crs) if crs and not systems.in_degrees(crs) else None
    wanted = frame.unit or in_plan
    if not stated and in_plan and wanted and ratio(in_plan, wanted) != 1:
        log.warning(
            f"'{name}' has another unit of length than the run, and states none for its heights. "
            "They are taken in that of the run. If they are not, give it a vertical CRS."
        )
    if (scale := ratio(stated, wanted) if stated and wanted else 1) != 1:
        message = f"The heights of '{name}' are multiplied by {scale:g}, to be in the run's unit."
        log.reading(message, "unit", name, None, 1, "Change the unit in the file", (), False)
    return scale


def heights_of(surface: Floats | Heights) -> Heights:
    """Of a mesh, its top face. Holes in it, and bays of its outline, are bridged."""
    if callable(surface):
        return surface
    caster = RayCaster(surface)

    @cache
    def bridges() -> RayCaster | None:
        vertices, faces = welded(surface)
        edges = Edges(faces)
        triangles = _triangulated(vertices[np.unique(edges.ends[edges.counts == 1])])
        return RayCaster(triangles) if len(triangles) else None

    def heights(places: Floats) -> Floats:
        found = caster.highest(places)
        gaps = np.isnan(found)
        if gaps.any() and (rim := bridges()):
            found[gaps] = rim.highest(places[gaps])
        return found

    return heights


def _read_xyz(source: Source, log: Log) -> Floats | None:
    """The first three columns of text without a header; None for any other table."""
    if not is_text(source.head(4096)):
        return None
    text = decode(source.head(), source.name, None, log)
    lines = (line[0].strip() for line in re.finditer(r"(?m)^[ \t]*[^#\s][^#\n]*", text))
    separator = _separator(list(islice(lines, 3)))
    if separator is None:
        return None
    commas = separator != "," and re.search(r'(?m)^[-+\d \t;"]*\d,\d', text)
    options = {"sep": separator, "decimal": "," if commas else ".", "comment": "#"}
    try:
        rows = pd.read_csv(io.StringIO(text), header=None, usecols=range(3), dtype=float, **options)
    except ValueError as error:
        raise InputError(
            f"'{source.name}' is not x, y and z throughout ({str(error).strip()[:80]}). "
            "Give three numbers on each line, all with the same decimal mark."
        ) from error
    return rows.dropna(how="all").to_numpy()


def _separator(lines: list[str]) -> str | None:
    """The first with which each of three lines starts with three numbers."""
    for pattern, separator in _SEPARATORS.items():
        cells = [cell for line in lines for cell in re.split(pattern, line)[:3]]
        if len(cells) == 9 and all(re.fullmatch(_NUMBER, cell) for cell in cells):
            return separator
    return None


def _of_table(table: Table, flag: str, frame: Frame) -> Floats | None:
    """None for a raster in rows, whose one variable holds the elevations."""
    import shapely

    shapes = np.asarray([] if table.geometry is None else table.geometry.values)
    dimension = shapely.get_dimensions(shapes).max(initial=0)
    crs = getattr(table.geometry, "crs", None)
    unit = systems.height_unit(crs)
    are_faces = dimension == 2 and shapely.has_z(shapes).any()
    if are_faces:
        points = polygon_triangles(shapes[shapely.has_z(shapes)]).reshape(-1, 3)
    elif dimension > 0:
        points, row = shapely.get_coordinates(shapes, include_z=True, return_index=True)
        if not np.nan_to_num(points[:, 2]).any():
            heights, unit = _heights(table, table.columns, flag, unit)
            points[:, 2] = heights[row]
    else:
        placed = PlacedTable.of(table)
        found = placed.coordinates
        points = found.points
        crs = found.crs
        if found.z_source:
            unit = found.unit if found.z_has_unit else None
        elif crs or not _is_raster_in_rows(placed):
            points[:, 2], unit = _heights(placed.table, placed.others, flag, unit)
        else:
            return None
    crs = systems.as_wkt(crs)
    points = systems.transform(points, crs or frame.assumed, frame.crs)
    points[:, 2] *= _height_scale(unit, crs, frame, table.name, table.log)
    return points.reshape(-1, 3, 3) if are_faces else _through(points, table.name, flag, table.log)


def _is_raster_in_rows(placed: PlacedTable) -> bool:
    with contextlib.suppress(NoLattice):
        return len(placed.others) == 1 and bool(placed.blocks())
    return False


def _heights(
    table: Table, columns: list[str], flag: str, unit: float | None
) -> tuple[Floats, float | None]:
    """From the column that holds them, with its unit in metres, or else this `unit`."""
    named = [name for name in columns if re.fullmatch("contours?|h|height|hgt", without_unit(name))]
    found = candidates(columns, "z") or named or columns
    if len(found) != 1:
        raise InputError(
            f"'{table.name}' has no field that is surely its elevation. For {flag}, call one of "
            f"these Z: {listed(columns or table.columns)}."
        )
    heights = read_measures(table, found[0], LENGTH)
    return heights.converted(heights.numbers), heights.unit.size if heights.unit else unit


def _through(points: Floats, name: str, flag: str, log: Log) -> Floats:
    """The triangulation of the points that have an elevation."""
    coded = missing_codes(points[:, 2]) & (points[:, 2] <= -999)
    lost = coded | _unknown_elevations(np.where(coded, np.nan, points[:, 2]))
    lost |= ~np.isfinite(points).all(axis=1)
    triangles = _triangulated(points[~lost])
    if not len(triangles):
        raise InputError(
            f"'{name}' has no three points with elevations that span an area. Give {flag} "
            "x, y and z, a mesh or a raster."
        )
    if lost.any():
        log.warning(
            f"'{name}': {counted(int(lost.sum()), 'point')} left out, without an elevation or with "
            f"one such as 0 or -9999 far from the rest, as at ({place_text(points[lost][0])})."
        )
    log.info(f"The {counted(int(np.sum(~lost)), 'point')} of '{name}' are triangulated.")
    return triangles


def _unknown_elevations(z: Floats) -> Mask:
    """A few at 0, which lie apart from the other heights, unlike a contour at sea level."""
    heights = np.unique(z[np.isfinite(z) & (z != 0)])
    if len(heights) == 0 or 4 * np.sum(z == 0) > len(z):
        return np.zeros(len(z), bool)
    step = np.median(np.diff(heights)) if len(heights) > 1 else 0
    return np.asarray((z == 0) & (np.abs(heights).min() > max(3 * step, np.ptp(heights) / 5, 10)))


def _triangulated(points: Floats) -> Floats:
    try:
        return points[Delaunay(points[:, :2] - points[:1, :2]).simplices]
    except (QhullError, ValueError):
        return np.empty((0, 3, 3))


def _bilinear(
    raster: Raster, scale: float, source: str | None, target: str | None, places: Floats
) -> Floats:
    points = systems.transform(places, source, target)
    cells = locate(raster.grid, points)
    inside = contains(raster.grid.shape, cells)
    surface = np.full(len(points), np.nan)
    if inside.any():
        low = np.maximum(cells[inside].min(axis=0) - 1, 0)
        high = cells[inside].max(axis=0) + 2
        part = raster.read((slice(None), slice(low[1], high[1]), slice(low[2], high[2])))
        _, rows, columns = in_cells(part.grid, points[inside]).T - 0.5
        heights = scale * part.values[0].astype(float)
        total, cover = (
            scipy.ndimage.map_coordinates(layer, [rows, columns], order=1, mode="nearest")
            for layer in (np.nan_to_num(heights), (~np.isnan(heights)).astype(float))
        )
        surface[inside] = np.where(cover >= 0.25, total / np.maximum(cover, 0.25), np.nan)
    return surface
