"""The base of every schema, and the wording of its errors."""

import functools
import re
from collections.abc import Callable, Mapping
from typing import Annotated, Any, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    Discriminator,
    Strict,
    TypeAdapter,
    ValidationError,
    model_validator,
)

from treegrowth.core.errors import InputError, KeyPath, suggest
from treegrowth.scene.merging import INHERITED, is_entries

_LARGEST = 1e12  # no quantity comes near it, which keeps every product of them finite


def within(least: float, most: float, *, above: bool = False) -> AfterValidator:
    """A type's bounds, which hold beside a key's own. A `Field` in a type would replace those."""

    def check(value: float) -> float:
        if value > most:
            raise InputError(f"must be less than or equal to {most:.15g}, but is {value}")
        if value < least or (above and value == least):
            side = "greater than" if above else "greater than or equal to"
            raise InputError(f"must be {side} {least:.15g}, but is {value}")
        return value

    return AfterValidator(check)


# Strict, so that `true` and "5" are not taken for numbers.
Real = Annotated[float, Strict()]
Number = Annotated[Real, within(-_LARGEST, _LARGEST)]
Positive = Annotated[Real, within(0, _LARGEST, above=True)]
NonNegative = Annotated[Real, within(0, _LARGEST)]
Share = Annotated[Real, within(0, 1)]
Compass = Annotated[Real, within(-360, 360)]
Angle = Annotated[Real, within(0, 180)]
Count = Annotated[int, Strict(), within(0, 2**63 - 1)]
Switch = Annotated[bool, Strict()]

Schema = TypeVar("Schema")

_adapter: Callable[[Any], TypeAdapter[Any]] = functools.lru_cache(TypeAdapter)  # slow to build
_TAG_MARK = "form:"
_NUMBER = re.compile(r"-?[0-9]+(\.[0-9]+)?")


class Section(BaseModel):
    """A mapping with known keys, which cannot change once it is read."""

    model_config = ConfigDict(frozen=True, allow_inf_nan=False, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, data: Any) -> Any:
        if isinstance(data, Mapping):
            known = cls.known_keys()
            if isinstance(former := data.get(INHERITED), Mapping):
                given = {key: value for key, value in data.items() if key != INHERITED}
                data = cls.inherited_from(former) | given
            for key in data:
                if key not in known and cls.model_config.get("extra") != "allow":
                    raise InputError(f"is not a known key; {suggest(key, known)}", key=(key,))
        return data

    @classmethod
    def known_keys(cls) -> list[str]:
        """Its keys, as files spell them."""
        return [field.alias or name for name, field in cls.model_fields.items()]

    @classmethod
    def inherited_from(cls, former: Mapping[str, Any]) -> dict[str, Any]:
        """What it keeps of a section that had another rule."""
        return {key: value for key, value in former.items() if key in cls.known_keys()}

    def require_runnable(self) -> None:
        """Refuse what may be stored and opened, but cannot be grown here."""

    def to_dict(self) -> dict[str, Any]:
        """Plain data with every default filled in, as a file would give it."""
        return self.model_dump(mode="json", by_alias=True, exclude_none=True)

    def _require_one_of(self, *keys: str) -> None:
        if sum(getattr(self, key) is not None for key in keys) != 1:
            raise InputError(f"needs exactly one of {', '.join(keys)}")


def form(name: str) -> str:
    """The tag of one form of a value that has several."""
    return _TAG_MARK + name


def chosen_by(name_of_form: Callable[[Any], object], expected: str) -> Discriminator:
    """Picks the one form of a value that is validated, so that errors speak of it alone."""
    return Discriminator(
        lambda value: form(str(name_of_form(value))),
        custom_error_type="unknown_form",
        custom_error_message=expected,
    )


def chosen_by_rule(*rules: str) -> Discriminator:
    """Picks a section's form by its `rule` key."""
    return chosen_by(
        lambda value: value.get("rule") if isinstance(value, dict) else getattr(value, "rule", ""),
        f"must have a rule of {' or '.join(rules)}",
    )


def validate(schema: type[Schema], data: Any, key: KeyPath = ()) -> Schema:
    """`data` as `schema`, or an `InputError` for its first fault. `key` is where it stands."""
    try:
        valid: Schema = _adapter(schema).validate_python(data)
        return valid
    except ValidationError as errors:
        error = errors.errors()[0]
    key += tuple(part for part in error["loc"] if not str(part).startswith(_TAG_MARK))
    if is_entries(error["input"]) and key[-1:] not in ((), ("species",)):
        problem = f"has no entry {[*error['input']][-1]} to change; give the whole list"
        raise InputError(problem, key=key)
    cause = error.get("ctx", {}).get("error")
    if isinstance(cause, InputError):
        raise InputError(cause.problem, cause.file, cause.line, key + cause.key)
    if error["type"] == "missing":
        raise InputError("is missing; add it", key=key)
    problem = {
        "model_type": "must be a mapping of keys to values",
        "dict_type": "must be a mapping of keys to values",
        "tuple_type": "must be a list",
        "list_type": "must be a list",
        "string_type": "must be text, in quotes if it looks like a number",
        "float_type": "must be a number, with a point for decimals and no unit",
        "int_type": "must be a whole number",
        "bool_type": "must be true or false",
    }.get(error["type"], error["msg"].replace("Input should", "must"))
    given = "empty" if error["input"] is None else f"{error['input']!r:.60}"
    if isinstance(error["input"], str) and error["type"].endswith("_type"):
        quoted = error["type"] in ("float_type", "int_type") and _NUMBER.fullmatch(error["input"])
        given = f"the text {given}" + "; remove its quotes" * bool(quoted)
    raise InputError(f"{problem}, but is {given}", key=key)
