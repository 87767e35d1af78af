"""Parameters of `variogram`."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from .common import DomainOptions, column, raster_output
from .parameter import Kind, declare

if TYPE_CHECKING:
    from .common import Numbers, Path

MOST_STRUCTURES = 4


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
