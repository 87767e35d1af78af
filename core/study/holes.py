"""A study's first look at its holes: their faults, their units and the cutoff."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Array, Floats, Integers, Mask
from ..deposit.composites import Composites, composite
from ..deposit.deposit import Deposit
from ..deposit.drilling import Drilling
from ..errors import InputError
from ..io import crs as systems
from ..io.drillholes.database import Database
from ..io.inventories import grade_units, length_name
from ..io.tables.categories import folded_names
from ..io.tables.columns import PRECIOUS, substance
from ..report.choices import Ledger
from ..resource.conditions import Sieve
from ..rounding import rounded
from ..run.crossvalidation import FEWEST_HOLES
from ..samples import Samples, support_shares
from ..units import UNKNOWN, Unit, unit_called
from ..wording import counted, listed
from .changes import report_changes
from .mineralization import Core
from .request import Request
from .valuation import Valuation

_MOST_IN_A_TRIAL = 150_000  # Composites.
# In g/t or per cent. A higher median is in a smaller unit.
_MOST_MEDIAN = {"au": 50, "ag": 2000, "cu": 15, "ni": 15, "zn": 30, "pb": 30, "fe": 72, "mn": 60}
_MOST_UNMATCHED = 0.25  # Holes without a collar, for each with one.


@dataclass(frozen=True, eq=False)
class GradeComposites:
    """The composites that were kept."""

    names: tuple[str, ...]  # Of the grades, and last of any density.
    points: Floats
    values: Floats  # (variable, composite)
    grades: Floats  # What the cutoffs apply to, and how rich each is: see `Valuation`.
    richness: Floats
    lengths: Floats
    supports: Floats  # The part of each length that has the first grade.
    holes: Integers  # Those of the deposit.
    hole_names: Array  # Of all its holes.
    rocks: Array  # Their names; "" where there is none.
    assayed: Mask  # Whether its hole has any assay.

    @classmethod
    def of(cls, deposit: Deposit, composites: Composites, valuation: Valuation) -> GradeComposites:
        averages = list(composites.grades.values())
        kept = composites.kept
        intervals = composites.intervals.take(kept)
        assayed = np.isin(intervals.hole, deposit.sampled.hole)
        rocks = np.full(len(intervals), "", object)
        if composites.rocks is not None:
            for code, name in composites.categories:
                rocks[composites.rocks[kept] == code] = name
        values = np.where(assayed, [own.grade[kept] for own in averages], np.nan)
        return cls(
            tuple(composites.grades),
            deposit.paths.locate(intervals.hole, intervals.middle),
            values,
            valuation.worth(values),
            valuation.richness(values),
            intervals.length.round(9),
            np.where(averages[0].kept, averages[0].assayed, 0)[kept].round(9),
            intervals.hole,
            deposit.names,
            rocks,
            assayed,
        )

    @property
    def metal(self) -> Floats:
        return np.nan_to_num(self.grades) * self.lengths

    @property
    def contents(self) -> list[Array]:
        """All that was drilled, and nothing that hangs on a price."""
        holes = self.hole_names[self.holes]
        return [
            np.array(self.names, object),
            holes,
            self.points,
            self.lengths,
            self.values,
            self.rocks,
        ]

    def count_holes(self, which: Mask) -> int:
        return len(np.unique(self.holes[which]))

    def in_holes_of(self, which: Mask) -> Mask:
        return np.isin(self.holes, self.holes[which])

    def samples(self, which: Mask | slice = slice(None)) -> Samples:
        """Weighted by length."""
        values = self.grades[which, None]
        holes = self.holes[which]
        return Samples(self.points[which], values, self.lengths[which], holes, ("grade",), 3)

    def as_read(self, values: Mapping[str, Floats], which: Mask) -> Samples:
        """As a tool reads them from a file: with holes in order of name."""
        holes = folded_names(self.hole_names)[1][self.holes[which]]
        columns = np.column_stack([column[which] for column in values.values()])
        samples = Samples.at(self.points[which], columns, list(values))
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
    valuation: Valuation
    length_unit: str  # As a reader calls it.


def look_over(database: Database, request: Request, ledger: Ledger) -> Overview:
    names = tuple(database.grades)
    assays = np.array(list(database.grades.values()))
    _check_tables(database, ~np.isnan(assays).all(axis=0), ledger)
    measured = [grades[~np.isnan(grades)] for grades in assays]
    for name, grades in zip(names, measured, strict=True):
        if len(np.unique(grades)) < 2 or grades.max() <= 0:
            raise InputError(
                f"'{name}' does not vary above 0. Give --value only fields with grades."
            )
    report_changes(database, ledger)
    core = Core.of(database, assays[0])
    lengths = database.assays.length[assays[0] >= min(core.parting.grade, measured[0].max())]
    usual = float(f"{np.median(lengths):.2g}")
    length_unit = _length_unit(request.length_unit, database, usual, ledger)
    units = _grade_units(request.grade_unit, database, measured, length_unit, ledger)
    valuation = Valuation.of(names, units, assays, request.equivalent, request.condition)
    if names[1:] or request.equivalent:
        judged = valuation.worth if request.shell_cutoff else valuation.richness
        core = Core.of(database, judged(assays))
    parting = core.parting.grade
    parting = rounded(parting if request.shell_cutoff else valuation.worth_of(parting))
    step = usual * math.ceil(database.ends.sum() / usual / _MOST_IN_A_TRIAL)
    every = composite(
        database, step, unassayed="barren", rock_rule="majority", in_waste=valuation.in_waste
    )
    trial = GradeComposites.of(database, every, valuation)
    cutoffs = _cutoffs(request, trial, valuation.name, parting, ledger)
    _require_met(valuation, trial, cutoffs[0])
    return Overview(step, trial, core, cutoffs, valuation, length_unit)


def _require_met(valuation: Valuation, trial: GradeComposites, cutoff: float) -> None:
    """A limit in the wrong unit would otherwise show only after the simulation."""
    if (condition := valuation.condition) is None:
        return
    values = np.vstack([trial.values, trial.grades])
    known = ~np.isnan(values[list(condition.variables)]).any(axis=0) & (trial.grades >= cutoff)
    sieve = Sieve(condition)
    if known.any() and not sieve.passes(dict(enumerate(values[:, known]))).any():
        names = (*valuation.names, valuation.name)
        why = next(sieve.warnings(names, "composite"))
        raise InputError(f"No composite above the cutoff meets --condition. {why}")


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
    request: Request, trial: GradeComposites, name: str, parting: float, ledger: Ledger
) -> tuple[float, ...]:
    given = tuple(dict.fromkeys(request.cutoff or ()))
    if not given:
        reason = "It best parts rich assays from poor."
        ledger.choose("Cutoff", f"{parting:g}", reason, "--cutoff")
        ledger.caution(f"The cutoff of {parting:g} is no economic one. Give --cutoff.")
        return (parting,)
    if (count := trial.count_holes(trial.grades >= given[0])) < FEWEST_HOLES:
        raise InputError(
            f"'{name}' reaches the cutoff of {given[0]:g} in {counted(count, 'hole')}, and "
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


def _grade_units(
    given: str | None, database: Database, measured: list[Floats], length: str, ledger: Ledger
) -> tuple[Unit, ...]:
    names = tuple(database.grades)
    quiet = ledger.log.aside()
    units = grade_units(given, names, database.units, quiet)
    for warning in quiet.warnings:
        ledger.caution(warning)
    subjects = [f"Unit of {name}" for name in names] if names[1:] else ["Unit of grade"]
    each = zip(subjects, names, units, measured, strict=True)
    return tuple(_grade_unit(*grade, bool(given), length, ledger) for grade in each)


def _grade_unit(
    subject: str, name: str, unit: Unit, grades: Floats, given: bool, length: str, ledger: Ledger
) -> Unit:
    option = "--grade-unit"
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
