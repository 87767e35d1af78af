"""How the methods krige: the models, searches and local azimuths of each zone."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import scipy

from ...arrays import Floats, Integers, Mask
from ...deposit.problem import Problem
from ...errors import InputError
from ...grid import Grid, crop, locate, padded
from ...progress import Log
from ...samples import Samples
from ...simulate.blocks import Averaging, refined_cells, refined_zone
from ...simulate.sequential.gaussian import TABLE_SCORES
from ...simulate.sequential.steps import Kriging
from ...simulate.zones import Zone
from ...stats.anisotropy import outline_azimuths, straightened, strike_of, unwrapped
from ...stats.histogram import Histogram, back_transform
from ...stats.kriging import Covariance, rough_weights
from ...stats.nearest import Search
from ...stats.variogram.document import Entry
from ...stats.variogram.fitting import FitSettings
from ...stats.variogram.model import VariogramModel
from ...stats.variogram.pairs import usual_reach
from ...wording import counted
from ..method import report_unheld
from .variograms import ModelSource, describe_search, given_search, model_search

Tails = tuple[float | None, float | None]  # --minimum and --maximum.
NO_NEIGHBOURS = {"no_neighbours": "no sample or simulated cell was within the search"}
_MARGIN = 6  # Cells around a domain, in which its outline shows.
_NEIGHBOURS = 24
_MOST_A_HOLE = 6


class PathRules(NamedTuple):
    """The keywords of the same names, which all methods with a path of kriged nodes take."""

    neighbours: int
    path: str
    sampled_cells: str
    search_radius: Any
    search_angles: Any
    follow_domains: bool


class SimpleKriging:
    """The simple kriging weights of the `used` samples of a zone, at any places."""

    def __init__(self, zone: Zone, used: Mask, model: VariogramModel) -> None:
        samples = zone.flat(zone.samples.take(used))
        self._zone = zone
        self._points = samples.points
        self._size = min(_NEIGHBOURS, len(samples))
        scaling = model_search([model], zone.grid).scaling
        self._search = Search(samples.points, samples.units(), scaling) if len(samples) else None

    def weights(self, places: Floats, *models: VariogramModel) -> tuple[Integers, list[Floats]]:
        """The neighbours (place, neighbour), and their weights under each model."""
        if self._search is None:
            return np.empty((len(places), 0), int), [np.empty((len(places), 0)) for _ in models]
        places = self._zone.unfolded(places)
        near, counts = self._search.nearest(places, self._size, _MOST_A_HOLE)
        lags = self._points[near] - places[:, None]
        return near, [rough_weights(lags, counts, Covariance.of(model))[0] for model in models]


def choose_krigings(
    problem: Problem,
    zones: list[Zone],
    variables: Sequence[Sequence[Samples | None]],
    transform: str,
    rules: PathRules,
    log: Log,
    needed: Mask | None = None,
) -> tuple[list[Kriging], list[Entry], dict[str, Any]]:
    """Each zone's models and search, all the models, and what to record of them.

    `variables` holds, for each variable to krige, every zone's transformed samples. A zone
    gets no model where that is None, or where `needed`, by zone and variable, is false.
    """
    given = given_search(rules.search_radius, rules.search_angles, problem.grid)
    azimuths = _local_azimuths(problem, zones, rules.follow_domains, log)
    settings = None
    variables = [
        [group and zone.flat(group) for zone, group in zip(zones, row, strict=True)]
        for row in variables
    ]
    turned = any(local is not None for local in azimuths)
    fits_locally = turned and problem.secondary.variograms is None
    if fits_locally and (sampled := [zone.samples for zone in zones if len(zone.samples)]):
        reach = min(usual_reach(problem.samples), max(map(usual_reach, sampled)))
        settings = FitSettings(reach=reach)
        variables = [_straightened(row, zones, azimuths, 3 * reach) for row in variables]
    source = ModelSource(problem.secondary.variograms, transform, log, settings)
    shared = rules.path == "shared"
    hold = rules.sampled_cells != "simulate"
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
        krigings.append(Kriging(models, search, rules.neighbours, False, shared, hold, turns))
    if hold and not problem.on_blocks:
        report_unheld(problem, zones, log)
    record = source.record()
    record["searches"] = [
        describe_search(k.search, z) for k, z in zip(krigings, zones, strict=True)
    ]
    if problem.on_blocks:
        record["discretization"] = list(problem.discretization)
    return krigings, source.entries, record


def on_points(
    zone: Zone, kriging: Kriging, discretization: Sequence[int]
) -> tuple[Zone, Kriging, list[Averaging]]:
    """The zone and the kriging of the points to simulate, and the way from those to blocks."""
    if max(discretization) == 1:
        return zone, kriging, []
    if kriging.turns is not None:
        kriging = replace(kriging, turns=refined_cells(kriging.turns, discretization))
    return refined_zone(zone, discretization), kriging, [Averaging(discretization)]


def value_table(histogram: Histogram, tails: Tails = (None, None)) -> Floats:
    """The values at `TABLE_SCORES`."""
    return back_transform(histogram, TABLE_SCORES, *tails).astype(np.float32)


def stored_transform(problem: Problem) -> str:
    """Without samples a model is simulated as it is, whatever it was fitted to."""
    kinds = {entry.transform for entry in problem.secondary.variograms or ()}
    return "normal-scores" if "normal-scores" in kinds and not kinds & {"", "raw"} else "raw"


def _zone_models(
    source: ModelSource, zone: Zone, index: int, variables: Sequence[Sequence[Samples | None]]
) -> list[VariogramModel]:
    """The most varied variables go first, since the others may have to borrow their shape."""
    wanted = {v: group for v, row in enumerate(variables) if (group := row[index]) is not None}
    models = {}
    for v in sorted(wanted, key=lambda v: -wanted[v].values.var() if len(wanted[v]) else 0):
        pooled = Samples.joined([group for group in variables[v] if group is not None])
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


def _local_azimuths(
    problem: Problem, zones: list[Zone], follow_domains: bool, log: Log
) -> list[Floats | None]:
    """For each zone, the azimuth in each of its cells; None where the anisotropy is fixed."""
    azimuths = problem.secondary.azimuths
    if azimuths is not None and follow_domains:
        raise InputError("--local-azimuth and --follow-domains both set the azimuth. Give one.")
    if follow_domains and not (problem.domains and problem.domains.bulk):
        return [_filled(_from_outline(problem, zone), zone, None, log) for zone in zones]
    if azimuths is None:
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
