"""What `resume` makes of a `scene.yaml` that was edited since its run was saved."""

import warnings
from pathlib import Path
from typing import Any, NamedTuple

from treegrowth.api.run import Run
from treegrowth.api.simulation import limit_keys
from treegrowth.core.errors import InputError
from treegrowth.core.phrases import listed
from treegrowth.io.folders import SCENE_FILE
from treegrowth.io.in_use import stand_in_for
from treegrowth.io.read.yaml_files import to_yaml
from treegrowth.scene.changing import SURROUNDINGS
from treegrowth.scene.loading import load_scene


class Edits(NamedTuple):
    keys: dict[str, Any]  # with their new values
    due: list[dict[str, Any]]  # events that were added to the year in which the run stopped


def edits_to(run: Run, folder: Path) -> Edits:
    """Those that change only what is yet to come. Any other is refused, so the file stays."""
    file, saved = folder / SCENE_FILE, run.scene.to_dict()
    is_stale = stand_in_for(file).exists()
    if is_stale or not file.is_file() or file.read_bytes() == to_yaml(saved).encode():
        return Edits({}, [])
    with warnings.catch_warnings(action="ignore"):  # they were given when it was first grown
        edited, saved = (load_scene(each).to_dict() for each in (file, run.scene))
    keys = {key: edited.get(key) for key in saved | edited if edited.get(key) != saved.get(key)}
    free, due = {"description", "years", "days", *limit_keys(run.scene)}, []
    if "events" in keys and run.scene.model == "branch":
        past, told = (_past(each["events"], run.year) for each in (saved, edited))
        due = told[len(past) :]
        if told[: len(past)] == past and all(event.get("year") == run.year for event in due):
            free.add("events")
            keys["events"] = past + [each for each in edited["events"] if each not in told]
    if fixed := sorted(keys.keys() - free):
        raise InputError(_problem(fixed, run), file)
    return Edits(keys, due)


def _past(events: list[dict[str, Any]], year: int) -> list[dict[str, Any]]:
    """In their order. One that waits for a top height may have happened."""
    past = [event for event in events if event.get("year", -1) <= year]
    return sorted(past, key=lambda event: event.get("year", -1))


def _problem(keys: list[str], run: Run) -> str:
    when = f"{run.scene.time_unit} {run.year}"
    problem = (
        f"was edited in {listed(keys)}, but the run has already grown to {when} without that. "
    )
    if run.scene.model == "branch":
        problem += (
            f"To change {listed(SURROUNDINGS)} from here on, undo the edit and add a `set` event, "
            f"such as `{{year: {run.year}, set: {{wind.speed_m_s: 30}}}}`. "
        )
    return problem + (
        "To grow the edited scene from the start, give the file to `treegrowth grow`. "
        "To go on as before, move it away"
    )
