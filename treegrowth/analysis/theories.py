"""The rules that theories predict inside a tree, and what is known of them in real trees."""

from typing import NamedTuple

LEAST_DIAMETER_M = 0.04  # scans thicken thinner wood
CUT_OFFS_M = (0.01, 0.02, 0.04, 0.07, 0.1)
MARGIN = 0.08  # under half of the gap between the nearest two theories, so no tree meets both

MEASURED_SOURCE = (
    "The walnut was digitised by hand (GitHub openalea/mtg). The five laser scans are the examples "
    "of TreeQSM, ITSMe, aRchi and qsm2r, and a tree from Guyana (GitHub "
    "achmurzy/asymmetric-branching); scans thicken branches where they leave a fork. For the pipe "
    "model the measured value is across 81 trees of BAAD (Falster et al. 2015, Ecology 96:1445): "
    "their leaf area on the stem's cross-section at the base of the crown."
)


def cut_offs_m(least_diameter_m: float) -> list[float]:
    """The least diameters at which the rules are measured, with the user's own."""
    return sorted({*CUT_OFFS_M, least_diameter_m})


class Rule(NamedTuple):
    """One of the columns that `measure` gives, and the value that each theory gives it."""

    column: str
    words: str
    theories: dict[str, float]
    walnut: float | None = None
    scans: tuple[float, float] | None = None  # the least and the greatest
    across_trees: tuple[float, float, float] | None = None  # with its 95% limits
    is_judged: bool = True

    @property
    def measured(self) -> str:
        if self.across_trees:
            return "{:.2f} ({:.2f} to {:.2f}) across trees".format(*self.across_trees)
        assert self.scans
        return f"{self.walnut:.2f} in a walnut, {self.scans[0]:.2f} to {self.scans[1]:.2f} in scans"


_WBE = "West, Brown and Enquist"

RULES = (
    Rule("area_ratio", "area after a fork over that before", {"Leonardo": 1}, 1.21, (1.28, 1.90)),
    Rule(
        "leaf_exponent",
        "leaf area on cross-section",
        {"pipe model": 1},
        across_trees=(0.97, 0.87, 1.08),
    ),
    Rule(
        "reach_exponent",
        "length to the farthest tip on diameter",
        {"elastic similarity": 2 / 3, "uniform stress": 1 / 2},
        0.53,
        (0.97, 1.37),
    ),
    Rule("radius_exponent", "radius on tips borne", {_WBE: 1 / 2}, 0.44, (0.10, 0.51)),
    Rule("link_exponent", "length between major forks on tips", {_WBE: 1 / 3}, 0.27, (0.03, 0.25)),
    # The cut-off itself flattens this one, so that it would reject a tree that obeys the theory.
    Rule(
        "length_exponent",
        "length between forks on tips",
        {_WBE: 1 / 3},
        -0.01,
        (-0.37, 0.37),
        is_judged=False,
    ),
)
