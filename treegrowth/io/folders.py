"""Chooses, guards and replaces the folders that results go to."""

import itertools
import os
import re
import shutil
import tempfile
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

from treegrowth.core.errors import InputError
from treegrowth.io.in_use import IN_USE, is_in_use, moved, stand_in_for, went_through
from treegrowth.io.locks import locked
from treegrowth.io.writing import PARTIAL_PREFIX, naming_errors, put_beside

RUN_FILE, PICTURE_FILE = "run.h5", "picture.png"
JOURNAL_FILE, REPORT_FILE = "replicates.jsonl", "report.html"
STANDS_JOURNAL_FILE = "stands.jsonl"
SCENE_FILE, SUMMARY_FILE = "scene.yaml", "summary.json"
PENDING_FOLDER = "treegrowth-pending"  # takes whole saves while a source is in use
_SHARED = (SCENE_FILE, SUMMARY_FILE, "trees.csv", "stand.csv")
_FIGURE = re.compile(r"figure-[1-9][0-9]*\.(svg|csv)")


class Layout(NamedTuple):
    """The files of one kind of folder."""

    source: str  # from which all the others can be made again
    derived: tuple[str, ...]


RUN = Layout(RUN_FILE, (PICTURE_FILE, *_SHARED, "removals.csv", "seeds.csv", "months.csv"))
STUDY = Layout(JOURNAL_FILE, (REPORT_FILE, *_SHARED, "runs.csv", "inner.csv"))
PROJECTION = Layout(
    STANDS_JOURNAL_FILE, (REPORT_FILE, SUMMARY_FILE, "stands.csv", "estate.csv", "stock.csv")
)
_LAYOUTS = (RUN, STUDY, PROJECTION)


def figure_file(number: int, suffix: str) -> str:
    """The name of a report's chart, or of its points."""
    return f"figure-{number}.{suffix}"


def _derived_in(folder: Path, layout: Layout) -> list[str]:
    """With the figures that a folder has, if the layout has a report."""
    names = (path.name for path in folder.glob("figure-*") if REPORT_FILE in layout.derived)
    return [*layout.derived, *sorted(filter(_FIGURE.fullmatch, names))]


def results_in(folder: Path, layout: Layout) -> list[str]:
    """The files that results of this layout would replace, sources last."""
    kinds = [kind for kind in _LAYOUTS if kind == layout or (folder / kind.source).exists()]
    names = [name for kind in kinds for name in _derived_in(folder, kind)]
    names += [kind.source for kind in kinds]
    return [name for name in dict.fromkeys(names) if (folder / name).exists()]


class HeldFolder(NamedTuple):
    """A folder that no other command is writing. `hold` gives one."""

    path: Path
    layout: Layout

    def require_no_results(self) -> None:
        """Refuse a folder in which something would be replaced."""
        if present := results_in(self.path, self.layout):
            problem = f"already holds {', '.join(present)}; choose another folder, or use --force"
            if RUN_FILE in present:
                problem += ", or go on with that run by `treegrowth resume`"
            raise InputError(problem, self.path)

    @property
    def newest(self) -> "HeldFolder":
        """The folder that has the last save: this one, unless its source was in use then."""
        pending = self.path / PENDING_FOLDER
        for kind in _LAYOUTS:
            if (source := pending / kind.source).is_file():
                waiting = HeldFolder(pending, kind).newest
                saved_s = (waiting.path / source.name).stat().st_mtime
                if all(path.stat().st_mtime <= saved_s for path in _sources_in(self.path)):
                    return waiting
        return self

    @contextmanager
    def replacing_results(self) -> Iterator[Path]:
        """Yield a folder to write to. If the block succeeds, its files replace the results."""
        with self._staging() as staging:
            yield staging
            folder = self
            while not folder._took(staging):
                folder = HeldFolder(folder.path / PENDING_FOLDER, self.layout)
                folder.path.mkdir(exist_ok=True)
        if folder != self:
            warnings.warn(f"{self._source_in_use()}; saving to {folder.path}", stacklevel=1)

    @contextmanager
    def _staging(self) -> Iterator[Path]:
        staging = self.path / f"{PARTIAL_PREFIX}{os.getpid()}"
        try:
            with naming_errors(self.path):
                staging.mkdir(exist_ok=True)
                yield staging
        finally:
            shutil.rmtree(staging, ignore_errors=True)

    def _took(self, staging: Path) -> bool:
        """Replace the results by the files in `staging`; or nothing, if a source is in use.

        The old derived files go before the source changes, and the new ones come after. So
        wherever a kill falls, every file that is there belongs to the source that is there.
        """
        source, names = self.layout.source, results_in(self.path, self.layout)
        aside = {name: staging / f"old-{name}" for name in names if name != source}
        stuck = [n for n in aside if not went_through(partial((self.path / n).replace, aside[n]))]
        is_new = (staging / source).exists()
        if {kind.source for kind in _LAYOUTS} & {*stuck} or (
            is_new and not moved(staging / source, self.path / source)
        ):
            for name in reversed([name for name in aside if name not in stuck]):
                moved(aside[name], self.path / name)
            return False
        for name in dict.fromkeys([*reversed(_derived_in(staging, self.layout)), *aside]):
            new, path = staging / name, self.path / name
            with suppress(OSError):
                stand_in_for(path).unlink()
            if new.exists():
                if name in stuck or not moved(new, path):
                    put_beside(new, path)
            elif name in stuck:
                warnings.warn(f"{path} {IN_USE}, and is out of date", stacklevel=1)
        if is_new and (self.path / PENDING_FOLDER).exists():
            shutil.rmtree(self.path / PENDING_FOLDER, ignore_errors=True)
        return True

    def _took_pending(self) -> bool:
        """Bring a save that had to wait into place. False if it must wait on."""
        if (waiting := self.newest) == self:
            return True
        with self._staging() as staging:
            for name in results_in(waiting.path, waiting.layout):
                shutil.copyfile(waiting.path / name, staging / name)  # these may be in use, too
            return HeldFolder(self.path, waiting.layout)._took(staging)

    def _source_in_use(self) -> str:
        return f"{' or '.join(map(str, _sources_in(self.path)))} {IN_USE}"


def _sources_in(folder: Path) -> list[Path]:
    return [path for kind in _LAYOUTS if (path := folder / kind.source).exists()]


@contextmanager
def hold(folder: Path, layout: Layout) -> Iterator[HeldFolder]:
    """Keep other commands from writing a folder, and clear away what a killed one left in it."""
    require_writable(folder)
    for name in results_in(folder, layout):
        if (folder / name).is_dir():
            raise InputError(f"holds a folder called {name}; choose another folder", folder)
    with locked(folder):
        for left in folder.glob(f"{PARTIAL_PREFIX}*"):
            writer, _, name = left.name.removeprefix(PARTIAL_PREFIX).partition("-")
            if writer.isdecimal() and not name:
                shutil.rmtree(left, ignore_errors=True)
            elif name in (layout.source, *layout.derived) or _FIGURE.fullmatch(name):
                with suppress(OSError):
                    left.unlink()
        held = HeldFolder(folder, layout)
        if any(map(is_in_use, _sources_in(folder))) or not held._took_pending():
            raise InputError(f"{held._source_in_use()}; close it, and try again")
        yield held
        if not held._took_pending():
            remedy = "`treegrowth resume`" if layout == RUN else "the same command"
            raise OSError(
                f"{held._source_in_use()}, so the results are in {held.newest.path}; "
                f"once it is closed, {remedy} moves them into place"
            )


def require_writable(folder: Path) -> None:
    """Make a folder if need be, and make sure that files can be written there."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        problem = f"cannot be written as a folder ({error.strerror}); choose another"
        raise InputError(problem, folder) from None


def fresh_folder(name: str, parent: Path = Path("runs")) -> Path:
    """Make a new folder, `name` with the lowest free number."""
    require_writable(parent)
    stem = re.sub(r"[^\w-]+", "-", name).strip("-")[:60] or "run"
    for number in itertools.count(1):
        try:
            (folder := parent / f"{stem}-{number}").mkdir()
            break
        except FileExistsError:
            continue
    return folder
