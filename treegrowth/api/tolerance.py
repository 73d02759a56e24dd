"""Tolerance curves and fitness, for any conditions (Ch'ng, equations 1 to 4)."""

import functools
import json
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import numpy.typing as npt

from treegrowth.core.errors import InputError, KeyPath, suggest
from treegrowth.models.habitat.species import HabitatTolerances
from treegrowth.scene.merging import plain_copy
from treegrowth.scene.parts.obstacles import Floats
from treegrowth.scene.schema import Section, Share, validate
from treegrowth.scene.site.tolerances import FACTORS, Curve, Tolerances, curve_value

_KNOWN_FACTORS = (*FACTORS, "crowding", "sunlight")


class _OneCurve(Section):
    curve: Curve
    hardness: Share


def tolerance(
    condition: npt.ArrayLike, curve: Sequence[float | None], *, hardness: float = 0.5
) -> Floats:
    """How well a condition is borne, from 0 to 1. It may be a number or an array, in any unit.

    `curve` is `(lower, preferred, upper)`. The value is 1 from the preferred condition to the share
    `hardness` of the way to each limit, and falls in a straight line to 0 at the limit. A limit
    of None leaves that side at 1. NaN gives NaN.
    """
    checked = _checked(_OneCurve, _as_json({"curve": curve, "hardness": hardness}), ())
    return curve_value(_numbers(condition, ("condition",)), checked.curve, checked.hardness)[()]


def fitness(
    conditions: Mapping[str, npt.ArrayLike], tolerances: Mapping[str, Any] | Tolerances | None
) -> Floats:
    """The fitness, from 0 to 1, in conditions that are numbers or arrays which broadcast.

    `conditions` takes the factors of a scene's `site`, and `crowding` and `sunlight`. `tolerances`
    is a species' own, or a mapping with the same keys. The factors' tolerances are multiplied,
    but for `elevation_m`, `nutrients` and `co2_ppm`, which enter as one weighted mean. A factor
    counts as 1 unless it has both a condition and a curve. NaN gives NaN.
    """
    if isinstance(tolerances, Tolerances):
        checked = tolerances
    else:
        checked = _checked(HabitatTolerances, _as_json(tolerances or {}), ("tolerances",))
    arrays = {}
    for factor, values in conditions.items():
        if factor not in _KNOWN_FACTORS:
            problem = f"is not a known factor; {suggest(factor, _KNOWN_FACTORS)}"
            raise InputError(problem, key=("conditions", factor))
        arrays[factor] = _numbers(values, ("conditions", factor))
    try:
        np.broadcast(*arrays.values())
    except ValueError:
        shapes = ", ".join(f"{factor} {values.shape}" for factor, values in arrays.items())
        problem = f"must have shapes that broadcast, but are {shapes}"
        raise InputError(problem, key=("conditions",)) from None
    return checked.fitness(arrays)[()]


def _as_json(data: Any) -> str:
    return json.dumps(plain_copy(data), default=repr)


@functools.lru_cache(maxsize=256)
def _checked(schema: Any, as_json: str, key: KeyPath) -> Any:
    """Remembered, since callers loop, and checking costs more than the curves do."""
    return validate(schema, json.loads(as_json), key)


def _numbers(values: npt.ArrayLike, key: KeyPath) -> Floats:
    """A masked value, as raster libraries give for no data, becomes NaN."""
    try:
        if isinstance(values, np.ma.MaskedArray):
            values = np.where(np.ma.getmaskarray(values), np.nan, values.data)
        return np.asarray(values, np.float64)
    except (TypeError, ValueError):
        raise InputError("must be a number or an array of numbers", key=key) from None
