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
        self._rows_in_field: dict[float, list[int]] = {}  # by their shelter
        self._by_layer = False
        for row, rule in enumerate(one.mechanics for one in species):
            if rule.takes_field:
                self._rows_in_field.setdefault(float(rule.shelter_per_lai), []).append(row)
            self._by_layer |= not rule.takes_field and rule.shelter_per_lai > 0
        self.rows = np.ones((len(species), 1), np.float32)
        self.field = None
        if self._rows_in_field:
            self.field = WindField(scene.plot, scene.voxel_edge_m, scene.obstacles)
            canopy.on_leaves = self.field.take_leaves

    def renew(self, points: tuple[Array, Array], wind: Record) -> None:
        """For the points of shade that were last lit."""
        if self._by_layer:
            layer_lai = self._canopy.area_by_layer(*points) / self._area_m2
            self.rows = exposure_by_layer(layer_lai, self._shelter_per_lai)
        if self.field:
            for shelter, rows in self._rows_in_field.items():
                shares = self.field.speeds((wind["east"], wind["north"]), shelter).ravel()
                if (more := len(shares) - self.rows.shape[1]) > 0:
                    self.rows = np.pad(
                        self.rows, ((0, 0), (0, more + len(shares) // 4)), constant_values=1
                    )
                for row in rows:
                    self.rows[row, : len(shares)] = shares
