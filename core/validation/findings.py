"""What validation finds: checks with their limits and verdicts, and the plots that show them."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Floats
from ..stats.sampling import Estimate, known_mean

PASS = "pass"  # nosec B105
MARGINAL = "marginal"
FAIL = "fail"
VERDICTS = (PASS, MARGINAL, FAIL)

# The units of a check.
SHARE = "share"
RELATIVE = "relative"
DEVIATIONS = "standard deviations"
PLAIN = ""

# Where a figure comes from.
REALIZATIONS = "realizations"
SAMPLES = "samples"
MODEL = "model"
IMAGE = "training image"

# Standard errors in the limits of a pass and of a fail. The noise of a curve partly averages out.
ERRORS_OF_A_FIGURE = (2.0, 3.0)
ERRORS_OF_A_CURVE = (1.5, 2.25)

# The share of the tonnes that passes, and that beyond which it fails.
FAR_LIMITS = (0.05, 0.2)
FAR_LIMITS_IN_PLAN = (0.05, 0.5)  # A map may be a rectangle round a strip of samples.
AIR_LIMITS = (0.02, 0.1)

SKILL_TOLERANCE = 0.03
SUPPORT_ERROR = 0.25  # The relative error in the variance that a model puts within blocks.
FEWEST_FOR_SPREAD = 3  # Realizations.
NO_SPREAD = f"Under {FEWEST_FOR_SPREAD} realizations cannot show how much they fluctuate."
_WIDEST_SPREAD = 3.0  # In median deviations, so that one wild realization excuses nothing.


class Topic(Enum):
    """The sections of the report, in order."""

    EXTRAPOLATION = "Drilled volume"
    HIDDEN_HOLES = "Hidden holes"
    HONOURING = "Samples honoured"
    MEANS = "Means"
    HISTOGRAMS = "Histograms"
    PROPORTIONS = "Rock proportions"
    VARIOGRAMS = "Variograms"
    CORRELATIONS = "Correlations"
    CONSTRAINTS = "Constraints"
    SWATHS = "Swaths"
    CONTACTS = "Contacts"
    CUMULANTS = "Cumulants"
    CONNECTIVITY = "Connectivity"
    FORECASTS = "Held-out samples"


class Rule(NamedTuple):
    """How large a gap does not matter.

    A pass limit above `widest` would let nearly anything through, so the check is not made.
    """

    topic: Topic
    tolerance: float
    unit: str
    widest: float = math.inf

    def against(self, source: str, overruled: Container[str]) -> tuple[Rule, str]:
        """The rule for one reference, and a remark if it differs."""
        if source not in overruled:
            return self, ""
        remark = f"The run let the samples overrule the {source}, so T is doubled"
        return self._replace(tolerance=2 * self.tolerance), remark


BLOCKS_HONOUR = Rule(Topic.HONOURING, 0.15, PLAIN, 1.0)
BLENDING = Rule(Topic.HONOURING, 0.25, RELATIVE, 1.0)
MEAN = Rule(Topic.MEANS, 0.05, DEVIATIONS)
DEVIATION = Rule(Topic.HISTOGRAMS, 0.10, RELATIVE, 1.0)
QUANTILES = Rule(Topic.HISTOGRAMS, 0.05, DEVIATIONS, 1.0)
PROPORTION = Rule(Topic.PROPORTIONS, 0.02, SHARE, 0.5)
VARIOGRAM = Rule(Topic.VARIOGRAMS, 0.15, RELATIVE, 1.0)
CORRELATION = Rule(Topic.CORRELATIONS, 0.10, PLAIN, 0.7)
SWATH = Rule(Topic.SWATHS, 0.10, DEVIATIONS, 1.0)
CONTACT = Rule(Topic.CONTACTS, 0.15, DEVIATIONS, 1.0)
THIRD_ORDER = Rule(Topic.CUMULANTS, 0.10, PLAIN, 0.4)
FOURTH_ORDER = Rule(Topic.CUMULANTS, 0.15, PLAIN, 0.5)
CONNECTIVITY = Rule(Topic.CONNECTIVITY, 0.10, PLAIN, 0.4)
ACCURACY = Rule(Topic.FORECASTS, 0.05, SHARE, 0.4)


@dataclass(frozen=True, eq=False)
class Series:
    """`low` and `high` bound the realizations, or are error bars. Unjoined, it is dots."""

    source: str
    x: Floats
    y: Floats
    low: Floats | None = None
    high: Floats | None = None
    joined: bool = True


@dataclass(frozen=True, eq=False)
class Chart:
    title: str
    across: str
    up: str
    series: Sequence[Series]
    diagonal: bool = False  # Whether the two axes should agree.
    from_zero: bool = False
    ticks: Sequence[str] = ()  # The names of x = 0, 1, 2, ...


@dataclass(frozen=True, eq=False)
class Picture:
    """(row, column) with the first row at the bottom."""

    title: str
    across: str
    up: str
    values: Floats
    extent: tuple[float, float, float, float]
    limits: tuple[float, float]
    signed: bool = False
    names: Sequence[str] = ()  # Of the values 0, 1, 2, ..., if they are categories.
    to_scale: bool = False


@dataclass(frozen=True, eq=False)
class Diagram:
    caption: str
    panels: Sequence[Chart | Picture]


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

    def figures(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "verdict": self.verdict,
            "value": self.value,
            "pass_limit": float(self.pass_limit),
            "fail_limit": float(self.fail_limit),
            "unit": self.unit,
            "topic": self.topic.value,
        }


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
        mean = self.mean
        rows = np.where(np.isnan(self.rows), mean, self.rows)
        plain = np.sqrt(np.sum((rows - mean) ** 2, axis=0) / max(len(rows) - 1, 1))
        robust = np.median(np.abs(rows - np.median(rows, axis=0)), axis=0)
        return np.minimum(plain, _WIDEST_SPREAD * robust)

    def series(self, x: Floats) -> Series:
        low = np.fmin.reduce(self.rows)
        high = np.fmax.reduce(self.rows)
        return Series(REALIZATIONS, x, self.mean, low, high)


def barred(source: str, x: Floats, found: Estimate) -> Series:
    """Dots with bars of two standard errors. One without an error is not judged, nor shown."""
    value = np.where(np.isfinite(found.error), found.value, np.nan)
    return Series(source, x, value, value - 2 * found.error, value + 2 * found.error, joined=False)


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

    def figures(self) -> dict[str, Any]:
        """For a tool's result."""
        counts = Counter(check.verdict for check in self.checks)
        return {
            "checks": [check.figures() for check in self.checks],
            "not_made": [{"name": name, "reason": reason} for _, name, reason in self.omissions],
            "passed": counts[PASS],
            "marginal": counts[MARGINAL],
            "failed": counts[FAIL],
            "verdict": self.verdict,
            "hidden_holes": self.hidden_holes,
        }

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

        The error is that of the reference, or the spread of the realizations if that is larger.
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
        weights = 1 / (rule.tolerance**2 + errors**2)
        gap = math.sqrt(np.average(gaps**2, weights=weights))
        error = math.sqrt(np.average(errors**2, weights=weights))
        lower, upper = ERRORS_OF_A_CURVE if len(gaps) > 1 else ERRORS_OF_A_FIGURE
        passing = math.hypot(rule.tolerance, lower * error)
        failing = math.hypot(2 * rule.tolerance, upper * error)
        if passing > rule.widest and gap <= passing:
            reason = "The data leave so much open that nearly any realizations would pass."
            self.omit(rule.topic, name, reason)
            return None
        return self.add(Check(rule.topic, name, gap, passing, failing, rule.unit, detail))
