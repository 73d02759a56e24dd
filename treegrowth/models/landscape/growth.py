"""A year of each individual: its seeds, its growth, its promotion and its death."""

import math

import numpy as np

from treegrowth.core.compiling import Array, Record, Records, kernel
from treegrowth.core.rng import uniform, year_key
from treegrowth.core.samplers import gamma, normal
from treegrowth.models.landscape import laws
from treegrowth.models.landscape.population import (
    ADULT,
    DEATH_DRAW,
    DIED,
    FECUNDITY_DRAW,
    MATURITY_DRAW,
    OWN_DRAW,
    SAPLING,
    SEEDLING,
    SEX_DRAW,
    Outlook,
)


@kernel
def count_neighbours(plants: Records, counts: Array) -> None:
    """The individuals in each cell: by species, and in the last column of all species."""
    for plant in plants:
        counts[plant.cell, plant.species] += 1
        counts[plant.cell, -1] += 1


@kernel
def live(plants: Records, exposed_m2: Array, outlook: Outlook) -> None:
    """Each plant bears seed, grows and may die, by what the year's start was like."""
    for i in range(len(plants)):
        plant, species = plants[i], outlook.traits[plants[i].species]
        key = year_key(outlook.seed, plant.number, outlook.year)
        if plant.stage == SEEDLING:
            growth = growth_in_cell_m(plant.cell, plant.species, 1, outlook)
            death = laws.seedling_death(growth, species.seedlings)
            set_height(plant, plant.height_m + growth, species, outlook.seed)
        else:
            _bear_seeds(plant, species.fecundity, key)
            fitness = outlook.fitness[plant.species, plant.cell]
            growth = fitness * laws.dbh_growth_cm(plant.dbh_cm, exposed_m2[i], species.trees)
            death = laws.tree_death(plant.dbh_cm, growth, species.trees)
            set_dbh(plant, plant.dbh_cm + growth, species.allometry)
            plant.growth_cm = growth
        plant.age_yr += 1
        if uniform(key, DEATH_DRAW) < death:
            plant.cause = DIED


@kernel
def growth_in_cell_m(cell: int, species: int, itself: int, outlook: Outlook) -> float:
    """Of a seedling, which is 1 of its cell's individuals, or of a yearling, which is 0."""
    same, every = outlook.neighbours[cell, species], outlook.neighbours[cell, -1]
    seedlings = outlook.traits[species].seedlings
    growth_m = laws.height_growth_m(outlook.light[cell], same - itself, every - same, seedlings)
    return float(outlook.fitness[species, cell] * growth_m)


@kernel
def set_height(seedling: Record, height_m: float, species: Record, seed: int) -> None:
    """One that passes its species' limit becomes the least sapling."""
    seedling.height_m = height_m
    if height_m > species.allometry.sapling_height_m:
        draw_for_life(seedling, species.fecundity, seed)
        set_dbh(seedling, species.allometry.sapling_dbh_cm, species.allometry)


@kernel
def set_dbh(tree: Record, dbh_cm: float, allometry: Record) -> None:
    """With the height and the stage that follow from it."""
    tree.dbh_cm, tree.height_m = dbh_cm, laws.trunk_height_m(dbh_cm, allometry)
    tree.stage = ADULT if tree.height_m >= allometry.adult_height_m else SAPLING


@kernel
def draw_for_life(tree: Record, fecundity: Record, seed: int) -> None:
    """Its sex, its dbh at maturity and its own fecundity, and a start for the yearly departure."""
    key, tree.maturity_cm = year_key(seed, tree.number, 0), math.inf
    if uniform(key, SEX_DRAW) < fecundity.female_share:
        maturity = gamma(key, MATURITY_DRAW, fecundity.maturity_shape)
        tree.maturity_cm = fecundity.maturity_scale_cm * maturity
        tree.own_fecundity = fecundity.tree_sd * normal(key, OWN_DRAW)
        settled_sd = fecundity.year_sd / math.sqrt(1 - fecundity.year_correlation**2)
        tree.year_fecundity = settled_sd * normal(key, FECUNDITY_DRAW)


@kernel
def _bear_seeds(tree: Record, fecundity: Record, key: np.uint64) -> None:
    # The departure is stationary from the start, so it need not move until it is used.
    if tree.stage == ADULT and tree.dbh_cm > tree.maturity_cm:
        tree.year_fecundity *= fecundity.year_correlation
        tree.year_fecundity += fecundity.year_sd * normal(key, FECUNDITY_DRAW)
        departure = tree.own_fecundity + tree.year_fecundity
        tree.seeds = laws.seeds_a_year(tree.dbh_cm, departure, fecundity)
