"""The light and the wind."""

import math
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, Tag, model_validator

from treegrowth.core import limits
from treegrowth.core.errors import InputError
from treegrowth.scene.schema import Compass, Number, Real, Section, Share, chosen_by, form, within

STRONG_OVER_MEAN, _FASTEST_M_S = 4, 200

WindSpeed = Annotated[Real, within(0, _FASTEST_M_S)]


def _require_whole(shares: list[float]) -> None:
    if abs(sum(shares) - 1) > 0.01:
        raise InputError(f"the shares of the light must sum to 1, but sum to {sum(shares):g}")


class FiveBeams(Section):
    down: Share = Field(0, description="Share of the light from straight above")
    north: Share = Field(0, description="Share from 45 degrees up in the north")
    south: Share = Field(0, description="Share from 45 degrees up in the south")
    east: Share = Field(0, description="Share from 45 degrees up in the east")
    west: Share = Field(0, description="Share from 45 degrees up in the west")

    @model_validator(mode="after")
    def _check(self) -> Self:
        _require_whole([self.down, self.north, self.south, self.east, self.west])
        return self


class SunPath(Section):
    latitude_deg: Number = Field(ge=-90, le=90, description="Latitude, positive to the north")
    diffuse_fraction: Share = Field(0.5, description="Share of the light from an overcast sky")


class Direction(Section):
    from_deg: Compass = Field(description="Compass direction of the source")
    elevation_deg: Number = Field(ge=2, le=90, description="Its angle above the horizon")
    share: Share = Field(description="Its share of the light on level ground")


def _whole_sky(directions: tuple[Direction, ...]) -> tuple[Direction, ...]:
    _require_whole([direction.share for direction in directions])
    return directions


def _sky_form(sky: Any) -> str:
    if isinstance(sky, dict):
        sunny = any(str(key).lower().startswith(("lat", "diff")) for key in sky)
        return "SunPath" if sunny else "FiveBeams"
    return "list" if isinstance(sky, tuple) else type(sky).__name__


Sky = Annotated[
    Annotated[FiveBeams, Tag(form("FiveBeams"))]
    | Annotated[SunPath, Tag(form("SunPath"))]
    | Annotated[Literal["overcast"], Tag(form("str"))]
    | Annotated[
        tuple[Direction, ...],
        Field(max_length=limits.SKY_DIRECTIONS),
        AfterValidator(_whole_sky),
        Tag(form("list")),
    ],
    chosen_by(_sky_form, "must be five beams, overcast, a latitude or a list of directions"),
]


class Light(Section):
    annual_mj_m2: Number = Field(4000, ge=0, le=1e5, description="Yearly light on level ground")
    attenuation: Literal["leaf_area", "occupancy"] = Field(
        "leaf_area", description="Shade by leaf area, or by a fixed factor per occupied voxel"
    )
    sky: Sky = Field(
        FiveBeams(down=0.6, north=0.1, south=0.1, east=0.1, west=0.1),
        description="Five beams, `overcast`, the sun's path, or a list of directions",
    )
    occupied_passes: Share = Field(0.2, description="Share of a beam that passes an occupied voxel")
    clump_m: Number = Field(
        0.35, ge=0, le=2, description="Standard deviation of a segment's leaves about its end"
    )


class Wind(Section):
    speed_m_s: WindSpeed = Field(
        20, description="Speed above the canopy of the year's strong winds"
    )
    mean_m_s: WindSpeed | None = Field(
        None, description="The everyday wind. Either speed follows from the other, four to one"
    )
    from_deg: Compass | None = Field(None, description="Its source; without it, every side")

    @model_validator(mode="before")
    @classmethod
    def _strong_from_mean(cls, data: Any) -> Any:
        mean = data.get("mean_m_s") if isinstance(data, dict) else None
        if isinstance(mean, int | float) and mean >= 0 and "speed_m_s" not in data:
            return data | {"speed_m_s": min(STRONG_OVER_MEAN * mean, _FASTEST_M_S)}
        return data

    @property
    def downwind(self) -> tuple[float, float]:
        """The unit vector that it blows along, east and north, or 0, 0 if it blows every way."""
        if self.from_deg is None:
            return 0.0, 0.0
        return -math.sin(math.radians(self.from_deg)), -math.cos(math.radians(self.from_deg))

    @property
    def everyday_m_s(self) -> float:
        """The everyday wind, whether given or by default."""
        return self.speed_m_s / STRONG_OVER_MEAN if self.mean_m_s is None else self.mean_m_s
