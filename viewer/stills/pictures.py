"""Captioned pictures of some years, all from one place and on one scale."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from PIL import Image

from treegrowth.core.compiling import Array
from treegrowth.core.errors import InputError
from treegrowth.core.geometry import Geometry
from treegrowth.viewer.colouring import Colouring
from treegrowth.viewer.lettering import Pen
from treegrowth.viewer.stills import captions
from treegrowth.viewer.stills.camera import Camera
from treegrowth.viewer.stills.still import (
    VIEW_ELEVATION_DEG,
    VIEW_FROM_DEG,
    draw_still,
    subject_points_m,
)

_SIDES_PX = (200, 4096)
_MOST_POINTS_A_YEAR = 10_000
_MARGIN = 0.1


def require_drawable(size_px: tuple[int, int]) -> None:
    """Refuse a size of picture that is too small to read or too large to draw."""
    least, most = _SIDES_PX
    if len(size_px) != 2 or any(side not in range(least, most + 1) for side in size_px):
        problem = f"must be a width and a height from {least} to {most} pixels"
        raise InputError(problem, key=("size",))


@dataclass(frozen=True)
class Shot:
    """How trees are to be shown."""

    size_px: tuple[int, int] = (1000, 1000)
    from_deg: float = VIEW_FROM_DEG
    elevation_deg: float = VIEW_ELEVATION_DEG
    colouring: Colouring | None = None
    leaves: bool = True
    captions: bool = True
    clear: bool = False  # with alpha, and no ground
    margin: float = _MARGIN  # the share of the height that is left free, above and below
    threads: int = 1
    in_perspective: bool = False

    def __post_init__(self) -> None:
        require_drawable(self.size_px)
        if not -360 <= self.from_deg <= 360:
            raise InputError("must be a compass angle from -360 to 360", key=("from_deg",))
        if self.in_perspective and not -90 <= self.elevation_deg <= 90:
            raise InputError("must be from -90, looking up, to 90, down", key=("elevation_deg",))
        if not self.in_perspective and not 0 <= self.elevation_deg <= 90:
            raise InputError("must be from 0, level, to 90, from above", key=("elevation_deg",))


def pictures_of(geometries: Sequence[Geometry], scene: Any, shot: Shot) -> Iterator[Image.Image]:
    """A picture of each geometry, with its title, its scale and any legend."""
    wooded = (subject_points_m(one, scene) for one in geometries if len(one.trees))
    points_m = [_thinned(points, shot) if len(geometries) > 1 else points for points in wooded]
    subject_m = np.concatenate(points_m or [subject_points_m(geometries[-1], scene)])
    camera = _between_captions(subject_m, shot)
    for geometry in geometries:
        still = draw_still(
            geometry,
            scene,
            camera,
            shot.colouring,
            shot.leaves,
            subject_m,
            shot.clear,
            shot.threads,
        )
        if not shot.captions:
            yield Image.fromarray(still)
            continue
        pen = titled(still, geometry, shot)
        captions.draw_scale(pen, camera, subject_m)
        captions.draw_north(pen, camera)
        yield pen.image


def titled(still: Array, geometry: Geometry, shot: Shot) -> Pen:
    """A pen on the picture, which has written its title and any legend."""
    pen = _pen_on(Image.fromarray(still), shot)
    title = captions.title_of(geometry)
    if shot.in_perspective:  # trees may fill the picture, and dark ones would hide the ink
        pen.draw.rectangle((0, 0, 1.3 * pen.width(title) + 2.4 * pen.em, 3.2 * pen.em), "white")
        if shot.colouring:
            box = captions.draw_legend(pen, shot.colouring.legend, top=0)
            pen.draw.rectangle(box, "white")
    pen.write(1.2 * pen.em, 1.7 * pen.em, title, scale=1.3)
    if shot.colouring:
        captions.draw_legend(pen, shot.colouring.legend, top=0)
    return pen


def _pen_on(image: Image.Image, shot: Shot) -> Pen:
    return Pen(image, max(11, min(shot.size_px) / 60))


def _between_captions(subject_m: Array, shot: Shot) -> Camera:
    """The view that holds the subject, clear of the scale and of any legend."""
    if not shot.captions:
        return Camera.framing(subject_m, shot.from_deg, shot.elevation_deg, shot.size_px, 0.07)
    (width_px, height_px), pen = shot.size_px, _pen_on(Image.new("RGB", (1, 1)), shot)
    legend_px = captions.legend_width(pen, shot.colouring.legend) if shot.colouring else 0
    left_px, right_px = np.clip(
        [captions.SCALE_EMS * pen.em, legend_px], shot.margin * width_px, width_px / 3
    )
    room_px = round((width_px - left_px - right_px) / (1 - 2 * shot.margin)), height_px
    camera = Camera.framing(subject_m, shot.from_deg, shot.elevation_deg, room_px, shot.margin)
    shift_px = np.array([left_px - shot.margin * room_px[0], 0, 0])
    return replace(camera, offset_px=camera.offset_px + shift_px, width_px=width_px)


def _thinned(points_m: Array, shot: Shot) -> Array:
    """A sample of a film's year that fills the same box, on the plot and in the picture."""
    view = Camera.framing(points_m[:1], shot.from_deg, shot.elevation_deg, shot.size_px)
    along = np.vstack([view.axes, np.eye(3)]) @ points_m.T
    sample = np.arange(0, len(points_m), len(points_m) // _MOST_POINTS_A_YEAR + 1)
    return np.asarray(points_m[np.concatenate([along.argmin(1), along.argmax(1), sample])])
