"""Which segments bear leaves. Each grows with them, and loses them once and for all.

A rule gives `drop_old`, after the segments have aged, or `drop_inner`, after shoots have grown.
"""

from typing import Annotated, Any, ClassVar, NamedTuple

from pydantic import Field

from treegrowth.core.compiling import Batch, Numbers, Record, Table, kernel
from treegrowth.models.branch.meanings import Fitted, Rate
from treegrowth.models.branch.rules.keys import RuleKeys, WaterShare
from treegrowth.scene.schema import Number


class BareSeason(NamedTuple):
    """The months in which deciduous trees have no leaves."""

    shade: float = 1.0  # that this species casts then, over its shade in summer
    share: float = 0.0  # of this species' photosynthesis that falls in them


class LeafKeys(RuleKeys):
    # Less than the fit allows costs segments, and so time.
    area_m2: Annotated[Number, Fitted(0.11, 1, doubt=0.2, probe=0.15, shown_by="leaf_mass_kg")] = (
        Field(ge=1e-6, le=100, description="Leaf area of a leafy segment")
    )
    mass_per_area_kg_m2: Annotated[
        Number, Fitted(0.02, 0.5, doubt=0.15, probe=0.1, shown_by="leaf_mass_kg")
    ] = Field(ge=0, le=100, description="Dry mass per leaf area")
    water_share: WaterShare = Field(description="Share of water in the fresh mass")
    drag_coefficient: Number = Field(ge=0, le=10, description="Drag coefficient, on leaf area")
    lifespan_yr: Annotated[Number, Rate(-1)] = Field(
        ge=1, le=100, description="Years between renewals of the leaves"
    )

    attenuation: ClassVar[str | None] = "leaf_area"
    reads_photosynthesis: ClassVar[bool] = True

    @property
    def mean_kg_m2(self) -> float:
        """Dry mass per area, over a whole crown."""
        return self.mass_per_area_kg_m2

    @property
    def bare_season(self) -> BareSeason:
        return BareSeason()

    def shading_share(self, species: Any, slant: float) -> float:
        """The share of their area with which leaves shade, under a sky of this mean slant.

        The canopy takes every leaf to be black, and to face at random.
        """
        return float(species.photosynthesis.absorbed_share)


@kernel
def sun_leaf_m2(segment: Batch, species: Record) -> Numbers:
    """A segment's leaf mass, over `mass_per_area_kg_m2`."""
    return segment.leaf_area_m2


@kernel
def drop_old(segments: Table, species: Record) -> None:
    pass


@kernel
def drop_inner(segments: Table, old_count: int, species: Record) -> None:
    pass
