"""The organ model through the commands and functions that all models share."""

import contextlib
import json
import re
import shlex
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import treegrowth as tg
from tests.organ.scenes import fixed, lone
from treegrowth.cli.main import app
from treegrowth.core import threads


def assert_same(one, other):
    for table in ("trees", "stand", "segments"):
        pd.testing.assert_frame_equal(getattr(one, table), getattr(other, table), check_exact=True)
    assert one.snapshot_years == other.snapshot_years
    assert one.geometry().leaves.tobytes() == other.geometry().leaves.tobytes()


@pytest.mark.parametrize("scene", ["organ-forest", "organ-competition"])
@pytest.mark.parametrize("stop_day", [0, 35])
def test_neither_threads_nor_a_resume_change_a_run(scene, stop_day, tmp_path, monkeypatch):
    whole = tg.grow(scene, days=45, threads=1)
    monkeypatch.setattr(threads, "SHORTEST_SHARE_NS", 1)
    tg.grow(scene, days=stop_day, threads=3, out=tmp_path, picture=False)
    assert_same(whole, tg.resume(tmp_path, days=45, threads=2, picture=False))
    assert_same(whole, tg.grow(tmp_path / "scene.yaml"))


def test_a_finished_run_resumes_to_itself(tmp_path):
    run = tg.grow("organ-competition", days=30, out=tmp_path, picture=False)
    assert_same(run, tg.resume(tmp_path, picture=False))


def test_the_commands_speak_of_days(command, tmp_path):
    done = command("grow", "organ-forest", "--years", 12, "--out", "run", "--no-picture")
    assert done.stdout.startswith("Day 12, 100 trees"), done.stderr
    assert command("resume", "run", "--days", 14).stdout.startswith("Day 14, 100 trees")
    summary = json.loads((tmp_path / "run/summary.json").read_text())
    trees = pd.read_csv(tmp_path / "run/trees.csv")
    assert (summary["years"], summary["days"]) == (14, 14)
    assert summary["segment_years"] == trees["segments"].sum()
    assert "year" not in trees
    assert pd.read_csv(tmp_path / "run/stand.csv")["day"].tolist() == list(range(1, 15))
    assert "\ndays: 14\n" in (tmp_path / "run/scene.yaml").read_text()
    assert "geometry of day 15 " in command("export", "run", "x.glb", "--year", 15).stderr


def test_a_table_of_plants_is_sown_on_its_day_with_the_default_species(tmp_path):
    (tmp_path / "plants.csv").write_text("x_m,y_m\n1,2\n3,4\n")
    scene = {"model": "organ", "planting": [{"file": tmp_path / "plants.csv", "day": 2}]}
    first = tg.grow(scene, days=3).trees.iloc[0]
    assert first[["day", "species", "y_m"]].tolist() == [2, "organ-tree", 2]


def test_years_are_read_as_days():
    scene = lone(3)
    with_years = {"years" if key == "days" else key: value for key, value in scene.items()}
    assert tg.load_scene(with_years) == tg.load_scene(scene)
    assert tg.grow(scene, years=4).year == tg.grow(with_years, days=4).year == 4
    assert repr(tg.resume(tg.grow(scene), years=5)) == "<Run of 5 days, with 1 living trees>"


@pytest.mark.parametrize(
    ("scene", "arguments", "message"),
    [
        ("organ-forest", {"years": -1}, "^years: must be greater"),
        ("organ-forest", {"days": 10**6}, "^days: must be less"),
        ("organ-forest", {"days": 3, "years": 3}, "not both"),
        ("open-grown", {"days": 3}, "days: is not a known key"),
        ("organ-forest", {"overrides": {"planting.0.species": "oak"}}, "organ-tree"),
        ("organ-forest", {"overrides": {"voxel_m": 0.001, "plot.width_m": 500}}, "larger voxel_m"),
        ("organ-forest", {"overrides": {"events": []}}, "events: is not a known key"),
        (lone(development={"plastochron_d": 2.5}), {}, "plastochron_d: must be a whole number"),
        (lone(growth={"rule": "light"}), {}, "growth.efficiency_kg_mj: is missing"),
    ],
)
def test_bad_input(scene, arguments, message):
    with pytest.raises(tg.InputError, match=message):
        tg.grow(scene, **arguments)


def test_a_run_in_years_is_not_resumed_in_days():
    with pytest.raises(tg.InputError, match="counts years"):
        tg.resume(tg.grow("open-grown", years=0), days=5)


@pytest.mark.parametrize(
    ("scene", "message"),
    [
        (fixed(2, days=10_000), r"weighs 1,\d+.\d+ kg on day 77, and mass_limit_kg is 1,000"),
        (fixed(1e9) | {"segment_limit": 31}, "32 internodes on day 25, and segment_limit is 31"),
        (
            lone(starting_mass_kg=1000, internode={"density_kg_m3": 1, "slenderness": 1000})
            | {"plot": {"width_m": 100, "depth_m": 100}, "voxel_m": 0.1},
            "after day 1, a grid of .* larger voxel_m",
        ),
    ],
)
def test_growth_stops_at_a_limit_with_its_days_saved(scene, message, tmp_path):
    with pytest.raises(tg.LimitError, match=message):
        tg.grow(scene, out=tmp_path, picture=False)
    assert tg.open_run(tmp_path).stand["day"].iloc[-1] == int(re.search(r"day (\d+)", message)[1])


def test_with_no_sink_there_is_no_gain():
    trees = tg.grow(lone(4, internode={"expansion_d": 0.001})).trees
    assert trees["growth_mass_kg"].tolist() == [2e-6] * 4


def test_tables_can_be_thinned():
    run = tg.grow(lone(12) | {"trees_every": 5})
    assert (run.trees["day"].tolist(), len(run.stand)) == ([5, 10, 12], 12)


def test_nothing_need_be_sown_yet(tmp_path):
    scene = lone(3) | {"planting": [{"species": "organ-tree", "at_m": [[1, 1]], "year": 5}]}
    assert tg.grow(scene, out=tmp_path).trees.empty
    assert tg.resume(tmp_path, days=6, picture=False).trees["age_d"].tolist() == [0, 1]


def ends(low, high):
    return st.sampled_from([low, high]) | st.floats(low, high)


@settings(max_examples=40)
@given(
    st.fixed_dictionaries(
        {
            "starting_mass_kg": ends(1e-12, 1e3),
            "growth": st.fixed_dictionaries(
                {"rate_per_d": ends(0, 10), "rate_sd_per_d": ends(0, 10)}
            ),
            "internode": st.fixed_dictionaries(
                {
                    "mass_kg": ends(1e-12, 1e3),
                    "slenderness": ends(0.1, 1e3),
                    "expansion_d": ends(1e-3, 1e4),
                }
            ),
            "leaf": st.fixed_dictionaries(
                {"mass_per_area_kg_m2": ends(1e-3, 100), "sink_strength": ends(0, 1e3)}
            ),
            "development": st.fixed_dictionaries(
                {"plastochron_d": st.integers(1, 4), "branch_angle_deg": ends(0, 180)}
            ),
        }
    )
)
def test_any_species_stays_finite(traits):
    simulation = tg.Simulation(lone(**traits) | {"voxel_m": 20, "mass_limit_kg": 1e9})
    with contextlib.suppress(tg.LimitError):
        simulation.step(12)
    run = simulation.result()
    assert np.isfinite(run.trees.drop(columns=["species", "dbh_m", "crown_base_m"])).all(axis=None)
    assert np.isfinite(run.segments).all(axis=None)


def test_the_manuals_examples(tmp_path, monkeypatch):
    manual = (Path(__file__).parents[2] / "docs/organ.md").read_text(encoding="utf-8")
    blocks = dict(re.findall(r"^```(\w+)\n(.*?)^```", manual, re.MULTILINE | re.DOTALL))
    monkeypatch.chdir(tmp_path)
    for line in blocks["sh"].splitlines():
        assert not app(shlex.split(line, comments=True)[1:], standalone_mode=False)
    exec(blocks["python"], {})
    Path("scene.yaml").write_text(blocks["yaml"])
    assert tg.grow("scene.yaml").trees["species"].nunique() == 2
