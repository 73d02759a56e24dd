"""The mechanisms by which a tree can answer light or wind, and the keys that turn each off."""

from collections.abc import Iterator
from typing import Any, Literal, NamedTuple

Name = Literal["growth", "shedding", "turning", "bending", "reaction_wood", "wind", "thickening"]
Keys = dict[str, Any]

_NEVER_STUNTED_M_S = 1e6


class Mechanism(NamedTuple):
    words: str
    prescribed: str = ""  # by which keys, if they state the response itself


MECHANISMS: dict[str, Mechanism] = {
    "growth": Mechanism("unequal growth of shoots"),
    "shedding": Mechanism("shedding"),
    "turning": Mechanism("active turning of shoots", "direction.toward_light_per_m"),
    "bending": Mechanism("bending and reaction wood"),
    "reaction_wood": Mechanism("reaction wood", "bending.reaction_strain"),
    "wind": Mechanism(
        "the direct effect of wind on shoots", "branching.stunting_m_s, direction.wind_set_per_m"
    ),
}


def species_switches(scene: Any) -> dict[str, Keys]:
    """For each mechanism that any of a scene's species has, the keys that turn it off."""
    found: dict[str, Keys] = {}
    for name, species in scene.species.items():
        for mechanism, key, value in _switches(species.rules()):
            found.setdefault(mechanism, {})[f"species.{name}.{key}"] = value
    return found


def together(switches: list[Keys]) -> Keys:
    """All these keys, but for those within a section that another one replaces."""
    keys = {key: value for each in switches for key, value in each.items()}
    return {key: value for key, value in keys.items() if key.rpartition(".")[0] not in keys}


def _switches(rules: dict[str, Any]) -> Iterator[tuple[str, str, Any]]:
    direction, bending = rules["direction"], rules["bending"]
    if rules["shedding"].rule != "none":
        yield "shedding", "shedding", {"rule": "none"}
    if hasattr(direction, "arguments"):  # the user's own
        yield "turning", "direction", {"rule": "none"}
    else:
        if getattr(direction, "toward_light_per_m", 0):
            yield "turning", "direction.toward_light_per_m", 0
        if getattr(direction, "wind_set_per_m", 0):
            yield "wind", "direction.wind_set_per_m", 0
    if bending.moves_wood:
        yield "bending", "bending", {"rule": "rigid"}
    if getattr(bending, "reaction_strain", 0):
        yield "reaction_wood", "bending.reaction_strain", 0
    if getattr(rules["branching"], "stunting_m_s", _NEVER_STUNTED_M_S) < _NEVER_STUNTED_M_S:
        yield "wind", "branching.stunting_m_s", _NEVER_STUNTED_M_S
