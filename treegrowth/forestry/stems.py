"""The history of a run's stems, from its state."""

from functools import cached_property

import numpy as np

from treegrowth.core.compiling import Array, Records
from treegrowth.core.errors import InputError
from treegrowth.core.records import DamageError, adopt, require_within
from treegrowth.models.branch.engine import stem_history
from treegrowth.models.branch.scene import BranchScene
from treegrowth.results.stored import Stored
from treegrowth.results.validate_run import damaged

_PLANTED = np.dtype([("number", "i8"), ("planted_year", "i8"), ("is_planted", "?")])


class Stems:
    """`years` has a row for each stem in each year, whose sections start at `first`."""

    def __init__(self, stored: Stored) -> None:
        if not isinstance(scene := stored.scene, BranchScene):
            raise InputError(
                f"the model '{scene.model}' has no rings or logs; the branch model has"
            )
        if "stem_years" not in (state := stored.state):
            problem = "the run is from a release that kept no history of its stems"
            raise InputError(f"{problem}; grow it again from its scene.yaml")
        self.scene = scene
        try:
            stem_history.require_sound_history(state, scene.market is not None)
            self.years = adopt(state["stem_years"], stem_history.STEM_YEAR)
            self.diameters_m = np.ascontiguousarray(state["sections"]["diameter_m"], np.float32)
            self.qualities = adopt(state["qualities"], stem_history.QUALITY)
            self.knots = adopt(state["knots"], stem_history.KNOT)
            self.prunings = stem_history.prunings_in(state)
            trees = adopt(state["trees"], _PLANTED, {"is_planted": True})
            self.tree_count = int(trees["number"].max()) + 1
            self.planted_years = trees["planted_year"][trees["is_planted"]]
            for rows in (self.years, self.knots):
                require_within(rows, "tree", 0, self.tree_count - 1)
                require_within(rows, "height_m", 0, 1e4)
        except (DamageError, LookupError, TypeError, ValueError) as error:
            if stored.file is None:
                raise
            raise damaged(stored.file, error) from None

    @cached_property
    def first(self) -> Array:
        return np.asarray(np.cumsum(self.years["sections"]) - self.years["sections"])

    def of_tree(self, tree: int) -> tuple[Records, Array]:
        """A tree's years, and its main stem's diameters by year and section: 0 above its top."""
        rows = np.flatnonzero((self.years["tree"] == tree) & ~self.years["is_side"])
        # In the year of a coppicing, the stem that was cut comes before its stump.
        if not len(rows := rows[np.unique(self.years["year"][rows], return_index=True)[1]]):
            known = f"its trees are numbered from 0 to {self.tree_count - 1}"
            raise InputError(f"the run has no rings of tree {tree}; {known}")
        counts = self.years["sections"][rows]
        sections = np.arange(counts.max())
        reached = sections < counts[:, None]
        diameters_m = np.zeros(reached.shape)
        diameters_m[reached] = self.diameters_m[(self.first[rows, None] + sections)[reached]]
        return self.years[rows], diameters_m


def section_heights_m(count: int) -> Array:
    """The heights of a stem's lowest sections."""
    steps_m = stem_history.SECTION_STEP_M * np.arange(count)
    return np.round(stem_history.LOWEST_SECTION_M + steps_m, 6)
