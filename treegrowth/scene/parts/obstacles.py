"""Walls, buildings and other solid things."""

from collections.abc import Sequence
from typing import ClassVar, Literal, Self

import numpy as np
import numpy.typing as npt
from pydantic import Field, model_validator

from treegrowth.core.errors import InputError
from treegrowth.scene.parts.plot import Plot
from treegrowth.scene.schema import Count, Number, Positive, Section

Point = tuple[Number, Number, Number]
Floats = npt.NDArray[np.float64]

# A box's corner number has one bit for each of x, y and z. Faces wind outward.
_BOX_FACES = [
    *[(0, 2, 3), (0, 3, 1), (4, 5, 7), (4, 7, 6), (0, 1, 5), (0, 5, 4)],
    *[(2, 6, 7), (2, 7, 3), (0, 4, 6), (0, 6, 2), (1, 3, 7), (1, 7, 5)],
]


class Box(Section):
    min_m: Point = Field(description="The lower south-west corner")
    max_m: Point = Field(description="The upper north-east corner")

    @model_validator(mode="after")
    def _check(self) -> Self:
        if any(low >= high for low, high in zip(self.min_m, self.max_m, strict=True)):
            raise InputError("must exceed min_m in x, y and z", key=("max_m",))
        return self


class Mesh(Section):
    vertices_m: tuple[Point, ...] = Field(min_length=3, description="Corners, in plot coordinates")
    faces: tuple[tuple[Count, Count, Count], ...] = Field(
        min_length=1, description="Triangles, as three numbers of vertices from 0"
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        if max(map(max, self.faces)) >= len(self.vertices_m):
            raise InputError(f"must number vertices below {len(self.vertices_m)}", key=("faces",))
        return self


class Placing(Section):
    """What is done to a mesh, in this order, as the scene is read."""

    up: Literal["y", "z"] | None = Field(
        None, description="The mesh's upward axis; without it, y for GLB and z for others"
    )
    scale: Positive | None = Field(None, description="Metres in the mesh's unit: 0.001 for mm")
    move_m: Point | None = Field(None, description="What is added to its x, y and z after that")


class Obstacle(Placing):
    box: Box | None = None
    mesh: Mesh | None = Field(None, description="The path of a mesh file, or the mesh itself")

    shapes: ClassVar[tuple[str, ...]] = ("box", "mesh")

    @model_validator(mode="after")
    def _check(self) -> Self:
        self._require_one_of(*self.shapes)
        for key in Placing.known_keys():
            if getattr(self, key) is not None:  # loading a scene takes those of a mesh away
                raise InputError("goes only with `mesh`; remove it", key=(key,))
        return self

    def triangles_m(self) -> Floats:
        """Its surface, indexed by triangle, corner and axis."""
        if self.mesh:
            return np.take(self.mesh.vertices_m, self.mesh.faces, axis=0)
        assert self.box
        bits = (np.arange(8)[:, None] >> np.arange(3)) & 1
        return np.take(np.where(bits, self.box.max_m, self.box.min_m), _BOX_FACES, axis=0)

    def contains(self, points_m: Floats) -> npt.NDArray[np.bool_]:
        """Which points, given as rows of x, y and z, lie inside it."""
        if self.box:
            return np.asarray(((self.box.min_m <= points_m) & (points_m <= self.box.max_m)).all(1))
        triangles = self.triangles_m()
        low, high = triangles.min(axis=(0, 1)), triangles.max(axis=(0, 1))
        inside = np.asarray(((low <= points_m) & (points_m <= high)).all(axis=1))
        for i in np.flatnonzero(inside):
            inside[i] = abs(_winding_number(triangles - points_m[i])) > 0.5
        return inside


def _winding_number(triangles: Floats) -> float:
    """How many times a surface wraps the origin, by Van Oosterom and Strackee's solid angle.

    It needs no watertight mesh: a house without a floor still wraps the ground under its roof.
    """
    unit = triangles / np.maximum(np.linalg.norm(triangles, axis=2, keepdims=True), 1e-12)
    cosines = (unit * np.roll(unit, 1, axis=1)).sum(axis=(1, 2))
    return float(np.arctan2(np.linalg.det(unit), 1 + cosines).sum() / (2 * np.pi))


def require_on_plot(obstacles: Sequence[Obstacle], plot: Plot) -> None:
    """Refuse an obstacle that could touch no tree."""
    for index, obstacle in enumerate(obstacles):
        corners = obstacle.triangles_m().reshape(-1, 3)
        beyond = corners.min(axis=0)[:2] > (plot.width_m, plot.depth_m)
        if beyond.any() or (corners.max(axis=0) < 0).any():
            problem = "lies wholly outside the plot; move it, or enlarge the plot"
            raise InputError(problem, key=("obstacles", index))
