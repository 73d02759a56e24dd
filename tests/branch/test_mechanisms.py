"""The rules that grow a tree from the traits of its leaves and wood."""

import numpy as np
import pytest

import treegrowth as tg
from tests.branch.test_features_together import assert_ledger_closes, assert_sound
from tests.branch.test_repeatability import assert_same_run
from treegrowth.core import threads
from treegrowth.models.branch.rules.income.sun_and_shade import (
    daily_curve,
    leaf_rate,
    photons_umol_m2_s,
)


def scene_of(name, years, changes=None, planting=None, side_m=10, **more):
    species = {"extend": name} | (changes or {})
    return tg.load_scene(
        {
            "years": years,
            "plot": {"width_m": side_m, "depth_m": side_m},
            "species": {"own": species},
            "planting": [{"species": "own"} | (planting or {"grid": {"spacing_m": 2}})],
        }
        | more
    )


def last_row(*arguments, **options):
    return tg.grow(scene_of(*arguments, **options)).stand.iloc[-1]


def test_a_leaf_is_held_to_the_lesser_of_its_two_limits():
    rates = leaf_rate(np.array([0.0, 0.01, 10, 1e6]), np.array(10.0))
    assert rates == pytest.approx([0, 0.01, 10 / (1 + 0.3**0.5), 10], rel=1e-3)


@pytest.mark.parametrize(("capacity", "shade_share"), [(8, 0.1), (12, 0.3), (20, 0.6)])
def test_one_curve_stands_for_the_hours_of_a_season(capacity, shade_share):
    light = np.array([0.03, 0.15, 0.5, 0.9])
    own = {"income": {"capacity_umol_m2_s": capacity}, "leaves": {"shade_share": shade_share}}
    oak, photons = tg.load_species({"extend": "oak"} | own), photons_umol_m2_s(16.4, 14)
    most, half_light = daily_curve(oak.income, oak.leaves)
    summed = 14 * 3600 * oak.income.uptake_umol_m2_s(oak.leaves, light, photons, np.array(1))
    assert most * light / (light + half_light) == pytest.approx(summed, rel=0.1)


def test_a_stand_closes_its_ledger_and_resumes_on_any_number_of_threads(monkeypatch):
    monkeypatch.setattr(threads, "SHORTEST_SHARE_NS", 1)
    scene = scene_of("birch", 6, events=[{"year": 4, "thin": {"fraction": 0.3}}])
    assert_same_run(tg.grow(scene, threads=3), assert_sound(scene, stop=3))


@pytest.mark.filterwarnings("ignore:for the standing trees")
def test_an_inventory_is_built_to_its_sizes():
    sizes = {"at_m": [[2, 2], [6, 5]], "dbh_m": [0.2, 0.12], "height_m": [16, 13], "age_yr": 40}
    built = assert_sound(scene_of("spruce", 6, planting=sizes), stop=2).trees.query("year == 0")
    assert built["dbh_m"].tolist() == pytest.approx(sizes["dbh_m"])
    assert built["height_m"].tolist() == pytest.approx(sizes["height_m"], abs=0.5)


def test_crowded_trees_die_and_lone_ones_do_not():
    crowded = tg.grow(scene_of("pine", 40, planting={"grid": {"spacing_m": 1}}))
    assert_ledger_closes(crowded)
    assert (crowded.removals["cause"] == "starved").sum() > 30
    lone = tg.grow(scene_of("pine", 40, planting={"at_m": [[10, 10]]}, side_m=20))
    assert lone.removals.empty
    last = crowded.trees.query("year == 40")
    assert lone.trees.iloc[-1]["crown_base_m"] < last["crown_base_m"].min()
    assert lone.trees.iloc[-1]["dbh_m"] > last["dbh_m"].max()


def test_leaves_that_acclimate_make_a_deeper_canopy():
    rigid, supple = (
        last_row("beech", 45, {"leaves": {"shade_share": share}}) for share in (0.9, 0.1)
    )
    assert supple["lai"] > 1.1 * rigid["lai"]
    assert supple["ground_light"] < rigid["ground_light"]


@pytest.mark.xfail(strict=True, reason="its volume is 28% too high")
def test_coarser_segments_grow_about_the_same_stand():
    fine, coarse = (last_row("spruce", 40, side_m=16, segment_scale=scale) for scale in (1, 2))
    assert coarse["top_height_m"] == pytest.approx(fine["top_height_m"], rel=0.1)
    assert coarse["total_volume_m3_ha"] == pytest.approx(fine["total_volume_m3_ha"], rel=0.2)


def test_a_released_species_refuses_another_length_of_segment():
    with pytest.raises(tg.InputError, match="must be 1 for 'oak@"):
        tg.load_scene(
            {"planting": [{"species": "oak@0.2.0", "at_m": [[1, 1]]}], "segment_scale": 2}
        )


def test_a_rule_names_the_leaves_that_it_needs():
    income = tg.load_species("oak").to_dict()["income"]
    with pytest.raises(tg.InputError, match="'sun_and_shade' needs the rule 'sprays' of leaves"):
        tg.load_species({"extend": "oak@0.2.0", "income": income})
