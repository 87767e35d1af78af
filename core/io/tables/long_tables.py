"""A table with one row for each element, spread into one column for each."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from ...arrays import Array, Integers
from ...errors import InputError
from ...wording import counted, free_name, listed
from .categories import folded_names
from .cells import as_cell
from .columns import candidates, fits, fitting, is_chemical, names_a_limit, names_a_record, plain
from .measures import unit_column
from .table import Table

MOST_ELEMENTS = 500
_MOST_CELLS = 200_000_000
_PLACES = ("hole", "from", "to", "depth", "x", "y", "z", "longitude", "latitude")
_SIGNS = frozenset(["<", ">", "<=", ">="])
_ROWS_TO_SNIFF = 2000


def spread(table: Table, values: Sequence[str], fields: Sequence[str]) -> Table:
    """The table itself, unless it is long. The user has named `values`, and other `fields`."""
    named = {plain(field) for field in fields}
    keys = fitting(table.columns, *_PLACES) + [c for c in table.columns if plain(c) in named]
    asked = {plain(value) for value in values}
    others = [name for name in table.columns if name not in keys and name not in table.unit_columns]
    for column in sorted(others, key=lambda name: not fits(name, "analyte")):
        if plain(column) in asked or table.is_as_written(column):
            continue
        titled = fits(column, "analyte")
        chemical = _holds_elements(table, column)
        if not (titled or chemical) or pd.api.types.is_numeric_dtype(table.frame[column]):
            continue
        folded, element = folded_names(table.text(column))
        if np.count_nonzero(folded != "") < 2 and asked.isdisjoint(map(plain, folded)):
            continue
        place = _places(table, keys)
        stated = dict(table.units)
        shared = len(np.unique(place * len(folded) + element)) > 1.2 * (place.max() + 1)
        signs = sum([titled, chemical, shared])
        if signs >= 2 and (result := _result(table, column, others, shared)):
            if plain(result) in asked:
                elements = listed(filter(None, np.unique(table.text(column))))
                raise InputError(
                    f"'{result}' in '{table.name}' mixes the elements that '{column}' names. Set "
                    f"--value to one of them, or filter the layer to one: {elements}."
                )
            return _widened(replace(table, units=stated), column, result, place, element)
    return table


def _holds_elements(table: Table, column: str) -> bool:
    cells = table.frame[column].iloc[:: (len(table) // _ROWS_TO_SNIFF) | 1].dropna().unique()
    names = [cell for cell in cells if isinstance(cell, str) and cell.strip()][:200]
    elements = [name for name in names if is_chemical(name) and not re.search(r"[\W_]\d", name)]
    # Single letters, and names such as S-12, are as likely to be rocks or samples.
    return len(elements) > 0.6 * len(names) and any(name[:2].isalpha() for name in elements)


def _places(table: Table, keys: list[str]) -> Integers:
    """A number for each sample, in their order. Without any key, each row is one."""
    parts = {key: table.text(key) for key in keys}
    if table.geometry is not None:
        parts[""] = table.geometry.to_wkb().to_numpy()
    if not parts:
        return np.arange(len(table))
    return pd.DataFrame(parts).groupby(list(parts), sort=False, dropna=False).ngroup().to_numpy()


def _result(table: Table, analyte: str, others: list[str], shared: bool) -> str | None:
    """The column with the elements' values. None if the table has its grades in columns."""
    numeric = [
        column
        for column in others
        if column != analyte and not names_a_limit(column) and table.holds_numbers(column)
    ]
    found = candidates(numeric, "result")
    if not found and shared and not any(map(is_chemical, numeric)):
        roles = ("bookkeeping", "dip", "azimuth")
        found = [name for name in numeric if not (fits(name, *roles) or names_a_record(name))]
    if len(stated := [column for column in found if table.unit(column)]) == 1:
        return stated[0]
    if len(found) > 1:
        raise InputError(
            f"'{table.name}' has a row for each '{analyte}', but its values could be any of: "
            f"{listed(found)}. Keep just one, or name '{analyte}' in --as-written."
        )
    return found[0] if found else None


def _widened(table: Table, analyte: str, result: str, place: Integers, element: Integers) -> Table:
    """A second value of an element at a place starts a second row there."""
    again = pd.Series(place).groupby([place, element]).cumcount().to_numpy()
    sample = place * (again.max() + 1) + again
    _, first, row = np.unique(sample, return_index=True, return_inverse=True)
    if (count := element.max() + 1) > MOST_ELEMENTS or count * len(first) > _MOST_CELLS:
        raise InputError(
            f"'{analyte}' in '{table.name}' names {count:,} elements for {len(first):,} samples, "
            f"and the most is {MOST_ELEMENTS}, or {_MOST_CELLS:,} values. Keep those that you need."
        )
    of_units = unit_column(table, result, None)
    stored = _signed(table, result)
    units = None if of_units is None else table.text(of_units)
    columns, dropped = _shared_columns(table, [analyte, result, of_units], first, row)
    texts = table.text(analyte)
    lines = {}
    headed = dict(table.units)
    names = []
    groups = pd.Series(element).groupby(element).indices.values()
    for rows in sorted(groups, key=lambda group: group[0]):
        if not (name := pd.Series(texts[rows]).mode()[0]):
            table.log.warning(table.sentence(result, rows, f"without '{analyte}' left out"))
            continue
        name = free_name(f"{name}_grade" if fits(name, *_PLACES) else name, columns)
        names.append(name)
        columns[name] = np.full(len(first), None)
        lines[name] = table.lines[first]
        columns[name][row[rows]] = stored[rows]
        lines[name][row[rows]] = table.lines[rows]
        if unit := table.unit(result):
            headed[name] = unit.name
        if units is not None:
            beside = free_name(f"{name}_unit", columns)
            columns[beside] = np.full(len(first), None)
            columns[beside][row[rows]] = units[rows]
    message = (
        f"'{table.name}' has a row for each '{analyte}', so '{result}' is spread into "
        f"{counted(len(first), 'row')} of: {listed(names)}."
    )
    if dropped:
        message += f" Left out, as they differ between the elements: {listed(dropped)}."
    override = table.override(analyte)
    table.log.reading(message, "layout", table.name, analyte, len(table), override, serious=False)
    frame = pd.DataFrame({key: pd.Series(data, dtype=data.dtype) for key, data in columns.items()})
    return replace(table.take(first), frame=frame, units=headed, cell_lines=lines, elements=names)


def _signed(table: Table, result: str) -> Array:
    """The cells of the results, with any < or > that another column holds."""
    stored = table.frame[result].to_numpy(object, copy=True)
    for column in table.columns:
        written = set(table.frame[column].dropna().unique()) - {"", "="}
        if written and written <= _SIGNS:
            signs = table.text(column)
            for row in np.flatnonzero((signs != "") & (signs != "=") & (table.text(result) != "")):
                stored[row] = signs[row] + as_cell(stored[row]).lstrip("<> ")
    return stored


def _shared_columns(
    table: Table, spent: list[str | None], first: Integers, row: Integers
) -> tuple[dict[str, Array], list[str]]:
    """The columns that are the same for all elements of a sample, and the names of the others."""
    columns = {}
    dropped = []
    for column in (name for name in table.columns if name not in spent):
        texts = table.text(column)
        source = first.copy()
        filled = np.flatnonzero(texts != "")[::-1]
        source[row[filled]] = filled
        if np.any(texts[source][row[filled]] != texts[filled]):
            dropped.append(column)
        else:
            columns[column] = table.frame[column].to_numpy()[source]
    return columns, dropped
