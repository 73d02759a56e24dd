"""Which trees a thinning takes."""

from typing import Any

import numpy as np

from treegrowth.core.compiling import Array, Records
from treegrowth.models.common.stand import M2_PER_HA, thinning_order
from treegrowth.scene.parts.events import Thinning

_LEAST_GAP_M = 0.4  # between rows that were mapped, and so are not quite straight


def trees_to_cut(thin: Thinning, trees: Records, rows: Records, scene: Any, year: int) -> Array:
    """Their numbers. A target is the whole stand's, though one species may have to meet it."""
    # Seedlings are set after the year's cuts. The trees of year 0 come before everything.
    standing = trees["alive"] & (trees["planted_year"] < max(year, 1))
    may_go = standing.copy()
    if thin.species is not None:
        may_go &= trees["species"] == list(scene.species).index(thin.species)
    if nth := thin.every_nth_row:
        return np.flatnonzero(may_go & (row_numbers(trees["y_m"]) % nth == nth - 1))
    queue = rows[may_go][thinning_order(thin, rows[may_go], scene.seed, year)]
    area_ha = scene.plot.area_m2 / M2_PER_HA
    if thin.to_stems_ha is not None:
        count = max(0, np.count_nonzero(standing) - round(thin.to_stems_ha * area_ha))
    elif thin.to_basal_area_m2_ha is not None:
        own_m2 = _basal_area_m2(queue)
        before_m2 = _basal_area_m2(rows[standing]).sum() - (own_m2.cumsum() - own_m2)
        count = np.count_nonzero(before_m2 > thin.to_basal_area_m2_ha * area_ha)
    else:
        count = round((thin.fraction or 0) * len(queue))
    return np.asarray(queue["tree"][:count])


def row_numbers(y_m: Array) -> Array:
    """Each tree's row, counted from the south. All are 0 if the trees stand in no rows."""
    lines_m, line = np.unique(y_m.round(6), return_inverse=True)
    starts = np.diff(lines_m, prepend=-np.inf) > _LEAST_GAP_M
    firsts_m, lasts_m = lines_m[starts], lines_m[np.roll(starts, -1)]
    gaps_m = firsts_m[1:] - lasts_m[:-1]
    if len(gaps_m) and (lasts_m - firsts_m).max() < np.median(gaps_m):
        return np.asarray(starts.cumsum()[line] - 1)
    is_close_grid = len(lines_m) > 1 and np.ptp(np.diff(lines_m)) < 1e-5
    return np.asarray(line * is_close_grid)


def _basal_area_m2(rows: Records) -> Array:
    return np.asarray(np.pi / 4 * np.fmax(rows["dbh_m"], 0) ** 2)
