"""Foliage as cards: squares that each show a spray, and stand by one corner on a twig.

The green on a tree's cards adds up to its leaf area.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from treegrowth.core.ancestry import (
    path_sum,
)
from treegrowth.core.compiling import Array
from treegrowth.core.geometry import GOLDEN_ANGLE, Geometry
from treegrowth.meshes.leaves import draws_for, share_out, tree_areas_m2
from treegrowth.meshes.surface import Surface, fans
from treegrowth.meshes.textures.sprays import shoot_cover, shoot_m2
from treegrowth.meshes.twigs import shoots_on_twigs
from treegrowth.scene.parts.look import Look
from treegrowth.structure.axes import lengths_m, ranks_in, starts_of
from treegrowth.structure.vectors import dot, unit

_UP = np.array([0, 0, 1.0])
_FOLD_RAD = 0.3  # by which each half falls away from the twig, so that no view is edge on
_CORNERS_UV = np.array([[0, 0], [1, 0], [1, 1], [0, 1]], np.float32)
_STEPS_BACK, _MOST_SHIFT = 3, 0.3  # in cylinders, and in a card's length
_MIDDLE = 0.52  # of a spray's green, along its card
_LINK = 0.6  # of a card's length: where the next one on a fine twig stands


class Twigs(NamedTuple):
    """Straight pieces of fine twig."""

    cylinder: Array  # the row of the one that bears it
    ends_m: Array


@dataclass(frozen=True, eq=False)
class Cards:
    """Each has an area of green. Its size follows from that, and from the picture on it."""

    cylinder: Array  # the row of the one that bears it
    area_m2: Array
    anchor_m: Array
    along: Array  # from the corner on the twig to the opposite one
    facing: Array
    anchored: Array  # how far along the card its anchor lies, from 0 to 1
    draw: Array  # from 0 to 1. It chooses the spray and its tint

    def diagonals_m(self, cover: Array | float) -> Array:
        """`cover` is the share of a card that is green."""
        return np.asarray(np.sqrt(2 * self.area_m2 / cover))

    def corners_m(self, cover: Array | float) -> Array:
        """By card, corner and axis. They start on the twig, and wind round `facing`."""
        diagonal_m = self.diagonals_m(cover)[:, None]
        base_m = self.anchor_m - self.anchored[:, None] * diagonal_m * self.along
        middle_m = base_m + diagonal_m / 2 * (self.along - np.sin(_FOLD_RAD) * self.facing)
        right_m = diagonal_m / 2 * np.cos(_FOLD_RAD) * np.cross(self.along, self.facing)
        corners = [base_m, middle_m + right_m, base_m + diagonal_m * self.along, middle_m - right_m]
        corners_m = np.stack(corners, axis=1)
        corners_m[..., 2] = np.maximum(corners_m[..., 2], 0.01 * diagonal_m)  # above the ground
        return corners_m

    def uv(self) -> Array:
        """By card, corner and axis, in a picture of four sprays."""
        spray = (4 * self.draw).astype(int)
        origin = np.column_stack([spray % 2, spray // 2]).astype(np.float32)
        return np.asarray((origin[:, None] + _CORNERS_UV) / 2)

    def tints(self) -> Array:
        """Linear colours, up to 1, by which no two neighbours are quite alike."""
        light, yellow = (4 * self.draw % 1)[:, None], (97 * self.draw % 1)[:, None]
        return np.asarray((1 - 0.18 * light) * (1 - yellow * np.array([0.15, 0.02, 0.2])))

    def surface(self, cover: float) -> Surface:
        right = np.cross(self.along, self.facing)
        falls = np.array([[0], [_FOLD_RAD], [0], [-_FOLD_RAD]])
        normals = unit((self.facing[:, None] + 1.5 * falls * right[:, None]).reshape(-1, 3))
        tangents = np.repeat(self.along + right, 4, axis=0)
        return Surface(
            self.corners_m(cover).reshape(-1, 3),
            normals,
            self.uv().reshape(-1, 2),
            fans(len(right), 4),
            np.repeat(self.cylinder, 4),
            unit(tangents - dot(tangents, normals)[:, None] * normals),
            np.repeat(self.tints(), 4, axis=0),
        )


def shoot_counts(geometry: Geometry, looks: Sequence[Look]) -> Array:
    """How many shoots of its species' size each tree's leaf area makes."""
    species, areas_m2 = geometry.trees["species"], np.ones(len(looks))
    for used in np.unique(species):
        areas_m2[used] = shoot_m2(looks[used])
    return np.asarray(tree_areas_m2(geometry) / areas_m2[species])


def make_cards(geometry: Geometry, looks: Sequence[Look], most: float) -> Cards:
    """A card for each shoot or, if that makes more than `most`, fewer that each show several."""
    natural = shoot_counts(geometry, looks)
    by_tree = np.ceil(natural * min(1, most / max(natural.sum(), 1)))
    leafy, counts = share_out(geometry, by_tree)
    row, rank = np.repeat(leafy, counts), ranks_in(counts)
    tree = geometry.per_cylinder(np.arange(len(by_tree)))[row]
    species = geometry.trees["species"][tree]
    draws = draws_for(geometry.end_m[leafy] - geometry.base_m[leafy], counts)
    twig_m = geometry.end_m[row] - geometry.start_m[row]
    ahead = unit(twig_m)

    # Shoots spiral round their twig, and the first on a tip continues it.
    leads = (rank == 0) & (geometry.thickest_child[row] < 0)
    place = np.where(leads, 1, 1 - (rank + draws[:, 0]) / np.repeat(counts, counts))
    level = unit(np.cross(ahead, _UP + 0.1 * (draws[:, 1:4] - 0.5)))
    turn = (GOLDEN_ANGLE * rank + 2 * np.pi * np.repeat(draws[starts_of(counts), 7], counts))[
        :, None
    ]
    aside = np.cos(turn) * level + 0.65 * np.sin(turn) * np.cross(level, ahead)
    spread = np.where(leads, 0.15, 0.7 + 0.9 * draws[:, 2])[:, None]
    droop = np.array([look.droop for look in looks])[species, None]
    along = unit(ahead + spread * unit(aside))
    along = unit(along + (0.15 - 2.4 * droop * draws[:, 3:4]) * _UP)
    # They turn their faces to the sky, and out from the stem.
    outward = unit((geometry.end_m[row] - geometry.base_m[row]) * (1, 1, 0))
    facing = _square_to(along, 0.6 * _UP + 0.35 * outward + 1.6 * (draws[:, 4:7] - 0.5))
    # A card that shows many shoots reaches back along its twig, or the crown would swell.
    anchored = _MIDDLE * (1 - np.sqrt(np.minimum(by_tree[tree] / natural[tree], 1)))
    area_m2 = tree_areas_m2(geometry)[tree] / by_tree[tree]
    anchor_m = geometry.start_m[row] + place[:, None] * twig_m
    cards = Cards(row, area_m2, anchor_m, along, facing, anchored, (1e3 * draws[:, 1]) % 1)
    first = starts_of(counts)
    for used in np.unique(species):
        if (look := looks[used]).twig_habit:
            own, bears = species == used, species[first] == used
            link_m = _LINK * cards.diagonals_m(shoot_cover(look))
            shoots = shoots_on_twigs(
                geometry, leafy[bears], counts[bears], link_m[first[bears]], look
            )
            anchor_m[own], along[own] = shoots.base_m, shoots.along
            facing[own] = _square_to(shoots.along, shoots.facing)
            anchored[own] = _MIDDLE * np.maximum(1 - shoots.twig_m / link_m[own], 0)
    return cards


def bare_shoots(geometry: Geometry, looks: Sequence[Look], most: float) -> Cards:
    """The cards of the species that have fine twigs, each with its whole area as its green."""
    species = geometry.per_cylinder(geometry.trees["species"])
    has_twigs = np.array([look.twig_habit is not None for look in looks])[species]
    if not has_twigs.all():
        cylinders = geometry.cylinders.copy()
        cylinders["leaf_area_m2"] *= has_twigs
        geometry = replace(geometry, cylinders=cylinders)
    cards, cover = make_cards(geometry, looks, most), np.ones(len(looks))
    for used in np.unique(species[cards.cylinder]):
        cover[used] = shoot_cover(looks[used])
    return replace(cards, area_m2=cards.area_m2 / cover[species[cards.cylinder]])


def fine_twigs(geometry: Geometry, looks: Sequence[Look], most: float) -> Twigs:
    """Up to about `most` pieces, where the leaves would be: each shoot's axis and a side twig."""
    if not (most and any(look.twig_habit for look in looks)):
        return Twigs(np.empty(0, int), np.empty((0, 2, 3)))
    shoots = bare_shoots(geometry, looks, most / 2)
    link_m = _LINK * shoots.diagonals_m(1)[:, None]
    axis_m = link_m * shoots.along * (1 - shoots.anchored[:, None] / _MIDDLE)
    aside_m = np.cross(axis_m, shoots.facing) * np.sign(shoots.draw - 0.5)[:, None]
    splay = np.array([0.55 - 0.5 * look.droop for look in looks])
    splay = splay[geometry.per_cylinder(geometry.trees["species"])[shoots.cylinder], None]
    base_m, fork_m = shoots.anchor_m, shoots.anchor_m + (7 * shoots.draw % 0.7)[:, None] * axis_m
    ends_m = np.stack([base_m, base_m + axis_m, fork_m, fork_m + 0.7 * axis_m + splay * aside_m], 1)
    ends_m[..., 2] = np.abs(ends_m[..., 2])
    return Twigs(np.repeat(shoots.cylinder, 2), ends_m.reshape(-1, 2, 3))


def twig_cards(tree: Geometry, rows: Array) -> Cards:
    """A card for each of these cylinders, with the area that it shows from the side."""
    area_m2 = (tree.cylinders["diameter_m"] * lengths_m(tree))[rows]
    along = unit(tree.end_m[rows] - tree.start_m[rows])
    draws = draws_for(tree.end_m[rows] - tree.base_m[rows], np.ones(len(rows), int))
    middle_m, facing = (tree.start_m + tree.end_m)[rows] / 2, _square_to(along, draws[:, :3] - 0.5)
    return Cards(rows, area_m2, middle_m, along, facing, np.full(len(rows), _MIDDLE), draws[:, 3])


def joined(*parts: Cards) -> Cards:
    """One after another."""
    return Cards(*map(np.concatenate, zip(*(vars(part).values() for part in parts), strict=True)))


def merged(cards: Cards, cover: float, count: int, tree: Geometry, drawn: Array) -> Cards:
    """Up to `count` cards in place of one tree's many. Each points back to wood that is `drawn`."""
    reach_m = (_MIDDLE - cards.anchored) * cards.diagonals_m(cover)
    middle_m = cards.anchor_m + reach_m[:, None] * cards.along
    order, sizes = clusters(middle_m, cards.area_m2, min(count, len(middle_m)))
    starts, area_m2 = starts_of(sizes), cards.area_m2[order]
    sums_m2 = np.add.reduceat(area_m2, starts)

    def mean(values: Array) -> Array:
        sums = np.add.reduceat(values[order] * area_m2[:, None], starts)
        return np.asarray(sums / np.maximum(sums_m2, 1e-30)[:, None])

    centre_m, one = mean(middle_m), order[starts + sizes // 2]
    # Steps from row to row add up, along a path, to the last row of it that is drawn.
    rows = np.arange(len(drawn))
    bearer = path_sum(tree.parent_row, drawn * (rows - np.maximum(tree.parent_row, 0)))
    bearer = bearer.astype(int)[cards.cylinder[one]]
    along = unit(unit(centre_m - tree.start_m[bearer]) + mean(cards.along) + 0.3 * cards.along[one])

    # A card that can reach its wood stands on it, as far back along it as keeps the card in place.
    diagonal_m, root = np.sqrt(2 * sums_m2 / cover), bearer
    for _ in range(_STEPS_BACK):
        too_near = np.linalg.norm(centre_m - tree.end_m[root], axis=1) < 0.4 * diagonal_m
        root = np.where(too_near, np.maximum(tree.parent_row[root], 0), root)
    out_m = centre_m - tree.end_m[root]
    stands = np.abs(np.linalg.norm(out_m, axis=1) / diagonal_m - _MIDDLE) < _MOST_SHIFT
    along[stands], centre_m[stands] = unit(out_m[stands]), tree.end_m[root[stands]]
    facing = _square_to(along, cards.facing[one] - 0.25 * _UP)
    anchored = np.where(stands, 0, _MIDDLE)
    return Cards(
        np.where(stands, root, bearer), sums_m2, centre_m, along, facing, anchored, cards.draw[one]
    )


def _square_to(along: Array, facing: Array) -> Array:
    """The nearest unit vector at right angles, on the side that is up."""
    facing = unit(np.cross(unit(np.cross(along, facing + 1e-6)), along))
    return np.asarray(facing * np.where(facing[:, 2:] < 0, -1, 1))


def clusters(points_m: Array, weights: Array, count: int) -> tuple[Array, Array]:
    """Compact groups of like weight, by halving each across its longest side: order, and sizes."""
    order, sizes, shares = np.arange(len(points_m)), np.array([len(points_m)]), np.array([count])
    while shares.max() > 1:
        starts, placed_m = starts_of(sizes), points_m[order]
        low_m = np.minimum.reduceat(placed_m, starts)
        extent_m = np.maximum.reduceat(placed_m, starts) - low_m
        group = np.repeat(np.arange(len(sizes)), sizes)
        side = extent_m.argmax(axis=1)[group]
        across = (placed_m[np.arange(len(side)), side] - low_m[group, side]) / (extent_m.max() + 1)
        order = order[np.argsort(group + across)]
        summed, lower = np.append(0, weights[order].cumsum()), shares // 2
        cut = summed[starts] + (summed[starts + sizes] - summed[starts]) * lower / shares
        below = np.clip(summed.searchsorted(cut) - starts, lower, sizes - shares + lower) * (
            lower > 0
        )
        shares = np.column_stack([lower, shares - lower]).ravel()
        sizes, shares = (
            np.column_stack([below, sizes - below]).ravel()[shares > 0],
            shares[shares > 0],
        )
    return order, sizes
