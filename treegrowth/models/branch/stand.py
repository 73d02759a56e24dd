"""The arrays of a plot and its trees, and the ways to take all of them through one step."""

from collections.abc import Callable
from typing import Any

import numpy as np

from treegrowth.core.compiling import Array, Records
from treegrowth.core.errors import LimitError
from treegrowth.core.threads import Threads
from treegrowth.environment.light.canopy import Canopy, make_canopy
from treegrowth.models.branch.engine.collisions import CollisionGrid, occupy_held_cells
from treegrowth.models.branch.engine.proposals import Proposals
from treegrowth.models.branch.engine.records import FASTEST_YEAR, MEASURES
from treegrowth.models.branch.engine.runner import Runner, Step
from treegrowth.models.branch.engine.sections import grade_stem, section_side_stems
from treegrowth.models.branch.engine.stem_history import StemHistory
from treegrowth.models.branch.engine.storage import Forest, TreeChunk
from treegrowth.models.branch.engine.territory import Territories
from treegrowth.models.branch.engine.user_calls import UserCalls
from treegrowth.models.branch.exposure import Exposure
from treegrowth.models.branch.population import planted_trees, planting_stock
from treegrowth.models.branch.regeneration import SeedlingBank
from treegrowth.models.branch.scene import BranchScene
from treegrowth.models.branch.site import renew_site, site_of
from treegrowth.models.branch.species import BranchSpecies, layout_for
from treegrowth.models.branch.weather.seasons import Seasons
from treegrowth.scene.parts.weather import Sky

_NS_PER_SEGMENT = 5  # of one pass, roughly: enough to judge what is worth a second thread
_MOST_DEAD_SHARE = 0.25  # of the trees that every step passes


class Stand:
    """A scene's trees before any is set. `species` are the scene's, as they grow on its site."""

    def __init__(self, scene: BranchScene, threads: Threads, species: list[BranchSpecies]) -> None:
        self.threads = threads
        self.layout = layout = layout_for(species)
        self.runner = Runner(layout)
        self.sites = site_of(scene, layout)  # an array of one: numba is slow to take a lone record
        site, self._year = self.sites[0], 0
        self._take_surroundings(scene, species)
        self.collision_grid = CollisionGrid(site["cells"], scene.obstacles)
        self.territories = Territories(scene.plot, site["voxels"])
        self.forest = Forest(planted_trees(scene, site, layout), layout, threads)
        self.stock = planting_stock(scene)
        self.rows = np.zeros(len(self.forest.trees), MEASURES)  # each tree's last measures
        self.stems = StemHistory(len(self.rows), layout.tag, scene.market is not None)
        self.proposals = Proposals(layout, self.runner.workspace)
        self.user_calls = UserCalls(species, self.sites, self.runner.workspace)

        self.flushes = max(one.branching.flushes for one in species)
        self.moves_wood = any(one.bending and one.bending.moves_wood for one in species)
        self.knows_gross = all(one.knows_gross for one in species)
        shades, shares = zip(*(one.leaves.bare_season for one in species), strict=True)
        self.has_bare_season = min(shades) < 1 and max(shares) > 0
        self.has_shy_species = any(one.branching.is_shy for one in species)
        self.yearly_rise_m = max(one.tallest_m(1) for one in species)  # that no tree can pass
        self.yearly_rise_m *= FASTEST_YEAR if scene.weather else 1
        self.seasons = Seasons(scene, species) if scene.weather else None
        self.seedlings = SeedlingBank(scene, site["voxels"]) if scene.regeneration else None

        # As the last survey found them.
        self.points: tuple[Array, Array] = self.canopy.points(0)
        self.light = self.true_light = np.empty(0, np.float32)  # as shoots sense it, and as it is
        self.segment_count, self.tallest_m, self.ground_light = 0, 0.0, 1.0

    @property
    def year(self) -> int:
        """The one that is being grown, or was last. Standing trees are built before year 0."""
        return self._year

    @year.setter
    def year(self, year: int) -> None:
        self.sites["year"] = self._year = year

    @property
    def work_ns(self) -> float:
        """About how long one pass over all segments takes."""
        return self.segment_count * _NS_PER_SEGMENT

    def change_surroundings(self, scene: BranchScene, species: list[BranchSpecies]) -> None:
        """Go on under another scene's light, wind, weather and obstacles. A survey must follow."""
        renew_site(self.sites, scene)
        self._take_surroundings(scene, species)
        self.user_calls.species = species
        if self.seasons and scene.weather:
            self.seasons.take(scene.weather)
        self.renew_collision_grid()

    def _take_surroundings(self, scene: BranchScene, species: list[BranchSpecies]) -> None:
        self.scene, self.species = scene, species
        self.runner.take_species(
            [(one.rule_set(), one.numbers(self.layout, scene.light)) for one in species]
        )

        def under(sky: Sky) -> Canopy:
            light = scene.coarsened_light.model_copy(update={"sky": sky})
            return make_canopy(light, self.sites[0]["voxels"], scene.obstacles, self.threads)

        self.canopy = under(scene.light.sky)
        self.sensed_canopy = under(scene.sensed_sky) if scene.sensed_sky else None
        self.sites["interception"] = self.canopy.interception
        self.exposure = Exposure(scene, species, self.canopy)

    def renew_collision_grid(self) -> None:
        """From the obstacles, and the cells that the segments hold."""
        self.collision_grid = CollisionGrid(self.sites[0]["cells"], self.scene.obstacles)
        self.collision_grid.reach(float(np.max(self.forest.packed()["z_m"], initial=0)))
        self.in_turn(occupy_held_cells)

    def require_within_limits(self) -> None:
        if self.seasons:
            self.seasons.require_year(self.year + 1)
        if self.segment_count > self.scene.segment_limit:
            raise LimitError(
                f"the run has {self.segment_count:,} segments in year {self.year}, and "
                f"segment_limit is {self.scene.segment_limit:,}; raise it, or use a smaller plot"
            )

    def take_in(self, trees: Records) -> None:
        """Make space for more trees, which have the next numbers."""
        self.forest.extend(trees)
        self.stems.add_trees(len(trees))
        earlier, self.rows = self.rows, np.zeros(len(self.forest.trees), MEASURES)
        self.rows[: len(earlier)] = earlier

    def forget_the_dead(self) -> None:
        """Those that came from seed and ended before this year, once they are many.

        The newest stays. It keeps the count of the numbers, and the stem wood that all have lost.
        """
        trees = self.forest.trees
        gone = ~(trees["alive"] | trees["is_planted"]) & (trees["ended_year"] < self.year)
        if np.count_nonzero(gone) > _MOST_DEAD_SHARE * len(trees) + 1:
            newest = np.flatnonzero(gone)[-1]
            trees["lost_stem_m3"][newest], gone[newest] = trees["lost_stem_m3"][gone].sum(), False
            self.forest, self.rows = self.forest.only(~gone), self.rows[~gone]
            self.stems.keep_only(~gone)

    def grade_stems(self) -> None:
        """Note what grades their logs, if the scene has a market."""
        if self.stems.graded:
            self.for_every_tree(grade_stem, self.stems.qualities)
            self.stems.place_side_stems(self.forest.trees)
            if len(self.stems.sides[0]):
                self.for_every_tree(section_side_stems, *self.stems.sides)

    def chosen(self, numbers: Any) -> Array:
        """For each tree, whether it has one of these numbers. None stands for all."""
        every = self.forest.trees["number"]
        return np.isin(every, every if numbers is None else numbers)

    def run(self, step: Step, chunk: TreeChunk, *more: Any) -> None:
        """Take one chunk's trees through a step."""
        shared = (
            self.sites,
            self.collision_grid.cells,
            self.exposure.rows,
            self.light,
            self.territories.holders,
            self.stems.new_knots,
        )
        self.runner.run(step, chunk, shared, *more)

    def for_every_tree(self, step: Step, *more: Any) -> None:
        if len(chunks := self.forest.chunks) == 1:
            self.run(step, chunks[0], *more)
        else:
            self.map_chunks(lambda chunk: self.run(step, chunk, *more))

    def in_turn(self, step: Step) -> None:
        """One chunk after another, since two trees may want one cell."""
        for chunk in self.forest.chunks:
            self.run(step, chunk)

    def map_chunks(self, task: Callable[[TreeChunk], Any]) -> list[Any]:
        """A user's rule is called on one thread, in the trees' order."""
        work_ns = 0 if self.user_calls.is_listening else self.work_ns
        return self.threads.map(task, self.forest.chunks, work_ns)
