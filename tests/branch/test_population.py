"""Trees that are added during a run, and the ids that segments keep."""

import numpy as np
import pandas as pd
import pytest

import treegrowth as tg
from tests.branch.test_repeatability import assert_same_run
from tests.kept.make import HERE as KEPT
from tests.scenes import MIXED
from treegrowth.core import threads
from treegrowth.models.branch import schedule

MARKET = {"planting_cost": {"per_tree": 1}, "logs": [{"grade": "a", "length_m": 2, "price_m3": 9}]}
SCENE = {
    "years": 30,
    "plot": {"width_m": 30, "depth_m": 12},
    "planting": [
        {"species": "oak", "at_m": [[2, 2], [2, 6]]},
        {"species": "birch", "at_m": [[4, 10]], "year": 20},
    ],
    "events": [{"year": 27, "thin": {"every_nth_row": 2}}],
    "market": MARKET,
}


def add_trees(stand, *trees):
    numbers = schedule.take_in(stand, *trees)
    schedule.set_seedlings(stand)
    schedule.survey(stand)
    return numbers


def with_added(count, years, thread_count=1):
    """Birches join it in year 20."""
    simulation = tg.Simulation(SCENE, threads=thread_count)
    simulation.step(20)
    x_m, y_m = np.random.default_rng(0).uniform([12, 0], [24, 12], (count, 2)).T
    numbers = add_trees(simulation._model.stand, np.ones(count, int), x_m, y_m)
    assert numbers.tolist() == list(range(3, 3 + count))
    simulation.step(years - 20)
    return simulation.result()


@pytest.mark.parametrize("count", [1, 300])
@pytest.mark.parametrize("stop", [20, 24])
def test_an_added_tree_grows_is_saved_and_resumes_bit_for_bit(count, stop, tmp_path, monkeypatch):
    monkeypatch.setattr(threads, "SHORTEST_SHARE_NS", 1)
    whole = with_added(count, 30)
    added = whole.trees.query("tree == 3")
    assert added[["year", "age_yr"]].iloc[0].tolist() == [20, 0]
    assert whole.trees.query("tree > 2")["height_m"].max() > 3
    with_added(count, stop, thread_count=3).save(tmp_path / "run", picture=False)
    assert_same_run(tg.resume(tmp_path / "run", picture=False), whole)


def test_an_added_tree_is_the_tree_that_the_scene_would_have_planted():
    run = with_added(1, 26)
    place = run.trees.query("tree == 3")[["x_m", "y_m"]].iloc[0].tolist()
    planting = [*SCENE["planting"], {"species": "birch", "at_m": [place], "year": 20}]
    planted = tg.grow(SCENE | {"planting": planting}, years=26)
    pd.testing.assert_frame_equal(run.trees, planted.trees, check_exact=True)
    pd.testing.assert_frame_equal(run.stability(), planted.stability())
    pd.testing.assert_frame_equal(run.rings(3), planted.rings(3))
    # But nobody paid to plant it.
    saved_ha = (run.stand["npv_ha"] - planted.stand["npv_ha"]).iloc[-1]
    assert saved_ha == pytest.approx(1e4 / 360 / (1 + run.scene.market.discount_rate) ** 20)


def test_added_trees_stand_in_no_row():
    assert with_added(20, 27).removals.query("cause == 'thinned'")["tree"].tolist() == [1]


@pytest.mark.parametrize(("species", "x_m"), [(2, 1), (-1, 1), (0, 31), (0, np.nan)])
def test_a_tree_with_no_place_in_the_scene_is_not_added(species, x_m):
    stand = tg.Simulation(SCENE)._model.stand
    with pytest.raises(ValueError, match="stand on its plot"):
        add_trees(stand, np.array([species]), np.array([x_m]), np.array([1.0]))
    assert len(stand.forest.trees) == 3


def test_a_segment_keeps_its_id_for_life_and_no_other_ever_has_it():
    run = tg.grow(MIXED)
    every = pd.concat([run.segments_in(year).assign(year=year) for year in run.snapshot_years])
    ids = every.set_index(["year", "tree", "segment"])["segment_id"]
    bearers = pd.MultiIndex.from_frame(every[["year", "tree", "parent"]])
    every = every.assign(born=every.eval("year - age_yr"), bearer=ids.reindex(bearers).to_numpy())
    lives = every.groupby(["tree", "segment_id"])
    assert (lives["born"].nunique() == 1).all()
    assert (lives["bearer"].nunique(dropna=False) == 1).all()
    assert (lives.size() == lives["year"].max() - lives["year"].min() + 1).all()
    assert (lives["segment"].nunique() > 1).sum() > 100  # their rows did change


@pytest.mark.parametrize("release", ["0.1.0", "0.2.0"])
def test_the_ids_of_an_older_run_start_in_its_last_year(release):
    old = tg.open_run(KEPT / release / "runs/branch")
    assert old.segments["segment_id"].equals(old.segments["segment"])
    assert set(old.segments_in(old.snapshot_years[0])["segment_id"]) == {-1}
    later = tg.resume(old)
    both = later.segments.merge(old.segments, on=["tree", "segment_id"])
    assert len(both) > len(old.segments) / 2
    assert set(both["age_yr_x"] - both["age_yr_y"]) == {later.year - old.year}
    assert not later.segments.duplicated(["tree", "segment_id"]).any()
