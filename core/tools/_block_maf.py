"""Direct block simulation of several grades with min/max autocorrelation factors."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, cast

import numpy as np
from scipy.spatial import KDTree

from ..ensemble import Layout
from ..errors import InputError
from ..grid import contains, locate
from ..io.ensembles import writing
from ..io.rock_models import RockModel
from ..io.samples import read_sample_file
from ..io.variogram_files import read_models
from ..progress import Log
from ..result import Result
from ..samples import Samples
from ..simd import LANES
from ..simulate import runner
from ..simulate.blocks import refined_cells, refined_grid, refined_zone
from ..simulate.factors.blocks import (
    MOST_POINTS,
    PATH_BYTES,
    BlockSimulator,
    KeptPoints,
    block_search,
)
from ..simulate.factors.points import PointSimulator
from ..simulate.sequential.steps import Kriging, Steps
from ..simulate.zones import Merged, Zone
from ..spec.multivariate import BlockMaf
from ..stats.variogram.document import to_document
from ..stats.variogram.entries import Entry, choose, holds, picked
from ._steps.batching import SITE_BYTES
from ._steps.factors import Factored, by_factor, describe_factors, factor_zones, plot_factors
from ._steps.job import Job, tool
from ._steps.limits import require_bands, require_disk, require_memory
from ._steps.searches import describe_search, given_search, model_search
from ._steps.sequences import NO_NEIGHBOURS, keeper, splits_of
from ._steps.simulation import Method, demand_of, simulate
from ._steps.site import Site, read_site
from ._steps.variables import require_several
from ._steps.variograms import ModelSource
from ._steps.zoning import report_unheld, split_site

Splits = tuple[int, int, int]
_USUAL_SPLITS = 4


@tool(BlockMaf)
def block_maf(options: BlockMaf, job: Job) -> Result:
    """The result's `data` is the `Ensemble`, which stays in memory if there is no `output`."""
    log = job.log
    file = read_sample_file(options, log, hole=options.hole)
    require_several(file.names, "sgs")
    size = len(file.names)
    prepared = PATH_BYTES + 4 * options.neighbours + SITE_BYTES
    demand = demand_of(options, job, 4 * LANES * size, size, prepared=prepared)
    site = read_site(options, file, demand, log)
    splits, zones = _choose_splits(options, site, log), split_site(site, options, log)
    _check_points_file(site, splits, job)
    if on_blocks := max(splits) > 1:
        _report_crowding(options, site, log)
    else:
        report_unheld(site, zones, log, "condition without showing in it")
    factored = factor_zones(options, site, zones, log, pursue=False)
    krigings, model = _choose_krigings(options, site, factored, on_blocks, log)
    plot_factors(factored, [kriging.models for kriging in krigings], job)
    parts: list[runner.Simulator] = []  # Of each zone's points.
    keep = keeper(options, site, log)

    def prepare(zone: Zone, seed: runner.Seed) -> runner.Simulator:
        kriging, factors = krigings[zones.index(zone)], factored[zones.index(zone)].factors
        if on_blocks:
            blocks = BlockSimulator(zone, kriging, splits, factors, seed, log.check)
            if "points" in job.outputs:
                parts.append(KeptPoints(blocks))
            return blocks
        steps = Steps(zone, kriging, seed, keep)
        parts.append(PointSimulator(steps, factors, zone.samples.values, seed))
        return parts[-1]

    model |= {"factors": list(map(describe_factors, factored)), "discretization": list(splits)}
    method = Method(prepare, model, {"no_neighbours": NO_NEIGHBOURS})
    result = simulate(options, job, site, zones, method)
    if path := job.outputs.get("points"):
        layout = Layout(refined_grid(site.grid, splits), site.samples.names, 1)
        with writing(path, layout, job.record(seed=result["seed"], model=model)) as write:
            runner.run(_merged_points(site, zones, parts, splits), 1, 1, write, log)
    return result


def _choose_splits(options: BlockMaf, site: Site, log: Log) -> Splits:
    if options.discretization:
        splits = splits_of(options.discretization, site.grid)
        if math.prod(splits) > MOST_POINTS:
            raise InputError(
                f"--discretization gives a block {math.prod(splits):,} points, and the most is "
                f"{MOST_POINTS}. Use fewer: 4 along each axis are usually enough."
            )
        return splits
    levels, points = 1, site.samples.points
    if site.grid.ndim == 3:  # A composite is already the average over its length.
        spacing = np.median(KDTree(points).query(points[:: len(points) // 5000 + 1], [2])[0])
        levels = int(np.clip(round(site.grid.cell_size[2] / spacing), 1, _USUAL_SPLITS))
    splits = (_USUAL_SPLITS, _USUAL_SPLITS, levels)
    log.info(
        f"Each block is the average of {' x '.join(map(str, splits[: site.grid.ndim]))} points."
    )
    return splits


def _check_points_file(site: Site, splits: Splits, job: Job) -> None:
    if path := job.outputs.get("points"):
        grid, size = refined_grid(site.grid, splits), len(site.samples.names)
        remedy = "Leave --points out, or use a smaller extent."
        require_bands(size * grid.shape[0], path, remedy)
        require_memory(16 * size * grid.cells, "Keeping the points", remedy)
        require_disk(4 * size * grid.cells, path, "leave --points out.")


def _report_crowding(options: BlockMaf, site: Site, log: Log) -> None:
    cells = locate(site.grid, site.samples.points)
    counts = np.unique(cells[contains(site.grid.shape, cells)], axis=0, return_counts=True)[1]
    if crowded := np.count_nonzero(counts > options.neighbours):
        log.warning(
            f"{crowded:,} of the blocks hold more samples than --neighbours, up to "
            f"{counts.max():,}, and use only those nearest their centre. Raise --neighbours."
        )


def _choose_krigings(
    options: BlockMaf, site: Site, factored: list[Factored], on_blocks: bool, log: Log
) -> tuple[list[Kriging], dict[str, Any]]:
    """Each zone's models and search, and what to record of them."""
    given, grid = given_search(options, site.grid), site.grid
    source = ModelSource(_factor_models(options.variogram, factored, log), "normal-scores", log)
    variables, krigings, searches = by_factor(factored), [], []
    for index, own in enumerate(factored):
        models = []
        for k, row in enumerate(variables):
            log.progress("Fitting", (index + k / len(variables)) / len(factored))
            models.append(source.model(own.zone.name, row[index], Samples.joined(row)))
        search = given or model_search(models, grid)
        search = block_search(search, grid) if on_blocks and not given else search
        krigings.append(Kriging(models, search, options.neighbours))
        searches.append({"domain": own.zone.name, **describe_search(search, grid.ndim)})
    return krigings, {"variogram": source.document(), "searches": searches}


def _factor_models(given: Any, factored: list[Factored], log: Log) -> Any:
    """`given` as it is, unless it holds a joint model of the grades: then what that implies."""
    names = factored[0].zone.samples.names
    entries = [] if given is None else read_models(given, log)
    if not any(holds(entry.model, names) for entry in entries):
        return given
    log.info("The factors' models are derived from the joint model in --variogram.")
    derived = []
    for own in factored:
        entry = choose(entries, own.zone.name, "normal-scores", names, True)
        joint = picked(entry.model, names).with_variances(np.ones(len(names)))
        for k, name in enumerate(own.samples.names):
            model = own.factors.maf.factor_model(joint, k, name)
            derived.append(Entry(model, own.zone.name, "normal-scores", entry.flat))
    return to_document(derived)


def _merged_points(
    site: Site, zones: Sequence[Zone], parts: Sequence[runner.Simulator], splits: Splits
) -> Merged:
    refined = []
    for zone in zones:
        sides = zip(zone.window, splits[::-1], strict=True)
        window = tuple(slice(side.start * count, side.stop * count) for side, count in sides)
        refined.append(replace(refined_zone(zone, splits), window=cast(Any, window)))
    grid = refined_grid(site.grid, splits)
    if not isinstance(site.domains, RockModel):
        return Merged(grid, refined, parts)
    rocks = site.domains.layouts(site.grid)
    return Merged(grid, refined, parts, lambda number: refined_cells(rocks(number), splits))
