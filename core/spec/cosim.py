"""Parameters of the tools for inequality constraints: `support-line` and `cosim`."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from .common import LAYER_FORMATS, GradeOptions, SampleOptions
from .kriging import SequentialOptions
from .parameter import Kind, declare

if TYPE_CHECKING:
    from .common import Numbers, Path

CONSTRAINED = ("stepwise", "rejection")  # The methods that keep values within their lines.


@dataclass(frozen=True, eq=False, repr=False)
class SupportLine(SampleOptions):
    """Find the line that bounds one grade by another.

    A robust regression is shifted until all samples lie on one side of it. Given a line of
    your own, the tool finds the samples that break it.
    """

    name = "support-line"
    title = "Support line"
    group = "Analysis"
    page = "support-line"
    first = ("samples", "value", "constraint")
    needs_output = False
    figures = (("slope", "Slope"), ("intercept", "Intercept"))

    value: Any = declare(
        Kind.FIELDS,
        "Values",
        "Two fields: the one that sets the limit, then the one that it bounds.",
        parent="samples",
        required=True,
    )
    constraint: str = declare(
        Kind.CHOICE,
        "Constraint",
        "The side of the line on which the second value lies.",
        choices=("below", "above"),
        default="below",
    )
    slope: float | None = declare(
        Kind.NUMBER, "Slope", "Your own slope, such as 1 for a part of a total. By default fitted."
    )
    intercept: float | None = declare(
        Kind.NUMBER,
        "Intercept",
        "Your own intercept, with --slope. By default the line just bounds the samples.",
    )
    output: Path = declare(
        Kind.LAYER_OUTPUT,
        "Samples with margins",
        "The samples with their limit, their margin from it, and whether they break it.",
        choices=LAYER_FORMATS,
    )
    plot: Path = declare(
        Kind.FILE_OUTPUT,
        "Plot",
        "A scatter plot with the line, and the histogram of the margins.",
        choices=("png", "svg", "pdf"),
        suggested=True,
    )


@dataclass(frozen=True, eq=False, repr=False)
class Cosim(GradeOptions, SequentialOptions):
    """Simulate grades together, where one limits another.

    Silica cannot exceed what iron leaves room for, nor soluble copper the total. The tool fits
    that line and a joint variogram model, and no simulated cell crosses the line.
    """

    name = "cosim"
    title = "Cosimulation under inequality constraints"
    group = "Variogram-based simulation"
    page = "cosim"
    first = ("samples", "value", "constraint", "realizations", "cutoff", "slope", "intercept")

    value: Any = declare(
        Kind.FIELDS,
        "Values",
        "Two or more fields, in the order of the hierarchy: first the one that sets the limit. "
        "A sample may lack some of them.",
        parent="samples",
    )
    constraint: str = declare(
        Kind.TEXT,
        "Constraint",
        "'below' or 'above' a line, or 'none': one word for all values after the first, or one "
        "for each, with commas.",
        default="below",
    )
    slope: Numbers | float = declare(
        Kind.NUMBERS,
        "Slopes",
        "Your own slope for all lines or for each, such as 1 for a part of a total. "
        "By default fitted.",
        advanced=True,
    )
    intercept: Numbers | float = declare(
        Kind.NUMBERS,
        "Intercepts",
        "Your own intercept for all lines or for each, with --slope. "
        "By default a line just bounds the samples.",
        advanced=True,
    )
    method: str = declare(
        Kind.CHOICE,
        "Method",
        "'stepwise' keeps the constraint, the histograms and the correlation. 'rejection' redraws "
        "what crosses the line, which bends the histogram. The other three are plain cokriging "
        "for comparison, and only count what crosses it.",
        choices=("stepwise", "rejection", "collocated", "multicollocated", "full"),
        default="stepwise",
        advanced=True,
    )
    bounded_by: Any = declare(
        Kind.FIELDS,
        "Bounded by",
        "For each value after the first, the earlier one that sets its limit. "
        "By default the first.",
        parent="samples",
        advanced=True,
    )
    breaches: str = declare(
        Kind.CHOICE,
        "Samples beyond a given line",
        "'omit' takes the bounded value as not measured, 'clip' moves it onto the line, and "
        "'stop' ends the run. The samples are listed either way.",
        choices=("omit", "clip", "stop"),
        default="omit",
        advanced=True,
    )
