"""The real command, on a virtual screen, driven by real keys and clicks."""

import os
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager
from functools import partial

import numpy as np
import pytest
from PIL import Image, ImageGrab

import treegrowth as tg
from tests.formats.samples import command_line, leafy, stand, treegrowth
from tests.waiting import PATIENCE_S, in_time, running


@pytest.fixture(scope="module")
def screen():
    if not (shutil.which("Xvfb") and shutil.which("xdotool")):
        pytest.skip("needs Xvfb and xdotool")
    command = [
        "Xvfb",
        "-displayfd",
        "1",
        "-nolisten",
        "tcp",
        "-noreset",
        "-screen",
        "0",
        "1200x800x24",
    ]
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with running(command, subprocess.Popen.terminate, **streams) as server:
        yield os.environ | {"DISPLAY": f":{int(in_time(server.stdout.readline))}"}


class User:
    def __init__(self, screen, process):
        self.screen, self.process = screen, process

    def do(self, *action):
        command = ["xdotool", *map(str, action)]
        options = {"env": self.screen, "capture_output": True, "text": True}
        return subprocess.run(command, timeout=PATIENCE_S, **options).stdout

    def wait_for(self, probe, wanted):
        deadline_s = time.monotonic() + PATIENCE_S
        while not wanted(found := probe()):
            assert self.process.poll() is None, in_time(self.process.stderr.read)
            assert time.monotonic() < deadline_s, found
            time.sleep(0.1)
        return found

    def reads(self, words):
        """Wait until the title has these words."""
        search = ["search", "--onlyvisible", "--name", "treegrowth", "getwindowname"]
        return self.wait_for(lambda: self.do(*search), lambda title: words in title)

    def sees(self, wanted):
        """Wait until the view, between the panels, is as wanted."""
        grab = partial(ImageGrab.grab, (240, 40, 1000, 750), xdisplay=self.screen["DISPLAY"])
        return self.wait_for(lambda: np.asarray(in_time(grab), int), wanted)

    def drags_left_until(self, wanted):
        def nudged(view):
            self.do("mousemove_relative", "--", -10, 0)
            return wanted(view)

        self.do("mousemove", 1100, 400, "mousedown", 1)
        self.sees(nudged)
        self.do("mouseup", 1)


@contextmanager
def viewing(screen, folder, *arguments):
    command = command_line("view", *arguments)
    with running(command, env=screen, cwd=folder, stderr=subprocess.PIPE) as process:
        user = User(screen, process)
        user.reads("Year")
        user.do("mousemove", 600, 400)
        yield user
        user.do("key", "q")
        _, said = process.communicate(timeout=PATIENCE_S)
        assert process.returncode == 0
        assert [line for line in said.splitlines() if not line.startswith(b"Compiling")] == []


def differs(view, other):
    return (view != other).any(axis=2).mean() > 0.05


def green(view):
    return np.count_nonzero(leafy(view))


def leafy_column(view):
    return np.median(np.nonzero(leafy(view))[1])


def violet(view):
    return np.count_nonzero(view[..., 2] > view[..., 1] + 40)


def test_a_run_is_scrubbed_recoloured_sliced_tiled_and_photographed(screen, tmp_path):
    with viewing(screen, tmp_path, stand().save(tmp_path / "run", picture=False)) as user:
        user.reads("Year 12: 2 living trees")
        grown = user.sees(lambda view: green(view) > 3000)

        user.do("mousemove", 1100, 780, "mousedown", 1, "mousemove", 325, 780, "mouseup", 1)
        user.reads("Year 3:")
        user.sees(lambda view: 0 < green(view) < green(grown) / 2)
        user.do("key", "Right")
        user.reads("Year 4:")
        user.do("key", "End")
        user.sees(lambda view: np.array_equal(view, grown))  # so scrubbing left the camera alone

        user.drags_left_until(lambda view: differs(view, grown))
        user.do("key", "r")
        user.sees(lambda view: np.array_equal(view, grown))
        user.do("click", 4, "click", 4)
        user.sees(lambda view: green(view) > 1.2 * green(grown))
        user.do("key", "r", "keydown", "Shift_L")
        user.drags_left_until(lambda view: leafy_column(view) < leafy_column(grown) - 100)
        user.do("keyup", "Shift_L")

        user.do("key", "ctrl+x", "r", "c")
        user.reads("stress colours")
        stressed = user.sees(lambda view: green(view) == 0 and violet(view) > 100)
        user.do("key", "p")
        user.reads("saved treegrowth-1.png")
        saved = np.asarray(Image.open(tmp_path / "treegrowth-1.png"), int)
        assert violet(saved[40:750, 240:1000]) == pytest.approx(violet(stressed), rel=0.1)

        user.do("key", "t")
        tiled = user.sees(lambda view: differs(view, stressed))
        user.do("key", "t")
        user.sees(lambda view: not differs(view, stressed))
        user.do("click", 4, "click", 4, "click", 4, "key", "t")
        user.sees(lambda view: not differs(view, tiled))  # tiling reframes, even after a zoom
        user.do("key", "t", "s", "s")
        user.reads("light at x = 4.25 m")
        user.do("key", "Down")
        user.reads("light at x = 3.75 m")
        user.sees(lambda view: np.count_nonzero(view[..., 0] > view[..., 2] + 120) > 20_000)
        user.do("key", "w")
        user.reads("wind at x = 3.75 m")
        user.sees(lambda view: np.count_nonzero(view[..., 0] > view[..., 2] + 120) < 2_000)


def test_a_map_lies_on_the_ground_with_the_north_to_the_right(screen, tmp_path):
    run = tg.grow("habitat-depth", years=2, overrides={"site.soil_depth_m.gradient.toward_deg": 0})
    with viewing(screen, tmp_path, run.save(tmp_path / "run", picture=False)) as user:
        user.do("key", "m")
        user.reads("map of soil_depth_m")
        view = user.sees(lambda view: violet(view) > 10_000)
        shallow, deep = view[..., 2] > view[..., 1] + 40, view[..., 0] > view[..., 2] + 120
        assert np.nonzero(shallow)[1].mean() + 200 < np.nonzero(deep)[1].mean()
        user.do("key", "c")
        user.wait_for(lambda: user.reads("light colours"), lambda title: "map of" not in title)


def test_a_scene_grows_live_and_plays_again(screen, tmp_path):
    (tmp_path / "scene.yaml").write_text(
        "years: 8\nplanting: [{species: broadleaf, at_m: [[9, 9]]}]"
    )
    with viewing(screen, tmp_path, "scene.yaml", "--threads", 1) as user:
        user.wait_for(lambda: user.reads("Year 8: 1 living tree"), lambda t: "playing" not in t)
        user.sees(lambda view: green(view) > 1000)
        user.do("key", "Home")
        user.reads("Year 1:")
        user.do("key", "space")
        user.reads("Year 8:")


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere there is always a display")
def test_with_no_display_it_points_to_render():
    unset = {key: value for key, value in os.environ.items() if not key.endswith("DISPLAY")}
    done = treegrowth("view", env=unset)
    assert done.returncode == 1
    assert done.stderr.startswith("error: there is no display")
    assert "treegrowth render" in done.stderr
