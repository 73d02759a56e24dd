"""Some of a run's years, to draw one after another."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from treegrowth.core.geometry import Geometry
from treegrowth.results.results import Results


@dataclass(frozen=True)
class Years(Sequence[Geometry]):
    """Each is made when it is asked for, since a forest's would not all fit in memory."""

    results: Results
    years: Sequence[int]
    with_dead: bool = False

    def __len__(self) -> int:
        return len(self.years)

    def __getitem__(self, index: Any) -> Any:
        # A copy, so that the arrays that drawing caches on it are freed with it.
        geometry = replace(self.results.geometry(self.years[index]))
        return self.results._with_dead(geometry) if self.with_dead else geometry
