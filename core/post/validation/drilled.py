"""Whether the tonnes lie where the holes are, and whether hidden holes bear the method out."""

from __future__ import annotations

import math

import numpy as np

from ...arrays import Mask
from ..scores import Scores
from . import rules
from .findings import Check, Findings
from .rules import Topic
from .volume import Realization, Run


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
