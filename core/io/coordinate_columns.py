"""Which columns hold a table's coordinates."""

from __future__ import annotations

from collections.abc import Sequence

from ..errors import InputError
from ..wording import listed
from .columns import candidates, context, elevations, pairs
from .table import Table

_SYSTEMS = (("x", "y"), ("longitude", "latitude"))


def plan_columns(
    table: Table, x: str | None, y: str | None, values: Sequence[str]
) -> tuple[str, str]:
    """Those given, or else those recognised. A field among `values` is never one."""
    given = [_given(table, name, flag, values) for name, flag in ((x, "--x"), (y, "--y"))]
    free = [own for own in table.columns if own not in values]
    for by_parts in (False, True):
        for roles in _SYSTEMS:
            east, north = (
                [own] if own else candidates(free, role, by_parts)
                for own, role in zip(given, roles, strict=True)
            )
            if not (east and north):
                continue
            # Beside Easting and Northing, Y is yttrium. A given x picks the y of its own system.
            matched = pairs(east, roles[0], north) or pairs(east, roles[0], free * (not y))
            if matched and (x or matched[0][1] in north):
                east = list(dict.fromkeys(own for own, _ in matched))
            first = table.only(east, roles[0], "--x")
            partners = [other for own, other in matched if own == first and (x or other in north)]
            second = table.only(partners or north, roles[1], "--y")
            if first == second:
                raise InputError(
                    f"x and y are both '{first}'. Set --x and --y to different fields."
                )
            return first, second
    layer = "is not a point layer, and " if table.geometry is not None else ""
    besides = (
        f", besides {listed(values)}" if candidates(values, "x") + candidates(values, "y") else ""
    )
    raise InputError(
        f"'{table.name}' {layer}has no columns that look like coordinates{besides}. "
        f"Name them with --x and --y, from: {listed(free)}."
    )


def z_column(
    table: Table, z: str | None, x: str | None, values: Sequence[str], any_elevation: bool
) -> str | None:
    """Of several, the one named like `x`. With `any_elevation`, also one such as DTM_RL."""
    if z:
        return _given(table, z, "--z", values)
    free = [own for own in table.columns if own not in values]
    found = candidates(free, "z")
    system = context(x or "", "x")
    matching = [own for own in free if system is not None and context(own, "z") == system]
    if matching and (system or len(found) > 1) and set(found).isdisjoint(matching):
        found = matching
    found = [own for own in found if own in matching] or found
    if not found and any_elevation and len(lone := elevations(free)) == 1:
        found = lone
    return table.only(found, "z", "--z") if found else None


def _given(table: Table, name: str | None, flag: str, values: Sequence[str]) -> str | None:
    if (column := table.find(name, flag) if name else None) in values:
        raise InputError(
            f"'{column}' is given as both --value and {flag}, and would predict itself. "
            f"Leave {flag} out, or name another field."
        )
    return column
