"""Trees that start at their measured sizes, in any model."""

import warnings
from collections.abc import Sequence
from typing import Annotated, ClassVar, Self

import numpy as np
from pydantic import Field, Tag, model_validator

from treegrowth.core.errors import InputError
from treegrowth.io.read.positions import has_positions
from treegrowth.io.read.quantities import OF_TREES
from treegrowth.io.read.tables import Table
from treegrowth.scene.parts.frame import Frame
from treegrowth.scene.parts.obstacles import Floats, Obstacle
from treegrowth.scene.parts.planting import Planting, Scatter, place, require_open_ground
from treegrowth.scene.parts.plot import Plot
from treegrowth.scene.parts.surveys import survey
from treegrowth.scene.schema import Count, Real, chosen_by, form, within

Age = Annotated[Count, within(0, 1_000)]
Dbh = Annotated[Real, within(0, OF_TREES["dbh_m"].possible[1])]
Height = Annotated[Real, within(0, 200)]

SIZES = ("dbh_m", "height_m", "crown_base_m", "age_yr")
_CANDIDATES = 8  # places that are drawn for each tree that has none
_MOST_SPREAD_OUT = 20_000
_DENSEST_M2_HA = 300


class Measured(Planting):
    """Once its table is read, it has a list of each size, with 0 for one that was not measured."""

    table_keys: ClassVar[tuple[str, ...]] = (*Planting.table_keys, "inventory")

    inventory: str | None = Field(
        None,
        description="A table of standing trees: `dbh_cm`, and any of `x_m`, `y_m`, `species`, "
        "`height_m`, `crown_base_m` and `age_yr`",
    )
    age_yr: (
        Annotated[
            Annotated[Age, Tag(form("False"))] | Annotated[tuple[Age, ...], Tag(form("True"))],
            chosen_by(lambda value: isinstance(value, list | tuple), ""),
        ]
        | None
    ) = Field(None, description="The age of standing trees that have none in their table")
    dbh_m: tuple[Dbh, ...] | None = Field(None, description="An inventory as lists, by `at_m`")
    height_m: tuple[Height, ...] | None = Field(None, description="The same; 0 is not measured")
    crown_base_m: tuple[Height, ...] | None = Field(None, description="The same")

    @property
    def table_key(self) -> str | None:
        return super().table_key if self.inventory is None else "inventory"

    @property
    def stands_already(self) -> bool:
        return self.inventory is not None or self.dbh_m is not None

    @model_validator(mode="after")
    def _check(self) -> Self:
        self._require_one_of("at_m", "grid", "random", "file", "inventory")
        return self

    @model_validator(mode="after")
    def _check_sizes(self) -> Self:
        for key in (key for key in SIZES if getattr(self, key) is not None):
            if not self.stands_already:
                raise InputError("applies only to an `inventory`; remove it", key=(key,))
            sizes = getattr(self, key)
            if isinstance(sizes, tuple) and len(sizes) != len(self.at_m or ()):
                raise InputError("as a list needs a value for each point of at_m", key=(key,))
        if self.stands_already and self.year:
            raise InputError("must be 0 for trees that stand already; remove it", key=("year",))
        return self

    def sizes(self, key: str) -> Floats:
        """One of `SIZES` for each of its standing trees."""
        return np.broadcast_to(np.array(getattr(self, key) or 0, float), len(self.at_m or ()))

    def columns_of(
        self, table: Table, plot: Plot, obstacles: Sequence[Obstacle], frame: Frame
    ) -> tuple[list[int], dict[str, Floats]]:
        if self.inventory is None:
            return super().columns_of(table, plot, obstacles, frame)
        is_mapped = has_positions(table) or bool(table.among("x_m", "y_m"))
        trees = self.survey_of(table, plot, frame) if is_mapped else survey(table, None, plot)
        columns = {key: np.zeros(len(table.rows)) for key in SIZES}
        for key in dict.fromkeys(["dbh_m", *table.among(*SIZES)]):
            columns[key] = np.nan_to_num(trees.sizes(key)).round(9)
        ages_yr = np.where(columns["age_yr"] > 0, np.ceil(columns["age_yr"]), self.age_yr or 0)
        columns["age_yr"] = ages_yr.astype(int)
        _require_possible(table, trees.rows, columns, plot)
        points_m = trees.points_m
        if points_m is None:
            points_m = np.zeros((len(table.rows), 2))
            points_m[trees.rows] = _spread_out(columns["dbh_m"][trees.rows], plot, obstacles)
            size = f"{plot.width_m:g} x {plot.depth_m:g} m"
            note = f"has no positions, so its trees were spread at random over the plot of {size}"
            warnings.warn(f"{table.file}: {note}; `plot` must have its true area", stacklevel=2)
        try:
            require_open_ground(points_m[trees.rows], plot, obstacles)
        except InputError as error:
            line = table.lines[trees.rows[int(error.key[1])]]
            raise InputError(error.problem, table.file, line) from None
        return trees.rows, columns | {"at_m": points_m}


def _require_possible(table: Table, rows: list[int], sizes: dict[str, Floats], plot: Plot) -> None:
    dbh_m, height_m, base_m, age_yr = (sizes[key][rows] for key in SIZES)
    faults = {
        "has neither a dbh nor a height; give one, or remove the row": dbh_m + height_m == 0,
        "has a dbh, but is under 1.3 m tall; correct one of them": (dbh_m > 0)
        & (height_m > 0)
        & (height_m < 1.3),
        "has its crown base at or above its top; correct one of them": (height_m > 0)
        & (base_m >= height_m),
        "is over 1,000 years old; leave its age empty": age_yr > 1_000,
    }
    for fault, found in faults.items():
        if found.any():
            raise InputError(f"the tree {fault}", table.file, table.lines[rows[found.argmax()]])
    if (basal_area_m2_ha := np.pi / 4 * (dbh_m**2).sum() / plot.area_m2 * 1e4) > _DENSEST_M2_HA:
        problem = (
            f"has {basal_area_m2_ha:,.0f} m2/ha of basal area on this plot, which no stand has"
        )
        raise InputError(f"{problem}; give `plot` the size that was measured", table.file)


def _spread_out(dbh_m: Floats, plot: Plot, obstacles: Sequence[Obstacle]) -> Floats:
    """The thickest first, each tree takes the one of a few random places that has most room."""
    count, sides_m = len(dbh_m), np.array([plot.width_m, plot.depth_m])
    tries = _CANDIDATES if count <= _MOST_SPREAD_OUT else 1
    (drawn_m,) = place([Planting(random=Scatter(count=count * tries))], plot, obstacles, 0)
    drawn_m = drawn_m.round(4).reshape(count, tries, 2)
    chosen_m = drawn_m[:, 0].copy()
    for turn in range(1, count * (tries > 1)):
        away_m = np.abs(drawn_m[turn, :, None] - chosen_m[:turn])
        room_m2 = (np.minimum(away_m, sides_m - away_m) ** 2).sum(axis=2).min(axis=1)
        chosen_m[turn] = drawn_m[turn, room_m2.argmax()]
    return np.asarray(chosen_m[np.argsort(-dbh_m, kind="stable").argsort()])
