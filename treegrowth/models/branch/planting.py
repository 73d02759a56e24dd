"""A planting of the branch model, which may hold measured or scanned trees."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Self

import numpy as np
from pydantic import Field, Tag, model_validator

from treegrowth.core.compiling import Records
from treegrowth.core.errors import InputError
from treegrowth.io.read.tables import Table
from treegrowth.io.read.tallies import M2_PER_HA
from treegrowth.io.read.text import path_from
from treegrowth.scene.parts.cruises import Sample
from treegrowth.scene.parts.frame import Frame
from treegrowth.scene.parts.inventory import SIZES, Measured, built
from treegrowth.scene.parts.means import ASSUMED, Means
from treegrowth.scene.parts.obstacles import Obstacle
from treegrowth.scene.parts.plot import Plot
from treegrowth.scene.parts.scanned import ScannedTree
from treegrowth.scene.schema import Count, Number, Share, chosen_by, form, validate

SIZE = np.dtype([*((key, "f8") for key in SIZES), ("species", "i8"), ("stands", "?")])


class BranchPlanting(Measured):
    stand: Means | None = Field(None, description="Standing trees, of which only means are known")
    scan: (
        Annotated[
            Annotated[str, Tag(form("False"))] | Annotated[ScannedTree, Tag(form("True"))],
            chosen_by(lambda value: isinstance(value, dict | ScannedTree), ""),
        ]
        | None
    ) = Field(None, description="A scanned tree's file. That tree stands at each point")
    scan_tree: Count | None = Field(None, description="Its number, in a file of several")
    stock_height_m: Number | None = Field(
        None, gt=0, le=5, description="The mean height of its plants; one segment at the least"
    )
    survival: Share | None = Field(
        None, description="The chance that a plant lives through its first year; without it, 1"
    )

    @property
    def stands_already(self) -> bool:
        return super().stands_already or self.scan is not None or self.stand is not None

    @model_validator(mode="after")
    def _check(self) -> Self:
        self._require_one_of("at_m", "grid", "random", "file", "inventory", "stand")
        return self

    @model_validator(mode="after")
    def _check_scan(self) -> Self:
        if self.scan is not None and (self.at_m is None or self.dbh_m is not None):
            raise InputError("needs `at_m`, as in [[10, 10]], and no sizes", key=("scan",))
        if self.scan_tree is not None and not isinstance(self.scan, str):
            raise InputError("applies only to the file of a `scan`; remove it", key=("scan_tree",))
        return self

    @model_validator(mode="after")
    def _check_stock(self) -> Self:
        for key in ("stock_height_m", "survival"):
            if self.stands_already and getattr(self, key) is not None:
                raise InputError("applies only to seedlings; remove it", key=(key,))
        return self

    def tallest_m(self) -> float:
        """The height of its tallest standing tree, or of its stock, or 0."""
        if isinstance(self.scan, ScannedTree):
            return self.scan.model().height_m
        return max(self.height_m or [self.stock_height_m or 0])

    def sample_ha(self, table: Table | None) -> Sample | None:
        return self.stand.sample_ha() if self.stand else super().sample_ha(table)

    def with_trees_built(self, plot: Plot, obstacles: Sequence[Obstacle], frame: Frame) -> Self:
        if self.stand is None:
            return self
        sample, source = self.stand.sample_ha(), f"the stand of {self.species}"
        sample["trees"] *= plot.area_m2 / M2_PER_HA
        trees, points_m = built(sample, plot, obstacles, frame, source, [ASSUMED])
        sizes = {key: trees[key].round(6).tolist() for key in ("dbh_m", "height_m")}
        return validate(
            type(self), self.to_dict() | sizes | {"stand": None, "at_m": points_m.tolist()}
        )

    def with_scan_read(self, folder: Path) -> Self:
        if not isinstance(self.scan, str):
            return self
        scan = ScannedTree.read(path_from(folder, self.scan), self.scan_tree)
        return self.model_copy(update={"scan": scan, "scan_tree": None})


def sizes_of(
    plantings: Sequence[BranchPlanting], counts: Sequence[int], names: list[str]
) -> Records:
    """A row for every tree. All sizes are 0 for a seedling."""
    sizes = np.zeros(sum(counts), SIZE)
    for planting, own in zip(plantings, np.split(sizes, np.cumsum(counts)[:-1]), strict=True):
        own["species"], own["stands"] = names.index(planting.species), planting.stands_already
        for key in SIZES if planting.stands_already else ():
            own[key] = planting.sizes(key)
        if isinstance(planting.scan, ScannedTree):
            model = planting.scan.model()
            own["height_m"], own["dbh_m"] = model.height_m, np.nan_to_num(model.dbh_m)
    return sizes
