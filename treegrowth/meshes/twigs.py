"""The fine twigs that a leafy segment stands for. Each is a chain of shoots."""

from typing import NamedTuple

import numpy as np

from treegrowth.core.compiling import Array
from treegrowth.core.geometry import GOLDEN_ANGLE, Geometry
from treegrowth.meshes.leaves import draws_for
from treegrowth.scene.parts.look import Look
from treegrowth.structure.axes import ranks_in, starts_of
from treegrowth.structure.vectors import unit

_UP = np.array([0, 0, 1.0])
_GROWN_M = 11.0  # the twigs of a lower tree hang less
_MOST_SHOOTS = 12  # in a chain


class _Lie(NamedTuple):
    spread: float  # from the segment: the tangent of a usual angle
    depth: float  # of the spray, over its width
    bend: float  # up, by a twig's end
    crook: float  # from shoot to shoot
    level: float  # how strongly the leaves face the sky
    hanging: float = 0  # the share of the twigs on a level limb that hang straight down


_LIES = {
    "crooked": _Lie(1.6, 1, 0.3, 1.3, 0.5),
    "level": _Lie(0.9, 0.12, -0.25, 0.35, 1.5),
    "ascending": _Lie(1.0, 1, 1.3, 0.7, 0),
    "upturned": _Lie(0.9, 0.5, 1.3, 0.5, 0),
    "drooping": _Lie(1.1, 0.8, -1.1, 0.4, 0.3),
    "weeping": _Lie(1.1, 0.7, -7, 0.25, 0),
    "curtains": _Lie(0.9, 0.3, -0.3, 0.4, 0.2, 0.55),
}


class Shoots(NamedTuple):
    base_m: Array
    along: Array
    facing: Array  # roughly
    twig_m: Array  # the length of the twig that each is on


def shoots_on_twigs(
    geometry: Geometry, leafy: Array, counts: Array, shoot_m: Array, look: Look
) -> Shoots:
    """So many shoots for each of the `leafy` rows, where each adds `shoot_m` to its twig."""
    assert look.twig_habit
    lie, end_m = _LIES[look.twig_habit], geometry.end_m[leafy] - geometry.base_m[leafy]
    draws, segment_m = draws_for(end_m, counts), geometry.end_m[leafy] - geometry.start_m[leafy]
    own = draws[starts_of(counts)]
    # A sapling's twigs are short, and so are those at the tip of any tree.
    top_m = heights_by_cylinder_m(geometry)[leafy]
    room_m = np.minimum(top_m / 7, 0.25 + (top_m - end_m[:, 2]) / 5)
    twig_m = np.minimum(look.twig_length_m, room_m) * (0.5 + own[:, 7])
    links = np.clip(np.rint(twig_m / shoot_m), 1, _MOST_SHOOTS).astype(int)

    segment = np.repeat(np.arange(len(leafy)), counts)
    twig, link = np.divmod(ranks_in(counts), links[segment])
    first = np.arange(len(link)) - link
    ahead, of_twig, shoot_m = unit(segment_m)[segment], draws[first], shoot_m[segment]
    leads = (twig == 0) & (geometry.thickest_child[leafy] < 0)[segment]
    place = np.where(leads, 1, 1 - (twig + of_twig[:, 0]) / np.ceil(counts / links)[segment])
    level = unit(np.cross(ahead, _UP + 0.1 * (of_twig[:, 1:4] - 0.5)))
    turn = (GOLDEN_ANGLE * twig + 2 * np.pi * own[segment, 6])[:, None]
    aside = unit(np.cos(turn) * level + lie.depth * np.sin(turn) * np.cross(level, ahead))
    spread = np.where(leads, 0.15, lie.spread * (0.6 + 0.8 * of_twig[:, 2]))[:, None]

    out = np.minimum((link + 0.5) * shoot_m / twig_m[segment], 1)
    upright = np.abs(ahead[:, 2])
    bend = lie.bend * out * (0.5 + of_twig[:, 3]) * np.where(leads, 1 - upright**2, 1)
    grown = np.minimum(top_m / _GROWN_M, 1)[segment]
    bend = np.maximum(bend, bend * grown**2)
    hangs = ~leads & (of_twig[:, 5] < lie.hanging * grown * (1 - upright**2))
    heading = unit(unit(ahead + spread * aside) + np.where(hangs, -6, bend)[:, None] * _UP)
    along = unit(heading + lie.crook * (draws[:, 1:4] - 0.5))

    steps_m = shoot_m[:, None] * along
    before_m = np.cumsum(steps_m, axis=0) - steps_m
    base_m = geometry.start_m[leafy][segment] + place[:, None] * segment_m[segment]
    base_m += before_m - before_m[first]
    base_m[:, 2] = np.abs(base_m[:, 2])
    facing = lie.level * _UP + 0.35 * unit(end_m * (1, 1, 0))[segment] + 1.6 * (draws[:, 4:7] - 0.5)
    return Shoots(base_m, along, facing, twig_m[segment])


def heights_by_cylinder_m(geometry: Geometry) -> Array:
    """The height of each cylinder's tree."""
    top_m = np.maximum.reduceat(geometry.cylinders["z_m"], geometry.first)
    return geometry.per_cylinder(np.maximum(top_m, 1e-3))
