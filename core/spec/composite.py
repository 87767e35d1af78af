"""Parameters of `composite`."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from .common import LAYER_FORMATS, TableOptions
from .parameter import Kind, declare

if TYPE_CHECKING:
    from .common import Path


@dataclass(frozen=True)
class Composite(TableOptions):
    """Turn collar, survey and assay tables into 3D samples of equal length."""

    name = "composite"
    title = "Composite drillholes"
    group = "Data"
    page = "composite"

    collars: Any = declare(Kind.TABLE, "Collars", "Where each hole starts.", required=True)
    output: Path = declare(
        Kind.LAYER_OUTPUT, "Composites", "A point for each composite.", choices=LAYER_FORMATS
    )
