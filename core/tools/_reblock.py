"""An ensemble averaged to larger blocks."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Mapping
from dataclasses import replace
from typing import cast

from ..ensemble import Ensemble, Layout, layout_of
from ..errors import InputError
from ..grid import Grid
from ..io.rasters.density import Density, FormulaDensity, density_formula
from ..io.rasters.ensembles import open_ensemble, require_bands, storing, writing
from ..io.rasters.realizations import (
    open_realizations,
    regions_of,
    simulation_record,
    store,
    without_codes,
)
from ..progress import Log
from ..resource.inventory import Regions
from ..resource.reblock import Averager, Blocks, SubBlocks, Weights, cells_a_block
from ..resource.views import Remembered
from ..result import Result
from ..run.limits import require_disk, require_memory
from ..spec.recovery import Reblock
from ._inputs import read_domains
from ._job import Job, Later, tool

_MOST_CELLS_A_SIDE = 1e9


@tool(Reblock)
def reblock(options: Reblock, job: Job) -> Result:
    """The result's `data` is the `Ensemble`, which stays in memory if there is no `output`.

    >>> run = tools.sgs(samples=samples, value="Au", cell_size=2, realizations=3, seed=1)
    >>> tools.reblock(input=run, block_size=4).data.grid.cell_size
    (4.0, 4.0)
    """
    log = job.log
    cells = Remembered(without_codes(open_realizations(options.input, log, estimates=True), log))
    blocks = Blocks(cells.grid, _choose_sizes(options, cells.grid, log))
    log.info(f"The blocks are {blocks.grid}.")
    if options.sub_blocks:
        return _sub_blocks(options, cells, blocks, job)
    if options.domains is not None:
        raise InputError("--domains serves --sub-blocks. Give that too, or leave it out.")
    layout = blocks.layout(layout_of(cells))
    densities = replace(layout, variables=("density",), categories=(), shares=None, density=None)
    coverage = 0.5 * (layout.shares is None) if options.coverage is None else options.coverage
    _check_room(cells, {"output": layout, "block_density": densities}, job)
    averager = Averager(cells, blocks, _read_density(options, cells, None, log), coverage, log)
    values, density = averager.average(0)
    inherited = blocks.inherited(simulation_record(cells))
    record = job.record(source=dict(cells.record), volume_change=averager.change, **inherited)
    with contextlib.ExitStack() as files:
        write, reopen = files.enter_context(
            storing(layout, record, job.outputs.get("output"), log.threads)
        )
        path = job.outputs.get("block_density")
        density_record = job.record(whole_blocks=True)
        write_density = path and files.enter_context(writing(path, densities, density_record))
        for member in range(layout.members):
            log.progress("Averaging", member / layout.members)
            if member:
                values, density = averager.average(member)
            write(member, values)
            if write_density:
                write_density(member, density[None])
    figures = {
        "variables": list(layout.variables),
        "realizations": layout.members,
        "block_size": list(blocks.grid.cell_size),
        "size": list(blocks.grid.size),
        **averager.report(exact=path is not None),
    }
    output = options.output
    return Result(figures, reopen() if output is None else Later(lambda: open_ensemble(output)))


def _sub_blocks(options: Reblock, cells: Ensemble, blocks: Blocks, job: Job) -> Result:
    log = job.log
    layout = layout_of(cells)
    if cells.categories or options.block_density:
        raise InputError(
            "--sub-blocks keeps the cells, so it takes no categories and needs no "
            "--block-density. Leave it out."
        )
    _check_room(cells, {"output": layout}, job)
    domains = read_domains(options, log)
    regions = regions_of(domains, layout, log)
    record = job.record(**blocks.inherited(simulation_record(cells)))
    density = _read_density(options, cells, regions, log)
    averaged = SubBlocks(cells, blocks, density, regions, record)
    stored = store(averaged, job.outputs.get("output"), log)
    figures = {
        "variables": list(layout.variables),
        "realizations": layout.members,
        "block_size": list(blocks.grid.cell_size),
        "size": list(cells.grid.size),
    }
    output = options.output
    return Result(figures, stored if output is None else Later(lambda: open_ensemble(output)))


def _choose_sizes(options: Reblock, grid: Grid, log: Log) -> tuple[float, ...]:
    given = cast(tuple[float, ...], options.block_size or ())
    if len(given) > grid.ndim:
        raise InputError("--input has no levels, so --block-size has no z. Give x,y.")
    if not given:
        log.info("No --block-size was given, so a block is two cells long and wide.")
        given = tuple(min(2, grid.size[axis]) * grid.cell_size[axis] for axis in (0, 1))
    sizes = given * 2 if len(given) == 1 else given
    sizes += grid.cell_size[len(sizes) :]
    asked, held = (" x ".join(f"{n:.10g}" for n in each) for each in (sizes, grid.cell_size))
    if any(n > _MOST_CELLS_A_SIDE * cell for n, cell in zip(sizes, grid.cell_size, strict=True)):
        raise InputError(f"Blocks of {asked} dwarf the grid ({grid}). Give a smaller --block-size.")
    ratios = cells_a_block(grid, sizes)
    if min(ratios) < 1:
        raise InputError(
            f"Blocks of {asked} are smaller than the cells of --input, {held}, along some axis. "
            "Give --block-size at least the cells' size, in the units of the coordinates."
        )
    if max(ratios) == 1:
        log.warning(f"The blocks are the size of the cells, {held}, so nothing is averaged.")
    if not all(ratio.is_integer() for ratio in ratios) and not options.sub_blocks:
        log.warning(
            f"Blocks of {asked} hold no whole number of cells of {held}. A cell on an edge is "
            "shared by volume, which smooths the blocks a little more than is true."
        )
    return sizes


def _check_room(cells: Ensemble, layouts: Mapping[str, Layout], job: Job) -> None:
    needed = cells.grid.cells * (8 * len(cells.variables) + 64)
    if "output" not in job.outputs:
        needed += 4 * math.prod(layouts["output"].shape)
    require_memory(needed, "Reblocking", "Extract a part of --input.")
    for name, path in job.outputs.items():
        require_bands(layouts[name].bands, path, "Write GeoTIFF, or give higher blocks.")
        require_disk(4 * math.prod(layouts[name].shape), path, "larger blocks.")


def _read_density(options: Reblock, cells: Ensemble, regions: Regions | None, log: Log) -> Weights:
    if formula := density_formula(options.density, options.density_raster, cells):
        return FormulaDensity(formula, cells, regions, log)
    varies = options.density_raster is not None or layout_of(cells).density is not None
    if options.block_density and not (varies or options.density):
        raise InputError(
            "--block-density needs the cells' own. Give --density or --density-raster."
        )
    if options.density_raster is None and options.density and not options.block_density:
        log.warning("One --density for all cells changes no mean. It serves --block-density.")
    number = cast(float, options.density) or (None if varies else 1)
    return Density(number, options.density_raster, layout_of(cells), log)
