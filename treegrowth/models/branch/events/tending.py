"""Felling, pruning, guying and tilting. Each is a step that takes one tree."""

from treegrowth.core.compiling import Array, Record, Records, kernel
from treegrowth.models.branch.engine.moving import move
from treegrowth.models.branch.engine.records import PRUNED, World, tables_of
from treegrowth.models.branch.engine.removal import lose_doomed, remove_tree


@kernel
def fell(tree: Record, species: Record, world: World, chosen: Array, cause: int) -> None:
    """Cut a tree if it is alive, and chosen by its number."""
    if tree.alive and chosen[tree.number]:
        tree.cut_kg += remove_tree(tree, species, world, cause)


@kernel
def prune(tree: Record, species: Record, world: World, chosen: Array, height_m: float) -> None:
    """Cut the branches that leave the main stem below a height."""
    if not chosen[tree.number]:
        return
    segments, scratch = tables_of(tree, world)
    for i in range(len(segments)):
        parent = segments[max(segments[i].parent, 0)]
        scratch[i].doomed = parent.on_stem > segments[i].on_stem and parent.z_m < height_m
    tree.cut_kg += lose_doomed(tree, species, world, PRUNED)


@kernel
def guy(
    tree: Record, species: Record, world: World, chosen: Array, height_m: float, rows: Records
) -> None:
    """Stay the stem at a height, if it is taller."""
    if tree.alive and chosen[tree.number] and rows[tree.number].height_m > height_m:
        world.rules.mechanics.guy(tree, height_m)


@kernel
def tilt(tree: Record, species: Record, world: World, chosen: Array, turn: Array) -> None:
    """Turn a tree about its base, by a matrix of rotation."""
    if tree.alive and chosen[tree.number]:
        segments, scratch = tables_of(tree, world)
        for i in range(len(segments)):
            row, east, north, up = scratch[i], segments[i].east, segments[i].north, segments[i].up
            row.east = turn[0, 0] * east + turn[0, 1] * north + turn[0, 2] * up
            row.north = turn[1, 0] * east + turn[1, 1] * north + turn[1, 2] * up
            row.up = turn[2, 0] * east + turn[2, 1] * north + turn[2, 2] * up
        move(tree, segments, scratch, species, world)
