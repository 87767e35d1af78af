"""The provider's setting, and its folder in the user's profile."""

from __future__ import annotations

import contextlib
import os
from pathlib import Path
from typing import Any

from qgis.core import QgsApplication, QgsAuthMethodConfig, QgsSettings

from .translation import tr

_PYTHON = "ORECAST_PYTHON"


def chosen_python() -> str:
    """The interpreter named by the environment variable or by the setting; empty if by neither."""
    stored = QgsSettings().value(f"Processing/Configuration/{_PYTHON}", "")
    return (os.environ.get(_PYTHON) or str(stored or "")).strip().strip('"')


def engine_folder() -> Path:
    """In the profile. On Windows that may be copied at each login, so there it stays local."""
    profile = Path(QgsApplication.qgisSettingsDirPath())
    roaming, local = (os.environ.get(name) for name in ("APPDATA", "LOCALAPPDATA"))
    if roaming and local and Path(roaming) in profile.parents:
        profile = local / profile.relative_to(roaming)
    return profile / "orecast" / "engine"


def network_setting(key: str) -> Any:
    """A proxy's login may be kept in the authentication database."""
    settings = QgsSettings()
    field = "username" if key.lower().endswith("user") else "password"
    stored = settings.value("proxy/authcfg")
    if stored and key.lower().endswith(("user", "password")):
        login = QgsAuthMethodConfig()
        QgsApplication.authManager().loadAuthenticationConfig(stored, login, True)
        return login.config(field)
    return settings.value(key)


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
