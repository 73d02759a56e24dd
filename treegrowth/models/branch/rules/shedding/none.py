"""No branch is ever shed, which shows what shedding does."""

from typing import Literal

from pydantic import Field

from treegrowth.core.compiling import Record, Table, kernel
from treegrowth.core.simd.tables import batch
from treegrowth.core.simd.values import WIDTH
from treegrowth.models.branch.engine.records import World
from treegrowth.models.branch.rules.keys import RuleKeys


class Keys(RuleKeys):
    rule: Literal["none"] = Field(description="No branch is ever shed")


@kernel
def doom(tree: Record, segments: Table, scratch: Table, species: Record, world: World) -> None:
    for start in range(0, len(segments), WIDTH):
        batch(scratch, start).doomed = False
