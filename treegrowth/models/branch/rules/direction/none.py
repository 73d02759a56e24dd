"""Nothing steers a shoot but the rule of branching."""

from typing import Literal

from pydantic import Field

from treegrowth.models.branch.rules.keys import RuleKeys

STEERS = False


class Keys(RuleKeys):
    rule: Literal["none"] = Field(description="Nothing steers the shoots; the default")
