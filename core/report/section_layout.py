"""What a plan, a cross-section or a long section shows: its plane, its picture and its holes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import scipy
from scipy.spatial import KDTree

from ..arrays import Floats, Integers, Mask
from ..deposit.domains import DomainMap
from ..deposit.drilling import Drilling
from ..deposit.intercepts import down_holes
from ..ensemble import Ensemble, layout_of, pick_member, pick_variable, read_window
from ..errors import InputError
from ..geometry.shares import Heights
from ..grid import Grid, centres, look_up
from ..progress import Log
from ..resource import slices
from ..resource.conditions import Indicator, Sieve
from ..resource.slices import Body, Plane
from ..resource.summary import usual_values
from ..rounding import round_breaks, round_up
from ..samples import Samples
from .section import Drawing, Trace

_FLATTEST = 25  # A section of a body that is more times as wide as high is stretched upward.
_TITLES = {"cross": "Cross-section", "long": "Long section", "plan": "Plan"}


@dataclass(frozen=True, kw_only=True)
class SectionRequest:
    """What the user has said of a section. By default it passes through the most metal."""

    variable: str | None = None
    condition: str | None = None
    realization: int | None = None
    view: str = "cross"
    azimuth: float | None = None
    through: Sequence[float] | None = None
    width: float | None = None
    projection: bool = False
    breaks: Sequence[float] | None = None


@dataclass(frozen=True, eq=False)
class Overlay:
    """What is drawn over the model, in its CRS."""

    unit: str  # Of lengths; empty if it is unknown.
    samples: Samples | None = None
    hole_names: Sequence[str] = ()  # Of each sample.
    domains: DomainMap | None = None
    surface: Heights | None = None


def lay_out_section(
    ensemble: Ensemble, asked: SectionRequest, overlay: Overlay, log: Log
) -> tuple[Drawing, dict[str, Any]]:
    """With the figures that place it."""
    grid = ensemble.grid
    layout = layout_of(ensemble)
    view = asked.view if grid.ndim == 3 else "plan"
    name, shown, values = _values_shown(asked, ensemble, log)
    samples = overlay.samples
    drilling = Drilling.of(samples, True) if samples and samples.drillholes else None
    spacing = drilling.spacing if drilling else 0
    width = asked.width or float(f"{max(spacing, 2 * max(grid.cell_size)):.2g}")
    filled = ~np.isnan(values)
    weights = np.where(filled, 1 if layout.categories else values.clip(0) + 1e-12, 0)
    body = slices.main_body(grid, weights)
    plane, azimuth = _choose_plane(asked, view, grid, body, width)

    right, up, depths, stretch = _frame(grid, filled, plane, asked.projection, width)
    ground = overlay.surface
    if ground and view != "plan":
        up = _up_to(ground(plane.world(right, up[:1])) - plane.origin[2], up)

    def cut(cells: Floats) -> Floats:
        return next(slices.layers(grid, cells, plane, right, up, np.zeros(1)))

    sieve = Sieve.of(asked.condition, layout.variables)
    fails = _fails(asked, ensemble, sieve, log) if sieve else np.zeros_like(filled)
    if asked.projection:
        picture = _projected(ensemble, values * ~fails, plane, right, up, depths)
    else:
        picture = cut(values)
    unit = overlay.unit
    summed = asked.projection and not layout.categories
    breaks = sorted(set(asked.breaks or ()))
    if not layout.categories:
        breaks = breaks or round_breaks(picture[picture > 0] if summed else values[filled])
    legend = shown if layout.categories and layout.labels else f"{name}\n{shown}"
    shift, axis_names = _page(plane, view, azimuth, unit)
    drawing = Drawing(
        _title(asked, view, azimuth, plane, grid),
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
    if sieve and asked.projection:
        drawing.legend += f"\nwhere {sieve.condition.text}"
    elif sieve:
        drawing.failing = sieve.condition.text, cut(np.where(filled, fails, np.nan)) > 0
    if stretch > 1:
        drawing.stretch = stretch
        drawing.title += f". Heights are exaggerated {stretch:g} times"
    places = plane.world(right, up)
    if overlay.domains and not asked.projection:
        labels = overlay.domains.locate(places).reshape(picture.shape)
        drawing.domains = overlay.domains.names, labels
    if ground:
        over = ground(places if view == "plan" else places[: len(right)]).reshape(-1, len(right))
        drawing.heights = over - places[:, 2].reshape(picture.shape)
    if samples:
        holes = down_holes(drilling) if drilling else list(np.arange(len(samples))[:, None])
        on_page = plane.local(samples.points) + np.append(shift, 0)
        if asked.projection:
            pierced = look_up(grid, filled, samples.points, False)
            drawing.traces = _pierce_points(holes, on_page, pierced, overlay.hole_names)
            drawing.holes = "Where a hole passes"
        else:
            drawing.traces = _traces(
                holes, on_page, samples.values[:, 0], overlay.hole_names, width
            )
            drawing.holes = f"Samples within {width / 2:g} {unit}".strip()
    return drawing, {
        "view": view,
        "azimuth": azimuth,
        "through": plane.origin[: grid.ndim].tolist(),
        "strike": body.strike,
        "dip": body.dip,
        "width": width,
        "breaks": breaks,
        "holes": len({trace.name or number for number, trace in enumerate(drawing.traces)}),
        "pixel_size": float(right[1] - right[0]),
    }


def _values_shown(asked: SectionRequest, ensemble: Ensemble, log: Log) -> tuple[str, str, Floats]:
    layout = layout_of(ensemble)
    variable = pick_variable(layout, asked.variable or layout.variables[0])
    if asked.realization or layout.labels or layout.members == 1:
        member = pick_member(layout, asked.realization or 1)
        shown = layout.member_name(member)
        values = read_window(ensemble, variable, [member])[0]
    else:
        shown = "likeliest category" if layout.categories else "E-type"
        values = usual_values(ensemble, variable, log)
    if np.isnan(values).all():
        raise InputError(f"--input has no value in its {shown}. Give another --realization.")
    return layout.variables[variable], shown, values


def _fails(asked: SectionRequest, ensemble: Ensemble, sieve: Sieve, log: Log) -> Mask:
    """In the realization that is shown, or else in most of them."""
    if ensemble.categories:
        raise InputError("--input holds categories, which have no --condition. Leave it out.")
    met = _values_shown(replace(asked, variable=None), Indicator(ensemble, sieve), log)[2]
    for warning in sieve.warnings(ensemble.variables):
        log.warning(warning)
    return met < 0.5


def _choose_plane(
    asked: SectionRequest, view: str, grid: Grid, body: Body, width: float
) -> tuple[Plane, float]:
    usual = {"cross": (body.strike + 90) % 180, "long": body.strike % 180, "plan": 90.0}[view]
    azimuth = usual if asked.azimuth is None else asked.azimuth % 360
    normal = Plane.at(np.zeros(3), azimuth, view == "plan").axes[2]
    heart = body.heart(normal, width)
    origin = body.points[KDTree(body.points).query(heart)[1]].copy()
    through = asked.through or ()
    if through and (len(through) == 1) != (view == "plan") and len(through) < 3 <= grid.ndim:
        wanted = "its elevation" if view == "plan" else "x,y"
        raise InputError(f"--through does not place this {_TITLES[view].lower()}. Give {wanted}.")
    origin[[2] if len(through) == 1 else slice(len(through))] = through
    origin[grid.ndim :] = 0
    return Plane.at(origin, azimuth, view == "plan"), azimuth


def _frame(
    grid: Grid, filled: Mask, plane: Plane, projected: bool, width: float
) -> tuple[Floats, Floats, Floats, float]:
    """The pixels along each axis, round the cells that it shows; and the vertical exaggeration."""
    places = plane.local(centres(grid, np.argwhere(filled)))
    cell = max(grid.cell_size)
    if not projected and not (near := np.abs(places[:, 2]) <= max(cell, width / 2)).any():
        raise InputError(
            f"The section passes {np.abs(places[:, 2]).min():.4g} from the nearest filled cell of "
            f"the grid ({grid}). Change --through."
        )
    places = places if projected else places[near]
    margin = cell + max(0.08 * np.ptp(places[:, :2], axis=0).max(), 0 if projected else width)
    stretch = 1.0
    if plane.axes[1, 2] and not projected:
        flatness = float(np.ptp(places[:, 0]) / (np.ptp(places[:, 1]) + grid.cell_size[2]))
        stretch = round_up(flatness / 10, (1, 2, 5, 10)) if flatness > _FLATTEST else 1.0
    margins = np.array([margin, margin / stretch, cell])
    low = places.min(0) - margins
    high = places.max(0) + margins
    steps = slices.pixel_size(grid, high - low, projected) / np.array([1, stretch, 1])
    right, up, depths = (
        np.arange(a, b, step) + 0.37 * step for a, b, step in zip(low, high, steps, strict=True)
    )
    return right, up, depths, stretch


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
    total, cover = (
        scipy.ndimage.gaussian_filter(image, blur) for image in (step * sums[0], 1.0 * met)
    )
    return np.divide(total, cover, out=np.full(met.shape, np.nan), where=met).astype(np.float32)


def _traces(
    holes: list[Integers], places: Floats, values: Floats, names: Sequence[str], width: float
) -> list[Trace]:
    traces = []
    for rows in holes:
        near = np.flatnonzero(np.abs(places[rows, 2]) <= width / 2)
        for part in filter(len, np.split(rows[near], np.flatnonzero(np.diff(near) > 1) + 1)):
            traces.append(Trace(names[part[0]], places[part, :2], values[part]))
    return traces


def _pierce_points(
    holes: list[Integers], places: Floats, inside: Mask, names: Sequence[str]
) -> list[Trace]:
    return [
        Trace(names[pierced[0]], places[pierced, :2].mean(axis=0)[None], np.full(1, np.nan))
        for pierced in (rows[inside[rows]] for rows in holes)
        if len(pierced)
    ]


def _page(plane: Plane, view: str, azimuth: float, unit: str) -> tuple[Floats, tuple[str, str]]:
    """What turns the plane's coordinates into those on the axes, and their names."""
    ending = f" ({unit})" if unit else ""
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


def _title(asked: SectionRequest, view: str, azimuth: float, plane: Plane, grid: Grid) -> str:
    digits = 0 if min(grid.cell_size) >= 1 else 3
    x, y, z = (f"{axis:.{digits}f}" for axis in plane.origin)
    title = f"{_TITLES[view]} of the whole model" if asked.projection else _TITLES[view]
    if view != "plan":
        return f"{title}, looking {(azimuth - 90) % 360:03.0f}°\n0 is at {x} E, {y} N"
    if grid.ndim == 3 and not asked.projection:
        title += f" at elevation {z}"
    return title if azimuth == 90 else f"{title}\n0 is at {x} E, {y} N"
