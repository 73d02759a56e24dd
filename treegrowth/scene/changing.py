"""What a `set` event makes of a scene's surroundings."""

from collections.abc import Mapping
from typing import Any, TypeVar

from treegrowth.core.errors import InputError, KeyPath
from treegrowth.core.phrases import listed
from treegrowth.scene.common import Scene
from treegrowth.scene.merging import key_path, plain_copy, set_key
from treegrowth.scene.parts.weather import STRONG_OVER_MEAN
from treegrowth.scene.schema import validate

SURROUNDINGS = ("light", "wind", "obstacles")

_FIXED = [("light", "attenuation")]
_SPEEDS = (("wind", "speed_m_s"), ("wind", "mean_m_s"))

AnyScene = TypeVar("AnyScene", bound=Scene)


def keys_set(changes: Mapping[str, Any]) -> dict[KeyPath, Any]:
    """Each key's path and value. `wind: {from_deg: 90}` sets that key, and leaves the others."""
    found: dict[KeyPath, Any] = {}
    for dotted, value in plain_copy(changes).items():
        if len(key := key_path(dotted)) == 1 and isinstance(value, dict):
            found |= {(*key, *key_path(inner)): each for inner, each in value.items()}
        else:
            found[key] = value
    return found


def changed(scene: AnyScene, changes: Mapping[str, Any]) -> AnyScene:
    """The scene with these keys set."""
    keys = keys_set(changes)
    for key in keys:
        if key[0] not in SURROUNDINGS or key in _FIXED:
            problem = f"cannot change during a run; the keys of {listed(SURROUNDINGS)} can"
            raise InputError("cannot change during a run" if key in _FIXED else problem, key=key)
    sections = {str(key[0]) for key in keys}
    data = scene.model_dump(mode="json", by_alias=True, exclude_none=True, include=sections)
    if any(keys.get(speed) is not None for speed in _SPEEDS):
        _untie_speeds(data["wind"])
    for key, value in keys.items():
        set_key(data, key, value)
    schemas: dict[str, Any] = {name: type(scene).model_fields[name].annotation for name in sections}
    return scene.model_copy(
        update={name: validate(schemas[name], data[name], (name,)) for name in sorted(sections)}
    )


def _untie_speeds(wind: dict[str, Any]) -> None:
    """If one speed follows from the other, drop both, so that it will follow from a new one."""
    usual_m_s = wind["speed_m_s"] / STRONG_OVER_MEAN
    if wind.get("mean_m_s", usual_m_s) == usual_m_s:
        del wind["speed_m_s"]
        wind.pop("mean_m_s", None)
