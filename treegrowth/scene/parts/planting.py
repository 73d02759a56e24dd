"""Where trees are planted."""

import math
import warnings
from collections.abc import Sequence
from itertools import groupby
from pathlib import Path
from typing import Annotated, ClassVar, Literal, Self

import numpy as np
import numpy.typing as npt
from pydantic import Field, Tag, model_validator

from treegrowth.core import limits
from treegrowth.core.errors import InputError, KeyPath
from treegrowth.io.read.sheets import listed
from treegrowth.io.read.tables import Table
from treegrowth.io.read.tallies import weighty_columns
from treegrowth.scene.parts.cruises import Sample
from treegrowth.scene.parts.frame import Frame, are_outside
from treegrowth.scene.parts.obstacles import Floats, Obstacle
from treegrowth.scene.parts.plot import Plot
from treegrowth.scene.parts.surveys import Survey, points_on_plot, require_trees, survey
from treegrowth.scene.schema import (
    Count,
    Number,
    Real,
    Section,
    Switch,
    chosen_by,
    form,
    validate,
    within,
)

DEFAULT_SPECIES = "broadleaf"

Spacing = Annotated[Real, within(1e-3, 1e12)]

# Obstacles are probed just above the ground, on which their floors lie.
_PROBE_HEIGHT_M = 0.05
_SIZES = ("dbh_m", "height_m", "basal_diameter_m", "crown_base_m", "crown_width_m")
_BYTES_PER_POINT = 120  # while they are placed


class Grid(Section):
    spacing_m: Annotated[
        Annotated[Spacing, Tag(form("False"))]
        | Annotated[tuple[Spacing, Spacing], Tag(form("True"))],
        chosen_by(lambda value: isinstance(value, list | tuple), ""),
    ] = Field(description="Distance between neighbours, or a pair: to the east, to the north")
    pattern: Literal["square", "rectangular", "hexagonal", "random"] = Field(
        "square", description="`random` scatters as many trees as the square grid holds"
    )

    def steps_m(self) -> tuple[float, float]:
        """The distances between the trees of a row and between rows."""
        if isinstance(self.spacing_m, tuple):
            return self.spacing_m
        row_factor = math.sqrt(3) / 2 if self.pattern == "hexagonal" else 1
        return self.spacing_m, self.spacing_m * row_factor

    def shape(self, plot: Plot) -> tuple[int, int]:
        """The trees in a row, and the rows."""
        east_m, north_m = self.steps_m()
        return round(plot.width_m / east_m), round(plot.depth_m / north_m)


class Scatter(Section):
    count: Count = Field(ge=1, description="Number of trees, placed uniformly at random")


class Planting(Section):
    table_keys: ClassVar[tuple[str, ...]] = ("file", "origin_m", "crop")  # gone once it is read
    file_gives_sizes: ClassVar[bool] = False

    species: str = Field(
        DEFAULT_SPECIES, description="A shipped name, a path, or a key of `species`"
    )
    year: Count = Field(0, description="The year at whose end the seedlings are set")
    at_m: tuple[tuple[Number, Number], ...] | None = Field(None, description="Points, as [x, y]")
    grid: Grid | None = None
    random: Scatter | None = None
    file: str | None = Field(None, description="A table of `x_m`, `y_m` and optionally `species`")
    origin_m: tuple[Number, Number] | None = Field(
        None, description="The plot's south-west corner in the table's coordinates"
    )
    crop: Switch | None = Field(
        None, description="Whether to leave out the table's trees that are outside the plot"
    )

    @property
    def table_key(self) -> str | None:
        """The key that names its table, until that is read."""
        return None if self.file is None else "file"

    @property
    def stands_already(self) -> bool:
        """Whether its trees start at a size."""
        return False

    def with_scan_read(self, folder: Path) -> Self:
        """With the scan that it names, if any, in the place of the name."""
        return self

    def sample_ha(self, table: Table | None) -> Sample | None:
        """Its trees by the hectare, if it gives them so, and would fill a plot of any size."""
        return None

    def with_trees_built(self, plot: Plot, obstacles: Sequence[Obstacle], frame: Frame) -> Self:
        """With single trees in the place of a stand's means, if it has those."""
        return self

    @model_validator(mode="after")
    def _check_table_keys(self) -> Self:
        for key in ("origin_m", "crop"):
            if not self.table_key and getattr(self, key) is not None:
                raise InputError(
                    "applies only to a `file` or an `inventory`; remove it", key=(key,)
                )
        return self

    @model_validator(mode="after")
    def _check(self) -> Self:
        self._require_one_of("at_m", "grid", "random", "file")
        return self

    def count(self, plot: Plot) -> int:
        """The trees that it places, if no obstacle is in the way."""
        if self.grid:
            return math.prod(self.grid.shape(plot))
        return self.random.count if self.random else len(self.at_m or ())

    def survey_of(
        self, table: Table, plot: Plot, frame: Frame, *, may_share_points: bool = False
    ) -> Survey:
        """The trees of its table, at their points on the plot."""
        require_trees(table)
        _require_few(len(table.rows), table.file)
        points_m = points_on_plot(table, plot, frame, self.origin_m, bool(self.crop))
        return survey(table, points_m, plot, may_share_points=may_share_points)

    def columns_of(
        self, table: Table, plot: Plot, obstacles: Sequence[Obstacle], frame: Frame
    ) -> tuple[list[int], dict[str, Floats]]:
        """The rows of its table that are planted, and each key that they give a value a row."""
        trees = self.survey_of(table, plot, frame)
        assert trees.points_m is not None
        try:
            require_open_ground(trees.points_m[trees.rows], plot, obstacles)
        except InputError as error:
            line = table.lines[trees.rows[int(error.key[1])]]
            raise InputError(error.problem, table.file, line) from None
        return trees.rows, {"at_m": trees.points_m}

    def by_species(
        self, columns: dict[str, Floats], species_of_row: dict[int, str], key: KeyPath
    ) -> list[Self]:
        """Its table as plantings of one species each. Rows keep their order, and their numbers."""
        shared = {k: v for k, v in self.to_dict().items() if k not in self.table_keys}
        plantings = []
        for name, run in groupby(species_of_row, species_of_row.__getitem__):
            own = list(run)
            by_row = {column: values[own].tolist() for column, values in columns.items()}
            plantings.append(validate(type(self), shared | by_row | {"species": name}, key))
        return plantings

    def warn_of_unused(self, table: Table) -> None:
        """Name the columns of its table that were not read, and what follows from that."""
        results = []
        if weighty := weighty_note(table):
            results.append(weighty)
        if any(map(table.has, _SIZES)) and not (self.stands_already or self.file_gives_sizes):
            remedy = "to start from measured trees, give the table as an `inventory`"
            results.append(f"a `file` sets seedlings, so {remedy} of the branch model or Vida")
        if not table.has("species") and "species" not in self.model_fields_set:
            results.append(f"no column is named `species`, so every tree is {self.species}")
        table.warn_of_unused("; ".join(results))

    def species_in(self, table: Table) -> list[str]:
        """The species of each row of its table, which is empty where the row names none."""
        if not table.among("species"):
            return [""] * len(table.rows)
        cells = table.texts("species")
        if "" in cells and "species" not in self.model_fields_set:
            problem = f"is empty, and such rows were taken for {self.species}"
            problem += "; fill them in, or give a `species` beside `file`"
            empty = InputError(problem, table.file, table.lines[cells.index("")], ("species",))
            warnings.warn(str(empty), stacklevel=2)
        return cells


def weighty_note(table: Table) -> str:
    """What to say of the unread columns that could make the stand another one. Empty if none."""
    if not (names := [f"'{heading.written}'" for heading in weighty_columns(table)]):
        return ""
    problem = f"{listed(names)} could change the count of trees, or say which are dead"
    remedy = "an inventory reads `count`, `stems_ha`, `plot`, `plot_area_m2` and `status`"
    return f"{problem}, so check that ({remedy})"


def _require_few(trees: int, file: object = None) -> None:
    if trees > limits.TREES:
        problem = f"holds {trees:,} trees and the limit is {limits.TREES:,}; plant fewer"
        raise InputError(problem, file, key=() if file else ("planting",))
    limits.require_memory(trees * _BYTES_PER_POINT, "the planting", "plant fewer", file)


def place(
    plantings: Sequence[Planting], plot: Plot, obstacles: Sequence[Obstacle], seed: int
) -> list[Floats]:
    """The x and y of each planting's trees. Trees are numbered in this order."""
    _require_few(sum(planting.count(plot) for planting in plantings))
    placed = []
    for index, planting in enumerate(plantings):
        generator = np.random.Generator(np.random.PCG64([seed, index]))
        try:
            placed.append(_points(planting, plot, obstacles, generator))
        except InputError as error:
            raise error.under("planting", index) from None
    return placed


def _points(
    planting: Planting, plot: Plot, obstacles: Sequence[Obstacle], generator: np.random.Generator
) -> Floats:
    if planting.at_m is not None:
        points = np.array(planting.at_m, dtype=float).reshape(-1, 2)
        require_open_ground(points, plot, obstacles)
    elif planting.grid and planting.grid.pattern != "random":
        points = _lattice(planting.grid, plot)
        points = points[~are_blocked(points, obstacles)]
    else:
        points = _scatter(planting.count(plot), plot, obstacles, generator)
    if not len(points):
        raise InputError("places no tree; give points, a closer spacing or more open ground")
    return points


def require_open_ground(points: Floats, plot: Plot, obstacles: Sequence[Obstacle]) -> None:
    """Refuse the first point that is outside the plot, inside an obstacle, or repeated."""
    repeated = np.ones(len(points), dtype=bool)
    repeated[np.unique(points, axis=0, return_index=True)[1]] = False
    extent = f"(0, 0) to ({plot.width_m:g}, {plot.depth_m:g})"
    faults = {
        f"is outside the plot, which runs from {extent}; move it, or enlarge the plot": (
            are_outside(points, plot)
        ),
        "is inside an obstacle; move one of them": are_blocked(points, obstacles),
        "is given twice; keep one": repeated,
    }
    for fault, found in faults.items():
        if found.any():
            row = int(found.argmax())
            x_m, y_m = points[row]
            raise InputError(f"the tree at ({x_m:g}, {y_m:g}) {fault}", key=("at_m", row))


def _lattice(grid: Grid, plot: Plot) -> Floats:
    columns, rows = grid.shape(plot)
    row, column = np.divmod(np.arange(rows * columns), max(columns, 1))
    stagger = (row % 2 - 0.5) / 2 if grid.pattern == "hexagonal" else 0
    points = np.column_stack([column + 0.5 + stagger, row + 0.5]) * grid.steps_m()
    return np.asarray(np.minimum(points, (plot.width_m, plot.depth_m)))


def _scatter(
    count: int, plot: Plot, obstacles: Sequence[Obstacle], generator: np.random.Generator
) -> Floats:
    points = np.empty((0, 2))
    for _ in range(100):
        drawn = generator.random((max(count, 64), 2)) * (plot.width_m, plot.depth_m)
        points = np.concatenate([points, drawn[~are_blocked(drawn, obstacles)]])
        if len(points) >= count:
            return points[:count]
    raise InputError("finds too little open ground between the obstacles; plant fewer trees")


def are_blocked(points: Floats, obstacles: Sequence[Obstacle]) -> npt.NDArray[np.bool_]:
    probes = np.column_stack([points, np.full(len(points), _PROBE_HEIGHT_M)])
    blocked = np.zeros(len(points), dtype=bool)
    for obstacle in obstacles:
        blocked |= obstacle.contains(probes)
    return blocked
