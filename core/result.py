"""What a tool returns."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any


class Result(dict[str, Any]):
    """A tool's figures, output paths, notes and warnings: the object that ``--json`` prints.

    `data` holds the main product itself, such as an `Ensemble` or a GeoDataFrame.
    """

    def __init__(self, figures: Mapping[str, Any], data: Any = None) -> None:
        super().__init__(figures)
        self.data = data
