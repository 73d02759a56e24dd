"""Each sampler against scipy's distribution, on both sides of its change of method."""

import numpy as np
import pytest
from scipy import stats

from treegrowth.core.samplers import binomial, gamma, normal, poisson

KEY = np.uint64(7)
DRAWS = 40_000


def draws_of(sampler, *arguments):
    return np.array([sampler(KEY, counter, *arguments) for counter in range(DRAWS)])


def assert_follows(draws, distribution):
    edges = np.unique(distribution.ppf([0.001, *np.linspace(0.04, 0.96, 24), 0.999]))
    expected = DRAWS * np.diff([0, *distribution.cdf(edges), 1])
    found = np.bincount(np.searchsorted(edges, draws), minlength=len(expected))
    possible = expected > 0
    assert not found[~possible].any()
    assert stats.chisquare(found[possible], expected[possible]).pvalue > 1e-3


@pytest.mark.parametrize("mean", [0.05, 3.0, 29.9, 30.1, 1e3, 1e8])
def test_poisson(mean):
    assert_follows(draws_of(poisson, mean), stats.poisson(mean))


@pytest.mark.parametrize(
    ("trials", "chance"),
    [(1, 0.3), (7, 0.02), (12, 0.6), (99, 0.3), (101, 0.3), (500, 0.9), (10**9, 0.1)],
)
def test_binomial(trials, chance):
    assert_follows(draws_of(binomial, trials, chance), stats.binom(trials, chance))


@pytest.mark.parametrize("shape", [0.3, 1.0, 8.0])
def test_gamma(shape):
    assert_follows(draws_of(gamma, shape), stats.gamma(shape))


def test_normal():
    assert_follows(draws_of(normal), stats.norm())


def test_certain_outcomes():
    assert poisson(KEY, 0, 0.0) == poisson(KEY, 0, -1e-18) == 0
    assert [binomial(KEY, 0, *case) for case in ((0, 0.7), (9, 0.0), (9, 1.0))] == [0, 0, 9]
