"""Files that another program has open, which Windows lets nobody remove or replace."""

import errno
import shutil
import time
from collections.abc import Callable
from pathlib import Path

IN_USE = "is open in another program, or protected"
# Virus scanners and programs that sync folders let go within this time.
PATIENCE_S = 1.0
_PAUSE_S = 0.05


def went_through(change: Callable[[], object]) -> bool:
    """Try a change to a file for a moment. False if the file is in use for all that time."""
    end_s = time.monotonic() + PATIENCE_S
    while True:
        try:
            change()
        except OSError as error:
            # A Windows share that is mounted elsewhere answers that the file is busy.
            is_busy = error.errno in (errno.EBUSY, errno.ETXTBSY)
            if not (is_busy or isinstance(error, PermissionError)):
                raise
            if time.monotonic() >= end_s:
                return False
            time.sleep(_PAUSE_S)
        else:
            return True


def is_in_use(path: Path) -> bool:
    """Whether a file could not be replaced now. Giving it its own name changes nothing."""
    return path.is_file() and not went_through(lambda: path.rename(path))


def moved(new: Path, path: Path) -> bool:
    """Put a new file in the place of `path`, unless that is in use."""
    if went_through(lambda: new.replace(path)):
        return True
    if path.exists():
        return False
    shutil.copyfile(new, path)  # it is the new file that is being read
    return True


def stand_in_for(path: Path) -> Path:
    """Where the new contents of a file go while it is in use, as in `stand.pending.csv`."""
    stem, dot, suffixes = path.name.partition(".")
    return path.with_name(f"{stem}.pending{dot}{suffixes}")
