"""What happens to a result once it is loaded. Processing ignores style files beside it."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from qgis import core as qgs
from qgis.PyQt import sip

from .styles import style

_GROUPS_ITSELF = qgs.Qgis.QGIS_VERSION_INT >= 33200
_RANK = "orecast/rank"
# QGIS calls a post-processor after the algorithm is gone, and Python must not have freed it.
_KEPT: list[_Finisher] = []


class Place(NamedTuple):
    """In the layer tree: in a group named after the folder, above the layers of lower rank."""

    folder: Path
    rank: int


def finish_on_load(
    context: Any, path: str, look: Mapping[str, Any] | None, place: Place | None
) -> None:
    """`look` is the worker's description of the layer: see `core/io/looks.py`."""
    if context.willLoadLayerOnCompletion(path):
        details = context.layerToLoadOnCompletionDetails(path)
        if place and _GROUPS_ITSELF:
            details.groupName = _group_name(place)
            details.layerSortKey = place.rank
        _KEPT[:] = [*(kept for kept in _KEPT if not sip.isdeleted(kept)), _Finisher(look, place)]
        details.setPostProcessor(_KEPT[-1])


def _group_name(place: Place) -> str:
    """A temporary folder is only named after its parameter."""
    return "Orecast" + f": {place.folder.name}" * (place.folder.name != "OUTPUT")


class _Finisher(qgs.QgsProcessingLayerPostProcessorInterface):
    def __init__(self, look: Mapping[str, Any] | None, place: Place | None) -> None:
        super().__init__()
        self._look = look
        self._place = place

    def postProcessLayer(self, layer: Any, context: Any, feedback: Any) -> None:
        # A layer of an earlier run to this path is taken over, and has the old file open.
        if layer.providerType() in ("gdal", "ogr"):
            options = qgs.QgsDataProvider.ProviderOptions()
            layer.setDataSource(layer.source(), layer.name(), layer.providerType(), options)
        # Older GDAL takes a GeoPackage's mark for no CRS as a CRS, which nothing transforms to.
        for holder in (layer, context.project()):
            if holder is not None and holder.crs().description().startswith("Undefined "):
                holder.setCrs(qgs.QgsCoordinateReferenceSystem())
        if layer.isValid() and self._look:
            style(layer, self._look)
        if self._place and not _GROUPS_ITSELF and context.project() is not None:
            _move(layer, context.project().layerTreeRoot(), self._place)


def _move(layer: Any, root: Any, place: Place) -> None:
    layer.setCustomProperty(_RANK, place.rank)
    node = root.findLayer(layer.id())
    name = _group_name(place)
    group = root.findGroup(name) or root.insertGroup(0, name)
    if node is not None:
        layers = (getattr(child, "layer", lambda: None)() for child in group.children())
        ranks = (int(other.customProperty(_RANK, 0)) if other else 0 for other in layers)
        above = max((n + 1 for n, rank in enumerate(ranks) if rank > place.rank), default=0)
        group.insertLayer(above, layer).setExpanded(False)
        node.parent().removeChildNode(node)
