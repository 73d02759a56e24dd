"""One day of each plant: age, gain, share, resize and develop."""

import math

import numpy as np

from treegrowth.core.compiling import Record, Records, kernel
from treegrowth.core.rng import uniform, year_key
from treegrowth.core.samplers import normal
from treegrowth.models.organ import turtle
from treegrowth.models.organ.organs import internode_length_m, internode_sink, leaf_sink
from treegrowth.models.organ.records import BRANCH, BRANCH_DUE, BUD, MERISTEM, NODE_DUE


@kernel
def draw_plants(plants: Records, traits: Records, seed: int) -> None:
    """Give each plant its orientation and its vigour, which is normal but never negative."""
    for plant in plants:
        species, key = traits[plant.species], year_key(seed, plant.number, 0)
        plant.vigour = max(species.vigour + species.vigour_sd * normal(key, 0), 0.0)
        plant.orientation_rad = 2 * math.pi * uniform(key, 1)
        plant.growth_mass_kg = species.starting_mass_kg


@kernel
def grow(plants: Records, internodes: Records, traits: Records, seed: int, day: int) -> None:
    """Grow the organs that there are, and decide on the new ones."""
    for plant in plants:
        own, species = internodes[plant.first : plant.first + plant.count], traits[plant.species]
        for i in range(len(own)):
            own[i].age_d += 1
        _share(plant, own, species, _gain_kg(plant, species))
        _decide(plant, own, species, year_key(seed, plant.number, day))
        plant.internodes_due += plant.sown_day == day


@kernel
def _gain_kg(plant: Record, species: Record) -> float:
    if species.by_light:
        return float(max(species.least_kg_d, plant.vigour * plant.absorbed_par_mj))
    return float(plant.vigour * plant.growth_mass_kg)


@kernel
def _share(plant: Record, own: Records, species: Record, gain_kg: float) -> None:
    """Share the gain by sink strength. With no sink there is no gain."""
    # Organs of one age are alike and lie together, so each age is worked out once.
    age_d, stem, leaf, stems, leaves = -1, 0.0, 0.0, 0.0, 0.0
    for i in range(len(own)):
        if own[i].age_d != age_d:
            age_d = own[i].age_d
            stem, leaf = _sinks(age_d, species)
        stems, leaves = stems + stem, leaves + leaf
    total = stems + leaves
    plant.gain_kg = plant.to_shoots_kg = plant.to_leaves_kg = 0
    if total == 0:
        return
    plant.gain_kg = gain_kg
    plant.growth_mass_kg += gain_kg
    plant.to_shoots_kg, plant.to_leaves_kg = gain_kg * (stems / total), gain_kg * (leaves / total)
    for i in range(len(own)):
        internode = own[i]
        if i and internode.age_d == own[i - 1].age_d:
            internode.mass_kg, internode.length_m = own[i - 1].mass_kg, own[i - 1].length_m
            internode.leaf_mass_kg = own[i - 1].leaf_mass_kg
            continue
        stem, leaf = _sinks(internode.age_d, species)
        internode.mass_kg += gain_kg * (stem / total)
        internode.leaf_mass_kg += gain_kg * (leaf / total)
        internode.length_m = internode_length_m(internode.mass_kg, species)


@kernel
def _sinks(age_d: int, species: Record) -> tuple[float, float]:
    """The sink strengths of an internode and of its leaf, which is a plastochron younger."""
    return internode_sink(age_d, species), leaf_sink(age_d - species.plastochron_d, species)


@kernel
def _decide(plant: Record, own: Records, species: Record, key: np.uint64) -> None:
    """Mark the meristems that are due to make a node, and the buds that break."""
    nodes = branches = 0
    for i in range(len(own) - 1, -1, -1):
        internode = own[i]
        if internode.following:
            following = own[internode.following]
            internode.to_tip_m = following.length_m + following.to_tip_m
        chance = species.bud_break_per_m_d * internode.to_tip_m
        if internode.bears == MERISTEM and internode.age_d == species.plastochron_d:
            internode.bears, nodes = NODE_DUE, nodes + 1
        elif internode.bears == BUD and uniform(key, i) < chance:
            internode.bears, branches = BRANCH_DUE, branches + 1
    plant.internodes_due, plant.leaves_due = nodes + branches, nodes


@kernel
def develop(
    plants: Records, before: Records, after: Records, traits: Records, starts: Records
) -> None:
    """Move each plant to its start in `after`, and add the organs that are due."""
    for p in range(len(plants)):
        plant, species = plants[p], traits[plants[p].species]
        own, count = after[starts[p] :], plant.count
        new_length_m = internode_length_m(species.internode_mass_kg, species)
        for i in range(plant.count):
            own[i] = before[plant.first + i]
            internode = own[i]
            if internode.bears < NODE_DUE:
                continue
            head, up = turtle.read(internode.head), turtle.read(internode.up)
            if internode.bears == NODE_DUE:
                internode.bears, internode.following = BUD, count
                internode.leaf_mass_kg = species.leaf_mass_kg
            else:
                internode.bears = BRANCH
                head, up = turtle.leant(
                    head, up, species.branch_angle_cos, species.branch_angle_sin
                )
            _start(own[count], i, head, up, new_length_m, internode.light, species)
            count += 1
        if plant.internodes_due and not plant.count:
            up = math.cos(plant.orientation_rad), math.sin(plant.orientation_rad), 0.0
            _start(own[0], -1, (0.0, 0.0, 1.0), up, new_length_m, 1.0, species)
        plant.first = starts[p]
        plant.count += plant.internodes_due
        plant.leaves += plant.leaves_due
        plant.internodes_due = plant.leaves_due = 0


@kernel
def _start(
    new: Record,
    parent: int,
    head: turtle.Vector,
    up: turtle.Vector,
    length_m: float,
    light: float,
    species: Record,
) -> None:
    new.parent, new.following, new.age_d, new.bears = parent, 0, 0, MERISTEM
    new.mass_kg, new.length_m, new.light = species.internode_mass_kg, length_m, light
    new.leaf_mass_kg = new.to_tip_m = 0
    turtle.write(new.head, head)
    turtle.write(new.up, turtle.rolled(head, up, species.phyllotaxis_cos, species.phyllotaxis_sin))
