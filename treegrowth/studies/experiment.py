"""What each study is made of: treatments to grow, and findings from their runs."""

from collections.abc import Callable, Collection, Generator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, ClassVar, NamedTuple, Self

import pandas as pd

from treegrowth.analysis.estimates import Estimate, mean_of
from treegrowth.analysis.theories import LEAST_DIAMETER_M
from treegrowth.core.errors import InputError
from treegrowth.scene.common import Scene
from treegrowth.scene.registry import MODELS
from treegrowth.scene.schema import Section
from treegrowth.viewer.reports.content import Chart, Grid, Picture

MOST_RUNS = 100_000


@dataclass(frozen=True)
class Treatment:
    """One variation of the scene."""

    name: str
    overrides: Mapping[str, Any]
    replicates: int  # unless the user gives a number
    levels: Mapping[str, Any] = field(default_factory=dict)  # its columns in runs.csv
    tables: tuple[str, ...] = ()  # those of which it needs every year
    seeds: str | None = None  # treatments that give one name here share their seeds
    scene: Scene | None = None  # one to vary in place of the study's own
    may_replace: Collection[str] = ()  # those of its keys that the user may have set too
    least_diameter_m: float = LEAST_DIAMETER_M  # of the wood that `inner` measures in `trees`


@dataclass(frozen=True)
class Grown:
    """The runs of a study. A failed run has a row in `runs`, with no measures."""

    scene: Scene
    runs: pd.DataFrame
    stand: pd.DataFrame
    trees: pd.DataFrame
    inner: pd.DataFrame = field(default_factory=pd.DataFrame)

    def values(self, treatment: str, column: str) -> "pd.Series[float]":
        """An output in each of a treatment's runs: NaN in those that have none."""
        runs = self.runs[self.runs["treatment"] == treatment]
        return runs.reindex(columns=[column])[column].astype(float)

    def mean(self, treatment: str, column: str) -> Estimate:
        """The mean of an output over a treatment's runs."""
        return mean_of(self.values(treatment, column))


class Typical(NamedTuple):
    """Asks for a picture of the treatment's run that has the median of this output."""

    treatment: str
    column: str


@dataclass(frozen=True)
class Findings:
    answer: Sequence[str]  # a few plain lines
    figures: Mapping[str, Any]  # for summary.json
    exhibits: Sequence[Chart | Grid] = ()
    pictures: Sequence[Typical] = ()
    method: Sequence[str] = ()
    files: Mapping[str, pd.DataFrame | str] = field(default_factory=dict)  # more, by their names
    draw: Callable[[], list[Picture]] = list  # makes more pictures, if there is to be a report
    sections: Mapping[str, Any] = field(default_factory=dict)  # of summary.json, beside `results`


# Gives the treatments of each round, and is sent that round's runs.
Rounds = Generator[list[Treatment], Grown, None]


class Experiment(Section):
    """A study's question. Its fields are the study's own options."""

    default_scene: ClassVar[str] = "open-grown"
    models: ClassVar[Collection[str]] = MODELS  # those of which it can be asked

    def fitted_to(self, scene: Scene) -> Self:
        """The study with the defaults of this scene's model. Refuses options that it lacks."""
        return self

    def settings(self) -> list[tuple[str, Any]]:
        """The keys that the user has it vary, each with each of its values."""
        return []

    def input_files(self) -> list[Path]:
        """The user's files that it reads, besides the scene."""
        return []

    def columns_used(self, grown: Grown) -> Collection[str]:
        """Those of `runs.csv` without which a run of an earlier release misses a figure."""
        return ()

    def treatments(self, scene: Any) -> list[Treatment]:
        """What to grow. Raises `InputError` if the question cannot be asked of this scene."""
        raise NotImplementedError

    def conclude(self, grown: Grown) -> Findings:
        """The answer, from whichever runs finished."""
        raise NotImplementedError


class Search(Experiment):
    """A study that chooses what to grow from what it has grown. Its `treatments` are a sample."""

    file_names: ClassVar[tuple[str, ...]] = ()  # that its findings add to its folder

    def rounds(self, scene: Any, replicates: int | None) -> Rounds:
        """Equal runs must lead to equal rounds, so that a study can go on from its journal."""
        raise NotImplementedError

    def expected_runs(self, scene: Any, replicates: int | None) -> int:
        """About as many as all the rounds will have."""
        raise NotImplementedError

    @staticmethod
    def grow(task: Any) -> Any:
        """What a worker does with each run."""
        raise NotImplementedError


def require_few_enough(runs: int) -> None:
    """Refuse a study that is too large, before its scenes are built."""
    if runs > MOST_RUNS:
        raise InputError(f"the study needs {runs:,} runs and the limit is {MOST_RUNS:,}; ask less")
