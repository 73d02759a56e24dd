"""Derives figures.yaml from the `fit` part of the measurements: `python -m fitting.derive DATA`."""

import sys
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from fitting.split import rows_of
from treegrowth.calibration.trials import OPEN_DBH_CM
from treegrowth.io.read.yaml_files import to_yaml
from treegrowth.io.writing import write_text

FIGURES = Path(__file__).with_name("figures.yaml")
HEADING = (
    "# Written by `python -m fitting.derive` from the `fit` part of split.yaml. Do not edit.\n"
)
COARSE_FROM_M = 15  # the tables leave out wood under 7 cm, which is most of a lower stand's

_NW_FVA = "class 1 of the yield tables of Albert et al. (2021)"
_IN_NW_FVA = {
    "oak": "Quercus robur/petraea",
    "beech": "Fagus sylvatica",
    "pine": "Pinus sylvestris",
    "spruce": "Picea abies",
    "douglas-fir": "Pseudotsuga menziesii",
}
_OTHER_TABLES = {
    "birch": (
        "birch_romania",
        "the middle class of a Romanian yield table (Giurgiu and Draghiciu)",
    ),
    "poplar": ("poplar_hungary", "class 4 of a Hungarian yield table (Sopron)"),
}
KIN = {"broadleaf": ("oak", "beech"), "conifer": ("pine", "spruce")}
# Each species' row in Hasenauer (1997), or that of its nearest kin.
_OTHER_BROADLEAVES = "other broadleaves (used for Betula pendula)"
_OPEN_GROWN = {
    "oak": "Quercus",
    "beech": "Fagus sylvatica",
    "pine": "Pinus sylvestris",
    "spruce": "Picea abies",
    "douglas-fir": "Abies alba",
    "loblolly-pine": "Pinus sylvestris",
    **dict.fromkeys(("birch", "poplar", "eucalyptus"), _OTHER_BROADLEAVES),
}


def derive(folder: Path) -> dict[str, Any]:
    """Each species' targets, in the form that `calibrate` takes."""
    figures = {}
    for name in (*_OPEN_GROWN, *KIN):
        kin = KIN.get(name, (name,))
        tables, sources = zip(*(_stands(folder, one) for one in kin), strict=True)
        table = (sum(tables) / len(kin)).dropna(how="all").loc[:120]
        ages = table.index[np.unique(np.geomspace(1, len(table), 8).round().astype(int) - 1)]
        surveys = [
            {"age_yr": int(age_yr), "measures": {k: _rounded(v) for k, v in row.dropna().items()}}
            for age_yr, row in (table if len(table) < 12 else table.loc[ages]).iterrows()
        ]
        spacing_m = 3.0 if name in ("poplar", "eucalyptus") else 2.0
        widths_m = np.mean([_open_widths_m(folder, one) for one in kin], axis=0)
        source = f"the mean of {' and '.join(kin)} in {sources[0]}" if name in KIN else sources[0]
        figures[name] = {
            "trees": f"{source}, and open-grown crowns (Hasenauer 1997)",
            "years": surveys[-1]["age_yr"],
            "plots": [{"name": "stand", "spacing_m": spacing_m, "surveys": surveys}],
            "bounds": [
                {"figure": f"open_width_at_{cm}_cm", "tolerance": 0.1, "centre": _rounded(width_m)}
                for cm, width_m in zip(OPEN_DBH_CM, widths_m, strict=True)
            ],
        }
    return figures


def _stands(folder: Path, species: str) -> tuple[pd.DataFrame, str]:
    """A stand's measures by age, and their source."""
    if species == "loblolly-pine":
        heights = rows_of(folder, "growth/height_loblolly.csv", "fit").groupby("age_yr")["height_m"]
        # Its trees of three years are only three segments tall, which is too coarse to fit.
        duke = rows_of(folder, "growth/sites_duke_loblolly_stands.csv", "fit").groupby("age_yr")
        wood_t_ha = duke["pine_wood_t_ha"].mean().loc[[15, 18, 21]]
        table = pd.DataFrame({"top_height_m": heights.mean().loc[5:], "wood_t_ha": wood_t_ha})
        return table, "heights (Kung 1986) and stands (McCarthy et al. 2010)"
    if species == "eucalyptus":  # Schumacher's curves: a logarithm against 1 / age
        plots, ages_yr = (
            rows_of(folder, "growth/stands_eucalyptus_brazil.csv", "fit"),
            np.arange(2, 7),
        )
        curves = {
            name: np.exp(
                np.polyval(np.polyfit(1 / plots["age_yr"], np.log(plots[name]), 1), 1 / ages_yr)
            )
            for name in ("top_height_m", "basal_area_m2_ha", "volume_m3_ha")
        }
        return pd.DataFrame(
            curves, ages_yr
        ), "Brazilian inventory plots (the R package forestmangr)"
    if species in _IN_NW_FVA:
        rows, source = rows_of(folder, "yield/nwfva_2021.csv", "fit"), _NW_FVA
        rows = rows[rows["species"] == _IN_NW_FVA[species]].set_index("age_yr")
        total_m3_ha = rows["total_volume_production_m3_ha"]
    else:
        name, source = _OTHER_TABLES[species]
        rows = rows_of(folder, "growth/yield_poplar_birch.csv", "fit")
        rows = rows[rows["table"] == name].set_index("age_yr")
        total_m3_ha = rows["mean_increment_m3_ha_yr"] * rows.index
    heights_m = rows["top_height_m"]
    coarse_m3_ha = total_m3_ha.where(heights_m >= COARSE_FROM_M)
    return pd.DataFrame({"top_height_m": heights_m, "total_volume_m3_ha": coarse_m3_ha}), source


def _open_widths_m(folder: Path, species: str) -> list[float]:
    lines = rows_of(folder, "form/open_grown_hasenauer.csv", "fit").set_index("species")
    line = lines.loc[_OPEN_GROWN[species]]
    return [np.exp(line["b0_ln_m"] + line["b1_per_ln_cm"] * np.log(cm)) for cm in OPEN_DBH_CM]


def _rounded(value: float) -> float:
    return float(f"{value:.3g}")


if __name__ == "__main__":
    write_text(FIGURES, HEADING + to_yaml(derive(Path(sys.argv[1]))))
