"""Drillhole tables to a resource report, by way of the other tools."""

from __future__ import annotations

import math
import shutil
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import InputError
from ..io.rasters.ensembles import open_ensemble
from ..report.choices import Ledger
from ..result import Result
from ..rounding import round_up, rounded
from ..spec.study import Study
from ..spec.values import require_outputs
from ._job import Job, Later, tool
from ._study_model import Model, prepare, simulate_domains, simulate_grades
from ._study_report import judge, require_plotly, write_report
from ._study_steps import Step, Steps

FILES = {
    "report": "report.html",
    "validation": "validation.html",
    "commands": "commands.txt",
    "ensemble": "realizations.tif",
    "grade": "grade.tif",
    "probability": "probability.tif",
    "class_map": "classes.tif",
    "curves": "curves.csv",
    "class_table": "classes.csv",
    "samples": "composites.gpkg",
    "traces": "traces.gpkg",
    "findings": "findings.csv",
}
_CURVE_STEPS = 12
_STEEP = 40


@tool(Study)
def study(options: Study, job: Job) -> Result:
    """The result's `data` is the `Ensemble` of the block grades. `demo` runs a whole study.

    >>> collars = {"hole": ["A"], "X": [0], "Y": [0], "Z": [100]}
    >>> assays = {"hole": ["A", "A"], "from": [0, 1], "to": [1, 4], "Cu": [4.0, 0.0]}
    >>> tools.study(collars=collars, intervals=assays, value="Cu", output="study")
    Traceback (most recent call last):
    orecast.errors.InputError: The assays come from 1 hole, and a study needs at least 4. \
Give the tables of all holes.
    """
    require_outputs(Study, {"output": options.output})
    require_plotly()
    folder = Path(options.output or "")
    ledger = Ledger(job.log)
    if folder.is_file():
        raise InputError(f"'{folder}' is a file. Give --output a folder.")
    final = {name: folder / file for name, file in FILES.items()}
    final |= (
        {}
        if options.grid is None and options.domains is None
        else {"blocks": folder / "blocks.csv"}
    )
    staged = {name: job.staging.stage(path, "--output") for name, path in final.items()}
    steps = Steps(folder, job.log)

    model = prepare(options, steps, ledger)
    simulate_domains(model, options, steps, ledger)
    run = simulate_grades(model, options, steps, ledger)
    validation, (made, figures) = steps.side_by_side(
        partial(_validate, model, run), partial(_assess, model, run, options)
    )
    made = {"validate": validation} | made
    sources = _sources(model, run, made)
    judge(model, made, options, ledger)

    job.log.progress("Writing the report", 0.97)
    for name, path in sources.items():
        shutil.copyfile(path, staged[name])
    commands = [f"# {own.title}\n{own.command}\n" for own in steps.done if own.command]
    staged["commands"].write_text("\n".join(commands), "utf-8")
    write_report(staged["report"], options, model, run, made, figures, steps.done, ledger)

    def tidy(fault: type[BaseException] | None, *_: Any) -> None:
        if fault is None:
            steps.discard_others()

    job.until_done.push(tidy)
    paths = {name: str(final[name]) for name in ("report", "commands", *sources)}
    found = _figures(model, run, made, steps, ledger) | paths
    return Result(found, Later(lambda: open_ensemble(final["ensemble"])))


def _validate(model: Model, run: Step, steps: Steps) -> Step:
    given = {"input": run / "grades.tif", "samples": model.samples / "mineralized.gpkg"}
    return steps.run(
        "Validating", 0.97, "validate", **given, **model.domains, output="validation.html"
    )


def _assess(
    model: Model, run: Step, options: Study, steps: Steps
) -> tuple[dict[str, Step], dict[str, Step]]:
    """The steps that count the tonnes, by their tools; and the figures."""
    database = model.database
    grades = run / "grades.tif"
    made = dict[str, Step]()
    cutoffs = database.cutoffs

    def do(title: str, tool: str, **given: Any) -> Step:
        return made.setdefault(tool, steps.run(title, 1, tool, input=grades, **given))

    if model.block_size:
        apart = model.domains if len(model.flagged.domains) > 1 else {}
        blocks = {"block_size": model.block_size, "sub_blocks": True, "output": "blocks.tif"}
        grades = do("Averaging to blocks", "reblock", **blocks, **apart) / "blocks.tif"
    counting = {"density": model.density, "length_unit": database.length_unit}
    counting["grade_unit"] = database.grade_unit.name
    curve = {"cutoff": _curve_cutoffs(model), "output": "curves.csv", "plot": "curves.png"}
    do("Counting tonnes", "recovery", **counting, **model.domains, **curve)
    classes = {"cutoff": cutoffs, "production": options.production, "table": "classes.csv"}
    samples = model.samples / "all.gpkg"
    do(
        "Classifying",
        "classify",
        **counting,
        samples=samples,
        **classes,
        output="classes.tif",
    )
    maps = {"etype": "grade.tif", "probability": "probability.tif"}
    do("Mapping", "summarize", cutoff=cutoffs[0], **maps)
    if model.blocks is not None:
        do(
            "Filling the blocks",
            "extract",
            onto=model.blocks,
            cutoff=cutoffs,
            block_model="blocks.csv",
        )
    return made, _draw(model, made, grades, steps)


def _curve_cutoffs(model: Model) -> list[float]:
    """The user's, and round steps. Under a shell's own grade, the curve would lack tonnes."""
    low = model.threshold or 0
    grades = model.ore_grades
    high = max(float(np.quantile(grades, 0.92)), 1.5 * model.database.cutoffs[0], 2 * low)
    step = round_up((high - low) / _CURVE_STEPS or 1)
    steps = range(math.ceil(low / step - 1e-9), math.floor(high / step) + 1)
    return sorted({*model.database.cutoffs, *(float(f"{step * n:.10g}") for n in steps)})


def _draw(model: Model, made: dict[str, Step], blocks: Path, steps: Steps) -> dict[str, Step]:
    """The figures, by their names in the report."""
    cutoff = model.database.cutoffs[0]
    grades = model.ore_grades
    richer = np.quantile(grades[grades >= min(cutoff, grades.max())], [0.25, 0.5, 0.75, 0.93])
    breaks = sorted(
        {cutoff / 2, cutoff, *(rounded(own) for own in richer if own > 1.2 * cutoff)} - {0}
    )
    every = {"samples": model.samples / "all.gpkg", "length_unit": model.database.length_unit}
    cut = model.outlines | {"topography": model.topography, "breaks": breaks}
    mean = made["summarize"] / "grade.tif"
    classes = made["classify"] / "classes.tif"

    def draw(what: str, **given: Any) -> Step:
        return steps.run(f"Drawing {what}", 1, "section", **every, **given, output="section.png")

    cross = draw("a cross-section", input=mean, **cut)
    place = {name: cross.result[name] for name in ("azimuth", "through")}
    whole: dict[str, Any] = {"projection": True, "view": "plan"}
    if cross.result["dip"] > _STEEP:
        whole |= {"view": "long", "azimuth": cross.result["strike"] % 180}
    thin = model.flagged.thickness < model.flagged.spacing
    return {
        "cross": cross,
        "realization": draw("a realization", input=blocks, realization=1, **cut, **place),
        "plan": draw("a plan", input=mean, view="plan", **cut),
        "projection": draw("the whole model", input=mean, **whole),
        "classes": draw(
            "the classes", input=classes, value=model.value, **(whole if thin else place)
        ),
    }


def _sources(model: Model, run: Step, made: dict[str, Step]) -> dict[str, Path]:
    """The steps' files that the study hands over."""
    blocks = {"blocks": made["extract"] / "blocks.csv"} if "extract" in made else {}
    return blocks | {
        "validation": made["validate"] / "validation.html",
        "ensemble": made["reblock"] / "blocks.tif" if "reblock" in made else run / "grades.tif",
        "grade": made["summarize"] / "grade.tif",
        "probability": made["summarize"] / "probability.tif",
        "class_map": made["classify"] / "classes.tif",
        "curves": made["recovery"] / "curves.csv",
        "class_table": made["classify"] / "classes.csv",
        "samples": model.samples / "all.gpkg",
        "traces": model.composite / "traces.gpkg",
        "findings": model.composite / "findings.csv",
    }


def _figures(
    model: Model, run: Step, made: dict[str, Step], steps: Steps, ledger: Ledger
) -> dict[str, Any]:
    counted = made["recovery"].result
    checked = made["validate"].result
    details = {
        "choices": [own._asdict() for own in ledger.choices],
        "top_cut": model.top_cut,
        "steps": [
            {"tool": own.tool, "command": own.command, "folder": str(own.folder)}
            | {"seconds": own.seconds, "resumed": own.resumed}
            for own in steps.done
            if own.command
        ],
    }
    return {
        **{name: counted[name] for name in ("variable", "metal_unit", "density", "percentiles")},
        "curve": [own for own in counted["curve"] if own["cutoff"] in model.database.cutoffs],
        "classes": made["classify"].result["classes"],
        "verdict": ledger.verdict,
        "failed": checked["failed"],
        "cautions": [own._asdict() for own in ledger.cautions],
        "method": run.tool,
        "block_size": list(model.block_size or run.result["grid"]["cell_size"]),
        "seed": model.seed,
        "model": details,
    }
