"""Which domains are unfolded, so that their continuity follows a solid's walls or a surface."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from ...errors import InputError
from ...geometry.folds import Fold
from ...problem.problem import Problem
from ...progress import Log
from ...spec.common import ShapeOptions
from ...stats.variogram.forecasting import FEWEST_TO_HIDE, HiddenHoles
from ...stats.variogram.spread import weighed
from .finishing import first_scores, score_models

# They are given in the deposit's own directions, so only the user may bend them.
_DIRECTED = ("variogram", "training_image", "search_radius", "local_azimuth")


def with_folds(
    problem: Problem, options: ShapeOptions, log: Log
) -> tuple[Problem, list[dict[str, Any]]]:
    """With what to record of the domains that could be followed."""
    domains, surface = problem.domains, problem.secondary.fold
    flags = {
        "--follow-surface": surface,
        "--follow-domains": options.follow_domains,
        "--fixed-anisotropy": options.fixed_anisotropy,
        "--local-azimuth": surface and getattr(options, "local_azimuth", None) is not None,
        "--superimpose": (surface or options.follow_domains)
        and getattr(options, "superimpose", False),
    }
    if len(given := [flag for flag, value in flags.items() if value]) > 1:
        raise InputError(f"{given[0]} and {given[1]} both set the directions. Give one.")
    names = domains.names if domains else ("",)
    if options.follow_domains and not (
        hasattr(options, "local_azimuth") or (domains and domains.bulk)
    ):
        raise InputError("Here --follow-domains needs solids in --domains. Give them.")
    by_default = (
        not given
        and not problem.samples.categories
        and problem.samples.drillholes >= FEWEST_TO_HIDE
        and all(getattr(options, name, None) is None for name in _DIRECTED)
    )
    found: list[Fold | None] = [surface] * len(names)
    if domains and (by_default or options.follow_domains):
        found = [domains.fold(label, by_default) for label in range(len(names))]
    if not (folds := {label: own for label, own in enumerate(found) if own}):
        return problem, []
    gains = _gains(problem, folds, log) if by_default else {}
    record = []
    for label in gains if by_default else folds:
        gain = gains.get(label)
        followed, subject = gain is None or gain > 0, names[label] or "the grid"
        record.append({"domain": names[label], "followed": followed, "likelihood_gain": gain})
        if gain is None:
            log.info(f"Distances in {subject} are measured with it unfolded.")
        else:
            log.info(
                f"Unfolding {subject} changes a hidden sample's likelihood by {gain:+.1%}, so the "
                f"anisotropy {'follows' if followed else 'does not follow'} its walls."
            )
    return _following(
        problem, {n: f for n, f in folds.items() if gains.get(n, not by_default) > 0}
    ), record


def _following(problem: Problem, folds: dict[int, Fold]) -> Problem:
    followed = replace(problem, folds=folds)
    object.__setattr__(followed, "memo", problem.memo)  # Weights and fits hold for both.
    return followed


def _gains(problem: Problem, folds: dict[int, Fold], log: Log) -> dict[int, float]:
    """Each way has its own variogram, and forecasts the same samples from other holes."""
    losses: dict[int, list[float]] = {}
    for own in (problem, _following(problem, folds)):
        zones = own.zones(log)
        for zone, model in zip(zones, score_models(own, zones, log), strict=True):
            samples = weighed(first_scores(zone, zones))
            if zone.label in folds and samples.drillholes >= FEWEST_TO_HIDE:
                loss = HiddenHoles(samples, 1, 4000).losses(model, along=False).mean()
                losses.setdefault(zone.label, []).append(float(loss))
    return {
        label: round(float(np.expm1(plain - flat)), 4) for label, (plain, flat) in losses.items()
    }
