"""Takes all trees through the steps of `year.py`. Grown, inventoried and scanned trees share it."""

from collections.abc import Callable
from functools import partial
from operator import call
from typing import Any

import numpy as np

from treegrowth.core.columns import LEDGER_COLUMNS
from treegrowth.core.compiling import Array, Records, specialised
from treegrowth.environment.light.canopy import Lit
from treegrowth.models.branch import population, year
from treegrowth.models.branch.engine import bare_season, collisions, shade
from treegrowth.models.branch.engine.storage import TreeChunk
from treegrowth.models.branch.regeneration import seeding_shares
from treegrowth.models.branch.stand import Stand
from treegrowth.models.branch.weather.seasons import Seasons, sum_leaves

_ACCOUNTS = (*LEDGER_COLUMNS, "shed_kg", "gross_kg")


def grow_year(stand: Stand, aims: Records | None = None) -> None:
    """With `aims`, each tree is steered to the sizes in its row: see `steering.py`."""
    stand.year += 1
    trees = stand.forest.trees
    for renew_plot in stand.layout.plot_renewals:
        renew_plot(stand.sites["plot"][0], trees)
    seasons = stand.seasons if aims is None else None  # the years before year 0 are usual ones
    if seasons:
        _open_year(stand, seasons)
    seedlings = stand.seedlings if aims is None else None
    if seedlings:
        trees["seeding_share"] = seeding_shares(stand.species, trees, stand.rows)
    _grow_flush(stand, 0, aims)
    for flush in range(1, stand.flushes):
        survey(stand)
        earlier = [trees[account].copy() for account in _ACCOUNTS]
        _grow_flush(stand, flush, aims)
        for account, sums in zip(_ACCOUNTS, earlier, strict=True):
            trees[account] += sums
    if seasons:
        seasons.close_year(trees)
    _lose_failed_stock(stand)
    if seedlings:
        recruits = seedlings.pass_year(
            stand.scene, stand.species, stand.year, trees, stand.rows, stand.true_light
        )
        stand.forget_the_dead()
        take_in(stand, *recruits)
    set_seedlings(stand)
    survey(stand)


def take_in(stand: Stand, species: Array, x_m: Array, y_m: Array) -> Array:
    """Add trees that the scene does not plant, to be set this year. Gives their numbers."""
    first = stand.forest.trees["number"][-1] + 1
    added = population.new_trees(
        stand.scene, stand.sites[0], stand.layout, first, species, x_m, y_m
    )
    added["planted_year"], added["is_planted"] = stand.year, False
    if len(added):
        stand.take_in(added)
    return np.array(added["number"])


def set_seedlings(stand: Stand) -> None:
    """Those that are due this year, and have not been set."""
    if stand.year in stand.forest.planting_years:
        trees = stand.forest.trees
        due = trees["planted_year"] == stand.year
        trees["new_segments"] = due & ~trees["alive"] & (trees["ended_year"] < 0)
        trees["new_segments"][: len(stand.stock)] *= stand.stock["segments"]
        lengths_m = np.array([one.segment.length_m for one in stand.species])[trees["species"]]
        stand.tallest_m = max(stand.tallest_m, (trees["new_segments"] * lengths_m).max())
        stand.collision_grid.reach(stand.tallest_m + stand.yearly_rise_m)
        for chunk in stand.forest.chunks:
            chunk.make_space()
        stand.in_turn(year.germinate)


def survey(stand: Stand) -> None:
    """Measure the trees, and find the light and the shelter that they will grow in next."""
    trees, stems = stand.forest.trees, stand.stems
    count, stand.segment_count = specialised(shade.number_points, stand.layout.tag)(trees)
    stand.points = points = stand.canopy.points(count)
    stand.for_every_tree(shade.cast_shade, *points)
    bare_light = _find_bare_light(stand) if stand.has_bare_season else None
    stems.reach(stand.tallest_m + stand.yearly_rise_m)
    # Much of light and wind is one thread's work, so the others measure the trees meanwhile.
    tasks: list[Callable[[], Any]] = [partial(_find_light_and_wind, stand)]
    if stand.has_shy_species and len(trees) > 1:
        tasks.append(partial(stand.territories.renew, trees, *points))
    measures = stand.rows, stems.diameters_m
    tasks += [partial(stand.run, year.survey, chunk, *measures) for chunk in stand.forest.chunks]
    lit = stand.threads.map(call, tasks, stand.work_ns)[0]
    stand.tallest_m = stems.place_knots(trees, stand.rows)
    stand.light, stand.true_light, stand.ground_light = lit.levels, lit.levels, lit.ground
    if stand.sensed_canopy:
        stand.light = stand.sensed_canopy.light_field(*points).ravel()
    stand.for_every_tree(shade.take_light_and_wind, lit.levels, lit.where)
    if bare_light is not None:
        stand.for_every_tree(bare_season.add_light, bare_light)


def finish(stand: Stand, chunk: TreeChunk) -> None:
    """Grow one chunk's settled shoots."""
    chunk.make_space()
    stand.run(year.finish, chunk, stand.proposals.shoots)


def _lose_failed_stock(stand: Stand) -> None:
    if stand.year - 1 in stand.forest.planting_years and (fails := stand.stock["fails"]).any():
        planted = stand.forest.trees[: len(fails)]
        numbers = planted["number"][fails & (planted["planted_year"] == stand.year - 1)]
        if len(numbers):
            stand.for_every_tree(year.fail, stand.chosen(numbers))


def _open_year(stand: Stand, seasons: Seasons) -> None:
    trees, leaves = stand.forest.trees, np.zeros((len(stand.rows), 2))
    stand.for_every_tree(sum_leaves, leaves)
    seasons.open_year(stand.year, trees, stand.rows, leaves)
    stand.sites["annual_mj_m2"] = seasons.annual_mj_m2(stand.year)


def _grow_flush(stand: Stand, flush: int, aims: Records | None) -> None:
    forest, grid = stand.forest, stand.collision_grid
    if stand.flushes > 1:
        stand.sites["flush"] = flush
    top_m = stand.tallest_m + stand.yearly_rise_m
    grid.reach(min(top_m, stand.scene.plot.height_m or top_m))
    with stand.user_calls.listening(forest):
        stand.for_every_tree(year.maintain, aims)
        stand.user_calls.raise_any_error()
        stand.stems.keep_knots(forest.trees)
        if stand.moves_wood:
            stand.in_turn(collisions.occupy_new_cells)
        stand.proposals.gather(stand.run, forest.chunks, stand.map_chunks)
    stand.proposals.settle(forest.trees, stand.sites, grid.cells)
    stand.map_chunks(partial(finish, stand))


def _find_bare_light(stand: Stand) -> Array:
    voxels, absorbing_m2 = stand.points[0], stand.points[1].copy()
    stand.for_every_tree(bare_season.thin_shade, absorbing_m2)
    return stand.canopy.illuminate(voxels, absorbing_m2).points


def _find_light_and_wind(stand: Stand) -> Lit:
    lit = stand.canopy.illuminate(*stand.points)
    stand.exposure.renew(stand.points, stand.sites[0]["wind"])
    return lit
