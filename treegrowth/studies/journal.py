"""A study's finished replicates on disk: a line of JSON each. docs/files.md gives the format."""

import json
import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from treegrowth import __version__
from treegrowth.core.errors import InputError
from treegrowth.io.folders import JOURNAL_FILE, REPORT_FILE, SCENE_FILE, HeldFolder
from treegrowth.io.read.yaml_files import to_yaml
from treegrowth.io.writing import naming_errors, write_text
from treegrowth.scene.loading import scene_from_data
from treegrowth.scene.schema import validate
from treegrowth.studies.design import Design, Replicate
from treegrowth.studies.replicates import Record

FORMAT = "treegrowth study"
FORMAT_VERSION = 1


class Entry(NamedTuple):
    """A finished replicate."""

    treatment: str
    seed: int
    version: str  # of the release that grew it
    key: str
    record: Record

    @classmethod
    def of(cls, replicate: Replicate, record: Record) -> "Entry":
        name, seed = replicate.treatment.name, replicate.task.seed
        return cls(name, seed, __version__, replicate.key, record)


def take_up_journal(folder: HeldFolder, design: Design, force: bool) -> dict[str, Entry]:
    """Make the folder this study's. Gives the replicates that need not be grown again, by key.

    Those of another release count too, unless `force`, which keeps only what would come out equal.
    """
    path = folder.path / JOURNAL_FILE
    heading = {} if force else _heading_in(path)
    if isinstance(number := heading.get("format_version"), int) and number > FORMAT_VERSION:
        problem = f"is from treegrowth {heading.get('written_by')}, in a newer format"
        raise InputError(f"{problem} than {__version__} reads; upgrade treegrowth", path)
    if _is_of(heading, design):
        entries = list(entries_in(path))
        write_text(path, _text(design, entries))  # without a line that was cut short
        by_name = {(entry.treatment, entry.seed): entry for entry in entries}
        named = {each.key: (each.treatment.name, each.task.seed) for each in design.replicates}
        return {key: by_name[name] for key, name in named.items() if name in by_name}
    if not force:
        _require_free(folder, heading, design)
    # What a user's rule reads, such as a file, may have changed where no fingerprint sees it.
    records = {entry.key: entry.record for entry in entries_in(path) if not design.user_rules}
    kept = [Entry.of(each, records[each.key]) for each in design.replicates if each.key in records]
    start_journal(folder, design, kept)
    return {entry.key: entry for entry in kept}


def _require_free(folder: HeldFolder, heading: dict[str, Any], design: Design) -> None:
    """Say how to go on with a study that differs from this one in its scene or its rules."""
    if not design.given and _is_of(heading | {"scene": design.scene.to_dict()}, design):
        problem = (
            "already holds this study of another scene; a shipped scene or species may have "
            f"changed since treegrowth {heading.get('written_by')}. To go on with it, give "
            f"{folder.path / SCENE_FILE} as the scene, with no --species or --set. Or choose "
            "another folder, or use --force"
        )
        raise InputError(problem, folder.path)
    if heading.get("user_rules") and design.user_rules and not _has_rules_of(heading, design):
        problem = "already holds a study with other code in its rules; choose another folder"
        raise InputError(f"{problem}, or use --force to grow it again", folder.path)
    folder.require_no_results()


def entries_by_name(folder: HeldFolder) -> dict[tuple[str, int], Entry]:
    """All the replicates of a journal that was taken up, by treatment and seed."""
    entries = entries_in(folder.newest.path / JOURNAL_FILE)
    return {(entry.treatment, entry.seed): entry for entry in entries}


def start_journal(folder: HeldFolder, design: Design, entries: Iterable[Entry]) -> None:
    """Replace whatever results the folder holds by a study that has these replicates."""
    with folder.replacing_results() as staging:
        write_text(staging / JOURNAL_FILE, _text(design, entries))
        write_text(staging / SCENE_FILE, to_yaml(design.scene.to_dict()))


def add_to_journal(folder: HeldFolder, entry: Entry) -> None:
    """Put a replicate on disk, now."""
    path = folder.path / folder.layout.source
    with naming_errors(path), path.open("a", encoding="utf-8", newline="\n") as file:
        file.write(_line(entry._asdict()))
        file.flush()
        os.fsync(file.fileno())


def unfinished_folder(design: Design, parent: Path = Path("runs")) -> Path | None:
    """A folder that `fresh_folder` made for this same study, which was then interrupted."""
    unfinished = (f for f in parent.glob(f"{design.name}-*") if not (f / REPORT_FILE).exists())
    same = (folder for folder in unfinished if _is_of(_heading_in(folder / JOURNAL_FILE), design))
    return min(same, default=None)


def _text(design: Design, entries: Iterable[Entry]) -> str:
    heading = {
        "format": FORMAT,
        "format_version": FORMAT_VERSION,
        "written_by": __version__,
        "study": design.name,
        "options": design.experiment.to_dict(),
        "scene": design.scene.to_dict(),
        "run_years": design.given and design.given.year,
    }
    if design.user_rules:
        heading["user_rules"] = design.fingerprints(with_imports=False)
        heading["user_rules_with_imports"] = design.user_rules
    return journal_text(heading, entries)


def journal_text(heading: dict[str, Any], entries: Iterable[Entry]) -> str:
    """A whole journal."""
    return "".join(map(_line, [heading, *(entry._asdict() for entry in entries)]))


def _is_of(heading: dict[str, Any], design: Design) -> bool:
    """Whether it asks the same, once this release has filled in any keys that it has added."""
    plain = heading.get("format_version"), heading.get("study"), heading.get("run_years")
    if plain != (FORMAT_VERSION, design.name, design.given and design.given.year):
        return False
    if not _has_rules_of(heading, design):
        return False
    try:
        experiment = validate(type(design.experiment), heading.get("options"))
        scene = scene_from_data(validate(dict[str, Any], heading.get("scene")))
    except InputError:
        return False
    asked = design.experiment.to_dict(), design.scene.to_dict()
    return (experiment.to_dict(), scene.to_dict()) == asked


def _has_rules_of(heading: dict[str, Any], design: Design) -> bool:
    """Up to 0.2.0, a fingerprint did not follow imports."""
    if "user_rules_with_imports" in heading:
        return bool(heading["user_rules_with_imports"] == design.user_rules)
    return bool(heading.get("user_rules", []) == design.fingerprints(with_imports=False))


def _heading_in(path: Path) -> dict[str, Any]:
    heading = next(_lines_in(path), {})
    return heading if heading.get("format") == FORMAT else {}


def entries_in(path: Path) -> Iterator[Entry]:
    """A damaged line is passed over, so its replicate is grown again."""
    for line in _lines_in(path):
        entry = Entry._make(map(line.get, Entry._fields))
        if list(map(type, entry)) == [str, int, str, str, dict] and _is_whole(entry.record):
            yield entry


def _is_whole(record: Record) -> bool:
    if "row" not in record or not all(isinstance(part, dict) for part in record.values()):
        return False
    lengths = (
        {len(column) if isinstance(column, list) else -1 for column in table.values()}
        for name, table in record.items()
        if name != "row"
    )
    numbers = all(isinstance(value, int | float) for value in record["row"].values())
    return numbers and all(len(found) == 1 and -1 not in found for found in lengths)


def _lines_in(path: Path) -> Iterator[dict[str, Any]]:
    if not path.is_file():
        return
    with path.open("rb") as file:
        for line in file:
            try:
                data = json.loads(line)
            except (ValueError, RecursionError):
                continue
            if isinstance(data, dict):
                yield data


def _line(data: dict[str, Any]) -> str:
    return json.dumps(data, separators=(",", ":")) + "\n"
