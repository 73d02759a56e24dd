"""The equations, and that a year applies them to the right state with the right chances."""

import numpy as np
import pytest
from scipy import stats

import treegrowth as tg
from tests.landscape.plain import direct_sum
from treegrowth.models.landscape import laws
from treegrowth.models.landscape.population import traits_of

ACER, TULIP = "acer-rubrum", "liriodendron-tulipifera"
IMMORTAL = {"death": 0, "size_death": 0, "suppressed_death": 0}
CERTAIN = {"tree_sd": 0, "year_sd": 0, "female_share": 1, "maturity_scale_cm": 0}


def simulation(planting, side_m=64, **acer):
    plot = {"width_m": side_m, "depth_m": side_m}
    scene = {"model": "landscape", "plot": plot, "planting": planting, "species": {ACER: acer}}
    return tg.Simulation(scene, threads=1)


def trees_after(years, *arguments, **keys):
    (grown := simulation(*arguments, **keys)).step(years)
    return grown.result().trees


def test_the_equations_for_acer():
    (acer,) = traits_of([tg.load_species(ACER)])
    growth_cm = laws.dbh_growth_cm(30.0, 20.0, acer["trees"])
    found = (
        laws.trunk_height_m(30.0, acer["allometry"]),
        laws.seeds_a_year(30.0, 0.0, acer["fecundity"]),
        growth_cm,
        laws.tree_death(30.0, growth_cm, acer["trees"]),
        laws.height_growth_m(0.2, 2, 1, acer["seedlings"]),
    )
    assert found == pytest.approx((14.35725, 547.7226, 0.373075, 0.0164770, 0.142423), rel=1e-5)
    assert laws.seedling_death(0.1, acer["seedlings"]) == pytest.approx(0.1 + 0.8 / np.e)


def test_a_lone_adult_grows_by_its_cells_and_seeds_by_its_first_dbh():
    planting = [{"at_m": [[20, 20]], "dbh_m": 0.44}]  # its crown has a radius of 5 m, and 80 cells
    tree = trees_after(1, planting, trees=IMMORTAL, fecundity=CERTAIN).iloc[0]
    dbh_cm = 44 + 0.02 + 0.5 * 80 / (0.1 * 44**1.3 + 80)
    trunk_m = 2 + 18 * (1 - np.exp(-0.04 * (dbh_cm - 1)))
    assert (tree.stage, tree.seeds_made) == ("adult", pytest.approx(100 * 44**0.5))
    assert (100 * tree.dbh_m, tree.crown_base_m) == pytest.approx((dbh_cm, trunk_m))
    assert tree.height_m - tree.crown_base_m == pytest.approx(1 + 0.15 * dbh_cm)
    assert tree.crown_width_m / 2 == pytest.approx(0.6 + 0.1 * dbh_cm)


def test_seedlings_crowd_their_own_cell_and_become_saplings_past_two_metres():
    planting = [
        {"at_m": [[5.1, 5.1], [5.5, 5.5], [5.9, 5.2], [6.1, 5.5]], "height_m": [1, 1, 1, 1.9]},
        {"species": TULIP, "at_m": [[5.3, 5.8]]},
    ]
    trees = trees_after(1, planting, seedlings={"death": 0, "suppressed_death": 0})
    assert trees.height_m[0] == pytest.approx(1.01 + 0.4 / 1.1 * np.exp(-0.3 * 2 - 0.1))
    assert trees.loc[3, ["stage", "crown_base_m"]].tolist() == ["sapling", 2]
    assert trees.dbh_m[3] == pytest.approx(0.01)


def test_fecundity_varies_among_trees_and_years_as_it_should():
    still = IMMORTAL | {"least_growth_cm": 0, "added_growth_cm": 0}
    planting = [{"random": {"count": 20_000}, "dbh_m": 0.2}]
    trees = trees_after(2, planting, 16, trees=still, fecundity={"year_correlation": 0.6})
    seeds = trees.pivot(index="tree", columns="year", values="seeds_made").query("tree < 20_000")
    assert (seeds[1] > 0).mean() == pytest.approx(0.5 * stats.gamma(8, scale=2.5).cdf(20), abs=0.01)
    logs, yearly = np.log10(seeds[seeds[1] > 0] / 20**0.5), 0.09 / (1 - 0.36)
    assert logs.mean().tolist() == pytest.approx([2, 2], abs=0.02)
    own, shared = 0.09 + yearly, 0.09 + 0.6 * yearly
    np.testing.assert_allclose(logs.cov(), [[own, shared], [shared, own]], atol=0.015)


def test_trees_die_by_their_chance():
    planting = [{"random": {"count": 20_000}, "dbh_m": 0.5}]
    trees = trees_after(1, planting, 16, trees={"added_growth_cm": 0})
    assert 1 - len(trees) / 20_000 == pytest.approx(0.02 + 0.12 * np.exp(-0.2), abs=0.008)


def test_seeds_pass_through_the_rain_the_bank_and_the_yearlings():
    grown = simulation(
        [{"at_m": [[20.3, 40.6]], "dbh_m": 0.25}],
        trees=IMMORTAL,
        fecundity=CERTAIN | {"log10_seeds": 5},
        seeds={"bank_survival": 0.5},
    )
    grown.step()
    grown.apply({"fell": [0]})
    grown.step()
    run = grown.result()
    expected = direct_sum(grown._model.grid, 101.3, [20.3], [40.6], [5e5])
    scatter = (run.map("seed_rain", 1) - expected) / np.sqrt(expected)
    assert (scatter.mean(), scatter.std()) == pytest.approx((0, 1), abs=0.05)
    first, second = (run.stand.iloc[year] for year in (0, 1))
    shares = first[["yearlings_m2", "seed_bank_m2"]] / first.seed_rain_m2
    assert shares.tolist() == pytest.approx([0.3, 0.35], rel=0.01)
    assert (first.stems_ha, second.seed_rain_m2) == (0, 0)
    assert second.yearlings_m2 / first.seed_bank_m2 == pytest.approx(0.3, rel=0.02)
    growth_m = 0.01 + 0.4 / 1.1
    chance = 0.05 * (0.9 - 0.8 * np.exp(-growth_m / 0.1))
    assert second.seedlings_ha / 1e4 / first.yearlings_m2 == pytest.approx(chance, rel=0.04)
    np.testing.assert_allclose(run.trees.height_m, 0.05 + growth_m, rtol=1e-6)
    assert stats.kstest(run.trees[["x_m", "y_m"]].to_numpy().ravel() % 1, "uniform").pvalue > 1e-3
    assert run.map("yearlings", 1)[run.trees.y_m.astype(int), run.trees.x_m.astype(int)].all()


def test_a_forest_persists_for_a_thousand_years():
    small = {"plot.width_m": 64, "plot.depth_m": 64, "trees_every": 1000, "snapshot_every": 1000}
    stand = tg.grow("landscape", years=1000, overrides=small, threads=1).stand
    assert stand["adults_ha"].min() > 0
    means = stand[stand["year"] >= 200].mean()
    for column, (least, most) in {
        "adults_ha": (200, 330),
        "basal_area_m2_ha": (21, 31),
        "canopy_cover": (0.8, 0.95),
        "ground_light": (0.15, 0.45),
        "saplings_ha": (400, 2000),
        "seedlings_ha": (1000, 4000),
    }.items():
        assert least <= means[column] <= most, column
