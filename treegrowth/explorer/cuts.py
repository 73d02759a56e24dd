"""Cuts by hand, and the changes after which they would miss what was clicked."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from treegrowth.explorer.picking import CUT_LIMB, Action, Pick

_REPLANTING = ("Spacing (m)", "Plot side (m)")  # these give the trees other numbers


class Cut(NamedTuple):
    action: Action
    pick: Pick

    @property
    def words(self) -> str:
        return f"{self.action.words} {self.pick.tree} in year {self.pick.year}"

    @property
    def event(self) -> dict[str, Any]:
        return {"year": self.pick.year, **self.action.event(self.pick)}


def after_change(cuts: Sequence[Cut], label: str, entry: Any) -> list[Cut]:
    """Those that still hold once a setting has this entry. Any but the years changes each limb."""
    if label == "Years":
        return [cut for cut in cuts if cut.pick.year <= entry]
    return [cut for cut in cuts if cut.action is not CUT_LIMB and label not in _REPLANTING]


def before_cut(cuts: Sequence[Cut], year: int) -> list[Cut]:
    """Those that still hold after one more in this year, from which other limbs will grow."""
    return [cut for cut in cuts if cut.action is not CUT_LIMB or cut.pick.year <= year]
