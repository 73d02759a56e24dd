"""Side buds break where the rule of branching has them break."""

from typing import Literal

from pydantic import Field

from treegrowth.models.branch.rules.keys import RuleKeys


class Keys(RuleKeys):
    rule: Literal["branching"] = Field(description="As the rule of branching has it; the default")
