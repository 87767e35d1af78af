"""Parameters of the tools that krige: `sgs`, `sis`, `domains` and `krige`."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from .common import (
    LAYER_FORMATS,
    SAMPLES_HELP,
    GradeOptions,
    GridOptions,
    RunOptions,
    SearchOptions,
    ShapeOptions,
    column,
    entropy_output,
    raster_output,
    solids_output,
    surface_to_follow,
)
from .parameter import Kind, declare

if TYPE_CHECKING:
    from .common import Numbers, Path


def neighbours(default: int | None, help: str) -> Any:
    return declare(
        Kind.INTEGER, "Neighbours", help, default=default, minimum=1, maximum=500, advanced=True
    )


def kriging_type(default: str, help: str, **details: Any) -> Any:
    return declare(
        Kind.CHOICE, "Kriging", help, choices=("simple", "ordinary"), default=default, **details
    )


def discretization(help: str) -> Any:
    return declare(
        Kind.NUMBERS,
        "Block discretization",
        help,
        lengths=(2, 3),
        minimum=1,
        maximum=20,
        advanced=True,
    )


@dataclass(frozen=True, eq=False, repr=False)
class ModelOptions(SearchOptions):
    """Which variogram to use."""

    variogram: Any = declare(
        Kind.FILE,
        "Variogram model",
        "A file from the variogram tool, or a raster that records a model. "
        "Without it, a model is fitted and recorded.",
    )
    hole: str | None = column(
        "Drillhole field", "Overrides the recognised column of drillhole names.", "samples"
    )


@dataclass(frozen=True, eq=False, repr=False)
class SequentialOptions(ShapeOptions, ModelOptions, RunOptions):
    """How a path of kriged nodes is walked."""

    neighbours: int = neighbours(24, "The most samples and simulated cells that inform a cell.")
    path: str = declare(
        Kind.CHOICE,
        "Path",
        "One random path for all realizations, or one for each, which is many times slower.",
        choices=("shared", "separate"),
        default="shared",
        advanced=True,
    )
    sampled_cells: str = declare(
        Kind.CHOICE,
        "Sampled cells",
        "'hold' gives a cell the value of its sample. 'simulate' draws the value at its centre, "
        "unless the sample is there. 'auto' holds, except under a trend where holes are closer "
        "than the default cells can tell apart.",
        choices=("auto", "hold", "simulate"),
        default="auto",
        advanced=True,
    )
    local_azimuth: Any = declare(
        Kind.RASTER,
        "Local azimuth",
        "A raster of the direction of continuity in each place, in degrees clockwise from north.",
        advanced=True,
    )


@dataclass(frozen=True, eq=False, repr=False)
class Sgs(GradeOptions, SequentialOptions):
    """Simulate a grade from its histogram and variogram.

    Sequential Gaussian simulation needs nothing but samples: it declusters them, takes
    their normal scores and fits a variogram.
    """

    name = "sgs"
    title = "Sequential Gaussian simulation"
    group = "Variogram-based simulation"
    page = "sgs"
    first = ("samples", "value", "realizations", "cutoff")

    transform: str = declare(
        Kind.CHOICE,
        "Transform",
        "'raw' simulates the values as they are, for a variable that is Gaussian already.",
        choices=("normal-scores", "raw"),
        default="normal-scores",
        advanced=True,
    )
    mean: float | None = declare(
        Kind.NUMBER,
        "Mean",
        "The mean of a raw or unconditional run. By default the declustered mean, or else 0.",
        advanced=True,
    )
    minimum: float | None = declare(
        Kind.NUMBER,
        "Lowest value",
        "Where the histogram's lower tail ends. By default at the lowest sample.",
        advanced=True,
    )
    maximum: float | None = declare(
        Kind.NUMBER,
        "Highest value",
        "Where the histogram's upper tail ends. By default at the highest sample.",
        advanced=True,
    )
    discretization: Numbers = discretization(
        "nx,ny or nx,ny,nz: simulate so many points in each cell, and store their average."
    )


@dataclass(frozen=True, eq=False, repr=False)
class CategoryOptions(RunOptions):
    """What the simulators of categories write."""

    output: Path = raster_output(
        "Category realizations",
        "The ensemble file: .tif for GeoTIFF or .nc for NetCDF.",
        required=True,
    )
    etype: Path = raster_output(
        "Likeliest category", "The commonest category in each cell.", suggested=True
    )
    probability: Path = raster_output(
        "Probability of each category", "The share of realizations with each category."
    )
    entropy: Path = entropy_output()


@dataclass(frozen=True, eq=False, repr=False)
class Sis(CategoryOptions, SequentialOptions):
    """Simulate rock types or other categories.

    Sequential indicator simulation kriges the probability of each category, with a variogram
    of its own. Give the result to a grade simulator as --domains to fill each rock with grades.
    """

    name = "sis"
    title = "Sequential indicator simulation"
    group = "Variogram-based simulation"
    page = "sis"
    first = ("samples", "value", "realizations", "cleaning")

    value: str | None = declare(
        Kind.FIELD, "Category", "The field with names or whole-number codes.", parent="samples"
    )
    cleaning: str = declare(
        Kind.CHOICE,
        "Cleaning",
        "Remove specks by giving each cell the likeliest category of a window 3, 5 or 7 cells "
        "wide. It never changes a sample.",
        choices=("none", "light", "heavy", "super-heavy"),
        default="none",
    )
    kriging: str = kriging_type(
        "simple",
        "'simple' leans on the global proportions far from samples, 'ordinary' on the local ones.",
        advanced=True,
    )
    proportions: Numbers = declare(
        Kind.NUMBERS,
        "Proportions",
        "The share of each category, in the order of the codes or of the alphabet. "
        "By default the declustered shares.",
        minimum=0,
        advanced=True,
    )
    free_proportions: bool = declare(
        Kind.FLAG,
        "Let the proportions drift",
        "Do not steer the average of the realizations to the proportions.",
        advanced=True,
    )


@dataclass(frozen=True, eq=False, repr=False)
class Krige(ModelOptions, GridOptions):
    """Estimate a grade by kriging, and cross-validate the estimate.

    Kriging gives one smooth map with its variance. Use it to check a variogram and a
    simulation's E-type.
    """

    name = "krige"
    title = "Kriging"
    group = "Analysis"
    page = "krige"
    first = ("samples", "value", "kriging")
    needs_output = False

    kriging: str = kriging_type(
        "ordinary", "'ordinary' finds the mean near each cell. 'simple' takes it from --mean."
    )
    mean: float | None = declare(
        Kind.NUMBER,
        "Mean",
        "For simple kriging. By default each domain's declustered mean.",
        advanced=True,
    )
    neighbours: int = neighbours(32, "The most samples that inform a cell.")
    samples_per_hole: int | None = declare(
        Kind.INTEGER,
        "Samples per drillhole",
        "The most neighbours from one hole. By default a quarter of --neighbours in 3D.",
        minimum=1,
        advanced=True,
    )
    discretization: Numbers = discretization(
        "nx,ny or nx,ny,nz: estimate the mean of each cell, through so many points in it."
    )
    leave_out: str = declare(
        Kind.CHOICE,
        "Cross-validation leaves out",
        "Each sample alone, or its whole drillhole. 'auto' takes holes if the samples name them.",
        choices=("auto", "sample", "hole"),
        default="auto",
        advanced=True,
    )
    threads: int | None = declare(
        Kind.INTEGER, "Threads", "How many cores to use; all by default.", minimum=1, advanced=True
    )
    output: Path = raster_output("Estimate", "The kriged value of each cell.", suggested=True)
    variance: Path = raster_output("Kriging variance", "The variance of each estimate's error.")
    cross_validation: Path = declare(
        Kind.LAYER_OUTPUT,
        "Cross-validation",
        "Each sample with its estimate from the others, the error and the kriging deviation.",
        choices=LAYER_FORMATS,
    )


if TYPE_CHECKING:
    from .common import Path


@dataclass(frozen=True, eq=False, repr=False)
class Domains(CategoryOptions):
    """Simulate rock bodies from logged codes, with the doubt in their volume.

    The logs are continued between the holes, along a layering that bends with the intercepts.
    Give the result to a grade simulator as --domains.
    """

    name = "domains"
    title = "Simulate rock bodies"
    group = "Variogram-based simulation"
    page = "domains"
    first = ("samples", "value", "groups", "realizations")

    samples: Any = declare(Kind.TABLE, "Samples", SAMPLES_HELP, required=True)
    value: str | None = declare(
        Kind.FIELD,
        "Rock or grade field",
        "The field with the logged codes, or with --shell-cutoff a grade.",
        parent="samples",
        required=True,
    )
    groups: str | None = declare(
        Kind.TEXT,
        "Groups",
        "Codes to join, such as: ore=BX,VN;waste=*. A * stands for all other codes.",
    )
    shell_cutoff: float | None = declare(
        Kind.NUMBER,
        "Cutoff of a grade shell",
        "Without logs: the body is the stretches of the holes that average at least this grade.",
    )
    min_length: float | None = declare(
        Kind.NUMBER,
        "Minimum length",
        "The shortest stretch of a grade shell, and of waste within it. By default three samples.",
        positive=True,
    )
    thin: str = declare(
        Kind.TEXT,
        "Layered rocks",
        "The rocks whose intercepts set the layering, with commas. 'auto' takes all but the "
        "commonest, and 'none' makes all directions alike.",
        default="auto",
        advanced=True,
    )
    plane: Numbers = declare(
        Kind.NUMBERS,
        "Plane to follow",
        "dip,dip direction in degrees, such as 70,120. By default the layering follows the "
        "intercepts.",
        lengths=(2,),
        advanced=True,
    )
    follow_surface: Any = surface_to_follow()
    hole: str | None = column(
        "Drillhole field", "Overrides the recognised column of drillhole names.", "samples"
    )
    solids: Path = solids_output()
