"""Whether a theory is met within a margin, and whether that holds at every cut-off."""

import math
from collections.abc import Iterable
from typing import Literal

from treegrowth.analysis.estimates import Estimate

FEWEST_UNITS = FEWEST_CUT_OFFS = 3

Standing = Literal["within", "above", "below", "unclear", "too few"]
Verdict = Literal["accepted", "rejected", "undecided", "depends on the cut-off", "too few"]

_VERDICTS: dict[Standing, Verdict] = {
    "within": "accepted",
    "above": "rejected",
    "below": "rejected",
    "unclear": "undecided",
}


def standing_of(departure: Estimate, margin: float) -> Standing:
    """Where a departure's 95% limits lie, against a margin to either side of zero."""
    if departure.n < FEWEST_UNITS or math.isnan(departure.low):
        return "too few"
    if -margin <= departure.low and departure.high <= margin:
        return "within"
    return "above" if departure.low > margin else "below" if departure.high < -margin else "unclear"


def verdict_across(standings: Iterable[Standing]) -> Verdict:
    """One that is above at one cut-off and below at another is met in between."""
    known = [standing for standing in standings if standing != "too few"]
    if len(known) < FEWEST_CUT_OFFS:
        return "too few"
    return _VERDICTS[known[0]] if len(set(known)) == 1 else "depends on the cut-off"
