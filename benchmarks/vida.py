"""Vida's long checks and its speed: `python -m benchmarks.vida [PART]...`.

The parts give the figures in docs/validation-other-models.md and docs/performance.md.
"""

import itertools
import math
import multiprocessing
import statistics
import time
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pandas as pd
from scipy.stats import binomtest

import treegrowth as tg
from benchmarks.measuring import LAST_YEAR_ONLY, peak_bytes, run_parts, square, timed
from treegrowth.analysis.regression import standardised_major_axis
from treegrowth.calibration.upscale import plantation, upscale
from treegrowth.models.vida.sowing import lattice_m

AGES = list(range(10, 96, 5))
SMALL_PLOT = square(20) | {"planting.0.hex.count": 1000}
RELATIONS = (
    *(("growth_kg", "mass_kg"), ("stem_growth_kg", "basal_diameter_m")),
    *(("leaf_growth_kg", "basal_diameter_m"), ("growth_kg", "leaf_mass_kg")),
    *(("leaf_mass_kg", "stem_mass_kg"), ("leaf_mass_kg", "basal_diameter_m")),
    *(("stem_mass_kg", "basal_diameter_m"), ("stem_mass_kg", "height_m")),
    ("height_m", "basal_diameter_m"),
)
UNFITTED_SPACINGS_M = (2.5, 4.5)
UPSCALING_RUNS, COMMUNITY_RUNS = 3, 100
# The reference's number of runs and, by species, its range of trees or its count of extinctions.
COMMUNITIES = (
    ("full light", "vida-patches", {"regions": []}, 6, [(2, 49), 5, (606, 797), (2, 29)]),
    ("four patches", "vida-patches", {}, 6, [(6, 22), 3, (880, 1073), (22, 49)]),
    ("shifting patches", "vida-shifting-patches", {}, 0, []),
    ("angiosperm and conifer", "vida-competition", {}, 3, [(1533, 1732), (0, 1)]),
)


def even_aged(species: str, seed: int, changes: dict) -> tg.Run:
    """The scene `vida-abies`, with any species."""
    overrides = {"species": {species: {"makeSeeds": False}}, "planting.0.species": species}
    return tg.grow("vida-abies", seed=seed, threads=1, overrides=overrides | changes)


def span(values: Iterable[float], form: str = ".4g") -> str:
    values = list(values)
    return f"{min(values):{form}} to {max(values):{form}}"


def thinning_slope(run: tg.Run) -> float:
    stand = run.stand.set_index("year").loc[AGES]
    return standardised_major_axis(stand["stems_ha"], stand["mean_mass_kg"]).slope


def stands() -> None:
    for title, changes, count in (("20 m", SMALL_PLOT, 20), ("100 m", {}, 5)):
        runs = [even_aged("vida-abies-alba", seed, changes) for seed in range(count)]
        print(f"Abies, {title}, {count} runs: slope {span(map(thinning_slope, runs), '.2f')}")
        for age in (20, 50, 95):
            rows = pd.DataFrame([run.stand.iloc[age - 1] for run in runs])
            trees = rows["stems_ha"] * runs[0].scene.plot.area_m2 / 10_000
            masses = f"{span(rows['mean_mass_kg'])} kg, mean {rows['mean_mass_kg'].mean():.4g}"
            print(f"  age {age}: {span(trees, '.0f')} trees of {masses}")
    columns = ["stem_mass_kg", "leaf_mass_kg", "dbh_m", "height_m"]
    means = pd.concat(run.trees for run in runs).groupby("year")[columns].mean()
    print(means.loc[[20, 50, 95]].round(3).to_string())
    for species in ("vida-angiosperm", "vida-conifer"):
        slopes = [thinning_slope(even_aged(species, seed, SMALL_PLOT)) for seed in range(20)]
        spread = f"{statistics.mean(slopes):.2f}, sd {statistics.stdev(slopes):.2f}"
        print(f"{species}, 20 m, 20 runs: slope {spread}")


def slopes_of(trees: pd.DataFrame) -> pd.Series:
    """Through the mean tree of each age. Years in which leaves shrink have no logarithm."""
    means = trees.groupby("age_yr").mean(numeric_only=True)
    means["mass_kg"] = means["stem_mass_kg"] + means["leaf_mass_kg"]
    means["growth_kg"] = means["stem_growth_kg"] + means["leaf_growth_kg"]
    grown = {(y, x): means[means[y] > 0] for y, x in RELATIONS}
    return pd.Series(
        {f"{y} on {x}": standardised_major_axis(m[x], m[y]).slope for (y, x), m in grown.items()}
    )


def exponents() -> None:
    columns = {}
    for species in ("vida-abies-alba", "vida-conifer", "vida-angiosperm"):
        runs = [even_aged(species, seed, SMALL_PLOT).trees for seed in range(20)]
        columns[species] = sum(slopes_of(t[t["year"].isin(AGES)]) for t in runs) / len(runs)
    alone = {
        "years": 100,
        "trees_every": 1,
        "planting": [{"at_m": [[50, 50]]}],
        "species": {"vida-abies-alba": {"fractionFailGerminate": 1}},
    }
    columns["one Abies"] = slopes_of(tg.grow("vida-abies", overrides=alone).trees.iloc[1:])
    print(pd.DataFrame(columns).round(2).to_string())


def rounding() -> None:
    """The hectare at age 20, from grids that differ by rounding alone, or by a nanometre."""
    scene = tg.load_scene("vida-abies")
    grid_m = lattice_m(scene.planting[0].count(scene.plot), scene.plot, staggered=True)
    jitter_m = np.random.default_rng(0).normal(0, 1e-9, grid_m.shape)
    for title, points_m in (
        ("from the corner", grid_m + 50),
        ("from the middle", grid_m),
        ("moved by a nanometre", grid_m + 50 + jitter_m),
    ):
        seeds = [["vida-abies-alba", *point, 0] for point in points_m.tolist()]
        # No stem reaches the edge by then, so the plot need not hold the seeds.
        changes = {"planting": [{"seeds": seeds}], "world.allowOffWorld": True, "years": 20}
        runs = (tg.grow("vida-abies", seed=seed, overrides=changes) for seed in range(5))
        print(f"{title}, 5 runs: {span((r.stand['stems_ha'].iloc[-1] for r in runs), '.0f')} trees")


def chance_of_range(counts: np.ndarray, runs: int, least: int, most: int) -> float:
    """The p-value of a range over so many runs, if they and ours come from one distribution.

    It ranks each end among our runs. Two ends, each tested both ways, make four tests.
    """

    def all_beyond(ours_behind: int) -> float:
        """The chance that at least so many of ours lie to one given side of all the others."""
        return math.comb(len(counts) - ours_behind + runs, runs) / math.comb(
            len(counts) + runs, runs
        )

    tails = (
        all_beyond((counts < least).sum()),
        1 - all_beyond((counts <= least).sum() + 1),
        all_beyond((counts > most).sum()),
        1 - all_beyond((counts >= most).sum() + 1),
    )
    return min(4 * min(tails), 1)


def communities() -> None:
    for title, scene, changes, reference_runs, ranges in COMMUNITIES:
        counts, dead = [], 0
        for seed in range(COMMUNITY_RUNS):
            run = tg.grow(scene, seed=seed, threads=1, overrides=changes | LAST_YEAR_ONLY)
            names = [species.name for species in run.scene.species.values()]
            counts.append([(run.trees["species"] == name).sum() for name in names])
            dead += run.stand.sum().filter(regex="^(died|seeds_lost)_")
        print(f"{title}, {COMMUNITY_RUNS} runs:")
        for name, ours, theirs in itertools.zip_longest(names, np.transpose(counts), ranges):
            line = f"  {name}: median {np.median(ours):g}, {span(ours, 'd')}"
            line += f", extinct in {(ours == 0).sum()}"
            if isinstance(theirs, tuple):
                line += (
                    f"; reference {theirs}, p {chance_of_range(ours, reference_runs, *theirs):.2f}"
                )
            elif theirs:
                chance = binomtest(theirs, reference_runs, (ours == 0).mean()).pvalue
                line += f"; reference in {theirs} of {reference_runs}, p {chance:.2f}"
            print(line)
        shade, off = (dead.filter(like=cause).sum() / dead.sum() for cause in ("shade", "off_"))
        print(f"  deaths: {shade:.0%} of shade, {off:.0%} off the world", flush=True)


def with_crowns(run: tg.Run) -> pd.DataFrame:
    """The stand by year, with its mean crown width."""
    return run.stand.set_index("year").join(run.trees.groupby("year")["crown_width_m"].mean())


def upscaling() -> None:
    """Each seed has a fit of its own, and fresh stands of both models to check it."""
    for name in ("broadleaf", "conifer"):
        branch, rows = tg.load_species(name), []
        for seed in range(UPSCALING_RUNS):
            start_s = time.process_time()
            vida = upscale(name, seed=seed).species
            fit_s = time.process_time() - start_s
            for spacing_m in UNFITTED_SPACINGS_M:
                aim, ours = (
                    with_crowns(
                        plantation(species, spacing_m, round(side_m / spacing_m), 60, 100 + seed)
                    )
                    for species, side_m in ((branch, 35), (vida, 100))
                )
                rows += [
                    (column, spacing_m, year, aim[column][year], ours[column][year])
                    for column in ("basal_area_m2_ha", "top_height_m", "crown_width_m")
                    for year in (30, 60)
                ]
        table = pd.DataFrame(rows, columns=["measure", "spacing_m", "year", "branch", "vida"])
        table["error_pc"] = 100 * (table["vida"] / table["branch"] - 1)
        summary = table.groupby(["measure", "spacing_m", "year"]).agg(
            {"branch": "mean", "vida": "mean", "error_pc": ["min", "max"]}
        )
        print(f"{name}, {UPSCALING_RUNS} seeds; a fit takes {fit_s:.0f} CPU s")
        print(summary.round(1).to_string(), flush=True)


def grow_cpu_s(changes: dict) -> float:
    """The whole of `grow`, with its tables and snapshots."""
    return timed(lambda: tg.grow("vida-abies", years=100, threads=1, overrides=changes)).cpu_s


def dearest_young_year(count: int) -> tuple[float, int]:
    """Its CPU seconds and its trees, of the first 20 years at the density of `vida-abies`."""
    side_m = (count / 2.5) ** 0.5
    changes = square(side_m) | {"planting.0.hex.count": count}
    simulation = tg.Simulation(tg.load_scene("vida-abies", changes | LAST_YEAR_ONLY), threads=1)
    return max(timed_year(simulation) for _ in range(20))


def mature_year(count: int) -> tuple[float, int]:
    """The same for year 61 with reproduction, in a forest laid out from copies of one hectare."""
    changes = {"plot.wrap": True, "species": {}, "world": {}} | LAST_YEAR_ONLY
    hectare = tg.Simulation(tg.load_scene("vida-abies", changes), threads=1)
    hectare.step(60)
    state = hectare._model.save()
    a_side = math.ceil(math.sqrt(count / len(state["trees"])))
    copies = np.arange(a_side**2)
    for name in ("trees", "seeds", "borne"):
        copy = np.repeat(copies, len(state[name]))
        tiled = np.tile(state[name], len(copies))
        tiled["x_m"] += 100 * (copy % a_side)
        tiled["y_m"] += 100 * (copy // a_side)
        if name != "borne":
            tiled["number"] += copy * state["tally"]["next_number"]
        if name == "trees":
            tiled["first_seed"] += copy * len(state["borne"])
        state[name] = tiled
    state["memory"] = np.tile(state["memory"], (len(copies), 1, 1))
    state["tally"]["next_number"] *= len(copies)
    changes |= square(100 * a_side)
    forest = tg.Simulation(tg.load_scene("vida-abies", changes), threads=1)
    forest._model.restore(60, state)
    del state, tiled, copy
    return timed_year(forest)


def timed_year(simulation: tg.Simulation) -> tuple[float, int]:
    trees = simulation._model.segment_count
    return timed(simulation.step).cpu_s, trees


def report_year(measure: Callable[[int], tuple[float, int]], count: int) -> str:
    tg.grow("vida-abies", years=2, overrides=SMALL_PLOT)  # so that no kernel is compiled meanwhile
    cpu_s, trees = measure(count)
    return f"{measure.__name__}: {trees:,} trees, {cpu_s:.3g} CPU s, {peak_bytes() / 1e9:.2f} GB"


def speed() -> None:
    # Each in a fresh process, and first, since a child inherits its parent's peak memory.
    for measure in (dearest_young_year, mature_year):
        for count in (10_000, 100_000, 1_000_000):
            with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh:
                print(fresh.submit(report_year, measure, count).result())
    grow_cpu_s(SMALL_PLOT)
    for title, changes, rounds in (
        ("1,000 seeds, 100 years", SMALL_PLOT, 9),
        ("25,000 seeds, 100 years, with reproduction", {"species": {}, "world": {}}, 3),
    ):
        cpu_s = statistics.median(grow_cpu_s(changes | {"trees_every": 1}) for _ in range(rounds))
        print(f"{title}: {cpu_s:.2f} CPU s")


if __name__ == "__main__":
    run_parts(__doc__, (stands, rounding, exponents, communities, upscaling, speed))
