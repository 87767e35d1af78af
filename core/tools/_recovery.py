"""Tonnes, grade and metal against cutoff: by domain in `recovery`, and by class in `classify`."""

from __future__ import annotations

from dataclasses import replace
from typing import cast

from ..deposit.drilling import traced_holes
from ..ensemble import MemoryEnsemble, layout_of
from ..errors import InputError
from ..io.inventories import leading_variable, open_inventory, recorded_control
from ..io.layers import write_layer
from ..io.rasters.ensembles import write_stack
from ..io.rasters.realizations import open_realizations
from ..progress import Log
from ..resource.classes import ClassTally, require_holes
from ..resource.curves import CurveTally
from ..resource.inventory import Inventory
from ..result import Result
from ..spec.recovery import Classify, Recovery
from ._inputs import read_domains, read_sample_file, settings
from ._job import Job, tool


@tool(Recovery)
def recovery(options: Recovery, job: Job) -> Result:
    """The result's `data` is the table, as a DataFrame.

    >>> run = tools.sgs(samples=samples, value="Au", cell_size=2, realizations=3, seed=1)
    >>> curve = tools.recovery(input=run, density=2.5, thickness=1, cutoff=0)["curve"]
    >>> curve[0]["tonnes"]  # P10, P50 and P90
    [3360.0, 3360.0, 3360.0]
    """
    log = job.log
    ensemble = open_realizations(options.input, log, estimates=True)
    percentiles = _percentiles(options)
    domains = read_domains(options, log)
    inventory = open_inventory(ensemble, domains, log, **settings(open_inventory, options))
    variable = _choose_variable(options, inventory, log)
    cutoffs = cast(tuple[float, ...], options.cutoff or ())
    tally = CurveTally(inventory, variable, cutoffs, recorded_control(ensemble, log))
    inventory.count([tally], log)

    figures = tally.figures(percentiles, log)
    table = tally.curves().table(percentiles)
    if path := job.outputs.get("output"):
        write_layer(table, path, log=log)
    if path := job.outputs.get("plot"):
        from ..report.recovery import plot_recovery

        plot_recovery(tally.curves(), percentiles, inventory.basis["text"], path)
    return Result(figures, table)


@tool(Classify)
def classify(options: Classify, job: Job) -> Result:
    """The result's `data` is the `Ensemble` of the classes.

    >>> run = tools.sgs(samples=samples, value="Au", cell_size=2, realizations=10, seed=1)
    >>> found = tools.classify(input=run, samples=samples, density=2.5, thickness=1)
    >>> round(sum(row["curve"][0]["tonnes"][1] for row in found["classes"]))
    3360
    """
    log = job.log
    ensemble = open_realizations(options.input, log)
    percentiles = _percentiles(options)
    if options.spacing and list(options.spacing) != sorted(options.spacing):
        raise InputError(
            "--spacing must not fall from measured to inferred. Give it in that order."
        )
    domains = read_domains(options, log)
    inventory = open_inventory(ensemble, domains, log, **settings(open_inventory, options))
    variable = _choose_variable(options, inventory, log)
    cutoffs = cast(tuple[float, ...], options.cutoff) or (0.0,)
    by_class = ClassTally(inventory, variable, cutoffs)
    overall = CurveTally(inventory, variable, cutoffs, recorded_control(ensemble, log))

    sampled = ensemble.variables[0 if options.equivalent else variable]
    file = read_sample_file(replace(options, value=options.value or sampled), log)
    if ensemble.grid.ndim == 3 and not file.has_z:
        raise InputError("--input is 3D, and --samples have no elevations. Name them with --z.")
    samples = traced_holes(file.samples(ensemble.grid.crs, ensemble.grid.ndim)[0])
    require_holes(ensemble.grid, samples)
    inventory.count([overall, by_class], log)
    whole = overall.figures(percentiles, log)
    found = by_class.classify(samples, percentiles, log, **settings(by_class.classify, options))

    record = job.record(production=found.figures["production"], spacing=found.figures["spacing"])
    if path := job.outputs.get("output"):
        write_stack(path, found.layout, record, found.codes)
    if path := job.outputs.get("table"):
        write_layer(found.table(percentiles), path, log=log)
    kept = ("variable", "condition", "metal_unit", "metal_units", "percentiles", "curve")
    figures = {name: whole[name] for name in kept}
    return Result(figures | found.figures, MemoryEnsemble(found.layout, record, found.codes))


def _percentiles(options: Recovery) -> list[float]:
    if not options.percentiles:
        raise InputError("--percentiles is empty. Give at least one, or leave it out.")
    return sorted(set(cast(tuple[float, ...], options.percentiles)))


def _choose_variable(options: Recovery, inventory: Inventory, log: Log) -> int:
    layout = layout_of(inventory.ensemble)
    if options.variable or options.equivalent:
        return leading_variable(layout, options.variable, options.equivalent)
    if len(layout.variables) > 1:
        log.info(f"The cutoffs apply to {layout.variables[0]}. For another, set --variable.")
    return 0
