"""Crowns from above: shaded discs in their species' colours, the higher over the lower."""

import itertools
import math
from typing import Any

import numpy as np
from PIL import ImageColor

from treegrowth.core.compiling import Array, kernel
from treegrowth.core.geometry import Geometry
from treegrowth.meshes.leaves import looks_of

# Paul Tol's muted colours, which the colour-blind can tell apart.
_PALETTE = (
    *("#117733", "#ddcc77", "#cc6677", "#88ccee", "#332288"),
    *("#999933", "#aa4499", "#44aa99", "#882255"),
)
_LEAST_CONTRAST = 50  # between two colours, as a distance in 8-bit red, green and blue
_LEAST_RADIUS_PX = 1.5


def species_colours(scene: Any) -> Array:
    """In 8 bits: those of the leaves or, if two of those are alike, a palette's."""
    colours = np.array([ImageColor.getrgb(look.leaf_colour) for look in looks_of(scene)])
    if any(math.dist(*pair) < _LEAST_CONTRAST for pair in itertools.combinations(colours, 2)):
        if len(colours) > len(_PALETTE):
            from matplotlib import colormaps

            return np.asarray(
                colormaps["turbo"](np.linspace(0, 1, len(colours)), bytes=True)[:, :3]
            )
        colours = np.array([ImageColor.getrgb(code) for code in _PALETTE[: len(colours)]])
    return colours.astype(np.uint8)


def paint_crowns(geometry: Geometry, scene: Any, picture: Array) -> None:
    """Paint on a picture that spans the plot, with north at the top."""
    trees, cylinders, plot = geometry.trees, geometry.cylinders, scene.plot
    if not len(trees):
        return
    radius_m = np.maximum.reduceat(np.hypot(cylinders["x_m"], cylinders["y_m"]), geometry.first)
    top_m = np.maximum.reduceat(cylinders["z_m"], geometry.first)
    rows, columns = picture.shape[:2]
    discs = np.column_stack(
        [
            trees["x_m"] / plot.width_m * columns,
            (1 - trees["y_m"] / plot.depth_m) * rows,
            np.maximum(radius_m / plot.width_m * columns, _LEAST_RADIUS_PX),
            0.72 + 0.28 * top_m / max(top_m.max(), 1e-9),  # the low are darker
        ]
    )
    lowest_first = np.argsort(top_m, kind="stable")
    colours = species_colours(scene)[trees["species"][lowest_first]]
    _paint_discs(discs[lowest_first], colours, picture)


@kernel
def _paint_discs(discs: Array, colours: Array, picture: Array) -> None:
    rows, columns = picture.shape[:2]
    for i in range(len(discs)):
        x, y, radius, brightness = discs[i, 0], discs[i, 1], discs[i, 2], discs[i, 3]
        for row in range(max(int(y - radius), 0), min(int(y + radius) + 1, rows)):
            for column in range(max(int(x - radius), 0), min(int(x + radius) + 1, columns)):
                east, south = (column + 0.5 - x) / radius, (row + 0.5 - y) / radius
                squared = 1 - east * east - south * south
                if squared > 0:
                    # A dome, lit from the north-west as relief is on a map.
                    lit = brightness * (0.66 + 0.42 * math.sqrt(squared) - 0.14 * (east + south))
                    for band in range(3):
                        picture[row, column, band] = min(255, int(lit * colours[i, band]))
