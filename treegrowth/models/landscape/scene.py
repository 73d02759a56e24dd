"""A scene of the landscape model."""

import math
from typing import Annotated, ClassVar, Literal, Self

import numpy as np
from pydantic import Field, Tag, model_validator

from treegrowth.core import limits
from treegrowth.core.errors import InputError, suggest
from treegrowth.models.landscape.species import LandscapeSpecies
from treegrowth.models.landscape.stands import Stand
from treegrowth.scene.common import PopulationScene
from treegrowth.scene.parts.events import Thin
from treegrowth.scene.parts.planting import require_open_ground
from treegrowth.scene.parts.plot import Plot, PlotLength
from treegrowth.scene.parts.weather import Sky
from treegrowth.scene.schema import Count, Number, Section, Switch, chosen_by, form
from treegrowth.scene.site.tolerances import Conditions

_BYTES_PER_CELL, _BYTES_PER_CELL_AND_SPECIES, _BYTES_PER_TREE = 200, 200, 600


class LandscapePlot(Plot):
    width_m: PlotLength = Field(128, description="Extent to the east")
    depth_m: PlotLength = Field(128, description="Extent to the north")
    height_m: None = None
    wrap: Switch = False

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.wrap:
            raise InputError("must be false: a landscape's edges are open", key=("wrap",))
        return self


class Skylight(Section):
    sky: Annotated[
        Annotated[Literal["uniform"], Tag(form("True"))] | Annotated[Sky, Tag(form("False"))],
        chosen_by(lambda sky: isinstance(sky, str) and not sky.lower().startswith("o"), ""),
    ] = Field(
        "uniform",
        description="`uniform`, `overcast`, the sun's path, five beams or a list of directions",
    )


class Clearing(Section):
    min_m: tuple[Number, Number] = Field(description="South-west corner of the ground that is cut")
    max_m: tuple[Number, Number] = Field(description="Its north-east corner")

    @model_validator(mode="after")
    def _check(self) -> Self:
        if any(low >= high for low, high in zip(self.min_m, self.max_m, strict=True)):
            raise InputError("must lie to the north and east of min_m", key=("max_m",))
        return self


class LandscapeEvent(Section):
    year: Count = Field(description="The year at whose end it happens")
    thin: Thin | None = None
    clear: Clearing | None = None
    fell: tuple[Count, ...] | None = Field(None, description="Numbers of the trees to cut")

    @model_validator(mode="after")
    def _check(self) -> Self:
        self._require_one_of("thin", "clear", "fell")
        return self


class LandscapeScene(PopulationScene):
    species_schema: ClassVar[type[Section]] = LandscapeSpecies
    planting_schema: ClassVar[type[Stand]] = Stand

    model: Literal["landscape"] = Field("landscape", description="The model that runs it")
    plot: LandscapePlot = LandscapePlot()
    cell_m: Number = Field(
        1, ge=0.01, le=1000, description="Side of a cell; it is adjusted to divide the plot"
    )
    light: Skylight = Skylight()
    site: Conditions | None = None
    planting: tuple[Stand, ...] = Field(min_length=1)
    events: tuple[LandscapeEvent, ...] = ()
    species: dict[str, LandscapeSpecies] = Field(
        description="Species by name: the keys that differ from a shipped one's, or all of them"
    )

    @property
    def cells(self) -> tuple[int, int]:
        """The rows, from the south, and the columns, from the west."""
        sides_m = self.plot.depth_m, self.plot.width_m
        rows, columns = (max(1, round(side_m / self.cell_m)) for side_m in sides_m)
        return rows, columns

    @model_validator(mode="after")
    def _check(self) -> Self:
        for index, stand in enumerate(self.planting):
            if stand.species not in self.species:
                problem = f"'{stand.species}' is unknown; {suggest(stand.species, self.species)}"
                raise InputError(problem, key=("planting", index, "species"))
        for name, species in self.species.items():
            # Beyond this, the kernel at the cells' centres no longer sums to one.
            if self.cell_m > (most_m := math.sqrt(species.seeds.dispersal_m2) / 2):
                problem = (
                    f"must be at most {most_m:.3g}, half the median distance of {name}'s seeds"
                )
                raise InputError(problem, key=("cell_m",))
        return self

    def require_runnable(self) -> None:
        trees = sum(stand.count(self.plot) for stand in self.planting)
        if trees > (most := min(limits.TREES, self.population_limit)):
            problem = f"holds {trees:,} trees and the limit is {most:,}; plant fewer"
            raise InputError(problem, key=("planting",))
        cells, remedy = math.prod(self.cells), "make the plot smaller, or cell_m larger"
        if cells > limits.LANDSCAPE_CELLS:
            problem = f"has {cells:,} cells and the limit is {limits.LANDSCAPE_CELLS:,}; {remedy}"
            raise InputError(problem, key=("plot",))
        per_cell = _BYTES_PER_CELL + _BYTES_PER_CELL_AND_SPECIES * len(self.species)
        limits.require_memory(cells * per_cell + trees * _BYTES_PER_TREE, "the landscape", remedy)
        for index, stand in enumerate(self.planting):
            self._require_on_plot(stand, index)
        for index, event in enumerate(self.events):
            if event.clear and (
                min(event.clear.max_m) <= 0
                or event.clear.min_m[0] >= self.plot.width_m
                or event.clear.min_m[1] >= self.plot.depth_m
            ):
                raise InputError("lies outside the plot; move it", key=("events", index, "clear"))

    def _require_on_plot(self, stand: Stand, index: int) -> None:
        if not stand.count(self.plot):
            problem = "places no tree; give points, more trees or a larger plot"
            raise InputError(problem, key=("planting", index))
        # Stems of one stool may share a place, so only the plot's edge is a fault.
        for row, (x_m, y_m) in enumerate(stand.at_m or ()):
            if not (0 <= x_m <= self.plot.width_m and 0 <= y_m <= self.plot.depth_m):
                try:
                    require_open_ground(np.array([[x_m, y_m]]), self.plot, ())
                except InputError as error:
                    raise InputError(error.problem, key=("planting", index, "at_m", row)) from None
