"""How well a tree's outline from the side survives a budget of triangles."""

import numpy as np
from scipy import ndimage

import treegrowth as tg
from treegrowth.core.compiling import Array
from treegrowth.io.export.options import MeshOptions
from treegrowth.io.export.parts import parts_of
from treegrowth.meshes.billboards import side_view
from treegrowth.meshes.pieces import Piece

_HEIGHT_PX = 400
_GAP_PX = 4  # an outline bridges gaps of up to twice this: a fiftieth of the tree's height


def overlaps(run: tg.Run, triangles: int, leaves: bool = True) -> tuple[float, float]:
    """The shared area over the joint area, with cards cut out, from the worse of two sides.

    The first figure is of the outlines, and the second of the bare pixels, gaps and all.
    """
    full, small = (
        [
            Piece(part.kind, part.material, part.surface)
            for part in parts_of(
                run.geometry(), run.scene, MeshOptions("medium", leaves, True, most)
            )
        ]
        for most in (None, triangles)
    )
    points_m = np.concatenate([piece.surface.vertices_m for piece in full + small])
    margin_m = 0.03 * np.ptp(points_m[:, 2])
    low_m, high_m = points_m.min(axis=0) - margin_m, points_m.max(axis=0) + margin_m
    figures = []
    for right in (0, 1):
        size_px = round(_HEIGHT_PX * (high_m - low_m)[right] / (high_m - low_m)[2]), _HEIGHT_PX
        seen = [side_view(one, right, low_m, high_m, size_px)[..., 3] > 0 for one in (full, small)]
        figures.append([_overlap(*map(_outline, seen)), _overlap(*seen)])
    outline, pixels = np.min(figures, axis=0)
    return float(outline), float(pixels)


def _outline(seen: Array) -> Array:
    disc = np.hypot(*np.mgrid[-_GAP_PX : _GAP_PX + 1, -_GAP_PX : _GAP_PX + 1]) <= _GAP_PX
    return ndimage.binary_fill_holes(ndimage.binary_closing(seen, disc))


def _overlap(one: Array, other: Array) -> float:
    return (one & other).sum() / (one | other).sum()
