"""The trees that a landscape starts from: scattered, or read from a table of mapped stems."""

import warnings
from collections.abc import Sequence
from typing import Annotated, Any, ClassVar, Self

import numpy as np
from pydantic import Field, Tag, model_validator

from treegrowth.core.errors import InputError
from treegrowth.io.read.quantities import OF_TREES
from treegrowth.io.read.sheets import warn_of_lines
from treegrowth.io.read.tables import Table
from treegrowth.scene.parts.frame import Frame
from treegrowth.scene.parts.obstacles import Floats, Obstacle
from treegrowth.scene.parts.planting import Planting, Scatter
from treegrowth.scene.parts.plot import Plot
from treegrowth.scene.parts.surveys import Survey
from treegrowth.scene.schema import Count, Number, Real, Section, chosen_by, form, within

Dbh = Annotated[Real, within(*OF_TREES["dbh_m"].possible)]
Height = Annotated[Real, within(0, 200)]


class DbhRange(Section):
    least: Dbh = Field(description="Each tree's dbh is drawn uniformly from this")
    most: Dbh = Field(description="To this")

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.most < self.least:
            raise InputError(f"must be at least {self.least:g}", key=("most",))
        return self


def _form(value: Any) -> str:
    if isinstance(value, dict | DbhRange):
        return "range"
    return "list" if isinstance(value, list | tuple) else "number"


class Density(Scatter):
    count: Count | None = Field(None, ge=1, description="Trees placed uniformly at random")  # type: ignore[assignment]
    per_ha: Number | None = Field(None, gt=0, description="Or so many for each hectare")

    @model_validator(mode="after")
    def _check(self) -> Self:
        self._require_one_of("count", "per_ha")
        return self


class Stand(Planting):
    file_gives_sizes: ClassVar[bool] = True

    species: str = Field("acer-rubrum", description="A shipped name, a path, or a key of `species`")
    year: Count = Field(0, description="The year at whose end the trees are set")
    random: Density | None = None
    file: str | None = Field(
        None, description="A table of `x_m`, `y_m` and optionally `dbh_m`, `height_m` and `species`"
    )
    dbh_m: Annotated[
        Annotated[Dbh, Tag(form("number"))]
        | Annotated[tuple[Dbh, ...], Tag(form("list"))]
        | Annotated[DbhRange, Tag(form("range"))],
        chosen_by(_form, ""),
    ] = Field(0, description="One for all, a list for `at_m`, or a range; 0 sets seedlings")
    height_m: Annotated[
        Annotated[Height, Tag(form("number"))] | Annotated[tuple[Height, ...], Tag(form("list"))],
        chosen_by(_form, "must be a number, or a list for at_m"),
    ] = Field(0, description="Of seedlings: one for all, or a list; 0 is a yearling's")

    @model_validator(mode="after")
    def _check_sizes(self) -> Self:
        for key in ("dbh_m", "height_m"):
            sizes = getattr(self, key)
            if isinstance(sizes, tuple) and (self.at_m is None or len(sizes) != len(self.at_m)):
                problem = "as a list needs a value for each point of at_m"
                remedy = "; a range is {least: 0.1, most: 0.4}" * (key == "dbh_m")
                raise InputError(problem + remedy, key=(key,))
        return self

    def count(self, plot: Plot) -> int:
        if self.random and self.random.per_ha:
            return round(self.random.per_ha * plot.area_m2 / 10_000)
        return super().count(plot)

    def columns_of(
        self, table: Table, plot: Plot, obstacles: Sequence[Obstacle], frame: Frame
    ) -> tuple[list[int], dict[str, Floats]]:
        trees = self.survey_of(table, plot, frame, may_share_points=True)
        assert trees.points_m is not None
        sizes = {key: trees.sizes(key) for key in table.among("dbh_m", "height_m")}
        rows = self._measured_rows(trees, sizes)
        return rows, {"at_m": np.round(trees.points_m, 9)} | self._filled(table, rows, sizes)

    def _measured_rows(self, trees: Survey, sizes: dict[str, Floats]) -> list[int]:
        """An empty dbh may be a seedling's, but a code says that a tree's is not known."""
        if "dbh_m" not in sizes or "dbh_m" in self.model_fields_set:
            return trees.rows
        table = trees.table
        unknown = {row for row in table.coded_rows("dbh_m") if np.isnan(sizes["dbh_m"][row])}
        if not (rows := [row for row in trees.rows if row not in unknown]):
            return trees.rows
        problem = " has no dbh, and was left out; to keep it, give one `dbh_m` beside `file`"
        warn_of_lines(table.file, [table.lines[r] for r in trees.rows if r in unknown], problem)
        return rows

    def _filled(self, table: Table, rows: list[int], sizes: dict[str, Floats]) -> dict[str, Floats]:
        if "dbh_m" not in sizes and not self.dbh_m:
            warnings.warn(
                f"{table.file} has no column such as `dbh_cm`, so its trees start as seedlings",
                stacklevel=2,
            )
        for key, cells in sizes.items():
            default, blank = getattr(self, key), np.zeros(len(cells), bool)
            blank[rows] = np.isnan(cells[rows])
            unsettled = key == "dbh_m" and key not in self.model_fields_set
            if blank.any() and (unsettled or isinstance(default, DbhRange)):
                problem = "is empty; write 0 for a seedling, or give one `dbh_m` beside `file`"
                raise InputError(problem, table.file, table.lines[blank.argmax()], (key,))
            if blank.any():
                cells[blank] = default
        return {key: np.round(cells, 9) for key, cells in sizes.items()}
