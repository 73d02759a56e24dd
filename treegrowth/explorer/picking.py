"""What a click on the picture falls on: its figures, and what can be done to it."""

from collections.abc import Callable, Mapping, Sequence
from html import escape
from typing import Any, NamedTuple

import numpy as np

from treegrowth.core.ancestry import path_sum, subtree_sum
from treegrowth.core.compiling import Array
from treegrowth.core.geometry import UNKNOWN_ID, Geometry
from treegrowth.results.cylinders import cylinder_columns
from treegrowth.scene.registry import DEFAULT_MODEL
from treegrowth.viewer.web.charts import OF_TREES, Measure, figure, is_stand
from treegrowth.viewer.web.tableau import Tableau

_SLACK_RAD = 0.003  # a few pixels, so that a twig can be hit
_SPRAY_REACH = 4  # of a spray's outermost leaves, over the radius of a disc of its leaf area
_LEAST_LIMB_SHARE = 0.02  # of its tree's segments, unless it is on the stem
_OF_TREE = (Measure("Age", "yr", "age_yr"), *OF_TREES, Measure("Leaf area", "m²", "leaf_area_m2"))
_OF_LIMB = (
    Measure("Height", "m", "end_z_m"),
    Measure("Diameter", "cm", "diameter_m", 100),
    Measure("Share of full light", "%", "light", 100),
)


class Pick(NamedTuple):
    run: int  # in the tableau
    year: int
    tree: int
    segment: Mapping[str, Any]  # its row of the cylinder table
    limb: Sequence[int]  # the ids of the segments that would be cut with it, from the fork outward


class Action(NamedTuple):
    """A button on the card of a pick. It adds an event to the scene, in the year that is shown."""

    label: str
    is_offered: Callable[[Pick, Tableau], bool]
    event: Callable[[Pick], dict[str, Any]]
    words: str  # for what it cuts, where {} is the tree's number


def _has_limb(pick: Pick, tableau: Tableau) -> bool:
    """A run that was stored before segments had ids would give them others as it is regrown."""
    run = tableau.runs[pick.run]
    first_ids = run.geometry(run.snapshot_years[0]).cylinders["segment_id"]
    return bool(pick.limb) and UNKNOWN_ID not in first_ids


CUT_LIMB = Action(
    "Cut this limb",
    _has_limb,
    lambda pick: {"cut": {"tree": pick.tree, "segment_id": pick.limb[0]}},
    "a limb",
)
ACTIONS = (
    CUT_LIMB,
    Action(
        "Fell this tree",
        lambda pick, tableau: is_stand(tableau.runs[pick.run]),
        lambda pick: {"fell": [pick.tree]},
        "tree {}",
    ),
)


def picked(
    tableau: Tableau, year: int, origin_m: Array, heading: Array, leaves: bool
) -> Pick | None:
    """The nearest segment that a ray meets. If leaves are drawn, a segment's own count as it."""
    hits = []
    for run, offset_m in enumerate(tableau.offsets_m):
        geometry = tableau.geometry_of(run, year)
        away_m = _distances_m(geometry, origin_m - offset_m, heading, leaves)
        if np.isfinite(away_m).any():
            hits.append((away_m.min(), run, geometry, int(away_m.argmin())))
    if not hits:
        return None
    _, run, geometry, row = min(hits, key=lambda hit: hit[0])
    place = geometry.first.searchsorted(row, "right") - 1
    tree = int(geometry.trees["tree"][place])
    alone, row = geometry.of_tree(tree), row - geometry.first[place]
    segment = {name: cells[row].item() for name, cells in cylinder_columns(alone).items()}
    return Pick(run, geometry.year, tree, segment, _limb_ids(alone, row))


def _limb_ids(tree: Geometry, row: int) -> list[int]:
    """A limb starts at a fork. A twig stands for the limb that bears it, and the stem for none."""
    order, parent = tree.branch_order, tree.parent_row
    if not order[row]:
        return []
    is_large = subtree_sum(parent, np.ones(len(parent))) >= _LEAST_LIMB_SHARE * len(parent)
    while order[parent[row]] and not (order[row] > order[parent[row]] and is_large[row]):
        row = parent[row]
    beyond = path_sum(parent, np.arange(len(parent)) == row) > 0
    return list(tree.cylinders["segment_id"][beyond].tolist())


def offered(pick: Pick, tableau: Tableau, year: int) -> Sequence[Action]:
    """Only the present run can be changed, and only in the year of the click."""
    run = tableau.runs[pick.run]
    can_grow = run.scene.model == DEFAULT_MODEL and "scan" not in run.summary
    if not (can_grow and run is tableau.runs[-1] and pick.year == tableau.year_of(pick.run, year)):
        return ()
    return [action for action in ACTIONS if action.is_offered(pick, tableau)]


def card_html(pick: Pick, tableau: Tableau, year: int, buttons: Mapping[str, str]) -> str:
    """The tree as it is in `year`. `buttons` are the ids of controls to press, by their labels."""
    run, year = tableau.runs[pick.run], tableau.year_of(pick.run, year)
    unit, trees = run.scene.time_unit, run.trees
    rows = trees[(trees["tree"] == pick.tree) & (trees[unit] == year)].to_dict("records")
    if not rows:
        html = f"<h2>Tree {pick.tree}</h2><p>It has no figures in {unit} {year}.</p>"
    else:
        species = f", {escape(str(rows[0]['species']))}" if "species" in rows[0] else ""
        html = f"<h2>Tree {pick.tree}{species}</h2>{_list_html(_OF_TREE, rows[0])}"
    if year == pick.year and "scan" not in run.summary:
        part = "limb" if pick.segment["branch_order"] else "stem"
        html += f"<h2>This piece of {part}</h2>{_list_html(_OF_LIMB, pick.segment)}"
    return html + "".join(
        f'<button data-press="{escape(control)}">{escape(label)}</button>'
        for label, control in buttons.items()
    )


def _list_html(measures: Sequence[Measure], row: Mapping[Any, Any]) -> str:
    def number(measure: Measure) -> str:
        value = measure.factor * row[measure.column]
        return str(value) if isinstance(value, int) else figure(value)

    entries = (
        f"<dt>{m.words}</dt><dd>{number(m)} {m.unit}</dd>" for m in measures if m.column in row
    )
    return f"<dl>{''.join(entries)}</dl>"


def _distances_m(geometry: Geometry, origin_m: Array, heading: Array, leaves: bool) -> Array:
    """How far along the ray each segment lies, or infinity if the ray misses it."""
    heading = heading / np.linalg.norm(heading)
    start_m, along_m = geometry.start_m - origin_m, geometry.end_m - geometry.start_m
    # Seen down the ray, which is then a point at the origin.
    flat_start_m, flat_along_m = (v - np.outer(v @ heading, heading) for v in (start_m, along_m))
    length_m2 = np.maximum((flat_along_m**2).sum(axis=1), 1e-12)
    share = np.clip(-(flat_start_m * flat_along_m).sum(axis=1) / length_m2, 0, 1)[:, None]
    miss_m = np.linalg.norm(flat_start_m + share * flat_along_m, axis=1)
    away_m = (start_m + share * along_m) @ heading
    cylinders = geometry.cylinders
    leaves_m = leaves * np.sqrt(cylinders["leaf_area_m2"] / np.pi)
    gap_m = np.where(away_m > 0, miss_m - cylinders["diameter_m"] / 2 - _SLACK_RAD * away_m, np.inf)
    if (meets := gap_m < leaves_m).any():
        return np.where(meets, away_m, np.inf)
    is_nearest = (gap_m == gap_m.min(initial=np.inf)) & (gap_m < _SPRAY_REACH * leaves_m)
    return np.where(is_nearest, away_m, np.inf)
