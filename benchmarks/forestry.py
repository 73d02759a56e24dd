"""Times a hectare's inventory and the default `study regime`: `python -m benchmarks.forestry`.

Run it on two idle cores. The parts `knots`, `markets` and `search` time nothing and run only if
they are named. They give the figures of forestry in docs/validation.md.
"""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

import treegrowth as tg
from benchmarks.measuring import command_cost, run_parts, verdict

MOST_BUILDING_S, MOST_REGIME_S = 15, 120
MOST_DBH_MISS, MOST_HEIGHT_MISS, MOST_SEARCH_MISS = 0.02, 0.05, 0.02
# The butt log's thickest branch in silver birch of 11 to 22 years, by stems a hectare
# (Niemistö 1995, Scandinavian Journal of Forest Research 10:235).
BIRCH_KNOTS_MM = {5_000: 23, 1_600: None, 800: 30}

_TREES, _AGE_YR = 1_000, 45
_HECTARE = """\
plot: {{width_m: 100, depth_m: 100}}
planting: [{{species: spruce, inventory: plot.csv, age_yr: {}}}]
"""
_SMALL_CASE = {
    "spacings_m": [2, 2.5, 3, 4],
    "thinnings": 1,
    "thinning_years": [20, 30, 40],
    "thinning_shares": [0.2, 0.4, 0.6],
    "pruning_years": [15, 25],
    "trees": 16,
}


def made_up_hectare() -> pd.DataFrame:
    """A thinned spruce stand, of about 22 cm and 20 m."""
    generator = np.random.default_rng(0)
    places = generator.choice(40 * 40, _TREES, replace=False)
    dbh_cm = generator.gamma(25, 22 / 25, _TREES).round(1)
    height_m = 1.3 + 30 * (dbh_cm / (5.5 + dbh_cm)) ** 2 * generator.normal(1, 0.04, _TREES)
    x_m, y_m = 2.5 * (np.array(np.divmod(places, 40)) + generator.uniform(0.3, 0.7, (2, _TREES)))
    return pd.DataFrame({"x_m": x_m, "y_m": y_m, "dbh_cm": dbh_cm, "height_m": height_m}).round(2)


def inventory() -> None:
    table = made_up_hectare()
    with tempfile.TemporaryDirectory() as name:
        scene, out = Path(name, "stand.yaml"), Path(name, "run")
        table.to_csv(Path(name, "plot.csv"), index=False)
        scene.write_text(_HECTARE.format(_AGE_YR))
        line = ("grow", scene, "--years", 0, "--no-picture", "--out", out, "--force")
        cost = min(command_cost(*line) for _ in range(2))  # the first may compile
        built = tg.open_run(out).trees
    print(
        f"{_TREES:,} spruces of {_AGE_YR} years, built and saved: {cost.wall_s:.1f} s,"
        f" {cost.cpu_s:.1f} s of CPU, {cost.peak_bytes / 1e6:.0f} MB"
    )
    print(" ", verdict(f"at most {MOST_BUILDING_S} s", cost.wall_s <= MOST_BUILDING_S))
    for words, ratios, most in (
        ("dbh", 100 * built["dbh_m"] / table["dbh_cm"], MOST_DBH_MISS),
        ("height", built["height_m"] / table["height_m"], MOST_HEIGHT_MISS),
    ):
        worst = (ratios - 1).abs().max(skipna=False)
        print(f"  the worst {words} is off by {worst:.2%};", verdict(f"{most:.0%}", worst <= most))


def regime() -> None:
    command_cost("study", "regime", "--years", 5, "--samples", 1, "--replicates", 1)  # compiles
    cost = command_cost("study", "regime", "--workers", 2)
    print(f"study regime, with its report: {cost.wall_s:.1f} s, {cost.cpu_s:.1f} s of CPU")
    print(" ", verdict(f"at most {MOST_REGIME_S} s", cost.wall_s <= MOST_REGIME_S))


def knots() -> None:
    """A grade with no limits takes each tree's lowest 4 m, whatever its size."""
    market = {"logs": [{"grade": "any", "length_m": 4, "price_m3": 1}]}
    print("Birch: the mean of the butt logs' thickest knots, in mm, at 11, 16 and 22 years")
    for stems_ha, measured_mm in BIRCH_KNOTS_MM.items():
        spacing_m = 100 / stems_ha**0.5
        scene = {
            "years": 22,
            "plot": {"width_m": 12 * spacing_m, "depth_m": 12 * spacing_m},
            "planting": [{"species": "birch", "grid": {"spacing_m": spacing_m}}],
            "market": market,
        }
        run = tg.grow(scene)
        ours_m = [run.logs(age).groupby("tree")["knot_m"].first().mean() for age in (11, 16, 22)]
        ours = ", ".join(f"{1000 * each:.0f}" for each in ours_m)
        print(f"  {stems_ha:,} stems/ha: {ours}" + f"; measured {measured_mm}" * bool(measured_mm))


def markets() -> None:
    """Unthinned spruce, in the example's market and in changed ones."""
    logs = tg.load_scene("timber").to_dict()["market"]["logs"]
    fine = {"grade": "fine", "length_m": 4, "least_top_diameter_m": 0.14, "price_m3": 150}
    cases = {f"a rate of {r:.0%}": {"market.discount_rate": r} for r in (0.01, 0.03, 0.05)}
    any_knots = [{k: v for k, v in log.items() if k != "greatest_knot_m"} for log in logs[1:]]
    cases["3%, and no limit on a sawlog's knots"] = {"market.logs": [logs[0], *any_knots]}
    for knot_mm in (25, 35):
        premium = fine | {"greatest_knot_m": knot_mm / 1000}
        cases[f"3%, and 150 for knots to {knot_mm} mm"] = {"market.logs": [premium, *logs]}
    options = {"spacings_m": [1.5, 2, 2.5, 3, 4, 5], "patterns": ["square"], "replicates": 2}
    print("The spacing and the rotation of the greatest land value")
    for words, overrides in cases.items():
        done = tg.study("spacing", "timber", years=100, overrides=overrides, **options)
        best = done.summary["results"]["optima"]["land_value_ha"]
        print(f"  {words}: {best['spacing_m']:g} m, {best['rotation_yr']} years")


def search() -> None:
    """Each winner's value is that on the fresh seeds, which the two methods share."""
    print("The search, with a fifth of the runs, against trying every regime")
    for seed in range(3):
        every = tg.study("regime", years=70, seed=seed, method="exhaustive", **_SMALL_CASE)
        samples = int((every.runs["stage"] == "search").sum()) // 5
        found = tg.study("regime", years=70, seed=seed, samples=samples, **_SMALL_CASE)
        best, ours = (each.summary["results"]["best"] for each in (every, found))
        miss = 1 - ours["value"]["mean"] / best["value"]["mean"]
        print(f"  seed {seed}: {ours['regime']}, against {best['regime']}: {-miss:+.1%}")
        print("   ", verdict(f"within {MOST_SEARCH_MISS:.0%}", miss <= MOST_SEARCH_MISS))


if __name__ == "__main__":
    run_parts(__doc__, [inventory, regime], [knots, markets, search])
