"""A study's density: given, by block, simulated with the grades, or the mean of those measured."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..arrays import Floats
from ..deposit.composites import composite
from ..errors import InputError
from ..io.drillholes.database import Database
from ..io.inventories import USUAL_DENSITY
from ..io.rasters.density import check_densities
from ..report.choices import Ledger
from ..resource.densities import parse_density
from .domains import Flagged
from .mineralization import near

_FEWEST_DENSITIES = 20
_CALCULATED = 0.999  # A fit to the grades that explains this much was no measurement.
_SUBJECT = "Density"
_OPTION = "--density"


def choose_density(
    given: float | str | None,
    in_blocks: bool,
    database: Database,
    length: float,
    ore: Floats,
    ledger: Ledger,
) -> tuple[float | str | None, Database]:
    """As `recovery` takes it; None leaves it to the block model. One to simulate joins the grades.

    `ore` has the places of the mineralized core.
    """
    columns = {name.casefold(): name for name in database.assay_rows.source.table.columns}
    column = columns.get(str(given).casefold())
    if given and column in (None, *database.grades):
        ledger.given(_SUBJECT, given if isinstance(given, str) else f"{given:g} t/m³", _OPTION)
        return given, database
    if in_blocks and not given:
        ledger.choose(_SUBJECT, "by block", "The block model has it.", _OPTION)
        return None, database
    column = column or database.density_column()
    try:
        weighed = database.with_density(column) if column else database
    except InputError as error:
        raise InputError(f"{error} Or give {_OPTION} a number.") from error
    measured = _measured(weighed, length, ore)
    few = f"under {_FEWEST_DENSITIES} mineralized composites have"
    if len(measured) < _FEWEST_DENSITIES and given:
        raise InputError(f"{_OPTION} is '{column}', but {few} one. Give a number or a formula.")
    if len(measured) < _FEWEST_DENSITIES:
        ledger.choose(_SUBJECT, f"{USUAL_DENSITY} t/m³", f"None was given, and {few} one.", _OPTION)
        ledger.caution(
            f"A density of {USUAL_DENSITY} t/m³ was assumed, which scales every tonne. Give "
            f"{_OPTION}."
        )
        return USUAL_DENSITY, database
    alone = len(database.grades) == 1 and not given
    if alone or np.allclose(measured, measured[0]):
        mean = round(float(measured.mean()), 2)
        reason = f"It is the mean of '{column}' in the domains."
        reason += f" To simulate it, give {_OPTION} {column}." if alone else ""
        ledger.choose(_SUBJECT, f"{mean:g} t/m³", reason, _OPTION)
        return mean, database
    if formula := _formula_behind(weighed):
        ledger.choose(_SUBJECT, formula, f"'{column}' was worked out from the grades so.", _OPTION)
        return formula, database
    reason = f"{len(measured):,} mineralized composites have it. It weights their grades too."
    ledger.choose(_SUBJECT, f"'{column}', simulated with the grades", reason, _OPTION)
    return column, weighed


def check_formula(text: str, flagged: Flagged, ledger: Ledger) -> None:
    """On the mineralized composites, as it is later applied to blocks."""
    composites = flagged.composites
    rule = parse_density(text, composites.names, [name.strip() for name in flagged.domains])
    labels = np.searchsorted(flagged.domains, flagged.names[flagged.inside])
    densities = np.atleast_1d(rule.of(composites.values[:, flagged.inside], labels))
    check_densities(densities[~np.isnan(densities)], f"{_OPTION} '{text}'", ledger.log)


def _measured(database: Database, length: float, ore: Floats) -> Floats:
    """The composites of the density in the ore."""
    if not (column := database.weighed_by) or np.isnan(database.grades[column]).all():
        return np.empty(0)
    found = composite(
        replace(database, grades={column: database.grades[column]}, rocks=None), length
    )
    kept = found.intervals.take(found.kept)
    places = database.paths.locate(kept.hole, kept.middle)
    return found.grades[column].grade[found.kept][near(places, ore, length)]


def _formula_behind(database: Database) -> str | None:
    """Many tables hold a regression on the grades, of the density or of its inverse."""
    *names, _ = database.grades
    values = np.array(list(database.grades.values()))
    *grades, densities = values[:, ~np.isnan(values).any(axis=0)]
    if len(densities) < _FEWEST_DENSITIES + len(names):
        return None
    terms = np.column_stack([np.ones(len(densities)), *grades])
    for form, wanted in (("{}", densities), ("1 / ({})", 1 / densities)):
        constant, *slopes = fit = np.linalg.lstsq(terms, wanted, rcond=None)[0]
        if np.var(wanted - terms @ fit) < (1 - _CALCULATED) * np.var(wanted):
            telling = np.abs(slopes) * np.std(grades, axis=1) > (1 - _CALCULATED) * np.std(wanted)
            parts = (f" {slopes[v]:+.5g} * {names[v]}" for v in np.flatnonzero(telling))
            return form.format(f"{constant:.5g}{''.join(parts)}")
    return None
