"""The files of `variogram`: models in and out, and the experimental table and map."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..ensemble import Ensemble, Layout
from ..errors import InputError
from ..progress import Log
from ..result import Result
from ..stats.variogram.document import Entry, from_document
from ..stats.variogram.views import View
from .rasters.ensembles import open_stack, require_bands, write_stack
from .source import Source
from .tables.text import decode, is_text

_COLUMNS = (
    *("domain", "variable", "other", "direction", "azimuth", "dip", "tolerance"),
    *("lag", "distance", "pairs", "gamma", "adjusted", "model"),
)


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


def points_table(views: Sequence[View]) -> pd.DataFrame:
    """A row for each lag with pairs. In a direct variogram, `other` repeats `variable`."""
    return pd.DataFrame([row for shown in views for row in _rows(shown)], columns=_COLUMNS)


def _rows(shown: View) -> Iterator[tuple[Any, ...]]:
    names = shown.model.variables
    for a, b in zip(*np.triu_indices(len(names)), strict=True):
        for curve in shown.curves:
            cone = curve.cone
            measured = curve.measured
            aim = (cone.azimuth, cone.dip) if len(curve.vectors) == 1 else (np.nan, np.nan)
            what = (shown.domain, names[a], names[b], curve.name, *aim, cone.tolerance)
            lags = np.flatnonzero(measured.pairs[:, a, b])
            modelled = curve.modelled(shown.model, measured.distance[lags, a, b])[:, a, b]
            for lag, model in zip(lags, modelled, strict=True):
                figures = (measured.distance, measured.pairs, measured.gamma, measured.adjusted)
                yield (*what, lag, *(figure[lag, a, b] for figure in figures), model)


def write_map(views: Sequence[View], path: Path, record: Mapping[str, Any]) -> None:
    """The direct variograms' maps: variable slowest, then domain, then level."""
    grid = views[0].box.grid(views[0].ndim)
    names = list(dict.fromkeys(name for shown in views for name in shown.model.variables))
    domains = list(dict.fromkeys(shown.domain for shown in views))
    labels = tuple(f"gamma in {domain}" if domain else "gamma" for domain in domains)
    layout = Layout(grid, tuple(names), len(labels), labels)
    require_bands(layout.bands, path, "Ask for fewer --lags, or leave --map out.")
    values = np.full(layout.shape, np.nan, np.float32)
    for shown in views:
        for index, name in enumerate(shown.model.variables):
            image = shown.box.image(shown.map.gamma[:, index, index])
            values[names.index(name), domains.index(shown.domain)] = image
    write_stack(path, layout, record, values)
