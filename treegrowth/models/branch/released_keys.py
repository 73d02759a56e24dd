"""Tells the keys and rules that only released rules have from those of today's species."""

from collections.abc import Mapping
from typing import Any

from treegrowth.core.user_rules import REGISTERED
from treegrowth.models.branch.rules.finding import (
    is_newer,
    is_released,
    released_keys,
    shipped_rules,
    todays_rules,
)
from treegrowth.models.branch.species import STAGES, has_todays_leaves
from treegrowth.scene.frozen import TO_BE_GIVEN


def released_key(changes: Mapping[str, Any], species: Mapping[str, Any]) -> str | None:
    """The first among the changes to a species, if that is one of today's."""
    if not has_todays_leaves(species):
        return None
    if TO_BE_GIVEN in changes:
        return str(changes[TO_BE_GIVEN])
    for stage, section in changes.items():
        if not (isinstance(section, dict) and section):
            continue
        if stage == "photosynthesis":
            return f"{stage}.{next(iter(section))}"
        if stage == "wood" and section.get("upkeep_kg_m3") is not None:
            return "wood.upkeep_kg_m3"
        if stage in STAGES and (found := _in_stage(stage, section, species.get(stage))):
            return found
    return None


def _in_stage(stage: str, changes: Mapping[str, Any], own: object) -> str | None:
    name = changes.get("rule")
    if isinstance(name, str):
        if is_released(stage, name) and name != todays_rules().get(stage):
            return f"the rule '{name}' of {stage}"
        if (stage, name) in REGISTERED and is_newer(stage, name):
            return f"your own rule '{name}' of {stage}, whose name a shipped one now has,"
    elif isinstance(own, dict):
        name = own.get("rule")
    if rule := shipped_rules(stage).get(str(name)):  # a user's rule may have any keys
        lacking = released_keys(stage) - set(rule.known_keys())
        return next((f"{stage}.{key}" for key in changes if key in lacking), None)
    return None
