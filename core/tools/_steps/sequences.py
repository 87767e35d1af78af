"""What `sgs` and `sis` share between their options and their simulators."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, cast

import numpy as np

from ...arrays import Floats, Mask
from ...errors import InputError
from ...grid import Grid, look_up
from ...progress import Log
from ...samples import Samples
from ...simulate import runner
from ...simulate.contents import Kept
from ...simulate.sequential.steps import Keeper, Kriging
from ...simulate.zones import Zone
from ...spec.common import RunOptions
from ...spec.kriging import SequentialOptions
from ...stats.anisotropy import strike_of
from ...stats.orientation import straightened
from ...stats.variogram.fitting import Settings
from ...stats.variogram.model import VariogramModel
from ...stats.variogram.pairs import usual_reach
from .directions import local_azimuths
from .limits import free_memory
from .searches import describe_search, given_search, model_search
from .simulation import count_cores
from .site import Site
from .variograms import ModelSource

NO_NEIGHBOURS = "no sample or simulated cell was within the search"


def choose_krigings(
    options: SequentialOptions,
    site: Site,
    zones: list[Zone],
    variables: Sequence[Sequence[Samples | None]],
    transform: str,
    log: Log,
    needed: Mask | None = None,
) -> tuple[list[Kriging], dict[str, Any]]:
    """Each zone's models and search, and what to record of them.

    `variables` holds, for each variable to krige, every zone's transformed samples. A zone
    gets no model where that is None, or where `needed`, by zone and variable, is false.
    """
    given, azimuths = given_search(options, site.grid), local_azimuths(options, site, zones, log)
    settings = None
    fits_locally = options.variogram is None and any(own is not None for own in azimuths)
    if fits_locally and (sampled := [zone.samples for zone in zones if len(zone.samples)]):
        reach = min(usual_reach(site.samples), max(map(usual_reach, sampled)))
        settings = Settings(reach=reach)
        variables = [_straightened(row, zones, azimuths, 3 * reach) for row in variables]
    source, krigings = ModelSource(options.variogram, transform, log, settings), []
    for index, (zone, local) in enumerate(zip(zones, azimuths, strict=True)):
        log.progress("Fitting", index / len(zones))
        rows = [row for v, row in enumerate(variables) if needed is None or needed[index, v]]
        models = _zone_models(source, zone, index, rows)
        search = given or model_search(models, site.grid)
        turns = None
        if local is not None and models:
            turns = local - _reference(models, zone, fits_locally, site.grid, log)
            if not fits_locally:  # The lesser turn keeps the side to which a given model dips.
                turns -= 180 * np.rint(turns[zone.mask].mean() / 180)
        shared, hold = options.path == "shared", options.sampled_cells == "hold"
        krigings.append(Kriging(models, search, options.neighbours, False, shared, hold, turns))
    searches = [
        {"domain": zone.name, **describe_search(kriging.search, site.grid.ndim)}
        for zone, kriging in zip(zones, krigings, strict=True)
    ]
    return krigings, {"variogram": source.document(), "searches": searches}


def _zone_models(
    source: ModelSource, zone: Zone, index: int, variables: Sequence[Sequence[Samples | None]]
) -> list[VariogramModel]:
    """The most varied variables go first, since the others may have to borrow their shape."""
    wanted = {v: own for v, row in enumerate(variables) if (own := row[index]) is not None}
    models = {}
    for v in sorted(wanted, key=lambda v: -wanted[v].values.var() if len(wanted[v]) else 0):
        pooled = Samples.joined([own for own in variables[v] if own is not None])
        models[v] = source.model(zone.name, wanted[v], pooled)
    return [models[v] for v in wanted]


def _straightened(
    groups: Sequence[Samples | None], zones: list[Zone], azimuths: list[Floats | None], gap: float
) -> list[Samples | None]:
    """Each zone's samples, laid side by side so that a fit to all pairs none of two zones."""
    laid, edge = list[Samples | None](), 0.0
    for samples, zone, local in zip(groups, zones, azimuths, strict=True):
        if samples:
            if local is not None:
                low, high = (np.resize(corner, 3) for corner in (zone.grid.origin, zone.grid.end))
                own = look_up(zone.grid, local, np.clip(samples.points, low, high), 0)
                samples = straightened(samples, own, gap)
            shift = np.array([edge - samples.points[:, 0].min(), 0, 0])
            samples = replace(samples, points=samples.points + shift)
            edge = samples.points[:, 0].max() + gap
        laid.append(samples)
    return laid


def _reference(
    models: list[VariogramModel], zone: Zone, fitted: bool, grid: Grid, log: Log
) -> float:
    """The direction of the model that is laid along the local azimuth."""
    shape, where = model_search(models, grid), zone.where
    strike, stretch = strike_of(shape), np.linalg.svd(shape.scaling[:2], compute_uv=False)
    if stretch[0] < 1.1 * stretch[1]:
        log.warning(
            f"The variogram{where} is alike in all horizontal directions, so the local azimuth "
            "changes little. To impose an anisotropy, give --variogram."
        )
    elif fitted and abs(strike - 90) < 45:
        log.warning(
            f"The samples{where} are more continuous across the local azimuth than along it, "
            "and so are the realizations. Check the azimuths: they count clockwise from north."
        )
    return 0.0 if fitted else strike


def keeper(options: RunOptions, site: Site, log: Log) -> Keeper:
    """Weights are kept while they take under a quarter of the free memory, and for all zones
    together under half of what the budget has to spare. It changes no value.
    """
    allowed = site.demand.spare(site.grid.cells * site.demand.least_bytes) / 2

    def keep(solve: Callable[[Any], Any], legs: Sequence[Any], size: float) -> list[Any] | None:
        nonlocal allowed
        if size > min(allowed, free_memory() / 4):
            return None
        allowed -= size
        return Kept(runner.in_parallel(solve, legs, count_cores(options.threads), log, "Kriging"))

    return keep


def splits_of(discretization: Any, grid: Grid | None = None) -> tuple[int, int, int]:
    """The points in a block along x, y and z."""
    given = cast(tuple[float, ...], discretization or (1, 1))
    if any(count != int(count) for count in given):
        raise InputError("--discretization counts points. Give whole numbers.")
    x, y, z = (*map(int, given), 1)[:3]
    if grid and grid.ndim == 2 and z > 1:
        raise InputError("The run is 2D, so --discretization has no nz. Give nx,ny.")
    return x, y, z


def with_values(samples: Samples, values: Floats, name: str | None = None) -> Samples:
    names = samples.names if name is None else (name,)
    return replace(samples, values=values.reshape(-1, 1).astype(float), names=names, categories=())
