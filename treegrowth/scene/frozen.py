"""Leads a species that is given a key of released rules back to the frozen one that has it."""

import warnings
from collections.abc import Iterable, Mapping
from typing import Any

from treegrowth.core.errors import InputError, KeyPath
from treegrowth.scene.merging import plain_copy, set_key
from treegrowth.scene.registry import part_of, spec_of

RELEASE = "0.2.0"  # whose rules have every key of the earlier ones

# Under this key a species' entry names a key of released rules that it will be given later.
TO_BE_GIVEN = "<to be given>"

Data = dict[str, Any]


def frozen_name(name: str) -> str:
    """As in `oak@0.2.0`."""
    return f"{name}@{RELEASE}"


def released_key(model: str, changes: Mapping[str, Any], species: Mapping[str, Any]) -> str | None:
    """A key or rule among the changes to one of today's species that only released rules have."""
    finder = spec_of(model).released_key
    return part_of(model, finder)(changes, species) if finder else None


def changes_by_species(changes: Iterable[tuple[KeyPath, Any]]) -> dict[str, Data]:
    """Those of a scene's changed keys that lie within a species."""
    by_name: dict[str, Data] = {}
    for key, value in changes:
        if key[0] == "species" and len(key) > 2:
            set_key(by_name, key[1:], plain_copy(value))
    return by_name


def nearest_of(species: Mapping[str, Any], shipped: Mapping[str, Data]) -> str | None:
    """The shipped species that a whole one was made from: it has over half of that one's values."""
    own = _values(species)

    def likeness(name: str) -> float:
        values = _values(shipped[name])
        return sum(own.get(key) == value for key, value in values.items()) / len(values)

    name = max(shipped, key=likeness)
    return name if likeness(name) > 0.5 else None


def differences(species: Mapping[str, Any], kin: Mapping[str, Any]) -> Data:
    """The keys that would make `kin` into this species, which keeps its description."""
    changes = dict(species)
    for name, section in species.items():
        if isinstance(section, dict) and isinstance(own := kin.get(name), dict):
            if section.get("rule", own.get("rule")) == own.get("rule"):
                changes[name] = {k: v for k, v in section.items() if k not in own or own[k] != v}
            if not changes[name]:
                del changes[name]
    return changes


def require_no_todays_key(
    changes: Mapping[str, Any], todays: Mapping[str, Any], frozen: Mapping[str, Any], cause: str
) -> None:
    """Refuse keys of both today's rules and released ones."""
    given, only_todays = _values(changes), _values(todays).keys() - _values(frozen).keys()
    for key in given:
        if key in only_todays and (key[0], "rule") not in given:
            problem = f"is a key of today's rules, but {cause} is one of release {RELEASE}"
            raise InputError(f"{problem}; remove one of them", key=key)


def warn_of_frozen(name: str, cause: str) -> None:
    """Say which species is grown, and why."""
    problem = f"{cause} goes with the rules of release {RELEASE}"
    warnings.warn(f"{problem}, so {name} is taken as {frozen_name(name)}", stacklevel=1)


def _values(species: Mapping[str, Any]) -> dict[tuple[str, str], Any]:
    sections = ((name, each) for name, each in species.items() if isinstance(each, dict))
    return {(name, key): value for name, section in sections for key, value in section.items()}
