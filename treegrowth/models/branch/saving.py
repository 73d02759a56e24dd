"""A stand as the tables of a run's file, and back."""

from collections.abc import Mapping

import numpy as np

from treegrowth.core.compiling import Records
from treegrowth.core.records import adopt, require_trees
from treegrowth.models.branch import schedule
from treegrowth.models.branch.engine.records import MEASURES
from treegrowth.models.branch.engine.storage import Forest
from treegrowth.models.branch.stand import Stand


def state_of(stand: Stand) -> dict[str, Records]:
    """Copies, from which `restore` goes on bit for bit."""
    stand.grade_stems()
    layout, trees = stand.layout, stand.forest.trees
    state = {
        "trees": adopt(trees, layout.stored_tree),
        "segments": stand.forest.packed(),
        "measures": stand.rows.copy(),
        **stand.stems.tables(stand.year, trees, stand.rows),
        **stand.user_calls.memory.tables(trees["number"][trees["alive"]]),
        **(stand.seasons.state() if stand.seasons else {}),
        **({"seedlings": stand.seedlings.cells.flatten()} if stand.seedlings else {}),
    }
    return state | ({"plot": stand.sites["plot"].copy()} if layout.plot_fields else {})


def restore(stand: Stand, year: int, state: Mapping[str, Records]) -> None:
    """Take up a state of this release, or of an earlier one."""
    layout, stand.year = stand.layout, year
    trees, segments = layout.trees_from(state["trees"]), layout.segments_from(state["segments"])
    if "segment_id" not in state["segments"].dtype.names:  # ids then start from their rows
        segments["segment_id"] = require_trees(trees["count"], segments["parent"])
        trees["next_segment_id"] = trees["count"]
    if layout.plot_fields:
        stand.sites["plot"] = layout.plot_from(state.get("plot"))
    if stand.seasons:
        stand.seasons.restore(state)
    if stand.seedlings:
        stand.seedlings.restore(state["seedlings"])
    stand.stems.add_trees(len(trees) - len(stand.rows))
    stand.forest = Forest(trees, layout, stand.threads)
    stand.forest.unpack(segments)
    stand.rows = adopt(state["measures"], MEASURES)
    stand.stems.restore(year, state)
    stand.user_calls.memory.restore(state)
    stand.tallest_m = float(np.max(segments["z_m"], initial=0))
    stand.renew_collision_grid()
    schedule.survey(stand)
