"""The values that each known quantity can have, and what follows from them.

Nothing else in the package says what a tree, a stand or a site may measure.
"""

import math
from typing import NamedTuple

import numpy as np
import numpy.typing as npt

Floats = npt.NDArray[np.float64]
Mask = npt.NDArray[np.bool_]

_FOOT_M, _ACRE_HA = 0.3048, 0.40468564224

# For each of the package's units, what one of each accepted unit is worth in it.
UNITS: dict[str, dict[str, float]] = {
    "m": {"m": 1, "metres": 1, "meters": 1, "cm": 0.01, "mm": 0.001, "dm": 0.1}
    | {"ft": _FOOT_M, "feet": _FOOT_M, "in": 0.0254, "inch": 0.0254, "inches": 0.0254},
    "kg": {"kg": 1, "g": 0.001, "t": 1000, "lb": 0.45359237, "lbs": 0.45359237},
    "m2": {"m2": 1, "cm2": 1e-4, "ft2": _FOOT_M**2},
    "m3": {"m3": 1, "dm3": 0.001, "l": 0.001, "ft3": _FOOT_M**3},
    "yr": dict.fromkeys(["yr", "yrs", "y", "years", "year", "a", "jahre", "ans", "anos"], 1),
    "deg": {"deg": 1, "degrees": 1, "dd": 1, "gon": 0.9},
    "ha": {"ha": 1, "ac": 1 / _ACRE_HA},
    "m2_ha": {"m2_ha": 1, "ft2_ac": _FOOT_M**2 / _ACRE_HA},
    "m3_ha": {"m3_ha": 1, "vfm_ha": 1, "ft3_ac": _FOOT_M**3 / _ACRE_HA},
    "ground_m2": {"m2": 1, "ft2": _FOOT_M**2, "ha": 1e4, "ac": 1e4 * _ACRE_HA},
}


class Quantity(NamedTuple):
    """Something that is measured. Both ranges are in its unit."""

    unit: str
    possible: tuple[float, float]
    usual: tuple[float, float]  # of a table's median, or of a site's value
    written_in: tuple[str, ...] = ()  # the units to suggest, the likeliest first

    def admits(self, value: float) -> bool:
        return self.possible[0] <= value <= self.possible[1]

    def units_that_fit(self, written: Floats, scale: float = 1) -> list[str]:
        """The units in which these numbers, times `scale`, are possible and on the whole usual."""
        sizes = scale * np.abs(written[np.isfinite(written) & (written != 0)])
        if not len(sizes):
            return []
        middle, most, factors = np.median(sizes), sizes.max(), UNITS[self.unit]
        return [
            unit
            for unit in self.written_in or (self.unit,)
            if self.usual[0] <= middle * factors[unit] <= self.usual[1]
            and self.admits(most * factors[unit])
        ]


_DIAMETER = Quantity("m", (0, 12), (0.03, 2), ("cm", "mm", "m", "in"))
_HEIGHT = Quantity("m", (0, 150), (1, 70), ("m", "dm", "cm", "ft"))
_MASS = Quantity("kg", (0, 5e6), (0.01, 1e5), ("kg", "g", "lb"))
_COORDINATE = Quantity("m", (-1e8, 1e8), (0, 1e8), ("m", "ft"))
_VOLUME = Quantity("m3_ha", (0, 20_000), (5, 4_000), ("m3_ha", "ft3_ac"))

OF_TREES = {
    "x_m": _COORDINATE,
    "y_m": _COORDINATE,
    "longitude_deg": Quantity("deg", (-180, 360), (-180, 360)),
    "latitude_deg": Quantity("deg", (-90, 90), (-90, 90)),
    "azimuth_deg": Quantity("deg", (-360, 360), (0, 360), ("deg", "gon")),
    "distance_m": Quantity("m", (0, 1e8), (0.5, 1e8), ("m", "ft")),
    "dbh_m": _DIAMETER,
    "basal_diameter_m": _DIAMETER._replace(possible=(0, 15), usual=(0.003, 3)),
    "height_m": _HEIGHT,
    "crown_base_m": _HEIGHT._replace(usual=(0.3, 50)),
    "crown_width_m": _HEIGHT._replace(possible=(0, 200), usual=(0.5, 45)),
    **dict.fromkeys(["leaf_mass_kg", "stem_mass_kg", "branch_mass_kg", "root_mass_kg"], _MASS),
    "leaf_area_m2": Quantity("m2", (0, 1e6), (0.01, 2e4), ("m2", "cm2", "ft2")),
    "stem_volume_m3": Quantity("m3", (0, 1e4), (0.001, 200), ("m3", "dm3", "ft3")),
    "age_yr": Quantity("yr", (0, 10_000), (0, 1_500)),
}
OF_STANDS = {
    **dict.fromkeys(["top_height_m", "mean_height_m", "site_index_m"], _HEIGHT),
    **dict.fromkeys(["mean_dbh_m", "quadratic_dbh_m"], _DIAMETER),
    "stems_ha": Quantity("ha", (0, 1e10), (1, 1e10), ("ha", "ac")),
    "basal_area_m2_ha": Quantity("m2_ha", (0, 2_000), (1, 300), ("m2_ha", "ft2_ac")),
    "volume_m3_ha": _VOLUME,
    "total_volume_m3_ha": _VOLUME._replace(possible=(0, 1e6)),
    "spacing_m": Quantity("m", (0, 1_000), (0.3, 50), ("m", "cm", "ft")),
}
OF_CRUISES = {
    "expansion_factor_ha": OF_STANDS["stems_ha"],
    "basal_area_factor_m2_ha": Quantity("m2_ha", (0, 100), (0.2, 30), ("m2_ha", "ft2_ac")),
    "plot_area_m2": Quantity("ground_m2", (0, 1e7), (1, 1e5), ("m2", "ha", "ac", "ft2")),
    "plot_radius_m": Quantity("m", (0, 1_000), (0.5, 60), ("m", "ft")),
    "stand_area_m2": Quantity("ground_m2", (0, 1e13), (1e3, 1e9), ("ha", "ac")),
    "site_index_age_yr": Quantity("yr", (0, 500), (5, 150)),
}
MEASURES = OF_TREES | OF_STANDS | OF_CRUISES

# The factors of a site, and the values that each can have.
OF_SITES = {
    "temperature_c": (-100, 100),
    "moisture": (0, 1),
    "soil_depth_m": (0, 1000),
    "soil_ph": (0, 14),
    "soil_texture": (0, 1),
    "slope_deg": (0, 90),
    "elevation_m": (-11_000, 9000),
    "nutrients": (0, 1),
    "co2_ppm": (0, 1_000_000),
}
# The weather of places where trees grow, with room to spare. A scene may go beyond it.
WEATHER = {
    "annual_mj_m2": (2_400, 10_500),
    "par_mj_m2_d": (0, 18),
    "speed_m_s": (5, 50),
    "mean_m_s": (0.5, 15),
    "storm_m_s": (0, 90),
}
SLENDERNESS = (5, 1_000)  # height over dbh, of the middle tree of a table
_ONE_TREES_SLENDERNESS, _ODDLY_SLENDER = (5, 300), 4  # the second is a factor from the middle tree
TALL_BUILDING_M, TALLEST_BUILDING_M = 150, 850

_NINES = [99, 99.9, 99.99, 999, 999.9, 999.99, 9999, 9999.9, 9999.99, 99_999, 999_999, 9_999_999]
CODES = [*_NINES, 888, 8888, 32_767, 65_535]
CODES += [-code for code in (*CODES, 1, 9, 9.9, 9.99, 32_768)]


def missing_codes(written: Floats, quantity: Quantity | None, factor: float = 1) -> list[float]:
    """The numbers in a column that stand for "not measured", as 999 and -9999 often do.

    `factor` brings them to the unit of `quantity`, which is None if either is unknown.
    """
    suspect = np.isin(written, CODES)
    if not suspect.any():
        return []
    others = written[~suspect & np.isfinite(written)]
    return [
        float(code)
        for code, count in zip(*np.unique(written[suspect], return_counts=True), strict=True)
        if _is_code(code, count, others, quantity, factor)
    ]


def _is_code(
    code: float, count: int, others: Floats, quantity: Quantity | None, factor: float
) -> bool:
    """It is if no tree has such a value, or if it stands far from all others in its column."""
    if quantity and not quantity.admits(code * factor):
        return abs(code) >= 99 or (len(others) > 0 and (count > 1 or code != -1))
    is_rare = quantity is not None and code * factor > quantity.usual[1]
    if not len(others):
        return is_rare
    low, high = others.min(), others.max()
    if code < 0 or (quantity and quantity.possible[0] < 0):
        return abs(code) >= 999 and bool(max(low - code, code - high) > 5 * (high - low) > 0)
    if is_rare:
        return bool(code > 1.5 * high)
    if code < 100:
        return (count > 1 or bool(quantity and len(others) > 4)) and bool(code > 2 * high)
    commonest = np.unique(others, return_counts=True)[1].max()
    return bool(code > (2 if quantity else 3) * high or (code > 900 and count > commonest))


def are_misshapen(dbh_m: Floats, height_m: Floats) -> Mask:
    """Which trees are far stouter or more slender than their table's others, and than most trees.

    A slipped decimal mark makes one so, and so does a code that is not among the known ones.
    """
    known = (dbh_m > 1e-9) & (height_m > 0)
    ratios = np.where(known, height_m, np.nan) / np.where(known, dbh_m, 1)
    if known.sum() < 5:
        return np.zeros(len(known), bool)
    (least, most), middle = _ONE_TREES_SLENDERNESS, np.nanmedian(ratios)
    # A sapling that has just passed breast height has next to no dbh.
    is_slender = (ratios > max(most, _ODDLY_SLENDER * middle)) & (height_m > 10)
    return np.asarray(is_slender | (ratios < min(least, middle / _ODDLY_SLENDER)))


def map_codes(cells: Floats, possible: tuple[float, float]) -> list[float]:
    """The values of a map that stand for "no data", though its header does not say so."""
    with np.errstate(invalid="ignore"):
        suspect = np.isin(cells, CODES) | (np.abs(cells) > 1e37)
    if suspect.all() or not (others := cells[~suspect & np.isfinite(cells)]).size:
        return []
    low, high = others.min(), others.max()
    reach = 5 * (high - low) + 500  # more than any real cell lies from all the rest

    def is_code(code: float) -> bool:
        return not possible[0] <= code <= possible[1] or (
            abs(code) > 900 and max(low - code, code - high) > reach
        )

    is_in_range = possible[0] <= low and high <= possible[1]
    return [float(code) for code in np.unique(cells[suspect]) if is_in_range and is_code(code)]


def are_degrees(x: Floats, y: Floats, *, alone: bool = False) -> bool:
    """Whether points are longitudes and latitudes: as metres they would lie millimetres apart.

    One point cannot tell, and is so only if it has many decimals and `alone` is set.
    """
    points = np.column_stack([x, y])
    points = points[np.isfinite(points).all(axis=1)]
    if not len(points) or np.abs(points).max() > 360 or np.abs(points).max(axis=0).min() > 90:
        return False
    span, is_fine = np.ptp(points, axis=0).max(), np.abs(points - points.round(3)).max() > 1e-9
    is_dense = span / math.sqrt(len(points)) < (0.03 if is_fine else 0.003) and span < 1
    return bool(is_dense and np.abs(points).max() > 20 * span and (span or (alone and is_fine)))


def is_grid_in_degrees(corner: tuple[float, float] | None, cell: float, extent: float) -> bool:
    """Whether a map's cells are too small, or too odd, for metres at such a corner."""
    if cell < 0.005:
        return True
    if not corner or not any(corner) or abs(corner[0]) > 360 or abs(corner[1]) > 90 or cell > 0.5:
        return False
    return abs(cell - round(cell, 3)) > 1e-9 or 5 * extent < math.hypot(*corner)
