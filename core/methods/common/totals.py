"""The limit on a weighted sum of the grades: its options, and what holding it does."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...arrays import Floats
from ...errors import InputError
from ...problem.sample_sets import FEWEST_SAMPLES
from ...progress import Log
from ...samples import Samples
from ...simulate.factors.decoding import Decoder
from ...simulate.factors.totals import Total
from ...simulate.zones import Zone
from ...spec.multivariate import TotalOptions
from ...stats.histogram import Histogram
from ...wording import counted, listed

_TRIAL_POINTS = 50_000
_RARELY = 0.001  # Cutting so small a share of the points bends no histogram.


class Limit(NamedTuple):
    weights: Floats
    value: float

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


def read_limit(
    options: TotalOptions, names: Sequence[str], samples: Samples, log: Log
) -> Limit | None:
    if options.total_limit is None:
        if options.total_weights is not None:
            raise InputError("--total-weights has no limit to hold. Give --total-limit as well.")
        return None
    limit = Limit(np.array(options.total_weights or [1] * len(names), float), options.total_limit)
    if len(limit.weights) != len(names) or not limit.weights.any():
        raise InputError(
            f"--total-weights needs one number for each of {listed(names)}, in that order, and not "
            "all of them 0."
        )
    if not len(samples):
        return limit
    sums = limit.sums(np.nan_to_num(samples.values))
    if 0 < sums.max() < limit.value / 10:
        log.warning(
            f"The samples' totals reach only {sums.max():.6g}, far under --total-limit "
            f"{limit.value:g}. Give the limit in the grades' units."
        )
    if above := int(np.count_nonzero(sums > limit.value + 1e-9 * abs(limit.value))):
        fact = (
            f"{above:,} of {counted(len(samples), 'sample')} have a total above --total-limit "
            f"{limit.value:g}, up to {sums.max():.6g}."
        )
        if above > len(samples) / 2:
            raise InputError(f"{fact} Check the limit, --total-weights and the grades' units.")
        log.warning(f"{fact} They are used as they are, and a cell that holds one shows it.")
    return limit


def limited(decoder: Decoder, limit: Limit, zone: Zone, log: Log) -> Decoder:
    """The decoder with the limit, judged on points that are drawn without conditioning."""
    lows, highs = decoder.tables[:, [0, -1]].T.astype(float, order="C")
    total = limit.cutting(lows, highs, zone.where)
    factors = np.random.default_rng(0).standard_normal((_TRIAL_POINTS, len(lows)))
    free = decoder.grades(factors).astype(float)
    share = np.mean(limit.sums(free) > limit.value)
    sums = limit.sums(zone.population.values)
    known = ~np.isnan(sums) & (zone.population.weights > 0)
    remedy = "Those are lowered to it"
    if share > _RARELY and known.sum() >= FEWEST_SAMPLES:
        wanted = Histogram.of(sums[known], zone.population.weights[known])
        total = total.matching(limit.sums(free), wanted)
        remedy = "All totals are brought to the histogram of the samples' totals, up to the limit"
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
