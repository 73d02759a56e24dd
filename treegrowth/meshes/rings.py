"""The cross-sections from which the wood's surface is made."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from treegrowth.core.compiling import Array
from treegrowth.core.geometry import Geometry
from treegrowth.structure.axes import Axes, lengths_m, ranks_in, starts_of
from treegrowth.structure.vectors import dot, unit

_TIP_SHARE = 0.6  # of the last cylinder's radius
_BY_RING = ("cylinder", "along_m", "centre_m", "tangent", "radius_m")


@dataclass(frozen=True, eq=False)
class Rings:
    """Circles along each of some axes, from its base to its tip."""

    counts: Array  # by axis
    cylinder: Array  # the row of the one that the ring lies in, or ends
    along_m: Array  # from the base of the axis
    centre_m: Array
    tangent: Array
    radius_m: Array

    @classmethod
    def of(cls, geometry: Geometry, axes: Axes) -> "Rings":
        """One at the base of each axis and one at the end of each cylinder, with their volume."""
        counts = axes.counts + 1
        axis, rank = np.repeat(np.arange(len(counts)), counts), ranks_in(counts)
        ahead = axes.counts[axis] - rank
        before = axes.rows[axes.first[axis] + np.maximum(rank - 1, 0)]
        after = axes.rows[axes.first[axis] + rank - (ahead == 0)]
        centre_m = np.where(rank[:, None] == 0, geometry.start_m[before], geometry.end_m[before])
        model_m = geometry.cylinders["diameter_m"].astype(float) / 2
        radius_m = np.sqrt((model_m[before] ** 2 + model_m[after] ** 2) / 2)
        radius_m = np.maximum(radius_m * np.where(ahead == 0, _TIP_SHARE, 1), 1e-5)

        # A ring faces along a chord that spans a diameter each way, or thick rings would cross.
        length_m = np.maximum(lengths_m(geometry)[before], 1e-6)
        span = np.ceil(2 * radius_m / length_m).astype(int)
        here = np.arange(len(rank))
        tangent = centre_m[here + np.minimum(span, ahead)] - centre_m[here - np.minimum(span, rank)]
        upright = (rank == 0) & (geometry.parent_row[before] < 0) & (tangent[:, 2] > 0)
        tangent[upright & (centre_m[:, 2] == 0)] = 0, 0, 1  # a stem stands flat on the ground

        along_m = np.cumsum(length_m * (rank > 0))
        rings = cls(
            counts, before, along_m - along_m[here - rank], centre_m, unit(tangent), radius_m
        )
        # Tapering and bending lose a little volume, which the whole axis makes up.
        cylinders_m3 = np.pi * np.bincount(axis, length_m * (rank > 0) * model_m[before] ** 2)
        return replace(rings, radius_m=radius_m * rings.widening(cylinders_m3, radius_m))

    @cached_property
    def first(self) -> Array:
        """Each axis's ring at its base."""
        return starts_of(self.counts)

    @cached_property
    def last(self) -> Array:
        """Each axis's ring at its tip."""
        return np.asarray(self.first + self.counts - 1)

    @cached_property
    def axis(self) -> Array:
        """Each ring's axis."""
        return np.repeat(np.arange(len(self.counts)), self.counts)

    def volumes_m3(self, radius_m: Array) -> Array:
        """Of each axis, if its rings had these radii."""
        tangent, near_m = self.tangent, np.roll(radius_m, 1)
        step_m = self.centre_m - np.roll(self.centre_m, 1, axis=0)
        height_m = dot(step_m, tangent + np.roll(tangent, 1, axis=0)) / 2
        height_m[self.first] = 0
        frusta_m3 = np.pi * height_m * (near_m**2 + near_m * radius_m + radius_m**2) / 3
        return np.bincount(self.axis, frusta_m3)

    def widening(self, volumes_m3: Array, radius_m: Array) -> Array:
        """By ring, the factor on these radii that gives each axis this volume."""
        ratio = volumes_m3 / np.maximum(self.volumes_m3(radius_m), 1e-30)
        return np.asarray(np.sqrt(np.clip(ratio, 0.5, 2))[self.axis])

    def only(self, chosen: Array) -> "Rings":
        """The rings that a mask chooses. Axes that keep none are left out."""
        counts = np.bincount(self.axis[chosen])
        return Rings(counts[counts > 0], *(getattr(self, name)[chosen] for name in _BY_RING))

    def between(self, axis: Array, along_m: Array) -> tuple[Array, Array]:
        """For places on these axes, the next ring and the share of the way to it."""
        start_m = starts_of(self.along_m[self.last] + 1)
        upper = (start_m[self.axis] + self.along_m).searchsorted(start_m[axis] + along_m)
        upper = np.clip(upper, self.first[axis] + 1, self.last[axis])
        low_m, high_m = self.along_m[upper - 1], self.along_m[upper]
        return upper, np.clip((along_m - low_m) / np.maximum(high_m - low_m, 1e-12), 0, 1)

    def with_more(self, axis: Array, along_m: Array, gap_m: Array) -> "Rings":
        """With rings at these places too, which are in order, except within `gap_m` of one."""
        upper, share = self.between(axis, along_m)
        span_m = self.along_m[upper] - self.along_m[upper - 1]
        clear = np.minimum(share, 1 - share) * span_m > gap_m
        upper, share = upper[clear], share[clear]

        def added(values: Array) -> Array:
            return np.insert(values, upper, blend(values, upper, share), axis=0)

        return Rings(
            self.counts + np.bincount(axis[clear], minlength=len(self.counts)),
            np.insert(self.cylinder, upper, self.cylinder[upper]),
            added(self.along_m),
            added(self.centre_m),
            unit(added(self.tangent)),
            added(self.radius_m),
        )


def blend(values: Array, upper: Array, share: Array) -> Array:
    """Values of rings, at the places that `Rings.between` gave."""
    low = values[upper - 1]
    return np.asarray(low + ((values[upper] - low).T * share).T)
