"""The rules for several variables at once: gaps, collinearity, and a limit on their total."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from ...arrays import Floats
from ...deposit.sample_sets import FEWEST_SAMPLES
from ...errors import InputError
from ...progress import Log
from ...samples import Samples, with_values
from ...simulate.factors.decoding import Decoder, Total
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
_TRIAL_POINTS = 50_000
_RARELY = 0.001  # Cutting so small a share of the points bends no histogram.


class TotalLimit(NamedTuple):
    """--total-limit, on a weighted sum of the grades."""

    weights: Floats
    value: float

    @classmethod
    def of(cls, value: float | None, weights: Any, samples: Samples, log: Log) -> TotalLimit | None:
        if value is None:
            if weights is not None:
                raise InputError(
                    "--total-weights has no limit to hold. Give --total-limit as well."
                )
            return None
        names = samples.names
        limit = cls(np.array(weights or [1] * len(names), float), value)
        if len(limit.weights) != len(names) or not limit.weights.any():
            raise InputError(
                f"--total-weights needs one number for each of {listed(names)}, in that order, "
                "and not all of them 0."
            )
        if not len(samples):
            return limit
        sums = limit.sums(np.nan_to_num(samples.values))
        if 0 < sums.max() < value / 10:
            log.warning(
                f"The samples' totals reach only {sums.max():.6g}, far under --total-limit "
                f"{value:g}. Give the limit in the grades' units."
            )
        if above := int(np.count_nonzero(sums > value + 1e-9 * abs(value))):
            fact = (
                f"{above:,} of {counted(len(samples), 'sample')} have a total above --total-limit "
                f"{value:g}, up to {sums.max():.6g}."
            )
            if above > len(samples) / 2:
                raise InputError(f"{fact} Check the limit, --total-weights and the grades' units.")
            log.warning(f"{fact} They are used as they are, and a cell that holds one shows it.")
        return limit

    def sums(self, values: Floats) -> Floats:
        """Of (row, variable); NaN where a variable that counts is."""
        return values[:, self.weights > 0] @ self.weights[self.weights > 0]

    def cutting(self, lows: Floats, highs: Floats, where: str) -> Total:
        if self.weights @ lows >= self.value:
            raise InputError(
                f"The lowest grades{where} already add up to {self.weights @ lows:.6g}, which is "
                f"not under --total-limit {self.value:g}. Check it and --total-weights."
            )
        return Total.cutting(self.weights, self.value, lows, highs)

    def limited(self, decoder: Decoder, zone: Zone, log: Log) -> Decoder:
        """The decoder with the limit, judged on points that are drawn without conditioning."""
        lows, highs = decoder.tables[:, [0, -1]].T.astype(float, order="C")
        total = self.cutting(lows, highs, zone.where)
        factors = np.random.default_rng(0).standard_normal((_TRIAL_POINTS, len(lows)))
        free = decoder.grades(factors).astype(float)
        share = np.mean(self.sums(free) > self.value)
        sums = self.sums(zone.population.values)
        known = ~np.isnan(sums) & (zone.population.weights > 0)
        remedy = "Those are lowered to it"
        if share > _RARELY and known.sum() >= FEWEST_SAMPLES:
            wanted = Histogram.of(sums[known], zone.population.weights[known])
            total = total.matching(self.sums(free), wanted)
            remedy = (
                "All totals are brought to the histogram of the samples' totals, up to the limit"
            )
        decoder = decoder._replace(total=total)
        shifts = (decoder.grades(factors) - free).mean(axis=0) / np.maximum(free.std(axis=0), 1e-30)
        worst = int(np.abs(shifts).argmax())
        say = log.warning if abs(shifts[worst]) > 0.1 else log.info
        say(
            f"Left alone, about {share:.1%} of the points{zone.where} would exceed --total-limit. "
            f"{remedy}. That moves the mean of '{zone.samples.names[worst]}' most, by "
            f"{shifts[worst]:+.2f} standard deviations."
        )
        return decoder


@dataclass(frozen=True, eq=False)
class ZoneScores:
    """A zone's normal scores, with the gaps filled."""

    samples: Samples  # With the imputer's fixed draw.
    measured: Floats  # (sample, variable), NaN in the gaps.
    populations: list[Samples]  # For each variable, the samples of its histogram.
    moments: Moments
    imputer: Imputer
    residual_models: Mapping[str, VariogramModel]  # Of each variable with gaps.
    pooled: bool  # Whether the moments are those of all zones together.

    @property
    def histograms(self) -> list[Histogram]:
        return [histogram_of(population, 0) for population in self.populations]

    def extended(self, zone: Zone, log: Log) -> ZoneScores:
        """With the zone's new samples. A variable that had no gaps is imputed by regression."""
        if not zone.added:
            return self
        measured = np.vstack([self.measured, scores_among(zone.new_samples, self.populations)])
        scores = replace(zone.samples, values=measured)

        def model_of(residuals: Samples) -> VariogramModel:
            nugget = VariogramModel(residuals.names, np.ones((1, 1)), ())
            return self.residual_models.get(residuals.names[0], nugget)

        imputer = Imputer(scores, self.moments, model_of, log.check)
        completed = replace(scores, values=imputer.completed)
        return replace(self, samples=completed, measured=measured, imputer=imputer)


def scores_among(samples: Samples, populations: Sequence[Samples]) -> Floats:
    """(sample, variable): the normal scores, each variable among its population of one variable."""
    pairs = zip(samples.values.T, populations, strict=True)
    return np.hstack(
        [normal_scores(with_values(samples, values), among) for values, among in pairs]
    )


def quoted(names: Sequence[str]) -> str:
    """
    >>> quoted(["Fe", "P", "LOI"])
    "'Fe', 'P' and 'LOI'"
    """
    *others, last = (f"'{name}'" for name in names)
    return f"{', '.join(others)} and {last}" if others else last


def require_several(names: Sequence[str], single: str = "sgs") -> None:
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
            tested = [names[v] for v in np.compress(varied, group)]
            _refuse([tested[v] for v in collinear(moments.covariance, _COLLINEAR)], where, "values")


def fewest_for(variables: int) -> int:
    return max(FEWEST_SAMPLES, _SAMPLES_A_VARIABLE * variables)


def score_zones(zones: Sequence[Zone], log: Log) -> list[ZoneScores]:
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
    for index, (zone, (samples, populations)) in enumerate(zip(zones, scored, strict=True)):
        log.progress("Transforming", index / len(zones))
        enough = len(samples) == len(pooled) or bool(
            np.count_nonzero(samples.weights) >= fewest
            and _measured(samples).min() >= FEWEST_SAMPLES
        )
        if enough:
            require_independent(names, zone.samples.values, zone.where)
        else:
            log.warning(
                f"{zone.name} has too few samples to show how the variables are related, so it "
                "takes their relations from all domains together."
            )
        moments = _moments(samples if enough else everywhere, zone.where if enough else "", log)
        imputer, models = _imputer(zone, samples, moments, log)
        completed = replace(samples, values=imputer.completed)
        found.append(
            ZoneScores(completed, samples.values, populations, moments, imputer, models, not enough)
        )
    return found


def completed_values(zone: Zone, scores: ZoneScores) -> Floats:
    """(sample, variable) as measured, with the imputer's fixed draw in the gaps."""
    drawn = zip(scores.histograms, scores.samples.values.T, strict=True)
    imputed = np.column_stack([back_transform(histogram, column) for histogram, column in drawn])
    return np.where(np.isnan(zone.samples.values), imputed, zone.samples.values)


def describe_variables(zone: Zone, scores: ZoneScores) -> dict[str, Any]:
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


def _refuse(names: Sequence[str], where: str, what: str) -> None:
    if names:
        others = "that" if len(names) == 2 else "those"
        raise InputError(
            f"{quoted(names)} are collinear{where}: the {what} of '{names[-1]}' follow from those "
            f"of {quoted(names[:-1])}. Leave it out of --value, and compute it from {others} "
            "afterwards."
        )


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


def _scored(zone: Zone, pooled: Samples, log: Log) -> tuple[Samples, list[Samples]]:
    samples = zone.samples
    columns = []
    populations = []
    for v, (name, count) in enumerate(zip(samples.names, _measured(samples), strict=True)):
        source = samples if count >= FEWEST_SAMPLES else pooled
        if source is pooled and zone.population is samples:
            log.warning(
                f"'{name}' has {counted(int(count), 'sample')}{zone.where}, fewer than "
                f"{FEWEST_SAMPLES}, so it takes the histogram of all domains together."
            )
        histogram = histogram_of(source, v)
        populations.append(with_values(source, source.values[:, v], name))
        columns.append(normal_scores(with_values(samples, samples.values[:, v]), populations[v]))
        if histogram.values[0] == histogram.values[-1]:
            log.warning(
                f"'{name}' is {histogram.values[0]:g} in every sample{zone.where}, and so in "
                "every cell there."
            )
            columns[-1] = np.random.default_rng(v).standard_normal(len(samples))
    return replace(samples, values=np.column_stack(columns)), populations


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


def _imputer(
    zone: Zone, scores: Samples, moments: Moments, log: Log
) -> tuple[Imputer, dict[str, VariogramModel]]:
    models = {}

    def model_of(residuals: Samples) -> VariogramModel:
        named = replace(residuals, names=(f"{residuals.names[0]}, less its regression",))
        pooled = named if len(named) else with_values(scores, np.zeros(len(scores)), named.names[0])
        model = ModelSource(None, "normal-scores", log).model(zone.name, named, pooled)
        models[residuals.names[0]] = model
        return model

    return Imputer(scores, moments, model_of, log.check), models
