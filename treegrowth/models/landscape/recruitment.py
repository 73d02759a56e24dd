"""A year of the ground: seed rain, the seed bank, yearlings, and the seedlings that they become."""

import numpy as np

from treegrowth.core.compiling import Array, Records, kernel
from treegrowth.core.rng import subkey, uniform, year_key
from treegrowth.core.samplers import binomial, poisson
from treegrowth.models.landscape import laws
from treegrowth.models.landscape.growth import growth_in_cell_m, set_height
from treegrowth.models.landscape.population import Grid, Outlook

_ESTABLISH, _SURVIVE, _RAIN, _GERMINATE, _STAY_DORMANT, _PLACE = range(6)


@kernel
def _ground_key(species: int, outlook: Outlook) -> np.uint64:
    """Under numbers below zero, which no plant has."""
    return year_key(outlook.seed, -2 - species, outlook.year)


@kernel
def renew_ground(
    ground: Records, expected_seeds: Array, species: int, outlook: Outlook, recruits: Array
) -> None:
    """Count each cell's yearlings that become seedlings, and make the next from rain and bank."""
    seeds, seedlings = outlook.traits[species].seeds, outlook.traits[species].seedlings
    year_of_species = _ground_key(species, outlook)
    for cell in range(len(ground)):
        here, key = ground[cell], subkey(year_of_species, cell)
        # Two binomials in turn make one, and most cells then need no chance of death.
        recruits[cell] = binomial(key, _ESTABLISH, here.yearlings, seeds.establishment)
        if recruits[cell]:
            growth_m = growth_in_cell_m(cell, species, 0, outlook)
            survival = 1 - laws.seedling_death(growth_m, seedlings)
            recruits[cell] = binomial(key, _SURVIVE, recruits[cell], survival)
        here.rain = poisson(key, _RAIN, expected_seeds[cell])
        pool = here.rain + here.bank
        here.yearlings = binomial(key, _GERMINATE, pool, seeds.germination)
        here.bank = binomial(key, _STAY_DORMANT, pool - here.yearlings, seeds.bank_survival)


@kernel
def establish(recruits: Array, species: int, outlook: Outlook, grid: Grid, plants: Records) -> None:
    """Fill `plants`, which are numbered, with the recruits: each at a uniform place in its cell."""
    own, year_of_species, made = outlook.traits[species], _ground_key(species, outlook), 0
    for cell in range(len(recruits)):
        for i in range(recruits[cell]):
            plant, key = plants[made], subkey(subkey(year_of_species, cell), _PLACE)
            row, column = divmod(cell, grid.columns)
            plant.x_m = (column + uniform(key, 2 * i)) * grid.east_m
            plant.y_m = (row + uniform(key, 2 * i + 1)) * grid.north_m
            plant.species, plant.cell, plant.age_yr = species, cell, 1
            growth_m = growth_in_cell_m(cell, species, 0, outlook)
            set_height(plant, own.seeds.yearling_height_m + growth_m, own, outlook.seed)
            made += 1
