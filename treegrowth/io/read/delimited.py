"""Cuts the text of a table into cells, by whatever separates them."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice, pairwise
from pathlib import Path

from treegrowth.core import limits
from treegrowth.core.errors import InputError
from treegrowth.io.read.sheets import Row, Sheet, has_number, is_number, require_few_cells, trimmed
from treegrowth.io.read.text import require_room

DITTO = "\u3003"
COMMENT = re.compile(r"\s*(#+ |#$)")

_NO_ROW = re.compile(r"\s*(#+ |#$|sep=.$|```|[-=|+: ]*[-=]{3}[-=|+: ]*$)")
_QUOTED = r'"(?:[^"]|"")*+"'
# Under one space a unit in brackets stays with its heading. Under two, a cell may hold spaces.
_CELL_BETWEEN = {
    " ": re.compile(rf"{_QUOTED}(?!\S)|[^\s(\[]\S*+ [(\[][^()\[\]]{{1,20}}[)\]](?!\S)|\S+"),
    "  ": re.compile(r"\S++(?: \S++)*+"),
}
_BYTES_PER_CELL, _BYTES_PER_ROW = 80, 600
_SAMPLED_LINES, _SAMPLED_CHARACTERS = 60, 5_000


def text_sheet(text: str, path: Path) -> Sheet:
    """The rows of a text."""
    if re.match(r"\s*<(!doctype|html|\?xml|table)", text[:200], re.IGNORECASE):
        raise InputError("is a web page or XML; open it in a spreadsheet, and save it as CSV", path)
    require_room(path, text.count("\n") * _BYTES_PER_ROW)
    written = text.split("\n")
    lines = ["" if _NO_ROW.match(line) else line for line in written]
    sample = [line[:_SAMPLED_CHARACTERS] for line in islice(filter(None, lines), _SAMPLED_LINES)]
    above = [COMMENT.sub("", line, 1) for line in islice(written, 200) if COMMENT.match(line)]
    above = [line[:_SAMPLED_CHARACTERS] for line in above[-3:]]
    spaces = "  " if _has_wide_gaps(sample) else " "
    separator = max([*"\t;|,", spaces], key=lambda each: _aptness(each, sample, above))
    if (cell_count := text.count(separator)) > limits.TABLE_COLUMNS * len(lines):
        require_few_cells(cell_count // len(lines) + 1, len(lines), path)
    require_room(path, cell_count * _BYTES_PER_CELL + len(lines) * _BYTES_PER_ROW)
    if '"' in text and separator not in _CELL_BETWEEN:
        lines = _with_dittos("\n".join(lines), separator).split("\n")
    try:
        rows = _split(lines, separator)
        comments = [
            (number, cells)
            for number, line in enumerate(written, start=1)
            if line.lstrip()[:1] == "#" and COMMENT.match(line)
            for _, cells in _split([COMMENT.sub("", line, 1)], separator)
        ]
    except csv.Error as error:
        raise InputError(f"is not a table ({error}); check its quotes", path) from None
    if '"' in text:
        _require_closed_quotes(rows, separator, path)
    return Sheet(rows, comments, separator, written)


def _has_wide_gaps(sample: list[str]) -> bool:
    """Whether two spaces or more part all cells, so that one space lies within a cell."""
    rows = [cells for _, cells in _split(sample, "  ") if len(cells) > 1]
    data = [cells for cells in rows if has_number(cells)]
    words = (cell.split() for cells in data for cell in cells if not is_number(cell))
    if not data or any(is_number(each[0]) and is_number(each[1]) for each in words if each[1:]):
        return False
    width = Counter(map(len, data)).most_common(1)[0][0]
    return any(len(cells) >= width and not has_number(cells) for cells in rows)


def _aptness(separator: str, sample: list[str], comments: list[str]) -> tuple[float, ...]:
    """The right separator cuts out the most numbers, under a header that is as wide as the rows."""
    try:
        rows = [cells for line in sample for _, cells in _split([line], separator)]
        headers = [cells for line in comments for _, cells in _split([line], separator)]
    except csv.Error:
        return (-1,)
    counts = [sum(map(is_number, cells)) for cells in rows]
    headers += [cells for cells, count in zip(rows, counts, strict=True) if not count]
    widths = Counter(len(cells) for cells, count in zip(rows, counts, strict=True) if count)
    width = max(widths, key=lambda each: (widths[each], each), default=0)
    is_spaced = separator in _CELL_BETWEEN
    if separator == " ":  # or the numbers in titles and notes would count
        counts = [count for cells, count in zip(rows, counts, strict=True) if len(cells) >= width]
    header_widths = set(map(len, headers))
    is_headed = width > 1 and max(header_widths, default=0) >= max(width - 1, 2)
    cut = sum(len(cells) > 1 for cells in rows)
    if width == 1:
        return 0, sum(counts), 0, -cut if is_spaced else cut
    # Commas also mark decimals, so any other separator that is nearly as common wins.
    cut_score = min(cut, 0.1) if is_spaced else cut / 2 if separator == "," else cut
    is_sure = is_headed and separator == "\t"  # what tabs part, spaces would seem to as well
    return is_headed + is_sure, sum(counts), width in header_widths, cut_score


def _split(lines: list[str], separator: str) -> list[Row]:
    records: Iterator[tuple[int, list[str]]]
    if pattern := _CELL_BETWEEN.get(separator):
        cut = ([_unquoted(cell) for cell in pattern.findall(line)] for line in lines)
        records = enumerate(cut, start=1)
    else:
        ended = (f"{line}\n" for line in lines)
        reader = csv.reader(ended, delimiter=separator, skipinitialspace=True)
        records = ((reader.line_num, cells) for cells in reader)
    return [(line, tidy) for line, cells in records if (tidy := trimmed(cells))]


def _unquoted(cell: str) -> str:
    return cell[1:-1].replace('""', '"') if re.fullmatch(_QUOTED, cell) else cell


def _with_dittos(text: str, separator: str) -> str:
    """A quote that is alone in its cell means "as above", and opens no quoted text."""
    mark = re.escape(separator)
    end = rf"(?= *+(?:{mark}|$))"
    quoted = rf'"(?!{end}){_QUOTED[1:]}|{_QUOTED}(?<![{mark}\n ]"){end}'
    cell = re.compile(rf'(?<![^{mark}\n]) *+(?:{quoted}|("){end})', re.MULTILINE)
    return cell.sub(lambda found: DITTO if found[1] else found[0], text)


def _require_closed_quotes(rows: list[Row], separator: str, path: Path) -> None:
    """A stray quote would take the rows below it into one cell."""
    width = Counter(len(cells) for _, cells in rows[:200]).most_common(1)[0][0] if rows else 0
    for line, cells in rows:
        for cell in cells:
            if "\n" in cell:
                first, *inner = (part.split(separator) for part in cell.split("\n"))
                taken = [part for part in inner if len(part) > 1 and has_number(trimmed(part))]
                if any(len(part) >= width for part in taken) or (
                    taken and has_number(trimmed(first[1:]))
                ):
                    problem = "has a quote that is not closed, and takes in the next rows"
                    raise InputError(f"{problem}; remove it", path, line - len(inner))


def written_width(sheet: Sheet, line: int) -> int:
    """The cells of a line, with the empty ones at its end."""
    text = re.sub(_QUOTED, "", sheet.lines[line - 1])
    return text.count(sheet.separator) + 1


def aligned(header: Row, body: list[Row], sheet: Sheet, path: Path) -> list[Row]:
    """Spaces do not show an empty cell, so a short row's cells go by the columns they stand in."""
    width, pattern = len(header[1]), _CELL_BETWEEN[sheet.separator]
    if all(len(cells) == width for _, cells in body):
        return body

    def spans(line: int) -> list[tuple[int, int]]:
        text = COMMENT.sub(lambda mark: " " * len(mark[0]), sheet.lines[line - 1], 1)
        return [found.span() for found in pattern.finditer(text)]

    full = [row for row in [header, *body] if len(row[1]) == width]
    seen = [each for line, _ in full[:2_000] if len(each := spans(line)) == width]
    columns = [(min(c)[0], max(end for _, end in c)) for c in zip(*seen, strict=True)]
    is_aligned = all(left[1] < right[0] for left, right in pairwise(columns))
    last_number = max(
        (i for _, cells in full[1:200] for i, cell in enumerate(cells) if is_number(cell)),
        default=width,
    )

    def placed(line: int, cells: list[str]) -> list[str]:
        under = [
            [i for i, (left, right) in enumerate(columns) if start < right and left < end]
            for start, end in spans(line)
        ]
        places = [each[0] for each in under if len(each) == 1]
        if not under[-1] and not is_number(cells[-1]) and spans(line)[-1][0] > columns[-1][1]:
            places.append(width)  # a note beside the table
        if is_aligned and len(places) == len(cells):
            return [
                " ".join(cell for cell, place in zip(cells, places, strict=True) if place == i)
                for i in range(max(width, places[-1] + 1))
            ]
        if not has_number(cells):
            return [" ".join(cells)]
        if last_number < len(cells) and is_number(cells[last_number]) and len(cells) < width:
            return cells  # it lacks only a closing note
        problem = f"has {len(cells)} cells and the header on line {header[0]} has {width}"
        remedy = "write NA in each empty cell and quote text that holds spaces, or save it as CSV"
        raise InputError(f"{problem}; {remedy}", path, line)

    return [(line, cells if len(cells) == width else placed(line, cells)) for line, cells in body]
