"""The settings and the checks of training images that the high-order methods share."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...arrays import Floats
from ...deposit.problem import Problem
from ...errors import InputError
from ...grid import Grid, step_vectors
from ...progress import Log
from ...simulate.blocks import refined_grid
from ...simulate.hosim.basis import kernel_table
from ...simulate.hosim.correction import Evidence
from ...simulate.hosim.effort import EFFORTS, GAUSSIAN_EFFORTS
from ...simulate.hosim.ground import Ground, ImageRules
from ...simulate.hosim.series import Series
from ...simulate.hosim.series_simulator import SeriesSettings
from ...simulate.hosim.simulator import ReplicateSettings
from ...simulate.hosim.training import FEWEST_CELLS, Training
from ...simulate.joint import Estimator
from ...simulate.zones import Zone
from ...stats.anisotropy import Ellipsoid
from ..method import report_unheld
from .variograms import given_search

HALO = 4  # A draw depends on the cells drawn around it, in ways that do not average out.
FALLBACKS = {
    "no_neighbours": "no neighbour was in reach, and the value came from the histogram",
    "template_reduced": "the image had no replicate of the template, which was made smaller",
    "copied": "the cell lies in a window that is a copy of part of the training image",
}
ROUTINES = {
    "series_vanished": "the series was zero for every replicate, and one of the closest was taken",
    "sample_replicates": "the replicates came from the samples, not from the image",
}
_LEGENDRE_ORDERS = {"replicates": 7, "series": 16}
_KNOTS = {"replicates": 6, "series": 50}
_SERIES_NEIGHBOURS = 24
_SERIES_REPLICATES = {"fast": 10_000, "normal": 40_000, "high": 160_000}
_CONFLICT = 1.4  # A ratio of variograms.
_ENOUGH_PAIRS = 50  # To make that ratio credible.
_FEWEST_PATTERNS = 50


def choose_estimator(
    problem: Problem,
    name: str,
    *,
    effort: tuple[str, int | None, int | None],
    series: tuple[str, int | None, int | None],
    literal: tuple[bool, str],
    histogram_control: float,
    image_histogram: bool,
) -> tuple[Estimator, dict[str, Any]]:
    """With its record. `literal` says whether the series is undamped, and its scale."""
    level, neighbours, replicates = effort
    basis, order, knots = series
    undamped, scale = literal
    order = order or (3 if basis == "splines" else _LEGENDRE_ORDERS[name])
    knots = _KNOTS[name] if knots is None else knots
    record = {"estimator": name, "basis": basis, "order": order}
    record["knots"] = knots if basis == "splines" else None
    if name == "series":
        settings = SeriesSettings(
            Series.of(basis, order, knots, not undamped),
            scale == "linear",
            neighbours or _SERIES_NEIGHBOURS,
            bool(neighbours),
            replicates or _SERIES_REPLICATES[level],
        )
        record |= {"neighbours": settings.neighbours, "replicates": settings.replicates}
        return settings, record | {"damped": not undamped, "scale": scale}
    if undamped or scale == "linear":
        raise InputError("--undamped and --scale are of the series. Give --estimator series too.")
    efforts = EFFORTS if problem.secondary.images else GAUSSIAN_EFFORTS
    passes = efforts[level].overridden(neighbours, replicates)
    record |= {"neighbours": max(passes.neighbours), "replicates": max(passes.replicates)}
    record |= {"kept": max(passes.kept), "adjustment": passes.adjustment}
    kernel = kernel_table(basis, order, knots)
    return ReplicateSettings(passes, kernel, histogram_control, image_histogram), record


def choose_rules(
    problem: Problem,
    log: Log,
    *,
    search: tuple[Any, Any],
    tolerances: tuple[float, float],
    histogram: str,
    samples_lead: bool,
    superimpose: bool,
) -> tuple[ImageRules, list[Zone], dict[str, Any]]:
    """The rules, the zones and the record, once the problem's images have been checked."""
    image_histogram = histogram == "training-image" or not len(problem.samples)
    zones = problem.zones(log, not image_histogram)
    images = problem.secondary.images
    if not problem.on_blocks:
        report_unheld(problem, zones, log)
    if image_histogram:
        for training, values in zip(images, problem.samples.values.T, strict=True):
            _check_range(values, training, log)
    ellipsoid = given_search(*search, problem.grid)
    if ellipsoid and images:
        _check_search(ellipsoid, images[0], refined_grid(problem.grid, problem.discretization), log)
    rules = ImageRules(
        ellipsoid, problem.discretization, image_histogram, superimpose, samples_lead, *tolerances
    )
    record = {
        "discretization": list(problem.discretization),
        "histogram": "training-image" if image_histogram else "samples",
        "searches": [],  # These two are found in preparing each zone.
        "contributions": [],
    }
    return rules, zones, record


def check_image(grounds: Sequence[Ground], estimator: Estimator, zone: Zone, log: Log) -> None:
    cells = np.count_nonzero(~np.isnan(grounds[0].layers[0].scores[-1]))
    if isinstance(estimator, SeriesSettings) and cells > estimator.replicates:
        log.info(
            f"The training image{zone.where} has {cells:,} replicates. Each realization takes "
            f"{estimator.replicates:,} of them, at random. See --replicates."
        )
    count = min(ground.patterns for ground in grounds)
    if count < _FEWEST_PATTERNS:
        log.warning(
            f"The training image{zone.where} is small for its features: it holds about "
            f"{int(count)} independent patterns. With under {_FEWEST_PATTERNS}, they repeat, and "
            "the realizations can be too rough. Give a larger --training-image, or check the "
            "variograms with `validate`."
        )


def image_under(zone: Zone, problem: Problem, training: Training, log: Log) -> Training:
    """The part of an image of the same ground that lies in the zone's domain."""
    if problem.domains is None:
        return training
    image = training.image
    values = np.where(problem.domains.paint(image.grid) == zone.label, image.values, np.nan)
    known = values[~np.isnan(values)]
    if len(known) < FEWEST_CELLS or known.min() == known.max():
        log.warning(f"Too little of the training image lies in {zone.name}, which uses all of it.")
        return training
    return Training.of(replace(image, values=values))


def report_evidence(evidence: Evidence, zone: Zone, given: bool, log: Log) -> dict[str, Any]:
    """Say how much the samples changed the image's two-point statistics, and where they clash."""
    where = zone.where
    lengths = evidence.lengths
    if evidence.corrected:
        shown = zip(lengths[::2], evidence.shares[::2], strict=True)
        parts = ", ".join(f"{share:.0%} at {length:.0f}" for length, share in shown)
        log.info(
            f"The samples' share in the variogram{where}, by lag in the image's cells: {parts}."
        )
    else:
        log.info(f"The samples{where} do not contradict the image's variogram, which is kept.")
    gaps = np.where(evidence.pairs >= _ENOUGH_PAIRS, np.abs(np.log(evidence.ratios)), 0)
    if given and evidence.corrected and np.nanmax(gaps) > np.log(_CONFLICT):
        worst = int(np.nanargmax(gaps))
        log.warning(
            f"The training image conflicts with the samples{where}: at a lag of "
            f"{lengths[worst]:.0f} of its cells, their variogram is {evidence.ratios[worst]:.2g} "
            f"times its own, from {evidence.pairs[worst]:,} pairs. The samples prevail where they "
            "have pairs. Check that the image shows this kind of ground at this scale."
        )
    return {
        "domain": zone.name,
        "image_corrected": evidence.corrected,
        "lags": lengths.round(2).tolist(),
        "pairs": evidence.pairs.tolist(),
        "variogram_ratios": [
            None if np.isnan(r) else round(r, 3) for r in evidence.ratios.tolist()
        ],
        "sample_shares": evidence.shares.round(3).tolist(),
    }


def _check_search(search: Ellipsoid, training: Training, grid: Grid, log: Log) -> None:
    reach = np.linalg.norm(np.linalg.inv(step_vectors(grid) @ search.scaling), axis=0)
    if np.any((reach > training.longest_lag + 1)[3 - grid.ndim :]):
        log.warning("The search was cut to the longest lags that the training image can give.")


def _check_range(values: Floats, training: Training, log: Log) -> None:
    """An image in other units than the samples must not lend them its histogram unnoticed."""
    image = training.image.values
    low = np.nanmin(image)
    high = np.nanmax(image)
    beyond = np.count_nonzero((values < low) | (values > high))
    if beyond > 0.05 * len(values):
        log.warning(
            f"{beyond:,} of {len(values):,} samples lie outside the training image's range, "
            f"{low:g} to {high:g}. If their units differ, use --histogram samples."
        )
