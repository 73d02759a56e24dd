"""Writes files so that a failure leaves no partial file and damages none that was there."""

import os
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from treegrowth.io.in_use import IN_USE, moved, stand_in_for

PARTIAL_PREFIX = ".partial-"


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a path to write to. It takes the place of `path` only if the block succeeds."""
    partial = path.with_name(f"{PARTIAL_PREFIX}{os.getpid()}-{path.name}")
    try:
        with naming_errors(path):
            yield partial
            with partial.open("rb+") as file:
                os.fsync(file.fileno())
            if not moved(partial, path):
                put_beside(partial, path)
    finally:
        with suppress(OSError):
            partial.unlink()


def put_beside(new: Path, path: Path) -> None:
    """Keep the new contents of a file that is in use under another name, and say so."""
    beside = stand_in_for(path)
    while not moved(new, beside):
        beside = stand_in_for(beside)
    warnings.warn(
        f"{path} {IN_USE}, and is out of date; its new contents are in {beside.name}", stacklevel=1
    )


@contextmanager
def naming_errors(path: Path) -> Iterator[None]:
    """Put `path` in a system error that names no file, as that of a full disk, or a partial one."""
    try:
        yield
    except OSError as error:
        if error.errno and (error.filename is None or PARTIAL_PREFIX in str(error.filename)):
            error.filename = str(path)
        raise


def write_text(path: Path, text: str) -> None:
    """Replace `path` with `text`, as UTF-8 with Unix line ends."""
    with replacing(path) as partial:
        partial.write_text(text, encoding="utf-8", newline="\n")
