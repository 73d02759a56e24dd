"""Lets a program read, from one of today's species, a key that only released rules have.

It gets the value that the frozen species has.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import yaml
from pydantic import PrivateAttr

from treegrowth.models.branch.rules.finding import released_keys
from treegrowth.scene.schema import Section
from treegrowth.scene.species_files import frozen_kin


@dataclass(frozen=True)
class _Place:
    """Where a section stands. It makes no two sections unequal."""

    species: Mapping[str, Any] | None = field(default=None, compare=False)
    stage: str | None = field(default=None, compare=False)

    def frozen(self) -> Any:
        kin = frozen_kin(self.species) if self.species else None
        return getattr(kin, self.stage, None) if self.stage else kin


class WithFormerKeys(Section):
    """A species, or a section of one."""

    _place: _Place = PrivateAttr(_Place())

    def link_to_frozen(self) -> None:
        """For a whole species of today's. The frozen one is not read until a key of it is."""
        data = Section.to_dict(self)
        self._place = _Place(data)
        for stage, section in self:
            if isinstance(section, WithFormerKeys):
                section._place = _Place(data, stage)

    @classmethod
    def fall_back_for(cls, key: str) -> None:
        """For a key that today's species leave empty. `vars(section)[key]` is its own value."""

        def value(self: WithFormerKeys) -> Any:
            own = vars(self)[key]
            return getattr(self._place.frozen(), key, None) if own is None else own

        setattr(cls, key, property(value))

    def to_dict(self) -> dict[str, Any]:
        """Plain data with every default filled in, as a file would give it."""
        data = super().to_dict()
        if self._place.species is None:
            return data
        for stage, section in self:
            if isinstance(section, WithFormerKeys):
                data[stage] = _Keys(data[stage], section._place)
        return _Keys(data, self._place)

    if not TYPE_CHECKING:  # which would then take any name for a key

        def __getattr__(self, name: str) -> Any:
            stage = None if name.startswith("_") else self._place.stage
            is_former = stage and name in released_keys(stage) and not self.model_extra
            if is_former and hasattr(frozen := self._place.frozen(), name):
                return getattr(frozen, name)
            return super().__getattr__(name)


class _Keys(dict[str, Any]):
    def __init__(self, own: Mapping[str, Any], place: _Place) -> None:
        super().__init__(own)
        self._place = place

    def __missing__(self, key: str) -> Any:
        frozen = self._place.frozen()
        value = (frozen.to_dict() if frozen else {})[key]
        if isinstance(value, dict):  # so that a change to it is kept
            self[key] = value
        return value


for _writer in (yaml.representer.SafeRepresenter, yaml.representer.Representer):
    _writer.add_multi_representer(_Keys, _writer.represent_dict)
