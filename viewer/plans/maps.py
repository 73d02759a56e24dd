"""The plot from above: one of a run's maps, its crowns, or the crowns over a map."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from PIL import Image

from treegrowth.core.geometry import Geometry
from treegrowth.viewer.lettering import FINE, INK, Box, Pen, one_line, round_step, ticks_between
from treegrowth.viewer.plans.discs import paint_crowns, species_colours
from treegrowth.viewer.plans.ramps import NO_DATA, Ramp
from treegrowth.viewer.stills.captions import title_of

CROWNS = "crowns"

_BARE_GROUND = (238, 233, 222)
_MOST_LEGEND_ROWS = 3


def maps_of(
    geometries: Sequence[Geometry],
    scene: Any,
    name: str | None,
    crowns: bool,
    size_px: tuple[int, int],
    titled: bool = True,
) -> Iterator[Image.Image]:
    """A picture of each year, with its north arrow, its scale and its legends."""
    ramp = Ramp.of(name, geometries, crowns) if name else None
    width, height = (FINE * side for side in size_px)
    for geometry in geometries:
        pen = Pen(Image.new("RGB", (width, height), "white"), FINE * max(11, min(size_px) / 64))
        em = pen.em
        key = _species_key(pen, scene) if crowns else []
        key_rows = key[-1][1] + 1 if key else 0
        below = em * (3 + 1.5 * key_rows + 3.9 * bool(ramp))
        box = _fitted(scene.plot, (em, (3.2 if titled else 1) * em, width - em, height - below))
        pen.image.paste(_ground(geometry, scene, ramp, crowns, box), box[:2])
        pen.draw.rectangle(box, outline=INK, width=FINE)
        if titled:
            pen.write(em, box[1] - 1.5 * em, title_of(geometry), scale=1.2)
        _draw_scale_and_north(pen, box, scene.plot.width_m)
        for x, row, label, colour in key:
            y = box[3] + em * (3.3 + 1.5 * row)
            pen.draw.ellipse((x, y - em / 2, x + em, y + em / 2), colour)
            pen.write(x + 1.4 * em, y, label)
        if ramp:
            _draw_ramp(pen, ramp, round(box[3] + em * (3.3 + 1.5 * key_rows)))
        yield pen.image.reduce(FINE)


def bare_maps_of(
    geometries: Sequence[Geometry],
    scene: Any,
    name: str | None,
    crowns: bool,
    size_px: tuple[int, int],
) -> Iterator[Image.Image]:
    """The same with nothing written on them, and as large as fits."""
    ramp = Ramp.of(name, geometries, crowns) if name else None
    for geometry in geometries:
        page = Image.new("RGB", (FINE * size_px[0], FINE * size_px[1]), "white")
        box = _fitted(scene.plot, (0, 0, *page.size))
        page.paste(_ground(geometry, scene, ramp, crowns, box), box[:2])
        yield page.reduce(FINE)


def _fitted(plot: Any, room: tuple[float, float, float, float]) -> Box:
    """The largest box of the plot's shape, in the middle of the room."""
    left, top, right, bottom = room
    px_per_m = min((right - left) / plot.width_m, (bottom - top) / plot.depth_m)
    across, down = (max(2, round(px_per_m * side_m)) for side_m in (plot.width_m, plot.depth_m))
    left, top = round((left + right - across) / 2), round((top + bottom - down) / 2)
    return left, top, left + across, top + down


def _ground(
    geometry: Geometry, scene: Any, ramp: Ramp | None, crowns: bool, box: Box
) -> Image.Image:
    size_px = box[2] - box[0], box[3] - box[1]
    if ramp:
        ground = ramp.picture_of(geometry.maps[ramp.name]).resize(size_px, Image.Resampling.BOX)
    else:
        ground = Image.new("RGB", size_px, _BARE_GROUND)
    if crowns:
        paint_crowns(geometry, scene, pixels := np.array(ground))
        return Image.fromarray(pixels)
    return ground


def _species_key(pen: Pen, scene: Any) -> list[tuple[float, int, str, tuple[int, ...]]]:
    """The place, row, name and colour of as many species as fit."""
    key, x, row = [], float(pen.em), 0
    for name, colour in zip(scene.species, species_colours(scene).tolist(), strict=True):
        label = one_line(name)
        needed = pen.width(label) + 2.6 * pen.em
        if x + needed > pen.image.width and x > pen.em:
            x, row = pen.em, row + 1
        if row < _MOST_LEGEND_ROWS:
            key.append((x, row, label, tuple(colour)))
        x += needed
    return key


def _draw_scale_and_north(pen: Pen, box: Box, width_m: float) -> None:
    em, px_per_m = pen.em, (box[2] - box[0]) / width_m
    wide = box[2] - box[0] > 12 * em
    left, right = (box[0], box[2]) if wide else (em, pen.image.width - em)
    bar_m, y = round_step((right - left) / px_per_m, 8), box[3] + 1.4 * em
    end = left + bar_m * px_per_m
    pen.rule((left, y - em / 3), (left, y + em / 5), (end, y + em / 5), (end, y - em / 3), ems=0.1)
    pen.write(end + em / 2, y, f"{bar_m:,g} m")
    x = right - em / 2
    arrow = ((0, -0.8), (0.45, 0.7), (0, 0.35), (-0.45, 0.7))
    pen.draw.polygon([(x + east * em, y + south * em) for east, south in arrow], INK)
    pen.write(x - 0.8 * em, y, "N", "rm")


def _draw_ramp(pen: Pen, ramp: Ramp, y: int) -> None:
    em, left = pen.em, 2 * pen.em
    length = min(pen.image.width - (10 if ramp.gaps else 4) * em, 30 * em)
    top, bottom = y + round(0.8 * em), y + round(1.7 * em)
    pen.write(left, y, ramp.title)
    pen.image.paste(Image.fromarray(ramp.palette[None]).resize((length, bottom - top)), (left, top))
    if ramp.exceeded:
        tip = [(left + length, top), (left + length + em, (top + bottom) / 2)]
        pen.draw.polygon([*tip, (left + length, bottom - 1)], tuple(ramp.palette[-1].tolist()))
    for value in ticks_between(ramp.low, ramp.high, max(2, length // (4 * em))):
        x = left + length * (value - ramp.low) / (ramp.high - ramp.low)
        pen.rule((x, bottom), (x, bottom + em / 4))
        pen.write(x, bottom + em, f"{value:,g}", "mm")
    if ramp.gaps:
        x = left + length + 2 * em
        pen.draw.rectangle((x, top, x + em, bottom), NO_DATA, INK)
        pen.write(x + 1.4 * em, (top + bottom) / 2, "no data")
