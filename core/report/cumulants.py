"""The plot of `cumulants`: the maps of each source, then the connectivity functions of all."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.colors import LogNorm

from ..arrays import Floats
from ..stats.cumulants import CumulantMap
from ..stats.patterns import SAME_BODY, UNBROKEN_RUN, PatternTemplate, Summary
from ..stats.templates import Arm
from .figures import LINE_COLOURS, Panel, draw_rows, in_rows, literal, save

_COLUMNS = 4
_MOST_ROWS = 20
_LEAST_SCALE = 0.3  # Sampling noise must not be stretched until it looks like a pattern.


def plot_patterns(
    summaries: Sequence[Summary], template: PatternTemplate, few: int, path: Path
) -> list[str]:
    """Lags with under `few` replicates are dotted. Returns the domains that found no room."""
    rows: list[Sequence[Panel]] = []
    left_out = []
    for domain in dict.fromkeys(summary.domain for summary in summaries):
        sources = [summary for summary in summaries if summary.domain == domain]
        domain_rows = list(_rows(sources, template, few))
        if len(rows) + len(domain_rows) > _MOST_ROWS:
            left_out.append(domain)
        else:
            rows += domain_rows
    figure = draw_rows(rows)
    figure.supxlabel(
        f"Cumulants of standardized {'normal scores' if template.scores else 'values'}. "
        f"Black dots and hollow marks: under {few} replicates. Grey: none. "
        "Shaded: the range of the realizations.",
        fontsize="small",
    )
    save(figure, path)
    return left_out


def _rows(
    summaries: Sequence[Summary], template: PatternTemplate, few: int
) -> Iterator[Sequence[Panel]]:
    """One domain's panels. Its sources share their colour scales."""
    arms = template.arms
    last = arms[2]
    third = _scale([plane for summary in summaries for plane in summary.thirds], few)
    fourth = _scale([summary.fourth for summary in summaries], few)
    levels = (1, last.count // 3) if template.ndim == 2 else (0, 1, last.count // 3, last.count)
    for summary in summaries:
        name = literal(summary.name)
        maps: list[Panel] = [
            partial(_draw_map, plane, (arms[a], arms[b]), third, few, f"{name}\nThird order")
            for plane, (a, b) in zip(summary.thirds, template.planes, strict=True)
        ]
        maps.append(partial(_draw_replicates, summary.thirds[0], arms[:2], name))
        for level in sorted(set(levels)):
            whole = summary.fourth
            section = CumulantMap(whole.cumulant[..., level], whole.replicates[..., level])
            title = f"{name}\nFourth order, {level * last.size:.4g} {last.heading}"
            maps.append(partial(_draw_map, section, arms[:2], fourth, few, title))
        yield from in_rows(maps, _COLUMNS)
    measures = {band.measure for summary in summaries for band in summary.bands}
    yield [
        partial(_draw_connectivity, summaries, template, measure, side, few)
        for measure in (UNBROKEN_RUN, SAME_BODY)
        if measure in measures
        for side in ("high", "low")
    ]


def _scale(maps: Sequence[CumulantMap], few: int) -> float:
    """The end of the colour scale, which the peak at lag zero and noisy lags must not set."""
    reliable = [plane.cumulant[plane.replicates >= few] for plane in maps]
    ends = [float(np.percentile(np.abs(values), 98)) for values in reliable if values.size]
    return max([_LEAST_SCALE, *ends]) if ends else 1.0


def _draw_image(values: Floats, arms: Sequence[Arm], title: str, axes: Any, **style: Any) -> None:
    extent = [edge * arm.size for arm in arms for edge in (-0.5, arm.count + 0.5)]
    picture = axes.imshow(
        values.T, extent=extent, origin="lower", interpolation="nearest", aspect="auto", **style
    )
    across, up = (f"Lag {arm.heading}" for arm in arms)
    axes.set(xlabel=across, ylabel=up, facecolor="#b4b4b4")
    axes.set_title(title, fontsize="medium")
    axes.figure.colorbar(picture, ax=axes, shrink=0.85)


def _draw_map(
    plane: CumulantMap, arms: Sequence[Arm], scale: float, few: int, title: str, axes: Any
) -> None:
    _draw_image(plane.cumulant, arms, title, axes, cmap="RdBu_r", vmin=-scale, vmax=scale)
    across, up = np.nonzero((plane.replicates > 0) & (plane.replicates < few))
    axes.scatter(across * arms[0].size, up * arms[1].size, 3, "black", linewidths=0)


def _draw_replicates(plane: CumulantMap, arms: Sequence[Arm], name: str, axes: Any) -> None:
    counts = np.where(plane.replicates > 0, plane.replicates, np.nan)
    wide = np.nanmax(counts) > 20 * np.nanmin(counts)
    title = f"{name}\nReplicates of the third order"
    _draw_image(counts, arms, title, axes, norm=LogNorm() if wide else None)


def _draw_connectivity(
    summaries: Sequence[Summary],
    template: PatternTemplate,
    measure: str,
    side: str,
    few: int,
    axes: Any,
) -> None:
    for summary in summaries:
        on_grid = any(band.measure == SAME_BODY for band in summary.bands)
        for band in summary.bands:
            if band.measure != measure or band.side != side:
                continue
            colour = LINE_COLOURS[band.arm]
            label = template.arms[band.arm].heading
            if on_grid:
                axes.plot(band.distance, band.mean, color=colour, label=label)
            else:
                axes.plot(band.distance, band.mean, ":", color=colour, label=f"{label}, samples")
                faces = np.where(band.replicates < few, "white", colour)
                axes.scatter(band.distance, band.mean, 18, faces, edgecolors=colour, zorder=3)
            if summary.realizations > 1:
                spread = (band.distance, band.lowest, band.highest)
                axes.fill_between(*spread, color=colour, alpha=0.15, linewidth=0)
    low, high = template.percentiles
    limit = f"from P{high:g}" if side == "high" else f"up to P{low:g}"
    where = f" in {summaries[0].domain}" if summaries[0].domain else ""
    title = f"{side.capitalize()} values ({limit}){where}\n{measure.capitalize()}"
    axes.set_title(literal(title), fontsize="medium")
    axes.set(xlim=(0, None), ylim=(0, 1.03), xlabel="Distance", ylabel="Probability")
    axes.legend(fontsize="x-small")
