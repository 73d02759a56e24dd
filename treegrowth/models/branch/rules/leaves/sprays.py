"""Each twig bears a spray of leaves, which it renews until it thickens into a branch.

A spray is built for the light that it has: in shade its leaves are thinner, and do less.
"""

import math
from typing import Annotated, Any, ClassVar, Literal

from pydantic import Field

from treegrowth.core.compiling import Batch, Numbers, Record, Table, kernel, uncompiled
from treegrowth.core.simd.functions import where
from treegrowth.core.simd.tables import batch
from treegrowth.core.simd.values import WIDTH
from treegrowth.environment.light.foliage import LEAF_PROJECTION
from treegrowth.models.branch.engine.records import Stored
from treegrowth.models.branch.meanings import Rate, SiteScaled, Sized
from treegrowth.models.branch.rules.leaves import BareSeason, LeafKeys
from treegrowth.scene.schema import Number, Share

SEGMENT_FIELDS = {"sun_share": Stored("f4", 0, 0, 2)}  # as `acclimated` gave; 0 in a new spray

_MEAN_LIGHT = 0.3  # on the leaves of a grown crown
_USUAL_LIGHT = 0.45  # the same by their mass, for which `sapwood_m2_per_kg` was measured
_YOUNGEST_BARE_YR, _BARK_MEMORY_YR = 2, 3.0


class Keys(LeafKeys):
    reads_photosynthesis: ClassVar[bool] = False

    rule: Literal["sprays"] = Field(
        description="Twigs bear sprays of leaves, which acclimate to shade"
    )
    area_m2: Annotated[Number, Sized(2)] = Field(
        ge=1e-6, le=100, description="Leaf area of a spray"
    )
    mass_per_area_kg_m2: Number = Field(ge=0, le=100, description="Dry mass per area of a sun leaf")
    shade_share: Share = Field(
        description="Mass and capacity of a leaf in the deepest shade, over a sun leaf's"
    )
    extinction: Number = Field(
        gt=0, le=2, description="Light falls as exp(-this x the leaf area index above)"
    )
    sapwood_m2_per_kg: Number = Field(ge=0, le=1, description="Sapwood that a mass of leaves needs")
    sapwood_renewed_per_yr: Annotated[Number, Rate(), SiteScaled(1)] = Field(
        ge=0, le=10, description="Share of that sapwood that must be laid down anew"
    )
    thickest_twig_m: Annotated[Number, Sized()] = Field(
        gt=0, le=1, description="Thicker wood bears no leaves"
    )
    bare_shade_share: Share = Field(
        description="Shade of a bare crown, over its shade in leaf, if its leaves last one year"
    )
    bare_season_share: Share = Field(
        description="If they last longer, their photosynthesis while others are bare, of the year's"
    )

    @property
    def is_deciduous(self) -> bool:
        return self.lifespan_yr <= 1

    @property
    def bare_season(self) -> BareSeason:
        if self.is_deciduous:
            return BareSeason(shade=self.bare_shade_share)
        return BareSeason(share=self.bare_season_share)

    @property
    def mean_kg_m2(self) -> float:
        return self.mass_per_area_kg_m2 * float(uncompiled(sun_share)(_MEAN_LIGHT, self))

    def shading_share(self, species: Any, slant: float) -> float:
        return self.extinction / (LEAF_PROJECTION * slant)


@kernel
def sun_share(light: Numbers, rule: Record) -> Numbers:
    """A leaf's mass, capacity and respiration, over a sun leaf's (after Niinemets et al. 2015)."""
    return rule.shade_share + (1 - rule.shade_share) * math.sqrt(light)


@kernel
def acclimated(segment: Batch, species: Record) -> Numbers:
    """Its next `sun_share`. Leaves are built anew for their light, but bare bark takes years."""
    now, before = sun_share(segment.light, species.leaves), segment.sun_share
    slowly = before + (now - before) * (1 / (_BARK_MEMORY_YR * species.flushes))
    return where((segment.leaf_area_m2 > 0) | (before == 0), now, slowly)


@kernel
def exposure_to_light(segment: Batch, rule: Record) -> Numbers:
    """By how much the root of its light is above what it is used to."""
    return (sun_share(segment.light, rule) - segment.sun_share) * (1 / (1.001 - rule.shade_share))


@kernel
def sun_leaf_m2(segment: Batch, species: Record) -> Numbers:
    """A new spray counts as in the sun."""
    return segment.leaf_area_m2 * where(segment.sun_share > 0, segment.sun_share, 1.0)


@kernel
def thirst_share(light: Numbers) -> Numbers:
    """How drying this light is, over the usual."""
    return math.sqrt(light * (1 / _USUAL_LIGHT))


@kernel
def thirst_m2(segment: Batch, species: Record) -> Numbers:
    """Its draw on pipes and roots: its capacity, times how drying its light is."""
    return sun_leaf_m2(segment, species) * thirst_share(segment.light)


@kernel
def drop_old(segments: Table, species: Record) -> None:
    for start in range(0, len(segments), WIDTH):
        segment = batch(segments, start)
        is_twig = segment.diameter_m <= species.leaves.thickest_twig_m
        # A tip keeps its leaves, and so does a node of the stem whose buds have yet to break.
        is_bud = segment.children <= segment.on_stem
        segment.leaf_area_m2 *= is_twig | is_bud | (segment.age_yr < _YOUNGEST_BARE_YR)
