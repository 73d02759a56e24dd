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


def lone_tree(name, years, changes=None, **more):
    scene = scene_of(name, years, changes, {"at_m": [[12, 12]]}, side_m=24, **more)
    return tg.grow(scene).trees.iloc[-1]


def under(above, name, years, changes=None):
    """Five seedlings, planted under a stand of 35 years."""
    scene = {
        "years": 35 + years,
        "plot": {"width_m": 12, "depth_m": 12},
        "species": {"sapling": {"extend": name} | (changes or {})},
        "planting": [
            {"species": above, "grid": {"spacing_m": 2}},
            {"species": "sapling", "random": {"count": 5}, "year": 35},
        ],
    }
    return tg.grow(scene).trees.query("species == 'sapling' and year == year.max()")


def test_beech_lives_under_pines_where_most_pines_die():
    beech, pine = (under("pine", name, 20) for name in ("beech", "pine"))
    assert (beech["year"] == 55).sum() >= 4
    assert (pine["year"] == 55).sum() < (beech["year"] == 55).sum() / 2


def test_only_an_evergreen_gains_from_the_months_when_the_crowns_above_are_bare():
    def height_m(above, name, share):
        return under(above, name, 15, {"leaves": {"bare_season_share": share}})["height_m"].sum()

    assert height_m("oak", "spruce", 0.2) > 1.1 * height_m("oak", "spruce", 0)
    assert height_m("oak", "beech", 0.2) == height_m("oak", "beech", 0)
    assert height_m("pine", "spruce", 0.2) == height_m("pine", "spruce", 0)


def test_a_mixture_with_a_bare_season_resumes():
    rows = [("birch", [[2, 2], [4, 4]]), ("spruce", [[2, 4], [4, 2]])]
    planting = [{"species": name, "at_m": at_m} for name, at_m in rows]
    scene = {"years": 6, "plot": {"width_m": 6, "depth_m": 6}, "planting": planting}
    assert_sound(tg.load_scene(scene), stop=4)


def test_a_pruned_tree_goes_on_feeding_its_roots():
    def to_roots_kg(dieback_per_yr):
        events = [{"year": 15, "prune": {"height_m": 4}}]
        changes = {"budget": {"dieback_per_yr": dieback_per_yr}}
        return tg.grow(scene_of("pine", 16, changes, events=events)).stand["to_roots_kg"].tail(2)

    (before, lingering), (_, at_once) = to_roots_kg(0.3), to_roots_kg(1)
    assert at_once < 0.9 * lingering < before


def test_a_gale_costs_height_with_no_direct_effect_of_wind():
    off = {"branching": {"stunting_m_s": 1e6}, "direction": {"wind_set_per_m": 0}}
    calm, gale = (lone_tree("spruce", 50, off, wind={"speed_m_s": speed}) for speed in (8, 48))
    assert gale["height_m"] < 0.95 * calm["height_m"]
    assert gale["height_m"] / gale["dbh_m"] < 0.8 * calm["height_m"] / calm["dbh_m"]


def test_self_pruning_clears_the_bole_of_a_lone_pine():
    keeping, pruning = (
        lone_tree("pine", 120, {"shedding": {"self_pruning_per_m": per_m}}) for per_m in (0, 0.2)
    )
    assert keeping["crown_base_m"] < 2
    assert pruning["crown_base_m"] > 5


def test_leaves_do_less_near_the_greatest_height():
    free, held = (
        tg.grow(scene_of("birch", 70, {"income": {"height_loss": loss}})).stand["gpp_t_ha"]
        for loss in (0, 1)
    )
    assert held[5] == pytest.approx(free[5], rel=0.02)
    assert held.tail(10).mean() < 0.9 * free.tail(10).mean()


def test_a_species_of_a_warmer_home_thins_itself_harder():
    cool, warm = (last_row("pine", 50, {"income": {"home_c": home_c}}) for home_c in (8.5, 20))
    assert warm["stems_ha"] < 0.8 * cool["stems_ha"]


@pytest.mark.filterwarnings("ignore:for the standing trees")
def test_of_two_trees_of_one_size_the_younger_stays_the_quicker():
    at_m = [[x_m, y_m] for x_m in (5, 15, 25) for y_m in (5, 15)]
    sizes = {"at_m": at_m, "dbh_m": [0.23] * 6, "height_m": [13] * 6, "age_yr": [36, 50] * 3}
    trees = tg.grow(scene_of("spruce", 20, planting=sizes, side_m=30)).trees
    rise_m = trees.groupby("tree")["height_m"].agg(np.ptp)
    assert rise_m[::2].min() > rise_m[1::2].max()


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_built_oaks_reach_their_heights_on_stems_that_do_not_wander():
    generator = np.random.default_rng(0)
    dbh_m = generator.uniform(0.2, 0.42, 60)
    height_m = 1.3 + 22.7 * (1.25 * dbh_m / (0.1 + dbh_m)) ** 2
    sizes = {"at_m": generator.uniform(0, 38, (60, 2)), "dbh_m": dbh_m, "height_m": height_m}
    planting = {key: values.tolist() for key, values in sizes.items()} | {"age_yr": 75}
    run = tg.grow(scene_of("oak", 0, planting=planting, side_m=38))
    stem_m = 0.4 * run.segments.query("branch_order == 0").groupby("tree").size()
    assert (run.trees["height_m"] / height_m).quantile(0.1) > 0.93
    assert (stem_m / height_m).quantile(0.9) < 1.25


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(("name", "age_yr", "top_m"), [("oak", 100, 29), ("beech", 40, 17)])
def test_a_stand_that_sets_its_site_is_of_the_usual_quality_there(name, age_yr, top_m):
    stand = {"stems_ha": 600, "mean_dbh_m": top_m / 110, "top_height_m": top_m}
    scene = scene_of(name, 0, planting={"age_yr": age_yr, "stand": stand}, side_m=20)
    qualities = tg.grow(scene)._stored.state["trees"]["quality"]
    assert 1.1 < np.quantile(qualities, 0.92) < 1.21


def test_a_small_branch_thickens_less_than_the_stem_for_its_stress():
    knots = tg.grow(scene_of("birch", 35))._stored.state["knots"]
    in_butt_m = knots["diameter_m"][(knots["height_m"] < 5) & ~knots["was_top"]]
    assert 0.01 < np.median(in_butt_m) < 0.026


@pytest.mark.filterwarnings("ignore:for the standing trees")
@pytest.mark.parametrize("name", ["pine", "spruce", "beech"])
def test_a_stout_tree_is_built_with_about_the_leaves_of_a_grown_one(name):
    grown = tg.grow(scene_of(name, 90, planting={"at_m": [[15, 15]]}, side_m=30)).trees
    grown = grown.query("height_m > 15").iloc[0]
    sizes = {"dbh_m": [1.3 * grown["dbh_m"]], "height_m": [15], "age_yr": int(grown["age_yr"])}
    built = tg.grow(scene_of(name, 0, planting={"at_m": [[15, 15]], **sizes}, side_m=30)).trees
    assert 0.5 < built["leaf_area_m2"].iloc[0] / grown["leaf_area_m2"] < 2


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


def test_a_site_index_holds_the_yearly_light_already():
    site = {"index": {"top_height_m": 9, "age_yr": 12}}
    dull, bright = (
        last_row("birch", 12, site=site, light={"annual_mj_m2": mj_m2}) for mj_m2 in (3000, 7000)
    )
    assert bright["total_volume_m3_ha"] == dull["total_volume_m3_ha"]
