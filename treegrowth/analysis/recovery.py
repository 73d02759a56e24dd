"""How long a mean takes to fall below zero for good."""

import math
from dataclasses import dataclass

import numpy as np

from treegrowth.analysis.regression import CONFIDENCE, FEWEST_POINTS
from treegrowth.core.compiling import Array

_RESAMPLES = 2000


@dataclass(frozen=True)
class Crossing:
    """With 95% limits. Infinite if it has not crossed, and NaN if that is unknown."""

    years: float = math.nan
    low: float = math.nan
    high: float = math.nan


def crossing_of(values: Array) -> Crossing:
    """The rows after the first until the mean stays below zero. Each column is a run."""
    if not (runs := values.shape[1]) or not len(values):
        return Crossing()
    (years,) = _rows_to_cross(values, np.ones((runs, 1)))
    if runs < FEWEST_POINTS:
        return Crossing(years)
    counts = np.random.default_rng(0).multinomial(runs, np.full(runs, 1 / runs), _RESAMPLES)
    ends = (1 - CONFIDENCE) / 2, (1 + CONFIDENCE) / 2
    low, high = np.quantile(_rows_to_cross(values, counts.T), ends, method="nearest")
    return Crossing(years, float(low), float(high))


def _rows_to_cross(values: Array, counts: Array) -> list[float]:
    """For each column of counts of the runs. A row with no value has not crossed."""
    has_not = np.nan_to_num(values) @ counts >= 0
    rows = (len(values) - has_not[::-1].argmax(axis=0)) * has_not.any(axis=0)
    return list(np.where(has_not[-1], np.inf, rows).tolist())
