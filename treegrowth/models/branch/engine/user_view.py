"""A tree as a user's rule sees it."""

from functools import cached_property
from typing import Any

import numpy as np

from treegrowth.core.ancestry import path_sum, subtree_sum
from treegrowth.core.columns import SEGMENT_COLUMNS
from treegrowth.core.compiling import Array, Record, Records
from treegrowth.core.errors import suggest
from treegrowth.core.geometry import CYLINDER, PLACED_TREE, Geometry
from treegrowth.models.branch.engine.user_memory import Memory

LONGEST_SHOOT_M, TALLEST_M = 10.0, 150.0  # under a user's rule of extension

SHOOT_STAGES = ("extension", "direction", "buds")
_ASKED = ("asked_m", "asked_chance")
_OF_TREE = ("budget_kg", "reserve_kg", "fitness", "free_share", "met_share")
_OF_SITE = ("year", "annual_mj_m2", "interception")
_OF_SEGMENT = (
    *("parent", "segment_id", "diameter_m", "age_yr", "leaf_area_m2", "light", "stress_pa"),
    *("east", "north", "up", "children", "on_stem"),
)


def column_of(blocks: Records, first: int, count: int, name: str) -> Array:
    """A field of a table that lies in some blocks, as an array over the same memory."""
    kind, offset = blocks.dtype.fields[name][:2]
    start = len(blocks) * offset + first * kind.itemsize
    return np.ndarray(count, kind.base, blocks, start)


def seeds_of(site: Record) -> list[int]:
    """The seed, year and flush as NumPy takes seeds: the years before year 0 wrap around."""
    return [int(site[key]) % 2**64 for key in ("seed", "year", "flush")]


class Tree:
    """One tree in one year: an array for each column of the cylinder table, and more.

    Each array is a copy, made when it is first used. docs/rules.md lists them.
    """

    def __init__(
        self,
        stage: str,
        record: Record,
        blocks: Records,
        scratch: Records,
        species: Any,
        site: Record,
        memory: Memory,
    ) -> None:
        self._stage, self._record, self._site, self._memory = stage, record, site, memory
        self._blocks, self._scratch, self._count = blocks, scratch, int(record["count"])
        self.species, self.length_m = species, species.segment.length_m

    def __len__(self) -> int:
        return self._count

    def __dir__(self) -> list[str]:
        own = ("species", "length_m", "rng", "subtree_sum", "path_sum", "memory", *_ASKED)
        return [*SEGMENT_COLUMNS, *_OF_TREE, *_OF_SITE, *_OF_SEGMENT, *self._working_values(), *own]

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        setattr(self, name, value := self._find(name))
        return value

    @cached_property
    def rng(self) -> np.random.Generator:
        """Random numbers of its own for this seed, tree, year and stage."""
        seed, year, flush = seeds_of(self._site)
        number = int(self._record["number"])
        return np.random.default_rng([seed, number, year, flush, *self._stage.encode()])

    def subtree_sum(self, values: Any) -> Array:
        """For each segment, the sum of the values of itself and all that it bears."""
        return subtree_sum(self._segments("parent"), np.broadcast_to(values, self._count))

    def path_sum(self, values: Any) -> Array:
        """For each segment, the sum of the values from the tree's base to itself, inclusive."""
        return path_sum(self._segments("parent"), np.broadcast_to(values, self._count))

    def memory(self, name: str, default: Any = 0.0) -> Array:
        """A value for each segment, `default` for a new one. What is written into it is kept."""
        number = int(self._record["number"])
        return self._memory.of(number, self._segments("segment_id"), name, default)

    def _find(self, name: str) -> Any:
        if name in _OF_SEGMENT:
            values = self._segments(name)
            return values.astype(
                bool if name == "on_stem" else float if values.dtype.kind == "f" else int
            )
        if name in _OF_TREE:
            return float(self._record[name])
        if name in _OF_SITE:
            return self._site[name].item()
        if name in self._working_values():
            return self._working(name).astype(float)
        if name == "asked_chance" and self._stage == "buds":
            flushes = self.species.branching.flushes
            return 1 - (1 - self._working("bud_chance").astype(float)) ** flushes
        if name == "asked_m" and self._stage in SHOOT_STAGES:
            return (
                self._working("shoot_segments").astype(float)
                * self.length_m
                * self.species.branching.flushes
            )
        if name in ("tree", "segment"):
            return (
                np.arange(len(self))
                if name == "segment"
                else np.full(len(self), self._record["number"])
            )
        if name == "branch_order":
            return self._geometry.branch_order.astype(int)
        if name in SEGMENT_COLUMNS:
            end, axis, _ = name.split("_")
            return getattr(self._geometry, f"{end}_m")[:, "xyz".index(axis)].copy()
        raise AttributeError(f"a tree has no '{name}' at this stage; {suggest(name, dir(self))}")

    def _working_values(self) -> list[str]:
        """Those of the scratch that are set by the time of this stage."""
        if self._stage in SHOOT_STAGES:
            return list(self.species.branching.working_values)
        return ["income_kg"] * (self._stage == "shedding")

    def _segments(self, name: str) -> Array:
        return column_of(self._blocks, int(self._record["first_block"]), self._count, name)

    def _working(self, name: str) -> Array:
        return column_of(self._scratch, 0, self._count, name)

    @cached_property
    def _geometry(self) -> Geometry:
        cylinders = np.zeros(self._count, CYLINDER)
        for name in ("parent", "x_m", "y_m", "z_m", "diameter_m"):
            cylinders[name] = self._segments(name)
        place = tuple(self._record[name] for name in ("number", "species", "x_m", "y_m", "count"))
        return Geometry(int(self._site["year"]), np.array([place], PLACED_TREE), cylinders)
