"""Where new shoots grow.

A rule's `propose` adds to the tree's proposals. It changes no segment, since it may be run again.
It may also `germinate` a seedling's one segment.
"""

from typing import ClassVar

from treegrowth.core.compiling import Record, kernel
from treegrowth.models.branch.rules.keys import RuleKeys


class BranchingKeys(RuleKeys):
    stream: ClassVar[int | None] = 0  # the tree's own, as in 0.1.0

    @property
    def flushes(self) -> int:
        """The times in a year that its trees grow, and have their light renewed."""
        return 1

    @property
    def is_shy(self) -> bool:
        """Whether its shoots heed which tree's crown they are in."""
        return False

    def tallest_m(self, years: int, length_m: float) -> float:
        """A height that no tree of this age can pass, with segments of this length."""
        raise NotImplementedError


@kernel
def germinate(tree: Record, seedling: Record, site: Record) -> None:
    pass
