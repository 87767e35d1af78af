"""Parameters of `cumulants`."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from .common import SAMPLES_HELP, DomainOptions, raster_output
from .parameter import Kind, declare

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
