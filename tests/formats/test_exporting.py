import os
import subprocess
import sys
import time
from contextlib import contextmanager

import pytest
from typer.testing import CliRunner

import treegrowth as tg
from tests.formats.samples import made_of, stand, treegrowth
from tests.waiting import PATIENCE_S, in_time, running
from treegrowth.cli.main import app
from treegrowth.io.export.by_suffix import SUFFIXES
from treegrowth.io.writing import replacing


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("x.fbx", {}, r"\.fbx is not a known suffix; choose from \.glb, \.obj, .* \.vti"),
        ("x", {}, "has no suffix; choose from"),
        ("x.glb", {"tree": 7}, "living trees: 0 to 1"),
        ("x.glb", {"year": 99}, "choose from 1 to 12"),
        ("x.obj", {"detail": "finest"}, "choose from low, medium, high"),
        ("x.qsm.csv", {}, "holds one tree, so give --tree; living trees: 0 to 1"),
        ("x.mat", {}, "holds one tree, so give --tree"),
        ("x.glb", {"triangles": 499}, "triangles: must be a whole number from 500 up"),
        ("x.glb", {"lods": 2.5}, "lods: must be a whole number from 1 to 8"),
        ("x.glb", {"animate": "wnd"}, "did you mean 'wind'"),
        ("x.obj", {"up": "x"}, "choose from y, z"),
        ("x.obj", {"animate": "wind"}, r"--animate means nothing in a \.obj file; .* write \.glb"),
        ("x.csv", {"triangles": 900}, r"--triangles means nothing in a \.csv file"),
        ("x.glb", {"lod_files": True}, "give --lods too"),
        ("x.vti", {"tree": 0}, "leave out --tree"),
    ],
)
def test_bad_input_is_told_what_would_be_right(name, options, message, tmp_path):
    (tmp_path / name).write_text("earlier work")
    with pytest.raises(tg.InputError, match=message):
        stand().export(tmp_path / name, **options)
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {name: "earlier work"}


def test_a_folder_is_made_but_never_replaced(tmp_path):
    assert stand().export(tmp_path / "new.glb/X.CSV").read_text().startswith("tree,segment")
    with pytest.raises(tg.InputError, match="is a folder"):
        stand().export(tmp_path / "new.glb")


def test_with_every_tree_dead_there_are_tables_but_no_mesh(tmp_path):
    assert made_of().export(tmp_path / "x.csv").read_text().count("\n") == 1
    assert "/P" not in made_of().export(tmp_path / "x.mtg").read_text()
    assert "<ImageData" in made_of().export(tmp_path / "x.vti").read_text()
    with pytest.raises(tg.InputError, match="no tree is alive in year 12"):
        made_of().export(tmp_path / "x.glb")


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_full_disk_leaves_the_earlier_file_and_nothing_else(suffix, tmp_path):
    resource = pytest.importorskip("resource")
    path, tree = tmp_path / f"x{suffix}", None if suffix == ".vti" else 0
    stand().export(path, tree=tree, year=3)
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    allowed = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (500, allowed[1]))
    try:
        with pytest.raises(OSError, match="too large"):
            stand().export(path, tree=tree)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, allowed)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


@contextmanager
def writer_of(path):
    """A process that has begun to write a file, and waits."""
    script = (
        "import pathlib, sys; from treegrowth.io.writing import replacing\n"
        "with replacing(pathlib.Path(sys.argv[1])) as partial:\n"
        "    partial.write_text('whole'); print(flush=True); sys.stdin.read()"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with running([sys.executable, "-c", script, path], **pipes) as writer:
        in_time(writer.stdout.readline)
        yield writer
        writer.communicate(timeout=PATIENCE_S)


def test_the_next_export_clears_what_a_killed_one_left_and_spares_a_live_one(tmp_path):
    with writer_of(tmp_path / "a.obj") as killed, writer_of(tmp_path / "b.png"):
        killed.kill()
        killed.wait(PATIENCE_S)
        (tmp_path / f".partial-{killed.pid}-old.mtl").touch()  # as release 0.2.0 named it
        (tmp_path / ".partial-notes.txt").touch()
        assert len(list(tmp_path.iterdir())) == 4
        stand().export(tmp_path / "c.csv")
    assert {path.name for path in tmp_path.iterdir()} == {".partial-notes.txt", "b.png", "c.csv"}
    assert (tmp_path / "b.png").read_text() == "whole"


def test_a_partial_file_of_another_machine_is_cleared_only_after_a_day(tmp_path):
    fresh, old = (tmp_path / f".partial-999999999@00000000-{name}" for name in "ab")
    for path, age_s in ((fresh, 3_600), (old, 90_000)):
        path.touch()
        os.utime(path, (time.time() - age_s,) * 2)
    with replacing(tmp_path / "c") as partial:
        partial.touch()
    assert (fresh.exists(), old.exists()) == (True, False)


def test_the_command_says_what_a_mat_file_lacks(tmp_path):
    folder = stand().save(tmp_path / "run", picture=False)
    done = CliRunner().invoke(app, ["export", str(folder), str(tmp_path / "a.mat"), "--tree=0"])
    assert "lacks TreeQSM's measures of the crown" in done.stderr


@pytest.mark.filterwarnings("ignore:the blades")
def test_the_command_passes_on_its_options(tmp_path):
    folder, path = stand().save(tmp_path / "run", picture=False), tmp_path / "a.stl"
    done = treegrowth("export", folder, path, "--tree=1", "--year=8", "--detail=low", "--no-leaves")
    assert (done.returncode, done.stdout) == (0, f"{path}\n")
    same = stand().export(tmp_path / "b.stl", tree=1, year=8, detail="low", leaves=False)
    assert path.read_bytes() == same.read_bytes()

    options = {"triangles": 600, "lods": 2, "share": 1, "animate": "wind", "up": "z"}
    flags = [f"--{name}={value}" for name, value in options.items()]
    treegrowth(
        "export", folder, tmp_path / "a.glb", *flags, "--obstacles", "--centre", "--no-textures"
    )
    same = stand().export(
        tmp_path / "b.glb", obstacles=True, centre=True, textures=False, **options
    )
    assert (tmp_path / "a.glb").read_bytes() == same.read_bytes()
