"""Reads Vida's own species and placement files as they are, and finds the files that they name.

Their text, YAML and numbers go through `io/read/`. What differs is Vida's doing: it passes over
unknown keys, so they get a warning and no refusal, and a placement file has no header.
"""

import csv
import io
import re
import warnings
from collections.abc import Iterable, Mapping
from itertools import islice
from pathlib import Path, PurePosixPath
from typing import Any, NamedTuple

from treegrowth.core.errors import InputError, KeyPath, nearest, suggest
from treegrowth.io.read import numerals
from treegrowth.io.read.text import decoded, is_file, path_from, read_bytes, read_text, require_room
from treegrowth.io.read.workbooks import is_workbook
from treegrowth.io.read.yaml_files import Document, read_yaml
from treegrowth.models.vida.events import ANY_SPECIES
from treegrowth.models.vida.species import VidaSpecies
from treegrowth.scene.merging import merged
from treegrowth.scene.registry import scene_schema
from treegrowth.scene.schema import Section, validate
from treegrowth.scene.shipped import shipped_files
from treegrowth.scene.sources import chain_with

# Notes, and settings of Vida's own pictures.
_PASSED_OVER = (
    *("creator", "comments", "created", "revised", "status", "crownShape", "boleHeight"),
    *("colourSpecies", "colourSeedDispersed", "colourSeedAttached", "borderImagePercent"),
    *("radiusStemMultiplier", "radiusLeafMultiplier", "radiusSeedMultiplier"),
)
# Most files hold these at their defaults, and Vida never reads them.
_UNUSED = {"minimumLightForGermination": 0, "startMakingSeedsHeight": 1000}
_RESPELLED = {"youngModulusStem": "youngsModulusStem"}
_SHARED = {"description", "tolerances"}  # with the species of other models
_SWITCH_WORDS = {"yes": True, "on": True, "1": True, "no": False, "off": False, "0": False}
_INPUT_FOLDER = re.compile("species|placement|event", re.IGNORECASE)
_SPECIES_FILE = re.compile(r".*\.ya?ml$", re.IGNORECASE)
_BYTES_PER_SEED = 600
_MOST_TITLES = 200  # lines of one cell, above the first of several
_HEAD_CHARACTERS = 2**20
_LONGEST_WAIT_YR, _FARTHEST_M = 10**9, 1e12


class Placed(NamedTuple):
    """A line of a placement file, in Vida's coordinates: from the middle of the plot."""

    species: Path | str  # a file, a shipped name or `random`
    x: float
    y: float
    wait: int


def warn(document: Document, key: KeyPath, problem: str) -> None:
    """Warn of something at `key`, with its file and line."""
    warnings.warn(str(document.locate(InputError(problem, key=key))), stacklevel=2)


def keys_of(schema: type[Section]) -> dict[str, Any]:
    """A schema's keys as files spell them, each with its default."""
    return {field.alias or name: field.default for name, field in schema.model_fields.items()}


def understood(
    given: Mapping[str, Any], known: Mapping[str, Any], document: Document, at: KeyPath = ()
) -> dict[str, Any]:
    """The `known` keys among those given, in any letter case. The others get a warning.

    Each value is brought to the type of its key's default, where Vida would take it for that.
    """
    spelling = {key.lower(): key for key in known}
    found = {}
    for written, value in given.items():
        if (key := spelling.get(written.lower())) is None:
            hint = f"; did you mean '{near}'?" if (near := nearest(written, known)) else ""
            warn(document, (*at, written), f"has no effect{hint}")
            continue
        if key in found:
            raise InputError(f"is a second {key}; keep one", key=(*at, written))
        if key != written:
            warn(document, (*at, written), f"was read as {key}, though Vida itself ignores it")
            document.lines[*at, key] = document.lines.get((*at, written), 0)
        found[key] = _like(known[key], value)
    return found


def _like(default: object, value: Any) -> Any:
    if isinstance(default, bool):
        return _SWITCH_WORDS.get(str(value).lower(), value)
    if isinstance(default, int) and isinstance(value, float) and value.is_integer():
        return int(value)
    if isinstance(default, str) and isinstance(value, int | float):
        return str(value)
    return value


def species_keys(given: Mapping[str, Any], document: Document, at: KeyPath = ()) -> dict[str, Any]:
    """The keys of a species file or event that bear on this model, as the schema spells them."""
    known = keys_of(VidaSpecies) | dict.fromkeys((*_PASSED_OVER, *_UNUSED, *_RESPELLED))
    found = understood(given, known, document, at)
    for key, default in _UNUSED.items():
        if found.pop(key, default) != default:
            warn(document, (*at, key), "has no effect")
    for key, usual in _RESPELLED.items():
        if key in found:
            document.lines.setdefault((*at, usual), document.lines.get((*at, key), 0))
            found.setdefault(usual, found.pop(key))
    if found.get("photoConstantShade", 0) is None:
        problem = "is empty; give a number, or remove the line"
        raise InputError(problem, key=(*at, "photoConstantShade"))
    if isinstance(delay := found.get("delayInGermination"), int):
        found["delayInGermination"] = max(delay, 0)
    return {key: value for key, value in found.items() if key not in _PASSED_OVER}


def is_species(data: object) -> bool:
    """Whether data holds any key that only a Vida species has, or extends a shipped one."""
    own = {key.lower() for key in (*keys_of(VidaSpecies), *_RESPELLED)} - _SHARED
    if not isinstance(data, dict):
        return False
    return bool(own & {key.lower() for key in data}) or is_shipped_species(str(data.get("extend")))


def is_shipped_species(name: str) -> bool:
    """Whether it names one of the Vida species that come with the package."""
    return name.startswith("vida-") and name in shipped_files("species")


def read_species_file(path: Path, extended_by: tuple[Path, ...] = ()) -> VidaSpecies:
    """A species file. Like ours, it may `extend` another."""
    document, extended_by = read_yaml(path, tabs=True), chain_with(extended_by, path)
    data = document.data if isinstance(document.data, dict) else {}
    if data.keys() & scene_schema("branch").species_schema.model_fields.keys() - _SHARED:
        problem = "is a species of the branch model; `treegrowth upscale` makes one for Vida of it"
        raise InputError(problem, path)
    if (model := data.pop("model", "vida")) != "vida":
        raise InputError(f"is a species of the {model} model, and not of Vida", path)
    if not (is_species(data) or "extend" in data):
        raise InputError("holds no key of a Vida species, such as `photoConstant: 1.5`", path)
    try:
        inherited = VidaSpecies()
        if (parent := data.pop("extend", None)) is not None:
            base = find_species(str(parent), [path.parent], document, ("extend",))
            inherited = read_species_file(base, extended_by)
        own = {"description": ""} | species_keys(data, document)
        return validate(VidaSpecies, merged(inherited.to_dict(), own))
    except InputError as error:
        raise document.locate(error) from None


def find_species(name: str, folders: list[Path], document: Document, key: KeyPath) -> Path:
    """The file of a species that is shipped, or that `find_input` finds."""
    shipped = name.lower() if is_shipped_species(name.lower()) else name
    return shipped_files("species").get(shipped) or find_input(name, folders, document, key)


def find_input(name: str, folders: list[Path], document: Document, key: KeyPath) -> Path:
    """The file at that path from one of `folders` or else, by its base name, in an input folder.

    Those are the folders named for species, placements or events that lie in or beside `folders`,
    or beside an input folder that holds one of them.
    """
    written = PurePosixPath(name.strip().replace("\\", "/"))
    for folder in folders:
        if is_file(path := path_from(folder, str(written))):
            return path
    beside = (path for folder in folders for path in folder.glob("*"))
    within = (path for folder in _input_folders(folders) for path in folder.rglob("*"))
    # Letter case does not count on macOS and Windows, where most of these files were written.
    alike = (path for path in (*beside, *within) if path.name.lower() == written.name.lower())
    files = list(filter(is_file, alike))
    exact = [path for path in files if path.name == written.name]
    matches = sorted({path.resolve() for path in exact or files})
    if len(matches) == 1:
        if len(written.parts) > 1 or not exact:
            warn(document, key, f"'{name}' is not there; {matches[0]} was read in its place")
        return matches[0]
    if matches:
        problem = f"'{name}' could be {' or '.join(map(str, matches))}; give the path of one"
    elif written.suffix:
        problem = f"'{name}' was not found, as given or in a folder of species or placements"
        problem += "; give its path"
    else:
        shipped = filter(is_shipped_species, shipped_files("species"))
        problem = f"'{name}' is neither a shipped species nor a file; {suggest(name, shipped)}"
    raise InputError(problem, key=key)


def _input_folders(folders: Iterable[Path]) -> set[Path]:
    roots = set()
    for folder in map(Path.resolve, folders):
        roots |= {folder, folder.parent}
        roots |= {above.parent for above in folder.parents[:2] if _INPUT_FOLDER.match(above.name)}
    return {path for root in roots for path in root.glob("*/") if _INPUT_FOLDER.match(path.name)}


def is_placement(path: Path) -> bool:
    """Whether a table is a placement file: it has no headings, and starts with a species."""
    if is_workbook(content := read_bytes(path, copies=6)):
        return False
    with warnings.catch_warnings(action="ignore"):  # whichever reader follows gives them
        first_rows = islice(_rows(decoded(content, path)[:_HEAD_CHARACTERS]), _MOST_TITLES)
    name, *others = next((cells for _, cells in first_rows if len(cells) > 1), [""])
    if not name:
        return len(others) >= 2 and all(map(numerals.is_numeral, others))
    return (
        name == ANY_SPECIES or bool(_SPECIES_FILE.match(name)) or is_shipped_species(name.lower())
    )


def read_placement(path: Path, folders: list[Path]) -> list[Placed]:
    """The seeds of a placement file. Its species are looked for in `folders` and beside it."""
    placed, text = [], read_text(path)
    require_room(path, text.count("\n") * _BYTES_PER_SEED)
    found: dict[str, Path | str] = {ANY_SPECIES: ANY_SPECIES}
    for line, cells in _rows(text):
        document = Document(None, path, {("species",): line})
        try:
            if not cells[0]:
                raise InputError("is empty; name a species file, or `random`", key=("species",))
            if not 3 <= len(cells) <= 5:
                problem = f"must be species, x, y and years to wait, but has {len(cells)} field(s)"
                raise InputError(problem)
            name, x, y, wait, *_ = *cells, "0"
            numbers = _number(x, "x"), _number(y, "y"), _wait_yr(wait or "0")
            if name not in found:
                found[name] = find_species(name, [*folders, path.parent], document, ("species",))
            placed.append(Placed(found[name], *numbers))
        except InputError as error:
            raise InputError(error.problem, path, line, error.key) from None
    if not placed:
        raise InputError("holds no seed; write a line of species, x, y and years to wait", path)
    return placed


def _rows(text: str) -> Iterable[tuple[int, list[str]]]:
    separator = ""
    for number, line in enumerate(io.StringIO(text), start=1):
        line = line.rstrip("\n")
        if not line.strip(' \t,;"') or line.lstrip().startswith(("#", "sep=", "```")):
            continue
        separator = separator or "".join(re.findall("[,;\t|]", line)[:1])
        try:
            cells = next(
                csv.reader([line.strip(" ")], delimiter=separator or ",", skipinitialspace=True)
            )
        except csv.Error:
            cells = [line]
        yield number, [cell.strip() for cell in "\n".join(cells).rstrip().split("\n")]


def _number(cell: str, column: str) -> float:
    numeral, unit = numerals.split_unit(cell)
    try:
        value = numerals.read_number(numeral, "," if "," in numeral else ".", grouping=False)
        if not unit and abs(value) < _FARTHEST_M:
            return value
    except ValueError:
        pass
    raise InputError(f"must be a number with no unit, but is '{cell:.40}'", key=(column,))


def _wait_yr(cell: str) -> int:
    wait = _number(cell, "wait")
    if not wait.is_integer() or wait > _LONGEST_WAIT_YR:
        raise InputError(f"must be a whole number of years, but is '{cell}'", key=("wait",))
    return max(int(wait), 0)
