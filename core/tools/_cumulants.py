"""Spatial cumulants and connectivity functions of samples, rasters and realizations."""

from __future__ import annotations

import math
from collections import defaultdict
from typing import Any, cast

import numpy as np

from ..errors import InputError
from ..io.layers import write_layer
from ..problem.sample_sets import FEWEST_SAMPLES
from ..progress import Log
from ..result import Result
from ..spec.cumulants import Cumulants
from ..stats.patterns import Patterns, Summary, Template, measure_patterns, summarized
from ..stats.templates import Arm, Cells, Field, pick_heads, usual_arm
from ..wording import counted, listed
from ._cumulants_inputs import Subject, read_subjects
from ._cumulants_outputs import connectivity_table, cumulant_stack
from ._job import Job, tool

# A subject's heads are shared among its realizations, within these bounds.
_HEADS = 1_000_000
_FEWEST_HEADS = 10_000
_MOST_HEADS = 250_000
FEW_REPLICATES = 30


@tool(Cumulants)
def cumulants(options: Cumulants, job: Job) -> Result:
    """The result's `data` holds `third_order` and `fourth_order`, and the `connectivity` table.

    >>> run = tools.sgs(samples=samples, value="Au", cell_size=2, realizations=3, seed=1)
    >>> "third_order" in tools.cumulants(input=run).data
    True
    """
    log = job.log
    low, high = percentiles = cast(tuple[float, ...], options.percentiles)
    if not 0 < low <= high < 100:
        raise InputError("--percentiles must rise and lie between 0 and 100, such as 25,75.")
    subjects = read_subjects(options, log)
    scores = options.transform == "normal-scores"
    template = Template(_arms(options, subjects, log), subjects[0].ndim, percentiles, scores)
    summaries = [own for subject in subjects for own in _measure(subject, template, log)]

    directions = [
        {"azimuth": arm.azimuth, "dip": arm.dip, "lag_size": arm.size, "lags": arm.count}
        for arm in template.arms
    ]
    record = job.record(directions=directions)
    table = connectivity_table(summaries, template)
    data: dict[str, Any] = {"connectivity": table}
    for name, order in (("third_order", 3), ("fourth_order", 4)):
        data[name] = cumulant_stack(summaries, template, order, record, job.outputs.get(name))
    if path := job.outputs.get("connectivity"):
        write_layer(table, path)
    if path := job.outputs.get("plot"):
        from ..report.cumulants import plot_patterns

        if left_out := plot_patterns(summaries, template, FEW_REPLICATES, path):
            log.warning(f"The plot has no room for these domains: {listed(left_out, 10)}.")
    return Result({"directions": directions, "maps": [*map(_figures, summaries)]}, data)


def _directions(options: Cumulants, ndim: int) -> list[tuple[float, float]]:
    azimuths = list(options.azimuths or (90.0, 0.0))
    dips = list(options.dips or ())
    if dips and (not options.azimuths or len(dips) != len(azimuths)):
        raise InputError("--dips go with --azimuths. Give one dip for each azimuth.")
    if ndim == 2 and any(dips):
        raise InputError("The run is 2D, so its directions have no dip. Leave --dips out.")
    directions = list(zip(azimuths, dips or [0.0] * 3, strict=False))
    if len(directions) == 3:
        return directions
    first, second = (Arm(*direction, 1, 1).axis for direction in directions)
    third = first + second if ndim == 2 else np.cross(first, second)
    if np.linalg.norm(third) < 1e-6:  # The two lie on one line.
        return [*directions, ((azimuths[0] + 90) % 360, 0.0)]
    x, y, z = (third if third[2] <= 0 else -third).round(9) + 0.0
    azimuth = math.atan2(x, y)
    dip = math.atan2(z, math.hypot(x, y))
    return [*directions, (round(math.degrees(azimuth), 2) % 360, round(math.degrees(dip), 2))]


def _arms(options: Cumulants, subjects: list[Subject], log: Log) -> tuple[Arm, ...]:
    """The template's arms. By default they suit the fullest domain of each subject."""
    directions = _directions(options, subjects[0].ndim)
    fields = [*map(_fullest, subjects)]
    sizes = cast(tuple[float, ...], options.lag_size) or (None,)
    aims = zip(directions, sizes * 3, strict=False)
    arms = tuple(usual_arm(fields, *direction, size, options.lags) for direction, size in aims)
    steps = (f"{counted(arm.count, 'lag')} of {arm.size:.4g} {arm.heading}" for arm in arms)
    log.info(f"The template has {'; '.join(steps)}.")
    for field in (field for field in fields if isinstance(field, Cells)):
        if any(arm.size < 0.7 * field.cell_step(arm.axis) for arm in arms):
            log.warning("--lag-size is less than a cell, so some lags repeat others. Raise it.")
    return arms


def _count(field: Field | None) -> int:
    """The number of values, or 0 if they are too few or do not vary."""
    values = np.zeros(0) if field is None else field.values[~np.isnan(field.values)]
    return len(values) if len(values) >= FEWEST_SAMPLES and np.ptp(values) > 0 else 0


def _fullest(subject: Subject) -> Field:
    for member in range(subject.realizations):
        field = max((field for _, field in subject.fields(member)), key=_count)
        if field is not None and _count(field):
            return field
    raise InputError(
        f"There is nothing to measure in {subject.name}: it takes at least {FEWEST_SAMPLES} values "
        "in one domain, and they must vary. Check the variable and the domains."
    )


def _measure(subject: Subject, template: Template, log: Log) -> list[Summary]:
    most = int(np.clip(_HEADS // subject.realizations, _FEWEST_HEADS, _MOST_HEADS))
    found = defaultdict[str, list[Patterns]](list)
    for member in range(subject.realizations):
        log.progress("Measuring", member / subject.realizations)
        for domain, field in subject.fields(member):
            measured = found[domain]
            count = _count(field)
            if field is None or not count:
                continue
            if count > most:
                each = " in each" if subject.realizations > 1 else ""
                log.info(f"Of {subject.name}, the template visits {most:,} random places{each}.")
            heads = pick_heads(field, most, member)
            measured.append(measure_patterns(field, template, heads, log.check))
    if poor := [
        domain or "all" for domain, own in found.items() if len(own) < subject.realizations
    ]:
        log.warning(
            f"Of {subject.name}, these domains are left out where they have under {FEWEST_SAMPLES} "
            f"values or do not vary: {listed(poor, 10)}."
        )
    summaries = [summarized(subject.name, *item, template) for item in found.items() if item[1]]
    if thin := [own.name for own in summaries if _usual_replicates(own) < FEW_REPLICATES]:
        log.warning(
            f"Most third-order lags have under {FEW_REPLICATES} replicates, and are mostly noise, "
            f"for {listed(thin, 10)}. Try fewer --lags, or another --lag-size."
        )
    return summaries


def _usual_replicates(summary: Summary) -> float:
    return float(np.median(summary.thirds[0].replicates[1:, 1:]))


def _figures(summary: Summary) -> dict[str, Any]:
    return {
        "source": summary.source,
        "domain": summary.domain,
        "realizations": summary.realizations,
        "skewness": float(summary.thirds[0].cumulant[0, 0]),
        "excess_kurtosis": float(summary.fourth.cumulant[0, 0, 0]),
        "median_replicates": _usual_replicates(summary),
        **summary.limits,
    }
