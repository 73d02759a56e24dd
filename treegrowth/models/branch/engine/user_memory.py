"""What users' rules remember of each segment, from year to year."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from treegrowth.core.compiling import Array, Records
from treegrowth.core.records import adopt, require, require_within

_ROW = np.dtype([("tree", "i4"), ("segment_id", "i4"), ("value", "f8")])
_PREFIX = "memory_"  # of its tables, in a run's state
_NAME = re.compile(r"[A-Za-z0-9_]{1,60}")


class Memory:
    """Values by the ids of segments, which rise along a tree's rows. No kernel sees them."""

    def __init__(self) -> None:
        self._kept: dict[str, dict[int, tuple[Array, Array]]] = {}  # by name, and then by tree

    def of(self, tree: int, segment_ids: Array, name: str, default: Any) -> Array:
        """The kept array itself, with a row for each of these segments."""
        if not (isinstance(name, str) and _NAME.fullmatch(name)):
            raise ValueError(f"a memory's name is up to 60 letters, digits and _, not {name!r:.70}")
        given = np.asarray(default)
        if given.dtype.kind not in "biuf" or given.shape not in ((), segment_ids.shape):
            raise ValueError("a memory's default is a number, or one for each segment")
        kind = bool if given.dtype == bool else float
        by_tree = self._kept.setdefault(name, {})
        known_ids, known = by_tree.get(tree, (segment_ids[:0], np.empty(0)))
        if known.dtype == kind and np.array_equal(known_ids, segment_ids):
            return known
        values = np.full(len(segment_ids), given, kind)
        values[np.isin(segment_ids, known_ids)] = known[np.isin(known_ids, segment_ids)]
        by_tree[tree] = segment_ids.copy(), values
        return values

    def forget(self, tree: int) -> None:
        """For a tree whose segments have been replaced."""
        for by_tree in self._kept.values():
            by_tree.pop(tree, None)

    def tables(self, living: Array) -> dict[str, Records]:
        """Copies, for the trees with these numbers."""
        tables = {}
        for name, by_tree in sorted(self._kept.items()):
            if trees := sorted(by_tree.keys() & living.tolist()):
                ids, values = zip(*map(by_tree.__getitem__, trees), strict=True)
                rows = tables[_PREFIX + name] = np.empty(sum(map(len, ids)), _ROW)
                rows["tree"] = np.repeat(trees, list(map(len, ids)))
                rows["segment_id"], rows["value"] = np.concatenate(ids), np.concatenate(values)
        return tables

    def restore(self, state: Mapping[str, Records]) -> None:
        """Take up what `tables` gave."""
        self._kept = {}
        for name, rows in _tables_in(state).items():
            trees, firsts = np.unique(rows["tree"], return_index=True)
            self._kept[name] = {
                tree: (own["segment_id"].copy(), own["value"].copy())
                for tree, own in zip(trees.tolist(), np.split(rows, firsts)[1:], strict=True)
            }


def require_sound_memory(state: Mapping[str, Records]) -> None:
    """Raise `DamageError` unless each row is of one of the trees, and in its order."""
    for rows in _tables_in(state).values():
        require_within(rows, "tree", 0, state["trees"]["number"].max())
        order = rows["tree"].astype(np.int64) << 32 | rows["segment_id"]
        require(np.diff(order) > 0, "its rules' memory is out of order")


def _tables_in(state: Mapping[str, Records]) -> dict[str, Records]:
    names = (name for name in state if name.startswith(_PREFIX))
    return {name.removeprefix(_PREFIX): adopt(state[name], _ROW) for name in names}
