"""The named parts of a mesh, whatever its format: the wood and the leaves of each tree."""

import math
import re
import warnings
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from treegrowth.core import limits
from treegrowth.core.compiling import Array
from treegrowth.core.errors import InputError
from treegrowth.core.geometry import Geometry
from treegrowth.io.export.options import DETAILS, MeshOptions
from treegrowth.meshes.cards import shoot_counts
from treegrowth.meshes.leaves import looks_of, natural_counts
from treegrowth.meshes.pieces import OBSTACLE, Material, Piece, TreeMesh
from treegrowth.meshes.surface import Surface, fans
from treegrowth.structure.vectors import unit

ROUGHNESS = 0.9

_LONGEST_NAME = 50  # Blender keeps 63 letters of a material's
_BYTES_PER_VERTEX = 500  # at the peak of the hungriest writer, STL's
_RINGS_A_DEAD_BRANCH = 10
_NOTICEABLY_LARGER = 1.02
_OBSTACLE = Material(OBSTACLE, "#cbc2b8")


class Part(NamedTuple):
    """Triangles of one material, in the file's coordinates."""

    name: str
    tree: int  # -1 for an obstacle
    kind: str
    material: Material
    surface: Surface

    def by_shade(self) -> list[tuple[Material, Array]]:
        """For a format without tints: its faces, by the material that is nearest to theirs."""
        surface, shades = self.surface, self.material.shades
        if not shades or surface.tints is None:
            return [(self.material, surface.faces)]
        tints = np.sqrt(surface.tints[surface.faces[:, 0]])
        nearest = np.argmin([np.abs(tints - np.sqrt(own)).sum(axis=1) for own, _ in shades], axis=0)
        return [(shades[used][1], surface.faces[nearest == used]) for used in np.unique(nearest)]

    def main_material(self) -> Material:
        """The one of those that shows most. Large faces, such as a trunk's, count for more."""

        def weight(shade: tuple[Material, Array]) -> float:
            a, b, c = self.surface.vertices_m[shade[1].T]
            return float(np.square(np.cross(b - a, c - a)).sum())

        return max(self.by_shade(), key=weight)[0] if self.material.shades else self.material


@dataclass
class Plot:
    """Makes the meshes of a scene's trees, as the options ask."""

    scene: Any
    options: MeshOptions
    origin_m: Array  # the place on the plot that is the file's origin
    _enlargement: float = 1

    @classmethod
    def of(cls, geometry: Geometry, scene: Any, options: MeshOptions) -> "Plot":
        if not len(geometry.trees):
            time = geometry.time_unit
            raise InputError(f"no tree is alive in {time} {geometry.year}; choose another {time}")
        return cls(scene, options, middle_m(geometry) * options.centre)

    def trees(self, geometry: Geometry, rows: Array) -> Iterator[TreeMesh]:
        """The makers of these rows' meshes, which share the file's blades among them."""
        options, looks = self.options, looks_of(self.scene)
        detail, corners = DETAILS[options.detail], 4
        if geometry.leaves is None:
            counts = (shoot_counts if options.textures else natural_counts)(geometry, looks)[rows]
            if options.triangles is None:
                counts *= min(1, detail.most_blades / max(counts.sum(), 1))
        else:
            tree_row = geometry.first.searchsorted(geometry.leaves["cylinder"], "right") - 1
            corners, counts = (
                detail.leaf_corners,
                np.bincount(tree_row, None, len(geometry.trees))[rows],
            )
        counts = counts * options.leaves
        rings = 1.5 * geometry.trees["segments"]
        if geometry.dead is not None:
            firsts = geometry.dead["cylinder"].searchsorted(geometry.first)
            rings += _RINGS_A_DEAD_BRANCH * np.diff(firsts, append=len(geometry.dead))
        vertices = corners * counts + (detail.sides[0] + 1) * rings[rows]
        needed_bytes = (
            np.minimum(vertices, 2 * (options.triangles or math.inf)).sum() * _BYTES_PER_VERTEX
        )
        limits.require_memory(
            needed_bytes, "the mesh", "take one tree, a lower detail or no leaves"
        )

        # Numbered, since names that differ only in their punctuation come out alike.
        names = [
            f"{i}_{re.sub('[^A-Za-z0-9]+', '_', name)}"[:_LONGEST_NAME]
            for i, name in enumerate(self.scene.species)
        ]
        for placed, count in zip(geometry.trees[rows], counts, strict=True):
            tree, own = geometry.of_tree(int(placed["tree"])), detail._replace(most_blades=count)
            yield (
                mesh := TreeMesh(tree, looks, names[placed["species"]], own, bool(options.textures))
            )
            self._enlargement = max(self._enlargement, mesh.enlargement)

    def obstacles(self) -> Iterator[Part]:
        """If they are wanted."""
        for number, obstacle in enumerate(
            getattr(self.scene, "obstacles", ()) * self.options.obstacles
        ):
            a, b, c = np.moveaxis(corners_m := obstacle.triangles_m(), 1, 0)
            normals = np.repeat(unit(np.cross(b - a, c - a)), 3, axis=0)
            uv, ground = np.zeros((len(normals), 2)), np.full(len(normals), -1)
            surface = Surface(corners_m.reshape(-1, 3), normals, uv, fans(len(a), 3), ground)
            yield self.part(f"{OBSTACLE}_{number}", -1, Piece(OBSTACLE, _OBSTACLE, surface))

    def part(self, name: str, tree: int, piece: Piece, origin_m: Array | None = None) -> Part:
        """A piece in the file's axes, measured from the file's origin or from one of its own."""
        surface, turned = piece.surface, self.options.turned
        moved = replace(
            surface,
            vertices_m=turned(
                surface.vertices_m - (self.origin_m if origin_m is None else origin_m)
            ),
            normals=turned(surface.normals),
            tangents=None if surface.tangents is None else turned(surface.tangents),
        )
        return Part(name, tree, piece.kind, piece.material, moved)

    def warn_of_enlarged_blades(self) -> None:
        if self._enlargement > _NOTICEABLY_LARGER:
            budget = "give more triangles" if self.options.triangles else "take the detail 'high'"
            warnings.warn(
                f"the blades are fewer than the leaves, and up to {self._enlargement:.2f} times as "
                f"long; their total area is true. For their true size, {budget}",
                stacklevel=2,
            )


def middle_m(geometry: Geometry) -> Array:
    """The middle of the trees' bases: a lone tree's own base."""
    places_m = [geometry.trees[name] if len(geometry.trees) else [0] for name in ("x_m", "y_m")]
    return np.array([*((np.min(at_m) + np.max(at_m)) / 2 for at_m in places_m), 0])


def parts_of(geometry: Geometry, scene: Any, options: MeshOptions) -> Iterator[Part]:
    """The wood of each tree, then any leaves and dead branches, and last any obstacles."""
    plot = Plot.of(geometry, scene.in_year(geometry.year), options)
    for mesh in plot.trees(geometry, np.arange(len(geometry.trees))):
        number = int(mesh.tree.trees["tree"][0])
        for piece in mesh.pieces(options.triangles or math.inf):
            yield plot.part(f"tree_{number}_{piece.kind}", number, piece)
    yield from plot.obstacles()
    plot.warn_of_enlarged_blades()
