"""The models, by the name that a scene gives. Each is imported only when it is used.

A model is a folder in `treegrowth/models/` and its name in `MODELS`. The folder's `__init__.py`
gives a `SPEC`, its `columns.py` gives `TABLES`, and its `validate_state.py` gives
`require_sound_state`.
"""

import functools
from collections.abc import Callable
from pkgutil import resolve_name
from typing import Any

from treegrowth.core.columns import Column, Tables
from treegrowth.core.errors import InputError, suggest
from treegrowth.core.protocol import ModelSpec
from treegrowth.scene.common import Scene
from treegrowth.scene.sources import Reader

MODELS = ("branch", "vida", "landscape", "habitat", "organ")
DEFAULT_MODEL = "branch"

_UNIT_SUFFIXES = ("deg", "m", "m2", "m3", "kg", "pa", "yr")


def spec_of(model: str) -> ModelSpec:
    """What a model says of itself."""
    if model not in MODELS:
        raise InputError(f"'{model}' is unknown; {suggest(model, MODELS)}", key=("model",))
    spec: ModelSpec = resolve_name(f"treegrowth.models.{model}:SPEC")
    return spec


def part_of(model: str, name: str) -> Any:
    """Something in a model's folder, named as in `scene:BranchScene`."""
    return resolve_name(f"treegrowth.models.{model}.{name}")


def scene_schema(model: str) -> type[Scene]:
    """The schema of a model's scenes."""
    schema: type[Scene] = part_of(model, spec_of(model).scene)
    return schema


def reader_of(model: str) -> Reader:
    """What reads a model's scenes and species, with the files that they name."""
    own = spec_of(model).reader
    reader: Reader = part_of(model, own) if own else resolve_name("treegrowth.scene.references")
    return reader


def model_class(model: str) -> Any:
    """The class that runs a model."""
    return part_of(model, spec_of(model).model)


def fleshing_out(model: str) -> Callable[[Any], Any]:
    """What turns a geometry that the model kept into one to draw or export."""
    name = spec_of(model).fleshing_out
    return resolve_name(f"treegrowth.models.{name}") if name else lambda geometry: geometry


def tables_of(model: str) -> Tables:
    """The tables that a model declares."""
    tables: Tables = part_of(model, "columns:TABLES")
    return tables


@functools.cache
def declared_columns() -> dict[str, Column]:
    """Every column of every model."""
    tables = [table for model in reversed(MODELS) for table in tables_of(model).values()]
    return {name: column for _, declared in tables for name, column in declared.items()}


def unit_of(name: str) -> str:
    """The unit of a declared column, or else the one that ends its name."""
    if name in declared_columns():
        return declared_columns()[name].unit
    suffix = name.rpartition("_")[2]
    return suffix.replace("pa", "Pa") if suffix in _UNIT_SUFFIXES else ""
