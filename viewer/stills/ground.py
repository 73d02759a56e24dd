"""The ground: a patch that fades into the page, with the shadows of what stands on it."""

from dataclasses import dataclass

import numpy as np
from PIL import Image, ImageFilter

from treegrowth.core.compiling import Array, Records
from treegrowth.meshes.colours import GAMMA
from treegrowth.viewer.stills import raster
from treegrowth.viewer.stills.camera import Camera, toward
from treegrowth.viewer.stills.shapes import Shapes

_SUN_ELEVATION_DEG = 56.0
_LIT, _SHADED = np.array([212, 218, 184]), np.array([98, 114, 100])
_MAP_PX = 192  # of the maps of soft things, which cover the whole patch
_FADE = (0.55, 1.45)  # in distances from the subject's middle to its farthest point
_BORDER = 0.15  # the share of a picture's side over which the ground fades at its edge


def sun_from(from_deg: float) -> Array:
    """The unit vector toward a picture's sun."""
    return toward(from_deg, _SUN_ELEVATION_DEG)


@dataclass(frozen=True)
class Shadows:
    """The shapes as the sun sees them."""

    sun: Array
    camera: Camera
    canvas: Records

    @classmethod
    def of(cls, shapes: Shapes, subject_m: Array, from_deg: float, side_px: int) -> "Shadows":
        sun = sun_from(from_deg)
        camera = Camera.casting(subject_m, sun, side_px)
        return cls(sun, camera, shapes.rasterise(camera, sun, thinnest_px=0.2))

    def sunlit(self, points_m: Array) -> Array:
        """Whether the sun reaches each point."""
        u, v, away = self.camera.project(points_m).T
        row, column = (np.clip(at + 0.5, 0, len(self.canvas) - 1).astype(int) for at in (v, u))
        return np.asarray(away < self.canvas["depth"][row, column] + 3 * raster.SHADOW_BIAS_PX)


def patch_m(shadows: Shadows, subject_m: Array) -> Array:
    """The south-west and north-east corners of the ground that is painted."""
    cast_m = shadows.camera.axes[:2] @ subject_m.T
    spots_m = np.concatenate([subject_m.T[:2], cast_m], axis=1)
    middle_m = (spots_m.min(axis=1) + spots_m.max(axis=1)) / 2
    least_m = 0.3 * np.clip(subject_m[:, 2].max(), 0.01, 1)
    reach_m = _FADE[1] * max(np.hypot(*(spots_m - middle_m[:, None])).max(), least_m)
    return np.array([[*middle_m - reach_m, 0], [*middle_m + reach_m, 0]])


def paint_ground(shapes: Shapes, shadows: Shadows, subject_m: Array, camera: Camera) -> Array:
    """The ground as a camera sees it, in linear colours on white."""
    size_px = camera.width_px, camera.height_px
    if abs(camera.axes[2, 2]) < 1e-3:  # seen edge on
        return np.ones((*size_px[::-1], 3), np.float32)
    plan = Camera.framing(patch_m(shadows, subject_m), 180, 90, (_MAP_PX, _MAP_PX), margin=0)

    def seen(image: Image.Image, drawn_by: Camera) -> Array:
        on_ground = np.ix_([0, 1, 3], [0, 1, 3])
        mapping = drawn_by.matrix[on_ground] @ np.linalg.inv(camera.matrix[on_ground])
        warp = Image.Transform.AFFINE, mapping[:2].ravel().tolist(), Image.Resampling.BILINEAR
        return np.asarray(image.transform(size_px, *warp))

    cast = _grey(shadows.canvas["shape"] >= 0).filter(ImageFilter.BoxBlur(1.5))
    shade = seen(cast, shadows.camera) * np.float32(0.55) + seen(_dusk(shapes, plan), plan)
    across, down = (_smooth(np.arange(0.5, side) / side / _BORDER) for side in size_px)
    cover = seen(_fade(), plan) * np.outer(down * down[::-1], across * across[::-1])
    # Every pairing of shade and cover, in steps of one part in 255.
    steps = np.linspace(0, 1, 256)[:, None]
    colours = (255 + steps[:, None] * (_LIT + steps * (_SHADED - _LIT) - 255)) / 255
    pairing = 256 * cover.astype(np.int32) + np.minimum(shade, 255).astype(np.int32)
    return np.asarray((colours.astype(np.float32) ** GAMMA).reshape(-1, 3).take(pairing, axis=0))


def _dusk(shapes: Shapes, plan: Camera) -> Image.Image:
    """The sky that crowns hide from the ground, and a mottle that shows the ground's slant."""
    column, row, _ = np.clip(plan.project(shapes.geometry.end_m), 0, _MAP_PX - 1).astype(int).T
    leaf_m2 = np.bincount(
        row * _MAP_PX + column, shapes.geometry.cylinders["leaf_area_m2"], _MAP_PX**2
    )
    hidden = 1 - np.exp(-0.5 * leaf_m2.reshape(_MAP_PX, -1) * plan.pixels_per_m**2)
    soft = np.asarray(_grey(hidden).filter(ImageFilter.GaussianBlur(_MAP_PX / 24))) / 255
    return _grey(0.4 * soft + 0.05 * np.random.default_rng(0).random(soft.shape))


def _fade() -> Image.Image:
    out = np.linspace(-_FADE[1], _FADE[1], _MAP_PX)
    return _grey(_smooth((_FADE[1] - np.hypot(out, out[:, None])) / (_FADE[1] - _FADE[0])))


def _smooth(share: Array) -> Array:
    """Rises from 0 to 1 with no corner at either end."""
    share = np.clip(share, 0, 1).astype(np.float32)
    return np.asarray(share * share * (3 - 2 * share))


def _grey(shares: Array) -> Image.Image:
    return Image.fromarray((shares * np.uint8(255)).astype(np.uint8))
