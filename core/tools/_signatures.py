"""What `help()` and editors show of a tool. `make reference` writes it into `__init__.pyi`."""

from __future__ import annotations

import functools
import inspect
import os
import textwrap
from collections.abc import Callable, Sequence
from typing import Any, Literal

from ..progress import Feedback
from ..result import Result
from ..spec import Kind
from ..spec.parameter import Options, parameters

_PATH = str | os.PathLike[str]
_DATA = _PATH | Any  # Or a table, an array, an ensemble or a result.
_TYPES: dict[Kind, Any] = {
    Kind.FIELD: str,
    Kind.TEXT: str,
    Kind.FIELDS: str | Sequence[str],
    Kind.FLAG: bool,
    Kind.INTEGER: int,
    Kind.NUMBER: float,
    Kind.NUMBERS: float | str | Sequence[float],
    Kind.EXTENT: str | Sequence[float],
    Kind.CRS: str | Any,
}
_OPENING = """>>> import numpy as np
>>> from orecast import tools
"""
_SAMPLES = """>>> x, y, chance = np.random.default_rng(0).uniform(0, 1, (3, 120))
>>> au = np.exp(np.sin(9 * x) + np.cos(7 * y))
>>> samples = {"X": 40 * x, "Y": 30 * y, "Au": au, "Ag": au * (1 + chance)}
"""


def signature_of(tool: type[Options]) -> inspect.Signature:
    keyword = inspect.Parameter.KEYWORD_ONLY
    arguments = []
    for p in parameters(tool):
        kind = _TYPES.get(p.kind, _PATH if p.kind.is_output else _DATA)
        kind = Literal[p.choices] if p.kind is Kind.CHOICE else kind
        default = inspect.Parameter.empty if p.required and not p.kind.is_output else p.default
        kind = kind | None if default is None else kind
        arguments.append(inspect.Parameter(p.name, keyword, default=default, annotation=kind))
    feedback = inspect.Parameter("feedback", keyword, default=None, annotation=Feedback | None)
    return inspect.Signature([*arguments, feedback], return_annotation=Result)


@functools.cache
def _paragraph(text: str) -> str:
    return textwrap.indent(textwrap.fill(text, 84), "    ")


def docstring_of(tool: type[Options], body: Callable[..., Result]) -> str:
    """The body's own docstring tells of the result. Its example may use `samples`."""
    described = [
        f"{p.name} : {', '.join(p.choices) if p.kind is Kind.CHOICE else p.kind.value}\n"
        + _paragraph(p.help)
        for p in parameters(tool)
    ]
    described.append("feedback : Feedback\n    Receives notes and progress, and can cancel.")
    returns, prompt, example = (inspect.getdoc(body) or "").partition(">>>")
    sections = {
        "Parameters": "\n".join(described),
        "Returns": returns.strip(),
        "Examples": _OPENING + _SAMPLES * ("=samples" in example) + prompt + example,
    }
    parts = (f"{title}\n{'-' * len(title)}\n{text}" for title, text in sections.items())
    return "\n\n".join([inspect.getdoc(tool) or "", *parts])
