"""Confidence classes, and the tonnes, grade and metal in each."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, cast

import numpy as np
import pandas as pd

from ..arrays import Floats, Integers, Mask
from ..deposit.drilling import traced_holes
from ..ensemble import Ensemble, Layout, MemoryEnsemble, layout_of, pick_variable
from ..errors import InputError
from ..grid import Grid
from ..io.layers import write_layer
from ..io.rasters.density import Density
from ..io.rasters.ensembles import write_stack
from ..io.rasters.realizations import open_realizations, units_of
from ..progress import Aside, Log
from ..resource import classes
from ..result import Result
from ..samples import Samples
from ..spec import parameters
from ..spec.recovery import Classify, Recovery
from ..wording import counted
from ._inputs import read_sample_file
from ._job import Job, tool
from ._recovery import recovery
from ._recovery_cells import Inventory
from ._recovery_units import length_name

CAVEAT = (
    "These classes inform a competent person's judgement, and are no statement under a reporting "
    "code."
)
_SPACINGS = (1.25, 1.75, 3)  # In usual spacings of the holes in the ore.
_PERIODS = (0.25, 1)  # In years.


@tool(Classify)
def classify(options: Classify, job: Job) -> Result:
    """The result's `data` is the `Ensemble` of the classes.

    >>> run = tools.sgs(samples=samples, value="Au", cell_size=2, realizations=10, seed=1)
    >>> found = tools.classify(input=run, samples=samples, density=2.5, thickness=1)
    >>> round(sum(own["curve"][0]["tonnes"][1] for own in found["classes"]))
    3360
    """
    log = job.log
    ensemble = open_realizations(options.input, log)
    if ensemble.realizations < 2:
        raise InputError("--input has one realization, which shows no error. Simulate 20 or more.")
    if options.spacing and list(options.spacing) != sorted(options.spacing):
        raise InputError(
            "--spacing must not fall from measured to inferred. Give it in that order."
        )
    cutoffs = cast(tuple[float, ...], options.cutoff) or (0.0,)
    counting = {p.name: getattr(options, p.name) for p in parameters(Recovery)}
    counting |= {"input": ensemble, "cutoff": cutoffs, "output": None}
    counting |= {"feedback": Aside(log)}
    whole = recovery(**counting)
    for warning in whole["warnings"]:
        log.warning(warning)
    samples = _read_samples(options, ensemble, whole["variable"], log)

    grid, parents = classes.coarsened(ensemble.grid)
    filled, tonnes, ore, metals = _amounts(options, ensemble, whole, grid, parents, log)
    if not ore.any():
        raise InputError(f"No cell reaches {cutoffs[0]:g}, so there is no ore. Lower --cutoff.")
    production = options.production or float(f"{classes.yearly_production(ore.sum()):.2g}")
    sides = [classes.side_holding(grid, ore, production * years) for years in _PERIODS]
    errors = [classes.relative_errors(grid, metals, side, options.confidence) for side in sides]
    spacings = classes.hole_spacings(grid, tonnes > 0, samples)
    usual = classes.weighted_median(spacings[ore > 0], ore[ore > 0])
    limits = list(options.spacing or (float(f"{usual * own:.2g}") for own in _SPACINGS))
    passing = [spacings <= limit for limit in limits]
    for own, error in zip(passing, errors, strict=False):
        own &= error <= options.tolerance / 100
    codes = classes.smoothed_classes(grid, passing, tonnes, 1.5 * usual, samples)

    layout = Layout(ensemble.grid, ("class",), 1, ("confidence class",), classes.CLASSES)
    values = np.where(filled, codes.ravel()[parents], np.nan).astype(np.float32)[None, None]
    record = job.record(production=production, spacing=limits)
    mapped = MemoryEnsemble(layout, record, values)
    table = recovery(**counting | {"domains": mapped}).data
    if path := job.outputs.get("output"):
        write_stack(path, layout, record, values)
    if path := job.outputs.get("table"):
        write_layer(table.rename(columns={"domain": "class"}), path, log=log)
    unit = length_name(grid.crs, options.length_unit, units_of(ensemble)) or "m"
    rule = (
        f"Metal must be known within {options.tolerance:g} % at {options.confidence:g} % "
        f"confidence, over a quarter's ore for measured and a year's for indicated, at "
        f"{production:,.0f} t a year. The holes may be {limits[0]:g}, {limits[1]:g} and "
        f"{limits[2]:g} {unit} apart for measured, indicated and inferred."
    )
    log.info(rule)
    log.info(CAVEAT)
    figures = {name: whole[name] for name in ("variable", "metal_unit", "percentiles", "curve")}
    figures |= {
        "rule": rule,
        "production": production,
        "volume_sides": sides,
        "median_errors": [classes.weighted_median(own[ore > 0], ore[ore > 0]) for own in errors],
        "hole_spacing": usual,
        "length_unit": unit,
        "caveat": CAVEAT,
        "spacing": limits,
        "classes": _by_class(table, whole["variable"], whole["percentiles"]),
    }
    return Result(figures, mapped)


def _read_samples(options: Classify, ensemble: Ensemble, variable: str, log: Log) -> Samples:
    grid = ensemble.grid
    file = read_sample_file(replace(options, value=options.value or variable), log)
    samples = traced_holes(file.samples(grid.crs, grid.ndim)[0])
    if grid.ndim == 3 and not file.has_z:
        raise InputError("--input is 3D, and --samples have no elevations. Name them with --z.")
    if (holes := len(np.unique(samples.units()))) < classes.FEWEST_HOLES:
        raise InputError(
            f"--samples come from {counted(holes, 'hole')}, and a spacing needs "
            f"{classes.FEWEST_HOLES}. Give all the samples of the run."
        )
    if not classes.on_grid(grid, samples).any():
        raise InputError(
            f"No sample lies on the grid of --input ({grid}). Give the samples of the run."
        )
    return samples


def _amounts(
    options: Classify, ensemble: Ensemble, whole: Result, grid: Grid, parents: Integers, log: Log
) -> tuple[Mask, Floats, Floats, Floats]:
    """The cells ever filled. On `grid`: mean tonnes, mean ore, and each realization's metal."""
    layout = layout_of(ensemble)
    quiet = log.aside()
    density = Density(whole["density"], options.density_raster, layout, quiet)
    inventory = Inventory(options, ensemble, None, density.of_whole_blocks, quiet)
    variable = pick_variable(layout, whole["variable"])
    cutoff = np.float32((cast(tuple[float, ...], options.cutoff) or (0.0,))[0])
    filled = np.zeros(parents.shape, bool)
    sums = np.zeros((2, *grid.shape))
    metals = np.zeros((layout.members, *grid.shape), np.float32)
    for member in range(layout.members):
        log.progress("Classifying", member / layout.members)
        cells = inventory.cells(member)
        grades = cells.grades[variable]
        filled = filled | cells.where
        each = whole["cell_volume"] * density.of(member, cells.where) * cells.shares
        ore = each * (grades >= cutoff)
        index = parents[cells.where]
        amounts = (np.broadcast_to(each, ore.shape), ore, ore * grades)
        *masses, metals[member] = (
            np.bincount(index, own, grid.cells).reshape(grid.shape) for own in amounts
        )
        sums += masses
    return filled, sums[0] / layout.members, sums[1] / layout.members, metals


def _by_class(table: pd.DataFrame, variable: str, percentiles: list[float]) -> list[dict[str, Any]]:
    names = [name for _, name in classes.CLASSES if name in set(table.domain)]
    return [
        {"class": name, "curve": curve_of(table, name, variable, percentiles)} for name in names
    ]


def curve_of(
    table: pd.DataFrame, domain: str, variable: str, percentiles: list[float]
) -> list[dict[str, Any]]:
    """One domain's rows in a table of `recovery`, in the form of its `curve`, with the means."""
    metal = next(name for name in table.columns if name.startswith(f"{variable}_metal"))
    columns = {"tonnes": "tonnes", "grade": f"{variable}_grade", "metal": metal}
    statistics = [*(f"P{own:g}" for own in percentiles), "mean"]
    curve = []
    for cutoff, rows in table[table.domain == domain].groupby("cutoff"):
        rows = rows[rows.statistic != "realization"].set_index("statistic").loc[statistics]
        figures = {
            name: [None if np.isnan(own) else float(own) for own in rows[column]]
            for name, column in columns.items()
        }
        means = {name: own.pop() for name, own in figures.items()}
        curve.append({"cutoff": float(cutoff), **figures, "mean": means})
    return curve
