"""The landscape model: it holds the arrays, and calls the stages of the year in order."""

from collections.abc import Mapping, Sequence

import numpy as np

from treegrowth.core.compiling import Array, Records
from treegrowth.core.geometry import Geometry
from treegrowth.core.records import adopt
from treegrowth.core.rows import joined, only
from treegrowth.core.threads import Threads
from treegrowth.environment.light.sky import beams_of, uniform_beams
from treegrowth.models.common.stand import choose_for_thinning
from treegrowth.models.common.tally import require_numbers_left, require_population_within
from treegrowth.models.landscape import growth, recruitment
from treegrowth.models.landscape.canopy import crowns_of, exposure
from treegrowth.models.landscape.dispersal import Dispersal
from treegrowth.models.landscape.planting import planted_in
from treegrowth.models.landscape.population import (
    ALIVE,
    CAUSES,
    FELLED,
    GROUND,
    PLANT,
    SEEDLING,
    STAGES,
    THINNED,
    Grid,
    Outlook,
    close_ranks,
    traits_of,
)
from treegrowth.models.landscape.reporting import removal_rows, stand_row, tree_rows
from treegrowth.models.landscape.scene import LandscapeEvent, LandscapeScene
from treegrowth.models.landscape.shapes import outline_of
from treegrowth.models.landscape.understory import understory_light
from treegrowth.scene.site.tolerances import site_fitness

_PLANT_YEAR_NS, _CELL_YEAR_NS = 50, 100


class LandscapeModel:
    """Individuals over a grid of seeds. Answers to `treegrowth.core.protocol.Model`."""

    def __init__(self, scene: LandscapeScene, threads: Threads) -> None:
        self.scene, self.threads, self.year, self.next_number = scene, threads, 0, 0
        (rows, columns), plot, sky = scene.cells, scene.plot, scene.light.sky
        self.grid = grid = Grid(rows, columns, plot.width_m / columns, plot.depth_m / rows)
        self.beams = uniform_beams() if sky == "uniform" else beams_of(sky)
        species = list(scene.species.values())
        self.traits = traits_of(species)
        self.dispersals = [Dispersal(grid, one.seeds.dispersal_m2) for one in species]
        x_m, y_m = np.arange(0.5, columns) * grid.east_m, np.arange(0.5, rows) * grid.north_m
        self.fitness = np.array(
            [site_fitness(scene.site, s.tolerances, plot, x_m, y_m[:, None]) for s in species]
        ).reshape(len(species), -1)
        self.plants, self.dead = np.zeros(0, PLANT), np.zeros(0, PLANT)
        self._room = self.plants  # of which `plants` is the start, with space for recruits
        self.ground = np.zeros((len(species), rows * columns), GROUND)
        self._illuminate()
        self._live()  # with nothing alive, so that loading or compiling is no part of any step
        self._plant()
        self._illuminate()

    @property
    def segment_count(self) -> int:
        return len(self.plants)

    @property
    def labels(self) -> Mapping[str, Sequence[str]]:
        return {"species": list(self.scene.species), "stage": STAGES, "cause": CAUSES}

    def require_within_limits(self) -> None:
        recruits = self.ground["yearlings"].sum(axis=1) @ self.traits["seeds"]["establishment"]
        limit, count = self.scene.population_limit, len(self.plants) + recruits
        require_population_within(limit, count, "trees", self.year + 1)
        require_numbers_left(self.next_number, 2 * limit)

    def step(self) -> None:
        self.year += 1
        self.dead = self.dead[:0]
        self._live()
        self._plant()
        self._illuminate()

    def apply(self, event: LandscapeEvent) -> None:
        plants = self.plants
        may_be_cut = (plants["stage"] != SEEDLING) & (plants["number"] < self._first_just_set())
        if event.thin:
            trees = self._tree_rows()[may_be_cut]
            chosen = choose_for_thinning(event.thin, trees, self.scene.seed, self.year)
            plants["cause"][np.isin(plants["number"], chosen)] = THINNED
        elif event.clear:
            at_m = np.column_stack([plants["x_m"], plants["y_m"]])
            inside = ((at_m >= event.clear.min_m) & (at_m <= event.clear.max_m)).all(axis=1)
            plants["cause"][inside & may_be_cut] = FELLED
        else:
            plants["cause"][np.isin(plants["number"], event.fell or ())] = FELLED
        self._bury()
        self._illuminate()

    def measure(self) -> dict[str, Records]:
        trees, names = self._tree_rows(), list(self.scene.species)
        means = {"canopy_cover": np.mean(self.canopy_m > 0), "ground_light": self.light.mean()}
        area_m2 = self.scene.plot.area_m2
        stand = stand_row(self.year, trees, self.dead, self.ground, means, names, area_m2)
        removals = removal_rows(self.year, self.dead, self.traits)
        return {"trees": trees, "stand": stand, "removals": removals}

    def geometry(self) -> Geometry:
        cell_m2, names = self.grid.east_m * self.grid.north_m, list(self.scene.species)
        maps = {
            "light": self.light,
            "seed_rain": self.ground["rain"].sum(axis=0) / cell_m2,
            "canopy_height_m": self.canopy_m,
            "seed_bank": self.ground["bank"].sum(axis=0) / cell_m2,
            "yearlings": self.ground["yearlings"].sum(axis=0) / cell_m2,
        }
        for name, ground, fitness in zip(names, self.ground, self.fitness, strict=True):
            maps[f"seed_rain.{name}"] = ground["rain"] / cell_m2
            if self.scene.site:
                maps[f"fitness.{name}"] = fitness
        return Geometry(
            self.year,
            *outline_of(self.plants, self.traits, self.exposed_m2, self.light),
            {name: cells.reshape(self.grid[:2]).astype("f4") for name, cells in maps.items()},
        )

    def save(self) -> dict[str, Records]:
        return {
            "plants": adopt(self.plants, PLANT),  # with no stray bytes between its fields
            "dead": adopt(self.dead, PLANT),
            "ground": self.ground.flatten(),
            "next_number": np.array([self.next_number]),
        }

    def restore(self, year: int, state: Mapping[str, Records]) -> None:
        self.year, self.next_number = year, int(state["next_number"][0])
        self.plants = self._room = adopt(state["plants"], PLANT)
        self.dead = adopt(state["dead"], PLANT)
        self.ground = adopt(state["ground"], GROUND).reshape(self.ground.shape)
        self._illuminate()

    def _illuminate(self) -> None:
        """The light as the plants now stand, which the tables show and the next year uses."""
        crowns = crowns_of(self.plants, self.traits, self.grid)
        self.exposed_m2, self.canopy_m = exposure(crowns, self.grid, len(self.plants))
        self.light = understory_light(crowns, self.grid, self.beams, self.threads)

    def _live(self) -> None:
        """Seed, grow and die; renew the ground; and add the recruits."""
        plants, kinds = self.plants, range(len(self.traits))
        neighbours = np.zeros((self.light.size, len(kinds) + 1), np.int32)
        growth.count_neighbours(plants, neighbours)
        light, seed = self.light.ravel(), self.scene.seed
        outlook = Outlook(light, neighbours, self.fitness, self.traits, seed, self.year)

        def live(start: int, stop: int) -> None:
            growth.live(plants[start:stop], self.exposed_m2[start:stop], outlook)

        self.threads.split(live, len(plants), _PLANT_YEAR_NS * len(plants))
        parents = only(plants, plants["seeds"] > 0)
        recruits = np.empty(self.ground.shape, np.int32)

        def renew(start: int, stop: int) -> None:
            for species in kinds[start:stop]:
                expected = self._expected_seeds(
                    only(parents, parents["species"] == species), species
                )
                recruitment.renew_ground(
                    self.ground[species], expected, species, outlook, recruits[species]
                )

        self.threads.split(renew, len(kinds), _CELL_YEAR_NS * recruits.size)
        seedlings = [self._numbered(int(counts.sum())) for counts in recruits]
        for species in kinds:
            recruitment.establish(
                recruits[species], species, outlook, self.grid, seedlings[species]
            )
        self._bury()
        self._admit(joined(*seedlings))

    def _expected_seeds(self, parents: Records, species: int) -> Array:
        sources = (parents[name].copy() for name in ("x_m", "y_m", "seeds"))
        per_m2 = self.dispersals[species].expected_per_m2(*sources)
        per_m2 *= self.grid.east_m * self.grid.north_m
        return per_m2.ravel()

    def _numbered(self, count: int) -> Records:
        plants = np.zeros(count, PLANT)
        plants["number"] = self.next_number + np.arange(count)
        self.next_number += count
        return plants

    def _bury(self) -> None:
        """Set the dead aside for the year's tables."""
        self.dead = joined(self.dead, self.plants.compress(self.plants["cause"] != ALIVE))
        self.plants = self.plants[: close_ranks(self.plants)]

    def _admit(self, newcomers: Records) -> None:
        """In place if there is room, since on a large plot fresh memory costs more than growth."""
        count = len(self.plants) + len(newcomers)
        if count > len(self._room):
            self._room = joined(self.plants, np.zeros(len(newcomers) + count // 4, PLANT))
        self._room[len(self.plants) : count] = newcomers
        self.plants = self._room[:count]

    def _plant(self) -> None:
        planted = planted_in(self.year, self.scene, self.traits, self.grid, self.next_number)
        self.next_number += len(planted)
        self._admit(planted)

    def _first_just_set(self) -> int:
        """The number from which on the plants come after this year's cuts.

        Those of year 0 are the stand that the run starts from, and come before.
        """
        due = [stand for stand in self.scene.planting if 0 < stand.year == self.year]
        return self.next_number - sum(stand.count(self.scene.plot) for stand in due)

    def _tree_rows(self) -> Records:
        return tree_rows(self.year, self.plants, self.traits, self.exposed_m2, self.light)
