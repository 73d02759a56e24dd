"""The plot, the world's settings and the regions, as the kernels read them."""

from typing import Any

import numpy as np

from treegrowth.core.compiling import Record, Records, kernel
from treegrowth.models.common.neighbours import offset_m
from treegrowth.models.vida.events import Region, World
from treegrowth.models.vida.scene import VidaScene
from treegrowth.scene.schema import validate

SITE = np.dtype(
    [
        *(("seed", "i8"), ("year", "i8"), ("width_m", "f8"), ("depth_m", "f8"), ("wrap", "f8")),
        ("feeding_noise", "f8"),  # 1, but for comparing a tree with its deterministic course
        *((name, "f8") for name in World.model_fields),
    ]
)
_LOCAL = ("light", "gravity_m_s2", "tree_death_chance", "seed_death_chance")
PLACE = np.dtype([(name, "f8") for name in ("x_m", "y_m", "size_m", "round", *_LOCAL)])


class Site:
    """`record` holds the plot and the world. `places` are the world and then each region."""

    def __init__(self, scene: VidaScene) -> None:
        self._first_world = self._world = scene.world
        self.record: Record = np.zeros(1, SITE)[0]
        self.record["seed"], self.record["feeding_noise"] = scene.seed, 1
        for name in ("width_m", "depth_m", "wrap"):
            self.record[name] = getattr(scene.plot, name)
        self.places: Records = np.zeros(1, PLACE)
        self._row_of_region: dict[str, int] = {}
        self.change_world({})
        for region in scene.regions:
            self.change_region(region)

    def change_world(self, changes: dict[str, Any]) -> None:
        """Regions keep their own values."""
        self._world = validate(World, self._world.to_dict() | changes)
        for name, value in self._world:
            self.record[name] = value
        for name in _LOCAL:
            self.places[name][0] = self.record[name]

    def change_region(self, region: Region) -> None:
        """A new region starts from the world as it was when the run began."""
        if region.name not in self._row_of_region:
            self._row_of_region[region.name] = len(self.places)
            centre_m = self.record["width_m"] / 2, self.record["depth_m"] / 2
            settings = (getattr(self._first_world, name) for name in _LOCAL)
            self.places = np.append(self.places, np.array((*centre_m, 0, 0, *settings), PLACE))
        place = self.places[self._row_of_region[region.name]]
        for name in ("x_m", "y_m", "size_m", *_LOCAL):
            if (value := getattr(region, name)) is not None:
                place[name] = value
        if region.shape:
            place["round"] = region.shape == "circle"


@kernel
def place_at(x_m: float, y_m: float, places: Records, site: Record) -> int:
    """The row of the latest region that holds the point, or 0 for the open world."""
    for row in range(len(places) - 1, 0, -1):
        place = places[row]
        east_m, north_m = offset_m(place.x_m, place.y_m, x_m, y_m, site)
        if place.round:
            if east_m**2 + north_m**2 <= place.size_m**2 / 4:
                return row
        elif max(abs(east_m), abs(north_m)) <= place.size_m / 2:
            return row
    return 0
