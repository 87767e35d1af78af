"""Verdicts, and the rule that turns a gap into one."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from ...arrays import Floats
from ...stats.sampling import Estimate, known_mean
from .diagrams import REALIZATIONS, Diagram, Series
from .rules import ERRORS_OF_A_CURVE, ERRORS_OF_A_FIGURE, Rule, Topic

VERDICTS = PASS, MARGINAL, FAIL = ("pass", "marginal", "fail")
FEWEST_FOR_SPREAD = 3  # Realizations.
NO_SPREAD = f"Under {FEWEST_FOR_SPREAD} realizations cannot show how much they fluctuate."
_WIDEST_SPREAD = 3.0  # In median deviations, so that one wild realization excuses nothing.


@dataclass(frozen=True)
class Check:
    """It passes up to `pass_limit`, and fails beyond `fail_limit`."""

    topic: Topic
    name: str
    value: float
    pass_limit: float
    fail_limit: float
    unit: str
    detail: str = ""

    @property
    def verdict(self) -> str:
        if self.value <= self.pass_limit:
            return PASS
        return MARGINAL if self.value <= self.fail_limit else FAIL


class Omission(NamedTuple):
    topic: Topic
    name: str
    reason: str


class Spread:
    """One array of figures from each realization."""

    def __init__(self, rows: Sequence[Floats] | Floats) -> None:
        self.rows = np.array(rows, float)

    def at(self, *index: Any) -> Spread:
        return Spread(self.rows[(slice(None), *index)])

    @property
    def mean(self) -> Floats:
        return known_mean(self.rows)

    @property
    def deviation(self) -> Floats:
        count = len(self.rows)
        mean = self.mean
        rows = np.where(np.isnan(self.rows), mean, self.rows)
        plain = np.sqrt(np.sum((rows - mean) ** 2, axis=0) / max(count - 1, 1))
        robust = np.median(np.abs(rows - np.median(rows, axis=0)), axis=0)
        return np.minimum(plain, _WIDEST_SPREAD * robust)

    def series(self, x: Floats) -> Series:
        low = np.fmin.reduce(self.rows)
        high = np.fmax.reduce(self.rows)
        return Series(REALIZATIONS, x, self.mean, low, high)


def barred(source: str, x: Floats, found: Estimate) -> Series:
    """Dots with bars of two standard errors. One without an error is not judged, nor shown."""
    value = found.value + 0 * found.error
    error = found.error
    return Series(source, x, value, value - 2 * error, value + 2 * error, joined=False)


def worst(checks: Iterable[Check | None]) -> str:
    return max((check.verdict for check in checks if check), key=VERDICTS.index, default=PASS)


@dataclass
class Findings:
    headlines: list[str] = field(default_factory=list)  # Sentences for the summary.
    checks: list[Check] = field(default_factory=list)
    omissions: list[Omission] = field(default_factory=list)
    diagrams: list[tuple[Topic, str, Diagram]] = field(default_factory=list)  # With a verdict.
    hidden_holes: dict[str, dict[str, Any]] = field(default_factory=dict)  # Scores, by variable.

    @property
    def is_thin(self) -> bool:
        """Whether not even a mean or a proportion could be checked."""
        return not any(check.topic in (Topic.MEANS, Topic.PROPORTIONS) for check in self.checks)

    @property
    def verdict(self) -> str:
        """That of the worst check. With next to nothing checked, it is no pass."""
        return MARGINAL if self.is_thin and worst(self.checks) == PASS else worst(self.checks)

    def add(self, check: Check) -> Check:
        self.checks.append(check)
        return check

    def omit(self, topic: Topic, name: str, reason: str) -> None:
        if (omission := Omission(topic, name, reason)) not in self.omissions:
            self.omissions.append(omission)

    def show(self, topic: Topic, diagram: Diagram, checks: Iterable[Check | None] = ()) -> None:
        self.diagrams.append((topic, worst(checks), diagram))

    def compare(
        self,
        rule: Rule,
        name: str,
        simulated: Spread,
        reference: Estimate,
        scale: Floats | float = 1.0,
        detail: str = "",
    ) -> Check | None:
        """Judge the gap between the realizations' mean and a reference, in units of `scale`.

        The error is the reference's own, or the spread of the realizations if that is larger.
        Of a curve, gap and error are root mean squares in which the surer points count more.
        """
        count = len(simulated.rows)
        scale = np.where(np.asarray(scale) > 0, scale, np.nan)
        gaps = np.ravel((simulated.mean - reference.value) / scale)
        errors = np.ravel(np.maximum(reference.error, simulated.deviation) / scale)
        known = np.isfinite(gaps + errors)
        if not known.any():
            self.omit(rule.topic, name, "The data are too few, or do not vary.")
            return None
        if count < FEWEST_FOR_SPREAD and not np.any(reference.error > 0):
            self.omit(rule.topic, name, NO_SPREAD)
            return None
        gaps = gaps[known]
        errors = errors[known] * math.sqrt(1 + 1 / count)
        says = 1 / (rule.tolerance**2 + errors**2)
        gap, error = (math.sqrt(np.average(own**2, weights=says)) for own in (gaps, errors))
        lower, upper = ERRORS_OF_A_CURVE if len(gaps) > 1 else ERRORS_OF_A_FIGURE
        passing = math.hypot(rule.tolerance, lower * error)
        failing = math.hypot(2 * rule.tolerance, upper * error)
        if passing > rule.widest and gap <= passing:
            reason = "The data leave so much open that nearly any realizations would pass."
            self.omit(rule.topic, name, reason)
            return None
        return self.add(Check(rule.topic, name, gap, passing, failing, rule.unit, detail))
