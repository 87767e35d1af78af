"""The plot of `crossvalidate`."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from ..stats.forecasts import INTERVALS, Scores
from ..stats.variogram.model import figure as figure_of
from .figures import MAIN, OTHER, literal, panels, save

_HOLES = "#d9730d"


def plot_scores(
    scored: Mapping[str, tuple[Scores, Mapping[str, Any]]], method: str, path: Path
) -> None:
    """A row for each variable, from its scores and their figures."""
    figure, axes = panels(len(scored), 3)
    for (name, (scores, found)), row in zip(scored.items(), axes.reshape(-1, 3), strict=True):
        accuracy, outcomes, skill = row
        accuracy.plot([0, 1], [0, 1], color=OTHER)
        accuracy.plot(INTERVALS, scores.inside.mean(axis=1), ".-", color=MAIN, label="Samples")
        if found.get("hole_coverage") is not None:
            held = scores.hole_coverage().mean(axis=1)
            accuracy.plot(INTERVALS, held, ".-", color=_HOLES, label="Means of holes")
        accuracy.set(
            title=literal(f"Accuracy of {name}"), xlabel="Stated probability", ylabel="Share within"
        )
        accuracy.legend(loc="upper left")
        (_draw_reliability if scores.categorical else _draw_outcomes)(scores, outcomes)
        classes = found["by_distance"]
        places = [f"{figure_of(own['from'])} to\n{figure_of(own['to'])}" for own in classes]
        heights, errors = (
            [own[key] or 0 for own in classes] for key in ("crps_ratio", "crps_ratio_error")
        )
        skill.bar(range(len(classes)), heights, yerr=errors, tick_label=places, color=MAIN)
        skill.axhline(1, color=OTHER)
        skill.set(
            title="Skill: lower is better",
            xlabel="Distance from a kept sample",
            ylabel="Score over the histogram's",
        )
    figure.suptitle(f"{method} on hidden holes")
    save(figure, path)


def _draw_outcomes(scores: Scores, axes: Any) -> None:
    forecasts = scores.draws.mean(axis=0)
    axes.scatter(forecasts, scores.outcomes, s=4, color=OTHER, linewidths=0, rasterized=True)
    tenths = np.array_split(np.argsort(forecasts), min(10, len(forecasts)))
    x, y = ([own[part].mean() for part in tenths] for own in (forecasts, scores.outcomes))
    ends = np.quantile([forecasts, scores.outcomes], [0, 0.99])
    axes.plot(ends, ends, color="k", linewidth=0.8)
    axes.plot(x, y, "o-", color=MAIN, label="Mean of each tenth")
    axes.set(title="Forecast and outcome", xlabel="E-type", ylabel="Hidden sample")
    if ends[1] > ends[0]:
        axes.set(xlim=ends, ylim=ends)
    axes.legend(loc="upper left")


def _draw_reliability(scores: Scores, axes: Any) -> None:
    codes = np.unique(scores.outcomes)[:, None]
    stated = np.ravel([np.mean(scores.draws == code, axis=0) for code in codes])
    right = np.ravel(scores.outcomes == codes)
    classes = np.minimum(stated * 10, 9).astype(int)
    x, y = ([own[classes == c].mean() for c in np.unique(classes)] for own in (stated, right))
    axes.plot([0, 1], [0, 1], color=OTHER)
    axes.plot(x, y, "o-", color=MAIN)
    axes.set(title="Reliability", xlabel="Probability of a category", ylabel="Share with it")
