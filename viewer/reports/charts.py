"""Draws a report's charts."""

import io
import math
import warnings
from contextlib import suppress
from pathlib import Path
from string import ascii_lowercase

import matplotlib
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, MaxNLocator, NullLocator, StrMethodFormatter

from treegrowth.core.compiling import Array
from treegrowth.core.errors import shown
from treegrowth.io.targets import claim_file, suffix_among
from treegrowth.io.writing import replacing
from treegrowth.viewer.reports.content import Chart, Panel, Series

# Okabe and Ito's colours, which stay apart in colour-blind eyes.
_PALETTE = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")
_GREY = "#777777"
_MOST_POINTS = 1_500
_LONGEST_LABEL, _LONGEST_CATEGORY = 80, 32
_LETTERS_PER_IN, _KEY_LETTERS = 15.5, 8  # in a legend
_MISSING_LETTER = "Glyph .* missing|Matplotlib currently does not support"
_UNDATED = {".png": {}, ".svg": {"Date": None}, ".pdf": {"CreationDate": None}}
_STYLE = {
    "text.parse_math": False,  # users' names stay text
    "svg.hashsalt": "treegrowth",  # one study, one file
    "font.size": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.useoffset": False,
}


def draw_chart(chart: Chart) -> bytes:
    """The chart as SVG, with one legend for all its panels."""
    with warnings.catch_warnings():
        warnings.filterwarnings("error", _MISSING_LETTER)
        with suppress(UserWarning):
            return _drawn(chart, "path")
        # Letters that our font lacks are left to the fonts of the browser.
        warnings.filterwarnings("ignore", _MISSING_LETTER)
        return _drawn(chart, "none")


def write_chart(chart: Chart, path: Path) -> None:
    """Write the chart in the format that the file's suffix names."""
    suffix = suffix_among(path, list(_UNDATED))
    claim_file(path)
    with replacing(path) as partial:
        partial.write_bytes(
            draw_chart(chart) if suffix == ".svg" else _drawn(chart, "path", suffix)
        )


def panel_letter(place: int) -> str:
    """a to z, and then aa."""
    return ascii_lowercase[place % 26] * (1 + place // 26)


def drawn_points(count: int) -> Array:
    """The numbers of those points of a cloud that are drawn."""
    return np.random.default_rng(0).permutation(count)[:_MOST_POINTS]


def _drawn(chart: Chart, font_type: str, suffix: str = ".svg") -> bytes:
    count = len(chart.panels)
    columns = chart.columns or (2 if count == 4 else min(count, 3))
    rows = math.ceil(count / columns)
    size_in = (6, 4.5) if count == 1 else (10, 3.2 * rows + 0.4)
    with matplotlib.rc_context(_STYLE | {"svg.fonttype": font_type}):  # type: ignore[arg-type]
        figure = Figure(figsize=size_in, layout="constrained")
        legend: dict[str, Artist] = {}
        for place, panel in enumerate(chart.panels, start=1):
            axes = figure.add_subplot(rows, columns, place)
            _draw_panel(axes, panel)
            letter = f"({panel_letter(place - 1)}) " * (count > 1)
            axes.set_title(f"{letter}{panel.title}".strip(), loc="left", fontsize=9)
            handles, labels = axes.get_legend_handles_labels()
            legend |= dict(zip(labels, handles, strict=True))
        if legend:
            fitting = int(_LETTERS_PER_IN * size_in[0]) // (max(map(len, legend)) + _KEY_LETTERS)
            figure.legend(
                legend.values(),
                legend,
                loc="outside upper center",
                ncols=min(len(legend), columns + 2, max(fitting, 2)),
                frameon=False,
            )
        file = io.BytesIO()
        figure.savefig(file, format=suffix[1:], dpi=200, metadata=_UNDATED[suffix])
    return file.getvalue()


def _draw_panel(axes: Axes, panel: Panel) -> None:
    if panel.shaded_x:
        axes.axvspan(*panel.shaded_x, color="#f0e442", alpha=0.25, lw=0)
    for series in panel.series:
        _draw_series(axes, series)
    axes.set(xlabel=_label(panel.x_label), ylabel=_label(panel.y_label))
    axes.grid(alpha=0.2)
    if panel.scale == "log":
        axes.set(xscale="log", yscale="log")
        for axis in (axes.xaxis, axes.yaxis):
            low, high = axis.get_view_interval()
            steps = (1,) if high > 200 * low else (1, 3) if high > 30 * low else (1, 2, 5)
            axis.set_major_locator(LogLocator(subs=steps))
            axis.set_major_formatter(StrMethodFormatter("{x:g}"))
            axis.set_minor_locator(NullLocator())
    if panel.from_zero:
        axes.set_ylim(0, 1.05 * axes.get_ylim()[1])
        axes.margins(x=0)
        axes.xaxis.set_major_locator(MaxNLocator(6, integer=True, steps=[1, 2, 5, 10]))
        axes.yaxis.set_major_formatter(StrMethodFormatter("{x:,.10g}"))
    if panel.has_zero_line:
        axes.axhline(0, color=_GREY, lw=0.6)
    if panel.scale == "map":
        axes.set_aspect("equal", adjustable="datalim")
        axes.axhline(0, color=_GREY, lw=0.6)
        axes.axvline(0, color=_GREY, lw=0.6)
    if panel.categories:
        names = [shown(name, _LONGEST_CATEGORY) for name in panel.categories]
        crowded = max(map(len, names)) * len(names) > 40
        slant = {"rotation": 25, "ha": "right", "rotation_mode": "anchor"} if crowded else {}
        axes.set_xticks(range(len(names)), names, minor=False, **slant)
        axes.set_xlim(-0.5, len(panel.categories) - 0.5)


def _label(text: str) -> str:
    return shown(text, _LONGEST_LABEL)


def _draw_series(axes: Axes, series: Series) -> None:
    x, y, low, high = (np.asarray(v, float) for v in (series.x, series.y, series.low, series.high))
    colour = _GREY if series.colour is None else _PALETTE[series.colour % len(_PALETTE)]
    label = series.label and f" {_label(series.label)}"  # a leading underscore would hide it
    match series.kind:
        case "points":
            kept = drawn_points(len(x))
            size, alpha = (5, 0.45) if len(x) < 300 else (2.5, 0.25)
            axes.plot(x[kept], y[kept], "o", c=colour, ms=size, mew=0, alpha=alpha, label=label)
        case "line" | "dashed":
            axes.plot(x, y, "-" if series.kind == "line" else "--", c=colour, lw=1.5, label=label)
        case "band" | "layer":
            alpha = 0.14 if series.kind == "band" else 0.75
            axes.fill_between(x, low, high, color=colour, alpha=alpha, lw=0, label=label)
        case "means" | "curve":
            marks = "D" if series.kind == "means" else "D-"
            bars = np.abs([y - low, high - y]) if len(low) else None
            axes.errorbar(x, y, bars, fmt=marks, c=colour, ms=4.5, lw=1.3, capsize=3, label=label)
