"""What the validation is made of: experiments, the runs that they share, and their checks."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np


class Check(NamedTuple):
    """A row of the page."""

    name: str  # within its experiment. It holds no result, so that it lasts when results change
    title: str
    required: str
    result: str
    data: Literal["fitted", "partly fitted", "constraint", "tested", "blind"]
    holds: bool


class Growth(NamedTuple):
    """A call that grows trees. It is made once, however many experiments and pictures need it."""

    function: Callable[..., Any]
    arguments: tuple[Any, ...]

    @classmethod
    def of(cls, function: Callable[..., Any], *arguments: Any) -> "Growth":
        return cls(function, arguments)


@dataclass(frozen=True)
class Experiment:
    """The least that can be run alone: one topic's checks of one species.

    `checks` is given the species, the folder of measurements if it `reads_data`, and what each of
    its `needs` grew.
    """

    topic: str
    species: str
    checks: Callable[..., Iterable[Check]]
    needs: tuple[Growth, ...] = ()
    reads_data: bool = False

    @property
    def name(self) -> str:
        return f"{self.topic}/{self.species}"


@dataclass(frozen=True)
class Outcome:
    """An experiment's checks, or the error that it ended with."""

    experiment: Experiment
    checks: Sequence[Check] = ()
    stale: bool = False  # stored from other rules or species than today's
    error: str = ""

    @property
    def by_name(self) -> dict[str, Check]:
        return {f"{self.experiment.name}/{check.name}": check for check in self.checks}


def listed(values: object, spec: str) -> str:
    """Figures for a cell of the page."""
    return ", ".join(format(value, spec) for value in np.asarray(values))
