"""Type and round numbers for captions.

Pillow draws them, since importing matplotlib's figures takes longer than growing a tree.
"""

import functools
import math
from importlib.util import find_spec
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

from treegrowth.core.errors import shown

INK = "#333333"
FINE = 2  # flat pictures are drawn this much larger and reduced, since Pillow smooths no edge

Box = tuple[int, int, int, int]  # left, top, right, bottom


class Pen:
    """Writes and rules on an image, in one size of type."""

    def __init__(self, image: Image.Image, type_px: float) -> None:
        self.image, self.em = image, round(type_px)
        self.draw = ImageDraw.Draw(image, "RGBA")

    def write(self, x: float, y: float, text: str, anchor: str = "lm", scale: float = 1) -> None:
        """`anchor` is Pillow's: `l`, `m` or `r`, and then `t`, `m` or `b`."""
        self.draw.text((x, y), shown(text), INK, _font(round(scale * self.em)), anchor)

    def width(self, text: str) -> float:
        return self.draw.textlength(shown(text), _font(self.em))

    def rule(self, *points: tuple[float, float], colour: str = INK, ems: float = 0.07) -> None:
        self.draw.line(points, colour, max(1, round(ems * self.em)), joint="curve")


def one_line(name: str) -> str:
    """A user's name for something, short enough for a legend."""
    return " ".join(name.split())[:36]


def with_unit(words: str, unit: str) -> str:
    """The heading of an axis or a ramp."""
    return f"{words} ({unit.replace('m2', 'm²')})" if unit else words


def round_step(span: float, most: int) -> float:
    """The least 1, 2 or 5 times a power of ten that covers `span` in `most` steps."""
    power = 10.0 ** math.floor(math.log10(span / most))
    return next(digit * power for digit in (1, 2, 5, 10, 20) if digit * power * most >= span)


def ticks(top: float, most: int) -> list[float]:
    """Round numbers from zero to `top`."""
    return ticks_between(0, top, most)


def ticks_between(low: float, high: float, most: int) -> list[float]:
    """Round numbers from `low` to `high`."""
    step = round_step(high - low, most)
    first, last = math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9)
    return [round(step * i, 12) for i in range(first, last + 1)]


@functools.cache
def _font(size_px: int) -> ImageFont.FreeTypeFont | ImageFont.ImageFont:
    """matplotlib's DejaVu Sans, which has far more letters than Pillow's own font."""
    package = find_spec("matplotlib")
    path = Path((package and package.origin) or "").parent / "mpl-data/fonts/ttf/DejaVuSans.ttf"
    return ImageFont.truetype(path, size_px) if path.exists() else ImageFont.load_default(size_px)
