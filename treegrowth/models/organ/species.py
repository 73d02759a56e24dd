"""A species of the organ model."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal

from pydantic import Field, Tag, model_validator

from treegrowth.core.errors import InputError
from treegrowth.scene.parts.look import Colour
from treegrowth.scene.schema import (
    Angle,
    Compass,
    Count,
    NonNegative,
    Number,
    Real,
    Section,
    Share,
    chosen_by_rule,
    form,
    within,
)

# The bounds keep every size that follows from them finite, even in single precision.
StartingMass = Annotated[Real, within(1e-12, 1e3)]
Slenderness = Annotated[Real, within(0.1, 1e3)]
Duration = Annotated[Real, within(1e-3, 1e4)]


class RelativeGrowth(Section):
    rule: Literal["relative"] = Field(description="A plant gains a fixed share of its mass a day")
    rate_per_d: Number = Field(ge=0, le=10, description="That share, on average")
    rate_sd_per_d: Number = Field(ge=0, le=10, description="Its standard deviation among plants")


class LightGrowth(Section):
    rule: Literal["light"] = Field(description="A plant gains by the light that its leaves absorb")
    efficiency_kg_mj: Number = Field(
        ge=0, le=0.1, description="Dry mass made per PAR absorbed, on average"
    )
    efficiency_sd_kg_mj: Number = Field(
        ge=0, le=0.1, description="Its standard deviation among plants"
    )
    least_kg_d: Number = Field(
        ge=0, le=1e3, description="The least daily gain, which stands for the seed's reserves"
    )


class Internode(Section):
    mass_kg: StartingMass = Field(description="Dry mass of a new internode")
    density_kg_m3: Number = Field(ge=1, le=2000, description="Dry mass per volume")
    slenderness: Slenderness = Field(description="Length over diameter")
    expansion_d: Duration = Field(description="Days in which its sink strength falls by a factor e")


class Leaf(Section):
    mass_kg: StartingMass = Field(description="Dry mass of a new leaf")
    mass_per_area_kg_m2: Number = Field(ge=1e-3, le=100, description="Dry mass per one-sided area")
    slenderness: Slenderness = Field(description="Length over width")
    expansion_d: Duration = Field(description="Days for which it grows")
    sink_strength: Number = Field(
        ge=0, le=1e3, description="Its mean sink strength over those days"
    )
    absorbed_share: Share = Field(description="Share of the light on it that it absorbs")


class Development(Section):
    plastochron_d: Count = Field(ge=1, le=10_000, description="Days between a meristem's nodes")
    bud_break_per_m_d: NonNegative = Field(
        description="A bud's daily chance of breaking, per metre of its axis above it"
    )
    phyllotaxis_deg: Compass = Field(description="Turn about the axis from one node to the next")
    leaf_angle_deg: Angle = Field(description="Between a leaf and its axis")
    branch_angle_deg: Angle = Field(description="Between a branch and the axis that bears it")


class OrganLook(Section):
    leaf_colour: Colour = Field("#5a9a38", description="Colour of the leaves")
    bark_colour: Colour = Field("#85733a", description="Colour of the internodes")


class OrganSpecies(Section):
    description: str = Field("", description="One line about the species")
    model: Literal["organ"] = Field(
        "organ", description="The model that it is for; a file must say so"
    )
    starting_mass_kg: StartingMass = Field(description="`growth_mass_kg` on the day of sowing")
    growth: Annotated[
        Annotated[RelativeGrowth, Tag(form("relative"))]
        | Annotated[LightGrowth, Tag(form("light"))],
        chosen_by_rule("relative", "light"),
    ]
    internode: Internode
    leaf: Leaf
    development: Development
    look: OrganLook = OrganLook()

    @model_validator(mode="before")
    @classmethod
    def _refuse_other_models(cls, data: Any) -> Any:
        if isinstance(data, Mapping) and data.get("model") != "organ":
            raise InputError(
                "is no species of the organ model; plant `organ-tree`, or a species that extends "
                "it or has `model: organ`"
            )
        return data
