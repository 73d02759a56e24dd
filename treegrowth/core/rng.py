"""Counter-based random numbers: a draw depends on its key alone, never on the draws before it.

One seed therefore gives one result on any number of threads, resumed or not.
"""

import numpy as np

from treegrowth.core.compiling import Numbers, kernel
from treegrowth.core.simd.functions import converted


@kernel
def subkey(key: np.uint64, counter: int) -> np.uint64:
    """Output number `counter` of SplitMix64 seeded with `key` (Steele, Lea and Flood 2014)."""
    step = converted(counter + 1, np.uint64) * np.uint64(0x9E3779B97F4A7C15)
    bits: np.uint64 = converted(key, np.uint64) + step
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return bits ^ (bits >> np.uint64(31))


@kernel
def year_key(seed: int, tree: int, year: int) -> np.uint64:
    """The key from which all of one tree's draws in one year descend."""
    return subkey(subkey(subkey(np.uint64(seed), 0), tree), year)


@kernel
def in_cube(key: np.uint64, counter: Numbers) -> tuple[Numbers, Numbers, Numbers]:
    """Draw number `counter` under `key`, as a point uniform in the cube [-1/2, 1/2]^3."""
    bits = subkey(key, counter)
    return _centred(bits, 1), _centred(bits, 22), _centred(bits, 43)


@kernel
def _centred(bits: Numbers, lowest: int) -> Numbers:
    whole = converted(bits >> np.uint64(lowest), np.int32) & np.int32(2**21 - 1)
    return (converted(whole, np.float64) + 0.5) * 2.0**-21 - 0.5


@kernel
def coarse_uniform(key: Numbers, counter: Numbers) -> Numbers:
    """The same draw as `uniform`, cut to single precision, which is quicker in lanes."""
    whole = converted(subkey(key, counter) >> np.uint64(40), np.int32)
    return converted(whole, np.float32) * np.float32(2.0**-24)


@kernel
def uniform(key: np.uint64, counter: int) -> float:
    """Draw number `counter` under `key`, uniform on [0, 1)."""
    return float(np.int64(subkey(key, counter) >> np.uint64(11))) * 2.0**-53
