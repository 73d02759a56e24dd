"""A scene of the habitat model."""

from typing import ClassVar, Literal

from pydantic import Field

from treegrowth.core import limits
from treegrowth.models.habitat.species import HabitatSpecies
from treegrowth.scene.common import PopulationScene
from treegrowth.scene.parts.planting import Planting, place
from treegrowth.scene.parts.plot import Plot, PlotLength
from treegrowth.scene.schema import Count, Number, Section, Share, Switch
from treegrowth.scene.site.tolerances import Conditions

_BYTES_PER_PLANT = 700


class HabitatPlot(Plot):
    width_m: PlotLength = Field(100, description="Extent to the east")
    depth_m: PlotLength = Field(100, description="Extent to the north")
    height_m: None = None
    wrap: Switch = Field(
        False, description="Whether crowns and seeds that leave by one edge enter by the other"
    )


class Seasons(Section):
    summer_month: Count = Field(7, ge=1, le=12, description="The warmest and brightest month")
    swing_c: Number = Field(6, ge=0, le=100, description="Its temperature above the year's mean")
    summer_sunlight: Share = Field(1, description="Its sunlight")
    winter_sunlight: Share = Field(0.5, description="The sunlight half a year later")


class HabitatScene(PopulationScene):
    species_schema: ClassVar[type[Section]] = HabitatSpecies
    main_columns: ClassVar[tuple[str, ...]] = ("crown_width_m", "age_yr", "fitness")

    model: Literal["habitat"] = Field("habitat", description="The model that runs it")
    plot: HabitatPlot = HabitatPlot()
    site: Conditions | None = None
    seasons: Seasons = Seasons()
    shade: Share = Field(0.8, description="Share of its sunlight that a wholly crowded plant loses")
    planting: tuple[Planting, ...] = Field(min_length=1)
    species: dict[str, HabitatSpecies] = Field(
        max_length=limits.HABITAT_SPECIES,
        description="Species by name. An entry for a shipped one gives only what differs",
    )

    def require_runnable(self) -> None:
        count = sum(map(len, place(self.planting, self.plot, (), self.seed)))
        limits.require_memory(count * _BYTES_PER_PLANT, "the planting", "plant fewer")
