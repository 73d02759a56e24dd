"""A user's own rule of shedding."""

from treegrowth.core.compiling import Record, Table, kernel
from treegrowth.models.branch.engine.records import World
from treegrowth.models.branch.engine.user_calls import SHEDDING, ask_user
from treegrowth.models.branch.rules.keys import UserKeys


class Keys(UserKeys):
    pass


@kernel
def doom(tree: Record, segments: Table, scratch: Table, species: Record, world: World) -> None:
    ask_user(SHEDDING, tree, world)
