"""A species of the landscape model. Each description gives the symbol of docs/landscape.md."""

from typing import Literal, Self

from pydantic import Field, model_validator

from treegrowth.core.errors import InputError
from treegrowth.scene.parts.look import Look
from treegrowth.scene.schema import Number, Section, Share
from treegrowth.scene.site.tolerances import Tolerances


class Allometry(Section):
    sapling_height_m: Number = Field(
        gt=0, le=200, description="H0, at which a seedling is a sapling"
    )
    sapling_dbh_cm: Number = Field(gt=0, le=100, description="D0, its dbh then")
    adult_height_m: Number = Field(gt=0, le=200, description="Trunk height of the least adult")
    max_height_m: Number = Field(gt=0, le=200, description="Hmax, which the trunk's height nears")
    height_rate_per_cm: Number = Field(gt=0, le=10, description="h, how fast it does so with dbh")
    crown_radius_m: Number = Field(ge=0, le=50, description="R0, the crown's radius at no dbh")
    crown_radius_m_per_cm: Number = Field(ge=0, le=2, description="R1, its rise with dbh")
    crown_depth_m: Number = Field(ge=0, le=50, description="C0, the crown's depth at no dbh")
    crown_depth_m_per_cm: Number = Field(ge=0, le=2, description="C1, its rise with dbh")
    crown_opacity: Share = Field(description="lambda, the share of a ray that a crown stops")

    @model_validator(mode="after")
    def _check(self) -> Self:
        if not self.sapling_height_m <= self.adult_height_m < self.max_height_m:
            raise InputError(
                f"must be from sapling_height_m, {self.sapling_height_m:g}, to below "
                f"max_height_m, {self.max_height_m:g}, but is {self.adult_height_m:g}",
                key=("adult_height_m",),
            )
        return self


class Fecundity(Section):
    log10_seeds: Number = Field(ge=-9, le=9, description="a0, of a year's seeds at 1 cm of dbh")
    dbh_exponent: Number = Field(ge=0, le=5, description="a1, the seeds' exponent on dbh in cm")
    tree_sd: Number = Field(ge=0, le=3, description="tau, the spread of log10 seeds among trees")
    year_sd: Number = Field(ge=0, le=3, description="sigma, that of each year's new departure")
    year_correlation: Number = Field(
        gt=-1, lt=1, description="nu, the share of a departure that lasts to the next year"
    )
    female_share: Share = Field(description="Chance that a tree can bear seed")
    maturity_shape: Number = Field(
        ge=0.01, le=1e6, description="m0, the gamma shape of the dbh above which it does"
    )
    maturity_scale_cm: Number = Field(ge=0, le=1000, description="m1, the scale of that dbh")


class Seeds(Section):
    dispersal_m2: Number = Field(
        gt=0, le=1e10, description="u of the 2Dt kernel: the square of the median distance"
    )
    germination: Share = Field(description="Share of the rain and the bank that germinates")
    bank_survival: Share = Field(description="Share of the rest that lasts to the next year")
    establishment: Share = Field(description="Share of surviving yearlings that become seedlings")
    yearling_height_m: Number = Field(gt=0, le=10, description="Height of a yearling")


class Seedlings(Section):
    least_growth_m: Number = Field(ge=0, le=10, description="g0, a year's growth in the dark")
    added_growth_m: Number = Field(ge=0, le=10, description="g1, the most that light adds to it")
    half_light: Number = Field(gt=0, le=100, description="K, the light that adds half of that")
    crowding_same: Number = Field(
        ge=0, le=100, description="zeta, for each of its kind in its cell"
    )
    crowding_other: Number = Field(ge=0, le=100, description="zeta_h, for each of another species")
    death: Share = Field(description="s0, the chance of death in a year at fast growth")
    suppressed_death: Share = Field(description="s1, what no growth adds to that")
    suppression_m: Number = Field(gt=0, le=10, description="k, the growth that leaves 1/e of s1")


class Trees(Section):
    least_growth_cm: Number = Field(ge=0, le=10, description="G0, a year's dbh growth overtopped")
    added_growth_cm: Number = Field(ge=0, le=10, description="G1, the most that exposure adds")
    half_area_m2: Number = Field(
        gt=0, le=1000, description="KA, the exposed area that adds half of that at 1 cm of dbh"
    )
    half_area_exponent: Number = Field(ge=0, le=5, description="KB, its exponent on dbh in cm")
    death: Share = Field(description="d0, the chance of death in a year when thin and fast")
    size_death: Share = Field(description="d1, what a dbh of 100 cm adds to that")
    suppressed_death: Share = Field(description="ms, what no growth adds")
    suppression_cm: Number = Field(gt=0, le=10, description="c, the growth that leaves 1/e of ms")


class LandscapeSpecies(Section):
    model: Literal["landscape"] = Field("landscape", description="The model that it is for")
    description: str = Field("", description="One line about the species")
    allometry: Allometry
    fecundity: Fecundity
    seeds: Seeds
    seedlings: Seedlings
    trees: Trees
    tolerances: Tolerances | None = None
    look: Look = Look()
