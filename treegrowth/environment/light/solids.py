"""Which cells of a grid the obstacles fill."""

from collections.abc import Sequence

import numpy as np

from treegrowth.core.compiling import Array, Record, kernel
from treegrowth.scene.parts.obstacles import Obstacle

_HAIR = 1e-6  # in cells: a face on a cell's boundary does not reach into the next cell


def solid_cells(obstacles: Sequence[Obstacle], grid: Record, generous: bool) -> Array:
    """A mask by layer, row and column, up to the top of the tallest obstacle.

    A box fills every cell that it touches if `generous`, and else its nearest whole cells, one
    at the least. A mesh fills the cells that its surface touches, and those that it encloses.
    """
    per_m = np.array([grid["x_per_m"], grid["y_per_m"], grid["z_per_m"]])
    surfaces = [obstacle.triangles_m() * per_m for obstacle in obstacles]
    layers = max((int(surface[..., 2].max()) + 1 for surface in surfaces), default=0)
    solid = np.zeros((max(layers, 0), grid["rows"], grid["columns"]), dtype=bool)
    for obstacle, surface in zip(obstacles, surfaces, strict=True):
        low, high = surface.min(axis=(0, 1)), surface.max(axis=(0, 1))
        if obstacle.box and not generous:
            thin = np.round(low) == np.round(high)
            start = np.where(thin, np.floor((low + high) / 2), np.round(low))
            stop = np.where(thin, start + 1, np.round(high))
        else:
            start = np.floor(np.minimum(low + _HAIR, (low + high) / 2))
            stop = np.maximum(np.ceil(high - _HAIR), start + 1)
        start, stop = (np.clip(end, 0, solid.shape[::-1]).astype(int) for end in (start, stop))
        block = solid[start[2] : stop[2], start[1] : stop[1], start[0] : stop[0]]
        if block.size:
            block |= True if obstacle.box else _filled(surface - start, block.shape)
    return solid


def _filled(surface: Array, shape: tuple[int, ...]) -> Array:
    from scipy.ndimage import binary_fill_holes

    # One more layer stands for the ground, which closes a building that has no floor.
    touched = np.zeros((shape[0] + 1, *shape[1:]), dtype=bool)
    touched[0] = True
    _mark_surface(np.ascontiguousarray(surface), touched[1:])
    return np.asarray(binary_fill_holes(touched)[1:])


@kernel
def _mark_surface(triangles: Array, touched: Array) -> None:
    """Mark each cell that a triangle meets, by separating axes (Akenine-Moeller 2001)."""
    for corners in triangles:
        for z in _span(corners, 2, touched.shape[0]):
            for y in _span(corners, 1, touched.shape[1]):
                for x in _span(corners, 0, touched.shape[2]):
                    touched[z, y, x] |= _meets(corners, x + 0.5, y + 0.5, z + 0.5)


@kernel
def _span(corners: Array, axis: int, cells: int) -> range:
    along = corners[0, axis], corners[1, axis], corners[2, axis]
    return range(int(max(min(along) - 1, 0)), int(min(max(along) + 1, cells)))


@kernel
def _meets(corners: Array, x: float, y: float, z: float) -> bool:
    a, b, c = corners[0], corners[1], corners[2]
    ux, uy, uz = b[0] - a[0], b[1] - a[1], b[2] - a[2]
    vx, vy, vz = c[0] - a[0], c[1] - a[1], c[2] - a[2]
    centre = (x, y, z)
    if _parts(corners, centre, (uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx)):
        return False
    for ex, ey, ez in ((ux, uy, uz), (vx, vy, vz), (vx - ux, vy - uy, vz - uz)):
        for axis in ((0.0, -ez, ey), (ez, 0.0, -ex), (-ey, ex, 0.0)):
            if _parts(corners, centre, axis):
                return False
    for axis in ((1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)):
        if _parts(corners, centre, axis):
            return False
    return True


@kernel
def _parts(corners: Array, centre: tuple[float, ...], axis: tuple[float, ...]) -> bool:
    """Whether the triangle and the cell lie apart along this axis."""
    low, high = np.inf, -np.inf
    for corner in corners:
        along = 0.0
        for i in range(3):
            along += (corner[i] - centre[i]) * axis[i]
        low, high = min(low, along), max(high, along)
    half = (0.5 + _HAIR) * (abs(axis[0]) + abs(axis[1]) + abs(axis[2]))
    return low > half or high < -half
