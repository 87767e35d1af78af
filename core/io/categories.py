"""A column as categories, such as rock types, or as the names of drillholes."""

from __future__ import annotations

from collections import Counter

import numpy as np

from ..arrays import Floats, Integers
from ..errors import InputError
from ..samples import NO_HOLE, Categories
from ..wording import counted, listed
from .grades import GradeRules, missing_codes
from .tables import Table

MOST_CATEGORIES = 250
_LARGEST_CODE = 2**24  # Beyond it, float32 no longer tells whole numbers apart.
# Shorter than the list for grades: NS, SM or IS may well be a rock code.
_NO_CATEGORY = frozenset(["", "null", "none", "nan", "n/a", "#n/a", "-", "?"])


def read_categories(table: Table, column: str, rules: GradeRules) -> tuple[Floats, Categories]:
    """Each row's code, NaN where missing. Whole numbers are their own codes; names count from 1."""
    texts, label = table.text(column), f"'{column}' in '{table.name}'"
    folded = np.array([_folded(text) for text in texts], object)
    numbers = table.numbers(column)
    absent = np.isin(folded, list(_NO_CATEGORY)) | missing_codes(numbers, rules.missing or ())
    if absent.any():
        table.log.info(
            f"{label}: {counted(int(absent.sum()), 'value')} blank or coded as missing; "
            f"{table.where(absent, column)}."
        )
    codes = np.full(len(table), np.nan)
    if np.isnan(numbers[~absent]).any():
        distinct, index = np.unique(folded[~absent], return_inverse=True)
        codes[~absent] = index + 1
        names = _spellings(table, label, texts[~absent].tolist())
        categories = tuple((code, names[key]) for code, key in enumerate(distinct, 1))
    else:
        codes[~absent] = numbers[~absent]
        if (odd := ~absent & ((codes != codes.round()) | (np.abs(codes) > _LARGEST_CODE))).any():
            raise InputError(
                f"{label} holds numbers that are no codes, as on {table.where(odd, column)}. "
                f"Choose a field of names, or of whole numbers up to {_LARGEST_CODE:,}."
            )
        categories = tuple((int(code), str(int(code))) for code in np.unique(codes[~absent]))
    if len(categories) > MOST_CATEGORIES:
        raise InputError(
            f"{label} has {len(categories):,} categories, and the most is {MOST_CATEGORIES}. "
            "Choose another field, or group its values."
        )
    return codes, categories


def _folded(text: str) -> str:
    return " ".join(text.casefold().split())


def _spellings(table: Table, label: str, texts: list[str]) -> dict[str, str]:
    """The commonest spelling of each name."""
    names: dict[str, str] = {}
    joined = []
    for text, _ in sorted(Counter(texts).items(), key=lambda item: (-item[1], item[0])):
        if names.setdefault(_folded(text), text) != text:
            joined.append(f"'{text}' as '{names[_folded(text)]}'")
    if joined:
        table.log.warning(
            f"{label}: names that differ in case or spaces are one; {listed(joined, 5)}."
        )
    return names


def read_holes(table: Table, column: str | None) -> Integers:
    """A number for each drillhole, in the order of their names."""
    if column is None:
        return np.full(len(table), NO_HOLE)
    names = np.array([_folded(text) for text in table.text(column)], object)
    return np.where(names == "", NO_HOLE, np.unique(names, return_inverse=True)[1])
