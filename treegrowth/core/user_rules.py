"""The growth rules that a user has written in this process, and their journey to workers."""

import functools
import hashlib
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any, NamedTuple

STAGES = ("income", "thickening", "shedding", "extension", "direction", "buds")


class UserRule(NamedTuple):
    stage: str
    name: str
    function: Callable[..., Any]
    defaults: Mapping[str, Any]  # of its keys; `inspect.Parameter.empty` where there is none


REGISTERED: dict[tuple[str, str], UserRule] = {}


def names_for(stage: str) -> list[str]:
    """The user's rules for a stage."""
    return [name for own_stage, name in REGISTERED if own_stage == stage]


def fingerprint(scene: Mapping[str, Any], with_imports: bool = True) -> str | None:
    """Changes with the code of any user's rule that a scene names, and is None if it names none.

    `with_imports`, it follows the user's other modules too, but no installed library.
    """
    named = {
        (stage, str(section.get("rule")))
        for species in scene.get("species", {}).values()
        for stage in STAGES
        if isinstance(section := species.get(stage), Mapping)
    }
    used = sorted(named & REGISTERED.keys())
    functions = [REGISTERED[key].function for key in used]
    words = [word for function in functions for word in _words_of(function, set())]
    if with_imports:
        seen: set[int] = set()
        found = [each for function in functions for each in _reached_from(function, (), seen)]
        words += [word for each in found for word in _words_of(each, set())]
    return hashlib.sha256(repr(words).encode()).hexdigest()[:24] if used else None


def _words_of(value: Any, seen: set[int]) -> Iterator[Any]:
    """What a function does: its code, and the values and the user's functions that it names."""
    if isinstance(value, FunctionType) and id(value) not in seen:
        seen.add(id(value))
        yield from _words_of(value.__code__, seen)
        named = {name: value.__globals__.get(name) for name in _names_in(value.__code__)}
        for used in (*named.values(), *_enclosed(value)):
            if not isinstance(used, FunctionType) or used.__module__ == value.__module__:
                yield from _words_of(used, seen)
    elif isinstance(value, CodeType):
        yield value.co_code, value.co_names
        yield from _words_of(value.co_consts, seen)
    elif isinstance(value, Mapping | list | tuple):
        for item in value.items() if isinstance(value, Mapping) else value:
            yield from _words_of(item, seen)
    elif isinstance(value, set | frozenset):
        yield sorted(map(repr, value))
    elif isinstance(value, int | float | str):
        yield value
    elif hasattr(value, "__array__") and not isinstance(value, type):
        yield value.__array__().tolist()


def _reached_from(value: Any, names: Sequence[str], seen: set[int]) -> Iterator[Any]:
    """The user's functions and values that a value leads to. A module leads to its `names`."""
    value = getattr(value, "__wrapped__", value) if callable(value) else value
    if not isinstance(value, FunctionType | ModuleType | type):
        yield value
    elif id(value) not in seen and _is_users(value):
        if isinstance(value, ModuleType):
            members = [vars(value)[name] for name in names if name in vars(value)]
            names = [name for name in names if not isinstance(vars(value).get(name), ModuleType)]
        elif isinstance(value, type):
            seen.add(id(value))
            members = [
                each for name, each in vars(value).items() if callable(each) or name[0] != "_"
            ]
        else:
            seen.add(id(value))
            yield value.__code__, value.__defaults__, value.__kwdefaults__
            names = _names_in(value.__code__)
            members = [value.__globals__.get(name) for name in names]
            members += _enclosed(value)
        for member in members:
            yield from _reached_from(member, names, seen)


def _enclosed(function: FunctionType) -> Iterator[Any]:
    for cell in function.__closure__ or ():
        with suppress(ValueError):  # its name has no value yet
            yield cell.cell_contents


def _is_users(value: FunctionType | ModuleType | type) -> bool:
    name = value.__name__ if isinstance(value, ModuleType) else value.__module__ or ""
    file = getattr(sys.modules.get(name), "__file__", None) or ""
    is_installed = {"site-packages", "dist-packages"} & set(Path(file).parts)
    return not is_installed and name.partition(".")[0] not in {
        *sys.stdlib_module_names,
        "treegrowth",
    }


def _names_in(code: CodeType) -> list[str]:
    inner = [const for const in code.co_consts if isinstance(const, CodeType)]
    return [*code.co_names, *(name for const in inner for name in _names_in(const))]


def carrying_rules(function: Callable[[Any], Any]) -> Callable[[Any], Any]:
    """The same function for another process, in which it first registers this one's rules."""
    if not REGISTERED:
        return function
    import cloudpickle

    packed = {}
    for key, rule in REGISTERED.items():
        # A worker may lack the user's module, so its functions travel whole.
        module = sys.modules.get(getattr(rule.function, "__module__", ""))
        if module:
            cloudpickle.register_pickle_by_value(module)
        try:
            packed[key] = cloudpickle.dumps(rule)
        except Exception as error:  # it matters only to a task that uses this rule
            cause = f"it cannot be sent to a worker ({error}); use one worker"
            unsent = rule._replace(function=functools.partial(_refuse, cause))
            packed[key] = cloudpickle.dumps(unsent)
        finally:
            if module:
                cloudpickle.unregister_pickle_by_value(module)
    return functools.partial(_with_rules, packed, function)


def _refuse(cause: str, *_: Any, **__: Any) -> None:
    raise RuntimeError(cause)


def _with_rules(packed: Mapping[tuple[str, str], bytes], function: Any, task: Any) -> Any:
    import cloudpickle

    REGISTERED.update({key: cloudpickle.loads(rule) for key, rule in packed.items()})
    return function(task)
