"""Records stored field by field, so that a field of sixteen of them is one vector.

In a kernel, `table[i].x_m` is one record's field, and `batch(table, i).x_m` that of sixteen. Blocks
only measure out an array's memory: each field runs through them all, and a table has a stretch of
it. So a pass over one table after another reads each field as one stream.
"""

import operator
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import (
    infer_getattr,
    intrinsic,
    lower_builtin,
    lower_getattr_generic,
    lower_setattr_generic,
    models,
    register_model,
)

from treegrowth.core.numba_internals import (
    AbstractTemplate,
    AttributeTemplate,
    cgutils,
    frozen,
    infer_global,
    pointing_to,
    record_code,
)
from treegrowth.core.simd import elementary, processor  # noqa: F401  (it extends lanes)
from treegrowth.core.simd.arrays import CACHE_LINE_BYTES, aligned_empty
from treegrowth.core.simd.functions import counting_from, require_index
from treegrowth.core.simd.values import WIDTH, Lanes, spread_over_lanes

_INDEX, _LANE = cgutils.intp_t, cgutils.int32_t


def blocked(record: np.dtype[Any]) -> np.dtype[Any]:
    """The dtype of a block of sixteen such records, padded to whole cache lines."""
    names = record.names or ()
    size = -(-WIDTH * record.itemsize // CACHE_LINE_BYTES) * CACHE_LINE_BYTES
    formats = [(record[name], (WIDTH,)) for name in names]
    return np.dtype({"names": names, "formats": formats, "itemsize": size})


def new_blocks(count: int, block: np.dtype[Any]) -> Any:
    """Unset blocks for `count` records. An odd number, so that fields share no set of the cache."""
    return aligned_empty(-(-count // WIDTH) | 1, block)


class View(types.Type):  # type: ignore[misc]
    """An array's memory and its blocks, a table's first block, and what its kind adds."""

    members: tuple[tuple[str, Any], ...]

    def __init__(self, block: Any) -> None:
        self.block = block
        super().__init__(f"{type(self).__name__}({record_code(block)})")

    @property
    def key(self) -> Any:
        return self.block


class Table(View):
    members = (("count", types.intp),)


class Row(View):
    members = (("index", types.intp),)


class Batch(View):
    """Those of sixteen records that a mask picks. The others read as 0 and are not written."""

    members = (("index", types.intp), ("mask", Lanes(types.boolean)))


@register_model(Table)
@register_model(Row)
@register_model(Batch)
class ViewModel(models.StructModel):  # type: ignore[misc]
    def __init__(self, manager: Any, view: View) -> None:
        shared = [("memory", types.voidptr), ("blocks", types.intp), ("first", types.intp)]
        super().__init__(manager, view, [*shared, *view.members])


def part_of(builder: Any, table: Any, *members: Any) -> Any:
    """A row or a batch of a table."""
    return cgutils.make_anonymous_struct(
        builder, [*cgutils.unpack_tuple(builder, table, 3), *members]
    )


def count_of(builder: Any, table: Any) -> Any:
    """A table's number of records."""
    return builder.extract_value(table, 3)


def _table_of(_: Any, blocks: Any, first: Any, block_count: Any, count: Any) -> Any:
    """A table of `count` records, in `block_count` of an array's blocks from block `first` on."""

    def build(context: Any, builder: Any, _: Any, given: Any) -> Any:
        array = context.make_array(blocks)(context, builder, given[0])
        require_index(context, builder, "<=", builder.add(given[1], given[2]), array.nitems)
        require_index(context, builder, "<=", given[3], builder.mul(given[2], _INDEX(WIDTH)))
        memory = builder.bitcast(array.data, cgutils.voidptr_t)
        return cgutils.make_anonymous_struct(builder, [memory, array.nitems, given[1], given[3]])

    return Table(blocks.dtype)(blocks, *[types.intp] * 3), build


def _head(_: Any, table: Any, count: Any) -> Any:
    """A table's first records."""

    def build(context: Any, builder: Any, _: Any, given: Any) -> Any:
        require_index(context, builder, "<=", given[1], count_of(builder, given[0]))
        return part_of(builder, *given)

    return table(table, types.intp), build


def _build_batch(context: Any, builder: Any, table: Any, first: Any, start: Any, stop: Any) -> Any:
    require_index(context, builder, "<", first, count_of(builder, table))
    require_index(context, builder, "<=", stop, count_of(builder, table))
    require_index(context, builder, "==", builder.urem(first, _INDEX(WIDTH)), _INDEX(0))

    def lanes_from(number: Any) -> Any:
        lane = builder.trunc(builder.sub(number, first), _LANE)
        steps = counting_from(builder, _LANE(0))
        return builder.icmp_signed(">=", steps, spread_over_lanes(builder, lane))

    return part_of(
        builder, table, first, builder.and_(lanes_from(start), builder.not_(lanes_from(stop)))
    )


def _batch(_: Any, table: Any, start: Any) -> Any:
    """Sixteen records from `start`, a multiple of sixteen, or as many as there are."""

    def build(context: Any, builder: Any, _: Any, given: Any) -> Any:
        records, first = given
        return _build_batch(context, builder, records, first, first, count_of(builder, records))

    return Batch(table.block)(table, types.intp), build


def _stretch(_: Any, table: Any, start: Any, stop: Any) -> Any:
    """The records from `start` up to `stop`, as far as the next multiple of sixteen."""

    def build(context: Any, builder: Any, _: Any, given: Any) -> Any:
        first = builder.and_(given[1], _INDEX(-WIDTH))
        return _build_batch(context, builder, given[0], first, *given[1:])

    return Batch(table.block)(table, types.intp, types.intp), build


def _present(_: Any, batch: Any) -> Any:
    """The mask of the lanes that hold one of a batch's records."""
    return Lanes(types.boolean)(batch), lambda _, builder, __, given: builder.extract_value(
        *given, 4
    )


@infer_global(len)
class _LengthTemplate(AbstractTemplate):  # type: ignore[misc]
    def generic(self, given: Any, _: Any) -> Any:
        return types.intp(*given) if isinstance(given[0], Table) else None


@lower_builtin(len, Table)
def _length(_: Any, builder: Any, __: Any, given: Any) -> Any:
    return count_of(builder, given[0])


@infer_global(operator.getitem)
class _RowTemplate(AbstractTemplate):  # type: ignore[misc]
    def generic(self, given: Any, _: Any) -> Any:
        if isinstance(given[0], Table) and isinstance(given[1], types.Integer):
            return Row(given[0].block)(given[0], types.intp)
        return None


@lower_builtin(operator.getitem, Table, types.Integer)
def _row(context: Any, builder: Any, _: Any, given: Any) -> Any:
    require_index(context, builder, "<", given[1], count_of(builder, given[0]))
    return part_of(builder, *given)


def _field_type(view: View, name: str) -> Any:
    if name not in view.block.fields:
        return None
    kind = view.block.typeof(name).dtype
    return Lanes(kind) if isinstance(view, Batch) else kind


for _view in (Row, Batch):
    _members = {"key": _view, "generic_resolve": lambda _, view, name: _field_type(view, name)}
    infer_getattr(type("FieldTemplate", (AttributeTemplate,), _members))


def field_pointer(context: Any, builder: Any, view: View, value: Any, name: str, index: Any) -> Any:
    """To a field of one record in a view's table."""
    memory, blocks, first = cgutils.unpack_tuple(builder, value, 3)
    element = context.get_data_type(view.block.typeof(name).dtype)
    column = builder.gep(memory, [builder.mul(blocks, _INDEX(view.block.offset(name)))])
    own = builder.gep(pointing_to(builder, column, element), [builder.mul(first, _INDEX(WIDTH))])
    return builder.gep(own, [index], inbounds=True)


def _pointer(context: Any, builder: Any, view: View, value: Any, name: str) -> Any:
    """To a field of a row or of a batch."""
    pointer = field_pointer(context, builder, view, value, name, builder.extract_value(value, 3))
    return pointing_to(builder, pointer, context.get_value_type(_field_type(view, name)))


@lower_getattr_generic(Row)
@lower_getattr_generic(Batch)
def _read(context: Any, builder: Any, view: View, value: Any, name: str) -> Any:
    stored = builder.load(_pointer(context, builder, view, value, name), align=1)
    if isinstance(view, Row):
        return stored
    return builder.select(builder.extract_value(value, 4), stored, ir.Constant(stored.type, None))


@lower_setattr_generic(Row)
@lower_setattr_generic(Batch)
def _write(context: Any, builder: Any, signature: Any, given: Any, name: str) -> None:
    view, given_type = signature.args
    value = context.cast(builder, given[1], given_type, _field_type(view, name))
    pointer = _pointer(context, builder, view, given[0], name)
    if isinstance(view, Batch):
        before = builder.load(pointer, align=1)
        if not processor.has_masks(context):  # or else LLVM makes a masked store of the blend
            before = frozen(builder, before)
        value = builder.select(builder.extract_value(given[0], 4), value, before)
    builder.store(value, pointer, align=1)


def _copy_fields(_: Any, target: Any, source: Any) -> Any:
    """Set each field that the source has too. Both are batches, or rows or plain records."""
    given_fields, wanted = (getattr(record, "block", record).fields for record in (source, target))

    def build(context: Any, builder: Any, _: Any, given: Any) -> None:
        for name in filter(given_fields.__contains__, wanted):
            kind = context.typing_context.resolve_getattr(source, name)
            value = context.get_getattr(source, name)(context, builder, source, given[1], name)
            context.get_setattr(name, types.void(target, kind))(builder, (given[0], value))

    return types.void(target, source), build


def _copy_table(_: Any, target: Any, source: Any) -> Any:
    """Copy a table's records into another of their kind, which lies elsewhere."""

    def build(context: Any, builder: Any, _: Any, given: Any) -> None:
        count = count_of(builder, given[1])
        require_index(context, builder, "<=", count, count_of(builder, given[0]))
        for name in source.block.fields:
            ends = (field_pointer(context, builder, source, one, name, _INDEX(0)) for one in given)
            cgutils.raw_memcpy(builder, *ends, count, source.block.typeof(name).dtype.bitwidth // 8)

    return types.void(source, source), build


table_of: Any = intrinsic(_table_of)
head: Any = intrinsic(_head)
batch: Any = intrinsic(_batch)
stretch: Any = intrinsic(_stretch)
present: Any = intrinsic(_present)
copy_fields: Any = intrinsic(_copy_fields)
copy_table: Any = intrinsic(_copy_table)
