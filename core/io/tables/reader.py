"""The one reader behind every tool: any layer or table, as named columns."""

from __future__ import annotations

import contextlib
import re
from collections.abc import Mapping
from dataclasses import replace
from itertools import accumulate
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ...errors import InputError
from ...progress import Log
from ...run.limits import require_memory
from ...units import unit_called
from ...wording import counted, in_bytes
from ..layers import read_layer
from ..source import Source
from .cells import as_text
from .rows import read_excel_sheet, read_text_sheet
from .sheets import Sheet, holds_units
from .table import Table
from .text import decode, is_text

if TYPE_CHECKING:
    import geopandas


_TEXT_LAYERS = {".geojson", ".json", ".geojsonl", ".gml", ".kml", ".vrt", ".mif", ".tab", ".dxf"}
_GEOMETRY_NAMES = ("wkt", "wkt_geom", "geometry", "geom")
_MOST_RENAMINGS = 10  # Further repeated names are only counted.
_DEEPEST_SHAPE = 50
MOST_BYTES = 2_000_000_000
_MEMORY_A_BYTE = 12


def read_table(
    given: Any,
    flag: str,
    log: Log,
    *,
    decimal: str = "auto",
    encoding: str | None = None,
    prefer: str = "Point",
) -> Table:
    """Read a path, a DataFrame or GeoDataFrame, or a mapping of names to arrays.

    In a file with several layers, `prefer` is the geometry type to look for.
    """
    name = flag.lstrip("-")
    line_word = "row"
    sheet = None
    structured = isinstance(given, np.ndarray) and given.dtype.names
    if isinstance(given, pd.DataFrame | Mapping) or structured:
        frame = _as_frame(given, flag)
    else:
        source = Source.existing(given, flag)
        name = source.name
        if sheet := _read_sheet(source, encoding, log):
            frame = pd.DataFrame(list(sheet.rows.values()), columns=sheet.header, dtype=object)
            line_word = "line"
        else:
            frame = read_layer(source, prefer)
            line_word = "feature"
    if not len(frame):
        raise InputError(
            f"'{name}' is empty: it has no {'features' if line_word == 'feature' else 'rows'}. "
            f"Check the file, and any filter or selection, given for {flag}."
        )
    geometry = None
    # Asking isinstance for a GeoDataFrame would import geopandas for every table.
    if hasattr(type(frame), "geometry") and frame.active_geometry_name:
        geometry = frame.geometry.reset_index(drop=True)
        frame = pd.DataFrame(frame.drop(columns=frame.active_geometry_name))
    lines = np.array(list(sheet.rows)) if sheet else np.arange(1, len(frame) + 1)
    frame, names = _named(frame, name, log)
    table = Table(name, frame, lines, line_word, log, decimal, geometry)
    if sheet:
        table.title = sheet.title
        table.delimiter = sheet.delimiter
        table.lattice = sheet.lattice
        table.units = {
            names[place]: unit
            for place, unit in enumerate(sheet.units)
            if place in names and unit.strip()
        }
    else:
        table = _without_units_row(table)
    if geometry is None:
        table.geometry = _written_geometry(table)
    return table


def _without_units_row(table: Table) -> Table:
    """A layer or a DataFrame that was made from a file may begin with its row of units."""
    first = ["" if pd.isna(cell) is True else str(cell) for cell in table.frame.iloc[0]]
    if len(table) < 2 or not holds_units(first):
        return table
    rest = table.take(np.arange(1, len(table)))
    units = dict(zip(table.columns, first, strict=True))
    if not any(rest.holds_numbers(column) for column, cell in units.items() if unit_called(cell)):
        return table
    table.log.info(f"The first {table.line_word} of '{table.name}' holds the units of the columns.")
    return replace(rest, units={column: unit for column, unit in units.items() if unit.strip()})


def _written_geometry(table: Table) -> geopandas.GeoSeries | None:
    """The shapes in a column of WKT, which then leaves the table."""
    for column in (name for name in table.columns if name.casefold() in _GEOMETRY_NAMES):
        import geopandas
        import shapely

        text = table.text(column)
        if (nested := np.array([_is_too_deep(cell) for cell in text])).any():
            raise InputError(
                f"'{column}' in '{table.name}' nests more than {_DEEPEST_SHAPE} brackets on "
                f"{table.where(nested)}. Mend or remove that shape."
            )
        with np.errstate(all="ignore"), contextlib.suppress(NotImplementedError, UnicodeError):
            shapes = shapely.from_wkt([cell or None for cell in text], on_invalid="ignore")
            if not shapely.is_missing(shapes).all():
                del table.frame[column]
                return geopandas.GeoSeries(shapes)
    return None


def _is_too_deep(shape: str) -> bool:
    """GEOS reads WKT by recursion, and a full stack would end the process."""
    if shape.count("(") <= _DEEPEST_SHAPE:
        return False
    depths = accumulate(1 if bracket == "(" else -1 for bracket in re.findall("[()]", shape))
    return max(depths) > _DEEPEST_SHAPE


def _as_frame(given: Any, flag: str) -> pd.DataFrame:
    try:
        return given if isinstance(given, pd.DataFrame) else pd.DataFrame(given)
    except (ValueError, TypeError) as error:
        raise InputError(f"{flag} is no table ({error}). Give columns of one length.") from error


def _read_sheet(source: Source, encoding: str | None, log: Log) -> Sheet | None:
    """The rows of a text file or a workbook; None for a vector layer."""
    suffix = source.path.suffix.lower()
    head = source.head(4096)
    if suffix in (".xlsx", ".xlsm") or (head.startswith(b"PK") and suffix in (".csv", ".xls")):
        return read_excel_sheet(source, log)
    if source.path.is_dir() or suffix in _TEXT_LAYERS or not is_text(head):
        return None
    if source.part:
        raise InputError(
            f"'{source.path.name}' has no layers or sheets. Leave ':{source.part}' out."
        )
    if (size := source.path.stat().st_size) > MOST_BYTES:
        raise InputError(
            f"'{source.name}' has {in_bytes(size)}, and the most for a text table is "
            f"{in_bytes(MOST_BYTES)}. Keep only the rows and columns that you need."
        )
    require_memory(_MEMORY_A_BYTE * size, f"Reading '{source.name}'", "Keep fewer rows or columns.")
    return read_text_sheet(decode(source.head(), source.name, encoding, log), source.name, log)


def _named(frame: pd.DataFrame, name: str, log: Log) -> tuple[pd.DataFrame, dict[int, str]]:
    """Tidy and distinct column names, also by place. A nameless, empty column is dropped."""
    columns: dict[str, pd.Series] = {}
    names: dict[int, str] = {}
    taken: dict[str, int] = {}  # Each name in lower case, and the last number added to it.
    renamed = []
    for place, stored in enumerate(frame.columns):
        wanted = " ".join(as_text(stored).split())
        cells = frame.iloc[:, place]
        if wanted or cells.astype(str).str.strip().any():
            label = stem = wanted or f"column {place + 1}"
            while label.casefold() in taken:
                taken[stem.casefold()] += 1
                label = f"{stem}_{taken[stem.casefold()]}"
            taken[label.casefold()] = 1
            if wanted and label != wanted:
                renamed.append(f"two columns named '{wanted}'; the later is now '{label}'")
            columns[label] = cells.reset_index(drop=True)
            names[place] = label
    for change in renamed[:_MOST_RENAMINGS]:
        log.warning(f"'{name}' has {change}.")
    if more := len(renamed[_MOST_RENAMINGS:]):
        log.warning(f"'{name}' has {counted(more, 'more column')} numbered in this way.")
    return pd.DataFrame(columns, index=pd.RangeIndex(len(frame)), copy=False), names
