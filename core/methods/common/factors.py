"""What `block-maf` and `ppmt` share: from samples to factors, and their record."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from ...errors import InputError
from ...progress import Log
from ...samples import Samples, with_values
from ...simulate.factors.decoding import Decoder, Factors
from ...simulate.zones import Zone
from ...stats.multivariate.maf import FEWEST_PAIRS, Maf, fit_maf
from ...stats.multivariate.moments import Moments, weighted_moments
from ...stats.multivariate.pursuit import MOST_STEPS, Pursuit, fit_pursuit
from ...stats.variogram.model import figure
from .variables import TotalLimit, ZoneScores, describe_variables, score_zones

_NOTABLE_CROSSING = 0.15


@dataclass(frozen=True, eq=False)
class Factored:
    """A zone with its factors."""

    zone: Zone
    scores: ZoneScores
    factors: Factors
    samples: Samples  # Of the factors.

    def factors_of(self, zone: Zone, log: Log) -> Factors:
        """The same transform, of the zone's fitted and new samples."""
        return replace(self.factors, imputer=self.scores.extended(zone, log).imputer)


def factor_zones(
    zones: Sequence[Zone],
    lag_window: Any,
    lag_height: float | None,
    total: TotalLimit | None,
    log: Log,
    pursue: bool,
) -> list[Factored]:
    """With `pursue`, the scores are made jointly Gaussian before they are turned into factors."""
    if lag_window and lag_window[0] >= lag_window[1]:
        raise InputError("--lag-window runs from a shorter distance to a longer. Give it that way.")
    if lag_height is not None and zones[0].grid.ndim == 2:
        raise InputError("The run is 2D, so the lag window has no height. Leave --lag-height out.")
    scored = score_zones(zones, log)
    found = []
    pooled = Samples.joined([scores.samples for scores in scored])
    names = tuple(f"{'PPMT' if pursue else 'MAF'}{k + 1}" for k in range(len(pooled.names)))
    for zone, scores in zip(zones, scored, strict=True):
        samples = pooled if scores.pooled else scores.samples
        moments = scores.moments
        if len(samples) < 2:
            raise InputError("The domains that have cells have no samples. Check --domains.")
        pursuit = _pursue(samples, moments, zone, log) if pursue else None
        if pursuit:
            samples = replace(samples, values=pursuit.gaussian(samples.values))
            moments = weighted_moments(samples.values, samples.weights)
        maf = fit_maf(samples, moments, lag_window, lag_height, log.check)
        _report_window(maf, bool(lag_window) or lag_height is not None, zone, log)
        decoder = Decoder.of(scores.histograms, pursuit, maf)
        decoder = total.limited(decoder, zone, log) if total else decoder
        factors = Factors(scores.imputer, pursuit, maf, decoder)
        of_factors = replace(zone.samples, values=factors.values, names=names)
        found.append(Factored(zone, scores, factors, of_factors))
    return found


def by_factor(factored: Sequence[Factored]) -> list[list[Samples]]:
    """For each factor, every zone's samples of it."""
    return [
        [with_values(part.samples, part.samples.values[:, k], name) for part in factored]
        for k, name in enumerate(factored[0].samples.names)
    ]


def describe_factors(part: Factored) -> dict[str, Any]:
    """`loadings` has a row for each factor and a column for each variable."""
    maf = part.factors.maf
    pursuit = part.factors.pursuit
    figures = {
        "domain": part.zone.name,
        **describe_variables(part.zone, part.scores),
        "names": list(part.samples.names),
        "loadings": maf.loadings.T.round(6).tolist(),
        "variance_shares": maf.shares.round(6).tolist(),
        "lag_window": maf.window and list(maf.window[:2]),
        "lag_height": maf.window.highest if maf.window and part.zone.grid.ndim == 3 else None,
        "pairs": maf.pairs,
        "cross_variogram": round(maf.cross_variogram, 6),
    }
    if pursuit:
        indices = {
            "first": pursuit.indices[0],
            "last": pursuit.indices[-1],
            "gaussian": pursuit.target,
        }
        figures["steps"] = len(pursuit.directions)
        figures["projection_index"] = {key: float(f"{v:.4g}") for key, v in indices.items()}
    return figures


def _pursue(samples: Samples, moments: Moments, zone: Zone, log: Log) -> Pursuit:
    pursuit = fit_pursuit(
        samples.values, samples.weights, moments, lambda done: log.progress("Transforming", done)
    )
    steps = len(pursuit.directions)
    first, *_, last = pursuit.indices
    say = log.warning if steps == MOST_STEPS and last > 2 * pursuit.target else log.info
    say(
        f"Projection pursuit{zone.where} took the largest index from {first:.2g} to {last:.2g} "
        f"in {steps} steps. Gaussian samples would have {pursuit.target:.2g}."
    )
    return pursuit


def _report_window(maf: Maf, given: bool, zone: Zone, log: Log) -> None:
    if maf.window is None:
        lack = f"Fewer than {FEWEST_PAIRS} pairs of samples{zone.where} lie in"
        if given:
            raise InputError(
                f"{lack} the lag window. Widen --lag-window or --lag-height, or leave them out."
            )
        log.warning(f"{lack} any lag window, so the factors are uncorrelated at lag zero only.")
        return
    nearest, farthest, highest, _ = map(figure, maf.window)
    height = f" and up to {highest} in elevation" if zone.grid.ndim == 3 else ""
    log.info(
        f"The factors{zone.where} are uncorrelated for the {maf.pairs:,} pairs from {nearest} to "
        f"{farthest} apart{height}. Over all lags their cross-variograms are about "
        f"{maf.cross_variogram:.2f} of a sill."
    )
    if maf.cross_variogram > _NOTABLE_CROSSING and maf.pairs > 20 * FEWEST_PAIRS:
        log.warning(
            f"The factors{zone.where} stay correlated at some lags, and the simulation ignores "
            "that. See --plot, and consider --domains or another --lag-window."
        )
