"""Turns an inventory into trees. Each has the past of a lone tree that has reached its size."""

import numpy as np

from treegrowth.core.compiling import Array, Records
from treegrowth.core.errors import InputError
from treegrowth.models.vida import growth
from treegrowth.models.vida.events import Sowing
from treegrowth.models.vida.population import SEED, TREE
from treegrowth.models.vida.scene import VidaScene
from treegrowth.models.vida.site import Site
from treegrowth.models.vida.sowing import NO_PARENT
from treegrowth.models.vida.traits import Kinds

_LONGEST_LIFE_YR = 1_000
_MOST_HEIGHT_FACTOR = 3.0  # between a measured height and its species' at that dbh


def standing_trees(scene: VidaScene, kinds: Kinds) -> tuple[Records, Array]:
    """The trees of all inventories, not yet numbered or lit, and their memories."""
    lives: dict[int, tuple[Records, Array]] = {}
    parts = []
    for sowing in (sowing for sowing in scene.planting if sowing.stands_already):
        if (kind := list(scene.species).index(sowing.species)) not in lives:
            lives[kind] = _lone_life(kind, scene, kinds)
        parts.append(_at_their_sizes(sowing, *lives[kind], kinds.traits))
    trees, memories = zip(*parts, strict=True)
    return np.concatenate(trees).astype(TREE), np.concatenate(memories)


def _lone_life(kind: int, scene: VidaScene, kinds: Kinds) -> tuple[Records, Array]:
    """A tree in full light, and its memory, in each year."""
    seed, tree, site = np.zeros(1, SEED), np.zeros(1, TREE), Site(scene).record
    seed["kind"], seed["parent"], seed["mass_kg"] = kind, NO_PARENT, kinds.traits["seed_kg"][kind]
    growth.germinate(seed, kinds.traits, tree)
    tree["fitness"], memory = 1, np.zeros((1, 2, kinds.longest_memory_yr))
    life, memories = np.zeros(_LONGEST_LIFE_YR, TREE), np.repeat(memory, _LONGEST_LIFE_YR, axis=0)
    for year in range(_LONGEST_LIFE_YR):
        growth.photosynthesise(tree, np.ones(1), memory, kinds.traits)
        life[year], memories[year] = tree[0], memory[0]
        growth.grow(tree, memory, kinds.traits, site)
    return life, memories


def _at_their_sizes(
    sowing: Sowing, life: Records, memories: Array, traits: Records
) -> tuple[Records, Array]:
    dbh_m, height_m, age_yr = map(sowing.sizes, ("dbh_m", "height_m", "age_yr"))
    dbh_m = np.where(dbh_m > 0, dbh_m, np.interp(height_m, life["height_m"], life["diameter_m"]))
    if not dbh_m.max() <= (most_m := life["diameter_m"][-1]):
        problem = f"holds a tree of {100 * dbh_m.max():g} cm, and '{sowing.species}' cannot pass"
        remedy = "correct its dbh, or choose another species"
        raise InputError(f"{problem} {100 * most_m:.0f} cm; {remedy}", key=("planting",))
    years = np.interp(dbh_m, life["diameter_m"], np.arange(len(life))).round().astype(int)
    trees = life[years]
    trees["x_m"], trees["y_m"] = np.transpose(sowing.at_m or ())
    trees["age_yr"], trees["diameter_m"] = np.where(age_yr > 0, age_yr, trees["age_yr"]), dbh_m
    trees["mature_age_yr"] = np.minimum(trees["mature_age_yr"], trees["age_yr"])
    growth.size_by_diameter(trees, traits)
    factors = np.where(height_m > 0, height_m / trees["height_m"], 1)
    if (odd := (factors > _MOST_HEIGHT_FACTOR) | (factors <= 0)).any():
        first = odd.argmax()
        problem = f"holds a tree of {height_m[first]:g} m, and '{sowing.species}' is"
        problem += f" {trees['height_m'][first]:.1f} m tall at its dbh"
        raise InputError(f"{problem}; correct one, or choose another species", key=("planting",))
    trees["extra_height"] = factors - 1
    growth.size_by_diameter(trees, traits)
    return trees, memories[years]
