"""A plant's birth, growth, death and seeds."""

import numpy as np

from treegrowth.core.compiling import Array, Records, kernel
from treegrowth.core.rng import subkey, uniform, year_key
from treegrowth.core.samplers import normal, poisson
from treegrowth.models.habitat.population import (
    BIRTH,
    CROP,
    LIFESPAN,
    MONTHS,
    OLD_AGE,
    SCATTER,
    SEED,
    UNFIT,
)


def start_life(plants: Records, first_number: int, traits: Records, seed: int) -> None:
    """Number plants that have their places, and make seedlings of them.

    Their order of birth is drawn by lot, or the species that is planted first would win every tie.
    """
    plants["number"], lots = first_number + np.arange(len(plants)), np.empty(len(plants))
    _endow(plants, traits, seed, lots)
    plants["birth_order"][np.argsort(lots, kind="stable")] = plants["number"]


@kernel
def _endow(plants: Records, traits: Records, seed: int, lots: Array) -> None:
    for i in range(len(plants)):
        plant, own = plants[i], traits[plants[i].species]
        plant.radius_m, plant.energy = own.first_radius_m, own.first_energy
        key = year_key(seed, plant.number, 0)
        lifespan_yr = own.shortest_yr + uniform(key, LIFESPAN) * (own.longest_yr - own.shortest_yr)
        plant.lifespan_months, lots[i] = MONTHS * lifespan_yr, uniform(key, BIRTH)


@kernel
def live_a_month(plants: Records, crowding: Array, fitness: Array, traits: Records) -> int:
    """Grow and age, and mark the dead. Gives their number."""
    died = 0
    for i in range(len(plants)):
        plant, own = plants[i], traits[plants[i].species]
        plant.crowding, plant.fitness = crowding[i], fitness[i]
        gain = own.energy_per_month * (fitness[i] - own.least_fitness)
        plant.energy = min(plant.energy + gain, 1.0)
        plant.radius_m = min(plant.radius_m + own.growth_m_month * fitness[i], own.largest_radius_m)
        plant.age_months += 1
        if plant.energy <= 0 or plant.age_months >= plant.lifespan_months:
            plant.cause = UNFIT if plant.energy <= 0 else OLD_AGE
            died += 1
    return died


def are_adult(plants: Records, traits: Records) -> Array:
    """Whether each plant is old enough to bear seeds."""
    return np.asarray(plants["age_months"] >= MONTHS * traits["mature_yr"][plants["species"]])


def seeds_of(adults: Records, traits: Records, seed: int, year: int) -> Records:
    """The year's crop, where it falls, on the plot or off it."""
    crops = np.empty(len(adults), np.int64)
    _count_crops(adults, traits, seed, year, crops)
    seeds = np.empty(crops.sum(), SEED)
    _scatter(adults, crops, traits, seed, year, seeds)
    return seeds


@kernel
def _count_crops(adults: Records, traits: Records, seed: int, year: int, crops: Array) -> None:
    for i in range(len(adults)):
        plant = adults[i]
        mean = traits[plant.species].per_yr * plant.fitness
        crops[i] = poisson(year_key(seed, plant.number, year), CROP, mean)


@kernel
def _scatter(
    adults: Records, crops: Array, traits: Records, seed: int, year: int, seeds: Records
) -> None:
    filled = 0
    for i in range(len(adults)):
        plant, spread_m = adults[i], traits[adults[i].species].spread_m
        crop_key = subkey(year_key(seed, plant.number, year), SCATTER)
        for k in range(crops[i]):
            key, fallen = subkey(crop_key, k), seeds[filled + k]
            fallen.x_m = plant.x_m + spread_m * normal(key, 0)
            fallen.y_m = plant.y_m + spread_m * normal(key, 1)
            fallen.luck, fallen.species, fallen.parent = (
                uniform(key, 2),
                plant.species,
                plant.number,
            )
        filled += crops[i]
