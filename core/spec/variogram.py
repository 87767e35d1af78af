"""Parameters of `variogram`."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from .common import DomainOptions
from .parameter import Kind, declare

if TYPE_CHECKING:
    from .common import Path


@dataclass(frozen=True)
class Variogram(DomainOptions):
    """Measure variograms and fit a model to them."""

    name = "variogram"
    title = "Variogram"
    group = "Analysis"
    page = "variogram"
    needs_output = False

    value: Any = declare(
        Kind.FIELDS, "Values", "One field or several.", parent="samples", required=True
    )
    output: Path = declare(
        Kind.FILE_OUTPUT, "Variogram model", "The model file.", choices=("json",), suggested=True
    )
