"""The water balance and the rings, for the reports of scenes that have weather."""

from collections.abc import Mapping
from typing import Any

from treegrowth.results.water import WaterYears
from treegrowth.viewer.reports.content import Chart, Panel, Series

FLOWS = {
    "precip_mm": ("Rain and snow", 0),  # with its place in the palette
    "evapotranspiration_mm": ("Evapotranspiration", 2),
    "drainage_mm": ("Drainage", 5),
}


def balance_panel(years: Any, flows: Mapping[str, Any], whose: str = "") -> Panel:
    series = [
        Series("line", years, flows[name], label=words, colour=colour)
        for name, (words, colour) in FLOWS.items()
    ]
    return Panel(f"year{whose}", "water (mm)", series, from_zero=True)


def water_chart(runs: Mapping[str, WaterYears]) -> Chart:
    """Of some runs, by their treatments' names."""
    panels = []
    for name, water in runs.items():
        rings = [Series("line", water.year, water.ring_mm, colour=None)]
        if (dry := water.is_dry).any():
            marks = water.year[dry], water.ring_mm[dry]
            rings.append(Series("points", *marks, label="Dry years", colour=1))
        panels += [
            balance_panel(water.year, water._asdict(), f", at {name}"),
            Panel(f"year, at {name}", "mean ring at 1.3 m (mm)", rings, from_zero=True),
        ]
    caption = "The water balance and the rings of the runs that are pictured."
    return Chart(f"{caption} Dry years are those in which drought cost most by far.", panels)
