"""Kriging, with cross-validation."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, cast

import numpy as np
import pandas as pd

from ..arrays import Floats
from ..deposit.problem import Problem, describe_zone
from ..ensemble import MemoryEnsemble
from ..errors import InputError
from ..grid import Grid, centres, rotated
from ..io.layers import point_layer, write_layer
from ..io.rasters.ensembles import write_stack
from ..io.simulations import describe_grid
from ..methods import fit_method
from ..methods.krige import KrigingModel
from ..progress import Log
from ..resource.summary import overall_mean
from ..result import Result
from ..samples import NO_HOLE, Samples
from ..simulate.zones import Zone
from ..spec.kriging import Krige
from ..stats.hidden_holes import HoleKriger
from ..stats.kriging import Covariance
from ..wording import counted
from ._job import Job, tool
from ._reading import read_problem

_LAYERS = {"output": "estimate", "variance": "kriging variance"}
_WORK_A_CALL = 2e8


@tool(Krige)
def krige(options: Krige, job: Job) -> Result:
    """The result's `data` holds the rasters "output" and "variance", and "cross_validation".

    >>> run = tools.krige(samples=samples, value="Au", cell_size=2)
    >>> run["errors"]["correlation"] > 0.8
    True
    """
    log = job.log
    problem = read_problem(options, log, job.outputs).problem
    fitted = fit_method(options.name, problem, vars(options), log)
    zones = fitted.zones
    pooled = Samples.joined([zone.samples for zone in zones])
    by_hole = _by_hole(options, problem)
    support = _support(problem.discretization, problem.grid)
    maps = np.full((2, *problem.grid.shape), np.nan, np.float32)
    checks = []
    for zone, kriging in zip(zones, cast("list[KrigingModel]", fitted.models), strict=True):
        if kriging.fit is None:
            continue
        kriger, model = kriging.fit
        found = _estimate_cells(kriger, Covariance.of(model, support), zone, options, log)
        maps[(..., *zone.window)][:, zone.mask] = found
        checks.append(_cross_validate(kriger, Covariance.of(model), zone, by_hole, options, log))
    _report(maps[0], zones, pooled, log)

    table = pd.concat(checks, ignore_index=True)
    points = table[["x", "y", "z"][: problem.grid.ndim]].to_numpy()
    table = table.drop(columns=["x", "y", "z"] + ([] if problem.domains else ["domain"]))
    data: dict[str, Any] = {"cross_validation": point_layer(table, points, problem.crs)}
    if path := job.outputs.get("cross_validation"):
        write_layer(data["cross_validation"], path, log=log)
    figures = {
        "grid": describe_grid(problem.grid),
        "volume": problem.volume,
        "domains": [describe_zone(zone) for zone in zones],
        **problem.figures,
        "model": fitted.record,
        "mean": overall_mean(MemoryEnsemble(problem.layout(1), {}, maps[None, :1]), 0, log),
        "errors": _scores(table, by_hole, log),
    }
    record = job.record(
        model=figures["model"], domains=figures["domains"], units=problem.units.recorded()
    )
    for (name, label), values in zip(_LAYERS.items(), maps[:, None, None], strict=True):
        layout = replace(problem.layout(1), labels=(label,))
        data[name] = MemoryEnsemble(layout, record, values)
        if path := job.outputs.get(name):
            write_stack(path, layout, record, values)
    return Result(figures, data)


def _by_hole(options: Krige, problem: Problem) -> bool:
    holes = problem.samples.holes[problem.samples.holes != NO_HOLE]
    if options.leave_out == "hole" and not len(holes):
        raise InputError("The samples name no drillholes to leave out. Give their field as --hole.")
    automatic = options.leave_out == "auto" and 1 < len(np.unique(holes)) < len(holes)
    return automatic or options.leave_out == "hole"


def _support(counts: Sequence[int], grid: Grid) -> Floats:
    discretization = np.array(counts)
    shares = (np.indices(tuple(discretization)).reshape(3, -1).T + 0.5) / discretization - 0.5
    return rotated(shares * np.resize(grid.cell_size, 3), grid.azimuth)


def _in_parts(
    estimate: Callable[[slice], Any], count: int, points: int, options: Krige, log: Log, stage: str
) -> Floats:
    """The estimates and variances of `count` targets of so many `points` each."""
    work = options.neighbours * (options.neighbours**2 + 10 * points + 2000)
    size = max(int(_WORK_A_CALL / work), 16)
    parts = [slice(start, start + size) for start in range(0, count, size)]
    return np.hstack(log.each(estimate, parts, stage))


def _estimate_cells(
    kriger: HoleKriger, model: Covariance, zone: Zone, options: Krige, log: Log
) -> Floats:
    cells = np.flatnonzero(zone.mask)

    def estimate(part: slice) -> Floats:
        indices = np.column_stack(np.unravel_index(cells[part], zone.mask.shape))
        return np.array(kriger.estimate(centres(zone.grid, indices), model), np.float32)

    return _in_parts(estimate, len(cells), len(model.support), options, log, "Kriging")


def _cross_validate(
    kriger: HoleKriger, model: Covariance, zone: Zone, by_hole: bool, options: Krige, log: Log
) -> pd.DataFrame:
    points = zone.samples.points
    values = zone.samples.values[:, 0]
    groups = kriger.holes if by_hole else np.arange(len(points))

    def estimate(part: slice) -> tuple[Floats, Floats]:
        return kriger.estimate(points[part], model, (groups, groups[part]))

    estimates, variances = _in_parts(estimate, len(points), 1, options, log, "Cross-validating")
    columns = {"measured": values, "estimate": estimates, "error": estimates - values}
    place = dict(zip("xyz", points.T, strict=True))
    return pd.DataFrame({**place, "domain": zone.name, **columns, "deviation": np.sqrt(variances)})


def _report(estimates: Floats, zones: Sequence[Zone], samples: Samples, log: Log) -> None:
    wanted = sum(int(zone.mask.sum()) for zone in zones if len(zone.samples))
    missed = wanted - np.count_nonzero(~np.isnan(estimates))
    if missed == wanted:
        raise InputError("No cell has a sample within --search-radius. Give a larger one.")
    if missed:
        log.warning(f"{counted(int(missed), 'cell')} without a sample in the search are nodata.")
    if samples.values.min() >= 0 and (negative := int(np.count_nonzero(estimates < 0))):
        log.warning(
            f"{counted(negative, 'estimate')} below zero, down to {np.nanmin(estimates):.3g}, "
            "come from negative weights and were kept. Fewer --neighbours give fewer."
        )


def _scores(table: pd.DataFrame, by_hole: bool, log: Log) -> dict[str, Any]:
    known = table[table.deviation > 0]
    scores: dict[str, Any] = {"left_out": "hole" if by_hole else "sample", "samples": len(known)}
    if len(known) < 2:
        log.warning("Too few samples have neighbours for a cross-validation.")
        return scores
    spread = np.cov(known.estimate, known.measured)
    scores |= {
        "mean": float(known.error.mean()),
        "root_mean_square": float(np.sqrt((known.error**2).mean())),
        "variance_ratio": float(((known.error / known.deviation) ** 2).mean()),
    }
    if spread.diagonal().all():
        scores["correlation"] = float(spread[0, 1] / np.sqrt(spread[0, 0] * spread[1, 1]))
        scores["slope"] = float(spread[0, 1] / spread[0, 0])
    log.info(
        f"Cross-validation by {scores['left_out']}: the mean error is {scores['mean']:.3g} and its "
        f"root mean square {scores['root_mean_square']:.3g}. Squared errors are "
        f"{scores['variance_ratio']:.2f} times the kriging variance; near 1 is right."
    )
    return scores
