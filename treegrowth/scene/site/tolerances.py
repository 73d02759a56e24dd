"""A scene's `site`, a species' `tolerances`, and the fitness that follows (after Ch'ng).

A model takes them up with `site: Conditions | None = None` in its scene and
`tolerances: Tolerances | None = None` in its species, and then calls `site_fitness`.
`load_scene` reads the site's maps, and warns of what no species heeds.
"""

import math
from collections.abc import Mapping
from typing import Annotated, Any, Self

import numpy as np
import numpy.typing as npt
from pydantic import AfterValidator, BeforeValidator, Field, Tag, model_validator

from treegrowth.core.errors import InputError
from treegrowth.io.read.quantities import OF_SITES
from treegrowth.scene.parts.obstacles import Floats
from treegrowth.scene.parts.plot import Plot
from treegrowth.scene.schema import Number, Section, Share, chosen_by, form
from treegrowth.scene.site.maps import Map

FACTORS = OF_SITES

Limits = tuple[float | None, float, float | None]


def _three(curve: Any) -> Any:
    if not isinstance(curve, list | tuple) or len(curve) != 3:
        raise InputError("must be [lower, preferred, upper], with null for a limit that it lacks")
    return curve


def _in_order(curve: Limits) -> Limits:
    given = [value for value in curve if value is not None]
    if given != sorted(given):
        listed = ", ".join("null" if value is None else f"{value:g}" for value in curve)
        raise InputError(f"must be [lower, preferred, upper] in rising order, but is [{listed}]")
    return curve


Curve = Annotated[
    tuple[Number | None, Number, Number | None], BeforeValidator(_three), AfterValidator(_in_order)
]
Condition = Annotated[
    Annotated[Number, Tag(form("False"))] | Annotated[Map, Tag(form("True"))],
    chosen_by(lambda value: isinstance(value, dict | Map), ""),
]


def _require_possible(factor: str, values: tuple[float, ...], verb: str) -> None:
    least, most = FACTORS[factor]
    for value in values:
        if not least <= value <= most:
            problem = f"must be from {least:,} to {most:,}, but {verb} {value:g}"
            raise InputError(problem, key=(factor,))


class Conditions(Section):
    """A site. Each factor is one number, or a map over the plot."""

    temperature_c: Condition | None = Field(None, description="The year's mean temperature")
    moisture: Condition | None = Field(None, description="From 0, dry, to 1, open water")
    soil_depth_m: Condition | None = Field(None, description="Depth of the soil")
    soil_ph: Condition | None = Field(None, description="From 0, acid, to 14, alkaline")
    soil_texture: Condition | None = Field(None, description="An index from 0 to 1")
    slope_deg: Condition | None = Field(None, description="Without it, a map of elevation gives it")
    elevation_m: Condition | None = Field(None, description="Height of the ground")
    nutrients: Condition | None = Field(None, description="From 0, barren, to 1, rich")
    co2_ppm: Condition | None = Field(None, description="Carbon dioxide in the air")
    lapse_c_per_m: Number = Field(
        0, ge=-1, le=1, description="Cooling per metre of elevation, from `temperature_c` at 0 m"
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        for factor, value in self.given().items():
            if isinstance(value, Map):
                _require_possible(factor, value.source.extremes(), "reaches")
            else:
                _require_possible(factor, (value,), "is")
        if self.lapse_c_per_m and None in (self.temperature_c, self.elevation_m):
            problem = "needs temperature_c and elevation_m; add them, or remove it"
            raise InputError(problem, key=("lapse_c_per_m",))
        return self

    def given(self) -> dict[str, float | Map]:
        """The factors that the scene gives."""
        return {name: value for name in FACTORS if (value := getattr(self, name)) is not None}

    def at(self, plot: Plot, x_m: npt.ArrayLike, y_m: npt.ArrayLike) -> dict[str, Floats]:
        """Each known factor at these points, or at the nearest on the plot. No data is NaN."""
        x, y = np.broadcast_arrays(np.clip(x_m, 0, plot.width_m), np.clip(y_m, 0, plot.depth_m))
        found = {
            name: value.source.at(plot, x, y) if isinstance(value, Map) else np.full(x.shape, value)
            for name, value in self.given().items()
        }
        if self.slope_deg is None and isinstance(self.elevation_m, Map):
            found["slope_deg"] = self.elevation_m.slope_deg(plot, x, y)
        if self.lapse_c_per_m:
            cooling_c = self.lapse_c_per_m * found["elevation_m"]
            found["temperature_c"] = found["temperature_c"] - cooling_c
        return found


class Weights(Section):
    elevation_m: Share = Field(1 / 3, description="Fitness lost at an intolerable elevation")
    nutrients: Share = Field(1 / 3, description="Fitness lost with intolerable nutrients")
    co2_ppm: Share = Field(1 / 3, description="Fitness lost in intolerable carbon dioxide")

    @model_validator(mode="after")
    def _check(self) -> Self:
        if abs((total := sum(weight for _, weight in self)) - 1) > 0.011:
            raise InputError(f"must sum to 1, but sum to {total:g}; give all three")
        return self


def _curve_of(factor: str) -> Any:
    return Field(None, description=f"`[lower, preferred, upper]` of {factor}")


class Tolerances(Section):
    """A species' curve for each factor. A limit of null leaves that side at 1."""

    temperature_c: Curve | None = _curve_of("temperature")
    moisture: Curve | None = _curve_of("moisture")
    soil_depth_m: Curve | None = _curve_of("soil depth")
    soil_ph: Curve | None = _curve_of("pH")
    soil_texture: Curve | None = _curve_of("texture")
    slope_deg: Curve | None = _curve_of("slope")
    elevation_m: Curve | None = _curve_of("elevation")
    nutrients: Curve | None = _curve_of("nutrients")
    co2_ppm: Curve | None = _curve_of("carbon dioxide")
    hardness: Share = Field(0.5, description="Share of the way to each limit that costs nothing")
    weights: Weights = Weights()

    @model_validator(mode="after")
    def _check(self) -> Self:
        for factor, (_, preferred, _) in self.curves().items():
            if factor in FACTORS:
                _require_possible(factor, (preferred,), "prefers")
        return self

    def curves(self) -> dict[str, Limits]:
        """The curves that it has, by factor."""
        return {name: value for name, value in self if isinstance(value, tuple)}

    def fitness(self, conditions: Mapping[str, Floats]) -> Floats:
        """The product of the crucial factors' curves, times the weighted mean of the others'."""
        shape = np.broadcast_shapes(*(values.shape for values in conditions.values()))
        product, lost, weights = np.ones(shape), np.zeros(shape), dict(self.weights)
        for factor, curve in self.curves().items():
            if factor in conditions:
                value = curve_value(conditions[factor], curve, self.hardness)
                if factor in weights:
                    lost += weights[factor] * (1 - value)
                else:
                    product *= value
        return np.asarray(product * np.maximum(1 - lost / sum(weights.values()), 0))


def curve_value(condition: Floats, curve: Limits, hardness: float) -> Floats:
    """1 on the plateau round the preferred value, falling straight to 0 at each limit."""
    lower, preferred, upper = curve
    value = np.where(np.isnan(condition), math.nan, 1.0)
    for limit, outward in ((lower, -1), (upper, 1)):
        if limit is not None:
            ramp, spare = (1 - hardness) * abs(limit - preferred), outward * (limit - condition)
            value = np.minimum(value, np.clip(spare, 0, ramp) / ramp if ramp else spare >= 0)
    return value


def site_fitness(
    site: Conditions | None,
    tolerances: Tolerances | None,
    plot: Plot,
    x_m: npt.ArrayLike,
    y_m: npt.ArrayLike,
) -> Floats:
    """A species' fitness, from 0 to 1, at points of the plot. `x_m` and `y_m` broadcast.

    It is exactly 1 with no site, no tolerances, or no curve for any factor that the site gives.
    It is 0 where a map that one of its curves needs has no data. It never changes during a run.
    """
    ones = np.ones(np.broadcast_shapes(np.shape(x_m), np.shape(y_m)))
    if site is None or tolerances is None:
        return ones
    return np.asarray(ones * np.nan_to_num(tolerances.fitness(site.at(plot, x_m, y_m))))
