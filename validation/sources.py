"""Reads the measurements, which are not shipped. docs/calibration.md says where each comes from."""

from pathlib import Path
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd

from fitting.split import PARTS, Part, rows_of

# What a check says of each part that no fit used. `closed` was opened after the last fit.
DATA_OF: dict[Part, Literal["tested", "blind"]] = {"look": "tested", "closed": "blind"}

# These studies give the bole alone as stem mass.
BOLE_ONLY = ["Hagihara1993", "Mori1991", "Roberts2004", "Rodriguez2003", "Roth2007"]
BOLE_ONLY += ["Wang2000", "Wang2011"]

IN_NW_FVA = {
    "oak": "Quercus robur/petraea",
    "beech": "Fagus sylvatica",
    "pine": "Pinus sylvestris",
    "spruce": "Picea abies",
    "douglas-fir": "Pseudotsuga menziesii",
}
OTHER_TABLES = {"birch": "birch_romania", "poplar": "poplar_hungary"}
FITTED_CLASS = {"birch": 6.5, "poplar": 4.0}  # and else 1
COARSE_FROM_M = 15  # the top height from which nearly all of a stem is over 7 cm thick

_OUR_NAMES = {"total_volume_production_m3_ha": "total_volume_m3_ha", "site_class": "yield_class"}


class Measurements(NamedTuple):
    """Some parts of the folder of measurements, as fitting/split.yaml divides it."""

    folder: Path
    parts: tuple[Part, ...] = PARTS

    def table(self, file: str) -> pd.DataFrame:
        return rows_of(self.folder, file, *self.parts).copy()


def baad_trees(data: Measurements) -> pd.DataFrame:
    trees = data.table("allometry/baad_trees.csv")
    bole_only = trees["study"].isin(BOLE_ONLY)
    trees.loc[bole_only, "stem_mass_kg"] += trees["branch_mass_kg"][bole_only].fillna(0)
    return trees


def yield_classes(data: Measurements, species: str) -> dict[float, pd.DataFrame]:
    """Top height and total production by age, for each class of a species' table."""
    if species in IN_NW_FVA:
        table = data.table("yield/nwfva_2021.csv").rename(columns=_OUR_NAMES)
        table = table[table["species"] == IN_NW_FVA[species]]
    else:
        table = data.table("growth/yield_poplar_birch.csv").rename(columns=_OUR_NAMES)
        table = table[table["table"] == OTHER_TABLES[species]]
        table["total_volume_m3_ha"] = table["mean_increment_m3_ha_yr"] * table["age_yr"]
    columns = ["top_height_m", "total_volume_m3_ha"]
    return {key: rows.set_index("age_yr")[columns] for key, rows in table.groupby("yield_class")}


def open_width_m(data: Measurements, row: str, dbh_cm: float) -> float:
    """The median crown of open-grown trees (Hasenauer 1997)."""
    line = data.table("form/open_grown_hasenauer.csv").set_index("species").loc[row]
    return float(np.exp(line["b0_ln_m"] + line["b1_per_ln_cm"] * np.log(dbh_cm)))


def spacing_trial(data: Measurements) -> pd.DataFrame:
    """Elfving's means of four counties at 22 years, by spacing."""
    plots = data.table("spacing/elfving_scots_pine.csv")
    shared = plots["county"].isin(list("FRYZ")) & plots["spacing_m"].isin([1, 1.5, 2, 2.5])
    last = plots[shared & (plots["age_yr"] == 22)].assign(mean_dbh_m=plots["mean_dbh_cm"] / 100)
    return last.groupby("spacing_m")[["top_height_m", "mean_dbh_m"]].mean()


def swedish_basal_areas(data: Measurements) -> dict[int, tuple[float, float]]:
    """The least and most of unthinned pine within 2 m of some top heights (Elfving 1975)."""
    plots = data.table("growth/unthinned_scots_pine_sweden.csv").query("suspect == 0")
    near = {h: plots[(plots["top_height_m"] - h).abs() <= 2] for h in (12, 16, 20, 25)}
    return {h: tuple(rows["basal_area_m2_ha"].agg(["min", "max"])) for h, rows in near.items()}


def eucalypt_means(data: Measurements) -> pd.DataFrame:
    """The plots' trend with age, as Schumacher's curves: a logarithm against 1 / age."""
    plots = data.table("growth/stands_eucalyptus_brazil.csv")
    ages_yr = np.arange(2, 8)
    curves = {
        name: np.exp(
            np.polyval(np.polyfit(1 / plots["age_yr"], np.log(plots[name]), 1), 1 / ages_yr)
        )
        for name in ("top_height_m", "basal_area_m2_ha", "volume_m3_ha")
    }
    return pd.DataFrame(curves, index=ages_yr)
