"""A species of the habitat model: its tolerances, and a simple life cycle."""

from typing import Literal, Self

from pydantic import Field, model_validator

from treegrowth.core.errors import InputError
from treegrowth.scene.parts.look import Look
from treegrowth.scene.schema import Count, Number, Section, Share
from treegrowth.scene.site.tolerances import Curve, Tolerances


class HabitatTolerances(Tolerances):
    crowding: Curve | None = Field(
        None, description="The same, of the share of a plant that larger ones overlap"
    )
    sunlight: Curve | None = Field(None, description="The same, of the sunlight, from 0 to 1")


class Crown(Section):
    first_radius_m: Number = Field(ge=1e-3, le=100, description="A seedling's radius")
    growth_m_month: Number = Field(ge=0, le=10, description="Growth of the radius at full fitness")
    largest_radius_m: Number = Field(ge=1e-3, le=100, description="Radius at which growth stops")
    height_per_radius: Number = Field(ge=1, le=100, description="Its shape, which has no effect")

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.largest_radius_m < self.first_radius_m:
            problem = f"must be at least first_radius_m, {self.first_radius_m:g}"
            raise InputError(problem, key=("largest_radius_m",))
        return self


class Life(Section):
    first_energy: Share = Field(description="A seedling's energy. A plant dies at 0, and holds 1")
    least_fitness: Share = Field(description="Below this a plant loses energy, and above it gains")
    energy_per_month: Number = Field(ge=0, le=100, description="Gain per fitness above that")
    shortest_yr: Number = Field(gt=0, le=1e5, description="Lifespans are uniform from this")
    longest_yr: Number = Field(gt=0, le=1e5, description="To this")

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.longest_yr < self.shortest_yr:
            problem = f"must be at least shortest_yr, {self.shortest_yr:g}"
            raise InputError(problem, key=("longest_yr",))
        return self


class Seeds(Section):
    mature_yr: Number = Field(ge=0, le=1e5, description="Age from which a plant is an adult")
    per_yr: Number = Field(ge=0, le=1e4, description="An adult's mean crop at full fitness")
    spread_m: Number = Field(ge=0, le=1e6, description="Standard deviation of their fall, each way")
    fall_month: Count = Field(ge=1, le=12, description="The month in which they fall")
    germination_month: Count = Field(ge=1, le=12, description="That in which they sprout or fail")


class HabitatSpecies(Section):
    description: str = Field("", description="One line about the species")
    model: Literal["habitat"] = Field("habitat", description="The model that it is for")
    tolerances: HabitatTolerances = HabitatTolerances()
    crown: Crown
    life: Life
    seeds: Seeds
    look: Look = Look()
