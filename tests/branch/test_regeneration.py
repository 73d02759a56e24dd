"""Planting stock, seed, seedlings and the end of old trees."""

import numpy as np
import pandas as pd
import pytest

import treegrowth as tg
from tests.branch.test_features_together import assert_ledger_closes
from tests.branch.test_repeatability import assert_same_run
from treegrowth.core import threads
from treegrowth.models.branch import stand


def planted(species, years, side_m=16, **keys):
    planting = [{"species": species, "grid": {"spacing_m": 2}, **keys}]
    return {"years": years, "plot": {"width_m": side_m, "depth_m": side_m}, "planting": planting}


def from_seed(run, year=None):
    first = sum(planting.count(run.scene.plot) for planting in run.scene.planting)
    return run.trees.query(f"tree >= {first} and year == {year or run.year}")


@pytest.mark.parametrize("height_m", [0.5, 1.2, 3])
def test_stock_has_its_height_on_average_and_keeps_its_lead(height_m):
    run = tg.grow(planted("oak", 8, 30, stock_height_m=height_m, year=1))
    heights_m = run.trees.groupby("year")["height_m"].mean()
    assert heights_m[1] == pytest.approx(height_m, abs=0.03)
    assert run.removals.empty
    assert (
        heights_m[8]
        > tg.grow(planted("oak", 8, 30, year=1)).trees.query("year == 8")["height_m"].mean()
    )


def test_plants_fail_in_their_first_year_by_their_chance():
    run = tg.grow(planted("pine", 5, 40, survival=0.7, year=2))
    assert run.removals[["year", "cause"]].drop_duplicates().to_numpy().tolist() == [[3, "failed"]]
    assert len(run.removals) == pytest.approx(0.3 * 400, abs=3 * np.sqrt(400 * 0.21))
    assert_ledger_closes(run)


def test_a_heavy_thinning_of_old_beech_brings_up_young_beeches_and_a_closed_stand_does_not():
    closed = planted("beech", 115, 20) | {"regeneration": True}
    thinning = {"year": 100, "thin": {"to_basal_area_m2_ha": 14}}
    opened = tg.grow(closed | {"events": [thinning]})
    assert len(from_seed(opened).query("height_m > 1")) > 50  # of 100 cells
    assert len(from_seed(tg.grow(closed))) < 10
    seeds = opened.stand.set_index("year").eval("to_seeds_kg / income_kg")
    assert seeds[20] == 0
    assert 0.01 < seeds[90] < 0.05
    assert_ledger_closes(opened)


@pytest.mark.filterwarnings("ignore:for the standing trees")
def test_heavy_seed_falls_near_and_crosses_only_a_wrapped_edge():
    def east_m(species, wrap):
        parent = {"species": species, "at_m": [[2, 30]], "dbh_m": [0.4], "height_m": [20]}
        plot = {"width_m": 120, "depth_m": 60, "wrap": wrap}
        scene = {"years": 5, "plot": plot, "voxel_m": 1, "planting": [parent], "regeneration": True}
        return from_seed(tg.grow(scene))["x_m"]

    assert east_m("oak", False).max() < 50
    assert east_m("birch", False).median() > 2 * east_m("oak", False).median()
    assert 0.2 < (east_m("oak", True) > 60).mean() < 0.6


def test_no_seedling_comes_up_inside_an_obstacle_or_where_the_site_is_unfit():
    scene = planted("birch", 45) | {"regeneration": True}
    scene["planting"][0] = {"species": "birch", "at_m": [[12, 8]]}
    slab = {"obstacles": [{"box": {"min_m": [0, 0, 0], "max_m": [7, 16, 0.1]}}]}
    dry = {
        "site": {"moisture": {"gradient": {"toward_deg": 90, "start": 0, "end": 1}}},
        "species": {"birch": {"tolerances": {"moisture": [0.45, 0.75, 1.2]}}},
    }
    assert from_seed(tg.grow(scene))["x_m"].min() < 3
    for more in (slab, dry):
        assert 7 <= from_seed(tg.grow(scene | more))["x_m"].min() < 12


FOREST = {
    "years": 130,
    "plot": {"width_m": 14, "depth_m": 14},
    "planting": [{"species": name, "random": {"count": 6}} for name in ("birch", "pine")],
    "events": [{"year": 60, "every_yr": 25, "thin": {"fraction": 0.7, "from": "above"}}],
    "market": {"logs": [{"grade": "a", "length_m": 3, "price_m3": 9}]},
    "regeneration": True,
}


def test_forgetting_the_dead_changes_nothing_and_the_forest_resumes_bit_for_bit(
    tmp_path, monkeypatch
):
    whole = tg.grow(FOREST, threads=1)
    last = whole.trees["tree"].max()
    assert len(whole._stored.state["trees"]) < 0.7 * last
    monkeypatch.setattr(threads, "SHORTEST_SHARE_NS", 1)
    tg.grow(FOREST, years=100, out=tmp_path, picture=False, threads=3)
    assert_same_run(tg.resume(tmp_path, years=130, picture=False), whole)
    monkeypatch.setattr(stand, "_MOST_DEAD_SHARE", 1)
    remembering = tg.grow(FOREST)
    assert len(remembering._stored.state["trees"]) == last + 1
    for table in ("trees", "stand", "removals"):
        pd.testing.assert_frame_equal(getattr(remembering, table), getattr(whole, table))
    pd.testing.assert_frame_equal(remembering.stability(), whole.stability())
    assert whole.stability()["tree"].tolist() == whole.trees.query("year == 130")["tree"].tolist()
    assert len(whole.rings(whole.removals["tree"].max()))


def test_an_event_may_name_a_tree_from_seed_and_is_told_if_there_is_none():
    tree = int(from_seed(tg.grow(FOREST, years=58))["tree"].max())
    events = [{"year": 58, "fell": [tree]}, {"year": 3, "fell": [tree]}]
    with pytest.warns(UserWarning, match=f"names tree {tree}, but in year 3 the last is 11"):
        run = tg.grow(FOREST | {"events": events}, years=58)
    assert run.removals.query("cause == 'felled'")["tree"].tolist() == [tree]


def test_old_forest_trees_fall_to_rot_and_so_the_basal_area_levels_off():
    scene = planted("beech", 450, 24) | {"regeneration": True, "segment_scale": 2}
    run = tg.grow(scene)
    decayed = run.removals.query("cause == 'decayed'")
    assert decayed["age_yr"].median() > 110
    assert run.trees.query("year == 450")["age_yr"].max() < 450
    sound = tg.grow(scene, overrides={"species.beech.death.rot_m2_yr": 1e9})
    late, endless = (each.stand["basal_area_m2_ha"][300:].mean() for each in (run, sound))
    assert late < 0.6 * endless


@pytest.mark.parametrize(
    ("scene", "message"),
    [
        (planted("oak@0.2.0", 5) | {"regeneration": True}, "regeneration: needs `seeds`"),
        (planted("oak@0.2.0", 5, stock_height_m=1), "stock_height_m: does not go with"),
        (planted("oak", 5, survival=1.2), "survival"),
        (planted("oak", 5, stock_height_m=40), "stock_height_m"),
        (planted("oak", 5, stock_height_m=3) | {"plot": {"height_m": 3}}, "below the plot's"),
        (
            {"planting": [{"species": "oak", "at_m": [[1, 1]], "dbh_m": [0.1], "survival": 0.5}]},
            "applies only to seedlings",
        ),
    ],
)
def test_what_cannot_be_planted_or_seeded_is_refused(scene, message):
    with pytest.raises(tg.InputError, match=message):
        tg.grow(scene)
