"""`run.h5`: the whole state of a run. docs/files.md gives the format."""

import functools
import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote

import h5py
import numpy as np
from numpy.lib.recfunctions import repack_fields

from treegrowth import __version__
from treegrowth.core import limits
from treegrowth.core.compiling import Array, Records
from treegrowth.core.errors import InputError
from treegrowth.core.geometry import CYLINDER, LEAF, PLACED_TREE, UNKNOWN_ID, Geometry
from treegrowth.core.records import DamageError, adopt, require
from treegrowth.io.hdf5 import (
    add_dataset,
    own_member,
    require_plain,
    require_plain_dataset,
    write_hdf5,
)
from treegrowth.results.maps import quantity_unit
from treegrowth.results.snapshots import same_cells
from treegrowth.results.stored import Stored
from treegrowth.results.validate_run import damaged, require_sound
from treegrowth.scene.common import Scene
from treegrowth.scene.loading import scene_from_data

FORMAT = "treegrowth run"
FORMAT_VERSION = 1

_COLUMNS_PER_PART = 64


def write_run_file(stored: Stored, path: Path) -> None:
    """Write a run. A file that was there stays whole until the new one is."""
    write_hdf5(path, functools.partial(_fill, stored))


def _fill(stored: Stored, file: Any) -> Iterator[None]:
    # Text is of fixed length, since any other has no checksum.
    file.attrs.update(format=np.bytes_(FORMAT), written_by=np.bytes_(__version__))
    file.attrs.update(format_version=FORMAT_VERSION, snapshot_stride=stored.snapshot_stride)
    texts = {"scene": stored.scene.to_dict(), "summary": stored.summary, "labels": stored.labels}
    for name, data in texts.items():
        _write_records(file, name, np.array([json.dumps(data).encode()]))
    for group, members in (("tables", stored.tables), ("state", stored.state)):
        for name, records in members.items():
            _write_table(file, f"{group}/{name}", records)
            yield
    written: dict[str, tuple[Array, Any]] = {}
    for year, geometry in stored.geometries.items():
        _write_records(file, f"geometry/{year}/trees", geometry.trees)
        _write_records(file, f"geometry/{year}/cylinders", geometry.cylinders)
        if geometry.leaves is not None:
            _write_records(file, f"geometry/{year}/leaves", geometry.leaves)
        if geometry.maps:
            maps = file.create_group(f"geometry/{year}/maps", track_order=True)
            _write_maps(maps, geometry, written)
        yield


def _write_maps(group: Any, geometry: Geometry, written: dict[str, tuple[Array, Any]]) -> None:
    """A map that has not changed is a link to the last one `written`."""
    for name, cells in geometry.maps.items():
        key = quote(name, safe=" ")  # a slash would make a group
        if name in written and same_cells(cells, written[name][0]):
            group[key] = written[name][1]
            continue
        _write_records(group, key, cells)
        group[key].attrs["units"] = quantity_unit(name)
        written[name] = cells, group[key]


def _write_table(file: Any, name: str, rows: Records) -> None:
    """HDF5 holds 64 kB of a dataset's column names, so a wider table is a group of parts."""
    columns = list(rows.dtype.names or ())
    if sum(len(column.encode()) + 32 for column in columns) < 60_000:
        _write_records(file, name, rows)
        return
    for part, start in enumerate(range(0, len(columns), _COLUMNS_PER_PART)):
        some = repack_fields(rows[columns[start : start + _COLUMNS_PER_PART]])
        _write_records(file, f"{name}/{part}", some)


def _read_table(member: Any) -> Any:
    if not isinstance(member, h5py.Group):
        return member[()]
    parts = [member[str(part)][()] for part in range(len(member))]
    columns = {name: part[name] for part in parts for name in part.dtype.names}
    rows = np.empty(len(parts[0]), [(name, cells.dtype) for name, cells in columns.items()])
    for name, cells in columns.items():
        rows[name] = cells
    return rows


def _write_records(file: Any, name: str, records: Records) -> None:
    dataset = add_dataset(file, name, records)
    if records.dtype.names:
        dataset.attrs["units"] = _units(records.dtype.names)


@functools.lru_cache(32)
def _units(fields: tuple[str, ...]) -> str:
    return json.dumps({field: quantity_unit(field) for field in fields})


def read_run_file(path: Path) -> Stored:
    """Read a run, or say why the file is not one."""
    with _opened(path) as file:
        limits.require_memory(path.stat().st_size, "it", "open it on a larger machine")
        require_plain(file, path.stat().st_size, set())
        cells_of = functools.cache(lambda dataset: dataset[()])  # links share one array
        kept = sorted((int(year), group) for year, group in file["geometry"].items())
        stored = Stored(
            scene=_read_scene(file),
            summary=_read_json(file["summary"]),
            tables={name: _read_table(rows) for name, rows in file["tables"].items()},
            labels=_read_json(file["labels"]),
            geometries={year: _read_geometry(year, group, cells_of) for year, group in kept},
            snapshot_stride=int(file.attrs["snapshot_stride"]),
            state={name: _read_table(records) for name, records in file["state"].items()},
            file=path,
        )
        require_sound(stored)
        if "segment_id" not in kept[-1][1]["cylinders"].dtype.names:
            stored.geometries[kept[-1][0]].numbered()  # as they will be if the run goes on
        return stored


def read_scene(path: Path) -> Scene:
    """A run's scene alone, which is quick."""
    with _opened(path) as file:
        require_plain_dataset(own_member(file, "scene"), path.stat().st_size)
        return _read_scene(file)


@contextmanager
def _opened(path: Path) -> Iterator[Any]:
    """Whatever goes wrong within the block is a fault of the file."""
    try:
        with path.open("rb") as raw, h5py.File(raw, "r") as file:
            _require_known_format(file)
            yield file
    except InputError as error:
        raise InputError(error.problem, path, key=error.key) from None
    except PermissionError as error:
        raise InputError(f"cannot be read ({error.strerror})", path) from None
    except (
        *(DamageError, OSError, RuntimeError),
        *(ArithmeticError, AttributeError, LookupError, TypeError, ValueError),
    ) as error:
        raise damaged(path, error) from None


def _require_known_format(file: Any) -> None:
    if _attribute(file, "format") != FORMAT:
        raise InputError("is an HDF5 file, but not a treegrowth run")
    if (version := file.attrs["format_version"]) > FORMAT_VERSION:
        raise InputError(
            f"has format {version}, from treegrowth {_attribute(file, 'written_by')}, and this is "
            f"{__version__}, which reads up to format {FORMAT_VERSION}; upgrade treegrowth"
        )


def _attribute(file: Any, name: str) -> str:
    value = file.attrs.get(name)
    return value.decode(errors="replace") if isinstance(value, bytes) else str(value)


def _read_json(dataset: Any) -> dict[str, Any]:
    data = json.loads(dataset[()].item())
    require(isinstance(data, dict), f"{dataset.name} is no mapping")
    return dict(data)


def _read_scene(file: Any) -> Scene:
    try:
        return scene_from_data(_read_json(file["scene"]))
    except InputError as error:
        if (release := _attribute(file, "written_by")) == __version__:
            raise DamageError(f"in its scene, {error}") from None
        problem = f"is from treegrowth {release}, and {__version__} cannot read its scene ({error})"
        raise InputError(f"{problem}; upgrade treegrowth") from None


def _read_geometry(year: int, kept: Any, cells_of: Callable[[Any], Array]) -> Geometry:
    return Geometry(
        year,
        adopt(kept["trees"][()], PLACED_TREE),
        adopt(kept["cylinders"][()], CYLINDER, {"segment_id": UNKNOWN_ID}),
        {unquote(name): cells_of(cells) for name, cells in kept.get("maps", {}).items()},
        adopt(kept["leaves"][()], LEAF) if "leaves" in kept else None,
    )
