"""The yearly steps alone, warm."""

import multiprocessing
import shlex
import statistics
import subprocess
import time
from argparse import Namespace
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial
from typing import Any

import psutil

import treegrowth as tg
from benchmarks.compare import Grower, grower
from benchmarks.measuring import ratio_of
from tests.branch.plain_model import Plot
from treegrowth.core.threads import Threads
from treegrowth.models.branch.model import BranchModel

# What was measured, its target, the figure, and whether that meets it.
Rows = Iterator[tuple[str, str, str, bool | None]]

YEARS, PLAIN_YEARS, SEEDS = 60, 45, 9
OVERCAST = {"light.sky": "overcast"}


def plot_of(width_m: float, depth_m: float) -> dict[str, float]:
    return {"plot.width_m": width_m, "plot.depth_m": depth_m}


def summary_of(scene: str, overrides: dict[str, Any], threads: int = 1) -> dict[str, Any]:
    overrides = {"years": YEARS, "snapshot_every": YEARS} | overrides
    return tg.grow(scene, threads=threads, overrides=overrides).summary


def median_cpu_s(scene: str, years: int = YEARS) -> float:
    runs = [summary_of(scene, {"seed": seed, "years": years}) for seed in range(SEEDS)]
    return statistics.median(run["simulation_cpu_s"] for run in runs)


def median_rate(scene: str, overrides: dict[str, Any]) -> float:
    """Segment-years per CPU second."""
    runs = [summary_of(scene, {"seed": seed} | overrides) for seed in range(SEEDS)]
    return statistics.median(run["segment_years"] / run["simulation_cpu_s"] for run in runs)


def peer_says(command: str, argument: int) -> float:
    line = [*shlex.split(command), str(argument)]
    return float(subprocess.run(line, check=True, capture_output=True).stdout.split()[-1])


def against_authors(options: Namespace) -> Rows:
    for scene, side in (("classic", 1), ("classic-plantation", 6)):
        row = f"`{scene}` against the authors' program", ""
        if not options.authors:
            yield *row, f"{median_cpu_s(scene):.3g} s; give --authors for the ratio", None
            continue
        theirs, ours = partial(peer_says, options.authors, side), partial(median_cpu_s, scene)
        ratio = ratio_of(theirs, ours, options.rounds)
        figures = f"{ratio}: {1e3 * ratio.below:.3g} ms against {ratio.above:.2g} s"
        yield *row, figures, None


def against_mechatree(options: Namespace) -> Rows:
    for directions, overrides in ((5, {}), (32, OVERCAST)):
        row = f"`plantation`, {directions} directions, against MechaTree", "25 times"
        ours = partial(median_rate, "plantation", overrides)
        if not options.mechatree:
            yield *row, f"{ours() / 1e6:.3g} million a second; give --mechatree for the ratio", None
            continue
        ratio = ratio_of(ours, partial(peer_says, options.mechatree, directions), options.rounds)
        figures = f"{ratio}: {ratio.above / 1e6:.3g} million against {ratio.below / 1e6:.2g}"
        yield *row, figures, ratio.times >= 25


def two_threads(options: Namespace) -> Rows:
    def wall_s(threads: int) -> float:
        return summary_of("plantation", plot_of(100, 100), threads)["simulation_wall_s"]

    ratio = ratio_of(partial(wall_s, 1), partial(wall_s, 2), options.rounds)
    figures = f"{ratio}: {ratio.below:.2f} s against {ratio.above:.2f}"
    yield "Two threads against one, on a hectare", "1.8 times", figures, ratio.times >= 1.8
    with grower({}) as one, grower({}) as other, ThreadPoolExecutor(2) as pool:

        def mean_s(*growers: Grower) -> float:
            runs = pool.map(lambda grow: grow("plantation", plot_of(100, 100)), growers)
            return statistics.mean(run["simulation_wall_s"] for run in runs) / len(growers)

        mean_s(one, other)
        ratio = ratio_of(partial(mean_s, one), partial(mean_s, one, other), options.rounds)
    yield "Two processes against one, which is all that the machine gives", "", str(ratio), None


def steps_cost(width_m: float, depth_m: float) -> tuple[float, float, int]:
    """The CPU seconds of a plantation, the most memory that it adds, and its most segments."""
    summary_of("plantation", plot_of(4, 4))
    process, scene = psutil.Process(), tg.load_scene("plantation", plot_of(width_m, depth_m))
    before_bytes = process.memory_info().rss
    model, start_s, sizes = BranchModel(scene, Threads(1)), time.process_time(), []
    for _ in range(YEARS):
        model.step()
        sizes.append((process.memory_info().rss - before_bytes, model.segment_count))
    return time.process_time() - start_s, *map(max, zip(*sizes, strict=True))


def ten_times_the_area(options: Namespace) -> Rows:
    def in_fresh_process(*plot_m: float) -> tuple[float, float, int]:
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
            return pool.submit(steps_cost, *plot_m).result()

    rounds = [(in_fresh_process(100, 100), in_fresh_process(250, 400)) for _ in range(3)]
    time_times, memory_times = (
        statistics.median(large[i] / small[i] for small, large in rounds) for i in (0, 1)
    )
    figures = f"{time_times:.1f} times the time, {memory_times:.1f} the memory"
    met = time_times <= 11 and memory_times <= 11
    yield "Ten hectares against one", "11 times each", figures, met
    each_bytes = statistics.median(large[1] / large[2] for _, large in rounds)
    measure = "Memory per living segment, with the grids, on ten hectares"
    yield measure, "", f"{each_bytes:.0f} bytes", None


def plain_cpu_s() -> float:
    plot, start_s = Plot([(5, 5)]), time.process_time()
    for _ in range(PLAIN_YEARS):
        plot.step()
    return time.process_time() - start_s


def scenes(options: Namespace) -> None:
    print("| scene | CPU ms | million segment-years a second |\n|---|---|---|")
    for scene in ("classic", "classic-plantation", "open-grown", "plantation"):
        cpu_s, rate = median_cpu_s(scene), median_rate(scene, {})
        print(f"| `{scene}` | {1e3 * cpu_s:.3g} | {rate / 1e6:.3g} |")
    ratio = ratio_of(plain_cpu_s, partial(median_cpu_s, "classic", PLAIN_YEARS), options.rounds)
    print(f"\n`classic` to {PLAIN_YEARS} years, against the plain version in the tests: {ratio}")
