"""Packs in the CPU's vector registers.

numba unrolls a loop as short as a pack instead of vectorizing it, so packs are a new type.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from . import LANES, Pack

_intrinsic: Callable[[Callable[..., Any]], Callable[..., Pack]] = intrinsic


class _PackType(types.Type):
    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        super().__init__(f"Pack({dtype})")


class _PackModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _PackType) -> None:
        element = manager.lookup(kind.dtype).get_value_type()
        super().__init__(manager, kind, ir.VectorType(element, LANES))


register_model(_PackType)(_PackModel)


def _is_rows(array: Any) -> bool:
    return isinstance(array, types.Array) and array.ndim == 2 and array.layout == "C"


def _row_pointer(context: Any, builder: Any, kinds: Any, values: Any, width: int = LANES) -> Any:
    data = context.make_array(kinds[0])(context, builder, values[0]).data
    row = context.cast(builder, values[1], kinds[1], types.intp)
    first = builder.gep(data, [builder.mul(row, row.type(width))])
    return builder.bitcast(first, context.get_value_type(_PackType(kinds[0].dtype)).as_pointer())


@_intrinsic
def load(_: Any, array: Any, row: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_row_pointer(context, builder, signature.args, values), align=4)

    return (_PackType(array.dtype)(array, row), emit) if _is_rows(array) else None


@_intrinsic
def load_at(_: Any, array: Any, first: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        whole = builder.load(_row_pointer(context, builder, signature.args, values, 1), align=2)
        return builder.uitofp(whole, context.get_value_type(signature.return_type))

    fits = isinstance(array, types.Array) and array.ndim == 1 and array.layout == "C"
    fits = fits and array.dtype == types.uint16
    return (_PackType(types.float32)(array, first), emit) if fits else None


@_intrinsic
def store(_: Any, array: Any, row: Any, pack: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        builder.store(values[2], _row_pointer(context, builder, signature.args, values), align=4)

    fits = _is_rows(array) and pack == _PackType(array.dtype)
    return (types.void(array, row, pack), emit) if fits else None


def _lanewise(operation: Callable[..., Any], *kinds: Any) -> Any:
    """The signature and code of an operation on packs. A number is repeated in every lane."""
    pack = next((kind for kind in kinds if isinstance(kind, _PackType)), None)
    if pack is None or not all(kind == pack or isinstance(kind, types.Number) for kind in kinds):
        return None

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        def widened(value: Any, kind: Any) -> Any:
            if kind == pack:
                return value
            empty = context.get_value_type(pack)(ir.Undefined)
            number = context.cast(builder, value, kind, pack.dtype)
            first = builder.insert_element(empty, number, ir.IntType(32)(0))
            return builder.shuffle_vector(first, empty, ir.VectorType(ir.IntType(32), LANES)(None))

        return operation(builder, *map(widened, values, signature.args))

    return pack(*kinds), emit


def _define(symbol: Callable[..., Any], instruction: str) -> None:
    """An operator on packs. An `overload` would be compiled apart for each pair of types."""

    def operation(builder: Any, x: Any, y: Any) -> Any:
        return getattr(builder, instruction)(x, y)

    def result_type(a: Any, b: Any) -> Any:
        typed = _lanewise(operation, a, b)
        return typed and typed[0]

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return _lanewise(operation, *signature.args)[1](context, builder, signature, values)

    type_callable(symbol)(lambda _: result_type)
    for kinds in ((_PackType, _PackType), (_PackType, types.Number), (types.Number, _PackType)):
        lower_builtin(symbol, *kinds)(emit)


for _name, _instruction in (("add", "fadd"), ("sub", "fsub"), ("mul", "fmul"), ("truediv", "fdiv")):
    _define(getattr(operator, _name), _instruction)
    _define(getattr(operator, f"i{_name}"), _instruction)


@_intrinsic
def sqrt(_: Any, pack: Any) -> Any:
    def root(builder: Any, x: Any) -> Any:
        name = f"llvm.sqrt.v{LANES}f{pack.dtype.bitwidth}"
        kind = ir.FunctionType(x.type, [x.type])
        return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), [x])

    return _lanewise(root, pack)


@_intrinsic
def least(_: Any, pack: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        x = values[0]
        for width in (LANES >> halvings for halvings in range(1, LANES.bit_length())):
            kind = ir.VectorType(ir.IntType(32), width)
            low, high = (
                builder.shuffle_vector(x, x, kind([*range(first, first + width)]))
                for first in (0, width)
            )
            x = builder.select(builder.fcmp_ordered("<", low, high), low, high)
        return builder.extract_element(x, ir.IntType(32)(0))

    return (pack.dtype(pack), emit) if isinstance(pack, _PackType) else None


@_intrinsic
def if_above(_: Any, a: Any, b: Any, then: Any, otherwise: Any) -> Any:
    def choose(builder: Any, x: Any, y: Any, yes: Any, no: Any) -> Any:
        return builder.select(builder.fcmp_ordered(">", x, y), yes, no)

    return _lanewise(choose, a, b, then, otherwise)


@_intrinsic
def if_equal(_: Any, a: Any, b: Any, then: Any, otherwise: Any) -> Any:
    def choose(builder: Any, x: Any, y: Any, yes: Any, no: Any) -> Any:
        return builder.select(builder.fcmp_ordered("==", x, y), yes, no)

    return _lanewise(choose, a, b, then, otherwise)


@_intrinsic
def prefetch(_: Any, array: Any, row: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        whole = context.make_array(array)(context, builder, values[0])
        index = context.cast(builder, values[1], row, types.intp)
        step = builder.mul(index, builder.extract_value(whole.strides, 0))
        place = builder.gep(builder.bitcast(whole.data, cgutils.voidptr_t), [step])
        arguments = [place, *map(ir.IntType(32), (0, 3, 1))]  # To read, into all caches, as data.
        kind = ir.FunctionType(ir.VoidType(), [argument.type for argument in arguments])
        builder.call(
            cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch"), arguments
        )

    return types.void(array, row), emit
