"""The tables, charts and pictures of the winning regime."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from treegrowth.api.grow import grow
from treegrowth.forestry.money import discounts, grade_column
from treegrowth.results.water import water_years
from treegrowth.studies.regime.judging import Judge, Yearly
from treegrowth.studies.regime.plans import Plan
from treegrowth.studies.water_charts import water_chart
from treegrowth.viewer.reports.content import Chart, Grid, Panel, Picture, Series

# The yield table: each column's heading in the report, its factor there, and its decimals.
_YIELD = {
    "year": ("year", 1, 0),
    "top_height_m": ("top height (m)", 1, 1),
    "stems_ha": ("stems/ha", 1, 0),
    "mean_dbh_m": ("dbh (cm)", 100, 1),
    "basal_area_m2_ha": ("basal area (m2/ha)", 1, 1),
    "volume_m3_ha": ("volume (m3/ha)", 1, 0),
    "cut_stems_ha": ("thinned stems/ha", 1, 0),
    "cut_volume_m3_ha": ("thinned (m3/ha)", 1, 0),
    "total_volume_m3_ha": ("total grown (m3/ha)", 1, 0),
    "carbon_t_ha": ("carbon (t/ha)", 1, 0),
    "critical_wind_m_s": ("critical gust (m/s)", 1, 0),
}
_MOST_YEARS_SHOWN = 20


def yield_table(mean: Yearly, rotation_yr: int, judge: Judge) -> pd.DataFrame:
    """The mean stand in each year of the rotation, after any thinning."""
    names = [*_YIELD, "stem_timber_m3_ha", "npv_ha", "land_value_ha"]
    table = pd.DataFrame({name: mean[name] for name in names if name in mean})
    years = table.astype({"year": int}).iloc[int(not judge.stands_already) : rotation_yr + 1]
    return years.reset_index(drop=True)


def yield_grid(table: pd.DataFrame) -> Grid:
    step = 1 if len(table) <= _MOST_YEARS_SHOWN else 5
    shown = (
        (table["year"] % step == 0) | (table["cut_stems_ha"] > 0) | (table.index == len(table) - 1)
    )
    rows = [
        [
            _cell(row[name] * factor, decimals, name)
            for name, (_, factor, decimals) in _YIELD.items()
        ]
        for row in table[shown].to_dict("records")
    ]
    caption = "The yield table: the stand after any thinning. yield.csv has every year."
    return Grid(caption, [heading for heading, _, _ in _YIELD.values()], rows)


def money_grids(mean: Yearly, rotation_yr: int, judge: Judge) -> list[Grid]:
    """The logs by grade, and the cash flow."""
    if not (market := judge.market):
        return []
    years: list[int] = np.flatnonzero(mean["cut_stems_ha"][: rotation_yr + 1]).tolist()
    harvests = [*(("thinning", "thinned", y) for y in years), ("felling", "standing", rotation_yr)]
    logs = [
        [
            f"{words} in year {year}",
            *(_cell(mean[grade_column(fate, name)][year]) for name in market.grade_names),
            *(_cell(mean[f"{fate}_{total}"][year]) for total in ("logs_m3_ha", "worth_ha")),
        ]
        for words, fate, year in harvests
    ]
    headings = ["harvest", *market.grade_names, "all logs", "worth at the mill"]
    return [Grid("Logs by grade, in m3/ha.", headings, logs), _cash_grid(mean, rotation_yr, judge)]


def _cash_grid(mean: Yearly, end: int, judge: Judge) -> Grid:
    assert judge.market
    flow, rate = judge.flow(mean), judge.market.discount_rate
    years, discount = np.arange(end + 1), discounts(end + 1, rate)
    yearly = -judge.market.yearly_cost_ha * (years > 0)
    single = {
        "planting": flow.planting[years],
        "pruning": flow.tending[years] - yearly,
        "thinning, less its costs": flow.thinning[years],
        "felling, less its costs": flow.felling[years] * (years == end),
        "the cleared land": judge.market.bare_land_value_ha * judge.stands_already * (years == end),
    }
    items = [
        (str(year), words, amounts[year], amounts[year] * discount[year])
        for year in years
        for words, amounts in single.items()
        if abs(amounts[year]) > 1e-9
    ]
    for words, amounts in (("yearly costs", yearly), ("carbon", flow.carbon[years])):
        items += [(f"1 to {end}", words, amounts.sum(), amounts @ discount)] * bool(amounts.any())
    items.append(("", "all", sum(item[2] for item in items), sum(item[3] for item in items)))
    rows = [[when, words, _cell(amount), _cell(now)] for when, words, amount, now in items]
    currency = f", in {judge.market.currency}" if judge.market.currency else ""
    headings = ["year", "item", "amount", f"in year 0, at {100 * rate:.3g}%"]
    return Grid(f"The cash flow of one hectare{currency}.", headings, rows)


def stand_chart(best: Plan, end: int, runs: Mapping[Plan, list[Yearly]], judge: Judge) -> Chart:
    """The density diagram, the objective by rotation, and the wind."""
    untended = [plan for plan in runs if plan != best and not (plan.thinnings or plan.prunings)]
    density, values, winds = (list[Series]() for _ in range(3))
    for colour, plan in enumerate([best, *untended[:1]]):
        own, style = runs[plan], {"label": str(plan), "colour": colour}
        mean = {name: np.mean([run[name] for run in own], axis=0) for name in own[0]}
        years = np.flatnonzero(mean["mean_dbh_m"] >= 0.04)
        felled = years[years <= end] if plan == best else years
        lines: tuple[tuple[list[Series], Any, Any], ...] = (
            (density, 100 * mean["mean_dbh_m"][felled], mean["stems_ha"][felled]),
            (values, years, np.mean([judge.values(run) for run in own], axis=0)[years]),
            (winds, felled, mean["critical_wind_m_s"][felled]),
        )
        for series, x, y in lines:
            series.append(Series("line", x, y, **style))  # type: ignore[arg-type]
    scale: Any = "log" if any(np.size(series.x) for series in density) else "linear"
    panels = [
        Panel("mean dbh (cm)", "stems a hectare", density, scale),
        Panel(
            "year of felling",
            "{} ({})".format(*judge.words),
            values,
            shaded_x=(end - 0.5, end + 0.5),
        ),
        Panel("year", "critical gust (m/s)", winds),
    ]
    return Chart("The density diagram, the choice of the rotation, and the risk of wind.", panels)


def water_charts(scene: Any) -> list[Chart]:
    """Of the run that is pictured, if it has weather."""
    water = scene.weather and water_years(grow(scene, threads=1)._stored)
    return [water_chart({"the best regime": water})] if water else []


def pictures(scene: Any, plan: Plan) -> list[Picture]:
    """One run: the stand after its first thinning and at its felling, and a middling stem."""
    from treegrowth.viewer.reports.portraits import draw_portraits
    from treegrowth.viewer.sawn import draw_sawn

    first = next((year for year, _ in plan.thinnings if year), scene.years)
    run = grow(scene.model_copy(update={"snapshot_every": max(first, 1)}), threads=1)
    years = sorted({first, run.year})
    drawn = draw_portraits([(run.geometry(year), scene) for year in years])
    shown = [Picture(f"Year {year}", pixels) for year, pixels in zip(years, drawn, strict=True)]
    last = run.trees[run.trees["year"] == run.year].dropna(subset="dbh_m").sort_values("dbh_m")
    if len(last):
        sawn = draw_sawn(run, int(last["tree"].iloc[len(last) // 2]), size_px=(560, 500))
        shown.append(Picture("The tree of median dbh, sawn lengthwise", sawn))
    return shown


def _cell(value: float, decimals: int = 0, column: str = "") -> str:
    is_blank = not np.isfinite(value) or (column.startswith("cut_") and not value)
    return "" if is_blank else f"{value:z,.{decimals}f}"
