"""A user's own rule of buds."""

from typing import ClassVar

import numpy as np

from treegrowth.core.compiling import Record, Table, kernel
from treegrowth.core.rng import subkey, uniform
from treegrowth.models.branch.engine.records import World
from treegrowth.models.branch.engine.topology import list_selected
from treegrowth.models.branch.engine.user_calls import BUDS, ask_user
from treegrowth.models.branch.rules.keys import UserKeys

SCRATCH = {"bud_chance": "f4"}

_MOST_CHILDREN = 255  # that a segment can count
_OWN_DRAW = -100  # among a node's draws


class Keys(UserKeys):
    needs: ClassVar[dict[str, str]] = {"branching": "flow"}


@kernel
def relist(
    tree: Record, segments: Table, scratch: Table, world: World, key: np.uint64, count: int
) -> int:
    """A tip grows on as it would. Any other segment may break a bud, be it bare or crowded."""
    for i in range(len(segments)):
        scratch[i].bud_chance = min(max(scratch[i].due_buds, 0), 1) * (segments[i].children > 0)
    ask_user(BUDS, tree, world)
    for i in range(len(segments)):
        node, row = segments[i], scratch[i]
        if node.children:
            draw = uniform(subkey(key, -1 - node.segment_id), _OWN_DRAW)
            row.selected = draw < row.bud_chance and node.children < _MOST_CHILDREN
    return list_selected(scratch)


@kernel
def has_last_word() -> bool:
    return True
