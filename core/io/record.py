"""The JSON record in every raster that Orecast writes. See help/files.md for the format."""

from __future__ import annotations

import json
import math
import operator
from collections.abc import Mapping
from typing import Any

import numpy as np

from .. import __version__
from ..ensemble import Layout
from ..errors import InputError
from ..grid import Grid

FORMAT_VERSION = 1
RECORD_KEY = "orecast"
_DEEPEST, _FARTHEST = 100, 1e30


def encode(layout: Layout, record: Mapping[str, Any]) -> str:
    grid = layout.grid
    described = {
        "origin": grid.origin,
        "cell_size": grid.cell_size,
        "size": grid.size,
        "variables": layout.variables,
        "members": layout.members,
        "labels": layout.labels,
        "categories": layout.categories,
        "numbers": layout.numbers,
    }
    whole = {**record, "format": FORMAT_VERSION, "version": __version__, "layout": described}
    return json.dumps(_plain(whole), allow_nan=False)


def _plain(value: Any) -> Any:
    """As JSON can hold it: without numpy's types, and with null for NaN and infinity."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def decode(text: str, crs: str | None, name: str) -> tuple[Layout, dict[str, Any]]:
    """The layout, and the rest of the record."""
    try:
        record = json.loads(text)
        version = operator.index(record["format"])
        if version <= FORMAT_VERSION:
            _check_depth(record)
            return _layout(record.pop("layout"), crs), record
    except (ValueError, TypeError, KeyError, OverflowError, RecursionError) as error:
        raise InputError(
            f"The Orecast record in '{name}' is damaged. Copy or write the file again."
        ) from error
    raise InputError(
        f"'{name}' has format version {version}, and this Orecast reads up to {FORMAT_VERSION}. "
        "Update Orecast."
    )


def _check_depth(record: Any) -> None:
    """A later tool copies the record into its own, and `encode` recurses."""
    level = [record]
    for _ in range(_DEEPEST):
        held = (own.values() if isinstance(own, dict) else own for own in level)
        level = [item for items in held for item in items if isinstance(item, dict | list)]
    if level:
        raise ValueError("it is nested too deeply")


def _layout(stored: Mapping[str, Any], crs: str | None) -> Layout:
    layout = Layout(
        Grid(stored["origin"], stored["cell_size"], stored["size"], crs),
        tuple(map(str, stored["variables"])),
        operator.index(stored["members"]),
        tuple(map(str, stored["labels"])),
        tuple((operator.index(code), str(label)) for code, label in stored["categories"]),
        tuple(map(operator.index, stored["numbers"])),
    )
    if layout.bands < 1 or not {len(layout.labels), len(layout.numbers)} <= {0, layout.members}:
        raise ValueError("its counts disagree")
    _check_ranges(layout)
    return layout


def _check_ranges(layout: Layout) -> None:
    grid, codes = layout.grid, [code for code, _ in layout.categories]
    names = [*layout.variables, *layout.labels, *(name for _, name in layout.categories)]
    "".join(names).encode()  # Half a character raises a ValueError.
    if max(map(abs, grid.origin + grid.end)) > _FARTHEST or min(grid.cell_size) < 1 / _FARTHEST:
        raise ValueError("its grid is no place")
    if len(set(codes)) < len(codes) or any(abs(n) >= 2**31 for n in (*codes, *layout.numbers)):
        raise ValueError("its codes or numbers cannot be stored")
