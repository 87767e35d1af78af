"""Which domains are unfolded, so that their continuity follows their walls or a surface."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ...arrays import Floats, Integers
from ...deposit.problem import Problem
from ...errors import InputError
from ...geometry.folds import Fold, fold_of_cells
from ...grid import bounding_window
from ...progress import Log
from ...stats.hidden_holes import FEWEST_TO_HIDE, HiddenHoles, paired_gain
from ...stats.variogram.document import folded
from ...stats.variogram.spread import with_positive_weights
from .variograms import first_scores, model_search, score_models

_FULLEST = 0.6  # A domain that fills more of its bounding box has no walls to follow.
_TRIAL_SAMPLES = 4000


def unfold(
    problem: Problem,
    follow_domains: bool,
    fixed_anisotropy: bool,
    search_radius: Any,
    log: Log,
    turns_in_plan: bool = True,
    superimpose: bool = False,
) -> tuple[Problem, list[dict[str, Any]]]:
    """The problem with its folds, and what to record of the domains that could be followed.

    A method that `turns_in_plan` follows domains other than solids by a local azimuth instead.
    """
    domains = problem.domains
    secondary = problem.secondary
    surface = secondary.fold
    flags = {
        "--follow-surface": surface,
        "--follow-domains": follow_domains,
        "--fixed-anisotropy": fixed_anisotropy,
        "--local-azimuth": surface and secondary.azimuths is not None,
        "--superimpose": (surface or follow_domains) and superimpose,
    }
    given = [flag for flag, value in flags.items() if value]
    if len(given) > 1:
        raise InputError(f"{given[0]} and {given[1]} both set the directions. Give one.")
    names = domains.names if domains else ("",)
    if follow_domains and not (turns_in_plan or (domains and domains.has_levels)):
        raise InputError("Here --follow-domains needs 3D --domains, such as solids. Give them.")
    solid = bool(domains and domains.bulk)
    asked = follow_domains and (solid or not turns_in_plan)
    # These are given in the deposit's directions, so only the user may bend them.
    directed = (
        secondary.variograms or secondary.images or search_radius or secondary.azimuths is not None
    )
    by_default = (
        not (given or directed or problem.rule or problem.samples.categories)
        and problem.samples.drillholes >= FEWEST_TO_HIDE
    )
    sheets = {}
    for label in range(len(names)) if asked or by_default else ():
        cells = problem.labels == label
        walled = cells.any() and (asked or solid or cells[bounding_window(cells)].mean() < _FULLEST)
        if walled and (fold := fold_of_cells(problem.grid, problem.shares_of(label), by_default)):
            sheets[label] = fold
    folds = dict.fromkeys(range(len(names)), surface) if surface else dict(sheets)
    if not folds:
        return problem, []
    problem = replace(problem, sheets=sheets)
    record = []
    gains = _gains(problem, log) if by_default else {}
    for label in list(folds):
        subject = names[label] or "the grid"
        gain, error = gains.get(label, (None, 0))
        # The model without folds is freer to fit the same holes, so it must win clearly.
        followed = not by_default or (gain is not None and gain > -error)
        if not followed:
            del folds[label]
        record.append({"domain": names[label], "followed": followed, "likelihood_gain": gain})
        if gain is not None:
            log.info(
                f"Unfolding {subject} changes a hidden sample's likelihood by {gain:+.1%} "
                f"(standard error {error:.1%}), and is {'used' if followed else 'not used'}."
            )
        elif followed:
            log.info(f"Distances in {subject} are measured with it unfolded.")
    folds = {label: _laid_along(fold, names[label], problem) for label, fold in folds.items()}
    return _following(problem, folds), record


def _laid_along(fold: Fold, domain: str, problem: Problem) -> Fold:
    """A given image has its levels along the fold, and a given model its two longest ranges."""
    if problem.secondary.images:
        return fold.facing(np.array([0.0, 0, 1]))
    entries = problem.secondary.variograms or []
    matching = [entry for entry in entries if folded(entry.domain) == folded(domain)] or entries
    shape = model_search([entry.model for entry in matching], problem.grid)
    shortest, middle, _ = np.argsort(shape.radii)
    flat = shape.radii[shortest] < 0.8 * shape.radii[middle]
    return fold.facing(shape.axes[shortest]) if flat else fold


def _following(problem: Problem, folds: Mapping[int, Fold]) -> Problem:
    followed = replace(problem, folds=folds)
    object.__setattr__(followed, "memo", problem.memo)  # The weights hold for both.
    return followed


def _gains(problem: Problem, log: Log) -> dict[int, tuple[float, float]]:
    """What unfolding each sheet adds to a hidden sample's likelihood, with its standard error."""
    plain = _losses(problem, log)
    gains = {}
    for label, (losses, holes) in _losses(_following(problem, problem.sheets), log).items():
        gain, error = paired_gain(losses, plain[label][0], holes)
        gains[label] = round(float(np.expm1(gain)), 4), float(error)
    return gains


def _losses(problem: Problem, log: Log) -> dict[int, tuple[Floats, Integers]]:
    """In each sheet, the log losses of hidden samples under its variogram, and their holes."""
    zones = problem.zones(log)
    losses = {}
    for zone, model in zip(zones, score_models(None, zones, log), strict=True):
        samples = with_positive_weights(first_scores(zone, zones))
        if zone.label in problem.sheets and samples.drillholes >= FEWEST_TO_HIDE:
            hidden = HiddenHoles(samples, 1, _TRIAL_SAMPLES)
            losses[zone.label] = hidden.losses(model, along=False), hidden.holes
    return losses
