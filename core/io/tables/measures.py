"""A column in one unit, wherever its table says what the units are."""

from __future__ import annotations

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...arrays import Array, Floats, Integers
from ...units import ANGLE, DEGREE, GRADE, LENGTH, UNITS, Unit, ratio, unit_called
from ...wording import listed
from .cells import NO_UNIT, ParsedColumn
from .columns import candidates, fits, fitting, plain, words
from .table import Table

_UNKNOWN = -2
_ALSO_ROCKS = ("gt", "pc", "mt", "mts")
_DEPTHS = ("from", "to", "depth", "total depth")
_NO_VALUES = (*_DEPTHS, "x", "y", "z", "longitude", "latitude", "hole", "bookkeeping")
_STEMS = {
    "depth": _DEPTHS,
    "length": _DEPTHS,
    "interval": _DEPTHS,
    "elev": ("z",),
    "elevation": ("z",),
    "rl": ("z",),
    "xy": ("x", "y"),
    "coord": ("x", "y"),
    "coordinate": ("x", "y"),
}


@dataclass(frozen=True, eq=False)
class Measures:
    """A column's numbers as they are written, each with its unit."""

    table: Table
    column: str
    cells: ParsedColumn
    unit: Unit | None  # That of its header, or else the commonest.
    units: Integers  # Each row's place in UNITS, or NO_UNIT if it has that of the column.

    @property
    def numbers(self) -> Floats:
        return np.where(self.cells.below | self.cells.above, np.nan, self.cells.values)

    def scale(self, size: float | None) -> float:
        """What brings the column's unit to one of this size."""
        return ratio(self.unit.size, size) if self.unit and size else 1.0

    def factors(self, size: float | None = None) -> Floats:
        """What brings each row to the column's unit, or to one of this size. NaN if none can."""
        if self.unit is None:
            return np.ones(len(self.units))
        kind = self.unit.kind
        target = size or self.unit.size
        by_unit = [ratio(unit.size, target) if unit.kind == kind else np.nan for unit in UNITS]
        return np.array([*by_unit, np.nan, self.scale(target)])[self.units]

    def converted(self, values: Floats, size: float | None = None, why: str = "") -> Floats:
        """`values`, one for each row, times `factors`. The log is told."""
        if self.unit is None:
            return values
        factors = self.factors(size)
        known = ~np.isnan(values)
        alike = (unit for unit in (self.unit, *UNITS) if unit.kind == self.unit.kind)
        target = next((u.name for u in alike if not size or ratio(u.size, size) == 1), "that unit")
        for place in np.unique(self.units[known & (factors != 1)]):
            rows = known & (self.units == place)
            what = f"in a unit that does not convert to {target}, taken as missing"
            if not np.isnan(factor := factors[rows][0]):
                written = self.unit if place == NO_UNIT else UNITS[place]
                what = f"in {written.name}, multiplied by {factor:g} to be in {target}{why}"
            self.table.tell("unit", self.column, rows, what)
        if len(np.unique(factors[known & (self.units >= 0)])) > 1:
            bare = known & (self.units == NO_UNIT)
            what = f"without a unit, taken to be in {self.unit.name}"
            self.table.tell("unit", self.column, bare, what)
        inverse = np.rint(1 / factors)  # Dividing makes 5000 ppm exactly 0.5 %.
        whole = np.isclose(inverse * factors, 1, rtol=1e-12, atol=0)
        return np.where(whole, values / np.maximum(inverse, 1), values * factors)


def read_measures(
    table: Table, column: str, kind: str | None = None, otherwise: Integers | None = None
) -> Measures:
    """A unit in the cell comes first, then one in a column of units, then that of the header.

    `otherwise` has each row's unit, for a table that states none.
    """
    cells = table.cells(column)  # Reading them may find a percent format.
    stated = table.unit(column, kind)
    units = np.full(len(table), NO_UNIT)
    if table.is_as_written(column):
        return Measures(table, column, cells.with_units or cells, None, units)
    if (listed_units := units_beside(table, column, kind)) is not None:
        units = listed_units
    stated = stated or (DEGREE if kind == ANGLE else None)
    if cells.units is not None and cells.with_units:
        marked = cells.units != NO_UNIT
        usual = stated or _commonest(units, kind)
        # Among bare numbers of an unknown unit, a stray "5 ppb" cannot be converted.
        if usual or (
            marked.sum() > np.sum(~np.isnan(cells.values)) and _commonest(cells.units, kind)
        ):
            units = np.where(marked, cells.units, units)
            cells = cells.with_units
    if stated is None and otherwise is not None and np.all(units == NO_UNIT):
        units = otherwise
    commonest = _commonest(units[~np.isnan(cells.values)], kind)
    if commonest and not (stated and (kind or stated.kind == commonest.kind)):
        stated = commonest
    return Measures(table, column, cells, stated, units)


def units_beside(table: Table, column: str, kind: str | None) -> Integers | None:
    """Each row's place in UNITS, if another column has the units of this one."""
    other = unit_column(table, column, kind)
    return None if other is None else _units_in(table, other)


def unit_beside(table: Table, column: str, kind: str) -> Unit | None:
    units = units_beside(table, column, kind)
    return None if units is None else _commonest(units, kind)


def unit_column(table: Table, column: str, kind: str | None) -> str | None:
    """The column, such as Au_unit, Depth_UOM or UNIT, that has this one's units."""
    stems = table.unit_columns
    for other in sorted(stems, key=lambda name: (stems[name] != plain(column), not stems[name])):
        stem = stems[other]
        if table.is_as_written(other) or (stem and not _is_stem_of(table, stem, column)):
            continue
        units = _units_in(table, other)
        usual = _commonest(units, kind)
        known = units[units >= 0]
        if usual is None:
            names = sorted(set(table.text(other)) - {""})
            if stem and len(names) > 1 and not len(known):
                table.log.warning(
                    f"'{other}' in '{table.name}' has units that cannot be converted: "
                    f"{listed(names, 8)}. Bring '{column}' to one unit."
                )
        elif stem == plain(column):
            return other
        elif (headed := table.unit(column)) and (
            _is_normalised(table, column) or not (np.ptp(known) and UNITS.index(headed) in known)
        ):
            continue  # Its header says more surely what it is in.
        elif stem:
            return other
        elif _holds_units(table.text(other), units, usual):
            if _is_meant(table, other, column, usual, bool(np.ptp(known))):
                return other
            if np.ptp(known) and usual.kind == GRADE and len(table.unit_columns) == 1:
                table.log.warning(
                    f"'{other}' in '{table.name}' has several units, and is not taken to be about "
                    f"'{column}'. If it is, call it '{column}_unit'."
                )
    return None


def _holds_units(cells: Array, units: Integers, usual: Unit) -> bool:
    """A column that is just called "unit" may hold rock units, such as GT, MT or M."""
    sure = np.sum((units >= 0) & ~pd.Series(cells).str.casefold().isin(_ALSO_ROCKS))
    return bool(sure > (0 if usual.kind == GRADE else 0.95 * np.sum(units != NO_UNIT)))


def _commonest(units: Integers, kind: str | None) -> Unit | None:
    counts = np.bincount(units[units >= 0], minlength=len(UNITS))
    counts = np.where([kind in (None, unit.kind) for unit in UNITS], counts, 0)
    return UNITS[counts.argmax()] if counts.any() else None


def _is_normalised(table: Table, column: str) -> bool:
    """Whether it is a converted copy, as Au_ppm is beside Au. A column of units is about Au."""
    bare = [name for name in table.columns if not (table.unit(name) or name in table.unit_columns)]
    return words(column)[:1] in map(words, bare) or bool(candidates(bare, "result"))


def _units_in(table: Table, column: str) -> Integers:
    index, texts = pd.factorize(table.text(column))
    places = [UNITS.index(unit) if unit else _UNKNOWN for unit in map(unit_called, texts)]
    return np.where([text in ("", "-") for text in texts], NO_UNIT, places)[index]


def _is_stem_of(table: Table, stem: str, column: str) -> bool:
    """Au_unit serves Au_best unless there is an Au. Fe_unit never serves Fe2O3."""
    if stem == plain(column) or fits(column, *_STEMS.get(stem, ())):
        return True
    first = re.split(r"[\W_]", column)[0]
    return stem == plain(first) and stem not in map(plain, table.columns)


def _is_meant(table: Table, other: str, column: str, usual: Unit, mixed: bool) -> bool:
    """Whether a column that is just called "unit" is about this one."""
    names = [name for name in table.columns if name not in table.unit_columns or name == other]
    place = names.index(other)
    before = names[place - 1] if place else ""
    if usual.kind == LENGTH and (not before or fits(before, *_NO_VALUES, "dip", "azimuth")):
        if fitting(names, *_DEPTHS) or mixed:
            elevation = fits(before, "z") and not fitting(names, "from")
            return fits(column, *(("z",) if elevation else _DEPTHS))
        return fits(column, "x", "y", "z")
    if usual.kind == LENGTH and fits(column, *_DEPTHS):
        return not table.holds_numbers(before)
    named = [name for name in names if plain(other).startswith(plain(name)) and name != other]
    alone = list(table.unit_columns.values()).count("") == 1
    results = [name for name in named if fits(name, "result")]
    if not results and alone:
        results = candidates(names, "result")
    if results:
        return column in results
    taken = fitting(names, *_NO_VALUES)
    nearest = (name for name in (*names[:place][::-1], *names[place + 1 :]) if name not in taken)
    return column == next((name for name in nearest if table.holds_numbers(name)), None)
