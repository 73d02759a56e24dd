import os
import shutil
import subprocess

import numpy as np
import pytest
from PIL import Image

import treegrowth as tg
from treegrowth.studies.study import study

NAME = '=_<script>console.error("run")</script> $\\frac{$'
QUIET = "headless disable-gpu disable-quic no-first-run disable-background-networking"
QUIET += " disable-component-update disable-sync"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    scene = tg.load_scene("classic").to_dict()
    scene["species"] = {NAME: scene["species"]["classic"]}
    scene["planting"][0]["species"] = scene["description"] = NAME
    out = tmp_path_factory.mktemp("report")
    study("allometry", scene, replicates=3, workers=1, out=out)
    return out


def open_in_chromium(page, scratch):
    """The page's pixels, and what it wrote to the console."""
    if not (chromium := shutil.which("chromium")):
        pytest.skip("chromium is not installed")
    flags = [*QUIET.split(), "enable-logging=stderr", "window-size=1100,2400"]
    flags += [f"user-data-dir={scratch / 'profile'}", f"screenshot={scratch / 'page.png'}"]
    flags += ["no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
    line = [chromium, *(f"--{flag}" for flag in flags), page.as_uri()]
    log = subprocess.run(line, capture_output=True, text=True, timeout=120, check=True).stderr
    pixels = np.asarray(Image.open(scratch / "page.png").convert("RGB"), dtype=int)
    return pixels, [entry for entry in log.splitlines() if ":CONSOLE" in entry]


def test_users_text_stays_text(folder):
    page = (folder / "report.html").read_text()
    assert "<script" not in page
    assert "&lt;script&gt;" in page
    assert "'=_<script>" in (folder / "trees.csv").read_text()


def test_alone_in_a_browser_it_shows_its_plots_and_trees_with_no_error(folder, tmp_path):
    pixels, console = open_in_chromium(
        shutil.copy(folder / "report.html", tmp_path / "r.html"), tmp_path
    )
    red, green, blue = pixels[600:].T  # below the answer's green box
    assert console == []
    assert ((blue > red + 80) & (blue > green + 20)).sum() > 2000  # the plots' marks
    assert ((green > red + 15) & (green > blue + 40)).sum() > 1000  # leaves


def test_the_browser_would_tell_of_a_file_that_the_page_needs(folder, tmp_path):
    page = (folder / "report.html").read_text().replace("<h1>", '<img src="plot.png"><h1>')
    (tmp_path / "r.html").write_text(page)
    assert open_in_chromium(tmp_path / "r.html", tmp_path)[1]
