"""Which column names the holes in each table, where a database has several such names."""

from __future__ import annotations

import re

import pandas as pd

from ..columns import candidates, fitting
from ..table import Table
from ..words import plain


def folded(name: str) -> str:
    """A name without case or spaces, and a number without the zeros that spreadsheets change.

    >>> folded("DH 01"), folded("007"), folded("12.0")
    ('dh01', '7', '12')
    """
    text = "".join(name.casefold().split())
    number = re.fullmatch(r"0*(\d+)(?:[.,]0+)?", text)
    return number[1] if number else text


def shared_names(
    collars: Table, table: Table, of_collars: str | None, of_table: str | None
) -> tuple[str, str] | None:
    """The surest column of each that has the other's names. Either may be given.

    A bare "id" may count rows, so it is tried only beside one of its own name or a "collar id".
    """
    named, sure = (fitting(own.columns, "hole") for own in (collars, table))
    firsts = [of_collars] if of_collars else fitting(collars.columns, "hole", "name")
    tried = [
        (first, second)
        for first in firsts[:10]
        for second in ([of_table] if of_table else _seconds(table, first, sure))[:10]
        if first in (of_collars, *named)
        or not named
        or plain(second) == f"collar{plain(first)}"
        or (plain(second) == plain(first) and not sure)
    ]
    if len(tried) < 2:
        return next(iter(tried), None)
    holes = {first: _distinct(collars, first) for first, _ in tried}
    rows = {second: _distinct(table, second) for _, second in tried}
    shares = [len(holes[a] & rows[b]) / max(len(rows[b]), 1) for a, b in tried]
    return next(pair for pair, own in zip(tried, shares, strict=True) if own >= 0.9 * max(shares))


def _seconds(table: Table, first: str, sure: list[str]) -> list[str]:
    alike = [own for own in table.columns if own.casefold() == first.casefold()]
    if sure and candidates([first], "name"):
        return sure
    return list(dict.fromkeys(alike + (sure or candidates(table.columns, "name"))))


def _distinct(table: Table, column: str) -> set[str]:
    return set(map(folded, pd.unique(table.text(column)))) - {""}
