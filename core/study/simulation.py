"""A study's realizations: of its domains, then of their grades, with the tests of those."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from ..arrays import Integers
from ..deposit.domains import OUTSIDE, DomainMap
from ..deposit.problem import Problem, Secondary
from ..ensemble import layout_of
from ..io.constraints import choose_links
from ..io.crs import describe
from ..io.maps import category_statistics, write_maps
from ..io.problems import Site, lay_problem, read_fold
from ..io.rasters.ensembles import open_ensemble
from ..io.rasters.realizations import store
from ..io.rasters.training_images import fit_images, open_images
from ..io.simulations import simulate_problem
from ..io.tables.categories import folded_names
from ..methods import keywords_of, method_named
from ..progress import Log
from ..report.choices import Ledger
from ..report.validation import write_report
from ..resource.views import Rocks, Subset
from ..run.limits import Demand
from ..samples import Samples
from ..validation.checks import References, validate_ensemble
from .domains import WASTE
from .model import Model, StudyDomains
from .request import Request
from .steps import Step, Steps, Task

_IN_BATCHES = 1.5e9  # Bytes.
_IN_A_BLOCK = (2, 2, 2)


@dataclass(frozen=True, eq=False)
class Realizations:
    step: Step
    domains: StudyDomains
    outlines: StudyDomains  # Of simulated domains, the likeliest.
    bodies: Sequence[Mapping[str, Any]]  # As `domains` describes them, if they were simulated.

    @property
    def simulated_domains(self) -> bool:
        return bool(self.bodies)

    @property
    def path(self) -> Path:
        return self.step / "grades.tif"


def simulate(model: Model, request: Request, steps: Steps, ledger: Ledger) -> Realizations:
    domains, outlines, bodies = _simulate_domains(model, request, steps, ledger)
    cells = model.cells
    site = Site(cells.site.crs, surface=cells.site.surface) if bodies else cells.site
    common = {
        **model.sets.parameters("mineralized"),
        "value": model.variables if model.variables[1:] else model.value,
        **({} if bodies else cells.parameters),
        "topography": cells.topography,
        **domains.parameters,
        "sample_domain": "domain" if bodies or domains.simulated else None,
        "limits": "; ".join(limit.text for limit in model.limits) or None,
        "trend": "local" if model.rule.rich else None,
        "crowding": cells.crowding,
        "realizations": request.realizations,
        "seed": model.seed,
    }

    def run(title: str, until: float, method: str, file: str, **more: Any) -> Step:
        given = common | more
        if keywords_of(method, {"follow_domains": False}):
            given["follow_surface"] = model.inputs.get("follow_surface")
        if cells.table or method_named(method).on_blocks:
            given["discretization"] = _IN_A_BLOCK if cells.table else (1, 1, 1)

        def work(task: Task) -> dict[str, Any]:
            demand = _demand(method, given, len(model.variables), task.folder / file)
            problem = _grade_problem(model, site, domains, method, given, demand, task.log)
            problem = _with_secondary(problem, model, request, given, task.log)
            if "constraint" in given:
                problem = _tied(problem, demand, task.log)
            shelf = steps.shelf(task.folder / file)
            return simulate_problem(problem, demand, task.record, task.log, shelf=shelf)[0]

        return steps.run(title, until, method, given, {"output": file}, work)

    more: dict[str, Any] = {}
    declared = method_named(model.method)
    if declared.constrained:
        more["constraint"] = "none"
    if declared.images and declared.require_several:
        image = run("Simulating a training image", 0.3, "ppmt", "image.tif", realizations=1)
        more["training_image"] = image / "image.tif"
    step = run("Simulating the grades", 0.62, model.method, "grades.tif", **more)
    return Realizations(step, domains, outlines, bodies)


def validate(model: Model, run: Realizations, steps: Steps) -> Step:
    by_name = run.simulated_domains or run.domains.simulated
    given = {"input": run.path, **model.sets.parameters("mineralized"), **run.domains.parameters}

    def work(task: Task) -> dict[str, Any]:
        grades = steps.open(run.path)
        samples = model.sets.samples("mineralized", model.variables).merged()
        domains = run.domains.map and run.domains.map.projected(grades.grid.crs)
        labels: Integers = np.zeros(len(samples), np.int16)
        if domains and by_name:
            labels = _labels(model, domains)
        elif domains:
            labels = domains.locate(samples.points)
        names = task.record["parameters"]
        references = References(
            samples=samples,
            sample_labels=labels,
            domains=domains,
            complete=_tied if method_named(model.method).constrained else None,
            crs_name=describe(grades.grid.crs),
            samples_name=names["samples"],
            domains_name=names.get("domains", ""),
        )
        facts, overview, findings = validate_ensemble(grades, references, task.log)
        write_report(task.paths["output"], names["input"], facts, overview, findings, task.log)
        return findings.figures()

    return steps.run("Validating", 0.97, "validate", given, {"output": "validation.html"}, work)


def _demand(method: str, given: Mapping[str, Any], variables: int, output: Path) -> Demand:
    points = given.get("discretization")
    demand = Demand.of(method_named(method), given["realizations"], variables, output, None, points)
    return replace(demand, in_batches=_IN_BATCHES)


def _grade_problem(
    model: Model,
    site: Site,
    domains: StudyDomains,
    method: str,
    given: Mapping[str, Any],
    demand: Demand,
    log: Log,
) -> Problem:
    samples = model.sets.samples("mineralized", model.variables).merged()
    site = replace(site, domains=domains.map and domains.map.projected(site.crs))
    points = method_named(method).points(given.get("discretization"))
    problem = replace(lay_problem(samples, site, demand, log, points), units=model.units)
    if site.domains and given["sample_domain"]:
        labels = _labels(model, site.domains)
        return replace(problem, sample_labels=labels)
    return problem


def _labels(model: Model, domains: DomainMap) -> Integers:
    """The domain to which each of the merged samples was assigned."""
    rows = model.sets.rows("mineralized", model.variables)
    labels = np.full(len(rows), float(OUTSIDE))
    for label, name in enumerate(domains.names):
        labels[np.isin(model.flagged.names, [name, f"{name} "])] = label
    samples = model.flagged.composites.as_read({"domain": labels}, rows)
    named = replace(samples, categories=tuple(enumerate(domains.names)))
    return named.merged().values[:, 0].astype(np.int16)


def _simulate_domains(
    model: Model, request: Request, steps: Steps, ledger: Ledger
) -> tuple[StudyDomains, StudyDomains, list[Mapping[str, Any]]]:
    """Their realizations, their likeliest, and each body; unless they were given or fill all."""
    flagged = model.flagged
    if model.domains.parameters:
        return model.domains, model.domains, []
    if flagged.uniform:
        ledger.choose("Shape", "the drilled volume", "No core is waste.", "--domains")
        return model.domains, model.domains, []
    given = {
        **model.sets.parameters("all"),
        "value": "domain",
        **model.cells.parameters,
        "topography": model.cells.topography,
        "plane": request.plane,
        "follow_surface": model.inputs.get("follow_surface"),
        "realizations": request.realizations,
        "seed": model.seed,
    }

    def work(task: Task) -> dict[str, Any]:
        demand = _demand("domains", given, 1, task.folder / "rocks.tif")
        problem = lay_problem(_rock_samples(model), model.cells.site, demand, task.log)
        problem = replace(problem, units=replace(model.units, grades={}))
        problem = _with_secondary(problem, model, request, given, task.log)
        figures, rocks = simulate_problem(problem, demand, task.record, task.log)
        likeliest = category_statistics(layout_of(rocks), ["etype"])
        write_maps(rocks, {0: likeliest}, task.paths, rocks.record, task.log)
        return figures

    outputs = {"output": "rocks.tif", "etype": "likeliest.tif"}
    bodies = steps.run("Simulating the domains", 0.15, "domains", given, outputs, work)
    described = bodies.result["model"]["bodies"]
    shapes = "; ".join(_shape(body) for body in described if body["name"] != WASTE)
    reason = "The logs are continued along the layering. Each realization has its own bodies."
    ledger.choose("Shape", shapes, reason, "--plane")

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
        without_waste("Dropping the waste", 0.2, bodies / "rocks.tif", "domains.tif"),
        without_waste("Outlining the domains", 0.22, bodies / "likeliest.tif", "outlines.tif"),
        described,
    )


def _rock_samples(model: Model) -> Samples:
    """Every composite that is used, with its domain or waste as a category."""
    used = model.flagged.names != ""
    names = model.flagged.names[used]
    codes = np.zeros(len(used))
    codes[used] = folded_names(names)[1] + 1
    distinct, first = np.unique(codes[used].astype(int), return_index=True)
    categories = tuple(zip(distinct.tolist(), names[first], strict=True))
    samples = model.flagged.composites.as_read({"domain": codes}, used)
    return replace(samples, categories=categories).merged()


def _shape(body: Mapping[str, Any]) -> str:
    if "dip" not in body:
        return f"{body['name']} is massive"
    return (
        f"{body['name']} is {body['shape']}, about {body['thickness']:g} thick, and dips "
        f"{body['dip']:.0f}° towards {body['dip_direction']:03.0f}°"
    )


def _with_secondary(
    problem: Problem, model: Model, request: Request, given: Mapping[str, Any], log: Log
) -> Problem:
    """With what the other parameters of the command name."""
    names = problem.samples.names
    secondary = Secondary()
    if given.get("follow_surface"):
        fold = read_fold(request.follow_surface, problem.grid, model.database.frame, log)
        secondary = replace(secondary, fold=fold)
    if path := given.get("training_image"):
        images = open_images([str(path)], names, log)[0]
        secondary = replace(secondary, images=fit_images(images, names, problem.grid, True, log))
    return replace(problem, secondary=secondary)


def _tied(problem: Problem, demand: Demand, log: Log) -> Problem:
    """Each later grade to the first, with no line."""
    links = choose_links(problem.samples.names, None, log, constraint="none")
    return replace(problem, secondary=replace(problem.secondary, links=links))
