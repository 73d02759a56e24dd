"""Germination and allometric growth. Equation numbers are those of Hammond (2011)."""

import math

from treegrowth.core.compiling import Array, Record, Records, kernel
from treegrowth.core.rng import subkey, uniform, year_key
from treegrowth.models.vida.population import (
    FAILED_GERMINATION,
    FIXINGS,
    GERMINATING,
    RISES,
    SHADE,
    UNRIPE,
)


@kernel
def size_stem(tree: Record, traits: Record) -> None:
    """Diameter and height from stem mass (2.11, 2.13). It matures where the two heights cross."""
    tree.diameter_m = traits.diameter_m * tree.stem_kg**traits.diameter_exponent
    tree.height_m = traits.mature_height_m + traits.mature_height_slope_m * math.log(
        tree.diameter_m
    )
    if not tree.mature_age_yr:
        young_m = traits.young_height_m * tree.diameter_m**traits.young_height_exponent
        young_m -= traits.young_height_offset_m
        if tree.height_m >= young_m:
            tree.mature_age_yr = tree.age_yr + 1
        else:
            tree.height_m = young_m
    tree.height_m *= 1 + tree.extra_height


@kernel
def size_crown(tree: Record, traits: Record) -> None:
    """The crown's radius, from the ground that its leaves cover (2.5)."""
    tree.radius_m = math.sqrt(tree.leaf_kg * traits.crown_m2_kg / math.pi)


@kernel
def size_leaves(tree: Record, traits: Record) -> None:
    """Leaves from stem mass (2.14), and the crown that they make."""
    if tree.mature_age_yr or tree.age_yr >= traits.mature_leaves_from_yr:
        tree.leaf_kg = traits.mature_leaf_kg * tree.stem_kg**traits.mature_leaf_exponent
    else:
        tree.leaf_kg = traits.young_leaf_kg * tree.stem_kg**traits.young_leaf_exponent
    size_crown(tree, traits)


@kernel
def size_by_diameter(trees: Records, kinds: Records) -> None:
    """Give measured trees the stems and leaves of their diameters."""
    for i in range(len(trees)):
        tree, traits = trees[i], kinds[trees[i].kind]
        tree.stem_kg = (tree.diameter_m / traits.diameter_m) ** (1 / traits.diameter_exponent)
        size_stem(tree, traits)
        size_leaves(tree, traits)


@kernel
def remember(memory: Array, row: int, what: int, count: int, value: float) -> None:
    """Put a value first among the `count` that a tree is to remember."""
    for year in range(count - 1, 0, -1):
        memory[row, what, year] = memory[row, what, year - 1]
    memory[row, what, 0] = value


@kernel
def remembered_mean(memory: Array, row: int, what: int, count: int) -> float:
    total = 0.0
    for year in range(count):
        total += memory[row, what, year]
    return total / count


@kernel
def choose_germinating(seeds: Records, kinds: Records, site: Record, germinates: Array) -> None:
    """Each seed waits, dies or is marked to germinate."""
    spared = site.founders_germinate and site.year == 1
    for i in range(len(seeds)):
        seed, traits = seeds[i], kinds[seeds[i].kind]
        draw = uniform(subkey(year_key(site.seed, seed.number, site.year), GERMINATING), 0)
        if seed.wait_yr > 0:
            seed.wait_yr -= 1
        elif draw < traits.germination_failure and not spared:
            seed.cause = FAILED_GERMINATION
        elif seed.mass_kg <= traits.least_ripeness * traits.seed_kg:
            seed.cause = UNRIPE
        else:
            germinates[i] = True


@kernel
def germinate(seeds: Records, kinds: Records, seedlings: Records) -> None:
    """Make a tree of one year from each seed (2.16 to 2.18)."""
    for i in range(len(seeds)):
        seed, tree, traits = seeds[i], seedlings[i], kinds[seeds[i].kind]
        tree.x_m, tree.y_m, tree.kind = seed.x_m, seed.y_m, seed.kind
        tree.number, tree.parent = seed.number, seed.parent
        mass_kg = traits.seedling_share * seed.mass_kg
        tree.stem_kg = traits.seedling_stem_share * mass_kg
        tree.leaf_kg = (1 - traits.seedling_stem_share) * mass_kg
        size_stem(tree, traits)
        size_crown(tree, traits)
        tree.stem_growth_kg, tree.leaf_growth_kg = tree.stem_kg, tree.leaf_kg
        tree.diameter_growth_m, tree.height_growth_m = tree.diameter_m, tree.height_m
        tree.age_yr = 1


@kernel
def grow(trees: Records, memory: Array, kinds: Records, site: Record) -> None:
    """Turn what the seeds left into stem (2.20). Leaves follow the stem, at no cost (2.14)."""
    for i in range(len(trees)):
        tree, traits = trees[i], kinds[trees[i].kind]
        leaf_kg, diameter_m, height_m = tree.leaf_kg, tree.diameter_m, tree.height_m
        gain_kg = traits.stem_gain_kg * tree.fixed_kg**traits.stem_gain_exponent
        tree.stem_kg += gain_kg
        size_stem(tree, traits)
        size_leaves(tree, traits)
        tree.stem_growth_kg, tree.leaf_growth_kg = gain_kg, tree.leaf_kg - leaf_kg
        tree.diameter_growth_m = tree.diameter_m - diameter_m
        tree.height_growth_m = tree.height_m - height_m

        rise_m = tree.height_m - (height_m if tree.rises_remembered else 0.0)
        tree.rises_remembered = min(tree.rises_remembered + 1, int(traits.memory_yr))
        remember(memory, i, RISES, tree.rises_remembered, rise_m)
        mean_m = remembered_mean(memory, i, RISES, tree.rises_remembered)
        tree.best_rise_m = max(tree.best_rise_m, mean_m)
        threshold = max(site.senescent_below, traits.senescent_below)
        tree.senescent = tree.best_rise_m > 0 and mean_m / tree.best_rise_m < threshold
        tree.age_yr += 1


@kernel
def photosynthesise(trees: Records, light: Array, memory: Array, kinds: Records) -> None:
    """A tree with too little light dies. Any other fixes what it will spend next year (2.19)."""
    for i in range(len(trees)):
        tree, traits = trees[i], kinds[trees[i].kind]
        if tree.cause:
            continue
        tree.light = light[i]
        if light[i] < traits.least_light:
            tree.cause = SHADE
            continue
        in_shade = (1 - light[i]) * (traits.shade_fixing_kg_m2 - traits.fixing_kg_m2)
        rate_kg_m2 = (traits.fixing_kg_m2 + in_shade) * tree.leaf_kg**traits.fixing_exponent
        tree.fixed_kg = light[i] * tree.leaf_kg * traits.crown_m2_kg * rate_kg_m2 * tree.fitness
        if traits.loses_transmitted:
            tree.fixed_kg *= 1 - traits.transmittance
        tree.fixings_remembered = min(tree.fixings_remembered + 1, int(traits.memory_yr))
        remember(memory, i, FIXINGS, tree.fixings_remembered, tree.fixed_kg)
