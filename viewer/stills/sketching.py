"""Fewer cylinders for a stand whose twigs are far thinner than a pixel."""

from dataclasses import replace

import numpy as np

from treegrowth.core.compiling import Array, Records, kernel
from treegrowth.core.geometry import Geometry

_MOST_TWIGS = 60_000  # more than a picture has cards of leaves
_FEWEST_A_TREE = 24


def sketched(geometry: Geometry) -> Geometry:
    """A sample of the leafy twigs, with the wood that bears them. No tree's leaf area changes."""
    twigs = int(np.count_nonzero(geometry.cylinders["leaf_area_m2"]))
    stride = twigs // max(_MOST_TWIGS, _FEWEST_A_TREE * len(geometry.trees))
    if stride < 2 or geometry.leaves is not None:
        return geometry
    trees, number = geometry.trees.copy(), np.zeros(len(geometry.cylinders), np.int32)
    leaf_m2 = np.zeros(len(number), np.float32)
    _choose(geometry.cylinders, trees, stride, number, leaf_m2)
    rows = np.flatnonzero(number >= 0)
    cylinders = geometry.cylinders[rows]
    parent_row = np.repeat(geometry.first, trees["segments"]) + cylinders["parent"]
    cylinders["parent"] = np.where(cylinders["parent"] < 0, -1, number[parent_row])
    cylinders["leaf_area_m2"] = leaf_m2[rows]
    return replace(geometry, trees=trees, cylinders=cylinders)


@kernel
def _choose(cylinders: Records, trees: Records, stride: int, number: Array, leaf_m2: Array) -> None:
    """Gives each cylinder its new `number` in its tree, or -1, and each tree its new count."""
    first = 0
    for tree in trees:
        stop, seen, bearer = first + tree.segments, 0, first
        for i in range(stop - 1, first - 1, -1):
            if cylinders[i].leaf_area_m2 > 0:
                if seen % stride == 0:
                    bearer, number[i] = i, 1
                leaf_m2[bearer] += cylinders[i].leaf_area_m2
                seen += 1
            if cylinders[i].parent < 0:
                number[i] = 1
            elif number[i]:
                number[first + cylinders[i].parent] = 1
        tree.segments = 0
        for i in range(first, stop):
            kept = number[i]
            number[i] = tree.segments if kept else -1
            tree.segments += kept
        first = stop
