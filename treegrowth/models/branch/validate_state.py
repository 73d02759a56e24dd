"""Checks a stored state of the branch model, before its kernels see it."""

from collections.abc import Mapping

import numpy as np

from treegrowth.core.compiling import Records
from treegrowth.core.records import (
    adopt,
    require,
    require_finite,
    require_trees,
    require_within,
)
from treegrowth.models.branch.engine.records import CAUSES, MEASURES
from treegrowth.models.branch.engine.stem_history import require_sound_history
from treegrowth.models.branch.engine.user_memory import require_sound_memory
from treegrowth.models.branch.population import are_sound, planted_trees
from treegrowth.models.branch.regeneration import SeedlingBank
from treegrowth.models.branch.scene import HEIGHT_EVENT, BranchScene
from treegrowth.models.branch.site import site_of
from treegrowth.models.branch.species import layout_for
from treegrowth.models.branch.weather.seasons import MONTH
from treegrowth.models.branch.weather.soil import STORE


def require_sound_state(scene: BranchScene, year: int, state: Mapping[str, Records]) -> None:
    """Raise `DamageError` unless `restore` can take it up."""
    layout = layout_for(scene.species.values())
    trees, segments = layout.trees_from(state["trees"]), layout.segments_from(state["segments"])
    planted, plot = planted_trees(scene, site_of(scene, layout)[0], layout), state.get("plot")
    require(len(planted) <= len(trees) == len(state["measures"]), "its trees are not its scene's")
    require(trees["number"][: len(planted)] == planted["number"], "its trees are out of order")
    require(np.diff(trees["number"]) > 0, "its trees are out of order")
    require_within(trees, "number", 0, 2**31 - 2)
    require(
        trees["is_planted"] == (trees["number"] < len(planted)), "its trees are not its scene's"
    )
    for name in ("species", "planted_year"):
        require(trees[name][: len(planted)] == planted[name], f"{name} is not as planted")
    require(are_sound(trees[len(planted) :], scene), "a tree has no place in its scene")
    require_within(trees[len(planted) :], "planted_year", 0, year)
    require(len(plot := layout.plot_from(plot)) == 1, "it has several plots")
    require_finite(trees)
    require_finite(plot)
    require_finite(segments, but=("stress_pa",))
    for records, fields in (
        (trees, layout.tree_fields),
        (segments, layout.segment_fields),
        (plot, layout.plot_fields),
    ):
        for name, field in fields.items():
            if np.isfinite([field.least, field.most]).any():
                require_within(records, name, field.least, field.most)
    require_within(trees, "cause", 0, len(CAUSES) - 1)
    require_within(trees[trees["alive"]], "count", 1, len(segments))
    require_within(trees[trees["planted_year"] > year], "count", 0, 0)
    require_within(adopt(state["measures"], MEASURES), "species", 0, len(scene.species) - 1)
    require_trees(trees["count"], segments["parent"])
    tallest_m = scene.tallest_m(year)
    require_within(segments, "z_m", 0, 2 * tallest_m)  # generous, since another release grew them
    require_sound_history(state, scene.market is not None)
    require_sound_memory(state)
    if scene.weather:
        store, months = adopt(state["soil"], STORE), adopt(state["months"], MONTH)
        require(len(store) == 1 and len(months) == 12 * (year > 0), "its water is amiss")
        require_within(store, "rooted_mm unrooted_mm snow_mm", -1e-6, 1e12)
        require_within(store, "rooted_share", 0, 1)
        require(months["year"] == year, "its months are of another year")
    if scene.regeneration:
        SeedlingBank(scene, site_of(scene, layout)[0]["voxels"]).restore(state["seedlings"])
    if "height_events" in state:
        dated = adopt(state["height_events"], HEIGHT_EVENT)
        require(len(dated) == len(scene.height_events()), "its events are not its scene's")
