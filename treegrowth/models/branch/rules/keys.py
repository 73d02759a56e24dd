"""What the keys of every rule have in common."""

import inspect
import zlib
from collections.abc import Mapping
from typing import Annotated, Any, ClassVar

import numpy as np
from pydantic import ConfigDict, Field, model_validator

from treegrowth.core import user_rules
from treegrowth.core.compiling import Record, kernel
from treegrowth.core.errors import InputError, suggest
from treegrowth.core.rng import year_key
from treegrowth.models.branch.rules.finding import is_newer, shipped_rules
from treegrowth.models.branch.rules.former_keys import WithFormerKeys
from treegrowth.scene.merging import plain_copy
from treegrowth.scene.schema import Real, within

WaterShare = Annotated[Real, within(0, 0.95)]


class RuleKeys(WithFormerKeys):
    # Its stream of random numbers. Without one, it has a stream that is named for its file.
    stream: ClassVar[int | None] = None

    # How leaves must shade, as a scene's `light.attenuation`, if that matters to it.
    attenuation: ClassVar[str | None] = None

    # The rules that hold at other stages, if a species leaves those out.
    implied_rules: ClassVar[dict[str, str]] = {}

    # The rules that it needs at other stages, since it reads their keys.
    needs: ClassVar[dict[str, str]] = {}
    reads_photosynthesis: ClassVar[bool] = False  # that section of a species

    rule: str

    @classmethod
    def stage(cls) -> str:
        """The stage of the year that it is a rule of."""
        return cls.__module__.split(".")[-2]

    def numbers(self, species: Any) -> dict[str, Any]:
        """What its kernels read: its keys, and whatever is best worked out once."""
        named = zlib.crc32(f"{self.stage()} {self.rule}".encode())
        own = {key: getattr(self, key) for key in type(self).model_fields if key != "rule"}
        floats = {key for key, f in type(self).model_fields.items() if f.annotation is float}
        own = {key: float(value) if key in floats else value for key, value in own.items()}
        return own | {"stream": named if self.stream is None else self.stream}


class UserKeys(RuleKeys):
    """The keys of a rule that a user wrote, which need be registered only to grow with it."""

    model_config = ConfigDict(extra="allow")

    rule: str = Field(description="Or the name of [a rule of your own](rules.md), with its keys")

    @model_validator(mode="before")
    @classmethod
    def _fill_in_defaults(cls, data: Any) -> Any:
        name = str(data.get("rule")) if isinstance(data, Mapping) else ""
        if not (own := user_rules.REGISTERED.get((cls.stage(), name))):
            return data
        defaults = {k: v for k, v in own.defaults.items() if v is not inspect.Parameter.empty}
        return {"rule": name} | plain_copy(defaults) | dict(data)

    @classmethod
    def inherited_from(cls, former: Mapping[str, Any]) -> dict[str, Any]:
        """None of the former rule's own keys, so that the function's defaults hold."""
        stage, name = cls.stage(), str(former.get("rule"))
        own = user_rules.REGISTERED.get((stage, name))
        shipped = shipped_rules(stage).get(name)
        taken = {*(shipped.known_keys() if shipped else ()), *(own.defaults if own else ())}
        return {key: value for key, value in former.items() if key not in taken}

    @property
    def arguments(self) -> dict[str, Any]:
        """What the user's function is given."""
        return {
            key: v for key, v in (self.model_extra or {}).items() if key not in self.known_keys()
        }

    def require_runnable(self) -> None:
        stage = self.stage()
        if not (own := user_rules.REGISTERED.get((stage, self.rule))):
            remedy = suggest(self.rule, [*shipped_rules(stage), *user_rules.names_for(stage)])
            problem = f"there is no rule '{self.rule}' of {stage}; {remedy.rstrip('?')}"
            problem += "? " if remedy.endswith("?") else ". "
            if is_newer(stage, self.rule):
                problem = f"'{self.rule}' needs the rule 'sprays' of leaves. "
            problem += "If it is your own, give its file with --rules, or define it with @tg.rule"
            raise InputError(problem, key=("rule",))
        for key in sorted(self.arguments.keys() - own.defaults.keys()):
            remedy = suggest(key, [*own.defaults, *self.known_keys()])
            raise InputError(f"is no key of the rule '{self.rule}'; {remedy}", key=(key,))
        for key, default in own.defaults.items():
            if default is inspect.Parameter.empty and key not in self.arguments:
                raise InputError("is missing; add it", key=(key,))


@kernel
def draws_of(tree: Record, rule: Record, site: Record) -> np.uint64:
    """The key from which a rule's draws for one tree in this flush descend."""
    return year_key(site.seed, tree.number, site.year) ^ np.uint64(rule.stream + (site.flush << 32))
