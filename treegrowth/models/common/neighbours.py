"""Finds the discs that meet a disc and outrank it, in a time that does not grow with their number.

Each disc is listed in every cell that its bounding square covers. Cells are about as wide as the
discs, and no more numerous, so the lists are short whether the discs are seeds or crowns.
`site` is any record with the plot's `width_m`, `depth_m` and `wrap`.
"""

import math
from typing import NamedTuple

import numpy as np

from treegrowth.core.compiling import Array, Record, Records, kernel

# `rank` is height or mass, and of equals the lower number is above. The dead have no radius.
DISC = np.dtype(
    [
        *((name, "f8") for name in ("x_m", "y_m", "radius_m", "rank")),
        ("number", "i4"),
        ("kind", "i4"),
    ]
)
NO_RADIUS = -1.0


class Cells(NamedTuple):
    columns: int
    rows: int
    starts: Array  # of each cell's list in `members`, and the end of the last
    members: Array


def cells_of(discs: Records, site: Record) -> Cells:
    """The index of these discs."""
    width_m, depth_m = float(site["width_m"]), float(site["depth_m"])
    count = max(len(discs), 1)
    edge_m = math.sqrt(max(width_m * depth_m, _sum_of_squared_diameters(discs)) / count)
    columns, rows = (min(max(int(side_m / edge_m), 1), count) for side_m in (width_m, depth_m))
    starts = np.zeros(columns * rows + 1, np.int64)
    _enter(discs, Cells(columns, rows, starts, np.empty(0, np.int32)), site, True)
    np.cumsum(starts, out=starts)
    cells = Cells(columns, rows, starts, np.empty(starts[-1], np.int32))
    _enter(discs, cells, site, False)
    return cells


def search_memory(discs: Records) -> tuple[Array, Array]:
    """Fresh `seen` and `found` for `find_above`, good for one search from each disc."""
    return np.full(len(discs), -1, np.int32), np.empty(len(discs), np.int32)


@kernel
def find_above(
    i: int, discs: Records, cells: Cells, site: Record, seen: Array, found: Array
) -> int:
    """Put in `found` the discs that meet disc `i` and outrank it. Gives their number."""
    disc, count = discs[i], 0
    west, wide = _span(disc.x_m, disc.radius_m, site.width_m, cells.columns, site.wrap)
    south, deep = _span(disc.y_m, disc.radius_m, site.depth_m, cells.rows, site.wrap)
    for row in range(south, south + deep):
        for column in range(west, west + wide):
            cell = _cell(column, row, cells)
            for member in range(cells.starts[cell], cells.starts[cell + 1]):
                j = cells.members[member]
                other = discs[j]
                if other.rank < disc.rank or (
                    other.rank == disc.rank and other.number >= disc.number
                ):
                    continue
                east_m, north_m = offset_m(disc.x_m, disc.y_m, other.x_m, other.y_m, site)
                if east_m**2 + north_m**2 <= (disc.radius_m + other.radius_m) ** 2 and seen[j] != i:
                    seen[j], found[count] = i, j
                    count += 1
    return count


@kernel
def offset_m(
    from_x_m: float, from_y_m: float, x_m: float, y_m: float, site: Record
) -> tuple[float, float]:
    """From one point to another, or on a wrapped plot to its nearest copy."""
    east_m, north_m = x_m - from_x_m, y_m - from_y_m
    if site.wrap:
        if abs(east_m) > site.width_m / 2:
            east_m -= site.width_m * math.floor(east_m / site.width_m + 0.5)
        if abs(north_m) > site.depth_m / 2:
            north_m -= site.depth_m * math.floor(north_m / site.depth_m + 0.5)
    return east_m, north_m


@kernel
def common_area_m2(radius_m: float, other_m: float, apart_m: float) -> float:
    """The area that two discs share."""
    if apart_m <= abs(radius_m - other_m):
        return math.pi * min(radius_m, other_m) ** 2
    return _segment_m2(radius_m, other_m, apart_m) + _segment_m2(other_m, radius_m, apart_m)


@kernel
def _segment_m2(radius_m: float, other_m: float, apart_m: float) -> float:
    """The part of the first disc that lies beyond the chord which the two circles share."""
    cosine = (apart_m**2 + radius_m**2 - other_m**2) / (2 * apart_m * radius_m)
    angle = 2 * math.acos(min(max(cosine, -1.0), 1.0))
    return radius_m**2 * (angle - math.sin(angle)) / 2


@kernel
def _enter(discs: Records, cells: Cells, site: Record, counting: bool) -> None:
    """Count each cell's discs; or, once `starts` holds the lists' ends, fill them backward."""
    for i in range(len(discs) - 1, -1, -1):
        disc = discs[i]
        if disc.radius_m == NO_RADIUS:
            continue
        west, wide = _span(disc.x_m, disc.radius_m, site.width_m, cells.columns, site.wrap)
        south, deep = _span(disc.y_m, disc.radius_m, site.depth_m, cells.rows, site.wrap)
        for row in range(south, south + deep):
            for column in range(west, west + wide):
                cell = _cell(column, row, cells)
                cells.starts[cell] += 1 if counting else -1
                if not counting:
                    cells.members[cells.starts[cell]] = i


@kernel
def _span(
    centre_m: float, radius_m: float, side_m: float, count: int, wrap: float
) -> tuple[int, int]:
    """The first cell that a disc covers along a side, and how many it covers."""
    low = np.floor((centre_m - radius_m) * count / side_m)
    high = np.floor((centre_m + radius_m) * count / side_m)
    if not high - low < count - 1:  # also if either is not a number
        return 0, count
    if wrap:
        return int(low % count), int(high - low) + 1
    low, high = min(max(low, 0), count - 1), min(max(high, 0), count - 1)
    return int(low), int(high - low) + 1


@kernel
def _cell(column: int, row: int, cells: Cells) -> int:
    column -= cells.columns * (column >= cells.columns)
    return (row - cells.rows * (row >= cells.rows)) * cells.columns + column


@kernel
def _sum_of_squared_diameters(discs: Records) -> float:
    total_m2 = 0.0
    for disc in discs:
        total_m2 += 4 * max(disc.radius_m, 0.0) ** 2
    return total_m2
