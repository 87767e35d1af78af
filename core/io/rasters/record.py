"""The JSON record in every raster that Orecast writes. See help/files.md for the format."""

from __future__ import annotations

import base64
import json
import math
import operator
import zlib
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ... import __version__
from ...arrays import Floats
from ...ensemble import Layout
from ...errors import InputError
from ...grid import SHARE_STEPS, Grid

FORMAT_VERSION = 2
RECORD_KEY = "orecast"
_DEEPEST = 100
_FARTHEST = 1e30
_STEPS = {"shares": SHARE_STEPS, "density": 2000}  # Stored as whole numbers of these steps.


def encode(layout: Layout, record: Mapping[str, Any]) -> str:
    grid = layout.grid
    described: dict[str, Any] = {
        "origin": grid.origin,
        "cell_size": grid.cell_size,
        "size": grid.size,
        "variables": layout.variables,
        "members": layout.members,
        "labels": layout.labels,
        "categories": layout.categories,
        "numbers": layout.numbers,
    }
    format_2: dict[str, Any] = {"azimuth": grid.azimuth} if grid.azimuth else {}
    for name, steps in _STEPS.items():
        if (cells := getattr(layout, name)) is not None:
            counts = np.rint(np.nan_to_num(cells) * steps).astype("<u2")
            format_2[name] = base64.b64encode(zlib.compress(counts.tobytes())).decode()
    # A release that would misplace the cells, or count them whole, must refuse the file.
    version = FORMAT_VERSION if format_2 else 1
    whole = {**record, "format": version, "version": __version__, "layout": described | format_2}
    return json.dumps(_plain(whole), allow_nan=False)


def decode(text: str, crs: str | None, name: str) -> tuple[Layout, dict[str, Any]]:
    """The layout, and the rest of the record."""
    try:
        record = json.loads(text)
        version = operator.index(record["format"])
        if version <= FORMAT_VERSION:
            _check_depth(record)
            return _layout(record.pop("layout"), crs), record
    except (ValueError, TypeError, KeyError, OverflowError, RecursionError, zlib.error) as error:
        raise InputError(
            f"The Orecast record in '{name}' is damaged. Copy or write the file again."
        ) from error
    raise InputError(
        f"'{name}' has format version {version}, and this Orecast reads up to {FORMAT_VERSION}. "
        "Update Orecast."
    )


def _unpacked(text: str, grid: Grid) -> Floats:
    content = zlib.decompressobj().decompress(base64.b64decode(text), 2 * grid.cells + 2)
    return np.frombuffer(content, "<u2").reshape(grid.shape).astype(np.float32)


def _plain(value: Any) -> Any:
    """As JSON can hold it: without numpy's types, and with null for NaN and infinity."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _check_depth(record: Any) -> None:
    """A later tool copies the record into its own, and `encode` recurses."""
    level = [record]
    for _ in range(_DEEPEST):
        held = (node.values() if isinstance(node, dict) else node for node in level)
        level = [item for items in held for item in items if isinstance(item, dict | list)]
    if level:
        raise ValueError("it is nested too deeply")


def _layout(stored: Mapping[str, Any], crs: str | None) -> Layout:
    layout = Layout(
        Grid(stored["origin"], stored["cell_size"], stored["size"], crs, stored.get("azimuth", 0)),
        tuple(map(str, stored["variables"])),
        operator.index(stored["members"]),
        tuple(map(str, stored["labels"])),
        tuple((operator.index(code), str(label)) for code, label in stored["categories"]),
        tuple(map(operator.index, stored["numbers"])),
    )
    if layout.bands < 1 or not {len(layout.labels), len(layout.numbers)} <= {0, layout.members}:
        raise ValueError("its counts disagree")
    _check_ranges(layout)
    cells: dict[str, Any] = {
        name: _unpacked(stored[name], layout.grid) / np.float32(steps)
        for name, steps in _STEPS.items()
        if name in stored
    }
    return replace(layout, **cells)


def _check_ranges(layout: Layout) -> None:
    grid = layout.grid
    codes = [code for code, _ in layout.categories]
    names = [*layout.variables, *layout.labels, *(name for _, name in layout.categories)]
    "".join(names).encode()  # A lone surrogate raises a ValueError.
    if max(map(abs, grid.origin + grid.end)) > _FARTHEST or min(grid.cell_size) < 1 / _FARTHEST:
        raise ValueError("its grid is out of range")
    if len(set(codes)) < len(codes) or any(abs(n) >= 2**31 for n in (*codes, *layout.numbers)):
        raise ValueError("its codes or numbers cannot be stored")
