"""What a study makes of its checks, and what it hands to its report."""

from __future__ import annotations

import importlib.util
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..errors import InputError
from ..geometry.meshes import contour
from ..io.rasters.ensembles import open_ensemble
from ..report.choices import Ledger
from ..report.resource import Resource, StepNotes, class_shares, write_resource_report
from ..report.scene import Scene
from ..resource.reblock import Blocks
from ..spec.study import Study
from ..units import UNKNOWN
from ..wording import listed
from ._job import input_name
from ._study_model import Model
from ._study_steps import Step

_NOTABLE = 0.1
_FEWEST_HOLES = 15
_FEWEST_REALIZATIONS = 20
_MOSTLY = 0.75
_MOST_CELLS_IN_3D = 350_000
_INPUTS = ("collars", "surveys", "intervals", "lithology", "domains", "topography", "grid")


def require_plotly() -> None:
    if importlib.util.find_spec("plotly") is None:
        raise InputError(
            "The report needs the package plotly. In QGIS, run 'Set up the engine' again; "
            "elsewhere, install Orecast's requirements."
        )


def judge(model: Model, made: dict[str, Step], options: Study, ledger: Ledger) -> None:
    classified = made["classify"].result
    checks = made["validate"].result["checks"]
    for check in checks:
        if check["verdict"] == "fail":
            ledger.caution(f"A check failed: {check['name']}.", "fail")
    if marginal := [own["name"] for own in checks if own["verdict"] == "marginal"]:
        ledger.caution(f"Marginal in validation: {listed((repr(own) for own in marginal), 2)}.")
    if not (scores := made["validate"].result["hidden_holes"].get(model.value)):
        ledger.caution("The grades could not be tested on hidden holes.")
    elif abs(scores["bias"]) > max(2 * scores["bias_error"], _NOTABLE * scores["mean"]):
        share = abs(scores["relative_bias"])
        side = "high" if scores["bias"] > 0 else "low"
        ledger.caution(f"Grades at hidden holes were forecast {share:.0%} too {side}.")
    shares = class_shares(classified["classes"], model.database.cutoffs[0])
    if (share := shares.get("unclassified", 0)) > _NOTABLE:
        ledger.caution(f"{share:.0%} of the metal is too far from the holes for any class.")
    elif (share := share + shares.get("inferred", 0)) > _MOSTLY:
        ledger.caution(f"{share:.0%} of the metal is at best inferred: the holes are far apart.")
    if (holes := model.flagged.composites.holes(model.flagged.inside)) < _FEWEST_HOLES:
        ledger.caution(f"Only {holes} holes are mineralized, too few to test the forecasts well.")
    if options.realizations < _FEWEST_REALIZATIONS:
        ledger.caution(f"P10 and P90 rest on only {options.realizations} realizations.")
    if model.threshold and (lowest := min(model.database.cutoffs)) < model.threshold:
        ledger.caution(
            f"At a cutoff of {lowest:g}, only the grade shell at {model.threshold:g} is counted."
        )
    if options.production:
        ledger.given("Yearly production", f"{options.production:,.0f} t", "--production")
    else:
        reason = "It follows from the tonnes of ore by Taylor's rule, and serves only to classify."
        ledger.choose(
            "Yearly production", f"{classified['production']:,.0f} t", reason, "--production"
        )


def write_report(
    path: Path,
    options: Study,
    model: Model,
    run: Step,
    made: dict[str, Step],
    figures: dict[str, Step],
    done: list[Step],
    ledger: Ledger,
) -> None:
    counts = made["recovery"].result
    database = model.database
    table = pd.read_csv(
        made["recovery"] / "curves.csv",
        dtype={"domain": str},
        keep_default_na=False,
        na_values=[""],
    )
    whole, *names = table.domain.unique()
    curves = {
        own: curve_of(table, own, model.value, counts["percentiles"]) for own in (whole, *names)
    }
    given = {name: getattr(options, name) for name in _INPUTS}
    pictures = {name: step / "section.png" for name, step in figures.items()}
    pictures["curves"] = made["recovery"] / "curves.png"
    if run.tool in model.scores:
        pictures["scores"] = model.scores[run.tool] / "scores.png"
    resource = Resource(
        title=options.deposit or model.value,
        variable=model.value,
        grade_unit="" if database.grade_unit is UNKNOWN else database.grade_unit.name,
        metal_unit=database.grade_unit.metal,
        cutoffs=database.cutoffs,
        curve=curves.pop(whole),
        by_domain=curves,
        inputs={name: input_name(own) for name, own in given.items() if own is not None},
        holes=(
            model.composite.result["holes"],
            model.flagged.composites.holes(model.flagged.inside),
        ),
        run=run.result | {"method": run.tool, "simulated_domains": model.bodies is not None},
        results={tool: step.result for tool, step in made.items()}
        | {"composite": model.composite.result},
        scores=made["validate"].result["hidden_holes"].get(model.value),
        trials={name: step.result for name, step in model.scores.items()},
        top_cut=model.top_cut,
        pictures=pictures,
        scene=_scene(model, made["summarize"] / "probability.tif", figures["cross"].result),
        ledger=ledger,
        steps=[StepNotes(own.title, own.command, own.result) for own in done if own.command],
    )
    write_resource_report(resource, path)


def _scene(model: Model, probability: Path, cross: dict[str, Any]) -> Scene:
    chances = open_ensemble(probability)
    flagged = model.flagged
    grid = chances.grid
    field = np.nan_to_num(chances.read()[0]) * chances.shares
    if (step := (np.count_nonzero(field) / _MOST_CELLS_IN_3D * 2) ** (1 / 3)) > 1:
        blocks = Blocks(grid, [own * step for own in grid.cell_size])
        grid = blocks.grid
        field = blocks.spread(field)
    level = min(0.5, float(field.max()) / 2)
    composites = flagged.composites
    used = flagged.names != ""
    return Scene(
        composites.points[used],
        composites.layer["hole"].astype(str).to_numpy()[used],
        np.where(flagged.inside, composites.grades, np.nan)[used],
        contour(grid, field, level) if level > 0 else None,
        level,
        cross["breaks"],
        cross["strike"],
        model.database.cutoffs[0],
    )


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
