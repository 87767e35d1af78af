"""Parameters of `domains`."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from .common import SAMPLES_HELP, column, solids_output
from .kriging import CategoryOptions
from .parameter import Kind, declare

if TYPE_CHECKING:
    from .common import Path


@dataclass(frozen=True, eq=False, repr=False)
class Domains(CategoryOptions):
    """Simulate rock bodies from logged codes, with the doubt in their volume.

    Massive bodies come from signed distances to their contacts, and thin ones from two walls
    about a surface. Give the result to a grade simulator as --domains.
    """

    name = "domains"
    title = "Simulate rock bodies"
    group = "Variogram-based simulation"
    page = "domains"
    first = ("samples", "value", "groups", "realizations")

    samples: Any = declare(Kind.TABLE, "Samples", SAMPLES_HELP, required=True)
    value: str | None = declare(
        Kind.FIELD,
        "Rock or grade field",
        "The field with the logged codes, or with --shell-cutoff a grade.",
        parent="samples",
        required=True,
    )
    groups: str | None = declare(
        Kind.TEXT,
        "Groups",
        "Codes to join, such as: ore=BX,VN;waste=*. A * stands for all other codes.",
    )
    shell_cutoff: float | None = declare(
        Kind.NUMBER,
        "Cutoff of a grade shell",
        "Without logs: the body is the stretches of the holes that average at least this grade.",
    )
    min_length: float | None = declare(
        Kind.NUMBER,
        "Minimum length",
        "The shortest stretch of a grade shell, and of waste within it. By default three samples.",
        positive=True,
    )
    thin: str = declare(
        Kind.TEXT,
        "Thin bodies",
        "The rocks to model as two walls, with commas, or 'none'. 'auto' decides by their "
        "intercepts and by hidden holes.",
        default="auto",
        advanced=True,
    )
    hole: str | None = column(
        "Drillhole field", "Overrides the recognised column of drillhole names.", "samples"
    )
    solids: Path = solids_output()
