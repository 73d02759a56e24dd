"""The ground that a scene covers."""

from typing import Annotated

from pydantic import Field

from treegrowth.scene.schema import Number, Positive, Section, Switch, within

PlotLength = Annotated[Positive, within(1e-3, 1e6)]


class Plot(Section):
    width_m: PlotLength = Field(20, description="Extent to the east")
    depth_m: PlotLength = Field(20, description="Extent to the north")
    height_m: PlotLength | None = Field(None, description="A ceiling; without it there is none")
    wrap: Switch = Field(
        True, description="Whether light and branches that leave by one edge enter by the other"
    )
    origin_m: tuple[Number, Number] | None = Field(
        None, description="Its south-west corner in the coordinates of the scene's files"
    )

    @property
    def area_m2(self) -> float:
        return self.width_m * self.depth_m
