"""Sets the checkout's speed beside a commit's: `python -m benchmarks.compare [COMMIT]`.

It takes a minute or two, and exits with 1 if the checkout is slower in every round of any row.
"""

import argparse
import io
import os
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from benchmarks.measuring import command_cost, ratio_of

CHECKOUT = Path(__file__).parents[1]
SCENES = {
    "`open-grown`": ("open-grown", "{}"),
    "`plantation`": ("plantation", "{}"),
    "`plantation`, 32 directions": ("plantation", "{'light.sky': 'overcast'}"),
    "`classic-plantation`": ("classic-plantation", "{}"),
}
_SLOWER = 1.05
_STEPS = """
import statistics, treegrowth as tg
runs = [tg.grow({!r}, seed=n, threads=1, overrides={}).summary for n in range(5)]
print(statistics.median(run["simulation_cpu_s"] for run in runs))
"""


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


def steps_cpu_s(scene: str, overrides: str, environment: dict[str, str]) -> float:
    """The median of five seeds. -P keeps the current folder off the path."""
    line = [sys.executable, "-P", "-c", _STEPS.format(scene, overrides)]
    done = subprocess.run(line, env=os.environ | environment, check=True, stdout=subprocess.PIPE)
    return float(done.stdout)


def command_s(environment: dict[str, str]) -> float:
    return command_cost("grow", **environment).wall_s


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("commit", nargs="?", default="HEAD")
    parser.add_argument("--rounds", type=int, default=3)
    options, is_slower = parser.parse_args(), False
    rows = {f"{name}, the steps": partial(steps_cpu_s, *case) for name, case in SCENES.items()}
    print(f"| measure | checkout, s | {options.commit}, s | ratio |\n|---|---|---|---|")
    with installed(options.commit) as before:
        for environment in ({}, before):
            command_s(environment)  # compiles
        for name, seconds in (rows | {"`treegrowth grow`": command_s}).items():
            ratio = ratio_of(partial(seconds, {}), partial(seconds, before), options.rounds)
            is_slower |= ratio.least > _SLOWER
            mark = " **slower**" * (ratio.least > _SLOWER)
            print(f"| {name} | {ratio.above:.3g} | {ratio.below:.3g} | {ratio}{mark} |", flush=True)
    return is_slower


if __name__ == "__main__":
    sys.exit(main())
