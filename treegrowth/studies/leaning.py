"""What the two studies of tropism share: how far the mass, the stem and the crown went one way."""

import math
from collections.abc import Mapping
from dataclasses import replace

from treegrowth.analysis.estimates import Estimate
from treegrowth.studies.experiment import Grown

# Each measure along a direction: its words, and its columns to the east and to the north.
ALONG = {
    "shift_m": ("shift of the centre of mass", "com_x_m", "com_y_m"),
    "stem_lean_deg": ("lean of the stem", "lean_east_deg", "lean_north_deg"),
    "crown_offset_m": ("offset of the crown", "crown_x_m", "crown_y_m"),
}
METHOD = (
    "The stem's lean is that of the chord of its lower half. The crown's offset is that of the "
    "centre of its leaf area, from the tree's base."
)


def along(grown: Grown, toward_deg: float) -> Grown:
    """With a column in its runs for each of `ALONG`, toward a compass direction."""
    angle = math.radians(toward_deg)
    east, north = round(math.sin(angle), 12), round(math.cos(angle), 12)
    columns = {
        name: grown.runs.reindex(columns=pair).astype(float) @ [east, north]
        for name, (_, *pair) in ALONG.items()
    }
    return replace(grown, runs=grown.runs.assign(**columns))


def which_moved(found: Mapping[str, Estimate], toward: str, away: str) -> str:
    """A sentence on whether the stem leans, and whether the crown has moved."""

    def told(name: str, moved: str, stayed: str) -> str:
        if not found[name].differs_from_zero:
            return stayed
        return f"{moved} {toward if found[name].mean > 0 else away}"

    stem = told("stem_lean_deg", "The stem leans", "The stem has no significant lean")
    crown = told("crown_offset_m", "the crown has moved", "the crown has no significant offset")
    return f"{stem}, and {crown}."
