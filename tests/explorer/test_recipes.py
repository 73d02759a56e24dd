"""From the controls to a scene, a command and a result, with no browser."""

import queue
import shlex
import threading
import warnings
from unittest import mock

import numpy as np
import pytest
from pandas.testing import assert_frame_equal
from typer.testing import CliRunner

import treegrowth as tg
from tests.formats.samples import made_of, stand
from tests.weather import samples
from treegrowth.cli.main import app
from treegrowth.explorer.cuts import Cut, after_change, before_cut
from treegrowth.explorer.form import Form
from treegrowth.explorer.growing import command_of, grown, require_small, titles_of
from treegrowth.explorer.notes import noting_warnings
from treegrowth.explorer.picking import ACTIONS, Pick, picked
from treegrowth.explorer.settings import SETTINGS, Span
from treegrowth.explorer.starts import named_start, shipped_start, uploaded_start
from treegrowth.explorer.worker import Worker
from treegrowth.viewer.web.tableau import Tableau

LONE, STAND = "A lone tree", "A stand"


def recipe(start, changes, events=()):
    form = Form(shipped_start(start) if isinstance(start, str) else start)
    return form.recipe({label: f.first for label, f in form.fields.items()} | changes, events)


def grow(*arguments):
    return grown(recipe(*arguments), lambda done, total: None)


def uploaded(name, content):
    return uploaded_start(name, content.encode() if isinstance(content, str) else content, None)


def by_command(result, folder):
    _, *words = shlex.split(command_of(result.recipe))
    done = CliRunner().invoke(app, [*words, "--out", str(folder), "--no-picture"])
    assert done.exit_code == 0, done.output
    return tg.open_run(folder)


@pytest.mark.parametrize("name", [s.name for s in tg.list_shipped() if s.kind == "scene"])
def test_a_scene_that_is_not_touched_is_not_changed_or_refused(name):
    start = named_start(name)
    assert recipe(start, {}).overrides == {}
    require_small(start.scene)


def test_another_model_is_grown_for_its_own_unit_of_time():
    assert grow(named_start("organ-competition"), {"Days": 2}).run.year == 2


@pytest.mark.filterwarnings("ignore:.*the light is the weather")
def test_every_setting_reaches_the_scene():
    shown = {"Set site index": True, "Thinnings": "3", "Climate": "Temperate"}
    form, reached = Form(shipped_start(STAND)), set()
    before = recipe(STAND, shown).overrides
    for label, (setting, allowed, first) in form.fields.items():
        if isinstance(allowed, Span):
            others = [first + allowed.step]
        else:
            others = [one for one in allowed or [False] if one != shown.get(label, first)]
        for entry in others:
            overrides = recipe(STAND, shown | {label: entry}).overrides
            assert overrides != before, label
            tg.load_scene("plantation", {k: v for k, v in overrides.items() if k != "site.index"})
            reached.add(setting.label)
    assert {s.label for s in SETTINGS} - reached == {
        "Days",
        "Plot width (m)",
        "Plot depth (m)",
        "Latitude (°)",
    }


@pytest.mark.filterwarnings("ignore:.*these were estimated")
def test_a_weather_file_is_opened_over_the_present_trees(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    path = samples.written(tmp_path, samples.months(years=2))
    start = uploaded_start(path.name, path.read_bytes(), shipped_start(STAND))
    assert "set its latitude" in start.notes[-1]
    result = grow(start, {"Years": 3, "Latitude (°)": 48, "Rain factor": 0.5})
    assert result.run.scene.weather.latitude_deg == 48
    assert result.run.stand["precip_mm"].tolist() == [396, 402, 396]
    assert_frame_equal(by_command(result, tmp_path / "run").months, result.run.months)
    assert grow(start, {"Years": 1, "Climate": "Boreal"}).run.scene.weather.place_deg == 62
    assert grow(start, {"Years": 1, "Climate": "None"}).run.scene.weather is None


def test_the_command_grows_the_same_trees(tmp_path):
    changes = {"Species": "Douglas fir", "Years": 9, "Spacing (m)": 3.3, "Plot side (m)": 12}
    changes |= {"Sky": "Sun at 35° S", "Wind from": "West", "Thinnings": "1", "First in year": 5}
    result = grow(STAND, changes, [{"year": 7, "fell": [3]}])
    assert result.run.stand["stems_ha"][0] == pytest.approx(1e4 / 3.3**2)
    assert set(result.run.removals["year"]) >= {5}
    assert_frame_equal(by_command(result, tmp_path).trees, result.run.trees)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"Spacing (m)": 0.5, "Plot side (m)": 60}, "14,400 trees are more than the page's 10,000"),
        ({"Years": 150, "Plot side (m)": 120}, "1.44 ha for 150 years is more than the page's"),
        ({"Years": 9999}, "Years: must be from 1 to 150"),
        ({"Light (MJ/m²)": float("nan")}, "must be from 0 to"),
        ({"Years": 10, "Thinnings": "1"}, "First in year: is 20, after the last of 10 years"),
    ],
)
def test_what_is_too_large_or_senseless_is_refused_before_any_work(changes, message):
    with mock.patch.object(tg, "grow") as work, pytest.raises(tg.InputError, match=message):
        grow(STAND, changes)
    work.assert_not_called()


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_an_inventory_is_grown_on_the_plot_that_is_set(tmp_path, monkeypatch):
    table = "dbh_cm,height_m,species\n6,6,spruce\n7,7,spruce\n"
    start = uploaded("my plot.csv", table)
    assert "Species" not in Form(start).fields
    result = grow(start, {"Years": 1, "Plot width (m)": 5, "Plot depth (m)": 4})
    assert result.run.stand["stems_ha"][0] == 1000
    assert any(note.startswith("my plot.csv: ") for note in result.notes)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "my plot.csv").write_text(table)
    assert_frame_equal(by_command(result, tmp_path / "run").trees, result.run.trees)


def test_a_species_that_a_table_overrules_is_not_passed_over(tmp_path):
    (tmp_path / "stems.csv").write_text("x_m,y_m,species\n1,1,pine\n")
    (tmp_path / "a.yaml").write_text("years: 1\nplanting: [{file: stems.csv}]")
    with pytest.raises(tg.InputError, match="Species: is given by the scene's table"):
        grow(named_start(str(tmp_path / "a.yaml")), {"Species": "Oak"})


def test_a_run_is_shown_as_it_is_until_something_is_changed(tmp_path):
    folder = stand().save(tmp_path / "run", picture=False)
    for start in (named_start(str(folder)), uploaded("run.h5", (folder / "run.h5").read_bytes())):
        assert grow(start, {}).run is start.run
        shorter = grow(start, {"Years": 5}).run
        assert_frame_equal(shorter.trees, stand().trees.query("year <= 5"))


def test_a_scan_is_shown_and_has_nothing_to_set(tmp_path):
    start = uploaded("oak.mat", stand().export(tmp_path / "a.mat", tree=0).read_bytes())
    result = grow(start, {})
    assert Form(start).fields == {}
    assert titles_of([result]) == ["The scan oak.mat"]
    assert command_of(result.recipe) == "treegrowth explore oak.mat"


def test_a_faulty_upload_gets_the_command_lines_message(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.yaml").write_text(text := "planting: [{at_m: [[1, 1]]}]\nyaers: 3\n")
    with pytest.raises(tg.InputError) as refusal:
        uploaded("a.yaml", text)
    assert CliRunner().invoke(app, ["grow", "a.yaml"]).stderr == f"error: {refusal.value}\n"


def test_two_results_are_named_by_how_they_differ():
    kept, now = (grow(LONE, {"Years": 1, "Strong wind (m/s)": speed}) for speed in (10.0, 30.0))
    assert titles_of([kept, now]) == [f"A lone broadleaf\nstrong wind {n} m/s" for n in (10, 30)]


def test_a_click_finds_the_nearest_segment_of_either_run():
    run = made_of((-1, (0, 0, 2), 0.2, 0), (0, (0, -1, 1.5), 0.1, 0), (0, (1, 0, 3), 0.1, 1))
    tableau = Tableau([run, run])

    def segment(number, east_m, up_m, leaves=False):
        origin_m = tableau.offsets_m[number] + np.array([2 + east_m, -7, up_m])
        pick = picked(tableau, run.year, origin_m, np.array([0, 1, 0]), leaves)
        return pick and (pick.run, pick.segment["segment_id"])

    assert [segment(0, 0, 1), segment(1, 0, 1), segment(1, 0, 1.6)] == [(0, 0), (1, 0), (1, 1)]
    assert [segment(0, 0.6, 3), segment(0, 0.6, 3, leaves=True)] == [None, (0, 2)]


def test_a_new_job_cancels_the_one_under_way():
    told, started = queue.Queue(), threading.Event()
    worker = Worker(lambda call: call(), told.put)

    def endless(check):
        started.set()
        while True:
            check()

    worker.submit(endless, told.put)
    assert started.wait(60)
    worker.submit(lambda _: "waited for", told.put, wait_s=600)
    worker.submit(lambda _: "newest", told.put)
    assert told.get(timeout=60) == "newest"
    worker.submit(lambda _: 1 / 0, told.put)
    assert isinstance(told.get(timeout=60), ZeroDivisionError)
    worker.close()


def test_only_this_threads_warnings_become_notes(recwarn):
    with noting_warnings() as notes:
        other = threading.Thread(target=warnings.warn, args=["theirs"])
        other.start()
        other.join(60)
        for _ in range(2):
            warnings.warn("ours", stacklevel=1)
    assert (notes, [str(one.message) for one in recwarn]) == (["ours"], ["theirs"])


def test_cuts_by_hand_last_only_while_they_would_hit_what_was_clicked():
    limb, fell = (Cut(action, Pick(0, 20, 3, {}, [7, 9])) for action in ACTIONS)
    assert limb.event == {"year": 20, "cut": {"tree": 3, "segment_id": 7}}
    assert after_change([limb, fell], "Years", 20) == [limb, fell]
    assert after_change([limb, fell], "Sky", "Overcast") == [fell]
    assert after_change([limb, fell], "Years", 19) == after_change([fell], "Spacing (m)", 3) == []
    assert before_cut([limb, fell], 20) == [limb, fell]
    assert before_cut([limb, fell], 19) == [fell]
    assert after_change([fell._replace(among_seedlings=True)], "Sky", "Overcast") == []


def test_one_tree_that_seeds_a_large_plot_is_refused():
    plot = {"plot.width_m": 200, "plot.depth_m": 200}
    require_small(tg.load_scene("open-grown", plot))
    with pytest.raises(tg.InputError, match="the page's limit"):
        require_small(tg.load_scene("open-grown", plot | {"regeneration": True}))
