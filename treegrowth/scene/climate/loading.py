"""Reads a scene's weather file into it, and says what is wrong with it or was estimated."""

import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from treegrowth.core.errors import InputError, KeyPath, suggest
from treegrowth.core.meteorology import extraterrestrial_mj_m2_day, mean_saturation_kpa
from treegrowth.core.phrases import counted
from treegrowth.io.read.text import is_file, path_from
from treegrowth.io.read.weather.files import read_weather
from treegrowth.scene.climate import years
from treegrowth.scene.climate.examples import EXAMPLES, MADE_UP, example_months
from treegrowth.scene.climate.sections import USUAL_CO2_PPM, Months, Soil, Weather
from treegrowth.scene.parts.weather import Light
from treegrowth.scene.schema import validate

_CLEARNESS = (0.21, 0.85)  # of the dullest and the clearest places on Earth, with room to spare
_TROPIC_DEG = 23.5


def spell_out_weather(data: dict[str, Any]) -> None:
    """In a scene's keys, `weather: NAME` stands for `weather: {file: NAME}`."""
    if isinstance(data.get("weather"), str):
        data["weather"] = {"file": data["weather"]}


def read_weather_file(data: dict[str, Any], folder: Path) -> None:
    """Put the months of a scene's `weather.file` in its place."""
    spell_out_weather(data)
    if not isinstance(given := data.get("weather"), dict):
        return
    if (written := given.pop("file", None)) is not None:
        given["months"] = months_named(
            validate(str, written, ("weather", "file")), folder
        ).to_dict()
    elif "months" not in given:
        validate(Weather, given | {"months": example_months("temperate")}, ("weather",))  # a slip?
        problem = f"is missing; give a weather file, or one of {', '.join(EXAMPLES)}"
        raise InputError(problem, key=("weather", "file"))


def months_named(written: str, folder: Path) -> Months:
    if written in EXAMPLES:
        return example_months(written)
    if not is_file(path := path_from(folder, written)):
        problem = f"'{written}' is neither a file nor an example climate"
        raise InputError(f"{problem}; {suggest(written, EXAMPLES)}", key=("weather", "file"))
    record = read_weather(path)
    try:
        return validate(Months, Months.data_of(record, path.name))
    except InputError as error:
        raise InputError(error.problem, path, key=error.key) from None


def require_possible(weather: Weather) -> None:
    """Refuse figures that are possible by themselves, but not at this place or temperature."""
    given, name = weather.months.columns(), weather.months.source or "its `months`"
    above = np.broadcast_to(extraterrestrial_mj_m2_day(weather.place_deg), given["tmin_c"].shape)
    radiation = given["radiation_mj_m2_day"]
    at = f"at a latitude of {weather.place_deg:g}"
    warmth_c = np.fmax(given["tmax_c"], given["tmean_c"])
    known = np.isfinite(warmth_c)
    is_reversed = np.sum((above - above.mean())[known] * warmth_c[known]) < -known.sum()
    if is_reversed and known.sum() % 12 == 0 and abs(weather.place_deg) > _TROPIC_DEG:
        problem = f"{name} has its summer in what is winter {at}; the south is negative"
        raise InputError(problem, key=("weather", "latitude_deg"))
    if (known := np.isfinite(radiation)).sum() >= 12:
        clearness = radiation[known].sum() / above[known].sum()
        if not _CLEARNESS[0] < clearness < _CLEARNESS[1]:
            problem = f"{name} has {clearness:.0%} of the radiation that is above the air {at}"
            remedy = "check the latitude, and that it is global radiation in MJ/m2 a day"
            remedy += ", or name its unit, as in 'radiation (kWh/m2/day)'"
            raise InputError(f"{problem}, and no place has that; {remedy}", key=("weather",))
    if (given["vpd_kpa"] > mean_saturation_kpa(warmth_c, warmth_c + 5)).any():
        problem = f"{name} has a vpd_kpa above that of wholly dry air"
        raise InputError(f"{problem}; if it is in hPa, head it vpd_hpa", key=("weather",))


def warn_of_climate(scene: Any, is_new: Callable[[KeyPath], bool]) -> None:
    """Of what was estimated, and of keys that have no effect, if they are new."""
    for key, problem in _doubts(scene):
        if is_new(key):
            warnings.warn(str(InputError(problem, key=key)), stacklevel=3)


def estimates(months: Months, rows: Any = slice(None)) -> list[str]:
    """What these years lack, and how that is estimated."""
    lacks = {name: np.isnan(values[rows]) for name, values in months.columns().items()}
    no_range, no_radiation = lacks["tmin_c"] | lacks["tmax_c"], lacks["radiation_mj_m2_day"]
    no_light, is_given = no_radiation & lacks["sunshine_h_day"], ~no_range | ~lacks["tmean_c"]
    methods = {
        "tmin and tmax from the radiation (Hargreaves, in FAO-56)": no_range & ~no_light,
        "tmin and tmax, roughly, from the mean temperature and the rain": no_range & no_light,
        "radiation from the hours of sunshine (Angström, in FAO-56)": no_radiation & ~no_light,
        "radiation from tmax less tmin (Hargreaves, in FAO-56)": no_light,
        "humidity from tmin, taken as the dew point (FAO-56)": lacks["vpd_kpa"],
    }
    return [
        words if lacking[is_given].all() else f"{words} in {counted(count, 'month')}"
        for words, lacking in methods.items()
        if (count := int(lacking[is_given].sum()))
    ]


def _doubts(scene: Any) -> Iterator[tuple[KeyPath, str]]:
    weather, soil = scene.weather, scene.soil or Soil()
    if soil.fertility != 1 and scene.site and scene.site.index:
        yield ("soil", "fertility"), "was not used, since the site index replaces it"
    if weather is None:
        if soil.water_mm != Soil().water_mm:
            yield ("soil", "water_mm"), "was not used, since the scene has no `weather`"
        return
    months, rows = weather.months, years.run_rows(weather)[: max(scene.years, 1)]
    given = {name: np.isfinite(values[rows]) for name, values in months.columns().items()}
    if (methods := estimates(months, rows)) and not months.source.startswith(MADE_UP):
        yield ("weather", "file"), f"these were estimated: {'; '.join(methods)}"
    if scene.site and scene.site.index and (months.first_year or 0) > years.LAST_PAST_YEAR:
        problem = "has no past years, so the site index was taken to hold in its first thirty"
        yield ("weather", "file"), f"{problem}; begin it earlier, for their change to count"
    if weather.precip_mm and given["precip_mm"].all():
        yield ("weather", "precip_mm"), "was not used, since the file has its own rain"
    if weather.co2_ppm != USUAL_CO2_PPM and given["co2_ppm"].all():
        problem = "was not used, since the file has its own CO2; remove that column to use this"
        yield ("weather", "co2_ppm"), problem
    if given["co2_ppm"].any() and not given["co2_ppm"].all():
        lacking = counted(int((~given["co2_ppm"]).sum()), "month")
        yield ("weather", "file"), f"has no CO2 in {lacking}, which take {weather.co2_ppm:g} ppm"
    if scene.light.annual_mj_m2 != Light().annual_mj_m2:
        yield ("light", "annual_mj_m2"), "was not used, since the light is the weather's"
