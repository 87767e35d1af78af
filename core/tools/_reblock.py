"""An ensemble averaged to larger blocks."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, cast

import numpy as np

from ..arrays import Floats
from ..ensemble import Ensemble, Layout, layout_of
from ..errors import InputError
from ..grid import Grid
from ..io.rasters.density import Density
from ..io.rasters.ensembles import open_ensemble, require_bands, storing, writing
from ..io.rasters.realizations import lineage, member_domains, open_realizations, read_member
from ..progress import Log
from ..resource.reblock import Blocks, cells_a_block, is_covered
from ..result import Result
from ..run.limits import require_disk, require_memory
from ..spec.recovery import Reblock
from ..wording import counted, listed
from ._inputs import read_domains
from ._job import Job, Later, tool

_NOTABLE = 0.01  # A change of volume, or of a category's share, that is worth a warning.
_MOST_CELLS_A_SIDE = 1e9


@tool(Reblock)
def reblock(options: Reblock, job: Job) -> Result:
    """The result's `data` is the `Ensemble`, which stays in memory if there is no `output`.

    >>> run = tools.sgs(samples=samples, value="Au", cell_size=2, realizations=3, seed=1)
    >>> tools.reblock(input=run, block_size=4).data.grid.cell_size
    (4.0, 4.0)
    """
    log = job.log
    cells = open_realizations(options.input, log, estimates=True)
    blocks = Blocks(cells.grid, _choose_sizes(options, cells.grid, log))
    log.info(f"The blocks are {blocks.grid}.")
    if options.sub_blocks:
        return _sub_blocks(options, cells, blocks, job)
    if options.domains is not None:
        raise InputError("--domains serves --sub-blocks. Give that too, or leave it out.")
    layout = _block_layout(layout_of(cells), blocks)
    densities = replace(layout, variables=("density",), categories=(), shares=None, density=None)
    coverage = 0.5 * (layout.shares is None) if options.coverage is None else options.coverage
    _check_room(cells, {"output": layout, "block_density": densities}, job)
    averager = _Averager(cells, blocks, _read_density(options, cells, log), coverage, log)
    values, density = averager.average(0)
    inherited = _inherited(cells, blocks)
    record = job.record(source=dict(cells.record), volume_change=averager.change, **inherited)
    with contextlib.ExitStack() as files:
        write, reopen = files.enter_context(
            storing(layout, record, job.outputs.get("output"), log.threads)
        )
        path = job.outputs.get("block_density")
        own_record = job.record(whole_blocks=True)
        write_density = path and files.enter_context(writing(path, densities, own_record))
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
    density = _read_density(options, cells, log)
    labels_of = domains and member_domains(domains, layout, log)[0]
    sizes = list(blocks.grid.cell_size)
    inherited = _inherited(cells, blocks)
    record = job.record(source=dict(cells.record), sub_blocks_of=sizes, **inherited)
    with storing(layout, record, job.outputs.get("output"), log.threads) as (write, reopen):
        for member in range(layout.members):
            log.progress("Averaging", member / layout.members)
            values = read_member(cells, member, log)
            weights = np.zeros(cells.grid.shape)
            filled = np.asarray(np.any(~np.isnan(values), axis=0))
            weights[filled] = density.of(member, filled)
            weights *= 1 if layout.shares is None else layout.shares
            labels = labels_of(member) if labels_of else np.zeros(filled.shape, np.int16)
            write(member, np.stack([blocks.parent_means(own, weights, labels) for own in values]))
    figures = {
        "variables": list(layout.variables),
        "realizations": layout.members,
        "block_size": sizes,
        "size": list(cells.grid.size),
    }
    output = options.output
    return Result(figures, reopen() if output is None else Later(lambda: open_ensemble(output)))


def _block_layout(cells: Layout, blocks: Blocks) -> Layout:
    """Partial cells give partial blocks."""
    weights = np.ones(cells.grid.shape) if cells.shares is None else cells.shares
    density = None if cells.density is None else blocks.mean(cells.density, weights)
    shares = None if cells.shares is None else blocks.spread(cells.shares)
    return replace(cells, grid=blocks.grid, shares=shares, density=density)


def _choose_sizes(options: Reblock, grid: Grid, log: Log) -> tuple[float, ...]:
    given = cast(tuple[float, ...], options.block_size or ())
    if len(given) > grid.ndim:
        raise InputError("--input has no levels, so --block-size has no z. Give x,y.")
    if not given:
        log.info("No --block-size was given, so a block is two cells long and wide.")
        given = tuple(min(2, grid.size[axis]) * grid.cell_size[axis] for axis in (0, 1))
    sizes = given * 2 if len(given) == 1 else given
    sizes += grid.cell_size[len(sizes) :]
    asked, own = (" x ".join(f"{n:.10g}" for n in each) for each in (sizes, grid.cell_size))
    if any(n > _MOST_CELLS_A_SIDE * cell for n, cell in zip(sizes, grid.cell_size, strict=True)):
        raise InputError(f"Blocks of {asked} dwarf the grid ({grid}). Give a smaller --block-size.")
    ratios = cells_a_block(grid, sizes)
    if min(ratios) < 1:
        raise InputError(
            f"Blocks of {asked} are smaller than the cells of --input, {own}, along some axis. "
            "Give --block-size at least the cells' size, in the units of the coordinates."
        )
    if max(ratios) == 1:
        log.warning(f"The blocks are the size of the cells, {own}, so nothing is averaged.")
    if not all(ratio.is_integer() for ratio in ratios) and not options.sub_blocks:
        log.warning(
            f"Blocks of {asked} hold no whole number of cells of {own}. A cell on an edge is "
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


def _read_density(options: Reblock, cells: Ensemble, log: Log) -> Density:
    varies = options.density_raster is not None or layout_of(cells).density is not None
    if options.block_density and not (varies or options.density):
        raise InputError(
            "--block-density needs the cells' own. Give --density or --density-raster."
        )
    if options.density_raster is None and options.density and not options.block_density:
        log.warning("One --density for all cells changes no mean. It serves --block-density.")
    number = options.density or (None if varies else 1)
    return Density(number, options.density_raster, layout_of(cells), log)


def _inherited(cells: Ensemble, blocks: Blocks) -> dict[str, Any]:
    """The simulation's seed and model, with the points that a block now stands for."""
    run = next((record for record in lineage(cells.record) if "model" in record), {})
    model = dict(run["model"]) if isinstance(run.get("model"), Mapping) else {}
    points = model.get("discretization")
    if not isinstance(points, list) or not all(type(n) is int and 0 < n < 1e9 for n in points):
        points = []
    pairs = zip([*points, 1, 1, 1], (*blocks.ratios, 1)[:3], strict=False)
    model["discretization"] = [math.ceil(round(count * ratio, 6)) for count, ratio in pairs]
    return {"model": model} | ({"seed": run["seed"]} if "seed" in run else {})


class _Averager:
    """Averages one realization at a time, and keeps account of what that changes."""

    def __init__(
        self, cells: Ensemble, blocks: Blocks, density: Density, coverage: float, log: Log
    ) -> None:
        self._cells = cells
        self._blocks = blocks
        self._density = density
        self._coverage = coverage
        self._log = log
        self._shares = layout_of(cells).shares
        self._filled = self._lost = 0.0  # Volumes, in blocks, over all realizations.
        self._kept = self._partial = self._dropped = 0
        self._counts = np.zeros((2, len(cells.categories)))  # Of cells, then of blocks.

    def average(self, member: int) -> tuple[Floats, Floats]:
        """The blocks as (variable, level, row, column), and their density."""
        blocks = self._blocks
        codes = list(self._cells.categories)
        values = read_member(self._cells, member, self._log)
        known = ~np.isnan(values)
        filled = np.asarray(known.any(axis=0))
        weights = np.zeros(values.shape[1:])
        weights[filled] = self._density.of(member, filled)
        parts = 1 if self._shares is None else self._shares
        shares = blocks.spread(filled * parts)
        weights = weights * parts
        kept = is_covered(shares, self._coverage)
        if codes:
            seed = abs(layout_of(self._cells).number(member))
            means = np.stack([blocks.majority(own, weights, codes, seed) for own in values])
        else:
            means = np.stack([blocks.mean(own, weights) for own in values])
        for own, has in zip(means, known, strict=True):
            alike = np.array_equal(has, filled)
            own[~(kept if alike else is_covered(blocks.spread(has * parts), self._coverage))] = (
                np.nan
            )
        self._account(shares, kept)
        self._counts += [[np.count_nonzero(a == code) for code in codes] for a in (values, means)]
        return means, np.where(kept, blocks.spread(weights), np.nan)

    def _account(self, shares: Floats, kept: Any) -> None:
        self._filled += float(shares.sum())
        self._lost += float(shares[~kept].sum())
        self._kept += int(kept.sum())
        self._partial += int(np.count_nonzero(kept & ~is_covered(shares, 1)))
        self._dropped += int(np.count_nonzero(shares[~kept]))

    @property
    def change(self) -> float:
        """By what share the blocks so far, as `recovery` counts them, exceed their cells."""
        counted = self._kept if self._shares is None else self._filled - self._lost
        return round(counted / self._filled - 1, 9) + 0.0 if self._filled else 0.0

    def report(self, exact: bool) -> dict[str, Any]:
        """`exact` if the block density is written, which makes up for partly filled blocks."""
        if not self._filled:
            raise InputError("--input is nodata everywhere. Give an ensemble with values.")
        if not self._kept:
            raise InputError(
                f"No block has values in {100 * self._coverage:g} % of its volume. "
                "Give a smaller --block-size or --coverage."
            )
        members = self._cells.realizations
        change = self.change
        partial, dropped = (math.ceil(n / members) for n in (self._partial, self._dropped))
        if partial or dropped:
            lost = self._lost / self._filled
            message = f"Kept {counted(partial, 'partly filled block')}. "
            if dropped:
                message += f"Left out {dropped:,} below --coverage, with {lost:.1%} of the volume. "
            whole = f"Counted whole, the blocks differ from the cells by {change:+.1%} in volume. "
            if self._shares is not None:
                message += "Each counts for its share."
            elif exact and not dropped:
                message += (
                    whole + "With --block-density as their density, tonnes and metal are exact."
                )
            else:
                message += whole + "--coverage 0 with --block-density keeps tonnes and metal exact."
            notable = (lost if exact else abs(change)) > _NOTABLE
            (self._log.warning if notable else self._log.info)(message)
        figures = {"partial_blocks": partial, "dropped_blocks": dropped}
        return figures | {"volume_change": change} | self._proportions()

    def _proportions(self) -> dict[str, Any]:
        if not (names := list(self._cells.categories.values())):
            return {}
        before, after = self._counts / np.maximum(self._counts.sum(axis=1, keepdims=True), 1)
        moved = (np.abs(after - before) > _NOTABLE) | (after < 0.8 * before)
        if moved.any():
            changes = (
                f"{names[n]} from {before[n]:.1%} to {after[n]:.1%}" for n in moved.nonzero()[0]
            )
            self._log.warning(f"Taking each block's majority changes {listed(changes, 10)}.")
        return {"proportions": dict(zip(names, after.tolist(), strict=True))}
