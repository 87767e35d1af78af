"""From a study's realizations to its blocks, tonnes, classes and maps."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np

from ..deposit.drilling import traced_holes
from ..ensemble import layout_of
from ..io.inventories import open_inventory, recorded_control
from ..io.layers import write_layer
from ..io.onto import fill_table
from ..io.rasters.density import Density, FormulaDensity
from ..io.rasters.ensembles import write_stack
from ..io.rasters.realizations import regions_of, simulation_record, store
from ..report.recovery import plot_recovery
from ..resource import summary
from ..resource.classes import ClassTally
from ..resource.curves import PERCENTILES, CurveTally
from ..resource.densities import is_by_domain
from ..resource.inventory import Inventory
from ..resource.reblock import Blocks, SubBlocks, Weights
from ..resource.views import Remembered
from ..rounding import round_up
from .figures import draw_sections, plot_blocks
from .model import Model, StudyDomains
from .request import Request
from .simulation import Realizations
from .steps import Step, Steps, Task

_CURVE_STEPS = 12


@dataclass(frozen=True, eq=False)
class Assessment:
    blocks: Path  # The realizations in which tonnes are counted.
    recovery: Step
    classes: Step
    maps: Step
    means: Step | None  # Of every grade, if there are several.
    scatters: Step | None
    block_table: Step | None
    figures: dict[str, Step]  # By their names in the report.


@dataclass(frozen=True, eq=False)
class _Tallies:
    inventory: Inventory
    curves: CurveTally
    classes: ClassTally
    maps: summary.MapTally


def assess(model: Model, run: Realizations, request: Request, steps: Steps) -> Assessment:
    production = request.production
    blocks = _average_to_blocks(model, run, steps)
    overview = model.overview
    cutoffs = overview.cutoffs
    curve_cutoffs = _curve_cutoffs(model)
    ore: dict[str, Any] = {"equivalent": request.equivalent, "condition": request.condition}
    units = ",".join(model.units.of_grade(name).name for name in model.variables)
    counting = {"density": model.density, "grade_unit": units, **ore, **model.length_parameter}
    leading = len(model.variables) if request.equivalent else 0
    pass_log = steps.log.aside()

    @cache
    def tallied() -> _Tallies:
        """One pass over the realizations serves whichever of the next steps are due."""
        ensemble = steps.open(blocks)
        field = run.domains.parameters.get("domain_field")
        inventory = open_inventory(
            ensemble, run.domains.map, pass_log, domain_field=field, **counting
        )
        curves = CurveTally(inventory, leading, curve_cutoffs, recorded_control(ensemble, pass_log))
        classes = ClassTally(inventory, leading, cutoffs)
        maps = summary.MapTally(inventory, leading, cutoffs[0])
        inventory.count([curves, classes, maps], pass_log)
        return _Tallies(inventory, curves, classes, maps)

    def count_tonnes(task: Task) -> dict[str, Any]:
        tallies = tallied()
        task.log.notes += pass_log.notes
        task.log.take_over(pass_log.readings, pass_log.warnings)
        curves = tallies.curves.curves()
        write_layer(curves.table(PERCENTILES), task.paths["output"], log=task.log)
        plot_recovery(curves, PERCENTILES, tallies.inventory.basis["text"], task.paths["plot"])
        rows = [curves.rows(domain, PERCENTILES) for domain in range(len(curves.domains))]
        return tallies.curves.figures(PERCENTILES, task.log) | {"by_domain": rows}

    def classify(task: Task) -> dict[str, Any]:
        samples = traced_holes(model.sets.samples("all", model.variables[:1]))
        found = tallied().classes.classify(samples, PERCENTILES, task.log, production=production)
        record = task.record | {name: found.figures[name] for name in ("production", "spacing")}
        write_stack(task.paths["output"], found.layout, record, found.codes)
        write_layer(found.table(PERCENTILES), task.paths["table"], log=task.log)
        return found.figures

    def draw_maps(variables: Sequence[int], task: Task) -> dict[str, Any]:
        record = task.record | {"source": dict(tallied().inventory.ensemble.record)}
        for name, path in task.paths.items():
            maps = tallied().maps
            layout, values = maps.means(variables) if name == "etype" else maps.chances()
            write_stack(path, layout, record, values)
        return {}

    given = {"input": blocks, **counting, **run.domains.parameters, "cutoff": curve_cutoffs}
    outputs = {"output": "curves.csv", "plot": "curves.png"}
    recovery = steps.run("Counting tonnes", 1, "recovery", given, outputs, count_tonnes)

    given = {"input": blocks, **counting, **model.sets.parameters("all")}
    given |= {"cutoff": cutoffs, "production": production}
    given |= run.domains.parameters if is_by_domain(model.density) else {}
    outputs = {"table": "classes.csv", "output": "classes.tif"}
    classes = steps.run("Classifying", 1, "classify", given, outputs, classify)

    outputs = {"etype": "grade.tif", "probability": "probability.tif"}
    given = {"input": blocks, "cutoff": cutoffs[0], **ore}
    several = len(model.variables) > 1
    if several:
        given["variable"] = model.valuation.name
    maps = steps.run("Mapping", 1, "summarize", given, outputs, partial(draw_maps, [leading]))
    means = None
    if several:
        every = partial(draw_maps, range(len(model.variables)))
        outputs = {"etype": "grades.tif"}
        means = steps.run("Mapping each grade", 1, "summarize", {"input": blocks}, outputs, every)
    tallied.cache_clear()

    scatters = plot_blocks(model, blocks, steps) if several else None
    table = _fill_block_table(model, blocks, steps)
    pictures = maps / "grade.tif", classes / "classes.tif"
    figures = draw_sections(model, run.outlines, blocks, *pictures, request, steps)
    return Assessment(blocks, recovery, classes, maps, means, scatters, table, figures)


def _average_to_blocks(model: Model, run: Realizations, steps: Steps) -> Path:
    """The user's blocks were simulated as such."""
    sizes = model.cells.block_size
    if sizes is None:
        return run.path
    formula = model.density if isinstance(model.density, str) else None
    parted = len(model.flagged.domains) > 1 or is_by_domain(formula)
    apart = run.domains if parted else StudyDomains()

    def average(task: Task) -> dict[str, Any]:
        cells = steps.open(run.path)
        layout = layout_of(cells)
        blocks = Blocks(cells.grid, sizes)
        regions = regions_of(apart.map, layout, task.log)
        density: Weights = Density(1 if layout.density is None else None, None, layout, task.log)
        if formula:
            density = FormulaDensity(formula, cells, regions, task.log)
        record = task.record | blocks.inherited(simulation_record(cells))
        averaged = SubBlocks(cells, blocks, density, regions, record)
        store(
            Remembered(averaged, steps.shelf(task.folder / "blocks.tif")),
            task.paths["output"],
            task.log,
        )
        return {}

    given = {"input": run.path, "block_size": sizes, "sub_blocks": True, "density": formula}
    given |= apart.parameters
    outputs = {"output": "blocks.tif"}
    return steps.run("Averaging to blocks", 1, "reblock", given, outputs, average) / "blocks.tif"


def _curve_cutoffs(model: Model) -> list[float]:
    """The user's, and round steps. Under a shell's grade, the curve would lack tonnes."""
    cutoffs = model.overview.cutoffs
    low = model.rule.shell or 0
    high = max(float(np.quantile(model.ore_grades, 0.92)), 1.5 * cutoffs[0], 2 * low)
    step = round_up((high - low) / _CURVE_STEPS or 1)
    multiples = range(math.ceil(low / step - 1e-9), math.floor(high / step) + 1)
    return sorted({*cutoffs, *(float(f"{step * multiple:.10g}") for multiple in multiples)})


def _fill_block_table(model: Model, blocks: Path, steps: Steps) -> Step | None:
    if (table := model.cells.table) is None:
        return None
    cutoffs = () if model.variables[1:] else model.overview.cutoffs  # They suit only one grade.

    def fill(task: Task) -> dict[str, Any]:
        ensemble = steps.open(blocks)
        statistics = summary.of_rows(layout_of(ensemble), cutoffs, PERCENTILES)
        fill_table(table.table, ensemble, statistics, task.paths.values(), task.log)
        return {}

    given = {"input": blocks, "onto": model.cells.parameters["grid"], "summary": True}
    given["cutoff"] = cutoffs or None
    return steps.run("Filling the blocks", 1, "extract", given, {"block_model": "blocks.csv"}, fill)
