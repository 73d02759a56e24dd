"""Vida's trees as outlines, for pictures and meshes."""

import numpy as np

from treegrowth.core.compiling import Record, Records, kernel
from treegrowth.core.geometry import CYLINDER, PLACED_TREE, Geometry
from treegrowth.models.common.crowns import set_base, set_rib, set_stem


@kernel
def crown_depth_m(tree: Record, traits: Record) -> float:
    """A hemisphere's radius, as far as the ground allows. A flat crown has no depth."""
    return float(min(tree.radius_m, tree.height_m)) if traits.hemisphere else 0.0


@kernel
def leaf_area_m2(tree: Record, traits: Record) -> float:
    """The crown's surface."""
    return float(tree.leaf_kg / (traits.leaf_kg_m3 * traits.leaf_thickness_m))


def outline_of(year: int, trees: Records, kinds: Records) -> Geometry:
    """Each tree's stem and one rib."""
    placed, cylinders = np.empty(len(trees), PLACED_TREE), np.zeros(2 * len(trees), CYLINDER)
    _outline(trees, kinds, placed, cylinders)
    return Geometry(year, placed, cylinders)


@kernel
def _outline(trees: Records, kinds: Records, placed: Records, cylinders: Records) -> None:
    for i in range(len(trees)):
        tree, traits, stem = trees[i], kinds[trees[i].kind], cylinders[2 * i]
        set_base(placed[i], tree.number, traits.species, tree, 2)
        set_stem(stem, tree.height_m, tree.diameter_m, tree.light, tree.age_yr)
        base_m = tree.height_m - crown_depth_m(tree, traits)
        set_rib(cylinders[2 * i + 1], stem, tree.radius_m, base_m, leaf_area_m2(tree, traits))
