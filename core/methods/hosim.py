"""High-order simulation of one variable, on points or directly on blocks."""

from __future__ import annotations

from dataclasses import replace

from ..deposit.problem import Problem
from ..progress import Log
from ..simulate.hosim.simulator import HighOrderSimulator, target_histogram
from ..simulate.runner import Seed, Simulator
from ..simulate.sequential.steps import Keeper
from ..simulate.zones import Zone
from ..spec.hosim import HighOrderOptions
from ..stats.variogram.forecasting import FEWEST_TO_HIDE
from .common.high_order import (
    FALLBACK_WORDS,
    GAUSSIAN_CAVEAT,
    ROUTINE_WORDS,
    GaussianImages,
    check_patterns,
    choose_settings,
    describe_settings,
    image_footprint,
    image_under,
    report_evidence,
)
from .common.searches import describe_search
from .method import Fitted, Method


def fit(problem: Problem, options: HighOrderOptions, log: Log) -> Fitted:
    settings, zones = choose_settings(options, problem, log)
    if not problem.secondary.images and problem.samples.drillholes >= FEWEST_TO_HIDE:
        # The image's model was chosen on hidden holes. Pairs in wide angles would only blur it.
        settings = replace(settings, samples_lead=False)
    model = describe_settings(options, settings)
    given = problem.secondary.images
    built = None
    if not given:
        log.warning(f"No --training-image was given, so one is simulated. {GAUSSIAN_CAVEAT}")
        built = GaussianImages(zones, settings.discretization, log)
        model.update(variogram=built.document, variogram_choices=built.choices)

    def prepare(index: int, zone: Zone, seed: Seed, _: Keeper) -> Simulator:
        training = built.training(zones[index], seed.child(2**32)) if built else given[0]
        if options.superimpose:
            training = image_under(zone, problem, training, log)
        histogram = target_histogram(zone, training, settings.image_histogram)
        simulator = HighOrderSimulator(zone, [training], [histogram], settings, seed, log.check)
        check_patterns(simulator.patterns, zone, log)
        search = describe_search(simulator.search, problem.grid.ndim)
        model["searches"].append({"domain": zone.name, **search})
        if evidence := simulator.evidence[0]:
            model["contributions"].append(report_evidence(evidence, zone, bool(given), log))
        return simulator

    return Fitted(
        problem,
        zones,
        prepare,
        model,
        FALLBACK_WORDS,
        ROUTINE_WORDS,
        steered=settings.steered(zones),
    )


METHOD = Method(fit, image_footprint)
