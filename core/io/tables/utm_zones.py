"""Rows whose eastings are in several UTM zones or CRSs, brought to one."""

from __future__ import annotations

import contextlib
import re
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from ...arrays import Floats, Integers
from ...errors import InputError
from ...wording import listed
from .. import crs as systems
from .columns import candidates, plain, words
from .table import Table

if TYPE_CHECKING:
    import pyproj

_OF_ZONES = re.compile(r"zon[ae]|[fh]uso|fuseau|grid|proj|crs|epsg|srid|coordsys|^utm$")
_OF_UTM = re.compile(r"\b(?:utm|[fh]uso|fuseau)")
_ZONE = re.compile(
    r"(?i)(?:.{0,60}[^\d.])??(0?[1-9]|[1-5]\d|60)(?:\.0+)? ?([c-hj-np-x]|north|south)?\W?"
)
_EPSG = re.compile(r"(?i)(?:epsg\W{0,2})?(\d{4,5})(?:\.0+)?")
# A datum's spelling, its EPSG code, and whether it serves only the south or only the north.
_DATUMS = (
    ("(?:gda|mga) 2020", 7844, True),
    ("gda|mga", 4283, True),
    ("(?:agd|amg) 66", 4202, True),
    ("agd|amg", 4203, True),
    ("nad 27", 4267, False),
    ("nad 83", 4269, False),
    ("etrs", 4258, False),
    ("sirgas", 4674, None),
    ("psad", 4248, None),
    ("sad 69", 4618, None),
    ("wgs", 4326, None),
)
_ONE_DISTRICT = 100_000
_MOST_SYSTEMS = 60
_HALF_A_ZONE = 3  # Degrees.
_OVERLAP = 0.7  # Degrees by which a zone is used beyond its edge.
_WGS84 = 4326


@dataclass(frozen=True, eq=False)
class Rezoning:
    """The rows' places in one CRS."""

    crs: str
    plan: Floats  # (row, xy)
    turns: Floats  # The azimuth in `crs` of each row's former grid north.


def in_one_zone(table: Table, plan: Floats, names: str, crs: str | None) -> Rezoning | None:
    """None unless a column gives the rows several zones. `names` are those of x and y."""
    for column in (name for name in table.columns if _OF_ZONES.search(plain(name))):
        by_code = re.search("epsg|srid", plain(column))
        index, labels = _labels(table, column, plan, _EPSG if by_code else _ZONE)
        if table.is_as_written(column) or not 2 <= len(labels) <= _MOST_SYSTEMS:
            continue
        if by_code:
            flag = f"In '{table.name}', the {column}"
            sources = [systems.as_wkt(f"EPSG:{label[1]}", flag) for label in labels]
        else:
            sources = _utm_zones(table, column, plan, index, labels, names, crs)
        if len(set(sources)) > 1:
            return _moved(table, column, plan, index, sources, crs)
    return None


def _labels(
    table: Table, column: str, plan: Floats, form: re.Pattern[str]
) -> tuple[Integers, list[re.Match[str]]]:
    """Each row's index (or -1) among the labels of that form. No labels if many have another."""
    index, texts = pd.factorize(np.where(np.isnan(plan).any(axis=1), "", table.text(column)))
    matches = [form.fullmatch(text) for text in texts]
    fitting = np.array([bool(match) for match in matches])
    if fitting[index].sum() < 0.8 * np.sum((texts != "")[index]):
        return index, []
    return np.where(fitting, fitting.cumsum() - 1, -1)[index], [match for match in matches if match]


def _utm_zones(
    table: Table,
    column: str,
    plan: Floats,
    index: Integers,
    labels: list[re.Match[str]],
    names: str,
    crs: str | None,
) -> list[str | None]:
    """Each label's CRS; none if they are zones of another kind, as of ore."""
    east, north = plan[index >= 0].T
    usual = (east > 1e5) & (east < 9e5) & (north >= 0) & (north <= 1e7)
    zones = np.array([int(label[1]) for label in labels])
    title = f"{column} {labels[0][0]}"
    if usual.mean() < 0.9 or not _are_utm(table, title, plan[index >= 0][usual], zones, index):
        return []
    import pyproj

    given = pyproj.CRS(crs) if crs and not systems.in_degrees(crs) else None
    zone = _zone_of(crs)
    stated_south = zone[1] > 0 if zone else None
    bases = []
    souths = []
    for place, label in enumerate(labels):
        rows = index == place
        hint = f"{column} {names} {_datum_cell(table, rows)}"
        code, south = _datum(label[0]) or _datum(hint) or (None, None)
        bases.append(given.geodetic_crs if given and not code else pyproj.CRS(code or _WGS84))
        known = _south_by_latitude(table, rows), south, _south_by_letter(label[2], plan[rows, 1])
        souths.append(next((answer for answer in known if answer is not None), stated_south))
    if None in souths:
        guess = next((south for south in souths if south is not None), None)
        if guess is None and np.ptp(zones):
            guess = _south_by_shape(table, column, plan[index >= 0], zones)
        souths = [guess if south is None else south for south in souths]
    return [_utm(int(z), bool(s), base) for z, s, base in zip(zones, souths, bases, strict=True)]


def _datum(hint: str) -> tuple[int, bool | None] | None:
    text = " ".join(words(hint))
    found = (datum[1:] for datum in _DATUMS if re.search(rf"\b(?:{datum[0]})", text))
    return next(found, None)


def _datum_cell(table: Table, rows: Integers) -> str:
    columns = [column for column in table.columns if "datum" in plain(column)]
    return " ".join(str(table.frame[column].iloc[int(rows.argmax())]) for column in columns)


def _degrees(table: Table, role: str) -> Floats:
    found = candidates(table.columns, role)
    return table.numbers(found[0]) if found else np.full(len(table), np.nan)


def _are_utm(table: Table, title: str, plan: Floats, zones: Integers, index: Integers) -> bool:
    """Whether these are UTM zones: by longitudes, a name, or eastings that jump between them."""
    off = np.abs((_degrees(table, "longitude") - (6 * zones[index] - 183) + 180) % 360 - 180)
    wide = np.ptp(np.quantile(plan, [0.02, 0.98], axis=0), axis=0).max() > _ONE_DISTRICT
    if not wide and abs(np.median(plan[:, 0]) - 5e5) > 1.5e5 and np.ptp(zones):
        return False  # At the edge of a zone, with the eastings already carried on across it.
    if len(off := off[(index >= 0) & ~np.isnan(off)]):
        return bool(np.mean(off < _HALF_A_ZONE + _OVERLAP) > 0.9)
    named = " ".join(words(title))
    if _OF_UTM.search(named) or _datum(title):
        return True
    adjacent = np.all(np.diff(np.unique(zones)) == 1)
    return bool(wide and adjacent and zones.min() > 4 and "zon" in named)


def _south_by_latitude(table: Table, rows: Integers) -> bool | None:
    latitudes = _degrees(table, "latitude")[rows]
    return None if np.isnan(latitudes).all() else bool(np.nanmedian(latitudes) < 0)


def _south_by_letter(letter: str | None, northings: Floats) -> bool | None:
    """S is the south, but also the band from 32 to 40 degrees north."""
    letter = (letter or "").upper()
    if not letter or (letter == "S" and 3.54e6 < np.median(northings) < 4.44e6):
        return None
    return letter < "N" or letter[0] == "S"


def _south_by_shape(table: Table, column: str, plan: Floats, zones: Integers) -> bool:
    """Only in the true hemisphere do the rows reach the edges of their zones and end there."""
    misses = []
    for south in (False, True):
        middle = _utm(31, south)
        off = np.abs(systems.transform(plan, middle, systems.LONGITUDE_LATITUDE)[:, 0] - 3)
        misses.append(abs(np.quantile(np.nan_to_num(off, nan=90), 0.99) - _HALF_A_ZONE))
    if min(misses) < 0.3 and max(misses) > max(3 * min(misses), 0.15):
        return misses[1] < misses[0]
    raise InputError(
        f"'{column}' puts the rows of '{table.name}' in the UTM zones {listed(np.unique(zones))}, "
        "but nothing tells their hemisphere. Set --crs to one of those zones; or, if the "
        f"eastings are in one system, give {table.override(column)}."
    )


def _utm(zone: int, south: bool, base: pyproj.CRS | None = None) -> str:
    import pyproj

    side = "S" if south else "N"
    base = base or pyproj.CRS(_WGS84)
    name = f"{base.name} / UTM zone {zone}{side}"
    conversion = pyproj.crs.coordinate_operation.UTMConversion(str(zone), side)
    made = pyproj.crs.ProjectedCRS(conversion, name, geodetic_crs=base)
    with contextlib.suppress(pyproj.exceptions.CRSError):
        return str(pyproj.CRS.from_epsg(made.to_epsg() or 0).to_wkt())
    return str(made.to_wkt())


def _zone_of(crs: str | None) -> tuple[float, float] | None:
    """The central meridian and the false northing of a UTM zone, whatever its name."""
    import pyproj

    projection = pyproj.CRS(crs).coordinate_operation if crs else None
    if projection is None:
        return None
    numbers = {parameter.name: float(parameter.value) for parameter in projection.params}
    if numbers.get("False easting") != 5e5 or "Longitude of natural origin" not in numbers:
        return None
    return numbers["Longitude of natural origin"], numbers["False northing"]


def _moved(
    table: Table,
    column: str,
    plan: Floats,
    index: Integers,
    sources: list[str | None],
    crs: str | None,
) -> Rezoning:
    """The rows projected from their `sources` to `crs`, or else to the zone at their middle."""

    def gathered(points: Floats, target: str | None) -> Floats:
        moved = np.full(points.shape, np.nan)
        for place, source in enumerate(sources):
            moved[index == place] = systems.transform(points[index == place], source, target)
        return moved

    if crs is None or systems.in_degrees(crs):
        degrees = gathered(plan, systems.LONGITUDE_LATITUDE)
        if np.isnan(degrees).all():
            raise InputError(f"No row of '{table.name}' lies in its '{column}'. Check that column.")
        crs = systems.metric_for(degrees, systems.LONGITUDE_LATITUDE)
        crs = next((source for source in sources if _zone_of(source) == _zone_of(crs)), crs)
    moved = gathered(plan, crs)
    across, along = (gathered(plan + np.array([0, 1e-3]), crs) - moved).T
    foreign = [place for place, source in enumerate(sources) if not systems.same(source, crs)]
    changed = np.isin(index, foreign)
    table.tell("zone", column, changed, f"of another zone, projected to {systems.describe(crs)}")
    lost = (index < 0) & ~np.isnan(plan).any(axis=1)
    table.tell("zone", column, lost, "missing among several zones, so the row has no place")
    return Rezoning(str(crs), moved, np.degrees(np.arctan2(across, along)))
