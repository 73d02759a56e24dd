"""Small runs and hand-made trees for the tests of formats and pictures."""

import functools
import subprocess
import sys
from dataclasses import replace

import numpy as np

import treegrowth as tg
from tests.waiting import PATIENCE_S
from treegrowth.core.geometry import CYLINDER, PLACED_TREE, Geometry


@functools.cache
def stand():
    """Two trees and a wall. Tree 0 is on the plot's edge, and 1 has needles. No fine twigs."""
    scene = {
        "plot": {"width_m": 8, "depth_m": 6},
        "planting": [
            {"species": "broadleaf", "at_m": [[0.05, 3]]},
            {"species": "fir", "at_m": [[4, 2]]},
        ],
        "species": {
            "broadleaf": {"extend": "broadleaf", "look": {"twig_habit": None}},
            "fir": {"extend": "broadleaf", "look": {"foliage": "needles", "twig_habit": None}},
        },
        "obstacles": [{"box": {"min_m": [3, 5, 0], "max_m": [6, 5.5, 2]}}],
    }
    return tg.grow(scene, years=12, threads=1)


@functools.cache
def classic():
    """One tree whose short segments zigzag."""
    return tg.grow("classic", years=25, threads=1)


def made_of(*segments):
    """A run of one tree at (2, 3), from rows of parent, far end, diameter and leaf area."""
    cylinders = np.zeros(len(segments), CYLINDER)
    for row, (parent, end_m, diameter_m, leaf_area_m2) in enumerate(segments):
        cylinders[row] = (parent, *end_m, diameter_m, leaf_area_m2, 1, 1e6, 1, row)
    trees = np.array([(0, 0, 2, 3, len(segments))] * bool(segments), PLACED_TREE)
    stored, year = stand()._stored, stand().year
    scene = stored.scene.model_copy(update={"obstacles": ()})
    return tg.Run(replace(stored, scene=scene, geometries={year: Geometry(year, trees, cylinders)}))


def ends_m(table):
    """The near and far ends in a cylinder table."""
    return [table[[f"{end}_{axis}_m" for axis in "xyz"]].to_numpy() for end in ("start", "end")]


def volume_m3(table):
    start_m, end_m = ends_m(table)
    return (np.pi * table["diameter_m"] ** 2 / 4 * np.linalg.norm(end_m - start_m, axis=1)).sum()


def leafy(picture):
    """Which pixels are as green as a leaf."""
    return picture[..., 1] > picture[..., [0, 2]].max(axis=2) + 25


def command_line(*arguments):
    return [sys.executable, "-m", "treegrowth", *map(str, arguments)]


def treegrowth(*arguments, **options):
    return subprocess.run(
        command_line(*arguments), capture_output=True, text=True, timeout=PATIENCE_S, **options
    )
