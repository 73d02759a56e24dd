"""The limits on a zip archive, which may unpack to far more than its size."""

import zipfile
from collections.abc import Iterable
from pathlib import Path

from treegrowth.core import limits
from treegrowth.core.errors import InputError
from treegrowth.io.read.text import require_room

_MOST_PACKING = 100  # real tables unpack to about ten times their size
_SMALL_BYTES = 10_000_000


def require_small(
    members: Iterable[zipfile.ZipInfo], packed_bytes: int, copies: int, path: Path
) -> None:
    """Refuse members that unpack to too much, or of which so many copies would not fit."""
    size = sum(member.file_size for member in members)
    if size > (most := min(limits.FILE_BYTES, max(_MOST_PACKING * packed_bytes, _SMALL_BYTES))):
        problem = f"unpacks to {size >> 20:,} MB, and its limit is {most >> 20} MB; save it as CSV"
        raise InputError(problem, path)
    require_room(path, size * copies)
