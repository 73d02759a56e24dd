"""One leaf, or one shoot of needles, from which sprays are put together."""

import functools
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageDraw

from treegrowth.core.compiling import Array
from treegrowth.meshes.textures.noise import Noise, step

# The layers of a picture of foliage. A shade of 0 is empty, and a negative one is of wood.
SHADE, YELLOW, RISE_X, RISE_Y = range(4)
LAYERS = 4
_PX = 256  # to a sprite's length


class _Blade(NamedTuple):
    """Lengths are shares of the blade's."""

    half_widths: tuple[float, ...]  # at even steps from its base to its tip
    stalk: float
    veins: float  # on each side
    teeth: float = 0
    tooth_depth: float = 0


_BLADES = {
    "ovate": _Blade((0, 0.21, 0.29, 0.31, 0.29, 0.24, 0.16, 0.07, 0), 0.2, 7, 22, 0.06),
    "elliptic": _Blade((0, 0.17, 0.26, 0.31, 0.32, 0.29, 0.23, 0.12, 0), 0.1, 8, 8, 0.05),
    "lobed": _Blade((0.02, 0.11, 0.18, 0.25, 0.31, 0.34, 0.3, 0.21, 0), 0.06, 4.5),
    "triangular": _Blade((0, 0.24, 0.37, 0.36, 0.28, 0.2, 0.11, 0.04, 0), 0.35, 7, 14, 0.16),
    "heart": _Blade((0.14, 0.42, 0.46, 0.43, 0.36, 0.26, 0.15, 0.05, 0), 0.45, 6, 22, 0.05),
    "lanceolate": _Blade((0, 0.08, 0.11, 0.11, 0.095, 0.075, 0.05, 0.025, 0), 0.14, 14),
    "palmate": _Blade((), 0.45, 5),
}


class Sprite(NamedTuple):
    """Its base is at the middle of the first column, and it points along the rows."""

    layers: Array  # by row, column and layer; square
    length: float  # of its side, in the look's `leaf_length_m`
    area: float  # of its green, in squares of that length


@functools.cache
def leaf_sprite(shape: str) -> Sprite:
    """A blade on its stalk, with its veins and its fold."""
    blade, noise = _BLADES[shape], Noise(_PX, _PX)
    side = 1 + blade.stalk
    grid = (np.arange(_PX, dtype=np.float32) + 0.5) * (side / _PX)
    along, across = np.meshgrid(grid - blade.stalk, grid - side / 2)
    across = across - 0.12 * np.maximum(along, 0) * (1 - along) * (1 + (shape == "lanceolate"))
    out = np.abs(across)
    if shape == "palmate":
        reach, angle = np.hypot(along - 0.2, out), np.arctan2(out, along - 0.2)
        off = np.abs((angle / 0.85 + 0.5) % 1 - 0.5)
        inside = reach < (0.8 - 0.085 * angle**2) * (1 - 0.85 * off - 0.07 * (off * 7 % 1))
        rib, between = reach * off, 2 * off
    else:
        # Veins, and the lobes or teeth in which they end, sweep toward the tip.
        swept = along - 0.75 * out + 0.4 / blade.veins * (across > 0)
        between = 2 * np.abs((swept * blade.veins + 0.5) % 1 - 0.5)
        half = _curve(blade.half_widths, along)
        half *= 1 - blade.tooth_depth * (1 - along * blade.teeth % 1)
        if shape == "lobed":
            half *= 1 - 0.55 * between**2.2 * step(along, 1.05, 0.8)
        inside, rib = (out < half) & (along > 0) & (along < 1), out
    vein = np.maximum(step(rib, 0.015, 0.004), 0.55 * step(between, 0.16, 0))
    stalk = (along < 0.2) & (out < 0.011)
    layers = np.zeros((_PX, _PX, LAYERS), np.float32)
    mottle = 0.05 * noise.clouds(5, 5, 0.9)
    layers[..., SHADE] = (inside | stalk) * (0.92 + 0.08 * np.sign(across) + 0.4 * vein + mottle)
    layers[..., YELLOW] = np.where(inside, 0.6 * vein + mottle, 1)
    relief = 0.35 * out - 0.7 * out**2 - 0.3 * (along - 0.45) ** 2
    relief += 0.035 / blade.veins * np.sqrt(between + 0.05)
    layers[..., RISE_Y], layers[..., RISE_X] = np.gradient(relief, side / _PX)
    return Sprite(layers, side, float(inside.mean()) * side**2)


def _curve(heights: tuple[float, ...], at: Array) -> Array:
    """Through heights at even steps from 0 to 1, with its corners rounded."""
    places = np.linspace(0, 1, len(heights))
    straight = np.interp(np.linspace(0, 1, 65), places, heights)
    straight[3:-3] = np.convolve(straight, np.ones(7) / 7, "valid")
    return np.asarray(np.interp(at, np.linspace(0, 1, 65), straight))


@functools.lru_cache(32)
def needle_sprite(shape: str, needle: float) -> Sprite:
    """A shoot whose needles are each this share of its length."""
    random, size = np.random.default_rng(0), 2 * _PX
    # Where along the shoot they start, their number, their widest angle, their width over length.
    start, count, widest, slender = {
        "brush": (0.02, 26 / needle, 1.05, 0.085),
        "comb": (0.02, 14 / needle, 1.2, 0.085),
        "tufts": (0.15, 130, 0.95, 0.0075 / needle),
        "plumes": (0.2, 70, 1.35, 0.005 / needle),
    }[shape]
    end, count = 1 - needle, min(int(count), 600)
    places = np.sort(random.uniform(min(start, end / 2), end, count))
    sides = (-1.0) ** np.arange(count)
    if shape == "comb":
        places = np.linspace(start, end, count)
        spread = random.uniform(0.8, 1, count)
    else:
        spread = np.sin(random.uniform(0, np.pi / 2, count))
    angles = sides * widest * spread * (1 - 0.8 * step(places, end - 0.6 * needle, end))
    pictures = [Image.new("F", (size, size)) for _ in range(LAYERS)]
    pens = [ImageDraw.Draw(picture) for picture in pictures]
    pens[SHADE].line([0, size / 2, end * size, size / 2], -1.0, size // 70)
    for i in random.permutation(count):
        heading = np.exp(1j * angles[i]) * needle * random.uniform(0.8, 1)
        outline = np.array([0, 0.15 + 0.5j, 0.8 + 0.5j, 1, 0.8 - 0.5j, 0.15 - 0.5j])
        corners = size * (places[i] + 0.5j + heading * (outline.real + 1j * slender * outline.imag))
        young = float(step(places[i], 0.5 * end, end))
        values = random.uniform(0.6, 1.25) + 0.2 * young, 0.3 * young, *random.normal(0, 0.3, 2)
        for pen, value in zip(pens, values, strict=True):
            pen.polygon([(corner.real, corner.imag) for corner in corners], float(value))
    layers = np.stack([np.asarray(picture) for picture in pictures], axis=-1)
    return Sprite(layers, 1, float((layers[..., SHADE] > 0).mean()))
