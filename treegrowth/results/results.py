"""Everything that a run has produced so far."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from treegrowth.core.compiling import Records
from treegrowth.core.errors import InputError
from treegrowth.core.geometry import Geometry, describe_numbers
from treegrowth.results.cylinders import cylinder_table
from treegrowth.results.stored import Stored
from treegrowth.results.walking import Segment
from treegrowth.scene.common import Scene
from treegrowth.scene.registry import fleshing_out

if TYPE_CHECKING:
    import pandas as pd

    from treegrowth.results.dead_branches import DeadBranches


@dataclass(eq=False, repr=False)
class Results:
    """The tables and shapes of a run."""

    _stored: Stored

    def __post_init__(self) -> None:
        """Give the geometries their scene's unit of time, which a file does not keep twice."""
        unit, kept = self.scene.time_unit, self._stored.geometries
        if any(geometry.time_unit != unit for geometry in kept.values()):
            timed = {year: replace(geometry, time_unit=unit) for year, geometry in kept.items()}
            self._stored = replace(self._stored, geometries=timed)

    def __repr__(self) -> str:
        living, unit = len(self._stored.geometries[self.year].trees), self.scene.time_unit
        return f"<{type(self).__name__} of {self.year} {unit}s, with {living} living trees>"

    @property
    def scene(self) -> Scene:
        """The scene, with every default and species filled in."""
        return self._stored.scene

    def _in_season(self, season: str) -> Self:
        """The same, to be drawn with the leaves of a season."""
        from treegrowth.meshes.seasons import in_season

        scene = in_season(self.scene, season)
        return self if scene is self.scene else type(self)(replace(self._stored, scene=scene))

    @property
    def summary(self) -> dict[str, Any]:
        """As `summary.json`."""
        return dict(self._stored.summary)

    @property
    def year(self) -> int:
        """The last completed year or, in the organ model, day."""
        return int(self._stored.summary["years"])

    @property
    def snapshot_years(self) -> list[int]:
        """The years whose geometry was kept."""
        return list(self._stored.geometries)

    @cached_property
    def trees(self) -> "pd.DataFrame":
        """A row for each living tree in each year."""
        return self._frame("trees")

    @cached_property
    def stand(self) -> "pd.DataFrame":
        """A row for each year."""
        return self._frame("stand")

    @cached_property
    def removals(self) -> "pd.DataFrame":
        """A row for each tree that died or was cut, as it was last measured."""
        return self._frame("removals")

    @cached_property
    def months(self) -> "pd.DataFrame":
        """In a scene with `weather`, a row for each month: its photosynthesis and its water."""
        if "months" not in self._stored.tables:
            raise AttributeError("the run has no months, since its scene has no `weather`")
        return self._frame("months")

    @cached_property
    def seeds(self) -> "pd.DataFrame":
        """In a model that follows each seed, a row for each on the ground or dead in each year."""
        return self._frame("seeds")

    @cached_property
    def segments(self) -> "pd.DataFrame":
        """The cylinder table of the last year."""
        return self.segments_in(self.year)

    def segments_in(self, year: int) -> "pd.DataFrame":
        """The cylinder table of one of the `snapshot_years`."""
        return cylinder_table(self.geometry(year))

    @cached_property
    def dead_branches(self) -> "pd.DataFrame":
        """A cylinder table of the dead branches that the trees carry in the last year."""
        return self.dead_branches_in(self.year)

    def dead_branches_in(self, year: int) -> "pd.DataFrame":
        """The same for one of the `snapshot_years`."""
        from treegrowth.structure.dead_wood import dead_wood_of

        wood = dead_wood_of(self._with_dead(self.geometry(year)))
        return cylinder_table(wood).assign(died_year=wood.cylinders["died_year"].astype(np.int64))

    def tree(self, tree: int = 0, year: int | None = None) -> Segment:
        """The first segment of a living tree, from which the rest can be walked."""
        return Segment.base_of(self.geometry(year).of_tree(tree))

    def stability(self, year: int | None = None) -> "pd.DataFrame":
        """A row for each tree of one of the `snapshot_years`: its critical winds, sway and safety.

        The winds are gusts above the canopy, as a `storm` takes them, from the side that the
        scene's wind comes from.
        """
        from treegrowth.results.stability import stability_table

        return stability_table(self._stored, self.geometry(year), self.trees)

    def geometry(self, year: int | None = None) -> Geometry:
        """Internal: the shapes of a kept year as arrays, by default those of the last."""
        year, unit = self.year if year is None else year, self.scene.time_unit
        if year not in self._stored.geometries:
            raise InputError(
                f"the geometry of {unit} {year} was not kept; choose from "
                f"{describe_numbers(self.snapshot_years)}, or grow again with snapshot_every: 1"
            )
        whole: Geometry = fleshing_out(self.scene.model)(self._stored.geometries[year])
        return whole

    def _with_dead(self, geometry: Geometry, most: float = math.inf) -> Geometry:
        """Some of a year's trees, or a sketch of them, with up to about `most` dead branches."""
        return self._dead.hung_on(geometry, most) if "knots" in self._stored.state else geometry

    @cached_property
    def _dead(self) -> "DeadBranches":
        from treegrowth.results.dead_branches import DeadBranches

        return DeadBranches(self._stored)

    def _last_rows(self, table: str) -> Records:
        rows = self._stored.tables[table]
        return rows[rows[self.scene.time_unit] == self.year]

    def _frame(self, table: str) -> "pd.DataFrame":
        import pandas as pd

        if table not in self._stored.tables:
            raise AttributeError(f"the model '{self.scene.model}' has no {table}")
        rows, labels = self._stored.tables[table], self._stored.labels
        return pd.DataFrame(
            {
                name: np.array(labels[name], object)[rows[name]] if name in labels else rows[name]
                for name in rows.dtype.names
            }
        )
