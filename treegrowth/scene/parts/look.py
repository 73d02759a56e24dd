"""How a species is drawn."""

from typing import Annotated, Literal

from pydantic import Field

from treegrowth.scene.schema import Number, Section, Share

Colour = Annotated[str, Field(pattern="^#[0-9a-fA-F]{6}$")]
LeafShape = Literal["ovate", "elliptic", "lobed", "triangular", "heart", "lanceolate", "palmate"]
NeedleShape = Literal["brush", "comb", "tufts"]
BarkPattern = Literal["furrowed", "plated", "scaly", "smooth", "papery", "peeling"]


class Look(Section):
    foliage: Literal["blades", "needles"] = Field("blades", description="How leaves are drawn")
    leaf_length_m: Number = Field(
        0.08, ge=0.005, le=5, description="Length of a drawn blade, or of a shoot of needles"
    )
    leaf_colour: Colour = Field("#5a8f35", description="Colour of the leaves")
    bark_colour: Colour = Field("#6b5744", description="Colour of the bark")
    leaf_shape: LeafShape = Field("ovate", description="Outline of a blade")
    needle_shape: NeedleShape = Field(
        "brush", description="Needles all round a shoot, in two rows, or in tufts"
    )
    needle_length_m: Number = Field(0.02, ge=0.002, le=0.5, description="Length of one needle")
    droop: Share = Field(0.2, description="How far leafy shoots hang, from 0 to 1")
    bark_pattern: BarkPattern = Field("furrowed", description="Relief and marks of the bark")
    twig_colour: Colour | None = Field(None, description="Colour of thin wood, if not the bark's")
    flare: Share = Field(0.4, description="Share by which the trunk is drawn wider at the ground")
