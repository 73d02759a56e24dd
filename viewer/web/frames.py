"""A year as the browser gets it: its stage, and the words and charts that go with that."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from html import escape
from pathlib import PureWindowsPath
from typing import Any

import numpy as np

from treegrowth.core.compiling import Array
from treegrowth.results.results import Results
from treegrowth.viewer.colouring import Legend
from treegrowth.viewer.lettering import one_line, ticks
from treegrowth.viewer.stage import Budget, Paint, Stage, joined
from treegrowth.viewer.web.charts import chart_html, charts_of, is_stand
from treegrowth.viewer.web.painted_glb import painted_glb
from treegrowth.viewer.web.tableau import EYE_FROM_DEG, Marked, Tableau

# A browser with no graphics card draws these in a fraction of a second. Leaves hide most twigs.
_BARE = Budget(tube_segments=4_000, lines=20_000, blades=0, ground_px=400, sides=(3, 8), dead=8_000)
_LEAFY_TREE = _BARE._replace(tube_segments=1_000, lines=6_000, blades=7_000)
_LEAFY_STAND = _BARE._replace(lines=12_000, blades=10_000, sides=(3, 6))

Frame = tuple[Stage, dict[str, Any]]

_POLE_COLOUR = (120, 124, 120)
_RAMP_STOPS = 9


class Frames:
    """Makes the frames of a tableau. `titles` go by run, and are lines of plain text."""

    def __init__(self, runs: Sequence[Results], titles: Sequence[str]) -> None:
        self.tableau, self._titles = Tableau(runs), titles
        self._charts = charts_of(runs)
        self._are_stands = [is_stand(run) for run in runs]
        self._unit = runs[0].scene.time_unit

    def budget(self, leaves: bool) -> Budget:
        """That of a year which is shown at its best."""
        if not leaves:
            return _BARE
        if any(self._are_stands):
            return _LEAFY_STAND
        return _LEAFY_TREE._replace(blades=_LEAFY_TREE.blades * len(self.tableau.runs))

    def frame(
        self,
        year: int,
        field: str,
        budget: Budget,
        marked: Marked | None = None,
        card: str = "",
    ) -> Frame:
        """`card` is HTML to show beside the picture, on the tree that is marked."""
        tableau = self.tableau
        shown_years = [tableau.year_of(run, year) for run in range(len(tableau.runs))]
        colouring = tableau.colouring(field)
        stage = tableau.stage(year, field, budget, marked)
        pole_m, labels = self._pole()
        extras = {
            "year": year,
            "labels": labels + self._mark(marked, year),
            # The script puts each of these into the element of its name.
            "html": {
                "titles": "".join(self._title(n, own, year) for n, own in enumerate(shown_years)),
                "charts": "".join(
                    chart_html(chart, shown_years, tableau.years[-1]) for chart in self._charts
                ),
                "legend": _legend_html(colouring.legend) if colouring else "",
                "card": card,
            },
        }
        return _with_lines(stage, pole_m), extras

    def glb(self, frames: Iterable[Frame], years: list[int], year_control: str = "") -> bytes:
        """The browser asks the control of that id for those of `years` that it does not hold."""
        box_m = self.tableau.box_m
        (width_m, depth_m, height_m) = box_m[1] - box_m[0]
        about = {
            "years": years,
            "unit": self._unit.title(),
            "yearControl": year_control,
            "box": box_m.tolist(),
            "fromDeg": EYE_FROM_DEG,
            # A wide, low stand is seen from above, or it would be a thin strip.
            "elevationDeg": float(np.interp(min(width_m, depth_m) / height_m, (1, 5), (10, 28))),
        }
        return painted_glb(frames, about, max(width_m, depth_m, height_m))

    def _title(self, number: int, own_year: int, year: int) -> str:
        runs, unit = self.tableau.runs, self._unit
        is_kept, words = number < len(runs) - 1, self._titles[number]
        if len(runs) > 1:
            words = f"{'Kept' if is_kept else 'Now'}: {words}"
        if own_year != year:
            words += f"\nshown in {unit} {own_year}"
        heading, _, details = escape(words).partition("\n")
        fate, kind = _fate(runs[number], own_year), "kept" if is_kept else "now"
        return f'<p class="{kind}"><b>{heading}</b>{details}<em>{fate}</em></p>'

    def _pole(self) -> tuple[Array, list[dict[str, Any]]]:
        """The ends of the lines of a measuring pole to the west of the trees, and its numbers."""
        low_m, high_m = self.tableau.box_m
        tick_m = np.array([0.012 * (high_m - low_m).max(), 0, 0])
        # Beside a lone tree, or at the front of a stand, which would hide it.
        foot_m = np.array([low_m[0], low_m[1] * self._are_stands[0], 0]) - 2 * tick_m
        most = 5 if high_m[2] > 25 * tick_m[0] else 3
        marks_m = [np.append(foot_m[:2], z_m) for z_m in ticks(high_m[2], most)]
        ends_m = [foot_m, marks_m[-1], *(end for at in marks_m for end in (at, at - tick_m))]
        labels = [
            {"kind": "tick", "text": f"{at[2]:g} m", "at": (at - tick_m).tolist()}
            for at in marks_m[1:]
        ]
        return np.array(ends_m), labels

    def _mark(self, marked: Marked | None, year: int) -> list[dict[str, Any]]:
        if marked is None:
            return []
        geometry = self.tableau.geometry_of(marked.run, year)
        if marked.tree not in geometry.trees["tree"]:
            return []
        ends_m = geometry.of_tree(marked.tree).end_m + self.tableau.offsets_m[marked.run]
        top_m = ends_m[ends_m[:, 2].argmax()]
        return [{"kind": "mark", "text": f"Tree {marked.tree}", "at": top_m.tolist()}]


def title_of(run: Results) -> str:
    """What a run is of, in a few words."""
    if scan := run.summary.get("scan"):
        return f"The scan {one_line(PureWindowsPath(scan).name)}"
    names = list(run.trees["species"].unique()) if "species" in run.trees else []
    names = names or list(getattr(run.scene, "species", ()))
    species = ", ".join(one_line(name) for name in names[:3]) + " and others" * (len(names) > 3)
    return f"A stand of {species}" if is_stand(run) else f"A lone {species}"


def _fate(run: Results, year: int) -> str:
    """Why there is no tree to see, if there is none. HTML."""
    unit = run.scene.time_unit
    if len(run._stored.geometries[year].trees):
        return ""
    removals = getattr(run, "removals", None)
    if removals is None or not len(removals := removals[removals[unit] <= year]):
        return "No tree is alive."
    causes = ", ".join(f"{n:,} {cause}" for cause, n in removals["cause"].value_counts().items())
    return escape(f"No tree is alive since {unit} {removals[unit].max()} ({causes}).")


def _with_lines(stage: Stage, ends_m: Array) -> Stage:
    joins = np.arange(len(ends_m)).reshape(-1, 2)
    lines = Paint(ends_m, np.full(ends_m.shape, _POLE_COLOUR, np.uint8), joins)
    return replace(stage, twigs=joined([stage.twigs, lines]))


def _legend_html(legend: Legend) -> str:
    codes = [f"#{bytes(colour).hex()}" for colour in legend.colours.tolist()]
    if legend.span:
        stops = ",".join(codes[i] for i in np.linspace(0, len(codes) - 1, _RAMP_STOPS, dtype=int))
        numbers = "".join(f"<span>{value:g}</span>" for value in np.linspace(*legend.span, 3))
        body = f'<div class="ramp" style="background:linear-gradient(90deg,{stops})"></div>'
        body += f"<div>{numbers}</div>"
    else:
        swatches = (
            f'<span><i style="background:{code}"></i>{escape(label)}</span>'
            for code, label in zip(codes, legend.labels, strict=False)
        )
        body = f"<div>{''.join(swatches)}</div>"
    return f"<p>{escape(legend.title[:1].upper() + legend.title[1:])}</p>{body}"
