"""The plugin, and its provider of algorithms."""

from __future__ import annotations

from typing import Any

from qgis import core as qgs
from qgis.core import QgsApplication, QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from ..core import __version__
from ..core.formats import ENSEMBLE_FORMATS
from ..core.spec import TOOLS
from . import settings
from .algorithm import ToolAlgorithm
from .chains import chains
from .levels import LevelBar
from .setup_algorithm import SetupAlgorithm
from .toolbox import ICON
from .translation import install_translator
from .workflow import WorkflowAlgorithm


class OrecastPlugin:
    def __init__(self, iface: Any = None) -> None:
        self._iface = iface
        self._levels: LevelBar | None = None
        self._provider: OrecastProvider | None = None
        self._translator: Any = None

    def initProcessing(self) -> None:
        if self._provider is None:
            self._translator = install_translator()
            self._provider = OrecastProvider()
            QgsApplication.processingRegistry().addProvider(self._provider)

    def initGui(self) -> None:
        self.initProcessing()
        if self._iface is not None and self._levels is None:
            self._levels = LevelBar(self._iface)

    def unload(self) -> None:
        if self._levels is not None:
            self._levels.remove()
            self._levels = None
        if self._provider is not None:
            QgsApplication.processingRegistry().removeProvider(self._provider)
            QgsApplication.removeTranslator(self._translator)
            self._provider = self._translator = None


class OrecastProvider(QgsProcessingProvider):
    def id(self) -> str:
        return "orecast"

    def name(self) -> str:
        return "Orecast"

    def versionInfo(self) -> str:
        return __version__

    def icon(self) -> QIcon:
        return QIcon(ICON)

    def svgIconPath(self) -> str:
        return ICON

    def load(self) -> bool:
        settings.register(self.name(), self.icon())
        self.refreshAlgorithms()
        return True

    def unload(self) -> None:
        settings.unregister()

    def loadAlgorithms(self) -> None:
        self.addAlgorithm(SetupAlgorithm())
        for tool in TOOLS.values():
            self.addAlgorithm(ToolAlgorithm(tool))
        for chain in chains():
            self.addAlgorithm(WorkflowAlgorithm(chain))

    def supportedOutputRasterLayerExtensions(self) -> list[str]:
        return list(ENSEMBLE_FORMATS)

    def supportedOutputRasterLayerFormatAndExtensions(self) -> list[Any]:
        """QGIS 4 asks this instead. Its later releases have a class for the pair."""
        pair = getattr(qgs, "QgsProcessingFormatExtensionPair", lambda *both: both)
        return [pair(known.driver, ending) for ending, known in ENSEMBLE_FORMATS.items()]
