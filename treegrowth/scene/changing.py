"""What a `set` event makes of a scene's surroundings."""

from collections.abc import Mapping
from typing import Any, TypeVar

from treegrowth.core.errors import InputError, KeyPath
from treegrowth.core.phrases import listed
from treegrowth.scene.common import Scene
from treegrowth.scene.merging import key_path, plain_copy, set_key
from treegrowth.scene.parts.weather import STRONG_OVER_MEAN
from treegrowth.scene.schema import validate

SURROUNDINGS = ("light", "wind", "weather", "obstacles")

_FIXED = [("light", "attenuation")]
_OF_WEATHER = ("warming_c", "rain_factor", "co2_ppm")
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
        _require_effect(scene, key)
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


def _require_effect(scene: Scene, key: KeyPath) -> None:
    weather = getattr(scene, "weather", None)
    if key[0] == "weather" and weather is None:
        raise InputError("cannot begin during a run; give the scene its `weather`", key=key[:1])
    if key[0] == "weather" and key[1:] not in [(name,) for name in _OF_WEATHER]:
        raise InputError(f"cannot change during a run; {listed(_OF_WEATHER)} can", key=key)
    if weather and key == ("light", "annual_mj_m2"):
        raise InputError("would do nothing, since the light is the weather's; remove it", key=key)
    if weather and key == ("weather", "co2_ppm") and weather.months.co2_ppm:
        problem = "would not replace the file's own CO2; change that column, or remove it"
        raise InputError(problem, key=key)


def _untie_speeds(wind: dict[str, Any]) -> None:
    """If one speed follows from the other, drop both, so that it will follow from a new one."""
    usual_m_s = wind["speed_m_s"] / STRONG_OVER_MEAN
    if wind.get("mean_m_s", usual_m_s) == usual_m_s:
        del wind["speed_m_s"]
        wind.pop("mean_m_s", None)
