"""Reads a shapefile, with the files of its name that hold its columns and its coordinate system."""

import codecs
import io
import logging
import re
import warnings
import zipfile
from contextlib import suppress
from pathlib import Path, PurePosixPath
from typing import Any, NamedTuple

from treegrowth.core.errors import InputError
from treegrowth.io.read.archives import require_small
from treegrowth.io.read.coordinates import stated_crs
from treegrowth.io.read.layers import Feature, Layer, layer_of
from treegrowth.io.read.sheets import listed
from treegrowth.io.read.text import decoded, read_bytes, sidecar

_COPIES = 30  # of a file, as Python's objects
_OF_WORKBOOK = re.compile(rb"xl/workbook\.|vnd\.oasis\.opendocument")
_PARTS = ("shp", "dbf", "prj", "cpg")


class _Part(NamedTuple):
    file: Path
    content: bytes

    def text(self) -> str:
        return decoded(self.content, self.file)


def is_shapefile(path: Path, content: bytes) -> bool:
    """Whether it is a part of one, or an archive that is not a workbook under another name."""
    suffix = path.suffix.lower()
    return suffix in (".shp", ".dbf") or (suffix == ".zip" and not _OF_WORKBOOK.search(content))


def shapefile_layer(path: Path) -> Layer:
    """Its features, numbered from 1. A `.dbf` with no shapes beside it is a plain table."""
    parts = _parts_in_archive(path) if path.suffix.lower() == ".zip" else _parts_beside(path)
    contents = {name: part.content for name, part in parts.items() if name in ("shp", "dbf")}
    try:
        try:
            features = _features(contents, _stated_encoding(parts.get("cpg")) or "utf-8")
        except Exception:  # pyshp wraps a fault of decoding in errors of its own
            features = _features(contents, "cp1252")
            problem = (
                "is not UTF-8, and was read as Windows-1252; if that is wrong, save it as UTF-8"
            )
            warnings.warn(f"{parts['dbf'].file} {problem}", stacklevel=2)
    except Exception as error:  # a damaged file fails in as many ways as it has fields
        problem = f"is not a readable shapefile ({error!s:.200}); export it again"
        raise InputError(problem, path) from None
    system = parts.get("prj") if "shp" in parts else None
    return layer_of(features, stated_crs(system.text(), system.file) if system else None, path)


def _parts_beside(path: Path) -> dict[str, _Part]:
    files = {name: found for name in _PARTS if (found := sidecar(path, f".{name}"))}
    if "dbf" not in files:
        problem = f"has its columns in {path.stem}.dbf, which is not beside it; copy that too"
        raise InputError(problem, path)
    return {name: _Part(file, read_bytes(file, copies=_COPIES)) for name, file in files.items()}


def _parts_in_archive(path: Path) -> dict[str, _Part]:
    """Those of its one shapefile, in any folder. Nothing is unpacked to the disk."""
    content = read_bytes(path)
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = _members_of_layer(archive.infolist(), path)
            require_small(members.values(), len(content), _COPIES, path)
            return {
                name: _Part(path, archive.open(member).read(member.file_size))
                for name, member in members.items()
            }
    except InputError:
        raise
    except Exception as error:  # it is damaged, locked, or packed by a rare method
        problem = f"is not a readable zip archive ({error!s:.200}); unpack it, and give the .shp"
        raise InputError(problem, path) from None


def _members_of_layer(members: list[zipfile.ZipInfo], path: Path) -> dict[str, zipfile.ZipInfo]:
    by_stem: dict[str, dict[str, zipfile.ZipInfo]] = {}
    for member in members:
        stem, _, name = member.filename.lower().rpartition(".")
        if name in _PARTS and not PurePosixPath(stem).name.startswith("._"):  # as a Mac adds
            by_stem.setdefault(stem, {})[name] = member
    if not (layers := [parts for parts in by_stem.values() if "shp" in parts]):
        raise InputError("holds no shapefile; unpack it, and give the table's own file", path)
    if len(layers) > 1:
        names = listed([repr(parts["shp"].filename) for parts in layers])
        raise InputError(f"holds the shapefiles {names}; unpack it, and give one", path)
    if "dbf" not in layers[0]:
        raise InputError("lacks the .dbf that has the shapefile's columns; add it", path)
    return layers[0]


def _stated_encoding(part: _Part | None) -> str | None:
    if part:
        name = re.sub(r"^(ansi |oem )?(?=[0-9]{3,4}$)", "cp", part.text().strip().lower())
        with suppress(LookupError, ValueError):
            return codecs.lookup(re.sub("^8859-?", "iso8859-", name)).name
    return None


def _features(contents: dict[str, bytes], encoding: str) -> list[Feature]:
    import shapefile

    logging.getLogger("shapefile").setLevel(logging.CRITICAL)
    streams = {part: io.BytesIO(content) for part, content in contents.items()}
    with (
        warnings.catch_warnings(action="ignore"),
        shapefile.Reader(encoding=encoding, **streams) as file,
    ):
        count = file.numRecords
        if count > len(contents["dbf"]):
            raise ValueError("it is cut short")
        shapes = list(map(_points, file.iterShapes())) if "shp" in contents else [[]] * count
        if len(shapes) != count:
            raise ValueError(f"it has {len(shapes):,} shapes and {count:,} rows")
        # A deleted row is None, and still has its shape.
        records = (file.record(index) for index in range(count))
        return [
            Feature(number, points, record.as_dict())
            for number, (points, record) in enumerate(zip(shapes, records, strict=True), start=1)
            if record is not None
        ]


def _points(shape: Any) -> list[list[float]] | None:
    if shape.shapeTypeName != "NULL" and "POINT" not in shape.shapeTypeName:
        return None
    return [list(point[:2]) for point in shape.points]
