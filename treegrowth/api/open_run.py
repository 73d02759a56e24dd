"""Opens a stored run."""

from pathlib import Path

from treegrowth.api.run import Run
from treegrowth.core.errors import InputError
from treegrowth.io.folders import RUN_FILE


def open_run(folder: str | Path) -> Run:
    """Open the folder that `grow` wrote, or the `run.h5` in it. A scan opens as a run too."""
    if Path(folder).is_file():
        from treegrowth.api.scan import read_scan
        from treegrowth.io.read.scans import SCAN_SUFFIXES

        if Path(folder).suffix.lower() in SCAN_SUFFIXES:
            return read_scan(folder)
    from treegrowth.io.run_file import read_run_file

    return Run(read_run_file(run_file_in(folder)))


def run_file_in(folder: str | Path) -> Path:
    """The path of a run's file."""
    path = Path(folder) if Path(folder).is_file() else Path(folder, RUN_FILE)
    if not path.is_file():
        problem = f"holds no {RUN_FILE}" if Path(folder).is_dir() else "does not exist"
        raise InputError(f"{problem}; give the folder that `treegrowth grow` wrote", folder)
    return path
