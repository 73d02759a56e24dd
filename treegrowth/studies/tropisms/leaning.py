"""How far the mass, the stem and the crown went one way."""

import math
from collections.abc import Mapping
from dataclasses import replace

import pandas as pd

from treegrowth.analysis.estimates import Estimate
from treegrowth.studies.experiment import Grown

# Each measure along a direction, with its columns to the east and to the north.
ALONG = {
    "shift_m": ("com_x_m", "com_y_m"),
    "stem_lean_deg": ("lean_east_deg", "lean_north_deg"),
    "trunk_lean_deg": ("trunk_lean_east_deg", "trunk_lean_north_deg"),
    "crown_offset_m": ("crown_x_m", "crown_y_m"),
}
METHOD = (
    "The trunk's lean is that of the mean direction of all the wood, in which each segment counts "
    "by its stiffness in bending, so it does not jump when a fork overtakes the leader. The "
    "crown's offset is that of the centre of its leaf area, from the tree's base."
)


def along(grown: Grown, toward_deg: float) -> Grown:
    """With a column for each of `ALONG`, toward a compass direction, in its runs and its years."""
    angle = math.radians(toward_deg)
    east, north = round(math.sin(angle), 12), round(math.cos(angle), 12)

    def extended(rows: pd.DataFrame) -> pd.DataFrame:
        parts = {name: rows.reindex(columns=pair).astype(float) for name, pair in ALONG.items()}
        return rows.assign(**{name: own @ [east, north] for name, own in parts.items()})

    return replace(grown, runs=extended(grown.runs), stand=extended(grown.stand))


def which_moved(found: Mapping[str, Estimate], toward: str, away: str) -> str:
    """A sentence on whether the trunk leans, and whether the crown has moved."""

    def told(name: str, part: str, moved: str, measure: str) -> str:
        if math.isnan(found[name].p):
            return f"{part} has too few runs to judge by"
        if not found[name].differs_from_zero:
            return f"{part} has no significant {measure}"
        return f"{part} {moved} {toward if found[name].mean > 0 else away}"

    trunk = told("trunk_lean_deg", "The trunk", "leans", "lean")
    return f"{trunk}, and {told('crown_offset_m', 'the crown', 'has moved', 'offset')}."
