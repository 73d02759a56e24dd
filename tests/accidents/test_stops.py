"""Real signals and full disks, at every moment of a command's dealings with its folder."""

import itertools
import json
import multiprocessing
import os
import shutil
import signal
from concurrent.futures import ProcessPoolExecutor

import pytest

import treegrowth as tg
from tests.kept.make import SCENES
from treegrowth.io.folders import RUN, hold
from treegrowth.scene.registry import MODELS

if not hasattr(os, "fork"):
    pytest.skip("needs forks and signals", allow_module_level=True)

from tests.accidents import victim

YEARS = 4
QUICK = ["--no-picture", "--threads", 1]
STUDY = ["study", "sweep", "classic", "--vary", "wind.speed_m_s=10,20", "--years", 4]
STUDY += ["--replicates", 2, "--workers", 1]


@pytest.fixture(scope="module")
def elsewhere():
    """Calls a function in a process that has no other threads, and so may fork."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        yield lambda function, *given, **named: pool.submit(function, *given, **named).result(300)


@pytest.fixture
def prepared(elsewhere, tmp_path):
    """Gives a model's scene file, and the files of its unbroken run."""

    def prepare(model):
        tg.grow(SCENES[model], years=YEARS, out=tmp_path / model, picture=False)
        elsewhere(victim.warm_up, tmp_path / model / "scene.yaml")
        return tmp_path / model / "scene.yaml", contents(tmp_path / model)

    return prepare


def contents(folder, hidden_too=True):
    """All that two equal runs have in common."""
    found = {p.name: p for p in folder.iterdir() if hidden_too or not p.name.startswith(".")}
    found = {name: path.is_file() and path.read_bytes() for name, path in found.items()}
    if "summary.json" in found:
        summary = json.loads(found["summary.json"])
        found["summary.json"] = {k: v for k, v in summary.items() if not k.endswith("_s")}
    if "run.h5" in found:
        found["run.h5"] = tg.open_run(folder).segments.to_csv()
    return found


def assert_unmixed(folder, scratch):
    """Each file is what the folder's run.h5 would give."""
    shutil.rmtree(scratch, ignore_errors=True)
    whole = contents(tg.open_run(folder).save(scratch, picture=False))
    assert contents(folder, hidden_too=False).items() <= whole.items()


@pytest.mark.parametrize("model", MODELS)
def test_each_signal_in_turn_and_then_the_unbroken_result(model, prepared, elsewhere, tmp_path):
    (scene, unbroken), out = prepared(model), tmp_path / "out"
    grow, resume = ["grow", scene, "--out", out, *QUICK], ["resume", out, *QUICK]
    # Twice, as `timeout` sends it, and in the middle of the first save.
    status, said = elsewhere(victim.run, grow, out, [signal.SIGTERM] * 2, ("trees.csv", 1))
    assert (status, said.splitlines()[-1]) == (130, f"Continue with: treegrowth resume {out}")
    for kind, status in ((signal.SIGKILL, -9), (signal.SIGINT, 130), (signal.SIGHUP, 130)):
        assert elsewhere(victim.run, resume, out, [kind], ("stand.csv", 2)).status == status
        assert_unmixed(out, tmp_path / "scratch")
    assert elsewhere(victim.run, resume, out).status == 0
    assert contents(out) == unbroken


def test_a_kill_at_every_moment_of_replacing_another_run(prepared, elsewhere, tmp_path):
    (scene, _), out, older = prepared("classic"), tmp_path / "out", tmp_path / "older"
    tg.grow(SCENES["vida"], years=2, out=older, picture=False)
    unbroken = {
        "branch": contents(tg.grow(scene, years=1).save(tmp_path / "new", picture=False)),
        "vida": contents(older),
    }
    grow, found = ["grow", scene, "--years", 1, "--out", out, "--force", *QUICK], []
    for moment in itertools.count(1):
        shutil.rmtree(out, ignore_errors=True)
        shutil.copytree(older, out)
        assert elsewhere(victim.run, grow, out, [signal.SIGKILL], ("", moment)).status == -9
        assert_unmixed(out, tmp_path / "scratch")
        left = contents(out, hidden_too=False).keys()
        found.append(model := tg.resume(out, picture=False).scene.model)
        assert contents(out) == unbroken[model]
        if model == "branch" and left == unbroken[model].keys():
            break
    assert found == sorted(found, reverse=True)
    assert found[0] == "vida"


def test_a_kill_before_the_first_save_leaves_the_folder_to_grow(prepared, elsewhere, tmp_path):
    (scene, unbroken), out = prepared("classic"), tmp_path / "out"
    grow = ["grow", scene, "--out", out, *QUICK]
    assert elsewhere(victim.run, grow, out, [signal.SIGKILL], ("trees.csv", 1)).status == -9
    assert list(out.iterdir())
    assert elsewhere(victim.run, grow, out).status == 0
    assert contents(out) == unbroken


def test_a_killed_resume_keeps_its_new_total(prepared, elsewhere):
    out = prepared("classic")[0].parent
    resume = ["resume", out, "--years", 9, *QUICK]
    assert elsewhere(victim.run, resume, out, [signal.SIGKILL], ("run.h5", 6)).status == -9
    assert tg.open_run(out).year < tg.resume(out, picture=False).year == 9


@pytest.mark.parametrize("model", MODELS)
def test_a_full_disk_changes_nothing(model, prepared, elsewhere):
    scene, before = prepared(model)
    out, size = scene.parent, scene.with_name("run.h5").stat().st_size
    for file_bytes in (0, size // 2, size - 1):
        resume = ["resume", out, "--years", YEARS + 1, *QUICK]
        status, said = elsewhere(victim.run, resume, out, file_bytes=file_bytes)
        assert (status, said.splitlines()[0]) == (1, f"error: {out}: File too large")
        assert len(said.splitlines()) == 3
        assert contents(out) == before


def test_a_study_goes_on_after_each_accident(elsewhere, tmp_path):
    out, line = tmp_path / "out", [*STUDY, "--out", tmp_path / "out"]
    vary = {"wind.speed_m_s": [10, 20]}
    done = tg.study("sweep", "classic", vary=vary, years=4, replicates=2, workers=1)
    tg.grow(SCENES["vida"], years=2, out=out, picture=False)
    elsewhere(victim.warm_up, "classic")

    def saved():
        return len((out / "replicates.jsonl").read_bytes().splitlines()) - 1

    assert (
        elsewhere(victim.run, [*line, "--force"], out, [signal.SIGKILL], ("jsonl", 4)).status == -9
    )
    assert contents(out, hidden_too=False).keys() == {"replicates.jsonl", "scene.yaml"}
    status, said = elsewhere(victim.run, line, out, [signal.SIGTERM] * 2, ("jsonl", 8))
    assert (status, "the same command goes on" in said) == (130, True)
    assert 0 < saved() < 4
    full = (out / "replicates.jsonl").stat().st_size + 50
    status, said = elsewhere(victim.run, line, out, file_bytes=full)
    assert (status, "the same command goes on" in said) == (1, True)
    assert elsewhere(victim.run, line, out).status == 0
    assert (out / "runs.csv").read_text() == done.runs.to_csv(index=False)
    assert (saved(), contents(out).keys()) == (4, contents(done.save(tmp_path / "saved")).keys())


def test_one_command_at_a_time_writes_a_folder(prepared, elsewhere):
    scene, before = prepared("classic")
    out = scene.parent
    with hold(out, RUN):
        for line in (
            ["resume", out],
            *([*one, "--out", out, "--force"] for one in (["grow"], STUDY)),
        ):
            status, said = elsewhere(victim.run, line, out)
            assert (status, "another treegrowth command" in said) == (2, True)
    assert contents(out) == before


def test_ctrl_c_leaves_a_simulation_whole(monkeypatch):
    simulation, usual = tg.Simulation("classic"), signal.default_int_handler
    step, earlier = simulation._model.step, signal.signal(signal.SIGINT, usual)
    monkeypatch.setattr(
        simulation._model, "step", lambda: (signal.raise_signal(signal.SIGINT), step())
    )
    with pytest.raises(KeyboardInterrupt):
        simulation.step(5)
    monkeypatch.undo()
    assert signal.signal(signal.SIGINT, earlier) is usual
    simulation.step(2)
    assert simulation.result().trees.equals(tg.grow("classic", years=3).trees)
