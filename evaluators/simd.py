"""Sixteen numbers in vector registers, for rows so short that an ordinary loop is mostly overhead.

LLVM splits them to fit the processor. Each function here can be called only from a kernel.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, register_model

LANES = 16

_VECTOR, _INDEX = ir.VectorType(ir.DoubleType(), LANES), ir.IntType(32)


class _LanesType(types.Type):
    def __init__(self) -> None:
        super().__init__(name="Lanes")


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, lanes_type: Any) -> None:
        super().__init__(manager, lanes_type, _VECTOR)


_LANES = _LanesType()


@intrinsic
def load(_: Any, table: Any, row: Any, first: Any) -> Any:
    """`table[row, first : first + LANES]` of a C-ordered float64 table."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.load(_address(context, builder, signature.args[0], *args), align=8)

    return _LANES(table, types.intp, types.intp), emit


@intrinsic
def store(_: Any, table: Any, row: Any, first: Any, values: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> None:
        builder.store(args[3], _address(context, builder, signature.args[0], *args[:3]), align=8)

    return types.none(table, types.intp, types.intp, _LANES), emit


@intrinsic
def filled(_: Any, value: Any) -> Any:
    return _LANES(types.float64), _emitting(_spread)


@intrinsic
def add_scaled(_: Any, total: Any, factor: Any, values: Any) -> Any:
    """`total + factor * values`."""

    def emit(builder: Any, total: Any, factor: Any, values: Any) -> Any:
        product = builder.fmul(_spread(builder, factor), values, flags=["contract"])
        return builder.fadd(total, product, flags=["contract"])

    return _LANES(_LANES, types.float64, _LANES), _emitting(emit)


@intrinsic
def where_at_most(_: Any, keys: Any, limit: Any, values: Any, otherwise: Any) -> Any:
    """`values` where `keys <= limit`, and `otherwise` elsewhere."""

    def emit(builder: Any, keys: Any, limit: Any, values: Any, otherwise: Any) -> Any:
        return builder.select(builder.fcmp_ordered("<=", keys, _spread(builder, limit)), values, otherwise)

    return _LANES(_LANES, types.float64, _LANES, _LANES), _emitting(emit)


@intrinsic
def lesser(_: Any, one: Any, other: Any) -> Any:
    return _LANES(_LANES, _LANES), _emitting(_lesser)


@intrinsic
def least(_: Any, values: Any) -> Any:
    def emit(builder: Any, values: Any) -> Any:
        while (width := values.type.count // 2) >= 1:
            halves = [_shuffled(builder, values, range(first, first + width)) for first in (0, width)]
            values = _lesser(builder, *halves)
        return builder.extract_element(values, _INDEX(0))

    return types.float64(_LANES), _emitting(emit)


@intrinsic
def first_at_most(_: Any, values: Any, limit: Any) -> Any:
    """The first lane with `values <= limit`, or LANES."""

    def emit(builder: Any, values: Any, limit: Any) -> Any:
        bits = builder.bitcast(builder.fcmp_ordered("<=", values, _spread(builder, limit)), ir.IntType(LANES))
        return builder.zext(builder.cttz(bits, cgutils.false_bit), ir.IntType(64))

    return types.int64(_LANES, types.float64), _emitting(emit)


def _emitting(emit: Callable[..., Any]) -> Callable[..., Any]:
    return lambda context, builder, signature, args: emit(builder, *args)


def _address(context: Any, builder: Any, table_type: Any, table: Any, row: Any, first: Any) -> Any:
    array = context.make_array(table_type)(context, builder, table)
    cell = cgutils.get_item_pointer(context, builder, table_type, array, [row, first])
    return builder.bitcast(cell, _VECTOR.as_pointer())


def _spread(builder: Any, value: Any) -> Any:
    return _shuffled(builder, builder.insert_element(_VECTOR(ir.Undefined), value, _INDEX(0)), [0] * LANES)


def _shuffled(builder: Any, values: Any, order: Any) -> Any:
    return builder.shuffle_vector(values, values, ir.VectorType(_INDEX, len(order))(list(order)))


def _lesser(builder: Any, one: Any, other: Any) -> Any:
    return builder.select(builder.fcmp_ordered("<", one, other), one, other)
