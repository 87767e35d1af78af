"""Parameters of `decluster`, `variogram`, `cumulants` and `contacts`."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from .common import LAYER_FORMATS, SAMPLES_HELP, DomainOptions, SampleOptions, column, raster_output
from .parameter import Kind, declare

if TYPE_CHECKING:
    from .common import Numbers, Path

MOST_STRUCTURES = 4


@dataclass(frozen=True, eq=False, repr=False)
class Decluster(SampleOptions):
    """Weight samples by the ground that they stand for.

    Drilling crowds the rich ground, so a plain mean overstates the grade. The simulators
    decluster by themselves; use this tool to see the weights or to tune them.
    """

    name = "decluster"
    title = "Decluster samples"
    group = "Data"
    page = "decluster"
    needs_output = False
    figures = (("mean", "Declustered mean"), ("naive_mean", "Plain mean"))

    method: str = declare(
        Kind.CHOICE,
        "Method",
        "'nearest' weights by the ground nearest each sample, 'cell' by the count in its cell. "
        "'auto' is 'nearest', or 'cell' when --cell-size is given.",
        choices=("auto", "cell", "nearest"),
        default="auto",
    )
    cell_size: Numbers | float = declare(
        Kind.NUMBERS,
        "Cell size",
        "One size, or smallest,largest to scan. By default from 1/50 to 1/2 of the samples' span.",
        lengths=(1, 2),
        positive=True,
    )
    sizes: int = declare(
        Kind.INTEGER,
        "Sizes to scan",
        "How many evenly spaced cell sizes to try.",
        default=25,
        minimum=2,
        maximum=1000,
        advanced=True,
    )
    offsets: int = declare(
        Kind.INTEGER,
        "Origin offsets",
        "How many shifted origins the weights are averaged over.",
        default=5,
        minimum=1,
        maximum=100,
        advanced=True,
    )
    objective: str = declare(
        Kind.CHOICE,
        "Objective",
        "Keep the size with the minimum or the maximum mean. "
        "'auto' takes the minimum if the crowded samples are the richer ones.",
        choices=("auto", "minimum", "maximum"),
        default="auto",
        advanced=True,
    )
    cell_ratios: Numbers | float = declare(
        Kind.NUMBERS,
        "Cell shape",
        "A cell's size along y, or along y,z, over its size along x. By default 1.",
        lengths=(1, 2),
        positive=True,
        advanced=True,
    )
    output: Path = declare(
        Kind.LAYER_OUTPUT,
        "Weighted samples",
        "The samples with a weight field whose mean is 1.",
        choices=LAYER_FORMATS,
        suggested=True,
    )
    plot: Path = declare(
        Kind.FILE_OUTPUT,
        "Plot",
        "A map of the weights, the two histograms and, for cells, the mean against the size.",
        choices=("png", "svg", "pdf"),
    )


if TYPE_CHECKING:
    from .common import Numbers, Path


@dataclass(frozen=True, eq=False, repr=False)
class Cumulants(DomainOptions):
    """Map third- and fourth-order spatial cumulants, and the connectivity of high and low values.

    They show the patterns that a variogram cannot. Give samples, a raster or realizations; or
    both samples and a grid, to compare them on one template.
    """

    name = "cumulants"
    title = "Cumulants and connectivity"
    group = "Analysis"
    page = "cumulants"
    first = ("input", "samples", "value")

    input: Any = declare(
        Kind.RASTER,
        "Raster or ensemble",
        "A training image or any raster, or realizations, whose figures are averaged.",
    )
    samples: Any = declare(Kind.TABLE, "Samples", SAMPLES_HELP)
    value: str | None = declare(Kind.FIELD, "Value", "The field with the grade.", parent="samples")
    variable: str | None = declare(
        Kind.TEXT,
        "Variable",
        "The variable or band of --input, if it has several. Of rock types, the one to measure.",
        advanced=True,
    )
    transform: str = declare(
        Kind.CHOICE,
        "Transform",
        "'normal-scores' takes out the skew of the histogram, so that only patterns that are not "
        "Gaussian remain.",
        choices=("raw", "normal-scores"),
        default="raw",
    )
    azimuths: Numbers = declare(
        Kind.NUMBERS,
        "Azimuths of the template",
        "Two or three directions, clockwise from north. By default east and north. The third is "
        "by default half-way between the two in 2D, and at right angles to both in 3D.",
        lengths=(2, 3),
        minimum=-360,
        maximum=360,
    )
    dips: Numbers = declare(
        Kind.NUMBERS,
        "Dips of the template",
        "One for each of --azimuths, negative downward. By default 0.",
        lengths=(2, 3),
        minimum=-90,
        maximum=90,
        advanced=True,
    )
    lag_size: Numbers | float = declare(
        Kind.NUMBERS,
        "Lag size",
        "One size, or one for each of the three directions. A sample may lie half a lag from its "
        "node. By default the template reaches past the range, in steps that the data resolve.",
        lengths=(1, 3),
        positive=True,
        advanced=True,
    )
    lags: int | None = declare(
        Kind.INTEGER,
        "Number of lags",
        "How many steps to take along each direction. By default 12, or fewer if they would "
        "reach over half the data.",
        minimum=1,
        maximum=50,
        advanced=True,
    )
    percentiles: Numbers = declare(
        Kind.NUMBERS,
        "Percentiles of low and high values",
        "For connectivity: low values lie at or below the first, high ones at or above the second.",
        default=(25.0, 75.0),
        lengths=(2,),
        minimum=0,
        maximum=100,
        advanced=True,
    )
    plot: Path = declare(
        Kind.FILE_OUTPUT,
        "Plot",
        "The cumulant maps, their replicates and the connectivity functions.",
        choices=("png", "svg", "pdf"),
        suggested=True,
    )
    third_order: Path = raster_output(
        "Third-order map",
        "The cumulant and its replicates. X and y are the lags along the first two directions.",
    )
    fourth_order: Path = raster_output(
        "Fourth-order map", "Like --third-order, with a level for each lag of the third direction."
    )
    connectivity: Path = declare(
        Kind.LAYER_OUTPUT,
        "Connectivity functions",
        "A table of the probability that high values, and low ones, are connected at each lag.",
        choices=("gpkg", "csv"),
        shape="table",
    )


if TYPE_CHECKING:
    from .common import Path


@dataclass(frozen=True, eq=False, repr=False)
class Contacts(DomainOptions):
    """Tell whether a grade jumps or runs on across the contact of two rocks.

    A hard contact calls for domains, and a soft one does not. The tool reads samples,
    realizations, or both, to see whether a simulation has kept what the samples show.
    """

    name = "contacts"
    title = "Contact analysis"
    group = "Analysis"
    page = "contacts"
    first = ("samples", "value", "rock", "between", "input", "domains", "domain_field")
    needs_output = False

    # Not parameters of this tool: nothing is weighted, and --rock names a sample's domain.
    decluster: str = "none"
    weight: str | None = None
    sample_domain: str | None = None
    clip_only: bool = False

    samples: Any = declare(Kind.TABLE, "Samples", SAMPLES_HELP)
    value: Any = declare(
        Kind.FIELDS,
        "Values",
        "One or several grades. Without --samples, by default all those of --input.",
        parent="samples",
    )
    rock: str | None = declare(
        Kind.FIELD,
        "Rock type field",
        "The rock of each sample. Without it, a sample takes its rock from --domains.",
        parent="samples",
    )
    between: str | None = declare(
        Kind.TEXT,
        "Between",
        "The names of two rocks, with a comma. By default the two that touch most.",
    )
    input: Any = declare(
        Kind.RASTER, "Realizations", "Simulated grades, with their rock types in --domains."
    )
    domains: Any = declare(
        Kind.DOMAINS,
        "Rock types",
        "Solids, polygons, a block model, a categorical raster, or the realizations of rock types "
        "that --input filled.",
    )
    lag_size: float | None = declare(
        Kind.NUMBER,
        "Lag size",
        "The width of a distance class. By default the spacing of the samples or of the cells.",
        positive=True,
        advanced=True,
    )
    lags: int = declare(
        Kind.INTEGER,
        "Lags",
        "How many distance classes to measure.",
        default=10,
        minimum=3,
        maximum=50,
        advanced=True,
    )
    output: Path = declare(
        Kind.LAYER_OUTPUT,
        "Table",
        "The points of the profiles and correlograms.",
        choices=("gpkg", "csv"),
        shape="table",
    )
    plot: Path = declare(
        Kind.FILE_OUTPUT,
        "Plot",
        "For each grade: its mean against the distance to the contact, the correlograms, and "
        "the scatter of the nearest pairs across it.",
        choices=("png", "svg", "pdf"),
        suggested=True,
    )


if TYPE_CHECKING:
    from .common import Numbers, Path


@dataclass(frozen=True, eq=False, repr=False)
class Variogram(DomainOptions):
    """Measure variograms and fit a model to them.

    With the defaults it fits the model that a simulator would fit by itself. Use it to see that
    model against the data, to steer the fit, or to get a model file to edit.
    """

    name = "variogram"
    title = "Variogram"
    group = "Analysis"
    page = "variogram"
    first = ("samples", "value", "transform", "cutoff")
    needs_output = False

    value: Any = declare(
        Kind.FIELDS,
        "Values",
        "A field of grades or of categories. Several grades get one joint model.",
        parent="samples",
        required=True,
    )
    transform: str = declare(
        Kind.CHOICE,
        "Transform",
        "'normal-scores' for Gaussian simulation, 'raw' for kriging, 'indicator' for categories. "
        "A text field, or a --cutoff, gives indicators by itself.",
        choices=("normal-scores", "raw", "indicator"),
        default="normal-scores",
    )
    cutoff: Numbers | float = declare(
        Kind.NUMBERS, "Indicator cutoffs", "Model the indicator of a grade above each of these."
    )
    variogram: Any = declare(
        Kind.FILE,
        "Model to check",
        "A model file, or realizations that record one, to hold against the data instead of "
        "fitting.",
        advanced=True,
    )
    hole: str | None = column(
        "Drillhole field", "Overrides the recognised column of drillhole names.", "samples"
    )
    lag_size: float | None = declare(
        Kind.NUMBER,
        "Lag size",
        "The width of a distance class. The fit then uses only the pairs within --lags of them. "
        "By default each direction gets a size that shows its range.",
        positive=True,
        advanced=True,
    )
    lags: int = declare(
        Kind.INTEGER,
        "Number of lags",
        "How many distance classes to measure.",
        default=15,
        minimum=2,
        maximum=500,
        advanced=True,
    )
    azimuths: Numbers | float = declare(
        Kind.NUMBERS,
        "Azimuths to measure",
        "The directions of the plot and the table, clockwise from north. By default the model's "
        "axes. The fit always uses all directions.",
        minimum=-360,
        maximum=360,
        advanced=True,
    )
    dips: Numbers | float = declare(
        Kind.NUMBERS,
        "Dips to measure",
        "One for all --azimuths or one for each, negative downward. By default 0.",
        minimum=-90,
        maximum=90,
        advanced=True,
    )
    tolerance: float | None = declare(
        Kind.NUMBER,
        "Angle tolerance",
        "How many degrees a pair may be off a direction; 90 takes all pairs. By default 22.5, "
        "and less along a long axis.",
        positive=True,
        maximum=90,
        advanced=True,
    )
    bandwidth: float | None = declare(
        Kind.NUMBER,
        "Bandwidth",
        "How far a pair may be off a direction's axis. By default there is no limit.",
        positive=True,
        advanced=True,
    )
    shapes: str | None = declare(
        Kind.TEXT,
        "Shapes",
        "spherical, exponential, gaussian or cubic: one for all structures, or one for each with "
        "commas between. By default they are chosen.",
        advanced=True,
    )
    structures: int | None = declare(
        Kind.INTEGER,
        "Number of structures",
        "How many to fit besides the nugget. By default up to 3, as the data support them.",
        minimum=1,
        maximum=MOST_STRUCTURES,
        advanced=True,
    )
    nugget: float | None = declare(
        Kind.NUMBER,
        "Fixed nugget",
        "The nugget as a share of the total sill, such as 0.2. By default it is fitted.",
        minimum=0,
        maximum=1,
        advanced=True,
    )
    angles: Numbers | float = declare(
        Kind.NUMBERS,
        "Fixed angles",
        "The model's azimuth, or azimuth,dip,rake as in GSLIB. By default they are fitted.",
        lengths=(1, 3),
        minimum=-360,
        maximum=360,
        advanced=True,
    )
    isotropic: bool = declare(
        Kind.FLAG, "Isotropic", "Fit the same range in all directions.", advanced=True
    )
    output: Path = declare(
        Kind.FILE_OUTPUT,
        "Variogram model",
        "The model file, which you can edit and give to a simulator as --variogram.",
        choices=("json",),
        suggested=True,
    )
    plot: Path = declare(
        Kind.FILE_OUTPUT,
        "Plot",
        "The experimental points with the model's curves, and the variogram map.",
        choices=("png", "svg", "pdf"),
        suggested=True,
    )
    table: Path = declare(
        Kind.LAYER_OUTPUT,
        "Experimental points",
        "A table of each lag's distance, pairs and gamma, and the model there.",
        choices=("gpkg", "csv"),
        shape="table",
    )
    map: Path = raster_output(
        "Variogram map", "Gamma for every lag, as a raster with lag zero at (0, 0) and no CRS."
    )
