"""Packs as four fours of numbers, through numba's documented interface alone."""

# numba wants a function and its implementation to have the same parameters, annotations included.
# ruff: noqa: ANN001, ANN202
# mypy: disable-error-code="no-untyped-def"

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numba.extending import overload

from ..jit import INLINED_OPTIONS, inlined
from . import LANES, Pack


class Four(NamedTuple):
    a: Any
    b: Any
    c: Any
    d: Any


def _is_four(kind: Any) -> bool:
    return getattr(kind, "instance_class", None) is Four


def _by_types(choose: Callable[..., Any]) -> Any:
    """A function for kernels. `choose` gets the types of a call, and returns its implementation."""

    def function(*_: Any) -> None:
        raise TypeError("Packs exist only inside a kernel.")

    overload(function, jit_options=INLINED_OPTIONS, strict=False)(choose)
    return function


@_by_types
def _widened(x, pack):
    """A number is repeated in every lane."""
    if _is_four(x):
        return lambda x, pack: x
    number = pack.dtype.dtype

    def repeated(x, pack):
        four = Four(number(x), number(x), number(x), number(x))
        return Four(four, four, four, four)

    return repeated


def _lanewise(formula: Callable[..., Any]) -> Any:
    """Make a function of four numbers work lane by lane, on any mix of packs and numbers."""

    @_by_types
    def each(w, x, y, z):
        if not _is_four(w):
            return formula
        return lambda w, x, y, z: Four(
            each(w.a, x.a, y.a, z.a),
            each(w.b, x.b, y.b, z.b),
            each(w.c, x.c, y.c, z.c),
            each(w.d, x.d, y.d, z.d),
        )

    @_by_types
    def mixed(w, x, y, z):
        first = [*map(_is_four, (w, x, y, z))].index(True)

        def widened(w, x, y, z):
            pack = (w, x, y, z)[first]
            return each(_widened(w, pack), _widened(x, pack), _widened(y, pack), _widened(z, pack))

        return widened

    return mixed


def _define(name: str) -> None:
    symbol = getattr(operator, name)
    apply = _lanewise(lambda w, x, y, z: symbol(w, x))

    def choose(a, b):
        return (lambda a, b: apply(a, b, a, b)) if _is_four(a) or _is_four(b) else None

    for spelling in (name, f"i{name}"):
        overload(getattr(operator, spelling), jit_options=INLINED_OPTIONS)(choose)


for _name in ("add", "sub", "mul", "truediv"):
    _define(_name)

if_above = _lanewise(lambda w, x, y, z: y if w > x else z)
if_equal = _lanewise(lambda w, x, y, z: y if w == x else z)
_root = _lanewise(lambda w, x, y, z: math.sqrt(w))


@inlined
def sqrt(pack: Pack) -> Pack:
    return _root(pack, pack, pack, pack)


@inlined
def least(pack: Pack) -> float:
    found = pack.a.a
    for four in pack:
        found = min(found, four.a, four.b, four.c, four.d)
    return found


@inlined
def _four(numbers: Any, at: int, kind: Any) -> Four:
    return Four(
        kind(numbers[at]), kind(numbers[at + 1]), kind(numbers[at + 2]), kind(numbers[at + 3])
    )


@inlined
def _sixteen(numbers: Any, at: int, kind: Any) -> Pack:
    return Four(
        _four(numbers, at, kind),
        _four(numbers, at + 4, kind),
        _four(numbers, at + 8, kind),
        _four(numbers, at + 12, kind),
    )


@inlined
def load_at(array: Any, first: int) -> Pack:
    return _sixteen(array, first, np.float32)


@inlined
def load(array: Any, row: int) -> Pack:
    return _sixteen(array.flat, row * LANES, array.dtype.type)


@inlined
def store(array: Any, row: int, pack: Pack) -> None:
    for quarter in range(4):
        for lane in range(4):
            array[row, 4 * quarter + lane] = pack[quarter][lane]


@inlined
def prefetch(array: Any, row: int) -> None:
    """Only a hint, which is not given here."""
