"""A surface's colour and relief, as pictures."""

import io
from dataclasses import dataclass

import numpy as np
from PIL import Image

from treegrowth.core.compiling import Array

CUTOFF = 0.4  # of alpha. Under a half, so that crowns do not thin as a renderer blurs them


@dataclass(frozen=True, eq=False)
class Texture:
    """Row 0 is at the top, where `v` is 1. A picture with alpha is cut out, and does not repeat."""

    colour: Image.Image
    normals: Image.Image | None = None

    @property
    def cut_out(self) -> bool:
        return self.colour.mode == "RGBA"


def encoded(picture: Image.Image, normals: bool) -> tuple[bytes, str]:
    """A small file of it, and that file's type: `png` where it has alpha, and else `jpeg`.

    The bands of `normals` are not colours, so all three keep their detail.
    """
    file = io.BytesIO()
    if picture.mode != "RGBA":
        picture.save(file, "jpeg", quality=78, subsampling=int(not normals) * 2)
        return file.getvalue(), "jpeg"
    # A palette takes a third of the bytes. Its upper half is clear, and keeps the same colours.
    clear = np.asarray(picture)[..., 3] < 255 * CUTOFF
    colours = picture.convert("RGB")
    palette = colours.reduce(4).quantize(127, Image.Quantize.MAXCOVERAGE)
    indices = np.asarray(colours.quantize(palette=palette, dither=Image.Dither.NONE))
    bands = (palette.getpalette() or []) + [0] * 384
    indexed = Image.fromarray(indices + np.uint8(128) * clear)
    indexed.putpalette(2 * bands[:384])
    indexed.save(file, "png", transparency=b"\xff" * 128 + b"\0" * 128, compress_level=4)
    return file.getvalue(), "png"


def normal_map(rise_right: Array, rise_up: Array) -> Image.Image:
    """Of a surface with these slopes, as glTF has it: red is to the right, and green is up."""
    normals = np.stack([-rise_right, -rise_up, np.ones_like(rise_up)], axis=-1)
    normals /= np.sqrt(1 + rise_right**2 + rise_up**2)[..., None]
    return Image.fromarray((127.5 * normals + 128).astype(np.uint8))
