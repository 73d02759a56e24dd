"""The logs of any of a run's stems, each as it was in its year.

Every branch leaves a knot, live or dead. A pruning also cuts the dead branches, and its knots stop
counting once enough clear wood has grown over them.
"""

import math

import numpy as np

from treegrowth.core.compiling import Array, Record, Records, kernel
from treegrowth.forestry.bucking import CELL, CELL_M, LOG, STUMP_M, buck, grades_of
from treegrowth.forestry.stems import Stems
from treegrowth.models.branch.engine.stem_history import EVERY_TREE, SECTION_STEP_M
from treegrowth.scene.parts.market import Market

_CELLS_IN_SECTION = round(SECTION_STEP_M / CELL_M)
# What a cell holds: the thickest dead branch that is still there, the thickest pruned one, and the
# diameter at which the clear wood over that is deep enough.
_PAST = np.dtype([("dead_m", "f8"), ("pruned_m", "f8"), ("clear_at_m", "f8")])


def logs_of(stems: Stems, market: Market, wanted: Array) -> Records:
    """The logs of the `wanted` rows of `stems.years`, by tree and year. `stem` is such a row."""
    grades = grades_of(market.logs, list(stems.scene.species))
    order = np.argsort(stems.years["tree"], kind="stable")
    knots = stems.knots[np.argsort(stems.knots["tree"], kind="stable")]
    cells = _CELLS_IN_SECTION * stems.years["sections"].astype(np.int64)
    logs = np.empty((cells[wanted] // grades["cells"].min()).sum(), LOG)
    space = np.zeros(cells.max(initial=0) + 1, CELL), np.zeros(cells.max(initial=0) + 1, _PAST)
    history = stems.years, stems.first, stems.diameters_m, stems.qualities, knots, stems.prunings
    count = _cut_all(order, wanted, *history, market.clear_wood_m, grades, *space, logs)
    return logs[:count].copy()


@kernel
def _cut_all(
    order: Array,
    wanted: Array,
    stems: Records,
    first: Array,
    diameters_m: Array,
    qualities: Records,
    knots: Records,
    prunings: Records,
    clear_wood_m: float,
    grades: Records,
    cells: Records,
    past: Records,
    logs: Records,
) -> int:
    """Go through each tree's years in turn, and gather its knots on the way."""
    count = knot = 0
    tree = -1
    for row in order:
        stem = stems[row]
        if stem.tree != tree:
            tree = stem.tree
            for cell in past:
                cell.dead_m = cell.pruned_m = cell.clear_at_m = 0.0
        while knot < len(knots) and _is_before(knots[knot], stem):
            if knots[knot].tree == tree:
                _add_to_past(knots[knot], past)
            knot += 1
        pruned_m = 0.0
        for pruning in prunings:
            if pruning.year == stem.year and pruning.tree in (tree, EVERY_TREE):
                pruned_m = max(pruned_m, pruning.height_m)
        if stem.sections and (wanted[row] or pruned_m):
            own = slice(first[row], first[row] + stem.sections)
            shaped = cells[: _shape(stem, diameters_m[own], qualities[own], cells)]
            _add_old_knots(shaped, past, pruned_m, clear_wood_m)
            low = max(math.ceil((stem.stump_m - STUMP_M) / CELL_M - 1e-3), 0)
            if wanted[row] and low < len(shaped):
                for _ in range(buck(shaped[low:], stem.species, grades, logs[count:])):
                    logs[count].stem = row
                    logs[count].base_m += low * CELL_M
                    count += 1
    return count


@kernel
def _is_before(knot: Record, stem: Record) -> bool:
    """A stem that is cut in a year is graded as it was before its stump lost it."""
    year = knot.died_year + (knot.was_top and knot.pruned and stem.cut)
    return bool((knot.tree, year) <= (stem.tree, stem.year))


@kernel
def _add_to_past(knot: Record, past: Records) -> None:
    """Where a stem was cut off, the one that grows in its place has none of its knots."""
    cell = math.floor((knot.height_m - STUMP_M) / CELL_M)
    if knot.was_top:
        for old in past[max(cell + 1, 0) : len(past) * knot.pruned]:
            old.dead_m = old.pruned_m = old.clear_at_m = 0.0
    elif 0 <= cell < len(past):
        past[cell].dead_m = max(past[cell].dead_m, knot.diameter_m)


@kernel
def _shape(stem: Record, diameters_m: Array, qualities: Records, cells: Records) -> int:
    """Interpolate between the sections, up to the last. Counts the cells."""
    last = len(diameters_m) - 1
    for i in range(last * _CELLS_IN_SECTION + 1):
        below, share = i // _CELLS_IN_SECTION, i % _CELLS_IN_SECTION / _CELLS_IN_SECTION
        cell, above = cells[i], min(below + 1, last)
        cell.diameter_m = (1 - share) * diameters_m[below] + share * diameters_m[above]
        cell.x_m = (1 - share) * qualities[below].x_m + share * qualities[above].x_m
        cell.y_m = (1 - share) * qualities[below].y_m + share * qualities[above].y_m
        cell.knot_m = qualities[below].branch_m * (STUMP_M + (i + 1) * CELL_M > stem.crown_base_m)
    return last * _CELLS_IN_SECTION + 1


@kernel
def _add_old_knots(cells: Records, past: Records, pruned_m: float, clear_wood_m: float) -> None:
    for i in range(len(cells)):
        cell, old = cells[i], past[i]
        if cell.diameter_m >= old.clear_at_m:
            old.pruned_m = 0.0
        if old.dead_m and STUMP_M + i * CELL_M < pruned_m - 1e-6:
            old.pruned_m, old.dead_m = max(old.pruned_m, old.dead_m), 0.0
            old.clear_at_m = cell.diameter_m + 2 * clear_wood_m
        cell.knot_m = max(cell.knot_m, old.dead_m, old.pruned_m)
