"""The algorithm `orecast:setup`."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingOutputString, QgsProcessingParameterFile

from . import settings
from .base import Algorithm
from .descriptions import side_panel
from .installer import Installer
from .packages import proxy_variables
from .translation import tr


class SetupAlgorithm(Algorithm):
    section = "Getting started"
    page = "qgis"

    def name(self) -> str:
        return "setup"

    def displayName(self) -> str:
        return tr("Set up the engine")

    def shortHelpString(self) -> str:
        purpose = tr(
            "Run this once before the other Orecast tools. It installs about 1 GB of Python "
            "packages in a folder of your QGIS profile, and compiles the methods, which takes a "
            "minute or two. It needs no administrator, and changes nothing in QGIS itself."
        )
        return side_panel([purpose, tr("Run it again to repair or update the engine.")])

    def createInstance(self) -> SetupAlgorithm:
        return SetupAlgorithm()

    def initAlgorithm(self, config: Any = None) -> None:
        kinds = QgsProcessingParameterFile.Behavior
        wheels = QgsProcessingParameterFile(
            "WHEELS", tr("Folder of wheels"), kinds.Folder, optional=True
        )
        wheels.setHelp(tr("For a machine without internet: install from this folder alone."))
        python = QgsProcessingParameterFile("PYTHON", tr("Python to build from"), optional=True)
        python.setHelp(
            tr("Python 3.10 or later. By default QGIS's own, or else one that is found.")
        )
        self.addParameter(wheels)
        self.addParameter(python)
        self.addOutput(QgsProcessingOutputString("ENGINE", tr("The engine's Python")))

    def work(self, parameters: dict[str, Any], context: Any, feedback: Any) -> dict[str, Any]:
        def step(text: str, fraction: float) -> None:
            feedback.setProgressText(text)
            feedback.setProgress(100 * fraction)

        python = Installer(feedback.pushInfo, step, feedback.isCanceled).install(
            settings.engine_folder(),
            self.parameterAsFile(parameters, "PYTHON", context),
            self.parameterAsFile(parameters, "WHEELS", context),
            proxy_variables(settings.network_setting),
        )
        feedback.pushInfo(tr("The engine is ready."))
        if chosen := settings.chosen_python():
            text = tr("The tools use '{python}' until ORECAST_PYTHON and its setting are empty.")
            feedback.pushWarning(text.format(python=chosen))
        return {"ENGINE": str(python)}
