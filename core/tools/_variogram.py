"""Experimental variograms and their models, as a tool of their own."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import cast

import numpy as np

from ..arrays import Mask
from ..deposit.sample_sets import FEWEST_SAMPLES, require_histogram
from ..errors import InputError
from ..io.layers import write_layer
from ..io.samples import SampleFile
from ..io.variogram_files import points_table, read_models, write_map, write_models
from ..methods.common.variograms import ModelSource, subject_of
from ..progress import Log
from ..result import Result
from ..samples import Samples
from ..spec.analysis import MOST_STRUCTURES, Variogram
from ..stats.histogram import normal_scores
from ..stats.variogram.fitting import FitSettings
from ..stats.variogram.model import SHAPES, VariogramModel, figure
from ..stats.variogram.views import Lags, View, map_box, view
from ._inputs import read_rock_logs, read_sample_file, read_sample_set
from ._job import Job, tool

_MOST_DIRECTIONS = 36
Subject = tuple[str, Samples, VariogramModel]  # A domain, its transformed samples, their model.


@tool(Variogram)
def variogram(options: Variogram, job: Job) -> Result:
    """The result's `data` is the content of the model file, and its `model` is the same.

    >>> model = tools.variogram(samples=samples, value="Au")
    >>> tools.sgs(samples=samples, value="Au", variogram=model, seed=1).data.realizations
    20
    """
    log = job.log
    file, transform = _read(options, log)
    sampled = read_sample_set(options, file, log)
    ndim = sampled.samples.ndim
    domains = sampled.domains.names if sampled.domains else ("",)
    given = None if options.variogram is None else read_models(options.variogram, log)
    source = ModelSource(given, transform, log, _fit_settings(options, ndim))
    lags = _lag_settings(options, ndim)
    groups = sampled.by_domain(log)
    sets = _transformed(groups, transform, cast(tuple[float, ...], options.cutoff or ()))
    pools = [Samples.joined(by_domain) for by_domain in sets]

    subjects: list[Subject] = []
    for index, domain in enumerate(domains):
        for by_domain, pooled in zip(sets, pools, strict=True):
            log.progress("Fitting", len(subjects) / (len(domains) * len(sets)))
            subjects.append(
                (domain, by_domain[index], source.model(domain, by_domain[index], pooled))
            )
    document = source.document()
    if path := job.outputs.get("output"):
        write_models(path, document)
    if job.outputs.keys() - {"output"}:
        _write_views(_views(subjects, pools[0], transform, lags, log), transform, job)
    return Result({"transform": transform, "samples": len(pools[0]), "model": document}, document)


def _read(options: Variogram, log: Log) -> tuple[SampleFile, str]:
    """The samples, and the transform that the options or the kind of field call for."""
    transform = options.transform
    if options.cutoff:
        if transform == "raw":
            raise InputError("--cutoff makes indicators, not --transform raw. Leave one out.")
        if len(options.value) > 1:
            raise InputError("A --cutoff applies to one grade. Give --value just one field.")
        return read_sample_file(options, log, hole=options.hole), "indicator"
    if options.variogram is not None and transform == "normal-scores":
        named = {entry.transform for entry in read_models(options.variogram, log)}
        if named in ({"raw"}, {"indicator"}):
            log.info(f"The transform is '{(transform := named.pop())}', as in --variogram.")
    if transform == "indicator":
        return _read_categories(options, log), transform
    try:
        return read_sample_file(options, log, hole=options.hole), transform
    except InputError as error:
        try:
            file = _read_categories(options, log)
        except InputError:
            raise error from None
        if transform == "raw" or all(name == str(code) for code, name in file.categories):
            raise
    log.info(f"'{file.names[0]}' holds text, so each of its categories gets an indicator model.")
    return file, "indicator"


def _read_categories(options: Variogram, log: Log) -> SampleFile:
    try:
        return read_rock_logs(options, log, hole=options.hole)
    except InputError as error:
        if "categor" in str(error).lower() or "codes" in str(error):
            raise InputError(f"{error} For the indicator of a grade, give --cutoff.") from error
        raise


def _transformed(
    groups: list[Samples], transform: str, cutoffs: Sequence[float]
) -> list[list[Samples]]:
    """For each set of variables that shares a model, every domain's transformed samples."""
    pooled = Samples.joined(groups)
    require_histogram(pooled)
    if transform == "raw":
        return [groups]
    if transform == "normal-scores":
        return [[_scored(group, pooled) for group in groups]]
    if not cutoffs:
        return [
            [_indicator(group, group.values == code, name) for group in groups]
            for code, name in pooled.categories
        ]
    low = pooled.values.min()
    high = pooled.values.max()
    if outside := [cutoff for cutoff in cutoffs if not low <= cutoff < high]:
        raise InputError(
            f"All samples lie on one side of --cutoff {outside[0]:g}. Give one between {low:g} "
            f"and {high:g}."
        )
    return [
        [_indicator(g, g.values > cutoff, f"{g.names[0]} > {cutoff:.12g}") for g in groups]
        for cutoff in dict.fromkeys(cutoffs)
    ]


def _scored(samples: Samples, pooled: Samples) -> Samples:
    counts = np.count_nonzero(~np.isnan(samples.values[samples.weights > 0]), axis=0)
    population = samples if counts.min() >= FEWEST_SAMPLES else pooled
    return replace(samples, values=normal_scores(samples, population))


def _indicator(samples: Samples, holds: Mask, name: str) -> Samples:
    return replace(samples, values=holds.astype(float), names=(name,), categories=())


def _views(
    subjects: list[Subject], pooled: Samples, transform: str, lags: Lags, log: Log
) -> list[View]:
    box = map_box(pooled, [model for _, _, model in subjects], lags)
    views = list[View]()
    for domain, samples, model in subjects:
        log.progress("Measuring", len(views) / len(subjects))
        views.append(seen := view(domain, samples, transform, model, lags, box, log.check))
        subject = subject_of(domain, samples.names, transform)
        if empty := [curve.name for curve in seen.curves if not curve.measured.pairs.any()]:
            log.warning(
                f"There are no pairs of {subject} at the chosen lags for: {'; '.join(empty)}. "
                "Raise --lag-size, --tolerance or --bandwidth."
            )
        if math.isfinite(seen.map.complete_to):
            log.info(
                f"The experimental variograms of {subject} use all pairs up to "
                f"{figure(seen.map.complete_to)} apart, and an even share of the longer ones."
            )
    return views


def _write_views(views: list[View], transform: str, job: Job) -> None:
    if path := job.outputs.get("table"):
        write_layer(points_table(views), path)
    if path := job.outputs.get("map"):
        write_map(views, path, job.record())
    if path := job.outputs.get("plot"):
        from ..report.variogram import plot_variograms

        if left_out := plot_variograms(views, transform, path):
            job.log.warning(f"The plot has no room for {left_out} of its panels. See --table.")


def _fit_settings(options: Variogram, ndim: int) -> FitSettings:
    for name in ("shapes", "structures", "nugget", "angles", "isotropic"):
        value = getattr(options, name)
        if options.variogram is not None and value is not None and value is not False:
            raise InputError(f"--{name} steers a fit, and --variogram replaces it. Leave one out.")
    angles = cast(tuple[float, ...], options.angles or ())
    if angles and options.isotropic:
        raise InputError("An --isotropic model has no --angles. Leave one out.")
    if ndim == 2 and any(angles[1:]):
        raise InputError("The run is 2D, so it has no dip or rake. Give --angles only an azimuth.")
    if options.nugget == 1:
        raise InputError(
            "A --nugget of 1 leaves nothing to fit. Give a share below 1, such as 0.2."
        )
    azimuth, dip, rake = (*angles, 0.0, 0.0, 0.0)[:3]
    return FitSettings(
        _shapes(options),
        options.structures,
        options.nugget,
        (azimuth, dip, rake) if angles else None,
        options.isotropic,
        options.lag_size and options.lag_size * (options.lags + 0.5),
    )


def _shapes(options: Variogram) -> tuple[str, ...]:
    # Python callers may pass a list, which arrives here as its text.
    words = (word.strip(" '\"()[]").lower() for word in (options.shapes or "").split(","))
    shapes = tuple(filter(None, words))
    if unknown := [shape for shape in shapes if shape not in SHAPES]:
        raise InputError(f"--shapes cannot hold '{unknown[0]}'. Use: {', '.join(SHAPES)}.")
    if len(shapes) > MOST_STRUCTURES:
        raise InputError(
            f"--shapes names {len(shapes)} structures. Give at most {MOST_STRUCTURES}."
        )
    if len(shapes) > 1 and options.structures not in (None, len(shapes)):
        raise InputError(
            f"--shapes names {len(shapes)} structures, but --structures is {options.structures}. "
            "Leave --structures out."
        )
    return shapes


def _lag_settings(options: Variogram, ndim: int) -> Lags:
    azimuths = cast(tuple[float, ...], options.azimuths or ())
    dips = cast(tuple[float, ...], options.dips or ())
    if dips and (not azimuths or len(dips) not in (1, len(azimuths))):
        raise InputError("--dips go with --azimuths. Give one dip for all azimuths, or one each.")
    if ndim == 2 and any(dips):
        raise InputError("The run is 2D, so its directions have no dip. Leave --dips out.")
    if len(azimuths) > _MOST_DIRECTIONS:
        raise InputError(f"--azimuths has too many directions. Give at most {_MOST_DIRECTIONS}.")
    directions = tuple(zip(azimuths, (dips or (0.0,)) * len(azimuths), strict=False))
    return Lags(options.lags, options.lag_size, directions, options.tolerance, options.bandwidth)
