"""Trees that start at a size."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from treegrowth.core.ancestry import path_sum
from treegrowth.core.compiling import Array, Record, Records, kernel
from treegrowth.core.records import require_trees
from treegrowth.models.branch import schedule
from treegrowth.models.branch.engine.collisions import occupy_new_cells
from treegrowth.models.branch.engine.layout import Layout
from treegrowth.models.branch.engine.records import FELLED, PLACE, World, tables_of
from treegrowth.models.branch.events.tending import fell
from treegrowth.models.branch.rules.mechanics import weigh
from treegrowth.models.branch.stand import Stand


class Established(NamedTuple):
    """A tree's segments. A parent comes before its children, whose first continues its axis."""

    parent: Array
    direction: Array  # rows of east, north and up
    diameter_m: Array
    leaf_area_m2: Array
    age_yr: Array
    more: Mapping[str, Array] = {}  # any fields that its rules declare


def establish(stand: Stand, trees: Mapping[int, Established]) -> None:
    """Put grown trees in the places of those with these numbers."""
    every, shapes = stand.forest.trees, {}
    for number, given in trees.items():
        length_m = stand.species[every["species"][number]].segment.length_m
        shapes[number] = segments_of_established(given, length_m, stand.layout)
    replace_shapes(stand, shapes)
    # They have their shapes under their own weight, and must not sag under it a second time.
    with stand.user_calls.listening(stand.forest):
        stand.for_every_tree(take_up_loads, stand.chosen(list(trees)))
    loaded = np.split(stand.forest.packed(), every["count"].cumsum())
    for number, shape in shapes.items():
        for name in (*PLACE, "holds_room"):
            loaded[number][name] = shape[name]
    replace_shapes(stand, {number: loaded[number] for number in trees})


def replace_shapes(stand: Stand, shapes: Mapping[int, Records]) -> None:
    """Give trees other segments, by their numbers."""
    stand.for_every_tree(fell, stand.chosen(list(shapes)), FELLED)
    for number, segments in shapes.items():
        stand.forest.set_segments(number, segments)
        stand.user_calls.memory.forget(number)
        tree = stand.forest.trees[number]
        tree["alive"], tree["moved"], tree["ended_year"] = True, 1, -1
        tree["next_segment_id"] = len(segments)
        tree["cut_kg"] = tree["lost_stem_m3"] = 0
        stand.tallest_m = max(stand.tallest_m, float(segments["z_m"].max()))
    stand.collision_grid.reach(stand.tallest_m)
    stand.in_turn(occupy_new_cells)
    schedule.survey(stand)


def segments_of_established(tree: Established, length_m: float, layout: Layout) -> Records:
    """Its segments as the engine keeps them. They hold no cells yet."""
    require_trees(np.array([len(tree.parent)]), tree.parent)
    direction = tree.direction / np.linalg.norm(tree.direction, axis=1, keepdims=True)
    end_m = path_sum(tree.parent, length_m * direction)
    segments = layout.segments_from(tree.parent.astype([("parent", "i4")]))
    segments["east"], segments["north"], segments["up"] = direction.T
    segments["x_m"], segments["y_m"] = end_m[:, :2].T
    segments["z_m"] = np.maximum(end_m[:, 2], 0)
    segments["children"] = np.bincount(tree.parent[1:], minlength=len(segments))
    for name in ("diameter_m", "leaf_area_m2", "age_yr"):
        segments[name] = getattr(tree, name)
    for name, values in tree.more.items():
        segments[name] = values
    segments["holds_room"], segments["segment_id"] = 0, np.arange(len(segments))
    return segments


@kernel
def take_up_loads(tree: Record, species: Record, world: World, chosen: Array) -> None:
    """A step: let a tree's wood note the loads that it bears. It bends, so set it back after."""
    if chosen[tree.row]:
        segments, scratch = tables_of(tree, world)
        world.rules.income.photosynthesise(tree, segments, scratch, species, world)
        for i in range(len(segments)):
            scratch[i].former_m = segments[i].diameter_m
            tree.reserve_kg += species.reserve.income_share * scratch[i].made_kg
        weigh(tree, segments, scratch, species, world)
        world.rules.bending.bend(tree, segments, scratch, species, world)
