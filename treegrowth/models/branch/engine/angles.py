"""Sines with no call to the system's library, which is slow and differs between systems."""

import math

from treegrowth.core.compiling import Numbers, kernel
from treegrowth.core.simd.functions import floor


@kernel
def sine_and_cosine(turns: Numbers) -> tuple[Numbers, Numbers]:
    """Of an angle in whole turns, to 1e-8: Taylor's series at a quarter of it, doubled twice."""
    x = math.pi / 2 * (turns - floor(turns + 0.5))
    x2 = x * x
    sine = x * (1 - x2 * (1 / 6 - x2 * (1 / 120 - x2 * (1 / 5040 - x2 * (1 / 362880)))))
    cosine = 1 - x2 * (
        1 / 2 - x2 * (1 / 24 - x2 * (1 / 720 - x2 * (1 / 40320 - x2 * (1 / 3628800))))
    )
    sine, cosine = 2 * sine * cosine, 1 - 2 * sine * sine
    return 2 * sine * cosine, 1 - 2 * sine * sine
