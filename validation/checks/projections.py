"""Remeasured plots, grown on from each survey. They are not shipped, so the checks are stored."""

import tempfile
import warnings
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import treegrowth as tg
from fitting.split import Part
from validation.experiment import Check, Experiment
from validation.sources import DATA_OF, Measurements

FILES = {"beech": "growth/mapped_beech.csv", "pine": "growth/mapped_scots_pine.csv"}
CORED_FILE, CORED_YR = "growth/mapped_scots_pine_ilomantsi.csv", 5
MOST_BIAS, MOST_DEATHS = 0.15, 0.05

_SURVEY = ["plot", "year"]


def remeasured(species: str, data: Measurements) -> pd.DataFrame:
    """A row for each tree and period, with its yearly increment: `measured` and `ours`."""
    surveys = data.table(FILES[species]).groupby(_SURVEY)
    return pd.concat(_project(species, trees.reset_index(drop=True)) for _, trees in surveys)


def cored(species: str, data: Measurements) -> pd.DataFrame:
    """The same for plots that were measured once, whose sample trees have a height and an age."""
    plots = data.table(CORED_FILE).groupby("plot")
    return pd.concat(_grow_on(species, trees.reset_index(drop=True)) for _, trees in plots)


def _with_baseline(table: pd.DataFrame) -> pd.DataFrame:
    table = table.dropna(subset="measured").reset_index(drop=True)
    for plot, own in table.groupby("plot"):
        # With no other plot the line is fitted to this one, which favours the baseline.
        others = table[table["plot"] != plot] if len(own) < len(table) else own
        line = np.polyfit(others["dbh_cm"], others["measured"], 1)
        table.loc[own.index, "baseline"] = np.polyval(line, own["dbh_cm"])
    return table


def _project(species: str, trees: pd.DataFrame) -> pd.DataFrame:
    years, gone = int(trees["period_yr"][0]), np.flatnonzero(trees["dbh_end_cm"].isna()).tolist()
    sizes = {"at_m": _places(trees).to_numpy().tolist(), "dbh_m": (trees["dbh_cm"] / 100).tolist()}
    events = [{"year": years // 2, "fell": gone}] if gone else []
    table = _grown(trees, years, {"species": species} | sizes, events)
    return table.assign(measured=(trees["dbh_end_cm"] - trees["dbh_cm"]) / years)


def _grow_on(species: str, trees: pd.DataFrame) -> pd.DataFrame:
    """Its next years are set against the last ones in the cores."""
    with tempfile.TemporaryDirectory() as folder:
        inventory = _places(trees).join(trees[["dbh_cm", "height_m", "age_yr"]])
        inventory.to_csv(file := Path(folder, "trees.csv"), index=False)
        planting = {"species": species, "inventory": file}
        table = _grown(trees.assign(year=0), CORED_YR, planting, [])
    return table.assign(measured=trees["dbh_growth_last5_mm"] / 10 / CORED_YR)


def _places(trees: pd.DataFrame) -> pd.DataFrame:
    """A few trees stand just outside the window, and a few stems share a place."""
    sides_m = trees.loc[0, ["plot_x_m", "plot_y_m"]].tolist()
    places = trees[["x_m", "y_m"]].clip(0.1, np.subtract(sides_m, 0.1), axis=1)
    return places.add(0.013 * places.groupby(["x_m", "y_m"]).cumcount(), axis=0)


def _grown(trees: pd.DataFrame, years: int, planting: Any, events: Any) -> pd.DataFrame:
    plot = {"width_m": float(trees["plot_x_m"][0]), "depth_m": float(trees["plot_y_m"][0])}
    scene = {"years": years, "plot": plot, "planting": [planting], "events": events}
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        run = tg.grow(scene, threads=1)
    dbh_cm = 100 * run.trees.groupby("tree")["dbh_m"].agg(["first", "last"])
    return trees[[*_SURVEY, "dbh_cm"]].assign(
        ours=(dbh_cm["last"] - dbh_cm["first"]) / years,
        died=trees.index.isin(run.removals.query("cause != 'felled'")["tree"]),
    )


def projections(increments: Any, part: Part, species: str, folder: Path) -> Iterator[Check]:
    table, data = _with_baseline(increments(species, Measurements(folder, (part,)))), DATA_OF[part]
    ours, baseline = _figures(table, "ours"), _figures(table, "baseline")

    def check(name: str, words: str, spec: str, required: str, holds: bool) -> Check:
        result = f"{ours[name]:{spec}}; the baseline's {baseline[name]:{spec}}"
        return Check(
            name,
            f"{words}, of {len(table):,} {increments.__name__} increments",
            required,
            result,
            data,
            holds,
        )

    yield check("bias", "Bias", "+.0%", f"within {MOST_BIAS:.0%}", abs(ours["bias"]) <= MOST_BIAS)
    holds = ours["rmse"] < baseline["rmse"]
    yield check("rmse", "RMSE in cm a year", ".3f", "below the baseline's", holds)
    died, required = table["died"].mean(), f"under {MOST_DEATHS:.0%}"
    title = "Real survivors that die in the model"
    yield Check("deaths", title, required, f"{died:.1%}", data, bool(died < MOST_DEATHS))
    for name, words in (
        ("correlation", "Correlation"),
        ("correlation-in-survey", "Correlation within a survey"),
    ):
        yield check(name, words, ".2f", "above the baseline's", ours[name] > baseline[name])


def _figures(table: pd.DataFrame, whose: str) -> dict[str, float]:
    pair = table[["measured", whose]]
    apart = pair - table.groupby(_SURVEY)[list(pair)].transform("mean")
    return {
        "bias": pair[whose].mean() / pair["measured"].mean() - 1,
        "rmse": np.sqrt(((pair[whose] - pair["measured"]) ** 2).mean()),
        "correlation": pair[whose].corr(pair["measured"]),
        "correlation-in-survey": apart[whose].corr(apart["measured"]),
    }


def _experiments(prefix: str, part: Part) -> tuple[Experiment, ...]:
    kinds = [*(("projections", s, remeasured) for s in FILES), ("cores", "pine", cored)]
    return tuple(
        Experiment(prefix + topic, species, partial(projections, source, part), reads_data=True)
        for topic, species, source in kinds
    )


EXPERIMENTS = (*_experiments("blind-", "closed"), *_experiments("", "look"))
