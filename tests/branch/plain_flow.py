"""Today's rules, plainly and recursively, to be read beside docs/model.md.

Loads, buckling and bending are those of `plain_dominance`. It shares with the kernels the random
draws and a leaf's curve of light, and takes the light, the wind and the crown's base from them.
"""

import math

import numpy as np

from tests.branch import plain_dominance
from tests.branch.plain_buds import cell_of, key_of, unit
from tests.branch.plain_dominance import UP
from tests.branch.plain_model import stored
from treegrowth.core.rng import in_cube, uniform, year_key
from treegrowth.models.branch.rules.warmth import warmth_of

SIDE_BY_SIDE = 16  # shoots, which take turns at adding a segment


def sun_share(light, leaves):
    return leaves.shade_share + (1 - leaves.shade_share) * math.sqrt(light)


class Segment(plain_dominance.Segment):
    sun_share, is_lateral, is_sprout, number = 0, False, False, 0

    def upkeep_kg(self):
        bark_m2 = math.pi * self.diameter_m * self.species.segment.length_m
        return self.species.wood.upkeep_kg_m2 * bark_m2

    def thirst_m2(self):
        return self.leaf_m2 * self.sun_share * math.sqrt(self.light / 0.45)

    def profit_kg(self, due_kg_m2):
        """Drops the sprays and branches that do not pay."""
        spare_kg = self.left_kg - due_kg_m2 * self.leaf_m2 * self.sun_share
        self.leaf_m2 *= spare_kg > 0 or not self.children
        profits_kg = {child: child.profit_kg(due_kg_m2) for child in self.children}
        own_kg = spare_kg * (self.leaf_m2 > 0) - self.upkeep_kg() * (not self.on_stem)
        whole_kg = own_kg + sum(max(kg, 0) for kg in profits_kg.values())
        least_kg = min(self.species.shedding.self_pruning_per_m * self.diameter_m, 0.25) * whole_kg
        self.children = [
            c
            for c, kg in profits_kg.items()
            if kg > 0 and (kg >= least_kg or c.on_stem or (c.is_sprout and c.leaf_m2))
        ]
        return whole_kg

    def demands_m2(self, crown_m2, buckling_share):
        """Of its diameter squared: for pipes, for safety beyond those, and for stress."""
        rule, leaves, d = self.species.thickening, self.species.leaves, self.diameter_m
        above_m2 = sum(s.thirst_m2() for s in self.subtree())
        pipes_m2 = 4 / math.pi * leaves.sapwood_m2_per_kg * leaves.mass_per_area_kg_m2 * above_m2
        piped_m2 = max(pipes_m2, d**2 + leaves.sapwood_renewed_per_yr * pipes_m2)
        piped_m2 = max(piped_m2, self.on_stem * (d + 2 * rule.least_ring_m_yr) ** 2)
        overload = self.stress_pa / (rule.safe_stress_share * self.species.wood.strength_pa)
        slender = self.on_stem * buckling_share / rule.safe_buckling_share
        safe_m2 = d**2 * math.sqrt(max(1 + 4 / 3 * (overload - 1), slender, 1))
        safe_m2 *= d >= self.species.wood.pliant_m
        butt = 1 + rule.butt_stress * self.on_stem * (6 * d / (6 * d + self.end[2])) ** 4
        share = 1 if self.on_stem else math.sqrt(above_m2 / crown_m2)
        step_m = share * butt * self.stress_pa / rule.stress_pa_per_m
        stressed_m2 = math.sqrt(d**4 + 4 * d**3 * step_m) - d**2
        return np.array([piped_m2 - d**2, max(safe_m2 - piped_m2, 0), stressed_m2])

    def sum_flow(self, crown_base_m):
        rule = self.species.branching
        flow_m2 = self.leaf_m2 * self.light + 1e-9
        flow_m2 += sum(child.sum_flow(crown_base_m) for child in self.children)
        young = 1 / (1 + (max(self.end[2] - crown_base_m, 0) / rule.control_m) ** 4)
        control = rule.old_control + (rule.young_control - rule.old_control) * young
        self.weighted_m2 = flow_m2 * (1 if self.is_lateral else control)
        self.best_m2 = max((child.weighted_m2 for child in self.children), default=0)
        return flow_m2

    def trace(self, vigour, path_m):
        self.vigour, self.path_m = vigour, path_m + self.species.segment.length_m / vigour**0.5
        for child in self.children:
            share = (child.weighted_m2 / self.best_m2) ** self.species.branching.flow_power
            child.trace(vigour * share, self.path_m)


class Tree(plain_dominance.Tree):
    """Alone at the corner of a cell, in the usual light, and never cut."""

    def __init__(self, species, seed, wind):
        super().__init__(species, seed, wind)
        self.root = Segment(species, None, UP, 1, int(256 * self.lifelong[1]))
        self.root.rounding, self.segments = int(256 * self.lifelong[2]), [self.root]
        self.quality = 1 + species.branching.vigour_spread * (2 * self.lifelong[0] - 1)
        self.supported_m2, self.tallest_m, self.next_number = 0, 0, 1

    def step(self, lights, exposures, light_at, crown_base_m):
        self.year, self.light_at, stem = self.year + 1, light_at, self.root.stem()
        self.tallest_m = max(self.tallest_m, *(s.end[2] for s in self.segments))
        for s, light, exposure in zip(self.segments, lights, exposures, strict=True):
            s.light, s.exposure, s.on_stem = light, exposure, s in stem
        self.earn()
        self.shed()
        self.root.weigh(self.wind, self.buckling_share)
        self.thicken()
        self.sum_buckling()
        self.root.bend(self.steady_wind(), np.zeros(3), np.zeros(3))
        self.root.sum_flow(crown_base_m)
        self.root.trace(1, 0)
        self.sprout()
        if self.buckling_share >= 0.5:
            self.root.weigh(self.wind, self.buckling_share)
            self.sum_buckling()
        wanted_kg = self.species.reserve.income_share * self.income_kg
        self.reserve_kg = max(0, min(self.budget_kg, wanted_kg))

    def made_kg(self, s):
        rule, leaves = self.species.income, self.species.leaves
        curve, leaf_m2 = rule.numbers(self.species), s.leaf_m2 * self.quality**0.75
        openness = 1 - rule.height_loss * min(s.end[2] / self.species.branching.reach_m, 1) ** 4
        gross_kg_m2 = openness * curve["most_kg_m2"] * s.light / (s.light + curve["half_light"])
        breath_kg_m2 = curve["breath_kg_m2"] * sun_share(s.light, leaves)
        left_kg_m2 = (1 - rule.root_respiration) * gross_kg_m2 - breath_kg_m2
        return (1 - rule.building_respiration) * left_kg_m2 * leaf_m2

    def sapwood_kg_m2(self):
        leaves = self.species.leaves
        draws = [s.leaf_m2 * (s.sun_share or 1) * math.sqrt(s.light) for s in self.segments]
        path_m = np.average([s.end[2] + math.hypot(*s.end[:2]) for s in self.segments], 0, draws)
        section = leaves.sapwood_m2_per_kg * leaves.mass_per_area_kg_m2
        return section * path_m * self.species.wood.density_kg_m3

    def earn(self):
        rule, leaves, roots = self.species.budget, self.species.leaves, self.species.roots
        pipes_kg_m2, respired = self.sapwood_kg_m2(), rule.respired_per_yr * warmth_of(self.species)
        support_kg_m2 = rule.twigs_kg_m2_yr + rule.fine_roots_kg_m2_yr
        support_kg_m2 += (respired + leaves.sapwood_renewed_per_yr) * pipes_kg_m2
        self.income_kg = bills_kg = 0
        for s in self.segments:
            made_kg, is_new, now = self.made_kg(s), not s.sun_share, sun_share(s.light, leaves)
            s.sun_share = now if s.leaf_m2 or is_new else s.sun_share + (now - s.sun_share) / 3
            leaf_kg = s.leaf_m2 * s.sun_share * leaves.mass_per_area_kg_m2
            costs_kg = leaf_kg / leaves.lifespan_yr + support_kg_m2 * s.thirst_m2()
            s.left_kg, s.age = (1 - roots.share) * made_kg - costs_kg, s.age + 1
            bills_kg += s.upkeep_kg() + leaf_kg / (1 if is_new else leaves.lifespan_yr)
            self.income_kg += made_kg
        served_m2 = sum(s.thirst_m2() for s in self.segments)
        self.supported_m2 = max(served_m2, (1 - rule.dieback_per_yr) * self.supported_m2)
        assert self.supported_m2 <= 2 * served_m2, (
            "it has lost so much that it would live on starch"
        )
        bills_kg += (respired * pipes_kg_m2 + rule.fine_roots_kg_m2_yr) * self.supported_m2
        bills_kg += rule.twigs_kg_m2_yr * served_m2
        self.net_kg = (1 - roots.share) * self.income_kg - bills_kg
        self.budget_kg = self.reserve_kg + self.net_kg

    def shed(self):
        for s in self.segments:
            is_twig = s.diameter_m <= self.species.leaves.thickest_twig_m
            s.leaf_m2 *= is_twig or len(s.children) <= s.on_stem or s.age < 2
        profit_kg = sum(max(s.left_kg, 0) for s in self.segments)
        sun_m2 = sum(s.leaf_m2 * s.sun_share for s in self.segments)
        self.root.profit_kg(self.species.shedding.least_return * profit_kg / sun_m2)
        kept = set(self.root.subtree())
        self.segments = [segment for segment in self.segments if segment in kept]

    def thicken(self):
        rule, reserve = self.species.thickening, self.species.reserve
        crown_m2 = sum(s.thirst_m2() for s in self.segments)
        asked_m2 = {s: s.demands_m2(crown_m2, self.buckling_share) for s in self.segments}
        pipes_kg, safety_kg, stress_kg = self.root.wood_kg(1) * sum(asked_m2.values())
        net_kg, need_kg = max(self.net_kg, 0), pipes_kg + safety_kg
        footing = np.clip((1 - self.buckling_share) / (1 - rule.safe_buckling_share), 0, 1)
        self.supply = footing * max(net_kg - safety_kg, 0) / math.hypot(net_kg, pipes_kg)
        free_kg = self.budget_kg - max(reserve.income_share * self.income_kg, reserve.seed_kg)
        met = np.clip([free_kg / need_kg] * 2 + [(free_kg - need_kg) / stress_kg], 0, 1)
        for s in self.segments:
            old_m = s.diameter_m
            self.widen(s, math.sqrt(old_m**2 + met @ asked_m2[s]))
            s.ring_m = (s.diameter_m - old_m) / 2

    def asked_segments(self, node, top_m):
        rule, length_m = self.species.branching, self.species.segment.length_m
        ahead_m = 0.6 - length_m if len(self.segments) == 1 else length_m / 2
        grown_m = min(node.path_m, top_m) + ahead_m + max(self.tallest_m - top_m, 0)
        left = max(0, 1 - (node.path_m + ahead_m) / (rule.reach_m * math.sqrt(self.quality)))
        own_m = self.quality * rule.shoot_m_yr * grown_m / (grown_m + rule.juvenile_m) * left**2
        lit = (1 + rule.half_light) * node.light / (node.light + rule.half_light)
        lit = min(1, lit / sun_share(node.light, self.species.leaves))
        felt = max(0, 0.1 + 0.9 * node.direction[2] ** 2 - node.direction[:2] @ self.wind.downwind)
        wind = 1 / (1 + (self.wind.everyday_m_s * node.exposure * felt / rule.stunting_m_s) ** 2)
        return own_m * node.vigour * lit * wind * self.supply / length_m

    def due_buds(self, node):
        rule, leaves = self.species.branching, self.species.leaves
        if node.leaf_m2:
            buds = rule.buds_per_node if self.is_upright(node) else min(rule.buds_per_node, 2)
            dormant = buds + 1 - len(node.children)
            return dormant * min(node.asked / node.vigour, 1) * math.sqrt(node.light)
        buds = rule.dormant_buds_per_m * self.species.segment.length_m
        rise = (sun_share(node.light, leaves) - node.sun_share) / (1.001 - leaves.shade_share)
        return max(0, buds - max(len(node.children) - 1, 0)) * 0.5 * max(0, rise - 0.1)

    def is_upright(self, node):
        return node.vigour > (1 + self.species.branching.level_vigour) / 2

    def is_crowded(self, node, draw):
        above, below = (self.light_at(node.end + UP * rise_m) for rise_m in (0.5, -0.5))
        leaves_m2_m3 = math.log(above / below) / self.species.leaves.extinction
        return leaves_m2_m3 > self.species.branching.crowded_m2_m3 * 2 * draw

    def sprout(self):
        key, shoots = np.uint64(year_key(self.seed, 0, self.year)), []
        top_m, self.taken = max(s.end[2] for s in self.segments), set(map(cell_of, self.segments))
        for node in self.segments:
            node.asked, draws = self.asked_segments(node, top_m), key_of(key, -1 - node.number)
            if node.leaf_m2 and not node.children:
                owed = (node.rounding / 256 + (self.year - 1) * (math.sqrt(5) - 1) / 2) % 1
                if len(self.segments) == 1:
                    owed = min((self.year - 0.5) * node.asked, 0.999)
                if count := int(node.asked + owed):
                    shoots.append(
                        self.shoot(node, node.direction, node.vigour, count, key_of(draws, 0))
                    )
            elif uniform(key, node.number) < (due := self.due_buds(node)):
                sleeps = node.vigour < 1 and self.is_crowded(node, uniform(draws, -2))
                buds = range(0 if sleeps else max(1, int(due + uniform(draws, -3))))
                shoots += [self.side_shoot(node, bud, key_of(draws, bud)) for bud in buds]
        for first in range(0, len(shoots), SIDE_BY_SIDE):
            growing = shoots[first : first + SIDE_BY_SIDE]
            while growing:
                growing = [shoot for shoot in growing if next(shoot, False)]

    def side_shoot(self, node, bud, draws):
        rule, child = self.species.branching, len(node.children) + bud
        flow_m2 = (node.leaf_m2 or self.species.leaves.area_m2) * node.light
        share = min(1, flow_m2 / max(node.best_m2, 1e-30)) ** rule.flow_power
        vigour, angle = min(node.vigour * share, 0.99), math.radians(rule.angle_deg)
        if not node.leaf_m2:
            turns, angle = uniform(draws, -5), angle * (1 - vigour / 2)
        elif self.is_upright(node):
            turns = node.phase / 256 + child / rule.buds_per_node
        else:
            turns = (node.phase // 98 + child) / 2
        level, around = np.cross(UP, node.direction), 2 * math.pi * turns
        side = unit(level) if np.linalg.norm(level) > 1e-6 else np.array([1, 0, 0])
        out = math.cos(around) * side + math.sin(around) * np.cross(node.direction, side)
        heading = math.cos(angle) * node.direction + math.sin(angle) * out
        count = max(1, int(share * node.asked + uniform(draws, -4)))
        return self.shoot(node, heading, vigour, count, draws, is_lateral=True)

    def shoot(self, node, heading, vigour, count, draws, is_lateral=False):
        """Yields after each try for a segment."""
        rule, parent, is_sprout = self.species.branching, node, not node.leaf_m2
        weakness = min(1, (1 - vigour) / (1 - rule.level_vigour))
        inclined = weakness if is_sprout else max(math.sqrt(weakness), 0.5) * (vigour < 1)
        noise = rule.noise * (rule.leader_noise_share + (1 - rule.leader_noise_share) * inclined)
        turn = min(1, rule.settling_per_m * self.species.segment.length_m)
        resting = math.radians(rule.resting_deg * inclined)
        for step in range(count):
            if step or not is_lateral:
                outward = heading[:2] / (np.linalg.norm(heading[:2]) + 1e-9)
                rest = np.array([*(outward * math.sin(resting)), math.cos(resting)])
                heading = (1 - turn) * heading + turn * rest
            for attempt in range(3):
                if self.budget_kg <= 0:
                    return
                scatter = (noise + attempt / 2) * np.array(in_cube(draws, 3 * step + attempt))
                aim = unit(heading + self.pull(node) + scatter)
                new = Segment(self.species, parent, aim, 1, (parent.phase + 98) % 256)
                if self.may_grow(new, vigour):
                    break
                yield True
            else:
                return
            new.is_lateral, new.is_sprout = is_lateral and not step, is_sprout and not step
            new.rounding = int(256 * uniform(draws, -1)) if is_lateral else node.rounding
            self.add(new)
            parent, heading = new, stored(aim)
            yield True

    def add(self, new):
        new.number, self.next_number = self.next_number, self.next_number + 1
        self.budget_kg -= new.wood_kg()
        self.taken.add(cell_of(new))
        new.parent.children.append(new)
        self.segments.append(new)
