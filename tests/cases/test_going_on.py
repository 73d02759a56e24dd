"""Going on with a run or a study whose rules, scene or release have changed."""

import json
import sys
import warnings
from importlib import import_module

import pandas as pd
import pytest
import yaml
from typer.testing import CliRunner

import treegrowth as tg
from tests.branch.test_repeatability import assert_same_run
from treegrowth.api.rule import load_rules
from treegrowth.cli.main import app
from treegrowth.core import user_rules
from treegrowth.studies import design, outcome
from treegrowth.viewer.reports.content import Report

OAK = {"years": 8, "plot": {"width_m": 6, "depth_m": 6}}
OAK["planting"] = [{"species": "oak", "at_m": [[3, 3]]}]
OWN = OAK | {"species": {"oak": {"buds": {"rule": "own"}}}}
SWEEP = {"vary": {"wind.speed_m_s": [10, 20]}, "replicates": 1, "workers": 1}
CALLS = {
    "from my_chances import chance": "chance(tree)",
    "import my_chances": "my_chances.chance(tree)",
}


@pytest.fixture(params=CALLS)
def write_helper(request, tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "path", sys.path.copy())
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    (tmp_path / "rules.py").write_text(
        f"import treegrowth as tg\n{request.param}\n"
        f"@tg.rule('buds')\ndef own(tree):\n    return {CALLS[request.param]}\n"
    )

    def write(chance):
        sys.modules.pop("my_chances", None)
        (tmp_path / "my_chances.py").write_text(f"def chance(tree):\n    return {chance}\n")
        load_rules([tmp_path / "rules.py"])

    yield write
    sys.modules.pop("my_chances", None)
    user_rules.REGISTERED.clear()


@pytest.mark.usefixtures("_no_reports")
def test_a_study_grows_again_when_an_imported_function_is_edited(write_helper, tmp_path):
    write_helper(0)
    before = tg.study("sweep", OWN, out=tmp_path / "out", **SWEEP).runs["segments"]
    write_helper(0.5)
    with pytest.raises(tg.InputError, match="other code in its rules"):
        tg.study("sweep", OWN, out=tmp_path / "out", **SWEEP)
    after = tg.study("sweep", OWN, out=tmp_path / "out", force=True, **SWEEP).runs["segments"]
    assert (after > before).all()


def test_resume_warns_if_a_rules_code_has_changed(write_helper, tmp_path):
    write_helper(0)
    tg.grow(OWN, years=3, out=tmp_path / "run", picture=False)
    write_helper(0)
    with warnings.catch_warnings(action="error"):
        tg.resume(tmp_path / "run", years=4, picture=False)
    write_helper(0.5)
    with pytest.warns(UserWarning, match="code of a rule.*has changed since year 4"):
        tg.resume(tmp_path / "run", years=5, picture=False)


def edited_run(folder, **keys):
    tg.grow(OAK, years=4, out=folder, picture=False)
    file = folder / "scene.yaml"
    file.write_text(yaml.safe_dump(yaml.safe_load(file.read_text()) | keys, sort_keys=False))
    return file


@pytest.mark.parametrize(
    "keys", [{"wind": {"speed_m_s": 35}}, {"events": [{"year": 2, "prune": {"height_m": 1}}]}]
)
def test_an_edit_of_the_past_is_kept_and_the_set_event_is_named(keys, tmp_path):
    text = (file := edited_run(tmp_path, **keys)).read_text()
    with pytest.raises(tg.InputError, match=f"edited in {next(iter(keys))}.*add a `set` event"):
        tg.resume(tmp_path, years=8)
    assert file.read_text() == text
    file.unlink()
    assert tg.resume(tmp_path, years=8, picture=False).year == 8


def test_events_that_are_added_to_a_runs_scene_happen(tmp_path):
    events = [
        {"year": 4, "set": {"wind.speed_m_s": 35}},
        {"year": 6, "tilt": {"deg": 9, "to_deg": 0}},
    ]
    file = edited_run(tmp_path, events=events, years=8)
    assert_same_run(tg.resume(tmp_path, picture=False), tg.grow(OAK | {"events": events}))
    assert len(yaml.safe_load(file.read_text())["events"]) == 2


@pytest.mark.usefixtures("_no_reports")
def test_a_study_whose_scene_has_changed_names_its_own(tmp_path):
    tg.study("sweep", OAK | {"species": {"oak": "oak@0.2.0"}}, out=tmp_path, **SWEEP)
    with pytest.raises(tg.InputError, match=r"give .*scene.yaml as the scene"):
        tg.study("sweep", OAK, out=tmp_path, **SWEEP)
    assert len(tg.study("sweep", tmp_path / "scene.yaml", out=tmp_path, **SWEEP).runs) == 2


def make_older(folder, monkeypatch, kept):
    """As if an earlier release, which `kept` less of each record, had grown the study."""
    heading, *lines = map(json.loads, (folder / "replicates.jsonl").read_text().splitlines())
    lines = [line | {"version": "0.1.0", "record": kept(line["record"])} for line in lines]
    text = "".join(json.dumps(line) + "\n" for line in (heading, *lines))
    (folder / "replicates.jsonl").write_text(text)
    monkeypatch.setattr(design, "_source_digest", lambda: "a later release")


@pytest.fixture
def _no_reports(monkeypatch):
    monkeypatch.setattr(outcome, "study_report", lambda *_: Report("", "", [], [], [], []))


@pytest.mark.usefixtures("_no_reports")
def test_the_answer_says_which_older_runs_it_left_out(tmp_path, monkeypatch):
    def kept(record):
        return {
            name: {column: cells for column, cells in table.items() if "stem_timber" not in column}
            for name, table in record.items()
        }

    options = {"spacings_m": [4, 8], "patterns": ["square"], "trees": 1, "workers": 1}
    tg.study("spacing", OAK, replicates=2, out=tmp_path, **options)
    make_older(tmp_path, monkeypatch, kept)
    assert tg.study("spacing", OAK, replicates=3, out=tmp_path, **options).answer.endswith(
        "need stem_timber_m3_ha leave out 4 runs: replicates 0 to 1 of every treatment."
    )


def test_a_tropism_whose_runs_all_lack_their_years_still_opens(tmp_path, monkeypatch):
    options = {"workers": 1, "replicates": 2, "out": tmp_path}
    before = tg.study("phototropism", OAK, **options).summary["results"]
    make_older(tmp_path, monkeypatch, lambda record: {"row": record["row"]})
    done = tg.study("phototropism", OAK, **options)
    assert done.summary["results"] == before
    assert "the rows of stand.csv leave out 4 runs" in done.answer
    assert "grown with treegrowth 0.1.0," in (tmp_path / "report.html").read_text()


def test_another_study_takes_the_figures_place_and_leaves_other_files(tmp_path):
    (tmp_path / "figure-mine.svg").write_text("mine")
    (tmp_path / "figure-3.csv").write_text("of an earlier study")
    with pytest.raises(tg.InputError, match=r"already holds figure-3\.csv"):
        tg.study("sweep", OAK, out=tmp_path, **SWEEP)
    tg.study("sweep", OAK, out=tmp_path, force=True, **SWEEP)
    names = sorted(path.name for path in tmp_path.glob("figure-*"))
    assert names == ["figure-1.csv", "figure-1.svg", "figure-mine.svg"]
    assert len(pd.read_csv(tmp_path / "figure-1.csv"))


@pytest.mark.parametrize("name", [each.name for each in tg.list_shipped() if each.kind == "study"])
def test_a_studys_help_shows_its_own_options_alone(name):
    shared, own = (
        {word for line in text.splitlines() if line.startswith("  --") for word in line.split()[:1]}
        for words in (["study"], ["study", name])
        for text in [CliRunner().invoke(app, [*words, "--help"]).output]
    )
    schema = getattr(import_module(f"treegrowth.studies.{name}"), name.title())
    assert {"--replicates", "--out"} <= shared <= own
    assert own - shared == {f"--{option.replace('_', '-')}" for option in schema.model_fields}
