"""The checkout beside release 0.2.0: the warm yearly steps on one core, and whole commands."""

import json
import statistics
import tempfile
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from benchmarks.compare import Grower, command_s, grower, installed, steps_s
from benchmarks.growth.steps import YEARS, Rows
from benchmarks.measuring import Ratio, command_cost, ratio_of, square

RELEASE = "3c974b8"
_RUNS_A_ROUND = 3  # of the steps, which are short


@contextmanager
def _growers() -> Iterator[tuple[Grower, Grower]]:
    with installed(RELEASE) as before, grower({}) as ours, grower(before) as theirs:
        yield ours, theirs


def _row(measure: str, ratio: Ratio, most: float, unit: str = "s") -> tuple[str, str, str, bool]:
    figures = f"{ratio}: {ratio.above:.3g} {unit} against {ratio.below:.3g}"
    return measure, f"{most} of 0.2.0's", figures, ratio.times <= most


def plots(options: Namespace) -> Rows:
    with _growers() as (ours, theirs):
        for scale, most in ((1, 0.4), (2, 0.15)):
            for name in ("broadleaf", "spruce", "pine"):
                plot = square(40) | {"planting.0.species": name}
                now = steps_s(ours, "plantation", plot | {"segment_scale": scale})
                ratio = ratio_of(now, steps_s(theirs, "plantation", plot), 2 * options.rounds)
                yield _row(f"40 m of `{name}`, at `segment_scale: {scale}`", ratio, most)


def rate(options: Namespace) -> Rows:
    def millions_s(grow: Grower) -> float:
        summary = grow("plantation", {})
        return summary["segment_years"] / summary["simulation_cpu_s"] / 1e6

    with _growers() as growers:
        turns = [partial(millions_s, grow) for grow in growers]
        ratio_of(*turns, 1)
        ratio = ratio_of(*turns, _RUNS_A_ROUND * options.rounds)
    figures = f"{ratio}: {ratio.above:.3g} million against {ratio.below:.3g}"
    yield "Segment-years a second in `plantation`", "1.75 of 0.2.0's", figures, ratio.times >= 1.75


def classic(options: Namespace) -> Rows:
    with _growers() as growers:
        ours, theirs = (grow("classic-plantation", {})["segment_years"] for grow in growers)
        assert ours == theirs, "the published rules give another result than they did"
        turns = (steps_s(grow, "classic-plantation", {}) for grow in growers)
        yield _row("`classic-plantation`", ratio_of(*turns, _RUNS_A_ROUND * options.rounds), 0.8)


def hectare(options: Namespace) -> Rows:
    def cost(*settings: str, **environment: str) -> tuple[float, float, float]:
        sides = ("--set", "plot.width_m=100", "--set", "plot.depth_m=100", *settings)
        with tempfile.TemporaryDirectory() as out:
            whole = command_cost("grow", "plantation", *sides, "--out", out, **environment)
            steps_s = json.loads(Path(out, "summary.json").read_text())["simulation_wall_s"]
        return whole.wall_s, whole.peak_bytes / 1e9, 1e3 * steps_s / YEARS

    with installed(RELEASE) as before:
        for environment in ({}, before):
            command_cost("grow", "plantation", **environment)  # compiles, if need be
        turns = cost, partial(cost, "--set", "segment_scale=2"), partial(cost, **before)
        rounds = [[turn() for turn in turns] for _ in range(options.rounds)]

    def ratio(side: int, column: int) -> Ratio:
        ours, theirs = (iter([each[i][column] for each in rounds]) for i in (side, -1))
        return ratio_of(ours.__next__, theirs.__next__, len(rounds))

    yield _row("A hectare at 2 m for 60 years, the whole command", ratio(0, 0), 0.45)
    yield _row("Its peak memory", ratio(0, 1), 0.7, "GB")
    yield _row("Its time at `segment_scale: 2`", ratio(1, 0), 0.3)
    measure, _, figures, _ = _row("A hectare-year of its steps, on all cores", ratio(0, 2), 0, "ms")
    yield measure, "", figures, None


def regime(_: Namespace) -> Rows:
    def wall_s(environment: dict[str, str]) -> float:
        command_cost(
            "study", "regime", "--years", 5, "--samples", 1, "--replicates", 1, **environment
        )  # compiles
        return command_cost("study", "regime", **environment).wall_s

    with installed(RELEASE) as before:
        yield _row(
            "`study regime`", ratio_of(partial(wall_s, {}), partial(wall_s, before), 1), 0.25
        )


def grow(options: Namespace) -> Rows:
    def first_s(environment: dict[str, str]) -> float:
        with tempfile.TemporaryDirectory() as empty:
            return command_s(environment | {"TREEGROWTH_CACHE_DIR": empty})

    with installed(RELEASE) as before:
        command_s({}), command_s(before)
        for measure, seconds, rounds in (
            ("The first `treegrowth grow`, which compiles", first_s, min(options.rounds, 3)),
            ("Every later one, with its picture", command_s, _RUNS_A_ROUND * options.rounds),
        ):
            yield _row(
                measure, ratio_of(partial(seconds, {}), partial(seconds, before), rounds), 0.8
            )


def instant(options: Namespace) -> Rows:
    walls_s = [
        statistics.median(command_cost(argument).wall_s for _ in range(options.rounds))
        for argument in ("--help", "list")
    ]
    figures = "{:.2f} and {:.2f} s".format(*walls_s)
    yield "`treegrowth --help`, `treegrowth list`", "0.3 s", figures, max(walls_s) <= 0.3
