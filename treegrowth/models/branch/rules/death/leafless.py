"""As published: a tree lives while it has a leaf, and leafless wood never falls."""

from typing import Literal

from pydantic import Field

from treegrowth.core.compiling import Record, kernel
from treegrowth.models.branch.rules.keys import RuleKeys

LEFT_STANDING = True


class Keys(RuleKeys):
    rule: Literal["leafless"] = Field(
        description="A tree dies with its last leaf, and stays standing. It is the default under "
        "the shedding rule `thickening`"
    )


@kernel
def starves(tree: Record) -> bool:
    return False
