"""Stand-ins for what Windows refuses: to touch a file that is open, and over 61 workers."""

import errno
import io
import os
import sys
import warnings
from pathlib import Path, PureWindowsPath
from types import SimpleNamespace

import pandas as pd
import pytest

import treegrowth as tg
from tests.kept.make import SCENES
from treegrowth.api import grow as growing
from treegrowth.io import in_use
from treegrowth.studies import processes

SCENE = SCENES["vida"]
SWEEP = {"vary": {"world.lightIntensity": [0.9, 1]}, "years": 3, "workers": 1}
PENDING = "treegrowth-pending"


@pytest.fixture
def opened(monkeypatch):
    """The files in this set can be read, but not written, moved, replaced or removed."""
    paths = set()

    def guard(module, name, places):
        real = getattr(module, name)

        def guarded(*given, **named):
            only_reads = module is io and not set("wa+") & set((*given, "r")[1])
            named_paths = {Path(one) for one in given[:places] if not isinstance(one, int)}
            if named_paths & paths and not only_reads:
                raise PermissionError(errno.EACCES, "Permission denied", str(given[0]))
            return real(*given, **named)

        monkeypatch.setattr(module, name, guarded)

    for place in ((os, "replace", 2), (os, "rename", 2), (os, "unlink", 1), (io, "open", 1)):
        guard(*place)
    monkeypatch.setattr(in_use, "PATIENCE_S", 0)
    monkeypatch.setattr(growing, "CHECKPOINT_EVERY_S", 0)
    monkeypatch.setattr(growing, "_MOST_TIME_ON_CHECKPOINTS", float("inf"))
    return paths


def files(folder):
    return {path.name: path.is_file() and path.read_bytes() for path in folder.iterdir()}


def tables(folder):
    return {name: text for name, text in files(folder).items() if name.endswith(".csv")}


@pytest.fixture
def unbroken(tmp_path):
    return tg.grow(SCENE, years=4).save(tmp_path / "unbroken", picture=False)


@pytest.fixture
def out(tmp_path):
    return tg.grow(SCENE, years=2).save(tmp_path / "out", picture=False)


@pytest.mark.parametrize("name", ["stand.csv", "trees.csv", "seeds.csv"])
def test_an_open_table_costs_nothing(name, opened, out, unbroken):
    old, beside = (out / name).read_bytes(), name.replace(".", ".pending.")
    opened.add(out / name)
    with pytest.warns(UserWarning, match=f"{name} is open in another program.* in {beside}"):
        tg.resume(out, years=4, picture=False)
    assert tg.open_run(out).year == 4
    assert tables(out) == tables(unbroken) | {name: old, beside: tables(unbroken)[name]}
    opened.clear()
    tg.resume(out, picture=False)
    assert (tables(out), files(out).keys()) == (tables(unbroken), files(unbroken).keys())


def test_nor_does_an_open_picture_or_an_open_stand_in(opened, out):
    for name in ("picture.png", "stand.pending.csv", "stand.csv"):
        (out / name).write_text("old")
        opened.add(out / name)
    with pytest.warns(UserWarning, match="out of date"):
        tg.resume(out, years=3)
    assert (out / "picture.pending.png").read_bytes().startswith(b"\x89PNG")
    assert len(pd.read_csv(out / "stand.pending.pending.csv")) == 3


def test_a_file_that_is_let_go_in_a_moment_is_waited_for(opened, out, unbroken, monkeypatch):
    opened.update({out / "stand.csv"})
    clock = SimpleNamespace(monotonic=lambda: 0, sleep=lambda _: opened.clear())
    monkeypatch.setattr(in_use, "time", clock)
    monkeypatch.setattr(in_use, "PATIENCE_S", 1)
    with warnings.catch_warnings(action="error"):
        tg.resume(out, years=4, picture=False)
    assert tables(out) == tables(unbroken)


def test_an_open_run_is_refused_before_any_work(opened, out):
    before = files(out)
    opened.add(out / "run.h5")
    for replace in (
        lambda: tg.resume(out, years=4),
        lambda: tg.study("sweep", SCENE, out=out, force=True, **SWEEP),
    ):
        with pytest.raises(tg.InputError, match=r"run\.h5 is open in another program"):
            replace()
    assert files(out) == before


def test_a_run_that_is_opened_meanwhile_is_saved_beside_it(opened, out, unbroken):
    before = {}

    def open_it(year, _):
        if year == 3:
            opened.add(out / "run.h5")
            before.update(tables(out))

    with pytest.warns(UserWarning, match=PENDING), pytest.raises(OSError, match="once it is"):
        tg.resume(out, years=4, picture=False, progress=open_it)
    assert (tg.open_run(out).year, tables(out)) == (2, before)
    assert (tg.open_run(out / PENDING).year, tables(out / PENDING)) == (4, tables(unbroken))
    opened.clear()
    tg.resume(out, picture=False, progress=lambda *_: pytest.fail("a year was grown again"))
    assert (tables(out), files(out).keys()) == (tables(unbroken), files(unbroken).keys())


def test_one_that_is_closed_again_leaves_no_trace(opened, out, unbroken):
    def open_it(year, _):
        opened.symmetric_difference_update({out / "run.h5"})

    with pytest.warns(UserWarning, match=PENDING):
        tg.resume(out, years=4, picture=False, progress=open_it)
    assert (tables(out), files(out).keys()) == (tables(unbroken), files(unbroken).keys())


def test_a_study_loses_no_run_to_an_open_journal_or_table(opened, tmp_path):
    def sweep(replicates, progress=None):
        asked = SWEEP | {"replicates": replicates, "progress": progress}
        return tg.study("sweep", SCENE, out=tmp_path, **asked)

    def open_it(done, _):
        if done == 1:
            opened.add(tmp_path / "replicates.jsonl")

    with pytest.warns(UserWarning, match=PENDING), pytest.raises(OSError, match="same command"):
        sweep(2, open_it)
    opened.clear()
    to_grow = []
    sweep(2, lambda _, total: to_grow.append(total))
    assert (to_grow, (tmp_path / PENDING).exists()) == ([0], False)
    opened.update({tmp_path / "runs.csv", tmp_path / "report.html"})
    with pytest.warns(UserWarning, match="out of date"):
        done = sweep(3)
    assert (tmp_path / "runs.pending.csv").read_text() == done.runs.to_csv(index=False)
    assert "6 runs" in (tmp_path / "report.pending.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("name", "held"),
    [("a.csv", "a.csv"), ("a.obj", "a.obj"), ("a.obj", "a.mtl"), ("a.vida.csv", "a.dead.vida.csv")],
)
def test_an_export_changes_none_of_its_files_if_one_is_open(name, held, opened, tmp_path):
    run = tg.grow(SCENE, years=4)
    run.export(tmp_path / name, year=1, detail="low")
    before = files(tmp_path)
    opened.add(tmp_path / held)
    with pytest.raises(tg.InputError, match=f"{held}: is open in another program"):
        run.export(tmp_path / name, detail="low")
    assert files(tmp_path) == before


@pytest.mark.parametrize(
    ("platform", "folder", "typed"),
    [
        ("win32", "oaks", "oaks"),
        ("win32", r"runs\oak-1", r'"runs\oak-1"'),
        ("win32", r"C:\Oak & ash", r'"C:\Oak & ash"'),
        ("linux", "oak & ash", "'oak & ash'"),
        ("linux", "-oaks", "./-oaks"),
    ],
)
def test_the_hint_to_resume_is_in_the_shells_own_quotes(platform, folder, typed, monkeypatch):
    monkeypatch.setattr(growing, "sys", SimpleNamespace(platform=platform))
    assert growing._as_typed(PureWindowsPath(folder)) == typed


def test_a_pool_is_no_larger_than_windows_allows(monkeypatch):
    monkeypatch.setattr(processes, "sys", SimpleNamespace(platform="win32", modules=sys.modules))
    with processes.Pool(128) as pool:
        assert pool._max_workers == 61
