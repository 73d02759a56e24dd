"""A tree as a recursive structure: a light view of its arrays."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from treegrowth.core.compiling import Array
from treegrowth.core.geometry import Geometry
from treegrowth.results.cylinders import cylinder_columns


@dataclass(frozen=True, eq=False)
class _Tree:
    columns: dict[str, Array]
    by_parent: Array
    first_child: Array  # in `by_parent`, for each segment and one more


@dataclass(frozen=True, repr=False)
class Segment:
    """One segment. It has each column of the cylinder table as an attribute."""

    _tree: _Tree
    _row: int

    @classmethod
    def base_of(cls, geometry: Geometry) -> "Segment":
        """Internal: the first segment of a geometry that holds one tree."""
        parents = geometry.cylinders["parent"]
        by_parent = np.argsort(parents, kind="stable")
        first_child = np.searchsorted(parents[by_parent], np.arange(len(parents) + 1))
        return cls(_Tree(cylinder_columns(geometry), by_parent, first_child), 0)

    @property
    def parent(self) -> "Segment | None":
        """The segment that bears this one, or None at the base."""
        row = int(self._tree.columns["parent"][self._row])
        return Segment(self._tree, row) if row >= 0 else None

    @property
    def children(self) -> list["Segment"]:
        """The segments that this one bears, oldest first."""
        start, stop = self._tree.first_child[self._row : self._row + 2]
        return [Segment(self._tree, row) for row in self._tree.by_parent[start:stop].tolist()]

    def walk(self) -> Iterator["Segment"]:
        """This segment and all beyond it, depth first, at any depth."""
        pending = [self]
        while pending:
            segment = pending.pop()
            yield segment
            pending += reversed(segment.children)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name not in self._tree.columns:
            raise AttributeError(f"a segment has no {name!r}")
        return self._tree.columns[name][self._row].item()

    def __dir__(self) -> list[str]:
        return ["children", "walk", *self._tree.columns]

    def __repr__(self) -> str:
        return f"<Segment {self._row} of tree {self.tree}, {self.diameter_m:.3g} m thick>"
