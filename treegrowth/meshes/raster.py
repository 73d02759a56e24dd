"""Draws flat shapes in software, so that pictures need no display and no OpenGL."""

import math

import numpy as np

from treegrowth.core.compiling import Array, Records, kernel
from treegrowth.core.simd.arrays import aligned_empty
from treegrowth.core.simd.functions import floor, where

# What is nearest at a pixel: how far it is, which shape it belongs to, how it faces the sun,
# and how much of the sky's light it gives back.
PIXEL = np.dtype([("depth", "f4"), ("shape", "i4"), ("facing", "f4"), ("tone", "f4")])


def blank(width_px: int, height_px: int) -> Records:
    """A canvas with nothing on it."""
    row = np.full(width_px, np.array((np.inf, -1, 0, 1), PIXEL))
    canvas = aligned_empty(height_px * width_px, PIXEL).reshape(height_px, width_px)
    canvas.view(np.int32)[:] = row.view(np.int32)  # records are slow to copy
    return canvas


def draw_polygons(canvas: Records, corners: Array, facing: Array, shapes: Array) -> None:
    """Flat convex polygons, given by their corners in pixels."""
    uv = np.zeros((*corners.shape[:2], 2), np.float32)
    draw_cut_outs(canvas, corners, uv, np.ones((1, 1)), facing, np.column_stack([shapes, shapes]))


def draw_cut_outs(
    canvas: Records,
    corners: Array,
    uv: Array,
    tones: Array,
    facing: Array,
    shapes: Array,
    contrast: Array | float = 0,
) -> None:
    """Polygons that show a picture of `tones`, whose row 0 is at a `v` of 0. It repeats.

    A tone multiplies `facing`, and one of 0 is a hole. Each polygon has two `shapes`: one for
    positive tones, and one for negative. `contrast` is the share of a tone that shows in shade.
    """
    corners, uv, tones, facing, contrast = (
        np.ascontiguousarray(values, np.float32)
        for values in (corners, uv, tones, facing, contrast + 0 * facing)
    )
    # The nearest come first, so that most pixels of the others are refused by their depth alone.
    order = corners[:, 0, 2].argsort(kind="stable")
    shapes = np.ascontiguousarray(shapes, np.int32)
    _draw_fans(canvas, corners, uv, tones, facing, contrast, shapes, order)


@kernel
def span(low: float, high: float, count: int) -> range:
    """The pixels whose centres lie from `low` to `high`."""
    return range(math.ceil(min(max(low, 0), count)), math.floor(max(min(high, count - 1), -1)) + 1)


@kernel
def _not_negative(at_0: float, per_x: float, left: float, right: float) -> tuple[float, float]:
    """The part of a row in which a linear share is not below 0, give or take rounding."""
    zero = (-1e-6 - at_0) * (1 / where(per_x == 0, 1e-30, per_x))
    return where(per_x >= 0, max(left, zero), left), where(per_x < 0, min(right, zero), right)


@kernel
def _point(corner: Array) -> tuple[float, float, float]:
    """Read once, since the compiler must fear that a pixel is written over it."""
    return corner[0], corner[1], corner[2]


@kernel
def _draw_fans(
    canvas: Records,
    corners: Array,
    uv: Array,
    tones: Array,
    facing: Array,
    contrast: Array,
    shapes: Array,
    order: Array,
) -> None:
    rows, columns = tones.shape
    for i in order:
        own_facing, own_contrast, (positive, negative) = facing[i], contrast[i], shapes[i]
        for k in range(1, corners.shape[1] - 1):
            a, b, c = _point(corners[i, 0]), _point(corners[i, k]), _point(corners[i, k + 1])
            (au, av), (bu, bv), (cu, cv) = uv[i, 0], uv[i, k], uv[i, k + 1]
            bx, by, cx, cy = b[0] - a[0], b[1] - a[1], c[0] - a[0], c[1] - a[1]
            area = bx * cy - by * cx
            if abs(area) < 1e-9:
                continue
            # The shares of the corners b and c are linear along a row, and so is the depth.
            per_area = 1 / np.float64(area)
            b_per_x, c_per_x = cy * per_area, -by * per_area
            per_x = b_per_x * (b[2] - a[2]) + c_per_x * (c[2] - a[2])
            u_per_x = b_per_x * (bu - au) + c_per_x * (cu - au)
            v_per_x = b_per_x * (bv - av) + c_per_x * (cv - av)
            for y in span(min(a[1], b[1], c[1]), max(a[1], b[1], c[1]), canvas.shape[0]):
                b_at_0 = (-a[0] * np.float64(cy) - (y - a[1]) * cx) * per_area
                c_at_0 = ((y - a[1]) * bx + a[0] * np.float64(by)) * per_area
                left, right = _not_negative(b_at_0, b_per_x, -np.inf, np.inf)
                left, right = _not_negative(c_at_0, c_per_x, left, right)
                left, right = _not_negative(1 - b_at_0 - c_at_0, -b_per_x - c_per_x, left, right)
                at_0 = a[2] + b_at_0 * (b[2] - a[2]) + c_at_0 * (c[2] - a[2])
                u_at_0 = au + b_at_0 * (bu - au) + c_at_0 * (cu - au)
                v_at_0 = av + b_at_0 * (bv - av) + c_at_0 * (cv - av)
                for x in span(left, right, canvas.shape[1]):
                    depth, pixel = at_0 + x * per_x, canvas[np.uint64(y), np.uint64(x)]
                    if not depth < pixel.depth:
                        continue
                    u, v = u_at_0 + x * u_per_x, v_at_0 + x * v_per_x
                    row, column = int((v - floor(v)) * rows), int((u - floor(u)) * columns)
                    tone = tones[np.uint64(min(row, rows - 1)), np.uint64(min(column, columns - 1))]
                    shows = tone != 0  # too even a chance to jump on
                    pixel.depth = where(shows, np.float32(depth), pixel.depth)
                    pixel.facing = where(shows, own_facing * abs(tone), pixel.facing)
                    pixel.shape = where(shows, where(tone < 0, negative, positive), pixel.shape)
                    pixel.tone = where(shows, 1 + own_contrast * (abs(tone) - 1), pixel.tone)
