"""Cuts whose stems are sold: those that end a tree, and those that leave it to sprout."""

import numpy as np

from treegrowth.core.compiling import Array, Records
from treegrowth.models.branch import schedule
from treegrowth.models.branch.engine.records import FELLED
from treegrowth.models.branch.engine.stem_history import COPPICING
from treegrowth.models.branch.events import tending
from treegrowth.models.branch.stand import Stand

_TAKEN = ("stem_volume_m3", "stem_timber_m3", "timber_volume_m3")


def fell(stand: Stand, chosen: Array, cause: int) -> None:
    _keep_cut_stems(stand, chosen, 0.0)
    stand.for_every_tree(tending.fell, chosen, cause)


def coppice(stand: Stand, chosen: Array, height_m: float) -> None:
    """A tree with no dormant buds is as good as felled."""
    trees, before = stand.forest.trees, stand.rows.copy()
    sprouts = np.array([one.branching.sprouts for one in stand.species])[trees["species"]]
    stump_m = np.array([one.segment.length_m for one in stand.species]).clip(height_m).max()
    stand.stems.keep_pruning(stand.year, trees, chosen, stump_m + 0.01, is_paid=False)
    chosen = chosen & trees["alive"] & (before["height_m"] > height_m)
    fell(stand, chosen & ~sprouts, FELLED)
    _keep_cut_stems(stand, stools := chosen & sprouts, height_m)
    stand.for_every_tree(tending.coppice, stools, height_m)
    stand.stems.keep_knots(trees)
    schedule.survey(stand)
    taken = _taken(stand, before[stools], stand.rows[stools])
    stand.stems.coppicings = np.append(stand.stems.coppicings, taken)


def _keep_cut_stems(stand: Stand, chosen: Array, stump_m: float) -> None:
    stand.grade_stems()
    stand.stems.keep_stems(stand.year, stand.forest.trees[chosen], stand.rows, stump_m)


def _taken(stand: Stand, before: Records, after: Records) -> Records:
    stem_m3, stem_timber_m3, timber_m3 = ((before[name] - after[name]).clip(0) for name in _TAKEN)
    kg_m3 = np.array([one.wood.density_kg_m3 for one in stand.species])[before["species"]]
    amounts = stem_m3, stem_timber_m3, timber_m3, kg_m3 * stem_m3, kg_m3 * stem_timber_m3
    return np.array([(stand.year, len(before), *(each.sum() for each in amounts))], COPPICING)
