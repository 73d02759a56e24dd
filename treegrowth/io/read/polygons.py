"""Cuts the faces of a mesh into triangles. A concave face keeps its outline."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import numpy.typing as npt

from treegrowth.io.read.quantities import Floats

Indices = npt.NDArray[np.int64]


def triangles_of(vertices: Floats, faces: Sequence[Sequence[int]]) -> Indices:
    """Rows of three corners, for faces of any number of them."""
    by_size = defaultdict(list)
    for face in faces:
        by_size[len(face)].append(face)
    parts = [np.empty((0, 3), np.int64)]
    for size, alike in by_size.items():
        polygons = np.array(alike, np.int64)
        if size == 3:
            parts.append(polygons)
        elif size > 3:
            corners = vertices[polygons] - vertices[polygons[:, :1]]
            fan = np.cross(corners[:, 1:-1], corners[:, 2:])
            normals = fan.sum(axis=1)
            # A fan covers a face exactly if none of its triangles is turned over.
            is_fan = (np.einsum("ftk,fk->ft", fan, normals) >= 0).all(axis=1)
            spokes = [(0, corner, corner + 1) for corner in range(1, size - 1)]
            parts.append(polygons[is_fan][:, spokes].reshape(-1, 3))
            parts += [polygons[f][_ears(corners[f], normals[f])] for f in np.flatnonzero(~is_fan)]
    return np.concatenate(parts)


def _ears(corners: Floats, normal: Floats) -> Indices:
    import mapbox_earcut

    flat = np.ascontiguousarray(np.delete(corners, np.abs(normal).argmax(), axis=1))
    ends = np.array([len(flat)], np.uint32)
    ears = mapbox_earcut.triangulate_float64(flat, ends).reshape(-1, 3).astype(np.int64)
    a, b, c = corners[ears.T]
    is_turned = np.cross(b - a, c - a) @ normal < 0
    return np.where(is_turned[:, None], ears[:, ::-1], ears)
