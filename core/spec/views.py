"""Parameters of `summarize`, `section` and `extract`."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from .common import (
    DOMAINS_HELP,
    LAYER_FORMATS,
    SAMPLES_HELP,
    MapOptions,
    SampleOptions,
    domain_field,
    ensemble_input,
    entropy_output,
    equivalent,
    grade_units,
    raster_output,
    solids_output,
)
from .parameter import Kind, Options, declare

if TYPE_CHECKING:
    from .common import Numbers, Path


@dataclass(frozen=True, eq=False, repr=False)
class Summarize(MapOptions):
    """Map the mean, spread, quantiles and probabilities of an ensemble.

    Each map is taken cell by cell over the realizations. The ensemble is read a window
    at a time, so it may be larger than memory. For categories, the E-type is the likeliest
    one, and each gets a probability.
    """

    name = "summarize"
    title = "Summarize realizations"
    group = "Results"
    page = "summarize"
    first = ("input",)

    input: Any = ensemble_input()
    percentiles: Numbers | float = declare(
        Kind.NUMBERS,
        "Percentiles",
        "Which quantiles to map, from 0 to 100. P10 has 10 % of the realizations below it.",
        default=(10.0, 50.0, 90.0),
        minimum=0,
        maximum=100,
    )
    equivalent: str | None = equivalent()
    condition: str | None = declare(
        Kind.TEXT,
        "Condition",
        "Maps the probability of meeting this, and any --cutoff as well, such as: "
        "Fe >= 58 and SiO2 < 5.",
    )
    grade_unit: str | None = grade_units()
    tolerance: float = declare(
        Kind.NUMBER,
        "Tolerance in %",
        "How far from the E-type a realization may lie, for --within.",
        default=15.0,
        positive=True,
        advanced=True,
    )
    variable: str | None = declare(
        Kind.TEXT, "Variable", "Summarize this variable alone, not all.", advanced=True
    )
    deviation: Path = raster_output(
        "Standard deviation", "The standard deviation of the realizations in each cell."
    )
    quantiles: Path = raster_output("Quantiles", "One layer for each of --percentiles.")
    within: Path = raster_output(
        "Probability within tolerance",
        "The share of realizations within --tolerance of the E-type, from 0 to 1.",
    )
    entropy: Path = entropy_output()


if TYPE_CHECKING:
    from .common import Numbers, Path


@dataclass(frozen=True, eq=False, repr=False)
class Section(SampleOptions):
    """Draw a plan, a cross-section or a long section to scale, with the holes.

    By default it runs across the strike, through the place with most metal.
    """

    name = "section"
    title = "Draw a plan or section"
    group = "Results"
    page = "section"
    first = ("input", "view", "samples", "azimuth", "through", "projection")

    flat: bool = False  # Not a parameter of this tool.

    input: Any = declare(
        Kind.RASTER,
        "Ensemble",
        "Realizations or a summary, of grades or categories.",
        required=True,
    )
    view: str = declare(
        Kind.CHOICE,
        "View",
        "'cross' runs across the strike and 'long' along it. 'plan' is level.",
        choices=("cross", "long", "plan"),
        default="cross",
    )
    samples: Any = declare(Kind.TABLE, "Samples", SAMPLES_HELP)
    value: str | None = declare(
        Kind.FIELD,
        "Value",
        "The samples' field with the grade, if it is not named as in --input.",
        parent="samples",
        advanced=True,
    )
    azimuth: float | None = declare(
        Kind.NUMBER,
        "Azimuth",
        "The direction of the section from left to right, in degrees clockwise from north.",
        minimum=-360,
        maximum=360,
    )
    through: Numbers = declare(
        Kind.NUMBERS,
        "Through",
        "x,y or x,y,z of a point on the section, or just the elevation of a plan.",
        lengths=(1, 2, 3),
    )
    projection: bool = declare(
        Kind.FLAG,
        "Project the whole model",
        "Show grade times thickness through the whole model, and where the holes pierce it.",
    )
    equivalent: str | None = equivalent(advanced=True)
    condition: str | None = declare(
        Kind.TEXT,
        "Condition",
        "Cells that fail it are hatched, such as: Fe >= 58 and SiO2 < 5.",
        advanced=True,
    )
    grade_unit: str | None = grade_units()
    domains: Any = declare(Kind.DOMAINS, "Domains", DOMAINS_HELP + " They are outlined.")
    domain_field: str | None = domain_field(advanced=True)
    topography: Any = declare(
        Kind.RASTER,
        "Topography",
        "An elevation raster, a mesh, contours or points.",
        other_layer="Topography from a mesh or points",
    )
    width: float | None = declare(
        Kind.NUMBER,
        "Width",
        "Holes are shown within half of it on either side. By default their spacing.",
        positive=True,
        advanced=True,
    )
    variable: str | None = declare(
        Kind.TEXT, "Variable", "Which to draw; by default the first.", advanced=True
    )
    realization: int | None = declare(
        Kind.INTEGER,
        "Realization",
        "Which to draw, or which layer of a summary. By default the mean or likeliest category.",
        minimum=1,
        advanced=True,
    )
    breaks: Numbers = declare(
        Kind.NUMBERS,
        "Colour breaks",
        "The values at which the colour changes. By default round ones that suit the whole model.",
        advanced=True,
    )
    length_unit: str = declare(
        Kind.CHOICE,
        "Unit of the coordinates",
        "For the scale of a model without a CRS.",
        choices=("auto", "m", "ft", "km"),
        default="auto",
        advanced=True,
    )
    output: Path = declare(
        Kind.FILE_OUTPUT,
        "Figure",
        "As PNG, SVG or PDF.",
        choices=("png", "svg", "pdf"),
        required=True,
    )


if TYPE_CHECKING:
    from .common import Numbers, Path

BLOCK_MODEL_FORMATS = ("csv", "gslib", "dat", "vtk")


@dataclass(frozen=True, eq=False, repr=False)
class Extract(Options):
    """Take a variable, realization, level or vertical section out of an ensemble.

    It also reads summary maps, and writes a block model for other software as points,
    CSV, GSLIB or VTK. It can add the values to the rows of your own block model.
    """

    name = "extract"
    title = "Extract or export"
    group = "Results"
    page = "extract"

    input: Any = ensemble_input()
    variable: str | None = declare(Kind.TEXT, "Variable", "Keep this variable alone.")
    realization: Numbers | int = declare(
        Kind.NUMBERS,
        "Realizations",
        "Keep these realizations, or these layers of a summary, counted from 1.",
        minimum=1,
    )
    level: int | None = declare(
        Kind.INTEGER, "Level", "Keep this level, counted from 1 at the bottom.", minimum=1
    )
    elevation: float | None = declare(
        Kind.NUMBER, "Elevation", "Keep the level that holds this elevation."
    )
    section: Numbers = declare(
        Kind.NUMBERS,
        "Vertical section",
        "x1,y1,x2,y2 of a line. In the raster, x is the distance along it and y the elevation.",
        lengths=(4,),
    )
    rock: str | None = declare(
        Kind.TEXT,
        "Rocks",
        "The rock types to keep, with commas. As domains, the result leaves the others unfilled.",
        advanced=True,
    )
    onto: Any = declare(
        Kind.TABLE,
        "Onto this block model",
        "A table of blocks or points. Its rows come back in their order, with their own columns "
        "and those of --input.",
    )
    summary: bool = declare(
        Kind.FLAG,
        "Summary instead of realizations",
        "With --onto: add each row's E-type and percentiles, or its likeliest category and the "
        "probability of each.",
    )
    cutoff: Numbers | float = declare(
        Kind.NUMBERS, "Cutoffs", "With --onto: a summary, with the probability above each cutoff."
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
    output: Path = raster_output(
        "Raster",
        "What was kept, as .tif or .nc. On the command line and in Python, "
        "any extension of --points or --block-model works here too.",
        also=LAYER_FORMATS + BLOCK_MODEL_FORMATS,
        suggested=True,
    )
    points: Path = declare(
        Kind.LAYER_OUTPUT,
        "Block centres",
        "A point at the centre of each cell with data, with a field for each realization.",
        choices=LAYER_FORMATS,
    )
    block_model: Path = declare(
        Kind.FILE_OUTPUT,
        "Block model file",
        "By its extension: CSV, GSLIB text (.gslib, .dat) or VTK (.vtk).",
        choices=BLOCK_MODEL_FORMATS,
    )
    solids: Path = solids_output()
