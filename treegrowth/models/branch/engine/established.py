"""Trees that start at a size."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from treegrowth.core.compiling import Array, Record, Records, kernel
from treegrowth.core.records import require_trees
from treegrowth.models.branch.engine.layout import Layout
from treegrowth.models.branch.engine.records import World, tables_of
from treegrowth.models.branch.rules.mechanics import weigh


class Established(NamedTuple):
    """A tree's segments. A parent comes before its children, whose first continues its axis."""

    parent: Array
    direction: Array  # rows of east, north and up
    diameter_m: Array
    leaf_area_m2: Array
    age_yr: Array
    more: Mapping[str, Array] = {}  # any fields that its rules declare


def segments_of_established(tree: Established, length_m: float, layout: Layout) -> Records:
    """Its segments as the engine keeps them. They hold no cells yet."""
    require_trees(np.array([len(tree.parent)]), tree.parent)
    direction = tree.direction / np.linalg.norm(tree.direction, axis=1, keepdims=True)
    end_m = length_m * direction
    for i, parent in enumerate(tree.parent[1:], start=1):
        end_m[i] += end_m[parent]
    segments = layout.segments_from(tree.parent.astype([("parent", "i4")]))
    segments["east"], segments["north"], segments["up"] = direction.T
    segments["x_m"], segments["y_m"] = end_m[:, :2].T
    segments["z_m"] = np.maximum(end_m[:, 2], 0)
    segments["children"] = np.bincount(tree.parent[1:], minlength=len(segments))
    for name in ("diameter_m", "leaf_area_m2", "age_yr"):
        segments[name] = getattr(tree, name)
    for name, values in tree.more.items():
        segments[name] = values
    segments["holds_room"] = 0
    return segments


@kernel
def take_up_loads(tree: Record, species: Record, world: World, chosen: Array) -> None:
    """A step: let a tree's wood note the loads that it bears. It bends, so set it back after."""
    if chosen[tree.number]:
        segments, scratch = tables_of(tree, world)
        world.rules.income.photosynthesise(tree, segments, scratch, species, world)
        for i in range(len(segments)):
            scratch[i].former_m = segments[i].diameter_m
            tree.reserve_kg += species.reserve.income_share * scratch[i].made_kg
        weigh(tree, segments, scratch, species, world)
        world.rules.bending.bend(tree, segments, scratch, species, world)
