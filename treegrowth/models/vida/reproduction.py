"""Seeds are set, fed and dispersed. Equation numbers are those of Hammond (2011)."""

import math

import numpy as np

from treegrowth.core.compiling import Array, Record, Records, kernel
from treegrowth.core.rng import subkey, uniform, year_key
from treegrowth.models.vida.growth import remembered_mean
from treegrowth.models.vida.population import DISPERSING, FEEDING, FIXINGS, SETTING
from treegrowth.models.vida.species import ANYWHERE, AROUND, BELOW, THROWN

_FARTHEST_M = 1e12  # or, with next to no gravity, a seed would come down nowhere


@kernel
def feed_seeds(
    trees: Records, borne: Records, memory: Array, kinds: Records, site: Record, crops: Array
) -> tuple[int, int]:
    """Pay for the seeds on each tree, and put in `crops` how many more it sets.

    Gives the number of seeds that fall, and the number that the trees will then bear.
    """
    all_falling = all_borne = 0
    for i in range(len(trees)):
        tree, traits = trees[i], kinds[trees[i].kind]
        falling = 0
        if traits.makes_seeds and tree.seeds:
            key = subkey(year_key(site.seed, tree.number, site.year), FEEDING)
            share_kg = traits.effort * tree.fixed_kg / tree.seeds
            for k in range(tree.seeds):
                if not tree.fixed_kg > 0:
                    break
                seed = borne[tree.first_seed + k]
                noise = site.feeding_noise * (2 * uniform(key, k) - 1)
                meal_kg = min(share_kg * (1 + noise), traits.seed_kg, tree.fixed_kg)
                seed.mass_kg += meal_kg
                tree.fixed_kg -= meal_kg
                seed.falling = seed.mass_kg >= traits.seed_kg
                falling += seed.falling
        if traits.makes_seeds and tree.mature_age_yr:
            mean_kg = remembered_mean(memory, i, FIXINGS, tree.fixings_remembered)
            wanted = _seeds_wanted(tree.fixed_kg, mean_kg, traits) - (tree.seeds - falling)
            crops[i] = min(wanted, site.most_seeds) if wanted > 0 else 0
        all_falling += falling
        all_borne += tree.seeds - falling + crops[i]
    return all_falling, all_borne


@kernel
def _seeds_wanted(fixed_kg: float, mean_fixed_kg: float, traits: Record) -> float:
    """The crop in whole seeds (2.21). A tree whose growth fails holds nothing back (2.22)."""
    stressed = fixed_kg / mean_fixed_kg < min(1.0, traits.stressed_below)
    effort = max(traits.effort, 1.0) if stressed else traits.effort
    return float(
        np.floor(effort * traits.crop_kg * fixed_kg**traits.crop_exponent / traits.seed_kg)
    )


@kernel
def release_and_set(
    trees: Records,
    borne: Records,
    crops: Array,
    kinds: Records,
    site: Record,
    next_borne: Records,
    fallen: Records,
) -> None:
    """Disperse the ripe seeds into `fallen`. The others, and the new, make up `next_borne`."""
    kept = landed = 0
    for i in range(len(trees)):
        tree, traits = trees[i], kinds[trees[i].kind]
        key, first, mass_kg = year_key(site.seed, tree.number, site.year), kept, 0.0
        for k in range(tree.seeds):
            seed = borne[tree.first_seed + k]
            if seed.falling:
                _detach(seed, tree, traits, fallen[landed])
                _disperse(fallen[landed], tree, traits, site, subkey(subkey(key, DISPERSING), k))
                landed += 1
            else:
                next_borne[kept] = seed
                mass_kg += seed.mass_kg
                kept += 1
        for k in range(crops[i]):
            bearing = 2 * math.pi * uniform(subkey(key, SETTING), 2 * k)
            out = uniform(subkey(key, SETTING), 2 * k + 1)
            distance_m = tree.radius_m * (traits.inner + out * (traits.outer - traits.inner))
            next_borne[kept].x_m = tree.x_m + distance_m * math.cos(bearing)
            next_borne[kept].y_m = tree.y_m + distance_m * math.sin(bearing)
            kept += 1
        tree.first_seed, tree.seeds, tree.seed_mass_kg = first, kept - first, mass_kg


@kernel
def drop_seeds(dead: Records, borne: Records, kinds: Records, fallen: Records) -> int:
    """Let every seed that dead trees had begun to fill fall straight down. Gives their number."""
    landed = 0
    for tree in dead:
        for k in range(tree.first_seed, tree.first_seed + tree.seeds):
            if borne[k].mass_kg > 0:
                _detach(borne[k], tree, kinds[tree.kind], fallen[landed])
                landed += 1
    return landed


@kernel
def _detach(borne: Record, tree: Record, traits: Record, seed: Record) -> None:
    seed.x_m, seed.y_m, seed.mass_kg = borne.x_m, borne.y_m, borne.mass_kg
    seed.parent, seed.kind, seed.wait_yr = tree.number, tree.kind, traits.delay_yr


@kernel
def _disperse(seed: Record, tree: Record, traits: Record, site: Record, key: np.uint64) -> None:
    mode = traits.dispersal_mode
    if mode == ANYWHERE:
        seed.x_m, seed.y_m = site.width_m * uniform(key, 0), site.depth_m * uniform(key, 1)
    elif mode != BELOW:
        east_m, north_m = seed.x_m - tree.x_m, seed.y_m - tree.y_m
        if mode == AROUND or east_m == north_m == 0:
            bearing = 2 * math.pi * uniform(key, 0)
        else:
            bearing = math.atan2(north_m, east_m)
        if mode == THROWN:
            distance_m = flight_m(
                math.radians(traits.throw_deg) * (0.5 + uniform(key, 1)),
                traits.throw_m_s * (0.5 + uniform(key, 2)),
                tree.height_m + traits.leaf_thickness_m,
                site.gravity_m_s2,
            )
        else:
            distance_m = traits.reach_m * uniform(key, 1)
        seed.x_m += distance_m * math.cos(bearing)
        seed.y_m += distance_m * math.sin(bearing)


@kernel
def flight_m(angle: float, speed_m_s: float, height_m: float, gravity_m_s2: float) -> float:
    """How far a seed flies, with no drag, that is thrown from this height (2.25)."""
    up_m_s = speed_m_s * math.sin(angle)
    aloft_s = (up_m_s + math.sqrt(up_m_s**2 + 2 * gravity_m_s2 * height_m)) / gravity_m_s2
    return min(max(speed_m_s * math.cos(angle) * aloft_s, -_FARTHEST_M), _FARTHEST_M)
