"""Growth curves: each species' mean living tree, in a band from the least to the greatest."""

import numpy as np
from PIL import Image

from treegrowth.core.compiling import Array
from treegrowth.results.headlines import headlines
from treegrowth.results.results import Results
from treegrowth.viewer.curves.panels import Curve, draw_panels
from treegrowth.viewer.lettering import with_unit

# Okabe and Ito's colours, which the colour-blind can tell apart.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")


def draw_growth(results: Results, size_px: tuple[int, int]) -> Image.Image:
    """A panel for each measure, with the first few species, and for their numbers if they vary."""
    trees, time_unit = results._stored.tables["trees"], results.scene.time_unit
    codes, first_rows = np.unique(trees["species"], return_index=True)
    species = list(zip(codes[first_rows.argsort()], _COLOURS, strict=False))
    own = [(np.flatnonzero(trees["species"] == code), colour) for code, colour in species]
    panels = {
        with_unit(words, unit): [
            _spread(trees[time_unit][rows], factor * trees[column][rows].astype(float), colour)
            for rows, colour in own
        ]
        for column, words, unit, factor in headlines(results.scene, trees.dtype.names)
    }
    stride = results.summary.get("trees_every", 1)
    years = np.array([*range(stride, results.year, stride), results.year])
    counts = [
        Curve(years, np.bincount(trees[time_unit][rows], minlength=results.year + 1)[years], colour)
        for rows, colour in own
    ]
    if any(np.ptp(count.values) for count in counts):
        panels["number"] = counts
    key = [(results._stored.labels["species"][code], colour) for code, colour in species]
    return draw_panels(results, "Living trees: mean and range", panels, size_px, key)


def _spread(years: Array, values: Array, colour: str) -> Curve:
    """Of the values that are known. The years rise."""
    known = ~np.isnan(values)
    distinct, starts, counts = np.unique(years[known], return_index=True, return_counts=True)
    least, total, greatest = (
        each.reduceat(values[known], starts) for each in (np.minimum, np.add, np.maximum)
    )
    return Curve(distinct, total / counts, colour, (least, greatest))
