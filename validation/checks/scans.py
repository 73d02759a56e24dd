"""Our oaks and lone broadleaves against scanned ones."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

import treegrowth as tg
from treegrowth.core.cylinder_model import CylinderModel
from treegrowth.io.read.yaml_files import read_yaml
from treegrowth.structure.branching import Branches, branches_of, median
from treegrowth.structure.cylinder_models import models_of
from validation.experiment import Check, Experiment

FIGURES = Path(__file__).parents[1] / "scanned_trees.yaml"
LEAST_DIAMETER_M, THICK_M, LEAST_LENGTH_M = 0.04, 0.1, 1.0
FIRST_SEED, YEARS, LONE_TREES, STANDS = 600_000, 120, 8, 2
FEW_TREES, WIDENED = 5, 0.25

# The words and the format of each measure.
MEASURES = {
    "height_m": ("Height, m", ".1f"),
    "limb_angle_deg": ("Angle of limbs, degrees", ".0f"),
    "branch_angle_deg": ("Angle of all branches, degrees", ".0f"),
    "thickest_limb": ("Thickest limb over dbh", ".2f"),
    "limbs": ("Limbs", ".0f"),
    "lowest_limb": ("Height of the lowest limb over the tree's", ".2f"),
    "branch_share": ("Share of the wood in branches", ".0%"),
    "thick_branch_share": (f"Share of the wood in branches of {100 * THICK_M:.0f} cm", ".0%"),
}

Figures = dict[str, float]


def comparison(species: str) -> Iterator[Check]:
    """A check of each measure of each group of scanned trees."""
    grown = _grown(species)
    for name, group in read_yaml(FIGURES).data.items():
        if group["species"] != species:
            continue
        thinnest_m, _, thickest_m = group["dbh_m"]
        slack = WIDENED * (group["trees"] < FEW_TREES)
        ours = grown[grown["dbh_m"].between(thinnest_m, thickest_m)]
        scanned = f"{group['trees']} {name} of {100 * thinnest_m:.0f} to {100 * thickest_m:.0f} cm"
        for measure, (words, spec) in MEASURES.items():
            (low, middle, high), found = group[measure], median(ours[measure].to_numpy(float))
            required = f"{low:{spec}} to {high:{spec}} (median {middle:{spec}}), in {scanned}"
            lack = "no such branch" if len(ours) else "no tree of that dbh"
            result = lack if np.isnan(found) else f"{found:{spec}}"
            holds = bool(low * (1 - slack) <= found <= high * (1 + slack))
            label = f"{name} {measure}".replace(" ", "-").replace("_", "-")
            yield Check(
                label, words, required, result, "blind" if name == "elms" else "tested", holds
            )


def figures_of(branches: Branches, height_m: float, dbh_m: float, stem_m3: float) -> Figures:
    """What a table of branches can tell. A branch's volume includes its own thin end."""
    counted = (branches.diameter_m >= LEAST_DIAMETER_M) & (branches.length_m >= LEAST_LENGTH_M)
    limbs = counted & (branches.order == 1)
    wood_m3 = branches.volume_m3[counted].sum()
    thick_m3 = branches.volume_m3[counted & (branches.diameter_m >= THICK_M)].sum()
    return {
        "dbh_m": dbh_m,
        "height_m": height_m,
        "limb_angle_deg": median(branches.angle_deg[limbs]),
        "branch_angle_deg": median(branches.angle_deg[counted]),
        "thickest_limb": branches.diameter_m[limbs].max() / dbh_m if limbs.any() else np.nan,
        "limbs": limbs.sum(),
        "lowest_limb": branches.height_m[limbs].min() / height_m if limbs.any() else np.nan,
        "branch_share": wood_m3 / (stem_m3 + wood_m3),
        "thick_branch_share": thick_m3 / (stem_m3 + thick_m3),
    }


def figures_of_model(tree: CylinderModel) -> Figures:
    stem_m3 = tree.volume_m3[tree.axis == 0].sum()
    return figures_of(branches_of(tree), tree.height_m, tree.dbh_m, stem_m3)


def _grown(species: str) -> pd.DataFrame:
    in_forest = species == "oak"
    scene, every, runs = ("plantation", 10, STANDS) if in_forest else ("open-grown", 2, LONE_TREES)
    changes, trees = {"planting.0.species": species, "snapshot_every": every}, []
    for seed in range(FIRST_SEED, FIRST_SEED + runs):
        run = tg.grow(scene, years=YEARS, seed=seed, overrides=changes, threads=1)
        for year in run.snapshot_years:
            trees += [figures_of_model(tree) for tree in models_of(run.geometry(year))]
    return pd.DataFrame(trees)


EXPERIMENTS = tuple(Experiment("scans", species, comparison) for species in ("oak", "broadleaf"))
