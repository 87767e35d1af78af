"""Domains drawn as polygons, with or without tops and bottoms."""

from __future__ import annotations

import os
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np

from ...arrays import Array, Floats, Integers, Mask
from ...deposit.domains import MOST_DOMAINS, OUTSIDE, DomainMap
from ...errors import InputError
from ...geometry.prisms import Prism, measure_prisms
from ...geometry.shares import Heights, share_out
from ...grid import Grid
from ...progress import Log
from ...wording import counted
from .. import crs as systems
from ..layers import layer_types
from ..rasters.netcdf import is_netcdf
from ..source import Source
from ..tables.categories import read_names
from ..tables.reader import read_table
from ..tables.table import Table
from .meshes import is_mesh


@dataclass(frozen=True, eq=False)
class PolygonDomains(DomainMap):
    """A point on an outline is inside. Where polygons overlap or touch, the smallest wins.

    Among equal areas the thinnest wins, then the highest, then the name that sorts last.
    """

    names: tuple[str, ...]
    crs: str | None
    shapes: Array  # Largest first.
    labels: Integers
    bottoms: Floats
    tops: Floats

    @property
    def bounds(self) -> tuple[Floats, Floats]:
        import shapely

        west, south, east, north = shapely.total_bounds(self.shapes)
        return np.array([west, south, self.bottoms.min()]), np.array([east, north, self.tops.max()])

    @property
    def has_levels(self) -> bool:
        return bool(np.isfinite([self.bottoms, self.tops]).any())

    def projected(self, crs: str | None) -> PolygonDomains:
        import shapely

        if systems.same(self.crs, crs):
            return replace(self, crs=self.crs or crs)
        west, south, east, north = shapely.total_bounds(self.shapes)
        # Straight edges bend in the other CRS, so they get more vertices first.
        dense = shapely.segmentize(self.shapes, max(east - west, north - south) / 200)
        shapes = shapely.transform(dense, lambda xy: systems.transform(xy, self.crs, crs))
        if np.isnan(shapely.get_coordinates(shapes)).any():
            raise InputError(
                f"The domains cannot be projected from {systems.describe(self.crs)} to "
                f"{systems.describe(crs)}. Check the layer's CRS."
            )
        return replace(self, shapes=shapes, crs=crs)

    def locate(self, points: Floats) -> Integers:
        import shapely

        found = np.full(len(points), OUTSIDE, np.int16)
        order = np.argsort(points[:, 0])
        x, y, z = points[order].T
        shapely.prepare(self.shapes)
        for index, shape in enumerate(self.shapes):
            west, south, east, north = shape.bounds
            near = np.arange(np.searchsorted(x, west), np.searchsorted(x, east, "right"))
            level = _between(z[near], self.bottoms[index], self.tops[index])
            near = near[_between(y[near], south, north) & level]
            found[order[near[shapely.intersects_xy(shape, x[near], y[near])]]] = self.labels[index]
        return found

    def paint(self, grid: Grid) -> Integers:
        return self.cover(grid)[0]

    def cover(self, grid: Grid, ground: Heights | None = None) -> tuple[Integers, Floats]:
        parts, shares = measure_prisms(grid, self._prisms(), ground)
        return share_out(parts, grid), shares

    def _prisms(self) -> Iterator[Prism]:
        """What the smaller polygons leave of each, between the elevations where that changes."""
        import shapely

        tree = shapely.STRtree(self.shapes)
        for index, shape in enumerate(self.shapes):
            rivals = tree.query(shape, "intersects")
            rivals = rivals[rivals > index]
            ends = self.bottoms[index], self.tops[index]
            cuts = np.r_[ends, self.bottoms[rivals], self.tops[rivals]].clip(*ends)
            for bottom, top in pairwise(np.unique(cuts)):
                winners = rivals[(self.bottoms[rivals] < top) & (self.tops[rivals] > bottom)]
                left = shape.difference(shapely.union_all(self.shapes[winners]))
                yield Prism(self.labels[index], left, bottom, top)


def holds_polygons(given: Any) -> bool:
    """Whether it is a vector layer of anything but points."""
    if not isinstance(given, str | os.PathLike):
        import geopandas

        is_layer = isinstance(given, geopandas.GeoDataFrame | geopandas.GeoSeries)
        return is_layer and not (len(given) and (given.geom_type == "Point").all())
    if is_mesh(given):
        return False
    source = Source.existing(given, "--domains")
    kinds = {} if is_netcdf(source) else layer_types(source)
    kinds = {source.part: kinds[source.part]} if source.part in kinds else kinds
    return any(kind and not kind.startswith("Point") for kind in kinds.values())


def polygon_table(given: Any, log: Log) -> Table:
    import geopandas

    if isinstance(given, geopandas.GeoSeries):
        given = geopandas.GeoDataFrame(geometry=given)
    return read_table(given, "--domains", log, prefer="Polygon")


def read_polygons(
    table: Table, name_field: str | None, bottom_field: str | None, top_field: str | None
) -> PolygonDomains:
    import shapely

    shapes = _repaired(table)
    names = np.full(len(table), "domain", object)
    if name_field:
        names = read_names(table, table.find(name_field, "--domain-field"))
    bottoms = _limits(table, bottom_field, "--domain-bottom", -np.inf)
    tops = _limits(table, top_field, "--domain-top", np.inf)
    if np.any(tops <= bottoms):
        raise InputError(
            f"In '{table.name}' the top is not above the bottom, as on "
            f"{table.where(tops <= bottoms)}. Both must be elevations, not depths."
        )
    areas = shapely.area(shapes)
    kept = _usable(table, areas > 0, names != "")
    distinct, labels = np.unique(names[kept].astype(str), return_inverse=True)
    check_count(len(distinct), table.name)
    heights = np.minimum(tops - bottoms, 1e30)[kept]
    order = np.lexsort((labels, bottoms[kept], -heights, -areas[kept]))
    kept = kept[order]
    crs = polygon_crs(table)
    domains = PolygonDomains(
        tuple(map(str, distinct)), crs, shapes[kept], labels[order], bottoms[kept], tops[kept]
    )
    _report_overlaps(domains, table, kept)
    return domains


def polygon_crs(table: Table) -> str | None:
    """GeoJSON that names no CRS claims degrees, even for a mine grid."""
    shapes: Any = table.geometry
    crs = systems.as_wkt(shapes.crs, "The CRS of --domains")
    if systems.in_degrees(crs) and np.any(np.abs(shapes.total_bounds) > (360, 90, 360, 90)):
        table.log.warning(
            f"'{table.name}' is said to be in longitude and latitude, but its coordinates are too "
            "large for that. It is taken to be in the coordinates of the run."
        )
        return None
    return crs


def check_count(count: int, name: str) -> None:
    if count > MOST_DOMAINS:
        raise InputError(
            f"'{name}' has {count:,} domains, and the most is {MOST_DOMAINS:,}. Use a field or a "
            "raster with one code for each domain."
        )


def _between(values: Floats, low: float, high: float) -> Mask:
    return (values >= low) & (values <= high)


def _usable(table: Table, has_area: Mask, named: Mask) -> Integers:
    for lost, what in ((~has_area, "no area"), (has_area & ~named, "no name")):
        if lost.any():
            table.log.warning(
                f"'{table.name}': {counted(int(lost.sum()), 'feature')} with {what} left out; "
                f"{table.where(lost)}."
            )
    kept = np.flatnonzero(has_area & named)
    if not len(kept):
        raise InputError(
            f"'{table.name}' has no named polygon. Check --domains and --domain-field."
        )
    return kept


def _repaired(table: Table) -> Array:
    import shapely

    shapes = np.asarray([] if table.geometry is None else table.geometry.values).copy()
    if not np.any(shapely.get_dimensions(shapes) == 2):
        raise InputError(f"'{table.name}' has no polygons. Give --domains polygons or a raster.")
    shapes[shapely.is_missing(shapes)] = shapely.Polygon()
    invalid = ~shapely.is_valid(shapes)
    if invalid.any():
        table.log.warning(
            f"'{table.name}': {counted(int(invalid.sum()), 'invalid polygon')} repaired; "
            f"{table.where(invalid)}."
        )
        shapes[invalid] = shapely.make_valid(
            shapes[invalid], method="structure", keep_collapsed=False
        )
    mixed = shapely.get_type_id(shapes) == shapely.GeometryType.GEOMETRYCOLLECTION
    for index in np.flatnonzero(mixed):
        parts = shapely.get_parts(shapes[index])
        shapes[index] = shapely.union_all(parts[shapely.get_dimensions(parts) == 2])
    return np.asarray(shapely.force_2d(shapes))


def _limits(table: Table, field: str | None, flag: str, unlimited: float) -> Floats:
    if not field:
        return np.full(len(table), unlimited)
    column = table.find(field, flag)
    if (unreadable := table.cells(column).unreadable).any():
        raise InputError(
            f"'{column}' in '{table.name}' holds text on {table.where(unreadable, column)}. "
            f"{flag} needs elevations."
        )
    values = table.numbers(column)
    if (blank := np.isnan(values)).any():
        table.log.info(f"'{column}' is blank, and so sets no limit, on {table.where(blank)}.")
    return np.where(blank, unlimited, values)


def _report_overlaps(domains: PolygonDomains, table: Table, rows: Integers) -> None:
    import shapely

    shapes = domains.shapes
    tops = domains.tops
    bottoms = domains.bottoms
    a, b = shapely.STRtree(shapes).query(shapes, "intersects")
    rivals = (a < b) & (domains.labels[a] != domains.labels[b])
    rivals &= np.minimum(tops[a], tops[b]) > np.maximum(bottoms[a], bottoms[b])
    a = a[rivals]
    b = b[rivals]
    real = shapely.area(shapely.intersection(shapes[a], shapes[b])) > 1e-6 * shapely.area(shapes[b])
    if real.any():
        table.log.warning(
            f"Polygons of different domains overlap in '{table.name}', and the smaller one wins; "
            f"{table.where(np.unique(rows[np.concatenate([a[real], b[real]])]))}."
        )
