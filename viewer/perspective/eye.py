"""A view from one point, in which things shrink with their distance."""

import math
from dataclasses import dataclass, replace

import numpy as np

from treegrowth.core.compiling import Array
from treegrowth.core.errors import InputError
from treegrowth.viewer.stills.camera import view_axes

EYE_HEIGHT_M, FOV_DEG, EYE_ELEVATION_DEG = 1.7, 65.0, -12.0
NEAR_M = 0.25  # nothing nearer is drawn

_FARTHEST_M, _HIGHEST_M = 1e6, 1_000


@dataclass(frozen=True)
class Eye:
    place_m: Array
    from_deg: float
    axes: Array  # to the right, down, and ahead
    focal_px: float
    width_px: int
    height_px: int

    @classmethod
    def at(
        cls,
        eye_m: tuple[float, ...],
        from_deg: float,
        elevation_deg: float,
        fov_deg: float,
        size_px: tuple[int, int],
    ) -> "Eye":
        """`fov_deg` spans the picture's longer side."""
        try:
            place_m = np.array(eye_m, float)
        except (TypeError, ValueError):
            place_m = np.empty(0)
        if place_m.shape not in ((2,), (3,)) or not (np.abs(place_m) <= _FARTHEST_M).all():
            problem = "must be x and y on the plot, and may add a height, all in metres"
            raise InputError(problem, key=("eye_m",))
        place_m = np.append(place_m, EYE_HEIGHT_M)[:3]
        if not 0 < place_m[2] <= _HIGHEST_M:
            raise InputError(
                f"must be above the ground, by at most {_HIGHEST_M:,} m", key=("eye_m",)
            )
        if not 5 <= fov_deg <= 120:
            raise InputError("must be from 5 to 120", key=("fov_deg",))
        focal_px = max(size_px) / 2 / math.tan(math.radians(fov_deg) / 2)
        return cls(place_m, from_deg, view_axes(from_deg, elevation_deg), focal_px, *size_px)

    def finer(self, times: int) -> "Eye":
        """The same view, with this many pixels each way for one."""
        width_px, height_px = times * self.width_px, times * self.height_px
        return replace(self, focal_px=times * self.focal_px, width_px=width_px, height_px=height_px)

    def seen_m(self, points_m: Array) -> Array:
        """Points, with x, y and z along their last axis, in its own axes."""
        flat_m = (points_m.reshape(-1, 3) - self.place_m) @ self.axes.T
        return np.asarray(flat_m, np.float32).reshape(points_m.shape)

    def project(self, seen_m: Array) -> Array:
        """In pixels, with minus one over the distance ahead, which is linear across a polygon."""
        pixels, per_m = np.empty_like(seen_m), 1 / seen_m[..., 2]
        for axis, side_px in enumerate((self.width_px, self.height_px)):
            pixels[..., axis] = self.focal_px * per_m * seen_m[..., axis] + (side_px - 1) / 2
        pixels[..., 2] = -per_m
        return pixels

    def may_see(self, seen_m: Array, radius_m: Array) -> Array:
        """Whether any part of each sphere may lie in the picture."""
        inside = seen_m[:, 2] + radius_m > NEAR_M
        for axis, side_px in enumerate((self.width_px, self.height_px)):
            slope = side_px / 2 / self.focal_px
            outside_m = np.abs(seen_m[:, axis]) - slope * seen_m[:, 2]
            inside &= outside_m < radius_m * math.hypot(1, slope)
        return np.asarray(inside)


def onto_near_plane(ends_m: Array, others_m: Array) -> Array:
    """Ends of lines, each moved toward its other end until it is no longer too near."""
    short_m = np.maximum(NEAR_M - ends_m[..., 2:], 0)
    share = short_m / np.maximum(others_m[..., 2:] - ends_m[..., 2:], 1e-9)
    return np.asarray(ends_m + share * (others_m - ends_m))


def clipped(triangles_m: Array) -> Array:
    """Triangles that reach past the near plane, as polygons of six corners that end at it."""
    before_m, after_m = (np.roll(triangles_m, shift, axis=1) for shift in (1, -1))
    # A corner that is too near moves along both its edges, or twice along the one that comes back.
    toward_m = [
        np.where(one_m[..., 2:] > NEAR_M, one_m, other_m)
        for one_m, other_m in ((before_m, after_m), (after_m, before_m))
    ]
    corners_m = [onto_near_plane(triangles_m, other_m) for other_m in toward_m]
    return np.stack(corners_m, axis=2).reshape(-1, 6, 3)
