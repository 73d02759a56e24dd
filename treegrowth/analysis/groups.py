"""Whether the lines of several groups share a slope and, if they do, an elevation.

For the two axes these are the likelihood ratio test and the Wald test that smatr makes (Warton,
Wright, Falster and Westoby 2006, Biological Reviews 81:259). For least squares they are the F tests
of an analysis of covariance.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy.special import chdtrc, fdtrc

from treegrowth.analysis.regression import Moments

_ANGLES = 201  # tried at once, in each of the ever finer searches for the common slope
_SEARCHES = 5
_TINY = 1e-20


class Comparison(NamedTuple):
    common_slope: float
    p_common_slope: float
    elevations: list[float]  # each group's intercept under the common slope
    p_common_elevation: float


def compare(groups: Sequence[Moments], method: str) -> Comparison:
    """Of two or more groups of independent points."""
    m = Moments(*np.array(groups, float).T)
    slope, p_slope, p_elevation = (
        _covariance_tests(m) if method == "ols" else _axis_tests(m, method)
    )
    elevations = (m.y - slope * m.x).tolist()
    return Comparison(float(slope), float(p_slope), elevations, float(p_elevation))


def _axis_tests(m: Moments, method: str) -> tuple[Any, Any, Any]:
    slope, freedom = _common_slope(m, method), len(m.n) - 1
    ratio = (m.n - 2.5) @ np.log(m.misfit(slope, method))  # with Bartlett's correction
    residuals, along = m.scores(slope, method)
    if method == "sma":
        information = (along + residuals) ** 2 / (along * residuals) / (2 * slope) ** 2
    else:
        information = (along - residuals) ** 2 / (along * residuals) / (1 + slope**2) ** 2
    # The elevations share the error of the slope. Letting it vary, at its cost, allows for that.
    weights = m.n * (m.n - 2) / (m.n - 1) / residuals
    x, elevation = (v - np.average(v, weights=weights) for v in (m.x, m.y - slope * m.x))
    precision = weights @ x**2 + (m.n - 2) @ information + _TINY
    wald = weights @ elevation**2 - (weights @ (x * elevation)) ** 2 / precision
    return slope, chdtrc(freedom, ratio), chdtrc(freedom, max(wald, 0))


def _common_slope(m: Moments, method: str) -> float:
    """The likeliest. It is sought on the side of the pooled line, since each axis has a twin."""
    pooled = Moments(*(m.n - 1) @ np.array(m).T)
    middle = np.copysign(np.pi / 4, pooled.xy) if method == "sma" else np.arctan(pooled.slope("ma"))
    reach = np.pi / 4 - 1e-9
    low, high = middle - reach, middle + reach
    for _ in range(_SEARCHES):
        angles = np.linspace(low, high, _ANGLES)
        best = int((np.log(m.misfit(np.tan(angles)[:, None], method)) @ m.n).argmin())
        low, high = angles[max(best - 1, 0)], angles[min(best + 1, _ANGLES - 1)]
    return float(np.tan(angles[best]))


def _covariance_tests(m: Moments) -> tuple[Any, Any, Any]:
    count, points = len(m.n), m.n.sum()
    xx, yy, xy = ((m.n - 1) @ each for each in (m.xx, m.yy, m.xy))
    x, y = (v - np.average(v, weights=m.n) for v in (m.x, m.y))
    # The sums of squares about a line for each group, about parallel lines, and about one line.
    own, parallel = ((m.n - 1) * m.yy) @ m.unexplained, yy - xy**2 / xx
    single = yy + m.n @ y**2 - (xy + m.n @ (x * y)) ** 2 / (xx + m.n @ x**2)

    def p(simpler: float, fuller: float, freedom: float) -> Any:
        gain = max(simpler - fuller - 1e-13 * yy, 0)  # less what rounding can give
        return fdtrc(count - 1, freedom, gain / (count - 1) / max(fuller / freedom, _TINY))

    return xy / xx, p(parallel, own, points - 2 * count), p(single, parallel, points - count - 1)
