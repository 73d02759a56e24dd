"""The habitat model's rules, each against its own arithmetic."""

import math

import numpy as np
import pytest

import treegrowth as tg
from tests.habitat.scenes import scene, write_grid
from treegrowth.core.threads import Threads
from treegrowth.models.habitat.crowding import crowding_of
from treegrowth.models.habitat.population import PLANT

BARREN = {"seeds": {"per_yr": 0}}
UNCROWDED = {"crowding": None, "sunlight": None}


def crowding(x_m, y_m, radius_m, wrap=False):
    plants = np.zeros(len(x_m), PLANT)
    plants["x_m"], plants["y_m"], plants["radius_m"] = x_m, y_m, radius_m
    plants["birth_order"] = np.arange(len(x_m))
    plot = tg.Simulation(scene(plot={"wrap": wrap}))._model.plot
    return crowding_of(plants, plot, Threads(1))


def test_of_two_equal_discs_the_later_born_is_crowded():
    assert crowding([5, 6], 5, 1) == pytest.approx([0, 0.391002], abs=1e-6)
    assert crowding([0.5, 99.5], 5, 1, wrap=True) == pytest.approx([0, 0.391002], abs=1e-6)
    assert crowding([0.5, 99.5], 5, 1).tolist() == [0, 0]


def test_overlaps_with_larger_discs_add_up_to_one_at_most():
    assert crowding([4, 6, 5], 5, 1) == pytest.approx([0, 0, 2 * 0.391002], abs=1e-6)
    assert crowding([5, 5, 5], 5, [0.5, 1, 2]).tolist() == [1, 1, 0]


def test_a_year_follows_the_seasons():
    species = {"tolerances": {"temperature_c": [-7, 10, 27], "sunlight": [0.1, 1, None]}}
    radius_m, energy = 0.2, 0.5
    for month in range(1, 13):
        season = math.cos(2 * math.pi * (month - 7) / 12)
        fitness = min((27 - 19 - 6 * season) / 8.5, 1) * min((0.65 + 0.25 * season) / 0.45, 1)
        radius_m, energy = radius_m + 0.03 * fitness, min(energy + 0.5 * (fitness - 0.5), 1)
    (plant,) = tg.grow(scene({"temperature_c": 19}, species=species), years=1).trees.itertuples()
    found = plant.crown_width_m / 2, plant.energy, plant.fitness, plant.site_fitness
    assert found == pytest.approx((radius_m, energy, fitness, 8 / 8.5))


def test_crowding_takes_sunlight():
    crown = {"first_radius_m": 1, "largest_radius_m": 1}
    curves = {"crowding": None, "sunlight": [0, 1, None], "hardness": 0}
    species = {"crown": crown, "tolerances": curves, "life": {"least_fitness": 0}}
    run = tg.grow(scene(None, {"at_m": [[5, 5], [6, 5]]}, species), years=1)
    december = 0.75 - 0.25 * math.sqrt(3) / 2
    assert sorted(run.trees["fitness"]) == pytest.approx(
        [december * (1 - 0.8 * 0.391002), december]
    )


@pytest.mark.parametrize(("moisture", "cause"), [(0.24, "unfit"), (0.26, "old_age")])
def test_a_steady_fitness_below_a_half_is_fatal(moisture, cause):
    species = BARREN | {"tolerances": {"moisture": [0, 1, None]}}
    run = tg.grow(scene({"moisture": moisture}, {"grid": {"spacing_m": 5}}, species), years=26)
    assert run.removals["cause"].tolist() == [cause] * 400
    ages = run.removals["age_yr"].quantile([0, 0.5, 1]).tolist()
    assert ages == pytest.approx([50 / 12] * 3 if cause == "unfit" else [15, 20, 25], abs=0.6)


def test_adults_seed_by_their_fitness_and_seeds_sprout_by_their_sites():
    species = {"tolerances": UNCROWDED | {"moisture": [0, 1, None]}, "seeds": {"per_yr": 5000}}
    run = tg.grow(scene({"moisture": 0.4}, {"at_m": [[50, 50]]}, species), years=5)
    fallen, germinated = run.stand["seeds_fallen"], run.stand["germinated"]
    assert fallen[:3].tolist() == [0, 0, 0]  # it is 33 months old in the third September
    assert fallen[3] == pytest.approx(0.8 * 5000, rel=0.05)
    assert germinated[4] / fallen[3] == pytest.approx(0.8, abs=0.02)
    young = run.trees.query("parent_tree == 0")
    assert set(young["age_yr"]) == {0.75}
    assert young[["x_m", "y_m"]].std().tolist() == pytest.approx([5, 5], rel=0.05)


@pytest.mark.parametrize(("wrap", "kept"), [(False, 0.25), (True, 1)])
def test_seeds_that_leave_the_plot_are_lost_unless_it_wraps(wrap, kept):
    species = {"tolerances": UNCROWDED, "seeds": {"per_yr": 4000}}
    run = tg.grow(scene(None, {"at_m": [[0, 0]]}, species, plot={"wrap": wrap}), years=5)
    assert run.stand["germinated"][4] / run.stand["seeds_fallen"][3] == pytest.approx(
        kept, abs=0.03
    )
    assert run.trees[["x_m", "y_m"]].stack().between(0, 100).all()


def test_the_species_that_is_planted_first_wins_no_ties():
    planting = [{"species": name, "grid": {"spacing_m": 4}} for name in ("habitat-red", "plant")]
    trees = tg.grow(scene() | {"planting": planting}, years=1).trees
    assert len(trees) == 625
    assert (trees["species"] == "plant").mean() == pytest.approx(0.5, abs=0.08)


@pytest.mark.filterwarnings("ignore:.*no data")
def test_nothing_lives_where_there_is_no_data(tmp_path):
    site = {"soil_ph": write_grid(tmp_path / "ph.asc", [[7, -9999]], cell_m=20)}
    species = {"tolerances": {"soil_ph": [4, 7, 9]}}
    run = tg.grow(scene(site, {"random": {"count": 100}}, species), years=10)
    assert 18 < run.trees["x_m"].max() < 20
    np.testing.assert_array_equal(run.map("soil_ph"), [[7, math.nan]])
    assert run.map("fitness.plant").tolist() == [[1, 0]]


def test_a_run_that_would_grow_without_bound_stops():
    with pytest.raises(tg.LimitError, match="population_limit is 100"):
        tg.grow(scene(population_limit=100))
    with pytest.raises(tg.LimitError, match="a curve of crowding"):
        tg.grow(scene(None, {"random": {"count": 3000}}, {"seeds": {"per_yr": 5000}}))
