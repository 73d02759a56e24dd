"""The few measures of a run's trees that its picture and its closing line show."""

from collections.abc import Collection
from typing import NamedTuple

from treegrowth.scene.common import Scene
from treegrowth.scene.registry import unit_of


class Headline(NamedTuple):
    column: str
    words: str
    unit: str
    factor: float = 1  # from the column's unit to this one


_WORDED = {
    "dbh_m": ("dbh", "cm", 100),
    "stem_mass_kg": ("dry wood", "kg", 1),
    "organ_mass_kg": ("dry mass", "kg", 1),
}


def headlines(scene: Scene, columns: Collection[str]) -> list[Headline]:
    """Those of the scene's `main_columns` that are among `columns`."""
    return [_headline(column) for column in scene.main_columns if column in columns]


def _headline(column: str) -> Headline:
    if column in _WORDED:
        return Headline(column, *_WORDED[column])
    unit = unit_of(column)
    return Headline(column, column.removesuffix(f"_{unit}").replace("_", " "), unit)
