"""Whole commands, from the start of the process to its end, beside those of release 0.1.0."""

import json
import statistics
import tempfile
from argparse import Namespace
from functools import partial
from pathlib import Path

from benchmarks.compare import installed
from benchmarks.growth.steps import YEARS, Rows
from benchmarks.measuring import command_cost, ratio_of

FIRST_RELEASE = "ac5d0d9"


def hectare(_: Namespace) -> Rows:
    def cost(environment: dict[str, str]) -> tuple[float, float, float]:
        sides = ("--set", "plot.width_m=100", "--set", "plot.depth_m=100")
        with tempfile.TemporaryDirectory() as out:
            whole = command_cost("grow", "plantation", *sides, "--out", out, **environment)
            steps_s = json.loads(Path(out, "summary.json").read_text())["simulation_wall_s"]
        return whole.wall_s, whole.peak_bytes / 1e9, 1e3 * steps_s / YEARS

    with installed(FIRST_RELEASE) as before:
        for environment in ({}, before):
            command_cost("grow", "plantation", **environment)  # compiles, if need be
        rounds = [(cost({}), cost(before)) for _ in range(3)]
    for column, (measure, unit, most) in enumerate(
        [
            ("A hectare at 2 m for 60 years, the whole command", "s", 0.6),
            ("Its peak memory", "GB", 0.7),
            ("A hectare-year of its steps, on all cores", "ms", None),
        ]
    ):
        ours, theirs = (statistics.median(pair[side][column] for pair in rounds) for side in (0, 1))
        figures = f"{ours / theirs:.2f}: {ours:.3g} {unit} against {theirs:.3g}"
        yield measure, f"{most} of 0.1.0's" if most else "", figures, most and ours <= most * theirs


def grow(options: Namespace) -> Rows:
    def first_s(environment: dict[str, str]) -> float:
        with tempfile.TemporaryDirectory() as empty:
            return command_cost("grow", TREEGROWTH_CACHE_DIR=empty, **environment).wall_s

    def later_s(environment: dict[str, str]) -> float:
        return command_cost("grow", **environment).wall_s

    with installed(FIRST_RELEASE) as before:
        later_s({}), later_s(before)
        for measure, seconds, rounds, most in (
            ("The first `treegrowth grow`, which compiles", first_s, 3, 0.5),
            ("Every later one, with its picture", later_s, options.rounds, 0.7),
        ):
            ratio = ratio_of(partial(seconds, {}), partial(seconds, before), rounds)
            figures = f"{ratio}: {ratio.above:.3g} s against {ratio.below:.3g}"
            yield measure, f"{most} of 0.1.0's", figures, ratio.times <= most


def instant(options: Namespace) -> Rows:
    walls_s = [
        statistics.median(command_cost(argument).wall_s for _ in range(options.rounds))
        for argument in ("--help", "list")
    ]
    figures = "{:.2f} and {:.2f} s".format(*walls_s)
    yield "`treegrowth --help`, `treegrowth list`", "0.3 s", figures, max(walls_s) <= 0.3
