"""Lets one process at a time write a folder. The system ends a lock with its process."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from treegrowth.core.errors import InputError

LOCK_FILE = ".treegrowth-lock"
_IN_USE = "is being written by another treegrowth command; wait for that, or choose another folder"

if sys.platform == "win32":

    @contextmanager
    def locked(folder: Path) -> Iterator[None]:
        """Hold the folder, or refuse it if another does."""
        try:
            lock = os.open(folder / LOCK_FILE, os.O_CREAT | os.O_EXCL | os.O_TEMPORARY)
        except FileExistsError:
            problem = f"{_IN_USE}; if there is none, delete its {LOCK_FILE}"
            raise InputError(problem, folder) from None
        try:
            yield
        finally:
            os.close(lock)

else:
    import fcntl

    @contextmanager
    def locked(folder: Path) -> Iterator[None]:
        """Hold the folder, or refuse it if another does."""
        path = folder / LOCK_FILE
        while True:
            with path.open("ab") as lock:
                try:
                    fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
                except BlockingIOError:
                    raise InputError(_IN_USE, folder) from None
                except OSError:
                    pass  # a cluster's file system may have no locks
                if _is_at(lock.fileno(), path):  # its last holder may just have removed it
                    try:
                        yield
                    finally:
                        path.unlink(missing_ok=True)
                    return

    def _is_at(descriptor: int, path: Path) -> bool:
        with suppress(FileNotFoundError):
            return os.path.samestat(os.fstat(descriptor), path.stat())
        return False
