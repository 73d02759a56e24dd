"""The events `set` and `tilt`, events for some trees, and the measures of lean."""

import numpy as np
import pandas as pd
import pytest
import trimesh

import treegrowth as tg
from tests.branch.test_repeatability import assert_same_run
from treegrowth.models.branch.initial.established import Established, establish
from treegrowth.results.voxels import voxels_of

WALL = {"box": {"min_m": [4.2, 0, 0], "max_m": [5, 8, 6]}}
WEST_LIGHT = {"down": 0.1, "west": 0.9}


def lone(years, *events, species="spruce", **keys):
    planting = [{"species": species, "at_m": [[4, 4]]}]
    scene = {"years": years, "plot": {"width_m": 8, "depth_m": 8, "wrap": False}}
    return scene | {"planting": planting, "events": list(events)} | keys


def pair(*events, **keys):
    return lone(14, *events, **keys) | {"planting": [{"species": "oak", "at_m": [[2, 4], [6, 4]]}]}


@pytest.mark.parametrize(
    "changes",
    [
        {"wind.from_deg": 90, "wind.speed_m_s": 35},
        {"light.sky": WEST_LIGHT, "light.annual_mj_m2": 3000},
        {"obstacles": [WALL]},
    ],
    ids=["wind", "light", "obstacles"],
)
@pytest.mark.parametrize("species", ["oak", "oak@0.2.0"])
def test_a_change_holds_from_the_next_year_on(changes, species):
    def grown(*events, **keys):
        return tg.grow(lone(12, *events, species=species), **keys)

    plain, changed = grown(), grown({"year": 8, "set": changes})
    for table in ("trees", "stand"):
        one, other = (getattr(run, table).query("year <= 8") for run in (plain, changed))
        pd.testing.assert_frame_equal(one, other, check_exact=True)
    assert plain.segments_in(9)["diameter_m"].sum() != changed.segments_in(9)["diameter_m"].sum()
    for stop in (8, 9):
        stopped = grown({"year": 8, "set": changes}, years=stop)
        assert_same_run(tg.resume(stopped, years=12), changed)
    # Before the first year, it is as if the scene had said so.
    assert_same_run(grown({"year": 0, "set": changes}), grown(overrides=changes))


def test_a_change_can_be_applied_by_hand_and_undone():
    events = [{"year": 3, "set": {"obstacles": [WALL]}}, {"year": 7, "set": {"obstacles": []}}]
    simulation = tg.Simulation(lone(10))
    for years, event in zip((3, 4), events, strict=True):
        simulation.step(years)
        simulation.apply({"set": event["set"]})
    simulation.step(3)
    run = simulation.result()
    assert_same_run(run, tg.grow(lone(10, *events)))
    solid = [voxels_of(run.geometry(year), run.scene).solid.any() for year in (3, 4, 7, 8)]
    assert solid == [False, True, True, False]
    parts = [len(run.mesh(year=year, obstacles=True).geometry) for year in (3, 4)]
    assert parts[1] == parts[0] + 1


def test_a_mesh_in_a_change_is_read_from_its_file(tmp_path):
    trimesh.creation.box(bounds=[[5, 1, 0], [7, 7, 4]]).export(tmp_path / "shed.obj")
    (tmp_path / "scene.yaml").write_text(
        "planting: [{species: oak, at_m: [[4, 4]]}]\n"
        "events: [{year: 2, set: {obstacles: [{mesh: shed.obj}]}}]\n"
    )
    (shed,) = tg.load_scene(tmp_path / "scene.yaml").in_year(3).obstacles
    assert shed.triangles_m().max(axis=(0, 1)).tolist() == [7, 7, 4]


@pytest.mark.parametrize(
    ("wind", "changes", "speeds_m_s"),
    [
        ({"mean_m_s": 5}, {"wind.mean_m_s": 8}, (32, 8)),
        ({"mean_m_s": 5}, {"wind.speed_m_s": 40}, (40, 10)),
        ({"mean_m_s": 3, "speed_m_s": 30}, {"wind.mean_m_s": 8}, (30, 8)),
        ({"speed_m_s": 30}, {"wind": {"from_deg": 90}}, (30, 7.5)),
    ],
)
def test_a_speed_follows_the_other_only_if_it_did_before(wind, changes, speeds_m_s):
    later = tg.load_scene(lone(5, {"year": 1, "set": changes}, wind=wind)).in_year(2).wind
    assert (later.speed_m_s, later.everyday_m_s) == speeds_m_s


def test_a_wind_that_no_site_has_gets_a_warning():
    with pytest.warns(UserWarning, match="set.wind.speed_m_s.*if it is km/h, write 25"):
        tg.load_scene(lone(5, {"year": 1, "set": {"wind.speed_m_s": 90}}))


@pytest.mark.filterwarnings("ignore:.*which sites have")
def test_less_light_tells_under_a_site_index():
    site = {"index": {"top_height_m": 3, "age_yr": 8}}
    dimmed = {"year": 4, "set": {"light.annual_mj_m2": 1000}}
    bright, dim = (tg.grow(lone(5, *e, species="oak", site=site)) for e in ([], [dimmed]))
    assert dim.stand["income_kg"].iloc[-1] < 0.8 * bright.stand["income_kg"].iloc[-1]


@pytest.mark.parametrize(
    ("event", "message"),
    [
        ({"year": 1, "set": {"plot.width_m": 5}}, r"set.plot.width_m: cannot change.*light, wind"),
        ({"year": 1, "set": {"light.attenuation": "occupancy"}}, "cannot change during a run"),
        ({"year": 1, "set": {"wind.from_dgs": 5}}, r"set.wind.from_dgs.*from_deg"),
        ({"year": 1, "set": {"wind.speed_m_s": -1}}, "greater than or equal to 0"),
        ({"year": 1, "set": {"wind": 5}}, "must be a mapping"),
        ({"year": 1, "set": {"obstacles.0.box": WALL["box"]}}, "is a list of 0"),
        ({"top_height_m": 1, "set": {"wind.from_deg": 5}}, "give that event a `year`"),
        ({"year": 1, "tilt": {"deg": 120, "to_deg": 0}}, "less than or equal to 90"),
        ({"year": 1, "tilt": {"deg": 9, "to_deg": 0, "trees": [1]}}, r"tilt.trees.*from 0 to 0"),
    ],
)
def test_a_bad_event_is_refused_before_anything_grows(event, message):
    with pytest.raises(tg.InputError, match=message):
        tg.load_scene(lone(5, event))


@pytest.mark.parametrize("species", ["spruce", "classic"])
def test_a_tilt_turns_a_tree_whole(species):
    scene = tg.load_scene("classic") if species == "classic" else lone(8)
    tilt = {"events": [{"year": 8, "tilt": {"deg": 30, "to_deg": 90}}]}
    before, after = (
        tg.grow(scene, years=8, overrides=o).stem_curve().query("year == 8") for o in ({}, tilt)
    )
    sine, cosine = np.sin(np.pi / 6), np.cos(np.pi / 6)
    east_m, up_m = before["east_m"], before["height_m"]
    np.testing.assert_allclose(after["east_m"], cosine * east_m + sine * up_m, atol=1e-4)
    np.testing.assert_allclose(after["height_m"], cosine * up_m - sine * east_m, atol=1e-4)
    np.testing.assert_allclose(after["north_m"], before["north_m"], atol=1e-4)


def test_a_tilted_spruce_rights_itself_from_the_tip_down():
    scene = lone(30, {"year": 12, "tilt": {"deg": 30, "to_deg": 90}})
    no_reaction = {"species.spruce.bending.reaction_strain": 0}
    curves = [tg.grow(scene, overrides=keys).stem_curve() for keys in ({}, no_reaction)]
    old, other = (each.query("year == 12")["segment_id"].to_numpy() for each in curves)
    righted, left = (each.pivot(index="year", columns="segment_id")["lean_deg"] for each in curves)
    foot, top = np.array_split(old, 2)
    assert righted.loc[12, old].mean() == pytest.approx(30, abs=5)
    assert righted.loc[16, top].mean() < righted.loc[16, foot].mean() - 1
    assert righted.loc[30, top].mean() < 15
    assert curves[0].query("year == 30")["lean_deg"].tail(5).mean() < 10
    assert curves[0].query("year == 30")["curvature_per_m"].head(len(old)).mean() < 0
    assert left.loc[30, other].mean() >= left.loc[12, other].mean() - 1


@pytest.mark.parametrize(
    "event",
    [{"prune": {"height_m": 1.5}}, {"guy": {"height_m": 1.5}}, {"tilt": {"deg": 20, "to_deg": 0}}],
    ids=lambda event: next(iter(event)),
)
def test_an_event_can_be_done_to_some_trees(event):
    ((kind, keys),) = event.items()
    plain, one, both = (
        tg.grow(pair(*events))._stored.state["trees"].copy()
        if kind == "guy"
        else tg.grow(pair(*events)).trees.query("year == 14").to_records(index=False)
        for events in ([], [{"year": 14, kind: keys | {"trees": [1]}}], [{"year": 14} | event])
    )
    assert one[0] == plain[0] != both[0]
    assert one[1] == both[1] != plain[1]


def test_only_the_pruned_trees_are_paid_for_and_graded_as_pruned():
    logs = [{"grade": "pole", "length_m": 1, "price_m3": 30}]
    market = {"logs": logs, "pruning_cost_tree": 5, "discount_rate": 0}

    def grown(**prune):
        events = [{"year": 14, "prune": {"height_m": 0} | prune}]
        return tg.grow(pair(*events, market=market)).stand["npv_ha"].iloc[-1]

    assert grown(trees=[1]) - grown() == pytest.approx(5 * 1e4 / 64)


def test_the_trunks_lean_does_not_jump_when_a_fork_overtakes_the_leader():
    simulation = tg.Simulation(lone(1, species="oak"))
    stand = simulation._model.stand
    simulation.step()
    parent, up, west, east = np.r_[-1, 0:5, 0, 6:10], [0, 0, 1], [-1, 0, 2], [1, 0, 2]
    direction, rows = np.array([up, *[west] * 5, *[east] * 5], float), []
    for east_m in (0.0599, 0.0601):
        diameter_m = np.r_[0.085, [0.06] * 5, [east_m] * 5]
        establish(stand, {0: Established(parent, direction, diameter_m, np.ones(11), np.ones(11))})
        rows.append(stand.rows[0].copy())
    assert [round(row["lean_to_deg"]) for row in rows] == [270, 90]
    assert min(row["lean_deg"] for row in rows) > 15
    assert -0.2 < rows[0]["trunk_lean_east_deg"] < 0 < rows[1]["trunk_lean_east_deg"] < 0.2
