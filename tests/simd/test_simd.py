"""Lanes give what numpy gives, and touch nothing past the end of their data."""

import functools
import math
from unittest.mock import patch

import numba
import numpy as np
import pytest

from treegrowth.core.compiling import kernel
from treegrowth.core.rng import coarse_uniform, in_cube, uniform
from treegrowth.core.simd import processor
from treegrowth.core.simd.arrays import looked_up, read_from, write_from
from treegrowth.core.simd.functions import (
    converted,
    floor,
    greatest,
    numbers_from,
    total,
    where,
    wide,
)
from treegrowth.core.simd.packing import keep_listed
from treegrowth.core.simd.picking import picked, small_table
from treegrowth.core.simd.rows import add_row, columns_of, set_rows
from treegrowth.core.simd.tables import batch, blocked, new_blocks, stretch, table_of
from treegrowth.models.branch.engine.user_view import column_of

BLOCK = blocked(np.dtype([("x", "f4"), ("count", "u2"), ("flag", "u1"), ("kept", "i4")]))


@pytest.fixture(scope="module", params=["with masks", "without"])
def afresh(request):
    """Compiles a kernel as for either kind of processor. Both forms run on any."""
    with patch.object(processor, "has_masks", lambda _: request.param == "with masks"):
        yield functools.cache(lambda kernel: numba.jit(kernel.py_func, **kernel.targetoptions))


@kernel
def formula(x, n):
    level = where((x > 0.5) & ~(n == 3), math.sqrt(abs(x**3 - 2)), max(x, 0.1) / 3)
    return wide(level) + floor(wide(x) * 7) + converted(x * 10, np.int32) * (n >> 1)


@kernel
def apply_formula(xs, ns, out):
    for start in range(0, len(xs), 16):
        mask = numbers_from(start) < len(xs)
        write_from(
            out, start, mask, formula(read_from(xs, start, mask), read_from(ns, start, mask))
        )


@pytest.mark.parametrize("count", [1, 15, 16, 37])
def test_arithmetic_is_numpys_to_the_bit(afresh, count):
    random = np.random.default_rng(count)
    x, n = random.normal(size=count).astype("f4"), random.integers(-4, 5, count, "i4")
    out = np.full(count + 16, 99.0)
    afresh(apply_formula)(x, n, out)
    level = np.where((x > 0.5) & (n != 3), np.sqrt(abs(x * x * x - 2)), np.maximum(x, 0.1) / 3)
    expected = level + np.floor(x.astype(float) * 7) + (x * 10).astype("i4") * (n >> 1)
    assert out.tolist() == [*expected, *[99] * 16]


@kernel
def edit_table(blocks, out):
    table = table_of(blocks, 0, len(blocks), 40)
    for i in range(40):
        table[i].x, table[i].count, table[i].flag = i, 1000 + i, i % 2
    some = stretch(table, 19, 25)
    some.x += 100 * some.flag
    first = batch(table, 0)
    first.x = looked_up(out, 15 - numbers_from(0))
    for i in range(40):
        out[i] = table[i].x + table[i].count * 1000
    return total(batch(table, 32).x), greatest(some.count)


def test_a_table_is_read_and_written_only_where_it_is_asked(afresh):
    out = np.arange(40.0)
    assert afresh(edit_table)(new_blocks(40, BLOCK), out) == (sum(range(32, 40)), 1024)
    x = np.array([*range(15, -1, -1), *range(16, 40)])
    x[[19, 21, 23]] += 100
    assert out.tolist() == (x + 1000 * (1000 + np.arange(40))).tolist()


@kernel
def keep_some(blocks, spare, count, listed, first_gap, out):
    table, numbers = (
        table_of(blocks, 1, len(blocks) - 2, count),
        table_of(spare, 0, len(spare), count),
    )
    for i in range(count):
        table[i].x, table[i].count, table[i].flag, table[i].kept = i, 60_000 + i, 255 - i, -i
        numbers[i].kept = listed[i] if i < len(listed) else i - 1  # stale, but near enough to do
    keep_listed(table, numbers, first_gap, len(listed))
    for i in range(len(listed)):
        out[i, 0], out[i, 1], out[i, 2] = table[i].x, table[i].count, table[i].flag
        out[i, 3] = table[i].kept


def test_gaps_close_in_order_and_spare_the_tables_on_both_sides(afresh):
    random = np.random.default_rng(0)
    for count in [1, 7, 8, 16, 17, 48, 49, 150] * 20:
        stays = random.random(count) < random.random()
        stays[: random.integers(count)] = True
        listed, out = np.flatnonzero(stays), np.zeros((stays.sum(), 4))
        blocks = np.zeros(-(-count // 16) + 2, BLOCK)
        afresh(keep_some)(blocks, blocks.copy(), count, listed, np.argmin(stays), out)
        assert np.array_equal(out.T, [listed, 60_000 + listed, 255 - listed, -listed])
        for name in BLOCK.names:
            column = column_of(blocks, 0, 16 * len(blocks), name)
            assert not any(column[:16].tobytes() + column[-16:].tobytes())


@kernel
def pick_some(blocks, records, out):
    table, small = table_of(blocks, 1, 3, 40), small_table(records)
    for i in range(40):
        table[i].x, table[i].flag = i / 2, 200 + i
    some, own = picked(table, 39 - 2 * numbers_from(0)), batch(small, 0)
    own.x += some.x
    own.flag = some.flag
    for lane in range(16):
        out[lane, 0], out[lane, 1], out[lane, 2] = (
            small[lane].x,
            small[lane].flag,
            small[lane].count,
        )


def test_any_records_are_picked_into_a_small_table_of_zeros(afresh):
    records, out = np.zeros(1, [("x", "f4"), ("count", "u2"), ("flag", "u1")]), np.ones((16, 3))
    afresh(pick_some)(new_blocks(80, BLOCK), records, out)
    assert out.tolist() == [[i / 2, 200 + i, 0] for i in range(39, 7, -2)]


@kernel
def turn_rows(rows, third):
    columns = columns_of(rows, 2)
    write_from(third, 0, numbers_from(0) >= 0, columns[2])
    set_rows(rows, 20, columns)
    add_row(rows, 0, 21)


def test_rows_become_columns_and_rows_again(afresh):
    given = np.arange(40 * 8, dtype="f4").reshape(40, 8)
    rows, third = given.copy(), np.zeros(16, "f4")
    afresh(turn_rows)(rows, third)
    assert third.tolist() == given[2:18, 2].tolist()
    given[20:36], given[0] = given[2:18], given[0] + given[3]
    assert rows.tolist() == given.tolist()


@kernel
def draw_in_lanes(key, draws, heights):
    numbers = numbers_from(0)
    write_from(draws, 0, numbers >= 0, coarse_uniform(key, numbers))
    write_from(heights, 0, numbers >= 0, in_cube(key, numbers)[2])


def test_lanes_draw_what_single_numbers_do():
    key, draws, heights = np.uint64(2**63 + 5), np.zeros(16), np.zeros(16)
    draw_in_lanes(key, draws, heights)
    assert heights.tolist() == [in_cube(key, i)[2] for i in range(16)]
    np.testing.assert_allclose(draws, [uniform(key, i) for i in range(16)], rtol=0, atol=2**-24)
