"""Draws flat shapes in software, so that pictures need no display and no OpenGL."""

import math

import numpy as np

from treegrowth.core.compiling import Array, Records, kernel

# What is nearest at a pixel: how far it is, which shape it belongs to, how it faces the sun,
# and how much of the sky's light it gives back.
PIXEL = np.dtype([("depth", "f4"), ("shape", "i4"), ("facing", "f4"), ("tone", "f4")])


def blank(width_px: int, height_px: int) -> Records:
    """A canvas with nothing on it."""
    row = np.full(width_px, np.array((np.inf, -1, 0, 1), PIXEL))
    return np.tile(row.view(np.int32), (height_px, 1)).view(PIXEL)  # records are slow to copy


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
    if per_x == 0:
        return (left, right) if at_0 >= -1e-6 else (np.inf, -np.inf)
    zero = (-1e-6 - at_0) / per_x
    return (max(left, zero), right) if per_x > 0 else (left, min(right, zero))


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
        for k in range(1, corners.shape[1] - 1):
            a, b, c = corners[i, 0], corners[i, k], corners[i, k + 1]
            (au, av), (bu, bv), (cu, cv) = uv[i, 0], uv[i, k], uv[i, k + 1]
            bx, by, cx, cy = b[0] - a[0], b[1] - a[1], c[0] - a[0], c[1] - a[1]
            area = bx * cy - by * cx
            if abs(area) < 1e-9:
                continue
            # The shares of the corners b and c are linear along a row, and so is the depth.
            per_area = 1 / np.float64(area)
            b_per_x, c_per_x = cy * per_area, -by * per_area
            per_x = b_per_x * (b[2] - a[2]) + c_per_x * (c[2] - a[2])
            for y in span(min(a[1], b[1], c[1]), max(a[1], b[1], c[1]), canvas.shape[0]):
                b_at_0 = (-a[0] * np.float64(cy) - (y - a[1]) * cx) * per_area
                c_at_0 = ((y - a[1]) * bx + a[0] * np.float64(by)) * per_area
                left, right = _not_negative(b_at_0, b_per_x, -np.inf, np.inf)
                left, right = _not_negative(c_at_0, c_per_x, left, right)
                left, right = _not_negative(1 - b_at_0 - c_at_0, -b_per_x - c_per_x, left, right)
                at_0 = a[2] + b_at_0 * (b[2] - a[2]) + c_at_0 * (c[2] - a[2])
                for x in span(left, right, canvas.shape[1]):
                    depth, pixel = at_0 + x * per_x, canvas[y, x]
                    if not depth < pixel.depth:
                        continue
                    to_b, to_c = b_at_0 + x * b_per_x, c_at_0 + x * c_per_x
                    u = au + to_b * (bu - au) + to_c * (cu - au)
                    v = av + to_b * (bv - av) + to_c * (cv - av)
                    row, column = (v - np.floor(v)) * rows, (u - np.floor(u)) * columns
                    tone = tones[min(int(row), rows - 1), min(int(column), columns - 1)]
                    if tone != 0:
                        pixel.depth, pixel.facing = depth, facing[i] * abs(tone)
                        pixel.shape = shapes[i, 1 if tone < 0 else 0]
                        pixel.tone = 1 + contrast[i] * (abs(tone) - 1)
