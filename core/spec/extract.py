"""Parameters of `extract`."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from .common import LAYER_FORMATS, ensemble_input, raster_output, solids_output
from .parameter import Kind, Options, declare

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
