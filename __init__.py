"""The entry through which QGIS loads the Orecast plugin."""

from __future__ import annotations

from typing import Any


def classFactory(iface: Any) -> Any:
    from .processing_provider.plugin import OrecastPlugin

    return OrecastPlugin(iface)
