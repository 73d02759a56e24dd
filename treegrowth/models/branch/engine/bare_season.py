"""The light that evergreens get through their deciduous neighbours, in spring and autumn."""

from treegrowth.core.compiling import Array, Record, kernel
from treegrowth.models.branch.engine.records import World, tables_of


@kernel
def thin_shade(tree: Record, species: Record, world: World, absorbing_m2: Array) -> None:
    """A step: leave of a tree's points the shade that it casts in that season."""
    for point in range(tree.first_point, tree.first_point + tree.count):
        absorbing_m2[point] *= species.bare_season.shade


@kernel
def add_light(tree: Record, species: Record, world: World, bare_light: Array) -> None:
    """A step: make each segment's light the mean over its tree's active year."""
    (segments, _), own_light = tables_of(tree, world), bare_light[tree.first_point :]
    for i in range(len(segments)):
        segments[i].light += species.bare_season.share * (own_light[i] - segments[i].light)
