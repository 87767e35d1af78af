"""A plan, a cross-section or a long section."""

from __future__ import annotations

from dataclasses import replace
from typing import cast

import numpy as np
import scipy
from scipy.spatial import KDTree

from ..arrays import Floats, Integers, Mask
from ..deposit.drilling import Drilling, traced_holes
from ..deposit.intercepts import down_holes
from ..ensemble import Ensemble, layout_of, pick_member, pick_variable, read_window
from ..errors import InputError
from ..grid import Grid, centres, look_up
from ..io.domains.topography import heights_of, read_surface
from ..io.rasters.ensembles import as_ensemble
from ..io.rasters.realizations import units_of
from ..io.tables.columns import candidates
from ..progress import Log
from ..report.section import Drawing, Trace, draw_section
from ..resource import slices
from ..resource.slices import Body, Plane
from ..resource.summary import usual_values
from ..result import Result
from ..rounding import round_breaks
from ..samples import Samples
from ..spec.views import Section
from ._inputs import read_domains, read_sample_file
from ._job import Job, tool
from ._recovery_units import length_name

_TITLES = {"cross": "Cross-section", "long": "Long section", "plan": "Plan"}


@tool(Section)
def section(options: Section, job: Job) -> Result:
    """The result's `data` is the picture's values, as an array with its top row first.

    >>> run = tools.sgs(samples=samples, value="Au", cell_size=2, realizations=3, seed=1)
    >>> tools.section(input=run, samples=samples)["view"]  # In 2D there is no other.
    'plan'
    """
    log = job.log
    ensemble = as_ensemble(options.input, "--input")
    grid = ensemble.grid
    layout = layout_of(ensemble)
    if grid.ndim == 2 and (options.projection or options.topography is not None):
        raise InputError("--input has no levels. Leave --projection and --topography out.")
    view = options.view if grid.ndim == 3 else "plan"
    name, shown, values = _read_values(options, ensemble, log)
    samples, names = _read_samples(options, ensemble, name, log)
    drilling = Drilling.of(samples, True) if samples and samples.drillholes else None
    spacing = drilling.spacing if drilling else 0
    width = options.width or float(f"{max(spacing, 2 * max(grid.cell_size)):.2g}")
    filled = ~np.isnan(values)
    weights = np.where(filled, 1 if layout.categories else values.clip(0) + 1e-12, 0)
    body = slices.main_body(grid, weights)
    plane, azimuth = _choose_plane(options, view, grid, body, width)

    right, up, depths = _frame(grid, filled, plane, options.projection, width)
    ground = None
    if options.topography is not None:
        ground = heights_of(read_surface(options.topography, "--topography", grid.crs, log))
    if ground and view != "plan":
        up = _up_to(ground(plane.world(right, up[:1])) - plane.origin[2], up)
    if options.projection:
        picture = _projected(ensemble, values, plane, right, up, depths)
    else:
        picture = next(slices.layers(grid, values, plane, right, up, np.zeros(1)))
    unit = length_name(grid.crs, options.length_unit, units_of(ensemble))
    summed = options.projection and not layout.categories
    breaks = sorted(set(cast(tuple[float, ...], options.breaks or ())))
    if not layout.categories:
        breaks = breaks or round_breaks(picture[picture > 0] if summed else values[filled])
    legend = shown if layout.categories and layout.labels else f"{name}\n{shown}"
    shift, axis_names = _page(plane, view, azimuth, unit)
    drawing = Drawing(
        _title(options, view, azimuth, plane, grid),
        f"{name} \N{MULTIPLICATION SIGN} thickness" if summed else legend,
        axis_names,
        unit,
        azimuth,
        view == "plan",
        right + shift[0],
        up + shift[1],
        picture,
        breaks,
        layout.categories,
    )
    places = plane.world(right, up)
    if (domains := read_domains(options, log)) and not options.projection:
        labels = domains.projected(grid.crs).locate(places).reshape(picture.shape)
        drawing.domains = domains.names, labels
    if ground:
        over = ground(places if view == "plan" else places[: len(right)]).reshape(-1, len(right))
        drawing.heights = over - places[:, 2].reshape(picture.shape)
    if samples:
        holes = down_holes(drilling) if drilling else list(np.arange(len(samples))[:, None])
        on_page = plane.own(samples.points) + np.append(shift, 0)
        if options.projection:
            pierced = look_up(grid, filled, samples.points, False)
            drawing.traces = _pierce_points(holes, on_page, pierced, names)
            drawing.holes = "Where a hole passes"
        else:
            drawing.traces = _traces(holes, on_page, samples.values[:, 0], names, width)
            drawing.holes = f"Samples within {width / 2:g} {unit}".strip()
    if path := job.outputs.get("output"):
        draw_section(drawing, path)
    figures = {"view": view, "azimuth": azimuth, "through": plane.origin[: grid.ndim].tolist()}
    figures |= {"strike": body.strike, "dip": body.dip, "width": width, "breaks": breaks}
    figures |= {"holes": len({own.name or n for n, own in enumerate(drawing.traces)})}
    return Result(figures | {"pixel_size": float(right[1] - right[0])}, picture[::-1])


def _read_values(options: Section, ensemble: Ensemble, log: Log) -> tuple[str, str, Floats]:
    layout = layout_of(ensemble)
    variable = pick_variable(layout, options.variable or layout.variables[0])
    if options.realization or layout.labels or layout.members == 1:
        member = pick_member(layout, options.realization or 1)
        shown = layout.member_name(member)
        values = read_window(ensemble, variable, [member])[0]
    else:
        shown = "likeliest category" if layout.categories else "E-type"
        values = usual_values(ensemble, variable, log)
    if np.isnan(values).all():
        raise InputError(f"--input has no value in its {shown}. Give another --realization.")
    return layout.variables[variable], shown, values


def _read_samples(
    options: Section, ensemble: Ensemble, variable: str, log: Log
) -> tuple[Samples | None, list[str]]:
    """With each one's hole. A category takes the model's code for its name."""
    if options.samples is None:
        return None, []
    grid = ensemble.grid
    codes = {name: code for code, name in ensemble.categories.items()}
    given = replace(options, value=options.value or variable)
    file = read_sample_file(given, log, categorical=bool(codes) and not options.value)
    if grid.ndim == 3 and not file.has_z:
        raise InputError("--input is 3D, and --samples have no elevations. Name them with --z.")
    samples, rows = file.samples(grid.crs, grid.ndim)
    if codes:
        own = {code: codes.get(name, np.nan) for code, name in samples.categories}
        values = np.array([[own.get(value, np.nan)] for value in samples.values[:, 0]])
        samples = replace(samples, values=values)
    columns = candidates(file.table.columns, "hole")
    names = file.table.typed()[columns[0]].astype(str).to_numpy()[rows] if columns else None
    return traced_holes(samples), [""] * len(rows) if names is None else list(names)


def _choose_plane(
    options: Section, view: str, grid: Grid, body: Body, width: float
) -> tuple[Plane, float]:
    usual = {"cross": (body.strike + 90) % 180, "long": body.strike % 180, "plan": 90.0}[view]
    azimuth = usual if options.azimuth is None else options.azimuth % 360
    normal = Plane.at(np.zeros(3), azimuth, view == "plan").axes[2]
    heart = body.heart(normal, width)
    origin = body.points[KDTree(body.points).query(heart)[1]].copy()
    through = cast(tuple[float, ...], options.through or ())
    if through and (len(through) == 1) != (view == "plan") and len(through) < 3 <= grid.ndim:
        wanted = "its elevation" if view == "plan" else "x,y"
        raise InputError(f"--through does not place this {_TITLES[view].lower()}. Give {wanted}.")
    origin[[2] if len(through) == 1 else slice(len(through))] = through
    origin[grid.ndim :] = 0
    return Plane.at(origin, azimuth, view == "plan"), azimuth


def _frame(
    grid: Grid, filled: Mask, plane: Plane, projected: bool, width: float
) -> tuple[Floats, Floats, Floats]:
    """The pixels along each axis of the plane, round the cells that it shows."""
    own = plane.own(centres(grid, np.argwhere(filled)))
    cell = max(grid.cell_size)
    if not projected and not (near := np.abs(own[:, 2]) <= max(cell, width / 2)).any():
        raise InputError(
            f"The section passes {np.abs(own[:, 2]).min():.4g} from the nearest filled cell of "
            f"the grid ({grid}). Change --through."
        )
    own = own if projected else own[near]
    margin = cell + max(0.08 * np.ptp(own[:, :2], axis=0).max(), width * (not projected))
    low, high = own.min(0) - [margin, margin, cell], own.max(0) + [margin, margin, cell]  # noqa: RUF005
    step = slices.pixel_size(grid, high - low, projected)
    right, up, depths = (
        np.arange(a, b, step) + 0.37 * step for a, b in zip(low, high, strict=True)
    )
    return right, up, depths


def _up_to(surface: Floats, up: Floats) -> Floats:
    """Higher, to show the surface, unless that would dwarf the model."""
    top = np.fmax.reduce(surface) + np.ptp(up) / 20
    return np.arange(up[0], top, up[1] - up[0]) if up[-1] < top < up[-1] + np.ptp(up) else up


def _projected(
    ensemble: Ensemble, values: Floats, plane: Plane, right: Floats, up: Floats, depths: Floats
) -> Floats:
    """Grade times thickness, or the commonest category."""
    codes = np.array(list(ensemble.categories))
    values = values if len(codes) else values * ensemble.shares
    sums = np.zeros((len(codes) or 1, len(up), len(right)))
    met = np.zeros((1, 1), bool)
    for layer in slices.layers(ensemble.grid, values, plane, right, up, depths):
        sums += layer == codes[:, None, None] if len(codes) else np.nan_to_num(layer)
        met = met | ~np.isnan(layer)
    if len(codes):
        return np.where(met, codes[sums.argmax(axis=0)], np.nan).astype(np.float32)
    # A ray meets whole cells, so a thin body would come out in steps.
    step = depths[1] - depths[0]
    blur = 0.7 * max(ensemble.grid.cell_size) / step
    total, cover = (scipy.ndimage.gaussian_filter(own, blur) for own in (step * sums[0], 1.0 * met))
    return np.divide(total, cover, out=np.full(met.shape, np.nan), where=met).astype(np.float32)


def _traces(
    holes: list[Integers], places: Floats, values: Floats, names: list[str], width: float
) -> list[Trace]:
    traces = []
    for rows in holes:
        near = np.flatnonzero(np.abs(places[rows, 2]) <= width / 2)
        for part in filter(len, np.split(rows[near], np.flatnonzero(np.diff(near) > 1) + 1)):
            traces.append(Trace(names[part[0]], places[part, :2], values[part]))
    return traces


def _pierce_points(
    holes: list[Integers], places: Floats, inside: Mask, names: list[str]
) -> list[Trace]:
    return [
        Trace(names[own[0]], places[own, :2].mean(axis=0)[None], np.full(1, np.nan))
        for own in (rows[inside[rows]] for rows in holes)
        if len(own)
    ]


def _page(plane: Plane, view: str, azimuth: float, unit: str) -> tuple[Floats, tuple[str, str]]:
    """What turns the plane's coordinates into those on the axes, and their names."""
    ending = f" ({unit})" * bool(unit)
    along = f"Distance towards {azimuth:03.0f}°"
    shift = np.array([0, plane.origin[2]])
    names = (along, "Elevation")
    if view == "plan" and azimuth == 90:
        shift = plane.origin[:2]
        names = ("Easting", "Northing")
    elif view == "plan":
        shift = np.zeros(2)
        names = (along, f"Distance towards {(azimuth - 90) % 360:03.0f}°")
    return shift, (names[0] + ending, names[1] + ending)


def _title(options: Section, view: str, azimuth: float, plane: Plane, grid: Grid) -> str:
    digits = 0 if min(grid.cell_size) >= 1 else 3
    x, y, z = (f"{own:.{digits}f}" for own in plane.origin)
    title = _TITLES[view] + " of the whole model" * options.projection
    if view != "plan":
        return f"{title}, looking {(azimuth - 90) % 360:03.0f}°\n0 is at {x} E, {y} N"
    title += f" at elevation {z}" * (grid.ndim == 3 and not options.projection)
    return title + f"\n0 is at {x} E, {y} N" * (azimuth != 90)
