"""A scene of the Vida model."""

from collections.abc import Iterator
from typing import ClassVar, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from treegrowth.core import limits
from treegrowth.core.errors import InputError, KeyPath, suggest
from treegrowth.models.vida.events import ANY_SPECIES, Region, Sowing, VidaEvent, World
from treegrowth.models.vida.species import VidaSpecies
from treegrowth.scene.common import PopulationScene
from treegrowth.scene.parts.planting import require_open_ground
from treegrowth.scene.parts.plot import Plot, PlotLength
from treegrowth.scene.schema import Section, Switch
from treegrowth.scene.site.tolerances import Conditions

_BYTES_PER_TREE = 900


class VidaPlot(Plot):
    width_m: PlotLength = Field(100, description="Extent to the east")
    depth_m: PlotLength = Field(100, description="Extent to the north")
    height_m: None = None
    wrap: Switch = Field(
        False, description="Whether shade and seeds that leave by one edge enter by the other"
    )


class VidaScene(PopulationScene):
    species_schema: ClassVar[type[Section]] = VidaSpecies

    model: Literal["vida"] = Field("vida", description="The model that runs it")
    plot: VidaPlot = VidaPlot()
    world: World = World()
    site: Conditions | None = None
    regions: tuple[Region, ...] = ()
    planting: tuple[Sowing, ...] = ()
    events: tuple[VidaEvent, ...] = ()
    species: dict[str, VidaSpecies] = Field(
        description="Species by name: a file, or the keys that differ. `random` draws among all"
    )

    def sowings(self) -> Iterator[tuple[KeyPath, Sowing]]:
        """Every planting and seed event, with its key."""
        for index, sowing in enumerate(self.planting):
            yield ("planting", index), sowing
        for index, event in enumerate(self.events):
            if event.seed:
                yield ("events", index, "seed"), event.seed

    def species_called(self, name: str) -> list[int]:
        """The numbers of the species with this key or `nameSpecies`, or of `all`."""
        names = ((key, species.name, "all") for key, species in self.species.items())
        return [number for number, own in enumerate(names) if name in own]

    @model_validator(mode="after")
    def _check(self) -> Self:
        self._require_sown()
        self._require_sized_regions()
        return self

    def _require_sown(self) -> None:
        if not any(self.sowings()):
            raise InputError("is missing, and no event sows seeds; add it", key=("planting",))
        for key, sowing in self.sowings():
            for name in sowing.species_named():
                if name == ANY_SPECIES and not self.species:
                    problem = "draws a random species, but the scene has none; list some"
                    raise InputError(f"{problem}, as in `species: [fir.yml, oak.yml]`", key=key)
                if name != ANY_SPECIES and name not in self.species:
                    raise InputError(f"'{name}' is unknown; {suggest(name, self.species)}", key=key)

    def _require_sized_regions(self) -> None:
        in_time = sorted(enumerate(self.events), key=lambda pair: pair[1].moment)
        made: list[tuple[KeyPath, Region]] = [
            *((("regions", i), region) for i, region in enumerate(self.regions)),
            *((("events", i, "region"), event.region) for i, event in in_time if event.region),
        ]
        known = set()
        for key, region in made:
            if region.name not in known and region.size_m is None:
                raise InputError(f"'{region.name}' is a new region, and needs a size", key=key)
            known.add(region.name)

    def require_runnable(self) -> None:
        for key, sowing in self.sowings():
            count = sowing.count(self.plot)
            try:
                if not 0 < count <= limits.TREES:
                    raise InputError(f"sows {count:,} seeds; sow from 1 to {limits.TREES:,}")
                limits.require_memory(count * _BYTES_PER_TREE, "it", "sow fewer seeds")
                if sowing.at_m:
                    require_open_ground(np.array(sowing.at_m, float), self.plot, ())
            except InputError as error:
                raise error.under(*key) from None
