"""A user's own rule of direction."""

from treegrowth.core.compiling import Record, Table, kernel
from treegrowth.models.branch.engine.records import World
from treegrowth.models.branch.engine.user_calls import DIRECTION, ask_user
from treegrowth.models.branch.rules.keys import UserKeys


class Keys(UserKeys):
    pass


@kernel
def steer(tree: Record, segments: Table, scratch: Table, species: Record, world: World) -> None:
    ask_user(DIRECTION, tree, world)
