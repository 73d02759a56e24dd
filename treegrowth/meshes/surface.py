"""Triangles, with all that a renderer needs at their corners."""

from dataclasses import dataclass

import numpy as np

from treegrowth.core.compiling import Array


@dataclass(frozen=True, eq=False)
class Surface:
    """In plot coordinates. Every array but `faces` goes by vertex."""

    vertices_m: Array
    normals: Array
    uv: Array  # `v` runs up a picture
    faces: Array
    cylinder: Array  # the row of the cylinder with whose far end it moves, or -1 for the ground
    tangents: Array | None = None  # toward rising `u`, for a map of normals
    tints: Array | None = None  # linear red, green and blue, which multiply the material's


def fans(count: int, corners: int) -> Array:
    """The triangles of `count` polygons, whose corners lie one polygon after another."""
    fan = np.array([(0, corner, corner + 1) for corner in range(1, corners - 1)], np.uint32)
    return (corners * np.arange(count, dtype=np.uint32)[:, None, None] + fan).reshape(-1, 3)
