"""Draws from the common distributions. Each is draw number `counter` under `key`, as `uniform` is.

None is an approximation: small means are drawn by inversion, and large ones by rejection.
"""

import math

import numpy as np

from treegrowth.core.compiling import kernel
from treegrowth.core.rng import subkey, uniform

_LARGEST_INVERTED_MEAN = 30.0


@kernel
def normal(key: np.uint64, counter: int) -> float:
    """Standard normal, by Box and Muller's transform."""
    own = subkey(key, counter)
    return math.sqrt(-2 * math.log(1 - uniform(own, 0))) * math.cos(2 * math.pi * uniform(own, 1))


@kernel
def gamma(key: np.uint64, counter: int, shape: float) -> float:
    """Gamma of scale 1, by Marsaglia and Tsang's rejection."""
    own = subkey(key, counter)
    scale = (1 - uniform(own, 0)) ** (1 / shape) if shape < 1 else 1.0
    d, attempt = (shape + 1 if shape < 1 else shape) - 1 / 3, 0
    while True:
        attempt += 2
        x = normal(own, attempt)
        v = (1 + x / math.sqrt(9 * d)) ** 3
        if v > 0 and math.log(1 - uniform(own, attempt + 1)) < x * x / 2 + d * (
            1 - v + math.log(v)
        ):
            return float(scale * d * v)


@kernel
def poisson(key: np.uint64, counter: int, mean: float) -> int:
    """Poisson. A mean of zero or less gives 0."""
    if not mean > 0:
        return 0
    if mean > _LARGEST_INVERTED_MEAN:
        return _large_poisson(subkey(key, counter), mean)
    count, chance = 0, math.exp(-mean)
    left = uniform(key, counter) - chance
    while left >= 0 and chance > 0:
        count += 1
        chance *= mean / count
        left -= chance
    return count


@kernel
def binomial(key: np.uint64, counter: int, trials: int, chance: float) -> int:
    """The successes among `trials`, each of this chance."""
    rarer = min(chance, 1 - chance)
    if trials <= 0 or not rarer > 0:
        count = 0
    elif trials * rarer > _LARGEST_INVERTED_MEAN:
        count = _large_binomial(subkey(key, counter), trials, rarer)
    else:
        count = _inverted_binomial(uniform(key, counter), trials, rarer)
    return trials - count if chance > 0.5 else count


@kernel
def _inverted_binomial(drawn: float, trials: int, chance: float) -> int:
    if drawn < 1 - trials * chance:  # no more than the chance of none, and needs no power
        return 0
    count, odds, term = 0, chance / (1 - chance), (1 - chance) ** trials
    left = drawn - term
    while left >= 0 and count < trials and term > 0:
        count += 1
        term *= odds * (trials - count + 1) / count
        left -= term
    return count


@kernel
def _large_poisson(key: np.uint64, mean: float) -> int:
    """Hörmann's transformed rejection with a squeeze, PTRS."""
    b = 0.931 + 2.53 * math.sqrt(mean)
    a, attempt = 0.02483 * b - 0.059, 0
    while True:
        u, v = uniform(key, attempt) - 0.5, 1 - uniform(key, attempt + 1)
        attempt += 2
        edge = 0.5 - abs(u)
        count = np.floor((2 * a / edge + b) * u + mean + 0.43)
        if edge >= 0.07 and v <= 0.9277 - 3.6224 / (b - 2):
            return int(count)
        if count >= 0 and (edge >= 0.013 or v <= edge):
            hat = v * (1.1239 + 1.1328 / (b - 3.4)) / (a / edge**2 + b)
            if math.log(hat) <= count * math.log(mean) - mean - math.lgamma(count + 1):
                return int(count)


@kernel
def _large_binomial(key: np.uint64, trials: int, chance: float) -> int:
    """Hörmann's transformed rejection with a squeeze, BTRS."""
    spread = math.sqrt(trials * chance * (1 - chance))
    b, mode = 1.15 + 2.53 * spread, np.floor((trials + 1) * chance)
    a, attempt = 0.0248 * b + 0.01 * chance - 0.0873, 0
    while True:
        u, v = uniform(key, attempt) - 0.5, 1 - uniform(key, attempt + 1)
        attempt += 2
        edge = 0.5 - abs(u)
        count = np.floor((2 * a / edge + b) * u + trials * chance + 0.5)
        if not 0 <= count <= trials:
            continue
        if edge >= 0.07 and v <= 0.92 - 4.2 / b:
            return int(count)
        hat = v * (2.83 + 5.1 / b) * spread / (a / edge**2 + b)
        ways = math.lgamma(mode + 1) + math.lgamma(trials - mode + 1)
        ways -= math.lgamma(count + 1) + math.lgamma(trials - count + 1)
        if math.log(hat) <= ways + (count - mode) * math.log(chance / (1 - chance)):
            return int(count)
