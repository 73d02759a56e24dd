"""Cuts that shape a tree, and whose wood is left lying."""

import itertools
import warnings

import numpy as np

from treegrowth.core.compiling import Array
from treegrowth.core.geometry import CYLINDER, describe_numbers
from treegrowth.models.branch.events import tending
from treegrowth.models.branch.stand import Stand
from treegrowth.scene.parts.events import Cut, Trim
from treegrowth.scene.parts.plot import Plot


def trim(stand: Stand, shape: Trim) -> None:
    trees, ends = stand.forest.trees, stand.forest.packed(CYLINDER)
    chosen = stand.chosen(shape.trees) & trees["alive"]
    rows = np.repeat(trees["row"], trees["count"])
    x_m, y_m = (trees[axis][rows] + ends[axis] for axis in ("x_m", "y_m"))
    is_inside, own = np.zeros(len(ends), bool), chosen[rows]
    is_inside[own] = _within(shape, np.column_stack([x_m, y_m, ends["z_m"]])[own], stand.scene.plot)
    if (missed := chosen & (np.bincount(rows, is_inside, len(trees)) == 0)).any():
        warnings.warn(
            f"in year {stand.year} no part of tree "
            f"{describe_numbers(trees['number'][missed].tolist())} is inside the shape of a "
            "`trim`, so it was cut to a stump; move that, trim later, or name the `trees`",
            stacklevel=2,
        )
    stand.for_every_tree(tending.trim, chosen, is_inside)


def cut(stand: Stand, limb: Cut) -> None:
    trees = stand.forest.trees
    chosen = stand.chosen([limb.tree]) & trees["alive"]
    ids = stand.forest.packed(CYLINDER)["segment_id"][np.repeat(chosen, trees["count"])]
    if limb.segment_id in ids:
        stand.for_every_tree(tending.cut, chosen, limb.segment_id)
    else:
        warnings.warn(
            f"in year {stand.year} tree {limb.tree} has no living segment {limb.segment_id}, so "
            "nothing was cut; take a `segment_id` from that year's cylinders, with the same seed",
            stacklevel=2,
        )


def _within(shape: Trim, points_m: Array, plot: Plot) -> Array:
    """On a wrapped plot the shape repeats, as the trees do."""
    if not plot.wrap:
        return shape.contains(points_m)
    sides_m = np.array([plot.width_m, plot.depth_m])
    points_m[:, :2] %= sides_m
    is_inside = np.zeros(len(points_m), bool)
    for shift in itertools.product((0, -1, 1), repeat=2):
        is_inside[~is_inside] = shape.contains(points_m[~is_inside] + [*(shift * sides_m), 0])
    return is_inside
