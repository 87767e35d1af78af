"""A study's first look at its holes: their faults, their units, the cutoff and the density."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Array, Floats, Integers, Mask
from ..deposit.composites import Composites, composite
from ..deposit.deposit import Deposit
from ..deposit.drilling import Drilling
from ..errors import InputError
from ..io import crs as systems
from ..io.drillholes.database import Database
from ..io.inventories import USUAL_DENSITY, grade_units, length_name
from ..io.tables.categories import folded_names
from ..io.tables.columns import PRECIOUS, substance
from ..report.choices import Ledger
from ..rounding import rounded
from ..run.crossvalidation import FEWEST_HOLES
from ..samples import Samples, support_shares
from ..units import UNKNOWN, DataUnits, Unit, unit_called
from ..wording import counted, listed
from .changes import report_changes
from .mineralization import Core, near
from .request import Request

_MOST_IN_A_TRIAL = 150_000  # Composites.
_FEWEST_DENSITIES = 20
# In g/t or per cent. A higher median is in a smaller unit.
_MOST_MEDIAN = {"au": 50, "ag": 2000, "cu": 15, "ni": 15, "zn": 30, "pb": 30, "fe": 72, "mn": 60}
_MOST_UNMATCHED = 0.25  # Holes without a collar, for each with one.


@dataclass(frozen=True, eq=False)
class GradeComposites:
    """The composites that were kept, with one grade."""

    field: str
    points: Floats
    grades: Floats
    lengths: Floats
    supports: Floats  # The part of each length that has a grade.
    holes: Integers  # Those of the deposit.
    hole_names: Array  # Of all its holes.
    rocks: Array  # Their names; "" where there is none.
    assayed: Mask  # Whether its hole has any assay.

    @classmethod
    def of(cls, deposit: Deposit, composites: Composites) -> GradeComposites:
        ((field, averages),) = composites.grades.items()
        kept = composites.kept
        intervals = composites.intervals.take(kept)
        assayed = np.isin(intervals.hole, deposit.sampled.hole)
        rocks = np.full(len(intervals), "", object)
        if composites.rocks is not None:
            for code, name in composites.categories:
                rocks[composites.rocks[kept] == code] = name
        return cls(
            field,
            deposit.paths.locate(intervals.hole, intervals.middle),
            np.where(assayed, averages.grade[kept], np.nan),
            intervals.length.round(9),
            averages.assayed[kept].round(9),
            intervals.hole,
            deposit.names,
            rocks,
            assayed,
        )

    @property
    def metal(self) -> Floats:
        return np.nan_to_num(self.grades) * self.lengths

    def count_holes(self, which: Mask) -> int:
        return len(np.unique(self.holes[which]))

    def in_holes_of(self, which: Mask) -> Mask:
        return np.isin(self.holes, self.holes[which])

    def samples(self, which: Mask | slice = slice(None)) -> Samples:
        """Weighted by length."""
        values = self.grades[which, None]
        holes = self.holes[which]
        return Samples(self.points[which], values, self.lengths[which], holes, (self.field,), 3)

    def as_read(self, values: Floats, which: Mask) -> Samples:
        """As a tool reads them from a file: with holes in order of name."""
        holes = folded_names(self.hole_names)[1][self.holes[which]]
        samples = Samples.at(self.points[which], values[which], [self.field])
        return replace(samples, holes=holes, supports=support_shares(self.supports[which]))

    def drilling(self, which: Mask | slice = slice(None)) -> Drilling:
        return Drilling.of(self.samples(which), keep_strays=True)


@dataclass(frozen=True, eq=False)
class Overview:
    """What is known of a deposit before its domains are chosen."""

    assay_length: float
    trial: GradeComposites  # All core, in about the length of an assay.
    core: Core
    cutoffs: tuple[float, ...]
    grade_unit: Unit
    length_unit: str  # As a reader calls it.


def look_over(database: Database, request: Request, ledger: Ledger) -> Overview:
    ((name, grades),) = database.grades.items()
    known = ~np.isnan(grades)
    _check_tables(database, known, ledger)
    grades = grades[known]
    if len(np.unique(grades)) < 2 or grades.max() <= 0:
        raise InputError(f"'{name}' does not vary above 0. Give --value the field with the grade.")
    report_changes(database, ledger)
    core = Core.of(database)
    parting = rounded(core.parting.grade)
    lengths = database.assays.length[known]
    usual = float(f"{np.median(lengths[grades >= min(core.parting.grade, grades.max())]):.2g}")
    step = usual * math.ceil(database.ends.sum() / usual / _MOST_IN_A_TRIAL)
    every = composite(database, step, unassayed="barren", rock_rule="majority")
    trial = GradeComposites.of(database, every)
    length_unit = _length_unit(request.length_unit, database, usual, ledger)
    cutoffs = _cutoffs(request, trial, parting, ledger)
    grade_unit = _grade_unit(request.grade_unit, name, database.units, grades, length_unit, ledger)
    return Overview(step, trial, core, cutoffs, grade_unit, length_unit)


def choose_density(
    given: float | None,
    in_blocks: bool,
    database: Database,
    length: float,
    ore: Floats,
    ledger: Ledger,
) -> float | None:
    """`ore` has the places of the mineralized composites. None leaves it to the block model."""
    subject = "Density"
    option = "--density"
    if given:
        ledger.given(subject, f"{given:g} t/m³", option)
        return given
    if in_blocks:
        ledger.choose(subject, "by block", "The block model has it.", option)
        return None
    column, measured = _densities(database, length, ore)
    if len(measured) >= _FEWEST_DENSITIES:
        mean = round(float(measured.mean()), 2)
        reason = f"It is the mean of '{column}' in the domains."
        ledger.choose(subject, f"{mean:g} t/m³", reason, option)
        return mean
    reason = f"None was given, and under {_FEWEST_DENSITIES} mineralized composites have one."
    ledger.choose(subject, f"{USUAL_DENSITY} t/m³", reason, option)
    ledger.caution(
        f"A density of {USUAL_DENSITY} t/m³ was assumed, which scales every tonne. Give {option}."
    )
    return USUAL_DENSITY


def _densities(database: Database, length: float, ore: Floats) -> tuple[str, Floats]:
    """The column of densities, and its composites in the ore, in t/m³."""
    try:
        found = database.measured_density()
    except InputError as error:
        raise InputError(f"{error} Or give --density.") from error
    if found is None or np.isnan(found[1]).all():
        return "", np.empty(0)
    column, values = found
    measured = replace(database, grades={column: values}, rocks=None)
    composites = GradeComposites.of(measured, composite(measured, length))
    values = composites.grades[near(composites.points, ore, length)]
    values = np.where(values > 100, values / 1000, values)
    return column, values[(values > 1) & (values < 8)]


def _check_tables(database: Database, known: Mask, ledger: Ledger) -> None:
    """`composite` goes on without the rows that have no collar. A resource cannot."""
    findings = database.findings.frame()
    for name, rows in findings[findings.finding == "hole without a collar"].groupby("table"):
        if (count := rows.hole.nunique()) > _MOST_UNMATCHED * len(database.names):
            raise InputError(
                f"Rows of '{name}' name a hole that --collars lacks, for {counted(count, 'hole')} "
                f"({listed(rows.hole.unique(), 3)}). Give the collars of all holes, or take those "
                "rows out."
            )
        ledger.caution(f"'{name}' has {counted(count, 'hole')} without a collar, left out.")
    if (count := len(np.unique(database.assays.hole[known]))) < FEWEST_HOLES:
        raise InputError(
            f"The assays come from {counted(count, 'hole')}, and a study needs at least "
            f"{FEWEST_HOLES}. Give the tables of all holes."
        )
    if database.dip_convention is None:
        ledger.caution("No table has dips, so all holes were taken as vertical. Give --surveys.")
    elif (count := np.sum(findings.action == "taken as vertical")) > 0.1 * len(database.names):
        ledger.caution(f"{counted(count, 'hole')} without a survey were taken as vertical.")


def _cutoffs(
    request: Request, trial: GradeComposites, parting: float, ledger: Ledger
) -> tuple[float, ...]:
    given = tuple(dict.fromkeys(request.cutoff or ()))
    if not given:
        reason = "It best parts rich assays from poor."
        ledger.choose("Cutoff", f"{parting:g}", reason, "--cutoff")
        ledger.caution(f"The cutoff of {parting:g} is no economic one. Give --cutoff.")
        return (parting,)
    if (count := trial.count_holes(trial.grades >= given[0])) < FEWEST_HOLES:
        raise InputError(
            f"'{trial.field}' reaches the cutoff of {given[0]:g} in {counted(count, 'hole')}, and "
            f"its highest composite is {np.nanmax(trial.grades):.4g}. Check the units of --cutoff."
        )
    ledger.given("Cutoff", ", ".join(f"{cutoff:g}" for cutoff in given), "--cutoff")
    return given


def _length_unit(given: str, database: Database, usual: float, ledger: Ledger) -> str:
    """A CRS comes first, then the user, then the tables. Only without all is it guessed."""
    subject = "Unit of length"
    option = "--length-unit"
    stated = database.units.length
    if database.crs:
        unit = length_name(database.crs, given, database.units) or "map units"
        name = systems.describe(database.crs)
        if given not in ("auto", unit):
            raise InputError(
                f"{option} is {given}, but {name} is in {unit}. Leave it out, or correct --crs."
            )
        ledger.choose(subject, unit, f"It is that of {name}.", "--crs")
        return unit
    if given != "auto":
        ledger.given(subject, given, option)
        if stated and stated.name != given:
            ledger.caution(f"{option} is {given}, though the tables state {stated.name}.")
        return given
    if stated:
        ledger.choose(subject, stated.name, "The tables state it.", option)
        if database.unit_from_depths and stated.name != "m":
            ledger.caution(
                f"The coordinates state no unit, and were taken to be in {stated.name} to match "
                "the depths. If they are in metres, give --crs or name them so, as in East_m."
            )
        return stated.name
    depth = float(np.median(database.ends[database.ends > 0]))
    scale = database.paths.scale
    feet = scale > 3 or (scale == 1 and usual in (5, 10) and depth > 500)
    unit, word = ("ft", "feet") if feet else ("m", "metres")
    reason = (
        f"Nothing states it. The usual assay is {usual:g} long, and the usual hole {depth:.0f}."
    )
    ledger.choose(subject, unit, reason, option)
    if feet or usual >= 4:
        ledger.caution(
            f"The coordinates were taken to be in {word}. If they are not, the tonnes are wrong "
            f"by a factor of 35. Give {option}."
        )
    return unit


def _grade_unit(
    given: str | None, name: str, stated: DataUnits, grades: Floats, length: str, ledger: Ledger
) -> Unit:
    subject = "Unit of grade"
    option = "--grade-unit"
    quiet = ledger.log.aside()
    (unit,) = grade_units(given, (name,), stated, quiet)
    for warning in quiet.warnings:
        ledger.caution(warning)
    if np.mean(grades) > unit.pure:
        raise InputError(
            f"{name} averages {np.mean(grades):.4g}, which as {unit.name} is more than pure "
            f"metal. Set {option} to its true unit."
        )
    if given:
        ledger.given(subject, unit.name, option)
    elif unit is not UNKNOWN:
        ledger.choose(subject, unit.name, "The table states it.", option)
    elif usual := _usual_unit(name, grades, length):
        unit = usual
        reason = f"It is usual for {name} with a median of {np.median(grades):.3g}."
        ledger.choose(subject, unit.name, reason, option)
        ledger.caution(
            f"{name} was taken to be in {unit.name}, which scales the metal. Give {option}."
        )
    else:
        ledger.caution(
            f"The unit of {name} is unknown, so metal is grade times tonnes. Give {option}."
        )
    return unit


def _usual_unit(name: str, grades: Floats, length: str) -> Unit | None:
    """A mine in feet may well have its gold in ounces, so nothing is usual there."""
    median = float(np.median(grades[grades > 0]))
    metal = substance(name)
    if metal in PRECIOUS:
        return unit_called("g/t") if length == "m" and median < _MOST_MEDIAN[metal] else None
    if metal not in _MOST_MEDIAN:
        return None
    if grades.max() > 100 or median > _MOST_MEDIAN[metal]:
        return unit_called("ppm")
    return unit_called("%") if grades.max() > 1 or metal != "fe" else None
