"""Parameters of `joint-hosim`."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from .hosim import HighOrderOptions
from .kriging import discretization
from .multivariate import TotalOptions, plot_output, values_input
from .parameter import Kind, declare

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
