"""Species as the kernels read them: records that mirror the species file, key for key."""

import functools
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from treegrowth.core.compiling import Records

Numbers = Mapping[str, Any]  # floats, integers and switches by their keys, and sections of them


def traits_of(species: Sequence[Numbers | None]) -> Records:
    """A record for each species. They have the same keys, but for those that are None."""
    given = [(row, numbers) for row, numbers in enumerate(species) if numbers is not None]
    traits = np.zeros(len(species), _dtype(given[0][1]))
    for row, numbers in given:
        traits[row] = _values(numbers)
    return traits


def _dtype(numbers: Numbers) -> np.dtype[Any]:
    return _record(tuple((key, _kind(key, value)) for key, value in numbers.items()))


@functools.cache
def _record(fields: tuple[tuple[str, Any], ...]) -> np.dtype[Any]:
    """One object for each, since numba compares any other field by field at every call."""
    return np.dtype(list(fields), align=True)


def _kind(key: str, value: Any) -> Any:
    if isinstance(value, Mapping):
        return _dtype(value)
    if isinstance(value, np.generic):
        return value.dtype
    if isinstance(value, float | int):
        return "f8" if isinstance(value, float) else "i8"
    raise TypeError(f"a kernel cannot read {key}, which is {value!r}")


def _values(numbers: Numbers) -> tuple[Any, ...]:
    return tuple(_values(v) if isinstance(v, Mapping) else v for v in numbers.values())
