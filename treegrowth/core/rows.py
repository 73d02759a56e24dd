"""Joins, filters and makes arrays of records."""

from collections.abc import Mapping

import numpy as np

from treegrowth.core.compiling import Array, Records


def joined(*parts: Records) -> Records:
    """Records of one kind, end to end: a part itself, if the others are empty."""
    filled = [part for part in parts if len(part)]
    if len(filled) <= 1:
        return filled[0] if filled else parts[0]
    # As bytes, since NumPy would copy them field by field.
    return np.concatenate([part.view(np.uint8) for part in filled]).view(parts[0].dtype)


def only(records: Records, chosen: Array) -> Records:
    """The chosen rows: the array itself, if that is all of them."""
    return records if chosen.all() else records.compress(chosen, axis=0)


def rows_of(columns: Mapping[str, Array]) -> Records:
    """Columns of one length as records, each field of its column's type."""
    count = len(next(iter(columns.values())))
    rows = np.empty(count, [(name, values.dtype) for name, values in columns.items()])
    for name, values in columns.items():
        rows[name] = values
    return rows


def row_of(values: Mapping[str, float]) -> Records:
    """An array of one record, whose fields are 64-bit whole numbers or floats."""
    kinds = [(n, "i8" if isinstance(v, int | np.integer) else "f8") for n, v in values.items()]
    return np.array([tuple(values.values())], kinds)
