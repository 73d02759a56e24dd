"""Closed stands: their leaves, the light at their floor, and what they produce."""

from collections.abc import Iterator

import pandas as pd

from validation.experiment import Check, Experiment, listed
from validation.growing import MEASURED, SPECIES, STANDS, Stands, group_of, spacing_of, targets_of

# Usual figures of textbooks, not checked against a source: leaf area index, and light at the floor.
USUAL = {
    "spruce": ((7, 7.7), (0.02, 0.05)),
    "pine": ((3, 3), (0.15, 0.3)),
    "beech": ((6, 6), (0.01, 0.04)),
    "oak": ((5, 5), (0.05, 0.15)),
}
NEAR_USUAL, NEAR_MEDIAN = 0.2, 0.3
NET_SHARES = (0.35, 0.6)  # about 0.46 +- 0.12 (Collalti and Prentice 2019)
MOST_BUCKLED = 0.1


def _closed_years(species: str, stands: Stands) -> pd.DataFrame:
    """The middle third of its life."""
    years = targets_of(species).years
    return stands.stand[spacing_of(species)].loc[years // 3 : 2 * years // 3]


def canopy(species: str, stands: Stands) -> Iterator[Check]:
    stand = _closed_years(species, stands).mean(numeric_only=True)
    lai, light = stand["lai"], stand["ground_light"]
    if species in USUAL:
        (least, most), (darkest, brightest) = USUAL[species]
        required = f"within {NEAR_USUAL:.0%} of {least:g}" + f" to {most:g}" * (most > least)
        holds = least * (1 - NEAR_USUAL) <= lai <= most * (1 + NEAR_USUAL)
        yield Check("usual-lai", "Leaf area index", required, f"{lai:.1f}", "tested", holds)
        required, holds = f"{darkest:.0%} to {brightest:.0%}", darkest <= light <= brightest
        yield Check("floor", "Light at the floor", required, f"{light:.1%}", "tested", holds)
    if species in MEASURED["canopies"]:
        median, places = MEASURED["canopies"][species]
        required = f"within {NEAR_MEDIAN:.0%} of {median:g}, the median of {places:g} places"
        holds = abs(lai / median - 1) <= NEAR_MEDIAN
        yield Check("measured-lai", "Leaf area index", required, f"{lai:.1f}", "tested", holds)
    share, (low, high) = stand["npp_t_ha"] / stand["gpp_t_ha"], NET_SHARES
    result = f"{share:.2f}, of {stand['gpp_t_ha']:.0f} t/ha of carbon"
    title, required = "Net over gross production", f"{low:g} to {high:g}"
    yield Check("net-share", title, required, result, "tested", low <= share <= high)


def peak(species: str, stands: Stands) -> Iterator[Check]:
    first_yr, peak_yr, last_yr = MEASURED["peaks_yr"][species]
    ours_yr = stands.stand[2]["total_volume_m3_ha"].diff(10).idxmax() - 5
    required = f"{first_yr} to {last_yr} years, when the table is within a tenth of its peak"
    required += f" at {peak_yr}"
    holds = first_yr <= ours_yr <= last_yr
    yield Check("age", "Age of the greatest increment", required, str(ours_yr), "fitted", holds)


def crowding(species: str, stands: Stands) -> Iterator[Check]:
    causes = stands.removals[2]["cause"]
    buckled = int((causes == "buckled").sum())
    required, result = f"at most {MOST_BUCKLED:.0%} of the deaths", f"{buckled} of {len(causes)}"
    holds = buckled <= MOST_BUCKLED * len(causes)
    yield Check("buckling", "Buckled trees at 2 m", required, result, "tested", holds)


def young_branches(species: str, stands: Stands) -> Iterator[Check]:
    trees = pd.DataFrame(stands.pooled).query("4 <= height_m <= 10")
    share = (trees["branch_mass_kg"] / trees["stem_mass_kg"]).median()
    low, median, high = MEASURED["young_branch_shares"][group_of(species)]
    title = "Branches' share of the wood, at 4 to 10 m tall"
    required = f"{listed([low, high], '.0%').replace(', ', ' to ')} (median {median:.0%})"
    yield Check("share", title, required, f"{share:.0%}", "tested", bool(low <= share <= high))


EXPERIMENTS = (
    *(Experiment("canopy", s, canopy, (STANDS[s],)) for s in SPECIES),
    *(Experiment("peak", s, peak, (STANDS[s],)) for s in MEASURED["peaks_yr"]),
    *(Experiment("crowding", s, crowding, (STANDS[s],)) for s in SPECIES),
    *(Experiment("young-branches", s, young_branches, (STANDS[s],)) for s in SPECIES),
)
