"""Prints the sheets of the .xls or .ods workbook on its standard input, as JSON.

It is a program of its own because calamine makes room for every cell that a file claims, and ends
the process if there is none. Its arguments are the most bytes of memory, cells and characters.
It exits with 2 and the cause if the file is damaged, and in any other way if it is too large.
"""

import io
import json
import sys
from contextlib import suppress


def _text(value: object) -> str:
    return str(int(value) if isinstance(value, float) and value.is_integer() else value)


def _sheets(cells_left: int, characters_left: int) -> list[object]:
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    book, sheets = (
        CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read())),
        list[object](),
    )
    for about in book.sheets_metadata:
        if about.visible == SheetVisibleEnum.VeryHidden:
            continue
        sheet, rows = book.get_sheet_by_name(about.name), []
        last_row, last_column = sheet.end or (0, 0)
        if (cells_left := cells_left - (last_row + 1) * (last_column + 1)) < 0:
            raise MemoryError
        for line, values in enumerate(sheet.to_python(skip_empty_area=False), start=1):
            if any(cells := list(map(_text, values))):
                rows.append((line, cells))
            if (characters_left := characters_left - sum(map(len, cells))) < 0:
                raise MemoryError
        if rows:
            sheets.append((about.name, rows, about.visible == SheetVisibleEnum.Hidden))
    return sheets


def _main(memory_bytes: int, cells: int, characters: int) -> int:
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):  # a lower cap is already set
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (memory_bytes, memory_bytes))
    try:
        answer, status = json.dumps(_sheets(cells, characters)), 0
    except MemoryError:
        answer, status = "", 3
    except BaseException as error:  # a panic in Rust is no Exception
        answer, status = ascii(str(error))[1:-1], 2
    sys.stdout.write(answer)
    return status


if __name__ == "__main__":
    sys.exit(_main(*map(int, sys.argv[1:])))
