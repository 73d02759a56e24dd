"""Writes tables as CSV."""

import csv
from collections.abc import Iterable, Mapping, Sequence
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import orjson

from treegrowth.core.compiling import Array, Records
from treegrowth.io.writing import replacing

if TYPE_CHECKING:
    import pandas as pd

_CHUNK_ROWS = 10_000


def write_csv(table: "pd.DataFrame", path: Path) -> None:
    """Write a table as UTF-8. Its headings and cells stay text in a spreadsheet."""
    safe = table.rename(columns=as_text)
    texts = list(safe.columns)
    for name in safe.select_dtypes(exclude=["number", "bool"]):
        texts += (distinct := list(safe[name].unique()))
        if any(map(_is_formula, distinct)):
            safe[name] = safe[name].astype(object).map(as_text)
    with replacing(path) as partial, partial.open("wb") as file:
        is_short = len(safe) < _CHUNK_ROWS or safe.shape[1] < 2
        by_pandas = safe if is_short else safe[:0]
        by_pandas.to_csv(file, index=False, lineterminator="\n", quoting=quoting_for(texts))
        for start in range(len(by_pandas), len(safe), _CHUNK_ROWS):
            chunk = safe.iloc[start : start + _CHUNK_ROWS]
            file.write(_lines([_cells(column) for _, column in chunk.items()]))


def write_records(rows: Records, labels: Mapping[str, Sequence[str]], path: Path) -> None:
    """As `write_csv`, without the wait for pandas. `labels` has the words of columns of codes."""
    words = {name: [_quoted(as_text(word)) for word in own] for name, own in labels.items()}
    # Neighbouring columns of one type are written in one go.
    by_type = groupby(rows.dtype.names, lambda n: (n in words and n, rows.dtype[n]))
    runs = [list(names) for _, names in by_type]
    with replacing(path) as partial, partial.open("wb") as file:
        file.write(_lines([[_quoted(as_text(name))] for name in rows.dtype.names]))
        for start in range(0, len(rows), _CHUNK_ROWS):
            chunk, columns = rows[start : start + _CHUNK_ROWS], []
            for names in runs:
                if names[0] in words:
                    columns.append([words[names[0]][code] for code in chunk[names[0]].tolist()])
                else:
                    columns.append(_number_cells(np.column_stack([chunk[n] for n in names])))
            file.write(_lines(columns))


def _lines(columns: list[list[bytes]]) -> bytes:
    return b"\n".join(map(b",".join, zip(*columns, strict=True))) + b"\n"


def _cells(column: "pd.Series") -> list[bytes]:
    """As pandas would write them, which takes it several times as long."""
    if (values := np.asarray(column)).dtype.kind in "iuf":
        return _number_cells(values[:, None])
    codes, distinct = column.factorize()
    cells = [*(_quoted(str(value)) for value in distinct), b""]
    return [cells[code] for code in codes.tolist()]


def _number_cells(values: Array) -> list[bytes]:
    """For each row, its cells with the commas between them."""
    if values.dtype.kind == "b" or np.isinf(values).any():
        return [b",".join(b"" if np.isnan(v) else str(v).encode() for v in row) for row in values]
    text = orjson.dumps(np.ascontiguousarray(values), option=orjson.OPT_SERIALIZE_NUMPY)
    if np.isnan(values).any():
        text = text.replace(b"null", b"")
    cells = text.split(b"],[")
    cells[0] = cells[0][2:]
    cells[-1] = cells[-1][:-2]
    return cells


def _quoted(text: str) -> bytes:
    return ('"' + text.replace('"', '""') + '"' if set(text) & set(',"\r\n') else text).encode()


def quoting_for(texts: Iterable[object]) -> Any:
    """Some Pythons leave a lone carriage return unquoted, where it would start a new row."""
    has_return = any(isinstance(text, str) and "\r" in text for text in texts)
    return csv.QUOTE_NONNUMERIC if has_return else csv.QUOTE_MINIMAL


def as_text(cell: Any) -> Any:
    """A cell, with a leading `'` if a spreadsheet would otherwise run it as a formula."""
    return f"'{cell}" if _is_formula(cell) else cell


def _is_formula(text: object) -> bool:
    return isinstance(text, str) and text.lstrip().startswith(("=", "+", "-", "@"))
