import contextlib
import json
import os
import pickle
import signal
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from PIL import Image

import treegrowth as tg
from tests.waiting import PATIENCE_S, in_time, running, until
from treegrowth.cli.terminal import summarise

FILES = {"scene.yaml", "trees.csv", "stand.csv", "removals.csv", "run.h5", "summary.json"}
on_posix = pytest.mark.skipif(os.name != "posix", reason="needs signals and terminals")


def test_grow_writes_a_fresh_folder_with_a_picture_of_a_tree(command, tmp_path):
    (tmp_path / "runs/open-grown-1").mkdir(parents=True)
    done = command("grow", "--years", 25, "--seed", 3, "--set", "wind.speed_m_s=25")
    folder = tmp_path / done.stdout.splitlines()[-1]
    assert (done.returncode, folder.name) == (0, "open-grown-2")
    assert "\x1b" not in done.stderr
    assert {path.name for path in folder.iterdir()} == FILES | {"picture.png"}
    summary = json.loads((folder / "summary.json").read_text())
    assert (summary["seed"], summary["years"], summary["version"]) == (3, 25, tg.__version__)
    assert summary["segment_years"] == pd.read_csv(folder / "trees.csv")["segments"].sum()
    assert tg.open_run(folder).scene.wind.speed_m_s == 25
    red, green, _ = np.asarray(Image.open(folder / "picture.png").convert("RGB"), int).T
    assert 0.01 < (green > red + 25).mean() < 0.5


def test_resume_extends_a_run(command, tmp_path):
    command("grow", "classic", "--years", 5, "--out", "a", "--no-picture")
    assert command("resume", "a", "--years", 9, "--no-picture").returncode == 0
    assert {path.name for path in (tmp_path / "a").iterdir()} == FILES
    assert pd.read_csv(tmp_path / "a/stand.csv")["year"].tolist() == list(range(1, 10))
    refused = command("resume", "a", "--years", 3)
    assert (refused.returncode, "at least 9" in refused.stderr) == (2, True)
    stopped = command("resume", "a", "--years", 12, "--set", "segment_limit=2", "--no-picture")
    assert stopped.returncode == 1
    assert stopped.stderr.endswith("treegrowth resume a --set segment_limit=MORE\n")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["grow", "--set", "wind.sped_m_s=3"], "did you mean 'speed_m_s'"),
        (["grow", "--set", "plot.width_m=-3"], "greater than 0"),
        (["grow", "--set", "plot.width_m=3"], "outside the plot"),
        (["grow", "wall", "--set", "planting.0.at_m=[[20, 22.2]]"], "inside an obstacle"),
        (["grow", "--set", "voxel_m=0.001"], "GB of memory"),
        (["grow", "--set", "years"], "KEY=VALUE"),
        (["grow", "plantaton"], "did you mean 'plantation'"),
    ],
)
def test_bad_input_gets_status_2_and_touches_nothing(command, tmp_path, arguments, message):
    (tmp_path / "trees.csv").write_text("mine")
    for extra in ([], ["--out", ".", "--force"]):
        done = command(*arguments, *extra)
        assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
        assert message in done.stderr
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


def test_results_are_not_overwritten_without_force(command, tmp_path):
    (tmp_path / "trees.csv").write_text("mine")
    done = command("grow", "--out", ".")
    assert (done.returncode, "--force" in done.stderr) == (2, True)
    assert (tmp_path / "trees.csv").read_text() == "mine"


def test_list_show_and_check(command, tmp_path):
    listed = {tuple(line.split()[:2]) for line in command("list").stdout.splitlines()}
    assert {("scene", "classic"), ("species", "classic"), ("species", "oak")} <= listed
    (tmp_path / "mine.yaml").write_text(command("show", "classic", "--species").stdout)
    assert json.loads(command("check", "mine.yaml", "--json").stdout)["segment"]["length_m"] == 0.1
    assert "speed_m_s: 30" in command("check", "windy").stdout
    (tmp_path / "trees.csv").write_text("DBH (cm);species\n12,5;oak\nNA;ash\n")
    understood = json.loads(command("check", "trees.csv", "--json").stdout)
    assert understood == {"dbh_m": [0.125, None], "species": ["oak", "ash"]}


def test_help_imports_nothing_slow():
    code = "import sys, treegrowth.cli.main; print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, timeout=PATIENCE_S
    ).stdout
    assert "typer" in loaded.split()
    assert not {"numpy", "numba", "pandas", "pydantic", "matplotlib"} & set(loaded.split())


@on_posix
def test_a_terminal_gets_a_progress_bar(tmp_path):
    import pty

    ours, theirs = pty.openpty()
    line = [sys.executable, "-m", "treegrowth", "grow", "--years", "7", "--no-picture"]
    environment = os.environ | {"TERM": "xterm"}
    shown = b""
    streams = {"stderr": theirs, "stdout": subprocess.DEVNULL}
    with running(line, cwd=tmp_path, env=environment, **streams):
        os.close(theirs)
        with contextlib.suppress(OSError):  # how Linux ends a terminal
            while more := in_time(lambda: os.read(ours, 2**16)):  # the bar fills many reads
                shown += more
    os.close(ours)
    assert b"7/7" in shown


@on_posix
@pytest.mark.parametrize(("kind", "status"), [("SIGINT", 130), ("SIGKILL", -9)])
def test_a_stopped_run_resumes_to_the_unbroken_result(kind, status, tmp_path):
    code = (
        "import signal; signal.signal(signal.SIGINT, signal.default_int_handler);"
        "from treegrowth.api import grow; from treegrowth.cli.main import main;"
        "grow.CHECKPOINT_EVERY_S = 0; main()"
    )
    line = [sys.executable, "-c", code, "grow", "plantation", "--years", "9000", "--out", tmp_path]

    def has_saved():
        return (tmp_path / "run.h5").exists() and tg.open_run(tmp_path).year

    with running(line, stderr=subprocess.PIPE, text=True) as process:
        until(lambda: process.poll() is not None or has_saved())
        process.send_signal(getattr(signal, kind))
        _, said = process.communicate(timeout=PATIENCE_S)
        assert process.returncode == status
        assert kind == "SIGKILL" or "treegrowth resume" in said
    years = tg.open_run(tmp_path).year + 3
    resumed, unbroken = (
        tg.resume(tmp_path, years=years, picture=False),
        tg.grow("plantation", years=years),
    )
    pd.testing.assert_frame_equal(resumed.trees, unbroken.trees, check_exact=True)


def test_a_stand_is_summed_up_as_a_forester_would():
    run = tg.grow("plantation", years=20)
    basal_area = run.stand["basal_area_m2_ha"].iloc[-1]
    assert "The stand: 2,500 stems/ha, top height" in summarise(run)
    assert f"basal area {basal_area:.1f} m2/ha" in summarise(run)
    assert "stand" not in summarise(tg.grow(years=20))


@pytest.mark.parametrize("scene", ["open-grown", "vida-abies"])
def test_the_kernels_that_come_last_can_be_compiled_on_their_own(scene):
    job = pickle.dumps((tg.load_scene(scene).to_dict(), True))
    line = [sys.executable, "-m", "treegrowth.cli.compiling_ahead"]
    done = subprocess.run(line, input=job, capture_output=True, check=False, timeout=PATIENCE_S)
    assert (done.returncode, done.stderr) == (0, b"")
