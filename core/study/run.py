"""A whole study, from its tables to the files in its folder."""

from __future__ import annotations

import shutil
from functools import partial
from pathlib import Path
from typing import Any

from ..io.domains.block_tables import is_table
from ..io.drillholes.database import DrillTables
from ..io.staging import Staging
from ..progress import Log
from ..report.choices import Ledger
from .assessment import assess
from .folder import FILES, StudyFolder
from .model import prepare
from .report import block_size, judge, score_hidden_holes, with_ounces, write_report
from .request import Request
from .simulation import simulate, validate
from .steps import Steps

_AS_COUNTED = ("variable", "condition", "metal_unit", "metal_units", "density", "percentiles")


def run_study(
    tables: DrillTables, request: Request, folder: Path, staging: Staging, log: Log
) -> dict[str, Any]:
    """Its figures, and the path of each file."""
    may_have_blocks = request.grid is not None or is_table(request.domains, "--domains")
    may_have_several = len(tables.grades) > 1 or isinstance(request.density, str)
    possible = {"blocks": may_have_blocks, "grades": may_have_several}
    files = StudyFolder(folder, (name for name in FILES if possible.get(name, True)), staging)
    staged = files.staged
    steps = Steps(folder, log)
    ledger = Ledger(log)

    model = prepare(tables, request, steps, ledger)
    run = simulate(model, request, steps, ledger)
    validation, found = steps.side_by_side(
        partial(validate, model, run), partial(assess, model, run, request)
    )
    hidden = score_hidden_holes(model, run, validation, ledger)
    judge(model, validation, found.classes, request, ledger)

    log.progress("Writing the report", 0.97)
    sources = {
        "validation": validation / "validation.html",
        "ensemble": found.blocks,
        "grade": found.maps / "grade.tif",
        "probability": found.maps / "probability.tif",
        "class_map": found.classes / "classes.tif",
        "curves": found.recovery / "curves.csv",
        "class_table": found.classes / "classes.csv",
        "samples": model.sets.shown / "all.gpkg",
        "traces": model.composite / "traces.gpkg",
        "findings": model.composite / "findings.csv",
    }
    if found.means:
        sources["grades"] = found.means / "grades.tif"
    if found.block_table:
        sources["blocks"] = found.block_table / "blocks.csv"
    for name, path in sources.items():
        shutil.copyfile(path, staged[name])
    commanded = [step for step in steps.done if step.command.typed]
    commands = (f"# {step.title}\n{step.command.typed}\n" for step in commanded)
    staged["commands"].write_text("\n".join(commands), "utf-8")
    write_report(
        staged["report"], request, model, run, validation, hidden, found, commanded, ledger
    )
    files.finish(log)
    staging.then(partial(steps.discard_others, staging.is_input))
    counted = found.recovery.result
    rows = (row for row in counted["curve"] if row["cutoff"] in model.overview.cutoffs)
    equivalent = model.valuation.equivalent
    return {
        **{name: counted[name] for name in _AS_COUNTED},
        "equivalent": equivalent and equivalent.text,
        "limits": [limit.text for limit in model.limits],
        "curve": [with_ounces(row, model.valuation) for row in rows],
        "classes": found.classes.result["classes"],
        "verdict": ledger.verdict,
        "hidden_holes": hidden,
        "failed": validation.result["failed"],
        "cautions": [caution._asdict() for caution in ledger.cautions],
        "method": run.step.tool,
        "block_size": block_size(model, run),
        "units": {"length": model.overview.length_unit, "grades": model.units.recorded()["grades"]},
        "seed": model.seed,
        "model": {
            "choices": [choice._asdict() for choice in ledger.choices],
            "top_cut": model.top_cut,
            "steps": [
                {"tool": step.tool, "command": step.command.typed, "folder": str(step.folder)}
                | {"seconds": step.seconds, "resumed": step.resumed}
                for step in commanded
            ],
        },
        **{name: str(files.final[name]) for name in ("report", "commands", *sources)},
    }
