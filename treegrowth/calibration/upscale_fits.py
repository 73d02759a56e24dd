"""Fits Vida's constants to trees and stands that the branch model has grown."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import least_squares

from treegrowth.core.compiling import Array
from treegrowth.core.errors import InputError

Keys = dict[str, Any]

_THINNEST_M, _FEWEST_ROWS = 0.02, 30
# Vida's trees mature where the two height curves cross. The mature one must be this much the
# steeper there, or a fast year could carry a tree past the stretch in which it is the higher.
_LEAST_STEEPENING = 1.3
_LEAF_KG_M3, _SEEDLING_SHARE = 1000.0, 0.1
_USUAL_STIFFNESS_GPA, _BUCKLING_MARGIN = 10.0, 1.2

# The search moves in units of these steps, from the values that single trees give.
STEPS = {
    "growth": 0.3,
    "growth_exponent": 0.1,
    "crown_area": 0.3,
    "leaf_exponent": 0.04,
    "seedling": 1.5,
    "transmittance": 1.0,
    "least_light": 1.0,
    "height": 0.05,
    "height_slope": 0.15,
}
_MOST_STEPS = 5.0
_PROBE = 0.25  # of a step: far enough to see past the noise of a stand
_PULL = 0.03  # the misfit that one step from the single trees' value counts for
ROUNDS = 8
TRIALS = ROUNDS * (len(STEPS) + 3) + 1


class Allometries:
    """Vida's size rules and growth as single trees have them, by least squares on logarithms."""

    def __init__(self, trees: pd.DataFrame, wood_kg_m3: float) -> None:
        """`trees` has every year of each tree, and `growth_kg`: its stem's growth in the next."""
        trees = trees[(trees[["stem_mass_kg", "leaf_mass_kg", "crown_width_m"]] > 0).all(axis=1)]
        large = trees[trees["dbh_m"] >= _THINNEST_M]
        growing = large[large["growth_kg"] > 0]
        if len(growing) < _FEWEST_ROWS:
            problem = f"too few trees grew to {100 * _THINNEST_M:g} cm dbh to fit anything"
            raise InputError(f"{problem}; give more years, or a species that thrives")
        self._wood_kg_m3 = wood_kg_m3
        self._diameter = _power_law(large, "stem_mass_kg", "dbh_m")
        self._heights = _height_curves(large["dbh_m"].to_numpy(), large["height_m"].to_numpy())
        maturing_kg = (self._heights[0] / self._diameter[0]) ** (1 / self._diameter[1])
        young = trees["stem_mass_kg"] < maturing_kg
        self._young_leaves, self._mature_leaves = (
            _power_law(some if len(some) >= _FEWEST_ROWS else trees, "stem_mass_kg", "leaf_mass_kg")
            for some in (trees[young], trees[~young])
        )
        self._growth = _power_law(growing, "leaf_mass_kg", "growth_kg")
        self._usual_stem_kg = _geometric_mean(growing["stem_mass_kg"])
        self._usual_leaf_kg = _geometric_mean(growing["leaf_mass_kg"])
        crowns_m2 = math.pi / 4 * large["crown_width_m"] ** 2
        self._crown_m2_kg = float(crowns_m2.sum() / large["leaf_mass_kg"].sum())
        self._seedling_kg = _geometric_mean(
            trees["stem_mass_kg"][trees["year"] == trees["year"].min()]
        )

    def keys(self, steps: Array) -> Keys:
        """The keys of a Vida species, with the searched values moved by so many steps.

        An exponent turns its curve about the usual tree.
        """
        move = {name: size * step for (name, size), step in zip(STEPS.items(), steps, strict=True)}
        crown_m2_kg = self._crown_m2_kg * math.exp(move["crown_area"])
        growth_kg = self._growth[0] * math.exp(move["growth"])
        growth_kg /= self._usual_leaf_kg ** move["growth_exponent"]
        crossing_m, height_m, exponent, steepening = self._heights
        height_m *= math.exp(move["height"])
        steepening = max(steepening * math.exp(move["height_slope"]), _LEAST_STEEPENING)
        slope_m = steepening * exponent * height_m
        keys = {
            "speciesConstant20": self._diameter[0],
            "speciesExponent20": self._diameter[1],
            "speciesConstant7": height_m / crossing_m**exponent,
            "speciesExponent7": exponent,
            "heightStemMax": height_m - slope_m * math.log(crossing_m),
            "speciesConstant8": slope_m,
            "speciesConstant2": self._young_leaves[0],
            "speciesExponent2": self._young_leaves[1],
            "speciesConstant3": self._mature_leaves[0]
            / self._usual_stem_kg ** move["leaf_exponent"],
            "speciesExponent3": self._mature_leaves[1] + move["leaf_exponent"],
            "densityLeaf": _LEAF_KG_M3,
            "heightLeafMax": 1 / (2 * _LEAF_KG_M3 * crown_m2_kg),
            "photoConstant": growth_kg / crown_m2_kg,
            "photoExponent": self._growth[1] + move["growth_exponent"] - 1,
            "speciesConstant1": 1.0,
            "speciesExponent1": 1.0,
            "canopyTransmittance": _moved_share(0.3, move["transmittance"]),
            "fractionMinimumSurvival": _moved_share(0.15, move["least_light"]),
            "massSeedMax": self._seedling_kg * math.exp(move["seedling"]) / _SEEDLING_SHARE,
            "fractionSeedMassToPlant": _SEEDLING_SHARE,
            "densityStem": self._wood_kg_m3,
        }
        keys["youngsModulusStem"] = self._stiffness_gpa(keys, crossing_m)
        return {key: float(f"{value:.6g}") for key, value in keys.items()}

    def _stiffness_gpa(self, keys: Keys, crossing_m: float) -> float:
        """Enough that no tree buckles, since none does in the branch model."""
        diameter_m = np.geomspace(1e-4, 3, 200)
        young_m = keys["speciesConstant7"] * diameter_m ** keys["speciesExponent7"]
        mature_m = keys["heightStemMax"] + keys["speciesConstant8"] * np.log(diameter_m)
        height_m = _BUCKLING_MARGIN * np.where(diameter_m < crossing_m, young_m, mature_m)
        needed_pa = 9.81 * self._wood_kg_m3 * (height_m / 0.79) ** 3 / diameter_m**2
        return max(_USUAL_STIFFNESS_GPA, float(needed_pa.max()) / 1e9)


def search(misfit: Callable[[Array], Array]) -> Array:
    """The steps that make the misfit least, by damped Gauss-Newton with wide probes.

    Stands change by whole trees, so SciPy's solvers, which shrink their steps, stall on them.
    """

    def pulled(steps: Array) -> Array:
        return np.concatenate([misfit(steps), _PULL * steps])

    best, unit = np.zeros(len(STEPS)), np.eye(len(STEPS))
    residuals = pulled(best)
    for turn in range(ROUNDS):
        probe = _PROBE * (-1) ** turn
        slopes = np.array([(pulled(best + probe * axis) - residuals) / probe for axis in unit])
        start, downhill = best, -slopes @ residuals
        for damping in (0.001, 0.02, 0.3):
            move = np.linalg.solve(slopes @ slopes.T + damping * unit, downhill)
            steps = np.clip(start + move, -_MOST_STEPS, _MOST_STEPS)
            if (tried := pulled(steps)) @ tried < residuals @ residuals:
                best, residuals = steps, tried
    return best


def _power_law(trees: pd.DataFrame, x: str, y: str) -> tuple[float, float]:
    """The constant and the exponent. The constant is set so that the trees' total is kept."""
    exponent = float(np.polyfit(np.log(trees[x]), np.log(trees[y]), 1)[0])
    return float(trees[y].sum() / (trees[x] ** exponent).sum()), exponent


def _height_curves(diameter_m: Array, height_m: Array) -> tuple[float, ...]:
    """The diameter and height at which the curves cross, the young exponent, and the steepening."""

    def misfit(values: Array) -> Array:
        crossing_m, at_crossing_m, exponent, steepening = values
        beyond = exponent * np.log(diameter_m / crossing_m)
        share = np.where(beyond < 0, np.exp(beyond), 1 + steepening * np.maximum(beyond, 0))
        return np.asarray(np.log(at_crossing_m * share / height_m))

    bounds = ([_THINNEST_M, 0.1, 2 / 3, _LEAST_STEEPENING], [1, 100, 1.2, 10])
    return tuple(least_squares(misfit, [0.04, 5, 0.9, 1.5], bounds=bounds, x_scale="jac").x)


def _geometric_mean(values: "pd.Series[float]") -> float:
    return float(np.exp(np.log(values).mean()))


def _moved_share(share: float, logits: float) -> float:
    return 1 / (1 + (1 / share - 1) * math.exp(-logits))
