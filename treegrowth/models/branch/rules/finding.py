"""Finds the rules of each stage, by their files."""

import functools
import pkgutil
from importlib import import_module
from importlib.util import find_spec
from typing import Any

from treegrowth.io.read.yaml_files import read_yaml
from treegrowth.scene.shipped import shared_file

USERS = "user"  # the file through which a stage calls a user's rule

_TODAYS, _RELEASED = "treegrowth.models.branch.rules", "treegrowth.models.branch.released"


@functools.cache
def shipped_rules(stage: str) -> dict[str, Any]:
    """The class of each rule's keys, by its name. A file that begins with `_` is no rule."""
    found: dict[str, Any] = {}
    for package in filter(None, (find_spec(f"{home}.{stage}") for home in (_TODAYS, _RELEASED))):
        for module in pkgutil.iter_modules(package.submodule_search_locations):
            if module.name in found:
                raise TypeError(
                    f"'{module.name}' is a released rule of {stage}; choose another name"
                )
            if module.name[0] != "_" and module.name != USERS:
                found[module.name] = import_module(f"{package.name}.{module.name}").Keys
    return dict(sorted(found.items()))


@functools.cache
def todays_rules() -> dict[str, str]:
    """The rule that today's species name at each stage."""
    shared = read_yaml(shared_file()).data
    return {stage: section["rule"] for stage, section in shared.items() if "rule" in section}


def is_released(stage: str, name: str) -> bool:
    """Whether a rule lies among the frozen ones."""
    return name in (rules := shipped_rules(stage)) and rules[name].__module__.startswith(_RELEASED)


def is_newer(stage: str, name: str) -> bool:
    """Whether a rule is for today's species alone. A user's older rule may have its name."""
    keys = shipped_rules(stage).get(name)
    if not keys or is_released(stage, name):
        return False
    return "leaves" in keys.needs or name == todays_rules().get(stage)


@functools.cache
def released_keys(stage: str) -> frozenset[str]:
    """The keys of all the released rules of a stage."""
    rules = (keys for name, keys in shipped_rules(stage).items() if is_released(stage, name))
    return frozenset(key for keys in rules for key in keys.known_keys())


def users_keys(stage: str) -> Any:
    """The class of the keys of a user's rule."""
    return import_module(f"{_TODAYS}.{stage}.{USERS}").Keys


def modules_of(stage: str, keys: Any) -> tuple[str, str]:
    """Where a rule's kernels are looked for: in its own file, and then among its stage's."""
    return type(keys).__module__, f"{_TODAYS}.{stage}"
