"""The realizations as forecasts of samples that they were not drawn from.

Whether the tonnes lie where the holes are, and whether hidden holes bear the method out.
"""

from __future__ import annotations

import math

import numpy as np

from ..arrays import Floats, Mask
from ..grid import locate
from ..samples import Samples
from ..stats.forecasts import Scores, coverage, crps, histogram_crps
from ..stats.histogram import histogram_of
from ..stats.sampling import Estimate, compact_groups, grouped_error
from . import findings as rules
from .findings import (
    ERRORS_OF_A_FIGURE,
    REALIZATIONS,
    SAMPLES,
    Chart,
    Check,
    Diagram,
    Findings,
    Series,
    Spread,
    Topic,
)
from .volume import FEWEST_SAMPLES, Realization, Run, Volume

FEWEST_REALIZATIONS = 5
_INTERVALS = np.arange(1, 10) / 10
_GROUPS = 64
_MOST_DOTS = 2000


class Forecasts:
    """`held_out` lie in filled cells that hold no sample of the run."""

    def __init__(self, volume: Volume, held_out: Samples) -> None:
        self._volume = volume
        self._run = volume.run
        self._held_out = held_out
        self._cells = tuple(locate(self._run.grid, held_out.points).T)
        self._values: list[Floats] = []

    def observe(self, realization: Realization) -> None:
        self._values.append(realization.values[(slice(None), *self._cells)])

    def conclude(self, findings: Findings) -> None:
        run = self._run
        drawn = np.array(self._values)
        truths = run.layers(self._held_out.values.T.astype(np.float32))
        for layer, name in enumerate(run.names):
            own = drawn[:, 0] == run.categories[layer][0] if run.categories else drawn[:, layer]
            known = np.isfinite(truths[layer] + own.sum(axis=0))
            if known.sum() < FEWEST_SAMPLES or not self._volume.is_sampled(layer):
                reason = (
                    f"It needs {FEWEST_SAMPLES} held-out samples in cells without another sample."
                )
                findings.omit(Topic.FORECASTS, f"Accuracy and CRPS of {name}", reason)
                continue
            points = self._held_out.points[known]
            self._judge(
                layer,
                own[:, known].astype(float),
                truths[layer, known].astype(float),
                points,
                findings,
            )

    def _judge(
        self, layer: int, drawn: Floats, truths: Floats, points: Floats, findings: Findings
    ) -> None:
        name = self._run.names[layer]
        groups = compact_groups(points, min(_GROUPS, len(points)))

        inside = coverage(drawn, truths, _INTERVALS)
        shares = inside.mean(axis=1)
        errors = np.array([grouped_error(own, groups) for own in inside])
        detail = f"The central 80 % holds {shares[-2]:.0%} of {len(truths):,} samples"
        wanted = Estimate(_INTERVALS, errors)
        alike = Spread([shares] * len(drawn))
        checks = [findings.compare(rules.ACCURACY, f"Accuracy of {name}", alike, wanted, 1, detail)]

        own = crps(drawn, truths)
        blind = histogram_crps(histogram_of(self._volume.samples, layer), truths)
        share = float(own.mean() / blind.mean())
        doubt = grouped_error(own - share * blind, groups) / float(blind.mean())
        lower, upper = ERRORS_OF_A_FIGURE
        detail = f"CRPS {own.mean():.4g}, against {blind.mean():.4g} for the histogram alone"
        limits = max(1 - lower * doubt, 0), 1 + upper * doubt
        check = Check(Topic.FORECASTS, f"CRPS of {name}", share, *limits, rules.RELATIVE, detail)
        checks.append(findings.add(check))

        curve = Series(REALIZATIONS, _INTERVALS, shares, shares - 2 * errors, shares + 2 * errors)
        charts = [
            Chart("Accuracy plot", "Central interval", "Share of samples in it", [curve], True)
        ]
        if not self._run.categories:
            some = slice(None, None, len(truths) // _MOST_DOTS + 1)
            dots = Series(SAMPLES, drawn.mean(axis=0)[some], truths[some], joined=False)
            charts.append(Chart("Forecast and outcome", "E-type", "Held-out sample", [dots], True))
        findings.show(Topic.FORECASTS, Diagram(name, charts), checks)


class Outlying:
    """The share of the tonnes and of the first variable's metal that lies in `cells`."""

    def __init__(
        self, run: Run, where: str, cells: Mask, limits: tuple[float, float], detail: str
    ) -> None:
        self._run = run
        self._where = where
        self._cells = cells
        self._limits = limits
        self._detail = detail
        self._sums = np.zeros((2, 2))

    def observe(self, realization: Realization) -> None:
        for sums, own in zip(
            self._sums, (realization.values[0][self._cells], realization.values[0]), strict=True
        ):
            known = own[~np.isnan(own)]
            sums += len(known), np.abs(known).sum(dtype=float)

    def conclude(self, findings: Findings) -> None:
        shares = self._sums[0] / np.maximum(self._sums[1], 1e-300)
        for what, share in zip(
            ("Tonnes", "Metal")[: 2 - bool(self._run.categories)], shares.tolist(), strict=False
        ):
            name = f"{what} {self._where}"
            findings.add(
                Check(Topic.EXTRAPOLATION, name, share, *self._limits, rules.SHARE, self._detail)
            )


def judge_hidden_holes(name: str, scores: Scores, findings: Findings) -> None:
    found = scores.figures()
    topic = Topic.HIDDEN_HOLES
    lower, upper = rules.ERRORS_OF_A_FIGURE
    findings.hidden_holes[name] = found
    hidden = f"{found['samples']:,} samples in {found['holes']} hidden holes"
    if found["crps_ratio"] is not None:
        failing = 1 + math.hypot(rules.SKILL_TOLERANCE, lower * found["crps_ratio_error"])
        detail = f"The CRPS over that of the histogram alone, at {hidden}"
        findings.add(
            Check(
                topic,
                f"Hidden-hole skill of {name}",
                found["crps_ratio"],
                1,
                failing,
                rules.RELATIVE,
                detail,
            )
        )
    covered = {"samples": (found["coverage"], found["coverage_error"])}
    if not scores.categorical:
        covered["holes' means"] = found["hole_coverage"], math.sqrt(0.8 * 0.2 / found["holes"])
    for what, (share, error) in covered.items():
        tolerance = rules.ACCURACY.tolerance
        limits = math.hypot(tolerance, lower * error), math.hypot(2 * tolerance, upper * error)
        detail = f"The central 80 % holds {share:.0%}, at {hidden}"
        title = f"Coverage of hidden {what} of {name}"
        findings.add(Check(topic, title, abs(share - 0.8), *limits, rules.SHARE, detail))
