"""A species of the Vida model. Its keys are those of Vida's own files, and so are its defaults."""

import colorsys
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from treegrowth.core.errors import InputError
from treegrowth.scene.parts.look import Look
from treegrowth.scene.schema import (
    Count,
    NonNegative,
    Number,
    Positive,
    Real,
    Section,
    Share,
    Switch,
    within,
)
from treegrowth.scene.site.tolerances import Tolerances

Exponent = Annotated[Real, within(-10, 10)]
Years = Annotated[Count, within(0, 10**9)]
HueSaturationBrightness = tuple[Number, Number, Number]

ANYWHERE, BELOW, AROUND, OUTWARD, THROWN = range(5)
_NUMBERS_OF_DISPERSAL = {ANYWHERE: 0, BELOW: 0, AROUND: 1, OUTWARD: 1, THROWN: 2}
_DRAWN_LEAF_M = 0.2
_ALBEDO = 0.6  # Vida's colours are those of a screen, and too bright for a lit surface


def key(name: str, default: object, meaning: str, **bounds: Any) -> Any:
    """A field that files call by Vida's `name`."""
    return Field(default, alias=name, description=meaning, **bounds)


class VidaSpecies(Section):
    description: str = Field("", description="One line about the species")
    name: str = key("nameSpecies", "Default species", "Its name in tables and in events")

    wood_kg_m3: Positive = key("densityStem", 700.0, "Density of wood, for buckling alone (kg/m3)")
    leaf_kg_m3: Positive = key("densityLeaf", 923.43, "Density of leaf tissue (kg/m3)")
    seed_kg_m3: Positive = key("densitySeed", 958.0, "Density of a seed (kg/m3)")
    stiffness_gpa: Positive = key("youngsModulusStem", 7.4, "Stiffness of wood (GPa)")
    leaf_thickness_m: Positive = key("heightLeafMax", 0.000296, "Thickness of the crown (m)")
    hemisphere: Switch = key("leafIsHemisphere", True, "A hemispherical crown, or a flat disc")

    fixing_kg_m2: NonNegative = key(
        "photoConstant", 1.531, "Yearly mass fixed per lit area, by 1 kg of leaves (kg/m2)"
    )
    fixing_exponent: Exponent = key("photoExponent", -0.4602, "Its exponent, on leaf mass")
    shade_fixing_kg_m2: NonNegative | None = key(
        "photoConstantShade", None, "If given, `photoConstant` tends to this as light fails"
    )
    transmittance: Share = key("canopyTransmittance", 0.02, "Share of light that passes a crown")
    loses_transmitted: Switch = key(
        "canopyTransmittanceImpactsConversion", False, "Whether that share is lost to growth"
    )
    least_light: Share = key("fractionMinimumSurvival", 0.2, "In less light than this it dies")

    stem_gain_kg: NonNegative = key(
        "speciesConstant1", 0.94119204, "Stem mass made from 1 kg fixed (kg)"
    )
    stem_gain_exponent: Exponent = key("speciesExponent1", 1.00133354, "Its exponent")
    young_leaf_kg: Positive = key(
        "speciesConstant2", 0.03970297, "A young tree's leaf mass at 1 kg of stem (kg)"
    )
    young_leaf_exponent: Exponent = key("speciesExponent2", 1.19822771, "Its exponent")
    mature_leaf_kg: Positive = key(
        "speciesConstant3", 0.24834698, "A mature tree's leaf mass at 1 kg of stem (kg)"
    )
    mature_leaf_exponent: Exponent = key("speciesExponent3", 0.73063124, "Its exponent")
    mature_leaves_from_yr: Years = key(
        "startMakingSeedsAge", 100, "Age from which the mature leaf mass holds in any case"
    )
    diameter_m: Positive = key("speciesConstant20", 0.029, "Diameter at 1 kg of stem (m)")
    diameter_exponent: Exponent = key("speciesExponent20", 0.39415386, "Its exponent")
    young_height_m: Number = key(
        "speciesConstant7", 100.064153, "A young tree's height at 1 m of diameter (m)"
    )
    young_height_exponent: Exponent = key("speciesExponent7", 1.08090778, "Its exponent")
    young_height_offset_m: Number = key("speciesConstant6", 0.0, "Taken from that height (m)")
    mature_height_m: Number = key(
        "heightStemMax", 42.69821, "A mature tree's height at 1 m of diameter; no cap (m)"
    )
    mature_height_slope_m: Number = key(
        "speciesConstant8", 15.508049, "Its slope on the natural logarithm of diameter (m)"
    )
    memory_yr: Count = key(
        "numYearsGrowthMemory", 2, "Years over which growth is averaged", ge=1, le=100
    )
    senescent_below: NonNegative = key(
        "randomSlowGrowth", 0.0, "As the world's key; the larger of the two holds"
    )

    makes_seeds: Switch = key("makeSeeds", False, "Whether it reproduces")
    crop_kg: NonNegative = key("reproductionConstant", 0.09974943, "Seed crop from 1 kg fixed (kg)")
    crop_exponent: Exponent = key("reproductionExponent", 1.09777536, "Its exponent")
    effort: NonNegative = key("fractionCarbonToSeeds", 1.0, "Reproductive effort")
    stressed_below: NonNegative = key(
        "fractionSelfishness", 0.5, "Effort is full once growth falls below this share of its mean"
    )
    seed_kg: Positive = key("massSeedMax", 0.6, "Mass of a ripe seed: a whole cone or fruit (kg)")
    seed_ring: tuple[Number, Number] = key(
        "locSeedFormation", (1.0, 0.0), "Outer and inner share of the crown's radius with seeds"
    )
    dispersal: tuple[NonNegative, ...] = key(
        "seedDispersalMethod",
        (4.0, 45.0, 5.0),
        "`[0]` anywhere, `[1]` straight down, `[2, m]` around, `[3, m]` outward, "
        "`[4, degrees, m/s]` thrown",
        min_length=1,
    )
    delay_yr: Years = key("delayInGermination", 0, "Years that a fallen seed waits")
    germination_failure: Share = key("fractionFailGerminate", 0.0, "Chance that a seed fails")
    least_ripeness: NonNegative = key(
        "fractMassSeedMaxToGerm", 0.8, "Share of the ripe mass that a seed must pass to germinate"
    )
    seedling_share: Positive = key(
        "fractionSeedMassToPlant", 0.000045, "Share of a seed's mass that becomes seedling"
    )
    seedling_stem_share: Share = key("fractionCarbonToStem", 0.99, "Share of that which is stem")

    tolerances: Tolerances | None = Field(
        None, description="Its fitness on a `site` scales the mass fixed. Not a key of Vida's"
    )

    leaf_colour: HueSaturationBrightness = key(
        "colourLeaf", (116.6, 1.0, 1.0), "Hue in degrees, saturation and brightness of the leaves"
    )
    stem_colour: HueSaturationBrightness = key("colourStem", (20.0, 0.9, 0.5), "Those of the stem")

    @model_validator(mode="after")
    def _check(self) -> Self:
        mode, *numbers = self.dispersal
        if mode not in _NUMBERS_OF_DISPERSAL or len(numbers) < _NUMBERS_OF_DISPERSAL[int(mode)]:
            problem = "must be [0], [1], [2, metres], [3, metres] or [4, degrees, m/s]"
            raise InputError(problem, key=("seedDispersalMethod",))
        return self

    @property
    def look(self) -> Look:
        """How it is drawn."""
        leaves, bark = _colour_code(*self.leaf_colour), _colour_code(*self.stem_colour)
        return Look(leaf_length_m=_DRAWN_LEAF_M, leaf_colour=leaves, bark_colour=bark)


def _colour_code(hue_deg: float, *shares: float) -> str:
    saturation, brightness = (min(max(share, 0), 1) for share in shares)
    channels = colorsys.hsv_to_rgb(hue_deg / 360 % 1, saturation, _ALBEDO * brightness)
    return "#" + bytes(round(255 * channel) for channel in channels).hex()


def vida_colour(code: str) -> list[float]:
    """The hue, saturation and brightness that are drawn as a colour such as `#5a8f35`."""
    hue, saturation, brightness = colorsys.rgb_to_hsv(*(c / 255 for c in bytes.fromhex(code[1:])))
    return [round(360 * hue, 1), round(saturation, 2), round(min(brightness / _ALBEDO, 1), 2)]
