"""A study's realizations: of its domains, then of their grades, with the tests of those."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import Integers, Mask
from ..deposit.cells import GridRequest
from ..deposit.domains import OUTSIDE, DomainMap
from ..deposit.problem import Problem
from ..ensemble import layout_of
from ..errors import InputError
from ..io.crs import describe
from ..io.maps import category_statistics, write_maps
from ..io.problems import Site, lay_problem
from ..io.rasters.ensembles import open_ensemble
from ..io.rasters.realizations import store
from ..io.simulations import simulate_problem
from ..io.tables.categories import folded_names
from ..methods import method_named
from ..progress import Log
from ..report.choices import Ledger
from ..report.crossvalidation import plot_scores
from ..report.validation import write_report
from ..resource.views import Rocks, Subset
from ..run.crossvalidation import score_method
from ..run.limits import Demand
from ..samples import Samples
from ..stats.hidden_holes import paired_gain
from ..validation.checks import References, validate_ensemble
from .domains import WASTE
from .model import Model, StudyDomains
from .request import Request
from .steps import Step, Steps, Task

_LEAST_WASTE = 0.03
_FOLDS = 3
_TRIAL_REALIZATIONS = 20
_CLEAR_GAIN = 2  # Standard errors.
_IN_A_BLOCK = (2, 2, 2)


@dataclass(frozen=True, eq=False)
class Realizations:
    step: Step
    domains: StudyDomains
    outlines: StudyDomains  # Of simulated domains, the likeliest.
    simulated_domains: bool
    trials: dict[str, Step]  # The methods' scores, by their names.

    @property
    def path(self) -> Path:
        return self.step / "grades.tif"


def simulate(model: Model, request: Request, steps: Steps, ledger: Ledger) -> Realizations:
    bodies = _simulate_domains(model, request, steps, ledger)
    domains, outlines = bodies or (model.domains, model.domains)
    method = request.method
    trials: dict[str, Step] = {}
    if method == "auto":
        method, trials = _choose_method(model, outlines, bool(bodies), steps, ledger)
    else:
        ledger.given("Method", method, "--method")
    if method == "hosim" and model.cells.table:
        method = "block-hosim"

    cells = model.cells
    site = Site(cells.site.crs, surface=cells.site.surface) if bodies else cells.site
    given = {
        **model.sets.parameters("mineralized"),
        "value": model.value,
        **({} if bodies else cells.parameters),
        "topography": cells.topography,
        **domains.parameters,
        "sample_domain": "domain" if bodies or domains.simulated else None,
        "crowding": cells.crowding,
        "discretization": _IN_A_BLOCK if cells.table else None,
        "realizations": request.realizations,
        "seed": model.seed,
    }

    def work(task: Task) -> dict[str, Any]:
        demand = _demand(method, given, task.folder / "grades.tif")
        problem = _grade_problem(
            model, "mineralized", site, domains, method, given, demand, task.log
        )
        return simulate_problem(problem, demand, task.record, task.log)[0]

    step = steps.run("Simulating the grades", 0.62, method, given, {"output": "grades.tif"}, work)
    return Realizations(step, domains, outlines, bool(bodies), trials)


def validate(model: Model, run: Realizations, steps: Steps) -> Step:
    by_name = run.simulated_domains or run.domains.simulated
    given = {"input": run.path, **model.sets.parameters("mineralized"), **run.domains.parameters}

    def work(task: Task) -> dict[str, Any]:
        grades = open_ensemble(run.path)
        samples = model.sets.samples("mineralized").merged()
        domains = run.domains.map and run.domains.map.projected(grades.grid.crs)
        labels: Integers = np.zeros(len(samples), np.int16)
        if domains and by_name:
            labels = _labels(model, model.sets.rows("mineralized"), domains)
        elif domains:
            labels = domains.locate(samples.points)
        names = task.record["parameters"]
        references = References(
            samples=samples,
            sample_labels=labels,
            domains=domains,
            crs_name=describe(grades.grid.crs),
            samples_name=names["samples"],
            domains_name=names.get("domains", ""),
        )
        facts, overview, findings = validate_ensemble(grades, references, task.log)
        write_report(task.paths["output"], names["input"], facts, overview, findings, task.log)
        return findings.figures()

    return steps.run("Validating", 0.97, "validate", given, {"output": "validation.html"}, work)


def _demand(method: str, given: Mapping[str, Any], output: Path | None) -> Demand:
    points = given.get("discretization")
    return Demand.of(method_named(method), given["realizations"], 1, output, None, points)


def _grade_problem(
    model: Model,
    name: str,
    site: Site,
    domains: StudyDomains,
    method: str,
    given: Mapping[str, Any],
    demand: Demand,
    log: Log,
) -> Problem:
    """Of the set of samples with that `name`."""
    samples = model.sets.samples(name).merged()
    site = replace(site, domains=domains.map and domains.map.projected(site.crs))
    points = method_named(method).points(given.get("discretization"))
    problem = replace(lay_problem(samples, site, demand, log, points), units=model.units)
    if site.domains and given["sample_domain"]:
        return replace(problem, sample_labels=_labels(model, model.sets.rows(name), site.domains))
    return problem


def _labels(model: Model, rows: Mask, domains: DomainMap) -> Integers:
    """The domain to which each of the merged samples was assigned."""
    labels = np.full(len(rows), float(OUTSIDE))
    for label, name in enumerate(domains.names):
        labels[np.isin(model.flagged.names, [name, f"{name} "])] = label
    samples = model.flagged.composites.as_read(labels, rows)
    named = replace(samples, categories=tuple(enumerate(domains.names)))
    return named.merged().values[:, 0].astype(np.int16)


def _simulate_domains(
    model: Model, request: Request, steps: Steps, ledger: Ledger
) -> tuple[StudyDomains, StudyDomains] | None:
    """Their realizations and their likeliest; unless they were given, or little is waste."""
    flagged = model.flagged
    if model.domains.parameters:
        return None
    if np.sum(flagged.names == WASTE) < _LEAST_WASTE * flagged.inside.sum():
        reason = f"Under {_LEAST_WASTE:.0%} of the composites are waste, which bounds nothing."
        ledger.choose("Shape", "the drilled volume", reason, "--domains")
        return None
    given = {
        **model.sets.parameters("all"),
        "value": "domain",
        **model.cells.parameters,
        "topography": model.cells.topography,
        "realizations": request.realizations,
        "seed": model.seed,
    }

    def work(task: Task) -> dict[str, Any]:
        demand = _demand("domains", given, task.folder / "rocks.tif")
        problem = lay_problem(_rock_samples(model), model.cells.site, demand, task.log)
        problem = replace(problem, units=replace(model.units, grades={}))
        figures, rocks = simulate_problem(problem, demand, task.record, task.log)
        likeliest = category_statistics(layout_of(rocks), ["etype"])
        write_maps(rocks, {0: likeliest}, task.paths, rocks.record, task.log)
        return figures

    outputs = {"output": "rocks.tif", "etype": "likeliest.tif"}
    bodies = steps.run("Simulating the domains", 0.2, "domains", given, outputs, work)
    shapes = [_shape(body) for body in bodies.result["model"]["bodies"] if body["name"] != WASTE]
    reason = (
        "Hidden holes choose between two walls and a massive body. Each realization has its own."
    )
    ledger.choose("Shape", "; ".join(shapes), reason, "--domains")
    if any(name != WASTE and p50 == 0 for name, (_, p50, _) in bodies.result["volumes"].items()):
        ledger.caution("A domain is too small for the cells. Give a smaller --block-size.")

    def without_waste(title: str, until: float, source: Path, file: str) -> StudyDomains:
        def keep(task: Task) -> dict[str, Any]:
            whole = open_ensemble(source)
            codes = [code for code, name in whole.categories.items() if name != WASTE]
            record = task.record | {"source": dict(whole.record)}
            kept = Subset(Rocks(whole, codes), [0], range(whole.realizations), None, record)
            store(kept, task.paths["output"], task.log)
            return {}

        rocks = {"input": source, "rock": ",".join(flagged.domains)}
        step = steps.run(title, until, "extract", rocks, {"output": file}, keep)
        return StudyDomains.in_file(step / file, steps.log)

    return (
        without_waste("Dropping the waste", 0.23, bodies / "rocks.tif", "domains.tif"),
        without_waste("Outlining the domains", 0.24, bodies / "likeliest.tif", "outlines.tif"),
    )


def _rock_samples(model: Model) -> Samples:
    """Every composite that is used, with its domain or waste as a category."""
    used = model.flagged.names != ""
    names = model.flagged.names[used]
    codes = np.zeros(len(used))
    codes[used] = folded_names(names)[1] + 1
    distinct, first = np.unique(codes[used].astype(int), return_index=True)
    categories = tuple(zip(distinct.tolist(), names[first], strict=True))
    samples = model.flagged.composites.as_read(codes, used)
    return replace(samples, names=("domain",), categories=categories).merged()


def _shape(body: Mapping[str, Any]) -> str:
    if body["shape"] != "thin":
        return f"{body['name']} is massive"
    return (
        f"{body['name']} is thin, about {body['thickness']:g} thick, and dips "
        f"{body['dip']:.0f}° towards {body['dip_direction']:03.0f}°"
    )


def _choose_method(
    model: Model, outlines: StudyDomains, simulated: bool, steps: Steps, ledger: Ledger
) -> tuple[str, dict[str, Step]]:
    """On a part of the deposit, with fixed domains, since each fold fits everything again."""
    cells = model.cells
    reach = model.flagged.reach
    site = replace(cells.site, request=replace(cells.site.request, reach=reach))
    laid = cells.parameters | {"topography": cells.topography}
    if simulated:
        site = Site(site.crs, GridRequest(reach=reach))
        laid = {}
    given = {
        **model.sets.parameters("trial"),
        "value": model.value,
        **laid,
        **outlines.parameters,
        "sample_domain": "domain" if simulated or outlines.simulated else None,
        "reach": reach,
        "crowding": cells.crowding,
        "folds": _FOLDS,
        "realizations": _TRIAL_REALIZATIONS,
        "seed": model.seed,
    }

    def score(method: str, line: Steps) -> Step:
        def work(task: Task) -> dict[str, Any]:
            log = task.log
            demand = _demand(method, given, None)
            problem = _grade_problem(model, "trial", site, outlines, method, given, demand, log)
            scored = score_method(method, problem, given, demand, _FOLDS, model.seed, log)
            plot_scores(scored.variables, method, task.paths["plot"])
            scores = scored.variables[model.value][0]
            by_sample = {"row": scored.trial.rows, "hole": scores.holes, "crps": scores.crps}
            return scored.figures | {"by_sample": {n: v.tolist() for n, v in by_sample.items()}}

        title = f"Hiding holes from {method}"
        asked = {"method": method} | given
        return line.run(title, 0.5, "crossvalidate", asked, {"plot": "scores.png"}, work)

    try:
        plain, high = steps.side_by_side(partial(score, "sgs"), partial(score, "hosim"))
        if plain.result["crps_ratio"] is None:
            raise InputError("The hidden grades do not vary.")
    except InputError as fault:
        ledger.choose("Method", "sgs", f"No comparison was possible. {fault}", "--method")
        return "sgs", {}
    method, reason = better_method(plain.result, high.result)
    ledger.choose("Method", method, reason, "--method")
    return method, {"sgs": plain, "hosim": high}


def better_method(sgs: Mapping[str, Any], hosim: Mapping[str, Any]) -> tuple[str, str]:
    """With the reason, from their scores at the same hidden samples."""
    pairs = pd.DataFrame(sgs["by_sample"]).merge(
        pd.DataFrame(hosim["by_sample"]), on=["row", "hole"]
    )
    gain = paired_gain(pairs.crps_y.to_numpy(), pairs.crps_x.to_numpy(), pairs.hole.to_numpy())
    wins = hosim["crps_ratio"] < 1 and gain.mean > _CLEAR_GAIN * gain.error
    needed = _CLEAR_GAIN * gain.error / pairs.crps_x.mean()
    return "hosim" if wins else "sgs", (
        f"At {sgs['holes']} hidden holes in the main domain, sgs scores {sgs['crps_ratio']:.2f} "
        f"and hosim {hosim['crps_ratio']:.2f}, where lower is better. hosim is taken only if it "
        f"is under 1 and wins by {needed:.1%}, which is two standard errors of their difference."
    )
