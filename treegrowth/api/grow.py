"""Grows a scene to its end, with checkpoints if it has a folder."""

import re
import shlex
import sys
import time
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from operator import call
from pathlib import Path
from typing import Any

from treegrowth.api.edits import Edits, edits_to
from treegrowth.api.open_run import open_run, run_file_in
from treegrowth.api.run import Run, write_picture
from treegrowth.api.simulation import Simulation, limit_keys
from treegrowth.core.errors import InputError, LimitError
from treegrowth.core.interrupts import deferred_interrupt
from treegrowth.core.threads import Threads
from treegrowth.forestry.collapse import collapse_of
from treegrowth.io.folders import RUN, RUN_FILE, HeldFolder, hold
from treegrowth.scene.common import Scene
from treegrowth.scene.loading import DEFAULT_SCENE, Source, load_scene

Progress = Callable[[int, int], None]

CHECKPOINT_EVERY_S = 30.0
_MOST_TIME_ON_CHECKPOINTS = 0.05


def grow(
    scene: Source = DEFAULT_SCENE,
    *,
    years: int | None = None,
    days: int | None = None,
    seed: int | None = None,
    overrides: Mapping[str, Any] | None = None,
    threads: int | None = None,
    out: str | Path | None = None,
    force: bool = False,
    picture: bool = True,
    progress: Progress | None = None,
) -> Run:
    """Grow a scene: a shipped name, a path, a mapping or a loaded scene.

    `overrides` maps dotted scene keys to values. `threads` is all cores by default, and does not
    change the result. Nothing is written unless `out` names a folder; `force` lets it replace
    results that are there. `progress` is called with the years done and the years in all.
    The organ model counts `days`, and reads `years` as that many of them.
    """
    changes = with_years_and_seed(overrides, years, seed, days)
    loaded = scene if isinstance(scene, Scene) and not changes else load_scene(scene, changes)
    if out is None:
        return _finish(Simulation(loaded, threads=threads), progress)
    Threads(threads)  # refuses a bad count before the folder is made
    with hold(Path(out), RUN) as folder:
        if not force:
            folder.require_no_results()
        checkpoints = _Checkpoints(Simulation(loaded, threads=threads), folder)
        return checkpoints.finish(picture, progress)


def resume(
    run: str | Path | Run,
    *,
    years: int | None = None,
    days: int | None = None,
    overrides: Mapping[str, Any] | None = None,
    threads: int | None = None,
    picture: bool = True,
    progress: Progress | None = None,
) -> Run:
    """Continue a run as if it had never stopped, to its end or to `years` or `days` in all.

    `overrides` may change its limits, such as `segment_limit`, and no other key.
    Given a folder, it updates that folder, and takes up the events that were added to its
    `scene.yaml`. Given a `Run`, it writes nothing.
    """

    def continued(run: Run, edits: Edits) -> Simulation:
        _require_one_length(years, days)
        if days is not None and run.scene.time_unit != "day":
            problem = f"the model '{run.scene.model}' counts years; give those"
            raise InputError(problem, key=("days",))
        total = years if days is None else days
        if edits.keys:
            run = Run(replace(run._stored, scene=load_scene(run.scene, edits.keys)))
        simulation = Simulation.from_run(run, years=total, overrides=overrides, threads=threads)
        for event in edits.due:
            simulation.apply(event)
        return simulation

    if isinstance(run, Run):
        return _finish(continued(run, Edits({}, [])), progress)
    if (path := run_file_in(run)).name != RUN_FILE:
        problem = f"must be called {RUN_FILE} to be resumed; put it so in a folder of its own"
        raise InputError(problem, path)
    with hold(path.parent, RUN) as folder:
        opened = open_run(path)
        simulation = continued(opened, edits_to(opened, path.parent))
        checkpoints = _Checkpoints(simulation, folder, opened.scene, opened.year)
        del opened, simulation  # a large run's state would be in memory twice
        return checkpoints.finish(picture, progress)


def with_years_and_seed(
    overrides: Mapping[str, Any] | None,
    years: int | None,
    seed: int | None,
    days: int | None = None,
) -> dict[str, Any]:
    """`overrides`, and those of `years`, `seed` and `days` that are given."""
    _require_one_length(years, days)
    given = {"years": years, "seed": seed, "days": days}
    return {**(overrides or {}), **{key: n for key, n in given.items() if n is not None}}


def _require_one_length(years: int | None, days: int | None) -> None:
    if years is not None and days is not None:
        raise InputError("give years or days, not both")


def _steps(simulation: Simulation, progress: Progress | None) -> Iterator[None]:
    while simulation.year < simulation.scene.years:
        simulation.step()
        if progress:
            progress(simulation.year, simulation.scene.years)
        yield


def _finish(simulation: Simulation, progress: Progress | None) -> Run:
    for _ in _steps(simulation, progress):
        pass
    return _warning_of_collapse(simulation.result())


def _warning_of_collapse(run: Run) -> Run:
    if collapse := collapse_of(run._stored):
        warnings.warn(str(collapse), stacklevel=4)
    return run


def _as_typed(folder: Path) -> str:
    """A folder as an argument in this system's shell. cmd.exe knows only double quotes."""
    text = f"./{folder}" if str(folder).startswith("-") else str(folder)
    if sys.platform == "win32":
        return text if re.fullmatch(r"[\w./-]+", text) else f'"{text}"'
    return shlex.quote(text)


class _Checkpoints:
    """Finishes a simulation in a folder, so that `resume` can take over wherever it stops."""

    def __init__(
        self,
        simulation: Simulation,
        folder: HeldFolder,
        saved_scene: Scene | None = None,
        saved_year: int | None = None,
    ) -> None:
        self._simulation, self._scene, self._folder = simulation, simulation.scene, folder
        self._saved_scene, self._saved_year = saved_scene, saved_year

    def finish(self, picture: bool, progress: Progress | None) -> Run:
        with self._saying_how_to_go_on(), deferred_interrupt() as interrupted:
            if self._saved_scene != self._scene:
                self._save()  # so that the folder says from the start what was asked for
            due_s = time.monotonic() + CHECKPOINT_EVERY_S
            try:
                for _ in _steps(self._simulation, progress):
                    if interrupted.is_set():
                        break
                    if (started_s := time.monotonic()) > due_s:
                        self._save()
                        pause_s = (time.monotonic() - started_s) / _MOST_TIME_ON_CHECKPOINTS
                        due_s = time.monotonic() + max(CHECKPOINT_EVERY_S, pause_s)
            except LimitError:
                self._save_last(picture)
                raise
            run = self._save_last(picture and not interrupted.is_set())
            if interrupted.is_set():
                raise KeyboardInterrupt
        return _warning_of_collapse(run)

    def _save(self, run: Run | None = None) -> None:
        run = run or self._simulation.result()
        run._write(self._folder)
        self._saved_year = run.year

    def _save_last(self, picture: bool) -> Run:
        run, threads = self._simulation.result(), self._simulation._threads
        del self._simulation  # the picture can use its memory
        tasks: list[Callable[[], Any]] = [
            partial(self._save, run),
            partial(run._overview_png, threads.count),
        ]
        _, *drawn = threads.map(call, tasks[: 1 + picture])
        for png in drawn:
            write_picture(png, self._folder.newest)
        return run

    @contextmanager
    def _saying_how_to_go_on(self) -> Iterator[None]:
        try:
            yield
        except (KeyboardInterrupt, LimitError, OSError, MemoryError) as stop:
            if self._saved_year is None:
                raise
            scene, folder = self._scene, self._folder.path
            saved_in = self._folder.newest.path
            stop.add_note(f"Stopped. {saved_in} holds {scene.time_unit} {self._saved_year}.")
            command = f"treegrowth resume {_as_typed(folder)}"
            if not isinstance(stop, LimitError):
                stop.add_note(f"Continue with: {command}")
            for key in limit_keys(scene):
                if isinstance(stop, LimitError) and key in str(stop):
                    stop.add_note(f"Continue with: {command} --set {key}=MORE")
            raise
