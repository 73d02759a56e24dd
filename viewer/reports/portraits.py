"""Pictures of the trees of several runs, at one scale so that they can be compared."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from treegrowth.core.compiling import Array
from treegrowth.core.geometry import Geometry
from treegrowth.environment.light.sky import beams_of
from treegrowth.scene.common import Scene
from treegrowth.viewer.stills.camera import Camera
from treegrowth.viewer.stills.still import (
    VIEW_ELEVATION_DEG,
    VIEW_FROM_DEG,
    draw_still,
    subject_points_m,
)

_SIZE_PX = (560, 500)
_INK = "#333333"
_ACROSS_ELEVATION_DEG, _ONE_SIDED = 8, 0.3


class _Flow(NamedTuple):
    words: str
    from_deg: float


def draw_portraits(subjects: Sequence[tuple[Geometry, Scene]]) -> list[Array]:
    """A picture of each, with a scale and an arrow to the north.

    If a wind or the light comes from one side, all are seen across it, and an arrow shows it.
    """
    flows = [_flow_of(scene.in_year(geometry.year)) for geometry, scene in subjects]
    view_deg = VIEW_FROM_DEG, VIEW_ELEVATION_DEG
    if flow := next(filter(None, flows), None):
        view_deg = flow.from_deg - 90, _ACROSS_ELEVATION_DEG
    cameras = [
        Camera.framing(subject_points_m(*subject), *view_deg, _SIZE_PX, 0.07)
        for subject in subjects
    ]
    pixels_per_m = min(camera.pixels_per_m for camera in cameras)
    cameras = [_zoomed_out(camera, pixels_per_m) for camera in cameras]
    return [
        _with_scale(draw_still(*subject, camera), camera, flow)
        for subject, camera, flow in zip(subjects, cameras, flows, strict=True)
    ]


def _flow_of(scene: Any) -> _Flow | None:
    """The wind, if it has a side, or else the light, if that has."""
    if not (hasattr(scene, "wind") and hasattr(scene, "light")):
        return None
    if scene.wind.from_deg is not None:
        return _Flow(f"wind, {scene.wind.speed_m_s:g} m/s", scene.wind.from_deg)
    sky = beams_of(scene.light.sky)
    level = sky.share * np.cos(np.radians(sky.elevation_deg))
    source = level @ np.exp(1j * np.radians(sky.from_deg))
    return _Flow("light", float(np.angle(source, deg=True))) if abs(source) > _ONE_SIDED else None


def _zoomed_out(camera: Camera, pixels_per_m: float) -> Camera:
    """The same view at a smaller scale, with the ground staying near the foot of the picture."""
    anchor_px = np.array([camera.width_px / 2, 0.9 * camera.height_px, 0])
    offset_px = anchor_px + (camera.offset_px - anchor_px) * pixels_per_m / camera.pixels_per_m
    return Camera(camera.axes, pixels_per_m, offset_px, *_SIZE_PX)


def _with_scale(pixels: Array, camera: Camera, flow: _Flow | None) -> Array:
    image = Image.fromarray(pixels)
    pen, font = ImageDraw.Draw(image), ImageFont.load_default(17)
    most_m = camera.width_px / 4 / camera.pixels_per_m
    decade_m = 10 ** np.floor(np.log10(most_m))
    length_m = max(step * decade_m for step in (1, 2, 5) if step * decade_m <= most_m)
    end_px, row_px = 12 + length_m * camera.pixels_per_m, 14
    pen.line([(12, row_px), (end_px, row_px)], _INK, 3)
    pen.text((end_px + 6, row_px), f"{length_m:g} m", _INK, font, "lm")
    head = np.array([camera.width_px - 32, row_px + 2 + 40 * bool(flow)])
    _draw_arrow(pen, head, camera.axes[:2, 1], 40)
    pen.text((head[0] + 6, head[1]), "N", _INK, font, "lm")
    if flow:
        angle = np.radians(flow.from_deg)
        toward = camera.axes[:2, :2] @ [-np.sin(angle), -np.cos(angle)]
        _draw_arrow(pen, np.array([52, 80]) + 40 * toward / np.linalg.norm(toward), toward, 80)
        pen.text((12, 58), flow.words, _INK, font, "lm")
    return np.asarray(image)


def _draw_arrow(pen: ImageDraw.ImageDraw, head: Array, toward: Array, length_px: float) -> None:
    along = toward / np.linalg.norm(toward)
    across = np.array([-along[1], along[0]])
    pen.line([tuple(head - length_px * along), tuple(head - 5 * along)], _INK, 2)
    barbs = (tuple(head - 11 * along + side * across) for side in (-4, 4))
    pen.polygon([tuple(head), *barbs], _INK)
