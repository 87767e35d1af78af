"""What surrounds every tool: its signature, checked options, staged outputs and result."""

from __future__ import annotations

import contextlib
import functools
import inspect
import os
import textwrap
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, TypeVar, cast

from ..io.source import Source, input_name
from ..io.staging import Staging
from ..progress import Feedback, Log
from ..result import Result
from ..spec import Kind, Options, Parameter, parameters
from ..spec.values import check_options

_PATH = str | os.PathLike[str]
_DATA = _PATH | Any  # Or a table, an array, an ensemble or a result.
_TYPES: dict[Kind, Any] = {
    Kind.FIELD: str,
    Kind.TEXT: str,
    Kind.FIELDS: str | Sequence[str],
    Kind.FLAG: bool,
    Kind.INTEGER: int,
    Kind.NUMBER: float,
    Kind.FORMULA: float | str,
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


Declared = TypeVar("Declared", bound=Options)
_UNRECORDED = ("threads", "memory", "scheduler")  # They change nothing in a file.


class Job:
    """One run of a tool. Every output is checked when it starts, before any long work."""

    def __init__(
        self, options: Options, staging: Staging, until_done: contextlib.ExitStack
    ) -> None:
        self.until_done = until_done  # It is left once the outputs are in place, or cannot be.
        self.log = Log(options.feedback, getattr(options, "threads", None))
        self.staging = staging
        self.outputs: dict[str, Path] = {}  # Where to write each output that was asked for.
        self._options = options
        for parameter, value in _given(options):
            if parameter.kind.is_output and parameter.kind is not Kind.FOLDER_OUTPUT:
                self.outputs[parameter.name] = staging.stage(value, parameter.flag)
        if address := getattr(options, "scheduler", None):
            from ..run.pools import check_cluster

            check_cluster(address, self.log)

    def record(self, **more: Any) -> dict[str, Any]:
        """How an output was made. Without folders or times, equal runs give equal files."""
        settings = {
            parameter.name: _recorded(parameter, value)
            for parameter, value in _given(self._options)
            if not parameter.kind.is_output and parameter.name not in _UNRECORDED
        }
        return {"tool": self._options.name, "parameters": settings, **more}


@dataclass(frozen=True)
class Later:
    """A result's data that can be opened only once the outputs are in place."""

    open: Callable[[], Any]


def tool(
    kind: type[Declared],
) -> Callable[[Callable[[Declared, Job], Result]], Callable[..., Result]]:
    """Make a public function, with the declared parameters, of a tool's body."""

    def decorate(body: Callable[[Declared, Job], Result]) -> Callable[..., Result]:
        @functools.wraps(body)
        def function(**given: Any) -> Result:
            options = check_options(kind, given)
            with contextlib.ExitStack() as until_done, Staging(_input_paths(options)) as staging:
                job = Job(options, staging, until_done)
                result = body(options, job)
                job.log.check()
            if isinstance(result.data, Later):
                result.data = result.data.open()
            result.update({p.name: value for p, value in _given(options) if p.kind.is_output})
            result.update(notes=job.log.notes, warnings=job.log.warnings, readings=job.log.readings)
            return result

        function.__module__ = __name__.partition("._")[0]
        function.__doc__ = docstring_of(kind, body)
        cast(Any, function).__signature__ = signature = signature_of(kind)
        function.__annotations__ = {name: p.annotation for name, p in signature.parameters.items()}
        function.__annotations__["return"] = Result
        del cast(Any, function).__wrapped__
        return function

    return decorate


def _given(options: Options) -> list[tuple[Parameter, Any]]:
    values = ((p, getattr(options, p.name)) for p in parameters(type(options)))
    return [(parameter, value) for parameter, value in values if value is not None]


def _input_paths(options: Options) -> list[Path]:
    given = [value for p, value in _given(options) if p.kind.is_input]
    inputs = (one for value in given for one in (value if isinstance(value, list) else [value]))
    return [Source.split(value).path for value in inputs if isinstance(value, str)]


def _recorded(parameter: Parameter, value: Any) -> Any:
    if not parameter.kind.is_input:
        return str(value) if parameter.kind is Kind.CRS else value
    return list(map(input_name, value)) if isinstance(value, list) else input_name(value)
