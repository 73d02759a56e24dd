"""Wood stays where it grew."""

from typing import Literal

from pydantic import Field

from treegrowth.models.branch.rules.keys import RuleKeys

MOVES = False


class Keys(RuleKeys):
    rule: Literal["rigid"] = Field(description="Wood stays where it grew; the default")
