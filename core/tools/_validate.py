"""An ensemble checked against what it was made from, as one HTML report."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from .. import __version__
from ..arrays import Mask
from ..ensemble import Ensemble, layout_of
from ..errors import InputError
from ..io import crs as systems
from ..io.rasters.realizations import open_realizations, read_member
from ..progress import Log
from ..result import Result
from ..run.limits import require_memory
from ..samples import Samples
from ..simulate.zones import Layouts
from ..spec.validation import Validate
from ..validation.findings import FAIL, VERDICTS, Check, Findings, Topic
from ..validation.plan import Case, Overview, Planner
from ..validation.volume import Examiner, Realization
from ..wording import counted, listed
from ._job import Job, input_name, tool
from ._validate_drilled import hide_holes, outlying
from ._validate_inputs import first_variables, inherited, read_image, read_samples, unseen_samples
from ._validate_record import Provenance
from ._validate_volumes import Divider

Facts = dict[str, str]
_BYTES_A_CELL = 48
_BYTES_A_VALUE = 24
_DECLUSTERING = {"cell": "cell declustering", "none": "equal weights"}


@tool(Validate)
def validate(options: Validate, job: Job) -> Result:
    """The result's `data` is None. A check that fails raises nothing: read `verdict`.

    >>> run = tools.sgs(samples=samples, value="Au", cell_size=2, realizations=3, seed=1)
    >>> tools.validate(input=run, samples=samples)["failed"]
    0
    """
    log = job.log
    findings = Findings()
    ensemble = open_realizations(options.input, log)
    needed = ensemble.grid.cells * (_BYTES_A_CELL + _BYTES_A_VALUE * len(ensemble.variables))
    require_memory(needed, "Validating", "Extract one variable of --input, or reblock it.")
    case, facts, more = _prepare(options, ensemble, findings, log)
    log.progress("Measuring the references", 0)
    examiners = [*more, *Planner(case, findings, log.check).examiners()]
    overview = Overview(case.run, case.division.labels >= 0)
    _examine(ensemble, case.division.layouts, [*examiners, overview], log)
    for index, examiner in enumerate(examiners):
        log.progress("Judging", index / len(examiners))
        examiner.conclude(findings)
    figures = _figures(findings)
    _announce(findings, log)
    if path := job.outputs.get("output"):
        from ..report.validation import write_report

        write_report(path, input_name(options.input), facts, overview.diagrams(), findings, log)
    return Result(figures)


def _prepare(
    given: Validate, ensemble: Ensemble, findings: Findings, log: Log
) -> tuple[Case, Facts, Sequence[Examiner]]:
    layout = layout_of(ensemble)
    origin = Provenance(ensemble, log)
    options = inherited(given, origin, layout)
    file = None
    count = len(layout.variables)
    samples = Samples.at(np.empty((0, layout.grid.ndim)), np.empty(0), layout.variables)
    if options.samples is not None:
        options, file, samples = read_samples(options, given, origin, layout, log)
    elif origin.conditional:
        own = f", '{origin.options.samples}'" if origin.options else ""
        raise InputError(f"--samples is missing. Give the samples that the run was made from{own}.")
    run = origin.run(layout.variables if origin.options else samples.names)
    filled = _filled(ensemble, origin.promise.rocks, log)
    held_out = None
    if options.held_out is not None:
        unweighted = replace(options, samples=options.held_out, weight=None, sample_domain=None)
        held_out = first_variables(read_samples(unweighted, given, origin, layout, log)[2], count)
        held_out = unseen_samples(held_out, samples, run, filled, log)
    image, images = read_image(options, origin, run, log)
    if image is None and origin.setting("training_image") is not None:
        reason = "The run's training image was not at hand. Give --training-image."
        for topic in (Topic.VARIOGRAMS, Topic.CUMULANTS, Topic.CONNECTIVITY):
            findings.omit(topic, f"{topic.value} against the training image", reason)
    divider = Divider(options, origin, run, file, samples, filled, log)
    division, domains = divider.divide(findings)
    case = Case(run, division, image, held_out, layout.members)
    sources = {
        "Domains": domains,
        "Training image": images,
        "Checked with": f"Orecast {__version__}",
    }
    hide_holes(options, origin, ensemble, samples, findings, log)
    facts = _facts(options, origin, case, len(samples)) | sources
    return case, facts, outlying(run, samples, origin, findings)


def _filled(ensemble: Ensemble, in_rocks: bool, log: Log) -> Mask:
    """Grades in simulated rocks fill other cells each time. Those of most realizations count."""
    count = ensemble.realizations if in_rocks else 1
    votes = np.zeros(ensemble.grid.shape, np.int32)
    for member in range(count):
        votes += np.isfinite(read_member(ensemble, member, log)).all(axis=0)
    filled = np.asarray(2 * votes >= count)
    if not filled.any():
        raise InputError("The first realization of --input is all nodata. Give one with values.")
    return filled


def _examine(
    ensemble: Ensemble, layouts: Layouts, examiners: Sequence[Examiner | Overview], log: Log
) -> None:
    layout = layout_of(ensemble)
    for member in range(layout.members):
        log.progress("Measuring the realizations", member / layout.members)
        values = read_member(ensemble, member, log)
        number = layout.number(member)
        values[np.isinf(values)] = np.nan
        realization = Realization(number, values, layouts(number))
        for examiner in examiners:
            log.check()
            examiner.observe(realization)


def _facts(options: Validate, origin: Provenance, case: Case, samples: int) -> Facts:
    """What the report says was checked. Empty ones are left out."""
    run = case.run
    made = ", then ".join(origin.tools) or "another program"
    made += f", seed {origin.seed}" * (origin.seed is not None)
    made += f", Orecast {origin.version}" * (origin.version is not None)
    support = f"Blocks of {' x '.join(map(str, run.discretization[: run.grid.ndim]))} points"
    weights = _DECLUSTERING.get(options.decluster, "polygonal declustering")
    weights = f"the weights in {options.weight}" if options.weight else weights
    filled = int(np.count_nonzero(case.division.labels >= 0))
    kind = f"{'conditional' if run.conditional else 'unconditional'} realization"
    facts = {
        "Ensemble": f"{counted(case.realizations, kind)} of {listed(run.variables)}",
        "Made by": made,
        "Grid": f"{run.grid}, with {systems.describe(run.grid.crs)}; {filled:,} are filled",
        "Support": support if run.on_blocks else "Points",
    }
    if samples:
        facts["Samples"] = f"{input_name(options.samples)}: {samples:,}, with {weights}"
    if samples and case.division.whole:
        facts["Sampled volume"] = (
            f"{case.division.whole.share:.0%} of the filled cells lie among the samples, and are "
            "compared with them"
        )
    if case.held_out is not None:
        facts["Held-out samples"] = f"{input_name(options.held_out)}: {len(case.held_out):,}"
    return facts


def _figures(findings: Findings) -> dict[str, Any]:
    order = list(Topic).index
    findings.checks.sort(key=lambda check: order(check.topic))
    findings.omissions.sort(key=lambda omission: order(omission.topic))
    counts = Counter(check.verdict for check in findings.checks)
    return {
        "checks": [_described(check) for check in findings.checks],
        "not_made": [{"name": own.name, "reason": own.reason} for own in findings.omissions],
        **{
            key: counts[v]
            for key, v in zip(("passed", "marginal", "failed"), VERDICTS, strict=True)
        },
        "verdict": findings.verdict,
        "hidden_holes": findings.hidden_holes,
    }


def _described(check: Check) -> dict[str, Any]:
    return {
        "name": check.name,
        "verdict": check.verdict,
        "value": check.value,
        "pass_limit": float(check.pass_limit),
        "fail_limit": float(check.fail_limit),
        "unit": check.unit,
        "topic": check.topic.value,
    }


def _announce(findings: Findings, log: Log) -> None:
    if failed := [f"'{check.name}'" for check in findings.checks if check.verdict == FAIL]:
        log.warning(f"{counted(len(failed), 'check')} failed: {listed(failed, 5)}.")
