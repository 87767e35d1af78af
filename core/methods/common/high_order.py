"""The settings, training images and reports that the high-order methods share.

Training images for a high-order run that was given none.
"""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from ...arrays import Floats
from ...deposit.problem import Problem
from ...grid import Grid, Image, resized, step_vectors
from ...progress import Log
from ...samples import Samples, with_values
from ...simulate.blocks import refined_grid
from ...simulate.hosim.basis import DEFAULT_ORDER, kernel_table
from ...simulate.hosim.correction import Evidence
from ...simulate.hosim.effort import EFFORTS, GAUSSIAN_EFFORTS
from ...simulate.hosim.simulator import BYTES_A_CELL, Settings
from ...simulate.hosim.training import FEWEST_CELLS, Training
from ...simulate.runner import Seed
from ...simulate.sequential.gaussian import GaussianSimulator
from ...simulate.sequential.steps import Kriging, Steps
from ...simulate.zones import Zone
from ...spec.hosim import HighOrderOptions
from ...stats.anisotropy import Ellipsoid
from ...stats.histogram import normal_scores
from ...stats.variogram.model import VariogramModel
from ..method import Footprint, report_unheld
from .searches import given_search, model_search
from .variograms import ModelSource

FALLBACK_WORDS = {
    "no_neighbours": "no neighbour was in reach, and the value came from the histogram",
    "template_reduced": "the image had no replicate of the template, which was made smaller",
    "copied": "the cell lies in a window that is a copy of part of the training image",
}
ROUTINE_WORDS = {
    "series_vanished": "the series was zero for every replicate, and one of the closest was taken",
    "sample_replicates": "the replicates came from the samples, not from the image",
}
_CONFLICT, _ENOUGH_PAIRS = 1.4, 50  # A ratio of variograms, and the pairs that make it credible.
_FEWEST_PATTERNS = 50


def choose_settings(
    options: HighOrderOptions, problem: Problem, log: Log
) -> tuple[Settings, list[Zone]]:
    """With the zones, once the problem's images have been checked against the settings."""
    image_histogram = options.histogram == "training-image" or not len(problem.samples)
    zones = problem.zones(log, own_histogram=not image_histogram)
    images = problem.secondary.images
    if not problem.on_blocks:
        report_unheld(problem, zones, log, "condition without showing in it")
    if image_histogram:
        for training, values in zip(images, problem.samples.values.T, strict=True):
            check_range(values, training, log)
    if (search := given_search(options, problem.grid)) and images:
        check_search(search, images[0], refined_grid(problem.grid, problem.discretization), log)
    effort = (EFFORTS if images else GAUSSIAN_EFFORTS)[options.effort]
    settings = Settings(
        effort.overridden(options.neighbours, options.replicates),
        kernel_table(options.basis, options.order or DEFAULT_ORDER[options.basis], options.knots),
        search,
        problem.discretization,
        options.histogram_control,
        image_histogram,
        options.superimpose,
        options.lead == "samples",
        options.lag_tolerance,
        options.angle_tolerance,
    )
    return settings, zones


def image_footprint(_: HighOrderOptions, variables: int) -> Footprint:
    return Footprint(BYTES_A_CELL * variables)


def describe_settings(options: HighOrderOptions, settings: Settings) -> dict[str, Any]:
    """The settings as used. Its lists grow as the zones are prepared."""
    return {
        "basis": options.basis,
        "order": options.order or DEFAULT_ORDER[options.basis],
        "knots": options.knots if options.basis == "splines" else None,
        **{key: max(getattr(settings.effort, key)) for key in ("neighbours", "replicates", "kept")},
        "adjustment": settings.effort.adjustment,
        "discretization": list(settings.discretization),
        "histogram": "training-image" if settings.image_histogram else "samples",
        "searches": [],
        "contributions": [],
    }


def check_search(search: Ellipsoid, training: Training, grid: Grid, log: Log) -> None:
    reach = np.linalg.norm(np.linalg.inv(step_vectors(grid) @ search.scaling), axis=0)
    if np.any((reach > training.longest_lag + 1)[3 - grid.ndim :]):
        log.warning("The search was cut to the longest lags that the training image can give.")


def check_patterns(count: float, zone: Zone, log: Log) -> None:
    if count < _FEWEST_PATTERNS:
        log.warning(
            f"The training image{zone.where} is small for its features: it holds about "
            f"{int(count)} independent patterns. With under {_FEWEST_PATTERNS}, they repeat, and "
            "the realizations can be too rough. Give a larger --training-image, or check the "
            "variograms with `validate`."
        )


def check_range(values: Floats, training: Training, log: Log) -> None:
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


GAUSSIAN_CAVEAT = (
    "An image from Gaussian simulation is poor in high-order structure, so it gives patterns much "
    "like those of sgs. An image from dense samples or from a like deposit gives more."
)
_FEWEST_CELLS = {2: (120, 120), 3: (64, 48, 24)}  # Along x, y and z, so that templates fit.
_MOST_CELLS = 1_000_000
_NEIGHBOURS = 24


class GaussianImages:
    """One Gaussian realization a zone, from its own samples, on a full box around its middle."""

    def __init__(self, zones: list[Zone], discretization: tuple[int, int, int], log: Log) -> None:
        self._discretization = discretization
        self._log = log
        scored = [
            z.flat(with_values(z.samples, normal_scores(z.samples, z.population))) for z in zones
        ]
        source = ModelSource(None, "normal-scores", log)
        pooled = Samples.joined(scored)
        self._parts: dict[Zone, tuple[Floats, VariogramModel]] = {}
        for zone, own in zip(zones, scored, strict=True):
            log.progress("Fitting", len(self._parts) / len(zones))
            self._parts[zone] = (own.values[:, 0], source.model(zone.name, own, pooled))
        self.document = source.document()
        self.choices = source.choices

    def training(self, zone: Zone, seed: Seed) -> Training:
        scores, model = self._parts[zone]
        grid = _box(refined_grid(zone.grid, self._discretization))
        whole = replace(
            zone,
            grid=grid,
            mask=np.ones(grid.shape, bool),
            samples=zone.flat(zone.samples),
            fold=None,
        )
        kriging = Kriging([model], model_search([model], grid), _NEIGHBOURS, shared_path=False)
        simulator = GaussianSimulator(
            Steps(whole, kriging, seed, lambda *_: None), scores, scores, 0.0
        )
        values = simulator.realize(range(1), lambda _: self._log.check()).values
        return replace(Training.of(Image(grid, values[0, 0])), model=model)


def _box(grid: Grid) -> Grid:
    counts = np.maximum(grid.size, _FEWEST_CELLS[grid.ndim])
    while np.prod(counts, dtype=float) > _MOST_CELLS:
        counts = np.minimum(counts, int(0.95 * counts.max()))
    return resized(grid, (grid.size - counts) // 2, counts)
