"""Interface text in QGIS's language. `tr` also works without QGIS."""

from __future__ import annotations

from pathlib import Path
from typing import Any

_CONTEXT = "Orecast"
_FOLDER = Path(__file__).absolute().parents[1] / "i18n"


def tr(text: str) -> str:
    """`make i18n` collects every literal passed to this. Fill in {names} after the call."""
    try:
        from qgis.PyQt.QtCore import QCoreApplication
    except ImportError:
        return text
    return QCoreApplication.translate(_CONTEXT, text)


def install_translator() -> Any:
    """It is in force for as long as it is kept. A language without a catalogue gets English."""
    from qgis.core import QgsApplication
    from qgis.PyQt.QtCore import QTranslator

    application = QgsApplication.instance()
    translator = QTranslator()
    # The desktop sets its translation, also from --lang. qgis_process has only the locale.
    language = application.translation() or QgsApplication.locale()
    if translator.load(f"orecast_{language}", str(_FOLDER)):  # Qt falls back from pt_BR to pt.
        application.installTranslator(translator)
    return translator
