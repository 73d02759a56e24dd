"""Small Vida scenes for the tests."""

from pathlib import Path

import treegrowth as tg
from treegrowth.models.vida.events import CALM_WORLD as CALM

SAMPLES = Path(__file__).with_name("samples")


def scene(*planting, fir=None, world=None, **keys):
    """A calm plot of 100 m. `fir` is Abies with no seeds, but for the keys given."""
    return {
        "model": "vida",
        "world": CALM | (world or {}),
        "species": {"fir": {"extend": "vida-abies-alba", "makeSeeds": False} | (fir or {})},
        "planting": [{"species": "fir"} | entry for entry in planting or [{"at_m": [[50, 50]]}]],
        **keys,
    }


def grow(years, *planting, **keys):
    return tg.grow(scene(*planting, **keys), years=years, threads=1)


def in_year(table, year):
    return table[table["year"] == year]


def deaths(run):
    """The counts of all years, for each cause that has any."""
    totals = run.stand.filter(regex="^(died|seeds_lost)_").sum()
    return totals[totals > 0].to_dict()
