"""Remeasured plots, grown on from each survey. They are not shipped, so the checks are stored."""

import warnings
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

import treegrowth as tg
from validation.experiment import Check, Experiment
from validation.sources import Measurements

FILES = {"beech": "growth/mapped_beech.csv", "pine": "growth/mapped_scots_pine.csv"}
MOST_BIAS, MOST_DEATHS = 0.15, 0.05

_SURVEY = ["plot", "year"]


def increments(species: str, folder: Path) -> pd.DataFrame:
    """A row for each tree and period, with its yearly increment: `measured`, `ours`, `baseline`."""
    surveys = Measurements(folder).table(FILES[species]).groupby(_SURVEY)
    tables = [_project(species, trees.reset_index(drop=True)) for _, trees in surveys]
    table = pd.concat(tables, ignore_index=True).dropna(subset="measured")
    for plot, own in table.groupby("plot"):
        # With no other plot the line is fitted to this one, which favours the baseline.
        others = table[table["plot"] != plot] if len(own) < len(table) else own
        line = np.polyfit(others["dbh_cm"], others["measured"], 1)
        table.loc[own.index, "baseline"] = np.polyval(line, own["dbh_cm"])
    return table


def _project(species: str, trees: pd.DataFrame) -> pd.DataFrame:
    sides_m, years = trees.loc[0, ["plot_x_m", "plot_y_m"]].tolist(), int(trees["period_yr"][0])
    # A few trees stand just outside the window, and a few stems share a place.
    places = trees[["x_m", "y_m"]].clip(0.1, np.subtract(sides_m, 0.1), axis=1)
    at_m = places.add(0.013 * places.groupby(["x_m", "y_m"]).cumcount(), axis=0).to_numpy()
    gone = np.flatnonzero(trees["dbh_end_cm"].isna()).tolist()
    scene = {
        "years": years,
        "plot": dict(zip(("width_m", "depth_m"), sides_m, strict=True)),
        "planting": [
            {"species": species, "at_m": at_m.tolist(), "dbh_m": (trees["dbh_cm"] / 100).tolist()}
        ],
        "events": [{"year": years // 2, "fell": gone}] if gone else [],
    }
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        run = tg.grow(scene, threads=1)
    dbh_cm = 100 * run.trees.groupby("tree")["dbh_m"].agg(["first", "last"])
    return trees[[*_SURVEY, "dbh_cm"]].assign(
        measured=(trees["dbh_end_cm"] - trees["dbh_cm"]) / years,
        ours=(dbh_cm["last"] - dbh_cm["first"]) / years,
        died=trees.index.isin(run.removals.query("cause != 'felled'")["tree"]),
    )


def projections(species: str, folder: Path) -> Iterator[Check]:
    table = increments(species, folder)
    ours, baseline = _figures(table, "ours"), _figures(table, "baseline")

    def check(name: str, words: str, spec: str, required: str, holds: bool) -> Check:
        result = f"{ours[name]:{spec}}; the baseline's {baseline[name]:{spec}}"
        return Check(
            name, f"{words}, of {len(table):,} increments", required, result, "tested", holds
        )

    yield check("bias", "Bias", "+.0%", f"within {MOST_BIAS:.0%}", abs(ours["bias"]) <= MOST_BIAS)
    holds = ours["rmse"] < baseline["rmse"]
    yield check("rmse", "RMSE in cm a year", ".3f", "below the baseline's", holds)
    died, required = table["died"].mean(), f"under {MOST_DEATHS:.0%}"
    title = "Real survivors that die in the model"
    yield Check("deaths", title, required, f"{died:.1%}", "tested", bool(died < MOST_DEATHS))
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


EXPERIMENTS = tuple(Experiment("projections", s, projections, reads_data=True) for s in FILES)
