"""What a species' leaves would do in each month if the soil were moist. No tree is needed."""

from typing import Any, NamedTuple

import numpy as np

from treegrowth.core.compiling import Array
from treegrowth.core.meteorology import DAYS, PRESSURE_KPA, day_length_h, extraterrestrial_mj_m2_day
from treegrowth.models.branch.rules.income import sun_and_shade
from treegrowth.models.branch.rules.warmth import TEMPERATE_C
from treegrowth.scene.climate.sections import USUAL_CO2_PPM
from treegrowth.scene.climate.years import Climate

_CANOPY_LIGHT = np.array([0.08, 0.22, 0.6])  # at three even depths of a closed canopy
_LAG_DAYS = 13.0
_WAKING_C = (-3.6, 14.9)  # from no activity to full, in a boreal conifer
_HEAT_C = (20.0, 35.0)  # from full activity to none, as is usual among the sets of 3-PG
_ADAPTATION = 0.5  # all four move by this share of a home's difference from a temperate one
_LEAFING_C, _LEAFING_H = (4.0, 11.0), (10.0, 12.5)  # from no leaves to all
_USUAL_INSIDE_PPM, _USUAL_C = 0.7 * USUAL_CO2_PPM, 20.0  # at which a leaf has its stated traits
_LEAST_VPD_KPA, _SUMMER_VPD_KPA = 0.05, 0.7  # by day. The second is that of a temperate summer
_Q10 = 1.5  # of respiration that has acclimated (Atkin and Tjoelker 2003)
_WATER_KG_MOL = 0.018


class Response(NamedTuple):
    """Each has a row of twelve months for each year.

    Leaves count as lit leaves: their area times L / (L + `half_light`), at their light L.
    """

    leafiness: Array  # the share of the leaves that is out
    uptake_mol_m2: Array  # of CO2
    transpiration_mm: Array  # by a square metre of them, over one of ground
    dry_soil_share: Array  # of the soil's water, below which they close their stomata
    growing_days: Array  # of shoots, for which a day counts by the strength of its sun
    respiring_days: Array  # each counts as 1 at 0 C


def response_of(species: Any, climate: Climate) -> Response:
    rule, felt_c = species.income, lagged_c(climate.mean_c)
    day_h, vpd_kpa = day_length_h(climate.latitude_deg), climate.daytime_vpd_kpa
    vpd_kpa = vpd_kpa.clip(_LEAST_VPD_KPA)
    out = leafiness(felt_c, day_h) if species.leaves.is_deciduous else np.ones_like(felt_c)
    active_days = DAYS * out * activity(felt_c, rule.home_c)
    inside_ppm = climate.co2_ppm * inside_share(vpd_kpa, rule.stomatal_slope)
    by_light = light_limit(inside_ppm, climate.daytime_c) / light_limit(_USUAL_INSIDE_PPM, _USUAL_C)
    by_rubisco = rubisco_limit(inside_ppm, climate.daytime_c)
    by_rubisco /= rubisco_limit(_USUAL_INSIDE_PPM, climate.daytime_c)
    photons = sun_and_shade.photons_umol_m2_s(climate.radiation_mj_m2_day, day_h.clip(1))
    rates = rule.uptake_umol_m2_s(species.leaves, _CANOPY_LIGHT, photons * by_light, by_rubisco)
    lit_share = _CANOPY_LIGHT / (_CANOPY_LIGHT + rule.half_light(species.leaves))
    uptake_mol_m2 = rates.sum(axis=-1) / lit_share.sum() * 3600e-6 * day_h * active_days
    lost_mol = uptake_mol_m2 * water_per_carbon(vpd_kpa, climate.co2_ppm - inside_ppm)
    respiring_days = DAYS * out * _Q10 ** (climate.mean_c / 10)
    growing_days = active_days * extraterrestrial_mj_m2_day(climate.latitude_deg)
    closing = closing_share(vpd_kpa, rule.dry_soil_share)
    parts = out, uptake_mol_m2, _WATER_KG_MOL * lost_mol, closing, growing_days, respiring_days
    return Response(*map(rounded, parts))


def rounded(values: Array) -> Array:
    """To single precision, since the last digits of NumPy's functions differ between machines."""
    return values.astype(np.float32).astype(float)


def lagged_c(mean_c: Array) -> Array:
    """The temperature that leaves have acclimated to (Mäkelä et al. 2008)."""
    return np.asarray(mean_c + _LAG_DAYS / DAYS * (np.roll(mean_c, 1, axis=-1) - mean_c))


def activity(felt_c: Array, home_c: float) -> Array:
    """As in PRELES (Peltoniemi et al. 2015). A species of a warmer home needs more warmth."""
    as_temperate_c = felt_c - _ADAPTATION * (home_c - TEMPERATE_C)
    return np.asarray(_ramp(as_temperate_c, _WAKING_C) * (1 - _ramp(as_temperate_c, _HEAT_C) ** 2))


def leafiness(felt_c: Array, day_h: Array) -> Array:
    """Deciduous leaves need warmth, and long days in the month before (after Jolly et al. 2005)."""
    return np.asarray(_ramp(felt_c, _LEAFING_C) * _ramp(np.roll(day_h, 1), _LEAFING_H))


def inside_share(vpd_kpa: Array, stomatal_slope: float) -> Array:
    """The CO2 within a leaf over that of the air. Dry air closes stomata (Medlyn et al. 2011)."""
    return np.asarray(stomatal_slope / (stomatal_slope + np.sqrt(vpd_kpa)))


def closing_share(vpd_kpa: Array, dry_soil_share: float) -> Array:
    """The drier the air, the sooner the soil's supply falls short (Denmead and Shaw 1962)."""
    return dry_soil_share * vpd_kpa / _SUMMER_VPD_KPA


def water_per_carbon(vpd_kpa: Array, drawdown_ppm: Array) -> Array:
    """In moles. Both pass the same stomata, and water diffuses 1.6 times as fast."""
    return np.asarray(1.6 * vpd_kpa / PRESSURE_KPA / (1e-6 * drawdown_ppm))


def light_limit(inside_ppm: Array | float, air_c: Array | float) -> Array:
    """The CO2 that a photon fixes, but for a constant (Farquhar et al. 1980)."""
    compensation_ppm = _compensation_ppm(air_c)
    return np.asarray((inside_ppm - compensation_ppm) / (inside_ppm + 2 * compensation_ppm)).clip(0)


def rubisco_limit(inside_ppm: Array | float, air_c: Array) -> Array:
    """The same for a leaf's capacity, with the constants of Bernacchi et al. (2001)."""
    half_ppm = _arrhenius(404.9, 79_430, air_c) * (1 + 210 / _arrhenius(278.4, 36_380, air_c))
    return np.asarray((inside_ppm - _compensation_ppm(air_c)) / (inside_ppm + half_ppm)).clip(1e-9)


def _compensation_ppm(air_c: Array | float) -> Array:
    return _arrhenius(42.75, 37_830, air_c)


def _arrhenius(at_25_c: float, energy_j_mol: float, air_c: Array | float) -> Array:
    return np.asarray(at_25_c * np.exp(energy_j_mol / 8.314 * (1 / 298.15 - 1 / (air_c + 273.15))))


def _ramp(values: Array, ends: tuple[float, float]) -> Array:
    return np.asarray(((values - ends[0]) / (ends[1] - ends[0])).clip(0, 1))
