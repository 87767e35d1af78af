"""Every text that the plugin shows, gathered without QGIS."""

from __future__ import annotations

import ast
import inspect
from collections.abc import Iterator
from pathlib import Path

from orecast.spec import TOOLS, parameters

PROVIDER = Path(__file__).absolute().parents[1] / "processing_provider"


def interface_text() -> dict[str, str]:
    """Each English text, with the first place that shows it."""
    found: dict[str, str] = {}
    for text, place in (*_of_tools(), *_of_provider()):
        found.setdefault(text, place)
    return found


def _of_tools() -> Iterator[tuple[str, str]]:
    for name, tool in TOOLS.items():
        texts = [tool.group, tool.title]
        texts += [" ".join(piece.split()) for piece in (inspect.getdoc(tool) or "").split("\n\n")]
        texts += [
            text for p in parameters(tool) for text in (p.label, p.help, p.other_layer) if text
        ]
        texts += [label for _, label in tool.figures + tool.loads + tool.pages]
        yield from ((text, name) for text in texts)


def _of_provider() -> Iterator[tuple[str, str]]:
    for path in sorted(PROVIDER.glob("*.py")):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            match node:
                case ast.Call(func=ast.Name(id="tr"), args=[ast.Constant(value=str(text))]):
                    yield text, path.name
                case ast.Assign(targets=[ast.Name(id="GROUPS")], value=groups):
                    yield from ((group, path.name) for group in ast.literal_eval(groups))
