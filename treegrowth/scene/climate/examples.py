"""Made-up climates, which need no file. They are like no one place, and hold no measurements."""

from typing import NamedTuple

import numpy as np

from treegrowth.core.meteorology import DAYS, extraterrestrial_mj_m2_day
from treegrowth.io.read.weather.months import Record
from treegrowth.scene.climate.sections import Months


class Example(NamedTuple):
    latitude_deg: float
    mean_c: float
    swing_c: float  # from the mean to the warmest month
    range_c: float  # between day and night, on average
    clearness: float  # the share of the sun's radiation that reaches the ground
    rain_mm: float
    summer_rain: float  # the share by which midsummer is wetter than the mean


EXAMPLES = {
    "boreal": Example(62, 3.5, 12.5, 7, 0.42, 650, 0.4),
    "temperate": Example(51, 8.5, 9, 7.5, 0.42, 850, 0.15),
    "dry-temperate": Example(52, 9.5, 9.5, 8.5, 0.44, 550, 0.25),
    "mediterranean": Example(42, 15, 8.5, 10, 0.55, 750, -0.7),
    "subtropical": Example(35, 16, 10, 11.5, 0.52, 1250, 0.1),
    "tropical": Example(-20, 22, 3, 10, 0.52, 1500, 0.6),
}
MADE_UP = "the made-up climate"
_MOIST = ("boreal", "temperate", "subtropical", "tropical")

# The rain of ten summers over the usual. The seventh is a drought.
_SUMMERS = np.array([1.1, 0.95, 1.25, 0.8, 1.05, 1.15, 0.45, 1.0, 1.3, 0.95])
# A summer with no rain at all would be this much warmer, and have this share more of sunshine.
_DRY_WARMTH_C, _DRY_SUNSHINE = 3.0, 0.25
_RANGE_SWING = 0.3  # the share by which a summer's day and night differ more than on average


def example_months(name: str) -> Months:
    return _months(EXAMPLES[name], f"{MADE_UP} {name}")


def moist_months(mean_c: float) -> Months:
    """A climate of this mean temperature, between those of the examples that have ample rain."""
    known = np.array([EXAMPLES[name] for name in _MOIST])
    known[:, 0] = abs(known[:, 0])
    between = Example(*(float(np.interp(mean_c, known[:, 1], column)) for column in known.T))
    return _months(between._replace(mean_c=mean_c), "")


def _months(example: Example, source: str) -> Months:
    season = np.sign(example.latitude_deg) * np.cos(2 * np.pi * (np.arange(12) - 6) / 12)
    lack = (1 - _SUMMERS[:, None]) * (1.5 * season + 0.5).clip(0, 1)  # of the usual rain
    mean_c = example.mean_c + example.swing_c * season + _DRY_WARMTH_C * lack
    sunshine = 1 + _DRY_SUNSHINE * lack
    range_c = example.range_c * (1 + _RANGE_SWING * season) * sunshine
    usual_mm = example.rain_mm * DAYS / 365 * (1 + example.summer_rain * season)
    above_mj_m2_day = extraterrestrial_mj_m2_day(example.latitude_deg)
    columns = {
        "tmin_c": mean_c - range_c / 2,
        "tmax_c": mean_c + range_c / 2,
        "precip_mm": usual_mm * (1 - lack),
        "radiation_mj_m2_day": example.clearness * sunshine * above_mj_m2_day,
    }
    rounded = {name: values.round(1) for name, values in columns.items()}
    return Months(**Months.data_of(Record(None, float(example.latitude_deg), rounded), source))
