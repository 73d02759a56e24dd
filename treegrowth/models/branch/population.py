"""The records of new trees: those that a scene plants, and any that a run adds."""

import numpy as np

from treegrowth.core.compiling import Array, Record, Records
from treegrowth.environment.light.grid import anchor
from treegrowth.models.branch.engine.layout import Layout
from treegrowth.models.branch.planting import sizes_of
from treegrowth.models.branch.scene import BranchScene
from treegrowth.scene.parts.frame import are_outside
from treegrowth.scene.parts.planting import place
from treegrowth.scene.site.tolerances import site_fitness

_STOCK = np.dtype([("segments", "i8"), ("fails", "?")])
_STOCK_DRAWS = 2  # apart from those that place the trees, and that thin them


def planted_trees(scene: BranchScene, site: Record, layout: Layout) -> Records:
    """Every tree that the scene plants, in any year. They have the first numbers."""
    points = place(scene.planting, scene.plot, scene.obstacles, scene.seed)
    counts, names = list(map(len, points)), list(scene.species)
    species = np.repeat([names.index(entry.species) for entry in scene.planting], counts)
    trees = new_trees(scene, site, layout, 0, species, *np.concatenate(points).T)
    trees["planted_year"] = np.repeat([entry.year for entry in scene.planting], counts)
    if not scene.first_year:
        trees["planted_year"] -= sizes_of(scene.planting, counts, names)["age_yr"].astype(int)
    return trees


def planting_stock(scene: BranchScene) -> Records:
    """For each tree that the scene plants, its segments and whether it fails in its first year."""
    stocks = []
    for index, (entry, points) in enumerate(
        zip(
            scene.planting,
            place(scene.planting, scene.plot, scene.obstacles, scene.seed),
            strict=True,
        )
    ):
        stocks.append(stock := np.ones(len(points), _STOCK))
        rounding, luck = np.random.default_rng([scene.seed, index, _STOCK_DRAWS]).random(
            (2, len(stock))
        )
        length_m = scene.species[entry.species].segment.length_m * scene.segment_scale
        segments = np.floor(round((entry.stock_height_m or 0) / length_m, 9) + rounding)
        stock["segments"] = segments.clip(1)
        stock["fails"] = luck >= (1 if entry.survival is None else entry.survival)
    return np.concatenate(stocks)


def new_trees(
    scene: BranchScene,
    site: Record,
    layout: Layout,
    first_number: int,
    species: Array,
    x_m: Array,
    y_m: Array,
) -> Records:
    """Trees with no segments yet. `species` counts in the scene's order."""
    numbers = first_number + np.arange(len(species))
    trees = layout.trees_from(numbers.astype([("number", "i8")]))
    trees["species"], trees["x_m"], trees["y_m"] = species, x_m, y_m
    if first_number and not are_sound(trees, scene):  # kernels check no bounds
        raise ValueError("a new tree must be of a species of the scene, and stand on its plot")
    trees["cell_x"], trees["cell_y"] = anchor(site["cells"], trees["x_m"], trees["y_m"])
    trees["voxel_x"], trees["voxel_y"] = anchor(site["voxels"], trees["x_m"], trees["y_m"])
    for number, one in enumerate(scene.species.values()):
        own = trees["species"] == number
        at_m = trees["x_m"][own], trees["y_m"][own]
        trees["fitness"][own] = site_fitness(scene.site, one.tolerances, scene.plot, *at_m)
    return trees


def are_sound(trees: Records, scene: BranchScene) -> bool:
    """Whether all are of the scene's species, and stand on its plot."""
    at_m = np.column_stack([trees["x_m"], trees["y_m"]])
    known = (trees["species"] >= 0) & (trees["species"] < len(scene.species))
    return bool(known.all() and np.isfinite(at_m).all() and not are_outside(at_m, scene.plot).any())
