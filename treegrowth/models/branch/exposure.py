"""The wind that each species feels, as `World.exposure` holds it."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from treegrowth.core.compiling import Array, Record
from treegrowth.environment.light.canopy import Canopy
from treegrowth.environment.wind.field import WindField
from treegrowth.environment.wind.shelter import exposure_by_layer


class Exposure:
    """A row for each species: a whole field if its rule of mechanics takes one, or else layers."""

    def __init__(self, scene: Any, species: Sequence[Any], canopy: Canopy) -> None:
        self._area_m2, self._canopy = scene.plot.area_m2, canopy
        self._shelter_per_lai = np.array([one.mechanics.shelter_per_lai for one in species], float)
        self._in_field = [one.mechanics.takes_field for one in species]
        self._by_layer = any(self._shelter_per_lai[np.logical_not(self._in_field)])
        self.rows = np.ones((len(species), 1), np.float32)
        self.field = None
        if any(self._in_field):
            self.field = WindField(scene.plot, scene.voxel_m, scene.obstacles)
            canopy.on_leaves = self.field.take_leaves

    def renew(self, points: tuple[Array, Array], wind: Record) -> None:
        """For the points of shade that were last lit."""
        if self._by_layer:
            layer_lai = self._canopy.area_by_layer(*points) / self._area_m2
            self.rows = exposure_by_layer(layer_lai, self._shelter_per_lai)
        if self.field:
            downwind, own = (wind["east"], wind["north"]), self._shelter_per_lai[self._in_field]
            fields = {shelter: self.field.speeds(downwind, shelter).ravel() for shelter in set(own)}
            rows = [
                fields[shelter] if in_field else layers
                for shelter, in_field, layers in zip(
                    self._shelter_per_lai, self._in_field, self.rows, strict=True
                )
            ]
            self.rows = np.ones((len(rows), max(map(len, rows))), np.float32)
            for padded, row in zip(self.rows, rows, strict=True):
                padded[: len(row)] = row
