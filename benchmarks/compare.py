"""Sets the checkout's speed beside a commit's: `python -m benchmarks.compare [COMMIT]`.

It takes a minute or two, and exits with 1 if the checkout is slower in most rounds of any row.
"""

import argparse
import io
import json
import os
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

from benchmarks.measuring import command_cost, ratio_of

CHECKOUT = Path(__file__).parents[1]
SCENES = {
    "`open-grown`": ("open-grown", {}),
    "`plantation`": ("plantation", {}),
    "`plantation`, 32 directions": ("plantation", {"light.sky": "overcast"}),
    "`classic-plantation`": ("classic-plantation", {}),
}
_SLOWER = 1.05
_GROWER = """
import json, sys, treegrowth as tg
for line in sys.stdin:
    scene, overrides = json.loads(line)
    run = tg.grow(scene, threads=1, overrides={"snapshot_every": 1000} | overrides)
    print(json.dumps(run.summary), flush=True)
"""

# Grows a scene with overrides on one thread, and gives the run's summary.
Grower = Callable[[str, dict[str, Any]], dict[str, Any]]


@contextmanager
def installed(commit: str) -> Iterator[dict[str, str]]:
    """The environment in which `treegrowth` is that commit's."""
    parts = ("treegrowth", "viewer", "params", "scenes")
    line = ["git", "archive", commit, *parts]
    archive = subprocess.run(line, cwd=CHECKOUT, check=True, stdout=subprocess.PIPE).stdout
    with tempfile.TemporaryDirectory() as folder, tarfile.open(fileobj=io.BytesIO(archive)) as tar:
        tar.extractall(folder, filter="data")
        for part in parts[1:]:
            Path(folder, part).rename(Path(folder, "treegrowth", part))
        yield {"PYTHONPATH": folder}


@contextmanager
def grower(environment: dict[str, str]) -> Iterator[Grower]:
    """A process that stays warm, so that two versions can take turns run by run."""
    line = [sys.executable, "-P", "-c", _GROWER]  # -P keeps the current folder off the path
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen(line, env=os.environ | environment, **pipes) as process:

        def grow(scene: str, overrides: dict[str, Any]) -> dict[str, Any]:
            print(json.dumps([scene, overrides]), file=process.stdin, flush=True)
            return json.loads(process.stdout.readline())

        yield grow


def steps_s(grow: Grower, scene: str, overrides: dict[str, Any]) -> Callable[[], float]:
    """At each call, the CPU time of the yearly steps of the next seed."""
    grow(scene, overrides | {"years": 2})
    seeds = iter(range(1000))
    return lambda: grow(scene, overrides | {"seed": next(seeds)})["simulation_cpu_s"]


def command_s(environment: dict[str, str]) -> float:
    return command_cost("grow", **environment).wall_s


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("commit", nargs="?", default="HEAD")
    parser.add_argument("--rounds", type=int, default=11)
    options, is_slower = parser.parse_args(), False
    print(f"| measure | checkout, s | {options.commit}, s | ratio |\n|---|---|---|---|")
    with installed(options.commit) as before, grower({}) as ours, grower(before) as theirs:
        for environment in ({}, before):
            command_s(environment)  # compiles
        rows = {
            f"{name}, the steps": (steps_s(ours, *case), steps_s(theirs, *case))
            for name, case in SCENES.items()
        }
        rows["`treegrowth grow`"] = partial(command_s, {}), partial(command_s, before)
        for name, pair in rows.items():
            ratio = ratio_of(*pair, options.rounds)
            is_slower |= ratio.times > _SLOWER
            mark = " **slower**" * (ratio.times > _SLOWER)
            print(f"| {name} | {ratio.above:.3g} | {ratio.below:.3g} | {ratio}{mark} |", flush=True)
    return is_slower


if __name__ == "__main__":
    sys.exit(main())
