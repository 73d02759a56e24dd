"""A column of panels with curves through time, each on axes that start at zero."""

from collections.abc import Sequence
from typing import NamedTuple

from PIL import Image

from treegrowth.core.compiling import Array
from treegrowth.results.results import Results
from treegrowth.viewer.lettering import FINE, Box, Pen, one_line, ticks

_GRID_COLOUR, _SHADE_COLOUR = "#e6e6e6", "#fbe3c0"
_HEADROOM = 1.04


class Curve(NamedTuple):
    """Values by year or day, with no gaps, and perhaps a band from the least to the greatest."""

    years: Array
    values: Array
    colour: str
    band: tuple[Array, ...] = ()


def draw_panels(
    results: Results,
    title: str,
    panels: dict[str, list[Curve]],
    size_px: tuple[int, int],
    key: Sequence[tuple[str, str]] = (),
    shaded_years: Sequence[int] = (),
    headroom: float = _HEADROOM,
) -> Image.Image:
    """`panels` are by their headings. `key` has the names and colours to show in the first.

    That one reaches to `headroom` times its greatest value, which may leave room for the key.
    """
    width, height = (FINE * side for side in size_px)
    pen = Pen(Image.new("RGB", (width, height), "white"), 14 * FINE)
    em = pen.em
    left, right, top = 5 * em, width - 2 * em, round(2.5 * em)
    pitch = (height - top - 2 * em) // max(len(panels), 1)
    pen.write(left, 1.9 * em, title, scale=1.1)
    for i, (heading, curves) in enumerate(panels.items()):
        box = (left, top + i * pitch + round(2.6 * em), right, top + (i + 1) * pitch - 2 * em)
        pen.write(left, box[1] - 0.9 * em, heading)
        drawn = [one for one in curves if len(one.values)]
        _draw_panel(
            pen, box, max(results.year, 1), drawn, shaded_years, _HEADROOM if i else headroom
        )
    pen.write((left + right) / 2, height - em, results.scene.time_unit, "mm")
    for i, (name, colour) in enumerate(key):
        row = top + (3.8 + 1.3 * i) * em
        pen.rule((left + em, row), (left + 2.5 * em, row), colour=colour, ems=0.2)
        pen.write(left + 3 * em, row, one_line(name))
    return pen.image.reduce(FINE)


def _draw_panel(
    pen: Pen, box: Box, last_year: int, curves: list[Curve], shaded: Sequence[int], headroom: float
) -> None:
    greatest = max((line.max() for one in curves for line in (one.values, *one.band)), default=0)
    (left, top, right, bottom), highest, dot = box, headroom * float(greatest) or 1, pen.em / 4

    def place(year: float, value: float) -> tuple[float, float]:
        return left + (right - left) * year / last_year, bottom - (bottom - top) * value / highest

    for middle in shaded:
        corners = *place(middle - 0.5, highest), *place(min(middle + 0.5, last_year), 0)
        pen.draw.rectangle(corners, _SHADE_COLOUR)
    for value in ticks(highest, 6):
        pen.rule(place(0, value), place(last_year, value), colour=_GRID_COLOUR)
        pen.write(left - pen.em / 2, place(0, value)[1], f"{value:,g}", "rm")
    for year in ticks(last_year, min(last_year, 6)):
        pen.rule(place(year, 0), place(year, highest), colour=_GRID_COLOUR)
        pen.write(place(year, 0)[0], bottom + pen.em, f"{year:g}", "mm")
    pen.rule((left, top), (left, bottom), (right, bottom))
    for years, values, colour, band in curves:
        points, *edges = (
            list(map(place, years.tolist(), line.tolist())) for line in (values, *band)
        )
        if edges and len(points) > 1:
            pen.draw.polygon(edges[0] + edges[1][::-1], f"{colour}30")
        pen.rule(*points, colour=colour, ems=0.2)
        x, y = points[-1]
        pen.draw.ellipse((x - dot, y - dot, x + dot, y + dot), colour)
