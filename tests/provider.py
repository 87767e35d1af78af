"""The plugin's modules that need no QGIS, as `provider.engine` and so on."""

from pathlib import Path

__path__ = [str(Path(__file__).parents[1] / "processing_provider")]
