"""A surface, such as the ground, from a raster, a mesh or points."""

from __future__ import annotations

import contextlib
import re
from functools import cache, partial
from typing import Any

import numpy as np
import scipy
from scipy.spatial import Delaunay, QhullError

from ...arrays import Floats
from ...errors import InputError
from ...geometry.blocks import NoLattice
from ...geometry.meshes import Edges, welded
from ...geometry.shares import Heights
from ...geometry.solids import RayCaster
from ...grid import contains, in_cells, locate
from ...progress import Log
from ...wording import counted, listed
from .. import crs as systems
from ..late import shapely
from ..rasters.images import Raster, open_raster
from ..source import Source
from ..tables.columns import candidates, without_unit
from ..tables.grades import missing_codes
from ..tables.reader import Table, read_table
from .block_tables import PlacedTable, has_places, is_table
from .meshes import NoFaces, is_mesh, point_cloud, polygon_triangles, read_mesh


def read_surface(given: Any, flag: str, crs: str | None, log: Log) -> Floats | Heights:
    """Its triangles, or for a raster a function. Both are in `crs`."""
    if is_mesh(given):
        with contextlib.suppress(NoFaces):
            return np.concatenate(list(read_mesh(given, flag, log)[1].values()))
    if is_mesh(given) or is_table(given, flag):
        source = Source.split(given) if isinstance(given, str) else None
        drawn = source and source.path.suffix.lower() == ".dxf"
        if source and not drawn and (len(points := point_cloud(source)) or is_mesh(given)):
            return _through(points, source.name, flag, log)
        if (
            has_places(table := read_table(given, flag, log))
            and (found := _of_table(table, flag, crs)) is not None
        ):
            return found
    raster = open_raster(given, flag, log)
    if raster.grid.ndim == 3:
        raise InputError(f"'{raster.name}' has several bands. {flag} needs one, of elevations.")
    return partial(_bilinear, raster, crs)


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
        if (gaps := np.isnan(found)).any() and (rim := bridges()):
            found[gaps] = rim.highest(places[gaps])
        return found

    return heights


def _of_table(table: Table, flag: str, crs: str | None) -> Floats | None:
    """None for a raster in rows, whose one variable holds the elevations."""
    shapes = np.asarray([] if table.geometry is None else table.geometry.values)
    if len(shapes) and (dimension := shapely.get_dimensions(shapes).max()) > 0:
        own = systems.as_wkt(getattr(table.geometry, "crs", None))
        if dimension == 2 and shapely.has_z(shapes).any():
            triangles = polygon_triangles(shapes[shapely.has_z(shapes)])
            return systems.transform(triangles.reshape(-1, 3), own, crs).reshape(-1, 3, 3)
        points, row = shapely.get_coordinates(shapes, include_z=True, return_index=True)
        if not np.nan_to_num(points[:, 2]).any():
            points[:, 2] = table.numbers(_elevations(table, table.columns, flag))[row]
    else:
        placed = PlacedTable.of(table)
        points = placed.coordinates.points
        own = placed.coordinates.crs
        if not placed.coordinates.z_source and len(placed.others) == 1:
            with contextlib.suppress(NoLattice):
                placed.blocks()
                return None
        if not placed.coordinates.z_source:
            points[:, 2] = placed.table.numbers(_elevations(table, placed.others, flag))
    return _through(systems.transform(points, own, crs), table.name, flag, table.log)


def _elevations(table: Table, columns: list[str], flag: str) -> str:
    named = [own for own in columns if re.fullmatch("contours?|h|height|hgt", without_unit(own))]
    if len(found := candidates(columns, "z") or named or columns) != 1:
        raise InputError(
            f"'{table.name}' has no field that is surely its elevation. For {flag}, call one of "
            f"these Z: {listed(columns)}."
        )
    return found[0]


def _through(points: Floats, name: str, flag: str, log: Log) -> Floats:
    lost = np.isnan(points).any(axis=1) | (missing_codes(points[:, 2]) & (points[:, 2] <= -999))
    if not len(triangles := _triangulated(points[~lost])):
        raise InputError(
            f"'{name}' has no three points with elevations that span an area. Give {flag} "
            "x, y and z, a mesh or a raster."
        )
    if lost.any():
        log.warning(f"'{name}': {counted(int(lost.sum()), 'point')} without an elevation left out.")
    log.info(f"The {counted(int(np.sum(~lost)), 'point')} of '{name}' are triangulated.")
    return triangles


def _triangulated(points: Floats) -> Floats:
    try:
        return points[Delaunay(points[:, :2] - points[:1, :2]).simplices]
    except (QhullError, ValueError):
        return np.empty((0, 3, 3))


def _bilinear(raster: Raster, crs: str | None, places: Floats) -> Floats:
    own = raster.grid
    points = np.nan_to_num(systems.transform(places, crs, own.crs), nan=1e30)
    cells = locate(own, points)
    inside = contains(own.shape, cells)
    surface = np.full(len(points), np.nan)
    if inside.any():
        low = np.maximum(cells[inside].min(axis=0) - 1, 0)
        high = cells[inside].max(axis=0) + 2
        part = raster.read((slice(None), slice(low[1], high[1]), slice(low[2], high[2])))
        _, rows, columns = in_cells(part.grid, points[inside]).T - 0.5
        heights = part.values[0].astype(float)
        total, cover = (
            scipy.ndimage.map_coordinates(layer, [rows, columns], order=1, mode="nearest")
            for layer in (np.nan_to_num(heights), (~np.isnan(heights)).astype(float))
        )
        surface[inside] = np.where(cover >= 0.25, total / np.maximum(cover, 0.25), np.nan)
    return surface
