"""The habitat model through the protocol that all models share."""

import numpy as np
import pandas as pd
import pytest
from PIL import Image

import treegrowth as tg
from tests.habitat.scenes import write_grid
from treegrowth.core import threads
from treegrowth.scene.registry import declared_columns

YEARS = 14


@pytest.fixture(scope="module")
def terrain(tmp_path_factory):
    """The shipped hills' species on a grid from a file, with a late planting."""
    heights_m = np.random.default_rng(0).random((6, 8)) * 9 + 4 * np.arange(8)
    grid = write_grid(tmp_path_factory.mktemp("terrain") / "dem.asc", heights_m)
    changes = {"site.elevation_m": grid, "plot": {}, "years": YEARS, "planting.2.year": 5}
    changes |= {f"planting.{i}.random.count": 100 for i in range(3)}
    changes |= {"species.crag.seeds.fall_month": 2, "trees_every": 1}
    return tg.load_scene("habitat-hills", changes)


@pytest.fixture(scope="module")
def whole(terrain):
    return tg.grow(terrain, threads=1)


def assert_same(run, other):
    for table in ("trees", "stand", "removals"):
        pd.testing.assert_frame_equal(getattr(run, table), getattr(other, table), check_exact=True)
    for name, state in run._stored.state.items():
        np.testing.assert_array_equal(state, other._stored.state[name])


@pytest.mark.parametrize("year", [0, 5, 9])
def test_a_resumed_run_is_the_same_bit_for_bit(terrain, whole, year, tmp_path):
    tg.grow(terrain, years=year, out=tmp_path, picture=False)
    assert_same(tg.resume(tg.open_run(tmp_path), years=YEARS), whole)


def test_threads_do_not_matter_and_the_seed_does(terrain, whole, monkeypatch):
    assert not tg.grow(terrain, seed=1).stand.equals(whole.stand)
    monkeypatch.setattr(threads, "SHORTEST_SHARE_NS", 1)
    assert_same(tg.grow(terrain, threads=3), whole)


def test_the_saved_scene_repeats_the_run_and_names_no_file(whole, tmp_path):
    whole.save(tmp_path, picture=False)
    assert "dem.asc" not in (tmp_path / "scene.yaml").read_text()
    assert_same(tg.grow(tmp_path / "scene.yaml"), whole)


def test_the_tables_agree_and_every_column_is_declared(whole):
    stand, area_ha = whole.stand.set_index("year"), 0.48
    born = stand["germinated"] + pd.Series({1: 200, 5: 100}).reindex(stand.index, fill_value=0)
    died = stand["died_unfit"] + stand["died_old_age"]
    assert died.sum() == len(whole.removals)
    assert (born - died).cumsum().tolist() == whole.trees.groupby("year").size().tolist()
    last = whole.trees.query(f"year == {YEARS} and species == 'summit'")
    assert stand["stems_ha.summit"][YEARS] * area_ha == pytest.approx(len(last))
    assert stand["adults_ha.summit"][YEARS] * area_ha == pytest.approx(last["adult"].sum())
    assert {
        name.partition(".")[0] for name in (*stand, *whole.removals)
    } <= declared_columns().keys()


def test_maps_hold_what_the_plants_meet(whole):
    assert whole.map_names[:4] == ["elevation_m", "slope_deg", "temperature_c", "fitness.valley"]
    plants = whole.trees.query("species == 'valley'")
    cells = (plants["y_m"] // 10).astype(int), (plants["x_m"] // 10).astype(int)
    for name in whole.map_names[:3]:
        assert whole.map(name)[cells] == pytest.approx(plants[name])
    assert whole.map("fitness.valley")[cells] == pytest.approx(plants["site_fitness"])


def test_an_exported_map_reads_back(whole, tmp_path):
    grid = whole.export(tmp_path / "elevation_m.asc")
    assert tg.load_scene(whole.scene, {"site.elevation_m": grid}) == whole.scene


def test_pictures_films_and_meshes(whole, tmp_path):
    whole.save(tmp_path)
    film = whole.render(tmp_path / "a.gif", color="slope_deg", leaves=True, size=(200, 200))
    with Image.open(film) as frames, Image.open(tmp_path / "picture.png") as picture:
        assert frames.n_frames == YEARS
        red, green, blue = np.moveaxis(np.asarray(picture, int)[:, :900], -1, 0)
    assert min((green > red + 60).mean(), (blue > red + 100).mean()) > 0.01
    plant = whole.trees.query(f"year == {YEARS}").iloc[0]
    size_m = whole.mesh(tree=plant["tree"], leaves=False).extents
    assert size_m[1:] == pytest.approx([plant["crown_width_m"], plant["height_m"]], rel=0.05)


def test_a_sweep_varies_the_site(terrain):
    options = {"vary": {"site.temperature_c": [22, 70]}, "outputs": ["stems_ha.valley"]}
    runs = tg.study("sweep", terrain, years=3, replicates=2, workers=1, **options).runs
    stems_ha = runs.groupby("site.temperature_c")["stems_ha.valley"].mean()
    assert stems_ha[70] == 0 < stems_ha[22]


def test_maps_that_never_change_are_kept_once(terrain, tmp_path):
    tg.grow(terrain, years=3, out=tmp_path, picture=False)
    tg.resume(tmp_path, years=6, picture=False)
    kept = tg.open_run(tmp_path)._stored.geometries
    assert len(kept) == 6
    assert len({id(geometry.maps["slope_deg"]) for geometry in kept.values()}) == 1
