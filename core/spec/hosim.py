"""Parameters of the high-order simulators, and of `training-image`."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from .common import (
    SAMPLES_HELP,
    GradeOptions,
    GridOptions,
    SearchOptions,
    ShapeOptions,
    image_size,
    random_seed,
    raster_output,
)
from .kriging import ModelOptions, discretization
from .multivariate import TotalOptions, plot_output, values_input
from .parameter import Kind, declare

if TYPE_CHECKING:
    from .common import Numbers


@dataclass(frozen=True, eq=False, repr=False)
class HighOrderOptions(SearchOptions, GradeOptions):
    """What high-order simulation takes on any support."""

    first = ("samples", "value", "training_image", "realizations", "cutoff", "effort")

    training_image: Any = declare(
        Kind.RASTER,
        "Training image",
        "A raster with the patterns to reproduce, in any units: GeoTIFF, NetCDF, "
        "GSLIB or SGeMS text, a gridded table, or an ensemble. Without it, one is simulated "
        "from the samples.",
    )
    effort: str = declare(
        Kind.CHOICE,
        "Effort",
        "More effort compares more neighbours with more replicates.",
        choices=("fast", "normal", "high"),
        default="normal",
    )
    estimator: str = declare(
        Kind.CHOICE,
        "Estimator",
        "'replicates' draws from the closest replicates, with kriging and steering. 'series' is "
        "the published one: it draws from an orthogonal series over all replicates, and is slower.",
        choices=("replicates", "series"),
        default="replicates",
        advanced=True,
    )
    basis: str = declare(
        Kind.CHOICE,
        "Basis",
        "The series that approximates the density: Legendre-like splines or Legendre polynomials.",
        choices=("splines", "legendre"),
        default="splines",
        advanced=True,
    )
    order: int | None = declare(
        Kind.INTEGER,
        "Order",
        "The polynomials' highest degree: by default 3 for splines, and for Legendre 7, or 16 with "
        "the estimator 'series'.",
        minimum=1,
        maximum=20,
        advanced=True,
    )
    knots: int | None = declare(
        Kind.INTEGER,
        "Knots",
        "The number of the splines' inner knots: by default 6, or 50 with the estimator 'series'.",
        minimum=0,
        maximum=100,
        advanced=True,
    )
    undamped: bool = declare(
        Kind.FLAG,
        "Undamped series",
        "As in the papers, every neighbour takes the whole series, with its negative parts.",
        advanced=True,
    )
    scale: str = declare(
        Kind.CHOICE,
        "Scale of the series",
        "'ranks' expands the ranks of the values. 'linear' expands the values, as the papers do.",
        choices=("ranks", "linear"),
        default="ranks",
        advanced=True,
    )
    histogram: str = declare(
        Kind.CHOICE,
        "Histogram",
        "Whose histogram the realizations follow. Without samples it is the image's.",
        choices=("samples", "training-image"),
        default="samples",
        advanced=True,
    )
    histogram_control: float = declare(
        Kind.NUMBER,
        "Histogram control",
        "How hard each realization is steered to the histogram. At 0 the mean may drift.",
        default=12.0,
        minimum=0,
        maximum=40,
        advanced=True,
    )
    lead: str = declare(
        Kind.CHOICE,
        "Leading statistics",
        "With 'samples', their spatial statistics outrank the image's wherever they have enough "
        "replicates. With 'training-image', or the estimator 'series', they only condition.",
        choices=("samples", "training-image"),
        default="samples",
        advanced=True,
    )
    lag_tolerance: float = declare(
        Kind.NUMBER,
        "Lag tolerance",
        "By what share of its length a lag between samples may be off its class's middle.",
        default=0.25,
        minimum=0.1,
        maximum=0.5,
        advanced=True,
    )
    angle_tolerance: float = declare(
        Kind.NUMBER,
        "Angle tolerance",
        "By how many degrees a lag between samples may be off its class's middle.",
        default=22.5,
        minimum=11.25,
        maximum=45,
        advanced=True,
    )
    superimpose: bool = declare(
        Kind.FLAG,
        "Superimpose the samples",
        "For an image of the same ground: write the samples and their weights into it.",
        advanced=True,
    )
    neighbours: int | None = declare(
        Kind.INTEGER,
        "Neighbours",
        "The most samples and simulated cells in a template. By default set by --effort.",
        minimum=1,
        maximum=200,
        advanced=True,
    )
    replicates: int | None = declare(
        Kind.INTEGER,
        "Replicates",
        "How many replicates are scanned for each cell. By default set by --effort.",
        minimum=64,
        maximum=10_000_000,
        advanced=True,
    )
    image_scale: str = declare(
        Kind.CHOICE,
        "Image scale",
        "'ground' keeps the size that patterns have on the ground: a finer image is thinned and "
        "a coarser one refused. 'cells' takes one cell of the image as one cell of the grid.",
        choices=("ground", "cells"),
        default="ground",
        advanced=True,
    )
    image_variable: str | None = declare(
        Kind.TEXT,
        "Image variable",
        "Which variable, column or band of the image to use, if it has several.",
        advanced=True,
    )
    image_realization: int = declare(
        Kind.INTEGER,
        "Image realization",
        "Which realization to use, if the image is an ensemble.",
        default=1,
        minimum=1,
        advanced=True,
    )
    image_size: Numbers = image_size()


@dataclass(frozen=True, eq=False, repr=False)
class Hosim(ShapeOptions, HighOrderOptions):
    """Simulate a grade with the spatial patterns of a training image.

    High-order simulation draws each cell from a non-Gaussian distribution that is
    inferred from replicates of the cell's neighbourhood, in the samples and in the image.
    Realizations hold the samples exactly and follow their declustered histogram.
    """

    name = "hosim"
    title = "High-order simulation"
    group = "High-order simulation"
    page = "hosim"


@dataclass(frozen=True, eq=False, repr=False)
class BlockHosim(ShapeOptions, HighOrderOptions):
    """Simulate the mean grade of blocks with the spatial patterns of a training image.

    Each block is drawn directly, given point samples and earlier blocks. The grid gives the
    blocks, and the image's cells are the points.
    """

    name = "block-hosim"
    title = "High-order block simulation"
    group = "High-order simulation"
    page = "block-hosim"

    discretization: Numbers = discretization(
        "nx,ny or nx,ny,nz: the points in a block. By default as many of the image's cells as "
        "fit, or else 4,4 and the composites in a block's height."
    )


if TYPE_CHECKING:
    from .common import Numbers, Path


@dataclass(frozen=True, eq=False, repr=False)
class JointHosim(TotalOptions, HighOrderOptions):
    """Simulate several grades together, with the patterns and relations of training images.

    Joint high-order simulation keeps the grades' joint cumulants, on points or on blocks.
    Realizations hold the samples exactly, and stay within the range of each histogram.
    """

    name = "joint-hosim"
    title = "Joint high-order simulation"
    group = "High-order simulation"
    page = "joint-hosim"
    first = ("samples", "value", "training_image", "realizations", "effort", "cutoff")

    value: Any = values_input(required=False)
    training_image: Any = declare(
        Kind.RASTERS,
        "Training images",
        "A raster for each of --value, in that order and all on the same cells. Or one file with "
        "bands, columns or variables of those names.",
        required=True,
    )
    image_variable: str | None = declare(
        Kind.TEXT,
        "Image variables",
        "The variable, column or band to use for each of --value, with commas between.",
        advanced=True,
    )
    method: str = declare(
        Kind.CHOICE,
        "Method",
        "'replicates' draws all grades of a cell from one place in the images. 'factors' "
        "decorrelates the grades and simulates each factor apart, as published.",
        choices=("replicates", "factors"),
        default="replicates",
        advanced=True,
    )
    cumulant_order: int = declare(
        Kind.INTEGER,
        "Order of the joint cumulants",
        "The highest order that is decorrelated, plotted and checked.",
        default=4,
        minimum=3,
        maximum=6,
        advanced=True,
    )
    discretization: Numbers = discretization(
        "nx,ny or nx,ny,nz: the cells are blocks of so many points. By default they are points."
    )
    plot: Path = plot_output(
        "The unfolded joint cumulants of the grades, of their factors and of the realizations."
    )


if TYPE_CHECKING:
    from .common import Numbers, Path


@dataclass(frozen=True, eq=False, repr=False)
class TrainingImage(ModelOptions, GridOptions):
    """Build a training image for high-order simulation.

    From exploration samples it simulates one within their domains. From blast holes it
    grids one. From any raster it makes one by rescaling, rotating and matching the histogram.
    """

    name = "training-image"
    title = "Build a training image"
    group = "High-order simulation"
    page = "training-image"
    first = ("samples", "value", "source", "dense")

    reach: None = None  # An image fills its whole grid.

    samples: Any = declare(
        Kind.TABLE, "Samples", SAMPLES_HELP + " With --source they give only the histogram."
    )
    value: str | None = declare(Kind.FIELD, "Value", "The field with the grade.", parent="samples")
    source: Any = declare(
        Kind.RASTER, "Source raster", "A raster, such as a like deposit, whose patterns to take."
    )
    dense: bool = declare(
        Kind.FLAG,
        "Samples are dense",
        "For blast holes: about one cell a sample, and nodata away from them.",
    )
    scale: Numbers | float = declare(
        Kind.NUMBERS,
        "Scale",
        "How many times larger the patterns of --source become: one factor, or x,y or x,y,z.",
        lengths=(1, 2, 3),
        positive=True,
        advanced=True,
    )
    rotation: float | None = declare(
        Kind.NUMBER,
        "Rotation",
        "By how many degrees --source is turned clockwise, after scaling.",
        minimum=-360,
        maximum=360,
        advanced=True,
    )
    image_variable: str | None = declare(
        Kind.TEXT,
        "Source variable",
        "Which variable, column or band of --source to use, if it has several.",
        advanced=True,
    )
    image_size: Numbers = image_size()
    local_azimuth: Any = declare(
        Kind.RASTER,
        "Local azimuth",
        "A raster of the direction of continuity, in degrees clockwise from north. "
        "By default it follows the outlines of --domains.",
        advanced=True,
    )
    fixed_anisotropy: bool = declare(
        Kind.FLAG, "Fixed anisotropy", "Do not let it follow the domains.", advanced=True
    )
    seed: int | None = random_seed()
    output: Path = raster_output("Training image", "The image: .tif or .nc.", required=True)
