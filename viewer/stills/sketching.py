"""Fewer cylinders for a stand whose twigs are far thinner than a pixel."""

from dataclasses import replace

import numpy as np

from treegrowth.core.compiling import Records, kernel
from treegrowth.core.geometry import Geometry

_MOST_TWIGS = 60_000  # more than a picture has cards of leaves
_FEWEST_A_TREE = 24
_LONGEST_RUN = 4  # of cylinders with no fork, that are drawn as one
_NOTES = np.dtype(
    [
        ("leaf_m2", "f4"),  # that a cylinder bears in the sketch
        ("children", "i4"),  # that lead to such a one
        ("number", "i4"),  # in the sketch, of itself or of the nearest kept one below
        ("run", "i4"),  # the cylinders since that one
    ]
)


def sketched(geometry: Geometry) -> Geometry:
    """A sample of the leafy twigs, with the wood that bears them. No tree's leaf area changes."""
    twigs = int(np.count_nonzero(geometry.cylinders["leaf_area_m2"]))
    stride = twigs // max(_MOST_TWIGS, _FEWEST_A_TREE * len(geometry.trees))
    if stride < 2 or geometry.leaves is not None:
        return geometry
    trees, count = geometry.trees.copy(), int(geometry.trees["segments"].max())
    cylinders = np.empty_like(geometry.cylinders)  # only the first part is used, and takes memory
    used = _sketch(geometry.cylinders, trees, stride, np.empty(count, _NOTES), cylinders)
    return replace(geometry, trees=trees, cylinders=cylinders[:used])


@kernel
def _sketch(cylinders: Records, trees: Records, stride: int, notes: Records, kept: Records) -> int:
    """Fills `kept`, and gives each tree its new count."""
    first = used = 0
    for tree in trees:
        own, first = cylinders[first : first + tree.segments], first + tree.segments
        _sample_twigs(own, stride, notes)
        tree.segments = _keep_wood(own, notes, kept[used:])
        used += tree.segments
    return used


@kernel
def _sample_twigs(cylinders: Records, stride: int, notes: Records) -> None:
    for i in range(len(cylinders)):
        notes[i].leaf_m2, notes[i].children = 0, 0
    seen = bearer = 0
    for i in range(len(cylinders) - 1, -1, -1):
        if cylinders[i].leaf_area_m2 > 0:
            bearer = bearer if seen % stride else i
            notes[bearer].leaf_m2 += cylinders[i].leaf_area_m2
            seen += 1
        if i and (notes[i].leaf_m2 > 0 or notes[i].children):
            notes[cylinders[i].parent].children += 1


@kernel
def _keep_wood(cylinders: Records, notes: Records, kept: Records) -> int:
    count = 0
    for i in range(len(cylinders)):
        note, below = notes[i], notes[max(cylinders[i].parent, 0)]
        note.number, note.run = (below.number, below.run + 1) if i else (-1, 0)
        ends_run = note.children > 1 or (note.children and note.run == _LONGEST_RUN)
        if ends_run or note.leaf_m2 > 0 or i == 0:
            kept[count] = cylinders[i]
            kept[count].parent, kept[count].leaf_area_m2 = note.number, note.leaf_m2
            note.number, note.run, count = count, 0, count + 1
    return count
