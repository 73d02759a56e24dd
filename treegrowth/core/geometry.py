"""The shapes of a year's trees, as cylinders: what is kept, drawn and exported."""

import math
from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from treegrowth.core.compiling import Array, Numbers, Records, kernel
from treegrowth.core.errors import InputError
from treegrowth.core.simd.functions import bits_of, converted

BREAST_HEIGHT_M = 1.3
GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))  # things turned by it in turn never line up

# A tree's cylinders lie together, in the order of the trees.
PLACED_TREE = np.dtype(
    [("tree", "i4"), ("species", "i4"), ("x_m", "f8"), ("y_m", "f8"), ("segments", "i8")]
)

# `parent` counts within the tree and is always lower. The far end is measured from the tree's base.
CYLINDER = np.dtype(
    [
        ("parent", "i4"),
        ("x_m", "f4"),
        ("y_m", "f4"),
        ("z_m", "f4"),
        ("diameter_m", "f4"),
        ("leaf_area_m2", "f4"),
        ("light", "f4"),
        ("stress_pa", "f4"),
        ("age_yr", "i4"),
        ("segment_id", "i4"),
    ]
)
UNKNOWN_ID = -1  # in the earlier years of a run that was stored before segments had ids

# A flat ellipse that starts at the far end of a cylinder, given by its row in the whole geometry.
# Its axes are whole: from there to its tip, and from side to side. Its upper side faces along
# their vector product. Leaves lie in the order of their cylinders.
LEAF = np.dtype(
    [
        ("cylinder", "i4"),
        *((f"along_{axis}_m", "f4") for axis in "xyz"),
        *((f"across_{axis}_m", "f4") for axis in "xyz"),
    ]
)

# A dead branch on a cylinder of the main stem. They too lie in the order of their cylinders.
DEAD_BRANCH = np.dtype(
    [
        ("cylinder", "i4"),
        ("base_m", "f4", 3),  # from the tree's base
        ("heading", "f4", 3),  # in which it leaves the stem
        ("reach_m", "f4", 3),  # from its base to its farthest end, when it died
        ("diameter_m", "f4"),
        ("wood_m3", "f4"),  # when it died
        ("left_share", "f4"),  # of that wood
        ("age_yr", "i4"),
        ("died_year", "i4"),
        ("draw", "f4"),  # from 0 to 1, and the same in every year
    ]
)
_BORNE = ("leaves", "dead")  # the tables of a geometry whose rows name a cylinder


@dataclass(frozen=True, eq=False)
class Geometry:
    """The living trees of one year. `species` in `trees` counts in the scene's order of species."""

    year: int
    trees: Records
    cylinders: Records
    # Fields over the plot, by name. Row 0 is the southmost, and column 0 the westmost.
    maps: Mapping[str, Array] = field(default_factory=dict)
    # Where a model places each leaf itself, those leaves. Such a model knows its axes too: each
    # goes on in the oldest child, however thin.
    leaves: Records | None = None
    time_unit: str = "year"  # what `year` and the cylinders' ages count
    dead: Records | None = None  # branches, which are added for drawing and are never kept

    @cached_property
    def first(self) -> Array:
        """The row of each tree's first cylinder."""
        return np.asarray(np.cumsum(self.trees["segments"]) - self.trees["segments"])

    def rows_in_tree(self) -> Array:
        """Each cylinder's number within its tree."""
        return np.asarray(np.arange(len(self.cylinders)) - self.per_cylinder(self.first))

    def numbered(self) -> Self:
        """Itself, once each cylinder has that number as its id."""
        self.cylinders["segment_id"] = self.rows_in_tree()
        return self

    def per_cylinder(self, by_tree: Array) -> Array:
        """A value for each tree, repeated for each of its cylinders."""
        return np.repeat(by_tree, self.trees["segments"], axis=0)

    @cached_property
    def parent_row(self) -> Array:
        """The row of each cylinder's parent, or -1 at a base."""
        parent = self.cylinders["parent"]
        return np.where(parent < 0, -1, parent + self.per_cylinder(self.first))

    @cached_property
    def base_m(self) -> Array:
        """The base of each cylinder's tree, as rows of x, y and z."""
        on_ground = [self.trees["x_m"], self.trees["y_m"], np.zeros(len(self.trees))]
        return self.per_cylinder(np.column_stack(on_ground))

    @cached_property
    def end_m(self) -> Array:
        """Each cylinder's far end, in plot coordinates that are never wrapped."""
        offsets = np.column_stack([self.cylinders[axis] for axis in ("x_m", "y_m", "z_m")])
        return np.asarray(self.base_m + offsets)

    @cached_property
    def start_m(self) -> Array:
        """Each cylinder's near end."""
        return np.where(self.parent_row[:, None] < 0, self.base_m, self.end_m[self.parent_row])

    @cached_property
    def thickest_child(self) -> Array:
        """The row of the child that continues each cylinder's axis, or -1. Ties go to the older."""
        rank = np.zeros(len(self.cylinders), np.int64)
        by_age = self.leaves is not None  # then all tie
        _find_thickest(self.parent_row, self.cylinders["diameter_m"] * (not by_age), rank)
        return (~rank.astype(np.int32)).astype(np.int64)

    @cached_property
    def branch_order(self) -> Array:
        """0 on the main stem, and one more at each child that is not the thickest."""
        order = np.zeros(len(self.cylinders), np.int32)
        _count_orders(self.parent_row, self.thickest_child, order)
        return order

    def leaf_axes_m(self) -> tuple[Array, Array]:
        """The long and the short axis of each of `leaves`, as rows of x, y and z."""
        assert self.leaves is not None
        along_m, across_m = (
            np.column_stack([self.leaves[f"{name}_{axis}_m"] for axis in "xyz"])
            for name in ("along", "across")
        )
        return along_m, across_m

    def of_tree(self, tree: int) -> "Geometry":
        """The geometry of one living tree."""
        (found,) = np.nonzero(self.trees["tree"] == tree)
        if not len(found):
            living = describe_numbers(self.trees["tree"].tolist())
            when = f"{self.time_unit} {self.year}"
            raise InputError(f"no tree {tree} is alive in {when}; living trees: {living}")
        first, count = self.first[found[0]], self.trees["segments"][found[0]]
        borne = self._borne()
        for name, rows in borne.items():
            start, stop = (bisect_left(rows["cylinder"], row) for row in (first, first + count))
            borne[name] = rows[start:stop].copy()
            borne[name]["cylinder"] -= first
        cylinders = self.cylinders[first : first + count]
        return replace(self, trees=self.trees[found], cylinders=cylinders, maps={}, **borne)

    def of_rows(self, rows: Array) -> "Geometry":
        """A copy of the trees in these rising rows."""
        kept, borne = self.per_cylinder(np.isin(np.arange(len(self.trees)), rows)), self._borne()
        for name, every in borne.items():
            borne[name] = own = every[kept[every["cylinder"]]]
            own["cylinder"] = (np.cumsum(kept) - 1)[own["cylinder"]]
        return replace(self, trees=self.trees[rows], cylinders=self.cylinders[kept], **borne)

    def followed_by(self, others: Sequence["Geometry"]) -> "Geometry":
        """With the trees of others, of the same model, after its own."""
        if not others:
            return self
        parts, first = [self, *others], 0
        borne: dict[str, list[Records]] = {}
        for part in parts:
            for name, rows in part._borne().items():
                borne.setdefault(name, []).append(moved := rows.copy())
                moved["cylinder"] += first
            first += len(part.cylinders)
        tables: dict[str, Any] = {name: np.concatenate(some) for name, some in borne.items()}
        trees = np.concatenate([part.trees for part in parts])
        if any(type(part) is not type(self) for part in others):  # a scan beside a grown tree
            plain = [part.cylinders[list(CYLINDER.names or ())].astype(CYLINDER) for part in parts]
            return Geometry(self.year, trees, np.concatenate(plain), **tables)
        cylinders = np.concatenate([part.cylinders for part in parts])
        return replace(self, trees=trees, cylinders=cylinders, **tables)

    def _borne(self) -> dict[str, Any]:
        return {name: rows for name in _BORNE if (rows := getattr(self, name)) is not None}


def describe_numbers(numbers: list[int]) -> str:
    """Rising whole numbers in brief, as in `0 to 4, 7, 9`."""
    runs = np.split(numbers, np.flatnonzero(np.diff(numbers) != 1) + 1) if numbers else []
    parts = [f"{run[0]} to {run[-1]}" if len(run) > 1 else str(run[0]) for run in runs]
    return ", ".join(parts if len(parts) <= 40 else [*parts[:39], "...", parts[-1]]) or "none"


@kernel
def thickness_rank(diameter_m: Numbers, number: Numbers) -> Numbers:
    """Greatest for the thickest of some siblings, and for the oldest of equals.

    Positive floats are ordered as their bits are. The low half holds the number, inverted.
    """
    return converted(bits_of(diameter_m), np.int64) * 2**32 + converted(~number, np.uint32)


@kernel
def _find_thickest(parent: Array, diameter_m: Array, rank: Array) -> None:
    for i in range(len(parent)):
        if parent[i] >= 0:
            rank[parent[i]] = max(rank[parent[i]], thickness_rank(diameter_m[i], i))


@kernel
def _count_orders(parent: Array, thickest_child: Array, order: Array) -> None:
    for i in range(len(parent)):
        if parent[i] >= 0:
            order[i] = order[parent[i]] + (thickest_child[parent[i]] != i)
