"""How output rasters look when they load. Processing ignores style files beside them."""

from __future__ import annotations

from collections import deque
from collections.abc import Mapping
from typing import Any

from qgis import core as qgs
from qgis.PyQt.QtGui import QColor

_RAMPS = {
    "values": ("#440154", "#3b528b", "#21918c", "#5ec962", "#fde725"),  # Viridis
    "probability": ("#fff7ec", "#fdd49e", "#fc8d59", "#d7301f", "#7f0000"),  # ColorBrewer OrRd
}
# QGIS calls a post-processor after the algorithm is gone, and Python must not have freed it.
_KEPT: deque[RasterStyle] = deque(maxlen=10_000)


def style_on_load(context: Any, path: str, look: Mapping[str, Any]) -> None:
    """`look` is the worker's description of the raster: see `core/io/looks.py`."""
    if context.willLoadLayerOnCompletion(path):
        _KEPT.append(RasterStyle(look))
        context.layerToLoadOnCompletionDetails(path).setPostProcessor(_KEPT[-1])


class RasterStyle(qgs.QgsProcessingLayerPostProcessorInterface):
    def __init__(self, look: Mapping[str, Any]) -> None:
        super().__init__()
        self._look = look

    def postProcessLayer(self, layer: Any, context: Any, feedback: Any) -> None:
        if not isinstance(layer, qgs.QgsRasterLayer) or not layer.isValid():
            return
        look = self._look
        layer.setRenderer(self._palette(layer) if look["categories"] else self._ramp(layer))
        if look["levels"] and qgs.Qgis.QGIS_VERSION_INT >= 33800:
            _set_elevations(layer.elevationProperties(), look["levels"])
        layer.triggerRepaint()

    def _ramp(self, layer: Any) -> Any:
        probability = self._look["probability"]
        low, high = (0.0, 1.0) if probability else self._look["range"]
        colours = [QColor(name) for name in _RAMPS["probability" if probability else "values"]]
        shares = [index / (len(colours) - 1) for index in range(len(colours))]
        stops = [qgs.QgsGradientStop(*stop) for stop in zip(shares[1:-1], colours[1:-1])]
        ramp = qgs.QgsColorRampShader(
            low, high, qgs.QgsGradientColorRamp(colours[0], colours[-1], False, stops)
        )
        values = [low + share * (high - low) for share in shares]
        item = qgs.QgsColorRampShader.ColorRampItem
        ramp.setColorRampItemList(
            [item(v, colour, f"{v:.4g}") for v, colour in zip(values, colours)]
        )
        shader = qgs.QgsRasterShader(low, high)
        shader.setRasterShaderFunction(ramp)
        renderer = qgs.QgsSingleBandPseudoColorRenderer(
            layer.dataProvider(), self._look["band"], shader
        )
        renderer.setClassificationMin(low)
        renderer.setClassificationMax(high)
        return renderer

    def _palette(self, layer: Any) -> Any:
        classes = [
            # Steps of the golden angle keep any number of hues apart.
            qgs.QgsPalettedRasterRenderer.Class(
                code, QColor.fromHsv((30 + 137 * index) % 360, 150, 220), name
            )
            for index, (code, name) in enumerate(self._look["categories"])
        ]
        return qgs.QgsPalettedRasterRenderer(layer.dataProvider(), self._look["band"], classes)


def _set_elevations(properties: Any, edges: list[float]) -> None:
    """The elevation slider then steps through the levels of the first realization."""
    levels = enumerate(zip(edges, edges[1:]), 1)
    properties.setEnabled(True)
    properties.setMode(qgs.Qgis.RasterElevationMode.FixedRangePerBand)
    properties.setFixedRangePerBand(
        {band: qgs.QgsDoubleRange(*pair, True, False) for band, pair in levels}
    )
