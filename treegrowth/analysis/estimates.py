"""Means and differences of replicates, with their 95% limits and t-tests."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import numpy.typing as npt
from scipy.special import stdtr, stdtrit

from treegrowth.analysis.regression import CONFIDENCE

SIGNIFICANCE = 0.05


@dataclass(frozen=True)
class Estimate:
    """A mean of `n` values, or a difference of two. What too few values cannot give is NaN."""

    n: int
    mean: float
    standard_error: float
    low: float
    high: float
    p: float  # two-sided, against zero

    @property
    def differs_from_zero(self) -> bool:
        return self.p < SIGNIFICANCE


def mean_of(values: npt.ArrayLike) -> Estimate:
    """The mean of the values that are not NaN, with a one-sample t-test."""
    sample = np.asarray(values, dtype=float)
    sample = sample[~np.isnan(sample)]
    n = len(sample)
    mean = float(sample.mean()) if n else math.nan
    return _estimate(n, mean, sample.std(ddof=1) / math.sqrt(n) if n > 1 else math.nan, n - 1)


def difference(one: Estimate, other: Estimate) -> Estimate:
    """One mean less another, by Welch's test."""
    return _contrast((one, other), (1, -1))


def trend(x: Sequence[float], means: Sequence[Estimate]) -> Estimate:
    """The least-squares slope of independent means on x. Their spreads need not be equal."""
    centred = np.asarray(x) - np.mean(x)
    return _contrast(means, (centred / (centred @ centred or math.nan)).tolist())


def _contrast(means: Sequence[Estimate], weights: Sequence[float]) -> Estimate:
    """A weighted sum, with Welch and Satterthwaite's degrees of freedom."""
    pairs = list(zip(means, weights, strict=True))
    error, freedom = math.hypot(*(weight * mean.standard_error for mean, weight in pairs)), 1.0
    if error > 0:
        freedom = 1 / sum(
            (w * mean.standard_error / error) ** 4 / (mean.n - 1) for mean, w in pairs
        )
    total = sum(weight * mean.mean for mean, weight in pairs)
    return _estimate(sum(mean.n for mean in means), total, error, freedom)


def contenders(means: Mapping[str, Estimate]) -> list[str]:
    """The name of the greatest mean, and then all that are not significantly less.

    The tests are one-sided and Bonferroni-corrected, so the true best is among the names at
    least 95 times in 100, however many are compared.
    """
    known = {name: mean for name, mean in means.items() if mean.n}
    ranked = sorted(known, key=lambda name: -known[name].mean)
    level = SIGNIFICANCE / max(len(ranked) - 1, 1)
    beaten = {
        name for name in ranked[1:] if difference(known[ranked[0]], known[name]).p / 2 < level
    }
    return [name for name in ranked if name not in beaten]


def _estimate(n: int, mean: float, error: float, freedom: float) -> Estimate:
    if math.isnan(error):
        return Estimate(n, mean, *[math.nan] * 4)
    if error == 0:
        return Estimate(n, mean, 0.0, mean, mean, float(mean == 0))
    reach = float(stdtrit(freedom, (1 + CONFIDENCE) / 2) * error)
    p = float(2 * stdtr(freedom, -abs(mean) / error))
    return Estimate(n, mean, float(error), mean - reach, mean + reach, p)
