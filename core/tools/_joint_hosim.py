"""Joint high-order simulation of several grades, on points or on blocks."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..arrays import Floats
from ..errors import InputError
from ..io.ensembles import open_ensemble
from ..io.images import Raster
from ..io.samples import SampleFile, read_sample_file
from ..progress import Log
from ..result import Result
from ..samples import Samples
from ..simulate.blocks import refined_grid
from ..simulate.factors.totals import Total
from ..simulate.hosim.simulator import BYTES_A_CELL, Settings
from ..simulate.hosim.training import Training
from ..simulate.joint.factors import FactorSimulator
from ..simulate.joint.finishing import Finished
from ..simulate.joint.images import JointImage
from ..simulate.joint.shared import SharedSimulator
from ..simulate.runner import Seed, Simulator
from ..simulate.zones import Zone
from ..spec.joint_hosim import JointHosim
from ..stats.multivariate.dominance import Decorrelation, decorrelate
from ..stats.multivariate.tensors import Tensors, joint_cumulants, standardized
from ._block_hosim import as_blocks
from ._steps import high_order
from ._steps.job import Job, tool
from ._steps.joint_errors import describe_errors, simulated_cumulants
from ._steps.joint_images import fit_images, open_images
from ._steps.searches import describe_search
from ._steps.sequences import splits_of, with_values
from ._steps.simulation import Method, demand_of, simulate
from ._steps.site import Site, read_site
from ._steps.totals import read_limit
from ._steps.training import require_same_ground
from ._steps.variables import (
    completed_values,
    fewest_for,
    require_independent,
    require_several,
    score_zones,
)
from ._steps.zoning import report_unheld, split_site

_LARGEST_TENSOR = 100_000  # Entries.
_MOST_PLOTTED_ZONES = 6
_MENDED = {
    "out_of_range": "the factors gave a grade beyond its range, which was brought to the limit",
    "over_limit": "the total was above --total-limit, and was lowered to it",
}


@dataclass(frozen=True, eq=False)
class _Subject:
    """A zone whose samples have every variable, with what its realizations are to look like."""

    zone: Zone
    image: JointImage
    reference: str
    cumulants: Tensors  # Of the reference, on the support of the cells.
    decorrelation: Decorrelation | None


@tool(JointHosim)
def joint_hosim(options: JointHosim, job: Job) -> Result:
    """The result's `data` is the `Ensemble`, which stays in memory if there is no `output`."""
    log = job.log
    file = None if options.samples is None else read_sample_file(options, log)
    if names := file.names if file else tuple(dict.fromkeys(options.value or ())):
        require_several(names, "hosim")
    rasters, names = open_images(options, names, log)
    _check_order(len(names), options.cumulant_order)
    site = _read_site(options, job, file, rasters[0], names)
    splits, limit = (
        splits_of(options.discretization, site.grid),
        read_limit(options, names, site.samples, log),
    )
    image_histogram = options.histogram == "training-image" or file is None
    zones = split_site(site, options, log, own_histogram=not image_histogram)
    if on_points := max(splits) == 1:
        report_unheld(site, zones, log, "count only in the histogram")
    settings = high_order.choose_settings(options, site.grid, splits, image_histogram)
    model = high_order.describe_settings(options, settings) | {"method": options.method}
    trainings = _read_images(options, site, rasters, settings, log)
    subjects = [
        _subject(options, site, zone, trainings, settings, log)
        for zone in _completed(zones, image_histogram, log)
    ]
    model["imputed"] = dict(
        zip(names, np.isnan(site.samples.values).sum(axis=0).tolist(), strict=True)
    )
    model["factors"] = [
        _describe_factors(s.zone, s.decorrelation) for s in subjects if s.decorrelation
    ]

    def prepare(zone: Zone, seed: Seed) -> Simulator:
        subject = subjects[zones.index(zone)]
        method = _prepare_method(subject, settings, seed, model, log)
        lows, highs = np.array([own.values[[0, -1]] for own in subject.image.histograms], float).T
        total = limit.cutting(lows, highs, zone.where) if limit else Total.none()
        return Finished(method, zone, subject.zone.samples.values, total, on_points)

    method = Method(prepare, model, high_order.FALLBACK_WORDS | _MENDED, high_order.ROUTINE_WORDS)
    result = simulate(options, job, site, zones, method)
    ensemble = open_ensemble(path) if (path := job.outputs.get("output")) else result.data
    found = simulated_cumulants(ensemble, site, zones, options.cumulant_order, log)
    checked = [(subject, own) for subject, own in zip(subjects, found, strict=True) if own]
    result["errors"] = [
        describe_errors(s.zone, s.reference, s.cumulants, own, log) for s, own in checked
    ]
    _plot(checked, job)
    return result


def _check_order(variables: int, order: int) -> None:
    if variables**order > _LARGEST_TENSOR:
        raise InputError(
            f"{variables} variables have {variables**order:,} joint cumulants of order {order}, "
            f"and the most is {_LARGEST_TENSOR:,}. Lower --cumulant-order, or give fewer variables."
        )


def _read_site(
    options: JointHosim, job: Job, file: SampleFile | None, guide: Raster, names: tuple[str, ...]
) -> Site:
    if options.discretization:
        guide = as_blocks(guide, options)
    elif options.image_scale == "cells":
        guide = replace(guide, placed=False, placed_in_z=False)
    demand = demand_of(options, job, BYTES_A_CELL * len(names), len(names))
    site = read_site(replace(options, value=None), file, demand, job.log, guide)
    nothing = Samples.at(np.empty((0, site.grid.ndim)), np.empty(0), names)
    return site if file else replace(site, samples=nothing)


def _read_images(
    options: JointHosim, site: Site, rasters: list[Raster], settings: Settings, log: Log
) -> list[Training]:
    points, samples = refined_grid(site.grid, settings.splits), site.samples
    if options.superimpose:
        require_same_ground(rasters[0], points, samples)
    trainings = fit_images(rasters, samples.names, points, options.image_scale == "ground", log)
    if settings.image_histogram:
        for training, values in zip(trainings, samples.values.T, strict=True):
            high_order.check_range(
                replace(site, samples=with_values(samples, values)), training, log
            )
    if settings.search:
        high_order.check_search(settings.search, trainings[0], points, log)
    return trainings


def _completed(zones: list[Zone], image_histogram: bool, log: Log) -> list[Zone]:
    """The zones with one fixed draw in the gaps of their samples."""
    if not any(np.isnan(zone.population.values).any() for zone in zones):
        if not image_histogram:
            for zone in zones:
                require_independent(zone.samples.names, zone.population.values, zone.where)
        return zones
    pairs = zip(zones, score_zones(zones, log), strict=True)
    filled = [replace(zone.samples, values=completed_values(zone, own)) for zone, own in pairs]
    pooled = Samples.joined(filled)
    return [
        replace(zone, samples=own, population=own if zone.population is zone.samples else pooled)
        for zone, own in zip(zones, filled, strict=True)
    ]


def _subject(
    options: JointHosim,
    site: Site,
    zone: Zone,
    trainings: list[Training],
    settings: Settings,
    log: Log,
) -> _Subject:
    log.check()
    if options.superimpose:
        parts = [high_order.image_under(zone, site, training, log) for training in trainings]
        trainings = (
            parts if all(a is not b for a, b in zip(parts, trainings, strict=True)) else trainings
        )
    population, order = zone.population, options.cumulant_order
    image = JointImage.of(trainings, None if settings.image_histogram else population)
    for name, histogram in zip(population.names, image.histograms, strict=True):
        if histogram.values[0] == histogram.values[-1]:
            raise InputError(
                f"'{name}' is {histogram.values[0]:g} in every sample{zone.where}, so it has no "
                "joint cumulants there. Leave it out of --value, or merge that domain with another."
            )
    enough = np.count_nonzero(population.weights) >= fewest_for(len(trainings))
    if enough and settings.samples_lead and not settings.image_histogram:
        image = image.led_by(population, log.check)
        log.info(f"The images' scatter plots were moved towards the samples'{zone.where}.")
        reference, points = "samples", joint_cumulants(population.values, order, population.weights)
    else:
        reference, points = "training-image", _cumulants(image.grades(), order, log)
    cumulants = points
    if max(settings.splits) > 1:
        reference, cumulants = (
            "training-image",
            _cumulants(image.grades(settings.splits), order, log),
        )
    decorrelation = decorrelate(points, log.check) if options.method == "factors" else None
    return _Subject(zone, image, reference, cumulants, decorrelation)


def _cumulants(grades: Floats, order: int, log: Log) -> Tensors:
    rows = grades[:, ~np.isnan(grades[0])].T
    if not len(rows):
        raise InputError(
            "No block fits in the training images. Use larger ones, or smaller blocks."
        )
    return joint_cumulants(rows, order, None, log.check)


def _prepare_method(
    subject: _Subject, settings: Settings, seed: Seed, model: dict[str, Any], log: Log
) -> Simulator:
    zone, image, names = subject.zone, subject.image, subject.zone.samples.names
    method: FactorSimulator | SharedSimulator
    if found := subject.decorrelation:
        method = FactorSimulator(zone, image, found.loadings, settings, seed, log.check)
        names = tuple(f"factor {k + 1}" for k in range(len(names)))
        before, after = found.objectives
        log.info(f"Decorrelation{zone.where} took the objective from {before:.3g} to {after:.3g}.")
    else:
        method = SharedSimulator(zone, image, settings, seed, log.check)
    high_order.check_patterns(method.patterns, zone, log)
    model["searches"].append(
        {"domain": zone.name, **describe_search(method.search, zone.grid.ndim)}
    )
    for name, evidence in zip(names, method.evidence, strict=True):
        if evidence:
            named = replace(zone, name=name + zone.where)
            figures = high_order.report_evidence(evidence, named, zone.grid, True, log)
            model["contributions"].append(figures | {"domain": zone.name, "variable": name})
    return method


def _describe_factors(zone: Zone, found: Decorrelation) -> dict[str, Any]:
    before, after = found.objectives
    return {
        "domain": zone.name,
        "loadings": found.loadings.tolist(),
        "objective": {"before": before, "after": after},
        "minima": sorted({round(value, 4) for value in found.minima}),
    }


def _plot(checked: list[tuple[_Subject, Tensors]], job: Job) -> None:
    if not (path := job.outputs.get("plot")):
        return
    from ..report.tensors import TensorRow, plot_tensors

    if len(checked) > _MOST_PLOTTED_ZONES:
        job.log.info(f"The plot shows {_MOST_PLOTTED_ZONES} of the {len(checked)} domains.")
    rows = []
    for subject, found in checked[:_MOST_PLOTTED_ZONES]:
        names, where = subject.zone.samples.names, subject.zone.where
        title = subject.reference.replace("-", " ").capitalize()
        rows.append(TensorRow(title + where, names, standardized(subject.cumulants)))
        if subject.decorrelation:
            factors = [f"Y{k + 1}" for k in range(len(names))]
            rows.append(TensorRow("Factors" + where, factors, subject.decorrelation.after))
        rows.append(TensorRow("Realizations" + where, names, standardized(found)))
    plot_tensors(rows, path)
