"""The pieces of one tree's mesh, whole or within a budget of triangles."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from treegrowth.core.geometry import Geometry
from treegrowth.meshes.cards import Cards, bare_shoots, joined, make_cards, merged, twig_cards
from treegrowth.meshes.colours import linear_colour
from treegrowth.meshes.dead import dead_colour, dead_surface
from treegrowth.meshes.leaves import make_blades, natural_counts, own_blades, tree_areas_m2
from treegrowth.meshes.seasons import turning_tints
from treegrowth.meshes.surface import Surface
from treegrowth.meshes.textures.bark import bark_texture, lightest_bark
from treegrowth.meshes.textures.sprays import (
    Habit,
    blade_texture,
    size_for,
    spray_texture,
    sprays_of,
)
from treegrowth.meshes.textures.texture import Texture
from treegrowth.meshes.wood import Pruned, Wood
from treegrowth.scene.parts.look import Look
from treegrowth.structure.vectors import unit

WOOD, LEAVES, TWIGS, BILLBOARD, OBSTACLE = "wood", "leaves", "twigs", "billboard", "obstacle"
DEAD = "dead"
SOLID = (WOOD, DEAD)  # the kinds that are seen from outside alone

_WOOD_SHARE, _BARE_WOOD_SHARE = 0.45, 0.7  # of a budget
_DEAD_SHARE = 0.15  # of a budget, at the most
_SHOOTS_TO_MERGE = 8  # for each card; more would only take longer
_SPRAY_PX, _FAR_SPRAY_PX, _FAR_TRIANGLES = 512, 256, 3_000
_TWIGS_SIZE = 3
_BARE_SHOOTS = 4  # cards of fine twigs for each cylinder, at most
_CARD_FOR_TWIG = math.pi / 2  # on average a card shows 1/2 of its area, and a rod pi/4 of its side


class Detail(NamedTuple):
    sides: tuple[int, int]  # of a twig and of a trunk
    most_blades: float  # or cards, in the whole mesh
    leaf_corners: int  # of a leaf that the model placed


@dataclass(frozen=True)
class Material:
    name: str
    colour: str  # where there is no texture
    texture: Texture | None = None
    needles: bool = False
    # For a format without colours at its vertices: what may stand in for it, by their tints.
    shades: tuple[tuple[tuple[float, ...], "Material"], ...] = ()


class Piece(NamedTuple):
    kind: str
    material: Material
    surface: Surface


class TreeMesh:
    """Makes the pieces of one tree. `detail.most_blades` is its own share, and 0 leaves it bare."""

    def __init__(
        self, tree: Geometry, looks: list[Look], species: str, detail: Detail, textured: bool
    ) -> None:
        self.tree, self._looks, self._species = tree, looks, species
        self._look, self._detail, self._textured = looks[tree.trees["species"][0]], detail, textured
        self._wood = Wood(tree, detail.sides, self._look if textured else None)
        self.enlargement = (
            1.0  # the length of the largest plain blades made, over their true length
        )

    def pieces(self, triangles: float = math.inf) -> list[Piece]:
        """The wood, any leaves or cards of the twigs that did not fit, and any dead branches."""
        dead = dead_surface(self.tree, self._detail.sides, _DEAD_SHARE * triangles)
        if dead is None:
            return self._living(triangles)
        material = Material(f"dead_{self._species}", dead_colour(self._look))
        return [*self._living(triangles - len(dead.faces)), Piece(DEAD, material, dead)]

    def _living(self, triangles: float) -> list[Piece]:
        wanted = math.ceil(self._detail.most_blades) * (self._corners - 2)
        if wanted:
            share = max(_WOOD_SHARE, 1 - wanted / triangles)
        else:
            fits = self._wood.whole().triangles <= triangles and not self._look.twig_habit
            share = 1 if fits or not self._textured else _BARE_WOOD_SHARE
        pruned = self._wood.within(share * triangles)
        pieces = [self._bark(pruned)]
        left = triangles - pruned.triangles
        side_px = _SPRAY_PX if triangles > _FAR_TRIANGLES else _FAR_SPRAY_PX
        if left < 2:
            return pieces
        if wanted and self._textured and self.tree.leaves is None:
            pieces.append(self._leaf_cards(pruned, min(left, wanted) // 2, side_px))
        elif wanted:
            pieces.append(self._blades(left))
        elif self._textured and (self._look.twig_habit or not self._wood.drawn(pruned).all()):
            pieces.append(self._twig_cards(pruned, left / 2, side_px))
        return [piece for piece in pieces if len(piece.surface.faces)]

    @cached_property
    def _corners(self) -> int:
        return 4 if self.tree.leaves is None else self._detail.leaf_corners

    def _bark(self, pruned: Pruned) -> Piece:
        look, name, surface = self._look, f"bark_{self._species}", self._wood.surface(pruned)
        whole = Material(name, look.bark_colour, bark_texture(look) if self._textured else None)
        if not look.old_bark_colour:
            return Piece(WOOD, whole, surface)
        if not self._textured:
            whole = replace(whole, colour=lightest_bark(look))
            diameter_m = self.tree.cylinders["diameter_m"][np.maximum(surface.cylinder, 0)]
            surface = replace(surface, tints=self._wood.tints(look, surface, diameter_m))
        shades = []
        kinds = {"": look.bark_colour, "_old": look.old_bark_colour, "_thin": look.twig_colour}
        for ending, colour in kinds.items():
            if colour:
                plain = Look(bark_pattern=look.bark_pattern, bark_colour=colour)
                tint = linear_colour(colour) / linear_colour(lightest_bark(look))
                texture = bark_texture(plain) if self._textured else None
                shades.append((tuple(tint), Material(name + ending, colour, texture)))
        return Piece(WOOD, replace(whole, shades=tuple(shades)), surface)

    def _leaf_material(self, texture: Texture | None, suffix: str = "") -> Material:
        look = self._look
        name = f"leaf_{self._species}{suffix}"
        return Material(name, look.leaf_colour, texture, look.foliage == "needles")

    def _blades(self, triangles: float) -> Piece:
        tree = self.tree
        if tree.leaves is None:
            count = min(self._detail.most_blades, np.floor(triangles / 2) - 0.5)
            blades, natural = (
                make_blades(tree, self._looks, count),
                natural_counts(tree, self._looks)[0],
            )
        else:
            natural = len(tree.leaves)
            corners = int(np.clip(np.floor(triangles / natural / 2) * 2 + 2, 4, self._corners))
            blades = own_blades(tree, corners).thinned(int(min(triangles / 2, natural)))
        self.enlargement = max(self.enlargement, math.sqrt(natural / max(len(blades.cylinder), 1)))
        if not self._textured:
            return Piece(LEAVES, self._leaf_material(None), blades.surface())
        tangents = np.repeat(-unit(blades.across_m), len(blades.outline), axis=0)
        material = self._leaf_material(blade_texture(self._look))
        return Piece(LEAVES, material, replace(blades.surface(), tangents=tangents))

    def _leaf_cards(self, pruned: Pruned, count: float, side_px: int) -> Piece:
        habit, natural = Habit.of(self._look), self._detail.most_blades
        size = int(size_for(tree_areas_m2(self.tree)[0] / count, self._look))
        cover = sprays_of(habit, size, side_px).cover
        cards = make_cards(self.tree, self._looks, min(natural, _SHOOTS_TO_MERGE * count))
        material = self._leaf_material(spray_texture(self._look, habit, size, side_px), f"_{size}")
        surface = self._surface(cards, cover, int(count), pruned)
        turned = turning_tints(self._look, 0.618 * surface.cylinder % 1)
        return Piece(LEAVES, material, replace(surface, tints=turned * surface.tints))

    def _twig_cards(self, pruned: Pruned, most: float, side_px: int) -> Piece:
        cards = twig_cards(self.tree, np.flatnonzero(~self._wood.drawn(pruned)))
        cards = replace(cards, area_m2=_CARD_FOR_TWIG * cards.area_m2)
        cover = sprays_of(Habit(), _TWIGS_SIZE, side_px).cover
        if self._look.twig_habit:
            shoots = bare_shoots(self.tree, self._looks, _BARE_SHOOTS * len(self.tree.cylinders))
            cards = joined(cards, replace(shoots, area_m2=cover * shoots.area_m2))
        count = int(min(most, len(cards.cylinder)))
        texture = spray_texture(self._look, Habit(), _TWIGS_SIZE, side_px)
        material = Material(f"twig_{self._species}", self._look.bark_colour, texture)
        return Piece(TWIGS, material, self._surface(cards, cover, count, pruned))

    def _surface(self, cards: Cards, cover: float, count: int, pruned: Pruned) -> Surface:
        if count and (
            count < len(cards.cylinder) or pruned.triangles < self._wood.whole().triangles
        ):
            cards = merged(cards, cover, count, self.tree, self._wood.drawn(pruned))
        return cards.surface(cover)
