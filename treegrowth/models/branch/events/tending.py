"""Felling, cutting back, guying and tilting. Each is a step that takes one tree."""

from treegrowth.core.compiling import Array, Record, Records, kernel
from treegrowth.models.branch.engine.moving import move
from treegrowth.models.branch.engine.records import PRUNED, World, is_stem, tables_of
from treegrowth.models.branch.engine.removal import lose_doomed, remove_tree

_HAIR_M = 1e-4  # by which the sum of some segments may pass a round height


@kernel
def fell(tree: Record, species: Record, world: World, chosen: Array, cause: int) -> None:
    """Cut a tree if it is alive and chosen."""
    if tree.alive and chosen[tree.row]:
        tree.cut_kg += remove_tree(tree, species, world, cause)


@kernel
def prune(tree: Record, species: Record, world: World, chosen: Array, height_m: float) -> None:
    """Cut the branches that leave its stems below a height."""
    if not chosen[tree.row]:
        return
    segments, scratch = tables_of(tree, world)
    for i in range(len(segments)):
        parent = segments[max(segments[i].parent, 0)]
        scratch[i].doomed = is_stem(parent) > is_stem(segments[i]) and parent.z_m < height_m
    tree.cut_kg += lose_doomed(tree, species, world, PRUNED)


@kernel
def coppice(tree: Record, species: Record, world: World, chosen: Array, height_m: float) -> None:
    """Leave nothing but its bare stems up to a height, and its first segment."""
    if chosen[tree.row]:
        segments, scratch = tables_of(tree, world)
        for i in range(len(segments)):
            is_stump = is_stem(segments[i]) and segments[i].z_m <= height_m + _HAIR_M
            scratch[i].doomed, segments[i].leaf_area_m2 = i > 0 and not is_stump, 0
        tree.cut_kg += lose_doomed(tree, species, world, PRUNED)


@kernel
def trim(tree: Record, species: Record, world: World, chosen: Array, is_inside: Array) -> None:
    """Cut what is not inside, by the points of shade. What carries the rest stays, but bare."""
    if tree.alive and chosen[tree.row]:
        segments, scratch = tables_of(tree, world)
        for i in range(len(segments)):
            scratch[i].doomed = i > 0 and not is_inside[tree.first_point + i]
            segments[i].leaf_area_m2 *= is_inside[tree.first_point + i]
        for i in range(len(segments) - 1, 0, -1):
            scratch[segments[i].parent].doomed &= scratch[i].doomed
        tree.cut_kg += lose_doomed(tree, species, world, PRUNED)


@kernel
def cut(tree: Record, species: Record, world: World, chosen: Array, segment_id: int) -> None:
    """Cut off one segment, with all that it bears."""
    if chosen[tree.row]:
        segments, scratch = tables_of(tree, world)
        for i in range(len(segments)):
            scratch[i].doomed = segments[i].segment_id == segment_id
        tree.cut_kg += lose_doomed(tree, species, world, PRUNED)


@kernel
def guy(
    tree: Record, species: Record, world: World, chosen: Array, height_m: float, rows: Records
) -> None:
    """Stay the stem at a height, if it is taller."""
    if tree.alive and chosen[tree.row] and rows[tree.row].height_m > height_m:
        world.rules.mechanics.guy(tree, height_m)


@kernel
def tilt(tree: Record, species: Record, world: World, chosen: Array, turn: Array) -> None:
    """Turn a tree about its base, by a matrix of rotation."""
    if tree.alive and chosen[tree.row]:
        segments, scratch = tables_of(tree, world)
        for i in range(len(segments)):
            row, east, north, up = scratch[i], segments[i].east, segments[i].north, segments[i].up
            row.east = turn[0, 0] * east + turn[0, 1] * north + turn[0, 2] * up
            row.north = turn[1, 0] * east + turn[1, 1] * north + turn[1, 2] * up
            row.up = turn[2, 0] * east + turn[2, 1] * north + turn[2, 2] * up
        move(tree, segments, scratch, species, world)
