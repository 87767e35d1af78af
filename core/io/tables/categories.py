"""A column as categories, such as rock types, or as the names of drillholes."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter

import numpy as np
import pandas as pd

from ...arrays import Array, Floats, Integers
from ...errors import InputError
from ...progress import Log
from ...samples import NO_HOLE, Categories
from ...wording import listed
from .columns import is_chemical, plain
from .grades import GradeRules, given_codes, missing_codes
from .table import Table

MOST_CATEGORIES = 250
_LARGEST_CODE = 2**24  # Beyond it, float32 no longer tells whole numbers apart.
# Shorter than the list for grades: NS, SM or IS may be a rock code, and None an alteration.
_NO_CATEGORY = frozenset(["", "null", "nan", "n/a", "#n/a", "-", "?"])
_LIKE_A_POWER = re.compile(r"\d+[de]\d+")  # 1D2 is a unit's name, not a hundred.


def read_categories(table: Table, column: str, rules: GradeRules) -> tuple[Floats, Categories]:
    """Each row's code, NaN where missing. Whole numbers keep their values; names count from 1."""
    texts = table.text(column)
    label = f"'{column}' in '{table.name}'"
    keys, index = folded_names(texts)
    numbers = table.numbers(column)
    numbers[np.array([bool(_LIKE_A_POWER.fullmatch(key)) for key in keys])[index]] = np.nan
    absent = np.array([key in _NO_CATEGORY for key in keys])[index]
    find_codes = given_codes if table.is_as_written(column) else missing_codes
    coded = find_codes(numbers, rules.missing or ())
    absent |= coded
    worded = np.isnan(numbers) & ~absent
    mostly_codes = 2 * worded.sum() < np.count_nonzero(~absent)
    cells = table.cells(column)
    if mostly_codes and not np.any(worded & (cells.unreadable | ~np.isnan(cells.values))):
        absent |= worded  # Among numbers, NS is "not sampled".
    if coded.any():
        table.tell("code", column, absent, "blank or coded as missing", serious=False)
    elif absent.any():
        table.log.info(table.sentence(column, absent, "blank or coded as missing"))
    codes = np.full(len(table), np.nan)
    fractional = (np.abs(numbers - numbers.round()) > 0) | (np.abs(numbers) > _LARGEST_CODE)
    if not np.any((worded | fractional) & ~absent):
        codes[~absent] = numbers[~absent]
        return codes, tuple((int(code), str(int(code))) for code in np.unique(numbers[~absent]))
    if mostly_codes and np.any(worded & ~absent):
        table.log.warning(
            f"{label} has names among its numbers, as on {table.where(worded, column)}, "
            "so all are read as names and get new codes."
        )
    used, position = np.unique(index[~absent], return_inverse=True)
    codes[~absent] = position + 1
    names = spellings(texts[~absent].tolist(), label, table.log)
    return codes, tuple((code, names[key]) for code, key in enumerate(keys[used], 1))


def read_names(table: Table, column: str) -> Array:
    """Each row's category by its name, which is empty where it has none."""
    codes, categories = read_categories(table, column, GradeRules())
    return pd.Series(codes).map(dict(categories)).fillna("").to_numpy(object)


def holds_measures(table: Table, column: str) -> bool:
    """Whether its fractions are of an element or seldom repeat, unlike rock codes such as 1.1."""
    numbers = table.numbers(column)
    known = numbers[~np.isnan(numbers)]
    varied = is_chemical(column) or 4 * len(np.unique(known)) > len(table)
    return bool(np.any(known % 1) and varied)


def require_few(table: Table, column: str, categories: Categories) -> None:
    """For categories that are to be simulated or compared."""
    label = f"'{column}' in '{table.name}'"
    if len(categories) > MOST_CATEGORIES:
        raise InputError(
            f"{label} has {len(categories):,} categories, and the most is {MOST_CATEGORIES}. "
            "Choose another field, or group its values."
        )
    if holds_measures(table, column):
        raise InputError(
            f"{label} holds numbers that are no codes, as on "
            f"{table.where(table.numbers(column) % 1 > 0, column)}. Choose a field of rock types."
        )


def read_holes(table: Table, column: str | None) -> Integers:
    """A number for each drillhole, in the order of their names."""
    if column is None:
        return np.full(len(table), NO_HOLE)
    names, index = folded_names(table.text(column))
    return np.where((names == "")[index], NO_HOLE, index)


def folded_names(texts: Array) -> tuple[Array, Integers]:
    """The distinct names in order, without letter case or extra spaces, and each row's index."""
    index, distinct = pd.factorize(texts)
    keys, position = np.unique(np.array([*map(folded_name, distinct)], object), return_inverse=True)
    return keys, position[index]


def folded_name(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


def spellings(texts: list[str], label: str, log: Log) -> dict[str, str]:
    """The commonest spelling of each name, by its `folded_name`."""
    names: dict[str, str] = {}
    joined = []
    for text, _ in sorted(Counter(texts).items(), key=lambda item: (-item[1], item[0])):
        if names.setdefault(folded_name(text), text) != text:
            joined.append(f"'{text}' as '{names[folded_name(text)]}'")
    if joined:
        log.warning(f"{label}: names that differ in case or spaces are one; {listed(joined, 5)}.")
    spelled = Counter(map(plain, names))
    if alike := sorted(f"'{name}'" for key, name in names.items() if spelled[plain(key)] > 1):
        log.warning(
            f"{label}: names that differ only in accents or punctuation stay apart; "
            f"{listed(alike, 6)}."
        )
    return names
