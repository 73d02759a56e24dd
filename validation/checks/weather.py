"""Stands, towers, rings and CO2 trials, each under its own weather. The checks are stored.

Each part of `fitting/split.yaml` that no fit used is judged apart.
docs/weather.md says what was fitted.
"""

import functools
import tempfile
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import treegrowth as tg
from fitting.split import Part, rows_of
from validation.experiment import Check, Experiment, listed
from validation.growing import FIRST_SEED
from validation.sources import DATA_OF

OURS = {
    "Picea": "spruce",
    "Pinus sylvestris": "pine",
    "Pinus taeda": "loblolly-pine",
    "Fagus": "beech",
    "Quercus": "oak",
    "Populus": "poplar",
    "Eucalyptus": "eucalyptus",
}
DRY_YEARS = {"munich_south": (1976, 2003)}
IRRIGATED = ("hiat",)  # by an unknown amount, so its weather is not known
WET_FROM_M = 1000  # the altitude from which spruce's rings did not narrow in 2018
SEEDS = range(FIRST_SEED, FIRST_SEED + 3)

_COLUMNS = ["year", "month", "tmin_c", "tmax_c", "tmean_c", "precip_mm", "radiation_mj_m2_day"]
_COLUMNS += ["vpd_kpa", "co2_ppm"]
_GROWN_YR = {"eucalyptus": 10, "loblolly-pine": 16}  # from which a stand is like a tower's; else 40
_TREES = 150  # that a plot of a measured stand starts with
_QUADRATIC = 1.03  # mean dbh over the arithmetic, in the spread of sizes that a `stand` is given
_RING_AGE_YR, _TREND_YR = 40, 15


@functools.cache
def _table(folder: Path, name: str, *parts: Part) -> pd.DataFrame:
    return rows_of(folder, f"climate/{name}.csv", *parts)


def _sites(folder: Path, having: str, part: Part) -> Iterator[Any]:
    sites = _table(folder, "sites", part).query("site not in @IRRIGATED")
    return sites[sites["site"].isin(_table(folder, having, part)["site"])].itertuples()


def _species(site: Any) -> str:
    return next(ours for latin, ours in OURS.items() if site.species.startswith(latin))


def _grow(scene: dict[str, Any]) -> tg.Run:
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        return tg.grow(scene | {"snapshot_every": 1000}, threads=1)


def _plantation(species: str, years: int, seed: int = FIRST_SEED, **more: Any) -> tg.Run:
    planting = [{"species": species, "grid": {"spacing_m": 2.5}}]
    plot = {"width_m": 25, "depth_m": 25}
    return _grow({"years": years, "seed": seed, "plot": plot, "planting": planting} | more)


def _place(folder: Path, site: Any, first: int = 0, last: int = 9999) -> dict[str, Any]:
    """A site's `weather` and `soil`. Gridded weather is brought to the tower's stated means."""
    months = _table(folder, "weather_monthly", "fit")
    months = months[(months["site"] == site.weather_site) & months["year"].between(first, last)]
    months = months.assign(co2_ppm=months["co2_ppm"].ffill())
    weather = {"latitude_deg": site.latitude_deg, "repeat": True}
    if (months["source"] == "grid").all() and np.isfinite(site.stated_precip_mm):
        weather["warming_c"] = site.stated_mean_temp_c - months[["tmin_c", "tmax_c"]].mean(
            axis=None
        )
        weather["rain_factor"] = site.stated_precip_mm / (12 * months["precip_mm"].mean())
    with tempfile.TemporaryDirectory() as temporary, warnings.catch_warnings(action="ignore"):
        months[_COLUMNS].to_csv(file := Path(temporary, "weather.csv"), index=False)
        scene = tg.load_scene(overrides={"weather": weather | {"file": file}})
    known_mm = pd.Series([site.soil_water_mm, site.root_zone_water_mm]).dropna()
    soil = {"water_mm": known_mm.iloc[0]} if len(known_mm) else {}
    return {"weather": scene.to_dict()["weather"], "soil": soil}


def stand_errors(folder: Path, part: Part) -> pd.DataFrame:
    """For each plot, with weather and without: the shares by which its last survey is missed."""
    rows = []
    for site in _sites(folder, "stands", part):
        surveys = _table(folder, "stands", part).dropna(subset="mean_dbh_cm")
        surveys = surveys[(surveys["site"] == site.site) & (surveys["kind"] == "inventory")]
        for plot, own in surveys.groupby("plot"):
            place = _place(folder, site)
            place["weather"]["start_year"] = int(own["year"].iloc[0]) + 1
            first, last = own.iloc[0], own.iloc[-1]
            for has_weather in (True, False):
                scene = _measured_stand(_species(site), own) | (place if has_weather else {})
                ends = np.mean([_ends(_grow(scene | {"seed": seed})) for seed in SEEDS], axis=0)
                growth = ends[0] / (last["mean_dbh_cm"] - first["mean_dbh_cm"]) - 1
                basal_area = ends[1] / last["basal_area_of_mean_dbh_m2_ha"] - 1
                rows.append((f"{site.site} {plot}", has_weather, growth, basal_area))
    return pd.DataFrame(rows, columns=["plot", "has_weather", "dbh-growth", "basal-area"])


def _measured_stand(species: str, surveys: pd.DataFrame) -> dict[str, Any]:
    """Unless it is known to be unthinned, it is cut from below to the stems of each survey."""
    first, side_m = surveys.iloc[0], round(100 * (_TREES / surveys["stems_per_ha"].iloc[0]) ** 0.5)
    stand = {
        "stems_ha": first["stems_per_ha"],
        "mean_dbh_m": _QUADRATIC * first["mean_dbh_cm"] / 100,
        "mean_height_m": first["mean_height_m"],
    }
    later = surveys[1:] if first["plot"] != "unthinned" else surveys[:0]
    return {
        "years": int(surveys["year"].iloc[-1] - first["year"]),
        "plot": {"width_m": side_m, "depth_m": side_m},
        "planting": [{"species": species, "age_yr": int(first["age_yr"]), "stand": stand}],
        "events": [
            {"year": int(year - first["year"]), "thin": {"to_stems_ha": stems_ha}}
            for year, stems_ha in zip(later["year"], later["stems_per_ha"], strict=True)
        ],
    }


def _ends(run: tg.Run) -> tuple[float, float]:
    """The growth of the mean dbh in cm, and the last basal area as if all trees had that dbh."""
    dbh_m = run.trees.groupby("year")["dbh_m"].mean()
    area_m2_ha = np.pi / 4 * dbh_m.iloc[-1] ** 2 * run.stand["stems_ha"].iloc[-1]
    return 100 * (dbh_m.iloc[-1] - dbh_m.iloc[0]), area_m2_ha


def stands(part: Part, species: str, folder: Path) -> Iterator[Check]:
    errors = stand_errors(folder, part)
    plots = ", ".join(dict.fromkeys(errors["plot"]))
    ours, alone = (errors[errors["has_weather"] == each] for each in (True, False))
    for name, words, most in (
        ("dbh-growth", "growth of mean dbh", 0.15),
        ("basal-area", "last basal area", 0.12),
    ):
        mean, without = ours[name].abs().mean(), alone[name].abs().mean()
        title = f"Error in the {words}, at {plots}"
        result = f"{mean:.0%} ({listed(ours[name], '+.0%')})"
        yield Check(name, title, f"{most:.0%} or less", result, DATA_OF[part], bool(mean <= most))
        result = f"{without:.0%} ({listed(alone[name], '+.0%')})"
        title, holds = "The same by a site index alone", bool(mean <= without)
        yield Check(f"{name}-by-index", title, "no less", result, DATA_OF[part], holds)


def tower_months(folder: Path, site: Any, part: Part) -> pd.DataFrame:
    """Each month that a tower measured, beside that of a closed stand on an ordinary soil."""
    measured = _table(folder, "fluxes", part).query("site == @site.site")
    place = _place(folder, site, measured["year"].min(), measured["year"].max())
    record, species = place["weather"]["months"], _species(site)
    count = len(record["precip_mm"]) // 12
    before = count * round(_GROWN_YR.get(species, 40) / count)
    months = _plantation(species, before + count, **place).months.query("year > @before")
    months = months.assign(year=months["year"] - before - 1 + record["first_year"])
    return measured.merge(months, on=["year", "month"])


def fluxes(part: Part, species: str, folder: Path) -> Iterator[Check]:
    sites = list(_sites(folder, "fluxes", part))
    months, towers = (
        [tower_months(folder, s, part) for s in sites],
        ", ".join(s.site for s in sites),
    )
    for name, words, ours, theirs, most in (
        ("production", "gross production", "gpp_g_m2", "gpp_g_c_m2", 0.2),
        ("evapotranspiration", "evapotranspiration", "evapotranspiration_mm", "et_mm", 0.25),
    ):
        # Months are missing, so each is first averaged over the years that have it.
        courses = [m.dropna(subset=theirs).groupby("month")[[ours, theirs]].mean() for m in months]
        errors = np.array([each[ours].sum() / each[theirs].sum() - 1 for each in courses])
        title, mean = f"Error in yearly {words}, at {towers}", np.abs(errors).mean()
        result = f"{mean:.0%} ({listed(errors, '+.0%')})"
        yield Check(name, title, f"{most:.0%} or less", result, DATA_OF[part], bool(mean <= most))
        fits = [each[ours].corr(each[theirs]) for each in courses]
        title, holds = "Its correlation with their course through the year", min(fits) >= 0.8
        result = listed(fits, ".2f")
        yield Check(f"{name}-course", title, "0.8 or more", result, DATA_OF[part], bool(holds))


def ring_indices(folder: Path, site: Any, part: Part) -> pd.DataFrame:
    """By calendar year, the `measured` rings and `ours`, each over its trend."""
    place = _place(folder, site)
    record = place["weather"]["months"]
    first, count = record["first_year"], len(record["precip_mm"]) // 12
    place["weather"]["start_year"] = first + count - _RING_AGE_YR
    runs = (_plantation(_species(site), _RING_AGE_YR + count, seed, **place) for seed in SEEDS)
    cored = pd.concat(map(_cored, runs), axis=1, ignore_index=True).sort_index().iloc[-count:]
    rings = _table(folder, "rings", part).query("site == @site.site")
    widths = {
        "measured": rings.pivot_table("ring_width_mm", "year", "series"),
        "ours": cored.set_axis(range(first, first + count)),
    }
    return pd.DataFrame({whose: _over_trend(each) for whose, each in widths.items()}).dropna()


def _cored(run: tg.Run) -> pd.DataFrame:
    """The yearly growth in dbh of the thicker half of the trees that lived to the end."""
    dbh_m = run.trees.pivot_table("dbh_m", "year", "tree")
    return dbh_m.loc[:, dbh_m.iloc[-1] >= dbh_m.iloc[-1].median()].diff()


def _over_trend(widths: pd.DataFrame) -> "pd.Series[float]":
    return (widths / widths.rolling(_TREND_YR, center=True, min_periods=5).mean()).mean(axis=1)


def rings(part: Part, species: str, folder: Path) -> Iterator[Check]:
    sites = [site for site in _sites(folder, "rings", part) if _species(site) == species]
    for site in sites:
        dry = DRY_YEARS.get(site.site, (2003, 2018) if site.altitude_m >= WET_FROM_M else ())
        indices = ring_indices(folder, site, part)
        for year, (measured, ours) in indices.loc[list(dry)].iterrows():
            title = f"The ring of {year} over its trend, at {site.site}"
            holds = abs(ours - measured) <= 0.12 if site.site in DRY_YEARS else ours >= 0.9
            required = f"{measured:.0%}, within 12 points"
            required = required if site.site in DRY_YEARS else f"90% or more; it was {measured:.0%}"
            name = f"{site.site}-{year}"
            yield Check(name, title, required, f"{ours:.0%}", DATA_OF[part], bool(holds))
        fit = indices["ours"].corr(indices["measured"])
        title = f"Correlation of {len(indices)} years' rings, at {site.site}"
        yield Check(site.site, title, "above 0", f"{fit:.2f}", DATA_OF[part], bool(fit > 0))


def raised_co2(species: str, folder: Path) -> Iterator[Check]:
    """Over ten years of a closed stand."""
    trials = _table(folder, "co2_experiments", "look").query("method == 'FACE'")["ratio"] - 1
    climate, years = ("subtropical", 20) if species == "loblolly-pine" else ("temperate", 40)
    usual, raised = (
        _plantation(species, years, weather={"file": climate, "co2_ppm": ppm}).stand[-10:].sum()
        for ppm in (380, 580)
    )
    required = f"10 to 35%; the trials had {trials.min():.0%} to {trials.max():.0%} above ground"
    for name, column in (("gross", "gpp_t_ha"), ("net", "npp_t_ha")):
        gain = raised[column] / usual[column] - 1
        title = f"{name.title()} production gained from 200 ppm more CO2"
        yield Check(name, title, required, f"{gain:+.0%}", "tested", bool(0.1 <= gain <= 0.35))


def _experiments(prefix: str, part: Part) -> list[Experiment]:
    kinds = [("weather-stands", "oak", stands), ("towers", "spruce", fluxes)]
    kinds += [("dry-rings", species, rings) for species in ("spruce", "oak")]
    return [
        Experiment(prefix + topic, species, functools.partial(checks, part), reads_data=True)
        for topic, species, checks in kinds
    ]


EXPERIMENTS = (
    *_experiments("blind-", "closed"),
    *_experiments("", "look"),
    *(
        Experiment("co2", s, raised_co2, reads_data=True)
        for s in ("loblolly-pine", "poplar", "beech")
    ),
)
