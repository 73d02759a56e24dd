"""Small scenes that between them use every rule."""

from tests.branch.models import FIXED

SMALL_PLOT = {"width_m": 9, "depth_m": 7}

MIXED = {
    "years": 24,
    "plot": SMALL_PLOT,
    "light": {"sky": {"latitude_deg": 52}},
    "wind": {"from_deg": 270},
    "planting": [
        {"species": "oak", "grid": {"spacing_m": 1.8, "pattern": "hexagonal"}},
        {"species": "spruce", "random": {"count": 12}},
        {"species": "birch", "at_m": [[0, 0], [8.5, 1]], "year": 5},
    ],
    "obstacles": [{"box": {"min_m": [2, 3, 0], "max_m": [6, 3.3, 4]}}],
    "events": [
        {"year": 10, "thin": {"fraction": 0.2, "from": "random"}},
        {"year": 15, "prune": {"height_m": 2}},
        {"year": 20, "storm": {"speed_m_s": 45, "from_deg": 250}},
    ],
}

CROWDED_CLASSIC = {
    "years": 45,
    "plot": {"width_m": 4, "depth_m": 3.2, "height_m": 7},
    "voxel_m": 0.08,
    "light": {"annual_mj_m2": 6636, "attenuation": "occupancy"},
    "wind": {"speed_m_s": 25},
    "planting": [{"species": "classic", "grid": {"spacing_m": 0.5}}],
    "events": [{"year": 30, "thin": {"fraction": 0.1, "from": "above"}}],
}

# Species of one, two and three flushes a year, of which one steers, on a windy site.
FLUSHING = {
    "years": 24,
    "plot": SMALL_PLOT,
    "wind": {"speed_m_s": 28, "from_deg": 200},
    "species": {
        "once": {"extend": FIXED, "direction": {"toward_light_per_m": 1}},
        "twice": {"extend": FIXED, "branching": {"flushes_per_yr": 2}},
        "thrice": {"extend": FIXED, "branching": {"flushes_per_yr": 3}},
    },
    "planting": [
        {"species": "once", "random": {"count": 10}},
        {"species": "thrice", "grid": {"spacing_m": 1.8}},
        {"species": "twice", "at_m": [[0, 0], [8.5, 1]], "year": 5},
    ],
    "obstacles": MIXED["obstacles"],
    "events": [
        {"year": 10, "thin": {"fraction": 0.2, "from": "random"}},
        {"year": 9, "guy": {"height_m": 2}},
        {"year": 15, "guy": {"height_m": 0}},
        {"year": 20, "storm": {"speed_m_s": 40, "from_deg": 250}},
    ],
}
