"""Stands: how they thin themselves, single field trials, and the size of the voxel."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from treegrowth.calibration.trials import grow_stand, stand_figures
from validation.experiment import Check, Experiment, Growth, listed
from validation.growing import (
    FIRST_SEED,
    GENERIC,
    MEASURED,
    PLOT_M,
    SPECIES,
    STANDS,
    YEARS,
    Stands,
    last_trees,
    targets_of,
    top_height_m,
)

VOXEL_REPLICATES = 8
_SELF_THINNING_YR = 80  # a shorter rotation ends before its stand has thinned itself


def self_thinning(species: str, stands: Stands) -> Iterator[Check]:
    figures = stand_figures(stands.stand[2])
    slope, basal_m2 = figures["thinning_slope"], figures["basal_area_m2_ha"]
    result, holds = f"{slope:.2f}; {basal_m2:.0f} m2/ha", -2 <= slope <= -1.3 and basal_m2 <= 80
    required = "slope -1.3 to -2.0; at most 80 m2/ha"
    yield Check("slope-and-limit", "Self-thinning", required, result, "tested", holds)


def basal_area(species: str, stands: Stands) -> Iterator[Check]:
    figures, limits = stand_figures(stands.stand[2]), MEASURED["swedish_basal_areas"]
    ours = [figures[f"basal_area_at_{height_m}_m"] for height_m, _, _ in limits]
    required = "within " + ", ".join(f"{low:.0f} to {high:.0f} at {h} m" for h, low, high in limits)
    holds = all(low <= own <= high for own, (_, low, high) in zip(ours, limits, strict=True))
    title = "Basal area by top height, m2/ha"
    yield Check("by-top-height", title, required, listed(ours, ".0f"), "tested", holds)


def trial_plots(species: str) -> pd.DataFrame:
    """Elfving's plots, and ours on a site of their mean top height."""
    plots = pd.DataFrame(MEASURED["spacing_trial"], columns=["spacing_m", "top_height_m", "dbh_m"])
    site = {"site.index": {"top_height_m": round(plots["top_height_m"].mean(), 2), "age_yr": 22}}
    runs = [
        grow_stand(species, spacing_m, PLOT_M, 22, FIRST_SEED, **site)
        for spacing_m in plots["spacing_m"]
    ]
    return plots.assign(
        our_height_m=list(map(top_height_m, runs)),
        our_dbh_m=[last_trees(run)["dbh_m"].mean() for run in runs],
    )


def spacing_trial(species: str, plots: pd.DataFrame) -> Iterator[Check]:
    error, heights_m = plots["our_dbh_m"] / plots["dbh_m"] - 1, plots["our_height_m"].to_numpy()
    required, holds = "dbh within 10% at 1, 1.5, 2 and 2.5 m", bool((error.abs() <= 0.1).all())
    yield Check("dbh", "Spacing trial", required, listed(error, "+.0%"), "tested", holds)
    required, result = "top height level within 10%", f"{listed(heights_m, '.1f')} m"
    holds = heights_m.max() <= 1.1 * heights_m.min()
    yield Check("top-height", "Spacing trial", required, result, "tested", holds)


def heavy_thinning(species: str) -> Iterator[Check]:
    """At the trial's stems and dbh, on the site of the spacing trial. The same trees in both."""
    trial, site = MEASURED["thinning"], {"site.index": {"top_height_m": 8.1, "age_yr": 22}}
    spacing_m = round(100 / trial["stems_ha"] ** 0.5, 2)
    left = grow_stand(species, spacing_m, PLOT_M, 50, FIRST_SEED, **site)
    year = int(left.stand["year"][left.stand["mean_dbh_m"] >= trial["dbh_m"]].min())
    fraction = 1 - trial["left_ha"] / float(left.stand["stems_ha"][year - 1])
    events = [{"year": year, "thin": {"fraction": fraction}}]
    cut = grow_stand(species, spacing_m, PLOT_M, year + 10, FIRST_SEED, events=events, **site)
    dbh_m = [run.trees.pivot(index="tree", columns="year", values="dbh_m") for run in (cut, left)]
    rings_m = pd.concat([each[year + 10] - each[year + 5] for each in dbh_m], axis=1)
    thinned_m, unthinned_m = rings_m.dropna().mean()
    ratio = thinned_m / unthinned_m
    required = f"rings {trial['ring_ratio']:.1f} times the unthinned, 6 to 10 years on, within 25%"
    holds = abs(ratio / trial["ring_ratio"] - 1) <= 0.25
    yield Check("rings", "Heavy thinning", required, f"{ratio:.2f}", "tested", holds)


def spread(species: str) -> Iterator[Check]:
    means_cm, spreads_cm = np.transpose(MEASURED["radiata"])
    trees = grow_stand(species, 3.14, 40, 50, FIRST_SEED).trees
    dbh_cm = (100 * trees["dbh_m"]).groupby(trees["year"]).agg(["mean", "std"]).dropna()
    ours_cm = np.interp(means_cm, dbh_cm["mean"], dbh_cm["std"])
    required = f"widens as in radiata pine, within a third: {listed(spreads_cm, '.1f')} cm"
    required += f" at means of {listed(means_cm, '.0f')} cm"
    holds = bool((np.diff(ours_cm) > 0).all() and abs(ours_cm / spreads_cm - 1).max() <= 1 / 3)
    result = f"{listed(ours_cm, '.1f')} cm"
    yield Check("dbh", "Standard deviation of dbh", required, result, "blind", holds)


def voxel(species: str) -> Iterator[Check]:
    def wood_kg(voxel_m: float) -> "pd.Series[float]":
        seeds = range(FIRST_SEED, FIRST_SEED + VOXEL_REPLICATES)
        runs = (grow_stand(species, 2, PLOT_M, YEARS, seed, voxel_m=voxel_m) for seed in seeds)
        return pd.Series([last_trees(run)["stem_mass_kg"].sum() for run in runs])

    usual_kg, fine_kg = wood_kg(0.5), wood_kg(0.25)
    change = fine_kg.mean() / usual_kg.mean() - 1
    error = np.hypot(usual_kg.sem() / usual_kg.mean(), fine_kg.sem() / fine_kg.mean())
    result, holds = f"{change:+.1%} (standard error {error:.1%})", abs(change) < 0.05
    yield Check("wood", "Voxel 0.25 for 0.5 m", "wood within 5%", result, "tested", holds)


TRIAL_PLOTS = Growth.of(trial_plots, "pine")
EXPERIMENTS = (
    *(
        Experiment("self-thinning", s, self_thinning, (STANDS[s],))
        for s in SPECIES
        if targets_of(s).years >= _SELF_THINNING_YR
    ),
    Experiment("basal-area", "pine", basal_area, (STANDS["pine"],)),
    Experiment("spacing-trial", "pine", spacing_trial, (TRIAL_PLOTS,)),
    Experiment("heavy-thinning", "pine", heavy_thinning),
    *(Experiment("spread", s, spread) for s in ("loblolly-pine", "douglas-fir")),
    *(Experiment("voxel", s, voxel) for s in GENERIC),
)
