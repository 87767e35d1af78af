"""Parameters of `contacts`."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from .common import SAMPLES_HELP, DomainOptions
from .parameter import Kind, declare

if TYPE_CHECKING:
    from .common import Path


@dataclass(frozen=True, eq=False, repr=False)
class Contacts(DomainOptions):
    """Tell whether a grade jumps or runs on across the contact of two rocks.

    A hard contact calls for domains, and a soft one does not. The tool reads samples,
    realizations, or both, to see whether a simulation has kept what the samples show.
    """

    name = "contacts"
    title = "Contact analysis"
    group = "Analysis"
    page = "contacts"
    first = ("samples", "value", "rock", "between", "input", "domains", "domain_field")
    needs_output = False

    # Not parameters of this tool: nothing is weighted, and --rock names a sample's domain.
    decluster: str = "none"
    weight: str | None = None
    sample_domain: str | None = None
    clip_only: bool = False

    samples: Any = declare(Kind.TABLE, "Samples", SAMPLES_HELP)
    value: Any = declare(
        Kind.FIELDS,
        "Values",
        "One or several grades. Without --samples, by default all those of --input.",
        parent="samples",
    )
    rock: str | None = declare(
        Kind.FIELD,
        "Rock type field",
        "The rock of each sample. Without it, a sample takes its rock from --domains.",
        parent="samples",
    )
    between: str | None = declare(
        Kind.TEXT,
        "Between",
        "The names of two rocks, with a comma. By default the two that touch most.",
    )
    input: Any = declare(
        Kind.RASTER, "Realizations", "Simulated grades, with their rock types in --domains."
    )
    domains: Any = declare(
        Kind.DOMAINS,
        "Rock types",
        "Solids, polygons, a block model, a categorical raster, or the realizations of rock types "
        "that --input filled.",
    )
    lag_size: float | None = declare(
        Kind.NUMBER,
        "Lag size",
        "The width of a distance class. By default the spacing of the samples or of the cells.",
        positive=True,
        advanced=True,
    )
    lags: int = declare(
        Kind.INTEGER,
        "Lags",
        "How many distance classes to measure.",
        default=10,
        minimum=3,
        maximum=50,
        advanced=True,
    )
    output: Path = declare(
        Kind.LAYER_OUTPUT,
        "Table",
        "The points of the profiles and correlograms.",
        choices=("gpkg", "csv"),
        shape="table",
    )
    plot: Path = declare(
        Kind.FILE_OUTPUT,
        "Plot",
        "For each grade: its mean against the distance to the contact, the correlograms, and "
        "the scatter of the nearest pairs across it.",
        choices=("png", "svg", "pdf"),
        suggested=True,
    )
