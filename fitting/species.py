"""One species: from its traits, through the fit, to the text of its file."""

import itertools
import textwrap
from functools import partial
from pathlib import Path
from statistics import geometric_mean
from typing import Any

import numpy as np
from scipy.optimize import least_squares

import treegrowth as tg
from fitting.derive import FIGURES, KIN
from treegrowth.calibration.aims import aims_of
from treegrowth.calibration.search import Parameters, search
from treegrowth.calibration.species_file import scalar
from treegrowth.calibration.targets import Targets
from treegrowth.calibration.trials import Figures, Trial, run_trial
from treegrowth.io.read.yaml_files import read_yaml, to_yaml, to_yaml_line
from treegrowth.scene.merging import key_path, set_key
from treegrowth.scene.schema import validate

TRAITS = read_yaml(Path(__file__).with_name("traits.yaml")).data
LOOKS = read_yaml(Path(__file__).with_name("looks.yaml")).data
# Rounds of the search, and trials of each guess: one plot is too noisy for the last steps.
STAGES, CHECKS = ((8, 1), (4, 4)), 12

# Where every fit starts. The curve of height is first fitted on its own.
_START = {
    "income.active_days_yr": 170.0,
    "thickening.stress_pa_per_m": 3e9,
    "branching.shoot_m_yr": 1.0,
    "branching.reach_m": 50.0,
    "branching.juvenile_m": 1.0,
}
_CURVE = [key for key in _START if key.endswith(("shoot_m_yr", "reach_m", "juvenile_m"))]
_WIND_M_S = 4.0  # about what the top of a stand feels
_STATURE = 0.92  # a stand's top height over a free leader's, since supply and forks cost some
_USUAL_M_YR = 0.5  # a tree that grows much faster has a longer year, and a quicker cambium


def targets_of(name: str) -> Targets:
    return validate(Targets, read_yaml(FIGURES).data[name])


def traits_of(name: str) -> dict[str, tuple[float, str]]:
    """Each dotted key's value and source."""
    own = dict(TRAITS["species"][name])
    habit = {
        key if "." in key else f"branching.{key}": (value, "habit")
        for key, value in own.pop("habit").items()
    }
    if name not in KIN:
        return {key: (value, source) for key, (value, source) in own.items()} | habit
    kin, source = [traits_of(one) for one in KIN[name]], f"the mean of {' and '.join(KIN[name])}"
    keys = (key for key, (_, own_source) in kin[0].items() if own_source != "habit")
    means = {key: float(f"{geometric_mean(one[key][0] for one in kin):.3g}") for key in keys}
    return {key: (mean, source) for key, mean in means.items()} | habit


def species_of(name: str, fitted: Parameters) -> dict[str, Any]:
    """As a scene takes it."""
    data: dict[str, Any] = {"extend": "shared"}
    for key, value in ({k: v for k, (v, _) in traits_of(name).items()} | fitted).items():
        set_key(data, key_path(key), value)
    return tg.load_species(data, "branch").to_dict()


def fit(name: str) -> tuple[Parameters, Figures]:
    """The fitted numbers, and the figures that they give in fresh trials."""
    targets, seeds = targets_of(name), itertools.count()

    def try_out(repeats: int, candidates: list[Parameters]) -> list[Figures]:
        return [
            _mean([run_trial(Trial(own, targets, (), next(seeds)))[0] for _ in range(repeats)])
            for own in (species_of(name, each) for each in candidates)
        ]

    start = {key: value for key, (value, _) in traits_of(name).items()} | _start(name, targets)
    free = tg.load_species(species_of(name, start)).fitted_keys()
    fitted = {key: start[key] for key in free}
    for stage, (rounds, repeats) in enumerate(STAGES):
        fitted = search(
            fitted, free, aims_of(targets, {}), partial(try_out, repeats), rounds, stage
        )
    return fitted, try_out(CHECKS, [fitted])[0]


def _mean(trials: list[Figures]) -> Figures:
    return {key: float(np.mean([each.get(key, np.nan) for each in trials])) for key in trials[0]}


def _start(name: str, targets: Targets) -> Parameters:
    """With the curve on which an open leader would pass through the measured heights."""
    surveys = [each for each in targets.plots[0].surveys if "top_height_m" in each.measures]
    species: Any = tg.load_species(species_of(name, _START))

    def misses(logs: Any) -> list[float]:
        keys = species.scaled(dict(zip(_CURVE, np.exp(logs), strict=True))).branching
        heights_m = [
            keys.open_height_m(s.age_yr, species.segment.length_m, 0, _WIND_M_S) for s in surveys
        ]
        measured_m = [survey.measures["top_height_m"] / _STATURE for survey in surveys]
        return [*np.log(np.divide(heights_m, measured_m)), *(0.02 * logs)]

    factors = np.exp(least_squares(misses, np.zeros(3), bounds=(-3, [3.6, 1, 2.9])).x)
    start = _START | {
        key: _START[key] * factor for key, factor in zip(_CURVE, factors, strict=True)
    }
    pace = max(1, surveys[0].measures["top_height_m"] / surveys[0].age_yr / _USUAL_M_YR)
    start["income.active_days_yr"] *= pace**0.25
    start["thickening.stress_pa_per_m"] /= pace**0.5
    return {key: float(f"{value:.3g}") for key, value in start.items()}


def misses_of(name: str, figures: Figures) -> dict[str, list[float]]:
    """For each measure that was fitted, the share by which each of its targets is missed."""
    misses: dict[str, list[float]] = {}
    for aim in aims_of(targets_of(name), {}):
        measure = (
            "open-grown crown width" if "open_width" in aim.figure else aim.figure.split("@")[0]
        )
        if np.isfinite(figure := figures.get(aim.figure, np.nan)):
            misses.setdefault(measure, []).append(figure / aim.centre - 1)
    return misses


def text_of(name: str, fitted: Parameters, figures: Figures) -> str:
    """The species' file. Its description is the one that it has had."""
    numbers = traits_of(name) | {key: (value, "fitted") for key, value in fitted.items()}
    former: Any = tg.load_species(f"{name}@0.2.0")
    missed = ", ".join(
        f"{measure} {np.mean(shares):+.0%} (at worst {max(shares, key=abs):+.0%})"
        for measure, shares in misses_of(name, figures).items()
    )
    notes = {"fitted": f"To {targets_of(name).trees}. On average it misses {missed}."}
    notes |= {k: v for k, v in TRAITS["sources"].items() if k in {s for _, s in numbers.values()}}
    lines = ["# Written by `make species` from fitting/traits.yaml. Do not edit it here."]
    for source, note in notes.items():
        lines += textwrap.wrap(
            f"[{source}] {note}", 100, initial_indent="# ", subsequent_indent="#   "
        )
    lines += [f"description: {to_yaml_line(former.description)}", "extend: shared"]
    for section in dict.fromkeys(key.partition(".")[0] for key in numbers):
        lines += ["", f"{section}:"]
        for key, (value, source) in numbers.items():
            if key.startswith(f"{section}."):
                entry = f"  {key.partition('.')[2]}: {scalar(value)}"
                lines.append(f"{entry:34}# [{source}]")
    return "\n".join([*lines, "", to_yaml({"look": LOOKS[name]})])
