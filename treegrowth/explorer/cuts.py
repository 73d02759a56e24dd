"""Cuts by hand, and the changes after which they would miss what was clicked."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from treegrowth.explorer.picking import CUT_LIMB, Action, Pick

_REPLANTING = ("Spacing (m)", "Plot side (m)")  # these give the trees other numbers


class Cut(NamedTuple):
    action: Action
    pick: Pick
    among_seedlings: bool = False  # in a scene with `regeneration`

    @property
    def is_fragile(self) -> bool:
        """Whether it names something that got its number as the trees grew."""
        return self.action is CUT_LIMB or self.among_seedlings

    @property
    def words(self) -> str:
        return f"{self.action.words.format(self.pick.tree)} in year {self.pick.year}"

    @property
    def event(self) -> dict[str, Any]:
        return {"year": self.pick.year, **self.action.event(self.pick)}


def after_change(cuts: Sequence[Cut], label: str, entry: Any) -> list[Cut]:
    """Those that still hold once a setting has this entry. Any but the years changes each limb."""
    if label == "Years":
        return [cut for cut in cuts if cut.pick.year <= entry]
    return [cut for cut in cuts if not cut.is_fragile and label not in _REPLANTING]


def before_cut(cuts: Sequence[Cut], year: int) -> list[Cut]:
    """Those that still hold after one more in this year, from which other limbs will grow."""
    return [cut for cut in cuts if not cut.is_fragile or cut.pick.year <= year]
