"""Takes up and checks records that were stored, perhaps by another release.

Kernels check no bounds, so whatever they index by is checked before they see it.
"""

from collections.abc import Collection, Mapping
from typing import Any

import numpy as np

from treegrowth.core.compiling import Array, Records

FARTHEST_M = 1e9  # beyond any plot, and still exact as a count of cells


class DamageError(Exception):
    """Stored records that no run could have left."""


def adopt(
    stored: Records, dtype: np.dtype[Any], defaults: Mapping[str, float] | None = None
) -> Records:
    """A copy in this release's layout, by the fields' names. A new one has its default, or 0."""
    records = np.zeros(len(stored), dtype)
    for name in (defaults or {}).keys() - set(stored.dtype.names):
        records[name] = (defaults or {})[name]
    for name in set(dtype.names or ()) & set(stored.dtype.names):
        if dtype[name].names:  # NumPy would match these by their order
            records[name] = adopt(stored[name], dtype[name])
        else:
            records[name] = stored[name]
    return records


def require(sound: object, otherwise: str) -> None:
    """Raise `DamageError` unless all of `sound` is true."""
    if not np.all(np.asarray(sound)):
        raise DamageError(otherwise)


def require_within(records: Records, fields: str, least: float, most: float) -> None:
    """Each of the fields, which spaces divide, lies between these bounds, and is a number."""
    for name in fields.split() if len(records) else ():
        values = records[name]
        require(least <= values.min() <= values.max() <= most, f"{name} is out of range")


def require_finite(records: Records, but: Collection[str] = ()) -> None:
    """No field is infinite or not a number."""
    for name in records.dtype.names:
        if records.dtype[name].names:
            require_finite(records[name])
        elif records.dtype[name].kind == "f" and name not in but:
            require(np.isfinite(records[name]), f"{name} is not finite")


def require_trees(counts: Array, parent: Array) -> Array:
    """The counts divide the rows into trees, each parent before its children.

    Gives each row's number within its tree.
    """
    fitting = ((counts >= 0) & (counts <= len(parent))).all() and counts.sum() == len(parent)
    require(fitting, "the counts of segments disagree")
    number = np.arange(len(parent)) - np.repeat(np.cumsum(counts) - counts, counts)
    in_order = np.where(number > 0, (parent >= 0) & (parent < number), parent == -1)
    require(in_order, "a parent is out of range")
    return np.asarray(number)
