"""Small stands, and a market for their logs."""

import treegrowth as tg

SPECIES = "spruce"
MARKET = {
    "discount_rate": 0.03,
    "planting_cost": {"per_tree": 0.8, "per_ha": 500},
    "harvest_cost_m3": 18,
    "logs": [
        {"grade": "saw", "length_m": 4, "least_top_diameter_m": 0.14, "price_m3": 90},
        {"grade": "pulp", "length_m": 2.44, "least_top_diameter_m": 0.06, "price_m3": 35},
    ],
}
PER_HA = 1e4 / 15**2


def scene(years=40, spacing_m=2.5, **keys):
    planting = [{"species": SPECIES, "grid": {"spacing_m": spacing_m}}]
    return {"years": years, "plot": {"width_m": 15, "depth_m": 15}, "planting": planting} | keys


def grown(**keys):
    return tg.grow(scene(**keys), threads=1)


def in_year(table, year):
    return table[table["year"] == year]
