"""The water balance and the rings, with the dry years marked."""

import numpy as np
from PIL import Image

from treegrowth.results.results import Results
from treegrowth.results.water import WaterYears
from treegrowth.viewer.curves.panels import Curve, draw_panels

_RAIN, _VAPOUR, _DRAINED, _WOOD = "#0072b2", "#009e73", "#56b4e9", "#7a5230"


def draw_water(results: Results, water: WaterYears, size_px: tuple[int, int]) -> Image.Image:
    year, has_ring = water.year, np.isfinite(water.ring_mm)
    panels = {
        "water in a year (mm)": [
            Curve(year, water.precip_mm, _RAIN),
            Curve(year, water.evapotranspiration_mm, _VAPOUR),
            Curve(year, water.drainage_mm, _DRAINED),
        ],
        "soil water at its least (mm)": [Curve(year, water.least_soil_water_mm, _RAIN)],
        "photosynthesis lost to drought (%)": [Curve(year, 100 * water.drought_share, _VAPOUR)],
        "mean ring at 1.3 m (mm)": [Curve(year[has_ring], water.ring_mm[has_ring], _WOOD)],
    }
    key = [("rain and snow", _RAIN), ("evapotranspiration", _VAPOUR), ("drainage", _DRAINED)]
    title = "Water: dry years are shaded" if water.is_dry.any() else "Water"
    return draw_panels(results, title, panels, size_px, key, year[water.is_dry].tolist(), 1.8)
