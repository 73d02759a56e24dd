"""What is done to a stand, or befalls it, at the end of a year."""

from typing import Any, ClassVar, Literal, Self

import numpy as np
import numpy.typing as npt
from pydantic import Field, model_validator

from treegrowth.core.errors import InputError
from treegrowth.scene.parts.obstacles import Floats, Obstacle, Point
from treegrowth.scene.parts.weather import Wind
from treegrowth.scene.schema import Compass, Count, NonNegative, Number, Positive, Section, Share

_REPEATABLE = ("thin", "prune", "storm", "guy", "tilt", "coppice", "trim")
_SINGLE = ("fell", "set", "cut")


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


class Coppice(Tending):
    height_m: NonNegative = Field(
        description="Each taller tree is cut to a bare stump this high, or to its first segment"
    )


class Sphere(Section):
    centre_m: Point = Field(description="Its centre")
    radius_m: Positive = Field(description="Its radius")


class Trim(Obstacle, Tending):
    """What lies outside the shape is cut, but for the bare wood that carries what is inside."""

    sphere: Sphere | None = None

    shapes: ClassVar[tuple[str, ...]] = ("sphere", "box", "mesh")

    def contains(self, points_m: Floats) -> npt.NDArray[np.bool_]:
        if not self.sphere:
            return super().contains(points_m)
        squares_m2 = ((points_m - self.sphere.centre_m) ** 2).sum(axis=1)
        return np.asarray(squares_m2 <= self.sphere.radius_m**2)


class Cut(Section):
    tree: Count = Field(description="The number of a tree")
    segment_id: Count = Field(
        lt=2**31, description="The segment that is cut off with all that it bears"
    )


class Event(Section):
    year: Count | None = Field(None, description="The year at whose end it happens")
    top_height_m: Positive | None = Field(
        None, description="Or it happens once, in the year when the stand reaches this top height"
    )
    every_yr: Count | None = Field(None, ge=1, description="It happens again at this interval")
    thin: Thinning | None = None
    prune: Prune | None = None
    storm: Wind | None = None
    guy: Guy | None = None
    fell: tuple[Count, ...] | None = Field(None, description="Numbers of the trees to cut")
    tilt: Tilt | None = None
    coppice: Coppice | None = None
    trim: Trim | None = None
    cut: Cut | None = None
    set: dict[str, Any] | None = Field(
        None,
        min_length=1,
        description="Dotted keys of light, wind, weather or obstacles, for the years that follow",
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        self._require_one_of("year", "top_height_m")
        self._require_one_of(*_REPEATABLE, *_SINGLE)
        if self.set and self.year is None:
            problem = "cannot time a `set`; give that event a `year`"
            raise InputError(problem, key=("top_height_m",))
        if self.every_yr and self.year is None:
            raise InputError("needs a `year` to start from", key=("every_yr",))
        if self.every_yr and (kinds := [k for k in _SINGLE if getattr(self, k) is not None]):
            raise InputError(f"cannot repeat a `{kinds[0]}`; remove it", key=("every_yr",))
        return self

    def named_trees(self) -> dict[tuple[str, ...], tuple[int, ...]]:
        """The numbers that it gives, by their key."""
        named: dict[tuple[str, ...], Any] = {
            (kind, "trees"): done.trees for kind, done in self if isinstance(done, Tending)
        }
        named |= {("fell",): self.fell, ("cut", "tree"): self.cut and (self.cut.tree,)}
        return {key: numbers for key, numbers in named.items() if numbers}

    def is_due(self, year: int) -> bool:
        """Whether it is dated to happen at the end of a year."""
        if self.year is None or year < self.year:
            return False
        return year == self.year or bool(self.every_yr and (year - self.year) % self.every_yr == 0)
