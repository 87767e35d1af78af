"""High-order simulation on points."""

from __future__ import annotations

from dataclasses import replace

from ..io.samples import read_sample_file
from ..result import Result
from ..simulate.hosim.simulator import BYTES_A_CELL
from ..spec.hosim import Hosim
from ._steps.high_order import simulate_high_order
from ._steps.job import Job, tool
from ._steps.simulation import demand_of
from ._steps.site import read_site
from ._steps.training import open_image, variable_of


@tool(Hosim)
def hosim(options: Hosim, job: Job) -> Result:
    """The result's `data` is the `Ensemble`, which stays in memory if there is no `output`."""
    log = job.log
    raster = guide = open_image(options, log)
    file = None if options.samples is None else read_sample_file(options, log)
    if raster and options.image_scale == "cells":
        guide = replace(raster, placed=False, placed_in_z=False)
    demand = demand_of(options, job, BYTES_A_CELL)
    site = read_site(options, file, demand, log, guide, variable_of(raster))
    return simulate_high_order(options, job, site, raster, (1, 1, 1))
