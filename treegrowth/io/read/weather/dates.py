"""Finds the year, the month and perhaps the day of each row of a table."""

import calendar
import re
from collections.abc import Callable
from contextlib import suppress
from datetime import date, datetime, timedelta
from typing import NamedTuple

from treegrowth.core.errors import InputError, shown
from treegrowth.io.read.headings import folded
from treegrowth.io.read.tables import Table

YEAR = ("year", "yr", "yyyy", "jahr")
_MONTH = ("month", "mo", "mon", "monat")
_DAY, _DAY_OF_YEAR = ("day", "dy", "tag"), ("yday", "doy", "dayofyear")
_DATE = ("date", "time", "datum", "messdatum", "messdatumbeginn", "yearmonth")

_NAMES = "january february march april may june july august september october november december"
_GERMAN = "januar februar marz april mai juni juli august september oktober november dezember"
MONTH_NAMES = _NAMES.title().split()
_MONTH_OF_NAME = {"sept": 9, "mrz": 3} | {
    name[:length]: number
    for names in (_NAMES, _GERMAN)
    for number, name in enumerate(names.split(), start=1)
    for length in (3, None)
}
# Each part is divided from the next by a space here. Two digits of a year would be a guess.
_FORMS = (
    "%Y %m %d",
    "%d %m %Y",
    "%m %d %Y",
    "%Y %m",
    "%m %Y",
    "%d %b %Y",
    "%b %d %Y",
    "%b %Y",
    "%d %B %Y",
    "%B %d %Y",
    "%B %Y",
)
_CLOCK = re.compile(r"[T ]\d{1,2}:\d\d.*")
_PACKED = re.compile(r"^(\d{4})(\d\d)(\d\d)?$")


class When(NamedTuple):
    year: int | None  # None in a typical year
    month: int
    day: int | None = None

    @property
    def days_of_month(self) -> int:
        return calendar.monthrange(self.year or 1, self.month)[1]

    def __str__(self) -> str:
        parts = (self.day, MONTH_NAMES[self.month - 1], self.year)
        return " ".join(str(part) for part in parts if part)


def month_named(word: str) -> int | None:
    return _MONTH_OF_NAME.get(folded(word))


def is_dated(table: Table) -> bool:
    """Whether its rows may be months or days."""
    return bool(table.under((*_MONTH, *_DAY_OF_YEAR, *_DATE)))


def years_of(table: Table) -> list[int | None]:
    return [*_whole(table, YEAR, 1, 9_999)] or [None] * len(table.rows)


def dates_of(table: Table) -> list[When]:
    """Rows that are all of different months have no day."""
    years = years_of(table)
    if table.under(_DAY_OF_YEAR) and not table.under(_DAY):
        days = _whole(table, _DAY_OF_YEAR, 1, 366)
        return [
            _day_of(table, row, *each) for row, each in enumerate(zip(years, days, strict=True))
        ]
    are_dates = any(re.search(r"\d{4}", cell) for cell in table.texts_under(_MONTH) or ())
    if table.under(_DATE) or are_dates:
        dates = _parsed(table, _DATE if table.under(_DATE) else _MONTH)
    else:
        months = _whole(table, _MONTH, 1, 12, month_named)
        if not months:
            raise InputError("has no column of months or dates; add one, headed month", table.file)
        own_days: list[int | None] = [*_whole(table, _DAY, 1, 31)] or [None] * len(months)
        dates = [When(*each) for each in zip(years, months, own_days, strict=True)]
    for row, when in enumerate(dates):
        if when.day and when.day > when.days_of_month + (when.year is None and when.month == 2):
            raise InputError(f"there is no {when}; correct the date", table.file, table.lines[row])
    is_monthly = len({when[:2] for when in dates}) == len(set(dates))
    return [when._replace(day=None) for when in dates] if is_monthly else dates


def _day_of(table: Table, row: int, year: int | None, day: int) -> When:
    found = date(year or 1, 1, 1) + timedelta(min(day, 365 + calendar.isleap(year or 1)) - 1)
    if found.timetuple().tm_yday != day:
        raise InputError(f"its year has no day {day}; correct it", table.file, table.lines[row])
    return When(year, found.month, found.day)


def _whole(
    table: Table,
    words: tuple[str, ...],
    least: int,
    most: int,
    named: Callable[[str], int | None] = lambda cell: None,
) -> list[int]:
    """The first column under any of these words, if there is one."""
    numbers = []
    for line, cell in zip(table.lines, table.texts_under(words) or (), strict=False):
        digits = _as_digits(cell)
        number = int(digits) if digits.isdecimal() and len(digits) < 9 else named(cell)
        if number is None or not least <= number <= most:
            problem = f"must be a whole number from {least} to {most}, but is '{shown(cell, 40)}'"
            raise InputError(problem, table.file, line, (table.under(words)[0].written,))
        numbers.append(number)
    return numbers


def _parsed(table: Table, words: tuple[str, ...]) -> list[When]:
    """By the one form that fits every cell. Of 01/02 and 02/01, that which spans more months."""
    written = table.texts_under(words) or []
    cells = [" ".join(re.findall(r"\w+", _unpacked(_CLOCK.sub("", cell)))) for cell in written]
    readings: list[list[When]] = []
    for form in _FORMS:
        readings.append([])
        with suppress(ValueError):
            for cell in cells:
                found = datetime.strptime(cell, form)
                readings[-1].append(When(found.year, found.month, found.day))
    whole = [each for each in readings if len(each) == len(cells)]
    whole.sort(key=lambda each: -len({when[:2] for when in each}))
    spans = [len({when[:2] for when in each}) for each in whole]
    if not whole or (spans[1:2] == spans[:1] and whole[0] != whole[1]):
        row = 0 if whole else max(map(len, readings))
        problem = "may have its day or its month first" if whole else "is no date of a known form"
        problem = f"'{shown(written[row], 40)}' {problem}; write all dates as in 2003-08-31"
        raise InputError(problem, table.file, table.lines[row], (table.under(words)[0].written,))
    return whole[0]


def _unpacked(cell: str) -> str:
    return _PACKED.sub(r"\1 \2 \3", _as_digits(cell))


def _as_digits(cell: str) -> str:
    """A whole number that a program has written as 2,001 or 2001.0 or 2.001E+03. Else the cell."""
    if re.fullmatch(r"[12][,. ]\d{3}|\d\d([,. ]\d{3}){2}", cell) and cell[1:] != ".000":
        return re.sub(r"\D", "", cell)
    if re.fullmatch(r"\d{1,8}([.,]\d{0,20})?([eE]\+?0?\d)?", cell):
        number = float(cell.replace(",", "."))
        return f"{number:.0f}" if number.is_integer() else cell
    return cell
