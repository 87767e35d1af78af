"""Parameters of `validate`, and of `crossvalidate`, which takes those of every method."""

from __future__ import annotations

import dataclasses
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from .common import LAYER_FORMATS, SAMPLES_HELP, DomainOptions, RunOptions, ensemble_input
from .hosim import BlockHosim, Hosim, JointHosim
from .kriging import Domains, Krige, Sgs, Sis, discretization, neighbours
from .multivariate import BlockMaf, Cosim, Ppmt
from .parameter import Kind, declare, parameters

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


if TYPE_CHECKING:
    from .common import Numbers, Path

METHODS = {
    tool.name: tool
    for tool in (Sgs, Hosim, BlockHosim, JointHosim, BlockMaf, Ppmt, Cosim, Sis, Domains, Krige)
}
_OF_MAPS = ("cutoff", "cross_validation", "leave_out")


@dataclass(frozen=True, eq=False, repr=False)
class _Scoring(RunOptions):
    samples: Any = declare(Kind.TABLE, "Samples", SAMPLES_HELP, required=True)
    value: Any = declare(
        Kind.FIELDS,
        "Values",
        "The field to simulate, or several for a method that takes several.",
        parent="samples",
        required=True,
    )
    method: str = declare(
        Kind.CHOICE,
        "Method",
        "The tool to score. It takes the same inputs here, and has the same defaults.",
        choices=tuple(METHODS),
        default="sgs",
    )
    folds: int = declare(
        Kind.INTEGER,
        "Folds",
        "Into how many lots the holes are dealt. Each lot is hidden once.",
        default=4,
        minimum=2,
        maximum=100,
        advanced=True,
    )
    variant: str = declare(
        Kind.CHOICE,
        "Variant",
        "What cosim and joint-hosim call their method. 'auto' takes their default.",
        choices=(
            "auto",
            *(
                c
                for t in (Cosim, JointHosim)
                for p in parameters(t)
                if p.name == "method"
                for c in p.choices
            ),
        ),
        default="auto",
        advanced=True,
    )
    kriging: str = declare(
        Kind.CHOICE,
        "Kriging",
        "For sis and krige. 'auto' takes their default.",
        choices=("auto", "simple", "ordinary"),
        default="auto",
        advanced=True,
    )
    neighbours: int | None = neighbours(
        None, "The most that inform a cell. By default as in the method."
    )
    discretization: Numbers = discretization("nx,ny or nx,ny,nz: the points in a block.")
    training_image: Any = declare(
        Kind.RASTERS,
        "Training images",
        "For the high-order methods: a raster for each of --value.",
    )
    output: Path = declare(
        Kind.LAYER_OUTPUT,
        "Hidden samples",
        "Each hidden sample with its fold, its forecast and its score.",
        choices=LAYER_FORMATS,
    )
    plot: Path = declare(
        Kind.FILE_OUTPUT,
        "Plot",
        "The accuracy plot, forecasts against outcomes, and the skill by distance.",
        choices=("png", "svg", "pdf"),
        suggested=True,
    )


def _with_inputs_of_methods() -> Any:
    """Each remaining input, as the first method that has it declares it."""
    known = {held.name for held in dataclasses.fields(_Scoring)} | set(_OF_MAPS)
    more = []
    for tool in METHODS.values():
        types = {held.name: held.type for held in dataclasses.fields(tool)}
        for p in parameters(tool):
            if p.name not in known and not p.kind.is_output:
                known.add(p.name)
                metadata = {"parameter": dataclasses.replace(p, advanced=True)}
                more.append((p.name, types[p.name], field(default=p.default, metadata=metadata)))
    return dataclasses.make_dataclass(
        "Inputs", more, bases=(_Scoring,), frozen=True, eq=False, repr=False
    )


@dataclass(frozen=True, eq=False, repr=False)
class Crossvalidate(_with_inputs_of_methods()):  # type: ignore[misc]
    """Score a method on drillholes that it has not seen.

    Whole holes are hidden, everything is fitted again without them, and the realizations are
    compared with what the hidden holes found.
    """

    name = "crossvalidate"
    title = "Cross-validate on hidden holes"
    group = "Results"
    page = "crossvalidate"
    first = ("samples", "value", "method", "training_image", "domains", "domain_field")
    needs_output = False
    figures = (
        ("crps_ratio", "The CRPS over that of the samples' histogram"),
        ("coverage", "The share of hidden samples within the central 80 percent"),
        *RunOptions.figures,
    )
