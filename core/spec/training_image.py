"""Parameters of `training-image`."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from .common import SAMPLES_HELP, GridOptions, image_size, random_seed, raster_output
from .kriging import ModelOptions
from .parameter import Kind, declare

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
