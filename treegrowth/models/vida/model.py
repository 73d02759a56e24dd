"""The Vida model: it holds the arrays, and calls the stages of the year in order."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

import numpy as np

from treegrowth.core.compiling import Array, Records
from treegrowth.core.geometry import Geometry
from treegrowth.core.records import adopt
from treegrowth.core.rows import joined, only
from treegrowth.core.threads import Threads
from treegrowth.models.common.tally import MOST_NUMBERS, TALLY, require_population_within
from treegrowth.models.vida import deaths, growth, reproduction
from treegrowth.models.vida.crowns import outline_of
from treegrowth.models.vida.events import Killzone, Sowing, VidaEvent, Zone
from treegrowth.models.vida.population import ALIVE, BORNE, CAUSES, SEED, TREE, ZONE
from treegrowth.models.vida.reporting import seed_rows, stand_row, tree_rows
from treegrowth.models.vida.scene import VidaScene
from treegrowth.models.vida.shading import light_on
from treegrowth.models.vida.site import Site
from treegrowth.models.vida.sowing import seeds_of
from treegrowth.models.vida.standing import standing_trees
from treegrowth.models.vida.traits import Kinds

_ARRAYS = {"trees": TREE, "seeds": SEED, "borne": BORNE, "dead_trees": TREE, "dead_seeds": SEED}
# With the numbers of the seeds that `planting` sowed this year, which come after its zones.
_TALLY = np.dtype([*TALLY.descr, ("first_sown", "i8"), ("sown", "i8")])


class VidaModel:
    """Stems under round crowns, and their seeds. Answers to `treegrowth.core.protocol.Model`."""

    def __init__(self, scene: VidaScene, threads: Threads) -> None:
        self.scene, self.threads, self.year = scene, threads, 0
        self.site, self.kinds = Site(scene), Kinds(list(scene.species.values()))
        self.trees, self.dead_trees = np.zeros(0, TREE), np.zeros(0, TREE)
        self.seeds, self.dead_seeds = np.zeros(0, SEED), np.zeros(0, SEED)
        self.borne = np.zeros(0, BORNE)
        self.memory = np.zeros((0, 2, self.kinds.longest_memory_yr))
        self.tally = np.zeros(1, _TALLY)[0]
        self._events_of_cycle = defaultdict(list)
        for event in scene.events:
            self._events_of_cycle[event.cycle].append(event)
        self._live()  # with nothing alive, so that loading or compiling is no part of any step
        if not scene.first_year:
            self._stand_inventories()
        self._plant()

    @property
    def segment_count(self) -> int:
        return len(self.trees)

    @property
    def labels(self) -> Mapping[str, Sequence[str]]:
        uses = Counter(species.name for species in self.scene.species.values())
        names = [s.name if uses[s.name] == 1 else key for key, s in self.scene.species.items()]
        return {"species": names, "cause": CAUSES}

    def require_within_limits(self) -> None:
        count = len(self.trees) + len(self.seeds) + len(self.borne)
        limit = self.scene.population_limit
        require_population_within(limit, count, "trees and seeds", self.year + 1)

    def step(self) -> None:
        self.dead_trees, self.dead_seeds = np.zeros(0, TREE), np.zeros(0, SEED)
        self.tally["germinated"] = self.tally["seeds_fallen"] = 0
        for event in self._events_of_cycle.get(self.year, ()):
            self.apply(event)
        self.year = self.site.record["year"] = self.year + 1
        self._live()
        self._plant()

    def apply(self, event: VidaEvent) -> None:
        if event.seed:
            self._sow(event.seed)
        elif zone := event.killzone or event.safezone:
            self._clear(zone)
        else:
            self._change_rules(event)

    def measure(self) -> dict[str, Records]:
        traits = self.kinds.traits
        trees = tree_rows(self.year, self.trees, traits)
        removals = tree_rows(self.year, self.dead_trees, traits, with_cause=True)
        seeds = seed_rows(self.year, joined(self.seeds, self.dead_seeds), traits)
        stand = stand_row(self.year, trees, removals, seeds, self.tally, self.scene.plot.area_m2)
        return {"trees": trees, "stand": stand, "removals": removals, "seeds": seeds}

    def geometry(self) -> Geometry:
        return outline_of(self.year, self.trees, self.kinds.traits)

    def save(self) -> dict[str, Records]:
        state = {name: getattr(self, name).copy() for name in (*_ARRAYS, "memory")}
        return state | {"tally": np.array([self.tally])}

    def restore(self, year: int, state: Mapping[str, Records]) -> None:
        self.site, self.kinds = Site(self.scene), Kinds(list(self.scene.species.values()))
        self.trees, self.seeds = self.trees[:0], self.seeds[:0]
        for event in sorted(self.scene.events, key=lambda event: event.moment):
            if event.moment <= (year, False):
                self._change_rules(event)
        self.year = self.site.record["year"] = year
        for name, dtype in _ARRAYS.items():
            setattr(self, name, adopt(state[name], dtype))
        self.memory, self.tally = state["memory"].copy(), adopt(state["tally"], _TALLY)[0]

    def _live(self) -> None:
        """One of Vida's cycles, after its events."""
        traits, places, site = self.kinds.traits, self.site.places, self.site.record
        fallen = self._reproduce()
        growth.grow(self.trees, self.memory, traits, site)
        self._germinate()
        self._land(fallen)
        deaths.try_trees(self.trees, traits, places, site)
        deaths.try_seeds(self.seeds, traits, places, site)
        if not site["allow_overlaps"]:
            deaths.crush(self.trees, self.seeds, traits, site)
        light = light_on(self.trees, traits, places, site, self.threads)
        growth.photosynthesise(self.trees, light, self.memory, traits)
        self._bury()

    def _reproduce(self) -> Records:
        """Feed and set seeds. Gives those that ripened, where they came down."""
        shared, crops = (self.kinds.traits, self.site.record), np.zeros(len(self.trees), np.int32)
        falling, kept = reproduction.feed_seeds(self.trees, self.borne, self.memory, *shared, crops)
        if kept > MOST_NUMBERS:
            raise MemoryError(f"the trees set {kept:,} seeds; lower maxSeedsPerPlant")
        borne, fallen = np.zeros(kept, BORNE), np.zeros(falling, SEED)
        reproduction.release_and_set(self.trees, self.borne, crops, *shared, borne, fallen)
        self.borne = borne
        self.tally["seeds_fallen"] += falling
        return fallen

    def _germinate(self) -> None:
        germinates = np.zeros(len(self.seeds), bool)
        growth.choose_germinating(self.seeds, self.kinds.traits, self.site.record, germinates)
        seedlings = np.zeros(np.count_nonzero(germinates), TREE)
        growth.germinate(only(self.seeds, germinates), self.kinds.traits, seedlings)
        if len(seedlings):
            self.kinds.settle_fitness(seedlings, self.scene)
            self.seeds, self.trees = only(self.seeds, ~germinates), joined(self.trees, seedlings)
            blank = np.zeros((len(seedlings), *self.memory.shape[1:]))
            self.memory = np.concatenate([self.memory, blank])
            self.tally["germinated"] = len(seedlings)

    def _land(self, seeds: Records) -> None:
        """Number seeds as they reach the ground."""
        if not len(seeds):
            return
        first = int(self.tally["next_number"])
        if first + len(seeds) > MOST_NUMBERS:
            raise MemoryError(f"a run can number only {MOST_NUMBERS:,} seeds; use a smaller plot")
        seeds["number"] = np.arange(first, first + len(seeds))
        if self.scene.plot.wrap:
            seeds["x_m"] %= self.scene.plot.width_m
            seeds["y_m"] %= self.scene.plot.depth_m
        self.tally["next_number"] += len(seeds)
        self.seeds = joined(self.seeds, seeds)

    def _bury(self) -> None:
        """Set the dead aside for the year's tables. The seeds on a dead tree drop."""
        living = self.seeds["cause"] == ALIVE
        self.dead_seeds = joined(self.dead_seeds, self.seeds.compress(~living))
        self.seeds = only(self.seeds, living)
        living = self.trees["cause"] == ALIVE
        dead = self.trees.compress(~living)
        self.dead_trees = joined(self.dead_trees, dead)
        self.trees, self.memory = only(self.trees, living), only(self.memory, living)
        dropped = np.zeros(dead["seeds"].sum(), SEED)
        count = reproduction.drop_seeds(dead, self.borne, self.kinds.traits, dropped)
        self.tally["seeds_fallen"] += count
        self._land(dropped[:count])

    def _stand_inventories(self) -> None:
        """A tree that has too little light is spared, until the first year's end."""
        self.trees, self.memory = trees, memory = standing_trees(self.scene, self.kinds)
        trees["number"], self.tally["next_number"] = np.arange(len(trees)), len(trees)
        self.kinds.settle_fitness(trees, self.scene)
        traits = self.kinds.traits
        light = light_on(trees, traits, self.site.places, self.site.record, self.threads)
        least = traits["least_light"][trees["kind"]]
        growth.photosynthesise(trees, np.maximum(light, least), memory, traits)

    def _plant(self) -> None:
        first = self.tally["first_sown"] = self.tally["next_number"]
        for sowing in self.scene.planting:
            if sowing.year == self.year and not sowing.stands_already:
                self._sow(sowing)
        if self.year:  # the seeds of year 0 are what the run starts from, and no zone spares them
            self.tally["sown"] = self.tally["next_number"] - first

    def _sow(self, sowing: Sowing) -> None:
        self._land(seeds_of(sowing, self.scene, self.kinds.traits, int(self.tally["next_number"])))

    def _clear(self, zone: Zone) -> None:
        """Trees first, so that the zone also takes the seeds that they drop."""
        shared = self.kinds.traits, self.site.record
        inside = deaths.in_zone(zone, self.trees, self.seeds[:0], *shared)
        self._kill(self.trees, inside & (zone.target != "seeds"), zone)
        inside = deaths.in_zone(zone, self.trees[:0], self.seeds, *shared)
        self._kill(self.seeds, inside & (zone.target != "plants"), zone)

    def _kill(self, living: Records, targeted: Array, zone: Zone) -> None:
        if isinstance(zone, Killzone):
            species = self.kinds.traits["species"][living["kind"]]
            doomed = targeted & np.isin(species, self.scene.species_called(zone.species))
        else:
            doomed = ~targeted
        rank = living["number"] - self.tally["first_sown"]
        living["cause"][doomed & ((rank < 0) | (rank >= self.tally["sown"]))] = ZONE
        self._bury()

    def _change_rules(self, event: VidaEvent) -> None:
        """Carry out an event of a kind that lasts, and so is carried out again on a restore."""
        if event.garden:
            self.site.change_world(event.garden)
        elif event.region:
            self.site.change_region(event.region)
        elif change := event.species:
            becomes = self.kinds.change(self.scene.species_called(change.name), change.set)
            for living in (self.trees, self.seeds):
                living["kind"] = becomes[living["kind"]]
            self.kinds.settle_fitness(self.trees, self.scene)
            more_yr = max(self.kinds.longest_memory_yr - self.memory.shape[2], 0)
            self.memory = np.pad(self.memory, ((0, 0), (0, 0), (0, more_yr)))
