"""What surrounds every tool: checked options, staged outputs, the record and the result."""

from __future__ import annotations

import contextlib
import functools
import os
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar, cast

from ..io.source import Source
from ..io.staging import Staging
from ..progress import Log
from ..result import Result
from ..spec import Kind, Options, Parameter, parameters
from ..spec.values import check_options
from ._signatures import docstring_of, signature_of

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


def input_name(value: Any) -> str:
    if isinstance(value, list):
        return ", ".join(map(input_name, value))
    return Source.split(value).name if isinstance(value, str | os.PathLike) else "in memory"
