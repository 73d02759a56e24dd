"""What the benchmarks share: their command line, the cost of a call or a command, and ratios."""

import argparse
import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from typing import NamedTuple

_RSS_UNIT_BYTES = 1 if sys.platform == "darwin" else 1024
# A child's peak memory starts at its parent's, so a command is started from a small process.
_LAUNCHER = """
import resource, subprocess, sys, time
start_s = time.perf_counter()
subprocess.run(sys.argv[1:], check=True)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(time.perf_counter() - start_s, used.ru_utime + used.ru_stime, used.ru_maxrss)
"""

LAST_YEAR_ONLY = {"trees_every": 10_000, "snapshot_every": 10_000}


def run_parts(
    description: str | None, parts: Sequence[Callable[[], None]], others: Sequence[Callable] = ()
) -> None:
    """Run the functions that the command line names, or else all `parts` but none of `others`."""
    by_name = {part.__name__: part for part in (*parts, *others)}
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(by_name))
    names = parser.parse_args().parts or [part.__name__ for part in parts]
    if not by_name.keys() >= set(names):
        parser.error(f"choose from {', '.join(by_name)}")
    for name in names:
        by_name[name]()


def verdict(target: str, met: bool) -> str:
    """A target, and whether it was met."""
    return f"{target}: {'met' if met else 'MISSED'}"


class Times(NamedTuple):
    wall_s: float
    cpu_s: float


def timed(work: Callable[[], object], rounds: int = 1) -> Times:
    """The median times of a call, in this process."""
    times_s = []
    for _ in range(rounds):
        wall_s, cpu_s = time.perf_counter(), time.process_time()
        work()
        times_s.append((time.perf_counter() - wall_s, time.process_time() - cpu_s))
    return Times(*map(statistics.median, zip(*times_s, strict=True)))


def peak_bytes() -> int:
    """The most memory that this process has held."""
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * _RSS_UNIT_BYTES


def square(side_m: float) -> dict[str, float]:
    """The overrides that make a scene's plot a square."""
    return {"plot.width_m": side_m, "plot.depth_m": side_m}


class Cost(NamedTuple):
    wall_s: float
    cpu_s: float
    peak_bytes: int
    said: str


def command_cost(*arguments: object, **environment: str) -> Cost:
    """Run `treegrowth` with these arguments, in a folder that is then removed."""
    line = [sys.executable, "-c", _LAUNCHER, sys.executable, "-m", "treegrowth"]
    with tempfile.TemporaryDirectory() as folder:
        done = subprocess.run(
            [*line, *map(str, arguments)],
            cwd=folder,
            # An install compiles its Python once, so no command may be made to do that again.
            env=os.environ | {"PYTHONDONTWRITEBYTECODE": ""} | environment,
            capture_output=True,
            text=True,
        )
    if done.returncode:
        raise RuntimeError(done.stderr)
    wall_s, cpu_s, peak = map(float, done.stdout.split()[-3:])
    return Cost(wall_s, cpu_s, int(peak) * _RSS_UNIT_BYTES, done.stderr)


class Ratio(NamedTuple):
    """The medians of two figures and of their ratio, and that ratio's range."""

    above: float
    below: float
    times: float
    least: float
    most: float

    def __str__(self) -> str:
        return f"{self.times:.3g} times ({self.least:.3g} to {self.most:.3g})"


def ratio_of(above: Callable[[], float], below: Callable[[], float], rounds: int) -> Ratio:
    """Measure two things in turns, since machines drift."""
    pairs = [(above(), below()) for _ in range(rounds)]
    ratios = [first / second for first, second in pairs]
    medians = map(statistics.median, (*zip(*pairs, strict=True), ratios))
    return Ratio(*medians, min(ratios), max(ratios))
