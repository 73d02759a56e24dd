"""Which segments bear leaves. Each grows with them, and loses them once and for all.

A rule gives `drop_old`, after the segments have aged, or `drop_inner`, after shoots have grown.
"""

from typing import ClassVar

from pydantic import Field

from treegrowth.core.compiling import Record, Table, kernel
from treegrowth.models.branch.rules.keys import RuleKeys, WaterShare
from treegrowth.scene.schema import Number


class LeafKeys(RuleKeys):
    area_m2: Number = Field(ge=1e-6, le=100, description="Leaf area of a leafy segment")
    mass_per_area_kg_m2: Number = Field(ge=0, le=100, description="Dry mass per leaf area")
    water_share: WaterShare = Field(description="Share of water in the fresh mass")
    drag_coefficient: Number = Field(ge=0, le=10, description="Drag coefficient, on leaf area")
    lifespan_yr: Number = Field(ge=1, le=100, description="Years between renewals of the leaves")

    attenuation: ClassVar[str | None] = "leaf_area"


@kernel
def drop_old(segments: Table, species: Record) -> None:
    pass


@kernel
def drop_inner(segments: Table, old_count: int, species: Record) -> None:
    pass
