"""Species of warm countries live faster: their wood respires more, and slow ones die sooner."""

from typing import Any

TEMPERATE_C = 8.5  # the mean temperature for which the shared rates hold
_Q10 = 2.0


def warmth_of(species: Any) -> float:
    """The factor on those rates. A user's rule of income names no home, so it is then 1."""
    home_c = getattr(species.income, "home_c", TEMPERATE_C)
    return round(float(_Q10 ** ((home_c - TEMPERATE_C) / 10)), 6)
