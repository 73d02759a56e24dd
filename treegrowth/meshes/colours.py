"""Converts between the colours that files and screens hold, and amounts of light."""

import numpy as np

from treegrowth.core.compiling import Array

GAMMA = 2.2


def linear_colour(code: str) -> Array:
    """The linear red, green and blue of a colour such as `#5a8f35`."""
    return np.asarray((np.array(list(bytes.fromhex(code[1:]))) / 255) ** GAMMA)


def screen_colours(linear: Array) -> Array:
    """Linear colours in 8 bits."""
    return np.asarray(255 * np.clip(linear, 0, 1) ** np.float32(1 / GAMMA) + 0.5, np.uint8)
