"""The cells of a file, before anything is known of what they mean."""

import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from treegrowth.core import limits
from treegrowth.core.errors import InputError, shown
from treegrowth.io.read import numerals
from treegrowth.io.read.headings import is_unit
from treegrowth.io.read.text import require_room

Row = tuple[int, list[str]]  # its line in the file, and its cells

MISSING = {"", "na", "n/a", "#n/a", "nan", "null", "none", "-", "\u2013", "\u2014", "."}

_MOST_LISTED = 6


class Sheet(NamedTuple):
    """Rows with no empty cells at their ends. A workbook has neither separator nor lines."""

    rows: list[Row]
    comments: list[Row]  # the lines that begin with `#`, without it
    separator: str = ""
    lines: Sequence[str] = ()


def is_number(cell: str) -> bool:
    """Whether a cell is a number, with or without a known unit."""
    numeral, unit = numerals.split_unit(cell)
    return numerals.is_numeral(numeral) and (not unit or is_unit(unit))


def has_number(cells: list[str]) -> bool:
    return any(map(is_number, cells))


def trimmed(cells: Sequence[str]) -> list[str]:
    """Without stray spaces, or empty cells at the end."""
    tidy = [cell.strip() for cell in cells]
    while tidy and not tidy[-1]:
        tidy.pop()
    return tidy


def require_few_cells(columns: int, rows: int, path: Path) -> None:
    if columns > limits.TABLE_COLUMNS or columns * rows > limits.TABLE_CELLS:
        limit = f"{limits.TABLE_COLUMNS:,} columns and {limits.TABLE_CELLS:,} cells"
        problem = f"has {rows:,} rows of {columns:,} columns, and the limits are {limit}"
        raise InputError(f"{problem}; keep those that are needed", path)
    require_room(path, 8 * columns * rows)


def listed(items: Sequence[object]) -> str:
    """As in `3, 5 and 8`, with only a count of those past the first few."""
    words = [shown(str(item), 60) for item in items[:_MOST_LISTED]]
    if len(items) > _MOST_LISTED:
        words.append(f"{len(items) - _MOST_LISTED:,} more")
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def warn_of_lines(path: object, lines: Sequence[int], problem: str) -> None:
    """One warning for all the lines that have something in common."""
    if lines:
        others = f" (also line{'s' * (len(lines) > 2)} {listed(lines[1:])})" * (len(lines) > 1)
        warnings.warn(shown(f"{path}, line {lines[0]}{others}{problem}"), stacklevel=3)
