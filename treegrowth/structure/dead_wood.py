"""Dead branches as cylinders, which have the wood that is left of each."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from treegrowth.core.compiling import Array, Records
from treegrowth.core.geometry import DEAD_BRANCH, UNKNOWN_ID, Geometry
from treegrowth.structure.axes import starts_of
from treegrowth.structure.cylinder_models import FREE_CYLINDER, ScannedGeometry
from treegrowth.structure.vectors import unit

_DEAD_CYLINDER = np.dtype([*FREE_CYLINDER.descr, ("bearer", "i4"), ("died_year", "i4")])

# A branch is three cylinders, and a pair of twigs from the start of the second and of the third.
_NODES = np.array([0, 0.2, 0.58, 1])  # along it
_TIER = np.array([0, 1, 2, 1, 1, 2, 2])  # of each cylinder: the node that it starts from
_WIDTHS = np.array([0, 1, 0.58, 0.3, 0.3, 0.24, 0.24])  # beside the second's
_TWIG_LENGTHS, _TWIG_SIDES = np.array([0.45, 0.45, 0.34, 0.34]), np.array([1, -1, 1, -1])
_IS_TWIG = np.arange(len(_TIER)) >= 3
_MOST_IN_BASE, _WIDEST_SECOND = 0.7, 0.92  # shares of the wood, and of the base's diameter
_LEAST_M = 0.01  # of a branch's reach, and of its height above the ground
_UP = np.array([0, 0, 1.0])


@dataclass(frozen=True, eq=False)
class DeadWood(ScannedGeometry):
    """A tree has many cylinders with no parent. Each names its `bearer` among the living ones."""

    @cached_property
    def branch_order(self) -> Array:
        return np.asarray(1 + ((self.parent_row >= 0) & ~self.cylinders["continues"]))


def dead_wood_of(geometry: Geometry, most: float = math.inf) -> DeadWood:
    """To have no more than `most` cylinders, each branch is one, and the least are left out."""
    dead = np.empty(0, DEAD_BRANCH) if geometry.dead is None else geometry.dead
    if len(dead) * len(_TIER) <= most:
        starts_m, along_m, diameter_m = _shapes(dead)
        return _gathered(geometry, dead, starts_m, along_m, diameter_m)
    if len(dead) > most:
        size = dead["left_share"] ** 2 * dead["wood_m3"] * np.linalg.norm(dead["reach_m"], axis=1)
        dead = dead[np.sort(np.argsort(-size, kind="stable")[: int(most)])]
    # The outer half of a branch has about a quarter of its wood.
    along_m = _reach_m(dead) * (dead["left_share"] * (0.55 + 0.45 * dead["left_share"]))[:, None]
    area_m2 = dead["left_share"] * dead["wood_m3"] / np.linalg.norm(along_m, axis=1)
    diameter_m = np.sqrt(4 / np.pi * area_m2)
    return _gathered(geometry, dead, dead["base_m"][:, None], along_m[:, None], diameter_m[:, None])


def _reach_m(dead: Records) -> Array:
    is_stub = np.linalg.norm(dead["reach_m"], axis=1, keepdims=True) < _LEAST_M
    return np.asarray(np.where(is_stub, _LEAST_M * _UP, dead["reach_m"]))


def _shapes(dead: Records) -> tuple[Array, Array, Array]:
    """By branch and cylinder: the starts, the ways to the ends, and the diameters."""
    reach_m, base_m = _reach_m(dead)[:, None], dead["base_m"][:, None]
    length_m = np.linalg.norm(reach_m, axis=2, keepdims=True)
    draws = dead["draw"][:, None, None] * (97.3 + 61.7 * np.arange(15).reshape(5, 3)) % 1 - 0.5

    nodes_m = _NODES[:, None] * reach_m
    nodes_m[:, 1] = _NODES[1] * length_m[:, 0] * unit(dead["heading"] + 1e-3 * unit(reach_m[:, 0]))
    nodes_m[:, 2] += 0.7 * (nodes_m[:, 1] - _NODES[1] * reach_m[:, 0])
    nodes_m[:, 2] += 0.12 * length_m[:, 0] * draws[:, 4]
    nodes_m += base_m
    ahead = reach_m / length_m
    aside = unit(np.cross(ahead, _UP + draws[:, 4:])[:, 0])[:, None] * _TWIG_SIDES[:, None]
    twigs_m = (0.75 * ahead + 0.6 * aside + 0.7 * draws[:, :4] - 0.15 * _UP) * length_m
    twigs_m *= _TWIG_LENGTHS[:, None]
    ends_m = np.concatenate([nodes_m[:, 1:], nodes_m[:, _TIER[_IS_TWIG]] + twigs_m], axis=1)
    ends_m[..., 2] = np.maximum(ends_m[..., 2], _LEAST_M)
    starts_m = np.concatenate([base_m, ends_m[:, :2]], axis=1)[:, _TIER]
    along_m = ends_m - starts_m

    lengths_m = np.maximum(np.linalg.norm(along_m, axis=2), 1e-6)
    diameter_m = _diameters_m(dead, lengths_m)
    tiers_m3 = (np.pi / 4 * diameter_m**2 * lengths_m) @ (_TIER[:, None] == np.arange(3))
    left_m3 = (dead["left_share"] * dead["wood_m3"])[:, None] - (tiers_m3.cumsum(1) - tiers_m3)
    left = np.clip(left_m3 / np.maximum(tiers_m3, 1e-30), 0, 1)
    return starts_m, along_m * left[:, _TIER, None], diameter_m


def _diameters_m(dead: Records, lengths_m: Array) -> Array:
    """The base is as thick as its knot, and the others share what remains of the wood."""
    whole_m3 = 4 / np.pi * dead["wood_m3"].astype(float)  # as squared diameters times lengths
    base_m2 = np.minimum(dead["diameter_m"] ** 2, _MOST_IN_BASE * whole_m3 / lengths_m[:, 0])
    rest_m3, weights_m = whole_m3 - base_m2 * lengths_m[:, 0], lengths_m * _WIDTHS**2
    second_m2 = np.minimum(rest_m3 / weights_m.sum(axis=1), _WIDEST_SECOND**2 * base_m2)
    twigs_m2 = (rest_m3 - second_m2 * (weights_m @ ~_IS_TWIG)) / (weights_m @ _IS_TWIG)
    diameter_m = _WIDTHS * np.sqrt(np.where(_IS_TWIG, twigs_m2[:, None], second_m2[:, None]))
    diameter_m[:, 0] = np.sqrt(base_m2)
    return np.asarray(diameter_m)


def _gathered(
    geometry: Geometry, dead: Records, starts_m: Array, along_m: Array, diameter_m: Array
) -> DeadWood:
    """Those that have any length, by tree."""
    branch, part = np.nonzero(is_left := along_m.any(axis=2))
    tree = (geometry.first.searchsorted(dead["cylinder"], "right") - 1)[branch]
    trees, rows = geometry.trees.copy(), np.zeros(len(branch), _DEAD_CYLINDER)
    trees["segments"] = np.bincount(tree, minlength=len(trees))
    number = is_left.cumsum().reshape(is_left.shape) - 1
    parent = number[branch, np.maximum(_TIER[part] - 1, 0)] - starts_of(trees["segments"])[tree]
    rows["parent"], rows["continues"] = np.where(part, parent, -1), (part > 0) & ~_IS_TWIG[part]
    starts_m, ends_m = starts_m[is_left], (starts_m + along_m)[is_left]
    for axis, name in enumerate("xyz"):
        rows[f"start_{name}_m"], rows[f"{name}_m"] = starts_m[:, axis], ends_m[:, axis]
    rows["diameter_m"], rows["segment_id"] = diameter_m[is_left], UNKNOWN_ID
    rows["age_yr"], rows["died_year"] = dead["age_yr"][branch], dead["died_year"][branch]
    rows["bearer"] = dead["cylinder"][branch]
    rows["light"] = geometry.cylinders["light"][rows["bearer"]]
    return DeadWood(geometry.year, trees, rows)
