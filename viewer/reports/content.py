"""What a report holds, with nothing of how it is drawn."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy.typing as npt


@dataclass(frozen=True)
class Series:
    """Marks of one kind. `low` and `high` bound a band or a layer, or the bars of means."""

    kind: Literal["points", "line", "dashed", "means", "curve", "band", "layer"]
    x: npt.ArrayLike
    y: npt.ArrayLike = ()
    low: npt.ArrayLike = ()
    high: npt.ArrayLike = ()
    label: str = ""
    colour: int | None = 0  # a place in the palette; None is grey


@dataclass(frozen=True)
class Panel:
    """One pair of axes. With `categories`, x counts among them. A `map` has one scale both ways."""

    x_label: str
    y_label: str
    series: Sequence[Series]
    scale: Literal["linear", "log", "map"] = "linear"
    categories: Sequence[str] = ()
    shaded_x: tuple[float, float] | None = None
    from_zero: bool = False  # amounts by whole years
    has_zero_line: bool = False
    title: str = ""


@dataclass(frozen=True)
class Chart:
    caption: str
    panels: Sequence[Panel]
    columns: int | None = None  # of panels, if their rows mean something


@dataclass(frozen=True)
class Grid:
    """A table of text."""

    caption: str
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    text_columns: int | None = None  # if given, the columns after these are numbers
    has_total: bool = False  # in its last row
    spans: Sequence[tuple[str, int]] = ()  # headings above the headings, with their widths


@dataclass(frozen=True)
class Text:
    paragraphs: Sequence[str]
    is_small: bool = False


@dataclass(frozen=True)
class Part:
    """Exhibits under a heading."""

    heading: str
    exhibits: Sequence["Chart | Grid | Text | Part"]


@dataclass(frozen=True)
class Picture:
    caption: str
    pixels: npt.NDArray[Any]


@dataclass(frozen=True)
class Report:
    title: str
    subtitle: str
    answer: Sequence[str]
    exhibits: Sequence[Chart | Grid]
    pictures: Sequence[Picture]
    method: Sequence[str]
    scene_yaml: str = ""
    parts: Sequence[Part] = ()  # after the exhibits
