"""Lets a few of a plot's trees stand in for the rest."""

from typing import NamedTuple

import numpy as np

from treegrowth.core.compiling import Array
from treegrowth.core.geometry import Geometry
from treegrowth.meshes.cards import clusters


class StandIns(NamedTuple):
    """For each tree, the row of the one that is drawn in its place, and how."""

    model: Array
    scale: Array  # which gives it this tree's height
    turn_rad: Array  # about the vertical, which makes its crown lean as this tree's does


def heights_m(geometry: Geometry) -> Array:
    """Of each tree, and never quite zero."""
    return np.maximum(np.maximum.reduceat(geometry.cylinders["z_m"], geometry.first), 1e-3)


def stand_ins(geometry: Geometry, most: int) -> StandIns:
    """Trees are grouped by species, size and shape, and the most typical of a group is drawn.

    There are no more than `most` groups, except that every species has one.
    """
    count, cylinders = len(geometry.trees), geometry.cylinders
    model = np.arange(count)
    if most >= count:
        return StandIns(model, np.ones(count), np.zeros(count))
    height_m, out_m = heights_m(geometry), cylinders["x_m"] + 1j * cylinders["y_m"]
    leaf_m2 = cylinders["leaf_area_m2"] + 1e-9

    def of_foliage(values: Array) -> Array:
        sums = np.add.reduceat([leaf_m2 * values, leaf_m2], geometry.first, axis=1)
        return np.asarray(sums[0] / sums[1])

    sizes_m = [cylinders["diameter_m"][geometry.first], of_foliage(np.abs(out_m))]
    shape = [np.log(height_m), *(np.log(size_m / height_m + 1e-4) for size_m in sizes_m)]
    traits = np.column_stack([*shape, 2 * of_foliage(cylinders["z_m"]) / height_m])
    kinds, members = np.unique(geometry.trees["species"], return_counts=True)
    spare = np.rint(max(most - len(kinds), 0) * members.cumsum() / count).astype(int)
    for kind, groups in zip(kinds, 1 + np.diff(spare, prepend=0), strict=True):
        (rows,) = np.nonzero(geometry.trees["species"] == kind)
        order, sizes = clusters(traits[rows], np.ones(len(rows)), min(groups, len(rows)))
        for group in np.split(rows[order], sizes.cumsum()[:-1]):
            model[group] = group[np.abs(traits[group] - traits[group].mean(0)).sum(1).argmin()]
    leaning_rad = np.angle(of_foliage(out_m)).astype(float)
    return StandIns(
        model, height_m.astype(float) / height_m[model], leaning_rad - leaning_rad[model]
    )
