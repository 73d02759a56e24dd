"""What is done to a stand, or befalls it, at the end of a year."""

from typing import Any, Literal, Self

from pydantic import Field, model_validator

from treegrowth.core.errors import InputError
from treegrowth.scene.parts.weather import Wind
from treegrowth.scene.schema import Compass, Count, NonNegative, Number, Positive, Section, Share


class Thin(Section):
    fraction: Share = Field(description="Share of the living trees that is cut")
    from_: Literal["below", "above", "random"] = Field(
        "below", alias="from", description="Cut the thinnest, the thickest, or any"
    )


class Thinning(Thin):
    """As foresters write it."""

    fraction: Share | None = Field(None, description="Share of the living trees that is cut")  # type: ignore[assignment]
    to_stems_ha: NonNegative | None = Field(None, description="Or the stems that the stand keeps")
    to_basal_area_m2_ha: NonNegative | None = Field(None, description="Or the basal area")
    every_nth_row: Count | None = Field(
        None, ge=2, description="Or cut one row in so many. Rows run from west to east"
    )
    species: str | None = Field(None, description="Cut no trees but this species'")

    @model_validator(mode="after")
    def _check(self) -> Self:
        self._require_one_of("fraction", "to_stems_ha", "to_basal_area_m2_ha", "every_nth_row")
        return self


class Tending(Section):
    trees: tuple[Count, ...] | None = Field(
        None, min_length=1, description="Numbers of the trees that it is done to; without it, all"
    )


class Prune(Tending):
    height_m: NonNegative = Field(description="Branches that leave the stem below this are cut")


class Guy(Tending):
    height_m: NonNegative = Field(description="Stays hold each taller stem here; 0 frees them all")


class Tilt(Tending):
    deg: Number = Field(ge=0, le=90, description="Each tree is turned this far about its base")
    to_deg: Compass = Field(description="The compass direction that its top goes toward")


class Event(Section):
    year: Count | None = Field(None, description="The year at whose end it happens")
    top_height_m: Positive | None = Field(
        None, description="Or it happens once, in the year when the stand reaches this top height"
    )
    thin: Thinning | None = None
    prune: Prune | None = None
    storm: Wind | None = None
    guy: Guy | None = None
    fell: tuple[Count, ...] | None = Field(None, description="Numbers of the trees to cut")
    tilt: Tilt | None = None
    set: dict[str, Any] | None = Field(
        None,
        min_length=1,
        description="Dotted keys of light, wind, weather or obstacles, for the years that follow",
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        self._require_one_of("year", "top_height_m")
        self._require_one_of("thin", "prune", "storm", "guy", "fell", "tilt", "set")
        if self.set and self.year is None:
            problem = "cannot time a `set`; give that event a `year`"
            raise InputError(problem, key=("top_height_m",))
        return self
