"""The habitat model: it holds the arrays, and calls the stages of each month in order."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from treegrowth.core.compiling import Records
from treegrowth.core.errors import InputError, LimitError
from treegrowth.core.geometry import Geometry
from treegrowth.core.records import adopt
from treegrowth.core.rows import joined, only
from treegrowth.core.threads import Threads
from treegrowth.models.common.tally import TALLY, require_numbers_left, require_population_within
from treegrowth.models.habitat import life
from treegrowth.models.habitat.crowding import crowding_of
from treegrowth.models.habitat.environment import Environment
from treegrowth.models.habitat.population import ALIVE, CAUSES, MONTHS, PLANT, SEED, traits_of
from treegrowth.models.habitat.reporting import plant_rows, stand_row
from treegrowth.models.habitat.scene import HabitatScene
from treegrowth.models.habitat.shapes import outline_of
from treegrowth.scene.parts.planting import place

_PLOT = np.dtype([(name, "f8") for name in ("width_m", "depth_m", "wrap")])
_ARRAYS = {"plants": PLANT, "dead": PLANT, "seeds": SEED}
# Among more plants and more layers of crowns than these, crowding would take hours to find.
_FEW_PLANTS, _MOST_LAYERS = 20_000, 50


class HabitatModel:
    """Discs that live by their fitness. Answers to `treegrowth.core.protocol.Model`."""

    def __init__(self, scene: HabitatScene, threads: Threads) -> None:
        self.scene, self.threads, self.year = scene, threads, 0
        self.environment, self.traits = Environment(scene), traits_of(scene.species.values())
        self.plot = np.array([tuple(getattr(scene.plot, n) for n in _PLOT.names or ())], _PLOT)[0]
        self.plants, self.dead = np.zeros(0, PLANT), np.zeros(0, PLANT)
        self.seeds, self.tally = np.zeros(0, SEED), np.zeros(1, TALLY)[0]
        self._maps = self.environment.maps()  # one set of arrays serves every year
        self._places = place(scene.planting, scene.plot, (), scene.seed)
        self._live()  # with nothing alive, so that loading or compiling is no part of any step
        self._plant()

    @property
    def segment_count(self) -> int:
        return len(self.plants)

    @property
    def labels(self) -> Mapping[str, Sequence[str]]:
        return {"species": list(self.scene.species), "cause": CAUSES}

    def require_within_limits(self) -> None:
        """By the most that next year's plants could bear, on average."""
        species = np.concatenate([self.plants["species"], self.seeds["species"]])
        next_age_yr = np.pad(self.plants["age_months"], (0, len(self.seeds))) / MONTHS + 1
        crops = self.traits["per_yr"][species] * (next_age_yr >= self.traits["mature_yr"][species])
        count = len(species) + round(crops.sum())
        limit = self.scene.population_limit
        require_population_within(limit, count, "plants and seeds", self.year + 1)
        require_numbers_left(self.tally["next_number"], count)
        seedlings_m2 = np.pi * (crops * self.traits["first_radius_m"][species] ** 2).sum()
        crowns_m2 = np.pi * (self.plants["radius_m"] ** 2).sum() + seedlings_m2
        if crowns_m2 > _MOST_LAYERS * self.scene.plot.area_m2 and count > _FEW_PLANTS:
            raise LimitError(
                f"crowns could cover the plot over {_MOST_LAYERS} times in year {self.year + 1}; "
                "give each species a curve of crowding, or fewer seeds"
            )

    def step(self) -> None:
        self.year += 1
        self.tally["germinated"] = self.tally["seeds_fallen"] = 0
        self._live()
        self._plant()

    def apply(self, event: Any) -> None:
        raise InputError("the habitat model has no events", key=("events",))

    def measure(self) -> dict[str, Records]:
        shared = self.traits, self.environment.factors
        trees = plant_rows(self.year, self.plants, *shared)
        return {
            "trees": trees,
            "stand": stand_row(self.year, trees, self.dead, self.tally, self.scene),
            "removals": plant_rows(self.year, self.dead, *shared, with_cause=True),
        }

    def geometry(self) -> Geometry:
        return outline_of(self.year, self.plants, self.traits, self.scene.shade, self._maps)

    def save(self) -> dict[str, Records]:
        state = {name: getattr(self, name).copy() for name in _ARRAYS}
        return state | {"tally": np.array([self.tally])}

    def restore(self, year: int, state: Mapping[str, Records]) -> None:
        self.year, self.tally = year, adopt(state["tally"], TALLY)[0]
        for name, dtype in _ARRAYS.items():
            setattr(self, name, adopt(state[name], dtype))

    def _live(self) -> None:
        """The twelve months."""
        dead = [np.zeros(0, PLANT)]
        for month in range(1, MONTHS + 1):
            self._germinate(month)
            crowding = crowding_of(self.plants, self.plot, self.threads)
            fitness = self.environment.fitness(self.plants, month, crowding)
            if life.live_a_month(self.plants, crowding, fitness, self.traits):
                living = self.plants["cause"] == ALIVE
                dead.append(only(self.plants, ~living))
                self.plants = only(self.plants, living)
            self._drop_seeds(month)
        self.dead = joined(*dead)

    def _germinate(self, month: int) -> None:
        if month not in self.traits["germination_month"]:
            return
        due = self.traits["germination_month"][self.seeds["species"]] == month
        seeds, self.seeds = only(self.seeds, due), only(self.seeds, ~due)
        plants = adopt(seeds, PLANT)
        self.environment.survey(plants)
        plants = only(plants, seeds["luck"] < self.environment.fitness(plants, month))
        self.tally["germinated"] += len(plants)
        self._admit(plants)

    def _drop_seeds(self, month: int) -> None:
        if month not in self.traits["fall_month"]:
            return
        due = self.traits["fall_month"][self.plants["species"]] == month
        adults = only(self.plants, due & life.are_adult(self.plants, self.traits))
        seeds = life.seeds_of(adults, self.traits, self.scene.seed, self.year)
        self.tally["seeds_fallen"] += len(seeds)
        for axis, side_m in (("x_m", self.plot["width_m"]), ("y_m", self.plot["depth_m"])):
            if self.plot["wrap"]:
                seeds[axis] %= side_m
            seeds = only(seeds, (seeds[axis] >= 0) & (seeds[axis] <= side_m))
        self.seeds = joined(self.seeds, seeds)

    def _plant(self) -> None:
        """All of the year's plantings are born together."""
        parts = [np.zeros(0, PLANT)]
        for planting, points_m in zip(self.scene.planting, self._places, strict=True):
            if planting.year == self.year:
                parts.append(part := np.zeros(len(points_m), PLANT))
                part["x_m"], part["y_m"] = points_m.T
                part["species"] = list(self.scene.species).index(planting.species)
        if len(plants := joined(*parts)):
            self.environment.survey(plants)
            plants["parent"], plants["fitness"] = -1, plants["site_fitness"]
            self._admit(plants)

    def _admit(self, plants: Records) -> None:
        life.start_life(plants, int(self.tally["next_number"]), self.traits, self.scene.seed)
        self.tally["next_number"] += len(plants)
        self.plants = joined(self.plants, plants)
