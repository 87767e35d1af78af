"""Small helpers for messages."""

from __future__ import annotations

from collections.abc import Iterable


def counted(count: int, noun: str) -> str:
    """
    >>> counted(1, "row"), counted(1200, "row")
    ('1 row', '1,200 rows')
    """
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(items: Iterable[object], most: int = 40) -> str:
    """
    >>> listed("abcd", 2)
    'a, b and 2 more'
    """
    names = [str(item) for item in items]
    return ", ".join(names[:most]) + (f" and {len(names) - most:,} more" if names[most:] else "")


def in_bytes(size: float) -> str:
    """
    >>> in_bytes(2.5e9)
    '2.5 GB'
    """
    unit, scale = next(
        u for u in (("TB", 1e12), ("GB", 1e9), ("MB", 1e6)) if size >= u[1] or u[1] == 1e6
    )
    return f"{size / scale:,.1f} {unit}"


def free_name(wanted: str, fields: Iterable[object]) -> str:
    """`wanted`, with a number added if a field has that name in any letter case."""
    taken = {str(field).casefold() for field in fields}
    name = wanted
    number = 1
    while name.casefold() in taken:
        number += 1
        name = f"{wanted}_{number}"
    return name
