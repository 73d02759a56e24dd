"""Times an inventory and a forest's centuries: `python -m benchmarks.forestry`.

Run it on two idle cores.
"""

import tempfile
import time
from pathlib import Path

import treegrowth as tg
from benchmarks.measuring import command_cost, run_parts, verdict
from validation.checks.forestry import HECTARE_AGE_YR, HECTARE_TREES, write_hectare

MOST_BUILDING_S = 15


def inventory() -> None:
    with tempfile.TemporaryDirectory() as folder:
        scene, out = write_hectare("spruce", Path(folder)), Path(folder, "run")
        line = ("grow", scene, "--years", 0, "--no-picture", "--out", out, "--force")
        cost = min(command_cost(*line) for _ in range(2))  # the first may compile
    print(
        f"{HECTARE_TREES:,} spruces of {HECTARE_AGE_YR} years, built and saved:"
        f" {cost.wall_s:.1f} s, {cost.cpu_s:.1f} s of CPU, {cost.peak_bytes / 1e6:.0f} MB"
    )
    print(" ", verdict(f"at most {MOST_BUILDING_S} s", cost.wall_s <= MOST_BUILDING_S))


def centuries() -> None:
    species = ("beech", "spruce", "birch")
    scene = {
        "years": 500,
        "snapshot_every": 500,
        "plot": {"width_m": 40, "depth_m": 40},
        "planting": [{"species": name, "random": {"count": 100}} for name in species],
        "regeneration": True,
    }
    tg.grow(scene, years=60)  # compiles
    simulation, years_ms = tg.Simulation(scene, threads=1), []
    for _ in range(5):
        start_s = time.process_time()
        simulation.step(100)
        years_ms.append(1e3 * (time.process_time() - start_s) / 100)
    run = simulation.result()
    stand = run.stand.assign(segments=run.trees.groupby("year")["segments"].sum().loc[1:].values)
    print("| years | basal area, m2/ha | segments | CPU ms a year |\n|---|---|---|---|")
    for century, own in stand.groupby((stand["year"] - 1) // 100):
        means = f"{own['basal_area_m2_ha'].mean():.0f} | {own['segments'].mean():,.0f}"
        print(
            f"| {100 * century + 1} to {100 * century + 100} | {means} | {years_ms[century]:.0f} |"
        )


if __name__ == "__main__":
    run_parts(__doc__, [inventory, centuries])
