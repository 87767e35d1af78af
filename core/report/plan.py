"""Ensembles seen from above: one level for `Ensemble.plot`, and the overview of `demo`."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.patches import Patch
from matplotlib.transforms import Affine2D

from ..arrays import Floats
from ..ensemble import WHOLE, Ensemble, layout_of, pick_member, pick_variable, read_window
from ..errors import InputError
from ..grid import Grid, Image, corners
from ..resource.summary import etype, likeliest
from ..samples import Categories
from .figures import category_colour, literal, panels, save

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def plot_plan(
    ensemble: Ensemble,
    variable: str | None,
    realization: int | None,
    level: int | None,
    axes: Axes | None,
) -> Axes:
    """See `Ensemble.plot`."""
    layout = layout_of(ensemble)
    grid = ensemble.grid
    index = pick_variable(layout, variable)
    height = _fullest_level(ensemble, index) if level is None else _pick_level(grid, level)
    values, shown = _plan(ensemble, index, realization, height)
    title = f"{layout.variables[index]}, {shown}"
    if grid.ndim == 3:
        title += f"\nlevel {height + 1}, z = {grid.z[height]:.10g}"
    axes = _new_axes() if axes is None else axes
    if layout.categories:
        _show_categories(axes, grid, values, title, layout.categories)
    else:
        _show_grades(axes, grid, values, title)
    axes.set(xlabel="x", ylabel="y")
    axes.ticklabel_format(style="plain", useOffset=False)
    axes.locator_params(axis="x", nbins=4)  # Eastings are long.
    return axes


def plot_overview(
    samples: Floats, image: Image, ensemble: Ensemble, maps: Mapping[str, Ensemble], path: Path
) -> None:
    """`samples` has the columns x, y and value; `maps` holds "etype" and "probability"."""
    figure, axes = panels(2, 3, height=4.2)
    grid = ensemble.grid
    name = ensemble.variables[0]
    scale = {"vmin": samples[:, 2].min(), "vmax": np.percentile(samples[:, 2], 97)}
    _show_map(axes[0], grid, np.full(grid.shape[1:], np.nan), f"{len(samples)} samples of {name}")
    drawn = [axes[0].scatter(*samples[:, :2].T, c=samples[:, 2], s=14, **scale)]
    for place, number in ((1, 1), (2, ensemble.realizations)):
        values = ensemble.read(realization=number)
        drawn.append(_show_map(axes[place], grid, values, f"Realization {number}", **scale))
    top = np.nanpercentile(image.values, 97)
    drawn.append(
        _show_map(axes[3], image.grid, image.values[0], "Training image", cmap="cividis", vmax=top)
    )
    etype, probability = (maps[key].read(realization=1) for key in ("etype", "probability"))
    drawn.append(_show_map(axes[4], grid, etype, f"E-type of {ensemble.realizations}", **scale))
    title = layout_of(maps["probability"]).labels[0].capitalize()
    drawn.append(_show_map(axes[5], grid, probability, title, cmap="magma", vmin=0, vmax=1))
    for panel, picture in zip(axes, drawn, strict=True):
        figure.colorbar(picture, ax=panel, shrink=0.85)
    save(figure, path)


def _fullest_level(ensemble: Ensemble, variable: int) -> int:
    """The middle one of those with the most values in the first realization."""
    filled = np.count_nonzero(~np.isnan(read_window(ensemble, variable, [0])[0]), axis=(1, 2))
    fullest = np.flatnonzero(filled == filled.max())
    return int(fullest[len(fullest) // 2])


def _pick_level(grid: Grid, level: int) -> int:
    if level not in range(1, grid.shape[0] + 1):
        raise InputError(f"There is no level {level}. Choose from 1 to {grid.shape[0]}.")
    return int(level) - 1


def _plan(
    ensemble: Ensemble, variable: int, realization: int | None, level: int
) -> tuple[Floats, str]:
    """(row, column) of one level, and what it shows."""
    layout = layout_of(ensemble)
    window = (slice(level, level + 1), *WHOLE[1:])
    if realization is not None or layout.labels or layout.members == 1:
        member = 0 if realization is None else pick_member(layout, realization)
        return read_window(ensemble, variable, [member], window)[0, 0], layout.member_name(member)
    values = read_window(ensemble, variable, range(layout.members), window)[:, 0]
    statistic = likeliest(layout.categories) if layout.categories else etype()
    plan = np.full(values.shape[1:], np.nan)
    known = ~np.isnan(values).any(axis=0)
    plan[known] = statistic.compute(values[:, known])[0]
    return plan, f"{statistic.labels[0]} of {layout.members} realizations"


def _new_axes() -> Axes:
    """From pyplot, unlike the tools' figures, so that a notebook or `show()` displays it."""
    from matplotlib import pyplot

    return pyplot.subplots(layout="compressed")[1]


def _show_grades(axes: Any, grid: Grid, values: Floats, title: str) -> None:
    """The colours end at P98, so that a few very high grades do not take them all."""
    known = values[~np.isnan(values)]
    top = float(np.percentile(known, 98)) if known.size else np.nan
    capped = known.size > 0 and known.min() < top < known.max()
    image = _show_map(axes, grid, values, title, vmax=top if capped else None)
    axes.figure.colorbar(image, ax=axes, extend="max" if capped else "neither")


def _show_categories(
    axes: Any, grid: Grid, values: Floats, title: str, categories: Categories
) -> None:
    """A category has the same colour in every realization and on every level."""
    picture = np.zeros((*values.shape, 4))
    keys = []
    for index, (code, name) in enumerate(categories):
        colour = category_colour(index)
        picture[values == code] = colour
        keys.append(Patch(color=colour, label=literal(name)))
    _show_map(axes, grid, picture, title)
    axes.legend(handles=keys, loc="upper left", bbox_to_anchor=(1, 1), ncols=-(-len(keys) // 16))


def _show_map(axes: Any, grid: Grid, values: Floats, title: str, **style: Any) -> Any:
    """Draw (row, column) at its coordinates."""
    extent = (grid.origin[0], grid.end[0], grid.origin[1], grid.end[1])
    axes.set_title(literal(title))
    image = axes.imshow(values, extent=extent, interpolation="nearest", **style)
    if grid.azimuth:
        turn = Affine2D().rotate_deg_around(grid.origin[0], grid.origin[1], -grid.azimuth)
        image.set_transform(turn + axes.transData)
        x, y = corners(grid).T[:2]
        axes.set(xlim=(x.min(), x.max()), ylim=(y.min(), y.max()))
    return image
