"""The collar table, and the holes that the other tables' rows belong to."""

from __future__ import annotations

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...arrays import Array, Floats, Integers
from ...errors import InputError
from ...units import LENGTH
from ...wording import listed
from ..samples import TableRules
from ..tables.cells import NO_UNIT
from ..tables.columns import candidates, fits, fitting, plain
from ..tables.coordinates import Coordinates, read_coordinates
from ..tables.measures import units_beside
from ..tables.slips import place_text
from ..tables.table import Table
from .findings import HoleTable

FAR_COLLAR = "collar far from the others"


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


def read_collars(source: HoleTable, assays: HoleTable, rules: TableRules) -> Collars:
    """Of several names for a hole, the one that the `assays` have is taken."""
    table = source.table
    given = source.given("hole")
    given = given and table.find(given, "--collar-hole")
    theirs = assays.given("hole")
    theirs = theirs and assays.table.find(theirs, "--interval-hole")
    shared = shared_names(table, assays.table, given, theirs)
    if shared and (fits(shared[0], "hole") or not candidates(table.columns, "hole")):
        given = shared[0]
    elif not given:
        given = next(iter(candidates(table.columns, "hole")), None)
    source.require("hole", given, "hole", "name")
    # It only lengthens the traces, so that several fitting columns need not stop the run.
    depth = source.given("depth") or next(iter(candidates(table.columns, "total depth")), None)
    source.choose("depth", depth)
    x, y, z = map(source.named.get, ("--x", "--y", "--z"))
    coordinates = read_coordinates(table, x, y, z, rules.crs, rows="collars", slips=rules.slips)
    _check_elevations(source, coordinates)
    names = source.names
    points = coordinates.points
    for slip in coordinates.slips:
        details = [f"{place}: look for {slip.cause}" for place in _places(slip.written)]
        source.report(slip.rows, FAR_COLLAR, slip.actions(rules.slips), details, "logged")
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
    return [f"at {place_text(point)}" for point in points]


def _distinct(source: HoleTable, rows: Integers, points: Floats) -> Integers:
    """The first row of each hole. Names that are merely alike are one hole only at one place."""
    names = source.names[rows]
    keys = pd.DataFrame(points[rows]).assign(key=[folded(name) for name in names])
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


def match_holes(source: HoleTable, collars: Collars) -> Integers:
    """The hole of each row, or -1. An exact name comes before a similar one."""
    table = collars.source.table
    key = collars.source.columns["hole"]
    given = source.given("hole")
    given = given and source.table.find(given, source.flag("hole"))
    key, column = shared_names(table, source.table, key, given) or (key, None)
    holes = _matched(source, column, table.text(key)[collars.rows]) if column else None
    if (holes is None or np.all(holes < 0)) and (
        pair := shared_names(table, source.table, None, given)
    ):
        key, column = pair
        holes = _matched(source, column, table.text(key)[collars.rows])
    column = source.require("hole", column, "hole", "name")
    if holes is None or np.all(holes < 0):
        some = listed(pd.unique(source.names), 3)
        raise InputError(
            f"No name in '{column}' of '{source.table.name}' ({some}) "
            f"is a hole of '{table.name}' ({listed(collars.names, 3)}). Check the files, or set "
            f"{source.flag('hole')} and --collar-hole."
        )
    if key != collars.source.columns["hole"]:
        table.log.info(f"The holes of '{source.table.name}' are those of the collars' '{key}'.")
    source.collar_names = table.text(key)[collars.rows]
    depth = collars.source.columns.get("depth", "depth")
    if (units := units_beside(table, depth, LENGTH)) is not None:
        source.hole_units = np.where(holes < 0, NO_UNIT, units[collars.rows][holes])
    return holes


def _matched(source: HoleTable, column: str, names: Array) -> Integers:
    exact: dict[str, int] = {}
    similar: dict[str, int] = {}
    for hole, name in enumerate(names):
        for known, key in ((exact, name), (similar, folded(name))):
            known[key] = -1 if key in known or not key else hole
    codes, distinct = pd.factorize(source.table.text(column))
    return np.array([exact.get(name, similar.get(folded(name), -1)) for name in distinct])[codes]


def carried_down(source: HoleTable, holes: Integers, depths: Floats) -> Integers:
    """The holes, in a table that names each only on its first row, as merged cells do."""
    names = source.names
    reached = pd.Series(depths).ffill().shift().to_numpy()
    goes_on = (names == "") & ~(depths < reached) & (3 * np.sum(names == "") >= len(names))
    above = np.maximum.accumulate(np.where(goes_on, 0, np.arange(len(names))))
    if (carried := goes_on & (names[above] != "")).any():
        source.table.frame[source.columns["hole"]] = names[above]
        source.report(carried, "no hole name", "of the hole above, whose depths it carries on")
    return holes[above]


def report_names(source: HoleTable, holes: Integers) -> None:
    names = source.names
    theirs = source.collar_names
    source.report(names == "", "no hole name", "left out")
    source.report((holes < 0) & (names != ""), "hole without a collar", "left out")
    respelled = (holes >= 0) & (names != theirs[holes])
    details = [f"the collar is '{name}'" for name in theirs[holes[respelled]]]
    source.report(respelled, "name differing in case, spaces or zeros", "matched", details)


def report_absent(
    collars: Collars, present: Integers, finding: str, action: str, serious: bool = True
) -> None:
    """A finding on the collar of each hole that is not among those `present`."""
    rows = collars.rows[~np.isin(np.arange(len(collars)), present)]
    collars.source.report(rows, finding, action, level="warning" if serious else "note")


def folded(name: str) -> str:
    """A name without case or spaces, and a number without the zeros that spreadsheets change.

    >>> folded("DH 01"), folded("007"), folded("12.0")
    ('dh01', '7', '12')
    """
    text = "".join(name.casefold().split())
    number = re.fullmatch(r"0*(\d+)(?:[.,]0+)?", text)
    return number[1] if number else text


def shared_names(
    collars: Table, table: Table, of_collars: str | None, of_table: str | None
) -> tuple[str, str] | None:
    """The surest column of each that has the other's names. Either may be given.

    A bare "id" may count rows, so it is tried only beside one of its own name or a "collar id".
    """
    named, sure = (fitting(side.columns, "hole") for side in (collars, table))
    firsts = [of_collars] if of_collars else fitting(collars.columns, "hole", "name")
    tried = [
        (first, second)
        for first in firsts[:10]
        for second in ([of_table] if of_table else _seconds(table, first, sure))[:10]
        if first in (of_collars, *named)
        or not named
        or plain(second) == f"collar{plain(first)}"
        or (plain(second) == plain(first) and not sure)
    ]
    if len(tried) < 2:
        return next(iter(tried), None)
    holes = {first: _names_in(collars, first) for first, _ in tried}
    rows = {second: _names_in(table, second) for _, second in tried}
    shares = [len(holes[a] & rows[b]) / max(len(rows[b]), 1) for a, b in tried]
    return next(
        pair for pair, share in zip(tried, shares, strict=True) if share >= 0.9 * max(shares)
    )


def _seconds(table: Table, first: str, sure: list[str]) -> list[str]:
    alike = [column for column in table.columns if column.casefold() == first.casefold()]
    if sure and candidates([first], "name"):
        return sure
    return list(dict.fromkeys(alike + (sure or candidates(table.columns, "name"))))


def _names_in(table: Table, column: str) -> set[str]:
    return set(map(folded, pd.unique(table.text(column)))) - {""}
