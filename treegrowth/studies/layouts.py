"""Plots that hold a planting pattern exactly, so that wrapping around leaves no seam."""

import math
from collections import Counter
from typing import Any, Literal

import numpy as np

from treegrowth.core import limits
from treegrowth.core.errors import InputError
from treegrowth.scene.parts.planting import Grid, Planting, place
from treegrowth.scene.parts.plot import Plot

Pattern = Literal["square", "hexagonal", "rectangular", "random"]

# Wider than a crown in a stand, so that no tree meets its own image.
SHORTEST_SIDE_M = 16.0


def fitted_layout(scene: Any, spacing_m: float, pattern: Pattern, trees: int) -> dict[str, Any]:
    """The overrides for a nearly square plot of at least `trees` trees."""
    # A rectangular grid has the square one's density, and rows twice as far apart as its trees.
    pair_m = (spacing_m / math.sqrt(2), spacing_m * math.sqrt(2))
    grid = Grid(spacing_m=pair_m if pattern == "rectangular" else spacing_m, pattern=pattern)
    east_m, north_m = grid.steps_m()
    side_m = max(SHORTEST_SIDE_M, math.sqrt(trees * east_m * north_m))
    columns, rows = (math.ceil(round(side_m / step_m, 9)) for step_m in (east_m, north_m))
    rows += rows % 2 * (pattern == "hexagonal")  # its rows alternate
    if rows * columns > limits.TREES:
        raise InputError(f"{spacing_m:g} m needs {rows * columns:,} trees; give a wider spacing")
    return layout(
        scene,
        scene.plot.model_copy(update={"width_m": columns * east_m, "depth_m": rows * north_m}),
        grid,
    )


def layout(scene: Any, plot: Plot, grid: Grid) -> dict[str, Any]:
    """The overrides that plant the scene's species on a grid, mixed in the scene's proportions."""
    counts: Counter[str] = Counter()
    for planting in scene.planting:
        counts[planting.species] += planting.count(scene.plot)
    if len(counts) == 1:
        plantings = [{"species": scene.planting[0].species, "grid": grid.to_dict()}]
    else:
        (points,) = place([Planting(grid=grid)], plot, (), scene.seed)
        ends = np.cumsum(list(counts.values())) * len(points) / counts.total()
        mixed = np.split(
            np.random.default_rng(scene.seed).permutation(points), ends.round().astype(int)[:-1]
        )
        plantings = [
            {"species": species, "random": {"count": len(own)}}
            if grid.pattern == "random"
            else {"species": species, "at_m": own.tolist()}
            for species, own in zip(counts, mixed, strict=True)
            if len(own)
        ]
    sides = {"plot.width_m": plot.width_m, "plot.depth_m": plot.depth_m, "plot.wrap": True}
    return sides | {"planting": plantings}
