"""Carries out a study: grows the replicates that are missing, and concludes from all of them."""

import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any, Literal

from treegrowth.api.grow import Progress
from treegrowth.api.run import Run
from treegrowth.io.folders import STUDY, HeldFolder, fresh_folder, hold
from treegrowth.io.in_use import went_through
from treegrowth.scene.loading import Source
from treegrowth.studies.cluster import Scheduler
from treegrowth.studies.design import Design, design_study
from treegrowth.studies.experiment import Search, Treatment
from treegrowth.studies.journal import (
    Entry,
    add_to_journal,
    entries_by_name,
    start_journal,
    take_up_journal,
    unfinished_folder,
)
from treegrowth.studies.outcome import Study, grown_of
from treegrowth.studies.replicates import Record, Task, grow_replicate, record_of
from treegrowth.studies.runner import Runner


def study(
    name: str,
    scene: Source | Run | None = None,
    *,
    species: str | Path | None = None,
    replicates: int | None = None,
    years: int | None = None,
    days: int | None = None,
    seed: int | None = None,
    overrides: Mapping[str, Any] | None = None,
    workers: int | None = None,
    scheduler: Scheduler | None = None,
    out: str | Path | bool | None = None,
    force: bool = False,
    progress: Progress | None = None,
    **options: Any,
) -> Study:
    """Carry out one of the studies that `list_shipped` names, with its own `options`.

    `scene` is as for `grow`, and `species` replaces whatever it plants. `workers` is all cores by
    default; `scheduler` is instead a dask.distributed cluster, `Client` or address. Neither changes
    the result.
    Nothing is written unless `out` names a folder, where an interrupted study then goes on;
    `out=True` picks a folder under `runs/`, as the command does.
    `progress` is called with the runs done and the runs to do. A failed run gives a warning.
    """
    design = design_study(
        name,
        scene,
        species=species,
        replicates=replicates,
        years=years,
        days=days,
        seed=seed,
        overrides=overrides,
        options=options,
    )
    with Runner(workers, scheduler) as runner:
        if out:
            with hold(_folder(design, out), STUDY) as folder:
                entries = take_up_journal(folder, design, force)
                with saying_how_to_go_on("runs"):
                    done = _conduct(design, runner, progress, entries, folder)
        else:
            done = _conduct(design, runner, progress, {}, None)
    if failures := done.summary["failures"]:
        warnings.warn(f"{len(failures)} of the runs failed: {failures[0]['error']}", stacklevel=2)
    return done


def _folder(design: Design, out: str | Path | Literal[True]) -> Path:
    if out is True:
        return unfinished_folder(design) or fresh_folder(design.name)
    design.require_inputs_safe(Path(out))
    return Path(out)


@contextmanager
def saying_how_to_go_on(tasks: str) -> Iterator[None]:
    """Around work whose finished `tasks` are kept in a journal."""
    try:
        yield
    except (KeyboardInterrupt, OSError, MemoryError) as stop:
        stop.add_note(
            f"Stopped. The finished {tasks} are saved, and the same command goes on from them."
        )
        raise


def _conduct(
    design: Design,
    runner: Runner,
    progress: Progress | None,
    entries: dict[str, Entry],
    folder: HeldFolder | None,
) -> Study:
    if design.given:
        (each,) = design.replicates
        entries[each.key] = Entry.of(each, record_of(design.given, *each.task[2:]))
    errors: dict[str, str] = {}
    if isinstance(design.experiment, Search):
        design = _search(design, design.experiment, runner, progress, entries, errors, folder)
    else:
        _grow_missing(design, grow_replicate, runner, progress, entries, errors, folder)
    concluded = Study(design, entries, errors)
    if folder:
        concluded._write(folder, runner)
    return concluded


def _search(
    design: Design,
    search: Search,
    runner: Runner,
    progress: Progress | None,
    entries: dict[str, Entry],
    errors: dict[str, str],
    folder: HeldFolder | None,
) -> Design:
    """Grow round after round. Gives the design that has them all."""
    earlier, whole = entries_by_name(folder) if folder else {}, design.with_treatments([])
    expected = search.expected_runs(design.scene, design.asked_replicates)

    def report(done: int, missing: int) -> None:
        if progress:
            reached = len(whole.replicates) + len(step.replicates)
            progress(reached - missing + done, max(expected, reached + 1))

    rounds = search.rounds(design.scene, design.asked_replicates)
    treatments: list[Treatment] | None = next(rounds)
    while treatments is not None:
        step = design.with_treatments(treatments)
        for each in step.replicates:
            if entry := earlier.get((each.treatment.name, each.task.seed)):
                entries[each.key] = entry
        _grow_missing(step, search.grow, runner, report, entries, errors, folder)
        whole.treatments.extend(step.treatments)
        whole.replicates.extend(step.replicates)
        try:
            treatments = rounds.send(grown_of(step, entries, errors))
        except StopIteration:
            treatments = None
    if progress:
        progress(len(whole.replicates), len(whole.replicates))
    return whole


def _grow_missing(
    design: Design,
    grow: Callable[[Task], Record],
    runner: Runner,
    progress: Progress | None,
    entries: dict[str, Entry],
    errors: dict[str, str],
    folder: HeldFolder | None,
) -> None:
    missing = [replicate for replicate in design.replicates if replicate.key not in entries]
    # Cheap and costly treatments are interleaved, so that the pace so far predicts the time left.
    missing.sort(key=lambda replicate: replicate.number / replicate.treatment.replicates)
    if progress:
        progress(0, len(missing))
    with closing(runner.outcomes(grow, [each.task for each in missing])) as outcomes:
        for done, (index, record, error) in enumerate(outcomes, start=1):
            key = missing[index].key
            if error:
                errors[key] = f"{type(error).__name__}: {error}"
            else:
                entries[key] = Entry.of(missing[index], record)
                if folder:
                    _save(folder, design, entries, key)
            if progress:
                progress(done, len(missing))


def _save(folder: HeldFolder, design: Design, entries: Mapping[str, Entry], key: str) -> None:
    """Add a replicate to the journal or, if another program has that open, begin a new one."""
    if not went_through(lambda: add_to_journal(folder.newest, entries[key])):
        start_journal(folder, design, entries.values())
