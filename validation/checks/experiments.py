"""Whether the studies of tropism can be trusted, and the classic experiments come out right."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy import stats

import treegrowth as tg
from treegrowth.analysis.estimates import SIGNIFICANCE
from validation.experiment import Check, Experiment, Growth, listed

NULL_STUDIES = 100
_SAPLINGS = {"plot.width_m": 6, "plot.depth_m": 6, "planting.0.at_m": [[3, 3]]}
_WEST = {"wind.from_deg": 270}
_DOSES: dict[str, dict[str, Any]] = {
    "phototropism": {"side_shares": [0.3, 0.6]},
    "anemotropism": {"speeds_m_s": [10, 20, 30], "overrides": _WEST},
}
_TILT_YR, _TILT_DEG = 12, 30


def null_p(species: str, study: str) -> list[float]:
    """The p behind the first line of each answer, when both treatments are the same."""
    own = {"side_shares": [0.1]} if study == "phototropism" else {"speeds_m_s": [20, 20.0001]}
    shared: dict[str, Any] = {"species": species, "years": 10, "replicates": 8, "workers": 1}
    found = (
        tg.study(study, seed=seed, overrides=_SAPLINGS, **shared | own).summary["results"]
        for seed in range(NULL_STUDIES)
    )
    if study == "phototropism":
        return [each["difference_m"]["p"] for each in found]
    return [each["20.0001 m/s"]["change"]["com_z_m"]["p"] for each in found]


def false_claims(species: str, *by_study: list[float]) -> Iterator[Check]:
    least, most = stats.binom.interval(0.99, NULL_STUDIES, SIGNIFICANCE)
    required = f"{least:g} to {most:g} of {NULL_STUDIES} claim an effect"
    for study, found in zip(_DOSES, by_study, strict=True):
        claims = sum(p < SIGNIFICANCE for p in found)
        title = f"Studies of {study} with no stimulus"
        yield Check(study, title, required, str(claims), "tested", least <= claims <= most)


def crown_response(species: str, study: str) -> dict[str, Any]:
    options = {"mechanisms": ["all"], "switch_year": 20, "replicates": 12, "workers": 1}
    done = tg.study(study, species=species, years=45, **options | _DOSES[study])
    return dict(done.summary["response"]["crown_offset_m"])


def stimuli(species: str, *by_study: dict[str, Any]) -> Iterator[Check]:
    for word, crown in zip(("light", "wind"), by_study, strict=True):
        offsets_m = [dose["mean"] for dose in crown["doses"]]
        rises = all(np.diff(offsets_m) > 0) and crown["trend"]["low"] > 0
        required, result = "the crown's offset rises with each", f"{listed(offsets_m, '.2f')} m"
        yield Check(f"{word}-doses", f"Doses of {word}", required, result, "tested", rises)
        years, title = crown["crossing"]["years"], f"The {word} changes sides after year 20"
        follows = years is not None and crown["switched"]["high"] < 0
        result = "never" if years is None else f"in {years:g} years"
        yield Check(f"{word}-reversed", title, "the crown crosses over", result, "tested", follows)
        left, title = crown["without"]["all"]["left"], f"One-sided {word}, every mechanism off"
        result = "{mean:z.2f} m ({low:z.2f} to {high:z.2f})".format(**left)
        is_zero = left["low"] <= 0 <= left["high"]
        yield Check(f"{word}-off", title, "no offset, within limits", result, "tested", is_zero)


def tilting(species: str) -> Iterator[Check]:
    event = {"year": _TILT_YR, "tilt": {"deg": _TILT_DEG, "to_deg": 90}}
    keys = {"planting.0.species": species, "events": [event]}
    curves = [
        tg.grow(years=40, overrides=keys | more).stem_curve()
        for more in ({}, {f"species.{species}.bending.reaction_strain": 0})
    ]
    old, other = (each.loc[each["year"] == _TILT_YR, "segment_id"].to_numpy() for each in curves)
    righted, left = (each.pivot(index="year", columns="segment_id")["lean_deg"] for each in curves)
    top_deg = curves[0]["lean_deg"].tail(5).mean()
    title = f"Tilted by {_TILT_DEG} degrees"
    yield Check("top", title, "the top within 5 degrees", f"{top_deg:.1f}", "tested", top_deg < 5)
    thirds_deg = [righted.loc[_TILT_YR + 4, part].mean() for part in np.array_split(old, 3)]
    required, holds = (
        "after 4 years, old wood leans less the higher it is",
        all(np.diff(thirds_deg) < 0),
    )
    yield Check("tip-down", title, required, listed(thirds_deg, ".0f"), "tested", holds)
    old_deg, required = left.loc[40, other].mean(), "with no reaction wood, old wood leans as far"
    yield Check("no-reaction", title, required, f"{old_deg:.0f}", "tested", old_deg > _TILT_DEG - 2)


def _for_both(function: Any, species: str) -> tuple[Growth, ...]:
    return tuple(Growth.of(function, species, study) for study in _DOSES)


EXPERIMENTS = (
    Experiment("no-stimulus", "broadleaf", false_claims, _for_both(null_p, "broadleaf")),
    Experiment("stimuli", "broadleaf", stimuli, _for_both(crown_response, "broadleaf")),
    Experiment("tilt", "spruce", tilting),
)
