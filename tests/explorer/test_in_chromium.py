"""The page and the HTML file in a real browser. The tests share one server and one tab."""

import itertools
import os
import shutil
import zipfile

import numpy as np
import pandas as pd
import pytest
from PIL import Image
from typer.testing import CliRunner

import treegrowth as tg
from tests.explorer.browsing import Tab, chromium, served
from tests.formats.gltf import Glb
from tests.formats.samples import leafy
from treegrowth.cli.main import app

expect = pytest.importorskip("playwright.sync_api").expect
pytestmark = pytest.mark.skipif(not shutil.which("chromium"), reason="needs Chromium")

YEARS = 14
LONE = "{species: %s, at_m: [[4, 4]]}"
GRID = "{species: %s, grid: {spacing_m: 2}}"
NUMBERS = itertools.count()
SIZE = (900, 620)


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    scratch = {"TMPDIR": str(tmp_path_factory.mktemp("uploads"))}  # since it will be killed
    with served("--port", 0, env=os.environ | scratch) as process_and_address:
        yield process_and_address


@pytest.fixture(scope="module")
def shared_tab(browser, server):
    return Tab(browser, server[1], SIZE)


@pytest.fixture
def tab(shared_tab, server):
    yield shared_tab
    assert shared_tab.errors == []
    assert all(url.startswith((server[1], "blob:", "data:")) for url in shared_tab.requests)


@pytest.fixture
def plant(tab, tmp_path):
    """Opens a small scene. Its species has a new name, by which the new picture is known."""

    def plant(planting=LONE):
        name = f"kind{next(NUMBERS)}x"
        (path := tmp_path / "small.yaml").write_text(
            f"years: {YEARS}\nplot: {{width_m: 8, depth_m: 8}}\n"
            f"species: {{{name}: broadleaf}}\nplanting: [{planting % name}]\n"
        )
        tab.open(path)
        tab.shows("titles", name)
        return path

    return plant


def green(tab):
    return leafy(tab.picture()).sum()


def moved(tab, before):
    """The share of the crowns' outline that is not as it was."""
    then, now = leafy(before), leafy(tab.picture())
    return (then ^ now).sum() / (then | now).sum()


def last(run, column):
    return run.trees[column].iloc[-1]


def test_the_first_load_shows_a_tree_and_a_change_grows_another(tab):
    tab.shows("caption", "Year 60")
    assert green(tab) > 5_000
    tab.enter("Years", YEARS)
    tab.choose("Species", "Spruce")
    tab.shows("titles", "A lone spruce")
    run = tg.grow("open-grown", years=YEARS, overrides={"planting.0.species": "spruce"})
    assert tab.figures("Height") == pytest.approx([last(run, "height_m")], abs=0.051)
    assert tab.figures("Diameter (dbh)") == pytest.approx([100 * last(run, "dbh_m")], abs=0.051)
    command = f"treegrowth grow open-grown --set planting.0.species=spruce --set years={YEARS}"
    expect(tab.page.locator("code")).to_have_text(command)


def test_the_years_are_scrubbed_and_played(tab, plant):
    run, old = tg.grow(plant()), green(tab)
    tab.part("year").fill("3")
    tab.shows("caption", "Year 4")
    assert 0 < green(tab) < old / 2
    assert tab.figures("Height") == pytest.approx([run.trees["height_m"][3]], abs=0.051)
    tab.part("year").fill(str(YEARS - 4))
    tab.shows("caption", f"Year {YEARS - 3}")
    tab.press("Play")
    tab.shows("caption", f"Year {YEARS}")
    tab.shows("play", "Play")
    assert green(tab) == pytest.approx(old, rel=0.1)


def test_it_turns_and_zooms_and_the_compass_puts_it_back(tab, plant):
    plant()
    first = tab.picture()
    tab.drag(120)
    tab.until(lambda: moved(tab, first) > 0.2)
    turned = green(tab)
    tab.page.mouse.wheel(0, 1500)
    tab.until(lambda: green(tab) < 0.5 * turned)
    tab.press("Reset the view")
    tab.until(lambda: green(tab) > 0.7 * turned)


def test_the_colours_are_those_of_the_legend(tab, plant):
    plant()
    tab.choose("Colour by", "Branch order")
    tab.shows("legend", "Branch order")
    swatch = tab.part("legend").locator("i").first.evaluate("it => it.style.backgroundColor")
    stem, pixels = np.array(swatch[4:-1].split(","), float), tab.picture().reshape(-1, 3) + 1e-9
    likeness = pixels @ stem / np.linalg.norm(pixels, axis=1) / np.linalg.norm(stem)
    assert (likeness > 0.998).sum() > 100
    for words in ("Light", "Stress", "Age"):
        tab.choose("Colour by", words)
        tab.shows("legend", words)
    tab.choose("Colour by", "Nature")
    expect(tab.part("legend")).to_be_hidden()


def test_a_kept_result_stands_beside_the_next(tab, plant):
    scene = plant()
    tab.press("Keep this")
    tab.enter("Light (MJ/m²)", 2500)
    tab.shows("titles", "light 2,500")
    runs = [tg.grow(scene), tg.grow(scene, overrides={"light.annual_mj_m2": 2500})]
    assert tab.figures("Height") == pytest.approx([last(r, "height_m") for r in runs], abs=0.051)
    kept, now = (half.sum() for half in np.array_split(leafy(tab.picture()), 2, axis=1))
    assert min(kept, now) > 100
    assert kept != now
    tab.press("Stop comparing")
    expect(tab.part("titles")).not_to_contain_text("Kept")


def test_a_tree_is_clicked_for_its_figures_and_felled(tab, plant, tmp_path):
    trees = tg.grow(plant(GRID)).trees.query(f"year == {YEARS}").set_index("tree")
    (stems,) = tab.figures("Stems")
    tab.click_on(leafy(tab.picture()))
    tab.shows("card", "Tree")
    number = int(tab.part("labels").locator(".mark").inner_text().split()[1])
    tab.shows("card", f"Height{trees['height_m'][number]:.1f} m")
    red, greens, blue = tab.picture().T
    assert ((red > greens + 20) & (greens > blue + 60)).sum() > 50  # it is marked in amber
    tab.press("Fell this tree")
    tab.until(lambda: tab.figures("Stems") == pytest.approx([stems - 1e4 / 64], abs=1))
    assert tg.load_scene(tab.download("Scene", tmp_path)).events[0].fell == (number,)
    tab.press("Undo the cut")
    tab.until(lambda: tab.figures("Stems") == [stems])


def test_a_limb_is_cut_by_hand_until_the_tree_is_changed(tab, plant, tmp_path):
    def in_red():
        red, greens, blue = np.moveaxis(tab.picture(), 2, 0)
        return (red > 2 * greens) & (blue > greens)

    def cut():
        crown = leafy(tab.picture())
        crown[:, np.flatnonzero(crown.any(axis=0))[0] + 25 :] = False  # away from the stem
        tab.click_on(crown)
        tab.shows("card", "Cut this limb")
        assert in_red().sum() > 20
        tab.press("Cut this limb")
        tab.until(lambda: not in_red().any())

    whole = tg.grow(plant())
    assert not in_red().any()
    cut()
    run = tg.grow(tab.download("Scene", tmp_path))
    (event,) = run.scene.events
    gone = whole.segments[~whole.segments["segment_id"].isin(run.segments["segment_id"])]
    assert (event.year, event.cut.segment_id) == (YEARS, gone["segment_id"].iloc[0])
    assert gone["branch_order"].min() > 0
    command = tab.page.locator("code")
    tab.enter("Years", YEARS + 1)
    tab.shows("caption", f"Year {YEARS + 1}")
    expect(command).to_contain_text("segment_id")
    tab.enter("Random seed", 5)
    tab.shows("status", f"undone the cut of a limb in year {YEARS}")
    expect(command).not_to_contain_text("segment_id")


def test_the_downloaded_scene_grows_the_same_trees_by_command(tab, plant, tmp_path):
    plant(GRID)
    tab.choose("Thinnings", "1")
    tab.enter("First in year", 8)
    tab.choose("Species", "Birch")
    tab.shows("titles", "birch")
    line = ["grow", tab.download("Scene", tmp_path), "--out", tmp_path / "run", "--no-picture"]
    assert CliRunner().invoke(app, list(map(str, line))).exit_code == 0
    with zipfile.ZipFile(tab.download("Tables", tmp_path)) as tables:
        for name in ("trees.csv", "stand.csv", "removals.csv"):
            assert tables.read(name) == (tmp_path / "run" / name).read_bytes()
    stand = pd.read_csv(tmp_path / "run/stand.csv")
    assert stand["cut_stems_ha"][7] > 0
    assert tab.figures("Top height") == pytest.approx([stand["top_height_m"].iloc[-1]], abs=0.051)


def test_a_picture_and_a_model_are_downloaded(tab, plant, tmp_path):
    height_m = last(tg.grow(plant()), "height_m")
    assert leafy(np.asarray(Image.open(tab.download("Picture", tmp_path)), int)).sum() > 5_000
    model = Glb(tab.download("3D model", tmp_path))
    assert model.posed("tree_0_wood")[:, 1].max() == pytest.approx(height_m, rel=0.05)


def test_bad_input_is_explained_and_the_last_result_stays(tab, plant, tmp_path):
    plant(GRID)
    picture, figures = tab.picture(), tab.figures("Stems")
    (bad := tmp_path / "bad.yaml").write_text("yaers: 3\nplanting: [{at_m: [[1, 1]]}]")
    tab.open(bad)
    tab.shows("status", "bad.yaml, line 1: yaers")
    tab.shows("status", "did you mean 'years'?")
    tab.enter("Years", 9999)
    tab.shows("status", "Years: must be from 1 to 150")
    assert moved(tab, picture) < 0.1
    assert tab.figures("Stems") == figures


def test_growth_shows_its_progress_and_gives_way_to_a_new_change(tab, plant):
    plant(GRID)
    tab.enter("Years", 140)
    tab.enter("Plot side (m)", 100)
    tab.shows("status", "of 140")
    expect(tab.part("status").locator("progress").first).to_be_visible()
    tab.enter("Years", 2)
    tab.shows("caption", "Year 2")
    assert tab.figures("Stems") == [2500]


def test_a_stand_that_has_died_says_so(tab, plant):
    plant(GRID)
    tab.choose("Thinnings", "1")
    tab.enter("First in year", 9)
    tab.enter("First cuts (%)", 100)
    tab.shows("titles", "No tree is alive since year 9")
    assert (green(tab), tab.figures("Stems")) == (0, [0])
    tab.part("year").fill("7")
    tab.shows("caption", "Year 8")
    assert green(tab) > 1_000


def test_users_text_stays_text(tab, tmp_path):
    name = "<img src=x onerror=alert(1)>"
    (path := tmp_path / "a.yaml").write_text(
        f"years: 6\nspecies: {{'{name}': oak}}\nplanting: [{{species: '{name}', at_m: [[1, 1]]}}]"
    )
    tab.open(path)
    tab.shows("titles", name)
    tab.click_on(leafy(tab.picture()))
    tab.shows("card", name)
    path.write_text(f"'{name}': 1\nplanting: [{{at_m: [[1, 1]]}}]")
    tab.open(path)
    tab.shows("status", name)
    assert tab.page.locator("img[src=x]").count() == 0


def test_a_reload_loses_nothing(tab, plant):
    plant()
    tab.enter("Years", 11)
    tab.shows("caption", "Year 11")
    figures = tab.figures("Height")
    tab.page.reload()
    tab.shows("caption", "Year 11")
    expect(tab.control("Years")).to_have_value("11")
    assert tab.figures("Height") == figures
    assert green(tab) > 2_000


def test_a_second_tab_in_a_narrow_window_shows_and_changes_the_same(tab, plant, browser, server):
    plant()
    narrow = Tab(browser, server[1], (390, 760))
    narrow.shows("caption", f"Year {YEARS}")
    narrow.enter("Years", 12)
    for each in (narrow, tab):
        each.shows("caption", "Year 12")
    assert narrow.figures("Height") == tab.figures("Height")
    crown = leafy(narrow.picture())
    assert crown.sum() > 1_000
    assert crown[1:-1, 1:-1].sum() == crown.sum()  # so none of it is cut off
    charts, control = narrow.part("charts").bounding_box(), narrow.control("Years").bounding_box()
    assert charts["y"] + charts["height"] < control["y"]
    assert max(box["x"] + box["width"] for box in (charts, control)) <= 390
    narrow.page.set_viewport_size({"width": 800, "height": 600})
    narrow.until(lambda: narrow.part("picture").bounding_box()["x"] > 300)
    expect(narrow.part("charts")).to_be_in_viewport(ratio=0.9)
    narrow.page.close()


def test_a_lost_server_is_told_and_a_new_one_is_found(shared_tab, server, tmp_path):
    """It comes after every test that needs the first server."""
    tab, (process, address) = shared_tab, server
    tab.shows("caption", "Year")
    process.kill()
    tab.shows("alarm", "The server has stopped")
    assert green(tab) > 1_000
    folder = tg.grow("open-grown", years=7).save(tmp_path / "run", picture=False)
    with served(folder, "--port", address.rpartition(":")[2]) as (second, _):
        tab.shows("caption", "Year 7")
        expect(tab.part("alarm")).to_have_count(0)
        tab.page.close()
    assert second.returncode == 130


def test_the_file_of_a_tree_is_small_and_turns_and_plays_alone(browser, tmp_path):
    run = tg.grow("open-grown", years=60)
    path = run.export(tmp_path / "tree.html")
    assert path.stat().st_size < 10e6
    tab = Tab(browser, path.as_uri(), SIZE)
    tab.shows("caption", "Year 60")
    old = tab.picture()
    tab.part("year").fill("19")
    tab.shows("caption", "Year 20")
    assert 0 < green(tab) < leafy(old).sum() / 2
    assert tab.figures("Height") == pytest.approx([run.trees["height_m"][19]], abs=0.051)
    tab.part("year").fill("57")
    tab.shows("caption", "Year 58")
    tab.press("Play")
    tab.shows("caption", "Year 60")
    tab.drag(150)
    tab.until(lambda: moved(tab, old) > 0.15)
    assert [url for url in tab.requests if not url.startswith(("blob:", "data:"))] == [
        path.as_uri()
    ]
    assert tab.errors == []
    tab.page.close()


def test_a_notebook_shows_it_in_a_frame(browser, tmp_path):
    name = "</title><script>alert(1)</script>"
    scene = {"species": {name: "oak"}, "planting": [{"species": name, "at_m": [[1, 1]]}]}
    (path := tmp_path / "cell.html").write_text(tg.grow(scene, years=5).show()._repr_html_())
    tab = Tab(browser, path.as_uri(), SIZE)
    frame = tab.page.frame_locator("iframe")
    expect(frame.locator("#tg-caption")).to_have_text("Year 5")
    expect(frame.locator("#tg-titles")).to_contain_text(name)
    assert tab.errors == []
    tab.page.close()
