"""The equations of air and sunshine. Their numbers are those of FAO-56 (Allen et al. 1998)."""

import numpy as np
import numpy.typing as npt

Floats = npt.NDArray[np.float64]

DAYS = np.array([31.0, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
PRESSURE_KPA = 100.0

_MIDDLE_DAY = DAYS.cumsum() - DAYS / 2
_PSYCHROMETRIC_KPA_C, _LATENT_MJ_KG = 0.665e-3 * PRESSURE_KPA, 2.45


def saturation_kpa(air_c: Floats) -> Floats:
    """The vapour pressure of saturated air (equation 11)."""
    return np.asarray(0.6108 * np.exp(17.27 * air_c / (air_c + 237.3)))


def mean_saturation_kpa(tmin_c: Floats, tmax_c: Floats) -> Floats:
    """That through a whole day (equation 12)."""
    return (saturation_kpa(tmin_c) + saturation_kpa(tmax_c)) / 2


def day_length_h(latitude_deg: float) -> Floats:
    """In the middle of each month (equation 34)."""
    return 24 / np.pi * _sun_angles(latitude_deg)[1]


def extraterrestrial_mj_m2_day(latitude_deg: float) -> Floats:
    """The radiation above the air, in the middle of each month (equations 21 and 23)."""
    latitude, (declination, sunset) = np.radians(latitude_deg), _sun_angles(latitude_deg)
    nearness = 1 + 0.033 * np.cos(2 * np.pi * _MIDDLE_DAY / 365)
    height = sunset * np.sin(latitude) * np.sin(declination)
    height += np.cos(latitude) * np.cos(declination) * np.sin(sunset)
    return np.asarray(24 * 60 / np.pi * 0.082 * nearness * height)


def potential_evaporation_mm_day(air_c: Floats, radiation_mj_m2_day: Floats) -> Floats:
    """Of well-watered grass, by Makkink's equation (de Bruin 1987). The slope is equation 13."""
    slope_kpa_c = 4098 * saturation_kpa(air_c) / (air_c + 237.3) ** 2
    share = slope_kpa_c / (slope_kpa_c + _PSYCHROMETRIC_KPA_C)
    return 0.65 * share * radiation_mj_m2_day / _LATENT_MJ_KG


def _sun_angles(latitude_deg: float) -> tuple[Floats, Floats]:
    """Its declination, and its hour angle as it sets (equations 24 and 25)."""
    declination = 0.409 * np.sin(2 * np.pi * _MIDDLE_DAY / 365 - 1.39)
    cosine = -np.tan(np.radians(latitude_deg)) * np.tan(declination)
    return declination, np.arccos(cosine.clip(-1, 1))
