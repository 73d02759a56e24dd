"""The trees round an eye: those of the plot and, where it wraps, their copies on every side."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from treegrowth.core.compiling import Array
from treegrowth.core.geometry import Geometry
from treegrowth.structure.axes import ranks_in, starts_of

_SIGHT_M = 110.0  # in a wood that has no edge, from the ground
_MOST_CYLINDERS, _MOST_TREES = 6e7, 2e5  # within sight, all round
_ROWS_AT_ONCE = 200_000


@dataclass(frozen=True)
class Copies:
    """Each is a row of the geometry's trees, moved by whole plots."""

    tree: Array
    shift_m: Array

    def only(self, chosen: Array) -> "Copies":
        return Copies(self.tree[chosen], self.shift_m[chosen])

    def parts(self, tree_of_part: Array) -> Iterator[tuple[Array, Array]]:
        """The rows of all the copies' parts, and their shifts, some copies at a time."""
        order = np.argsort(tree_of_part, kind="stable")
        by_tree = np.bincount(tree_of_part, minlength=self.tree.max() + 1)
        counts, firsts = by_tree[self.tree], starts_of(by_tree)[self.tree]
        batch = np.cumsum(counts) // _ROWS_AT_ONCE
        for number in np.unique(batch):
            own = counts * (batch == number)
            yield (
                order[np.repeat(firsts, own) + ranks_in(own)],
                np.repeat(self.shift_m, own, axis=0),
            )


def bases_m(geometry: Geometry) -> Array:
    """By tree."""
    return np.column_stack([geometry.trees["x_m"], geometry.trees["y_m"], 0 * geometry.first])


def sight_m(geometry: Geometry, eye_m: Array, period_m: Array | None) -> float:
    """The distance over the ground at which the haze hides all. A dense wood has it nearer."""
    usual_m = _SIGHT_M + 4 * float(eye_m[2])
    if period_m is None:
        return max(usual_m, 4 * np.linalg.norm(bases_m(geometry) - eye_m, axis=1).max(initial=0))
    plots = min(
        _MOST_CYLINDERS / (len(geometry.cylinders) + 1), _MOST_TREES / (len(geometry.trees) + 1)
    )
    return min(usual_m, math.sqrt(plots * period_m.prod() / math.pi))


def shifts_m(eye_m: Array, period_m: Array | None, reach_m: float) -> Array:
    """Those of the plot that bring some of it within reach of the eye."""
    if period_m is None:
        return np.zeros((1, 3))
    low, high = ((eye_m[:2] + side * reach_m) // period_m for side in (-1, 1))
    x, y = np.meshgrid(*map(np.arange, low, high + 1))
    return np.asarray(np.column_stack([x.ravel(), y.ravel(), 0 * x.ravel()]) * (*period_m, 0))


def copies_within(
    geometry: Geometry, eye_m: Array, period_m: Array | None, reach_m: float
) -> Copies:
    """All whose bases are within reach, the nearest first."""
    moves_m = shifts_m(eye_m, period_m, reach_m)
    from_eye_m = (bases_m(geometry) - eye_m)[:, None, :2] + moves_m[:, :2]
    away_m = np.linalg.norm(from_eye_m, axis=2)
    tree, move = np.nonzero(away_m < reach_m)
    return Copies(tree, moves_m[move]).only(np.argsort(away_m[tree, move], kind="stable"))


def some_trees(geometry: Geometry, rows: Array, shift_m: Array | None = None) -> Geometry:
    """The trees in these rising rows, perhaps moved."""
    some = geometry.of_rows(rows)
    if shift_m is not None:
        some.trees["x_m"] += shift_m[:, 0]
        some.trees["y_m"] += shift_m[:, 1]
    return some
