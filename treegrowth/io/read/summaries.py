"""Finds the rows that sum up others: totals, means and their like, with or without a label."""

import math
import re
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import chain, groupby
from typing import Any

import numpy as np

from treegrowth.io.read import numerals, vocabulary
from treegrowth.io.read.headings import folded, plain
from treegrowth.io.read.quantities import Floats
from treegrowth.io.read.sheets import Row, is_number

Statistics = Sequence[Callable[[Floats], Any]]

_SUM: Statistics = (np.sum,)
_MOMENTS: Statistics = (np.sum, np.mean, np.std, lambda values: values.std(ddof=1))
_MOMENTS = (*_MOMENTS, lambda values: np.mean(values**2) ** 0.5)  # a stand's dbh is quadratic
_ALL: Statistics = (*_MOMENTS, np.min, np.max, np.ptp, len, lambda v: v.std() / (len(v) - 1) ** 0.5)
_CLOSING_WORDS = {"total", "subtotal", "sum", "mean", "average", "summe", "ergebnis", "mittelwert"}
_FIRST_COLUMNS, _FOOT_ROWS, _SAMPLED_ROWS = 3, 5, 200
_MOST_CHECKED = 50_000  # rows whose sums are worked out


def summary_rows(body: list[Row]) -> list[int]:
    """The numbers of those rows, from 0."""
    rows, found = [cells for _, cells in body], set[int]()
    if len(rows) < 2:
        return []
    leading = {next((i for i, cell in enumerate(cells) if cell), 0) for cells in rows[-20:]}
    for column in leading | set(range(min(len(rows[0]), _FIRST_COLUMNS))):
        found |= _labelled(rows, column)
    found |= _unlabelled_within(rows, found)
    # The last rows may have no label, or one in another language, so their numbers must tell.
    others = [row for row in range(len(rows)) if row not in found]
    for count in range(min(_FOOT_ROWS, len(others) - 3) * (len(rows) < _MOST_CHECKED), 0, -1):
        above, foot = [rows[row] for row in others[:-count]], others[-count:]
        is_apart = body[foot[0]][0] - body[foot[0] - 1][0] > 1 == body[1][0] - body[0][0]
        if all(_sums_up(rows[r], above, _expected(rows[r], above, is_apart), 2) for r in foot):
            return sorted(found | set(foot))
    return sorted(found)


def _is_summary_label(cell: str) -> bool:
    words = plain(cell).split("_")
    return len(words) <= 5 and (
        folded(cell) in vocabulary.SUMMARIES
        or folded(words[0]) in vocabulary.SUMMARIES
        or words[-1] in _CLOSING_WORDS
    )


def _is_statistics_code(cell: str) -> bool:
    """As `SD` is, and the `25%` of pandas and `1st Qu.` of R."""
    is_quantile = re.fullmatch(r"[0-9]{1,2} ?%|(1st|3rd) qu\.?", cell, re.IGNORECASE)
    return bool(is_quantile) or folded(cell) in vocabulary.STATISTICS


def _unlabelled_within(rows: list[list[str]], found: set[int]) -> set[int]:
    """Rows that alone lack a first cell, if every one sums up the block above it or below it."""
    others = [row for row in range(len(rows)) if row not in found]
    blocks: list[list[int]] = [[]]
    bare: list[list[int]] = []  # those between each block and the next
    for is_labelled, run in groupby(others, lambda row: bool(rows[row][0])):
        if is_labelled:
            blocks[-1] += run
        else:
            bare.append(list(run))
            blocks.append([])
    if len(rows) >= _MOST_CHECKED or 3 * sum(map(len, bare)) > len(others):
        return set()

    def sum_up(run: list[int], block: list[int]) -> bool:
        trees, statistics = [rows[row] for row in block], _MOMENTS if len(block) > 3 else _SUM
        return len(block) > 1 and all(_sums_up(rows[row], trees, statistics, 2) for row in run)

    def closes(run: list[int], block: list[int]) -> bool:
        """The last may end with the total of all the blocks."""
        whole = list(chain(*blocks)) if run is bare[-1] else []
        return all(sum_up([row], block) or sum_up([row], whole) for row in run)

    are_summaries = all(map(closes, bare, blocks)) or all(map(sum_up, bare, blocks[1:]))
    return set(chain(*bare)) if are_summaries else set()


def _labelled(rows: list[list[str]], column: int) -> set[int]:
    counts = Counter(cells[column] for cells in rows)
    words = [cell for cell in counts if cell and not numerals.is_numeral(cell)]
    labels = {cell for cell in words if len(cell) < 60 and _is_summary_label(cell)}
    codes = {cell for cell in words if len(cell) < 12 and _is_statistics_code(cell)}
    if not (either := labels | codes):
        return set()
    numbered = len(rows) - counts[""] - sum(counts[cell] for cell in words)
    among_numbers = numbered > sum(counts[cell] for cell in set(words) - either)
    found: set[int] = set()
    start = 0  # of the rows since the last summary
    for row, cells in enumerate(rows):
        if (label := cells[column]) not in either:
            continue
        leads, is_rare = not any(cells[:column]), counts[label] <= max(1, len(rows) // 10)
        if label in codes:
            is_summary = leads and among_numbers
        elif among_numbers or (leads and is_rare):
            is_summary = True
        else:
            is_block = 1 < row - start < _MOST_CHECKED and 3 * counts[label] <= len(rows)
            is_summary = is_block and _sums_up(cells, rows[start:row], _MOMENTS, 1)
        if is_summary:
            found.add(row)
        start = row + 1
    # A code such as SD is a statistic if it only ever stands in a block with a mean.
    beside = set(found)
    for order, step in ((range(len(rows)), -1), (reversed(range(len(rows))), 1)):
        for row in order:
            if rows[row][column] in either and row + step in beside:
                beside.add(row)
    inside = Counter(rows[row][column] for row in beside)
    return found | {row for row in beside if inside[rows[row][column]] == counts[rows[row][column]]}


def _expected(cells: list[str], above: list[list[str]], is_apart: bool) -> Statistics:
    """What a row may be. A tree may be of mean size by chance, so a mean must look like none."""
    label, labels = cells[0], [other[0] for other in above[:_SAMPLED_ROWS]]
    if not label:
        is_odd = all(labels)
    elif label in labels:
        is_odd = False
    elif any(map(str.isdigit, label)):  # as `Plot 7` and `n=8` below numbers, but not `9a`
        is_odd = all(map(str.isdecimal, labels)) and bool(re.match(r"\D+[ =]|\d+ \D", label))
    elif folded(label) in vocabulary.STATISTICS:
        return _ALL
    else:
        is_odd = all(re.search("[0-9]", other) for other in labels) or (
            2 * len(set(labels)) <= len(labels)
        )
    return _MOMENTS if is_odd or is_apart else _SUM


def _value(cell: str, has_thousands: bool = False) -> float:
    numeral, _ = numerals.split_unit(cell)
    if has_thousands and numerals.could_be_thousands(numeral):
        numeral = numeral.replace(",", "").replace(".", "")
    mark = "," if numeral.rfind(",") > numeral.rfind(".") else "."
    try:
        return numerals.read_number(numeral, mark, grouping=True)
    except ValueError:
        return math.nan


def _is_statistic(cell: str, above: list[str], statistics: Statistics) -> bool:
    """Whether a cell is one of these of the cells above it, however 1.250 is meant."""
    for has_thousands in (False, True):
        value = _value(cell, has_thousands)
        if statistics is _SUM and any(_value(c, has_thousands) > value for c in above[:50]):
            continue  # which spares most tables the work
        values = np.array([_value(other, has_thousands) for other in above])
        values = values[np.isfinite(values)]
        if len(values) > 1 and np.ptp(values):
            is_whole = has_thousands and numerals.could_be_thousands(cell)
            decimals = 0 if is_whole else min(len(re.sub("^.*[.,]|^[^.,]*$", "", cell)), 9)
            if any(abs(value - each(values)) <= 0.51 * 0.1**decimals for each in statistics):
                return True
    return False


def _sums_up(cells: list[str], above: list[list[str]], statistics: Statistics, least: int) -> bool:
    """Whether all of a row's numbers, but for a first that labels it, are such statistics."""
    agreeing = 0
    for column, cell in reversed(list(enumerate(cells))):
        if is_number(cell):
            if _is_statistic(cell, [other[column] for other in above], statistics):
                agreeing += 1
            elif column:
                return False
    return agreeing >= least
