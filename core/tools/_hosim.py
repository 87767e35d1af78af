"""High-order simulation on points."""

from __future__ import annotations

from dataclasses import asdict, replace

import numpy as np

from ..grid import Grid, step_vectors
from ..io.images import open_raster
from ..io.samples import read_sample_file
from ..progress import Log
from ..result import Result
from ..simulate.hosim.basis import DEFAULT_ORDER, kernel_table
from ..simulate.hosim.simulator import BYTES_A_CELL, EFFORTS, HighOrderSimulator, Settings
from ..simulate.hosim.training import FEWEST_CELLS, Training
from ..simulate.runner import Seed
from ..simulate.zones import Zone
from ..spec.hosim import Hosim
from ..stats.anisotropy import Ellipsoid
from ._steps.job import Job, tool
from ._steps.searches import describe_search, given_search
from ._steps.simulation import Method, demand_of, simulate
from ._steps.site import Site, read_site
from ._steps.training import fit_image, require_same_ground
from ._steps.zoning import report_unheld, split_site

_FALLBACK_WORDS = {
    "no_neighbours": "no neighbour was in reach, and the value came from the histogram",
    "template_reduced": "the image had no replicate of the template, which was made smaller",
    "series_vanished": "the series was zero for every replicate, and the closest one was taken",
}


@tool(Hosim)
def hosim(options: Hosim, job: Job) -> Result:
    """The result's `data` is the `Ensemble`, which stays in memory if there is no `output`."""
    log, keep_scale = job.log, options.image_scale == "ground"
    raster = open_raster(
        options.training_image,
        "--training-image",
        log,
        variable=options.image_variable,
        realization=options.image_realization,
        size=options.image_size,
    )
    file = None if options.samples is None else read_sample_file(options, log)
    demand = demand_of(options, job, BYTES_A_CELL)
    guide = raster if keep_scale else replace(raster, placed=False, placed_in_z=False)
    site = read_site(options, file, demand, log, guide, raster.stack.variables[raster.variable])
    if options.superimpose:
        require_same_ground(raster, site.grid, site.samples)
    image_histogram = options.histogram == "training-image" or options.samples is None
    zones = split_site(site, options, log, own_histogram=not image_histogram)
    report_unheld(site, zones, log, "count only in the histogram")
    training = Training.of(fit_image(raster, site.grid, keep_scale, log))
    if image_histogram:
        _check_range(site, training, log)

    order, usual = options.order or DEFAULT_ORDER[options.basis], EFFORTS[options.effort]
    effort = replace(
        usual,
        neighbours=options.neighbours or usual.neighbours,
        replicates=options.replicates or usual.replicates,
    )
    settings = Settings(
        effort,
        kernel_table(options.basis, order, options.knots),
        _search(options, training, site.grid, log),
        options.histogram_control,
        image_histogram,
        options.superimpose,
    )

    def prepare(zone: Zone, seed: Seed) -> HighOrderSimulator:
        own = _under(zone, site, training, log) if options.superimpose else training
        return HighOrderSimulator(zone, own, settings, seed)

    model = {
        "basis": options.basis,
        "order": order,
        "knots": options.knots if options.basis == "splines" else None,
        **asdict(effort),
        **describe_search(settings.search, site.grid.ndim),
        "histogram": "training-image" if image_histogram else "samples",
    }
    return simulate(options, job, site, zones, Method(prepare, model, _FALLBACK_WORDS))


def _search(options: Hosim, training: Training, grid: Grid, log: Log) -> Ellipsoid:
    steps, search = step_vectors(grid), given_search(options, grid)
    if search is None:
        return training.natural_search(steps)
    reach = np.linalg.norm(np.linalg.inv(steps @ search.scaling), axis=0)[3 - grid.ndim :]
    if np.any(reach > training.longest_lag[3 - grid.ndim :] + 1):
        log.warning(
            "The search was cut to a third of the training image, which is smaller than it."
        )
    return search


def _check_range(site: Site, training: Training, log: Log) -> None:
    """An image in other units than the samples must not lend them its histogram unnoticed."""
    values, image = site.samples.values[:, 0], training.image.values
    low, high = np.nanmin(image), np.nanmax(image)
    beyond = np.count_nonzero((values < low) | (values > high))
    if beyond > 0.05 * len(values):
        log.warning(
            f"{beyond:,} of {len(values):,} samples lie outside the training image's range, "
            f"{low:g} to {high:g}. If their units differ, use --histogram samples."
        )


def _under(zone: Zone, site: Site, training: Training, log: Log) -> Training:
    """The part of an image of the same ground that lies in the zone's domain."""
    if site.domains is None:
        return training
    image = training.image
    inside = site.domains.paint(image.grid) == site.domains.names.index(zone.name)
    values = np.where(inside, image.values, np.nan)
    known = values[~np.isnan(values)]
    if len(known) < FEWEST_CELLS or known.min() == known.max():
        log.warning(f"Too little of the training image lies in {zone.name}, which uses all of it.")
        return training
    return Training.of(replace(image, values=values))
