"""Who holds each cell of the canopy, and how crowns keep out of each other."""

import numpy as np
import pandas as pd
import pytest

import treegrowth as tg
from tests.branch.models import last_trees, scene_of
from treegrowth.environment.light.grid import make_grid
from treegrowth.models.branch.engine.territory import NOBODY, Territories
from treegrowth.scene.parts.plot import Plot

PLOT = Plot(width_m=4, depth_m=3)


def holders_of(counts, voxels, area_m2, voxel_m=0.5):
    territories = Territories(PLOT, make_grid(PLOT, voxel_m))
    trees = np.array(counts).astype([("count", "i8")])
    territories.renew(trees, np.array(voxels, np.uint32), np.array(area_m2, np.float32))
    return territories.holders.reshape(-1, 3, 4)


@pytest.mark.parametrize("per_m", [1, 2, 4])
def test_the_tree_with_most_leaves_holds_a_cell_and_a_tie_leaves_it_free(per_m):
    generator, counts = np.random.default_rng(per_m), [90, 0, 120, 60, 100]
    shape = 5 * per_m, 3 * per_m, 4 * per_m
    places = generator.integers(shape, size=(sum(counts), 3))
    area_m2 = generator.integers(3, size=len(places)) / 8
    holders = holders_of(counts, np.ravel_multi_index(places.T, shape), area_m2, 1 / per_m)

    points = pd.DataFrame(places // per_m).assign(tree=np.repeat(range(5), counts), area=area_m2)
    expected = np.full((6, 3, 4), NOBODY)
    for cell, own in points.groupby([0, 1, 2]):
        sums = own.groupby("tree")["area"].sum()
        if sums.max() > 0 and (sums == sums.max()).sum() == 1:
            expected[cell] = sums.idxmax()
    assert 0.1 < (expected[:5] == NOBODY).mean() < 0.5
    np.testing.assert_array_equal(holders, expected)


def grown(shyness, planting):
    species = {"branching": {"shyness": shyness}}
    return tg.grow(scene_of(planting, species, plot={"width_m": 15, "depth_m": 15}), years=35)


def test_shy_crowns_are_narrower_in_a_stand_and_as_tall():
    bold, shy = (last_trees(grown(shyness, {"grid": {"spacing_m": 2.5}})) for shyness in (0, 1))
    assert shy["crown_width_m"].mean() < 0.95 * bold["crown_width_m"].mean()
    assert shy["height_m"].max() == pytest.approx(bold["height_m"].max(), rel=0.05)


def test_a_tree_is_not_shy_of_its_own_crown():
    apart = {"at_m": [[3, 3], [10.5, 10.5]]}
    pd.testing.assert_frame_equal(grown(0, apart).segments, grown(1, apart).segments)
