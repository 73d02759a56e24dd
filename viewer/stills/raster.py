"""Draws round wood beside the flat shapes, and lights all of it, in software."""

import math

import numpy as np

from treegrowth.core.compiling import Array, Record, Records, kernel
from treegrowth.meshes.raster import blank, draw_cut_outs, draw_polygons, span

__all__ = [
    "BARK",
    "SHADOW_BIAS_PX",
    "blank",
    "draw_cut_outs",
    "draw_polygons",
    "draw_tubes",
    "shade",
]

# Without it a surface would shadow itself, and the more so the lower the sun stands over it.
SHADOW_BIAS_PX = 2.5

# What a tube shows. Lengths are in widths of the bark's tile, and `old` is a share of the bark.
BARK = np.dtype(
    [(name, "i4") for name in ("shape", "old_shape", "pattern")]
    + [
        (name, "f4")
        for name in ("near", "far", "middle", "radius", "near_old", "far_old", "contrast")
    ]
)


@kernel
def draw_tubes(
    canvas: Records,
    ends: Array,
    radii: Array,
    sun: Array,
    bark: Records,
    marks: Array,
    focal_px: float,
) -> None:
    """Tapering tubes with round ends, given by their two ends and two radii in pixels.

    In a perspective, which has a `focal_px`, a depth is minus one over the distance.
    """
    rows, columns = marks.shape[1:3]
    for i in range(len(ends)):
        own = bark[i]
        is_marked = own.contrast > 0 or own.near_old > 0 or own.far_old > 0
        (x0, y0, z0), (x1, y1, z1) = ends[i, 0], ends[i, 1]
        r0, r1 = radii[i, 0], radii[i, 1]
        dx, dy, reach = x1 - x0, y1 - y0, max(r0, r1)
        per_length = 1 / (dx * dx + dy * dy + 1e-9)
        for y in span(min(y0, y1) - reach, max(y0, y1) + reach, canvas.shape[0]):
            for x in span(min(x0, x1) - reach, max(x0, x1) + reach, canvas.shape[1]):
                along = min(max(((x - x0) * dx + (y - y0) * dy) * per_length, 0.0), 1.0)
                off_x, off_y = x - x0 - along * dx, y - y0 - along * dy
                radius = r0 + along * (r1 - r0)
                bulge = radius * radius - off_x * off_x - off_y * off_y
                if bulge < 0:
                    continue
                bulge = math.sqrt(bulge)
                depth, pixel = z0 + along * (z1 - z0), canvas[y, x]
                depth -= -bulge * depth / focal_px if focal_px else bulge
                if not depth < pixel.depth:
                    continue
                pixel.depth, pixel.shape, pixel.tone = depth, own.shape, 1
                pixel.facing = (off_x * sun[0] + off_y * sun[1] - bulge * sun[2]) / radius
                if is_marked:
                    side = (off_x * dy - off_y * dx) * math.sqrt(per_length) / radius
                    u = own.middle + own.radius * math.asin(min(max(side, -1.0), 1.0))
                    beyond = ((x - x0) * dx + (y - y0) * dy) * per_length  # on the round ends too
                    v = own.near + beyond * (own.far - own.near)
                    mark = marks[own.pattern, int(v * columns) % rows, int(u * columns) % columns]
                    pixel.tone = 1 + own.contrast * (mark[0] - 1)
                    pixel.facing *= pixel.tone
                    if mark[1] < own.near_old + along * (own.far_old - own.near_old):
                        pixel.shape = own.old_shape


@kernel
def shade(
    canvas: Records,
    from_sun: Records,
    mapping: Array,
    colours: Array,
    skylight: Array,
    sunlight: Array,
    image: Array,
    first_row: int,
    stop_row: int,
) -> None:
    """Paint the canvas over some rows of `image`, lit by the sky and, where it reaches, the sun.

    Colours are linear, and a pixel of `image` covers a square of the canvas's. The rows of
    `mapping` turn a pixel into the three coordinates of `from_sun`, and into its height.
    A fourth band of `image` gains the share of each pixel that is covered.
    """
    fine = canvas.shape[0] // image.shape[0]
    for row in range(first_row, stop_row):
        for column in range(image.shape[1]):
            out = image[row, column]
            behind = out[0], out[1], out[2]
            for y in range(row * fine, (row + 1) * fine):
                for x in range(column * fine, (column + 1) * fine):
                    pixel = canvas[y, x]
                    if pixel.shape < 0 or _mapped(mapping[3], x, y, pixel.depth) < 0:
                        continue
                    if len(out) > 3:
                        out[3] += 1 / (fine * fine)
                    sun = 0.0
                    if pixel.facing > 0:
                        sun = pixel.facing * _unshadowed(from_sun, mapping, x, y, pixel)
                    for band in range(3):
                        light = skylight[pixel.shape] * pixel.tone + sun * sunlight[band]
                        value = min(colours[pixel.shape, band] * light, 1.0)
                        out[band] += (value - behind[band]) / (fine * fine)


@kernel
def _mapped(row: Array, x: int, y: int, depth: float) -> float:
    return float(row[0] * x + row[1] * y + row[2] * depth + row[3])


@kernel
def _unshadowed(from_sun: Records, mapping: Array, x: int, y: int, pixel: Record) -> float:
    """The share of nine rays toward the sun that get through."""
    depth = pixel.depth
    u, v = int(_mapped(mapping[0], x, y, depth) + 0.5), int(_mapped(mapping[1], x, y, depth) + 0.5)
    away = _mapped(mapping[2], x, y, depth) - SHADOW_BIAS_PX / max(pixel.facing, 0.05)
    if not (0 < u < from_sun.shape[1] - 1 and 0 < v < from_sun.shape[0] - 1):
        return 1.0
    lit = 0
    for row in range(v - 1, v + 2):
        for column in range(u - 1, u + 2):
            lit += away < from_sun[row, column].depth
    return lit / 9
