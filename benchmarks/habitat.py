"""The habitat model's six experiments, and its speed: `python -m benchmarks.habitat [PART]...`.

The parts give the figures in docs/validation-other-models.md and docs/performance.md.
"""

import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from PIL import Image

import treegrowth as tg
from benchmarks.measuring import LAST_YEAR_ONLY, command_cost, run_parts, square, verdict

SEEDS = range(8)
MEANS_WITHIN = np.array([0.85, 1.15])  # of the references


class Check(NamedTuple):
    what: str
    figure: Callable[[pd.DataFrame], float]  # of the adults in the last year
    least: float = -np.inf
    most: float = np.inf

    def passes(self, adults: pd.DataFrame) -> bool:
        return bool(self.least <= self.figure(adults) <= self.most)


def share(species: str, where: str, least: float) -> Check:
    """Of the adults in a part of the plot. A bound below 1 must be passed, and not only met."""
    title = f"share of {species}" + f" where {where}" * bool(where)

    def figure(adults: pd.DataFrame) -> float:
        return ((adults.query(where) if where else adults)["species"] == species).mean()

    return Check(title, figure, min(np.nextafter(least, 2), 1))


def means(factor: str, **references: float) -> list[Check]:
    """Each species' mean near its reference, and the means in the references' order."""

    def mean_of(species: str) -> Callable[[pd.DataFrame], float]:
        return lambda adults: adults.loc[adults["species"] == species, factor].mean()

    def least_step(adults: pd.DataFrame) -> float:
        return np.diff([mean_of(species)(adults) for species in references]).min()

    near = [
        Check(f"mean {factor} of {name}", mean_of(name), *(value * MEANS_WITHIN))
        for name, value in references.items()
    ]
    return [*near, Check(f"least step in {' < '.join(references)}", least_step, 1e-9)]


def lead_of_red(adults: pd.DataFrame) -> float:
    counts = adults["species"].value_counts()
    return counts["red"] - counts.drop("red").max()


ALL_SURVIVE = Check("species", lambda adults: adults["species"].nunique(), 3)
NONE_UNFIT = Check("adults at no site fitness", lambda a: (a["site_fitness"] == 0).sum(), most=0)

EXPERIMENTS = {
    "habitat-depth": [
        *means("soil_depth_m", red=0.45, green=0.67, blue=0.87),
        Check("red's lead in adults", lead_of_red, 1),
        *(share(name, "soil_depth_m >= 0.7", 0.1) for name in ("red", "green", "blue")),
        NONE_UNFIT,
    ],
    "habitat-slope": [
        *means("slope_deg", blue=13.7, green=37.4, red=62.5),
        share("blue", "slope_deg < 20", 1),
        share("green", "32.5 <= slope_deg <= 45", 0.6),
        share("red", "slope_deg > 55", 1),
        NONE_UNFIT,
    ],
    "habitat-ph": [
        *means("soil_ph", blue=2.6, green=6.6, red=11.0),
        share("blue", "soil_ph < 4", 1),
        share("green", "5 <= soil_ph <= 8", 1),
        share("red", "soil_ph > 9", 1),
        NONE_UNFIT,
    ],
    "habitat-temperature": [
        *means("elevation_m", red=63, green=153, blue=212),
        share("red", "elevation_m < 288.5 / 3", 0.6),
        share("blue", "elevation_m > 288.5 / 2", 0.5),
    ],
    "habitat-moisture": [
        *means("moisture", yellow=0.21, green=0.42, blue=0.67),
        share("yellow", "", 0.5),
        share("blue", "moisture > 0.67", 0.9),
        NONE_UNFIT,
    ],
    "habitat-soils": [
        *means("soil_ph", blue=2.7, green=6.8, red=11.1),
        Check(
            "mean soil_depth_m of blue",
            lambda adults: adults.query("species == 'blue'")["soil_depth_m"].mean(),
            0.7,
            0.82 * MEANS_WITHIN[1],
        ),
        NONE_UNFIT,
    ],
}


def adults_of(scene: str, seed: int) -> pd.DataFrame:
    """Those of the last year, with their species' names cut down to the colour."""
    run = tg.grow(scene, seed=seed, threads=1, overrides=LAST_YEAR_ONLY)
    adults = run.trees.query(f"year == {run.year} and adult == 1")
    return adults.assign(species=adults["species"].str.removeprefix("habitat-"))


def checks() -> None:
    print("| scene | measure | mean | range | needed | seeds that pass |\n" + "|---" * 6 + "|")
    counts = {}
    for scene, own in EXPERIMENTS.items():
        runs = [adults_of(scene, seed) for seed in SEEDS]
        counts[scene] = [len(adults) for adults in runs]
        most = min(counts["habitat-ph"]) - 1 if scene == "habitat-soils" else np.inf
        for check in (*own, ALL_SURVIVE, Check("adults", len, most=most)):
            figures = [check.figure(adults) for adults in runs]
            measured = f"{np.mean(figures):.3g} | {np.min(figures):.3g} to {np.max(figures):.3g}"
            needed, passed = f"{check.least:.3g} to {check.most:.3g}", sum(map(check.passes, runs))
            print(f"| {scene} | {check.what} | {measured} | {needed} | {passed} |")


def speed() -> None:
    tg.grow("habitat-ph", years=5)._repr_png_()  # so that nothing is left to compile
    print("| scene | `treegrowth grow`, wall s | its CPU s | the years alone, CPU s |")
    print("|---|---|---|---|")
    walls_s = []
    for scene in (*EXPERIMENTS, "habitat-hills"):
        with tempfile.TemporaryDirectory() as folder:
            cost = command_cost("grow", scene, "--out", folder)
            years_s = tg.open_run(folder).summary["simulation_cpu_s"]
        print(f"| {scene} | {cost.wall_s:.1f} | {cost.cpu_s:.1f} | {years_s:.2f} |")
        walls_s += [cost.wall_s] * (scene in EXPERIMENTS)
    print(verdict("each experiment in 10 s", max(walls_s) <= 10))


def scaling() -> None:
    print("| side, m | plants at the end | CPU µs a plant and year |\n|---|---|---|")
    for side_m in (100, 300, 1000):
        changes = square(side_m) | LAST_YEAR_ONLY
        changes |= {f"planting.{i}.random.count": side_m**2 // 50 for i in range(3)}
        run = tg.grow("habitat-ph", years=20, threads=1, overrides=changes)
        cost_s = run.summary["simulation_cpu_s"] / run.summary["segment_years"]
        print(f"| {side_m:,} | {len(run.trees):,} | {1e6 * cost_s:.1f} |")


def picture() -> None:
    """Rewrites the manual's picture of the six experiments."""
    width, height = 440, 520
    sheet = Image.new("RGB", (3 * width, 2 * height))
    with tempfile.TemporaryDirectory() as folder:
        for index, scene in enumerate(EXPERIMENTS):
            run, file = tg.grow(scene), Path(folder, "map.png")
            run.render(file, color=run.map_names[0], leaves=True, size=(width, height))
            with Image.open(file) as drawn:
                sheet.paste(drawn, (index % 3 * width, index // 3 * height))
    sheet.quantize().save(Path(__file__).parents[1] / "docs/images/habitat.png")


if __name__ == "__main__":
    run_parts(__doc__, (checks, speed, scaling), others=(picture,))
