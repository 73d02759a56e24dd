"""A stem sawn lengthwise through its pith: its rings, its knots, and the logs that it gives."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure

from treegrowth.core.compiling import Array, Records
from treegrowth.forestry.stems import Stems, section_heights_m
from treegrowth.forestry.tables import log_table
from treegrowth.models.branch.engine.stem_history import EVERY_TREE, KNOT
from treegrowth.results.results import Results

_WOOD, _RING, _BARK = "#f3dfb5", "#b98a4e", "#4a3423"
_KNOTS = {"live knot": "#b5651d", "dead knot": "#3b2f2a", "pruned knot": "#1f6fb2"}
_CM = 100


def draw_sawn(run: Results, tree: int | None, size_px: tuple[int, int]) -> Array:
    """A tree's last year, by default the thickest's. Widths have a larger scale than heights."""
    stems = Stems(run._stored)
    if tree is None:
        last = run.trees[run.trees["year"] == run.trees["year"].max()]
        by_girth = last.sort_values("basal_diameter_m")["tree"].tolist()
        tree = by_girth[-1] if by_girth else 0
    years, diameters_m = stems.of_tree(tree)
    figure = Figure(figsize=(size_px[0] / 100, size_px[1] / 100), dpi=100, layout="constrained")
    axes, last = figure.add_subplot(), int(years["year"][-1])
    outlines = [
        _outline(row, top_m) for row, top_m in zip(diameters_m, years["height_m"], strict=True)
    ]
    heights_m, radii_m = outlines[-1]
    axes.fill_betweenx(heights_m, -_CM * radii_m, _CM * radii_m, fc=_WOOD, ec=_BARK, lw=1.5)
    lost = stems.knots[stems.knots["tree"] == tree]
    tops = lost[lost["was_top"] & (lost["died_year"] < last)]
    for year, (own_m, own_radii_m) in zip(years["year"], outlines[:-1], strict=False):
        left = own_m <= _left_up_to_m(tops, year)
        for side in (-_CM, _CM):
            axes.plot(side * own_radii_m[left], own_m[left], c=_RING, lw=0.25 if year % 10 else 0.8)
    prunings = stems.prunings[np.isin(stems.prunings["tree"], (tree, EVERY_TREE))]
    dead = lost[~lost["was_top"] & (lost["height_m"] <= _left_up_to_m(tops, lost["died_year"]))]
    knots = {"live knot": _living_branches(run, tree), "dead knot": dead[~dead["pruned"]]}
    for kind, own in (knots | {"pruned knot": dead[dead["pruned"]]}).items():
        ends_m = _ends_m(own, years, outlines, prunings)
        if len(own):
            shapes = _wedges(own, ends_m).tolist()
            axes.add_collection(PolyCollection(shapes, fc=_KNOTS[kind], lw=0, label=kind, zorder=3))
    reach_cm = _CM * max(radii_m.max(), 0.005)
    if stems.scene.market and last == run.year:
        _mark_logs(axes, log_table(run._stored, run.year).query(f"tree == {tree}"), reach_cm)
    axes.set(xlim=(-1.15 * reach_cm, 1.7 * reach_cm), ylim=(0, 1.03 * heights_m[-1]))
    axes.set(xlabel="from the pith (cm)", ylabel="height (m)", title=f"Tree {tree} in year {last}")
    axes.spines[["top", "right"]].set_visible(False)
    if axes.get_legend_handles_labels()[0]:
        axes.legend(loc="upper left", frameon=False, fontsize=9)
    canvas: Any = FigureCanvasAgg(figure)
    canvas.draw()
    return np.array(canvas.buffer_rgba())[..., :3]


def _outline(diameters_m: Array, top_m: float) -> tuple[Array, Array]:
    """Heights and radii, from the ground to the tip."""
    radii_m = diameters_m[diameters_m > 0] / 2
    heights_m = np.concatenate([[0], section_heights_m(len(radii_m)), [top_m]])
    return heights_m, np.concatenate([[radii_m[:1].sum()], radii_m, [0]])


def _left_up_to_m(tops: Records, year: Any) -> Array:
    """The height above which the wood of a year has since gone with one of these lost tops."""
    since = tops["died_year"] >= np.asarray(year)[..., None]
    return np.asarray(np.where(since, tops["height_m"], np.inf).min(axis=-1, initial=np.inf))


def _living_branches(run: Results, tree: int) -> Records:
    geometry = run.geometry()
    if tree not in geometry.trees["tree"]:
        return np.zeros(0, KNOT)
    own = geometry.of_tree(tree)
    rows = np.flatnonzero((own.branch_order == 1) & (own.branch_order[own.parent_row] == 0))
    along_m, knots = (own.end_m - own.start_m)[rows], np.zeros(len(rows), KNOT)
    knots["height_m"], knots["diameter_m"] = own.start_m[rows, 2], own.cylinders["diameter_m"][rows]
    along = 100 * along_m / np.linalg.norm(along_m, axis=1, keepdims=True).clip(1e-9)
    knots["east"], knots["north"], knots["up"] = along.T
    knots["died_year"] = run.year
    return knots


def _ends_m(
    knots: Records, years: Records, outlines: list[tuple[Array, Array]], prunings: Records
) -> Array:
    """The radii at which each knot died, and at which it ends: where it was pruned, or the bark."""
    ends_m = np.zeros((len(knots), 2))
    for ends, knot in zip(ends_m, knots, strict=True):
        cuts = (prunings["year"] >= knot["died_year"]) & (prunings["height_m"] > knot["height_m"])
        cut_year = prunings["year"][cuts].min(initial=years["year"][-1])
        rings = np.searchsorted(years["year"], [knot["died_year"], cut_year]).clip(
            max=len(years) - 1
        )
        ends[:] = [np.interp(knot["height_m"], *outlines[ring]) for ring in rings]
    return ends_m


def _wedges(knots: Records, ends_m: Array) -> Array:
    """A knot widens from the pith while its branch lives. Each is turned into the saw's plane."""
    side = np.where(knots["east"] < 0, -_CM, _CM)[:, None]
    level = np.hypot(knots["east"].astype(float), knots["north"].astype(float)).clip(20)
    out_m = np.column_stack([np.zeros(len(knots)), ends_m, ends_m[:, ::-1]])
    up_m = knots["height_m"][:, None] + out_m * (knots["up"] / level)[:, None]
    up_m += knots["diameter_m"][:, None] * [0, 0.5, 0.5, -0.5, -0.5]
    return np.stack([side * out_m, up_m], axis=2)


def _mark_logs(axes: Axes, logs: Any, reach_cm: float) -> None:
    for log in logs.itertuples():
        ends_m = [log.base_m + 0.05, log.base_m + log.length_m - 0.05]
        axes.plot([1.12 * reach_cm] * 2, ends_m, "_-", c=_BARK, lw=1)
        middle_m = log.base_m + log.length_m / 2
        axes.text(1.2 * reach_cm, middle_m, log.grade, va="center", size=9, parse_math=False)
