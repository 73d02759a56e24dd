"""The plot of `treegrowth fit`."""

import math
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from treegrowth.analysis.fit import Fit, Points
from treegrowth.analysis.wording import slope_with_limits
from treegrowth.viewer.reports.charts import write_chart
from treegrowth.viewer.reports.content import Chart, Panel, Series

_MOST_NAMED = 7  # the colours then repeat


def plot_fits(
    fits: Sequence[Fit],
    points: Sequence[Points],
    columns: tuple[str, str],
    tested: float | None,
    path: Path,
) -> None:
    """Each group's points and line, and the tested slope through the middle of them all."""
    lined = [(fit, own) for fit, own in zip(fits, points, strict=True) if not math.isnan(fit.slope)]
    dots, lines = [], []
    for colour, (fit, own) in enumerate(lined):
        x = np.array([own.x.min(), own.x.max()])
        label = f"{fit.group}: {slope_with_limits(fit)}" * (len(lined) <= _MOST_NAMED)
        y = _power(fit.intercept + fit.slope * np.log10(x))
        dots.append(Series("points", own.x, own.y, colour=colour))
        lines.append(Series("line", x, y, label=label, colour=colour))
    if tested is not None:
        log_x, log_y = np.log10(np.hstack([(own.x, own.y) for _, own in lined]))
        ends = np.array([log_x.min(), log_x.max()])
        y = _power(log_y.mean() + tested * (ends - log_x.mean()))
        lines.append(Series("dashed", 10**ends, y, label=f"slope {tested:g}", colour=None))
    write_chart(Chart("", [Panel(*columns, dots + lines, "log")]), path)


def _power(exponents: np.ndarray) -> np.ndarray:
    return np.asarray(10 ** np.clip(exponents, -100, 100))
