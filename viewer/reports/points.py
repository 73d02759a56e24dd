"""What a chart draws, as a table from which it can be drawn again."""

import numpy as np
import pandas as pd

from treegrowth.viewer.reports.charts import drawn_points, panel_letter
from treegrowth.viewer.reports.content import Chart, Panel, Series

_VALUES = ("x", "y", "low", "high")
_COLUMNS = ["panel", "x_label", "y_label", "series", "label", "mark", "category", *_VALUES]


def points_of(chart: Chart) -> pd.DataFrame:
    """A row for each point. `series` numbers a panel's sets of marks."""
    frames = [
        _points(series, panel).assign(panel=panel_letter(place), series=number)
        for place, panel in enumerate(chart.panels)
        for number, series in enumerate(panel.series)
    ]
    return pd.concat(frames or [pd.DataFrame()], ignore_index=True).reindex(columns=_COLUMNS)


def _points(series: Series, panel: Panel) -> pd.DataFrame:
    given = {name: np.asarray(getattr(series, name), float) for name in _VALUES}
    points = pd.DataFrame({name: each for name, each in given.items() if len(each) or name == "x"})
    if series.kind == "points":
        points = points.iloc[np.sort(drawn_points(len(points)))]
    # Marks with no label of their own belong to the series that has their colour.
    kin = (other.label for other in (series, *panel.series) if other.colour == series.colour)
    return points.assign(
        x_label=panel.x_label,
        y_label=panel.y_label,
        label=next(filter(None, kin), ""),
        mark=series.kind,
        category=points["x"].round().map(dict(enumerate(panel.categories))).astype(object),
    )
