"""What is written over the window's view: the title, the keys, the legends and the years."""

from collections.abc import Mapping, Sequence

import numpy as np
from PIL import Image

from treegrowth.core.compiling import Array
from treegrowth.viewer.colouring import Legend
from treegrowth.viewer.lettering import Box, Pen
from treegrowth.viewer.stills.captions import draw_legend

_BACKING = (255, 255, 255, 205)
_EM = 13  # in the window's own units, which are larger than pixels on a fine screen
_TRACK_INSET, _TRACK_HEIGHT = 4 * _EM, 3 * _EM

MOST_PANELS = 5  # the title, the track, the keys and two legends


def is_on_track(y: float, size: tuple[int, int]) -> bool:
    """Whether a pointer is over the track of the years."""
    return y > size[1] - _TRACK_HEIGHT


def year_at(x: float, size: tuple[int, int], years: Sequence[int], last_year: int) -> int:
    """The kept year that is nearest to a place on the track."""
    wanted = (x - _TRACK_INSET) / max(size[0] - 2 * _TRACK_INSET, 1) * last_year
    return min(years, key=lambda year: abs(year - wanted))


def draw_panels(
    size_px: tuple[int, int],
    scale: float,
    title: str,
    keys: Mapping[str, str],
    legends: Sequence[Legend],
    years: tuple[int, int, int] | None,
) -> list[tuple[Array, Box]]:
    """Each panel's picture and its place in pixels. `years` are those shown, grown and to be."""
    pen = Pen(Image.new("RGBA", size_px, _BACKING), _EM * scale)
    pen.write(pen.em, 1.3 * pen.em, title, scale=1.2)
    top = round(2.6 * pen.em)
    boxes = [(0, 0, size_px[0], top)]
    if years:
        boxes.append(_draw_track(pen, scale, *years))
    if keys:
        boxes.append(_draw_keys(pen, keys, top))
    for legend in legends:
        boxes.append(draw_legend(pen, legend, top))
        top = boxes[-1][3]
    return [(np.asarray(pen.image.crop(box)), box) for box in boxes]


def _draw_keys(pen: Pen, keys: Mapping[str, str], top: int) -> Box:
    for i, (key, effect) in enumerate(keys.items()):
        pen.write(pen.em, top + (1.2 + 1.35 * i) * pen.em, key)
        pen.write(7.2 * pen.em, top + (1.2 + 1.35 * i) * pen.em, effect)
    return 0, top, 17 * pen.em, round(top + (1.2 + 1.35 * len(keys)) * pen.em)


def _draw_track(pen: Pen, scale: float, year: int, grown_year: int, final_year: int) -> Box:
    em, (width, height) = pen.em, pen.image.size
    left, row = _TRACK_INSET * scale, height - _TRACK_HEIGHT * scale / 2
    shown, grown = (left + (width - 2 * left) * y / max(final_year, 1) for y in (year, grown_year))
    pen.rule((left, row), (width - left, row), colour="#cccccc", ems=0.3)
    pen.rule((left, row), (grown, row), colour="#5a8f35", ems=0.3)
    pen.rule((shown, row - 0.7 * em), (shown, row + 0.7 * em), ems=0.5)
    pen.write(left - em, row, "0", "rm")
    pen.write(width - left + em, row, str(final_year))
    return 0, round(height - _TRACK_HEIGHT * scale), width, height
