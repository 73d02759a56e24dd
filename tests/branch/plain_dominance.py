"""The rules of 0.2.0's species, plainly and recursively, to be read beside released-rules.md.

Income, upkeep and the place of leaves are those of `plain_buds`. It shares with the kernels the
random draws, and takes the light and the wind from them, since the sweeps have tests of their own.
"""

import math

import numpy as np

from tests.branch import plain_buds
from tests.branch.plain_buds import cell_of, key_of, subordination, unit
from tests.branch.plain_model import stored
from treegrowth.core.rng import uniform, year_key

UP, GRAVITY = np.array([0, 0, 1]), 9.8


class Segment(plain_buds.Segment):
    on_stem, exposure, borne_n_m, grown_up = False, 1, 0, None

    def shed(self):
        """Drops the branches that do not pay. Gives the income that passes, and the profit."""
        leaves, rule = self.species.leaves, self.species.shedding
        counted_kg = self.made_kg * max(0, 1 - rule.least_light / self.light)
        renewal_kg = leaves.mass_per_area_kg_m2 * self.leaf_m2 / leaves.lifespan_yr
        own_kg = (1 - self.species.roots.share) * counted_kg - renewal_kg
        accounts = {child: child.shed() for child in self.children}
        flow_kg = own_kg + sum(flow for flow, _ in accounts.values())
        toll_kg = max(0, min(rule.least_share * flow_kg, rule.autonomy_kg))
        self.children = [
            c for n, c in enumerate(self.children) if accounts[c][1] > toll_kg * (n > 0)
        ]
        return flow_kg, own_kg - self.upkeep_kg() + sum(accounts[c][1] for c in self.children)

    def drag_n(self, speed_m_s):
        streamlining = (np.clip(speed_m_s, 10, 25) / 20) ** -self.species.mechanics.streamlining
        area_m2 = self.species.leaves.drag_coefficient * streamlining * self.leaf_m2
        if self.diameter_m >= self.species.wood.pliant_m:
            area_m2 += self.diameter_m * self.species.segment.length_m
        return 0.5 * 1.2 * area_m2 * (speed_m_s * self.exposure) ** 2

    def weigh(self, wind, buckling_share):
        """Sets the moments and stresses. Gives the subtree's points, fresh masses and drags."""
        wood, leaves = self.species.wood, self.species.leaves
        leaf_kg = self.leaf_m2 * leaves.mean_kg_m2 / (1 - leaves.water_share)
        loads = [
            ((self.start + self.end) / 2, self.wood_kg() / (1 - wood.water_share), 0),
            (self.end, leaf_kg, self.drag_n(wind.speed_m_s)),
        ]
        loads += [load for child in self.children for load in child.weigh(wind, buckling_share)]
        points, masses_kg, drags_n = map(np.array, zip(*loads, strict=True))
        self.weight_n_m = GRAVITY * masses_kg @ (points - self.start)
        self.drag_n_m = drags_n @ (points - self.start)
        lever = self.drag_n_m + UP * self.species.mechanics.sway_rad * self.weight_n_m[2]
        if self.on_stem:
            lever[2] *= min(1.5, 1 / (1 - buckling_share))
        weight = np.cross(self.weight_n_m, -UP)
        if wind.from_deg is None:
            along, across = np.linalg.norm(weight) + abs(lever[2]), [*weight, *lever]
            moment_n_m = max(along, np.linalg.norm(across))
        else:
            moment_n_m = np.linalg.norm(weight + np.cross(lever, [*wind.downwind, 0]))
        axial_n = GRAVITY * masses_kg.sum() * abs(self.direction[2])
        self.stress_pa = (
            4 / math.pi / self.diameter_m**2 * (8 * moment_n_m / self.diameter_m + axial_n)
        )
        return loads

    def asked_m(self):
        rule, d = self.species.thickening, self.diameter_m
        butt = 1 + rule.butt_stress * self.on_stem * (6 * d / (6 * d + self.end[2])) ** 4
        stressed_m = (d**4 + 4 * d**3 * butt * self.stress_pa / rule.stress_pa_per_m) ** 0.25
        sapwood_m2 = rule.sapwood_m2_per_m2_yr * sum(s.leaf_m2 for s in self.subtree())
        core_m = rule.core_ring_m_yr * self.on_stem / (1 + (d / rule.core_m) ** 2)
        ring_m = rule.least_ring_m_yr + core_m
        return math.sqrt((stressed_m + 2 * ring_m) ** 2 + 4 / math.pi * sapwood_m2)

    def bending_m(self):
        return max(self.diameter_m, self.species.wood.pliant_m)

    def rad_per_n_m(self):
        inertia_m4 = math.pi / 64 * self.bending_m() ** 4
        return self.species.segment.length_m / (self.species.wood.stiffness_pa * inertia_m4)

    def bend(self, steady_wind, start, turn_rad):
        """`steady_wind` is the everyday drag over the strong wind's, as a vector."""
        length_m, up = self.species.segment.length_m, self.direction[2]
        moment_n_m = np.cross(self.weight_n_m, -UP) + np.cross(self.drag_n_m, steady_wind)
        own_rad = self.rad_per_n_m() * (moment_n_m - self.borne_n_m)
        self.borne_n_m, self.grown_up = moment_n_m, up if self.grown_up is None else self.grown_up
        level = np.linalg.norm(self.direction[:2]) + 1e-6
        error = level if self.on_stem else self.grown_up - up
        strain = self.species.bending.reaction_strain * np.clip(error / 0.25, -1, 1)
        righting_rad = length_m * 2 * strain * self.ring_m / (self.bending_m() / 2) ** 2
        own_rad += righting_rad * np.cross(self.direction, UP) / level
        turn_rad = turn_rad + np.clip(own_rad, -0.3 * length_m, 0.3 * length_m)
        self.direction = stored(unit(self.direction + np.cross(turn_rad, self.direction)))
        self.start, self.end = start, stored(start + length_m * self.direction)
        self.end[2] = max(self.end[2], 0)
        for child in self.children:
            child.bend(steady_wind, self.end, turn_rad)

    def bole_m(self):
        return self.children[0].bole_m() if len(self.children) == 1 else self.path_m

    def trace(self, weakness, path_m, rhythm):
        """The oldest child keeps the vigour, but all except the leader weaken as they lengthen."""
        rule, length_m = self.species.branching, self.species.segment.length_m
        weakness = min(weakness, 1 / rule.least_vigour)
        self.vigour, self.path_m, self.rhythm = 1 / weakness, path_m + length_m, rhythm
        loss = rule.lateral_resistance * length_m * min(1, weakness - 1) ** 2
        for place, child in enumerate(self.children):
            share, beat = (child.vigour_share, child.phase / 256) if place else (1, rhythm)
            child.trace(weakness / share + loss, self.path_m, beat)


class Tree(plain_buds.Tree):
    """Alone at the corner of a cell."""

    def __init__(self, species, seed, wind):
        super().__init__(species, seed)
        self.root = Segment(species, None, UP, 1, self.root.phase)
        self.segments, self.wind, self.buckling_share = [self.root], wind, 0

    def step(self, lights, exposures, light_at):
        self.year, self.light_at = self.year + 1, light_at
        stem = self.root.stem()
        for segment, exposure in zip(self.segments, exposures, strict=True):
            segment.exposure, segment.on_stem = exposure, segment in stem
        self.earn(lights)
        self.root.shed()
        kept = set(self.root.subtree())
        self.segments = [segment for segment in self.segments if segment in kept]
        self.root.weigh(self.wind, self.buckling_share)
        self.thicken()
        self.sum_buckling()
        self.root.bend(self.steady_wind(), np.zeros(3), np.zeros(3))
        self.sprout()
        self.root.drop_inner_leaves()
        self.reserve_kg = max(0, self.budget_kg)
        if self.buckling_share >= 0.5:  # then the new shoots might bring it down
            self.root.weigh(self.wind, self.buckling_share)
            self.sum_buckling()

    def sum_buckling(self):
        """Of the matrix whose eigenvalues are the shares of its ways to buckle."""
        stem = [s for s in self.segments if s.on_stem]
        roots = np.sqrt([s.rad_per_n_m() for s in stem])
        toppling = np.array([max(s.weight_n_m[2], 0) for s in stem])
        upper = np.maximum.outer(range(len(stem)), range(len(stem)))
        self.buckling_share = np.linalg.norm(np.outer(roots, roots) * toppling[upper])

    def steady_wind(self):
        strong, everyday = (
            speed**2 * np.clip(speed, 10, 25) ** -self.species.mechanics.streamlining
            for speed in (self.wind.speed_m_s, self.wind.everyday_m_s)
        )
        return everyday / strong * np.array([*self.wind.downwind, 0])

    def thicken(self):
        reserve, asked_m = self.species.reserve, {s: s.asked_m() for s in self.segments}
        demand_kg = sum(s.wood_kg(asked_m[s]) - s.wood_kg() for s in self.segments)
        self.met_share = max(0, self.net_kg) / demand_kg
        spare_kg = self.budget_kg - max(reserve.income_share * self.income_kg, reserve.seed_kg)
        for s in self.segments:
            old_m, gain_m2 = s.diameter_m, asked_m[s] ** 2 - s.diameter_m**2
            self.widen(s, math.sqrt(old_m**2 + max(0, spare_kg) / demand_kg * gain_m2))
            s.ring_m = (s.diameter_m - old_m) / 2

    def leader_segments(self, node):
        """What a shoot of full vigour would add here, before suppression."""
        rule, level = self.species.branching, 1 - max(node.direction[2], 0) ** 4
        left = max(0, 1 - node.path_m / rule.reach_m)
        reach = left * (left + rule.spreading * level * (1 - left))
        drawn = (max(0, node.path_m - self.bole_m) * rule.rivalry_per_m) ** 6
        reach *= (1 + level**2 * drawn) / (1 + drawn)
        youth = node.path_m / (node.path_m + rule.juvenile_m)
        light = node.light / (node.light + rule.half_light_mj_m2 / self.annual_mj_m2)
        shade = rule.plasticity * self.inclination(node.vigour) * (1 - math.sqrt(node.light))
        light *= max(0, 1 - shade)
        felt = max(0, 1 - 0.9 * level - node.direction[:2] @ self.wind.downwind)
        wind = 1 / (1 + (self.wind.everyday_m_s * node.exposure * felt / rule.stunting_m_s) ** 2)
        return rule.shoot_m_yr * youth * reach * light * wind / self.species.segment.length_m

    def sprout(self):
        rule, key = self.species.branching, np.uint64(year_key(self.seed, 0, self.year))
        drive = 1 + rule.vigour_spread * (2 * self.lifelong[0] - 1)
        drive *= min(1, self.met_share / 0.4) * min(1, (1 - self.buckling_share) / 0.3)
        self.root.trace(1, 0, 0.4 * self.lifelong[2])
        self.taken, self.bole_m = set(map(cell_of, self.segments)), self.root.bole_m()
        leafy = [(i, s, len(s.children)) for i, s in enumerate(self.segments) if s.leaf_m2]
        for i, node, children in leafy:
            safe_m = 0.25 * node.path_m * (max(self.buckling_share, 1e-9) ** -0.25 - 1)
            safe = safe_m / self.species.segment.length_m
            leader, draws = min(drive * self.leader_segments(node), safe), key_of(key, i)
            if not children:
                rounding = (node.rhythm + (self.year - 1) * (math.sqrt(5) - 1) / 2) % 1
                count = int(node.vigour * leader + rounding)
                self.grow_shoot(node, node.direction, node.vigour, 1, count, draws)
            elif node.vigour == 1 or not self.is_crowded(node, uniform(draws, -2)):
                chance = rule.bud_break_per_yr * drive * math.sqrt(node.vigour) * node.light
                self.break_buds(node, children - 1, chance, leader, draws)

    def is_crowded(self, node, draw):
        rule = self.species.branching
        above, below = (self.light_at(node.end + UP * rise_m) for rise_m in (0.5, -0.5))
        most = rule.crowded_shade * max(0, 1 - node.end[2] / rule.reach_m) ** 2
        return above - below > above * most * (0.5 + draw)

    def birth_share(self, node):
        return 1 / (1 + (self.species.branching.seedling_m / node.path_m) ** 4)

    def fork_draw(self, node, draw):
        return (node.rhythm + round(node.path_m / self.species.segment.length_m) * 2**0.5) % 1

    def inclination(self, vigour):
        return math.sqrt(subordination(vigour))

    def pull(self, node):
        rule, felt_m_s = self.species.direction, self.wind.everyday_m_s * node.exposure
        turn = rule.wind_set_per_m * self.species.segment.length_m * (felt_m_s / 5) ** 2
        return turn * (rule.stem_share if node.on_stem else 1) * np.array([*self.wind.downwind, 0])

    def may_grow(self, shoot, vigour):
        return shoot.end[2] >= 0 and (vigour == 1 or cell_of(shoot) not in self.taken)
