"""Parameters of the tools that simulate several grades together."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from .common import SAMPLES_HELP, GradeOptions, raster_output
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


@dataclass(frozen=True, eq=False, repr=False)
class TotalOptions(Options):
    """A limit on a weighted sum of the grades."""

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
