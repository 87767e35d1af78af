"""Parameters of the tools for several grades: `block-maf`, `ppmt`, `cosim`, `support-line`."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from .common import LAYER_FORMATS, SAMPLES_HELP, GradeOptions, SampleOptions, raster_output
from .kriging import ModelOptions, SequentialOptions, discretization, neighbours
from .parameter import Kind, Options, declare

if TYPE_CHECKING:
    from .common import Numbers, Path


def plot_output(help: str) -> Any:
    return declare(Kind.FILE_OUTPUT, "Plot", help, choices=("png", "svg", "pdf"))


def values_input(required: bool) -> Any:
    return declare(
        Kind.FIELDS,
        "Values",
        "Two or more fields to simulate together. A sample may lack some of them.",
        parent="samples",
        required=required,
    )


def limits() -> Any:
    return declare(
        Kind.TEXT,
        "Limits between grades",
        "Inequalities that every cell is to keep, with semicolons between them, such as: "
        "CuS <= CuT; 1.43 * Fe + SiO2 + LOI <= 100.",
        advanced=True,
    )


@dataclass(frozen=True, eq=False, repr=False)
class TotalOptions(Options):
    """Limits on sums of the grades."""

    limits: str | None = limits()
    total_limit: float | None = declare(
        Kind.NUMBER,
        "Limit of the total",
        "The most that the weighted sum of the grades may be, such as 100 for oxides.",
        advanced=True,
    )
    total_weights: Numbers = declare(
        Kind.NUMBERS,
        "Weights in the total",
        "One for each of --value, such as 1.43 to count Fe as Fe2O3, or 0 to leave a grade out. "
        "By default all 1.",
        minimum=0,
        advanced=True,
    )


@dataclass(frozen=True, eq=False, repr=False)
class FactorOptions(TotalOptions, ModelOptions, GradeOptions):
    """How several grades become independent Gaussian factors."""

    samples: Any = declare(Kind.TABLE, "Samples", SAMPLES_HELP, required=True)
    value: Any = values_input(required=True)
    variogram: Any = declare(
        Kind.FILE,
        "Variogram models",
        "A model file with the factors' models, or realizations that record them. "
        "Without it, each factor's model is fitted and recorded.",
        advanced=True,
    )
    lag_window: Numbers = declare(
        Kind.NUMBERS,
        "Lag window",
        "shortest,longest: the horizontal distances at which the factors are made uncorrelated. "
        "By default the window that leaves the least correlation at all distances.",
        lengths=(2,),
        minimum=0,
        advanced=True,
    )
    lag_height: float | None = declare(
        Kind.NUMBER,
        "Height of the lag window",
        "How far a pair in the window may differ in elevation. By default the samples' spacing.",
        minimum=0,
        advanced=True,
    )
    plot: Path = plot_output(
        "Each factor's correlation with the grades, its variograms and its cross-variograms."
    )


@dataclass(frozen=True, eq=False, repr=False)
class BlockMaf(FactorOptions):
    """Simulate several correlated grades straight on mining blocks.

    The grades' normal scores are turned into min/max autocorrelation factors, each with a
    variogram of its own. Each block's points are drawn together and turned back into grades,
    and only their average is kept.
    """

    name = "block-maf"
    title = "Direct block simulation with MAF"
    group = "Variogram-based simulation"
    page = "block-maf"
    first = ("samples", "value", "realizations", "cell_size")

    variogram: Any = declare(
        Kind.FILE,
        "Variogram models",
        "A model file with the factors' models or with one joint model of the grades, or "
        "realizations that record them. Without it, each factor's model is fitted and recorded.",
        advanced=True,
    )
    discretization: Numbers = discretization(
        "nx,ny or nx,ny,nz: the points in each block. By default 4,4 and as many levels as samples "
        "fit in its height, up to 4. With 1,1 the cells are points."
    )
    neighbours: int = neighbours(32, "The most samples and simulated blocks that inform a block.")
    points: Path = raster_output(
        "Points of realization 1", "The points whose averages are the first realization."
    )


@dataclass(frozen=True, eq=False, repr=False)
class Ppmt(FactorOptions, SequentialOptions):
    """Simulate several grades whose relations are curved or bounded.

    The projection pursuit multivariate transform turns the grades into independent Gaussian
    factors. Each is simulated with its own variogram, and the way back restores the scatter plots.
    """

    name = "ppmt"
    title = "Projection pursuit simulation (PPMT)"
    group = "Variogram-based simulation"
    page = "ppmt"
    first = ("samples", "value", "realizations")

    discretization: Numbers = discretization(
        "nx,ny or nx,ny,nz: simulate so many points in each cell, and store their average."
    )


if TYPE_CHECKING:
    from .common import Numbers, Path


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
    limits: str | None = limits()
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
