"""What a QGIS user reads of a tool's declaration. This file does not need QGIS."""

from __future__ import annotations

import dataclasses
import html
import inspect
import re
from collections.abc import Iterable, Sequence

from ..core.spec import Options, Parameter, parameters
from .translation import tr


def translated_parameters(tool: type[Options]) -> list[Parameter]:
    """Names and choices stay as they are, so that a script runs in any language."""
    return [dataclasses.replace(p, label=tr(p.label), help=tr(p.help)) for p in parameters(tool)]


def paragraphs(tool: type[Options]) -> list[str]:
    """The tool's description in English, in the pieces that are translated."""
    return [" ".join(piece.split()) for piece in (inspect.getdoc(tool) or "").split("\n\n")]


def reworded(text: str, declared: Sequence[Parameter], with_names: bool = False) -> str:
    """The core names parameters by their flags; a QGIS user knows their labels and names."""
    known = {parameter.flag: parameter for parameter in declared}

    def replace(match: re.Match[str]) -> str:
        parameter = known.get(match[0])
        if parameter is None:
            return match[0]
        return f'"{parameter.label}"' + (f" ({parameter.name.upper()})" if with_names else "")

    return re.sub(r"(?<![\w-])--[a-z](?:[a-z-]*[a-z])?", replace, text)


def side_panel(description: Iterable[str], declared: Sequence[Parameter] = ()) -> str:
    """The dialog's help, as HTML: the paragraphs, then each parameter of the first page."""

    def shown(text: str) -> str:
        return html.escape(reworded(text, declared), quote=False)

    pieces = [shown(text) for text in description]
    pieces += [f"<b>{shown(p.label)}</b>: {shown(p.help)}" for p in declared if not p.advanced]
    return "".join(f"<p>{piece}</p>" for piece in pieces)
