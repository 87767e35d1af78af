"""Parameters of `classify`."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from .common import SampleOptions, raster_output
from .parameter import Kind, declare
from .recovery import Recovery

if TYPE_CHECKING:
    from .common import Numbers, Path


@dataclass(frozen=True, eq=False, repr=False)
class Classify(Recovery, SampleOptions):
    """Map confidence classes, and give tonnes, grade and metal for each.

    Measured ore has its metal known within the tolerance over a quarter's production, and
    indicated ore over a year's. Each class also needs holes close enough.
    """

    name = "classify"
    title = "Classify by confidence"
    group = "Results"
    page = "classify"
    first = ("input", "samples", "cutoff", "density", "production")

    # Not parameters of this tool.
    condition: str | None = None
    domains: Any = None
    domain_field: str | None = None
    domain_top: str | None = None
    domain_bottom: str | None = None
    flat: bool = False
    plot: Path = None

    value: str | None = declare(
        Kind.FIELD,
        "Value",
        "The samples' field with the grade, if it is not named as in --input.",
        parent="samples",
        advanced=True,
    )
    cutoff: Numbers | float = declare(
        Kind.NUMBERS,
        "Cutoffs",
        "One or several. The classes are of the ore above the first.",
        default=(0.0,),
    )
    production: float | None = declare(
        Kind.NUMBER,
        "Tonnes of ore a year",
        "By default it follows from the tonnes of ore, by Taylor's rule for the life of a mine.",
        positive=True,
    )
    tolerance: float = declare(
        Kind.NUMBER,
        "Tolerance in %",
        "The error in metal that a production volume may have.",
        default=15.0,
        positive=True,
    )
    confidence: float = declare(
        Kind.NUMBER,
        "Confidence in %",
        "How often the error must be within --tolerance.",
        default=90.0,
        minimum=50,
        maximum=99.9,
    )
    spacing: Numbers = declare(
        Kind.NUMBERS,
        "Widest hole spacings",
        "Three distances: for measured, indicated and inferred. By default 1.25, 1.75 and 3 times "
        "the usual spacing in the ore.",
        lengths=(3,),
        positive=True,
    )
    output: Path = raster_output("Confidence classes", "The class of each cell.", required=True)
    table: Path = declare(
        Kind.LAYER_OUTPUT,
        "Table",
        "For each class and cutoff: the percentiles, the mean and every realization.",
        choices=("gpkg", "csv"),
        shape="table",
        suggested=True,
    )
