"""Plots simulated trees over measured ones."""

import math

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter

from treegrowth.calibration.misses import stand_table
from treegrowth.calibration.targets import Columns, Targets
from treegrowth.calibration.trials import Figures
from treegrowth.scene.registry import unit_of

SIMULATED, MEASURED = "#2f7d32", "#222222"

_MOST_POINTS = 4000


def measures_in(targets: Targets) -> list[str]:
    """The measures that any class has, in order."""
    return list(dict.fromkeys(name for each in targets.classes for name in each.measures))


def label_of(column: str) -> str:
    """A column's name for an axis: `height (m)`."""
    return f"{column.rpartition('_')[0].replace('_', ' ')} ({unit_of(column)})"


def plot_fit(targets: Targets, figures: Figures, trees: Columns) -> Figure:
    """A panel for each measure."""
    names, stands = measures_in(targets), stand_table(targets, figures)
    of_stands = list(dict.fromkeys(stands["measure"]))
    count = len(names) + len(of_stands)
    columns = min(3, count)
    rows = math.ceil(count / columns)
    figure = Figure(figsize=(max(4.2 * columns, 7), 3.6 * rows + 0.5), layout="constrained")
    for number, name in enumerate(names, start=1):
        draw_measure(figure.add_subplot(rows, columns, number), name, targets, figures, trees)
    for number, name in enumerate(of_stands, start=len(names) + 1):
        _draw_stands(figure.add_subplot(rows, columns, number), stands[stands["measure"] == name])
    add_legend(figure)
    return figure


def _draw_stands(axes: Axes, rows: pd.DataFrame) -> None:
    """One measure by age: each plot's surveys as points, and its simulation as a line."""
    for _, own in rows.groupby("plot"):
        axes.plot(
            own["age_yr"], own["measured"], "o", ms=4, color=MEASURED, label="measured stands"
        )
        axes.plot(own["age_yr"], own["simulated"], ".-", color=SIMULATED, label="simulated stands")
    axes.set(xlabel="age (yr)", ylabel=rows["measure"].iloc[0], ylim=(0, None))
    axes.spines[["top", "right"]].set_visible(False)


def add_legend(figure: Figure) -> None:
    """Explain the marks of `draw_measure`, once."""
    handles, labels = figure.axes[0].get_legend_handles_labels()
    named = dict(zip(labels, handles, strict=True))
    figure.legend(named.values(), named.keys(), loc="outside upper center", ncols=2, frameon=False)


def draw_measure(axes: Axes, name: str, targets: Targets, figures: Figures, trees: Columns) -> None:
    """The simulated trees as a cloud with its medians, and each measured class as a bar."""
    size = trees[targets.scale]
    shown = np.flatnonzero((size >= targets.classes[0].at / 2.5) & (trees[name] > 0))
    shown = shown[:: max(1, len(shown) // _MOST_POINTS)]
    axes.plot(size[shown], trees[name][shown], ".", ms=1.5, alpha=0.25, color="#7cb87e")
    for number, size_class in enumerate(targets.classes):
        if spread := size_class.measures.get(name):
            least, lower, median, upper, most = spread.percentiles
            at, label = size_class.at, "measured: median, middle half, 5 to 95%"
            axes.vlines([at, at], [least, lower], [most, upper], MEASURED, lw=[1, 4])
            axes.plot(at, median, "_", ms=14, color=MEASURED, label=label)
            ours = figures[f"{name}/{number}"]
            axes.plot(at, ours, "o", color=SIMULATED, mec="white", ms=8, label="simulated median")
    axes.set(xscale="log", yscale="log", xlabel=label_of(targets.scale), ylabel=label_of(name))
    axes.spines[["top", "right"]].set_visible(False)
    for axis, limits in ((axes.xaxis, axes.get_xlim()), (axes.yaxis, axes.get_ylim())):
        axis.set_major_locator(LogLocator(subs=(1, 2, 5) if limits[1] < 200 * limits[0] else (1,)))
        axis.set_major_formatter(StrMethodFormatter("{x:g}"))
        axis.set_minor_formatter(NullFormatter())
