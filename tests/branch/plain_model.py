"""The published year, plainly and recursively, to be read beside the paper.

Echt-Wilson and Zuo, "A Detailed Computational Model of Tree Growth", sections 3 and 4. It shares
nothing with the kernels but the random draws, and rounds what they store in single precision.
"""

import math
from collections import Counter

import numpy as np

from treegrowth.core.rng import in_cube, uniform, year_key

LENGTH_M, NEW_DIAMETER_M, VOXEL_M = 0.1, 0.01, 0.08
LEAF_M2, LEAF_FRESH_KG, LEAF_DRY_KG = 0.0032, 0.0096, 0.00192
WOOD_FRESH_KG_M3, WOOD_DRY_KG_M3 = 900, 369
YIELD_KG_M2 = (1 - 0.4) * 0.0015 * 0.8 * 6636  # after the roots' share
EVEN_SKY = {(0, 0): 0.6, (0, 1): 0.1, (0, -1): 0.1, (1, 0): 0.1, (-1, 0): 0.1}  # by source


def stored(value):
    return np.float32(value).astype(float)


def volume_m3(diameter_m):
    return math.pi / 4 * diameter_m**2 * LENGTH_M


def beam_stress_pa(moment_n_m, axial_n, diameter_m):
    return abs(4 / math.pi / diameter_m**2 * (8 * moment_n_m / diameter_m + axial_n))


class Segment:
    def __init__(self, parent, direction):
        self.parent, self.children, self.age = parent, [], 0
        self.start = parent.end if parent else np.zeros(3)
        self.direction = stored(direction)
        self.end = stored(self.start + LENGTH_M * self.direction)
        self.diameter_m = stored(NEW_DIAMETER_M)

    @property
    def leaves(self):
        return int(self.age <= 1)

    def subtree(self):
        return [self, *(segment for child in self.children for segment in child.subtree())]

    def earn(self):
        """Section 3.2. Gives the subtree's income, and ages it."""
        own_kg = self.leaves * (YIELD_KG_M2 * LEAF_M2 * self.light - LEAF_DRY_KG)
        self.income_kg = own_kg + sum(child.earn() for child in self.children)
        self.age += 1
        return self.income_kg

    def weigh(self, drag_n):
        """Sections 3.3 and 3.5. Finds the stress and its cost, and drops the children that lose."""
        for child in self.children:
            child.weigh(drag_n)
        self.children = [c for c in self.children if c.income_kg == 0 or c.bill_kg <= c.income_kg]
        wood_kg, leaf_kg = (
            WOOD_FRESH_KG_M3 * volume_m3(self.diameter_m),
            LEAF_FRESH_KG * self.leaves,
        )
        own_moment = wood_kg * (self.start + self.end) / 2 + leaf_kg * self.end
        self.mass_kg = wood_kg + leaf_kg + sum(c.mass_kg for c in self.children)
        self.mass_moment = own_moment + sum(c.mass_moment for c in self.children)
        self.leaf_count = self.leaves + sum(c.leaf_count for c in self.children)
        self.leaf_moment = self.leaves * self.end + sum(c.leaf_moment for c in self.children)

        weight_n, (x, y, z) = 9.8 * self.mass_kg, self.mass_moment / self.mass_kg - self.start
        axial_n = weight_n * z / math.hypot(x, y, z)
        self.stress_pa = beam_stress_pa(weight_n * math.hypot(x, y), axial_n, self.diameter_m)
        if self.leaf_count:
            x, y, z = self.leaf_moment / self.leaf_count - self.start
            wind_n = drag_n * self.leaf_count
            axial_n = wind_n * math.hypot(x, y) / math.hypot(x, y, z)
            self.stress_pa += beam_stress_pa(wind_n * z, axial_n, self.diameter_m)
        self.demanded_m = stored(self.diameter_m + self.stress_pa / 9.5e8)
        self.cost_kg = WOOD_DRY_KG_M3 * (volume_m3(self.demanded_m) - volume_m3(self.diameter_m))
        self.bill_kg = self.cost_kg + sum(c.bill_kg for c in self.children)


class Tree:
    def __init__(self, x_m, y_m):
        self.base_m = np.array([x_m, y_m, 0])
        self.segments = [Segment(None, np.array([0.0, 0, 1]))]  # oldest first

    @property
    def alive(self):
        return any(segment.leaves for segment in self.segments)

    def maintain(self, drag_n):
        root = self.segments[0]
        self.budget_kg = root.earn()
        root.weigh(drag_n)
        kept = set(root.subtree())
        self.segments = [segment for segment in self.segments if segment in kept]
        for segment in reversed(self.segments):
            if self.budget_kg > 0:
                segment.diameter_m = segment.demanded_m
                self.budget_kg -= segment.cost_kg


class Plot:
    def __init__(self, points_m, side_m=10, ceiling_m=7, wind_m_s=20, sky=EVEN_SKY, seed=0):
        self.trees = [Tree(*point) for point in points_m]
        self.side, self.ceiling_m = round(side_m / VOXEL_M), ceiling_m
        self.drag_n = 0.5 * 0.5 * 1.2 * LEAF_M2 * wind_m_s**2
        self.sky, self.seed, self.year = sky, seed, 0
        self.sweep_light()

    def step(self):
        self.year += 1
        living = {number: tree for number, tree in enumerate(self.trees) if tree.alive}
        for tree in living.values():
            tree.maintain(self.drag_n)
        taken = {voxel for voxel, _ in self.filled()}
        keys = {number: np.uint64(year_key(self.seed, number, self.year)) for number in living}
        shoots = {number: self.sprout(tree, keys[number], taken) for number, tree in living.items()}
        for number in sorted(living, key=lambda number: uniform(keys[number], -2)):
            for voxel, shoot in shoots[number].items():
                if voxel not in taken:
                    taken.add(voxel)
                    shoot.parent.children.append(shoot)
                    living[number].segments.append(shoot)
        self.sweep_light()

    def sprout(self, tree, key, taken):
        """Section 3.4. The shoots that a tree would grow, by their voxels."""
        shoots, noise = {}, 0.1 if self.year < 10 else 0.5
        for i, segment in enumerate(tree.segments):
            if tree.budget_kg > 0 and len(segment.children) < 4 and uniform(key, i) < segment.light:
                aim = segment.direction + noise * np.array(in_cube(key, len(tree.segments) + i))
                shoot = Segment(segment, aim / np.linalg.norm(aim))
                voxel = self.voxel_of(tree, shoot)
                if (
                    0 <= shoot.end[2] <= self.ceiling_m
                    and voxel not in taken
                    and voxel not in shoots
                ):
                    shoots[voxel] = shoot
                    tree.budget_kg -= WOOD_DRY_KG_M3 * volume_m3(NEW_DIAMETER_M)
        return shoots

    def sweep_light(self):
        """Sections 3.1 and 4.3. Each occupied voxel passes a fifth of each beam."""
        crossed = Counter()
        for (x, y, z), segment in sorted(self.filled(), key=lambda pair: -pair[0][2]):
            segment.light = 0
            for (east, north), share in self.sky.items():
                ray = east, north, (x - east * z) % self.side, (y - north * z) % self.side
                segment.light += share * 0.2 ** crossed[ray]
                crossed[ray] += 1

    def filled(self):
        return [(self.voxel_of(tree, s), s) for tree in self.trees for s in tree.segments]

    def voxel_of(self, tree, segment):
        x, y, z = (math.floor(metres / VOXEL_M) for metres in tree.base_m + segment.end)
        return x % self.side, y % self.side, z
