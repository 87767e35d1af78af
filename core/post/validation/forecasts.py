"""The realizations as forecasts of samples that they were not drawn from."""

from __future__ import annotations

import numpy as np

from ...arrays import Floats
from ...grid import locate
from ...samples import Samples
from ...stats.forecasts import coverage, crps, histogram_crps
from ...stats.normal_scores import histogram_of
from ...stats.sampling import Estimate, compact_groups, grouped_error
from . import rules
from .diagrams import REALIZATIONS, SAMPLES, Chart, Diagram, Series
from .findings import Check, Findings, Spread
from .rules import ERRORS_OF_A_FIGURE, Topic
from .volume import FEWEST_SAMPLES, Realization, Volume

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
