"""Where an algorithm stands in the toolbox and in the manual."""

from __future__ import annotations

import re
from pathlib import Path

from qgis.PyQt.QtGui import QIcon

from .translation import tr

ICON = str(Path(__file__).with_name("icon.svg"))
GROUPS = (
    "Getting started",
    "Workflows",
    "Data",
    "Analysis",
    "High-order simulation",
    "Variogram-based simulation",
    "Results",
)


class Listed:
    """For a Processing algorithm to inherit first."""

    section: str  # One of GROUPS.
    page: str  # In help/, without its extension.

    def group(self) -> str:
        """The toolbox sorts by name; the numbers keep the order of the work in any language."""
        return f"{GROUPS.index(self.section) + 1}. {tr(self.section)}"

    def groupId(self) -> str:
        return re.sub(r"\W+", "_", self.section.lower())

    def icon(self) -> QIcon:
        return QIcon(ICON)

    def svgIconPath(self) -> str:
        return ICON

    def helpUrl(self) -> str:
        return (Path(__file__).absolute().parents[1] / "help" / f"{self.page}.html").as_uri()
