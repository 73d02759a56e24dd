"""Bark: a tile of colour and relief for each pattern. Wood runs up the picture."""

import functools
from collections.abc import Callable

import numpy as np
from PIL import Image

from treegrowth.core.compiling import Array
from treegrowth.meshes.colours import linear_colour, screen_colours
from treegrowth.meshes.textures.noise import Noise, step
from treegrowth.meshes.textures.texture import Texture, normal_map
from treegrowth.scene.parts.look import Look

TILE_M, TILE_ASPECT = 0.6, 2  # its width on a trunk, and its height over its width
_WIDTH_PX = 512
_MARKS_PX = 192
_THICK = 0.16 / 0.03  # wood has none of the twigs' colour from this many times their diameter


def bark_texture(look: Look) -> Texture:
    """It is as light as the lightest of the look's barks, which `bark_tints` darken."""
    return _texture(look.bark_pattern, tuple(_lightest(look)))


def wood_colours(look: Look, diameter_m: Array, height: Array) -> Array:
    """The linear colour of wood of each diameter, at each share of its tree's height."""
    young = young_colours(look, diameter_m)
    if not look.old_bark_colour:
        return young
    # Mixed as the eye sees them, or a little white would outshine much black.
    old = old_shares(look, diameter_m, height)[:, None]
    return np.asarray(
        (young**0.5 * (1 - old) + linear_colour(look.old_bark_colour) ** 0.5 * old) ** 2
    )


def old_shares(look: Look, diameter_m: Array, height: Array) -> Array:
    """How much of the bark is old: it forms on thick wood, from the ground up."""
    thick = step(diameter_m / look.old_bark_diameter_m, 0.4, 1.6)
    return np.asarray(thick * step(height / look.old_bark_height, 1.6, 0.4))


def young_colours(look: Look, diameter_m: Array) -> Array:
    """The linear colour of wood of each diameter, where its bark is not old."""
    bark, twig = (
        linear_colour(c) for c in (look.bark_colour, look.twig_colour or look.bark_colour)
    )
    thick = step(diameter_m, look.twig_diameter_m, _THICK * look.twig_diameter_m)
    return np.asarray(twig + thick[:, None] * (bark - twig))


def bark_tints(look: Look, diameter_m: Array, height: Array) -> Array | None:
    """What `lightest_bark` is multiplied by, if the wood has more than one colour."""
    if not (look.twig_colour or look.old_bark_colour):
        return None
    return np.asarray(wood_colours(look, diameter_m, height) / _lightest(look))


def lightest_bark(look: Look) -> str:
    """A colour with the most red, green and blue of any of the look's barks."""
    codes = look.bark_colour, look.twig_colour, look.old_bark_colour, "#010101"
    return "#" + bytes(map(max, *(bytes.fromhex(code[1:]) for code in codes if code))).hex()


@functools.cache
def bark_marks(pattern: str) -> Array:
    """A small tile for pictures: how light it is, and the share of old bark that covers it."""
    noise = Noise(_MARKS_PX, TILE_ASPECT * _MARKS_PX)
    tone = _PATTERNS[pattern](noise)[1].mean(axis=2)
    tone /= tone.mean()
    # Bark ages first in its cracks and scars.
    late = tone / tone.std() + noise.clouds(7, 3, 0.8)
    rank = late.argsort(axis=None).argsort().reshape(late.shape) / late.size
    return np.dstack([tone, rank]).astype(np.float32)


def _lightest(look: Look) -> Array:
    return linear_colour(lightest_bark(look))


@functools.lru_cache(16)
def _texture(pattern: str, colour: tuple[float, ...]) -> Texture:
    tint, normals = _tile(pattern)
    return Texture(Image.fromarray(screen_colours(tint * np.array(colour, np.float32))), normals)


@functools.cache
def _tile(pattern: str) -> tuple[Array, Image.Image]:
    """What the bark's colour is multiplied by, with a mean of 1, and the normals."""
    noise = Noise(_WIDTH_PX, TILE_ASPECT * _WIDTH_PX)
    height_mm, tint = _PATTERNS[pattern](noise)
    height_px = height_mm * np.float32(_WIDTH_PX / TILE_M / 1000)
    right, down = ((np.roll(height_px, -1, k) - np.roll(height_px, 1, k)) / 2 for k in (1, 0))
    return tint / tint.mean(dtype=float).astype(np.float32), normal_map(right, -down)


def _stained(shade: Array, *stains: tuple[Array, tuple[float, float, float]]) -> Array:
    """Shades of grey, each stain multiplying them by its colour as far as it covers them."""
    tint = np.maximum(shade, 0.02)[..., None] * np.ones(3, np.float32)
    for cover, colour in stains:
        tint *= 1 + cover[..., None] * (np.array(colour, np.float32) - 1)
    return np.asarray(tint)


def _furrowed(noise: Noise) -> tuple[Array, Array]:
    """Ridges that part and join, cracked across into blocks."""
    edge, draw, _ = noise.cells(15, 5, 0.085)
    crack, block, _ = noise.cells(15, 24, 0.14)
    grain, grit = noise.clouds(50, 22, 0.75), noise.clouds(70, 130, 0.8)
    ridge = step(edge + 0.018 * grain, -0.02, 0.24)
    cracked = (1 - step(crack, 0, 0.05)) * step(noise.clouds(9, 20), -0.7, 0.7)
    height_mm = ridge * (8 + 3 * draw + 2 * block - 2.5 * cracked) + 0.6 * grain + 0.3 * grit
    shade = (0.2 + ridge) * (0.85 + 0.3 * block + 0.12 * grain + 0.13 * grit) * (1 - 0.5 * cracked)
    lichen = step(noise.clouds(3, 4, 0.8), 0.3, 1.8) * ridge
    return height_mm, _stained(shade, (1 - ridge, (1.1, 0.9, 0.75)), (lichen, (1.1, 1.35, 1.25)))


def _plated(noise: Noise) -> tuple[Array, Array]:
    """Broad plates between deep fissures, flaking in thin layers."""
    edge, draw, _ = noise.cells(10, 6, 0.085)
    rim, flake, _ = noise.cells(22, 26, 0.13)
    grit = noise.clouds(60, 70, 0.8)
    plate, layer = step(edge + 0.008 * grit, 0, 0.13), step(rim, 0, 0.07)
    height_mm = plate * (7 + 3 * draw + 2.2 * flake * layer) + 0.35 * grit
    shade = (0.14 + plate) * (0.7 + 0.25 * draw + 0.3 * flake + 0.11 * grit) * (0.75 + 0.25 * layer)
    grey = step(flake + 0.25 * noise.clouds(5, 6), 0.3, 0.9) * plate
    return height_mm, _stained(shade, (1 - grey, (1.05, 0.97, 0.9)), (grey, (0.9, 1.1, 1.25)))


def _scaly(noise: Noise) -> tuple[Array, Array]:
    """Small scales that lift at their lower edges."""
    edge, draw, above = noise.cells(22, 32, 0.11)
    grit, patches = noise.clouds(70, 100, 0.8), noise.clouds(5, 4, 0.7)
    scale = step(edge, 0, 0.1)
    height_mm = scale * (1 + 2 * draw - 1.8 * above) + 0.25 * grit + 0.8 * noise.clouds(14, 5)
    shade = (0.5 + 0.5 * scale) * (0.75 + 0.45 * draw - 0.25 * above + 0.12 * grit)
    return height_mm, _stained(shade, (step(patches + 2 * draw, 0.5, 2.5), (1.0, 1.25, 1.4)))


def _smooth(noise: Noise) -> tuple[Array, Array]:
    """Faint wrinkles across, with pale lichens and streaks of green."""
    wrinkles, grit = noise.clouds(7, 90, 0.6), noise.clouds(90, 200, 0.8)
    scars = step(noise.clouds(5, 45, 0.5), 2.1, 2.9)
    height_mm = 0.14 * wrinkles + 0.08 * grit + 1.1 * noise.clouds(5, 3, 0.2) - 0.8 * scars
    shade = (1 + 0.06 * wrinkles + 0.08 * grit + 0.13 * noise.clouds(4, 6, 0.8)) * (1 - scars / 2)
    lichen, algae = step(noise.clouds(6, 16, 0.7), 1.1, 1.5), step(noise.clouds(4, 1.5, 0.7), 0, 2)
    return height_mm, _stained(shade, (lichen, (1.35, 1.4, 1.4)), (algae, (0.72, 0.76, 0.62)))


def _papery(noise: Noise) -> tuple[Array, Array]:
    """Pale bands with dark lenticels across them, and rough black scars."""
    bands, grit = noise.clouds(2, 30, 0.8), noise.clouds(60, 70, 0.8)
    lenticels = step(noise.clouds(9, 150, 0.25), 1.4, 2.0)
    scars = step(noise.clouds(3.5, 7, 0.6) + 0.45 * noise.clouds(6, 70) + 0.15 * grit, 1.4, 1.75)
    height_mm = 0.15 * bands + 0.4 * lenticels + scars * (1.1 * grit - 1)
    shade = (
        (1 + 0.07 * bands + 0.03 * grit) * (1 - 0.75 * lenticels) * (1 - scars * (0.94 - grit / 40))
    )
    return height_mm, _stained(shade, (step(noise.clouds(2, 14, 0.7), 0.6, 1.6), (0.9, 0.8, 0.68)))


def _peeling(noise: Noise) -> tuple[Array, Array]:
    """Long strips of older bark, in several colours, over the smooth new."""
    fibre = noise.clouds(70, 8, 0.8)
    grey, tan, old = (
        step(noise.clouds(across, 1.6, 0.55) + 0.08 * fibre, least, least + 0.1)
        for across, least in ((5, 0.1), (7, 0.6), (9, 1.3))
    )
    height_mm = 0.5 * grey + 0.7 * tan + old * (2 + 0.5 * fibre) + 0.08 * fibre
    shade = 1 + (0.04 + 0.12 * old) * fibre + 0.06 * noise.clouds(6, 5, 0.8)
    stains = (grey, (0.66, 0.72, 0.8)), (tan, (0.9, 0.76, 0.6)), (old, (0.55, 0.42, 0.34))
    return height_mm, _stained(shade, *stains)


_PATTERNS: dict[str, Callable[[Noise], tuple[Array, Array]]] = {
    "furrowed": _furrowed,
    "plated": _plated,
    "scaly": _scaly,
    "smooth": _smooth,
    "papery": _papery,
    "peeling": _peeling,
}
