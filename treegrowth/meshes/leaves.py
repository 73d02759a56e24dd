"""Blades for pictures and meshes: a model's own leaves, or else some made from its leaf area.

Each tree's area is kept exactly.
"""

import functools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from treegrowth.core.compiling import Array
from treegrowth.core.geometry import Geometry
from treegrowth.meshes.surface import Surface, fans
from treegrowth.scene.parts.look import Look
from treegrowth.structure.axes import ranks_in
from treegrowth.structure.vectors import unit

# Of a drawn blade, or of a drawn shoot of needles: width over length.
_ASPECT = {"blades": 0.65, "needles": 0.22}
# How far a blade may stand from its twig, in the twig's lengths. Any closer, and the blades shade
# each other more than the model's clumps do, so that a mesh catches less light than its tree did.
_REACH = {"blades": 1.05, "needles": 1.7}
_LONGEST_SPRIG_M = 0.45  # since the model's clumps do not widen with their twigs
_SPRIGS_A_SIDE = 3  # of one segment's spray of needles
_UP = np.array([0, 0, 1], np.float32)
_RHOMBUS = np.array([[-1, 0], [0, -1], [1, 0], [0, 1]])


@dataclass(frozen=True)
class Blades:
    """Flat polygons, in the order of their cylinders, each given by its centre and half axes."""

    centre_m: Array
    along_m: Array
    across_m: Array
    cylinder: Array  # the row of the cylinder that bears it
    outline: Array  # the corners of each, in half axes along and across

    def corners_m(self) -> Array:
        """By blade, corner and axis. They wind round `normals`."""
        opposite = len(self.outline) // 2
        corners_m = np.empty((len(self.centre_m), 2 * opposite, 3))
        for corner, (along, across) in enumerate(self.outline[:opposite].tolist()):
            out_m = along * self.along_m + across * self.across_m
            np.add(self.centre_m, out_m, out=corners_m[:, corner])
            np.subtract(self.centre_m, out_m, out=corners_m[:, corner + opposite])
        return corners_m

    def normals(self) -> Array:
        """The unit normal of each blade's upper side."""
        return unit(np.cross(unit(self.along_m), unit(self.across_m)))

    def surface(self) -> Surface:
        """Each is a fan from its base, and spans the whole of a picture."""
        count, corners = len(self.cylinder), len(self.outline)
        along, across = (self.outline / np.abs(self.outline).max(axis=0)).T
        uv = np.column_stack([1 - across, 1 + along]).astype(np.float32) / 2
        return Surface(
            self.corners_m().reshape(-1, 3),
            np.repeat(self.normals(), corners, axis=0),
            np.tile(uv, (count, 1)),
            fans(count, corners),
            np.repeat(self.cylinder, corners),
        )

    def thinned(self, count: int) -> "Blades":
        """No more than `count` of them, evenly chosen, and enlarged to the area of all."""
        if count >= len(self.cylinder):
            return self
        area_m2 = np.linalg.norm(np.cross(self.along_m, self.across_m), axis=1)
        some = area_m2.cumsum().searchsorted((np.arange(count) + 0.5) / count * area_m2.sum())
        scale = np.sqrt(area_m2.sum() / count / np.maximum(area_m2[some], 1e-30))[:, None]
        axes_m = scale * self.along_m[some], scale * self.across_m[some]
        return Blades(self.centre_m[some], *axes_m, self.cylinder[some], self.outline)


def looks_of(scene: Any) -> list[Look]:
    """How each of a scene's species is drawn. A model that has fewer keys gets the defaults."""
    looks = [getattr(species, "look", Look()) for species in scene.species.values()]
    return [
        look if isinstance(look, Look) else Look(**look.to_dict(), bark_pattern="smooth")
        for look in looks
    ]


def own_blades(geometry: Geometry, corners: int) -> Blades:
    """The ellipses that a model placed, as polygons with an even number of corners.

    Each has its leaf's base and tip, and is a little wider, so that it has its area too.
    """
    assert geometry.leaves is not None
    wedge, cylinder = 2 * np.pi / corners, geometry.leaves["cylinder"]
    angle = wedge * np.arange(corners)
    outline = -np.column_stack([np.cos(angle), np.sin(angle) * wedge / np.sin(wedge)])
    along_m, across_m = (whole_m / 2 for whole_m in geometry.leaf_axes_m())
    return Blades(geometry.end_m[cylinder] + along_m, along_m, across_m, cylinder, outline)


def natural_counts(geometry: Geometry, looks: Sequence[Look]) -> Array:
    """How many blades of its species' size each tree's leaf area makes."""
    blade_m2 = np.array([_ASPECT[look.foliage] / 2 * look.leaf_length_m**2 for look in looks])
    return np.asarray(tree_areas_m2(geometry) / blade_m2[geometry.trees["species"]])


def make_blades(geometry: Geometry, looks: Sequence[Look], most: float) -> Blades:
    """Blades of their species' size, or fewer and larger if there would be more than `most`.

    A tree's blades are alike, and shared among its cylinders by their leaf area.
    """
    tree_m2, natural = tree_areas_m2(geometry), natural_counts(geometry, looks)
    by_tree = np.ceil(natural * min(1, most / max(natural.sum(), 1)))
    leafy, counts = share_out(geometry, by_tree)

    def per_blade(values: Array) -> Array:
        return np.repeat(values, counts, axis=0)

    tree = geometry.per_cylinder(np.arange(len(by_tree)))[leafy]
    species = geometry.trees["species"][tree]
    aspect = np.array([_ASPECT[look.foliage] for look in looks], np.float32)[species]
    half_m = np.sqrt(tree_m2[tree] / by_tree[tree] / aspect / 2).astype(np.float32)
    half_m, aspect = per_blade(half_m)[:, None], per_blade(aspect)[:, None]
    twig_m = (geometry.end_m[leafy] - geometry.start_m[leafy]).astype(np.float32)
    reach = np.array([_REACH[look.foliage] for look in looks])[species]
    reach_m = np.minimum(reach * np.linalg.norm(twig_m, axis=1), _most_reach_m(geometry)[leafy])
    has_needles = np.array([look.foliage == "needles" for look in looks])[species]
    reach_m = np.where(has_needles, np.minimum(reach_m, _LONGEST_SPRIG_M), reach_m)
    twig_m, reach_m = per_blade(twig_m), per_blade(reach_m.astype(np.float32))[:, None]
    draws = draws_for(geometry.end_m[leafy] - geometry.base_m[leafy], counts)

    needles = per_blade(has_needles)
    stalk_m, along, facing = (np.empty_like(twig_m) for _ in range(3))
    for chosen, arrange in ((needles, _in_sprays), (~needles, _in_clumps)):
        if chosen.any():
            some = slice(None) if chosen.all() else chosen
            placed = arrange(twig_m[some], reach_m[some], draws[some])
            stalk_m[some], along[some], facing[some] = placed
    centre_m = per_blade(geometry.start_m[leafy]) + (stalk_m + half_m * along)
    centre_m[:, 2] = np.maximum(centre_m[:, 2], half_m[:, 0])
    across = unit(np.cross(facing, along))
    return Blades(centre_m, half_m * along, half_m * aspect * across, per_blade(leafy), _RHOMBUS)


def share_out(geometry: Geometry, by_tree: Array) -> tuple[Array, Array]:
    """So many things for each tree, shared by leaf area: the rows that get any, and how many."""
    per_m2 = geometry.per_cylinder(by_tree / np.maximum(tree_areas_m2(geometry), 1e-300))
    due = np.cumsum(geometry.cylinders["leaf_area_m2"] * per_m2)
    counts = np.diff(np.rint(due).astype(int), prepend=0)
    return np.flatnonzero(counts), counts[counts > 0]


def _most_reach_m(geometry: Geometry) -> Array:
    """A sapling keeps its leaves close, and every tree narrows to its tip."""
    z_m = geometry.end_m[:, 2] - geometry.base_m[:, 2]
    top_m = geometry.per_cylinder(np.maximum.reduceat(z_m, geometry.first))
    return np.asarray(np.minimum(np.abs(top_m) / 9, 0.2 + (top_m - z_m) / 3))


def _in_clumps(twig_m: Array, reach_m: Array, draws: Array) -> tuple[Array, Array, Array]:
    """Leaves fill the space round their twig and tend to face the sky: stalk, midrib, facing."""
    outward = unit(draws[:, 1:4] - 0.5)
    stalk_m = (draws[:, :1] + 0.25) * twig_m + reach_m * np.cbrt(draws[:, 7:]) * outward
    return stalk_m, unit(outward * (1 - _UP / 2)), draws[:, 4:7] - 0.5 + _UP / 4


def _in_sprays(twig_m: Array, reach_m: Array, draws: Array) -> tuple[Array, Array, Array]:
    """Shoots of needles line sprigs that fan forward on both sides of their twig, and droop."""
    ahead, scatter = unit(twig_m), draws[:, 4:7] - 0.5
    node = np.floor(draws[:, :1] * _SPRIGS_A_SIDE) / _SPRIGS_A_SIDE
    # Beside an upright twig no direction is level, and the sprigs stand all round it.
    level = unit(np.cross(ahead, _UP) + 0.25 * scatter) * np.sign(draws[:, 1:2] - 0.5)
    out, fan, droop = np.sqrt(draws[:, 2:3]), 0.15 + 1.2 * draws[:, 3:4], draws[:, 7:] - 0.25
    sprig = unit(0.7 * ahead + fan * level - droop * out * _UP)
    stalk_m = node * twig_m + reach_m * out * (1 - node / 4) * sprig
    return stalk_m, unit(sprig + 0.9 * scatter[:, ::-1]), np.roll(scatter, 1, axis=1) + _UP / 8


def tree_areas_m2(geometry: Geometry) -> Array:
    """The leaf area of each tree."""
    area_m2 = geometry.cylinders["leaf_area_m2"].astype(float)
    return np.asarray(np.add.reduceat(area_m2, geometry.first))


def draws_for(ends_m: Array, counts: Array) -> Array:
    """Eight uniform numbers a blade, fixed by its twig's place, so that films do not flicker."""
    place = np.round(ends_m * 1000).astype(np.int64) @ (7919, 104_729, 1_299_709)
    draw = (np.repeat(place, counts) + ranks_in(counts)) % 2**16
    return np.asarray(_table().take(draw, axis=0))


@functools.cache
def _table() -> Array:
    return np.random.Generator(np.random.PCG64(0)).random((2**16, 8), np.float32)
