"""A study's first look at its tables: their faults, their units and the cutoff."""

from __future__ import annotations

import contextlib
import math
import re
from dataclasses import dataclass
from typing import Any, cast

import numpy as np

from ..arrays import Floats, Mask
from ..deposit.drilling import Drilling
from ..errors import InputError
from ..io import crs as systems
from ..io.drillholes.database import Database as Drillholes
from ..io.drillholes.database import read_deposit
from ..io.inventories import grade_units, length_name
from ..io.tables.columns import fits
from ..progress import Aside, Log
from ..report.choices import Ledger
from ..rounding import rounded
from ..run.crossvalidation import FEWEST_HOLES
from ..samples import Samples
from ..spec import parameters
from ..spec.composite import Composite
from ..spec.study import Study
from ..spec.values import check_options
from ..study.mineralization import natural_break, near
from ..units import UNKNOWN, DataUnits, Unit, unit_called
from ..wording import counted, listed
from ._composite import composite
from ._inputs import drill_tables

_OWN = ("length", "value", "domains", "domain_field", "top_cut", "unassayed", "rock_rule")
_MOST_IN_A_TRIAL = 150_000
_USUAL_DENSITY = 2.7
_FEWEST_DENSITIES = 20
_MOST_UNMATCHED = 0.25  # Holes without a collar, for each with one.
_OF_LITHOLOGY = ("rock", "lithology_hole", "lithology_from", "lithology_to")


@dataclass(frozen=True, eq=False)
class Composites:
    """A layer of `composite`, as arrays."""

    layer: Any
    field: str
    points: Floats
    grades: Floats
    lengths: Floats
    assayed: Mask  # Whether its hole has any assay.

    @classmethod
    def of(cls, layer: Any, result: dict[str, Any]) -> Composites:
        field = result["grades"][0]["name"]
        bare = result["unassayed"]["by_hole"]
        points = layer.get_coordinates(include_z=True).to_numpy()
        assayed = layer["hole"].map(bare).fillna(0).to_numpy(float) < 1
        grades = np.where(assayed, layer[field].to_numpy(float), np.nan)
        return cls(layer, field, points, grades, layer["length"].to_numpy(float), assayed)

    @property
    def metal(self) -> Floats:
        return np.nan_to_num(self.grades) * self.lengths

    def holes(self, which: Mask) -> int:
        return int(self.layer["hole"][which].nunique())

    def samples(self, which: Mask | slice = slice(None)) -> Samples:
        holes = self.layer["hole"].factorize()[0]
        every = Samples(self.points, self.grades[:, None], self.lengths, holes, (self.field,), 3)
        return every.take(cast(Any, which))

    def drilling(self, which: Mask | slice = slice(None)) -> Drilling:
        return Drilling.of(self.samples(which), keep_strays=True)


@dataclass(frozen=True, eq=False)
class Database:
    crs: str | None
    assay_length: float
    trial: Composites  # All core, in about the length of an assay.
    natural_break: float
    cutoffs: tuple[float, ...]
    grade_unit: Unit
    length_unit: str  # As --length-unit takes it.
    unit: str  # As a reader calls it.
    density_field: str | None

    @property
    def units(self) -> DataUnits:
        grades = {self.trial.field: self.grade_unit} if self.grade_unit.metal else {}
        return DataUnits(unit_called(self.unit), grades)


def table_options(options: Study) -> dict[str, Any]:
    """What `composite` takes over from the study."""
    shared = {p.name for p in parameters(Study)} - set(_OWN)
    names = (p.name for p in parameters(Composite) if not p.kind.is_output)
    return {name: getattr(options, name) for name in names if name in shared}


def read_database(options: Study, ledger: Ledger) -> Database:
    quiet = ledger.log.aside()
    given = table_options(options) | {"value": [options.value]}
    holes = read_deposit(drill_tables(check_options(Composite, given | {"length": 1})), quiet)
    ((name, grades),) = holes.grades.items()
    intervals = holes.assays
    _check_matches(holes, known := ~np.isnan(grades), ledger)
    if len(np.unique(grades[known])) < 2 or grades[known].max() <= 0:
        raise InputError(f"'{name}' does not vary above 0. Give --value the field with the grade.")
    grades = grades[known]
    lengths = intervals.length[known]
    parting = rounded(natural_break(grades, lengths))
    usual = float(f"{np.median(lengths[grades >= min(parting, grades.max())]):.2g}")
    step = usual * math.ceil(holes.ends.sum() / usual / _MOST_IN_A_TRIAL)
    trial = composite(
        **given,
        length=step,
        unassayed="barren",
        rock_rule="majority",
        feedback=Aside(ledger.log),
    )
    length_unit, unit = _length_unit(options, holes, usual, ledger)
    columns = [own for own in holes.assay_rows.source.table.columns if fits(own, "density")]
    return Database(
        holes.crs,
        step,
        composites := Composites.of(trial.data, trial),
        parting,
        _cutoffs(options, composites, parting, ledger),
        _grade_unit(options, name, holes.units, grades, unit, ledger),
        length_unit,
        unit,
        next((own for own in columns if own != name), None),
    )


def _check_matches(holes: Drillholes, known: Mask, ledger: Ledger) -> None:
    """`composite` goes on without the rows that have no collar. A resource cannot."""
    findings = holes.findings.frame()
    for name, rows in findings[findings.finding == "hole without a collar"].groupby("table"):
        if (count := rows.hole.nunique()) > _MOST_UNMATCHED * len(holes.names):
            raise InputError(
                f"Rows of '{name}' name a hole that --collars lacks, for {counted(count, 'hole')} "
                f"({listed(rows.hole.unique(), 3)}). Give the collars of all holes, or take those "
                "rows out."
            )
        ledger.caution(f"'{name}' has {counted(count, 'hole')} without a collar, left out.")
    if (count := len(np.unique(holes.assays.hole[known]))) < FEWEST_HOLES:
        raise InputError(
            f"The assays come from {counted(count, 'hole')}, and a study needs at least "
            f"{FEWEST_HOLES}. Give the tables of all holes."
        )
    if holes.dip_convention is None:
        ledger.caution("No table has dips, so all holes were taken as vertical. Give --surveys.")
    elif (count := np.sum(findings.action == "taken as vertical")) > 0.1 * len(holes.names):
        ledger.caution(f"{counted(count, 'hole')} without a survey were taken as vertical.")


def _cutoffs(
    options: Study, trial: Composites, parting: float, ledger: Ledger
) -> tuple[float, ...]:
    given = tuple(dict.fromkeys(cast(tuple[float, ...], options.cutoff or ())))
    if not given:
        reason = "It best parts rich assays from poor (Otsu's threshold of their square roots)."
        ledger.choose("Cutoff", f"{parting:g}", reason, "--cutoff")
        ledger.caution(f"The cutoff of {parting:g} is no economic one. Give --cutoff.")
        return (parting,)
    if (count := trial.holes(trial.grades >= given[0])) < FEWEST_HOLES:
        raise InputError(
            f"'{trial.field}' reaches the cutoff of {given[0]:g} in {counted(count, 'hole')}, and "
            f"its highest composite is {np.nanmax(trial.grades):.4g}. Check the units of --cutoff."
        )
    ledger.given("Cutoff", ", ".join(f"{own:g}" for own in given), "--cutoff")
    return given


def _length_unit(
    options: Study, holes: Drillholes, usual: float, ledger: Ledger
) -> tuple[str, str]:
    subject = "Unit of length"
    option = "--length-unit"
    given = options.length_unit
    stated = holes.units.length
    if holes.crs:
        unit = length_name(holes.crs, given, holes.units) or "map units"
        name = systems.describe(holes.crs)
        if given not in ("auto", unit):
            raise InputError(
                f"{option} is {given}, but {name} is in {unit}. Leave it out, or correct --crs."
            )
        ledger.choose(subject, unit, f"It is that of {name}.", "--crs")
        return "auto", unit
    if given != "auto":
        ledger.given(subject, given, option)
        if stated not in (None, unit_called(given)):
            ledger.caution(f"{option} is {given}, though the tables state another unit.")
        return given, given
    if stated:
        ledger.choose(subject, stated.name, "The tables state it.", option)
        return "auto", stated.name
    depth = float(np.median(holes.ends[holes.ends > 0]))
    feet = holes.paths.scale > 3 or (holes.paths.scale == 1 and usual in (5, 10) and depth > 500)
    unit, word = ("ft", "feet") if feet else ("m", "metres")
    reason = f"There is no CRS. The usual assay is {usual:g} long, and the usual hole {depth:.0f}."
    ledger.choose(subject, unit, reason, option)
    if feet or usual >= 4:
        ledger.caution(
            f"The coordinates were taken to be in {word}. If they are not, the tonnes are wrong "
            f"by a factor of 35. Give {option}."
        )
    return unit, unit


def _grade_unit(
    options: Study, name: str, stated: DataUnits, grades: Floats, length: str, ledger: Ledger
) -> Unit:
    subject = "Unit of grade"
    option = "--grade-unit"
    (unit,) = grade_units(options.grade_unit, (name,), stated, quiet := ledger.log.aside())
    for warning in quiet.warnings:
        ledger.caution(warning)
    if np.mean(grades) > unit.pure:
        raise InputError(
            f"{name} averages {np.mean(grades):.4g}, which as {unit.name} is more than pure "
            f"metal. Set {option} to its true unit."
        )
    if options.grade_unit:
        ledger.given(subject, unit.name, option)
    elif unit is not UNKNOWN:
        ledger.choose(subject, unit.name, "The table states it.", option)
    elif unit_name := _usual_unit(name, float(grades.max()), length):
        unit = unit_called(unit_name) or unit
        reason = f"It is usual for {name} with assays up to {grades.max():.3g}."
        ledger.choose(subject, unit.name, reason, option)
        ledger.caution(
            f"{name} was taken to be in {unit.name}, which scales the metal. Give {option}."
        )
    else:
        ledger.caution(
            f"The unit of {name} is unknown, so metal is grade times tonnes. Give {option}."
        )
    return unit


def _usual_unit(name: str, highest: float, length: str) -> str | None:
    if re.fullmatch("cu|zn|pb|ni", name.lower()) and highest > 1:
        return "%" if highest <= 100 else "ppm"
    return "g/t" if re.fullmatch("au|ag", name.lower()) and length == "m" else None


def choose_density(
    options: Study, database: Database, inside: Floats, in_blocks: bool, ledger: Ledger
) -> float | None:
    """`inside` has the places of the mineralized composites. None leaves it to the block model."""
    subject = "Density"
    option = "--density"
    if options.density:
        ledger.given(subject, f"{options.density:g} t/m³", option)
        return options.density
    if in_blocks:
        ledger.choose(subject, "by block", "The block model has it.", option)
        return None
    if len(measured := _densities(options, database, inside, ledger.log)) >= _FEWEST_DENSITIES:
        mean = round(float(measured.mean()), 2)
        reason = f"It is the mean of '{database.density_field}' in the domains."
        ledger.choose(subject, f"{mean:g} t/m³", reason, option)
        return mean
    reason = f"None was given, and under {_FEWEST_DENSITIES} mineralized composites have one."
    ledger.choose(subject, f"{_USUAL_DENSITY} t/m³", reason, option)
    ledger.caution(
        f"A density of {_USUAL_DENSITY} t/m³ was assumed, which scales every tonne. Give {option}."
    )
    return _USUAL_DENSITY


def _densities(options: Study, database: Database, inside: Floats, log: Log) -> Floats:
    with contextlib.suppress(InputError):  # As when the column is empty.
        if field := database.density_field:
            found = composite(
                **table_options(options) | {"lithology": None} | dict.fromkeys(_OF_LITHOLOGY),
                value=[field],
                length=database.assay_length,
                min_coverage=0,
                feedback=Aside(log),
            )
            own = Composites.of(found.data, found)
            values = own.grades[near(own.points, inside, database.assay_length)]
            values = np.where(values > 100, values / 1000, values)
            return values[(values > 1) & (values < 8)]
    return np.empty(0)
