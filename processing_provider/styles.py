"""How results look when they load."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from qgis import core as qgs
from qgis.PyQt.QtGui import QColor

from .levels import mark_levels

_RAMPS = {
    "values": ("#440154", "#3b528b", "#21918c", "#5ec962", "#fde725"),  # Viridis
    "probability": ("#fff7ec", "#fdd49e", "#fc8d59", "#d7301f", "#7f0000"),  # ColorBrewer OrRd
}


def style(layer: Any, look: Mapping[str, Any]) -> None:
    if isinstance(layer, qgs.QgsVectorLayer):
        layer.setRenderer(_graduated(look) if "field" in look else _lines())
    elif isinstance(layer, qgs.QgsRasterLayer):
        layer.setRenderer(_palette(layer, look) if look["categories"] else _ramp(layer, look))
        if look["levels"]:
            mark_levels(layer, look["levels"])
        if look["levels"] and qgs.Qgis.QGIS_VERSION_INT >= 33800:
            _set_elevations(layer.elevationProperties(), look["levels"])
    layer.triggerRepaint()


def _gradient(name: str) -> Any:
    first, *middle, last = (QColor(code) for code in _RAMPS[name])
    stops = [
        qgs.QgsGradientStop(n / (len(middle) + 1), colour) for n, colour in enumerate(middle, 1)
    ]
    return qgs.QgsGradientColorRamp(first, last, False, stops)


def _ramp(layer: Any, look: Mapping[str, Any]) -> Any:
    name = "probability" if look["probability"] else "values"
    low, high = (0.0, 1.0) if look["probability"] else look["range"]
    colours = _RAMPS[name]
    values = [low + index / (len(colours) - 1) * (high - low) for index in range(len(colours))]
    ramp = qgs.QgsColorRampShader(low, high, _gradient(name))
    item = qgs.QgsColorRampShader.ColorRampItem
    ramp.setColorRampItemList(
        [item(v, QColor(colour), f"{v:.4g}") for v, colour in zip(values, colours)]
    )
    shader = qgs.QgsRasterShader(low, high)
    shader.setRasterShaderFunction(ramp)
    renderer = qgs.QgsSingleBandPseudoColorRenderer(layer.dataProvider(), look["band"], shader)
    renderer.setClassificationMin(low)
    renderer.setClassificationMax(high)
    return renderer


def _palette(layer: Any, look: Mapping[str, Any]) -> Any:
    # Steps of the golden angle keep any number of hues apart.
    hues = (QColor.fromHsv((30 + 137 * n) % 360, 150, 220) for n in range(len(look["categories"])))
    classes = [
        qgs.QgsPalettedRasterRenderer.Class(code, QColor(colour), name)
        for (code, name), colour in zip(look["categories"], look["colours"] or hues)
    ]
    return qgs.QgsPalettedRasterRenderer(layer.dataProvider(), look["band"], classes)


def _graduated(look: Mapping[str, Any]) -> Any:
    """The richest are drawn last."""
    limits = look["limits"]
    gradient = _gradient("values")
    ranges = []
    for index, (low, high) in enumerate(zip(limits, limits[1:])):
        colour = gradient.color(index / max(len(limits) - 2, 1)).name()
        dot = {"color": colour, "size": "1.4" if index else "0.5", "outline_style": "no"}
        symbol = qgs.QgsMarkerSymbol.createSimple(dot)
        symbol.symbolLayer(0).setRenderingPass(index)
        ranges.append(qgs.QgsRendererRange(low, high, symbol, f"{low:.3g} - {high:.3g}"))
    renderer = qgs.QgsGraduatedSymbolRenderer(look["field"], ranges)
    renderer.setUsingSymbolLevels(True)
    return renderer


def _lines() -> Any:
    symbol = qgs.QgsLineSymbol.createSimple({"color": "#555555", "width": "0.15"})
    return qgs.QgsSingleSymbolRenderer(symbol)


def _set_elevations(properties: Any, edges: list[float]) -> None:
    """The elevation slider then steps through the levels of the first realization."""
    levels = enumerate(zip(edges, edges[1:]), 1)
    properties.setEnabled(True)
    properties.setMode(qgs.Qgis.RasterElevationMode.FixedRangePerBand)
    properties.setFixedRangePerBand(
        {band: qgs.QgsDoubleRange(*pair, True, False) for band, pair in levels}
    )
