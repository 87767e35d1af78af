"""Plots in Processing's results viewer, which lists only HTML outputs."""

from __future__ import annotations

import html
from pathlib import Path
from typing import Any

from qgis import core as qgs

_OUTPUT = "PLOT_PAGE"
_PAGE = '<!DOCTYPE html>\n<meta charset="utf-8"><title>{title}</title>\n{picture}\n'
_IMAGE = '<img src="{address}" alt="{title}" style="max-width: 100%">'
_DOCUMENT = '<embed src="{address}" style="width: 100%; height: 95vh">'


def add_plot_page(algorithm: Any) -> None:
    """Declare the page, if the algorithm makes a plot."""
    if (parameter := algorithm.parameterDefinition("PLOT")) is not None:
        label = f"{algorithm.displayName()}: {parameter.description()}"
        algorithm.addOutput(qgs.QgsProcessingOutputHtml(_OUTPUT, label))


def plot_page(algorithm: Any, results: dict[str, Any]) -> dict[str, str]:
    """The result that shows the plot; nothing if none was asked for."""
    if not (plot := results.get("PLOT")):
        return {}
    title = html.escape(algorithm.outputDefinition(_OUTPUT).description())
    tag = _DOCUMENT if plot.lower().endswith(".pdf") else _IMAGE
    picture = tag.format(address=Path(plot).absolute().as_uri(), title=title)
    page = Path(qgs.QgsProcessingUtils.generateTempFilename("plot.html"))
    page.write_text(_PAGE.format(title=title, picture=picture), "utf-8")
    return {_OUTPUT: str(page)}
