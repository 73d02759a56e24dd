"""A bucket of soil water, filled and drained day by day (after Granier et al. 1999).

The ground that roots reach is one bucket, and the rest of the plot is another.
"""

import numpy as np

from treegrowth.core.compiling import Array, Record, Records, kernel
from treegrowth.core.meteorology import DAYS, potential_evaporation_mm_day
from treegrowth.models.branch.weather.leaves import rounded
from treegrowth.scene.climate.years import Climate

STORE = np.dtype([(name, "f8") for name in ("rooted_mm", "unrooted_mm", "snow_mm", "rooted_share")])
AIR = np.dtype([(name, "f8") for name in ("days", "rain_mm", "snow_mm", "melt_mm", "potential_mm")])
# A species' leaves: as lit leaves and as a share of the light, both over the whole plot.
CANOPY = np.dtype([(name, "f8") for name in ("lit_m2_m2", "cover")])
FLOWS = ("interception_mm", "transpiration_mm", "evaporation_mm", "drainage_mm")
BALANCE = np.dtype([(name, "f8") for name in (*FLOWS, "soil_water_mm", "snow_mm")])

_ALL_SNOW_C, _ALL_RAIN_C, _MELT_MM_C_DAY = -2.0, 2.0, 3.0
_INTERCEPTED_SHARE = 0.22  # of the rain, by a full canopy: usual among the European sets of 3-PG
_GROUND_SHARE = 0.6  # what moist, sunlit ground evaporates, over well-watered grass. It is typical


def full_store(water_mm: float) -> Records:
    return np.array([(water_mm, water_mm, 0, 1)], STORE)


def air_of(climate: Climate) -> Records:
    """What falls, can melt and can evaporate in a day of each month."""
    air, mean_c = np.zeros(climate.precip_mm.shape, AIR), climate.mean_c
    liquid = ((mean_c - _ALL_SNOW_C) / (_ALL_RAIN_C - _ALL_SNOW_C)).clip(0, 1)
    air["days"], air["rain_mm"] = DAYS, liquid * climate.precip_mm / DAYS
    air["snow_mm"] = climate.precip_mm / DAYS - air["rain_mm"]
    air["melt_mm"] = _MELT_MM_C_DAY * liquid * (mean_c - _ALL_SNOW_C) / 2
    air["potential_mm"] = rounded(potential_evaporation_mm_day(mean_c, climate.radiation_mj_m2_day))
    return air


@kernel
def open_share(filled_share: float, dry_soil_share: float) -> float:
    """Of the uptake of carbon and the loss of water that a moist soil would allow.

    It is Granier's min(1, x) with its corner rounded, since a month's rain truly comes in spells.
    """
    lack = max(1 - filled_share / (2 * dry_soil_share), 0.0)
    return 1 - lack * lack


@kernel
def pass_year(
    stores: Records,
    water_mm: float,
    rooted_share: float,
    air: Records,
    canopy: Records,
    leafiness: Array,
    transpiration_mm: Array,
    dry_soil_share: Array,
    balance: Records,
    openness: Array,
) -> None:
    """Add to each month's `balance`, and to each species' mean `open_share` in it."""
    store = stores[0]
    _move_roots(store, rooted_share)
    for month in range(12):
        day, sums, cover = air[month], balance[month], 0.0
        for kind in range(len(canopy)):
            cover += canopy[kind].cover * leafiness[kind, month]
        cover = min(cover / rooted_share, 1.0)
        for _ in range(int(day.days)):
            _wet(store, day, cover, water_mm, sums)
            filled_share, wanted_mm = store.rooted_mm / water_mm, 0.0
            for kind in range(len(canopy)):
                moist_mm = canopy[kind].lit_m2_m2 * transpiration_mm[kind, month] / day.days
                wanted_mm += moist_mm * open_share(filled_share, dry_soil_share[kind, month])
            taken_mm = min(wanted_mm, store.rooted_mm * rooted_share)
            met = taken_mm / wanted_mm if wanted_mm else 1.0
            for kind in range(len(canopy)):
                own = open_share(filled_share, dry_soil_share[kind, month])
                openness[kind, month] += met * own / day.days
            store.rooted_mm = max(store.rooted_mm - taken_mm / rooted_share, 0.0)
            sums.transpiration_mm += taken_mm
        sums.soil_water_mm = _over_plot(store.rooted_mm, store.unrooted_mm, store)
        sums.snow_mm = store.snow_mm


@kernel
def _move_roots(store: Record, share: float) -> None:
    """Ground that changes sides takes its water with it."""
    gained, difference_mm = share - store.rooted_share, store.unrooted_mm - store.rooted_mm
    if gained > 0:
        store.rooted_mm += difference_mm * gained / share
    elif gained < 0:
        store.unrooted_mm += difference_mm * gained / (1 - share)
    store.rooted_share = share


@kernel
def _wet(store: Record, day: Record, cover: float, water_mm: float, sums: Record) -> None:
    """A day's snow, rain, evaporation and drainage."""
    melt_mm = min(day.melt_mm, store.snow_mm + day.snow_mm)
    store.snow_mm = store.snow_mm + day.snow_mm - melt_mm
    held_mm = cover * min(_INTERCEPTED_SHARE * day.rain_mm, day.potential_mm)
    lit_mm = 0.0 if store.snow_mm else _GROUND_SHARE * day.potential_mm
    rooted = _soak(store.rooted_mm, day.rain_mm + melt_mm - held_mm, (1 - cover) * lit_mm, water_mm)
    unrooted = _soak(store.unrooted_mm, day.rain_mm + melt_mm, lit_mm, water_mm)
    store.rooted_mm, store.unrooted_mm = rooted[0], unrooted[0]
    sums.interception_mm += _over_plot(held_mm, 0.0, store)
    sums.evaporation_mm += _over_plot(rooted[1], unrooted[1], store)
    sums.drainage_mm += _over_plot(rooted[2], unrooted[2], store)


@kernel
def _soak(
    held_mm: float, gain_mm: float, potential_mm: float, water_mm: float
) -> tuple[float, float, float]:
    """What a bucket then holds, what has evaporated from it, and what has drained."""
    evaporated_mm = held_mm * min(potential_mm / water_mm, 1.0)
    left_mm = held_mm - evaporated_mm + gain_mm
    return min(left_mm, water_mm), evaporated_mm, max(left_mm - water_mm, 0.0)


@kernel
def _over_plot(rooted_mm: float, unrooted_mm: float, store: Record) -> float:
    return float(store.rooted_share * rooted_mm + (1 - store.rooted_share) * unrooted_mm)
