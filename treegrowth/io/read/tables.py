"""Reads a table as people and programs save it: text, a workbook, a GIS layer or a database."""

import warnings
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from treegrowth.core.errors import InputError, suggest
from treegrowth.io.read import fvs, numerals, vocabulary
from treegrowth.io.read.agencies import with_agency_units
from treegrowth.io.read.columns import Column
from treegrowth.io.read.coordinates import UNSTRETCHED, Pair
from treegrowth.io.read.databases import database_layer, is_database
from treegrowth.io.read.delimited import text_sheet
from treegrowth.io.read.geojson import geojson_layer, is_geojson
from treegrowth.io.read.headings import Heading, as_dbh, plain, recognise_all, understand
from treegrowth.io.read.layers import Layer
from treegrowth.io.read.layout import header_and_body, with_unit_of_cells
from treegrowth.io.read.quantities import SLENDERNESS, Floats, are_misshapen
from treegrowth.io.read.repeats import repeated_rows
from treegrowth.io.read.shapefiles import is_shapefile, shapefile_layer
from treegrowth.io.read.sheets import MISSING, Row, is_number, listed, warn_of_lines
from treegrowth.io.read.summaries import summary_rows
from treegrowth.io.read.text import decoded, read_bytes
from treegrowth.io.read.vitality import dead_rows, doubt
from treegrowth.io.read.workbooks import is_workbook, workbook_sheets

if TYPE_CHECKING:
    import pandas as pd

LAYER_SUFFIXES = (".geojson", ".shp", ".dbf", ".zip", ".gpkg", ".db", ".sqlite", ".sqlite3")
TABLE_SUFFIXES = (".csv", ".tsv", ".tab", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", *LAYER_SUFFIXES)


@dataclass(frozen=True)
class Table:
    """A table's cells as text. A column is asked for by its heading or by its converted name.

    It notes which columns were asked for, so that `warn_of_unused` can name the others.
    """

    file: Path
    headings: list[Heading]
    rows: list[Row]
    separator: str
    dead: list[Row] = field(default_factory=list)  # a plot with none but these was sampled too
    stretch: Pair = UNSTRETCHED  # of its x and y over the ground's metres
    _used: set[int] = field(default_factory=set, compare=False)
    _read: dict[int, tuple[Floats, list[int]]] = field(default_factory=dict, compare=False)

    @cached_property
    def names(self) -> list[str]:
        """The columns' names in the package's units."""
        return [heading.name for heading in self.headings]

    @cached_property
    def lines(self) -> list[int]:
        """The line of the file that each row came from."""
        return [line for line, _ in self.rows]

    @property
    def is_imperial(self) -> bool:
        """Whether its trees were measured in inches and feet."""
        headings = [*self.headings, *([self._diameter[1]] if self._diameter else [])]
        sizes = (h for h in headings if h.name.endswith(("dbh_m", "height_m")))
        return any(round(h.factor / h.scale, 6) in (0.0254, 0.3048) for h in sizes)

    def part(self, rows: Sequence[int]) -> "Table":
        """A table of some rows, which are counted from 0 through the living and then the dead."""
        living = len(self.rows)
        own = [self.rows[row] for row in rows if row < living]
        dead = [self.dead[row - living] for row in rows if row >= living]
        return replace(self, rows=own, dead=dead, _used=set(self._used), _read={})

    def count_as_used(self, part: "Table") -> None:
        """Note the columns that were asked of a part of it."""
        self._used.update(part._used)

    def under(self, words: Collection[str]) -> list[Heading]:
        """The headings that are among these words of the vocabulary."""
        return [heading for heading in self.headings if heading.word in words]

    def labels(self, headings: Sequence[Heading]) -> list[str]:
        """What these columns call each row, the dead ones last, as the name is first spelled.

        Field sheets name a plot in its first row alone, so an empty cell repeats the one above.
        """
        rows, columns = self.rows + self.dead, []
        order = sorted(range(len(rows)), key=lambda row: rows[row][0])
        for index in map(self.headings.index, headings):
            self._used.add(index)
            names, last, spellings = [""] * len(rows), "", dict[str, str]()
            for row in order:
                if (cell := rows[row][1][index]).lower() not in MISSING:
                    last = spellings.setdefault(label_key(cell), cell)
                names[row] = last
            columns.append(names)
        return ["/".join(names) for names in zip(*columns, strict=True)] or [""] * len(rows)

    def has(self, name: str) -> bool:
        """Whether it can give the column of this converted name."""
        return name in self.names or (name == "dbh_m" and self._diameter is not None)

    def among(self, *wanted: str) -> list[str]:
        """Those of these columns that it has. One that only looks like another gets a warning."""
        absent = [name for name in wanted if not self.has(name)]
        for index, heading in enumerate(self.headings):
            is_free = heading.name not in wanted and index not in self._used
            if is_free and (meant := heading.resembled(absent)):
                self._used.add(index)
                self._warn(
                    f"the column '{heading.written}' is not read; if it is {meant}, name it so"
                )
        return [name for name in wanted if name not in absent]

    def heading(self, column: str) -> Heading:
        """That of a column which is asked for by its heading or by its converted name."""
        return self._find(column)[1]

    def texts(self, column: str) -> list[str]:
        """A column's cells. A missing one is empty."""
        return self._texts(self._find(column)[0])

    def texts_under(self, words: Collection[str]) -> list[str] | None:
        """The cells of the first column whose heading is among these words of the vocabulary."""
        index = next((i for i, heading in enumerate(self.headings) if heading.word in words), None)
        return None if index is None else self._texts(index)

    def numbers(self, column: str, *, any_unit: bool = False) -> Floats:
        """A column in the package's units, with NaN where a value is missing or a code for that.

        With `any_unit`, a column that has no unit is given as it is, if none was asked for. So is
        one that is asked for by a heading of its own, such as `girth_cm`.
        """
        (index, heading), asked = self._find(column), understand(column)
        is_converted = asked.name == heading.name
        if heading.lacks_unit and is_converted and not (any_unit and asked.lacks_unit):
            raise InputError(self.lack_of_unit(column), self.file)
        if index not in self._read:
            cells = self._column(index, heading)
            written = cells.read(self.separator, self._decimal_marks)
            coded = cells.blank_codes(written)
            if is_converted:
                cells.require_possible(written)
            self._read[index] = written, coded
            if heading.name in ("dbh_m", "height_m"):
                self._warn_of_slenderness()
        return self._read[index][0] * (heading.factor if is_converted else 1)

    def as_written(self, column: str) -> Floats:
        """A column's numbers, with no change of unit and no questions asked."""
        return self._column(*self._find(column)).read(self.separator, self._decimal_marks)

    def coded_rows(self, column: str) -> list[int]:
        """The rows, from 0, in which `numbers` found a code for a missing value."""
        self.numbers(column)
        return self._read[self._find(column)[0]][1]

    def lack_of_unit(self, column: str) -> str:
        """What to say of a column that has no unit, with the units that its values fit."""
        written = np.empty(0)
        with suppress(InputError), warnings.catch_warnings(action="ignore"):
            written = self.as_written(column)
        return self._column(*self._find(column)).lack_of_unit(written)

    def factor_as_named(self, column: str) -> float:
        """What brings a value in the unit that `column` names to the unit of `numbers`."""
        asked, heading = understand(column), self._find(column)[1]
        if asked.lacks_unit and not heading.lacks_unit:
            raise InputError(f"has no unit; write {asked.name}", key=(column,))
        return asked.factor

    def unused(self) -> list[str]:
        """The filled columns that nothing has asked for, but for those that number the trees."""
        return [
            f"'{heading.written}'" if heading.written else f"number {index + 1} (with no heading)"
            for index, heading in self.unread()
        ]

    def unread(self) -> list[tuple[int, Heading]]:
        """The places and headings of those columns."""
        return [
            (index, heading)
            for index, heading in enumerate(self.headings)
            if index not in self._used
            and not self._numbers_trees(index)
            and (heading.name or index)
            and any(cells[index].lower() not in MISSING for _, cells in self.rows)
        ]

    def _numbers_trees(self, index: int) -> bool:
        """A column such as `n` may count them instead, unless it rises from row to row."""
        if (word := self.headings[index].word) not in vocabulary.NUMBERS_OR_COUNTS:
            return word in vocabulary.TREE_NUMBERS
        cells = [cells[index] for _, cells in self.rows]
        if not all(cell.isdecimal() and len(cell) < 20 for cell in cells):
            return word != "n"
        return list(map(int, cells)) == sorted(set(map(int, cells)))

    def warn_of_unused(self, remedy: str = "") -> None:
        """Name the columns that were not used, once. Call it after the last one was read."""
        if unused := self.unused():
            said = f"columns {listed(unused)} were" if unused[1:] else f"column {unused[0]} was"
            self._warn(f"the {said} not used" + f"; {remedy}" * bool(remedy))
            self._used.update(range(len(self.headings)))

    def _texts(self, index: int) -> list[str]:
        self._used.add(index)
        return ["" if cells[index].lower() in MISSING else cells[index] for _, cells in self.rows]

    def _column(self, index: int, heading: Heading) -> Column:
        is_american = any(other.word in vocabulary.AMERICAN for other in self.headings)
        return Column(self.file, heading, self._texts(index), self.lines, is_american)

    def _decimal_marks(self) -> set[str]:
        return numerals.decimal_marks(cell for _, cells in self.rows for cell in cells)

    def _warn(self, problem: str) -> None:
        warnings.warn(str(InputError(problem, self.file)), stacklevel=4)

    def _warn_of_slenderness(self) -> None:
        """A wrong unit may leave each of two columns possible, and their trees not."""
        sizes = {
            heading.name: self._read[index][0] * heading.factor
            for index, heading in enumerate(self.headings)
            if index in self._read and not heading.lacks_unit
        }
        if sizes.keys() >= {"dbh_m", "height_m"}:
            trees = (sizes["height_m"] > 3) & (sizes["dbh_m"] > 1e-9)
            ratios = sizes["height_m"][trees] / sizes["dbh_m"][trees]
            if len(ratios) > 2 and not SLENDERNESS[0] < np.median(ratios) < SLENDERNESS[1]:
                problem = f"its trees are {np.median(ratios):,.0f} times as tall as they are thick"
                self._warn(f"{problem}; check the units of dbh and height")
            elif len(odd := np.flatnonzero(are_misshapen(sizes["dbh_m"], sizes["height_m"]))):
                dbh_cm, height_m = 100 * sizes["dbh_m"][odd[0]], sizes["height_m"][odd[0]]
                problem = f" is {dbh_cm:.4g} cm thick and {height_m:.4g} m tall, unlike the others"
                remedy = "if that is a slip or a code, correct it or leave the cell empty"
                lines = [self.lines[row] for row in odd]
                warn_of_lines(self.file, lines, f"{problem}, and was kept; {remedy}")

    @cached_property
    def _diameter(self) -> tuple[int, Heading] | None:
        """The one column that is headed as a diameter, at no stated height."""
        found = [(i, dbh) for i, h in enumerate(self.headings) if (dbh := as_dbh(h.written))]
        return found[0] if len(found) == 1 else None

    def _find(self, column: str) -> tuple[int, Heading]:
        wanted, name = plain(column), understand(column).name
        found = [i for i, h in enumerate(self.headings) if plain(h.written) == wanted]
        found = found or [i for i, other in enumerate(self.names) if other == name]
        if not found and name == "dbh_m" and self._diameter:
            if (index := self._diameter[0]) not in self._used:
                self._used.add(index)
                self._warn(f"the column '{self.headings[index].written}' was taken for dbh")
            return self._diameter
        if not found:
            remedy = suggest(column, filter(None, self.names))
            if any(is_number(heading.written) for heading in self.headings):
                remedy = "its first row holds numbers, so add a header that names the columns"
            raise InputError(f"has no column '{column}'; {remedy}", self.file)
        if len(found) > 1:
            twins = " and ".join(f"'{self.headings[i].written}'" for i in found)
            raise InputError(f"the columns {twins} both give {column}; keep one", self.file)
        return found[0], self.headings[found[0]]


def read_table(path: Path, *, grouped_by: str | None = None) -> Table:
    """Read a table. Titles, comments, empty rows, summaries and dead trees are left out.

    The dead stay if the column that marks them is the one that the caller is `grouped_by`.
    """
    content = read_bytes(path, copies=6)
    if is_database(content):
        return _table_of(path, database_layer(path), "", grouped_by)
    if is_shapefile(path, content):
        return _table_of(path, shapefile_layer(path), "", grouped_by)
    if is_workbook(content):
        return _table_of(path, _workbook_layer(content, path), "", grouped_by)
    if is_geojson(text := decoded(content, path), path):
        return _table_of(path, geojson_layer(text, path), "", grouped_by)
    sheet = text_sheet(text, path)
    return _table_of(path, Layer(*header_and_body(sheet, path)), sheet.separator, grouped_by)


def _workbook_layer(content: bytes, path: Path) -> Layer:
    sheets = workbook_sheets(content, path, fvs.tables_among)
    if len(sheets) == 1:
        (sheet,) = sheets.values()
        return Layer(*header_and_body(sheet, path))
    trees, stands, plots = (
        fvs.records_in(sheets[name].rows, path) if name else []
        for name in fvs.tables_among(sheets) or ()
    )
    return fvs.joined(trees, [own for _, own in stands], [own for _, own in plots], path)


def label_key(cell: str) -> str:
    """What two spellings of one plot's or one class's name have in common."""
    return " ".join(cell.casefold().split())


def as_table(source: "str | Path | pd.DataFrame", *, grouped_by: str | None = None) -> Table:
    """The table at a path, or a pandas frame, which is then understood as a file is."""
    if isinstance(source, str | Path):
        return read_table(Path(source), grouped_by=grouped_by)
    cells = source.astype(str).mask(source.isna(), "").to_numpy().tolist()
    header, rows = list(map(str, source.columns)), list(enumerate(cells, start=2))
    return _table_of(Path("the table"), Layer(header, rows), "", grouped_by)


def _table_of(path: Path, layer: Layer, separator: str, grouped_by: str | None) -> Table:
    header, body, stretch = layer
    header = [with_unit_of_cells(heading, i, body) for i, heading in enumerate(header)]
    header = with_agency_units(header, path)
    headings, used = recognise_all(header), set()
    body = _without(body, summary_rows(body), path, " sums up the rows, and was left out")
    repeats, left_out = [body[row][0] for row in repeated_rows(headings, body)], list[Row]()
    warn_of_lines(
        path, repeats, " repeats a row above it, and was kept; if it is a slip, remove it"
    )
    others = [
        (index, heading)
        for index, heading in enumerate(headings)
        if grouped_by is None or plain(grouped_by) != plain(heading.written)
    ]
    for index, heading in others:
        if (dead := dead_rows(heading, index, body)) is not None:
            used.add(index)
            left_out += [body[row] for row in dead]
            problem = f" is no living tree by its '{heading.written}', and was left out"
            body = _without(body, dead, path, f"{problem}; to keep it, rename that column")
    if doubted := next(filter(None, (doubt(h, i, body) for i, h in others)), None):
        warn_of_lines(path, [body[row][0] for row in doubted[0]], doubted[1])
    return Table(path, headings, body, separator, left_out, stretch, used)


def _without(body: list[Row], rows: list[int], path: Path, reason: str) -> list[Row]:
    warn_of_lines(path, [body[row][0] for row in rows], reason)
    dropped = set(rows)
    return [each for row, each in enumerate(body) if row not in dropped] if rows else body
