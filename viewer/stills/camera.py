"""Parallel views, so that a metre has one length anywhere in a picture."""

from dataclasses import dataclass

import numpy as np

from treegrowth.core.compiling import Array


def toward(from_deg: float, elevation_deg: float) -> Array:
    """The unit vector toward a point of the sky."""
    azimuth, elevation = np.radians([from_deg, elevation_deg])
    level = np.cos(elevation)
    return np.array([level * np.sin(azimuth), level * np.cos(azimuth), np.sin(elevation)])


def view_axes(from_deg: float, elevation_deg: float) -> Array:
    """To the right, down and away, for an eye that looks from a point of the sky."""
    away, right = -toward(from_deg, elevation_deg), toward(from_deg - 90, 0)
    return np.array([right, np.cross(away, right), away])


@dataclass(frozen=True)
class Camera:
    """Maps metres to pixels: to the right, down, and away from the eye."""

    axes: Array
    pixels_per_m: float
    offset_px: Array
    width_px: int
    height_px: int

    @classmethod
    def framing(
        cls,
        points_m: Array,
        from_deg: float,
        elevation_deg: float,
        size_px: tuple[int, int],
        margin: float = 0.05,
    ) -> "Camera":
        """The view from a direction that just holds all the points."""
        return cls._fitted(view_axes(from_deg, elevation_deg), points_m, size_px, margin)

    @classmethod
    def casting(cls, points_m: Array, sun: Array, side_px: int) -> "Camera":
        """The sun's view, slanted so that it is a map of where each point's shadow falls."""
        axes = np.column_stack([np.eye(3)[:, :2], -np.array([sun[0], sun[1], 1]) / sun[2]])
        return cls._fitted(axes, points_m, (side_px, side_px), margin=0.06)

    @classmethod
    def _fitted(
        cls, axes: Array, points_m: Array, size_px: tuple[int, int], margin: float
    ) -> "Camera":
        seen = axes @ points_m.T
        low, high = seen.min(axis=1), seen.max(axis=1)
        least_m = np.clip((high - low).max(), 1e-3, 0.5)  # of a subject that is seen end on
        scale = float((1 - 2 * margin) * (size_px / np.maximum((high - low)[:2], least_m)).min())
        offset = np.array([size_px[0] / 2, size_px[1] / 2, 0]) - scale * (low + high) / 2
        return cls(axes, scale, offset, *size_px)

    @property
    def from_deg(self) -> float:
        """The compass direction of the eye."""
        return float(np.degrees(np.arctan2(self.axes[0, 0], self.axes[0, 1])) + 90)

    @property
    def matrix(self) -> Array:
        """The 4 x 4 map from metres to pixels."""
        rows = np.column_stack([self.pixels_per_m * self.axes, self.offset_px])
        return np.vstack([rows, [0, 0, 0, 1]])

    def project(self, points_m: Array) -> Array:
        """Points, with x, y and z along their last axis, in pixels."""
        flat = points_m.reshape(-1, 3) @ (self.pixels_per_m * self.axes.T) + self.offset_px
        return np.asarray(flat, np.float32).reshape(points_m.shape)

    def finer(self, times: int) -> "Camera":
        """The same view, with this many pixels each way for one."""
        size_px = self.width_px * times, self.height_px * times
        return Camera(self.axes, self.pixels_per_m * times, self.offset_px * times, *size_px)
