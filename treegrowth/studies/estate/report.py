"""The report for an estate's owner: the whole first, and then each stand."""

import numpy as np
import pandas as pd

from treegrowth import __version__
from treegrowth.core.phrases import counted
from treegrowth.forestry.carbon import CO2_PER_CARBON
from treegrowth.forestry.stock import STOCK_MEASURES, density_index_ha
from treegrowth.studies.estate import wording
from treegrowth.studies.estate.measures import Measure, Measures, cells, headings
from treegrowth.studies.estate.tables import Estate
from treegrowth.studies.water_charts import FLOWS, balance_panel
from treegrowth.viewer.reports.content import Chart, Grid, Panel, Part, Report, Series, Text

_POOLS = {
    "carbon_t_ha": ("Living trees", 2),  # with its place in the palette
    "dead_wood_carbon_t_ha": ("Dead wood", 1),
    "litter_carbon_t_ha": ("Litter", 4),
    "products_carbon_t_ha": ("Products", 3),
}
_FLOWS = ["grown_volume_m3_ha", "cut_volume_m3_ha", "died_volume_m3_ha"]
_OF_A_STAND = ["stems_ha", "mean_dbh_m", "top_height_m", "basal_area_m2_ha", "density_index_ha"]
_MOST_PERIODS, _MOST_SPECIES_NAMED = 10, 3


def estate_report(estate: Estate, system: str) -> Report:
    measures, stock = Measures(estate, system), estate.stock(system)
    stands = estate.stands.assign(
        density_index_ha=density_index_ha(
            estate.stands["basal_area_m2_ha"], estate.stands["mean_dbh_m"]
        )
    )
    whole_stock = estate.mean_hectare(stock, ["year", "from_dbh_m", "to_dbh_m"], STOCK_MEASURES)
    stocks = {str(name): own for name, own in stock.groupby("stand")}
    by_stand = [
        _stand_part(estate, str(name), own, stocks.get(str(name), stock[:0]), measures)
        for name, own in stands.groupby("stand", sort=False)
    ]
    parts = [
        Part("The estate", [_chart(estate, measures), _yield_grid(estate, measures)]),
        Part("Carbon", [_carbon_grid(estate, measures)]),
        *_water(estate),
        *_trouble(estate),
        Part(
            "Management and prices" if estate.market else "Management",
            [Text(wording.management(estate, measures)), *_log_grids(estate, measures)],
        ),
        Part(
            "The stands",
            [_now_grid(estate, stands, stocks, measures), _totals_grid(estate, measures)],
        ),
        Part(
            "Sizes and species",
            [
                _stock_grid(whole_stock.reset_index(), estate.years, measures, "all stands"),
                _species_grid(estate, stock, measures),
            ],
        ),
        Part("How to read the figures", [Text(wording.method(estate, measures))]),
        Part("Each stand", by_stand),
    ]
    return Report(
        title=str(estate.management.get("description") or "Forest projection"),
        subtitle=f"A projection of {counted(len(estate.records), 'stand')} over "
        f"{counted(estate.years, 'year')}, from {estate.cruise.name}, by treegrowth {__version__}.",
        answer=wording.answer(estate, system),
        exhibits=(),
        pictures=(),
        method=(),
        parts=parts,
    )


def _periods(yearly: pd.DataFrame) -> pd.DataFrame:
    """Some years of a table that has a row for each, with what happened since the one above."""
    last = len(yearly) - 1
    step = 1 if last <= 5 else 5 * -(-last // (5 * _MOST_PERIODS))
    years = sorted({*range(0, last, step), last})
    flows = yearly.filter(["cut_volume_m3_ha", "thinning_ha"]).cumsum()
    flows["grown_volume_m3_ha"] = (
        yearly["total_volume_m3_ha"] - yearly["total_volume_m3_ha"].iloc[0]
    )
    gained = yearly["volume_m3_ha"] - yearly["volume_m3_ha"].iloc[0]
    later_cuts = flows["cut_volume_m3_ha"] - flows["cut_volume_m3_ha"].iloc[0]
    flows["died_volume_m3_ha"] = flows["grown_volume_m3_ha"] - gained - later_cuts
    shown = yearly.iloc[years].copy()
    shown[flows.columns] = np.diff(flows.iloc[years], axis=0, prepend=0)
    shown.iloc[0, shown.columns.get_indexer(pd.Index(_FLOWS[::2]))] = np.nan
    return shown


def _whose(estate: Estate) -> str:
    return "all stands together" if estate.area_ha else "the mean of the stands"


def _chart(estate: Estate, measures: Measures) -> Chart:
    yearly, (volume, co2) = estate.yearly, (measures.whole[n] for n in ("volume_m3_ha", "co2_t_ha"))
    standing = yearly["volume_m3_ha"] / volume.unit.size
    volumes = [Series("line", yearly.index, standing, label="Standing volume")]
    if (cut := yearly["cut_volume_m3_ha"].cumsum() / volume.unit.size).any():
        volumes.append(Series("dashed", yearly.index, cut, label="Cut so far", colour=None))
    tops = (yearly[list(_POOLS)] * CO2_PER_CARBON / co2.unit.size).cumsum(axis=1)
    lows = tops.shift(axis=1, fill_value=0)
    layers = [
        Series("layer", yearly.index, low=lows[name], high=tops[name], label=words, colour=colour)
        for name, (words, colour) in _POOLS.items()
    ]
    panels = [
        Panel("Year", measure.heading.replace("\n", " "), series, from_zero=True)
        for measure, series in ((volume, volumes), (co2, layers))
    ]
    return Chart(f"Volume and stored CO₂, for {_whose(estate)}.", panels)


def _water(estate: Estate) -> list[Part]:
    if "drought_share" not in estate.stands:
        return []
    means = estate.mean_hectare(estate.stands, ["year"], [*FLOWS, "drought_share"])[1:]
    lost = Series("line", means.index, 100 * means["drought_share"], colour=1)
    panels = [
        balance_panel(means.index, dict(means)),
        Panel("year", "photosynthesis lost to drought (%)", [lost], from_zero=True),
    ]
    return [Part("Water", [Chart(f"The water balance, for {_whose(estate)}.", panels)])]


def _yield_grid(estate: Estate, measures: Measures) -> Grid:
    yearly, names = estate.yearly, ["volume_m3_ha", *_FLOWS]
    if estate.market:
        income = estate.table("income").assign(year=estate.stands["year"])
        yearly = yearly.join(estate.mean_hectare(income, ["year"], ["thinning_ha"]))
        names += ["thinning_ha", "npv_ha"]
    rows = [
        [str(year), *cells(measures.whole, names, row)] for year, row in _periods(yearly).iterrows()
    ]
    caption = f"The yield of {_whose(estate)}. What grew, was cut or died is since the row above."
    return Grid(caption, ["Year", *headings(measures.whole, names)], rows, 1)


def _carbon_grid(estate: Estate, measures: Measures) -> Grid:
    unit = measures.whole["co2_t_ha"].unit
    rows = [
        [
            str(year),
            *(unit.number(CO2_PER_CARBON * row[name]) for name in _POOLS),
            unit.number(row["co2_t_ha"]),
        ]
        for year, row in _periods(estate.yearly).iterrows()
    ]
    caption = (
        f"Stored CO₂ ({unit.symbol}), for {_whose(estate)}. Dead wood, litter and products "
        "count only what arises from year 0 on."
    )
    return Grid(caption, ["Year", *(words for words, _ in _POOLS.values()), "All"], rows, 1)


def _trouble(estate: Estate) -> list[Part]:
    exhibits: list[Grid | Text] = []
    if estate.failures:
        caption = "Stands that could not be grown, and are in none of the figures."
        exhibits.append(Grid(caption, ["Stand", "Why"], list(estate.failures.items())))
    if cautions := wording.cautions(estate):
        exhibits.append(Text([f"{line[0].upper()}{line[1:].rstrip('.')}." for line in cautions]))
    return [Part("Warnings", exhibits)] if exhibits else []


def _log_grids(estate: Estate, measures: Measures) -> list[Grid]:
    if not (market := estate.market):
        return []
    units, volume = measures.units, measures.whole["volume_m3_ha"].unit
    price = measures.money._replace(decimals=2).per(units.volume)
    length = units.height._replace(decimals=1)
    grades = [
        [
            *(grade.grade, grade.species or "any", length.number(grade.length_m)),
            *(units.dbh.number(grade.least_top_diameter_m), price.number(grade.price_m3)),
        ]
        for grade in market.logs
    ]
    limits = [("Length", length), ("Least top diameter", units.dbh), ("Price", price)]
    fates = {
        "at_first_m3_ha": "Standing in year 0",
        "thinned_m3_ha": f"Cut by year {estate.years}",
        "at_last_m3_ha": f"Standing in year {estate.years}",
    }
    logs = estate.mean_hectare(estate.table("logs"), ["grade"], list(fates))
    rows = [[name, *map(volume.number, logs.loc[[name]].sum())] for name in market.grade_names]
    rows.append(["All logs", *map(volume.number, logs.sum())])
    return [
        Grid(
            "Grades of logs.",
            ["Grade", "Species", *(Measure(*m).heading for m in limits)],
            grades,
            2,
        ),
        Grid(
            f"Logs ({volume.symbol}), for {_whose(estate)}. Stumps and tops make no logs.",
            ["Grade", *fates.values()],
            rows,
            1,
            has_total=True,
        ),
    ]


def _now_grid(
    estate: Estate, stands: pd.DataFrame, stocks: dict[str, pd.DataFrame], measures: Measures
) -> Grid:
    names, rows = ["area_ha", "age_yr", *_OF_A_STAND, "volume_m3_ha"], []
    for row in stands[stands["year"] == 0].to_dict("records"):
        name = row["stand"]
        values = cells(measures.each, names, row | estate.records[name]["row"])
        rows.append([name, _mixture(stocks[name]) if name in stocks else "", *values])
    cut = ", after that year's cuts" * bool(stands["cut_stems_ha"][stands["year"] == 0].any())
    tops = ["Stand", "Species", *headings(measures.each, names)]
    return Grid(f"The stands in year 0{cut}.", tops, rows, 2)


def _mixture(stock: pd.DataFrame) -> str:
    """The main species, by their shares of the basal area or, among seedlings, of the trees."""
    sums = stock[stock["year"] == 0].groupby("species")[STOCK_MEASURES].sum()
    amounts = sums["basal_area_m2_ha" if sums["basal_area_m2_ha"].any() else "stems_ha"]
    shares = (amounts / amounts.sum()).nlargest(_MOST_SPECIES_NAMED)
    return ", ".join(
        f"{name} {s:.0%}" if len(sums) > 1 else str(name) for name, s in shares.items()
    )


def _totals_grid(estate: Estate, measures: Measures) -> Grid:
    by_stand, last = estate.stands.groupby("stand", sort=False), f"in year {estate.years}"
    columns = [
        ("volume_m3_ha", "in year 0", by_stand["volume_m3_ha"].first()),
        ("cut_volume_m3_ha", f"by year {estate.years}", by_stand["cut_volume_m3_ha"].sum()),
        ("volume_m3_ha", last, by_stand["volume_m3_ha"].last()),
        ("co2_t_ha", last, by_stand["co2_t_ha"].last()),
    ]
    if estate.market:
        columns.append(("npv_ha", f"if felled {last}", by_stand["npv_ha"].last()))
    shown = measures.amounts if estate.area_ha else measures.each
    sizes_ha = estate.areas_ha if estate.area_ha else 1
    area = measures.each["area_ha"]
    table = {"Stand": [*estate.records, "All" if estate.area_ha else "Mean"]}
    if estate.area_ha:
        table[area.heading] = list(map(area.unit.number, [*estate.areas_ha, estate.area_ha]))
    for name, when, values in columns:
        (words, unit), amounts = shown[name], values * sizes_ha
        total = amounts.sum() if estate.area_ha else amounts.mean()
        table[Measure(f"{words}\n{when}", unit).heading] = list(map(unit.number, [*amounts, total]))
    rows = list(zip(*table.values(), strict=True))
    return Grid("Each stand's part in the whole.", list(table), rows, 1, has_total=True)


def _first_and_last(
    caption: str, key: str, sums: pd.DataFrame, labels: list[str], years: int, measures: Measures
) -> Grid:
    """`sums` has a row for each label, and a column for each measure and year."""
    columns = [(name, year) for year in sorted({0, years}) for name in STOCK_MEASURES]
    values = sums.reindex(columns=pd.MultiIndex.from_tuples(columns)).to_numpy(float)
    shown = [measures.each[name] for name, _ in columns]
    rows = [
        [label, *(measure.unit.number(value) for measure, value in zip(shown, row, strict=True))]
        for label, row in zip([*labels, "All"], [*values, np.nansum(values, axis=0)], strict=True)
    ]
    spans = [("", 1), *((f"Year {year}", len(STOCK_MEASURES)) for year in sorted({0, years}))]
    return Grid(caption, [key, *(measure.heading for measure in shown)], rows, 1, True, spans)


def _stock_grid(stock: pd.DataFrame, years: int, measures: Measures, whose: str) -> Grid:
    stock = stock[stock["stems_ha"] > 0]
    sums = stock.groupby(["from_dbh_m", "to_dbh_m", "year"])[STOCK_MEASURES].sum().unstack()
    dbh = measures.units.dbh._replace(decimals=0)
    labels = [f"{dbh.number(low_m)} to {dbh.number(high_m)}" for low_m, high_m in sums.index]
    caption = f"The stand and stock table of {whose}, by class of dbh."
    return _first_and_last(
        caption, f"Dbh ({dbh.symbol})", pd.DataFrame(sums), labels, years, measures
    )


def _species_grid(estate: Estate, stock: pd.DataFrame, measures: Measures) -> Grid:
    sums = pd.DataFrame(estate.mean_hectare(stock, ["species", "year"], STOCK_MEASURES).unstack())
    caption = "All stands, by species."
    return _first_and_last(caption, "Species", sums, list(sums.index), estate.years, measures)


def _stand_part(
    estate: Estate, name: str, yearly: pd.DataFrame, stock: pd.DataFrame, measures: Measures
) -> Part:
    names = [*_OF_A_STAND, "volume_m3_ha", *_FLOWS[1:], "co2_t_ha"]
    rows = [
        [str(row["year"]), *cells(measures.each, names, row)]
        for row in _periods(yearly).to_dict("records")
    ]
    caption = f"The yield table of stand {name}. What was cut or died is since the row above."
    assumed = " ".join(
        ["How it was read, in metric units.", *estate.records[name]["assumed"]["text"]]
    )
    exhibits: list[Grid | Text] = [
        Grid(caption, ["Year", *headings(measures.each, names)], rows, 1),
        _stock_grid(stock, estate.years, measures, f"stand {name}"),
        Text([assumed], is_small=True),
    ]
    return Part(f"Stand {name}", exhibits)
