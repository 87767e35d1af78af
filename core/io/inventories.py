"""An ensemble as an inventory: the volume, density and units that turn its cells into tonnes."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..arrays import Floats
from ..deposit.control import Control
from ..deposit.domains import DomainMap
from ..ensemble import (
    Ensemble,
    Layout,
    filled_cells,
    layout_of,
    pick_variable,
)
from ..errors import InputError
from ..grid import Grid
from ..methods.method import Promise
from ..progress import Log
from ..resource.conditions import Sieve
from ..resource.equivalents import Equivalent, WithEquivalent, parse_equivalent
from ..resource.inventory import Inventory, Regions
from ..resource.views import Remembered
from ..run.limits import require_memory
from ..units import TONNES_A_CUBE, UNITS, UNKNOWN, DataUnits, Unit, length_of_size, unit_called
from ..wording import counted, listed
from . import crs as systems
from .domains.polygons import PolygonDomains
from .grids import block_tables, read_density
from .rasters.density import Density, FormulaDensity, density_formula
from .rasters.realizations import lineage, member_domains, stored_control, units_of, without_codes

USUAL_DENSITY = 2.7
_FEWEST_REALIZATIONS = 10  # Below this, P10 and P90 lie next to the extremes.
_NOTABLE_CHANGE = 0.01  # Of a volume.


def open_inventory(
    ensemble: Ensemble,
    domains: DomainMap | None,
    log: Log,
    *,
    domain_field: str | None = None,
    density: float | str | None = None,
    density_raster: Any = None,
    thickness: float | None = None,
    length_unit: str = "auto",
    grade_unit: str | None = None,
    equivalent: str | None = None,
    condition: str | None = None,
) -> Inventory:
    """What is not given comes from the ensemble's record, or is assumed with a warning.

    An `equivalent` becomes the last variable.
    """
    _check_realizations(ensemble, log)
    layout = layout_of(ensemble)
    stated = units_of(ensemble)
    volume = _cell_volume(layout.grid, thickness, length_unit, stated, log)
    cells = Remembered(without_codes(ensemble, log))
    formula = density_formula(density, density_raster, ensemble)
    number = None if isinstance(density, str) else density
    weights: Density | FormulaDensity
    if formula:
        regions, shares = _regions(ensemble, domains, domain_field, False, log)
        weights = FormulaDensity(formula, cells, regions, log)
        log.info(f"The density is {formula}.")
        weighed = f"density {formula}"
    else:
        weights, number, weighed = _by_number(number, density_raster, layout, domains, log)
        regions, shares = _regions(ensemble, domains, domain_field, weights.of_whole_blocks, log)
    if not weights.of_whole_blocks:
        _warn_of_partial_blocks(ensemble, log)
    units = list(grade_units(grade_unit, layout.variables, stated, log))
    if weights.variable is not None:
        units[weights.variable] = TONNES_A_CUBE
    grades: Ensemble = cells
    if equivalent:
        grades, found = with_equivalent(cells, equivalent, units)
        units.append(found.unit)
    sieve = Sieve.of(condition, grades.variables)
    length = length_name(layout.grid.crs, length_unit, stated)
    only = [f"only where {sieve.condition.text}"] if sieve else []
    basis = {
        "density": formula or number,
        "length_unit": length,
        "text": "; ".join([*_support(ensemble, length, thickness), weighed, *only]),
    }
    return Inventory(grades, weights.of, volume, units, shares, regions, basis, sieve)


def with_equivalent(
    ensemble: Ensemble, text: str, units: Sequence[Unit]
) -> tuple[Ensemble, Equivalent]:
    if ensemble.categories:
        raise InputError("--input holds categories, which have no --equivalent. Leave it out.")
    equivalent = parse_equivalent(text, ensemble.variables, units)
    first = filled_cells(ensemble, 0).values
    if (known := np.isfinite(first).all(axis=0)).any():
        equivalent.require_sense(first[:, known].mean(axis=1, dtype=float))
    return WithEquivalent(ensemble, equivalent), equivalent


def leading_variable(layout: Layout, variable: str | None, equivalent: str | None) -> int:
    """The one that is named, or else an equivalent, which comes last, or else the first."""
    return pick_variable(layout, variable or layout.variables[-1 if equivalent else 0])


def recorded_control(ensemble: Ensemble, log: Log) -> Control | None:
    control = stored_control(ensemble)
    if control is None:
        log.info(
            "--input does not record where its samples lie, so how much is extrapolated is unknown."
        )
    return control


def length_name(crs: str | None, given: str, stated: DataUnits) -> str:
    """What a reader calls the unit of the coordinates; empty if it is unknown."""
    if crs:
        unit = length_of_size(systems.unit_in_metres(crs))
    else:
        unit = unit_called(given) or stated.length
    return unit.name if unit else ""


def grade_units(
    given: str | None, names: tuple[str, ...], stated: DataUnits, log: Log
) -> tuple[Unit, ...]:
    """Those `given`, with commas between them, or else those that the data state."""
    known = tuple(map(stated.of_grade, names))
    if given is None:
        for name, unit in zip(names, known, strict=True):
            if unit is UNKNOWN:
                log.info(
                    f"The metal of {name} is grade times tonnes. For a mass, set --grade-unit."
                )
            else:
                log.info(f"{name} is in {unit.name}, so its metal is in {unit.metal}.")
        return known
    words = (word.strip(" '\"") for word in given.strip("[]()").split(","))  # Perhaps a list.
    units = tuple(map(_grade_unit, filter(None, words)))
    if len(units) not in (1, len(names)):
        raise InputError(
            f"--grade-unit has {counted(len(units), 'unit')}. Give one for all variables, or one "
            f"for each of: {listed(names)}."
        )
    units *= len(names) // len(units)
    for name, unit, other in zip(names, units, known, strict=True):
        if UNKNOWN not in (unit, other) and unit.pure != other.pure:
            log.warning(f"{name} is taken to be in {unit.name}, though its data say {other.name}.")
    return units


def _grade_unit(word: str) -> Unit:
    allowed = [*(unit for unit in UNITS if unit.metal), UNKNOWN]
    unit = UNKNOWN if word.lower() == UNKNOWN.name else unit_called(word)
    if unit is None or unit not in allowed:
        names = listed(unit.name for unit in allowed)
        raise InputError(f"--grade-unit cannot be '{word}'. Use: {names}.")
    return unit


def _check_realizations(ensemble: Ensemble, log: Log) -> None:
    if ensemble.categories:
        raise InputError("--input holds rock types. Give them as --domains, and grades as --input.")
    needed = ensemble.grid.cells * (16 * len(ensemble.variables) + 64)
    require_memory(needed, "One realization", "Reblock it, or extract a part of it.")
    if layout_of(ensemble).labels:
        log.warning(
            "--input is an estimate, which is smoother than the ground: it has no uncertainty, "
            "and misstates the tonnes and the grade above a cutoff. Use it only to compare."
        )
    elif ensemble.realizations < _FEWEST_REALIZATIONS:
        log.warning(
            f"--input holds {counted(ensemble.realizations, 'realization')}, so the percentiles "
            "understate the uncertainty. Simulate 50 or more for a report."
        )
    if any(Promise.recorded(record).one_histogram for record in lineage(ensemble.record)):
        log.warning(
            "joint-hosim gave all realizations of --input nearly the same histograms, so the "
            "percentiles of a whole domain understate the uncertainty. To see it, simulate with "
            "--histogram-control 0."
        )


def _cell_volume(
    grid: Grid, thickness: float | None, given: str, stated: DataUnits, log: Log
) -> float:
    """In cubic metres. Elevations are in the unit of x and y."""
    metres = _unit_in_metres(grid, unit_called(given), stated.length, log)
    if grid.ndim == 3 and thickness:
        raise InputError("--input has levels, which set the thickness. Leave --thickness out.")
    if grid.ndim == 2 and not thickness:
        log.warning("--input is 2D, so tonnes and metal are for 1 m of thickness. Set --thickness.")
    volume = math.prod(grid.cell_size) * metres**grid.ndim * (thickness or 1)
    area = systems.scales_at(np.add([grid.origin], grid.end) / 2, grid.crs)[1] if grid.crs else 1
    if abs(area - 1) > 2 * systems.MOST_STRETCH:
        log.warning(f"The CRS of --input draws areas {area:.2f} times their size. Tonnes are true.")
        volume /= area
    if not 1e-30 < volume < 1e30:
        raise InputError(f"A cell would hold {volume:g} m3. Check the cell size and --thickness.")
    return volume


def _unit_in_metres(grid: Grid, given: Unit | None, stated: Unit | None, log: Log) -> float:
    if grid.crs is None:
        if given and stated not in (None, given):
            log.warning(f"--input is taken to be in {given.name}, though its samples were not.")
        if known := given or stated:
            log.info(f"The coordinates of --input are in {known.name}. Tonnes are metric.")
            return known.size
        log.warning("--input has no CRS, so it is taken to be in metres. Set --length-unit.")
        return 1
    if systems.in_degrees(grid.crs):
        raise InputError(
            "The cells of --input are in degrees, which give no volume. Warp it to a projected CRS."
        )
    metres = systems.unit_in_metres(grid.crs)
    name = systems.describe(grid.crs)
    if given and length_of_size(metres) != given:
        raise InputError(
            f"--length-unit is {given.name}, but the unit of {name} is {metres:.6g} m. "
            "Leave --length-unit out, or assign --input its true CRS."
        )
    if metres != 1:
        also = ", for elevations too" if grid.ndim == 3 else ""
        log.info(f"The unit of {name} is {metres:.6g} m{also}. Tonnes are metric.")
    return metres


def _by_number(
    number: float | None, raster: Any, layout: Layout, domains: DomainMap | None, log: Log
) -> tuple[Density, float | None, str]:
    """With the number that it takes, and its source in words."""
    if raster is not None:
        weights = Density(number, raster, layout, log)
        return weights, number, f"density from {weights.raster and weights.raster.name}"
    if number:
        return Density(number, None, layout, log), number, f"{number:g} t/m³"
    if (by_block := _block_densities(layout, domains, log)) is not None:
        log.info("The density is that of the block model. --density overrides it.")
        weights = Density(None, None, replace(layout, density=by_block), log)
        return weights, None, "density from the block model"
    log.warning(f"No --density was given, so tonnes and metal assume {USUAL_DENSITY} t/m3.")
    weights = Density(USUAL_DENSITY, None, layout, log)
    return weights, USUAL_DENSITY, f"{USUAL_DENSITY:g} t/m³ (assumed)"


def _block_densities(layout: Layout, domains: DomainMap | None, log: Log) -> Floats | None:
    given = read_density(block_tables(None, domains), layout.grid, log)
    return layout.density if given is None else given


def _warn_of_partial_blocks(ensemble: Ensemble, log: Log) -> None:
    changes = (record.get("volume_change") for record in lineage(ensemble.record))
    change = math.prod(1 + step for step in changes if isinstance(step, float)) - 1
    if abs(change) > _NOTABLE_CHANGE:
        log.warning(
            f"Reblocking changed the volume of --input by {change:+.1%}, as partly filled blocks "
            "count whole or not at all. For exact tonnes, reblock with a coverage of 0 and give "
            "its block density as --density-raster."
        )


def _regions(
    ensemble: Ensemble, domains: DomainMap | None, field: str | None, whole: bool, log: Log
) -> tuple[Regions | None, Floats | None]:
    """With each cell's share. `whole` if the density already makes up for partial cells."""
    layout = layout_of(ensemble)
    records = list(lineage(ensemble.record))
    simulated = {zone["name"] for zone in records[-1].get("domains", ())} if records else set()
    of_the_run = domains is not None and set(domains.names) <= simulated
    regions = None
    shares = None
    if domains:
        names = domains.names
        if isinstance(domains, PolygonDomains) and not field:
            log.info("The polygons count as one. To report each apart, set --domain-field.")
            names = ()
        labels, shares = member_domains(domains, layout, log)
        regions = Regions.of(domains, labels)._replace(names=names)
        mixed = set(names) != simulated or any(
            record.get("tool") == "reblock" and "domains" not in record.get("parameters", ())
            for record in records
        )
        if shares is not None and of_the_run and len(simulated) > 1 and mixed:
            log.warning(
                "A cell that several domains share has one grade, so here a thin domain takes some "
                "of its neighbours'. Give all the run's --domains, and its own cells."
            )
    elif any(Promise.recorded(record).rocks for record in records):
        log.info("To part the spread of volume from that of grade, give the run's --domains.")
    if (held := layout.shares) is not None:
        log.info("Partial cells count for their share in the domains and under the surface.")
        # The run's solids cut no more. Others, such as a pit, cut what is left of a cell.
        combine = np.minimum if of_the_run else np.multiply
        shares = held if shares is None else combine(shares, held)
        if whole:
            shares = np.divide(shares, held, out=np.zeros_like(held), where=held > 0)
    return regions, shares


def _support(ensemble: Ensemble, length: str, thickness: float | None) -> list[str]:
    """The realizations and their cells in words, so that a plot pasted elsewhere still says it."""
    layout = layout_of(ensemble)
    blocks = ensemble.record.get("sub_blocks_of")
    sizes = " x ".join(f"{size:.6g}" for size in blocks or layout.grid.cell_size)
    unit = "" if layout.grid.crs else f" {length or 'm (assumed)'}"
    parts = [
        layout.labels[0] if layout.labels else counted(layout.members, "realization"),
        f"{'blocks' if blocks else 'cells'} of {sizes}{unit}",
    ]
    if layout.grid.ndim == 2:
        parts.append(f"{thickness:g} m thick" if thickness else "1 m thick (assumed)")
    return parts
