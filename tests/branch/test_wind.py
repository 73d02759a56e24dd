"""What wind, stays and storms do to grown trees of the default rules."""

import numpy as np
import pytest

import treegrowth as tg
from tests.branch.models import OAK_0_1_0, last_trees, scene_of
from tests.branch.test_repeatability import assert_same_run

WINDS = ["breaking_wind_m_s", "uprooting_wind_m_s"]
STAND = {"years": 30, "plot": {"width_m": 12, "depth_m": 12}, "wind": {"from_deg": 270}}


# A young crown of few limbs is lopsided by chance.
FULL_CROWN = {"shedding": {"least_share": 0.03}, "branching": {"fork_chance": 0, "leader_noise": 0}}


def lone_trees(species=FULL_CROWN, **keys):
    plot = {"width_m": 56, "depth_m": 42}
    return tg.grow(scene_of({"grid": {"spacing_m": 14}}, species, years=20, plot=plot, **keys))


def stand(*events, anchorage_n_m_kg=100):
    species = {"mechanics": {"anchorage_n_m_kg": anchorage_n_m_kg}}
    return tg.grow(scene_of({"grid": {"spacing_m": 2}}, species, events=list(events), **STAND))


def storm(speed_m_s, year=30):
    return {"year": year, "storm": {"speed_m_s": float(speed_m_s), "from_deg": 270}}


def guy(year, height_m):
    return {"year": year, "guy": {"height_m": height_m}}


def guyed(*events):
    return tg.grow(
        scene_of(species=FULL_CROWN, years=35, events=list(events), wind={"speed_m_s": 30})
    )


@pytest.fixture(scope="module")
def flagged():
    return lone_trees(wind={"speed_m_s": 30, "from_deg": 240})


def test_stems_lean_and_crowns_shift_downwind_and_the_more_in_more_wind(flagged):
    strong, mild = last_trees(flagged), last_trees(lone_trees(wind={"from_deg": 240}))
    for trees in (strong, mild):
        trees["downwind_deg"] = trees["lean_deg"] * np.cos(np.radians(trees["lean_to_deg"] - 60))
        trees["downwind_m"] = trees[["crown_x_m", "crown_y_m"]] @ flagged.scene.wind.downwind
    off_deg = (strong["lean_to_deg"] - 60 + 180) % 360 - 180
    assert off_deg.abs().max() < 90
    assert abs(off_deg.mean()) < 20
    assert (strong["crown_x_m"] > strong["crown_y_m"].abs() / 2).all()
    for column in ("downwind_deg", "downwind_m"):
        assert strong[column].mean() > 1.3 * mild[column].mean() > 0
    assert strong["height_m"].mean() < 0.95 * mild["height_m"].mean()


def test_a_wind_from_every_side_leans_no_tree_one_way(flagged):
    offsets_m = last_trees(lone_trees(wind={"speed_m_s": 30}))[["crown_x_m", "crown_y_m"]]
    assert offsets_m.mean().abs().max() < last_trees(flagged)["crown_x_m"].mean() / 4


def test_lean_and_crown_offset_agree_with_the_cylinders(flagged):
    for number, own in flagged.segments.groupby("tree"):
        row = last_trees(flagged).loc[number]
        ends_m = own.filter(regex="^end_") - [row["x_m"], row["y_m"], 0]
        stem_m = ends_m[own["branch_order"] == 0].to_numpy()
        east_m, north_m, up_m = stem_m[(len(stem_m) - 1) // 2]
        crown_m = np.average(ends_m, axis=0, weights=own["leaf_area_m2"])[:2]
        angles_deg = np.degrees(np.arctan2([np.hypot(east_m, north_m), east_m], [up_m, north_m]))
        np.testing.assert_allclose(row[["crown_x_m", "crown_y_m"]].tolist(), crown_m, atol=1e-4)
        np.testing.assert_allclose(
            row[["lean_deg", "lean_to_deg"]].tolist(), angles_deg % 360, 1e-3
        )


def test_trees_at_a_windward_edge_fall_in_a_lesser_wind_than_if_they_stood_inside():
    def critical_m_s(*felled):
        scene = STAND | {"plot": {"width_m": 60, "depth_m": 6}, "years": 25}
        run = tg.grow(scene_of({"grid": {"spacing_m": 2}}, events=list(felled), **scene))
        trees = last_trees(run).join(run.stability().set_index("tree"))
        return trees["x_m"], trees[WINDS].min(axis=1)

    x_m, closed_m_s = critical_m_s()
    ratios = critical_m_s({"year": 25, "fell": x_m.index[x_m < 30].tolist()})[1] / closed_m_s
    assert ratios[x_m == 31].mean() < 0.95 < 0.98 < ratios[x_m == 59].mean() <= 1


def test_a_tree_behind_a_wall_is_sheltered():
    def breaking_m_s(from_deg):
        wall = {"box": {"min_m": [6, 0, 0], "max_m": [6.2, 20, 8]}}
        scene = scene_of(years=15, obstacles=[wall], plot={"wrap": False})
        simulation = tg.Simulation(scene | {"wind": {"speed_m_s": 0, "from_deg": from_deg}})
        simulation.step(15)
        return simulation.result().stability()["breaking_wind_m_s"][0]

    assert breaking_m_s(270) > 2 * breaking_m_s(90)


@pytest.mark.parametrize("thickness_m", [0.01, 3])
def test_wood_that_the_wind_bends_toward_a_wall_stays_out_of_it(thickness_m):
    wall = {"box": {"min_m": [0, 11.01, 0], "max_m": [20, 11.01 + thickness_m, 20]}}
    gale = {"speed_m_s": 36, "from_deg": 180}
    run = tg.grow(scene_of(years=45, seed=1, wind=gale, obstacles=[wall], snapshot_every=1))
    assert 10.95 < max(run.segments_in(y)["end_y_m"].max() for y in run.snapshot_years) < 11.01


def test_a_guyed_tree_thickens_above_its_stay_and_is_less_safe_once_freed():
    def diameters_m(run):
        stem = run.segments.query("branch_order == 0")
        return np.interp([0.3, 1, 4], stem["end_z_m"], stem["diameter_m"])

    free, held, freed = guyed(), guyed(guy(12, 3)), guyed(guy(12, 3), guy(35, 0))
    foot, low, high = diameters_m(held) / diameters_m(free)
    assert foot < 0.9 < low < 0.97 < 1.02 < high
    held_m_s, free_m_s, freed_m_s = (
        r.stability()[WINDS].min(axis=None) for r in (held, free, freed)
    )
    assert held_m_s > free_m_s > freed_m_s


def test_a_stay_above_a_trees_top_never_holds_it():
    free, missed = guyed(), guyed(guy(1, 3))
    assert_same_run(free, missed)
    assert missed.stability().equals(free.stability())


def test_older_rules_refuse_a_stay():
    with pytest.raises(tg.InputError, match="cannot guy the species 'own'"):
        tg.load_scene(scene_of(species={"extend": OAK_0_1_0}, events=[guy(5, 2)]))


@pytest.mark.parametrize(("anchorage_n_m_kg", "usual"), [(100, "uprooted"), (165, "storm")])
def test_a_storm_takes_the_trees_whose_critical_wind_it_passes(anchorage_n_m_kg, usual):
    roots = {"anchorage_n_m_kg": anchorage_n_m_kg}
    critical_m_s = stand(**roots).stability().set_index("tree")[WINDS]
    least_m_s = critical_m_s.min(axis=1)
    speed_m_s = least_m_s.median()
    removals = stand(storm(speed_m_s), **roots).removals
    lost = removals.query("cause != 'starved'").set_index("tree")["cause"]
    assert set(lost.index) == set(least_m_s.index[least_m_s <= speed_m_s])
    first = critical_m_s.idxmin(axis=1).map(dict(zip(WINDS, ["storm", "uprooted"], strict=True)))
    clear = (critical_m_s.max(axis=1) > 1.05 * least_m_s)[lost.index]
    assert lost[clear].tolist() == first[lost.index][clear].tolist()
    assert lost[clear].mode().tolist() == [usual]


@pytest.mark.parametrize(("anchorage_n_m_kg", "cause"), [(10, "uprooted"), (1e4, "storm")])
def test_roots_decide_how_a_stand_falls(anchorage_n_m_kg, cause):
    standing = last_trees(stand())
    run = stand(storm(120), anchorage_n_m_kg=anchorage_n_m_kg)
    assert sorted(run.removals.query("cause == @cause")["tree"]) == standing.index.tolist()
    lost_kg = run.stand["shed_kg"].iloc[-1] - stand().stand["shed_kg"].iloc[-1]
    assert lost_kg == pytest.approx(standing["stem_mass_kg"].sum())


def test_a_breeze_changes_no_later_growth():
    assert stand(storm(5, year=20)).trees.equals(stand().trees)


def test_a_thinning_lowers_the_critical_wind_of_the_trees_that_stay():
    before, after = (
        run.stability().set_index("tree")[WINDS].min(axis=1)
        for run in (stand(), stand({"year": 30, "thin": {"fraction": 0.5}}))
    )
    assert (after < before[after.index]).all()
