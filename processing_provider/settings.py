"""The provider's setting, and its folder in the user's profile."""

from __future__ import annotations

import contextlib
import os
from pathlib import Path
from typing import Any

from qgis.core import QgsApplication, QgsSettings

from .translation import tr

_PYTHON = "ORECAST_PYTHON"


def chosen_python() -> str:
    """The interpreter named by the environment variable or by the setting; empty if by neither."""
    stored = QgsSettings().value(f"Processing/Configuration/{_PYTHON}", "")
    return (os.environ.get(_PYTHON) or str(stored or "")).strip().strip('"')


def engine_folder() -> Path:
    return Path(QgsApplication.qgisSettingsDirPath(), "orecast", "engine")


def register(group: str, icon: Any) -> None:
    """Show the setting under Options, Processing, Providers, where there is such a dialog."""
    with contextlib.suppress(ImportError):
        from processing.core.ProcessingConfig import ProcessingConfig, Setting

        label = tr("Python of the engine (empty for the one that Orecast sets up)")
        setting = Setting(group, _PYTHON, label, "", valuetype=Setting.FILE)
        ProcessingConfig.settingIcons[group] = icon
        ProcessingConfig.addSetting(setting)
        setting.read()


def unregister() -> None:
    with contextlib.suppress(ImportError, KeyError):
        from processing.core.ProcessingConfig import ProcessingConfig

        ProcessingConfig.removeSetting(_PYTHON)
