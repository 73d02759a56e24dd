"""Where new shoots grow.

A rule's `propose` adds to the tree's proposals. It changes no segment, since it may be run again.
It may also `germinate` each segment of a seedling. It multiplies its shoots by `pace_of(tree)`.

A site index, an inventory and a scan need more of a rule. Its keys answer to `HeightCurve`, and its
`leader_rise_m` gives the height of the leader's tip, and its next rise at a pace of 1, by the
equation that `propose` uses.
"""

import functools
from typing import ClassVar, Protocol, runtime_checkable

import numpy as np

from treegrowth.core.compiling import Array, Batch, Numbers, Record, Records, kernel
from treegrowth.models.branch.engine.traits import traits_of
from treegrowth.models.branch.rules.keys import RuleKeys

# From the mean and top trees of class 1 in the yield tables of Albert et al. (2021).
_BEND_M = 0.035


class BranchingKeys(RuleKeys):
    stream: ClassVar[int | None] = 0  # the tree's own, as in 0.1.0
    working_values: ClassVar[tuple[str, ...]] = ()  # of its scratch, that users' rules may read

    @property
    def flushes(self) -> int:
        """The times in a year that its trees grow, and have their light renewed."""
        return 1

    @property
    def is_shy(self) -> bool:
        """Whether its shoots heed which tree's crown they are in."""
        return False

    @property
    def sprouts(self) -> bool | None:
        """Whether its trees' bare wood has dormant buds. None if the rule knows of no such."""
        return None

    def tallest_m(self, years: int, length_m: float) -> float:
        """A height that no tree of this age can pass, with segments of this length."""
        raise NotImplementedError

    def usual_bend(self, top_dbh_m: float) -> float:
        """Where Näslund's curve of height on dbh has half of its bend, over the top dbh."""
        return min(_BEND_M / top_dbh_m, 1.0)

    def fields_of_measured(self, height_share: Array) -> dict[str, Array]:
        """Its own fields, for trees of these shares of an open leader's height at their ages."""
        return {}

    def fields_of_scanned(
        self, parent: Array, diameter_m: Array, length_m: float, generator: np.random.Generator
    ) -> dict[str, Array]:
        """Its own fields, for the segments of a tree that it did not grow."""
        return {}


@runtime_checkable
class HeightCurve(Protocol):
    def open_height_m(
        self, years: int, start_m: float, annual_mj_m2: float, mean_m_s: float
    ) -> float:
        """The height that a vigorous leader would reach with no shade and no shelter."""


@kernel
def pace_of(tree: Record) -> float:
    """The factor on all of a tree's shoots: its fitness and weather, unless it is steered."""
    return float(tree.steered_pace if tree.is_steered else tree.fitness * tree.weather_pace)


@kernel
def germinate(tree: Record, seedling: Record, species: Record, site: Record) -> None:
    pass


@kernel
def limbs_may_outgrow_leader() -> bool:
    return False


@kernel
def may_sprout(species: Record) -> bool:
    """Whether a tree that is cut to bare wood may live."""
    return False


@kernel
def is_sprout(segment: Batch) -> Numbers:
    """Whether a segment grew from a dormant bud in bare wood."""
    return False


@functools.lru_cache(64)
def own_traits(keys: BranchingKeys) -> Records:
    """As its kernels read them. A curve of height asks for them once for each of its years."""
    return traits_of([keys.numbers(None)])
