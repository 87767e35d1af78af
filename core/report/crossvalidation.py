"""The plot of `crossvalidate`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ..stats.forecasts import INTERVALS, Scores
from ..stats.variogram.model import figure as rounded
from .figures import BLUE, GREY, ORANGE, literal, panels, save


def plot_scores(
    scored: Mapping[str, tuple[Scores, Mapping[str, Any]]], method: str, path: Path
) -> None:
    """A row for each variable, from its scores and their summary."""
    figure, axes = panels(len(scored), 3)
    for (name, (scores, summary)), row in zip(scored.items(), axes.reshape(-1, 3), strict=True):
        _draw_accuracy(scores, name, summary.get("hole_coverage") is not None, row[0])
        if scores.categorical:
            _draw_reliability(scores, row[1])
        else:
            _draw_outcomes(scores, row[1])
        _draw_skill(summary["by_distance"], row[2])
    figure.suptitle(f"{method} on hidden holes")
    save(figure, path)


def _draw_accuracy(scores: Scores, name: str, with_holes: bool, axes: Any) -> None:
    axes.plot([0, 1], [0, 1], color=GREY)
    axes.plot(INTERVALS, scores.inside.mean(axis=1), ".-", color=BLUE, label="Samples")
    if with_holes:
        coverage = scores.hole_coverage().mean(axis=1)
        axes.plot(INTERVALS, coverage, ".-", color=ORANGE, label="Means of holes")
    axes.set_title(literal(f"Accuracy of {name}"))
    axes.set(xlabel="Stated probability", ylabel="Share within")
    axes.legend(loc="upper left")


def _draw_skill(by_distance: Sequence[Mapping[str, Any]], axes: Any) -> None:
    labels = [f"{rounded(row['from'])} to\n{rounded(row['to'])}" for row in by_distance]
    ratios = [row["crps_ratio"] or 0 for row in by_distance]
    errors = [row["crps_ratio_error"] or 0 for row in by_distance]
    axes.bar(range(len(labels)), ratios, yerr=errors, tick_label=labels, color=BLUE)
    axes.axhline(1, color=GREY)
    axes.set_title("Skill: lower is better")
    axes.set(xlabel="Distance from a kept sample", ylabel="Score over the histogram's")


def _draw_outcomes(scores: Scores, axes: Any) -> None:
    forecasts = scores.draws.mean(axis=0)
    axes.scatter(forecasts, scores.outcomes, s=4, color=GREY, linewidths=0, rasterized=True)
    tenths = np.array_split(np.argsort(forecasts), min(10, len(forecasts)))
    x = [forecasts[tenth].mean() for tenth in tenths]
    y = [scores.outcomes[tenth].mean() for tenth in tenths]
    ends = np.quantile([forecasts, scores.outcomes], [0, 0.99])
    axes.plot(ends, ends, color="k", linewidth=0.8)
    axes.plot(x, y, "o-", color=BLUE, label="Mean of each tenth")
    axes.set(title="Forecast and outcome", xlabel="E-type", ylabel="Hidden sample")
    if ends[1] > ends[0]:
        axes.set(xlim=ends, ylim=ends)
    axes.legend(loc="upper left")


def _draw_reliability(scores: Scores, axes: Any) -> None:
    codes = np.unique(scores.outcomes)[:, None]
    stated = np.ravel([np.mean(scores.draws == code, axis=0) for code in codes])
    right = np.ravel(scores.outcomes == codes)
    classes = np.minimum(stated * 10, 9).astype(int)
    x = [stated[classes == tenth].mean() for tenth in np.unique(classes)]
    y = [right[classes == tenth].mean() for tenth in np.unique(classes)]
    axes.plot([0, 1], [0, 1], color=GREY)
    axes.plot(x, y, "o-", color=BLUE)
    axes.set(title="Reliability", xlabel="Probability of a category", ylabel="Share with it")
