"""From a study's realizations to its blocks, tonnes, classes, maps and sections."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from ..deposit.drilling import traced_holes
from ..ensemble import Ensemble, layout_of
from ..io.inventories import length_name, open_inventory, recorded_control
from ..io.layers import write_layer
from ..io.onto import fill_table
from ..io.rasters.density import Density
from ..io.rasters.ensembles import open_ensemble, write_stack
from ..io.rasters.realizations import member_domains, simulation_record, store
from ..report.recovery import plot_recovery
from ..report.section import draw_section
from ..report.section_layout import Overlay, SectionRequest, lay_out_section
from ..resource import summary
from ..resource.classes import ClassTally
from ..resource.curves import PERCENTILES, CurveTally
from ..resource.inventory import Inventory
from ..resource.reblock import Blocks, SubBlocks
from ..rounding import round_up, rounded
from .model import Model, StudyDomains
from .simulation import Realizations
from .steps import Step, Steps, Task

_CURVE_STEPS = 12
_STEEP = 40  # Degrees. A body that dips more is projected on a long section, and not on a plan.


@dataclass(frozen=True, eq=False)
class Assessment:
    blocks: Path  # The realizations in which tonnes are counted.
    recovery: Step
    classes: Step
    maps: Step
    block_table: Step | None
    figures: dict[str, Step]  # By their names in the report.


@dataclass(frozen=True, eq=False)
class _Tallies:
    inventory: Inventory
    curves: CurveTally
    classes: ClassTally
    maps: summary.MapTally


def assess(model: Model, run: Realizations, production: float | None, steps: Steps) -> Assessment:
    blocks = _average_to_blocks(model, run, steps)
    overview = model.overview
    cutoffs = overview.cutoffs
    curve_cutoffs = _curve_cutoffs(model)
    counting: dict[str, Any] = {"density": model.density, "grade_unit": overview.grade_unit.name}
    counting |= _length_parameter(model)
    pass_log = steps.log.aside()

    @cache
    def tallied() -> _Tallies:
        """One pass over the realizations serves whichever of the next three steps are due."""
        ensemble = open_ensemble(blocks)
        field = run.domains.parameters.get("domain_field")
        inventory = open_inventory(
            ensemble, run.domains.map, pass_log, domain_field=field, **counting
        )
        curves = CurveTally(inventory, 0, curve_cutoffs, None, recorded_control(ensemble, pass_log))
        classes = ClassTally(inventory, 0, cutoffs)
        maps = summary.MapTally(inventory, 0, cutoffs[0])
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
        samples = traced_holes(model.sets.samples("all"))
        found = tallied().classes.classify(samples, PERCENTILES, task.log, production=production)
        record = task.record | {name: found.figures[name] for name in ("production", "spacing")}
        write_stack(task.paths["output"], found.layout, record, found.codes)
        write_layer(found.table(PERCENTILES), task.paths["table"], log=task.log)
        return found.figures

    def draw_maps(task: Task) -> dict[str, Any]:
        record = task.record | {"source": dict(tallied().inventory.ensemble.record)}
        for name, (layout, values) in tallied().maps.maps().items():
            write_stack(task.paths[name], layout, record, values)
        return {}

    given = {"input": blocks, **counting, **run.domains.parameters, "cutoff": curve_cutoffs}
    outputs = {"output": "curves.csv", "plot": "curves.png"}
    recovery = steps.run("Counting tonnes", 1, "recovery", given, outputs, count_tonnes)

    given = {"input": blocks, **counting, **model.sets.parameters("all")}
    given |= {"cutoff": cutoffs, "production": production}
    outputs = {"table": "classes.csv", "output": "classes.tif"}
    classes = steps.run("Classifying", 1, "classify", given, outputs, classify)

    outputs = {"etype": "grade.tif", "probability": "probability.tif"}
    given = {"input": blocks, "cutoff": cutoffs[0]}
    maps = steps.run("Mapping", 1, "summarize", given, outputs, draw_maps)
    tallied.cache_clear()

    table = _fill_block_table(model, blocks, steps)
    figures = _draw(model, run.outlines, blocks, maps / "grade.tif", classes / "classes.tif", steps)
    return Assessment(blocks, recovery, classes, maps, table, figures)


def _length_parameter(model: Model) -> dict[str, str]:
    """The realizations record their unit, but those of a replayed command may not."""
    unit = model.units.length
    return {"length_unit": unit.name} if unit and unit.name in ("m", "ft", "km") else {}


def _average_to_blocks(model: Model, run: Realizations, steps: Steps) -> Path:
    """The user's blocks were simulated as such."""
    sizes = model.cells.block_size
    if sizes is None:
        return run.path
    apart = run.domains if len(model.flagged.domains) > 1 else StudyDomains()

    def average(task: Task) -> dict[str, Any]:
        cells = open_ensemble(run.path)
        layout = layout_of(cells)
        blocks = Blocks(cells.grid, sizes)
        density = Density(1 if layout.density is None else None, None, layout, task.log)
        labels = member_domains(apart.map, layout, task.log)[0] if apart.map else None
        record = task.record | blocks.inherited(simulation_record(cells))
        store(SubBlocks(cells, blocks, density.of, labels, record), task.paths["output"], task.log)
        return {}

    given = {"input": run.path, "block_size": sizes, "sub_blocks": True, **apart.parameters}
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
    cutoffs = model.overview.cutoffs

    def fill(task: Task) -> dict[str, Any]:
        ensemble = open_ensemble(blocks)
        statistics = summary.of_rows(layout_of(ensemble), cutoffs, PERCENTILES)
        fill_table(table.table, ensemble, statistics, task.paths.values(), task.log)
        return {}

    given = {"input": blocks, "onto": model.cells.parameters["grid"], "cutoff": cutoffs}
    return steps.run("Filling the blocks", 1, "extract", given, {"block_model": "blocks.csv"}, fill)


def _draw(
    model: Model, outlines: StudyDomains, blocks: Path, mean: Path, classes: Path, steps: Steps
) -> dict[str, Step]:
    cutoff = model.overview.cutoffs[0]
    grades = model.ore_grades
    richer = np.quantile(grades[grades >= min(cutoff, grades.max())], [0.25, 0.5, 0.75, 0.93])
    higher = (rounded(grade) for grade in richer if grade > 1.2 * cutoff)
    breaks = sorted({cutoff / 2, cutoff, *higher} - {0})

    def draw(what: str, path: Path, cut: bool = False, **asked: Any) -> Step:
        """A `cut` through the model also shows the domains and the surface."""
        given = {"input": path, **model.sets.parameters("all"), **_length_parameter(model)}
        if path == classes:
            given["value"] = model.value
        if cut:
            asked["breaks"] = breaks
            given |= {**outlines.parameters, "topography": model.cells.topography}

        def work(task: Task) -> dict[str, Any]:
            ensemble = open_ensemble(path)
            overlay = _overlay(model, ensemble, outlines if cut else None)
            drawing, figures = lay_out_section(ensemble, SectionRequest(**asked), overlay, task.log)
            draw_section(drawing, task.paths["output"])
            return figures

        outputs = {"output": "section.png"}
        return steps.run(f"Drawing {what}", 1, "section", given | asked, outputs, work)

    cross = draw("a cross-section", mean, cut=True)
    place = {name: cross.result[name] for name in ("azimuth", "through")}
    whole: dict[str, Any] = {"projection": True, "view": "plan"}
    if cross.result["dip"] > _STEEP:
        whole |= {"view": "long", "azimuth": cross.result["strike"] % 180}
    thin = model.body.thickness < model.flagged.spacing
    return {
        "cross": cross,
        "realization": draw("a realization", blocks, cut=True, realization=1, **place),
        "plan": draw("a plan", mean, cut=True, view="plan"),
        "projection": draw("the whole model", mean, **whole),
        "classes": draw("the classes", classes, **(whole if thin else place)),
    }


def _overlay(model: Model, ensemble: Ensemble, outlines: StudyDomains | None) -> Overlay:
    composites = model.flagged.composites
    samples = model.sets.samples("all")
    if ensemble.categories:  # A grade has no colour among the classes.
        samples = replace(samples, values=np.full_like(samples.values, np.nan))
    names = composites.hole_names[composites.holes[model.sets.rows("all")]].tolist()
    overlay = Overlay(length_name(ensemble.grid.crs, "auto", model.units), samples, names)
    if outlines is None:
        return overlay
    return replace(overlay, domains=outlines.map, surface=model.cells.site.surface)
