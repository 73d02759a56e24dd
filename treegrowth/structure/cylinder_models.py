"""From a geometry to free cylinders, and back."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from treegrowth.core.compiling import Array
from treegrowth.core.cylinder_model import CylinderModel
from treegrowth.core.geometry import CYLINDER, PLACED_TREE, Geometry

_STARTS = [f"start_{axis}_m" for axis in "xyz"]
FREE_CYLINDER = np.dtype([*CYLINDER.descr, *((name, "f4") for name in _STARTS), ("continues", "?")])


@dataclass(frozen=True, eq=False)
class ScannedGeometry(Geometry):
    """Its cylinders keep the starts and the axes that their scan gave them."""

    @cached_property
    def start_m(self) -> Array:
        return np.asarray(self.base_m + np.column_stack([self.cylinders[name] for name in _STARTS]))

    @cached_property
    def thickest_child(self) -> Array:
        child, rows = np.full(len(self.cylinders), -1), np.flatnonzero(self.cylinders["continues"])
        child[self.parent_row[rows]] = rows
        return child


def geometry_of(trees: Sequence[CylinderModel], origin_m: Array) -> ScannedGeometry:
    """The trees on level ground, with x and y counted from `origin_m`. They are in full light."""
    placed = [(t.number, 0, *(t.start_m[0, :2] - origin_m), len(t)) for t in trees]
    parts = []
    for tree in trees:
        rows = np.zeros(len(tree), FREE_CYLINDER)
        for axis, name in enumerate("xyz"):
            rows[f"start_{name}_m"] = tree.start_m[:, axis] - tree.start_m[0, axis]
            rows[f"{name}_m"] = tree.end_m[:, axis] - tree.start_m[0, axis]
        for name in ("parent", "diameter_m", "leaf_area_m2", "continues"):
            rows[name] = getattr(tree, name)
        rows["light"] = 1
        parts.append(rows)
    return ScannedGeometry(0, np.array(placed, PLACED_TREE), np.concatenate(parts)).numbered()


def models_of(geometry: Geometry) -> Iterator[CylinderModel]:
    """Each living tree."""
    continues = np.zeros(len(geometry.cylinders), bool)
    continues[geometry.thickest_child[geometry.thickest_child >= 0]] = True
    for placed, first in zip(geometry.trees, geometry.first.tolist(), strict=True):
        rows = slice(first, first + int(placed["segments"]))
        own = geometry.cylinders[rows]
        yield CylinderModel(
            int(placed["tree"]),
            own["parent"].astype(np.int64),
            geometry.start_m[rows],
            geometry.end_m[rows],
            own["diameter_m"].astype(float),
            continues[rows],
            own["leaf_area_m2"].astype(float),
        )
