"""Packs of `LANES` numbers that kernels compute with as one.

Packs have +, -, * and /, with each other and with numbers, and the functions named at the end.
These work only inside a kernel. Each lane's result depends on that lane alone.

`vectors` keeps a pack in the CPU's vector registers, through parts of numba that any release may
change. Where it fails a trial, `plain` stands in, and `FAULT` says why.
"""

from __future__ import annotations

import contextlib
import importlib
from typing import Any

import numba
import numpy as np

from ..jit import cache_folder, kernel_in_place

LANES = 16
Pack = Any  # In annotations. A pack has no form in Python.


def _try(packs: Any) -> None:
    def trial(rows: Any, whole: Any) -> None:
        packs.prefetch(rows, 0)
        x = packs.load(rows, 0) + packs.load_at(whole, 1)
        x = packs.if_above(x, 4, packs.sqrt(x * x), packs.if_equal(x, 3, x - x, x / x))
        packs.store(rows, 0, x * packs.least(x + 2))

    rows = np.ones((1, LANES), np.float32)
    kernel_in_place(trial, cache=False)(rows, np.arange(LANES + 1, dtype=np.uint16))
    if rows[0].tolist() != [2, 0, 2, *range(10, 2 * LANES + 4, 2)]:
        raise ArithmeticError("they give wrong values")


def _chosen() -> tuple[Any, str]:
    passed = cache_folder() / "vectors-work"
    try:
        vectors = importlib.import_module(".vectors", __name__)
        if not passed.exists():
            _try(vectors)
    except Exception as error:
        cause = f"{type(error).__name__}: {str(error).strip()}".partition("\n")[0]
        return importlib.import_module(".plain", __name__), (
            f"Orecast's vector kernels do not work with numba {numba.__version__} ({cause}), so "
            "plain ones take their place and the run is slower. Update Orecast to get them back."
        )
    with contextlib.suppress(OSError):
        passed.parent.mkdir(parents=True, exist_ok=True)
        passed.touch()
    return vectors, ""


_packs, FAULT = _chosen()
load = _packs.load  # (array, row): a row of a C-ordered float array with `LANES` columns.
store = _packs.store  # (array, row, pack)
load_at = _packs.load_at  # (array, first): consecutive numbers of a flat uint16 array, as float32.
prefetch = _packs.prefetch  # (array, row): a hint that it will soon be read.
sqrt = _packs.sqrt
least = _packs.least  # (pack): the least of its numbers.
if_above = _packs.if_above  # (a, b, then, otherwise): `then` in the lanes where a > b.
if_equal = _packs.if_equal
