"""What a model must do, so that growing, resuming, studies and pictures are written once."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol

if TYPE_CHECKING:
    from treegrowth.core.compiling import Records
    from treegrowth.core.geometry import Geometry
    from treegrowth.core.threads import Threads


class ModelSpec(NamedTuple):
    """A model's parts, as `module:name` within its folder, so that none is imported unused."""

    scene: str  # its schema
    model: str  # the class that answers to `Model`
    fleshing_out: str | None = None  # makes trees to draw from its outlines; within `models/`
    reader: str | None = None  # a module that answers to `sources.Reader`, if it has its own
    recognises_species: str | None = None  # tells its species by their keys, if they name no model
    released_key: str | None = None  # finds a key that only its frozen species have
    places_leaves: bool = False  # whether its geometry has each leaf


class Model(Protocol):
    """The state of a run at the end of a year, or of whatever its scene's `time_unit` is."""

    def __init__(self, scene: Any, threads: Threads) -> None:
        """Set up year 0."""

    @property
    def year(self) -> int:
        """The completed steps."""

    @property
    def segment_count(self) -> int:
        """The living segments, or whatever else the model's cost goes by."""

    @property
    def labels(self) -> Mapping[str, Sequence[str]]:
        """For each column that `measure` gives as codes, the words that they stand for."""

    def require_within_limits(self) -> None:
        """Raise `LimitError` if another year would be too large."""

    def step(self) -> None:
        """Grow for one year."""

    def apply(self, event: Any) -> None:
        """Carry out one of the scene's kinds of event, now."""

    def measure(self) -> dict[str, Records]:
        """This year's rows of each table, by its name: `trees`, `stand`, and any others.

        Each has a column that is named for the scene's `time_unit`.
        """

    def geometry(self) -> Geometry:
        """A copy of the living trees' shapes."""

    def save(self) -> dict[str, Records]:
        """Copies of the arrays from which, with the scene, `restore` continues bit for bit."""

    def restore(self, year: int, state: Mapping[str, Records]) -> None:
        """Take up what `save` gave at the end of `year`, perhaps in an earlier release.

        A state from a file has passed `require_sound_state`, in the model's `validate_state.py`.
        """
