"""How a species is drawn."""

from typing import Annotated, Literal

from pydantic import Field

from treegrowth.scene.schema import Number, Section, Share

Colour = Annotated[str, Field(pattern="^#[0-9a-fA-F]{6}$")]
LeafShape = Literal["ovate", "elliptic", "lobed", "triangular", "heart", "lanceolate", "palmate"]
NeedleShape = Literal["brush", "comb", "tufts", "plumes"]
TwigHabit = Literal["crooked", "level", "ascending", "upturned", "drooping", "weeping", "curtains"]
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
        "brush", description="Needles all round a shoot, in two rows, in tufts, or in long plumes"
    )
    needle_length_m: Number = Field(0.02, ge=0.002, le=0.5, description="Length of one needle")
    droop: Share = Field(0.2, description="How far leafy shoots hang, from 0 to 1")
    bark_pattern: BarkPattern = Field("furrowed", description="Relief and marks of the bark")
    twig_colour: Colour | None = Field(None, description="Colour of thin wood, if not the bark's")
    flare: Share = Field(0.4, description="Share by which the trunk is drawn wider at the ground")
    twig_habit: TwigHabit | None = Field(
        None, description="How the fine twigs of a leafy segment lie; without it none are drawn"
    )
    twig_length_m: Number = Field(0.6, ge=0.05, le=3, description="Mean length of a fine twig")
    twig_diameter_m: Number = Field(
        0.03, ge=0.001, le=1, description="Thicker wood starts to lose the twigs' colour"
    )
    old_bark_colour: Colour | None = Field(None, description="Colour of thick wood low on the tree")
    old_bark_diameter_m: Number = Field(
        0.25, ge=0.01, le=10, description="Diameter at which half of the bark is old"
    )
    old_bark_height: Number = Field(
        1, ge=0.01, le=2, description="Share of the tree's height at which half of it is"
    )
    dead_branch_yr: Number = Field(
        0, ge=0, le=1000, description="Years that a dead branch 2 cm thick stays on the stem"
    )
    contrast: Share = Field(
        0, description="How strongly `render` shows the marks of bark, and single leaves in shade"
    )
    spring_colour: Colour | None = Field(None, description="Of the leaves, if not `leaf_colour`")
    autumn_colour: Colour | None = Field(None, description="Of the leaves, if not `leaf_colour`")
