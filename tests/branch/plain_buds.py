"""The rules of 0.1.0's species, plainly and recursively, to be read beside released-rules.md.

It shares with the kernels the random draws, and takes each segment's light from them, since the
sweep has tests of its own. It rounds what they store in single precision.
"""

import math

import numpy as np

from tests.branch.plain_model import stored
from treegrowth.core.rng import in_cube, subkey, uniform, year_key

CELL_M = 0.25
FIVE_BEAMS_INTERCEPTION = 0.5 * (0.6 + 0.4 * math.sqrt(2))


def key_of(key, counter):
    return np.uint64(subkey(np.uint64(key), counter))


def unit(vector):
    return vector / np.linalg.norm(vector)


class Segment:
    def __init__(self, species, parent, direction, vigour_share, phase):
        self.species, self.parent, self.children, self.age = species, parent, [], 0
        self.start = parent.end if parent else np.zeros(3)
        self.direction = stored(direction)
        self.end = stored(self.start + species.segment.length_m * self.direction)
        self.diameter_m, self.leaf_m2 = stored(species.segment.diameter_m), species.leaves.area_m2
        self.vigour_share, self.phase, self.stress_pa = vigour_share, phase, 0

    def subtree(self):
        return [self, *(segment for child in self.children for segment in child.subtree())]

    def stem(self):
        thickest = max(self.children, key=lambda child: child.diameter_m, default=None)
        return [self, *(thickest.stem() if thickest else [])]

    def wood_kg(self, diameter_m=None):
        area_m2 = math.pi / 4 * (diameter_m or self.diameter_m) ** 2
        return self.species.wood.density_kg_m3 * area_m2 * self.species.segment.length_m

    def upkeep_kg(self):
        wood, bark_m2 = self.species.wood, math.pi * self.diameter_m * self.species.segment.length_m
        return wood.upkeep_kg_m2 * bark_m2 + wood.upkeep_kg_m3 * bark_m2 * self.diameter_m / 4

    def shed(self, stem):
        """Drops the branches that do not pay. Gives the income that passes, and the profit."""
        leaves, rule = self.species.leaves, self.species.shedding
        renewal_kg = leaves.mass_per_area_kg_m2 * self.leaf_m2 / leaves.lifespan_yr
        own_kg = (1 - self.species.roots.share) * self.made_kg - renewal_kg
        accounts = {child: child.shed(stem) for child in self.children}
        flow_kg = own_kg + sum(flow for flow, _ in accounts.values())
        toll_kg = max(0, min(rule.least_share * flow_kg, rule.autonomy_kg))
        self.children = [c for c in self.children if accounts[c][1] > toll_kg * (c not in stem)]
        return flow_kg, own_kg - self.upkeep_kg() + sum(accounts[c][1] for c in self.children)

    def weigh(self, drag_pa, downwind):
        """Sets the stresses. Gives the subtree's loads, as pairs of a point and a force."""
        wood, leaves = self.species.wood, self.species.leaves
        down = np.array([0, 0, -9.8])
        leaf_kg = self.leaf_m2 * leaves.mass_per_area_kg_m2 / (1 - leaves.water_share)
        loads = [
            ((self.start + self.end) / 2, down * self.wood_kg() / (1 - wood.water_share)),
            (self.end, down * leaf_kg + downwind * drag_pa * self.leaf_m2),
        ]
        loads += [load for child in self.children for load in child.weigh(drag_pa, downwind)]
        points, forces = map(np.array, zip(*loads, strict=True))
        moment_n_m = np.linalg.norm(np.cross(points - self.start, forces).sum(axis=0))
        axial_n = abs(forces[:, 2].sum() * self.direction[2])
        self.stress_pa = (
            4 / math.pi / self.diameter_m**2 * (8 * moment_n_m / self.diameter_m + axial_n)
        )
        return loads

    def trace(self, vigour, path_m):
        """The oldest child keeps the vigour, and a weak segment counts extra in the path."""
        rule = self.species.branching
        self.vigour = max(rule.least_vigour, vigour)
        weight = 1 + rule.lateral_resistance * (1 / self.vigour - 1)
        self.path_m = path_m + self.species.segment.length_m * weight
        for place, child in enumerate(self.children):
            child.trace(self.vigour * (child.vigour_share if place else 1), self.path_m)

    def drop_inner_leaves(self):
        """Gives the segments from here to the furthest tip."""
        depth = 1 + max((child.drop_inner_leaves() for child in self.children), default=0)
        self.leaf_m2 *= depth <= self.species.leaves.segments
        return depth


class Tree:
    """Alone at the corner of a cell, in a wind from the west, with no shelter."""

    def __init__(self, species, seed, annual_mj_m2=4000, wind_m_s=20):
        self.species, self.seed, self.year = species, seed, 0
        self.annual_mj_m2, self.wind_m_s = annual_mj_m2, wind_m_s
        self.lifelong = [uniform(np.uint64(year_key(seed, 0, 0)), n) for n in range(3)]
        self.root = Segment(species, None, [0, 0, 1], 1, int(256 * self.lifelong[1]))
        self.segments, self.reserve_kg = [self.root], species.reserve.seed_kg  # oldest first

    def step(self, lights):
        self.year += 1
        self.earn(lights)
        self.root.shed(set(self.root.stem()))
        kept = set(self.root.subtree())
        self.segments = [segment for segment in self.segments if segment in kept]
        drag_pa = 0.5 * self.species.leaves.drag_coefficient * 1.2 * self.wind_m_s**2
        self.root.weigh(drag_pa, np.array([1, 0, 0]))
        self.thicken()
        self.sprout()
        self.root.drop_inner_leaves()
        self.spend_the_rest()

    def earn(self, lights):
        leaves, leaf = self.species.leaves, self.species.photosynthesis
        open_kg_m2 = leaf.efficiency_kg_mj * leaf.absorbed_share * self.annual_mj_m2
        bills_kg = 0
        for segment, light in zip(self.segments, lights, strict=True):
            segment.light = light
            segment.made_kg = open_kg_m2 * FIVE_BEAMS_INTERCEPTION * segment.leaf_m2 * light
            years = leaves.lifespan_yr if segment.age else 1
            bills_kg += leaves.mass_per_area_kg_m2 * segment.leaf_m2 / years + segment.upkeep_kg()
            segment.age += 1
        self.income_kg = sum(segment.made_kg for segment in self.segments)
        self.net_kg = (1 - self.species.roots.share) * self.income_kg - bills_kg
        self.budget_kg = self.reserve_kg + self.net_kg

    def widen(self, segment, diameter_m):
        self.budget_kg -= segment.wood_kg(stored(diameter_m)) - segment.wood_kg()
        segment.diameter_m = stored(diameter_m)

    def thicken(self):
        k = 1 / self.species.thickening.stress_pa_per_m
        asked_m = {
            s: (s.diameter_m**4 + 4 * k * s.stress_pa * s.diameter_m**3) ** 0.25
            for s in self.segments
        }
        demand_kg = sum(s.wood_kg(asked_m[s]) - s.wood_kg() for s in self.segments)
        self.free_share = 1 - demand_kg / self.net_kg if self.net_kg > demand_kg else 0
        met = min(1, self.budget_kg / demand_kg)
        for s in self.segments:
            self.widen(s, math.sqrt(s.diameter_m**2 + met * (asked_m[s] ** 2 - s.diameter_m**2)))

    def spend_the_rest(self):
        wanted_kg = self.species.reserve.income_share * self.income_kg
        self.reserve_kg = max(0, min(self.budget_kg, wanted_kg))
        surplus_kg = max(0, self.budget_kg - self.reserve_kg)
        per_pa = surplus_kg / sum(s.wood_kg() * s.stress_pa for s in self.segments)
        for s in self.segments:
            self.widen(s, s.diameter_m * math.sqrt(1 + per_pa * s.stress_pa))

    def carbon_factor(self, rise):
        q = self.free_share
        return q / (q + max(0.4, rise) ** 4 * (1 - q))

    def sprout(self):
        rule, key = self.species.branching, np.uint64(year_key(self.seed, 0, self.year))
        own = 1 + rule.vigour_spread * (2 * self.lifelong[0] - 1)
        juvenile_m = 3 * self.lifelong[2] ** 2 * rule.juvenile_m
        self.root.trace(1, 0)
        self.taken = {cell_of(segment) for segment in self.segments}
        leafy = [(i, s, len(s.children)) for i, s in enumerate(self.segments) if s.leaf_m2]
        for i, node, children in leafy:
            light_mj_m2, path_m = node.light * self.annual_mj_m2, node.path_m
            growth = own * light_mj_m2 / (light_mj_m2 + rule.half_light_mj_m2)
            growth *= path_m / (path_m + juvenile_m) * max(0, 1 - path_m / rule.reach_m)
            leader_m = rule.shoot_m_yr * growth * self.carbon_factor(node.direction[2])
            leader_segments = leader_m / self.species.segment.length_m
            if children:
                chance = rule.bud_break_per_yr * node.vigour * node.light * growth
                chance *= self.carbon_factor(0)
                self.break_buds(node, children - 1, chance, leader_segments, key_of(key, i))
            else:
                yearly = node.vigour * leader_segments
                saved = yearly * node.age + min(yearly, 1) * uniform(key, i)
                count = int(min(saved, yearly + 1))
                self.grow_shoot(node, node.direction, node.vigour, 1, count, key_of(key, i))

    def break_buds(self, node, first, chance, leader_segments, key):
        rule, upright = self.species.branching, subordination(node.vigour) < 0.5
        buds = rule.buds_per_node if upright else min(2, rule.buds_per_node)
        for bud in range(first, buds):
            draws = [uniform(key_of(key, bud), n) for n in range(3)]
            if draws[0] >= chance:
                return
            released = rule.release * min(1, node.path_m / (0.3 * rule.reach_m))
            share = min(0.95, rule.lateral_vigour + (1 - rule.lateral_vigour) * released)
            if upright and self.fork_draw(node, draws[1]) < rule.fork_chance:
                share = 0.95
            share *= self.birth_share(node)
            vigour = max(rule.least_vigour, share * node.vigour)
            turns = node.phase / 256 + bud / buds if upright else (node.phase // 98 + bud) / 2
            level = np.cross([0, 0, 1], node.direction)
            side = unit(level) if np.linalg.norm(level) > 1e-6 else np.array([1, 0, 0])
            around, angle = 2 * math.pi * turns, math.radians(rule.angle_deg)
            out = math.cos(around) * side + math.sin(around) * np.cross(node.direction, side)
            heading = math.cos(angle) * node.direction + math.sin(angle) * out
            count = max(1, int(vigour * leader_segments + draws[2]))
            self.grow_shoot(node, heading, vigour, share, count, key_of(key_of(key, bud), 3))

    def grow_shoot(self, parent, heading, vigour, share, count, key):
        rule, weak, pull = self.species.branching, self.inclination(vigour), self.pull(parent)
        noise = rule.leader_noise + (rule.noise - rule.leader_noise) * weak
        turn = min(1, rule.settling_per_m * self.species.segment.length_m)
        resting = math.radians(rule.resting_deg * weak)
        for step in range(count):
            if self.budget_kg <= 0:
                return
            if step or share == 1:
                outward = heading[:2] / (np.linalg.norm(heading[:2]) + 1e-9)
                rest = np.array([*(outward * math.sin(resting)), math.cos(resting)])
                heading = (1 - turn) * heading + turn * rest
            for attempt in range(3):
                scatter = (noise + attempt / 2) * np.array(in_cube(key, 3 * step + attempt))
                aim, phase = unit(heading + pull + scatter), (parent.phase + 98) % 256
                shoot = type(parent)(self.species, parent, aim, 1 if step else share, phase)
                if self.may_grow(shoot, vigour):
                    break
            else:
                return
            self.taken.add(cell_of(shoot))
            self.budget_kg -= shoot.wood_kg()
            parent.children.append(shoot)
            self.segments.append(shoot)
            parent, heading = shoot, aim

    # The rules of 0.2.0 differ in these five.

    def fork_draw(self, node, draw):
        return draw

    def birth_share(self, node):
        return 1

    def inclination(self, vigour):
        return subordination(vigour)

    def pull(self, node):
        return 0

    def may_grow(self, shoot, vigour):
        return shoot.end[2] >= 0 and cell_of(shoot) not in self.taken


def subordination(vigour):
    return min(1, (1 - vigour) / 0.7)


def cell_of(segment):
    return tuple(np.floor(segment.end / CELL_M))
