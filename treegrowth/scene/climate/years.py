"""A scene's weather as whole years: with its changes, and with estimates for what it lacks."""

from typing import NamedTuple

import numpy as np
import numpy.typing as npt

from treegrowth.core import meteorology
from treegrowth.core.errors import InputError
from treegrowth.core.meteorology import Floats, mean_saturation_kpa, saturation_kpa
from treegrowth.core.phrases import counted
from treegrowth.io.read.weather.dates import When
from treegrowth.io.read.weather.months import first_known
from treegrowth.scene.climate.sections import USUAL_CO2_PPM, Months, Weather

Rows = npt.NDArray[np.intp]

_USUAL_RANGE_C = 8.0  # between day and night
_NORMAL_YEARS = 30
LAST_PAST_YEAR = 2025  # later ones are taken for a scenario, which no site index has known
_HARGREAVES, _CLEAREST = 0.16, 0.75


class Climate(NamedTuple):
    """Each array has a row of twelve months for each year."""

    latitude_deg: float
    tmin_c: Floats
    tmax_c: Floats
    precip_mm: Floats
    radiation_mj_m2_day: Floats
    vpd_kpa: Floats
    co2_ppm: Floats

    @property
    def mean_c(self) -> Floats:
        return (self.tmin_c + self.tmax_c) / 2

    @property
    def daytime_c(self) -> Floats:
        """After Running et al. (1987)."""
        return self.mean_c + 0.45 * (self.tmax_c - self.mean_c)

    @property
    def daytime_vpd_kpa(self) -> Floats:
        """The air holds the same vapour by day and by night."""
        vapour_kpa = mean_saturation_kpa(self.tmin_c, self.tmax_c) - self.vpd_kpa
        return np.asarray(saturation_kpa(self.daytime_c) - vapour_kpa.clip(0))


def run_climate(weather: Weather) -> Climate:
    """From year 1 until the file ends or has a gap or, if it repeats, for one round."""
    return _climate(weather, run_rows(weather))


def normal_climate(weather: Weather) -> Climate:
    """Its whole years of the past, or else the first thirty, with none of its changes."""
    whole = _whole_rows(weather)
    past = np.count_nonzero((weather.months.first_year or 0) + whole <= LAST_PAST_YEAR)
    plain = {"warming_c": 0, "rain_factor": 1, "co2_ppm": USUAL_CO2_PPM}
    return _climate(weather.model_copy(update=plain), whole[: max(past, _NORMAL_YEARS)])


def run_rows(weather: Weather) -> Rows:
    """The years of the file that `run_climate` has, counted from its first."""
    whole, start = _whole_rows(weather), _start_row(weather)
    if start not in whole:
        raise lack_of_year(weather, 1)
    if weather.repeats:
        return np.roll(whole, -int(np.searchsorted(whole, start)))
    later = whole[whole >= start]
    return np.asarray(later[later - start == np.arange(len(later))])


def require_years(weather: Weather, years: int) -> None:
    if (count := len(run_rows(weather))) < years and not weather.repeats:
        raise lack_of_year(weather, count + 1)


def lack_of_year(weather: Weather, year: int) -> InputError:
    """What to say of the first year of a run that has no weather."""
    months, row = weather.months, _start_row(weather) + year - 1
    gaps, first = _gaps(weather), months.first_year
    name, remedies = months.source or "its `months`", []
    if 0 <= row < len(gaps["rain"]):
        what = next(what for what, gap in gaps.items() if gap[row].any())
        when = When(first and first + row, int(gaps[what][row].argmax()) + 1)
        problem, remedies = f"{name} lacks the {what} of {when}", ["fill the gap"]
        remedies += ["give twelve months' rain as weather.precip_mm"] * (what == "rain")
    else:
        assert first is not None
        problem = f"{name} runs from {first} to {first + len(gaps['rain']) - 1}"
        problem += f", and year {year} of the run is {first + row}"
    if year > 1:
        remedies += [f"grow for at most {counted(year - 1, 'year')}"]
        remedies += ["set weather.repeat: true to go round its whole years"]
    elif len(whole := _whole_rows(weather)) and first:
        remedies += [f"set weather.start_year to a whole year, such as {first + whole[0]}"]
    return InputError(f"{problem}; {', or '.join(remedies)}", key=("weather",))


def gaps_in(months: Months) -> list[str]:
    """What its months lack that cannot be estimated, in words."""
    first, found = months.first_year, []
    for what, gap in _gaps(Weather(months=months)).items():
        row, month = divmod(int(gap.argmax()), 12)
        when = When(first and first + row, month + 1)
        found += [f"the {what} of {counted(int(gap.sum()), 'month')}, from {when}"] * int(gap.any())
    return found


def _start_row(weather: Weather) -> int:
    if weather.start_year is None or weather.months.first_year is None:
        return int(next(iter(_whole_rows(weather)), 0))
    return weather.start_year - weather.months.first_year


def _gaps(weather: Weather) -> dict[str, npt.NDArray[np.bool_]]:
    """In what cannot be estimated."""
    given = weather.months.columns()
    return {
        "temperature": np.isnan(given["tmin_c"] + given["tmax_c"]) & np.isnan(given["tmean_c"]),
        "rain": np.isnan(given["precip_mm"]) & (weather.precip_mm is None),
    }


def _whole_rows(weather: Weather) -> Rows:
    return np.flatnonzero(~np.any(list(_gaps(weather).values()), axis=(0, 2)))


def _climate(weather: Weather, rows: Rows) -> Climate:
    given = {name: values[rows] for name, values in weather.months.columns().items()}
    above = meteorology.extraterrestrial_mj_m2_day(weather.place_deg).clip(1e-9)
    day_h = meteorology.day_length_h(weather.place_deg).clip(1e-9)
    clearness = first_known(
        given["radiation_mj_m2_day"] / above,
        _clearness_by_sunshine(given["sunshine_h_day"] / day_h),
    )
    mean_c = first_known((given["tmin_c"] + given["tmax_c"]) / 2, given["tmean_c"])
    precip_mm = first_known(given["precip_mm"], np.array(weather.precip_mm or 0.0))
    range_c = first_known(
        given["tmax_c"] - given["tmin_c"],
        _range_by_clearness_c(clearness),
        _range_by_warmth_c(mean_c, precip_mm),
    )
    clearness = first_known(clearness, _clearness_by_range(range_c))
    tmin_c, tmax_c = (mean_c + weather.warming_c + side * range_c for side in (-0.5, 0.5))
    full_kpa = mean_saturation_kpa(tmin_c, tmax_c)
    # Warming leaves the relative humidity as it was.
    dryness = given["vpd_kpa"] / mean_saturation_kpa(mean_c - range_c / 2, mean_c + range_c / 2)
    return Climate(
        weather.place_deg,
        tmin_c,
        tmax_c,
        weather.rain_factor * precip_mm,
        first_known(given["radiation_mj_m2_day"], clearness * above),
        first_known(dryness * full_kpa, _deficit_by_night_kpa(tmin_c, full_kpa)),
        first_known(given["co2_ppm"], weather.co2_ppm),
    )


def _clearness_by_sunshine(sunny_share: Floats) -> Floats:
    """Angström's formula (FAO-56, equation 35)."""
    return np.asarray(0.25 + 0.5 * sunny_share.clip(0, 1))


def _clearness_by_range(range_c: Floats) -> Floats:
    """Hargreaves' formula (FAO-56, equation 50)."""
    return np.asarray(np.minimum(_HARGREAVES * np.sqrt(range_c), _CLEAREST))


def _range_by_clearness_c(clearness: Floats) -> Floats:
    """The same, turned round."""
    return np.asarray((np.minimum(clearness, _CLEAREST) / _HARGREAVES) ** 2)


def _range_by_warmth_c(mean_c: Floats, precip_mm: Floats) -> Floats:
    """Warm months and dry ones are clear. The slopes are the mean of seven forests' stations."""
    wetness = np.sqrt(precip_mm / precip_mm.mean(axis=0).clip(1)) - 1
    share = 1 + 0.033 * (mean_c - mean_c.mean()) - 0.15 * wetness
    return np.asarray(_USUAL_RANGE_C * share.clip(0.3, 2))


def _deficit_by_night_kpa(tmin_c: Floats, full_kpa: Floats) -> Floats:
    """The air is saturated when it is coldest (FAO-56, equation 48)."""
    return full_kpa - saturation_kpa(tmin_c)
