"""Carries out a scene's events on a stand."""

import warnings

import numpy as np

from treegrowth.core.compiling import Array, Records
from treegrowth.core.phrases import listed
from treegrowth.models.branch import schedule
from treegrowth.models.branch.engine.angles import sine_and_cosine
from treegrowth.models.branch.engine.collisions import occupy_new_cells
from treegrowth.models.branch.engine.records import FELLED, THINNED
from treegrowth.models.branch.events import harvests, shaping, storms, tending
from treegrowth.models.branch.events.thinning import trees_to_cut
from treegrowth.models.branch.site import wind_fields
from treegrowth.models.branch.stand import Stand
from treegrowth.models.common.stand import measure_stand
from treegrowth.scene.parts.events import Event, Tilt
from treegrowth.scene.parts.weather import Wind


def apply(stand: Stand, event: Event) -> None:
    trees = stand.forest.trees
    _warn_of_unborn(event, trees["number"][-1], stand.year)
    if event.thin:
        numbers = trees_to_cut(event.thin, trees, stand.rows, stand.scene, stand.year)
        harvests.fell(stand, stand.chosen(numbers), THINNED)
    elif event.coppice:
        harvests.coppice(stand, stand.chosen(event.coppice.trees), float(event.coppice.height_m))
    elif event.trim:
        shaping.trim(stand, event.trim)
    elif event.cut:
        shaping.cut(stand, event.cut)
    elif event.prune:
        chosen = stand.chosen(event.prune.trees)
        stand.stems.keep_pruning(stand.year, trees, chosen, event.prune.height_m)
        stand.for_every_tree(tending.prune, chosen, float(event.prune.height_m))
    elif event.guy:
        chosen = stand.chosen(event.guy.trees)
        stand.for_every_tree(tending.guy, chosen, float(event.guy.height_m), stand.rows)
    elif event.tilt:
        _tilt(stand, event.tilt)
    elif event.storm:
        _storm(stand, event.storm)
    else:
        harvests.fell(stand, stand.chosen(event.fell), FELLED)
    stand.stems.keep_knots(trees)
    schedule.survey(stand)


def apply_height_events(stand: Stand, dates: Records) -> None:
    """Those that wait for a top height which the stand has now. `dates` notes when each was."""
    if dates["done"].all():
        return
    living = stand.rows[stand.forest.trees["alive"]]
    top_height_m = measure_stand(living, stand.scene.plot.area_m2)["top_height_m"]
    due = []
    for event, date in zip(stand.scene.height_events(), dates, strict=True):
        if not date["done"] and top_height_m >= (event.top_height_m or 0):
            date["done"], date["year"] = True, stand.year
            apply(stand, event)
            due.append(event)
    _warn_of_overdue(due, stand.year)


def _warn_of_overdue(due: list[Event], year: int) -> None:
    """Of events whose height the stand had passed at the start, or thinnings that fall together."""
    heights_m = sorted({event.top_height_m or 0 for event in due if event.thin or not year})
    if len(heights_m) > bool(year):
        passed = listed(f"{height_m:g}" for height_m in heights_m)
        warnings.warn(
            f"the top height has passed {passed} m in year {year}, so what waited for that was "
            "done at once; remove an event that is past, or give it a `year`",
            stacklevel=2,
        )


def critical_winds_m_s(stand: Stand) -> Array:
    """For each tree, the storms from the scene's side that would break it and uproot it."""
    speeds_m_s = np.full((len(stand.rows), 2), np.nan)
    before = stand.forest.trees.copy()  # growth goes by what the trial would leave in them
    stand.for_every_tree(storms.find_critical_winds, stand.rows, speeds_m_s)
    stand.forest.trees[:] = before
    return speeds_m_s


def _warn_of_unborn(event: Event, last: int, year: int) -> None:
    """With regeneration, only the run can tell which numbers there are."""
    if unborn := [n for numbers in event.named_trees().values() for n in numbers if n > last]:
        problem = f"an event names tree {max(unborn)}, but in year {year} the last is {last}"
        warnings.warn(f"{problem}; it was passed over", stacklevel=2)


def _tilt(stand: Stand, tilt: Tilt) -> None:
    (sine, cosine), (east, north) = (sine_and_cosine(deg / 360) for deg in (tilt.deg, tilt.to_deg))
    cross = np.array([[0, 0, east], [0, 0, north], [-east, -north, 0]])  # with the axis of turning
    turn = np.eye(3) + sine * cross + (1 - cosine) * (cross[:, :, None] * cross).sum(axis=1)
    # A long branch may swing up above the top.
    ends = stand.forest.packed()
    farthest_m = np.sqrt(ends["x_m"] ** 2 + ends["y_m"] ** 2 + ends["z_m"] ** 2).max(initial=0)
    stand.tallest_m = float(farthest_m)
    stand.collision_grid.reach(stand.tallest_m + stand.yearly_rise_m)
    stand.for_every_tree(tending.tilt, stand.chosen(tilt.trees), turn)
    stand.in_turn(occupy_new_cells)


def _storm(stand: Stand, storm: Wind) -> None:
    stand.sites["wind"] = wind_fields(storm)
    stand.exposure.renew(stand.points, stand.sites[0]["wind"])
    stand.for_every_tree(storms.blow, stand.rows)
    stand.sites["wind"] = wind_fields(stand.scene.wind)
