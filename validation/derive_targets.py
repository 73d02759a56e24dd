"""Derives the targets of the species of 0.2.0 from the source tables.

    python -m validation.derive_targets DATA_FOLDER

docs/calibration.md says where each table comes from.
"""

import sys
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from fitting.split import PARTS
from treegrowth.calibration.targets import RELATIONS, shipped_path, summarise_trees
from treegrowth.calibration.trials import OPEN_DBH_CM
from treegrowth.io.read.yaml_files import to_yaml
from treegrowth.io.writing import write_text
from validation import sources
from validation.sources import Measurements

HEADING = """\
# Summaries of measurements, made by validation/derive_targets.py. Percentiles are the
# 5th, 25th, 50th, 75th and 95th. docs/calibration.md gives the sources.
"""

DBH_EDGES_M = (0.04, 0.08, 0.16, 0.32, 0.64)
FITTED = ["dbh_m", "height_m", "stem_mass_kg", "leaf_mass_kg", "crown_width_m", "crown_base_m"]
NW_FVA = "class 1 of the yield tables of Albert et al. (2021)"
OTHER_BROADLEAVES = "other broadleaves (used for Betula pendula)"

# For each species: its group in BAAD, a pattern for its trees' names, the years that it is fitted
# for, its rows of Hasenauer's table, and its stands in words.
SOURCES = {
    "broadleaf": (
        "DA",
        "",
        100,
        ["Quercus", "Fagus sylvatica"],
        f"the mean of oak and beech in {NW_FVA}",
    ),
    "conifer": (
        "EG",
        "",
        100,
        ["Picea abies", "Pinus sylvestris"],
        f"the mean of pine and spruce in {NW_FVA}",
    ),
    "birch": (
        "DA",
        "Betula",
        80,
        [OTHER_BROADLEAVES],
        "the middle class of a Romanian yield table (Giurgiu and Draghiciu)",
    ),
    "oak": ("DA", "Quercus", 120, ["Quercus"], NW_FVA),
    "beech": ("DA", "Fagus", 120, ["Fagus sylvatica"], NW_FVA),
    "pine": (
        "EG",
        "Pinus sylvestris",
        120,
        ["Pinus sylvestris"],
        f"{NW_FVA}, with a spacing trial and unthinned stands (Elfving 1975)",
    ),
    "spruce": (
        "EG",
        "Picea",
        100,
        ["Picea abies"],
        f"{NW_FVA}, with early heights (Guttenberg 1915)",
    ),
    "douglas-fir": ("EG", "Pseudotsuga", 100, [], NW_FVA),
    "loblolly-pine": (
        "EG",
        "Pinus taeda",
        25,
        [],
        "heights (Kung 1986) and stands (McCarthy et al. 2010)",
    ),
    "eucalyptus": (
        "EA",
        "Eucalyptus (?:grandis|urophylla)",
        8,
        [],
        "Brazilian inventory plots (the R package forestmangr)",
    ),
    "poplar": ("DA", "Populus", 35, [], "class 4 of a Hungarian yield table (Sopron)"),
}
BY_SIZE = ("broadleaf", "conifer", "birch")
GROUP_NAMES = {"DA": "deciduous angiosperms", "EG": "evergreen gymnosperms"}
FEWEST_IN_CLASS = 10


def derive(folder: Path) -> dict[str, Any]:
    """All targets, as plain data. They are older than the split, so they hold every part."""
    data = Measurements(folder, PARTS)
    trees = sources.baad_trees(data)
    fits = data.table("allometry/baad_fits.csv").set_index(["pft", "relation"])
    species = {}
    for name, (group, pattern, years, open_grown, stands) in SOURCES.items():
        kin = trees[trees["pft"] == group]
        chosen = kin[kin["species"].fillna("").str.match(pattern)]
        named = pattern.replace("(?:", "").replace("|", " and ").rstrip(")") or GROUP_NAMES[group]
        words = f"{named} in BAAD (Falster et al. 2015), "
        words += "open-grown crowns (Hasenauer 1997), " * bool(open_grown) + f"and {stands}"
        columns = {column: chosen[column].to_numpy() for column in [*FITTED, "branch_mass_kg"]}
        targets = summarise_trees(columns, words, DBH_EDGES_M).to_dict()
        planted = plantation_crown_bases(trees, group)
        for size_class in targets["classes"]:
            del size_class["ages_yr"]
            size_class["measures"].pop("branch_mass_kg", None)  # its share stands for it
        bounds = [*_open_widths(data, open_grown), *_crown_bases(targets, planted)]
        bounds += open_heights(data, group) + ([_open_age(data)] if group == "DA" else [])
        bounds += [{"figure": "top_height_wide_over_close", "tolerance": 0.04, "centre": 1.0}]
        bounds += [{"figure": "open_branch_share", "tolerance": 0.1, "low": 0.2, "high": 0.55}]
        species[name] = targets | {
            "years": years,
            "slopes": {each: _slope(fits.loc[group, each]) for each in RELATIONS},
            # Most of a genus' trees in BAAD are wild, and many grew up in the shade.
            "size_weight": 1.0 if name in BY_SIZE else 0.35,
            "firm_sizes": name in BY_SIZE,
            "plots": _plots(data, name, years),
            "bounds": bounds + (_swedish_limits(data) if name == "pine" else []),
        }
    return species


def plantation_crown_bases(trees: pd.DataFrame, group: str) -> pd.DataFrame:
    """For each class of dbh with enough planted trees: its median dbh, and the quartiles."""
    planted = trees[(trees["pft"] == group) & trees["growing_condition"].isin(["PM", "PU"])]
    planted = planted.dropna(subset="crown_base_m")
    classes = planted.groupby(pd.cut(planted["dbh_m"], DBH_EDGES_M, right=False), observed=True)
    table = classes["crown_base_m"].quantile([0.25, 0.5, 0.75]).unstack()
    return table.assign(dbh_m=classes["dbh_m"].median())[classes.size() >= FEWEST_IN_CLASS]


def _crown_bases(targets: dict[str, Any], planted: pd.DataFrame) -> list[dict[str, Any]]:
    """The middle half of the planted trees of its group, carried to each of its own classes."""
    bounds = []
    for number, size_class in enumerate(targets["classes"] if len(planted) else ()):
        if "crown_base_m" in size_class["measures"]:
            at, dbh = np.log(size_class["at"]), np.log(planted["dbh_m"])
            low, high = (np.exp(np.interp(at, dbh, np.log(planted[q]))) for q in (0.25, 0.75))
            ends = {"low": _rounded(1.1 * low), "high": _rounded(high / 1.1)}
            bounds.append({"figure": f"crown_base_m/{number}", "tolerance": 0.07} | ends)
    return bounds


def _open_widths(data: Measurements, rows: list[str]) -> list[dict[str, Any]]:
    return [
        {"figure": f"open_width_at_{dbh_cm}_cm", "tolerance": 0.04}
        | {"centre": _rounded(np.mean([sources.open_width_m(data, row, dbh_cm) for row in rows]))}
        for dbh_cm in OPEN_DBH_CM
        if rows
    ]


def open_heights(data: Measurements, group: str) -> list[dict[str, Any]]:
    """All but one in twenty street and park trees of a large species are shorter than this."""
    trees = data.table("form/urban_trees_usda.csv")
    trees = trees[trees["tree_type"] == {"DA": "BDL", "EG": "CEL"}.get(group)]
    return [
        {"figure": f"open_height_at_{cm}_cm", "tolerance": 0.05}
        | {"high": _rounded(heights_m.quantile(0.95))}
        for cm in OPEN_DBH_CM
        if len(heights_m := trees["height_m"][trees["dbh_cm"].between(0.9 * cm, 1.1 * cm)])
    ]


def _open_age(data: Measurements) -> dict[str, Any]:
    """All but one in twenty large broadleaves of streets and parks reach 30 cm by this age."""
    trees = data.table("form/urban_trees_usda.csv")
    ages_yr = trees["age_yr"][(trees["tree_type"] == "BDL") & trees["dbh_cm"].between(27, 33)]
    high = _rounded(ages_yr.quantile(0.95))
    return {"figure": "open_age_at_30_cm", "tolerance": 0.12, "high": high}


def _swedish_limits(data: Measurements) -> list[dict[str, Any]]:
    return [
        {"figure": f"basal_area_at_{height_m}_m", "tolerance": 0.08, "high": _rounded(most)}
        for height_m, (_, most) in sources.swedish_basal_areas(data).items()
    ]


def _plots(data: Measurements, name: str, years: int) -> list[dict[str, Any]]:
    if name == "loblolly-pine":
        heights = data.table("growth/height_loblolly.csv").groupby("age_yr")["height_m"]
        duke = data.table("growth/sites_duke_loblolly_stands.csv")
        duke = duke.query("raised_co2 == 0 and fertilised == 0").groupby("age_yr").mean()
        duke = duke.loc[[15, 18, 21]].rename(columns={"pine_wood_t_ha": "wood_t_ha"})
        # Duke's heights are not known, so its site may be another.
        weights = {"weights": {"wood_t_ha": 0.5}}
        return [
            _plot("heights", 2, heights.mean().to_frame("top_height_m")),
            _plot("Duke", 2, duke[["wood_t_ha"]]) | weights,
        ]
    if name == "eucalyptus":
        return [_plot("inventory", 3, sources.eucalypt_means(data))]
    kin = {"broadleaf": ["oak", "beech"], "conifer": ["pine", "spruce"]}.get(name, [name])
    tables = [sources.yield_classes(data, one)[sources.FITTED_CLASS.get(one, 1)] for one in kin]
    table = (sum(tables) / len(tables)).dropna(subset="top_height_m").loc[:years]
    table = table[["top_height_m", "total_volume_m3_ha"]]
    # The tables count only wood over 7 cm, of which a young stand has little. Those of beech
    # are so dense that this lasts longer.
    coarse_from_m = 20 if "beech" in kin else sources.COARSE_FROM_M
    table.loc[table["top_height_m"] < coarse_from_m, "total_volume_m3_ha"] = np.nan
    ages = table.index[np.unique(np.geomspace(1, len(table), 8).round().astype(int) - 1)]
    plots = [_plot("yield table", 3 if name == "poplar" else 2, table.loc[ages])]
    if len(kin) > 1:
        plots[0]["weights"] = {"top_height_m": 0.5, "total_volume_m3_ha": 0.4}
    if name == "spruce":
        stems = data.table("growth/height_spruce_guttenberg.csv")
        early = stems.query("site_class == 1 and age_yr <= 20").groupby("age_yr")["height_m"].max()
        plots.append(_plot("stem analyses", 2, early.to_frame("top_height_m")))
        plots[-1]["weights"] = {"top_height_m": 0.3}
    if name == "pine":
        trial = sources.spacing_trial(data)
        index = [22, _rounded(trial["top_height_m"].mean())]
        for spacing_m, row in trial.loc[[1.0, 2.5]].iterrows():
            means = pd.DataFrame({"mean_dbh_m": row["mean_dbh_m"]}, index=[22])
            plots.append(_plot(f"trial at {spacing_m:g} m", spacing_m, means))
            plots[-1] |= {"index": index, "weights": {"mean_dbh_m": 2}}
    return plots


def _plot(name: str, spacing_m: float, by_age: pd.DataFrame) -> dict[str, Any]:
    surveys = [
        {"age_yr": int(age_yr), "measures": {k: _rounded(v) for k, v in row.dropna().items()}}
        for age_yr, row in by_age.iterrows()
    ]
    return {"name": name, "spacing_m": float(spacing_m), "surveys": surveys}


def _slope(fit: pd.Series) -> dict[str, Any]:
    studies = [float(round(fit[f"study_slope_p{p}"], 3)) for p in ("05", "95")]
    return {"pooled": float(round(fit["slope"], 3)), "studies": studies}


def _rounded(value: float) -> float:
    return float(f"{value:.3g}")


if __name__ == "__main__":
    write_text(shipped_path("targets.yaml"), HEADING + to_yaml(derive(Path(sys.argv[1]))))
