"""Lights what an eye sees, and paints the ground, the sky and the haze round it."""

import functools
import math
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageFilter

from treegrowth.core.compiling import Array, Records, kernel
from treegrowth.meshes.colours import GAMMA
from treegrowth.meshes.textures.noise import Noise
from treegrowth.viewer.stills.camera import Camera
from treegrowth.viewer.stills.raster import SHADOW_BIAS_PX
from treegrowth.viewer.stills.shapes import Shapes

_HAZE, _ZENITH, _GRASS, _LITTER = (
    np.array([[206, 216, 208], [170, 200, 236], [122, 140, 82], [126, 104, 76]]) / 255
) ** GAMMA
_MOTTLE_PX, _MOTTLE_M = 512, 5.0
_CANOPY_BLUR_M = 2.0
_CLEAR_AIR = 3.0  # the power of the distance by which haze thickens


class SunMap(NamedTuple):
    """The plot's shadows, which repeat as it does."""

    matrix: Array  # from metres to its pixels
    period_px: Array  # of a plot that does not wrap, too long to matter
    depth: Array
    canopy: Array  # the share of the ground round each pixel that is in shadow

    @classmethod
    def of(
        cls, shapes: Shapes, subject_m: Array, sun: Array, period_m: Array | None, side_px: int
    ) -> "SunMap":
        camera = Camera.casting(subject_m, sun, side_px)
        depth = shapes.rasterise(camera, sun, thinnest_px=0.2)["depth"]
        period_px = np.full(2, 1e9) if period_m is None else period_m * camera.pixels_per_m
        for period in period_px[::-1]:  # the rows, and then the columns
            folded = np.full((min(math.ceil(period), side_px), depth.shape[1]), np.inf, np.float32)
            for start in np.arange(0, side_px, period).round().astype(int):
                strip = depth[start : start + len(folded)]
                np.minimum(folded[: len(strip)], strip, out=folded[: len(strip)])
            depth = np.ascontiguousarray(folded.T)
        margin = math.ceil(blur_px := min(_CANOPY_BLUR_M * camera.pixels_per_m, 100)) * 2
        cast = np.pad(np.isfinite(depth), margin, "edge" if period_m is None else "wrap")
        soft = Image.fromarray(cast * np.uint8(255)).filter(ImageFilter.GaussianBlur(blur_px))
        canopy = np.asarray(soft)[margin:-margin, margin:-margin] / np.float32(255)
        return cls(camera.matrix, period_px, depth, canopy)


@functools.cache
def mottle() -> Array:
    """A tile of the ground's tones."""
    noise = Noise(_MOTTLE_PX, _MOTTLE_PX)
    return np.asarray(np.exp(0.12 * noise.clouds(5, 5, 0.9) + 0.22 * noise.clouds(70, 70, 0.7)))


@kernel
def shade(
    canvas: Records,
    eye_m: Array,
    axes: Array,
    focal_px: float,
    sight_m: float,
    sun_map: SunMap,
    ground: Array,
    colours: Array,
    skylight: Array,
    sunlight: Array,
    image: Array,
) -> None:
    """Add linear colours to `image`. With a fourth band it gains cover, and has only the shapes."""
    fine, is_clear = canvas.shape[0] // image.shape[0], image.shape[2] > 3
    weight = 1 / (fine * fine)
    for y in range(canvas.shape[0]):
        down = (y - (canvas.shape[0] - 1) / 2) / focal_px
        for x in range(canvas.shape[1]):
            right = (x - (canvas.shape[1] - 1) / 2) / focal_px
            east = right * axes[0, 0] + down * axes[1, 0] + axes[2, 0]
            north = right * axes[0, 1] + down * axes[1, 1] + axes[2, 1]
            up = right * axes[0, 2] + down * axes[1, 2] + axes[2, 2]
            pixel, out = canvas[y, x], image[y // fine, x // fine]
            ground_m = -eye_m[2] / up if up < -1e-9 else np.inf
            shape_m = -1 / pixel.depth if pixel.shape >= 0 else np.inf
            is_shape, ahead_m = shape_m < ground_m, min(shape_m, ground_m)
            if is_clear and not is_shape:
                continue
            level = math.sqrt(east * east + north * north) + 1e-9
            blue = min(max(up / level, 0.0), 1.0)
            share = min(ahead_m * level / sight_m, 1.0)
            haze = 0.0 if is_clear else 0.12 * share + 0.88 * share**_CLEAR_AIR
            sky = sun = canopy = 0.0
            if haze < 1:
                x_m, y_m = eye_m[0] + ahead_m * east, eye_m[1] + ahead_m * north
                facing = pixel.facing if is_shape else 0.83
                lit, canopy = _sun_at(sun_map, x_m, y_m, eye_m[2] + ahead_m * up, facing)
                if is_shape:
                    # Wood in the shade still looks round.
                    sky = skylight[pixel.shape] * pixel.tone * (0.7 + 0.4 * facing)
                    sun = max(facing, 0.0) * lit
                else:
                    tone = _between(ground, x_m / _MOTTLE_M, y_m / _MOTTLE_M)
                    sky, sun = (0.6 - 0.1 * canopy) * tone, facing * lit * tone
            for band in range(3):
                if is_shape:
                    colour = colours[pixel.shape, band]
                else:
                    colour = _GRASS[band] + canopy * (_LITTER[band] - _GRASS[band])
                value = min(colour * (sky + sun * sunlight[band]), 1.0)
                air = _HAZE[band] + blue * (_ZENITH[band] - _HAZE[band])
                out[band] += weight * (value + haze * (air - value))
            if is_clear:
                out[3] += weight


@kernel
def _sun_at(
    sun_map: SunMap, x_m: float, y_m: float, z_m: float, facing: float
) -> tuple[float, float]:
    """The share of the sun that reaches a point, and the canopy over it."""
    to, (rows, columns) = sun_map.matrix, sun_map.depth.shape
    u = (to[0, 0] * x_m + to[0, 2] * z_m + to[0, 3]) % sun_map.period_px[0]
    v = (to[1, 1] * y_m + to[1, 2] * z_m + to[1, 3]) % sun_map.period_px[1]
    if not (u < columns and v < rows):
        return 1.0, 0.0
    away = to[2, 2] * z_m + to[2, 3] - SHADOW_BIAS_PX / max(facing, 0.05)
    lit = 0.0
    # The outer rays count by how near they are, so that a shadow's pixels do not show.
    for i in range(3):
        row, tall = (int(v) + i - 1) % rows, _weight(i, v % 1)
        for j in range(3):
            if away < sun_map.depth[row, (int(u) + j - 1) % columns]:
                lit += tall * _weight(j, u % 1)
    return lit, float(sun_map.canopy[int(v), int(u)])


@kernel
def _weight(place: int, past: float) -> float:
    return 0.5 if place == 1 else 0.5 * past if place else 0.5 * (1 - past)


@kernel
def _between(tile: Array, u: float, v: float) -> float:
    """A square tile that repeats, read between its pixels."""
    side = len(tile)
    u, v = u % 1 * side, v % 1 * side
    left, low, right, high = int(u) % side, int(v) % side, int(u + 1) % side, int(v + 1) % side
    below = tile[low, left] + u % 1 * (tile[low, right] - tile[low, left])
    above = tile[high, left] + u % 1 * (tile[high, right] - tile[high, left])
    return float(below + v % 1 * (above - below))
