"""Reads the trees of an SQLite file: a GeoPackage, FVS's input database, or a plain table."""

import math
import sqlite3
import struct
import warnings
from contextlib import closing
from pathlib import Path
from typing import Any

from treegrowth.core.errors import InputError
from treegrowth.io.read import fvs
from treegrowth.io.read.coordinates import stated_crs
from treegrowth.io.read.headings import as_dbh, recognise
from treegrowth.io.read.layers import Feature, Layer, cell_of, layer_of
from treegrowth.io.read.sheets import listed, require_few_cells
from treegrowth.io.read.text import is_file

_ENVELOPE_BYTES = (0, 32, 48, 48, 64)  # by the flags of a GeoPackage's geometry
_EMPTY, _POINT, _MULTIPOINT = 0b10000, 1, 4
_TABLES = "SELECT name FROM sqlite_master WHERE type = 'table' AND sql NOT LIKE 'CREATE VIRTUAL%'"


def is_database(content: bytes) -> bool:
    return content.startswith(b"SQLite format 3\0")


def database_layer(path: Path) -> Layer:
    """Its rows, numbered from 1. The file is opened read-only, and none of its views is run."""
    # Without a log of recent edits to read, SQLite need not put lock files beside it.
    mode = "mode=ro" if is_file(Path(f"{path}-wal")) else "mode=ro&immutable=1"
    try:
        with closing(sqlite3.connect(f"{path.resolve().as_uri()}?{mode}", uri=True)) as base:
            base.text_factory = lambda text: text.decode(errors="replace")
            base.execute("PRAGMA trusted_schema = OFF")
            return _Database(base, path).layer()
    except (sqlite3.Error, struct.error, LookupError, TypeError) as error:
        problem = f"is not a readable database ({error!s:.200}); export it again"
        raise InputError(problem, path) from None


class _Database:
    def __init__(self, base: sqlite3.Connection, path: Path) -> None:
        self.base, self.path = base, path
        self.names = [name for (name,) in base.execute(_TABLES)]

    def layer(self) -> Layer:
        if tables := fvs.tables_among(self.names):
            trees, stands, plots = (
                [{key: cell_of(value) for key, value in row.items()} for row in self._rows(name)]
                for name in tables
            )
            return fvs.joined(list(enumerate(trees, start=1)), stands, plots, self.path)
        name = self._table_of_trees()
        shapes = (row for row in self._rows("gpkg_geometry_columns") if row["table_name"] == name)
        about = next(shapes, {})
        features = [
            Feature(number, _points(row.pop(about.get("column_name", ""), None)), row)
            for number, row in enumerate(self._rows(name), start=1)
        ]
        crs = None
        for system in self._rows("gpkg_spatial_ref_sys"):
            if system["srs_id"] == about.get("srs_id") and system["srs_id"] not in (-1, 0):
                code = f"{system['organization']}:{system['organization_coordsys_id']}"
                is_coded = code.upper().startswith("EPSG:")
                crs = stated_crs(code if is_coded else str(system["definition"]), self.path)
        return layer_of(features, crs, self.path)

    def _table_of_trees(self) -> str:
        own = [name for name in self.names if not name.startswith(("gpkg_", "rtree_", "sqlite_"))]
        if not own:
            raise InputError("holds no table; export the trees as points", self.path)
        first, *others = sorted(own, key=self._aptness, reverse=True)
        if others:
            problem = (
                f"only the table '{first}' was read, and not {listed(list(map(repr, others)))}"
            )
            problem += "; to read another, export it alone"
            warnings.warn(str(InputError(problem, self.path)), stacklevel=2)
        return str(first)

    def _aptness(self, name: str) -> tuple[bool, int]:
        headings = [as_dbh(column) or recognise(column) for column in self._columns(name)]
        return any(h.name == "dbh_m" for h in headings), sum(h.is_quantity for h in headings)

    def _columns(self, name: str) -> list[str]:
        cursor = self.base.execute(f"SELECT * FROM {_quoted(name)} LIMIT 0")
        return [column[0] for column in cursor.description]

    def _rows(self, name: str) -> list[dict[str, Any]]:
        if name not in self.names:
            return []
        columns = self._columns(name)
        (count,) = self.base.execute(f"SELECT count(*) FROM {_quoted(name)}").fetchone()
        require_few_cells(len(columns), count, self.path)
        rows = self.base.execute(f"SELECT * FROM {_quoted(name)}")
        return [dict(zip(columns, row, strict=True)) for row in rows]


def _quoted(name: str) -> str:
    return '"{}"'.format(name.replace('"', '""'))


def _points(blob: bytes | None) -> list[list[float]] | None:
    """Those of a GeoPackage's geometry, which is a header and then well-known binary."""
    if blob is None or blob[3] & _EMPTY:
        return []
    at, count, points = 8 + _ENVELOPE_BYTES[blob[3] >> 1 & 7], 1, list[list[float]]()
    while len(points) < count:
        order = "<" if blob[at] else ">"
        extra, kind = divmod(struct.unpack_from(f"{order}I", blob, at + 1)[0], 1000)
        if kind == _MULTIPOINT:
            (count,), at = struct.unpack_from(f"{order}I", blob, at + 5), at + 9
        elif kind == _POINT:
            points.append(list(struct.unpack_from(f"{order}2d", blob, at + 5)))
            at += 5 + 8 * (2, 3, 3, 4)[extra]  # with a height, a measure or both
        else:
            return None
    return [point for point in points if not all(map(math.isnan, point))]
