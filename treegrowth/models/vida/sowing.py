"""Turns a planting or a seed event into seeds on the ground."""

import math

import numpy as np

from treegrowth.core.compiling import Array, Records
from treegrowth.models.vida.events import ANY_SPECIES, Sowing
from treegrowth.models.vida.population import SEED
from treegrowth.models.vida.scene import VidaScene
from treegrowth.scene.parts.planting import place
from treegrowth.scene.parts.plot import Plot

NO_PARENT = -1


def seeds_of(sowing: Sowing, scene: VidaScene, kinds: Records, first_number: int) -> Records:
    """Ripe seeds, not yet numbered. `first_number` keys the draws, so that no two sowings agree."""
    generator = np.random.Generator(np.random.PCG64([scene.seed, first_number]))
    seeds = np.zeros(sowing.count(scene.plot), SEED)
    kind_of = {name: kind for kind, name in enumerate(scene.species)} | {ANY_SPECIES: -1}
    if sowing.seeds:
        names, seeds["x_m"], seeds["y_m"], seeds["wait_yr"] = zip(*sowing.seeds, strict=True)
        seeds["kind"] = [kind_of[name] for name in names]
    else:
        if sowing.square or sowing.hex:
            points_m = lattice_m(len(seeds), scene.plot, staggered=bool(sowing.hex))
            points_m += (scene.plot.width_m / 2, scene.plot.depth_m / 2)
        else:
            (points_m,) = place([sowing], scene.plot, (), int(generator.integers(2**63)))
        (seeds["x_m"], seeds["y_m"]), seeds["kind"] = points_m.T, kind_of[sowing.species]
    undecided = seeds["kind"] < 0
    seeds["kind"][undecided] = generator.integers(len(scene.species), size=undecided.sum())
    seeds["mass_kg"], seeds["parent"] = kinds["seed_kg"][seeds["kind"]], NO_PARENT
    return seeds


def lattice_m(count: int, plot: Plot, staggered: bool) -> Array:
    """Vida's square or hex grid about the plot's middle, row by row. The last may be short."""
    root = math.sqrt(count)
    short = math.ceil(root)
    long = math.ceil(root + 0.5) if staggered else short
    pair, rank = np.divmod(np.arange(count), long + short)
    odd = rank >= long
    column = rank - odd * long + 1 - 0.5 * staggered * ~odd
    row = 2 * pair + odd + 1 - 0.5 * staggered
    sides_m = np.array([plot.width_m, plot.depth_m])
    from_north_west_m = np.column_stack([column, row]) * (sides_m / (1 + root))
    return np.asarray((from_north_west_m - sides_m / 2) * (1, -1))
