"""Closing the gaps in a table, a register of records at a time."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from treegrowth.core.numba_internals import cgutils, pointing_to
from treegrowth.core.simd import processor
from treegrowth.core.simd.functions import require_index
from treegrowth.core.simd.tables import count_of, field_pointer
from treegrowth.core.simd.values import WIDTH, spread_over_lanes

_INDEX, _LANE = cgutils.intp_t, cgutils.int32_t


def _keep_listed(_: Any, table: Any, numbers: Any, first: Any, count: Any) -> Any:
    """`table[i] = table[numbers[i].kept]` for each i below `count`. Later records are spoilt.

    The numbers are int32 and rise. Those before `first` are their own places.
    """

    def build(context: Any, builder: Any, _: Any, given: Any) -> None:
        records, listed, gap, kept = given
        width, stop = WIDTH if processor.has_masks(context) else 8, count_of(builder, records)
        require_index(context, builder, "<=", stop, count_of(builder, listed))
        require_index(context, builder, "<=", kept, stop)

        def run_at(view: Any, value: Any, name: str, index: Any) -> Any:
            pointer = field_pointer(context, builder, view, value, name, index)
            run = ir.VectorType(context.get_data_type(view.block.typeof(name).dtype), width)
            return pointing_to(builder, pointer, run)

        def in_lanes(index: Any) -> Any:
            return spread_over_lanes(builder, builder.trunc(index, _LANE), width)

        start = builder.and_(gap, _INDEX(-width))
        place = cgutils.alloca_once_value(builder, start)
        # The target never passes the source, so a whole store spoils only what was read already.
        with cgutils.for_range_slice(builder, start, stop, _INDEX(width)) as (source, _):
            target = builder.load(place)
            picks = builder.load(run_at(numbers, listed, "kept", target), align=1)
            picks, steps = builder.sub(picks, in_lanes(source)), picks.type(list(range(width)))
            here = builder.icmp_unsigned("<", picks, picks.type(width))
            due = builder.icmp_signed("<", steps, in_lanes(builder.sub(kept, target)))
            picks = builder.and_(picks, picks.type(width - 1))
            for name in table.block.fields:
                stored = builder.load(run_at(table, records, name, source), align=1)
                moved = _permuted(builder, stored, picks)
                builder.store(moved, run_at(table, records, name, target), align=1)
            taken = builder.ctpop(builder.bitcast(builder.and_(here, due), ir.IntType(width)))
            builder.store(builder.add(target, builder.zext(taken, _INDEX)), place)

    return types.void(table, numbers, types.intp, types.intp), build


def _permuted(builder: Any, values: Any, lanes: Any) -> Any:
    """LLVM knows this pattern, and makes one instruction of it where there is one."""
    if getattr(values.type.element, "width", 32) < 32:  # only whole words have that instruction
        words = builder.zext(values, ir.VectorType(_LANE, values.type.count))
        return builder.trunc(_permuted(builder, words, lanes), values.type)
    moved = ir.Constant(values.type, ir.Undefined)
    for lane in map(_LANE, range(values.type.count)):
        value = builder.extract_element(values, builder.extract_element(lanes, lane))
        moved = builder.insert_element(moved, value, lane)
    return moved


keep_listed: Any = intrinsic(_keep_listed)
