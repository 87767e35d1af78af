"""The variogram models and searches of the methods that walk a path of kriged nodes.

The local azimuth of the anisotropy, from a raster or from the outlines of the domains.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import scipy

from ...arrays import Floats, Mask
from ...deposit.problem import Problem
from ...errors import InputError
from ...grid import Grid, crop, locate, padded
from ...progress import Log
from ...samples import Samples
from ...simulate.blocks import Averaged, discretization_of, refined_cells, refined_zone
from ...simulate.runner import Simulator
from ...simulate.sequential.steps import BYTES_A_CELL, Kriging
from ...simulate.zones import Zone
from ...spec.kriging import SequentialOptions
from ...stats.anisotropy import outline_azimuths, straightened, strike_of, unwrapped
from ...stats.variogram.fitting import Settings
from ...stats.variogram.model import VariogramModel
from ...stats.variogram.pairs import usual_reach
from ...wording import counted
from ..method import Footprint, report_unheld
from .searches import describe_search, given_search, model_search
from .variograms import ModelSource

NO_NEIGHBOURS = {"no_neighbours": "no sample or simulated cell was within the search"}


def choose_krigings(
    options: SequentialOptions,
    problem: Problem,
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
    given = given_search(options, problem.grid)
    azimuths = local_azimuths(options, problem, zones, log)
    settings = None
    variables = [
        [own and z.flat(own) for z, own in zip(zones, row, strict=True)] for row in variables
    ]
    fits_locally = options.variogram is None and any(own is not None for own in azimuths)
    if fits_locally and (sampled := [zone.samples for zone in zones if len(zone.samples)]):
        reach = min(usual_reach(problem.samples), max(map(usual_reach, sampled)))
        settings = Settings(reach=reach)
        variables = [_straightened(row, zones, azimuths, 3 * reach) for row in variables]
    source = ModelSource(problem.secondary.variograms, transform, log, settings)
    krigings = []
    for index, (zone, local) in enumerate(zip(zones, azimuths, strict=True)):
        log.progress("Fitting", index / len(zones))
        rows = [row for v, row in enumerate(variables) if needed is None or needed[index, v]]
        models = _zone_models(source, zone, index, rows)
        search = given or model_search(models, problem.grid)
        turns = None
        if local is not None and models:
            turns = local - _reference(models, zone, fits_locally, problem.grid, log)
            if not fits_locally:  # The lesser turn keeps the side to which a given model dips.
                turns -= 180 * np.rint(turns[zone.mask].mean() / 180)
        shared = options.path == "shared"
        hold = options.sampled_cells != "simulate"
        krigings.append(Kriging(models, search, options.neighbours, False, shared, hold, turns))
    if not problem.on_blocks and options.sampled_cells != "simulate":
        report_unheld(problem, zones, log, "condition without showing in it")
    searches = [
        {"domain": zone.name, **describe_search(kriging.search, problem.grid.ndim)}
        for zone, kriging in zip(zones, krigings, strict=True)
    ]
    model = {
        "variogram": source.document(),
        "variogram_choices": source.choices,
        "searches": searches,
    }
    return krigings, model | (
        {"discretization": [*problem.discretization]} if problem.on_blocks else {}
    )


def on_points(
    problem: Problem, zone: Zone, kriging: Kriging, make: Callable[[Zone, Kriging], Simulator]
) -> Simulator:
    """The simulator that `make` gives; for blocks, as the average of their points."""
    if not problem.on_blocks:
        return make(zone, kriging)
    discretization = problem.discretization
    turns = None if kriging.turns is None else refined_cells(kriging.turns, discretization)
    return Averaged(
        make(refined_zone(zone, discretization), replace(kriging, turns=turns)), discretization
    )


def path_footprint(options: SequentialOptions, variables: int) -> Footprint:
    points = math.prod(discretization_of(getattr(options, "discretization", None)))
    return Footprint(BYTES_A_CELL * variables, points)


def stored_transform(problem: Problem) -> str:
    """Without samples a model is simulated as it is, whatever it was fitted to."""
    kinds = {entry.transform for entry in problem.secondary.variograms or ()}
    return "normal-scores" if "normal-scores" in kinds and not kinds & {"", "raw"} else "raw"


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
    laid = list[Samples | None]()
    edge = 0.0
    for samples, zone, local in zip(groups, zones, azimuths, strict=True):
        if samples:
            if local is not None:
                cells = locate(zone.grid, samples.points).clip(0, np.array(local.shape) - 1)
                samples = straightened(samples, local[tuple(cells.T)], gap)
            shift = np.array([edge - samples.points[:, 0].min(), 0, 0])
            samples = replace(samples, points=samples.points + shift)
            edge = samples.points[:, 0].max() + gap
        laid.append(samples)
    return laid


def _reference(
    models: list[VariogramModel], zone: Zone, fitted: bool, grid: Grid, log: Log
) -> float:
    """The direction of the model that is laid along the local azimuth."""
    shape = model_search(models, grid)
    where = zone.where
    strike = strike_of(shape)
    stretch = np.linalg.svd(shape.scaling[:2], compute_uv=False)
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


_MARGIN = 6  # Cells around a domain, in which its outline shows.


def local_azimuths(
    options: SequentialOptions, problem: Problem, zones: list[Zone], log: Log
) -> list[Floats | None]:
    """For each zone, the azimuth in each of its cells; None where the anisotropy is fixed."""
    if options.local_azimuth is not None and options.follow_domains:
        raise InputError("--local-azimuth and --follow-domains both set the azimuth. Give one.")
    if options.follow_domains and not (problem.domains and problem.domains.bulk):
        return [_filled(_from_outline(problem, zone), zone, None, log) for zone in zones]
    if (azimuths := problem.secondary.azimuths) is None:
        return [None] * len(zones)
    return [_filled(azimuths[zone.window], zone, "--local-azimuth", log) for zone in zones]


def _from_outline(problem: Problem, zone: Zone) -> Floats:
    domains = problem.domains
    if domains is None:
        raise InputError("--follow-domains needs --domains that do more than clip. Give them.")
    # Polygons go on beyond the grid, but where a raster ends, its domains have no outline.
    margin = 0 if domains.cells else _MARGIN
    grid = problem.grid
    levels, rows, columns = zone.window
    wide = padded(grid, np.array([margin, margin, 0])[: grid.ndim])
    around = [
        slice(max(s.start + margin - _MARGIN, 0), s.stop + margin + _MARGIN) for s in zone.window
    ]
    near = crop(wide, (levels if domains.has_levels else slice(1), around[1], around[2]))
    azimuths = outline_azimuths(domains.paint(near) == zone.label, grid.cell_size) + grid.azimuth
    row = rows.start + margin - around[1].start
    column = columns.start + margin - around[2].start
    _, height, width = zone.mask.shape
    return np.broadcast_to(
        azimuths[:, row : row + height, column : column + width], zone.mask.shape
    )


def _filled(azimuths: Floats, zone: Zone, flag: str | None, log: Log) -> Floats | None:
    """Cells without an azimuth take the nearest one."""
    unknown = np.isnan(azimuths)
    where = zone.where
    if unknown[zone.mask].all():
        lack = f"{flag} has no value" if flag else "No outline gives a direction"
        log.warning(f"{lack}{where}, so the anisotropy there is the same everywhere.")
        return None
    if flag and (count := int(unknown[zone.mask].sum())):
        log.warning(
            f"{flag} has no value at {counted(count, 'cell')}{where}. They take the nearest."
        )
    if unknown.any():
        azimuths = azimuths[tuple(scipy.ndimage.distance_transform_edt(unknown, None, False, True))]
    return np.ascontiguousarray(unwrapped(azimuths, zone.mask), np.float32)
