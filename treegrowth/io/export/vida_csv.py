"""A year of a Vida run in the 36 columns of Vida's own output, and in its coordinates."""

from pathlib import Path

import numpy as np
import pandas as pd

from treegrowth.core.errors import InputError
from treegrowth.core.geometry import describe_numbers
from treegrowth.io.csv_files import as_text, quoting_for
from treegrowth.io.targets import claim_file
from treegrowth.io.writing import replacing
from treegrowth.models.vida.scene import VidaScene
from treegrowth.results.results import Results

SUFFIX = ".vida.csv"

_SIZES = ("Stem (kg)", "Canopy (kg)", "Stem+Canopy (kg)", "Stem diameter (m)", "Stem Height (m)")
_WHOLE = ["age_yr", "wait_yr", "seeds_borne"]
_MEASURED = [
    *("height_m", "basal_diameter_m", "crown_width_m", "leaf_mass_kg", "stem_mass_kg"),
    *("crown_light", "seed_mass_kg", "stem_growth_kg", "leaf_growth_kg", "diameter_growth_m"),
    "height_growth_m",
]


def rows_in(results: Results, table: str, year: int | None) -> pd.DataFrame:
    """A kept year of one of a Vida run's tables, with `x` and `y` from the middle of the plot."""
    scene, year = results.scene, results.year if year is None else year
    if not isinstance(scene, VidaScene):
        raise InputError(f"the model '{scene.model}' cannot be written in Vida's formats")
    stride = results.summary.get("trees_every", 1)
    kept = sorted({*range(stride, results.year, stride), results.year})
    if year not in kept:
        raise InputError(
            f"the trees of year {year} were not kept; choose from {describe_numbers(kept)}, "
            "or grow again with trees_every: 1"
        )
    stored = results._stored.tables[table]
    rows = pd.DataFrame(stored[stored["year"] == year])
    return rows.assign(
        x=rows["x_m"] - scene.plot.width_m / 2, y=rows["y_m"] - scene.plot.depth_m / 2
    )


def write_vida_csv(results: Results, path: Path, year: int | None, tree: int | None) -> None:
    """Write the living trees to `path` and, as Vida does, the seeds and the dead to two more."""
    if tree is not None:
        raise InputError("holds every tree and seed of a year; leave out --tree", path)
    trees, removals, seeds = (rows_in(results, t, year) for t in ("trees", "removals", "seeds"))
    seeds, lost = seeds[seeds["cause"] == 0], seeds[seeds["cause"] != 0]
    parts = {"": [trees], ".seeds": [seeds], ".dead": [removals, lost]}
    paths = {part: path.with_name(f"{path.name[: -len(SUFFIX)]}{part}{SUFFIX}") for part in parts}
    paths[""] = path
    for target in paths.values():
        claim_file(target)
    for part, frames in parts.items():
        tables = [_in_vidas_columns(rows, results) for rows in frames]
        with (
            replacing(paths[part]) as partial,
            partial.open("w", encoding="utf-8", newline="") as file,
        ):
            file.write(", ".join(tables[0].columns) + "\n")
            for table in tables:
                table.to_csv(
                    file,
                    header=False,
                    index=False,
                    float_format="%.6f",
                    lineterminator="\n",
                    quoting=quoting_for(results._stored.labels["species"]),
                )


def _in_vidas_columns(given: pd.DataFrame, results: Results) -> pd.DataFrame:
    assert isinstance(results.scene, VidaScene)
    is_seed, labels = "wait_yr" in given, results._stored.labels
    rows = given.assign(**{name: 0 for name in (*_WHOLE, *_MEASURED, "cause") if name not in given})
    rows = rows.astype(dict.fromkeys(_MEASURED, float))
    mature_age_yr = rows.reindex(columns=["mature_age_yr"])["mature_age_yr"]
    stem_kg, leaf_kg, age_yr = rows["stem_mass_kg"], rows["leaf_mass_kg"], rows["age_yr"]
    diameter_m, height_m = rows["basal_diameter_m"], rows["height_m"]
    borne_kg = rows["seed_mass_kg"] * (not is_seed)
    crown_m2 = np.pi / 4 * rows["crown_width_m"] ** 2
    species = results.scene.species.values()
    leaf_m = np.array([kind.leaf_thickness_m for kind in species])[rows["species"]]
    sizes = (stem_kg, leaf_kg, stem_kg + leaf_kg, diameter_m, height_m)
    stem_gain, leaf_gain = rows["stem_growth_kg"], rows["leaf_growth_kg"]
    gains = (stem_gain, leaf_gain, stem_gain + leaf_gain)
    gains_m = (rows["diameter_growth_m"], rows["height_growth_m"])
    names = list(map(as_text, labels["species"]))
    columns = {
        "Cycle #": rows["year"] - 1,
        "Plant Name": rows["tree"],
        "Species": np.array(names, object)[rows["species"]],
        "Mother Plant Name": rows["parent_tree"].where(rows["parent_tree"] >= 0, rows["tree"]),
        "X Location": rows["x"],
        "Y Location": rows["y"],
        "is a seed": is_seed,
        "is mature": mature_age_yr.notna(),
        "Age at Maturity": (mature_age_yr - 1).astype("Int64"),
        "cycles until germination": rows["wait_yr"],
        "Age": age_yr,
        "Mass of Stem": stem_kg,
        "Mass of Canopy": leaf_kg,
        "# of Seeds": rows["seeds_borne"],
        "Mass of all Seeds": borne_kg,
        "Mass Stem+Mass Canopy": stem_kg + leaf_kg,
        "Mass Total": (stem_kg + leaf_kg + borne_kg) * (age_yr > 1),
        "Diameter Stem": diameter_m,
        "Radius Canopy": rows["crown_width_m"] / 2,
        "Area covered": (1 - rows["crown_light"]) * crown_m2,
        "Height Stem": height_m,
        "Maximum Thickness of a Leaf": leaf_m,
        "Height of Plant": height_m + leaf_m * (not is_seed),
        **{f"Yearly Growth {n}": v for n, v in zip(_SIZES, gains + gains_m, strict=True)},
        **{f"Average Growth {n}": v / age_yr.clip(1) for n, v in zip(_SIZES, sizes, strict=True)},
        "Cause of Death": np.array(["na", *labels["cause"][1:]], object)[rows["cause"]],
        "Functional Area": rows["crown_light"] * crown_m2,
        "basal_area": np.pi / 4 * diameter_m**2,
    }
    return pd.DataFrame(columns)
