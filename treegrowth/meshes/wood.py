"""Wood for a close view or for a budget of triangles: trunks flare, and limbs have collars.

Each axis keeps the volume of its cylinders, so what a flare or a collar gains the rest gives up.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from treegrowth.core.ancestry import (
    path_sum,
    subtree_sum,
)
from treegrowth.core.compiling import Array, kernel
from treegrowth.core.geometry import Geometry
from treegrowth.meshes.rings import Rings, blend
from treegrowth.meshes.surface import Surface
from treegrowth.meshes.textures.bark import TILE_ASPECT, TILE_M, bark_tints
from treegrowth.meshes.tubes import Net, sides_for, triangle_counts
from treegrowth.scene.parts.look import Look
from treegrowth.structure.axes import Axes, lengths_m
from treegrowth.structure.vectors import dot, unit

# A flare dies away up the trunk, and a collar out from it. These are in radii of their own axis.
_FLARE_DECAY, _FLARE_RINGS = 1.1, np.array([0.25, 0.55, 0.95, 1.5, 2.3, 3.4, 5])
_COLLAR_DECAY, _COLLAR_RINGS = 0.8, np.array([-1.0, 0.0, 0.8, 1.8, 3.5])
_COLLAR = 0.55  # how much wider a limb is where it leaves its parent
_LEAST_COLLARED_M = 0.012  # in radius
_BUTTRESSED_M = 0.25  # the radius at which a flare has its deepest folds


@dataclass(frozen=True, eq=False)
class Pruned:
    """The rings that are drawn, and by axis its number in the whole tree, its sides and its end."""

    rings: Rings
    axes: Array
    sides: Array
    pointed: Array

    @property
    def triangles(self) -> int:
        return int(triangle_counts(self.rings.counts, self.sides, self.pointed).sum())


class Wood:
    """One tree's wood. Without a `look` it is plain tubes."""

    def __init__(self, tree: Geometry, sides: tuple[int, int], look: Look | None) -> None:
        self.tree, self.look, self.axes = tree, look, Axes.of(tree)
        self._plain = rings = Rings.of(tree, self.axes)
        self._volumes_m3, self._sides = (
            rings.volumes_m3(rings.radius_m),
            sides_for(tree, rings, sides),
        )
        self._radius_m = rings.radius_m[rings.first]

        ends = np.delete(np.arange(len(rings.axis)), rings.first)
        ring_of = np.empty(len(tree.cylinders), int)
        ring_of[rings.cylinder[ends]] = ends
        self._bearer = tree.parent_row[rings.cylinder[rings.first]]  # a row, or -1 for a stem
        self._fork = ring_of[self._bearer]  # the ring of its parent at which each axis starts
        self._stem = self._bearer < 0
        woody = look is not None and tree.leaves is None  # a model of organs gives their shapes
        self._collared = ~self._stem & (self._radius_m > _LEAST_COLLARED_M) & woody
        # By axis: the look's whole flare, and the part of it that the model's own butt lacks.
        self._flare: Array = np.zeros(len(self._stem))
        self._whole_flare: Array = np.zeros(len(self._stem))
        self.rings = rings
        if look and woody:
            self._sides[self._stem] = 3 * self._sides[self._stem] // 2
            self._whole_flare, self._flare = look.flare * self._stem, self._flares(look)
            self.rings = self._refined()

    def whole(self) -> Pruned:
        """With nothing left out."""
        count = len(self._sides)
        return Pruned(self.rings, np.arange(count), self._sides, np.zeros(count, bool))

    def within(self, triangles: float) -> Pruned:
        """The most that fits: thin axes are dropped, and the others have fewer rings and sides."""
        if self.whole().triangles <= triangles:
            return self.whole()
        fine_m, coarse_m = 1e-7, 1e4
        for _ in range(32):
            middle_m = (fine_m * coarse_m) ** 0.5
            kept, sides = self._kept(middle_m)
            counts = np.add.reduceat(kept, self.rings.first)
            fits = triangle_counts(counts, sides, self._pointed)[counts > 0].sum() <= triangles
            fine_m, coarse_m = (fine_m, middle_m) if fits else (middle_m, coarse_m)
        kept, sides = self._kept(coarse_m)
        axes = np.flatnonzero(kept[self.rings.first])
        return Pruned(
            self._rejoined(self.rings.only(kept), axes), axes, sides[axes], self._pointed[axes]
        )

    def drawn(self, pruned: Pruned) -> Array:
        """Whether each cylinder is on an axis that is drawn."""
        drawn = np.zeros(len(self.tree.cylinders), bool)
        drawn[self.axes.rows] = np.isin(self.axes.number, pruned.axes)
        return drawn

    def surface(self, pruned: Pruned) -> Surface:
        rings, axes = pruned.rings, pruned.axes
        net = Net.over(rings, pruned.sides, pruned.pointed)
        axis, along_m = axes[rings.axis[net.ring]], rings.along_m[net.ring]
        radius_m = rings.radius_m[net.ring]
        if self.look:
            radius_m, joins, away = self._swollen(net, axis, along_m, radius_m)
        mean_m2 = np.bincount(net.ring, radius_m**2 * (net.corner > 0)) / np.bincount(net.ring)
        radius_m = radius_m * rings.widening(self._volumes_m3[axes], np.sqrt(mean_m2))[net.ring]
        surface = net.surface(radius_m)
        # A base moves with its parent, and so does the part of a limb that is still near it.
        near_base = (
            along_m <= 0.5 * lengths_m(self.tree)[rings.cylinder[rings.first]][rings.axis[net.ring]]
        )
        surface = replace(
            surface, cylinder=np.where(near_base, self._bearer[axis], surface.cylinder)
        )
        if not self.look:
            return surface

        normals = unit(
            _normals(net, surface.vertices_m) * (1 - joins[:, None]) + away * joins[:, None]
        )
        tiles = np.maximum(np.rint(2 * np.pi * self._radius_m / TILE_M), 1)[axis]
        uv = surface.uv * (tiles[:, None] / (1, TILE_ASPECT))
        uv[:, 1] += 0.618 * axis % 1  # so that no two limbs have their marks in one place
        round_it = np.cross(rings.tangent[net.ring], normals)
        # Where it joins, a limb takes on its parent's bark.
        shown_m = rings.radius_m[net.ring]
        shown_m = shown_m + joins * (self._plain.radius_m[self._fork[axis]] - shown_m)
        tints = self.tints(self.look, surface, 2 * shown_m)
        return replace(surface, normals=normals, uv=uv, tangents=unit(round_it), tints=tints)

    def tints(self, look: Look, surface: Surface, diameter_m: Array) -> Array | None:
        """Those of the bark at each vertex."""
        top_m = max(float(self.tree.cylinders["z_m"].max()), 1e-3)
        return bark_tints(look, diameter_m, surface.vertices_m[:, 2] / top_m)

    def _flares(self, look: Look) -> Array:
        """By axis. Any butt swell that the model gave counts toward the look's."""
        rings, (stems,) = self._plain, np.nonzero(self._stem)
        above_m = np.minimum(5 * self._radius_m, rings.along_m[rings.last] / 4)[stems]
        swell = self._radius_m[stems] / blend(rings.radius_m, *rings.between(stems, above_m))
        flare = np.zeros(len(self._stem))
        flare[stems] = np.clip((1 + look.flare) / swell - 1, 0, look.flare)
        return flare

    def _refined(self) -> Rings:
        """With more rings where the wood swells."""
        rings, radius_m = self._plain, self._radius_m
        sine = np.linalg.norm(
            np.cross(rings.tangent[rings.first], rings.tangent[self._fork]), axis=1
        )
        leaves_at_m = rings.radius_m[self._fork] / np.maximum(sine, 0.3)
        for chosen, start_m, radii in (
            (self._whole_flare > 0, 0 * radius_m, _FLARE_RINGS),
            (self._collared, leaves_at_m, _COLLAR_RINGS),
        ):
            axis = np.repeat(np.flatnonzero(chosen), len(radii))
            along_m = start_m[axis] + radius_m[axis] * np.tile(radii, chosen.sum())
            rings = rings.with_more(axis, along_m, 0.2 * radius_m[axis])
        return rings

    def _swollen(
        self, net: Net, axis: Array, along_m: Array, radius_m: Array
    ) -> tuple[Array, Array, Array]:
        """Each vertex's radius, how nearly it lies on its parent, and the parent's normal there."""
        base_m = self._radius_m[axis]
        fading = np.exp(-along_m / (_FLARE_DECAY * base_m))
        flare, whole = self._flare[axis] * fading, self._whole_flare[axis] * fading
        (low,) = np.nonzero(whole > 1e-3)
        turn = 2 * np.pi * (net.around[low] % 1) + 1.7 * self.tree.trees["tree"][0]
        roots = np.cos(5 * turn + 1.1 * np.sin(2 * turn)) + 0.4 * np.cos(3 * turn + 1)
        sides = np.bincount(net.ring)[net.ring[low]] - 1
        folds = np.minimum(base_m[low] / _BUTTRESSED_M, 1) * np.clip(sides / 6 - 1, 0, 1)
        flare[low] += 0.5 * whole[low] * folds * roots

        (limb,) = np.nonzero(
            self._collared[axis] & (along_m < 16 * self._plain.radius_m[self._fork[axis]])
        )
        fork = self._fork[axis[limb]]
        from_fork_m = net.vertices_m(radius_m)[limb] - self._plain.centre_m[fork]
        parent, parent_m = self._plain.tangent[fork], self._plain.radius_m[fork]
        beside_m = from_fork_m - dot(from_fork_m, parent)[:, None] * parent
        gap_m = np.linalg.norm(beside_m, axis=1) - parent_m
        near = np.exp(-np.maximum(gap_m, 0) / (_COLLAR_DECAY * base_m[limb]))
        near *= np.exp(-((along_m[limb] / (5 * parent_m)) ** 2))  # a steep limb stays near for long
        # A collar stays narrower than the parent, and inside it the limb narrows, as a knot does.
        collar = np.clip(0.9 * parent_m / base_m[limb] - 1, 0, _COLLAR) * near
        flare[limb] = np.where(along_m[limb] > 0, collar, -0.3)
        joins, away = np.zeros(len(axis)), np.zeros((len(axis), 3))
        joins[limb], away[limb] = 0.6 * near * (along_m[limb] > 0), unit(beside_m)
        return radius_m * (1 + flare), joins, away

    @cached_property
    def _pointed(self) -> Array:
        """Which axes can end in a point: not a stump, or the stem of a whole crown."""
        return np.asarray(~self._stem | (self.rings.radius_m[self.rings.last] < self._radius_m / 3))

    @cached_property
    def _worth_m(self) -> Array:
        """By ring, the coarseness up to which it is kept. No axis outlasts its parent."""
        rings, tree = self.rings, self.tree
        base_m = self._radius_m[rings.axis]
        flare = self._flare[rings.axis] * np.exp(-rings.along_m / (_FLARE_DECAY * base_m))
        bends_m = np.full(len(base_m), np.inf)
        # A trunk is seen from close by, so a fault in its width counts for more than in its course.
        shape_m = np.column_stack([rings.centre_m, 6 * rings.radius_m * (1 + 2 * flare)])
        _rank_bends(
            shape_m,
            rings.along_m,
            rings.first,
            rings.last,
            np.empty(len(base_m), np.int64),
            bends_m,
        )
        bends_m *= np.sqrt(rings.radius_m / self._radius_m.max()) * 3.5
        seen_m2 = subtree_sum(tree.parent_row, tree.cylinders["diameter_m"] * lengths_m(tree))
        rows = rings.cylinder[rings.first]
        unequal = 1 + 0.02 * np.sin(129.9 * rows) * ~np.isin(
            np.arange(len(rows)), self._plain.axis[self._fork]
        )
        axis_m = np.where(self._stem, np.inf, 0.3 * np.sqrt(seen_m2[rows]) * np.minimum(unequal, 1))
        return np.asarray(np.minimum(bends_m, axis_m[rings.axis]))

    def _kept(self, coarseness_m: float) -> tuple[Array, Array]:
        """Which rings are kept, and the sides of each axis."""
        sides = np.rint(7 * (self._radius_m / coarseness_m) ** 0.55 * (1 + 0.3 * self._stem))
        return self._worth_m > coarseness_m, np.clip(sides, 3, self._sides).astype(int)

    def _rejoined(self, rings: Rings, axes: Array) -> Rings:
        """With each base moved onto its straightened parent, and rings that face their chords."""
        (limbs,) = np.nonzero(~self._stem[axes])
        fork, centre_m = self._fork[axes[limbs]], rings.centre_m.copy()
        parent = np.full(len(axes), -1)
        parent[limbs] = axes.searchsorted(self._plain.axis[fork])
        place = rings.between(parent[limbs], self._plain.along_m[fork])
        for _ in range(int(path_sum(parent, parent >= 0).max())):
            centre_m[rings.first[limbs]] = blend(centre_m, *place)
        ahead = unit(np.roll(centre_m, -1, axis=0) - centre_m)
        behind = np.roll(ahead, 1, axis=0)
        ahead[rings.last], behind[rings.first] = 0, 0
        tangent = unit(ahead + behind)
        on_ground = rings.first[self._stem[axes]]
        tangent[on_ground] = rings.tangent[on_ground]
        return replace(rings, centre_m=centre_m, tangent=tangent)


def _normals(net: Net, vertices_m: Array) -> Array:
    """Of the walls that meet at each vertex, from both sides of a seam."""
    welded = np.arange(len(net.ring))
    welded[net.around == 1] = np.flatnonzero(net.around == 0)
    a, b, c = (vertices_m[corner] for corner in net.walls.T)
    facing, corners = unit(np.cross(b - a, c - a)), welded[net.walls].ravel()
    sums = [np.bincount(corners, np.repeat(part, 3), len(welded)) for part in facing.T]
    normals = unit(np.column_stack(sums)[welded])
    # Only their slope along the axis is taken where the sides are few, or they would spiral.
    tangent = net.rings.tangent[net.ring]
    rounded = net.outward + dot(normals, tangent)[:, None] * tangent * (net.corner > 0)[:, None]
    return unit(np.where((np.bincount(net.ring) > 12)[net.ring, None], normals, rounded))


@kernel
def _rank_bends(
    shape_m: Array, along_m: Array, first: Array, last: Array, ends: Array, bends_m: Array
) -> None:
    """How far each ring lies off the chord that would replace it (Douglas and Peucker's method).

    `ends` is room for a stack.
    """
    for axis in range(len(first)):
        low, depth = first[axis], 0
        ends[0] = last[axis]
        while depth >= 0:
            high = ends[depth]
            if high - low < 2:
                low, depth = high, depth - 1
                continue
            worst, worst_m2 = low + 1, -1.0
            for ring in range(low + 1, high):
                share = (along_m[ring] - along_m[low]) / (along_m[high] - along_m[low])
                off_m2 = 0.0
                for k in range(shape_m.shape[1]):
                    chord_m = shape_m[low, k] + share * (shape_m[high, k] - shape_m[low, k])
                    off_m2 += (shape_m[ring, k] - chord_m) ** 2
                if off_m2 > worst_m2:
                    worst, worst_m2 = ring, off_m2
            bends_m[worst] = min(worst_m2**0.5, bends_m[low], bends_m[high])
            depth += 1
            ends[depth] = worst
