"""Tonnes, grade and metal against cutoff."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, cast

import numpy as np
import pandas as pd

from ..arrays import Floats
from ..deposit.domains import DomainMap
from ..deposit.volume import BEYOND_REACH, EXTRAPOLATED, Control
from ..ensemble import Ensemble, Layout, layout_of, pick_variable
from ..errors import InputError
from ..io.grids import block_tables, read_density
from ..io.layers import free_name, write_layer
from ..io.rasters.density import Density
from ..io.rasters.realizations import cuts_levels, lineage, open_realizations, units_of
from ..methods.method import Promise
from ..progress import Log
from ..resource.conditions import Sieve, parse_condition
from ..resource.curves import Curves, tally, volume_shares
from ..result import Result
from ..rounding import round_up
from ..run.limits import require_memory
from ..spec.recovery import Recovery
from ..stats.forecasts import percentiles_of
from ..units import Unit
from ..validation.findings import FAR_LIMITS
from ..wording import counted, listed
from ._inputs import read_domains
from ._job import Job, tool
from ._recovery_cells import Inventory
from ._recovery_units import cell_volume, grade_units, length_name

_USUAL_DENSITY = 2.7
_FEWEST_REALIZATIONS = 10  # Below this, P10 and P90 lie next to the extremes.
_NOTABLE_CHANGE = 0.01
_MOST_STEPS, _TOP_PERCENTILE = 20, 99  # Of the default cutoffs.


@tool(Recovery)
def recovery(options: Recovery, job: Job) -> Result:
    """The result's `data` is the table, as a DataFrame.

    >>> run = tools.sgs(samples=samples, value="Au", cell_size=2, realizations=3, seed=1)
    >>> curve = tools.recovery(input=run, density=2.5, thickness=1, cutoff=0)["curve"]
    >>> curve[0]["tonnes"]  # P10, P50 and P90
    [3360.0, 3360.0, 3360.0]
    """
    log = job.log
    ensemble = _open_grades(options, log)
    layout = layout_of(ensemble)
    percentiles = sorted(set(cast(tuple[float, ...], options.percentiles)))
    if not percentiles:
        raise InputError("--percentiles is empty. Give at least one, or leave it out.")
    sieve = (
        Sieve(parse_condition(options.condition, layout.variables)) if options.condition else None
    )
    domains = read_domains(options, log)
    if not (options.density or options.density_raster is not None):
        own = read_density(block_tables(None, domains), layout.grid, log)
        layout = layout if own is None else replace(layout, density=own)
    volume = cell_volume(options, layout.grid, units_of(ensemble), log)
    density = _choose_density(options, layout, log)
    weights = Density(density, options.density_raster, layout, log)
    _warn_of_partial_blocks(ensemble, weights, log)
    control = _control(ensemble, log)
    curves, by_distance = _measure(options, ensemble, domains, sieve, volume, weights, control, log)

    table = _table(curves, layout, percentiles)
    if path := job.outputs.get("output"):
        write_layer(table, path, log=log)
    if path := job.outputs.get("plot"):
        from ..report.recovery import plot_recovery

        plot_recovery(curves, percentiles, _basis(options, ensemble, layout, weights), path)
    log.info("Percentiles count from the low end: P10 has 10 % of the realizations below it.")
    figures = {
        "variable": layout.variables[curves.variable],
        "condition": sieve and sieve.condition.text,
        "realizations": layout.members,
        "domains": list(curves.domains[1:]),
        "cell_volume": volume,
        "density": density,
        "metal_unit": curves.units[curves.variable].metal or "grade x t",
        "percentiles": percentiles,
        "curve": _overall_curve(curves, percentiles),
        "extrapolated": control and _extrapolated(control, by_distance, curves, log),
        "spread": _spread(curves, ensemble, log),
    }
    return Result(figures, table)


def _open_grades(options: Recovery, log: Log) -> Ensemble:
    ensemble = open_realizations(options.input, log, estimates=True)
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
    return ensemble


def _choose_density(options: Recovery, layout: Layout, log: Log) -> float | None:
    if options.density or options.density_raster is not None:
        return options.density
    if layout.density is not None:
        log.info("The density is that of the block model. --density overrides it.")
        return None
    log.warning(f"No --density was given, so tonnes and metal assume {_USUAL_DENSITY} t/m3.")
    return _USUAL_DENSITY


def _warn_of_partial_blocks(ensemble: Ensemble, density: Density, log: Log) -> None:
    changes = (record.get("volume_change") for record in lineage(ensemble.record))
    change = math.prod(1 + own for own in changes if isinstance(own, float)) - 1
    if abs(change) > _NOTABLE_CHANGE and not density.of_whole_blocks:
        log.warning(
            f"Reblocking changed the volume of --input by {change:+.1%}, as partly filled blocks "
            "count whole or not at all. For exact tonnes, reblock with a coverage of 0 and give "
            "its block density as --density-raster."
        )


def _choose_variable(options: Recovery, layout: Layout, log: Log) -> int:
    if options.variable:
        return pick_variable(layout, options.variable)
    if len(layout.variables) > 1:
        log.info(f"The cutoffs apply to {layout.variables[0]}. For another, set --variable.")
    return 0


def _measure(
    options: Recovery,
    ensemble: Ensemble,
    given_domains: DomainMap | None,
    sieve: Sieve | None,
    volume: float,
    density: Density,
    control: Control | None,
    log: Log,
) -> tuple[Curves, Floats]:
    """With the sums over all realizations by (figure, distance from the samples, cutoff)."""
    names = ensemble.variables
    members = ensemble.realizations
    variable = _choose_variable(options, layout_of(ensemble), log)
    units = grade_units(options.grade_unit, names, units_of(ensemble), log)
    inventory = Inventory(options, ensemble, given_domains, density.of_whole_blocks, log)
    given = sorted(set(cast(tuple[float, ...], options.cutoff or ())))
    step, cutoffs = (0.0, given) if given else _default_cutoffs(inventory, variable, members)
    shape = (1 + len(names), members, len(inventory.names) or 1, len(cutoffs))
    require_memory(100 * math.prod(shape), "The table", "Give fewer cutoffs or domains.")
    sums = np.zeros(shape)
    bodies = np.zeros(shape[1:3])
    low = math.inf
    high = -math.inf
    classes = control and control.classes(ensemble.grid)
    by_distance = np.zeros((shape[0], 3, shape[3]))
    for member in range(members):
        log.progress("Measuring", member / members)
        cells = inventory.cells(member)
        _check_units(cells.grades, names, units)
        low = min(low, float(cells.grades[variable].min(initial=np.inf)))
        high = max(high, float(cells.grades[variable].max(initial=-np.inf)))
        tonnes = volume * density.of(member, cells.where) * cells.shares
        bodies[member] = np.bincount(cells.labels, tonnes, shape[2])
        if sieve:
            tonnes *= sieve.passes(dict(enumerate(cells.grades)))
        sums[:, member] = tally(cells.grades, variable, tonnes, cells.labels, shape[2], cutoffs)
        if classes is not None:
            by_distance += tally(cells.grades, variable, tonnes, classes[cells.where], 3, cutoffs)
    inventory.report()
    for doubt in sieve.doubts(names) if sieve else ():
        log.warning(doubt)
    if not given:
        cutoffs[0] = _round(step * math.floor(low / step))
        log.info(
            f"No --cutoff was given, so they are steps of {step:g}. The first takes any grade."
        )
    elif given[0] > high:
        log.warning(
            f"No cell reaches a cutoff, as {names[variable]} runs from {low:.4g} to {high:.4g}. "
            "Check the units of --cutoff."
        )
    if inventory.names:
        sums = np.concatenate([sums.sum(axis=2, keepdims=True), sums], axis=2)
    domains = (free_name("all", inventory.names), *inventory.names)
    varied = bodies if inventory.names and inventory.uncertain and members > 1 else None
    return Curves(domains, tuple(cutoffs), names, units, variable, sums, varied), by_distance


def _control(ensemble: Ensemble, log: Log) -> Control | None:
    """A level or a section of a 3D ensemble has none, as the samples lie in space."""
    records = list(lineage(ensemble.record))
    whole = not any(cuts_levels(record) for record in records)
    control = Control.from_record(records[-1].get("control")) if records and whole else None
    if control is None:
        log.info(
            "--input does not record where its samples lie, so how much is extrapolated is unknown."
        )
    return control


def _extrapolated(control: Control, sums: Floats, curves: Curves, log: Log) -> list[dict[str, Any]]:
    """At each cutoff, the shares beyond the spacing of the samples, and beyond their reach."""
    own = np.abs(sums[[0, 1 + curves.variable]])
    beyond = own[:, ::-1].cumsum(axis=1)[:, ::-1] / np.maximum(
        own.sum(axis=1, keepdims=True), 1e-300
    )
    names = ("tonnes", "metal", "tonnes_beyond_reach", "metal_beyond_reach")
    shares = np.vstack([beyond[:, EXTRAPOLATED], beyond[:, BEYOND_REACH]]).round(4).T.tolist()
    tonnes, metal, far_tonnes, far_metal = shares[0]
    (log.warning if max(far_tonnes, far_metal) > FAR_LIMITS[1] else log.info)(
        f"At a cutoff of {curves.cutoffs[0]:g}, {tonnes:.0%} of the tonnes and {metal:.0%} of the "
        f"metal are extrapolated, over {control.spacing:g} from any sample. {far_tonnes:.0%} and "
        f"{far_metal:.0%} are beyond the drilled volume, over {control.reach:g}."
    )
    return [
        {"cutoff": cutoff, "distance": control.spacing, **dict(zip(names, row, strict=True))}
        for cutoff, row in zip(curves.cutoffs, shares, strict=True)
    ]


def _spread(curves: Curves, ensemble: Ensemble, log: Log) -> list[dict[str, Any]] | None:
    """The shares of the variance of metal that come from the volumes and from the grades."""
    if curves.bodies is None:
        if any(Promise.recorded(record).rocks for record in lineage(ensemble.record)):
            log.info("To part the spread of volume from that of grade, give the run's --domains.")
        return None
    shares = volume_shares(curves.sums[1 + curves.variable, :, 1:], curves.bodies).round(4)
    shown = (
        f"{n} {own:.0%}" for n, own in zip(curves.domains, shares[:, 0], strict=True) if own >= 0
    )
    log.info(
        f"At a cutoff of {curves.cutoffs[0]:g}, this share of the variance in metal comes from "
        f"volume, and the rest from grade: {listed(shown, 12)}."
    )
    return [
        {"domain": name, "cutoff": cutoff, "volume": share, "grade": round(1 - share, 4)}
        for name, row in zip(curves.domains, shares.tolist(), strict=True)
        for cutoff, share in zip(curves.cutoffs, row, strict=True)
        if share >= 0
    ]


def _default_cutoffs(
    inventory: Inventory, variable: int, members: int
) -> tuple[float, list[float]]:
    """A round step, and its multiples over one realization's grades, after minus infinity."""
    realizations = (inventory.cells(member).grades[variable] for member in range(members))
    grades = next((own for own in realizations if len(own)), np.zeros(1))
    low, high = map(float, np.percentile(grades, [0, _TOP_PERCENTILE]))
    high = high if high > low else float(grades.max())
    step = round_up(((high - low) or abs(high) or 1) / _MOST_STEPS)
    multiples = range(math.floor(low / step) + 1, math.floor(high / step) + 1)
    return step, [-math.inf, *(_round(step * multiple) for multiple in multiples)]


def _round(cutoff: float) -> float:
    return float(f"{cutoff:.12g}")


def _check_units(grades: Floats, names: Sequence[str], units: Sequence[Unit]) -> None:
    for own, name, unit in zip(grades, names, units, strict=True):
        if len(own) and (mean := own.mean(dtype=float)) > unit.pure:
            raise InputError(
                f"{name} averages {mean:.4g}, which as {unit.name} is more than pure metal. "
                "Set --grade-unit to its true unit."
            )


def _columns(curves: Curves) -> dict[str, Floats]:
    """Each figure as (realization, domain, cutoff)."""
    columns = {"tonnes": curves.tonnes}
    for index, (name, unit) in enumerate(zip(curves.variables, curves.units, strict=True)):
        columns[free_name(f"{name}_grade", columns)] = curves.grade(index)
        columns[free_name(f"{name}_metal_{unit.metal}".rstrip("_"), columns)] = curves.metal(index)
    return columns


def _table(curves: Curves, layout: Layout, percentiles: Sequence[float]) -> pd.DataFrame:
    """The percentiles and means come first, and the realizations below them."""
    each = _columns(curves)
    means = _columns(replace(curves, sums=curves.sums.mean(axis=1, keepdims=True)))
    overall = {n: np.concatenate([percentiles_of(each[n], percentiles), means[n]]) for n in each}
    statistics = [*(f"P{percentile:g}" for percentile in percentiles), "mean"]
    numbers = [layout.number(member) for member in range(layout.members)]
    parts = (
        _rows(curves, overall, statistics, [None] * len(statistics)),
        _rows(curves, each, ["realization"] * len(numbers), numbers),
    )
    return pd.concat(parts, ignore_index=True)


def _rows(
    curves: Curves, columns: dict[str, Floats], statistics: list[str], numbers: Sequence[int | None]
) -> pd.DataFrame:
    domain, cutoff, case = np.indices((*curves.tonnes.shape[1:], len(numbers))).reshape(3, -1)
    keys = {
        "domain": np.array(curves.domains, object)[domain],
        "cutoff": np.array(curves.cutoffs)[cutoff],
        "statistic": np.array(statistics, object)[case],
        "realization": pd.array(numbers, "Int64")[case],
    }
    return pd.DataFrame(keys | {name: own[case, domain, cutoff] for name, own in columns.items()})


def _overall_curve(curves: Curves, percentiles: Sequence[float]) -> list[dict[str, Any]]:
    own = curves.variable
    figures = {"tonnes": curves.tonnes, "grade": curves.grade(own), "metal": curves.metal(own)}
    spreads = {name: percentiles_of(each[:, 0], percentiles).T for name, each in figures.items()}
    return [
        {"cutoff": cutoff}
        | {
            name: [None if math.isnan(figure) else figure for figure in spread[index].tolist()]
            for name, spread in spreads.items()
        }
        for index, cutoff in enumerate(curves.cutoffs)
    ]


def _basis(options: Recovery, ensemble: Ensemble, layout: Layout, density: Density) -> str:
    """What the figures rest on, so that a plot pasted into a report still says it."""
    grid = layout.grid
    made = ensemble.record.get("sub_blocks_of")
    sizes = " x ".join(f"{size:.6g}" for size in made or grid.cell_size)
    parts = [
        layout.labels[0] if layout.labels else counted(layout.members, "realization"),
        f"{'blocks' if made else 'cells'} of {sizes}",
    ]
    if grid.crs is None:
        parts[-1] += " " + (
            length_name(None, options.length_unit, units_of(ensemble)) or "m (assumed)"
        )
    if grid.ndim == 2:
        parts.append(
            f"{options.thickness:g} m thick" if options.thickness else "1 m thick (assumed)"
        )
    if density.raster:
        parts.append(f"density from {density.raster.name}")
    elif layout.density is not None and not options.density:
        parts.append("density from the block model")
    else:
        assumed = "" if options.density else " (assumed)"
        parts.append(f"{options.density or _USUAL_DENSITY:g} t/m³{assumed}")
    if options.condition:
        parts.append(f"only where {options.condition}")
    return "; ".join(parts)
