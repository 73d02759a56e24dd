"""A landscape as a run like any other: its tables, events, site, resume, pictures and manual."""

import shlex

import numpy as np
import pandas as pd
import pytest
from PIL import Image

import treegrowth as tg
from tests.test_docs import blocks
from treegrowth.core.errors import LimitError
from treegrowth.scene.registry import declared_columns

ACER, TULIP = "acer-rubrum", "liriodendron-tulipifera"
SMALL = {"plot.width_m": 60.5, "plot.depth_m": 47}
EVENTS = [
    {"year": 5, "thin": {"fraction": 0.3, "from": "above"}},
    {"year": 8, "clear": {"min_m": [0, 0], "max_m": [30, 47]}},
]


def grow(years=12, threads=1, seed=0, **changes):
    return tg.grow("landscape", years=years, seed=seed, threads=threads, overrides=SMALL | changes)


def assert_same(one, other):
    for table in ("trees", "stand", "removals"):
        pd.testing.assert_frame_equal(getattr(one, table), getattr(other, table), check_exact=True)
    for name, state in one._stored.state.items():
        np.testing.assert_array_equal(state, other._stored.state[name])
    np.testing.assert_array_equal(one.map("light"), other.map("light"))


@pytest.fixture(scope="module")
def run():
    return grow(events=EVENTS)


@pytest.mark.parametrize(("stop", "threads"), [(0, 2), (5, 3), (7, 8)])
def test_neither_threads_nor_a_resume_change_a_bit(run, tmp_path, monkeypatch, stop, threads):
    monkeypatch.setattr("treegrowth.core.threads.SHORTEST_SHARE_NS", 1)
    grow(stop, threads, events=EVENTS).save(tmp_path, picture=False)
    assert_same(tg.resume(tmp_path, years=12, threads=threads, picture=False), run)


def test_the_saved_scene_repeats_the_run_and_another_seed_does_not(run, tmp_path):
    assert_same(tg.grow(run.save(tmp_path, picture=False) / "scene.yaml"), run)
    assert not grow(seed=1, events=EVENTS).stand.equals(run.stand)


def test_the_tables_and_maps_agree(run):
    stand, area_ha = run.stand.set_index("year"), 60.5 * 47 / 1e4
    counts = run.trees.groupby(["year", "stage", "species"]).size().unstack([1, 2], fill_value=0)
    for stage, species in counts:
        np.testing.assert_allclose(
            stand[f"{stage}s_ha.{species}"] * area_ha, counts[stage, species]
        )
    basal_m2 = (np.pi / 4 * run.trees["dbh_m"] ** 2).groupby(run.trees["year"]).sum()
    np.testing.assert_allclose(stand["basal_area_m2_ha"] * area_ha, basal_m2, rtol=1e-5)
    lost = stand.filter(like="died_").sum(axis=1) + stand["cut_stems_ha"] * area_ha
    np.testing.assert_allclose(lost, np.bincount(run.removals["year"])[1:])
    last = run.trees[run.trees["year"] == 12]
    assert set(run.trees["tree"]) - set(run.removals["tree"]) == set(last["tree"])
    assert last["exposed_area_m2"].sum() == pytest.approx(stand["canopy_cover"][12] * area_ha * 1e4)
    for name, column in (("light", "ground_light"), (f"seed_rain.{ACER}", f"seed_rain_m2.{ACER}")):
        assert run.map(name, 9).mean() == pytest.approx(stand[column][9], rel=1e-5)
    named = [*run.trees, *run.stand, *run.removals, *run.map_names]
    assert {name.partition(".")[0] for name in named} <= declared_columns().keys()


def test_cutting_takes_saplings_and_adults_and_lets_the_light_in(run):
    thinned, felled = (run.removals.query(f"cause == '{cause}'") for cause in ("thinned", "felled"))
    left = run.trees.query("year == 5 and stage != 'seedling'")
    assert len(thinned) == round(0.3 * (len(left) + len(thinned)))
    assert thinned["dbh_m"].min() >= left["dbh_m"].max()
    assert felled["x_m"].max() <= 30
    assert set(run.trees.query("year == 8 and x_m <= 30")["stage"]) == {"seedling"}
    before, after = (run.map("light", year)[:, :10].mean() for year in (7, 8))
    assert 1 - after < (1 - before) / 4


def test_a_later_planting_joins_in_its_year():
    trees = grow(4, **{"planting.1.year": 3}).trees.query(f"species == '{TULIP}'")
    assert trees.groupby("year")["age_yr"].max().to_dict() == {3: 0, 4: 1}
    assert trees["tree"].min() > 43


def test_fitness_scales_growth_and_without_a_site_nothing_changes():
    curves = {f"species.{name}.tolerances": {"moisture": [0.2, 0.6, 1]} for name in (ACER, TULIP)}
    assert_same(grow(**curves), plain := grow())
    assert_same(grow(site={"moisture": 0.6}, **curves), plain)
    dry = grow(site={"moisture": 0.3}, **curves)
    assert dry.map(f"fitness.{ACER}") == pytest.approx(0.5)
    both = plain.trees.query("year == 1").merge(dry.trees, on=["year", "tree"])
    np.testing.assert_allclose(both["diameter_growth_m_y"] / both["diameter_growth_m_x"], 0.5, 1e-6)
    recruits = [one.trees.query("year == 2 and stage == 'seedling'") for one in (plain, dry)]
    assert (recruits[1]["height_m"] - 0.05).mean() < 0.6 * (recruits[0]["height_m"] - 0.05).mean()


def test_a_population_that_would_grow_too_large_stops_with_whole_years(tmp_path):
    with pytest.raises(LimitError, match="population_limit is 100"):
        tg.grow(
            "landscape", overrides=SMALL | {"population_limit": 100}, out=tmp_path, picture=False
        )
    assert tg.open_run(tmp_path).year == 1


def test_a_landscape_where_all_die_is_still_drawn(tmp_path):
    run = grow(2, events=[{"year": 0, "thin": {"fraction": 1}}])
    assert run.trees.empty
    assert (run.map("light") == 1).all()
    assert (run.save(tmp_path) / "picture.png").exists()
    assert run.render(tmp_path / "side.png", size=(200, 200)).exists()


def test_trees_are_drawn_and_exported_at_their_size(run, tmp_path):
    trees = run.trees.query("year == 12").set_index("tree")
    ends = run.segments.join(trees[["x_m", "y_m"]], on="tree")
    ends["out_m"] = np.hypot(ends["end_x_m"] - ends["x_m"], ends["end_y_m"] - ends["y_m"])
    drawn = ends.groupby("tree")[["end_z_m", "out_m"]].max()
    np.testing.assert_allclose(drawn["end_z_m"], trees["height_m"], rtol=1e-6)
    np.testing.assert_allclose(2 * drawn["out_m"], trees["crown_width_m"].fillna(0), atol=1e-4)
    for stage in ("seedling", "adult"):
        tree = trees.index[trees["stage"] == stage][0]
        assert f"tree_{tree}_wood" in run.mesh(tree, detail="low").geometry
    film = run.render(tmp_path / "a.gif", year=3, size=(200, 200))
    assert Image.open(film).n_frames == 3


def test_a_sweep(tmp_path):
    key = f"species.{ACER}.trees.added_growth_cm"
    outcome = tg.study(
        "sweep",
        "landscape",
        years=10,
        replicates=2,
        overrides=SMALL,
        vary={key: [0.1, 2]},
        workers=1,
    )
    slow, fast = outcome.runs.groupby(key)["basal_area_m2_ha"].mean()
    assert fast > 1.3 * slow


def test_the_manual(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for line in blocks("docs/landscape.md", "sh")[0].splitlines():
        arguments = shlex.split(line, comments=True)[1:]
        done = command(*arguments, *["--years", "5"] * (arguments[0] == "grow"))
        assert done.returncode == 0, done.stderr
    exec(blocks("docs/landscape.md", "python")[0], names := {})
    assert 0 < names["light"].mean() < 1
    (tmp_path / "stems.csv").write_text(blocks("docs/landscape.md", "csv")[0])
    (tmp_path / "scene.yaml").write_text(blocks("docs/landscape.md", "yaml")[0])
    assert tg.grow("scene.yaml").stand["cut_stems_ha"].sum() > 0
