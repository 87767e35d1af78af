"""Parameters of `section`."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from .common import DOMAINS_HELP, SAMPLES_HELP, SampleOptions, domain_field
from .parameter import Kind, declare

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
