"""The landscape's long checks and its speed: `python -m benchmarks.landscape [PART]...`.

The parts give the figures in docs/validation-other-models.md and docs/performance.md.
"""

import json
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import treegrowth as tg
from benchmarks.measuring import LAST_YEAR_ONLY, command_cost, run_parts, square, timed, verdict
from tests.landscape.plain import direct_sum, rms_error
from treegrowth.models.landscape.dispersal import Dispersal
from treegrowth.models.landscape.population import Grid

PERSISTENCE = ("adults_ha", "basal_area_m2_ha", "canopy_cover", "ground_light")
PERSISTENCE += ("saplings_ha", "seedlings_ha")


def dispersal() -> None:
    grid, generator = Grid(512, 512, 1.0, 1.0), np.random.default_rng(0)
    for title, count, span_m, u_m2 in (
        ("spread", 50_000, 512, 101.3),
        ("spread", 50_000, 512, 719.8),
        ("clump", 200, 32, 101.3),
    ):
        at_m, seeds = (
            generator.uniform(0, span_m, (2, count)),
            10 ** generator.normal(3, 0.5, count),
        )
        kernel = Dispersal(grid, u_m2)
        by_fft = partial(kernel.expected_per_m2, *at_m, seeds)
        direct = partial(direct_sum, grid, u_m2, *at_m, seeds)
        fft_s, direct_s = timed(by_fft, 9).cpu_s, timed(direct).cpu_s
        few = (*(np.floor(at_m[:, :2000]) + 0.5), seeds[:2000])
        centred = rms_error(kernel.expected_per_m2(*few), direct_sum(grid, u_m2, *few))
        print(
            f"{title}, u {u_m2}: E {rms_error(by_fft(), direct()):.1e} ({centred:.1e} at centres); "
            f"FFT {fft_s:.3f} CPU s, direct sum {direct_s:.2f}, ratio {direct_s / fft_s:.0f}"
        )


def persistence() -> None:
    for title, sky in (("uniform sky", "uniform"), ("sun at 36 N", {"latitude_deg": 36})):
        changes = square(64) | LAST_YEAR_ONLY | {"light.sky": sky}
        stands = [
            tg.grow("landscape", years=1000, seed=seed, threads=1, overrides=changes).stand
            for seed in range(8)
        ]
        means = pd.DataFrame([stand[199:].mean()[list(PERSISTENCE)] for stand in stands])
        lost = sum((stand.filter(like="stems_ha.").iloc[-1] == 0).any() for stand in stands)
        fewest = min(stand["adults_ha"].min() for stand in stands)
        print(f"{title}, 64 m, 8 seeds: {lost} lost a species; never under {fewest:.0f} adults/ha")
        print(means.agg(["min", "max"]).round(2).to_string())
    stand = tg.grow("landscape", years=600, threads=1, overrides=LAST_YEAR_ONLY).stand
    print("128 m, years 200 to 600:", stand.filter(like="adults_ha")[199:].mean().round().to_dict())


def area() -> None:
    sides_m, times_s = (128, 256, 512, 1024, 2048), []
    for side_m in sides_m:
        simulation = tg.Simulation(
            tg.load_scene("landscape", square(side_m) | LAST_YEAR_ONLY), threads=1
        )
        simulation.step(15)
        times_s.append(cpu_s := timed(simulation.step, 5).cpu_s)
        per_ha_ms = 1e7 * cpu_s / side_m**2
        print(f"{side_m} m, years 16 to 20: {cpu_s:.3f} CPU s a year, {per_ha_ms:.1f} ms/ha")
    power = np.polyfit(2 * np.log(sides_m), np.log(times_s), 1)[0]
    print(f"time goes as area^{power:.2f};", verdict("linear, within 0.1", abs(power - 1) <= 0.1))


def crowded() -> None:
    counts = {f"planting.{i}.random": {"count": 250_000} for i in (0, 1)}
    simulation = tg.Simulation(tg.load_scene("landscape", square(1024) | LAST_YEAR_ONLY | counts))
    for year in (1, 2, 3):
        trees, (wall_s, cpu_s) = simulation._model.segment_count, timed(simulation.step)
        print(f"1,024 m, year {year}, from {trees:,} trees: {wall_s:.2f} s, {cpu_s:.2f} CPU s")
        print(" ", verdict("under 3 s", wall_s < 3))


def millennium() -> None:
    """The whole command, with its checkpoints, tables and picture."""
    command_cost("grow", "landscape", "--years", 2)  # so that nothing is left to compile
    settings = [f"--set={key}={side_m}" for key, side_m in square(512).items()]
    with tempfile.TemporaryDirectory() as folder:
        cost = command_cost("grow", "landscape", "--years", 1000, "--out", folder, *settings)
        summary = json.loads(Path(folder, "summary.json").read_text())
        disk_bytes = sum(file.stat().st_size for file in Path(folder).iterdir())
    print(
        f"512 m, {summary['years']:,} years: {cost.wall_s:.0f} s, {cost.cpu_s:.0f} CPU s "
        f"({summary['simulation_cpu_s']:.0f} in the years), "
        f"{cost.peak_bytes / 1e9:.2f} GB of memory, {disk_bytes / 1e9:.2f} GB on disk"
    )
    print(" ", verdict("10 minutes and 2 GB", cost.wall_s <= 600 and cost.peak_bytes <= 2e9))


if __name__ == "__main__":
    # The command is first, since a child inherits its parent's peak memory.
    run_parts(__doc__, (millennium, crowded, area, dispersal, persistence))
