"""Lanes from and into plain arrays."""

import mmap
from contextlib import suppress
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from treegrowth.core.numba_internals import cgutils, pointing_to
from treegrowth.core.simd import processor
from treegrowth.core.simd.functions import require_index
from treegrowth.core.simd.values import WIDTH, Lanes, vector_of

CACHE_LINE_BYTES = 64
_MAPPED_BYTES, _HUGE_PAGE_BYTES = 2**20, 2**21
_MASK, _LAST_LANE = Lanes(types.boolean), cgutils.int32_t(WIDTH - 1)


def aligned_empty(count: int, dtype: Any) -> Any:
    """An array of any content that begins on a cache line."""
    size = count * np.dtype(dtype).itemsize
    if size > _MAPPED_BYTES:
        return np.ndarray(count, dtype, _mapped(size))
    memory = np.empty(size + CACHE_LINE_BYTES, np.uint8)
    return np.ndarray(count, dtype, memory, -memory.ctypes.data % CACHE_LINE_BYTES)


def aligned_zeros(count: int, dtype: Any) -> Any:
    """The same, of zeros. A large one takes no memory where it is never written."""
    array = aligned_empty(count, dtype)
    if array.nbytes <= _MAPPED_BYTES:
        array.fill(0)
    return array


def _mapped(size: int) -> mmap.mmap:
    """Memory that goes back to the system when it is freed. NumPy's may stay with the process."""
    try:
        memory = mmap.mmap(-1, size + -size % _HUGE_PAGE_BYTES, access=mmap.ACCESS_COPY)
    except OSError:
        raise MemoryError(f"out of memory, for {size / 1e6:,.0f} MB more") from None
    with suppress(AttributeError, OSError):  # only some builds of Linux have huge pages
        memory.madvise(mmap.MADV_HUGEPAGE)
    return memory


def _element(context: Any, builder: Any, array_type: Any, array: Any, index: Any) -> Any:
    if array_type.layout != "C" or array_type.ndim != 1:
        raise TypeError("lanes need a contiguous array of one dimension")
    members = context.make_array(array_type)(context, builder, array)
    require_index(context, builder, "<", index, members.nitems)
    return builder.gep(members.data, [index], inbounds=True)


def _looked_up(_: Any, array: Any, indices: Any) -> Any:
    """`array[index]` for one index that is not negative, or for lanes of them."""
    if not isinstance(indices, Lanes):

        def build_one(context: Any, builder: Any, _: Any, given: Any) -> Any:
            return builder.load(_element(context, builder, array, *given))

        return array.dtype(array, types.intp), build_one

    def build(context: Any, builder: Any, signature: Any, given: Any) -> Any:
        lanes = ir.Constant(context.get_value_type(signature.return_type), ir.Undefined)
        for lane in map(cgutils.int32_t, range(WIDTH)):
            index = context.cast(
                builder, builder.extract_element(given[1], lane), indices.kind, types.uintp
            )
            value = builder.load(_element(context, builder, array, given[0], index))
            lanes = builder.insert_element(lanes, value, lane)
        return lanes

    return Lanes(array.dtype)(array, indices), build


def _prefetch(_: Any, array: Any, index: Any) -> Any:
    """Start to bring an element into the cache. An index out of bounds does no harm."""

    def build(context: Any, builder: Any, _: Any, given: Any) -> None:
        data = context.make_array(array)(context, builder, given[0]).data
        address = builder.bitcast(builder.gep(data, [given[1]]), cgutils.voidptr_t)
        shape = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, *[cgutils.int32_t] * 3])
        to_read_and_keep_data = map(cgutils.int32_t, (0, 3, 1))
        function = cgutils.get_or_insert_function(builder.module, shape, "llvm.prefetch.p0")
        builder.call(function, [address, *to_read_and_keep_data])

    return types.void(array, types.intp), build


def _masked(context: Any, builder: Any, verb: str, array: Any, given: Any) -> Any:
    """LLVM's masked load or store, at `given`'s array and start, with its mask and values."""
    values, start, mask, *stored = given
    picked = builder.zext(builder.ctpop(builder.bitcast(mask, ir.IntType(WIDTH))), cgutils.intp_t)
    last = builder.add(start, builder.sub(picked, cgutils.intp_t(1)))
    _element(context, builder, array, values, last)
    vector = vector_of(context.get_data_type(array.dtype))
    pointer = pointing_to(builder, _element(context, builder, array, values, start), vector)
    operands = [*stored, pointer, cgutils.int32_t(1), mask]
    operands += [] if stored else [ir.Constant(vector, None)]
    shape = ir.FunctionType(ir.VoidType() if stored else vector, [o.type for o in operands])
    lanes = f"v{WIDTH}{vector.element.intrinsic_name}"
    name = f"llvm.masked.{verb}.{lanes}.p0{lanes}"
    masked = cgutils.get_or_insert_function(builder.module, shape, name)
    if processor.has_masks(context):
        return builder.call(masked, operands)
    read, whole = cgutils.alloca_once(builder, vector), builder.extract_element(mask, _LAST_LANE)
    with builder.if_else(whole, likely=True) as (all_lanes, some_lanes):
        with all_lanes:
            if stored:
                builder.store(*stored, pointer, align=1)
            else:
                builder.store(builder.load(pointer, align=1), read)
        with some_lanes:
            outcome = builder.call(masked, operands)
            if not stored:
                builder.store(outcome, read)
    return builder.load(read)


def _read_from(_: Any, array: Any, start: Any, mask: Any) -> Any:
    """The elements from `start` on, in as many first lanes as `mask` picks."""

    def build(context: Any, builder: Any, _: Any, given: Any) -> Any:
        return _masked(context, builder, "load", array, given)

    return Lanes(array.dtype)(array, types.intp, _MASK), build


def _write_from(_: Any, array: Any, start: Any, mask: Any, values: Any) -> Any:
    """Set the elements from `start` on, to as many first lanes as `mask` picks."""

    def build(context: Any, builder: Any, _: Any, given: Any) -> None:
        _masked(context, builder, "store", array, given)

    return types.void(array, types.intp, _MASK, Lanes(array.dtype)), build


looked_up: Any = intrinsic(_looked_up)
prefetch: Any = intrinsic(_prefetch)
read_from: Any = intrinsic(_read_from)
write_from: Any = intrinsic(_write_from)
