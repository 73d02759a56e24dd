"""Makes each stage's rules into a section of a species."""

import inspect
from typing import Annotated, Any, Union

from pydantic import Tag

from treegrowth.core import user_rules
from treegrowth.core.errors import InputError
from treegrowth.models.branch.rules.finding import USERS, is_newer, shipped_rules, users_keys
from treegrowth.models.branch.rules.keys import UserKeys
from treegrowth.scene.schema import chosen_by, form


def section_of(stage: str) -> Any:
    """The type of a species' section, whose `rule` says which keys it has."""
    shipped = shipped_rules(stage)
    forms = shipped | ({USERS: users_keys(stage)} if stage in user_rules.STAGES else {})

    def name_of_form(value: Any) -> object:
        if isinstance(value, UserKeys):
            return USERS
        name = value.get("rule") if isinstance(value, dict) else getattr(value, "rule", None)
        return USERS if isinstance(name, str) and name not in shipped else name

    tagged = tuple(Annotated[keys, Tag(form(name))] for name, keys in forms.items())
    if len(tagged) == 1:
        return next(iter(forms.values()))
    expected = f"must have a rule of {' or '.join(shipped)}"
    return Annotated[Union[tagged], chosen_by(name_of_form, expected)]  # noqa: UP007


def require_free(rule: user_rules.UserRule) -> None:
    """Refuse a user's rule whose name or keys are taken."""
    if rule.name in shipped_rules(rule.stage) and not is_newer(rule.stage, rule.name):
        raise InputError(f"'{rule.name}' is a shipped rule of {rule.stage}; choose another name")
    for key in sorted(rule.defaults.keys() & set(users_keys(rule.stage).known_keys())):
        raise InputError(f"'{key}' is a key of the stage itself; rename that argument")
    for key, default in rule.defaults.items():
        plain = isinstance(default, int | float | str | list | tuple | dict | None)
        if not (plain or hasattr(default, "tolist") or default is inspect.Parameter.empty):
            problem = "must be a number, text or a list, since it becomes a key of the species"
            raise InputError(f"the default of '{key}' in the rule '{rule.name}' {problem}")
