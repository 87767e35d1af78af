"""Parameters of `recovery`, `reblock` and `classify`."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from .common import (
    DOMAINS_HELP,
    SampleOptions,
    column,
    domain_field,
    ensemble_input,
    equivalent,
    grade_units,
    raster_output,
)
from .parameter import Kind, Options, declare

if TYPE_CHECKING:
    from .common import Numbers, Path


def _condition(**details: Any) -> Any:
    text = "What ore must meet besides, such as: Fe >= 58 and SiO2 < 5."
    return declare(Kind.TEXT, "Condition", text, **details)


def _density_raster(use: str, **details: Any) -> Any:
    return declare(
        Kind.RASTER,
        "Density raster",
        f"{use} A raster or a block model in t/m3, or realizations of density, which are matched "
        "by number.",
        other_layer="Density from a block model",
        **details,
    )


@dataclass(frozen=True, eq=False, repr=False)
class Recovery(Options):
    """Tabulate and plot tonnes, grade and metal against cutoff, with their uncertainty.

    Ore is every cell at or above the cutoff. Each realization gives one curve, and P10, P50
    and P90 are taken over them. P10 is the 10th percentile, the low case.
    """

    name = "recovery"
    title = "Grade-tonnage curves"
    group = "Results"
    page = "recovery"
    needs_output = False

    input: Any = ensemble_input()
    variable: str | None = declare(
        Kind.TEXT,
        "Variable",
        "The grade that the cutoffs apply to; by default the first. "
        "The others are reported within its ore.",
    )
    cutoff: Numbers | float = declare(
        Kind.NUMBERS,
        "Cutoffs",
        "One or several, in the units of the grade. By default round steps over its range.",
    )
    equivalent: str | None = equivalent()
    condition: str | None = _condition()
    density: float | str | None = declare(
        Kind.FORMULA,
        "Density",
        "Dry bulk density in t/m3: a number, a formula of the grades, or one for each domain, as "
        "in lode=3.4;halo=2.8. A number also fills the gaps of --density-raster. Without either, "
        "it is that of the run, or else 2.7 with a warning.",
        positive=True,
    )
    thickness: float | None = declare(
        Kind.NUMBER,
        "Thickness in metres",
        "Of a 2D model. Without it, tonnes are for each metre of thickness.",
        positive=True,
    )
    domains: Any = declare(
        Kind.DOMAINS,
        "Domains",
        DOMAINS_HELP + " Each domain is reported apart, and all together. What lies outside all "
        "domains is left out.",
    )
    domain_field: str | None = domain_field()
    domain_top: str | None = column(
        "Domain top field", "The elevation of each polygon's top, in 3D.", "domains"
    )
    domain_bottom: str | None = column(
        "Domain bottom field", "The elevation of each polygon's bottom, in 3D.", "domains"
    )
    density_raster: Any = _density_raster("The density of each cell.", advanced=True)
    grade_unit: str | None = grade_units()
    length_unit: str = declare(
        Kind.CHOICE,
        "Unit of the coordinates",
        "For a model without a CRS. 'auto' takes the unit that the samples stated, or else metres.",
        choices=("auto", "m", "ft", "km"),
        default="auto",
        advanced=True,
    )
    percentiles: Numbers | float = declare(
        Kind.NUMBERS,
        "Percentiles",
        "Which to report, from 0 to 100. P10 has 10 % of the realizations below it.",
        default=(10.0, 50.0, 90.0),
        minimum=0,
        maximum=100,
        advanced=True,
    )
    output: Path = declare(
        Kind.LAYER_OUTPUT,
        "Table",
        "For each domain and cutoff: the percentiles, the mean and every realization.",
        choices=("gpkg", "csv"),
        shape="table",
        suggested=True,
    )
    plot: Path = declare(
        Kind.FILE_OUTPUT,
        "Plot",
        "Tonnes, grade and metal against cutoff, with the spread of the realizations.",
        choices=("png", "svg", "pdf"),
        suggested=True,
    )


@dataclass(frozen=True, eq=False, repr=False)
class Reblock(Options):
    """Average every realization to larger blocks.

    Ore is selected in blocks, whose grades vary less than those of small cells, so reblock
    before applying a cutoff. Of categories, a block takes the one that fills most of it.
    """

    name = "reblock"
    title = "Average to larger blocks"
    group = "Results"
    page = "reblock"

    input: Any = ensemble_input()
    block_size: Numbers | float = declare(
        Kind.NUMBERS,
        "Block size",
        "One size or x,y, which keep the levels, or x,y,z, in the units of the coordinates. "
        "By default two cells along x and y.",
        lengths=(1, 2, 3),
        positive=True,
    )
    coverage: float | None = declare(
        Kind.NUMBER,
        "Least coverage",
        "The share of a block, from 0 to 1, that must have values. Other blocks are nodata. "
        "By default 0.5, or 0 if --input has partial cells.",
        minimum=0,
        maximum=1,
        advanced=True,
    )
    sub_blocks: bool = declare(
        Kind.FLAG,
        "Keep the cells as sub-blocks",
        "Each cell stays, and takes the mean grade of its block. So walls are kept, and no waste "
        "dilutes the ore.",
        advanced=True,
    )
    domains: Any = declare(
        Kind.DOMAINS,
        "Domains",
        "With --sub-blocks, the domains that share a block are averaged apart.",
        advanced=True,
    )
    domain_field: str | None = domain_field(advanced=True)
    density: float | str | None = declare(
        Kind.FORMULA,
        "Density",
        "Dry bulk density in t/m3, for --block-density and the gaps of --density-raster. With a "
        "formula of the grades, they are averaged by mass.",
        positive=True,
        advanced=True,
    )
    density_raster: Any = _density_raster("Averages by mass, not by volume.", advanced=True)
    output: Path = raster_output(
        "Blocks", "The ensemble of blocks: .tif for GeoTIFF or .nc for NetCDF.", required=True
    )
    block_density: Path = raster_output(
        "Block density",
        "Each block's tonnes over its whole volume. As the density raster of the grade-tonnage "
        "curves, it makes a partly filled block count for just what it holds.",
    )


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
    domain_top: str | None = None
    domain_bottom: str | None = None
    flat: bool = False
    plot: Path = None

    condition: str | None = _condition(advanced=True)
    domains: Any = declare(
        Kind.DOMAINS,
        "Domains",
        "Only what lies in them is classified, and --density may name them.",
        advanced=True,
    )
    domain_field: str | None = domain_field(advanced=True)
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
