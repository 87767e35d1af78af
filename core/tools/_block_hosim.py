"""High-order simulation directly on blocks."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from scipy.spatial import KDTree

from ..errors import InputError
from ..io.images import Raster
from ..io.samples import read_sample_file
from ..progress import Log
from ..result import Result
from ..simulate.hosim.simulator import BYTES_A_CELL
from ..spec.hosim import BlockHosim
from ..spec.joint_hosim import JointHosim
from ._steps.grids import ground_sizes
from ._steps.high_order import simulate_high_order
from ._steps.job import Job, tool
from ._steps.sequences import splits_of
from ._steps.simulation import demand_of
from ._steps.site import Site, read_site
from ._steps.training import open_image, variable_of

_USUAL_POINTS = 4  # Along a side of a block, where nothing else tells.


@tool(BlockHosim)
def block_hosim(options: BlockHosim, job: Job) -> Result:
    """The result's `data` is the `Ensemble`, which stays in memory if there is no `output`."""
    log = job.log
    raster = open_image(options, log)
    file = None if options.samples is None else read_sample_file(options, log)
    demand, guide = demand_of(options, job, BYTES_A_CELL), raster and as_blocks(raster, options)
    site = read_site(options, file, demand, log, guide, variable_of(raster))
    return simulate_high_order(options, job, site, raster, _splits(options, site, raster, log))


def as_blocks(raster: Raster, options: BlockHosim | JointHosim) -> Raster:
    """The image in the blocks that it suggests to a run without a grid."""
    own = raster.grid
    usual = (_USUAL_POINTS, _USUAL_POINTS, 1)
    splits = (splits_of(options.discretization) if options.discretization else usual)[: own.ndim]
    sizes, counts = (
        np.multiply(own.cell_size, splits),
        np.maximum(np.floor_divide(own.size, splits), 1),
    )
    blocks = replace(raster, grid=replace(own, cell_size=tuple(sizes), size=tuple(counts)))
    return (
        blocks
        if options.image_scale == "ground"
        else replace(blocks, placed=False, placed_in_z=False)
    )


def _splits(
    options: BlockHosim, site: Site, raster: Raster | None, log: Log
) -> tuple[int, int, int]:
    """The points in a block: as given, or else as many of the image's cells as fit."""
    grid = site.grid
    if options.discretization:
        x, y, z = splits_of(options.discretization, grid)
    else:
        counts = np.array([_USUAL_POINTS, _USUAL_POINTS, _composites_a_block(site)], float)
        if raster and options.image_scale == "ground":
            fitting = np.resize(grid.cell_size, 3) / ground_sizes(raster, grid.crs)
            counts = np.where(np.isnan(fitting), counts, np.floor(1.01 * fitting))
        x, y, z = (max(int(count), 1) for count in (*counts[: grid.ndim], 1)[:3])
    if x * y * z == 1:
        raise InputError(
            f"A block of the grid ({grid}) holds just one point of the training image. Give "
            "larger blocks or a finer image, or use hosim."
        )
    log.info(f"Each block is the mean of {' x '.join(map(str, (x, y, z)[: grid.ndim]))} points.")
    return x, y, z


def _composites_a_block(site: Site) -> int:
    points = site.samples.points
    if site.grid.ndim == 2 or len(points) < 2:
        return 1
    spacing = np.median(KDTree(points).query(points[:: len(points) // 2000 + 1], 2)[0][:, 1])
    return int(np.clip(round(site.grid.cell_size[2] / spacing), 1, _USUAL_POINTS))
