"""HDF5 files that fail cleanly as they are written, and that are plain when they are read."""

import functools
import io
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import h5py
import numpy as np

from treegrowth.core.compiling import Array
from treegrowth.core.records import require
from treegrowth.io.writing import replacing

# From HDF5 1.10 on, all of a file's own structure has checksums.
_VERSIONS = ("v110", "v110")
_CHUNK_ROWS = 2**14


class _QuietFile(io.FileIO):
    """Keeps its first failure to itself, since HDF5 can crash when a write fails."""

    failure: OSError | None = None

    def write(self, data: Any, /) -> int:
        left = whole = memoryview(data).cast("B")
        try:
            while left and not self.failure:
                left = left[super().write(left) :]
        except OSError as error:
            self.failure = error.with_traceback(None)  # whose frames would hold HDF5's buffer
        return len(whole)

    def truncate(self, size: int | None = None, /) -> int:
        try:
            return super().truncate(size)
        except OSError as error:
            self.failure = self.failure or error
            return 0


def write_hdf5(path: Path, fill: Callable[[Any], Iterable[None]]) -> None:
    """Replace `path` by a file that `fill` writes. It yields wherever it may be broken off."""

    def write(partial: Path) -> None:
        with _QuietFile(partial, "w+") as raw:
            try:
                with h5py.File(raw, "w", libver=_VERSIONS) as file:
                    for _ in fill(file):
                        if raw.failure:
                            break
            finally:
                if raw.failure:
                    raise raw.failure

    # Ctrl-C would also make a write fail, but it reaches only the main thread.
    with replacing(path) as partial, ThreadPoolExecutor(1) as thread:
        thread.submit(write, partial).result()


def add_dataset(group: Any, name: str, values: Array) -> Any:
    """With checksums. `create_dataset` would translate the type anew for each of a run's years."""
    if not values.size:
        return group.create_dataset(name, data=values)
    creation, links = (
        h5py.h5p.create(h5py.h5p.DATASET_CREATE),
        h5py.h5p.create(h5py.h5p.LINK_CREATE),
    )
    creation.set_chunk((min(len(values), _CHUNK_ROWS), *values.shape[1:]))
    creation.set_fletcher32()
    creation.set_obj_track_times(False)
    links.set_create_intermediate_group(True)
    links.set_char_encoding(h5py.h5t.CSET_UTF8)
    kind, space = _type_of(values.dtype), h5py.h5s.create_simple(values.shape)
    dataset = h5py.h5d.create(group.id, name.encode(), kind, space, creation, links)
    dataset.write(h5py.h5s.ALL, h5py.h5s.ALL, np.ascontiguousarray(values), kind)
    return h5py.Dataset(dataset)


@functools.lru_cache(32)
def _type_of(dtype: np.dtype[Any]) -> Any:
    return h5py.h5t.py_create(dtype, logical=True)


def require_plain(group: Any, file_bytes: int, seen: set[Any]) -> None:
    """Refuse, before any is read, data that lies elsewhere or that the file could not hold."""
    require(group.id not in seen, f"{group.name} is out of place")
    seen.add(group.id)
    for name in group:
        if isinstance(member := own_member(group, name), h5py.Group):
            require_plain(member, file_bytes, seen)
        else:
            require_plain_dataset(member, file_bytes)


def own_member(group: Any, name: str) -> Any:
    """A member that is no link to another place or file."""
    link = group.get(name, getlink=True)
    require(isinstance(link, h5py.HardLink), f"{name} is missing, or a link to elsewhere")
    return group[name]


def require_plain_dataset(dataset: Any, file_bytes: int) -> None:
    """As `require_plain`, for one dataset."""
    name, creation = dataset.name, dataset.id.get_create_plist()
    inside = creation.get_layout() != h5py.h5d.VIRTUAL and not creation.get_external_count()
    require(inside, f"{name} lies in another file")
    filters = {creation.get_filter(i)[0] for i in range(creation.get_nfilters())}
    require(filters <= {h5py.h5z.FILTER_FLETCHER32}, f"{name} is compressed")
    dtype, stored_bytes = dataset.dtype, dataset.id.get_storage_size()
    require(not dtype.hasobject and dtype.isnative, f"{name} is of a foreign type")
    claimed_bytes = dataset.size * dtype.itemsize
    require(claimed_bytes <= stored_bytes <= file_bytes, f"{name} is larger than its data")
