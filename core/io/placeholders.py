"""Numbers that stand for an unknown coordinate."""

from __future__ import annotations

import numpy as np

from ..arrays import Floats, Mask
from ..wording import counted
from .codes import is_usual_code
from .table import Table

_LEAST_GAP = 500  # A code that is nearer than this to the other coordinates may be real.
_FAR = 10  # Times the span of the other points.


def clear_placeholders(table: Table, points: Floats, names: list[str], samples: bool) -> None:
    """Blank codes such as -9999, and the place (0, 0), where they lie far from the other rows.

    `names` are the columns of x, y and z. Among `samples`, an elevation of 0 is such a code.
    """
    free = np.array([not table.is_as_written(name) for name in names])
    coded = (is_usual_code(points) | (is_usual_code(-points) & (points >= 9999))) & free
    at_origin = np.all(points[:, :2] == 0, axis=1) & free[:2].all()
    others = points[~coded.any(axis=1) & ~at_origin]
    cleared = _clear_if_apart(points[:, :2], at_origin, others[:, :2], _FAR)
    column = names[0]
    for axis in range(3):
        own = _clear_if_apart(points[:, axis, None], coded[:, axis], others[:, axis, None], 1)
        column = names[axis] if own.any() else column
        cleared = cleared | own
    level = (points[:, 2] == 0) & free[2]
    if samples and 0 < level.sum() < 0.25 * len(points):
        heights = points[~level, 2, None]
        own = _clear_if_apart(points[:, 2, None], level, heights, 3, least=10)
        column = names[2] if own.any() else column
        cleared = cleared | own
    if cleared.any():
        message = (
            f"'{table.name}': {counted(int(cleared.sum()), 'row')} with a placeholder, such as "
            f"-9999 or 0, for a coordinate, which is taken as missing; {table.where(cleared)}."
        )
        lines = table.lines[cleared]
        override = table.override(column)
        table.log.reading(message, "code", table.name, column, len(lines), override, lines)


def _clear_if_apart(
    points: Floats, suspect: Mask, others: Floats, spans: float, least: float = _LEAST_GAP
) -> Mask:
    others = others[~np.isnan(others).any(axis=1)]
    if not suspect.any() or len(others) < 3:
        return np.zeros(len(points), bool)
    low = others.min(axis=0)
    high = others.max(axis=0)
    gaps = np.maximum(low - points, points - high).max(axis=1)
    apart: Mask = suspect & (gaps > max(spans * (high - low).max(), least))
    points[apart] = np.nan
    return apart
