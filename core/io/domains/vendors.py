"""What the block tables of mining programs state besides their blocks."""

from __future__ import annotations

import re
from dataclasses import dataclass

import numpy as np

from ...arrays import Floats, Integers
from ...errors import InputError
from ...grid import Grid, rotated
from ...wording import counted
from ..tables.cells import is_number
from ..tables.columns import candidates
from ..tables.table import Table

_MOST_HEADER_LINES = 10
_POSITIONS = {"(cent.*)?": 0, "(low|min|bottom).*": 0.5, "(up|max|top).*": -0.5}  # In sizes.
_ROUNDING = 1e-3  # Of a parent's size.


@dataclass(frozen=True, eq=False)
class Header:
    """The rows under a table's header that are no blocks, and what Micromine says in them."""

    rows: int = 0
    to_centres: float = 0  # From a row's place, in its sizes.
    turned: bool = False

    @classmethod
    def of(cls, table: Table, sizes: list[str]) -> Header:
        """Micromine puts its origins and parent sizes under the types, then any rotation."""
        count = _described(table)
        marked = [name for name in sizes if name[0] == "_" and name[1:] in table.frame]
        if not count or len(marked) < 3 or count + 2 >= len(table):
            return cls(count)
        places = np.column_stack([table.numbers(column[1:]) for column in sizes])[count:]
        widths = np.column_stack([table.numbers(column) for column in sizes])[count:]
        if _is_among(places[0], widths[0], places[2:], widths[2:]):
            return cls(count)
        stated = table.take(np.arange(count, count + 2))
        numbers = np.column_stack([stated.numbers(column) for column in table.columns[:6]])
        word = "".join(stated.text(column)[0] for column in table.columns[6:7]).lower()
        shift = next((by for form, by in _POSITIONS.items() if re.fullmatch(form, word)), None)
        is_block = np.all((widths[1] > 0) & (widths[1] <= numbers[0, 1::2] * (1 + _ROUNDING)))
        turned = not is_block and bool(np.any(numbers[1, :3] % 360))
        if shift is None or (shift and turned):
            raise InputError(
                f"{stated.where(np.arange(1)).capitalize()} of '{table.name}' gives the origin of "
                f"a Micromine model whose coordinates are '{word}'. Export the blocks' centres."
            )
        return cls(count + (1 if is_block else 2), shift, turned)

    def removed(self, table: Table) -> Table:
        if not self.rows:
            return table
        table.log.info(
            f"'{table.name}' has {counted(self.rows, 'more header line')}, of no blocks."
        )
        return table.take(np.arange(self.rows, len(table)))


@dataclass(frozen=True, eq=False)
class Prototype:
    """A Datamine model's frame. Its XC, YC and ZC are local if it is rotated."""

    local: Floats  # (row, xyz), from the model's corner.
    corner: Floats  # In the world.
    azimuth: float
    indices: Floats | None  # (row, xyz): of each row's parent, from IJK.

    @classmethod
    def of(cls, table: Table) -> Prototype | None:
        columns = {column.upper(): column for column in table.columns}

        def fields(form: str, axes: str = "XYZ") -> Floats | None:
            names = [columns.get(form.format(axis), "") for axis in axes]
            return np.column_stack([*map(table.numbers, names)]) if all(names) else None

        centres = fields("{}C")
        origins = fields("{}MORIG")
        corners = fields("{}0")
        if centres is None or (origins is None and corners is None):
            return None
        angles = fields("ANGLE{}", "123")
        about = fields("ROTAXIS{}", "123")
        origin = np.zeros(3) if origins is None else origins[0]
        corner = origin
        azimuth = 0.0
        if corners is not None and angles is not None and about is not None:
            if np.any(np.nan_to_num(angles[0, about[0] != 3]) % 360):
                raise InputError(
                    f"By its ANGLE and ROTAXIS columns, '{table.name}' dips or plunges. Regularize "
                    "it to a model that is rotated about the vertical only."
                )
            corner = corners[0]
            azimuth = float(np.nansum(angles[0]) + 180) % 360 - 180
        elif origins is None:
            return None
        if np.isnan(origin + corner).any():
            return None
        counts = fields("N{}")
        numbers = fields("IJK", " ")
        indices = None
        if counts is not None and numbers is not None and np.all(counts[0] >= 1):
            column, level = np.divmod(numbers[:, 0], counts[0, 2])
            indices = np.column_stack([*np.divmod(column, counts[0, 1]), level])
        return cls(centres - origin, corner, azimuth, indices)

    @property
    def centres(self) -> Floats:
        return self.corner + rotated(self.local, self.azimuth)

    def parents(self, rows: Integers, sizes: Floats) -> Grid | None:
        """Those of these rows. Their size is the roundest that puts each row in its own."""
        if self.indices is None or np.isnan(indices := self.indices[rows]).any():
            return None
        low = self.local[rows] - sizes / 2
        least = ((low + sizes) / (indices + 1)).max(axis=0) * (1 - _ROUNDING)
        most = np.divide(low, indices, where=indices > 0, out=np.full(low.shape, np.inf))
        most = most.min(axis=0) * (1 + _ROUNDING)
        most = np.where(np.isinf(most), least * 1.01, most)  # One parent sets no upper bound.
        if np.any(least > most) or np.any(least <= 0) or indices.min() < 0:
            return None
        steps = np.array(list(map(_roundest, least, most)))
        first = indices.min(axis=0)
        origin = self.corner + rotated((first * steps)[None], self.azimuth)[0]
        counts = (indices.max(axis=0) - first + 1).astype(int)
        return Grid(tuple(origin), tuple(steps), tuple(counts), None, self.azimuth)


def _is_among(place: Floats, size: Floats, places: Floats, sizes: Floats) -> bool:
    """Whether a row could be a block of the same model as these."""
    largest = np.fmax.reduce(sizes)
    low = np.fmin.reduce(places)
    high = np.fmax.reduce(places)
    near = np.abs(place - (low + high) / 2) <= (high - low).max() + 2 * largest
    return bool(np.all(near & (size > 0) & (size <= 2 * largest)))


def _roundest(least: float, most: float) -> float:
    """
    >>> _roundest(9.99, 10.01), _roundest(12.49, 12.51)
    (10.0, 12.5)
    """
    scales = 10.0 ** (np.arange(8) - np.floor(np.log10(least)))
    return float(next((size for size in np.ceil(least * scales) / scales if size <= most), least))


def _described(table: Table) -> int:
    """How many rows describe the columns in words."""
    if not (x := candidates(table.columns, "x")[:1]):
        return 0
    count = 0
    for cells in table.frame[[table.columns[0], *x]].iloc[:_MOST_HEADER_LINES].itertuples(False):
        label, place = (str(cell).strip() for cell in cells)
        if not label.endswith(":") and (place.lower() in ("", "nan") or is_number(place)):
            break
        count += 1
    return count % len(table)
