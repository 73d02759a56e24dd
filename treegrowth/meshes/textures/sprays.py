"""Sprays of foliage for cards: from one shoot with a few leaves, to a bough with a thousand.

A picture holds four sprays, two by two. Each is a square that grows from its lower left corner
toward the opposite one. Here a point in it is a complex number, x to the right and y up.
"""

import functools
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageDraw

from treegrowth.core.compiling import Array, kernel
from treegrowth.meshes.colours import linear_colour, screen_colours
from treegrowth.meshes.textures.sprites import (
    LAYERS,
    RISE_X,
    RISE_Y,
    SHADE,
    YELLOW,
    Sprite,
    leaf_sprite,
    needle_sprite,
)
from treegrowth.meshes.textures.texture import Texture, normal_map
from treegrowth.scene.parts.look import Look

LARGEST = 7  # of the sizes of spray. Size 0 is one shoot, and each has twice the area of the last
_MARGIN = 0.012  # of a square, which stays empty so that its neighbours do not bleed into it
_DIAGONAL = np.exp(0.25j * np.pi)
_YELLOWING = np.array([0.45, 0.15, -0.25], np.float32)


class Habit(NamedTuple):
    """All that the form of a spray depends on. With no shape it is bare."""

    shape: str = ""
    needle: float = 0  # a needle's length over its shoot's, or 0 for blades
    splay: float = 1  # of the leaves from their twig, as a share of the usual angle

    @classmethod
    def of(cls, look: Look) -> "Habit":
        splay = 1 - 0.7 * look.droop if look.twig_habit else 1  # they hang as their twig does
        if look.foliage == "blades":
            return cls(look.leaf_shape, 0, splay)
        needle = np.clip(look.needle_length_m / look.leaf_length_m, 0.05, 0.7)
        return cls(look.needle_shape, round(float(needle), 2), splay)

    @property
    def sprite(self) -> Sprite:
        return needle_sprite(self.shape, self.needle) if self.needle else leaf_sprite(self.shape)

    @property
    def reach(self) -> float:
        """The length of a sprite, over the side of the square of one shoot."""
        reaches = {"lanceolate": 0.5, "tufts": 0.46, "plumes": 0.55, "brush": 0.4, "comb": 0.4}
        return reaches.get(self.shape, 0.43)

    @property
    def per_shoot(self) -> int:
        counts = {"lanceolate": 10, "tufts": 7, "plumes": 3, "brush": 13, "comb": 11}
        return counts.get(self.shape, 8)


@dataclass(frozen=True, eq=False)
class Sprays:
    """Four sprays of one habit and size."""

    layers: Array  # by row from the bottom, column and layer

    @functools.cached_property
    def cover(self) -> float:
        """The share of a card that is green or, if none is, that is wood."""
        shade = self.layers[..., SHADE]
        return float((shade > 0).mean() or (shade < 0).mean())


@functools.lru_cache(64)
def spray_texture(look: Look, habit: Habit, size: int, side_px: int) -> Texture:
    """Sprays in a species' colours."""
    return _coloured(sprays_of(habit, size, side_px).layers, look)


@functools.lru_cache(16)
def blade_texture(look: Look) -> Texture:
    """The veins of one leaf, with its base at the bottom, for a polygon that has its outline."""
    layers = leaf_sprite("elliptic").layers
    size = len(layers)
    blade = layers[size // 4 : -size // 4, size // 10 :].transpose(1, 0, 2)
    texture = _coloured(blade[..., [SHADE, YELLOW, RISE_Y, RISE_X]], look)
    return Texture(texture.colour.convert("RGB"), texture.normals)


def _coloured(layers: Array, look: Look) -> Texture:
    """Where it is cut away it has its mean colour, so that edges stay clean when it is blurred."""
    layers = layers[::-1]
    solid = layers[..., SHADE] != 0
    shade, yellow, rise_x, rise_y = layers[solid].T[..., None]
    leaf, twig = (
        linear_colour(look.leaf_colour),
        linear_colour(look.twig_colour or look.bark_colour),
    )
    colours = np.where(shade > 0, leaf * (1 + yellow * _YELLOWING), -twig) * shade
    picture, normals = np.zeros((*solid.shape, 4), np.uint8), np.zeros((*solid.shape, 3), np.uint8)
    picture[..., :3], normals[:] = screen_colours(colours.mean(axis=0)), (128, 128, 255)
    picture[solid] = np.column_stack([screen_colours(colours), np.full(len(shade), 255, np.uint8)])
    normals[solid] = np.asarray(normal_map(rise_x, rise_y))[:, 0]
    return Texture(Image.fromarray(picture), Image.fromarray(normals).reduce(2))


def shoot_m2(look: Look) -> float:
    """The leaf area on a card of size 0, when its leaves have their true length."""
    habit = Habit.of(look)
    side_m = look.leaf_length_m * habit.sprite.length / habit.reach
    return shoot_cover(look) * side_m**2


def shoot_cover(look: Look) -> float:
    """The share of a card of size 0 that is green."""
    return sprays_of(Habit.of(look), 0, 96).cover


def size_for(area_m2: Array | float, look: Look) -> Array:
    """The size of spray whose leaves are nearest their true length, on a card of this area."""
    doublings = np.log2(np.maximum(area_m2, 1e-30) / shoot_m2(look))
    return np.asarray(np.clip(np.rint(doublings), 0, LARGEST), int)


@functools.lru_cache(32)
def sprays_of(habit: Habit, size: int, side_px: int) -> Sprays:
    """`side_px` is of each of the four."""
    squares = [_spray(habit, size, side_px, np.random.default_rng(seed)) for seed in range(4)]
    return Sprays(np.concatenate([np.hstack(squares[:2]), np.hstack(squares[2:])]))


def _spray(habit: Habit, size: int, side_px: int, random: np.random.Generator) -> Array:
    scale = 2 ** (-size / 2)
    reach = habit.reach * scale
    points, parents = _twigs(round(1.1 * 2**size) if size else 1, reach, random)
    lengths = np.abs(points - points[parents])
    to_tip, tips = np.zeros(len(points)), (~np.isin(np.arange(len(points)), parents)).astype(int)
    ends = np.flatnonzero(tips)
    for node in range(len(points) - 1, 0, -1):
        tips[parents[node]] += tips[node]
        to_tip[parents[node]] = max(to_tip[parents[node]], to_tip[node] + lengths[node])

    wood = Image.new("F", (side_px, side_px))
    pen = ImageDraw.Draw(wood)
    widths = 0.012 * scale * (tips**0.33 + 0.4 * np.minimum(to_tip / scale, 1)) * side_px
    for node in range(1, len(points)):
        line = side_px * points[[parents[node], node]]
        pen.line([(at.real, at.imag) for at in line], -0.8, max(1, round(widths[node])))
    layers = np.zeros((side_px, side_px, LAYERS), np.float32)
    layers[..., SHADE] = np.asarray(wood)
    if not habit.shape:
        return layers

    shoots = []
    for end in ends:
        path = [end]
        while path[-1]:
            path.append(parents[path[-1]])
        shoots.append(_along_shoot(habit, points[path], scale, random))
    bases, spans = random.permutation(np.hstack(shoots), axis=1)
    count = len(bases)
    # Each is drawn as if tilted out of the card, and the first lie in the shade of the others.
    tilts = random.normal(0, (0.25, 0.2 if habit.needle else 0.45), (count, 2)) @ (1, 1j)
    widths = random.choice([-1, 1], count) * np.maximum(np.cos(tilts.imag), 0.5)
    tones = random.normal(0, (0.1, 0.15), (count, 2))
    tones[:, 0] += np.linspace(0.82, 1.12, count)
    spans = _clear_of_edges(habit.sprite, bases, spans, widths)
    _stamp(layers, habit.sprite.layers, side_px * bases, side_px * spans, widths, tilts, tones)
    return layers


def _twigs(count: int, reach: float, random: np.random.Generator) -> tuple[Array, Array]:
    """A branching system with `count` tips, spread evenly: its points and their parents."""
    tips = np.full(count, (1 - 0.8 * reach) * (1 + 1j) + 0.1j * random.normal() * reach * _DIAGONAL)
    # They fill an oval with an uneven rim, or the card's square would show.
    turn, out = 2 * np.pi * random.random(12 * count + 24), random.random(12 * count + 24) ** 0.5
    rim = (
        1 + 0.1 * np.sin(3 * turn + 9 * random.random()) + 0.1 * np.sin(7 * turn + random.random())
    )
    oval = out * rim * (0.56 * np.cos(turn) + 0.5j * np.sin(turn)) * (1 - 0.9 * reach)
    places = 0.53 + 0.53j + oval * _DIAGONAL
    places = places[np.abs(places.view(float).reshape(-1, 2) - 0.5).max(axis=1) < 0.5 - 0.5 * reach]
    room = np.abs(places)
    for i in range(1, count):
        room = np.minimum(room, np.abs(places - tips[i - 1]))
        tips[i] = places[(room * random.uniform(0.5, 1, len(room))).argmax()]

    points, parents, paths = np.array([_MARGIN * (1 + 1j)]), [0], np.zeros(1)
    for tip in tips[np.argsort(-np.abs(tips), kind="stable")]:
        # A twig leaves from where its way is short, and so is the whole way from the base.
        away = np.abs(tip - points)
        fork = int(np.argmin(away + 0.68 * paths + (away < 0.8 * reach)))
        shares = np.linspace(0, 1, int(away[fork] / reach * 3.5) + 3)[1:]
        bow = (
            shares
            * (1 - shares)
            * (random.normal(0, (0.2, 0.06)) @ [1 + 0 * shares, np.sin(9 * shares)])
        )
        parents += [fork, *range(len(points), len(points) + len(shares) - 1)]
        points = np.append(points, points[fork] + (tip - points[fork]) * (shares + 1j * bow))
        paths = np.append(paths, paths[fork] + away[fork] * shares)
    return points, np.array(parents)


def _along_shoot(habit: Habit, path: Array, scale: float, random: np.random.Generator) -> Array:
    """The sprites' bases, and the ways to their tips, on a twig given from its tip back."""
    back, rank = np.append(0, np.abs(np.diff(path)).cumsum()), np.arange(habit.per_shoot)
    leafy, reach = min(0.85 * scale, 0.85 * back[-1]), habit.reach * scale
    share = np.maximum(rank - 0.6 + random.uniform(-0.3, 0.3, len(rank)), 0) / rank[-1]
    bases = np.interp(leafy * share, back, path)
    ahead = bases - np.interp(leafy * share + 0.05 * scale, back, path)
    angles = 0.62 + 0.3 * share if habit.needle else 0.7 + 0.45 * share**0.5
    angles *= habit.splay * (rank > 0) * random.choice([-1, 1]) * (-1) ** rank
    angles += random.normal(0, 0.07 if habit.needle else 0.14, len(rank))
    lengths = reach * random.uniform(0.9, 1.15, len(rank))
    if habit.shape in ("brush", "comb"):  # a frond narrows to its tip, and has needles on its axis
        starts = np.arange(0.8 * reach, leafy + 0.5 * reach, 0.8 * reach)
        near, far = (np.interp(at, back, path) for at in (starts, starts - reach))
        spans = ahead / np.abs(ahead) * np.exp(1j * angles) * lengths * (0.75 + 0.5 * share)
        return np.array([np.append(bases, near), np.append(spans, far - near)])
    return np.array([bases, ahead / np.abs(ahead) * np.exp(1j * angles) * lengths])


def _clear_of_edges(sprite: Sprite, bases: Array, spans: Array, widths: Array) -> Array:
    """Sprites that would be cut off shrink, and turn toward the square's far corner."""
    across, along = np.nonzero(sprite.layers[::16, ::16, SHADE])
    along, across = np.array([along, across]) * 16 / len(sprite.layers)
    shapes = along + 1j * widths[:, None] * (across - 0.5)
    for _ in range(6):
        points = np.ascontiguousarray(bases[:, None] + spans[:, None] * shapes).view(float)
        cut = np.abs(points - 0.5).max(axis=1) > 0.5 - 2 * _MARGIN
        turn = np.clip(np.angle((1 + 1j - bases) / spans), -0.15, 0.15)
        spans = np.where(cut, 0.92 * np.exp(1j * turn) * spans, spans)
    return spans


@kernel
def _stamp(
    layers: Array,
    sprite: Array,
    bases_px: Array,
    spans_px: Array,
    widths: Array,
    tilts: Array,
    tones: Array,
) -> None:
    size, last = len(sprite), len(layers) - 1
    for i in range(len(bases_px)):
        middle, reach = bases_px[i] + spans_px[i] / 2, 0.7 * abs(spans_px[i]) + 1
        to_sprite, heading = size / spans_px[i], spans_px[i] / abs(spans_px[i])
        for y in range(max(int(middle.imag - reach), 1), min(int(middle.imag + reach), last)):
            for x in range(max(int(middle.real - reach), 1), min(int(middle.real + reach), last)):
                local = (complex(x + 0.5, y + 0.5) - bases_px[i]) * to_sprite
                column, row = local.real, local.imag / widths[i] + size / 2
                if not (0 <= column < size and 0 <= row < size):
                    continue
                texel, pixel = sprite[int(row), int(column)], layers[y, x]
                if texel[SHADE]:
                    rise = (complex(texel[RISE_X], texel[RISE_Y] * widths[i]) + tilts[i]) * heading
                    pixel[SHADE] = texel[SHADE] * tones[i, 0]
                    pixel[YELLOW] = texel[YELLOW] + tones[i, 1]
                    pixel[RISE_X], pixel[RISE_Y] = rise.real, rise.imag
