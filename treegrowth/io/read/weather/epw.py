"""Reads the hours of an EnergyPlus weather file as the days of a typical year."""

import csv
import gzip
import io
import re
import zlib
from itertools import groupby
from pathlib import Path

import numpy as np

from treegrowth.core import limits
from treegrowth.core.errors import InputError
from treegrowth.core.meteorology import saturation_kpa
from treegrowth.io.read.text import decoded, read_bytes
from treegrowth.io.read.weather.dates import When
from treegrowth.io.read.weather.months import Record, Rows, record_of
from treegrowth.io.read.weather.variables import Column, converted

_SEPARATOR = re.compile(r'^ *+"?LOCATION"? *+([,;\t])', re.IGNORECASE | re.MULTILINE)
_LATITUDE, _MONTH, _DAY = 6, 1, 2  # places in a line, from 0
# Each field that is read: its place, and the least value that means "missing".
_FIELDS = {"air_c": (6, 99.9), "dew_c": (7, 99.9), "global_wh_m2": (13, 9999), "rain_mm": (33, 999)}


def is_epw(path: Path) -> bool:
    return path.name.lower().removesuffix(".gz").endswith(".epw")


def read_epw(path: Path) -> Record:
    rows = _rows(_text(path), path)
    place = next(((n, cells) for n, cells in rows if cells[0].strip().upper() == "LOCATION"), None)
    hours = [(n, cells) for n, cells in rows if cells[0].strip().isdecimal()]
    if not (place and hours):
        problem = "lacks the line LOCATION or the hours of an EPW file; download it again"
        raise InputError(problem, path)
    dates, lines, days = [], [], []
    for _, group in groupby(hours, lambda row: row[1][_MONTH : _DAY + 1]):
        own = list(group)
        month, day = (_number(own[0], at, path) for at in (_MONTH, _DAY))
        if len(own) != 24 or not (1 <= month <= 12 and 1 <= day <= 31):
            raise InputError("starts no day of 24 hours; use an hourly file", path, own[0][0])
        dates.append(When(None, int(month), int(day)))
        lines.append(own[0][0])
        days.append([[_number(row, at, path) for at, _ in _FIELDS.values()] for row in own])
    values = np.where(np.array(days) < [code for _, code in _FIELDS.values()], days, np.nan)
    air_c, dew_c, global_wh_m2, rain_mm = values.transpose(2, 0, 1)
    daily = {
        "tmin_c": air_c.min(axis=1),
        "tmax_c": air_c.max(axis=1),
        # Many of these files write 0 for rain that nobody measured.
        "precip_mm": rain_mm.sum(axis=1) * (1 if np.nansum(rain_mm) else np.nan),
        "radiation_mj_m2_day": global_wh_m2.sum(axis=1) * 3600e-6,
        "vpd_kpa": (saturation_kpa(air_c) - saturation_kpa(dew_c)).clip(0).mean(axis=1),
    }
    variables = {}
    for name, by_day in daily.items():
        column = Column(name, name, "kpa" if name == "vpd_kpa" else "")
        variables[name] = Rows(dates, lines, converted(column, by_day, np.ones(1), lines, path))
    return record_of(variables, _number(place, _LATITUDE, path), path)


def _rows(text: str, path: Path) -> list[tuple[int, list[str]]]:
    """A spreadsheet may have saved it with quotes, another separator and decimal commas."""
    separator = found[1] if (found := _SEPARATOR.search(text)) else ","
    lines = (text if separator == "," else text.replace(",", ".")).split("\n")
    try:  # line by line, since a comment may open a quote and never close it
        return [
            (number, next(csv.reader([line], delimiter=separator)) or [""])
            for number, line in enumerate(lines, start=1)
        ]
    except csv.Error as error:
        raise InputError(f"is damaged ({error}); download it again", path) from None


def _text(path: Path) -> str:
    content = read_bytes(path, copies=6)
    if content.startswith(b"\x1f\x8b"):
        try:
            content = gzip.GzipFile(fileobj=io.BytesIO(content)).read(limits.FILE_BYTES // 16)
        except (OSError, EOFError, zlib.error):
            raise InputError("is cut off or damaged; download it again", path) from None
    return decoded(content, path)


def _number(row: tuple[int, list[str]], at: int, path: Path) -> float:
    """Older files end their lines before the rain."""
    line, cells = row
    try:
        return float(cells[at]) if at < len(cells) and cells[at].strip() else np.nan
    except ValueError:
        raise InputError(
            f"its field {at + 1} is no number; download it again", path, line
        ) from None
