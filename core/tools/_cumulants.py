"""Spatial cumulants and connectivity functions of samples, rasters and realizations."""

from __future__ import annotations

import contextlib
import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, cast

import numpy as np
import pandas as pd

from ..arrays import Integers
from ..deposit.domains import OUTSIDE
from ..deposit.sample_sets import FEWEST_SAMPLES
from ..ensemble import Ensemble, Layout, MemoryEnsemble, layout_of, pick_variable
from ..errors import InputError
from ..grid import Grid
from ..io import crs as systems
from ..io.layers import write_layer
from ..io.rasters.ensembles import require_bands, write_stack
from ..io.rasters.images import Raster, open_raster
from ..progress import Log
from ..result import Result
from ..run.limits import require_memory
from ..spec.analysis import Cumulants
from ..stats.patterns import Patterns, PatternTemplate, Summary, measure_patterns, summarized
from ..stats.templates import Arm, Cells, Field, Points, pick_heads, usual_arm
from ..stats.variogram.document import folded
from ..wording import counted, listed
from ._inputs import read_domains, read_sample_file, read_sample_set
from ._job import Job, tool

_BYTES_A_CELL = 100
_HEADS = 1_000_000
_FEWEST_HEADS = 10_000
_MOST_HEADS = 250_000


@dataclass(frozen=True, eq=False)
class Subject:
    """Samples or a grid. `fields` gives each domain's name and values in one realization."""

    name: str
    ndim: int
    realizations: int
    fields: Callable[[int], Iterator[tuple[str, Field | None]]]


def read_subjects(options: Cumulants, log: Log) -> list[Subject]:
    if options.samples is None and options.input is None:
        raise InputError("There is nothing to measure. Give --input, --samples or both.")
    if options.samples is None and options.value:
        raise InputError("--value is a field of --samples. For --input, use --variable.")
    if options.input is None and options.variable:
        raise InputError("--variable belongs to --input. For --samples, use --value.")
    if options.input is None:
        return [_samples(options, None, log)]
    raster = _open(options, log)
    subjects = [] if options.samples is None else [_samples(options, raster, log)]
    return [*subjects, _grids(options, raster, log)]


def _samples(options: Cumulants, raster: Raster | None, log: Log) -> Subject:
    sampled = read_sample_set(options, read_sample_file(options, log), log)
    ndim = sampled.samples.ndim
    crs = raster.grid.crs if raster else None
    if raster and raster.grid.ndim != ndim:
        remedy = "Set --flat" if ndim == 3 else "Name the samples' elevations with --z"
        raise InputError(
            f"The samples are {ndim}D and '{raster.name}' is {raster.grid.ndim}D. {remedy}, or "
            "measure them in two runs."
        )
    if not systems.same(sampled.crs, crs):
        log.info(f"The samples' lags are measured in {systems.describe(crs)}, as those of --input.")
    fields: list[tuple[str, Field | None]] = []
    names = sampled.domains.names if sampled.domains else ("",)
    for name, group in zip(names, sampled.by_domain(log), strict=True):
        weighted = group.take(group.weights > 0)
        points = systems.transform(weighted.points, sampled.crs, crs)
        fields.append(
            (
                name,
                Points(points, weighted.values[:, 0], weighted.weights) if len(weighted) else None,
            )
        )
    return Subject(f"samples of {sampled.samples.names[0]}", ndim, 1, lambda _: iter(fields))


def _open(options: Cumulants, log: Log) -> Raster:
    """--input, with the variable that is asked for."""
    raster = None
    with contextlib.suppress(InputError):  # A table may need its variable; the next try tells.
        raster = open_raster(options.input, "--input", Log())
    if raster and raster.stack.record:
        raster = replace(raster, variable=_variable(options, raster), log=log)
    else:
        try:
            raster = open_raster(options.input, "--input", log, variable=options.variable)
        except InputError as error:
            message = str(error).replace("--image-variable", "--variable")
            message = message.replace("Give its size with --image-size", "Put them in its title")
            raise InputError(message.replace(" or --image-size", "")) from error
    if systems.in_degrees(raster.grid.crs):
        raise InputError(
            f"'{raster.name}' is in longitude and latitude, which are no distances. "
            "Reproject it to a metric CRS."
        )
    if not raster.placed:
        log.warning(f"'{raster.name}' has no cell size, so each cell counts as 1 unit.")
    elif raster.grid.ndim == 3 and not raster.placed_in_z:
        log.warning(f"'{raster.name}' has no elevations, so each level counts as 1 unit.")
    require_memory(_BYTES_A_CELL * raster.grid.cells, f"'{raster.name}'", "Clip or resample it.")
    return raster


def _variable(options: Cumulants, raster: Raster) -> int:
    layout = layout_of(raster.stack)
    if layout.labels and layout.members > 1:
        raise InputError(
            f"'{raster.name}' holds several summary maps ({listed(layout.labels, 3)}). "
            "Take one out with `extract`."
        )
    if layout.categories:
        return 0
    several = len(layout.variables) > 1
    return pick_variable(layout, options.variable or (options.value if several else None))


def _category(options: Cumulants, raster: Raster) -> int | None:
    """The code of the rock type to measure, if --input holds categories."""
    if not raster.categories:
        return None
    if options.samples is not None:
        raise InputError(f"'{raster.name}' holds categories, not grades. Leave --samples out.")
    for code, name in raster.categories.items():
        if folded(name) == folded(options.variable or ""):
            return code
    raise InputError(
        f"'{raster.name}' holds categories. Set --variable to the one to measure: "
        f"{listed(raster.categories.values())}."
    )


def _grids(options: Cumulants, raster: Raster, log: Log) -> Subject:
    code = _category(options, raster)
    names, labels = _domains(options, raster, log)
    # The bands of a plain raster are its levels, and a chosen band stands alone.
    count = raster.stack.realizations if raster.stack.record else 1

    def fields(member: int) -> Iterator[tuple[str, Field | None]]:
        values = (replace(raster, members=[member]) if count > 1 else raster).read().values
        known = np.isfinite(values)
        if np.isinf(values).any():
            log.warning(f"'{raster.name}' holds infinite values, which are taken as nodata.")
        values = values if code is None else (values == code).astype(float)
        layout = labels(member)
        for label, name in enumerate(names):
            inside = known & (layout == label)
            yield (
                name,
                Cells(raster.grid, np.where(inside, values, np.nan)) if inside.any() else None,
            )

    name = raster.stack.variables[raster.variable] if code is None else raster.categories[code]
    name = f"realizations of {name}" if count > 1 else raster.name if code is None else name
    return Subject(name, raster.grid.ndim, count, fields)


def _domains(
    options: Cumulants, raster: Raster, log: Log
) -> tuple[tuple[str, ...], Callable[[int], Integers]]:
    """The domains' names, and each cell's index among them in a realization."""

    def placed(given: Raster) -> Raster:
        if given.grid.ndim == 3 and given.placed_in_z != raster.placed_in_z:
            raise InputError(
                f"Only one of '{given.name}' and '{raster.name}' has elevations. Give both as 3D "
                "rasters in NetCDF or written by Orecast."
            )
        return given

    domains = read_domains(options, log, placed)
    grid = raster.grid
    if domains is None:
        return ("",), lambda _: np.zeros(1, int)
    if domains.has_levels and grid.ndim == 2:
        raise InputError(f"--domains is 3D and '{raster.name}' is 2D. Give 2D domains.")
    domains = domains.projected(grid.crs)
    painted = domains.paint(grid)
    if (painted == OUTSIDE).all():
        raise InputError(f"No cell of '{raster.name}' lies in a domain. Check the CRS of both.")
    if options.clip_only:
        return ("",), lambda _: np.minimum(painted, 0)
    layouts = domains.layouts(grid)
    return domains.names, lambda member: layouts(layout_of(raster.stack).number(member))


# A subject's heads are shared among its realizations, within these bounds.
FEW_REPLICATES = 30


@tool(Cumulants)
def cumulants(options: Cumulants, job: Job) -> Result:
    """The result's `data` holds `third_order` and `fourth_order`, and the `connectivity` table.

    >>> run = tools.sgs(samples=samples, value="Au", cell_size=2, realizations=3, seed=1)
    >>> "third_order" in tools.cumulants(input=run).data
    True
    """
    log = job.log
    low, high = percentiles = cast(tuple[float, ...], options.percentiles)
    if not 0 < low <= high < 100:
        raise InputError("--percentiles must rise and lie between 0 and 100, such as 25,75.")
    subjects = read_subjects(options, log)
    scores = options.transform == "normal-scores"
    template = PatternTemplate(_arms(options, subjects, log), subjects[0].ndim, percentiles, scores)
    summaries = [summary for subject in subjects for summary in _measure(subject, template, log)]

    directions = [
        {"azimuth": arm.azimuth, "dip": arm.dip, "lag_size": arm.size, "lags": arm.count}
        for arm in template.arms
    ]
    record = job.record(directions=directions)
    table = connectivity_table(summaries, template)
    data: dict[str, Any] = {"connectivity": table}
    for name, order in (("third_order", 3), ("fourth_order", 4)):
        data[name] = cumulant_stack(summaries, template, order, record, job.outputs.get(name))
    if path := job.outputs.get("connectivity"):
        write_layer(table, path)
    if path := job.outputs.get("plot"):
        from ..report.cumulants import plot_patterns

        if left_out := plot_patterns(summaries, template, FEW_REPLICATES, path):
            log.warning(f"The plot has no room for these domains: {listed(left_out, 10)}.")
    return Result({"directions": directions, "maps": [*map(_figures, summaries)]}, data)


def _directions(options: Cumulants, ndim: int) -> list[tuple[float, float]]:
    azimuths = list(options.azimuths or (90.0, 0.0))
    dips = list(options.dips or ())
    if dips and (not options.azimuths or len(dips) != len(azimuths)):
        raise InputError("--dips go with --azimuths. Give one dip for each azimuth.")
    if ndim == 2 and any(dips):
        raise InputError("The run is 2D, so its directions have no dip. Leave --dips out.")
    directions = list(zip(azimuths, dips or [0.0] * 3, strict=False))
    if len(directions) == 3:
        return directions
    first, second = (Arm(*direction, 1, 1).axis for direction in directions)
    third = first + second if ndim == 2 else np.cross(first, second)
    if np.linalg.norm(third) < 1e-6:  # The two lie on one line.
        return [*directions, ((azimuths[0] + 90) % 360, 0.0)]
    x, y, z = (third if third[2] <= 0 else -third).round(9) + 0.0
    azimuth = math.atan2(x, y)
    dip = math.atan2(z, math.hypot(x, y))
    return [*directions, (round(math.degrees(azimuth), 2) % 360, round(math.degrees(dip), 2))]


def _arms(options: Cumulants, subjects: list[Subject], log: Log) -> tuple[Arm, ...]:
    """The template's arms. By default they suit the fullest domain of each subject."""
    directions = _directions(options, subjects[0].ndim)
    fields = [*map(_fullest, subjects)]
    sizes = cast(tuple[float, ...], options.lag_size) or (None,)
    aims = zip(directions, sizes * 3, strict=False)
    arms = tuple(usual_arm(fields, *direction, size, options.lags) for direction, size in aims)
    steps = (f"{counted(arm.count, 'lag')} of {arm.size:.4g} {arm.heading}" for arm in arms)
    log.info(f"The template has {'; '.join(steps)}.")
    for field in (field for field in fields if isinstance(field, Cells)):
        if any(arm.size < 0.7 * field.cell_step(arm.axis) for arm in arms):
            log.warning("--lag-size is less than a cell, so some lags repeat others. Raise it.")
    return arms


def _count(field: Field | None) -> int:
    """The number of values, or 0 if they are too few or do not vary."""
    values = np.zeros(0) if field is None else field.values[~np.isnan(field.values)]
    return len(values) if len(values) >= FEWEST_SAMPLES and np.ptp(values) > 0 else 0


def _fullest(subject: Subject) -> Field:
    for member in range(subject.realizations):
        field = max((field for _, field in subject.fields(member)), key=_count)
        if field is not None and _count(field):
            return field
    raise InputError(
        f"There is nothing to measure in {subject.name}: it takes at least {FEWEST_SAMPLES} values "
        "in one domain, and they must vary. Check the variable and the domains."
    )


def _measure(subject: Subject, template: PatternTemplate, log: Log) -> list[Summary]:
    most = int(np.clip(_HEADS // subject.realizations, _FEWEST_HEADS, _MOST_HEADS))
    found = defaultdict[str, list[Patterns]](list)
    for member in range(subject.realizations):
        log.progress("Measuring", member / subject.realizations)
        for domain, field in subject.fields(member):
            measured = found[domain]
            count = _count(field)
            if field is None or not count:
                continue
            if count > most:
                each = " in each" if subject.realizations > 1 else ""
                log.info(f"Of {subject.name}, the template visits {most:,} random places{each}.")
            heads = pick_heads(field, most, member)
            measured.append(measure_patterns(field, template, heads, log.check))
    if poor := [
        domain or "all"
        for domain, summaries in found.items()
        if len(summaries) < subject.realizations
    ]:
        log.warning(
            f"Of {subject.name}, these domains are left out where they have under {FEWEST_SAMPLES} "
            f"values or do not vary: {listed(poor, 10)}."
        )
    summaries = [summarized(subject.name, *item, template) for item in found.items() if item[1]]
    if thin := [
        summary.name for summary in summaries if _usual_replicates(summary) < FEW_REPLICATES
    ]:
        log.warning(
            f"Most third-order lags have under {FEW_REPLICATES} replicates, and are mostly noise, "
            f"for {listed(thin, 10)}. Try fewer --lags, or another --lag-size."
        )
    return summaries


def _usual_replicates(summary: Summary) -> float:
    return float(np.median(summary.thirds[0].replicates[1:, 1:]))


def _figures(summary: Summary) -> dict[str, Any]:
    return {
        "source": summary.source,
        "domain": summary.domain,
        "realizations": summary.realizations,
        "skewness": float(summary.thirds[0].cumulant[0, 0]),
        "excess_kurtosis": float(summary.fourth.cumulant[0, 0, 0]),
        "median_replicates": _usual_replicates(summary),
        **summary.limits,
    }


def cumulant_stack(
    summaries: Sequence[Summary],
    template: PatternTemplate,
    order: int,
    record: Mapping[str, Any],
    path: Path | None,
) -> Ensemble:
    """Each summary's cumulant and replicates, on a grid whose cell centres are the lags."""
    arms = template.arms[: order - 1]
    sizes = tuple(arm.size for arm in arms)
    grid = Grid(tuple(-size / 2 for size in sizes), sizes, tuple(arm.count + 1 for arm in arms))
    layout = Layout(
        grid, tuple(summary.name for summary in summaries), 2, ("cumulant", "replicates")
    )
    maps = [summary.thirds[0] if order == 3 else summary.fourth for summary in summaries]
    values = np.array([(plane.cumulant.T, plane.replicates.T) for plane in maps], np.float32)
    values = np.ascontiguousarray(values.reshape(layout.shape)[..., ::-1, :])
    if path:
        require_bands(layout.bands, path, "Ask for fewer --lags, or use fewer domains.")
        write_stack(path, layout, record, values)
    return MemoryEnsemble(layout, record, values)


def connectivity_table(summaries: Sequence[Summary], template: PatternTemplate) -> pd.DataFrame:
    parts = [
        pd.DataFrame(
            {
                "source": summary.source,
                "domain": summary.domain,
                "measure": band.measure,
                "side": band.side,
                "threshold": summary.limits[band.side],
                "azimuth": template.arms[band.arm].azimuth,
                "dip": template.arms[band.arm].dip,
                "distance": band.distance,
                "replicates": band.replicates,
                "probability": band.mean,
                "lowest": band.lowest,
                "highest": band.highest,
            }
        )
        for summary in summaries
        for band in summary.bands
    ]
    return pd.concat(parts, ignore_index=True)
