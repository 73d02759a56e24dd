"""Derives the figures that the validation checks against.

python -m validation.derive_checks DATA_FOLDER
"""

import sys
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from treegrowth.calibration.targets import summarise_trees
from treegrowth.io.read.yaml_files import to_yaml
from treegrowth.io.writing import write_text
from validation import sources
from validation.derive_targets import (
    BY_SIZE,
    DBH_EDGES_M,
    FITTED,
    SOURCES,
    open_heights,
    plantation_crown_bases,
)
from validation.sources import Measurements

FIGURES = Path(__file__).with_name("measured.yaml")
HEADING = """\
# Summaries of measurements, made by validation/derive_checks.py. docs/calibration.md and
# docs/validation.md give the sources. A series is rows of age, top height and total production.
"""
_AGES_A_SERIES = 6
_TAPERS = {
    "spruce": "taper_spruce_germany.csv",
    "loblolly-pine": "taper_loblolly.csv",
    "eucalyptus": "taper_eucalyptus_brazil.csv",
}
_CANOPY_GROUPS = {"scots_pine": "pine", "douglas_fir": "douglas-fir", "loblolly": "loblolly-pine"}
_RANKED_AS = {
    "beech": "Fagus sylvatica",
    "spruce": "Picea abies",
    "douglas-fir": "Pseudotsuga menziesii",
    "oak": "Quercus robur",
    "birch": "Betula pendula",
    "loblolly-pine": "Pinus taeda",
    "pine": "Pinus sylvestris",
    "poplar": "Populus cross canadensis (P. deltoides cross P. nigra)",
}
_TAPER_HEIGHTS = (0.02, 0.3, 0.5, 0.7, 0.8)


def derive(folder: Path) -> dict[str, Any]:
    data = Measurements(folder)
    trees, trial = sources.baad_trees(data), sources.spacing_trial(data)
    return {
        "series": [*_other_classes(data), *_other_tables(data), *_eucalypt_plots(data)],
        "crown_bases": {
            group: _rows(plantation_crown_bases(trees, group)[["dbh_m", 0.25, 0.75]])
            for group in ("EG", "EA")
        },
        "sizes": {species: _sizes(trees, species) for species in BY_SIZE},
        "open_heights": {
            group: {bound["figure"]: bound["high"] for bound in open_heights(data, group)}
            for group in ("DA", "EG")
        },
        "young_branch_shares": _young_branch_shares(trees),
        "canopies": _canopies(data),
        "tolerances": _tolerances(data),
        "peaks_yr": _peaks_yr(data),
        "spacing_trial": _rows(trial.reset_index()),
        "swedish_basal_areas": [
            [h, *map(float, ends)] for h, ends in sources.swedish_basal_areas(data).items()
        ],
        "thinning": _thinning(data),
        "radiata": _radiata(data),
        "taper": {species: _taper(data, file) for species, file in _TAPERS.items()},
    }


def _series(
    source: str, species: str, by_age: pd.DataFrame, fitted: bool = False, blind: bool = True
) -> dict[str, Any]:
    # Two rows are misprinted: in one the age falls, and in the other the total production.
    by_age = by_age[by_age.index == np.maximum.accumulate(by_age.index)]
    by_age = by_age.dropna(subset="top_height_m").loc[: SOURCES[species][2]].copy()
    if "total_volume_m3_ha" not in by_age:
        by_age["total_volume_m3_ha"] = np.nan
    by_age.loc[by_age["top_height_m"] < sources.COARSE_FROM_M, "total_volume_m3_ha"] = np.nan
    totals = by_age["total_volume_m3_ha"]
    by_age["total_volume_m3_ha"] = totals.mask(totals < totals.cummax())
    some = np.unique(np.linspace(0, len(by_age) - 1, _AGES_A_SERIES).round().astype(int))
    rows = _rows(by_age[["top_height_m", "total_volume_m3_ha"]].iloc[some].reset_index())
    return {"source": source, "species": species, "fitted": fitted, "blind": blind, "rows": rows}


def _other_classes(data: Measurements) -> list[dict[str, Any]]:
    return [
        _series("class", species, by_age, fitted=part == "fit", blind=part == "closed")
        for species in (*sources.IN_NW_FVA, *sources.OTHER_TABLES)
        for part in data.parts
        for by_age in sources.yield_classes(data._replace(parts=(part,)), species).values()
    ]


def _other_tables(data: Measurements) -> list[dict[str, Any]]:
    """Those that give top heights. All were closed, as were the eucalypts' plots."""
    names = {
        "spruce_assmann_franz_mean_yield_level_1963": "spruce",
        "birch_finland": "birch",
        "birch_hungary": "birch",
    }
    files = ("yield_german_classic.csv", "yield_poplar_birch.csv")
    tables = pd.concat([data.table(f"growth/{name}") for name in files])
    tables = tables.rename(columns={"total_volume_production_m3_ha": "total_volume_m3_ha"})
    tables = tables[tables["table"].isin(list(names)) & (tables["top_height_m"] >= 8)]
    return [
        _series("table", names[table], rows.set_index("age_yr"))
        for (table, key), rows in tables.groupby(["table", "site_class"])
        if "birch" in table or key % 4 == 0
    ]


def _eucalypt_plots(data: Measurements) -> list[dict[str, Any]]:
    """Another inventory than the fitted one, in fifths from its poorest plots to its best."""
    plots = data.table("growth/height_eucalyptus_brazil.csv")
    x, y = 1 / plots["age_yr"], np.log(plots["top_height_m"])
    above = (y - np.polyval(np.polyfit(x, y, 1), x)).groupby(plots["plot"]).transform("mean")
    ages_yr, found = pd.Index(np.arange(3, 8), name="age_yr"), []
    for _, rows in plots.groupby(pd.qcut(above, 5), observed=True):
        line = np.polyfit(1 / rows["age_yr"], np.log(rows["top_height_m"]), 1)
        heights = pd.DataFrame({"top_height_m": np.exp(np.polyval(line, 1 / ages_yr))}, ages_yr)
        found.append(_series("inventory", "eucalyptus", heights))
    return found


def _sizes(trees: pd.DataFrame, species: str) -> dict[str, Any]:
    group, pattern = SOURCES[species][:2]
    own = trees[(trees["pft"] == group) & trees["species"].fillna("").str.match(pattern)]
    columns = {column: own[column].to_numpy() for column in FITTED}
    classes = summarise_trees(columns, "", DBH_EDGES_M).to_dict()["classes"]
    return {"classes": [{"at": each["at"], "measures": each["measures"]} for each in classes]}


def _young_branch_shares(trees: pd.DataFrame) -> dict[str, list[Any]]:
    """The 10th, 50th and 90th percentiles of the branches' share of the wood, at 4 to 10 m tall."""
    young = trees[trees["height_m"].between(4, 10)]
    shares = (young["branch_mass_kg"] / young["stem_mass_kg"]).groupby(young["pft"])
    table = shares.quantile([0.1, 0.5, 0.9]).unstack()
    return {group: _rows(table.loc[[group]])[0] for group in ("DA", "EG", "EA")}


def _canopies(data: Measurements) -> dict[str, list[Any]]:
    """The median leaf area index of stands of 20 m2/ha or more, or of unknown basal area."""
    stands = data.table("climate/canopy.csv").dropna(subset="lai_m2_m2")
    closed = stands[~(stands["basal_area_m2_ha"] < 20)]
    by_place = closed.groupby(["group", "place"])["lai_m2_m2"].median().groupby("group")
    table = by_place.agg(["median", "size"]).rename(_CANOPY_GROUPS)
    return dict(zip(table.index, _rows(table), strict=True))


def _tolerances(data: Measurements) -> dict[str, float]:
    ranks = data.table("climate/tolerance.csv").set_index("species")["shade_1_5"]
    return {species: float(ranks[latin]) for species, latin in _RANKED_AS.items()}


def _peaks_yr(data: Measurements) -> dict[str, list[int]]:
    """The first and last ages at which class 1 has nine tenths of its greatest increment."""
    table, found = data.table("yield/nwfva_2021.csv").query("yield_class == 1"), {}
    for species, latin in sources.IN_NW_FVA.items():
        own = table[table["species"] == latin].set_index("age_yr")["current_increment_m3_ha_yr"]
        ages_yr = own.index[own >= 0.9 * own.max()]
        found[species] = [int(age) for age in (ages_yr.min(), own.idxmax(), ages_yr.max())]
    return found


def _thinning(data: Measurements) -> dict[str, float]:
    rings = data.table("growth/thinning_scots_pine_rings.csv")
    before = rings[rings["year"] == 1986].groupby("thinning")
    later = rings[rings["year"].between(1992, 1996)].groupby("thinning")["ring_width_mm"].mean()
    stems_ha = before["stems_per_ha_after"].mean()
    figures = {
        "stems_ha": stems_ha["none"],
        "left_ha": stems_ha["heavy"],
        "dbh_m": before["dbh_1986_cm"].mean()[["none", "heavy"]].mean() / 100,
        "ring_ratio": later["heavy"] / later["none"],
    }
    return {name: float(f"{value:.3g}") for name, value in figures.items()}


def _radiata(data: Measurements) -> list[list[Any]]:
    """Mean dbh and its standard deviation in cm, at four surveys."""
    trees = data.table("growth/mapped_radiata_chile.csv")
    by_age = trees.groupby("age_yr")["dbh_cm"].agg(["mean", "std"])
    return _rows(by_age.iloc[[0, 4, 10, -1]])


def _taper(data: Measurements, file: str) -> list[list[Any]]:
    """Shares of the height, and the mean diameter there over that at a tenth of the height."""
    sections = data.table(f"growth/{file}")
    diameters, ratios = sections.filter(regex="^diameter").iloc[:, 0], []
    for _, stem in sections.groupby([key for key in ("stratum", "tree") if key in sections]):
        profile = [*stem["section_height_m"] / stem["height_m"], 1], [*diameters[stem.index], 0]
        ratios.append(np.interp(_TAPER_HEIGHTS, *profile) / np.interp(0.1, *profile))
    return _rows(pd.DataFrame({"height": _TAPER_HEIGHTS, "diameter": np.mean(ratios, axis=0)}))


def _rows(table: pd.DataFrame) -> list[list[Any]]:
    return [
        [None if np.isnan(v) else float(f"{v:.3g}") for v in row] for row in table.to_numpy(float)
    ]


if __name__ == "__main__":
    write_text(FIGURES, HEADING + to_yaml(derive(Path(sys.argv[1]))))
