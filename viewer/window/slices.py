"""A slice through the voxels' light or wind, as a picture and its place."""

from typing import NamedTuple

import numpy as np

from treegrowth.core.compiling import Array
from treegrowth.results.voxels import Voxels
from treegrowth.viewer.colouring import WIND, Colouring

_OPACITY = 0.8


class Slice(NamedTuple):
    picture: Array
    origin_m: Array
    edges_m: Array  # along the picture's rows, and along its columns
    step: int  # the one asked for, or the nearest that is in the grid
    caption: str


def slice_of(voxels: Voxels, axis: int, step: int, colouring: Colouring) -> Slice:
    """The voxels that lie `step` from the grid's middle along x, y or z, by their light or wind."""
    counts = np.array(voxels.light.shape[::-1])
    middle = int(counts[axis]) // 2
    index = min(max(middle + step, 0), int(counts[axis]) - 1)
    field = voxels.wind_m_s if colouring.field == WIND else voxels.light
    assert field is not None
    steps = colouring.steps(field.take(index, axis=2 - axis))
    colours = np.dstack([colouring.palette[steps], np.full(steps.shape, _OPACITY)])
    picture = np.round(255 * colours).astype(np.uint8)
    origin_m = np.eye(3)[axis] * (index + 0.5) * voxels.edges_m[axis]
    edges_m = np.delete(np.diag(counts * voxels.edges_m), axis, axis=0)
    caption = f"{colouring.field} at {'xyz'[axis]} = {origin_m[axis]:.2f} m"
    return Slice(picture, origin_m, edges_m, index - middle, caption)
