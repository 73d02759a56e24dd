"""Reads a workbook's cells as text. Formulas give their saved results, and never run."""

import io
import json
import re
import subprocess
import sys
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import islice, zip_longest
from pathlib import Path
from typing import Any, NamedTuple

from treegrowth.core import limits
from treegrowth.core.errors import InputError, shown
from treegrowth.core.machine import available_memory_bytes
from treegrowth.io.read.archives import require_small
from treegrowth.io.read.delimited import COMMENT
from treegrowth.io.read.hidden_cells import ods_oddities, xlsx_hidden_lines
from treegrowth.io.read.numerals import is_numeral
from treegrowth.io.read.sheets import Row, Sheet, listed, trimmed, warn_of_lines
from treegrowth.io.read.text import require_room, tidied

_MOST_ROWS = 2**20  # of a sheet, in any spreadsheet program
_BYTES_PER_UNPACKED = 8
# A formula whose result is empty text is marked `t="str"`, and is not matched.
_NO_RESULT = re.compile(rb'<c(?![^<>]*t="str")[^<>]*+><f[^<>]*+>[^<]*+</f>(<v ?/>|<v></v>)?</c>')
_ZERO_RESULT = re.compile(rb"</f><v>0</v>")
_LONGEST_WAIT_S = 300
_OVER_THE_LIMIT = "is over the limit of {:,} cells or {} MB; copy the table alone to a new workbook"


def is_workbook(content: bytes) -> bool:
    """Whether it starts as a spreadsheet's own file does, whatever it is named."""
    return content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


class _Page(NamedTuple):
    name: str
    read: Callable[[], tuple[list[Row], list[int]]]  # its rows, and the lines that are hidden


def workbook_sheets(
    content: bytes, path: Path, wanted_among: Callable[[list[str]], Iterable[str] | None]
) -> dict[str, Sheet]:
    """The sheets wanted by name, or else the first visible one that starts with numbers."""
    try:
        is_xlsx = content.startswith(b"PK") and _is_small_xlsx(content, path)
        with warnings.catch_warnings(action="ignore"):  # of styles and charts that it drops
            pages = dict((_xlsx_pages if is_xlsx else _other_pages)(content, path))
            wanted = [name for name in wanted_among(list(pages)) or () if name in pages]
            names = wanted or list(pages)[:1]
            read = {name: pages[name]() for name in names} or {"": ([], [])}
    except InputError:
        raise
    except Exception as error:  # a damaged workbook fails in its zip, its XML or its schema
        problem = f"is not a readable workbook ({error!s:.200}); save it as .xlsx or CSV"
        raise InputError(problem, path) from None
    if not wanted and (others := list(pages)[1:]):
        problem = f"only the sheet '{names[0]}' was read, and not {listed(list(map(repr, others)))}"
        problem += "; to read another, save it as CSV"
        warnings.warn(f"{path}: {shown(problem)}", stacklevel=2)
    return {name: _sheet(rows, hidden, path) for name, (rows, hidden) in read.items()}


def _sheet(rows: list[Row], hidden: list[int], path: Path) -> Sheet:
    lines = sorted({line for line, _ in rows}.intersection(hidden))
    warn_of_lines(path, lines, " is hidden, and was read too; to leave it out, delete it")
    noted = {line for line, cells in rows if COMMENT.match("\t".join(cells))}
    comments = [(n, [COMMENT.sub("", c[0], 1), *c[1:]]) for n, c in rows if n in noted]
    return Sheet([row for row in rows if row[0] not in noted], comments)


def _is_small_xlsx(content: bytes, path: Path) -> bool:
    """Whether an archive is .xlsx and not .ods. Either is refused if it unpacks to too much."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        require_small(archive.infolist(), len(content), _BYTES_PER_UNPACKED, path)
        names = archive.namelist()
    return not {"content.xml", "xl/workbook.bin"} & set(names)


def _xlsx_pages(content: bytes, path: Path) -> list[_Page]:
    """The sheets that hold anything, the likeliest first."""

    def read(sheet: Any) -> tuple[list[Row], list[int]]:
        rows = list(_rows(sheet, path))
        if (unsaved := _unsaved_result(content)) is not None:
            formulas = next(s for s in _sheets(content, results=False) if s.title == sheet.title)
            _require_results(dict(rows), formulas, unsaved, path)
        return rows, xlsx_hidden_lines(content, sheet.title)

    filled = [sheet for sheet in _sheets(content, results=True) if any(_rows(sheet, path))]
    filled.sort(key=lambda s: (s.sheet_state != "visible", not _has_numbers(_rows(s, path))))
    return [_Page(sheet.title, partial(read, sheet)) for sheet in filled]


def _other_pages(content: bytes, path: Path) -> list[_Page]:
    """The same of .xls or .ods, which `calamine_process.py` reads."""

    def read(name: str, rows: list[Row]) -> tuple[list[Row], list[int]]:
        hidden, errors = ods_oddities(content, name) if content.startswith(b"PK") else ([], [])
        cells_of = dict(rows)
        for line, column, error in errors:
            if cells := cells_of.get(line):
                cells += [""] * (column + 1 - len(cells))
                cells[column] = error
        return [row for row in rows if row[1]], hidden

    room_bytes = available_memory_bytes()
    bounds = (min(room_bytes, 100 * limits.SHEET_CELLS), limits.SHEET_CELLS, limits.FILE_BYTES)
    program = Path(__file__).with_name("calamine_process.py")
    line = [sys.executable, "-P", str(program), *map(str, bounds)]
    done = subprocess.run(line, input=content, capture_output=True, timeout=_LONGEST_WAIT_S)
    if done.returncode == 2:
        raise ValueError(done.stdout.decode())
    if done.returncode:
        problem = _OVER_THE_LIMIT.format(limits.SHEET_CELLS, limits.FILE_BYTES >> 20)
        raise InputError(f"needs more memory than is free, or {problem}", path)
    require_room(path, len(done.stdout) * 20)
    sheets = [
        (name, [(line, trimmed(list(map(tidied, cells)))) for line, cells in rows], is_hidden)
        for name, rows, is_hidden in json.loads(done.stdout)
    ]
    sheets.sort(key=lambda sheet: (sheet[2], not _has_numbers(sheet[1])))
    return [_Page(name, partial(read, name, rows)) for name, rows, _ in sheets]


def _has_numbers(rows: Iterable[Row]) -> bool:
    """Whether a sheet is more likely data than notes."""
    first_rows = (cells for _, cells in islice(rows, 50) if len(cells) > 1)
    return sum(any(map(is_numeral, cells)) for cells in first_rows) > 1


def _sheets(content: bytes, *, results: bool) -> list[Any]:
    import openpyxl

    file = io.BytesIO(content)
    book = openpyxl.load_workbook(file, read_only=True, data_only=results, keep_links=False)
    return [sheet for sheet in book.worksheets if sheet.sheet_state != "veryHidden"]


def _rows(sheet: Any, path: Path) -> Iterator[Row]:
    sheet.reset_dimensions()  # many programs state them wrongly, which would cut or pad the rows
    cell_count = character_count = 0
    for line, values in enumerate(sheet.iter_rows(values_only=True), start=1):
        cell_count += len(values)
        character_count += sum(len(value) for value in values if isinstance(value, str))
        has_few_cells = line <= _MOST_ROWS and cell_count <= limits.SHEET_CELLS
        if not has_few_cells or character_count > limits.FILE_BYTES:
            problem = _OVER_THE_LIMIT.format(limits.SHEET_CELLS, limits.FILE_BYTES >> 20)
            raise InputError(problem, path, line)
        if cells := trimmed(["" if value is None else tidied(str(value)) for value in values]):
            yield line, cells


def _unsaved_result(content: bytes) -> str | None:
    """What stands for the result of a formula that a script wrote: nothing, or 0 for all."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        formulas = zeros = 0
        for name in archive.namelist():
            if "worksheets/" in name:
                if _NO_RESULT.search(sheet := archive.read(name)):
                    return ""
                formulas += sheet.count(b"</f>")
                zeros += len(_ZERO_RESULT.findall(sheet))
        # A spreadsheet program clears this request once it has worked the formulas out.
        books = (name for name in archive.namelist() if name.endswith("workbook.xml"))
        is_due = any(re.search(rb'fullCalcOnLoad="(1|true)"', archive.read(n)) for n in books)
    return "0" if is_due and 0 < zeros == formulas else None


def _require_results(
    results: dict[int, list[str]], formulas: Any, unsaved: str, path: Path
) -> None:
    for line, cells in _rows(formulas, path):
        for cell, result in zip_longest(cells, results.get(line, ()), fillvalue=""):
            if cell.startswith("=") and result == unsaved:
                problem = f"the formula '{cell:.40}' has no saved result"
                raise InputError(f"{problem}; open the workbook and save it again", path, line)
