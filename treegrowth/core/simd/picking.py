"""Any sixteen records of a table as one batch, and a table of sixteen to work in.

With these, what only a few records of a table need can be done in lanes too.
"""

from typing import Any

import numba
from llvmlite import ir
from numba import types
from numba.extending import infer_getattr, intrinsic, lower_getattr_generic, register_model

from treegrowth.core.numba_internals import AttributeTemplate, cgutils
from treegrowth.core.simd.arrays import CACHE_LINE_BYTES
from treegrowth.core.simd.functions import require_index
from treegrowth.core.simd.tables import (
    Table,
    View,
    ViewModel,
    blocked,
    count_of,
    field_pointer,
    part_of,
)
from treegrowth.core.simd.values import WIDTH, Lanes

_INDICES, _LANES = Lanes(types.int32), [cgutils.int32_t(lane) for lane in range(WIDTH)]


class Picked(View):
    """Its fields are lanes, as a batch's are, but cannot be written."""

    members = (("indices", _INDICES),)


register_model(Picked)(ViewModel)


def _indices(builder: Any, lanes: Any) -> list[Any]:
    return [builder.zext(builder.extract_element(lanes, lane), cgutils.intp_t) for lane in _LANES]


def _picked(_: Any, table: Any, indices: Any) -> Any:
    """The records of a table that lanes of numbers name."""

    def build(context: Any, builder: Any, _: Any, given: Any) -> Any:
        for index in _indices(builder, given[1]):
            require_index(context, builder, "<", index, count_of(builder, given[0]))
        return part_of(builder, *given)

    return Picked(table.block)(table, _INDICES), build


@infer_getattr
class _FieldTemplate(AttributeTemplate):  # type: ignore[misc]
    key = Picked

    def generic_resolve(self, view: Picked, name: str) -> Any:
        return Lanes(view.block.typeof(name).dtype) if name in view.block.fields else None


@lower_getattr_generic(Picked)
def _read(context: Any, builder: Any, view: Picked, value: Any, name: str) -> Any:
    lanes = ir.Constant(context.get_value_type(Lanes(view.block.typeof(name).dtype)), ir.Undefined)
    column = field_pointer(context, builder, view, value, name, cgutils.intp_t(0))
    for lane, index in zip(_LANES, _indices(builder, builder.extract_value(value, 3)), strict=True):
        lanes = builder.insert_element(lanes, builder.load(builder.gep(column, [index])), lane)
    return lanes


def _small_table(_: Any, records: Any) -> Any:
    """Sixteen records of zeros, with the fields of an array's. They last until the kernel ends."""
    block = numba.from_dtype(blocked(records.dtype.dtype))

    def build(_: Any, builder: Any, __: Any, ___: Any) -> Any:
        memory = cgutils.alloca_once(builder, ir.ArrayType(cgutils.int8_t, block.size))
        memory.align = CACHE_LINE_BYTES
        address = builder.bitcast(memory, cgutils.voidptr_t)
        cgutils.memset(builder, address, cgutils.intp_t(block.size), 0)
        return cgutils.make_anonymous_struct(
            builder, [address, *map(cgutils.intp_t, (1, 0, WIDTH))]
        )

    return Table(block)(records), build


picked: Any = intrinsic(_picked)
small_table: Any = intrinsic(_small_table)
