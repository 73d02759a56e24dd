"""The dead branches that a run's trees carry, worked out from the knots of their stems.

A branch loses an equal part of its wood in each year, from its tip back, until none is left.
"""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from treegrowth.core.compiling import Array, Records
from treegrowth.core.geometry import DEAD_BRANCH, Geometry
from treegrowth.core.records import DamageError, require, require_finite, require_within
from treegrowth.models.branch.columns import DEAD_COLUMNS
from treegrowth.models.branch.engine.stem_history import EVERY_TREE, KNOT, prunings_in
from treegrowth.results.stored import Stored
from treegrowth.results.validate_run import damaged
from treegrowth.structure.axes import starts_of

_USUAL_DIAMETER_M = 0.02  # of a branch that stays for `look.dead_branch_yr`
_GOLDEN_SHARE = (math.sqrt(5) - 1) / 2
_MOST_TREES = 10**8  # a higher number in a file is damage
_SAME_NODE_M = 0.01  # a stem moves a little between the deaths of one whorl's branches
_GRAINS_PER_KG = 1e9  # sums of whole numbers do not depend on what else is summed


class DeadBranches:
    """Each array goes by knot. A branch hangs from the year of its death until `gone_year`."""

    def __init__(self, stored: Stored) -> None:
        self._stored, self._species = stored, list(dict(stored.scene)["species"].values())
        self.knots = knots = _knots_of(stored)
        self.tree, self.died_year = knots["tree"].astype(np.intp), knots["died_year"].astype(int)
        self.life_yr = self.gone_year = self.died_year
        if not len(knots):
            return
        usual_yr = np.array([species.look.dead_branch_yr for species in self._species])
        species_of = _species_by_tree(stored)
        self._tree_count, usual_yr = len(species_of), usual_yr[species_of][self.tree]
        life_yr = np.ceil(usual_yr * np.sqrt(knots["diameter_m"] / _USUAL_DIAMETER_M))
        # A knot does not tell a branch that a storm broke off from one that died in that year.
        stays = ~knots["pruned"] & ~np.isin(self.died_year, _storm_years(stored))
        self.life_yr = life_yr.astype(int) * (stays & (knots["wood_kg"] > 0))
        self.gone_year = self.died_year + self.life_yr
        self._end_with_cuts()

    def mass_kg(self, tree: Array, year: Array) -> Array:
        """What these trees carry in these years."""
        (rows,) = np.nonzero(self.gone_year > self.died_year)
        if not len(rows):
            return np.zeros(len(tree))
        own, died, life_yr = self.tree[rows], self.died_year[rows], self.life_yr[rows]
        gone = np.minimum(self.gone_year[rows], self._stored.summary["years"] + 1)
        # Each tree has a stretch of places, one for each year in which it may carry any.
        first, stop = np.full((2, self._tree_count), [[gone.max()], [died.min()]])
        np.minimum.at(first, own, died)
        np.maximum.at(stop, own, gone)
        spans = np.maximum(stop - first, 0)
        origin = starts_of(spans) - first
        place = (origin[tree] + year) * (within := (first[tree] <= year) & (year < stop[tree]))
        starts, stops = origin[own] + died, origin[own] + gone

        def summed(by_branch: Array) -> Array:
            steps = np.zeros(spans.sum() + 1, np.int64)
            np.add.at(steps, starts, by_branch)
            np.subtract.at(steps, stops, by_branch)
            return np.asarray(steps.cumsum()[place])

        yearly = np.rint(_GRAINS_PER_KG / life_yr * self.knots["wood_kg"][rows]).astype(np.int64)
        grains = summed(yearly * (died + life_yr)) - summed(yearly) * year
        return np.asarray(grains * within / _GRAINS_PER_KG)

    def hung_on(self, geometry: Geometry, most: float = math.inf) -> Geometry:
        """With its trees' dead branches. Of more than `most`, the outermost trees keep theirs."""
        trees, year = geometry.trees, geometry.year
        (rows,) = np.nonzero((self.died_year <= year) & (year < self.gone_year))
        if not (len(rows) and len(trees)):
            return geometry
        place = np.full(max(self._tree_count, trees["tree"].max() + 1), -1)
        place[trees["tree"]] = np.arange(len(trees))
        rows = rows[place[self.tree[rows]] >= 0]
        if len(rows) > most:
            own = place[self.tree[rows]]
            rows = rows[_outermost(trees, np.bincount(own, minlength=len(trees)), most)[own]]
        if not len(rows):
            return geometry
        knots, own = self.knots[rows], place[self.tree[rows]]
        dead = np.zeros(len(rows), DEAD_BRANCH)
        dead["cylinder"], dead["base_m"] = _on_stems(geometry, own, knots["height_m"])
        for axis, name in enumerate(("east", "north", "up")):
            dead["heading"][:, axis] = knots[name] / 100
            dead["reach_m"][:, axis] = knots[f"tip_{name}_cm"] / 100
        density_kg_m3 = np.array([species.wood.density_kg_m3 for species in self._species])
        dead["wood_m3"] = knots["wood_kg"] / density_kg_m3[trees["species"][own]]
        dead["diameter_m"], dead["died_year"] = knots["diameter_m"], knots["died_year"]
        dead["left_share"] = 1 - (year - self.died_year[rows]) / self.life_yr[rows]
        dead["age_yr"] = year - knots["born_year"].astype(int)
        dead["draw"] = rows * _GOLDEN_SHARE % 1
        return replace(geometry, dead=dead[np.argsort(dead["cylinder"], kind="stable")])

    def _end_with_cuts(self) -> None:
        """A lost top takes those above it, and a pruning those below its height."""
        height_m, tops = self.knots["height_m"], self.knots[self.knots["was_top"]]
        self._end_above(height_m, tops["tree"], tops["died_year"], tops["height_m"] + _SAME_NODE_M)
        prunings = prunings_in(self._stored.state)
        self._end_above(-height_m, prunings["tree"], prunings["year"], -prunings["height_m"])

    def _end_above(self, level: Array, tree: Array, year: Array, limit: Array) -> None:
        """`level` goes by knot, and the others by cut."""

        def lowest(cuts: Any) -> Array:
            limits = np.full(self._tree_count + 1, np.inf)  # the last is that of every tree
            np.minimum.at(limits, tree[cuts], limit[cuts])
            return np.asarray(np.minimum(limits, limits[EVERY_TREE]))

        (rows,) = np.nonzero(level > lowest(...)[self.tree])
        for now in np.unique(year):
            rows = rows[self.gone_year[rows] > now]
            taken = (self.died_year[rows] <= now) & (
                level[rows] > lowest(year == now)[self.tree[rows]]
            )
            self.gone_year[rows[taken]] = now


def with_dead_mass(stored: Stored) -> Stored:
    """A run of the branch model, whose `trees` and `removals` then have `DEAD_COLUMNS`."""
    trees, removals = stored.tables["trees"], stored.tables["removals"]
    # A removal has the measures of an earlier year, if it died before that year's were taken.
    planted_year = np.zeros(len(_species_by_tree(stored)), int)
    planted_year[removals["tree"]] = removals["year"] - removals["age_yr"]
    planted_year[trees["tree"]] = trees["year"] - trees["age_yr"]
    measured = planted_year[removals["tree"]] + removals["age_yr"]
    mass_kg = DeadBranches(stored).mass_kg(
        np.append(trees["tree"], removals["tree"]), np.append(trees["year"], measured)
    )
    tables = {
        "trees": _with_column(trees, trees.itemsize, mass_kg[: len(trees)]),
        "removals": _with_column(removals, trees.itemsize, mass_kg[len(trees) :]),
    }
    return replace(stored, tables={**stored.tables, **tables})


def _with_column(rows: Records, offset: int, mass_kg: Array) -> Records:
    """Copied as bytes, since NumPy is slow to copy a long table field by field."""
    (name,), fields = DEAD_COLUMNS, rows.dtype.descr
    before = sum(own_offset < offset for _, own_offset in rows.dtype.fields.values())
    wider = np.empty(len(rows), [*fields[:before], (name, "f8"), *fields[before:]])
    old, new = (table.view(np.uint8).reshape(-1, table.itemsize) for table in (rows, wider))
    new[:, :offset], new[:, offset + 8 :] = old[:, :offset], old[:, offset:]
    wider[name] = mass_kg
    return wider


def _knots_of(stored: Stored) -> Records:
    """No knots, unless a species keeps its dead branches and the run's release noted their wood."""
    knots, species = stored.state.get("knots"), dict(stored.scene)["species"].values()
    if knots is None or not set(knots.dtype.names or ()) >= set(KNOT.names or ()):
        return np.empty(0, KNOT)
    if not any(own.look.dead_branch_yr for own in species):
        return knots[:0]
    if stored.file:
        try:
            trees, removals = stored.state["trees"], stored.tables["removals"]
            require(all(knots.dtype[n] == KNOT[n] for n in KNOT.names or ()), "a knot is foreign")
            require_finite(knots)
            require_within(knots, "height_m diameter_m", 0, 1e4)
            require_within(trees, "number", 0, _MOST_TREES)
            require_within(removals, "tree", 0, _MOST_TREES)
            last = len(_species_by_tree(stored)) - 1
            require_within(knots, "tree", 0, last)
            require_within(prunings_in(stored.state), "tree", EVERY_TREE, last)
            require_within(trees, "species", 0, len(species) - 1)
        except (DamageError, LookupError, TypeError, ValueError) as error:
            raise damaged(stored.file, error) from None
    return knots


def _species_by_tree(stored: Stored) -> Array:
    """By number. A state may have dropped the trees that are gone."""
    trees, removals = stored.state["trees"], stored.tables["removals"]
    numbers = np.append(removals["tree"], trees["number"])
    species = np.zeros(numbers.max(initial=0) + 1, int)
    species[numbers] = np.append(removals["species"], trees["species"])
    return species


def _storm_years(stored: Stored) -> list[int]:
    scene: Any = stored.scene
    if not any(event.storm for event in scene.events):
        return []
    scene, years = (
        scene.with_dates(stored.state["height_events"]),
        range(stored.summary["years"] + 1),
    )
    return [year for year in years if any(event.storm for event in scene.events_in(year))]


def _outermost(trees: Records, counts: Array, most: float) -> Array:
    """Which trees, from the edges of the stand inward, have no more than `most` between them."""
    inside_m = np.min([(v - v.min(), v.max() - v) for v in (trees["x_m"], trees["y_m"])], (0, 1))
    order = np.lexsort((trees["tree"] * _GOLDEN_SHARE % 1, inside_m))  # evenly along a row
    chosen = np.zeros(len(trees), bool)
    chosen[order] = counts[order].cumsum() - counts[order] < most
    return chosen


def _on_stems(geometry: Geometry, tree: Array, height_m: Array) -> tuple[Array, Array]:
    """Where the main stems of these rows of trees first reach these heights.

    Gives the cylinders, and the places from the trees' bases.
    """
    (stem,) = np.nonzero(geometry.branch_order == 0)
    cylinders, first = geometry.cylinders[stem], stem.searchsorted(geometry.first)
    ends_m = np.column_stack([cylinders[f"{axis}_m"] for axis in "xyz"]).astype(float)
    starts_m = np.roll(ends_m, 1, axis=0)
    starts_m[first] = 0
    # On a stem that has since been laid low, they keep their order.
    top_m, highest_m = np.maximum.reduceat(ends_m[:, 2], first), np.full(len(first), 1e-9)
    np.maximum.at(highest_m, tree, height_m.astype(float))
    height_m = np.minimum(height_m * np.minimum(top_m / highest_m, 1)[tree], top_m[tree])
    lift_m = np.arange(len(first)) * (np.ptp(ends_m[:, 2]) + 1)  # each tree above the last
    reached_m = np.maximum.accumulate(
        ends_m[:, 2] + lift_m.repeat(np.diff(first, append=len(stem)))
    )
    row = np.maximum(reached_m.searchsorted(height_m + lift_m[tree]), first[tree])
    start_m, along_m = starts_m[row], ends_m[row] - starts_m[row]
    share = np.clip((height_m - start_m[:, 2]) / np.maximum(along_m[:, 2], 1e-9), 0, 1)
    return stem[row], start_m + share[:, None] * along_m
