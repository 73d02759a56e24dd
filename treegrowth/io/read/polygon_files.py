"""Reads the corners and faces of OBJ, OFF and PLY files.

trimesh cuts every face into a fan, which roofs a courtyard, and counts an OBJ's negative indices
from the end of the file. So these three are read here.
"""

import re
import struct
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from treegrowth.core.errors import InputError
from treegrowth.io.read.sheets import warn_of_lines
from treegrowth.io.read.text import decoded

Polygons = tuple[Any, list[list[int]]]  # rows of x, y and z, and each face's corners from 0

_PLY_TYPES = {
    name: code
    for code, names in {
        "b": "char int8",
        "B": "uchar uint8",
        "h": "short int16",
        "H": "ushort uint16",
        "i": "int int32",
        "I": "uint uint32",
        "f": "float float32",
        "d": "double float64",
        "q": "int64",
        "Q": "uint64",
    }.items()
    for name in names.split()
}
_BYTE_ORDERS = {"binary_little_endian": "<", "binary_big_endian": ">"}


def _lines(text: str) -> Iterator[tuple[int, list[str]]]:
    """The words of each line that holds any. A backslash continues a line."""
    pending: list[str] = []
    for number, line in enumerate(text.split("\n"), start=1):
        line = line.partition("#")[0].rstrip()
        pending += line.removesuffix("\\").split()
        if pending and not (line.endswith("\\") and pending[0] in ("v", "f")):
            yield number, pending
            pending = []


def _point(words: list[str]) -> tuple[float, float, float]:
    x, y, z = (float(word.replace(",", ".").replace("\u2212", "-")) for word in words[:3])
    return x, y, z


def _damaged(words: list[str], path: Path, line: int) -> InputError:
    problem = f"'{' '.join(words):.60}' is neither a whole corner nor a face of known corners"
    return InputError(f"{problem}; export it again", path, line)


def read_obj(content: bytes, path: Path) -> Polygons:
    vertices, faces, curved = [], [], []
    for line, (kind, *words) in _lines(decoded(content, path)):
        try:
            if kind in ("v", "V"):
                vertices.append(_point(words))
            elif kind in ("f", "F"):
                numbers = [int(word.partition("/")[0]) for word in words]
                faces.append([n + len(vertices) if n < 0 else n - 1 for n in numbers])
                if min(faces[-1]) < 0:
                    raise ValueError
            elif kind == "surf":
                curved.append(line)
        except ValueError:
            raise _damaged([kind, *words], path, line) from None
    warn_of_lines(path, curved, " is a curved surface, and was left out; export it as polygons")
    return vertices, faces


def read_off(content: bytes, path: Path) -> Polygons:
    lines = _lines(re.sub(r"(?im)^\s*(st)?c?n?off", "", decoded(content, path), count=1))
    line, words = next(lines, (1, ["0", "0"]))
    vertices: list[tuple[float, float, float]] = []
    faces = []
    try:
        vertex_count, face_count = map(int, words[:2])
        for line, words in lines:  # noqa: B007 (the error names the line)
            if len(vertices) < vertex_count:
                vertices.append(_point(words))
            else:
                faces.append([int(word) for word in words[1 : 1 + int(words[0])]])
                if len(faces[-1]) != int(words[0]):
                    raise ValueError
    except ValueError:
        raise _damaged(words, path, line) from None
    if len(faces) != face_count:
        problem = f"holds {len(faces):,} faces, and its header says {face_count:,}"
        raise InputError(f"{problem}; export it again", path)
    return vertices, faces


class _Property(NamedTuple):
    name: str
    code: str
    count_code: str  # of a list, or empty


def read_ply(content: bytes, path: Path) -> Polygons:
    """Raises `ValueError` and its like for a damaged file."""
    if b"format binary" not in content[:1000]:
        content = decoded(content, path).encode()
    if b"end_header" not in content:
        raise ValueError("it has no whole header")
    header, body = re.split(rb"end_header[ \t]*\r?\n", content, maxsplit=1)
    order, elements = "", dict[str, tuple[int, list[_Property]]]()
    properties: list[_Property] = []
    for _, (word, *rest) in _lines(header.decode("latin-1")):
        if word == "format":
            order = _BYTE_ORDERS.get(rest[0], "")
        elif word == "element":
            elements[rest[0]] = int(rest[1]), (properties := [])
        elif word == "property":
            if unknown := set(rest[:-1]) - {"list", *_PLY_TYPES}:
                raise ValueError(f"its header names the unknown type '{min(unknown)}'")
            count_code = _PLY_TYPES[rest[1]] if rest[0] == "list" else ""
            properties.append(_Property(rest[-1], _PLY_TYPES[rest[-2]], count_code))
    values = _BinaryValues(body, order) if order else _TextValues(body)
    read = {name: _columns(values, *element) for name, element in elements.items()}
    if isinstance(values, _TextValues) and next(values.words, None):
        raise ValueError("it holds more than its header says")
    faces = read.get("face", {})
    corners = faces.get("vertex_indices", faces.get("vertex_index", []))
    if isinstance(corners, np.ndarray):
        corners = corners.tolist()
    return np.hstack([read["vertex"][axis] for axis in "xyz"]), corners


def _columns(
    values: "_BinaryValues | _TextValues", count: int, properties: list[_Property]
) -> dict[str, Any]:
    """Each property of an element, with a row of values for each item."""
    if isinstance(values, _BinaryValues) and (alike := values.take_alike(count, properties)):
        return alike
    columns: dict[str, list[Any]] = {name: [] for name, _, _ in properties}
    for _ in range(count if properties else 0):
        for name, code, count_code in properties:
            length = int(values.take(count_code, 1)[0]) if count_code else 1
            columns[name].append(values.take(code, length))
    return columns


class _BinaryValues:
    def __init__(self, body: bytes, order: str) -> None:
        self._body, self._order, self._at = body, order, 0

    def take(self, code: str, count: int) -> tuple[float, ...]:
        layout = f"{self._order}{count}{code}"
        values = struct.unpack_from(layout, self._body, self._at)
        self._at += struct.calcsize(layout)
        return values

    def take_alike(self, count: int, properties: list[_Property]) -> dict[str, Any]:
        """All items at once, if each list is as long as the first item's. Else nothing."""
        start, fields, lengths = self._at, list[Any](), {}
        for name, code, count_code in properties if count else ():
            length = int(self.take(count_code, 1)[0]) if count_code else 1
            self.take(code, length)
            if count_code:
                fields.append((f"{name} length", self._order + count_code))
                lengths[f"{name} length"] = length
            fields.append((name, self._order + code, (length,)))
        size, self._at = (self._at - start) * count, start
        if not 0 < size <= len(self._body) - start:
            return {}
        items = np.frombuffer(self._body, fields, count, start)
        if any((items[name] != length).any() for name, length in lengths.items()):
            return {}
        self._at += size
        return {name: items[name] for name, _, _ in properties}


class _TextValues:
    def __init__(self, body: bytes) -> None:
        self.words = (found[0] for found in re.finditer(rb"\S+", body))

    def take(self, code: str, count: int) -> tuple[float, ...]:
        kind: Any = {"f": np.float32, "d": float}.get(code, int)
        return tuple([kind(next(self.words).replace(b",", b".")) for _ in range(count)])
