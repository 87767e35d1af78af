"""Parameters of `validate`."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from .common import DomainOptions, ensemble_input
from .parameter import Kind, declare

if TYPE_CHECKING:
    from .common import Path


@dataclass(frozen=True, eq=False, repr=False)
class Validate(DomainOptions):
    """Check realizations against their samples, model and training image, and write a report.

    Each check reads pass, marginal or fail against limits that the report states. The fields,
    declustering, support, models and constraints are taken from the ensemble's own record.
    """

    name = "validate"
    title = "Validate realizations"
    group = "Results"
    page = "validate"
    first = ("input", "samples", "held_out", "training_image", "domains")
    figures = (
        ("failed", "The number of checks that failed"),
        ("marginal", "The number of checks that are marginal"),
    )

    # Not parameters of this tool: they are as the ensemble records them.
    flat: bool = False
    decluster: str = "auto"
    weight: str | None = None
    domain_top: str | None = None
    domain_bottom: str | None = None
    sample_domain: str | None = None
    clip_only: bool = False

    input: Any = ensemble_input()
    samples: Any = declare(
        Kind.TABLE,
        "Samples",
        "The samples that the realizations were drawn from. An unconditional run needs none.",
    )
    value: Any = declare(
        Kind.FIELDS,
        "Values",
        "The field for each variable of --input, if their names differ.",
        parent="samples",
        advanced=True,
    )
    held_out: Any = declare(
        Kind.TABLE,
        "Held-out samples",
        "Samples with the same fields that the run did not see. They test its forecasts.",
    )
    training_image: Any = declare(
        Kind.RASTERS,
        "Training images",
        "One for each variable. By default those of the run, if they lie beside --input or "
        "--samples.",
    )
    domains: Any = declare(
        Kind.DOMAINS,
        "Domains",
        "The domains or realizations of rock types that the run filled, to check each apart. "
        "By default those of the run, if they lie beside --input or --samples.",
    )
    domain_field: str | None = declare(
        Kind.FIELD,
        "Domain name field",
        "The field that names the polygons of --domains. By default that of the run.",
        parent="domains",
        advanced=True,
    )
    output: Path = declare(
        Kind.HTML_OUTPUT,
        "Report",
        "One HTML file with the verdicts and the plots. It needs no network.",
        choices=("html",),
        also=("htm",),
        required=True,
    )
