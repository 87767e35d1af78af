"""Parameters of `summarize`."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from .common import MapOptions, ensemble_input, entropy_output, raster_output
from .parameter import Kind, declare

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
    condition: str | None = declare(
        Kind.TEXT,
        "Condition",
        "Maps the probability of this in place of --cutoff, such as: Fe >= 58 and SiO2 < 5.",
    )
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
