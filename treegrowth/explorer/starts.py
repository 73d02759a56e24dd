"""What the page starts from: a shipped scene, or a file that was named or uploaded."""

import functools
import re
import tempfile
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

import treegrowth as tg
from treegrowth.api.scan import Scan
from treegrowth.api.view import is_run
from treegrowth.explorer.guards import plain_name, require_no_paths
from treegrowth.explorer.notes import noting_warnings
from treegrowth.io.folders import RUN_FILE, SCENE_FILE
from treegrowth.io.read.scans import is_scan
from treegrowth.io.read.tables import TABLE_SUFFIXES, read_table
from treegrowth.io.read.weather.files import is_weather
from treegrowth.io.read.yaml_files import read_yaml, to_yaml
from treegrowth.io.writing import write_text
from treegrowth.scene.climate.loading import months_named
from treegrowth.scene.climate.sections import Weather
from treegrowth.scene.common import Scene
from treegrowth.scene.loading import DEFAULT_SCENE, Source
from treegrowth.scene.registry import DEFAULT_MODEL
from treegrowth.scene.shipped import shipped_files

STAND_SCENE = "plantation"
SHIPPED = {"A lone tree": DEFAULT_SCENE, "A stand": STAND_SCENE}

_INNER = "upload"  # some readers also look in the folders beside a file's own
_SOME_LATITUDE_DEG = 50.0
_INVENTORY_YEARS = 20
_INVENTORY_NOTE = (
    "Give the plot the width and depth that were measured. They set every figure for a hectare."
)


@dataclass(frozen=True, eq=False)
class Start:
    name: str  # in the page's list
    source: Source
    typed: str  # what stands for the source in a command
    scene: Scene  # whose values the controls start with
    keys: Mapping[str, Any] = field(default_factory=dict)  # that are always set
    run: tg.Run | None = None  # which is shown while nothing is changed
    fixed: tuple[str, ...] = ()  # the labels of the controls that it has no use for
    notes: tuple[str, ...] = ()
    uploads: tuple[tempfile.TemporaryDirectory[str], ...] = ()  # which last as long as this does

    def as_users_own(self, text: str) -> str:
        """A message or a command, with an uploaded file under its bare name.

        A place in a shipped scene is left out, since the value there is the page's own.
        """
        if shipped := shipped_files("scene").get(self.typed):
            text = re.sub(rf"{re.escape(str(shipped))}(, line \d+)?: ", "", text)
        return functools.reduce(_without_folder, self.uploads, text)


class Kind(NamedTuple):
    """A kind of file that the page opens."""

    fits: Callable[[Path], bool]
    named_by: Callable[[Path], Any]  # the data in it which a reader might take for paths
    opened: Callable[[Path, Start], Start]  # given what the page starts from now


def shipped_start(name: str) -> Start:
    return Start(name, SHIPPED[name], SHIPPED[name], tg.load_scene(SHIPPED[name]))


def named_start(source: str) -> Start:
    """What was named on the command line, and so may refer to any file."""
    present, path = shipped_start(next(iter(SHIPPED))), Path(source)
    if own := [name for name, scene in SHIPPED.items() if scene == source and not is_run(path)]:
        return shipped_start(own[0])
    with noting_warnings() as notes:
        if is_run(path):
            start = _run(path, present)
        elif path.is_file():
            start = next((k.opened for k in KINDS if k.fits(path)), _scene)(path, present)
        else:
            start = Start(source, source, source, tg.load_scene(source))
    return replace(start, notes=(*start.notes, *notes))


def uploaded_start(name: str, content: bytes, present: Start) -> Start:
    """A file from a browser, which is put alone in a folder of our own and may name no other."""
    folder = tempfile.TemporaryDirectory(prefix="treegrowth-", ignore_cleanup_errors=True)
    (path := Path(folder.name, _INNER, plain_name(name))).parent.mkdir()
    path.write_bytes(content)
    try:
        with noting_warnings() as notes:
            if (kind := next((kind for kind in KINDS if kind.fits(path)), None)) is None:
                known = f"a scene (.yaml), a run's {RUN_FILE}, a table of trees, weather or a scan"
                raise tg.InputError(f"is of no kind that the page opens; choose {known}", path)
            require_no_paths(kind.named_by(path), path)
            start = kind.opened(path, present)
            if start.run:  # its scene's relative paths must count from our folder too
                write_text(source := path.with_name(SCENE_FILE), to_yaml(start.scene.to_dict()))
                require_no_paths(start.scene.to_dict(), path)
                start = replace(start, source=source)
    except tg.InputError as error:
        folder.cleanup()
        raise tg.InputError(_without_folder(str(error), folder)) from None
    return replace(start, uploads=(*start.uploads, folder), notes=(*start.notes, *notes))


def _without_folder(text: str, folder: tempfile.TemporaryDirectory[str]) -> str:
    return text.replace(str(Path(folder.name, _INNER, "_"))[:-1], "")


def _scene(path: Path, _: Start) -> Start:
    return Start(path.name, path, str(path), tg.load_scene(path))


def _run(path: Path, _: Start) -> Start:
    run = tg.open_run(path)
    if isinstance(run, Scan):
        return Start(path.name, run.scene, str(path), run.scene, run=run)
    typed = (path if path.is_dir() else path.parent) / SCENE_FILE
    return Start(path.resolve().name, run.scene, str(typed), run.scene, run=run)


def _inventory(path: Path, _: Start) -> Start:
    """It is read as it is grown, since that needs the size of its plot, which is yet to be set."""
    keys = {"planting": [{"inventory": str(path)}], "years": _INVENTORY_YEARS}
    stand_in = tg.load_scene(STAND_SCENE, keys | {"planting": [{"random": {"count": 2}}]})
    fixed = ("Species",) if read_table(path).among("species") else ()
    return Start(
        path.name, STAND_SCENE, STAND_SCENE, stand_in, keys, None, fixed, (_INVENTORY_NOTE,)
    )


def _weather(path: Path, present: Start) -> Start:
    """The present trees under this weather, which is gone round as often as they need."""
    if isinstance(present.run, Scan) or present.scene.model != DEFAULT_MODEL:
        present = shipped_start("A stand")
    months = months_named(str(path), Path())
    keys: dict[str, Any] = {"file": str(path), "repeat": True}
    notes = [f"The years of {path.name} are repeated if the trees grow for longer."]
    if months.latitude_deg is None:
        keys["latitude_deg"] = _SOME_LATITUDE_DEG
        notes.append("The file does not say where it is from, so set its latitude.")
    weather = Weather(months=months, latitude_deg=keys.get("latitude_deg"))
    return replace(
        present,
        name=f"{present.name}, with {path.name}",
        scene=present.scene.model_copy(update={"weather": weather}),
        keys={**present.keys, "weather": keys},
        run=None,
        notes=(*present.notes, *notes),
    )


def _species_cells(path: Path) -> dict[str, list[str]]:
    table = read_table(path)
    return {"species": sorted(set(table.texts("species")))} if table.among("species") else {}


def _ends_with(*suffixes: str) -> Callable[[Path], bool]:
    return lambda path: path.suffix.lower() in suffixes


# The first that fits is taken.
KINDS = (
    Kind(_ends_with(".yaml", ".yml"), lambda path: read_yaml(path).data, _scene),
    Kind(_ends_with(Path(RUN_FILE).suffix), lambda path: None, _run),
    Kind(is_weather, lambda path: None, _weather),
    Kind(is_scan, lambda path: None, _run),
    Kind(_ends_with(*TABLE_SUFFIXES), _species_cells, _inventory),
)
