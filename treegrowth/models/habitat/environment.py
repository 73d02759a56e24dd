"""What plants meet where they stand, month by month, and their fitness in it."""

import math
from collections.abc import Mapping

import numpy as np

from treegrowth.core.compiling import Array, Records
from treegrowth.models.habitat.population import MONTHS
from treegrowth.models.habitat.scene import HabitatScene
from treegrowth.scene.site.loading import rasters_of
from treegrowth.scene.site.maps import Map
from treegrowth.scene.site.tolerances import Conditions, site_fitness

_MAP_SIDE, _LARGEST_MAP_SIDE = 128, 1024  # cells, with no raster and with one
_EVEN = 1e-6  # a factor that varies by less is no map
_TERRAIN = ("elevation_m", "slope_deg")


class Environment:
    """A scene's site and seasons, as its species feel them."""

    def __init__(self, scene: HabitatScene) -> None:
        self._scene, self._site = scene, scene.site or Conditions()
        self._tolerances = [species.tolerances for species in scene.species.values()]
        self.factors = list(self._site.at(scene.plot, 0.0, 0.0))

    def survey(self, plants: Records) -> None:
        """Note in new plants what never changes: their site, and their fitness for it."""
        found = self._site.at(self._scene.plot, plants["x_m"], plants["y_m"])
        for factor, values in found.items():
            plants[factor] = values
        plants["site_fitness"] = self._fitness(plants, found)
        found.pop("temperature_c", None)
        plants["ground_fitness"] = self._fitness(plants, found)

    def fitness(self, plants: Records, month: int, crowding: Array | None = None) -> Array:
        """Fitness in a month. Without `crowding`, neither space nor sunlight counts."""
        seasons, felt = self._scene.seasons, {}
        season = math.cos(math.tau * (month - seasons.summer_month) / MONTHS)
        if "temperature_c" in self.factors:
            felt["temperature_c"] = plants["temperature_c"].astype(float) + seasons.swing_c * season
        if crowding is not None:
            sunlight = np.interp(
                season, (-1, 1), (seasons.winter_sunlight, seasons.summer_sunlight)
            )
            felt |= {
                "crowding": crowding,
                "sunlight": sunlight * (1 - self._scene.shade * crowding),
            }
        return np.asarray(plants["ground_fitness"] * self._fitness(plants, felt))

    def maps(self) -> dict[str, Array]:
        """The factors that vary, the terrain first, and then each species' fitness."""
        plot, given = self._scene.plot, self._site.given()
        columns, rows = self._map_shape()
        x_m = (np.arange(columns) + 0.5) * plot.width_m / columns
        y_m = (np.arange(rows)[:, None] + 0.5) * plot.depth_m / rows
        found = self._site.at(plot, x_m, y_m)
        maps = {
            factor: found[factor]
            for factor in dict.fromkeys([*(name for name in _TERRAIN if name in found), *found])
            if isinstance(given.get(factor), Map) or not np.ptp(found[factor]) < _EVEN
        }
        for name, species in self._scene.species.items():
            maps[f"fitness.{name}"] = site_fitness(self._site, species.tolerances, plot, x_m, y_m)
        return {name: cells.astype(np.float32) for name, cells in maps.items()}

    def _map_shape(self) -> tuple[int, int]:
        """The columns and rows of the finest raster on the plot, within a limit."""
        plot = self._scene.plot
        sides_m = np.array([plot.width_m, plot.depth_m])
        steps_m = [raster.steps_m(plot) for raster in rasters_of(self._site).values()]
        step_m = np.min(steps_m, axis=0) if steps_m else sides_m.max() / _MAP_SIDE
        columns, rows = np.rint(sides_m / np.maximum(step_m, sides_m.max() / _LARGEST_MAP_SIDE))
        return max(int(columns), 1), max(int(rows), 1)

    def _fitness(self, plants: Records, conditions: Mapping[str, Array]) -> Array:
        fitness, species = np.ones(len(plants)), plants["species"].copy()
        for number, tolerances in enumerate(self._tolerances):
            own = np.flatnonzero(species == number)
            fitness[own] = tolerances.fitness({name: of[own] for name, of in conditions.items()})
        return np.nan_to_num(fitness, copy=False)
