"""Rows of eight float32: one vector each for a recursion, and eight lanes for all else."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from treegrowth.core.numba_internals import cgutils, pointing_to
from treegrowth.core.simd.arrays import aligned_empty
from treegrowth.core.simd.functions import require_index
from treegrowth.core.simd.values import WIDTH, Lanes

ROW = 8
_COLUMNS = types.UniTuple(Lanes(types.float32), ROW)
# For each step: how far apart the rows of a pair lie, the elements of the pair that make its first
# new row, how much further on lie those of its second, and the order of the new rows.
_TRANSPOSING = (
    (1, (0, 8, 1, 9, 4, 12, 5, 13), 2, range(ROW)),
    (2, (0, 1, 8, 9, 4, 5, 12, 13), 2, range(ROW)),
    (4, (0, 1, 2, 3, 8, 9, 10, 11), 4, (0, 2, 4, 6, 1, 3, 5, 7)),
)


def new_rows(count: int) -> Any:
    """Rows of eight, of any content."""
    return aligned_empty(count * ROW, np.float32).reshape(count, ROW)


def _row(context: Any, builder: Any, array_type: Any, array: Any, index: Any) -> Any:
    """A pointer to a row, as one vector."""
    if (array_type.layout, array_type.ndim, array_type.dtype) != ("C", 2, types.float32):
        raise TypeError("rows of eight need a contiguous array of float32")
    members = context.make_array(array_type)(context, builder, array)
    require_index(context, builder, "<", index, builder.extract_value(members.shape, 0))
    rows = pointing_to(builder, members.data, ir.VectorType(ir.FloatType(), ROW))
    return builder.gep(rows, [index], inbounds=True)


def _shuffled(builder: Any, pair: list[Any], order: Iterable[int]) -> Any:
    lanes = list(order)
    return builder.shuffle_vector(*pair, ir.VectorType(cgutils.int32_t, len(lanes))(lanes))


def _transposed(builder: Any, parts: list[Any]) -> list[Any]:
    """Transpose the two squares of eight that lie side by side in eight vectors.

    Each step is one instruction on any processor, and only the last crosses 128 bits.
    """
    for apart, low, shift, order in _TRANSPOSING:
        picks = [lane % ROW + lane // ROW * WIDTH + half for half in (0, ROW) for lane in low]
        pairs = ([parts[i], parts[i + apart]] for i in range(ROW) if not i & apart)
        made = [_shuffled(builder, p, (k + up for k in picks)) for p in pairs for up in (0, shift)]
        parts = [made[i] for i in order]
    return parts


def _columns_of(_: Any, array: Any, start: Any) -> Any:
    """The eight columns of sixteen rows, as a tuple of lanes."""

    def build(context: Any, builder: Any, signature: Any, given: Any) -> Any:
        numbers = (builder.add(given[1], cgutils.intp_t(lane)) for lane in range(WIDTH))
        rows = [builder.load(_row(context, builder, array, given[0], n), align=4) for n in numbers]
        parts = [_shuffled(builder, rows[i::ROW], range(WIDTH)) for i in range(ROW)]
        return context.make_tuple(builder, signature.return_type, _transposed(builder, parts))

    return _COLUMNS(array, types.intp), build


def _set_rows(_: Any, array: Any, start: Any, columns: Any) -> Any:
    """Set sixteen rows from their eight columns."""

    def build(context: Any, builder: Any, _: Any, given: Any) -> None:
        parts = _transposed(builder, cgutils.unpack_tuple(builder, given[2]))
        for lane in range(WIDTH):
            part, low = parts[lane % ROW], lane // ROW * ROW
            number = builder.add(given[1], cgutils.intp_t(lane))
            row = _shuffled(builder, [part, part], range(low, low + ROW))
            builder.store(row, _row(context, builder, array, given[0], number), align=4)

    return types.void(array, types.intp, columns), build


def _add_row(_: Any, array: Any, target: Any, source: Any) -> Any:
    """Add one row of eight to another."""

    def build(context: Any, builder: Any, _: Any, given: Any) -> None:
        rows = [_row(context, builder, array, given[0], index) for index in given[1:]]
        builder.store(builder.fadd(*(builder.load(row, align=4) for row in rows)), rows[0], align=4)

    return types.void(array, types.intp, types.intp), build


columns_of: Any = intrinsic(_columns_of)
set_rows: Any = intrinsic(_set_rows)
add_row: Any = intrinsic(_add_row)
