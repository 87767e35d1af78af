"""A site as zones: each domain's cells, samples and declustering weights."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from ...arrays import Floats
from ...errors import InputError
from ...grid import bounding_window, contains, crop, locate
from ...io.domains import OUTSIDE
from ...io.rock_models import RockModel
from ...progress import Log
from ...samples import Samples
from ...simulate.conditioning import place_samples
from ...simulate.zones import Zone
from ...spec.common import WeightOptions
from ...stats.decluster import Region, default_sizes, nearest_weights, scan_cells
from ...wording import counted, listed
from .site import Site
from .survey import Survey

FEWEST_SAMPLES = 10  # For a histogram.
_HEAVY_SHARE = 0.1


def split_site(
    site: Site, options: WeightOptions, log: Log, own_histogram: bool = True, cascade: bool = True
) -> list[Zone]:
    """A zone for each domain with cells. With `own_histogram`, the samples must give one.

    In a `cascade`, a simulated rock's zone has every cell that the rock may fill.
    """
    names = site.domains.names if site.domains else ("",)
    groups = samples_by_domain(site, options, log)
    pooled = Samples.joined(groups)
    if own_histogram:
        require_histogram(pooled, "" if site.domains is None else " in the domains")
    extents = None
    if isinstance(site.domains, RockModel) and cascade:
        extents = site.domains.extents(site.grid)
    elif isinstance(site.domains, RockModel):
        log.info("Each cell takes its likeliest rock among the realizations in --domains.")
    zones, empty = [], []
    for label, (name, samples) in enumerate(zip(names, groups, strict=True)):
        cells = extents(label) & (site.labels != OUTSIDE) if extents else site.labels == label
        if not cells.any():
            empty.append(name)
            continue
        window = bounding_window(cells)
        enough = np.count_nonzero(samples.weights) >= FEWEST_SAMPLES or not own_histogram
        grid, mask = crop(site.grid, window), cells[window].copy()
        zones.append(Zone(name, window, grid, mask, samples, samples if enough else pooled, label))
    if empty:
        log.warning(f"No cell to fill has its centre in these domains: {listed(empty, 10)}.")
    if poor := [f"{z.name} ({len(z.samples)})" for z in zones if z.population is not z.samples]:
        log.warning(
            f"These domains have fewer than {FEWEST_SAMPLES} samples, and take the histogram of "
            f"all domains together: {listed(poor, 10)}."
        )
    return zones


def require_histogram(samples: Samples, where: str = "") -> None:
    for name, values in zip(samples.names, samples.values.T, strict=True):
        known = values[~np.isnan(values) & (samples.weights > 0)]
        if len(known) < FEWEST_SAMPLES:
            raise InputError(
                f"'{name}' has {counted(len(known), 'sample')}{where}, and a histogram needs at "
                f"least {FEWEST_SAMPLES}. Add samples, or check the filter and the domains."
            )
        if known.min() == known.max():
            only = dict(samples.categories).get(int(known[0]), f"{known[0]:g}")
            raise InputError(
                f"'{name}' is {only} in every sample{where}, so nothing varies. "
                "Choose another field."
            )


def samples_by_domain(survey: Survey, options: WeightOptions, log: Log) -> list[Samples]:
    """Each domain's samples with their weights, in the order of its names; or all as one."""
    samples, domains = survey.samples, survey.domains
    if domains is None:
        return [declustered(samples, options, None, log)]
    labels = survey.sample_labels
    if outside := int(np.count_nonzero(labels == OUTSIDE)):
        if outside == len(samples):
            raise InputError(
                "No sample lies in a domain. Check the CRS of both and the domains' elevations, "
                "or set --clip-only to use samples from outside."
            )
        log.warning(
            f"{counted(outside, 'sample')} outside all domains left out. "
            "With --clip-only they would be used."
        )

    def region(label: int) -> Region:
        find = domains.locate_in_mosaic if isinstance(domains, RockModel) else domains.locate
        return lambda points: find(points) == label

    groups = []
    for label, name in enumerate(domains.names):
        log.progress("Declustering", label / len(domains.names))
        groups.append(declustered(samples.take(labels == label), options, region(label), log, name))
    return groups


def declustered(
    samples: Samples, options: WeightOptions, region: Region | None, log: Log, domain: str = ""
) -> Samples:
    """The samples with weights whose mean is 1."""
    if not len(samples):
        return samples
    points, values = samples.points, samples.values[:, np.isnan(samples.values).all(0).argmin()]
    if samples.categories:  # Cells are sized by the share of the commonest one.
        values = samples.indicators()[:, samples.indicators().sum(axis=0).argmax()]
    weights: Floats = np.ones(len(samples))
    if options.weight:
        weights = samples.weights / (samples.weights.mean() or 1)
    elif options.decluster == "cell":
        filled = np.where(np.isnan(values), np.nanmean(values), values)
        weights = scan_cells(points, filled, default_sizes(points, 25)).weights
    elif options.decluster != "none":
        weights = nearest_weights(points, region)
    share = weights.max() / len(weights)
    if len(samples) >= 3 * FEWEST_SAMPLES and share > _HEAVY_SHARE:
        place = ", ".join(f"{v:.10g}" for v in points[weights.argmax(), : samples.ndim])
        log.warning(
            f"The sample at ({place}) carries {share:.0%} of the weight"
            f"{f' in {domain}' if domain else ''}. Check its place, or change --decluster."
        )
    return replace(samples, weights=weights)


def report_unheld(site: Site, zones: list[Zone], log: Log, fate: str) -> None:
    """Say why a sample on the grid may not show in the realizations, and what it does instead."""
    used = sum(len(zone.samples) for zone in zones)
    placements = [place_samples(zone.grid, zone.mask, zone.samples.points) for zone in zones]
    if displaced := sum(placement.displaced for placement in placements):
        log.warning(
            f"{displaced:,} of {counted(used, 'sample')} share a cell with one nearer its centre, "
            f"and {fate}. A smaller cell size would hold more of them."
        )
    points = np.vstack([zone.samples.points for zone in zones])
    on_grid = int(np.count_nonzero(contains(site.grid.shape, locate(site.grid, points))))
    if astray := on_grid - displaced - sum(int(placement.held.sum()) for placement in placements):
        log.info(
            f"{counted(astray, 'sample')} in a cell that is left out or belongs to another domain "
            "will condition their own domain without showing in it."
        )


def describe_zone(zone: Zone) -> dict[str, Any]:
    """A zone's figures for the result and the record."""
    figures: dict[str, Any] = {
        "name": zone.name,
        "cells": int(zone.mask.sum()),
        "samples": len(zone.samples),
    }
    values, weights = zone.samples.values[:, 0], zone.samples.weights
    if zone.samples.categories and weights.any():
        shares = weights @ zone.samples.indicators() / weights.sum()
        names = (name for _, name in zone.samples.categories)
        figures["declustered_proportions"] = dict(zip(names, shares.tolist(), strict=True))
    elif weights[known := ~np.isnan(values)].any():
        figures["naive_mean"] = float(values[known].mean())
        figures["declustered_mean"] = float(np.average(values[known], weights=weights[known]))
    return figures
