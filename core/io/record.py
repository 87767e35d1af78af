"""The JSON record in every raster that Orecast writes. See help/files.md for the format."""

from __future__ import annotations

import json
from collections.abc import Mapping
from typing import Any

from .. import __version__
from ..ensemble import Layout
from ..errors import InputError
from ..grid import Grid

FORMAT_VERSION = 1
RECORD_KEY = "orecast"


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
    return json.dumps(whole, allow_nan=False)


def decode(text: str, crs: str | None, name: str) -> tuple[Layout, dict[str, Any]]:
    """The layout, and the rest of the record."""
    try:
        record = json.loads(text)
        if record["format"] > FORMAT_VERSION:
            raise InputError(
                f"'{name}' has format version {record['format']}, and this Orecast reads up to "
                f"{FORMAT_VERSION}. Update Orecast."
            )
        stored = record.pop("layout")
        layout = Layout(
            Grid(stored["origin"], stored["cell_size"], stored["size"], crs),
            tuple(map(str, stored["variables"])),
            int(stored["members"]),
            tuple(map(str, stored["labels"])),
            tuple((int(code), str(label)) for code, label in stored["categories"]),
            tuple(map(int, stored["numbers"])),
        )
        if layout.bands < 1 or not {len(layout.labels), len(layout.numbers)} <= {0, layout.members}:
            raise ValueError("its counts disagree")
    except InputError:
        raise
    except (ValueError, TypeError, KeyError, OverflowError, RecursionError) as error:
        raise InputError(
            f"The Orecast record in '{name}' is damaged ({error}). Write the file again."
        ) from error
    return layout, record
