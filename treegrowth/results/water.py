"""A run's water and its rings, year by year."""

from typing import NamedTuple

import numpy as np

from treegrowth.core.compiling import Array
from treegrowth.results.stored import Stored

_DRY_BEYOND_SHARE = 0.1  # of a year's photosynthesis
_OF_STAND = ("year", "precip_mm", "evapotranspiration_mm", "drainage_mm", "drought_share")


class WaterYears(NamedTuple):
    year: Array
    precip_mm: Array
    evapotranspiration_mm: Array
    drainage_mm: Array
    drought_share: Array
    least_soil_water_mm: Array
    ring_mm: Array  # the living trees' mean, at breast height; NaN until they have one

    @property
    def is_dry(self) -> Array:
        """Those of the driest fifth of its years that are well beyond its median."""
        median, driest = np.quantile(self.drought_share, [0.5, 0.8])
        return np.asarray(self.drought_share > max(median + _DRY_BEYOND_SHARE, driest))


def water_years(stored: Stored) -> WaterYears | None:
    """None if the run has had no weather."""
    if not len(months := stored.tables.get("months", ())):
        return None
    stand, trees = stored.tables["stand"], np.sort(stored.tables["trees"], order=["tree", "year"])
    stand = stand[stand["year"] > 0]
    rings_mm = 500 * np.diff(trees["dbh_m"])
    known = (np.diff(trees["tree"]) == 0) & np.isfinite(rings_mm)
    sums_mm, counts = (
        np.bincount(trees["year"][1:][known], weights, len(stand) + 1)[1:]
        for weights in (rings_mm[known], None)
    )
    return WaterYears(
        **{name: stand[name] for name in _OF_STAND},
        least_soil_water_mm=months["soil_water_mm"].reshape(-1, 12).min(axis=1),
        ring_mm=sums_mm / np.where(counts > 0, counts, np.nan),
    )
