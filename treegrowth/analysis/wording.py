"""Figures as people read them, and as JSON holds them."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, is_dataclass
from typing import Any

import numpy as np

from treegrowth.analysis.estimates import SIGNIFICANCE, Estimate
from treegrowth.analysis.fit import Fit
from treegrowth.analysis.regression import Line

UNKNOWN = "n/a"


def figure(value: float, like: float | None = None) -> str:
    """A number to three significant digits, or to the decimals that `like` then has."""
    if math.isnan(value):
        return UNKNOWN
    size = abs(value if like is None else like)
    if 0 < size < 1e-4:
        return f"{value:.3g}"
    return f"{value:z,.{max(0, 2 - math.floor(math.log10(size))) if size else 0}f}"


def with_limits(estimate: Estimate, unit: str = "") -> str:
    """As in `0.381 m (0.310 to 0.452)`."""
    return _bounded(estimate.mean, estimate.low, estimate.high, unit)


def slope_with_limits(line: Line) -> str:
    """As in `0.752 (0.740 to 0.764)`."""
    return _bounded(line.slope, line.slope_low, line.slope_high, "")


def p_value(p: float) -> str:
    """A test's p, to two digits."""
    return UNKNOWN if math.isnan(p) else "<1e-99" if p < 1e-99 else f"{p:.2g}"


def tested(p: float) -> str:
    """As in `p = 0.03`."""
    return "too few to test" if math.isnan(p) else f"p = {p_value(p)}".replace("= <", "< ")


def verdict(p: float) -> str:
    """As in `rejected, p = 0.03`."""
    if math.isnan(p):
        return tested(p)
    return f"{'rejected' if p < SIGNIFICANCE else 'not rejected'}, {tested(p)}"


def comparison(fits: Sequence[Fit]) -> str:
    """The tests among the groups, in words; empty if there are none."""
    first = fits[0]
    if first.common_slope is None or math.isnan(first.common_slope):
        return ""
    assert first.p_common_slope is not None
    assert first.p_common_elevation is not None
    slopes = f"One slope for all, {figure(first.common_slope)}: {verdict(first.p_common_slope)}"
    if first.p_common_slope < SIGNIFICANCE:
        return slopes
    return f"{slopes}\nOne elevation for all, at that slope: {verdict(first.p_common_elevation)}"


def unused_rows(fits: Iterable[Fit]) -> str:
    """As in `3 empty, 1 zero`; empty if every row was used."""
    counts = np.sum([(fit.rows_empty, fit.rows_zero, fit.rows_negative) for fit in fits], axis=0)
    kinds = zip(counts, ("empty", "zero", "negative"), strict=True)
    return ", ".join(f"{count:,} {kind}" for count, kind in kinds if count)


def json_ready(value: Any) -> Any:
    """Plain data that any JSON reader accepts: what is not a finite number becomes null."""
    if is_dataclass(value) and not isinstance(value, type):
        return json_ready(asdict(value))
    if isinstance(value, Mapping):
        return {str(key): json_ready(item) for key, item in value.items()}
    if isinstance(value, np.generic | np.ndarray):
        return json_ready(value.tolist())
    if isinstance(value, list | tuple):
        return [json_ready(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _bounded(middle: float, low: float, high: float, unit: str) -> str:
    if math.isnan(middle):
        return UNKNOWN
    if math.isnan(low):
        return f"{figure(middle)} {unit}".rstrip()
    like = max(abs(low), abs(high))
    return (
        f"{figure(middle, like)} {unit}".rstrip()
        + f" ({figure(low, like)} to {figure(high, like)})"
    )
