"""A toolbar that steps all of Orecast's 3D rasters in the project through their levels."""

from __future__ import annotations

import json
from bisect import bisect_right
from typing import Any

from qgis import core as qgs
from qgis.PyQt.QtWidgets import QLabel

from .translation import tr

_EDGES = "orecast/levels"


def mark_levels(layer: Any, edges: list[float]) -> None:
    """The mark is saved with the project."""
    layer.setCustomProperty(_EDGES, json.dumps(edges))


def _band(renderer: Any) -> int:
    """0 if it shows no single band. QGIS 3.38 renamed the method."""
    method = getattr(renderer, "inputBand", None) or getattr(renderer, "band", None)
    return max(method(), 0) if method else 0


def _edges(layer: Any) -> list[float]:
    banded = isinstance(layer, qgs.QgsRasterLayer) and _band(layer.renderer())
    return json.loads(layer.customProperty(_EDGES, "[]")) if banded and layer.isValid() else []


def _show(layer: Any, elevation: float) -> None:
    """The realization stays the same. A layer that ends short of it shows its nearest level."""
    edges = _edges(layer)
    renderer = layer.renderer()
    count = len(edges) - 1
    level = min(max(bisect_right(edges, elevation) - 1, 0), count - 1)
    band = min((_band(renderer) - 1) // count * count + level + 1, layer.bandCount())
    if isinstance(renderer, qgs.QgsPalettedRasterRenderer):
        other = qgs.QgsPalettedRasterRenderer(layer.dataProvider(), band, renderer.classes())
        other.setOpacity(renderer.opacity())
        layer.setRenderer(other)
    else:
        (getattr(renderer, "setInputBand", None) or renderer.setBand)(band)
    layer.triggerRepaint()


class LevelBar:
    """It shows only while the project has such a raster."""

    def __init__(self, iface: Any) -> None:
        self._iface = iface
        self._label = QLabel()
        self._bar = iface.addToolBar(tr("Orecast levels"))
        self._bar.setObjectName("OrecastLevels")
        for text, icon, change in (
            (tr("One level down"), "mActionArrowDown.svg", -1),
            (tr("One level up"), "mActionArrowUp.svg", 1),
        ):
            action = self._bar.addAction(qgs.QgsApplication.getThemeIcon(icon), text)
            action.triggered.connect(lambda _=False, change=change: self.step(change))
        self._bar.addWidget(self._label)
        iface.mapCanvas().mapCanvasRefreshed.connect(self._refresh)
        self._refresh()

    def remove(self) -> None:
        self._iface.mapCanvas().mapCanvasRefreshed.disconnect(self._refresh)
        self._iface.mainWindow().removeToolBar(self._bar)
        self._bar.deleteLater()

    def step(self, change: int) -> None:
        if (elevation := self._elevation(change)) is not None:
            for layer in self._layers():
                _show(layer, elevation)
        self._refresh()

    def _layers(self) -> list[Any]:
        """The one that leads comes first: the active one, or else the top one."""
        active = self._iface.activeLayer()
        ordered = qgs.QgsProject.instance().layerTreeRoot()
        return sorted(filter(_edges, ordered.layerOrder()), key=lambda kept: kept is not active)

    def _elevation(self, change: int = 0) -> float | None:
        if not (layers := self._layers()):
            return None
        edges = _edges(layers[0])
        level = (_band(layers[0].renderer()) - 1) % (len(edges) - 1) + change
        level = min(max(level, 0), len(edges) - 2)
        return (edges[level] + edges[level + 1]) / 2

    def _refresh(self) -> None:
        elevation = self._elevation()
        self._bar.setVisible(elevation is not None)
        if elevation is not None:
            self._label.setText(tr("Elevation {z}").format(z=f"{elevation:.8g}"))
