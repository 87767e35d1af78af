"""The variogram model file, whatever editor saved it, and the models that an ensemble records."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ..ensemble import Ensemble
from ..errors import InputError
from ..progress import Log
from ..result import Result
from ..stats.variogram.document import Entry, from_document
from .rasters.ensembles import open_stack
from .source import Source
from .tables.text import decode, is_text


def write_models(path: Path, document: Mapping[str, Any]) -> None:
    """Write indented JSON with each list of numbers on one line."""
    text = json.dumps(document, indent=2, ensure_ascii=False, allow_nan=False)
    text = re.sub(r"\[\n([-+.,\de\s]+)\]", lambda match: f"[{' '.join(match[1].split())}]", text)
    path.write_text(text + "\n", encoding="utf-8")


def read_models(given: Any, log: Log) -> list[Entry]:
    """The models of a file, a dictionary, an ensemble, or the result of a tool."""
    name = "--variogram"
    given = given.data if isinstance(given, Result) else given
    if not isinstance(given, Mapping | Ensemble):
        source = Source.existing(given, "--variogram")
        name = f"'{source.name}'"
        if is_text(source.head(4096)):
            given = _parsed(decode(source.head(), source.name, None, log), name)
        else:
            given = _stack(source)
    if isinstance(given, Ensemble):
        models = given.record.get("model")
        if not isinstance(models, Mapping) or not models.get("variogram"):
            raise InputError(
                f"{name} records no variogram. Give --variogram a model file, or realizations "
                "that were simulated with a variogram."
            )
        given = models["variogram"]
    return from_document(given, name, log)


def _stack(source: Source) -> Ensemble:
    try:
        return open_stack(source)
    except InputError as error:
        raise InputError(
            f"'{source.name}' is neither a variogram model nor an ensemble. Give --variogram a "
            "file that the variogram tool or a simulator wrote."
        ) from error


def _parsed(text: str, name: str) -> Any:
    def distinct(items: list[tuple[str, Any]]) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for key, value in items:
            if key in found:
                raise InputError(f'{name} has "{key}" twice in one place. Remove one of them.')
            found[key] = value
        return found

    try:
        return json.loads(text, object_pairs_hook=distinct, parse_int=float)
    except json.JSONDecodeError as error:
        comma = re.search(r",\s*[]}]", text)
        if comma and comma.start() <= error.pos <= comma.end():
            line = text.count("\n", 0, comma.start()) + 1
            raise InputError(
                f"{name} has a comma before a closing bracket on line {line}. Remove the comma."
            ) from error
        raise InputError(
            f"{name} is not valid JSON at line {error.lineno}, column {error.colno} ({error.msg}). "
            "Check the commas, brackets and straight double quotes there; decimals take a point."
        ) from error
    except RecursionError as error:
        raise InputError(f"{name} has too many brackets to be a variogram model.") from error
