"""A scene of the organ model."""

import math
from collections.abc import Mapping
from typing import Annotated, Any, ClassVar, Literal

from pydantic import Field, model_validator

from treegrowth.core import limits
from treegrowth.core.errors import InputError
from treegrowth.models.organ.species import OrganSpecies
from treegrowth.scene.common import Scene
from treegrowth.scene.parts.planting import Planting, place
from treegrowth.scene.parts.plot import Plot
from treegrowth.scene.parts.weather import Light, Sky
from treegrowth.scene.schema import Count, Number, Section, validate, within

Days = Annotated[Count, within(0, limits.YEARS)]

_SKY = Light.model_fields["sky"]
SURE_TO_FIT_BYTES = 50_000_000  # asking the system each day would cost more than a small day
_BYTES_PER_VOXEL = 24
_BYTES_PER_PLANT = 2_000


def _in_days(data: Any, yearly: str, daily: str) -> Any:
    """A key that the other models have in years is read as the same number of days.

    So one script suits every model. Of the two keys the later holds, since that is an override.
    """
    if not (isinstance(data, Mapping) and yearly in data):
        return data
    validate(Days, data[yearly], (yearly,))
    return {daily if key == yearly else key: value for key, value in data.items()}


class OrganPlanting(Planting):
    species: str = Field("organ-tree", description=Planting.model_fields["species"].description)
    year: Days = Field(0, alias="day", description="The day at whose end the plants are sown")

    @model_validator(mode="before")
    @classmethod
    def _read_year_as_day(cls, data: Any) -> Any:
        return _in_days(data, "year", "day")


class OrganPlot(Plot):
    height_m: None = None


class Daylight(Section):
    par_mj_m2_d: Number = Field(
        10, ge=0, le=100, description="Daily photosynthetically active radiation on level ground"
    )
    sky: Sky = Field(_SKY.default, description=_SKY.description)

    def for_sweep(self) -> Light:
        """As the sweep takes it. Each leaf's place is known, so none is spread as a clump."""
        return Light(sky=self.sky, clump_m=0)


class OrganScene(Scene):
    species_schema: ClassVar[type[Section]] = OrganSpecies
    planting_schema: ClassVar[type[Planting]] = OrganPlanting
    time_unit: ClassVar[str] = "day"
    main_columns: ClassVar[tuple[str, ...]] = ("height_m", "leaf_area_m2", "organ_mass_kg")

    model: Literal["organ"] = Field("organ", description="The model that runs it")
    years: Days = Field(50, alias="days", description="Days to grow. `years` is read as this key")
    snapshot_every: Count | None = Field(
        None, ge=1, description="Days between kept geometries; without it, as many as stay small"
    )
    plot: OrganPlot = OrganPlot()
    trees_every: Count | None = Field(
        None, ge=1, description="Days between the kept rows of trees; without it, as many as fit"
    )
    voxel_m: Number = Field(
        0.25, ge=1e-3, le=1e3, description="Edge of the light's voxels, adjusted to divide the plot"
    )
    light: Daylight = Daylight()
    segment_limit: Count = Field(
        5_000_000, ge=1, le=10**8, description="A run stops once it has more internodes"
    )
    mass_limit_kg: Number = Field(
        1000, gt=0, le=1e9, description="A run stops once a plant's organs weigh more"
    )
    planting: tuple[OrganPlanting, ...] = Field(min_length=1)
    species: dict[str, OrganSpecies] = Field(
        description="Species by name. An entry for a shipped one gives only what differs"
    )

    @model_validator(mode="before")
    @classmethod
    def _read_years_as_days(cls, data: Any) -> Any:
        return _in_days(data, "years", "days")

    def require_runnable(self) -> None:
        plant_count = sum(map(len, place(self.planting, self.plot, (), self.seed)))
        limits.require_memory(plant_count * _BYTES_PER_PLANT, "the planting", "plant fewer")
        self.require_grid_fits(0)

    def require_grid_fits(self, height_m: float) -> None:
        """Refuse a grid of light that is too large for plants of this height."""
        sides = (max(side_m / self.voxel_m, 1) for side_m in (self.plot.width_m, self.plot.depth_m))
        voxels = math.prod(sides) * (height_m / self.voxel_m + 2)
        what, remedy = f"a grid of {voxels:,.0f} voxels", "use a larger voxel_m or a smaller plot"
        try:
            if voxels > limits.VOXELS:
                raise InputError(f"{what} is over the limit of {limits.VOXELS:,}; {remedy}")
            if voxels * _BYTES_PER_VOXEL > SURE_TO_FIT_BYTES:
                limits.require_memory(voxels * _BYTES_PER_VOXEL, what, remedy)
        except InputError as error:
            raise InputError(error.problem, key=("voxel_m",)) from None
