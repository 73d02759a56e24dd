import numpy as np
import pandas as pd
import pytest

import treegrowth as tg
from tests.scenes import CROWDED_CLASSIC, FLUSHING, MIXED
from treegrowth.core import threads
from treegrowth.results import snapshots

every_scene = pytest.mark.parametrize(
    "scene", [MIXED, FLUSHING, CROWDED_CLASSIC], ids=["mixed", "flushing", "classic"]
)


def assert_same_run(one, other):
    for table in one._stored.tables.keys() | other._stored.tables.keys():
        pd.testing.assert_frame_equal(getattr(one, table), getattr(other, table), check_exact=True)
    assert one.snapshot_years == other.snapshot_years
    for year in one.snapshot_years:
        assert one.geometry(year).cylinders.tobytes() == other.geometry(year).cylinders.tobytes()
    assert one.summary["segment_years"] == other.summary["segment_years"]


@every_scene
def test_any_number_of_threads_gives_one_result(scene, monkeypatch):
    monkeypatch.setattr(threads, "SHORTEST_SHARE_NS", 1)
    alone = tg.grow(scene, threads=1)
    for count in (2, 5):
        assert_same_run(alone, tg.grow(scene, threads=count))


@every_scene
@pytest.mark.parametrize("stop", [0, 5, 10, 20])
def test_a_resumed_run_equals_an_unbroken_one(scene, stop, tmp_path, monkeypatch):
    monkeypatch.setattr(snapshots, "BYTE_BUDGET", 10_000 * 36)
    tg.grow(scene, years=stop, out=tmp_path, picture=False)
    tg.resume(tmp_path, years=scene["years"], picture=False)
    assert_same_run(tg.grow(scene), tg.open_run(tmp_path))


def test_resuming_among_standing_dead_trees():
    earlier = tg.grow(CROWDED_CLASSIC, years=42)
    assert earlier.stand["standing_dead_kg"].iloc[-1] > 0
    assert_same_run(tg.grow(CROWDED_CLASSIC), tg.resume(earlier, years=45))


@every_scene
def test_the_saved_scene_repeats_the_run(scene, tmp_path):
    run = tg.grow(scene, seed=9, out=tmp_path, picture=False)
    assert_same_run(run, tg.grow(tmp_path / "scene.yaml"))


def test_an_intervention_equals_the_same_event_in_the_scene():
    simulation = tg.Simulation(MIXED)
    simulation.step(12)
    simulation.apply({"thin": {"fraction": 0.5}})
    simulation.step(12)
    assert simulation.result().stand["cut_stems_ha"][11] > 0
    assert_same_run(simulation.result(), tg.grow(simulation.scene))


def test_another_seed_gives_another_tree():
    one, other = (tg.grow(years=15, seed=seed).trees.iloc[-1] for seed in (0, 1))
    assert one["stem_mass_kg"] != other["stem_mass_kg"]


@pytest.mark.parametrize(
    ("scene", "species", "voxel_m"), [(MIXED, "oak", 0.5), (CROWDED_CLASSIC, "classic", 0.08)]
)
def test_moving_a_planting_by_whole_voxels_moves_the_result(scene, species, voxel_m):
    size_m = np.array([scene["plot"]["width_m"], scene["plot"]["depth_m"]])
    points_m = np.array([[0.4, 0.4], [1.3, 0.9], [2.0, 2.4]])

    def grow(shift):
        planting = [{"species": species, "at_m": (points_m + np.array(shift) * voxel_m) % size_m}]
        return tg.grow(scene | {"planting": planting, "obstacles": [], "events": []})

    here, there = grow([0, 0]), grow([30, -8])  # a cell of the wind is two voxels wide
    assert (here.trees["x_m"] != there.trees["x_m"]).all()
    unplaced = [run.trees.drop(columns=["x_m", "y_m"]) for run in (here, there)]
    pd.testing.assert_frame_equal(*unplaced, check_exact=True)
    assert here.geometry().cylinders.tobytes() == there.geometry().cylinders.tobytes()


def test_claims_on_room_favour_no_tree():
    planting = [{"species": "classic", "at_m": [[1.97, 1.6], [2.03, 1.6]]}]
    scene = CROWDED_CLASSIC | {"planting": planting, "events": [], "years": 20}
    sizes = [
        tg.grow(scene, seed=seed).segments["tree"].value_counts().reindex([0, 1], fill_value=0)
        for seed in range(150)
    ]
    assert 0.35 < np.mean([first > second for first, second in sizes]) < 0.65
