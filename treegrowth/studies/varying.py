"""What the studies that vary any key have in common."""

import json
from collections.abc import Collection, Mapping
from typing import Any, Self

from pydantic import Field, field_validator

from treegrowth.core.errors import InputError, suggest
from treegrowth.scene.common import Scene
from treegrowth.scene.merging import key_path
from treegrowth.studies.experiment import Experiment, Grown
from treegrowth.studies.replicates import outputs_of

_SPARE = "basal_area_m2_ha"  # stands in for a main column that a model lacks


class Varying(Experiment):
    vary: dict[str, Any] = Field(default_factory=dict)
    outputs: tuple[str, ...] = Field((), min_length=1)  # by default, the model's main columns

    def columns_used(self, grown: Grown) -> Collection[str]:
        return self.outputs

    @field_validator("vary")
    @classmethod
    def _refuse_seed(cls, vary: dict[str, Any]) -> dict[str, Any]:
        if ("seed",) in map(key_path, vary):
            raise InputError("varies between replicates already; ask for more", key=("seed",))
        return vary

    def settings(self) -> list[tuple[str, Any]]:
        return [(key, value) for key, values in self.vary.items() for value in values]

    def fitted_to(self, scene: Scene) -> Self:
        known = outputs_of(scene)
        for output in self.outputs:
            if output not in known:
                problem = f"'{output}' is no output of the {scene.model} model"
                raise InputError(f"{problem}; {suggest(output, known)}", key=("outputs",))
        outputs = (
            self.outputs or [name for name in (*scene.main_columns, _SPARE) if name in known][:3]
        )
        return self.model_copy(update={"outputs": tuple(dict.fromkeys(outputs))})


def spelled(value: Any) -> str:
    """A key's value as it could be typed."""
    return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)


def described(settings: Mapping[str, Any]) -> str:
    """As in `wind.speed_m_s=30, years=40`."""
    return ", ".join(f"{key}={spelled(value)}" for key, value in settings.items())


def is_number(value: Any) -> bool:
    """Whether a value has a place on an axis."""
    return isinstance(value, int | float) and not isinstance(value, bool)
