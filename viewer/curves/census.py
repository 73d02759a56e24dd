"""Curves of a population through the years: the whole, and each species in its colour."""

import numpy as np
from PIL import Image

from treegrowth.results.results import Results
from treegrowth.viewer.curves.panels import Curve, draw_panels
from treegrowth.viewer.lettering import INK
from treegrowth.viewer.plans.discs import species_colours

# The first few of these that a model has are drawn.
_PANELS = {
    "stems_ha": "living trees (1/ha)",
    "adults_ha": "adults (1/ha)",
    "basal_area_m2_ha": "basal area (m²/ha)",
    "canopy_cover": "canopy cover",
    "top_height_m": "top height (m)",
    "ground_light": "light on the ground",
}
_MOST_PANELS = 4


def draw_census(results: Results, size_px: tuple[int, int]) -> Image.Image:
    """A panel for each measure of the stand."""
    stand, scene = results._stored.tables["stand"], results.scene
    codes = (f"#{bytes(colour).hex()}" for colour in species_colours(scene).tolist())
    colours = dict(zip(results._stored.labels["species"], codes, strict=True))
    panels = {}
    for column in [name for name in _PANELS if name in stand.dtype.names][:_MOST_PANELS]:
        parts = {f"{column}.{name}": colour for name, colour in colours.items()}
        lines = {column: INK} | (parts if len(parts) > 1 else {})
        known = {name: stand[~np.isnan(stand[name])] for name in lines if name in stand.dtype.names}
        panels[_PANELS[column]] = [
            Curve(rows[scene.time_unit], rows[name], lines[name]) for name, rows in known.items()
        ]
    return draw_panels(results, "All trees (black) and each species", panels, size_px)
