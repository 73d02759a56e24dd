"""What the scenes of all models have in common."""

from typing import Any, ClassVar, Self

from pydantic import Field, model_validator

from treegrowth.core import limits
from treegrowth.core.errors import InputError
from treegrowth.scene.parts.plot import Plot
from treegrowth.scene.schema import Count, Section


class Scene(Section):
    """A whole, valid description of a run. Make one with `load_scene`."""

    species_schema: ClassVar[type[Section]]
    # What one step is, and so the first column of the tables. `year` in the code counts steps.
    time_unit: ClassVar[str] = "year"
    # The columns of `trees` that the picture, the closing line and, by default, a sweep show.
    main_columns: ClassVar[tuple[str, ...]] = ("height_m", "dbh_m", "stem_mass_kg")

    description: str = Field("", description="One line about the scene")
    model: str = Field(description="The model that runs it")
    years: Count = Field(60, le=limits.YEARS, description="Years to grow")
    seed: Count = Field(0, lt=2**63, description="Seed of every random draw")
    snapshot_every: Count | None = Field(
        None, ge=1, description="Years between kept geometries; without it, as many as stay small"
    )
    plot: Plot = Plot()

    @model_validator(mode="after")
    def _require_usable_names(self) -> Self:
        for name in getattr(self, "species", ()):
            if not 0 < len(name) <= limits.NAME_CHARACTERS or "\0" in name:
                problem = f"must be a name of 1 to {limits.NAME_CHARACTERS} characters, with no NUL"
                raise InputError(problem, key=("species", name))
        return self

    def events_in(self, year: int) -> list[Any]:
        """The events at the end of a year, in their order."""
        return [event for event in getattr(self, "events", ()) if event.year == year]

    def in_year(self, year: int) -> Self:
        """With the surroundings that its events have set before a year."""
        return self

    @property
    def first_year(self) -> int:
        """That of the tables' first rows: 0 if some trees stand already."""
        return int(not any(each.stands_already for each in getattr(self, "planting", ())))

    def completed(self) -> Self:
        """With whatever its standing trees lack."""
        return self

    def require_runnable(self) -> None:
        """Refuse what only a look at the whole scene, or at this machine, can show to be wrong."""


class PopulationScene(Scene):
    """A scene in which trees seed, so that they may become very many."""

    trees_every: Count | None = Field(
        None,
        ge=1,
        description="Years between the kept rows of trees, and of what is listed with them; "
        "without it, as many as stay small",
    )
    population_limit: Count = Field(
        20_000_000, ge=1, le=10**8, description="Most trees and seeds; past it the run stops"
    )
