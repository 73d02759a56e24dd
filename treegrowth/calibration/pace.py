"""Starts a fit at the measured pace of growth, which may be far from that of its species."""

import math
import warnings
from pathlib import Path
from typing import Any

import numpy as np

from treegrowth.calibration.targets import Targets, shipped_names
from treegrowth.models.branch.rules.branching import HeightCurve
from treegrowth.models.branch.site_index import on_site, open_height_m, quality_for_height
from treegrowth.models.branch.species import BranchSpecies
from treegrowth.scene.frozen import frozen_name
from treegrowth.scene.loading import load_scene, load_species
from treegrowth.scene.shipped import shipped_files

_WIDEST = 2.0  # the factor of quality beyond which another species is a better start
_MEDIAN_OVER_TOP = 0.88


def at_pace(targets: Targets, species: BranchSpecies) -> BranchSpecies:
    """A species on the site that gives the measured heights."""
    return on_site(species, _quality_of(targets, species))


def nearer_in_pace(targets: Targets, species: BranchSpecies, file: Path) -> str | None:
    """If a species grows at quite another pace, the nearest shipped one under the same rules."""
    if 1 / _WIDEST < _quality_of(targets, species) < _WIDEST:
        return None
    scene, (age_yr, height_m) = load_scene(), _heights_by_age(targets)[-1]

    def distance(name: str) -> float:
        shipped: Any = load_species(name)
        return abs(math.log(open_height_m(shipped, scene, age_yr) / height_m))

    names = map(frozen_name, shipped_names()) if species.is_released else shipped_names()
    name = min(names, key=distance)
    if shipped_files("species")[name] != file:
        problem = (
            f"these trees grow at another pace than {file.stem}, so the fit starts from {name}"
        )
        warnings.warn(f"{problem}; choose with --start", stacklevel=3)
    return name


def _quality_of(targets: Targets, species: BranchSpecies) -> float:
    heights, scene = _heights_by_age(targets), load_scene()
    if not heights or not isinstance(species.branching, HeightCurve):
        return 1.0
    later = heights[len(heights) // 2 :]
    return float(np.median([quality_for_height(species, scene, *each) for each in later]))


def _heights_by_age(targets: Targets) -> list[tuple[int, float]]:
    """Top heights, or near them."""
    heights = [
        (
            each.ages_yr[len(each.ages_yr) // 2],
            each.measures["height_m"].percentiles[2] / _MEDIAN_OVER_TOP,
        )
        for each in targets.classes
        if each.ages_yr and "height_m" in each.measures
    ]
    for survey in targets.plots[0].surveys if targets.plots else ():
        mean_m = survey.measures.get("mean_height_m", 0) / _MEDIAN_OVER_TOP
        if height_m := survey.measures.get("top_height_m", mean_m):
            heights.append((survey.age_yr, height_m))
    return heights
