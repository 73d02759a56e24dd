"""Sums a file's days or months into whole years of months."""

import warnings
from collections import Counter
from pathlib import Path
from typing import NamedTuple

import numpy as np

from treegrowth.core.errors import InputError
from treegrowth.core.meteorology import mean_saturation_kpa, saturation_kpa
from treegrowth.core.phrases import counted
from treegrowth.io.read.quantities import Floats
from treegrowth.io.read.weather.dates import When

MOST_YEARS = 2_000
KEPT = (
    "tmin_c",
    "tmax_c",
    "tmean_c",
    "precip_mm",
    "radiation_mj_m2_day",
    "sunshine_h_day",
    "vpd_kpa",
    "co2_ppm",
)

_MOST_MISSING_DAYS = 5  # of a month's mean. A sum of rain may lack none


class Rows(NamedTuple):
    """A variable's values, as a file has them. NaN is a gap."""

    dates: list[When]
    lines: list[int]
    values: Floats


class Record(NamedTuple):
    """Weather by months, from a January to a December."""

    first_year: int | None  # None for a typical year
    latitude_deg: float | None
    columns: dict[str, Floats]  # of those that are `KEPT`: a row of twelve for each year


def record_of(variables: dict[str, Rows], latitude_deg: float | None, path: Path) -> Record:
    years = {when.year for rows in variables.values() for when in rows.dates}
    first, last = min(year or 0 for year in years), max(year or 0 for year in years)
    if last - first >= MOST_YEARS:
        raise InputError(f"runs from the year {first} to {last}; correct its years", path)
    if (days := next(iter(variables.values()))).dates[0].day:  # a deficit is not linear in warmth
        deficit_kpa = _derived({name: rows.values for name, rows in variables.items()})["vpd_kpa"]
        variables = variables | {"vpd_kpa": days._replace(values=deficit_kpa)}
    columns, short = {}, set[tuple[int, int]]()
    for name, rows in variables.items():
        _require_each_once(rows, path)
        columns[name] = _by_month(rows, first, last, name == "precip_mm", short)
    if short:
        year, month = min(short)
        problem = f"{counted(len(short), 'month')}, from {When(first + year or None, month + 1)},"
        problem += " had a few days missing; their means are those of the other days"
        warnings.warn(str(InputError(problem, path)), stacklevel=2)
    kept = {name: values.round(4) for name, values in _derived(columns).items() if name in KEPT}
    known = {name: kept[name] for name in KEPT if np.isfinite(kept.get(name, np.nan)).any()}
    return Record(first or None, latitude_deg, known)


def _require_each_once(rows: Rows, path: Path) -> None:
    if len(set(rows.dates)) < len(rows.dates):
        twice = next(when for when, count in Counter(rows.dates).items() if count > 1)
        first, second, *_ = (n for n, w in zip(rows.lines, rows.dates, strict=True) if w == twice)
        remedy = "give one place, and a row for each month or day"
        remedy += "" if twice.year else ", or add a column of years"
        raise InputError(f"{twice} is on line {first} too; {remedy}", path, second)


def _by_month(
    rows: Rows, first: int, last: int, is_sum: bool, short: set[tuple[int, int]]
) -> Floats:
    """Months whose mean lacks some days are added to `short`."""
    slots = np.array([12 * ((when.year or 0) - first) + when.month - 1 for when in rows.dates])
    due, is_known = np.ones(12 * (last - first + 1)), np.isfinite(rows.values)
    if rows.dates[0].day:
        due[slots] = [when.days_of_month for when in rows.dates]
        # Daymet and many climate models give every year 365 days.
        counts = np.bincount(slots, minlength=len(due)).reshape(-1, 12)
        if (counts.sum(axis=1) == 365).all():
            due[:] = counts.ravel()
    known = np.bincount(slots[is_known], minlength=len(due))
    sums = np.bincount(slots[is_known], rows.values[is_known], len(due))
    is_whole = (known > 0) & (due - known <= (0 if is_sum else _MOST_MISSING_DAYS))
    short |= {divmod(int(slot), 12) for slot in np.flatnonzero(is_whole & (known < due))}
    return np.where(is_whole, sums / (1 if is_sum else known.clip(1)), np.nan).reshape(-1, 12)


def _derived(columns: dict[str, Floats]) -> dict[str, Floats]:
    """With any measure of humidity as a deficit, and a mean temperature only if it is needed."""
    gap = np.full_like(next(iter(columns.values())), np.nan)

    def column(name: str) -> Floats:
        return columns.get(name, gap)

    mean_c, half_range_c = column("tmean_c"), column("range_c") / 2
    tmin_c = first_known(column("tmin_c"), mean_c - half_range_c)
    tmax_c = first_known(column("tmax_c"), mean_c + half_range_c)
    full_kpa = first_known(mean_saturation_kpa(tmin_c, tmax_c), saturation_kpa(mean_c))
    vapour_kpa = first_known(
        column("vapour_kpa"),
        saturation_kpa(column("dew_point_c")),
        full_kpa * column("humidity_pct") / 100,
    )
    return columns | {
        "tmin_c": tmin_c,
        "tmax_c": tmax_c,
        "tmean_c": np.where(np.isnan(tmin_c + tmax_c), mean_c, np.nan),
        "vpd_kpa": first_known(column("vpd_kpa"), (full_kpa - vapour_kpa).clip(0)),
    }


def first_known(first: Floats, *others: Floats | float) -> Floats:
    """Each gap is filled from the next that has a value there."""
    for other in others:
        first = np.where(np.isnan(first), other, first)
    return first
