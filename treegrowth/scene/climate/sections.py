"""The keys of the weather and the soil."""

from typing import Annotated, Any, Self

import numpy as np
from pydantic import Field, model_validator

from treegrowth.core.errors import InputError
from treegrowth.core.meteorology import Floats
from treegrowth.io.read.weather.months import KEPT, MOST_YEARS, Record
from treegrowth.io.read.weather.variables import VARIABLES
from treegrowth.scene.schema import Count, Number, Real, Section, Switch, within

USUAL_CO2_PPM = 420.0

Latitude = Annotated[Real, within(-90, 90)]
Values = tuple[Number | None, ...]


class Months(Section):
    """Each list runs from a January to a December, with `null` for a gap."""

    source: str = Field("", description="The name of the file or the example")
    first_year: Count | None = Field(None, le=9_999, description="Without it, the years repeat")
    latitude_deg: Latitude | None = Field(None, description="As the file gives it")
    tmin_c: Values | None = Field(None, description="Mean of the days' lowest temperatures")
    tmax_c: Values | None = Field(None, description="Mean of their highest")
    tmean_c: Values | None = Field(None, description="Mean temperature, where those are lacking")
    precip_mm: Values | None = Field(None, description="The month's rain and snow")
    radiation_mj_m2_day: Values | None = Field(None, description="Global radiation")
    sunshine_h_day: Values | None = Field(None, description="Sunshine, from which that may follow")
    vpd_kpa: Values | None = Field(None, description="Vapour pressure deficit, over day and night")
    co2_ppm: Values | None = Field(None, description="Carbon dioxide")

    @staticmethod
    def data_of(record: Record, source: str) -> dict[str, Any]:
        lists = {
            name: np.where(np.isnan(values), None, values).ravel().tolist()  # type: ignore[call-overload]
            for name, values in record.columns.items()
        }
        place = {"first_year": record.first_year, "latitude_deg": record.latitude_deg}
        return {"source": source, **place, **lists}

    def columns(self) -> dict[str, Floats]:
        """Each with a row of twelve for each year, and NaN for a gap."""
        count = max(len(getattr(self, name) or ()) for name in KEPT)
        lists = {name: getattr(self, name) or [np.nan] * count for name in KEPT}
        return {name: np.array(values, float).reshape(-1, 12) for name, values in lists.items()}

    @model_validator(mode="after")
    def _check(self) -> Self:
        counts = {len(values) for name in KEPT if (values := getattr(self, name)) is not None}
        if len(counts) != 1 or min(counts) not in range(12, 12 * MOST_YEARS + 1, 12):
            raise InputError("needs lists of one length, with twelve months for each year")
        columns = self.columns()
        for name, values in columns.items():
            least, most = VARIABLES[name].possible
            if ((values < least) | (values > most)).any():
                raise InputError(f"must hold values from {least:g} to {most:g}", key=(name,))
        if (columns["tmin_c"] > columns["tmax_c"]).any():
            raise InputError("has a tmin_c above its tmax_c; check which column is which")
        return self


class Weather(Section):
    file: str | None = Field(
        None, description="A [weather file](weather.md), or the name of an example climate"
    )
    latitude_deg: Latitude | None = Field(
        None, description="Positive to the north. It is needed unless the file gives it"
    )
    start_year: Count | None = Field(
        None, le=9_999, description="The calendar year of year 1; without it, the first whole one"
    )
    repeat: Switch = Field(False, description="Go round the file's whole years as often as needed")
    co2_ppm: Number = Field(
        USUAL_CO2_PPM, ge=150, le=3_000, description="Carbon dioxide, where the file has none"
    )
    precip_mm: tuple[Annotated[Real, within(0, 9_500)], ...] | None = Field(
        None,
        min_length=12,
        max_length=12,
        description="The rain of January to December, where the file has none",
    )
    warming_c: Number = Field(0, ge=-15, le=15, description="Added to every temperature")
    rain_factor: Number = Field(1, ge=0, le=10, description="All rain and snow is times this")
    months: Months = Field(description="Written as a scene is read: what its `file` holds")

    @property
    def place_deg(self) -> float:
        """Its latitude, whether given or the file's."""
        latitude_deg = self.months.latitude_deg if self.latitude_deg is None else self.latitude_deg
        if latitude_deg is None:
            problem = "is missing, and the file does not give it; add it"
            raise InputError(problem, key=("weather", "latitude_deg"))
        return latitude_deg

    @property
    def repeats(self) -> bool:
        return self.repeat or self.months.first_year is None


class Soil(Section):
    water_mm: Number = Field(
        150, ge=10, le=2_000, description="What roots can take from a full soil. It needs `weather`"
    )
    fertility: Number = Field(
        1, ge=0.35, le=2, description="1 is an ordinary forest soil. A site index replaces it"
    )
