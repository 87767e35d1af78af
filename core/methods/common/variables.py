"""The rules for several variables at once: those that are missing, constant or collinear."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from typing import Any

import numpy as np

from ...arrays import Floats
from ...deposit.sample_sets import FEWEST_SAMPLES
from ...errors import InputError
from ...progress import Log
from ...samples import Samples, with_values
from ...simulate.zones import Zone
from ...stats.histogram import Histogram, back_transform, histogram_of, normal_scores
from ...stats.multivariate.imputation import Imputer
from ...stats.multivariate.moments import Moments, collinear, score_moments, weighted_moments
from ...stats.variogram.model import VariogramModel
from ...wording import counted, listed
from .variograms import ModelSource

MOST_VARIABLES = 30
_SAMPLES_A_VARIABLE = 5  # For a covariance matrix.
_COLLINEAR = 1e-5  # The variance of a combination of standardized variables.


@dataclass(frozen=True, eq=False)
class Scores:
    """A zone's normal scores, with the gaps filled."""

    samples: Samples  # With the imputer's fixed draw.
    histograms: list[Histogram]
    moments: Moments
    imputer: Imputer
    own_relations: bool  # False if the moments are those of all zones together.


def quoted(names: Sequence[str]) -> str:
    """
    >>> quoted(["Fe", "P", "LOI"])
    "'Fe', 'P' and 'LOI'"
    """
    *others, last = (f"'{name}'" for name in names)
    return f"{', '.join(others)} and {last}" if others else last


def require_several(names: Sequence[str], single: str) -> None:
    """`single` is the tool for one variable."""
    if len(names) < 2:
        raise InputError(
            f"--value names only {quoted(names)}. Give two or more fields, or use `{single}`."
        )
    if len(names) > MOST_VARIABLES:
        raise InputError(
            f"--value names {len(names)} fields, and the most is {MOST_VARIABLES}. Simulate them "
            "in groups of related grades."
        )


def require_independent(names: Sequence[str], values: Floats, where: str) -> None:
    """Refuse (row, variable) of which one variable is a linear function of others."""
    known = ~np.isnan(values)
    groups = [list(range(len(names)))]
    if not known.all():  # Few rows may have every variable.
        groups = [*map(list, combinations(groups[0], 2)), *groups]
    for group in groups:
        rows = values[:, group][known[:, group].all(axis=1)]
        if len(rows) >= fewest_for(len(group)) and (varied := np.ptp(rows, axis=0) > 0).any():
            moments = weighted_moments(rows[:, varied], np.ones(len(rows)))
            own = [names[v] for v in np.compress(varied, group)]
            _refuse([own[v] for v in collinear(moments.covariance, _COLLINEAR)], where, "values")


def _refuse(names: Sequence[str], where: str, what: str) -> None:
    if names:
        others = "that" if len(names) == 2 else "those"
        raise InputError(
            f"{quoted(names)} are collinear{where}: the {what} of '{names[-1]}' follow from those "
            f"of {quoted(names[:-1])}. Leave it out of --value, and compute it from {others} "
            "afterwards."
        )


def fewest_for(variables: int) -> int:
    return max(FEWEST_SAMPLES, _SAMPLES_A_VARIABLE * variables)


def score_zones(zones: Sequence[Zone], log: Log) -> list[Scores]:
    """Each zone's scores. One with too few samples borrows from all zones together."""
    pooled = Samples.joined([zone.samples for zone in zones])
    if _measured(pooled).min() < FEWEST_SAMPLES:  # The others lie in domains without cells.
        pooled = max([pooled, *(zone.population for zone in zones)], key=len)
    names = pooled.names
    fewest = fewest_for(len(pooled.names))
    if (count := np.count_nonzero(pooled.weights)) < fewest or not _measured(pooled).all():
        poorest = f"{counted(int(count), 'sample')}, {_measured(pooled).min()} of them with "
        raise InputError(
            f"The volume to fill has {poorest}'{names[_measured(pooled).argmin()]}', and the "
            f"relations of {len(names)} variables need at least {fewest}. Add samples, or give "
            "--value fewer fields."
        )
    require_independent(names, pooled.values, "")
    _report_gaps(pooled, log)
    scored = [_scored(zone, pooled, log) for zone in zones]
    everywhere = Samples.joined([samples for samples, _ in scored])
    if len(everywhere) < len(pooled):
        everywhere = replace(pooled, values=normal_scores(pooled))
    found = []
    for index, (zone, (samples, histograms)) in enumerate(zip(zones, scored, strict=True)):
        log.progress("Transforming", index / len(zones))
        own = len(samples) == len(pooled) or bool(
            np.count_nonzero(samples.weights) >= fewest
            and _measured(samples).min() >= FEWEST_SAMPLES
        )
        if own:
            require_independent(names, zone.samples.values, zone.where)
        else:
            log.warning(
                f"{zone.name} has too few samples to show how the variables are related, so it "
                "takes their relations from all domains together."
            )
        moments = _moments(samples if own else everywhere, zone.where if own else "", log)
        imputer = _imputer(zone, samples, moments, log)
        completed = replace(samples, values=imputer.completed)
        found.append(Scores(completed, histograms, moments, imputer, own))
    return found


def completed_values(zone: Zone, scores: Scores) -> Floats:
    """(sample, variable) as measured, with the imputer's fixed draw in the gaps."""
    drawn = zip(scores.histograms, scores.samples.values.T, strict=True)
    imputed = np.column_stack([back_transform(histogram, own) for histogram, own in drawn])
    return np.where(np.isnan(zone.samples.values), imputed, zone.samples.values)


def describe_variables(zone: Zone, scores: Scores) -> dict[str, Any]:
    """The means count imputed values too."""
    names = zone.samples.names
    weights = zone.samples.weights
    means = [histogram.mean for histogram in scores.histograms]
    if zone.population is zone.samples:
        means = (weights @ completed_values(zone, scores) / weights.sum()).tolist()
    gaps = np.isnan(zone.samples.values).sum(axis=0).tolist()
    return {
        "declustered_means": dict(zip(names, means, strict=True)),
        "imputed": dict(zip(names, gaps, strict=True)),
    }


def _measured(samples: Samples) -> Floats:
    return np.count_nonzero(~np.isnan(samples.values[samples.weights > 0]), axis=0)


def _report_gaps(samples: Samples, log: Log) -> None:
    gaps = np.isnan(samples.values)
    if gaps.any():
        counts = zip(samples.names, gaps.sum(axis=0), strict=True)
        say = log.warning if gaps.mean(axis=0).max() > 0.5 else log.info
        say(
            f"{gaps.any(axis=1).sum():,} of {counted(len(samples), 'sample')} lack some variables: "
            f"{listed(f'{name} in {count:,}' for name, count in counts if count)}. Their measured "
            "values are used, and the others are imputed from those and from the samples nearby."
        )


def _scored(zone: Zone, pooled: Samples, log: Log) -> tuple[Samples, list[Histogram]]:
    samples = zone.samples
    columns = []
    histograms = []
    for v, (name, count) in enumerate(zip(samples.names, _measured(samples), strict=True)):
        source = samples if count >= FEWEST_SAMPLES else pooled
        if source is pooled and zone.population is samples:
            log.warning(
                f"'{name}' has {counted(int(count), 'sample')}{zone.where}, fewer than "
                f"{FEWEST_SAMPLES}, so it takes the histogram of all domains together."
            )
        histograms.append(histogram := histogram_of(source, v))
        own, population = (with_values(s, s.values[:, v], name) for s in (samples, source))
        columns.append(normal_scores(own, population)[:, 0])
        if histogram.values[0] == histogram.values[-1]:
            log.warning(
                f"'{name}' is {histogram.values[0]:g} in every sample{zone.where}, and so in "
                "every cell there."
            )
            columns[-1] = np.random.default_rng(v).standard_normal(len(samples))
    return replace(samples, values=np.column_stack(columns)), histograms


def _moments(scores: Samples, where: str, log: Log) -> Moments:
    known = (~np.isnan(scores.values[scores.weights > 0])).astype(float)
    if apart := np.argwhere(np.triu(known.T @ known < FEWEST_SAMPLES, 1)).tolist():
        pairs = listed(quoted([scores.names[v] for v in pair]) for pair in apart)
        log.warning(
            f"These variables share fewer than {FEWEST_SAMPLES} samples{where}, so the "
            f"realizations may not relate them as the ground does: {pairs}."
        )
    moments = score_moments(scores.values, scores.weights)
    if not apart:
        _refuse(
            [scores.names[v] for v in collinear(moments.covariance, _COLLINEAR)], where, "ranks"
        )
    return moments


def _imputer(zone: Zone, scores: Samples, moments: Moments, log: Log) -> Imputer:
    def model_of(residuals: Samples) -> VariogramModel:
        named = replace(residuals, names=(f"{residuals.names[0]}, less its regression",))
        pooled = named if len(named) else with_values(scores, np.zeros(len(scores)), named.names[0])
        return ModelSource(None, "normal-scores", log).model(zone.name, named, pooled)

    return Imputer(scores, moments, model_of, log.check)
