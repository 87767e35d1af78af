"""The collar table, and the holes that the other tables' rows belong to."""

from __future__ import annotations

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...arrays import Array, Floats, Integers
from ...errors import InputError
from ...spec.composite import Composite
from ...wording import listed
from ..columns import candidates
from ..coordinates import Coordinates, read_coordinates
from .findings import HoleTable

_DISTANT = 50  # Times the distance from the middle within which three collars in four lie.


@dataclass(frozen=True, eq=False)
class Collars:
    """The holes, in the order of their table."""

    source: HoleTable
    rows: Integers
    names: Array
    coordinates: Coordinates  # Of every row of the table.
    depths: Floats  # NaN where the table gives none.

    def __len__(self) -> int:
        return len(self.rows)


def read_collars(source: HoleTable, options: Composite) -> Collars:
    table = source.table
    source.require("hole", options.collar_hole, "hole", "name")
    # It only lengthens the traces, so that several fitting columns need not stop the run.
    depth = options.collar_depth or next(iter(candidates(table.columns, "total depth")), None)
    source.choose("depth", depth)
    coordinates = read_coordinates(table, options.x, options.y, options.z, options.crs)
    _check_elevations(source, coordinates)
    names, points = source.names, coordinates.points
    placed = ~np.isnan(points).any(axis=1)
    source.report(names == "", "no hole name", "left out")
    unplaced = (names != "") & ~placed
    source.report(unplaced, "collar without coordinates", "left out", _places(points[unplaced]))
    rows = _distinct(source, np.flatnonzero((names != "") & placed), points)
    if not len(rows):
        raise InputError(
            f"No row of '{table.name}' has a name and three coordinates. "
            "Check --collar-hole, --x, --y and --z."
        )
    depths = source.numbers("depth")[rows] if depth else np.full(len(rows), np.nan)
    return Collars(source, rows, names[rows], coordinates, np.where(depths > 0, depths, np.nan))


def _check_elevations(source: HoleTable, coordinates: Coordinates) -> None:
    table = source.table
    if coordinates.z_source:
        table.log.info(f"Elevations of '{table.name}': from {coordinates.z_source}.")
    elif np.isnan(coordinates.points[:, 2]).all():
        raise InputError(
            f"'{table.name}' has no elevations. Give it points with Z, or set --z to one of: "
            f"{listed(table.columns)}."
        )
    else:
        table.log.warning(f"All collars of '{table.name}' are at elevation 0. If not, set --z.")


def _places(points: Floats) -> list[str]:
    return [f"at {x:.10g}, {y:.10g}, {z:.10g}".replace("nan", "?") for x, y, z in points]


def _distinct(source: HoleTable, rows: Integers, points: Floats) -> Integers:
    """The first row of each hole. Names that are merely alike are one hole only at one place."""
    names = source.names[rows]
    keys = pd.DataFrame(points[rows]).assign(key=[_folded(name) for name in names])
    copy = keys.duplicated().to_numpy()
    moved = pd.Series(names).duplicated().to_numpy() & ~copy
    alike = ~copy & ~moved & keys["key"].duplicated().to_numpy()
    for found, finding, action in (
        (copy, "repeated collar", "the first is used"),
        (moved, "repeated collar at another place", "the first is used"),
        (alike, "name much like another collar's", "kept as a hole of its own"),
    ):
        source.report(rows[found], finding, action, _places(points[rows[found]]))
    return rows[~copy & ~moved]


def report_distant(collars: Collars, points: Floats) -> None:
    """A collar far from the rest often has a slipped digit, swapped axes or a code such as 0."""
    offsets = np.abs(points - np.median(points, axis=0))
    distance = np.linalg.norm(offsets, axis=1)
    usual = np.quantile(distance, 0.75, method="lower")
    coded = np.isin(points[:, 2], (-999, -9999, -99999)) & (offsets[:, 2] > 500)
    distant = ((distance > _DISTANT * usual) & (usual > 0)) | coded
    details = _places(points[distant])
    collars.source.report(collars.rows[distant], "collar far from the others", "kept", details)


def _folded(name: str) -> str:
    """A name without case or spaces, and a number without the zeros that spreadsheets change.

    >>> _folded("DH 01"), _folded("007"), _folded("12.0")
    ('dh01', '7', '12')
    """
    text = "".join(name.casefold().split())
    number = re.fullmatch(r"0*(\d+)(?:[.,]0+)?", text)
    return number[1] if number else text


def match_holes(source: HoleTable, given: str | None, collars: Collars) -> Integers:
    """The hole of each row, or -1. An exact name comes before a similar one."""
    column = source.require("hole", given or _namesake(source, collars), "hole", "name")
    exact = {name: hole for hole, name in enumerate(collars.names)}
    similar: dict[str, int] = {}
    for name, hole in exact.items():
        similar[_folded(name)] = -1 if _folded(name) in similar else hole
    names = source.names
    codes, distinct = pd.factorize(names)
    holes = np.array([exact.get(name, similar.get(_folded(name), -1)) for name in distinct])[codes]
    if np.all(holes < 0):
        raise InputError(
            f"No name in '{column}' of '{source.table.name}' ({listed(distinct, 3)}) is a hole of "
            f"'{collars.source.table.name}' ({listed(collars.names, 3)}). Check the files, or set "
            f"{source.flag('hole')} and --collar-hole."
        )
    return holes


def _namesake(source: HoleTable, collars: Collars) -> str | None:
    """The column named like the collars' own, unless another is more surely the hole."""
    own, columns = collars.source.columns["hole"], source.table.columns
    if candidates([own], "name") and candidates(columns, "hole"):
        return None
    return next((column for column in columns if column.casefold() == own.casefold()), None)


def report_names(source: HoleTable, holes: Integers, collars: Collars) -> None:
    names = source.names
    source.report(names == "", "no hole name", "left out")
    source.report((holes < 0) & (names != ""), "hole without a collar", "left out")
    respelled = (holes >= 0) & (names != collars.names[holes])
    details = [f"the collar is '{name}'" for name in collars.names[holes[respelled]]]
    source.report(respelled, "name differing in case, spaces or zeros", "matched", details)


def report_absent(
    collars: Collars, present: Integers, finding: str, action: str, serious: bool = True
) -> None:
    """A finding on the collar of each hole that is not among those `present`."""
    rows = collars.rows[~np.isin(np.arange(len(collars)), present)]
    collars.source.report(rows, finding, action, level="warning" if serious else "note")
