"""Vida through the protocol that all models share."""

import numpy as np
import pandas as pd
import pytest

import treegrowth as tg
from tests.vida.scenes import SAMPLES, grow, in_year, scene
from treegrowth.results import snapshots
from treegrowth.scene.registry import declared_columns

TABLES = ("trees", "stand", "removals", "seeds")
EVENTFUL = {
    "model": "vida",
    "years": 50,
    "plot": {"wrap": True},
    "world": {"maxSeedsPerPlant": 1},
    "planting": [{"species": "vida-d", "random": {"count": 800}}],
    "events": [
        str(SAMPLES / "events/all_kinds.yml"),
        {"year": 22, "species": {"name": "vida-d", "set": {"numYearsGrowthMemory": 4}}},
        {"year": 22, "seed": {"species": "random", "random": {"count": 50}}},
    ],
}


def assert_same(run, other):
    for table in TABLES:
        pd.testing.assert_frame_equal(getattr(run, table), getattr(other, table), check_exact=True)
    for name, state in run._stored.state.items():
        np.testing.assert_array_equal(state, other._stored.state[name])
    assert run.snapshot_years == other.snapshot_years


@pytest.fixture(scope="module")
def whole():
    return tg.grow(EVENTFUL, threads=1)


@pytest.mark.parametrize("year", [0, 15, 22, 23])
def test_a_resumed_run_is_the_same_bit_for_bit(whole, year, tmp_path):
    tg.grow(EVENTFUL, years=year, out=tmp_path, picture=False)
    assert_same(tg.resume(tg.open_run(tmp_path), years=50), whole)


def test_threads_do_not_matter_and_the_seed_does(whole):
    assert_same(tg.grow(EVENTFUL, threads=3), whole)
    assert not tg.grow(EVENTFUL, seed=1).stand.equals(whole.stand)


def test_the_saved_scene_repeats_a_run_with_its_interventions(tmp_path):
    simulation = tg.Simulation(EVENTFUL)
    simulation.step(20)
    simulation.apply({"killzone": {"size_m": 30}})
    simulation.apply({"seed": {"species": "random", "hex": {"count": 30}}})
    with pytest.raises(tg.InputError, match="list it under `species`"):
        simulation.apply({"seed": {"species": "vida-c", "hex": {"count": 30}}})
    simulation.step(30)
    simulation.result().save(tmp_path, picture=False)
    assert_same(tg.grow(tmp_path / "scene.yaml"), simulation.result())


def test_every_column_is_declared(whole):
    assert {name for table in TABLES for name in getattr(whole, table)} <= declared_columns().keys()


def test_a_large_run_thins_its_tables_and_says_so(whole, monkeypatch):
    monkeypatch.setattr(snapshots, "ROW_BUDGET", sum(len(getattr(whole, t)) for t in TABLES) // 3)
    with pytest.warns(UserWarning, match="one year in 5"):
        thinned = tg.grow(EVENTFUL)
    assert thinned.summary["trees_every"] == 5
    assert thinned.trees.equals(whole.trees[whole.trees["year"] % 5 == 0].reset_index(drop=True))
    assert thinned.stand.equals(whole.stand)
    with pytest.warns(UserWarning, match="one year in 5"):
        assert_same(tg.resume(tg.grow(EVENTFUL, years=43), years=50), thinned)


def test_a_population_stops_at_its_limit():
    with pytest.raises(tg.LimitError, match="population_limit"):
        tg.grow("vida-competition", overrides={"population_limit": 500})


def test_a_drawn_crown_is_the_models_hemisphere():
    run = grow(60)
    (tree,) = in_year(run.trees, 60).itertuples()
    geometry = run.geometry()
    centre_m = (50, 50, tree.crown_base_m)
    reach_m = np.linalg.norm(geometry.end_m - centre_m, axis=1)
    np.testing.assert_allclose(reach_m, tree.crown_width_m / 2, rtol=1e-5)
    surface_m2 = np.pi / 2 * tree.crown_width_m**2
    assert geometry.cylinders["leaf_area_m2"].sum() == pytest.approx(surface_m2, rel=1e-5)
    assert run.mesh().geometry["tree_0_leaves"].area == pytest.approx(surface_m2, rel=0.01)


@pytest.mark.parametrize("light", [1, 0], ids=["living", "dead"])
def test_a_run_writes_its_folder(light, tmp_path):
    tg.grow(scene(world={"lightIntensity": light}), years=30, out=tmp_path)
    assert len(pd.read_csv(tmp_path / "trees.csv")) == 30 * light
    assert (tmp_path / "picture.png").stat().st_size > 5000


def test_a_vida_species_is_refused_by_the_branch_model():
    with pytest.raises(tg.InputError, match="model: vida"):
        tg.load_scene("open-grown", {"planting.0.species": "vida-conifer"})


def test_a_crowded_plot_thins_itself_as_an_independent_implementation_does():
    """The ranges are those of its 20 runs. Ours is the mean of five."""
    planting, plot = {"hex": {"count": 1000}}, {"width_m": 20, "depth_m": 20}
    stands = [grow(95, planting, plot=plot, seed=seed).stand for seed in range(5)]
    mean = pd.concat(stands).groupby("year").mean()
    for year, trees, mass_kg in (
        (20, (380, 416), (12.6, 12.9)),
        (50, (32, 43), (166, 196)),
        (95, (14, 20), (624, 775)),
    ):
        assert trees[0] <= mean["stems_ha"][year] * 0.04 <= trees[1]
        assert mass_kg[0] <= mean["mean_mass_kg"][year] <= mass_kg[1]
