"""Reads a weather file of any kind that is known."""

import re
import warnings
from dataclasses import replace
from pathlib import Path

import numpy as np

from treegrowth.core.errors import InputError
from treegrowth.io.read.headings import folded
from treegrowth.io.read.quantities import Floats
from treegrowth.io.read.sheets import has_number, listed
from treegrowth.io.read.tables import LAYER_SUFFIXES, TABLE_SUFFIXES, Table, read_table
from treegrowth.io.read.text import read_bytes
from treegrowth.io.read.weather import dates
from treegrowth.io.read.weather.dates import When
from treegrowth.io.read.weather.epw import is_epw, read_epw
from treegrowth.io.read.weather.months import Record, Rows, record_of
from treegrowth.io.read.weather.variables import Column, column_of, converted

_TEMPERATURES = {"tmin_c", "tmax_c", "tmean_c"}
_LEAST_YEARLY_MM = 100  # less is most often in inches, or the mean of a day
# In the block above the table, as Daymet and NASA POWER write it.
_PREAMBLE_BYTES = 4_000
_LATITUDE = re.compile(r"latitude:? +(-?\d+\.\d+)(?!\d| *°? *[NS]\b)", re.IGNORECASE)
_POWERS_RADIATION = re.compile(r"^ALLSKY_SFC_SW_DWN\s.*\((.+)\)", re.MULTILINE)
_POWERS_EXTREMES = ("t2mmin", "t2mmax")  # by the month, these are not means of the days' own
_UNREAD = re.compile(r"qn\d*|eor|stationsid|messdatumende|ann|annual|frostdays|d13catm|swe.*")


def is_weather(path: Path) -> bool:
    """Whether a file is an EPW, or a table of temperatures and rain by months or days."""
    if is_epw(path) or path.suffix.lower() not in set(TABLE_SUFFIXES) - set(LAYER_SUFFIXES):
        return is_epw(path)
    try:
        with warnings.catch_warnings(action="ignore"):
            table = _with_units_row(read_table(path))
    except InputError:
        return False
    is_wide = bool(_months_across(table))
    labels = _labels(table) if is_wide else _headings(table)
    names = {column.name for column in map(column_of, set(labels)) if column}
    has_more = names & {"precip_mm", "radiation_mj_m2_day"}
    return bool(names & _TEMPERATURES and has_more) and (is_wide or dates.is_dated(table))


def read_weather(path: Path) -> Record:
    """Its months, in the package's units. Nothing is estimated, and a gap stays one."""
    if is_epw(path):
        return read_epw(path)
    table = _with_units_row(read_table(path))
    preamble = read_bytes(path)[:_PREAMBLE_BYTES].decode("latin-1")
    if not table.rows:
        raise InputError("has no rows; give one for each month or day", path)
    variables: dict[str, Rows] = {}
    columns: dict[str, Column] = {}
    for column, rows in _across(table) if _months_across(table) else _down(table):
        if other := columns.get(column.name):
            twins = f"'{other.written}' and '{column.written}'"
            raise InputError(f"{twins} both give {column.name}; keep one", path)
        if column.name == "radiation_mj_m2_day" and (own := _POWERS_RADIATION.search(preamble)):
            column = column._replace(unit=folded(own[1]))
        columns[column.name], variables[column.name] = column, rows
    if not (variables.keys() >= {"tmin_c", "tmax_c"} or "tmean_c" in variables):
        raise InputError("has no temperatures; add the columns tmin_c and tmax_c", path)
    _take_over_daylight(columns, variables, path)
    for name, (when, lines, written) in variables.items():
        days = np.array([1 if each.day else each.days_of_month for each in when], float)
        variables[name] = Rows(when, lines, converted(columns[name], written, days, lines, path))
    latitude = _LATITUDE.search(preamble)
    record = record_of(variables, float(latitude[1]) if latitude else None, path)
    if "precip_mm" in record.columns:
        _doubt_little_rain(record.columns["precip_mm"], columns["precip_mm"], path)
    return record


def _with_units_row(table: Table) -> Table:
    """A row of units under the headings joins them. `read_table` knows only the units of trees."""
    if len(table.rows) < 2 or has_number(units := table.rows[0][1]):
        return table
    headings = [
        replace(heading, written=f"{heading.written} ({unit})")
        if (column := column_of(heading.written)) and unit.strip("-") and not column.unit
        else heading
        for heading, unit in zip(table.headings, units, strict=True)
    ]
    return replace(table, headings=headings, rows=table.rows[1:])


def _labels(table: Table) -> list[str]:
    """The names of the variables, in a table that has a row for each."""
    columns = zip(*(cells for _, cells in table.rows), strict=True)
    named = (list(cells) for cells in columns if any(map(column_of, set(cells))))
    return next(named, [cells[0] for _, cells in table.rows])


def _headings(table: Table) -> list[str]:
    return [heading.written for heading in table.headings]


def _months_across(table: Table) -> list[str]:
    """The headings of January to December, in a table that has a row for each variable."""
    by_month = {dates.month_named(written): written for written in _headings(table)}
    months = [by_month[month] for month in range(1, 13) if month in by_month]
    return months if len(months) > 6 else []


def _down(table: Table) -> list[tuple[Column, Rows]]:
    when, columns = dates.dates_of(table), filter(None, map(column_of, _headings(table)))
    found = [(c, Rows(when, table.lines, table.as_written(c.written))) for c in columns]
    _warn_of_unread([h.written for _, h in table.unread() if h.written], found, table.file)
    return found


def _across(table: Table) -> list[tuple[Column, Rows]]:
    if len(months := _months_across(table)) < 12:
        raise InputError(f"has columns for only {len(months)} months; add the others", table.file)
    written = np.column_stack([table.as_written(month) for month in months])
    labels, years, found = _labels(table), dates.years_of(table), []
    unread = []
    for label in dict.fromkeys(labels):
        own = [row for row, each in enumerate(labels) if each == label]
        if (column := column_of(label)) and folded(label) not in _POWERS_EXTREMES:
            when = [When(years[row], month) for row in own for month in range(1, 13)]
            lines = [table.lines[row] for row in own for _ in range(12)]
            found.append((column, Rows(when, lines, written[own].ravel())))
        else:
            unread.append(label)
    if any(folded(label) == "prectotcorrsum" for label in labels):
        found = [each for each in found if folded(each[0].written) != "prectotcorr"]
    _warn_of_unread(unread, found, table.file)
    return found


def _warn_of_unread(labels: list[str], found: list[tuple[Column, Rows]], path: Path) -> None:
    if unread := [f"'{label}'" for label in labels if not _UNREAD.fullmatch(folded(label))]:
        read = ", ".join(column.written for column, _ in found) or "nothing"
        warnings.warn(f"{path}: {read} was read, and not {listed(unread)}", stacklevel=2)


def _take_over_daylight(columns: dict[str, Column], variables: dict[str, Rows], path: Path) -> None:
    """Daymet's radiation is a mean over the daylight alone, whose length stands beside it."""
    name, daylight = "radiation_mj_m2_day", variables.pop("daylight_s", None)
    if name not in columns or columns[name].unit != "wm2":
        return
    if daylight:
        written, share = variables[name].values, daylight.values / 86_400
        share = np.where((share >= 0) & (share <= 1), share, np.nan)
        variables[name] = variables[name]._replace(
            values=np.where(written > 0, written * share, written)  # a code stays as it is
        )
    elif columns[name].written.lower() in ("srad (w/m^2)", "srad..w.m.2."):
        problem = "Daymet's srad is over the daylight alone; download its variable dayl too"
        raise InputError(problem, path)


def _doubt_little_rain(monthly_mm: Floats, column: Column, path: Path) -> None:
    if 0 < (yearly_mm := 12 * float(np.nanmean(monthly_mm))) < _LEAST_YEARLY_MM:
        problem = f"sums to only {yearly_mm:.0f} mm a year; if it is in inches or in mm a day,"
        problem += " head it 'precip (in)' or 'precip (mm/day)'"
        if not column.unit:
            raise InputError(f"{problem}, and else precip_mm", path, key=(column.written,))
        warnings.warn(str(InputError(problem, path, key=(column.written,))), stacklevel=2)
