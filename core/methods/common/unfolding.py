"""Which domains are unfolded, so that their continuity follows their walls or a surface."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ...arrays import Floats
from ...deposit.problem import Problem
from ...errors import InputError
from ...geometry.folds import Fold, fold_of_cells
from ...grid import bounding_window
from ...progress import Log
from ...spec.common import ShapeOptions
from ...stats.sampling import grouped_error
from ...stats.variogram.document import folded
from ...stats.variogram.forecasting import FEWEST_TO_HIDE, HiddenHoles
from ...stats.variogram.spread import weighed
from .finishing import first_scores, score_models
from .searches import model_search

# They are given in the deposit's own directions, so only the user may bend them.
_DIRECTED = ("variogram", "training_image", "search_radius", "local_azimuth")
_FULLEST = 0.6


def with_folds(
    problem: Problem, options: ShapeOptions, log: Log
) -> tuple[Problem, list[dict[str, Any]]]:
    """With what to record of the domains that could be followed."""
    domains = problem.domains
    surface = problem.secondary.fold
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
    spatial = domains is not None and domains.has_levels
    if options.follow_domains and not (spatial or hasattr(options, "local_azimuth")):
        raise InputError("Here --follow-domains needs 3D --domains, such as solids. Give them.")
    solid = bool(domains and domains.bulk)
    asked = options.follow_domains and (solid or not hasattr(options, "local_azimuth"))
    by_default = (
        not (given or problem.rule or problem.samples.categories)
        and problem.samples.drillholes >= FEWEST_TO_HIDE
        and all(getattr(options, name, None) is None for name in _DIRECTED)
    )
    sheets = {}
    for label in range(len(names)) if asked or by_default else ():
        cells = problem.labels == label
        # The sides of a box are no walls.
        walled = cells.any() and (asked or solid or cells[bounding_window(cells)].mean() < _FULLEST)
        if walled and (fold := fold_of_cells(problem.grid, problem.shares_of(label), by_default)):
            sheets[label] = fold
    if not (folds := dict.fromkeys(range(len(names)), surface) if surface else dict(sheets)):
        return problem, []
    problem = replace(problem, sheets=sheets)
    record = []
    gains = _gains(problem, log) if by_default else {}
    for label in list(folds):
        subject = names[label] or "the grid"
        gain, error = gains.get(label, (None, 0))
        # The model without folds is freer to fit the same holes, so it must win clearly.
        if not (followed := not by_default or (gain is not None and gain > -error)):
            del folds[label]
        record.append({"domain": names[label], "followed": followed, "likelihood_gain": gain})
        if gain is not None:
            log.info(
                f"Unfolding {subject} changes a hidden sample's likelihood by {gain:+.1%} "
                f"(standard error {error:.1%}), and is {'not ' * (not followed)}used."
            )
        elif followed:
            log.info(f"Distances in {subject} are measured with it unfolded.")
    folds = {label: _laid_along(own, names[label], problem) for label, own in folds.items()}
    return _following(problem, folds), record


def _laid_along(fold: Fold, domain: str, problem: Problem) -> Fold:
    """A given image has its levels along the fold, and a given model its two longest ranges."""
    if problem.secondary.images:
        return fold.facing(np.array([0.0, 0, 1]))
    entries = problem.secondary.variograms or []
    own = [entry for entry in entries if folded(entry.domain) == folded(domain)] or entries
    shape = model_search([entry.model for entry in own], problem.grid)
    shortest, middle, _ = np.argsort(shape.radii)
    flat = shape.radii[shortest] < 0.8 * shape.radii[middle]
    return fold.facing(shape.axes[shortest]) if flat else fold


def _following(problem: Problem, folds: Mapping[int, Fold]) -> Problem:
    followed = replace(problem, folds=folds)
    object.__setattr__(followed, "memo", problem.memo)  # The weights hold for both.
    return followed


def _gains(problem: Problem, log: Log) -> dict[int, tuple[float, float]]:
    """With their errors. Each way has its own variogram, and forecasts the same samples."""
    losses = dict[int, Floats]()
    gains = {}
    for own in (problem, _following(problem, problem.sheets)):
        zones = own.zones(log)
        for zone, model in zip(zones, score_models(own, zones, log), strict=True):
            samples = weighed(first_scores(zone, zones))
            if zone.label in problem.sheets and samples.drillholes >= FEWEST_TO_HIDE:
                hidden = HiddenHoles(samples, 1, 4000)
                found = hidden.losses(model, along=False)
                gain = losses.setdefault(zone.label, found) - found
                error = float(grouped_error(gain, hidden.holes))
                gains[zone.label] = round(float(np.expm1(gain.mean())), 4), error
    return gains
