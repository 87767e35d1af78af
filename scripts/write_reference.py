"""Write help/reference.md and the stub that editors read, from the tools' declarations."""

from __future__ import annotations

import inspect
import re
import textwrap
from pathlib import Path
from types import NoneType, UnionType
from typing import Union, get_args, get_origin

from orecast import tools
from orecast.spec import TOOLS, Kind, Options, Parameter, parameters

PAGE = Path(__file__).absolute().parents[1] / "help" / "reference.md"
STUB = PAGE.parents[1] / "core" / "tools" / "__init__.pyi"
_STUB_HEAD = """# `make reference` writes this file from the tools' declarations.
from collections.abc import Sequence
from os import PathLike
from typing import Any, Literal

from ..progress import Feedback
from ..result import Result
"""
_HEAD = """# Parameters

A parameter has one name everywhere: `--training-image` on the command line is
`TRAINING_IMAGE` in QGIS and `training_image` in Python. Lists take commas, and decimals a point.
`make reference` writes this page from the tools' declarations.
"""


def reference() -> str:
    declared = {tool: parameters(tool) for tool in TOOLS.values()}
    every = [parameter for listed in declared.values() for parameter in listed]
    shared = list(dict.fromkeys(p for p in every if every.count(p) >= 3))
    sections = [_section(tool, listed, shared) for tool, listed in declared.items()]
    return "\n".join([_HEAD, *sections, "## Shared parameters\n", _table(shared)])


def stub() -> str:
    """Editors do not run the code, so they need each signature and docstring written out."""
    parts = [_STUB_HEAD]
    for name in tools.__all__:
        function = getattr(tools, name)
        arguments = [
            f"{p.name}: {_spelled(p.annotation)}" + f" = {p.default!r}" * (p.default is not p.empty)
            for p in inspect.signature(function).parameters.values()
        ]
        text = re.sub(r"Parameters\n-+\n.*?\n\n(?=Returns)", "", function.__doc__, flags=re.S)
        lines = "".join(f"    {argument},\n" for argument in ["*", *arguments])
        body = textwrap.indent(f'"""{text}\n"""', "    ")
        parts.append(f"def {name}(\n{lines}) -> Result:\n{body}\n")
    return "\n".join(parts)


def _spelled(kind: object) -> str:
    """The same text on every version of Python."""
    origin, parts = get_origin(kind), list(map(_spelled, get_args(kind)))
    if origin in (Union, UnionType):
        return " | ".join(parts)
    if origin:
        return f"{origin.__name__}[{', '.join(parts)}]"
    return "None" if kind is NoneType else getattr(kind, "__name__", repr(kind))


def _section(tool: type[Options], declared: list[Parameter], shared: list[Parameter]) -> str:
    summary = (inspect.getdoc(tool) or "").partition("\n")[0]
    lines = [
        f"## {tool.name}\n",
        f'{summary} In QGIS it is "{tool.title}", `orecast:{tool.name.replace("-", "_")}`. '
        f"See [its page]({tool.page}.md).\n",
        _table([parameter for parameter in declared if parameter not in shared]),
    ]
    if flags := ", ".join(f"`{p.flag}`" for p in declared if p in shared):
        lines.append(f"It also takes these [shared parameters](#shared-parameters): {flags}.\n")
    return "\n".join(lines)


def _table(listed: list[Parameter]) -> str:
    rows = ["| Parameter | Takes | Default | Meaning |", "|---|---|---|---|"]
    for parameter in listed:
        takes = parameter.kind.value
        if parameter.kind is Kind.CHOICE:
            takes = ", ".join(f"`{choice}`" for choice in parameter.choices)
        elif parameter.kind is Kind.CHOICE_OR_RASTER:
            takes = "".join(f"`{choice}`, " for choice in parameter.choices) + "or a raster"
        elif parameter.choices:
            takes += f" (.{', .'.join(parameter.choices)})"
        default = "required" if parameter.required else parameter.default_text
        meaning = re.sub(r"--[a-z-]*[a-z]|<[\d.]+", r"`\g<0>`", parameter.help)
        rows.append(f"| `{parameter.flag}` | {takes} | {default} | {meaning} |")
    return "\n".join(rows) + "\n"


if __name__ == "__main__":
    PAGE.write_text(reference(), "utf-8")
    STUB.write_text(stub(), "utf-8")
