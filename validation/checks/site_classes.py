"""Errors of prediction: stands on sites that no fit saw, given only their site index."""

import itertools
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

import treegrowth as tg
from treegrowth.calibration.trials import grow_stand
from treegrowth.models.branch.site_index import on_site
from validation.experiment import Check, Experiment, Growth, listed
from validation.growing import FIRST_SEED, MEASURED, spacing_of, targets_of

QUALITIES = (0.4, 0.55, 0.75, 1.0, 1.3, 1.7)
_PLOT_M = 24
_MEASURES = ("top_height_m", "total_volume_m3_ha")
_SOURCES = {
    "class": "Other classes of the fitted yield table",
    "table": "Other yield tables",
    "inventory": "Another inventory",
}


def predicted(species: str) -> pd.DataFrame:
    """A row for each age of each series: its measures, and ours and a baseline's beside them."""
    curves = np.array([_curves(species, quality) for quality in QUALITIES])
    return pd.concat(
        _beside(number, series, curves)
        for number, series in enumerate(MEASURED["series"])
        if series["species"] == species
    ).reset_index(drop=True)


def _curves(name: str, quality: float) -> np.ndarray:
    species, years = on_site(tg.load_species(name), quality).to_dict(), targets_of(name).years
    stand = grow_stand(species, spacing_of(name), _PLOT_M, years, FIRST_SEED).stand
    return stand[list(_MEASURES)].to_numpy()


def _beside(number: int, series: dict[str, Any], curves: np.ndarray) -> pd.DataFrame:
    """Its index is its top height at its middle age. Ours lies between two qualities' stands."""
    table = pd.DataFrame(series["rows"], columns=["age_yr", *_MEASURES], dtype=float)
    ages = table["age_yr"].to_numpy(int)
    index_yr, index_m = ages[len(ages) // 2], table["top_height_m"][len(ages) // 2]
    own = targets_of(series["species"]).plots[0].surveys
    for column, name in enumerate(_MEASURES):
        by_quality = np.log(curves[:, ages - 1, column].T)
        at = np.log(curves[:, index_yr - 1, 0])
        # Near its greatest height, a richer site may add none.
        rising = at > np.maximum.accumulate([-np.inf, *at[:-1]])
        ours = [_line(np.log(index_m), at[rising], logs[rising]) for logs in by_quality]
        table[f"our_{name}"] = np.exp(ours)
        # The baseline scales the fitted stand: its heights as the index, its volumes as the square.
        ratio = index_m / _fitted(own, "top_height_m", np.array([index_yr]))[0]
        table[f"naive_{name}"] = _fitted(own, name, ages) * ratio ** (column + 1)
    keys = {key: series[key] for key in ("source", "species", "fitted", "blind")}
    return table.assign(series=number, is_index=ages == index_yr, **keys)


def _line(x: Any, known_x: np.ndarray, known_y: np.ndarray) -> Any:
    from scipy.interpolate import make_interp_spline

    return make_interp_spline(known_x, known_y, k=1)(x)


def _fitted(surveys: Any, name: str, ages_yr: np.ndarray) -> np.ndarray:
    known = np.log(
        [(s.age_yr, s.measures[name]) for s in surveys if name in s.measures] or [[np.nan] * 2]
    )
    return np.exp(_line(np.log(ages_yr), *known.T)) if len(known) > 1 else ages_yr * np.nan


def _unseen(table: pd.DataFrame, source: str, measure: str) -> pd.DataFrame:
    """The rows with a value that was neither fitted nor given as the site index."""
    own = table[(table["source"] == source) & ~table["fitted"]]
    return own[~own["is_index"]] if measure == "top_height_m" else own.dropna(subset=measure)


def errors_by_species(table: pd.DataFrame) -> str:
    """The CSV file from which studies and reports state the model's error."""
    lines = ["species,data,measure,values,rmse"]
    for species, own in table.groupby("species"):
        for source in _SOURCES:
            for name, label in zip(_MEASURES, ("top height", "volume"), strict=True):
                if len(rows := _unseen(own, source, name)):
                    rmse = np.sqrt(((rows[f"our_{name}"] / rows[name] - 1) ** 2).mean())
                    lines.append(f"{species},{source},{label},{len(rows)},{rmse:.4f}")
    return "\n".join(lines) + "\n"


def errors(table: pd.DataFrame) -> list[list[str]]:
    """The page's first table."""
    lines = [
        ["data", "blind", "measure", "values", "bias", "RMSE", "baseline's bias", "baseline's RMSE"]
    ]
    table = table.sort_values("series", kind="stable", ignore_index=True)
    for blind, (source, words) in itertools.product((True, False), _SOURCES.items()):
        for name, label in zip(_MEASURES, ("top height", "total production"), strict=True):
            if len(rows := _unseen(table[table["blind"] == blind], source, name)):
                misses = [rows[f"{whose}_{name}"] / rows[name] - 1 for whose in ("our", "naive")]
                figures = [
                    f for m in misses for f in (f"{m.mean():+.1%}", f"{np.sqrt((m**2).mean()):.1%}")
                ]
                species = list(rows["species"].unique())
                whose = ", ".join(species) if len(species) < 4 else f"{len(species)} species"
                data = [f"{words} ({whose})", "yes" if blind else "no", label]
                lines.append([*data, str(len(rows)), *figures])
    return lines


def classes(species: str, table: pd.DataFrame) -> Iterator[Check]:
    for name, title, measure, most in (
        ("top-height", "Top height", "top_height_m", 0.07),
        ("production", "Total production", "total_volume_m3_ha", 0.15),
    ):
        own = table[table["source"] == "class"].dropna(subset=measure)
        misses = own[f"our_{measure}"] / own[measure] - 1
        worst = misses.groupby(own["series"]).apply(lambda m: m.iloc[np.argmax(abs(m.to_numpy()))])
        within, required = misses.abs() <= most, f"within {most:.0%} in every class, at every age"
        result = f"{within.sum()} of {len(own)}; the worst in each class {listed(worst, '+.0%')}"
        yield Check(name, title, required, result, "partly fitted", bool(within.all()))


PREDICTIONS = {s["species"]: Growth.of(predicted, s["species"]) for s in MEASURED["series"]}
EXPERIMENTS = tuple(
    Experiment("site-classes", species, classes, (growth,))
    for species, growth in PREDICTIONS.items()
    if any(s["species"] == species and s["source"] == "class" for s in MEASURED["series"])
)
