"""How near a fitted species came to each kind of data."""

import math
from collections.abc import Mapping

import pandas as pd

from treegrowth.calibration.aims import Aim
from treegrowth.calibration.targets import PERCENTILES, Targets
from treegrowth.calibration.trials import Figures

# A kind of data is missed badly if its root mean square error is greater than this share.
_BADLY, _BADLY_IN_HEIGHT = 0.25, 0.1
_UNITS = ("m", "m2", "m3", "kg", "t", "ha")


def size_table(targets: Targets, figures: Figures) -> pd.DataFrame:
    """A row for each measure in each class of trees."""
    columns = ["measure", targets.scale, "trees", *(f"p{p}" for p in PERCENTILES), "simulated"]
    rows = [
        (name, size_class.at, spread.n, *spread.percentiles, figures[f"{name}/{number}"])
        for number, size_class in enumerate(targets.classes)
        for name, spread in size_class.measures.items()
    ]
    return pd.DataFrame(rows, columns=columns).sort_values(
        "measure", kind="stable", ignore_index=True
    )


def stand_table(targets: Targets, figures: Figures) -> pd.DataFrame:
    """A row for each measure of each survey."""
    rows = [
        (name, plot.name, age_yr, value, figures.get(f"{name}@{number}@{age_yr}", math.nan))
        for number, plot in enumerate(targets.plots)
        for age_yr, measures in ((survey.age_yr, survey.measures) for survey in plot.surveys)
        for name, value in measures.items()
        if not (name == "stems_ha" and plot.thinned)
    ]
    table = pd.DataFrame(rows, columns=["measure", "plot", "age_yr", "measured", "simulated"])
    return table.sort_values("measure", kind="stable", ignore_index=True)


def constraint_table(constraints: Mapping[str, Aim], figures: Figures) -> pd.DataFrame:
    """A row for each constraint. One that the trials never came to test has no value, and holds."""
    rows = [
        (name, value, aim.low, aim.high, math.isnan(value) or aim.holds(value), aim.figure)
        for name, aim in constraints.items()
        for value in [figures.get(aim.figure, math.nan)]
    ]
    return pd.DataFrame(rows, columns=["constraint", "value", "low", "high", "holds", "key"])


def miss_table(sizes: pd.DataFrame, stands: pd.DataFrame) -> pd.DataFrame:
    """A row for each measure. A class that no simulated tree reached is missed by all of it."""
    rows = []
    for kind, table, measured in (("trees", sizes, "p50"), ("stands", stands, "measured")):
        shares = table["simulated"].astype(float).fillna(0) / table[measured] - 1
        for name, own in shares.groupby(table["measure"], sort=False):
            error, most = (
                math.sqrt((own**2).mean()),
                _BADLY_IN_HEIGHT if "height" in str(name) else _BADLY,
            )
            rows.append((kind, name, own.mean(), error, max(own, key=abs), error > most))
    return pd.DataFrame(rows, columns=["of", "measure", "bias", "rmse", "worst", "large"])


def miss_in_words(miss: "pd.Series") -> str:
    """As in `top height of stands +1% (at worst -4%)`."""
    words = " ".join(word for word in miss["measure"].split("_") if word not in _UNITS)
    return f"{words} of {miss['of']} {miss['bias']:+.0%} (at worst {miss['worst']:+.0%})"


def misses_in_words(misses: pd.DataFrame) -> str:
    """One sentence, without its full stop."""
    return "On average it misses " + ", ".join(miss_in_words(miss) for _, miss in misses.iterrows())
