"""Finds the table on a sheet: its header, however many rows that takes, and its rows."""

import re
from collections import Counter
from itertools import islice, pairwise, zip_longest
from pathlib import Path

from treegrowth.core.errors import InputError
from treegrowth.io.read import delimited, vocabulary
from treegrowth.io.read.headings import as_dbh, folded, is_unit, plain, recognise
from treegrowth.io.read.numerals import split_unit
from treegrowth.io.read.sheets import (
    MISSING,
    Row,
    Sheet,
    has_number,
    is_number,
    require_few_cells,
    warn_of_lines,
)

_SEARCHED_ROWS = 60
_DITTOS = {delimited.DITTO, '"', "''", "\u201d", "\u201e", '-"-', "ditto", "do.", "dito", "idem"}
_PART_OF_A_TREE = re.compile("crown|krone|branch|root|stump|bole|log|merch|bark")


def header_and_body(sheet: Sheet, path: Path) -> tuple[list[str], list[Row]]:
    """The headings, and rows that have a cell for each. A column may have no heading."""
    rows = _with_commented_header(sheet)
    if not rows:
        raise InputError("is empty; a table needs a header and rows", path)
    header = rows[_header_index(rows)][1]
    start = next(i for i, (_, cells) in enumerate(rows) if cells == header)  # it may be repeated
    line = rows[start][0]
    require_few_cells(len(header), len(rows), path)
    body = [row for row in rows[start + 1 :] if row[1] != header]
    if _has_row_names(rows[start], body, sheet):
        header = ["", *header]
    if sheet.separator.startswith(" "):
        body = delimited.aligned((line, header), body, sheet, path)
    above = rows[start - 1][1] if start and not has_number(rows[start - 1][1]) else []
    if _count_measures(joined := _joined(above, header)) > _count_measures(header):
        header = joined
    while body and (fuller := _with_second_row(header, body[0][1])):
        header, body = fuller, [row for row in body if row[1] != body[0][1]]
    numbering = body[:1] if body and _numbers_columns(body[0][1], header, body[1:2]) else []
    body = body[len(numbering) :]
    width = _width_with_notes((line, header), body, sheet, path)
    require_few_cells(width, len(body), path)
    body, notes = _without_notes(len(header), body)
    _refuse_shifted_rows(header, body, path)
    _warn_of_short_rows(len(header), body, sheet, path)
    left_out = [row for row in rows[:start] if sum(map(is_number, row[1])) > 1] + numbering
    left_out += [row for row in sheet.comments if row[0] > line and _is_like(row[1], header)]
    unused = sorted([*(number for number, _ in left_out), *notes])
    warn_of_lines(path, unused, " is no row of the table, and was left out")
    body = [(number, cells + [""] * (width - len(cells))) for number, cells in body]
    _fill_dittos(body)
    return header + [""] * (width - len(header)), body


def _is_like(cells: list[str], header: list[str]) -> bool:
    return len(cells) == len(header) and has_number(cells)


def _numbers_columns(cells: list[str], header: list[str], below: list[Row]) -> bool:
    """Whether a row is the `1, 2, 3` that printed forms have under their headings, and no tree."""
    is_count = [cell.strip("()[]") for cell in cells] == [str(i + 1) for i in range(len(header))]
    if not (is_count and len(header) > 2 and below):
        return False
    # The trees start again from 1, or have words where it has a number.
    first = below[0][1]
    restarts = first[0] == "1" and folded(header[0]) in vocabulary.TREE_NUMBERS
    has_words = any(cell.isalpha() and cell.lower() not in MISSING for cell in first[: len(cells)])
    return restarts or has_words or not cells[0].isdecimal()


def _with_commented_header(sheet: Sheet) -> list[Row]:
    """NumPy and many instruments write the header as a comment."""
    rows = sheet.rows
    worded = [row for row in sheet.comments[:_SEARCHED_ROWS] if not has_number(row[1])]
    if not (rows and worded):
        return rows
    start = _header_index(rows)
    line, first = rows[start]
    numbered = (row for row in rows[start:] if has_number(row[1]))
    data_line, data = next(numbered, rows[start])
    lacks_header = has_number(first) and not _count_known(first)

    def is_header(number: int, cells: list[str]) -> bool:
        if cells == first:
            return number < line
        is_better = _count_known(cells) > max(_count_known(first), 1)
        is_wide = len(cells) >= len(data) and (lacks_header or _is_units(cells))
        return is_better or (is_wide and number < data_line)

    return sorted([*(row for row in worded if is_header(*row)), *rows])


def _count_known(cells: list[str]) -> int:
    """How many cells are headings that the package knows."""
    headings = (recognise(cell) for cell in cells[:100] if len(cell) > 1 or cell in "xyXY")
    return len({h.name for h in headings if h.is_quantity or h.name == "species"})


def _count_measures(cells: list[str]) -> int:
    """How many different measures the cells name with a unit."""
    return len({(as_dbh(c) or recognise(c)).name for c in cells[:100] if _is_measure(c)})


def _is_measure(cell: str) -> bool:
    heading = as_dbh(cell) or recognise(cell)
    return heading.is_quantity and not heading.lacks_unit


def _header_index(rows: list[Row]) -> int:
    """The fullest row of words above the numbers, unless those are facts above a better one."""
    with_numbers = (i for i, (_, cells) in enumerate(rows) if has_number(cells))
    wide = list(islice((i for i in with_numbers if i > 0 and len(rows[i][1]) > 1), 40))
    if not wide:
        return 0
    usual_width = Counter(len(rows[i][1]) for i in reversed(wide)).most_common(1)[0][0]
    first_data = next(i for i in wide if len(rows[i][1]) >= usual_width)

    def aptness(index: int) -> tuple[int, ...]:
        cells = rows[index][1]
        filled, numbers = sum(map(bool, cells)), sum(map(is_number, cells[:100]))
        is_full = 2 * filled > usual_width and 2 * numbers < filled
        return is_full, _count_known(cells), not numbers, filled

    above = [i for i in range(first_data) if i == 0 or not _is_units(rows[i][1])]
    best = max(reversed(above[-_SEARCHED_ROWS:]), key=aptness)
    is_full, known, is_words, filled = aptness(best)
    if is_full and (known > 1 or (is_words and filled >= usual_width - 1 and known)):
        return best
    for index in range(first_data + 1, min(len(rows) - 1, _SEARCHED_ROWS)):
        other = aptness(index)
        is_better = other[1] > known or (not (is_words and is_full) and other[3] >= usual_width)
        if other[0] and other[2] and is_better and not _is_units(rows[index][1]):
            return index
    return best


def _has_row_names(header: Row, body: list[Row], sheet: Sheet) -> bool:
    """R writes a name before each row, and no heading over them."""
    line, headings = header
    if not (sheet.separator and body) or any(len(c) != len(headings) + 1 for _, c in body):
        return False
    names = [cells[0] for _, cells in body]
    if len(set(names)) < len(names):
        return False
    if all(sheet.lines[number - 1].lstrip().startswith('"') for number in (line, body[0][0])):
        return True
    # Without quotes, it could as well be the last column that lacks a heading.
    if sheet.separator == "," or not all(name.isdecimal() and len(name) < 9 for name in names):
        return False
    first = recognise(headings[0])
    if first.is_quantity or first.name == "species":
        return all(int(a) + 1 == int(b) for a, b in pairwise(["0", *names]))
    return all(cells[0] == cells[1] for _, cells in body)


def _is_units(cells: list[str]) -> bool:
    """Whether a row gives the columns' units, as in `, cm, m`."""
    filled = [cell for cell in cells if cell.lower() not in MISSING]
    mostly = 2 * sum(map(is_unit, filled)) > len(filled)
    # The first cell alone may be a label, such as `a`, of a row with no values.
    return mostly and any(map(is_unit, cells[1:])) and not has_number(filled)


def _with_second_row(header: list[str], cells: list[str]) -> list[str] | None:
    """The header with a row of units or of subheadings. None if the row is neither."""
    if has_number(cells):
        return None
    cells = ['"' if cell == delimited.DITTO else cell for cell in cells]
    pairs = list(zip_longest(header, cells, fillvalue=""))
    with_units = [_with_unit(heading, cell) for heading, cell in pairs]
    joined = _joined(header, cells)
    if _count_measures(joined) > max(_count_measures(with_units), _count_measures(header)):
        return joined
    if _is_units(cells) or any(
        is_unit(cell) and _is_measure(_with_unit(h, cell)) for h, cell in pairs
    ):
        return with_units[: len(header)]
    return None


def _with_unit(heading: str, unit: str) -> str:
    if not is_unit(unit) or plain(heading).endswith(f"_{plain(unit)}"):
        return heading
    joined = f"{heading} ({unit.strip('()[]')})"
    return joined if _is_measure(joined) or recognise(heading).is_quantity else heading


def with_unit_of_cells(heading: str, column: int, body: list[Row]) -> str:
    """A heading that lacks a unit, with the one that each of its cells names, if they do."""
    if not recognise(heading).lacks_unit:
        return heading
    cells = (cells[column] for _, cells in body if cells[column].lower() not in MISSING)
    units = (split_unit(cell)[1] for cell in cells)
    first = next(units, "")
    return _with_unit(heading, first) if first and all(units) else heading


def _joined(upper: list[str], lower: list[str]) -> list[str]:
    """Two rows of headings as one. An upper one stands over the empty cells to its right too."""
    joined, over = [], ""
    for top, under in zip_longest(upper, lower, fillvalue=""):
        over = top or over
        if not under or (top and is_unit(under)):
            joined.append(_with_unit(top, under))
            continue
        both = [f"{over} {under}", f"{under} {over}"]
        alone = f"{over} {under}" if _PART_OF_A_TREE.search(folded(over)) else under
        fallback = top if top and _is_measure(top) and not _is_measure(under) else alone
        joined.append(next(filter(_is_measure, both), fallback))
    return joined


def _width_with_notes(header: Row, body: list[Row], sheet: Sheet, path: Path) -> int:
    """Cells past the header are notes beside the table, unless they may have been pushed there."""
    header_line, width = header[0], len(header[1])
    long = [row for row in body if len(row[1]) > width]
    if long and sheet.separator.strip(" "):
        room = delimited.written_width(sheet, header_line)
        sample = [cells for _, cells in body[:200] if len(cells) <= width]
        numeric = {i for cells in sample for i, cell in enumerate(cells) if is_number(cell)}
        for line, cells in long:
            # A cell that was cut in two pushes a number into a column that has none.
            is_in_place = all(
                i in numeric for i, c in enumerate(cells[: width + 1]) if is_number(c)
            )
            is_apart = not cells[width] or is_in_place
            if not (is_apart or delimited.written_width(sheet, line) <= room):
                problem = (
                    f"has {len(cells)} cells and the header on line {header_line} has {width}; "
                    "name every column, and quote cells that hold the separator"
                )
                raise InputError(problem, path, line)
    return max([width, *(len(cells) for _, cells in long)])


def _without_notes(width: int, body: list[Row]) -> tuple[list[Row], list[int]]:
    """The rows, and the lines that hold only a remark: beside the table, or in its numbers."""
    firsts = [cells[0] for _, cells in body[:200] if len(cells) > 1]
    starts_with_numbers = bool(firsts) and all(map(is_number, filter(None, firsts[:3])))

    def is_note(cells: list[str]) -> bool:
        if len(cells) > 1:
            return not cells[0] and not any(cells[:width])
        is_sentence = len(cells[0].split()) > 3 and bool(firsts)
        return is_sentence or (starts_with_numbers and cells[0][0].isalpha() and len(cells[0]) > 4)

    notes = {line for line, cells in body if is_note(cells)}
    return [row for row in body if row[0] not in notes], sorted(notes)


def _refuse_shifted_rows(header: list[str], body: list[Row], path: Path) -> None:
    """A row whose measure stands among words, and whose last cell is empty, has moved left."""
    short = [row for row in body if 1 < len(row[1]) < len(header)]
    full = [cells for _, cells in body[:200] if len(cells) >= len(header)]
    if not short or len(full) < 3:
        return
    for column, heading in enumerate(header[:-1]):
        words = (cells[column] for cells in full)
        is_worded = all(word[:1].isalpha() and word.lower() not in MISSING for word in words)
        if is_worded and all(is_number(cells[column + 1]) for cells in full):
            for line, cells in short:
                if re.fullmatch(r"[0-9]+[.,][0-9]+", "".join(cells[column : column + 1])):
                    problem = f"has {cells[column]} among the words of '{heading}', and lacks its"
                    remedy = "if its cells have slipped to the left, move them back"
                    raise InputError(f"{problem} last cell; {remedy}", path, line)


def _warn_of_short_rows(width: int, body: list[Row], sheet: Sheet, path: Path) -> None:
    """A row that lacks a separator may lack it anywhere, so that its numbers have moved left."""
    if sheet.separator.strip(" ") and (short := [r for r in body if 2 < len(r[1]) < width]):
        full = [cells for _, cells in body[:200] if len(cells) >= width]
        if 2 * len(short) < len(body) and full and all(is_number(c[width - 1]) for c in full[:3]):
            lines = [line for line, _ in short if delimited.written_width(sheet, line) < width]
            problem = " has fewer cells than the header, and was taken to lack the last"
            warn_of_lines(path, lines, f"{problem}; write NA in each empty cell")


def _fill_dittos(body: list[Row]) -> None:
    for (_, above), (_, cells) in pairwise(body):
        if not _DITTOS.isdisjoint(cells):
            cells[:] = [
                a if cell in _DITTOS else cell for a, cell in zip(above, cells, strict=True)
            ]
