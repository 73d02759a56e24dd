"""A study's folder through interruptions, failures and second thoughts."""

import json
import os
import signal
import subprocess
import sys

import pandas as pd
import psutil
import pytest

import treegrowth as tg
from tests.kept.make import SCENES
from tests.waiting import running, until
from treegrowth import InputError
from treegrowth.studies.study import study


def grow_into(folder, **arguments):
    """The study, and how many runs it had to grow."""
    totals = []
    arguments = {"replicates": 2, "years": 5, "workers": 1} | arguments
    done = study(
        "allometry",
        "classic",
        out=folder,
        progress=lambda _, total: totals.append(total),
        **arguments,
    )
    return done, totals[0]


def test_only_missing_replicates_are_grown_and_a_cut_line_is_one(tmp_path):
    assert grow_into(tmp_path)[1] == 2
    journal = tmp_path / "replicates.jsonl"
    journal.write_bytes(journal.read_bytes()[:-40])
    extended, grown = grow_into(tmp_path, replicates=5)
    assert grown == 4
    assert grow_into(tmp_path, replicates=5)[1] == 0
    pd.testing.assert_frame_equal(extended.runs, grow_into(None, replicates=5)[0].runs)


def test_other_results_are_kept_unless_forced(tmp_path):
    done, _ = grow_into(tmp_path)
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    for overwrite in (lambda: grow_into(tmp_path, seed=1), lambda: done.save(tmp_path)):
        with pytest.raises(InputError, match="--force"):
            overwrite()
    assert before == {path: path.read_bytes() for path in tmp_path.iterdir()}
    assert grow_into(tmp_path, diameter="basal_diameter_m", force=True)[1] == 0
    assert grow_into(tmp_path, seed=1, force=True)[1] == 2
    assert json.loads((tmp_path / "summary.json").read_text())["seed"] == 1


def test_not_even_force_replaces_the_table_that_the_study_reads(tmp_path):
    (table := tmp_path / "trees.csv").write_text("dbh_m,height_m\n0.1,9\n")
    with pytest.raises(InputError, match="would be replaced"):
        grow_into(tmp_path, table=table, force=True)
    assert list(tmp_path.iterdir()) == [table]


def test_failed_runs_are_in_every_output(command, tmp_path):
    done = command(
        "study",
        "sweep",
        "classic",
        "--vary",
        "segment_limit=5,1000000",
        "--years",
        12,
        "--replicates",
        2,
        "--workers",
        1,
        "--out",
        "out",
    )
    errors = pd.read_csv(tmp_path / "out" / "runs.csv")["error"]
    assert done.returncode == 1
    assert "2 of 4 runs FAILED" in done.stdout
    assert errors.str.contains("segment_limit is 5", na=False).tolist() == [
        True,
        True,
        False,
        False,
    ]
    assert len(json.loads((tmp_path / "out" / "summary.json").read_text())["failures"]) == 2
    assert "segment_limit is 5" in (tmp_path / "out" / "report.html").read_text()


def test_python_is_warned_when_runs_fail(tmp_path):
    with pytest.warns(UserWarning, match="2 of the runs failed"):
        done, _ = grow_into(tmp_path, overrides={"segment_limit": 1})
    assert done.answer.startswith("There is no answer.")


def test_bad_input_gives_one_message_and_no_folder(command, tmp_path):
    done = command("study", "phototropism", "--spacings-m", "1,2")
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "no option of the study phototropism" in done.stderr
    assert not list(tmp_path.iterdir())


def test_list_names_the_studies(command):
    assert "study    spacing" in command("list").stdout


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
def test_after_ctrl_c_and_a_kill_the_same_command_finishes(command, tmp_path):
    arguments = ["study", "phototropism", "classic", "--replicates", "20", "--workers", "2"]
    journal = tmp_path / "runs" / "phototropism-1" / "replicates.jsonl"

    def saved():
        return journal.read_bytes().split(b"\n")[1:-1] if journal.exists() else []

    def stop_midway(stop):
        line, before = [sys.executable, "-m", "treegrowth", *arguments], len(saved())
        with running(
            line,
            cwd=tmp_path,
            stderr=subprocess.PIPE,
            text=True,
            start_new_session=True,
            preexec_fn=lambda: signal.signal(
                signal.SIGINT, signal.SIG_DFL
            ),  # background jobs ignore it
        ) as process:
            until(lambda: len(saved()) >= before + 3 or process.poll() is not None)
            workers = psutil.Process(process.pid).children()
            stop(process.pid)
            _, stderr = process.communicate(timeout=60)  # ends when the workers have, too
        assert len(workers) >= 2
        return process.returncode, stderr

    status, stderr = stop_midway(lambda pid: os.killpg(pid, signal.SIGINT))
    assert (status, stderr.count("\n")) == (130, 1)
    assert "the same command goes on" in stderr
    assert stop_midway(lambda pid: os.kill(pid, signal.SIGKILL))[0] == -signal.SIGKILL
    assert 6 <= len(earlier := saved()) < 40
    assert command(*arguments).returncode == 0
    assert (len(saved()), saved()[: len(earlier)]) == (40, earlier)
    unbroken = study("phototropism", "classic", replicates=20, workers=1).runs
    assert (journal.parent / "runs.csv").read_text() == unbroken.to_csv(index=False)


def test_not_even_force_replaces_the_run_that_the_study_reads(tmp_path):
    tg.grow("classic", years=5, out=tmp_path, picture=False)
    with pytest.raises(InputError, match="would be replaced"):
        study("allometry", tmp_path, out=tmp_path, force=True)
    assert tg.open_run(tmp_path).year == 5


def test_a_malformed_line_is_grown_again_and_a_newer_journal_is_left_alone(tmp_path):
    grow_into(tmp_path)
    journal = tmp_path / "replicates.jsonl"
    heading, first, second = map(json.loads, journal.read_text().splitlines())
    second["record"]["trees"]["year"].pop()
    journal.write_text("\n".join(map(json.dumps, (heading, first, second))))
    assert grow_into(tmp_path)[1] == 1
    journal.write_text(json.dumps(heading | {"format_version": 2, "written_by": "9.0"}))
    with pytest.raises(InputError, match=r"from treegrowth 9\.0.*upgrade"):
        grow_into(tmp_path)


def test_the_trees_cut_from_a_landscape_are_counted():
    scene = SCENES["landscape"] | {"years": 9}
    (row,) = study("sweep", scene, vary={"years": [9]}, replicates=1, workers=1).runs.iloc
    causes = tg.grow(scene, seed=int(row["seed"])).removals["cause"]
    assert row["trees_cut"] == causes.isin(["thinned", "felled"]).sum() > 0
