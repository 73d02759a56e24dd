"""The wind that each tree can stand, how it sways, and how far it is from buckling."""

from dataclasses import replace

import numpy as np
import pandas as pd

from treegrowth.core.compiling import Array, Records
from treegrowth.core.errors import InputError
from treegrowth.core.geometry import Geometry
from treegrowth.core.records import adopt
from treegrowth.core.threads import Threads
from treegrowth.models.branch.columns import STABILITY_COLUMNS
from treegrowth.models.branch.events.applying import critical_winds_m_s
from treegrowth.models.branch.model import BranchModel
from treegrowth.models.branch.scene import BranchScene
from treegrowth.models.branch.schedule import take_in
from treegrowth.results.stored import Stored
from treegrowth.results.validate_run import require_sound_state
from treegrowth.structure.beams import Beams
from treegrowth.structure.vectors import unit


def stability_table(stored: Stored, geometry: Geometry, history: pd.DataFrame) -> pd.DataFrame:
    """A row for each living tree. `history` is the run's table of trees."""
    if not isinstance(scene := stored.scene, BranchScene):
        problem = f"the model '{scene.model}' has no mechanics; grow the trees, or plant a scan,"
        raise InputError(f"{problem} in the branch model")
    require_sound_state(stored)
    if "height_events" in stored.state:
        scene = scene.with_dates(stored.state["height_events"])
    numbers, beams = geometry.trees["tree"].astype(np.int64), _beams(geometry, scene)
    speeds_m_s = _critical_winds_m_s(geometry, scene, history).T
    columns = numbers, *speeds_m_s, beams.sway_hz(), beams.buckling_safety()
    return pd.DataFrame(dict(zip(STABILITY_COLUMNS, columns, strict=True)))


def _beams(geometry: Geometry, scene: BranchScene) -> Beams:
    """As in the rules of growth, a pliant twig is as stiff as the thinnest wood that is not."""
    beams, diameter_m = Beams.of(geometry, scene), geometry.cylinders["diameter_m"]
    by_species = np.array([species.wood.pliant_m for species in scene.species.values()])
    pliant_m = geometry.per_cylinder(by_species[geometry.trees["species"]])
    return replace(
        beams, stiffness_pa=beams.stiffness_pa * np.maximum(pliant_m / diameter_m, 1) ** 4
    )


def _critical_winds_m_s(geometry: Geometry, scene: BranchScene, history: pd.DataFrame) -> Array:
    """From the kernels of storms themselves, in a model that is given the trees as they were."""
    model, living = BranchModel(scene.model_copy(update={"site": None}), Threads(1)), geometry.trees
    rows = living["tree"].astype(np.int64)
    added = living[is_added := rows >= len(model.stand.rows)]
    rows[is_added] = take_in(model.stand, added["species"], added["x_m"], added["y_m"])
    state = model.save()
    trees = state["trees"]
    trees["alive"], trees["count"] = False, 0
    trees["alive"][rows], trees["count"][rows] = True, living["segments"]
    for year in range(geometry.year + 1):
        for guy in filter(None, (event.guy for event in scene.events_in(year))):
            # It held only those that were tall enough.
            tall = history["tree"][(history["year"] == year) & (history["height_m"] > guy.height_m)]
            held = np.isin(living["tree"], tall[tall.isin(guy.trees or tall)])
            trees["guy_height_m"][rows[held]] = guy.height_m
    model.restore(geometry.year, state | {"segments": _segments(geometry, model)})
    return np.asarray(critical_winds_m_s(model.stand)[rows])


def _segments(geometry: Geometry, model: BranchModel) -> Records:
    segments = adopt(geometry.cylinders, model.stand.layout.segment)
    segments["east"], segments["north"], segments["up"] = unit(geometry.end_m - geometry.start_m).T
    return segments
