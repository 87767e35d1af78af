"""What a study makes of its checks, and what it hands to its report."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np

from ..geometry.meshes import contour
from ..io.rasters.ensembles import open_ensemble
from ..io.source import input_name
from ..io.tables.columns import PRECIOUS, substance
from ..report.choices import Ledger
from ..report.resource import Resource, StepNotes, class_shares, write_resource_report
from ..report.scene import Scene
from ..resource.reblock import Blocks
from ..units import MASSES, Unit, in_ounces
from ..wording import listed
from .assessment import Assessment
from .cells import sides
from .domains import WASTE
from .model import Model
from .request import Request
from .simulation import Realizations
from .steps import Step
from .valuation import Valuation

_NOTABLE = 0.1  # A bias, or a share of the metal.
_CLEAR = 2  # Standard errors.
_MOSTLY = 0.75
_FEWEST_HOLES = 15
_FEWEST_REALIZATIONS = 20
_MOST_CELLS_IN_3D = 350_000


def score_hidden_holes(
    model: Model, run: Realizations, validation: Step, ledger: Ledger
) -> dict[str, float] | None:
    """Of the whole study: where the ore is along all core, times its grade there.

    A wrong geometry fails it: one that forecasts far too much or too little ore, or that puts ore
    in the wrong places more often than a guess that ignores position.
    """
    grades = validation.result["hidden_holes"].get(model.value)
    waste = next((body.get("hidden_holes") for body in run.bodies if body["name"] == WASTE), None)
    if not (grades and waste):
        return None
    odds = waste["share"] / (1 - waste["share"])
    length = 1 - (waste["ratio"] - 1) * odds
    grade = 1 + grades["relative_bias"]
    scores = {"metal": length * grade, "ore_length": length, "grade": grade}
    scores |= {"ore_length_error": waste["ratio_error"] * odds}
    scores |= {"skill": waste["skill"], "skill_error": waste["skill_error"]}
    if (miss := abs(length - 1)) > max(_CLEAR * scores["ore_length_error"], _NOTABLE):
        text = f"Hidden holes were forecast {length:.2f} times the ore that they hold."
        ledger.caution(text, "fail" if miss > 2 * _NOTABLE else "marginal")
    misplaced = (1 - waste["skill"]) * waste["share"]  # The Brier score, over the share of ore.
    if waste["skill"] < _CLEAR * waste["skill_error"] and misplaced > 2 * _NOTABLE:
        wrong = waste["skill"] < -_CLEAR * waste["skill_error"]
        ledger.caution(
            f"At hidden holes, ore is told from waste {'worse' if wrong else 'no better'} than by "
            "chance, so its place is not known. Check the layering, or give --domains.",
            "fail" if wrong else "marginal",
        )
    return {name: round(score, 4) for name, score in scores.items()}


def judge(model: Model, validation: Step, classes: Step, request: Request, ledger: Ledger) -> None:
    checks = validation.result["checks"]
    for check in checks:
        if check["verdict"] == "fail":
            ledger.caution(f"A check failed: {check['name']}.", "fail")
    if marginal := [repr(check["name"]) for check in checks if check["verdict"] == "marginal"]:
        ledger.caution(f"Marginal in validation: {listed(marginal, 2)}.")
    scored = validation.result["hidden_holes"]
    if model.value not in scored:
        ledger.caution("The grades could not be tested on hidden holes.")
    for name, scores in scored.items():
        if abs(scores["bias"]) > max(_CLEAR * scores["bias_error"], _NOTABLE * scores["mean"]):
            side = "high" if scores["bias"] > 0 else "low"
            share = abs(scores["relative_bias"])
            grades = f"Grades of {name}" if model.variables[1:] else "Grades"
            ledger.caution(f"{grades} at hidden holes were forecast {share:.0%} too {side}.")

    cutoffs = model.overview.cutoffs
    shares = class_shares(classes.result["classes"], cutoffs[0])
    unclassified = shares.get("unclassified", 0)
    uncertain = unclassified + shares.get("inferred", 0)
    if unclassified > _NOTABLE:
        ledger.caution(f"{unclassified:.0%} of the metal is too far from the holes for any class.")
    elif uncertain > _MOSTLY:
        ledger.caution(
            f"{uncertain:.0%} of the metal is at best inferred: the holes are far apart."
        )
    if (holes := model.flagged.composites.count_holes(model.flagged.inside)) < _FEWEST_HOLES:
        ledger.caution(f"Only {holes} holes are mineralized, too few to test the forecasts well.")
    if request.realizations < _FEWEST_REALIZATIONS:
        ledger.caution(f"P10 and P90 rest on only {request.realizations} realizations.")
    if (shell := model.rule.shell) and min(cutoffs) < shell:
        ledger.caution(
            f"At a cutoff of {min(cutoffs):g}, only the grade shell at {shell:g} is counted."
        )
    production = f"{classes.result['production']:,.0f} t"
    if request.production:
        ledger.given("Yearly production", production, "--production")
    else:
        reason = "It follows from the tonnes of ore by Taylor's rule, and serves only to classify."
        ledger.choose("Yearly production", production, reason, "--production")


def block_size(model: Model, run: Realizations) -> list[float]:
    return list(model.cells.block_size or run.step.result["grid"]["cell_size"])


def with_ounces(row: dict[str, Any], valuation: Valuation) -> dict[str, Any]:
    """A row of a curve, in whose `grades` gold and silver have `ounces` as well as `metal`."""
    grades = dict(row["grades"])
    for name, unit in _units_of(valuation).items():
        if substance(name) in PRECIOUS and unit.metal in MASSES:
            ounces = [in_ounces(metal, unit) for metal in grades[name]["metal"]]
            grades[name] = grades[name] | {"ounces": ounces}
    return row | {"grades": grades}


def _units_of(valuation: Valuation) -> dict[str, Unit]:
    """First comes what the cutoffs apply to."""
    grades = dict(zip(valuation.names, valuation.units, strict=True))
    return {valuation.name: valuation.unit} | grades


def write_report(
    path: Path,
    request: Request,
    model: Model,
    run: Realizations,
    validation: Step,
    hidden: dict[str, float] | None,
    found: Assessment,
    commanded: list[Step],
    ledger: Ledger,
) -> None:
    overview = model.overview
    counted = found.recovery.result
    whole, *by_domain = counted["by_domain"]
    pictures = {name: step / "section.png" for name, step in found.figures.items()}
    pictures["curves"] = found.recovery / "curves.png"
    given = vars(model.database.tables) | vars(request)
    mineralized = model.flagged.composites.count_holes(model.flagged.inside)
    valuation = model.valuation
    if found.scatters:
        pictures["scatters"] = found.scatters / "scatters.png"
    resource = Resource(
        title=request.deposit or ", ".join(valuation.names),
        units=_units_of(valuation),
        equivalent=valuation.equivalent.text if valuation.equivalent else None,
        condition=counted["condition"],
        cutoffs=overview.cutoffs,
        curve=[with_ounces(row, valuation) for row in whole],
        by_domain=dict(zip(counted["domains"], by_domain, strict=True)),
        inputs={name: input_name(given[name]) for name in model.inputs},
        holes=(model.composite.result["holes"], mineralized),
        run=run.step.result | {"method": run.step.tool, "simulated_domains": run.simulated_domains},
        results={
            step.tool: step.result
            for step in (model.composite, validation, found.recovery, found.classes)
        },
        scores=validation.result["hidden_holes"],
        tested=model.value,
        hidden=hidden,
        top_cut=model.top_cut,
        pictures=pictures,
        scene=_scene(model, found.maps / "probability.tif", found.figures["cross"].result),
        ledger=ledger,
        steps=[StepNotes(step.title, step.command.shown, step.result) for step in commanded],
        blocks=f"{sides(block_size(model, run))} {overview.length_unit}",
    )
    write_resource_report(resource, path)


def _scene(model: Model, probability: Path, cross: dict[str, Any]) -> Scene:
    chances = open_ensemble(probability)
    grid = chances.grid
    field = np.nan_to_num(chances.read()[0]) * chances.shares
    if (step := (np.count_nonzero(field) / _MOST_CELLS_IN_3D * 2) ** (1 / 3)) > 1:
        blocks = Blocks(grid, [size * step for size in grid.cell_size])
        grid = blocks.grid
        field = blocks.spread(field)
    level = min(0.5, float(field.max()) / 2)
    composites = model.flagged.composites
    used = model.flagged.names != ""
    return Scene(
        composites.points[used],
        composites.hole_names[composites.holes[used]],
        np.where(model.flagged.inside, composites.grades, np.nan)[used],
        contour(grid, field, level) if level > 0 else None,
        level,
        cross["breaks"],
        cross["strike"],
        model.overview.cutoffs[0],
    )
