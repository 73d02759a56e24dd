"""Weather files, as they are read and as they are refused."""

import calendar
import gzip

import numpy as np
import pandas as pd
import pytest

import treegrowth as tg
from tests.weather.samples import days, months, stand, weather, written
from treegrowth.core import meteorology
from treegrowth.scene.climate.years import run_climate

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def read(path):
    data = tg.check(path)
    names = data.keys() - {"latitude_deg", "gaps", "to_be_estimated"}
    return pd.DataFrame({name: data[name] for name in names}, dtype=float)


def assert_reads_as(path, expected, **tolerance):
    found = read(path)[list(expected)]
    np.testing.assert_allclose(found, expected.astype(float), **{"atol": 1e-3} | tolerance)


def saturation_kpa(air_c):
    """Buck's equation, which is within 0.3% of the package's above frost."""
    return 0.61121 * np.exp((18.678 - air_c / 234.5) * air_c / (257.14 + air_c))


def test_the_equations_give_the_worked_examples_of_fao_56():
    assert meteorology.mean_saturation_kpa(np.array(15), np.array(24.5)) == pytest.approx(
        2.39, 2e-3
    )
    rio_deg, may = -22.9, 4
    assert meteorology.extraterrestrial_mj_m2_day(rio_deg)[may] == pytest.approx(25.1, 0.01)
    assert meteorology.day_length_h(rio_deg)[may] == pytest.approx(10.9, 0.01)


def test_other_headings_and_units_are_converted(tmp_path):
    table = months()
    other = {
        "Year": table["year"],
        "Month": [calendar.month_abbr[month] for month in table["month"]],
        "Min temp (°F)": table["tmin_c"] * 1.8 + 32,
        "Tmax [K]": table["tmax_c"] + 273.15,
        "Rain (in)": table["precip_mm"] / 25.4,
        "Solar radiation (W/m2)": table["radiation_mj_m2_day"] / 0.0864,
    }
    assert_reads_as(written(tmp_path, pd.DataFrame(other)[::-1], sep=";", decimal=","), table)


def test_units_may_stand_under_the_headings(tmp_path):
    rows = (
        months().eval("precip_mm = precip_mm / 10").astype(float).to_csv(index=False, header=False)
    )
    header = "year,month,tmin,tmax,rain,srad\n,,°C,°C,cm,MJ/m²/day\n"
    (path := tmp_path / "units.csv").write_text(header + rows, "utf-8")
    assert_reads_as(path, months())


@pytest.mark.parametrize("form", ["%Y-%m-%d", "%d.%m.%Y", "%m/%d/%Y", "%Y%m%d", "%Y-%m-%d 00:00"])
def test_days_are_summed_into_months(tmp_path, form):
    assert_reads_as(written(tmp_path, days(), date_format=form), months(2003, 2))


@pytest.mark.parametrize("form", ["%d/%m/%Y", "%m/%d/%Y", "%Y-%m", "%b %Y"])
def test_months_may_be_dates(tmp_path, form):
    table = months()
    dated = table.assign(date=pd.to_datetime(table[["year", "month"]].assign(day=1)))
    assert_reads_as(written(tmp_path, dated.iloc[:, 2:], date_format=form), table)


def test_the_daily_files_of_the_dwd_and_of_nasa_power(tmp_path):
    table, expected = days(), months(2003, 2)
    dates = table.pop("date").dt
    dwd = table.set_axis([" TNK", " TXK", " RSK", "FM"], axis=1)
    dwd = dwd.assign(MESS_DATUM=dates.strftime("%Y%m%d"), SDK=4.5, VPM=2.5, eor="eor")
    full_kpa = (saturation_kpa(expected["tmin_c"]) + saturation_kpa(expected["tmax_c"])) / 2
    own = expected.iloc[:, :5].assign(sunshine_h_day=4.5, vpd_kpa=full_kpa - 0.25)
    assert_reads_as(written(tmp_path, dwd, "produkt_klima_tag.txt", sep=";"), own, atol=2e-3)
    power = table.set_axis(["T2M_MIN", "T2M_MAX", "PRECTOTCORR", "ALLSKY_SFC_SW_DWN"], axis=1)
    assert_reads_as(
        written(tmp_path, power.assign(YEAR=dates.year, DOY=dates.day_of_year)), expected
    )


def test_a_missing_day_leaves_a_mean_and_makes_a_gap_in_the_rain(tmp_path):
    with pytest.warns(UserWarning, match="1 month, from February 2003, had a few days missing"):
        found = read(written(tmp_path, days().drop(index=40)))
    assert found["precip_mm"].isna().tolist() == [month == 1 for month in range(24)]
    assert found["tmax_c"].tolist() == pytest.approx(months(2003, 2)["tmax_c"].tolist())


def test_nasa_powers_header_gives_its_place_and_its_unit(tmp_path):
    header = "-BEGIN HEADER-\nLocation: Latitude  -12.5   Longitude 30.1\n"
    header += (
        "ALLSKY_SFC_SW_DWN     CERES All Sky Surface Shortwave (kW-hr/m^2/day)\n-END HEADER-\n"
    )
    values = {"T2M": 20, "T2M_MAX": 35, "T2M_RANGE": 10, "PRECTOTCORR": 2, "ALLSKY_SFC_SW_DWN": 5}
    header += ",".join(["PARAMETER", "YEAR", *map(str.upper, calendar.month_abbr[1:]), "ANN\n"])
    rows = "".join(f"{name},2004{f',{value}' * 13}\n" for name, value in values.items())
    (path := tmp_path / "power.csv").write_text(header + rows)
    assert tg.check(path)["latitude_deg"] == -12.5
    february = {"tmin_c": 15, "tmax_c": 25, "precip_mm": 58, "radiation_mj_m2_day": 18}
    assert read(path).iloc[1].to_dict() == february | {"year": 2004, "month": 2}


def changed(column, rows, value):
    table = months().astype({column: object})
    table.loc[rows, column] = value
    return table


@pytest.mark.parametrize(
    ("table", "keys", "said"),
    [
        (changed("precip_mm", 14, -999), {}, "lacks the rain of March 2002; .* at most 1 year"),
        (changed("precip_mm", 14, 9999), {}, "lacks the rain of March 2002"),
        (changed("tmax_c", 30, -99.9), {}, "lacks the temperature of July 2003"),
        (changed("tmin_c", 30, None), {}, "lacks the temperature of July 2003"),
        (months().drop(index=20), {}, "lacks the temperature of September 2002"),
        (months().drop(columns="precip_mm"), {}, "lacks the rain .* weather.precip_mm"),
        (months(years=2), {}, "runs from 2001 to 2002, and year 3 of the run is 2003"),
        (months(), {"start_year": 1990}, "year 1 of the run is 1990; .* such as 2001"),
        (changed("precip_mm", 3, -20), {}, "line 5: precip_mm: must be from 0"),
        (changed("month", 3, 13), {}, "line 5: month: must be a whole number from 1 to 12"),
        (changed("month", 3, 3), {}, "line 5: March 2001 is on line 4 too"),
        (months().drop(columns="year"), {}, "January is on line 2 too; .* a column of years"),
        (months().eval("tmax_c = tmax_c * 1.8 + 32"), {}, r"tmax_c: must be .* 'tmax \(F\)'"),
        (changed("tmin_c", 3, 30), {}, "a tmin_c above its tmax_c"),
        (months().eval("radiation_mj_m2_day = radiation_mj_m2_day / 3.6"), {}, "no place has"),
        (months().eval("radiation_mj_m2_day = radiation_mj_m2_day * 11.6"), {}, "from 0 to 48"),
        (months().eval("rain = precip_mm / 25.4").drop(columns="precip_mm"), {}, "in inches"),
        (months().rename(columns={"precip_mm": "rain (cubits)"}), {}, "no unit that is known"),
        (months().assign(vpd=4), {}, "'vpd' has no unit"),
        (months().assign(vpd_kpa=4), {}, "above that of wholly dry air"),
        (months().assign(rain=50), {}, "'precip_mm' and 'rain' both give precip_mm"),
        (months(), {"latitude_deg": -50}, "the south is negative"),
        (months(), {"latitude_deg": None}, "latitude_deg: is missing"),
    ],
)
def test_what_is_not_weather_is_refused(tmp_path, table, keys, said):
    with pytest.raises(tg.InputError, match=said):
        stand(years=3, weather=weather(written(tmp_path, table), **keys))


def test_years_are_taken_from_the_start_and_repeated_only_if_asked(tmp_path):
    path = written(tmp_path, changed("precip_mm", 14, -999))

    def januaries(**keys):
        run = tg.grow(stand(years=3, weather=weather(path, **keys)))
        return run.months.query("month == 1")["precip_mm"].tolist()

    assert januaries(repeat=True, start_year=2003) == [62.5, 60.5, 62.5]
    assert januaries(precip_mm=[7] * 12) == [60.5, 61.5, 62.5]
    written(tmp_path, months(years=1).drop(columns="year"))
    assert januaries() == [60.5] * 3


@pytest.mark.parametrize(
    ("columns", "said", "expected"),
    [
        # Examples 10 and 15 of FAO-56: Rio de Janeiro in May, and Lyon in July.
        ({"sunshine (h/day)": 7.1}, "hours of sunshine", (-22.9, 4, 14.5)),
        ({}, "tmax less tmin", (45.72, 6, 22.3)),
    ],
)
def test_what_is_missing_is_estimated_with_a_warning(tmp_path, columns, said, expected):
    latitude_deg, month, radiation = expected
    table = months(years=1).assign(tmin_c=14.8, tmax_c=26.6, **columns)
    path = written(tmp_path, table.drop(columns="radiation_mj_m2_day"))
    with pytest.warns(UserWarning, match=f"estimated: radiation .*{said}.*; humidity from tmin"):
        scene = stand(years=1, weather=weather(path, latitude_deg=latitude_deg))
    climate = run_climate(scene.weather)
    assert climate.radiation_mj_m2_day[0, month] == pytest.approx(radiation, 0.01)
    deficit_kpa = (saturation_kpa(26.6) - saturation_kpa(14.8)) / 2
    assert climate.vpd_kpa[0, month] == pytest.approx(deficit_kpa, 0.01)


@pytest.fixture
def files(measured_data):
    return measured_data / "climate/weather_files"


def test_an_epw_file(files):
    from pvlib.iotools import read_epw

    with gzip.open(path := files / "chicago_tmy3.epw.gz", "rt") as text:
        hours, place = read_epw(text)
    hours["vpd"] = saturation_kpa(hours["temp_air"]) - saturation_kpa(hours["temp_dew"])
    daily = hours.groupby(["month", "day"]).agg(
        tmin_c=("temp_air", "min"),
        tmax_c=("temp_air", "max"),
        radiation_mj_m2_day=("ghi", lambda wh_m2: wh_m2.sum() * 0.0036),
        vpd_kpa=("vpd", "mean"),
    )
    assert_reads_as(path, daily.groupby("month").mean(), atol=3e-3)
    assert tg.check(path)["gaps"] == ["the rain of 12 months, from January"]
    scene = stand(weather={"file": str(path), "precip_mm": [80] * 12})
    assert scene.weather.place_deg == place["latitude"]


@pytest.mark.parametrize(
    ("separator", "quote", "point"),
    [(",", "", "."), (",", '"', "."), (";", "", ","), ("\t", "", ".")],
)
def test_an_epw_file_as_a_spreadsheet_saves_it(separator, quote, point, tmp_path):
    rows = [["LOCATION", "Here", "", "", "", 0, 48.5], ["COMMENTS 1", 'a 3" gauge'], []]
    for at in pd.date_range("2001-01-01", periods=8760, freq="h"):
        air_c = at.month + 0.5 * at.hour
        rows.append([2001, at.month, at.day, at.hour + 1, 0, "?", air_c, -2.5, *[0] * 5, 100])
    lines = (separator.join(f"{quote}{cell}{quote}" for cell in row) for row in rows)
    (path := tmp_path / "a.epw").write_text("\n".join(lines).replace(".", point))
    found = tg.check(path)
    assert found["latitude_deg"] == 48.5
    assert found["tmax_c"] == [month + 11.5 for month in range(1, 13)]
    assert found["radiation_mj_m2_day"] == pytest.approx([8.64] * 12)


def test_a_daymet_file(files):
    daily = pd.read_csv(path := files / "daymet_oak_ridge.csv", skiprows=7)
    daily.columns = ["year", "yday", "dayl", "prcp", "srad", "swe", "tmax_c", "tmin_c", "vp"]
    dates = pd.to_datetime(
        (1000 * daily["year"] + daily["yday"]).astype(int).astype(str), format="%Y%j"
    )
    daily["radiation_mj_m2_day"] = daily["srad"] * daily["dayl"] / 1e6
    full_kpa = (saturation_kpa(daily["tmin_c"]) + saturation_kpa(daily["tmax_c"])) / 2
    daily["vpd_kpa"] = (full_kpa - daily["vp"] / 1000).clip(0)
    by_month = daily.groupby([dates.dt.year, dates.dt.month])
    expected = by_month[["year", "tmin_c", "tmax_c", "radiation_mj_m2_day"]].mean()
    assert_reads_as(path, expected.assign(precip_mm=by_month["prcp"].sum()))
    assert_reads_as(path, by_month[["vpd_kpa"]].mean(), atol=5e-3)
    assert tg.check(path)["latitude_deg"] == 36.0133


def test_a_nasa_power_file(files):
    wide = pd.read_csv(path := files / "nasa_power_monthly_satkhira.csv", na_values=-999)
    own = wide.drop(columns="ANN").set_index(["YEAR", "PARAMETER"]).set_axis(range(12), axis=1)
    own = own.stack(future_stack=True).unstack("PARAMETER")
    expected = {
        "tmean_c": own["T2M"],
        "precip_mm": own["PRECTOTCORR"] * [calendar.monthrange(y, m + 1)[1] for y, m in own.index],
        "radiation_mj_m2_day": own["ALLSKY_SFC_SW_DWN"],
        "vpd_kpa": saturation_kpa(own["T2M"]) * (1 - own["RH2M"] / 100),
    }
    assert_reads_as(path, pd.DataFrame(expected), atol=3e-3)


def test_a_dwd_file(files):
    (path,) = files.glob("produkt_klima_monat_*")
    own = pd.read_csv(path, sep=";", skipinitialspace=True, na_values=-999)
    own.index = pd.to_datetime(own["MESS_DATUM_BEGINN"].astype(str), format="%Y%m%d")
    own = own.reindex(pd.date_range("1954-01", "2018-12", freq="MS"))
    expected = {"tmin_c": own["MO_TN"], "tmax_c": own["MO_TX"], "precip_mm": own["MO_RR"]}
    expected |= {"sunshine_h_day": own["MO_SD_S"] / own.index.days_in_month, "year": own.index.year}
    assert_reads_as(path, pd.DataFrame(expected))
    with pytest.raises(
        tg.InputError, match=r"lacks the rain of February 1996; .* at most 41 years"
    ):
        stand(years=60, weather=weather(path))


def test_a_3pg_file(files):
    own = pd.read_csv(path := files / "r3pg_climate.csv")
    names = {"tmp_min": "tmin_c", "tmp_max": "tmax_c", "prcp": "precip_mm", "co2": "co2_ppm"}
    names |= {"srad": "radiation_mj_m2_day", "year": "year", "month": "month"}
    assert_reads_as(path, own[list(names)].rename(columns=names))
