"""The one scene of an estate, and what it comes to in each stand."""

import hashlib
import warnings
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from treegrowth.core.errors import InputError
from treegrowth.io.read.text import is_file, path_from, read_bytes
from treegrowth.io.read.yaml_files import Document, read_yaml
from treegrowth.scene.climate.loading import read_weather_file, spell_out_weather
from treegrowth.scene.merging import key_path, plain_copy, set_key
from treegrowth.scene.parts.planting import DEFAULT_SPECIES
from treegrowth.scene.sources import Source, document_of, folder_of
from treegrowth.scene.stands import PLACINGS, Stand

DEFAULT_YEARS = 20
_OF_A_STAND = {*PLACINGS, "scan"}


class Fitted(NamedTuple):
    """A stand's scene, and the species that the estate's scene names and the stand lacks."""

    scene: Any
    lacking: list[str]


def management_of(scene: Source | None, changes: Mapping[str, Any]) -> Document:
    """The scene's keys, with whole paths so that any worker finds its files, and no stand."""
    document = document_of("scene", {} if scene is None else scene, Path())
    data = _with_whole_paths(document.data, folder_of(document, Path()))
    for key, value in changes.items():
        spell_out_weather(data)
        if key_path(key)[0] == "planting":
            data.setdefault("planting", [{}])
        set_key(data, key_path(key), _with_whole_paths(plain_copy(value), Path()))
    if str(data.get("model", "branch")).lower() != "branch":
        problem = f"a projection needs the branch model, not {data['model']}"
        raise document.locate(InputError(problem, key=("model",)))
    try:
        read_weather_file(data, Path())  # once, and not for each stand
    except InputError as error:
        raise document.locate(error) from None
    data.setdefault("years", DEFAULT_YEARS)
    if isinstance(entries := data.get("planting"), list):
        data["planting"] = [entry for entry in entries if not _is_first_crop(entry)]
        if len(data["planting"]) < len(entries):
            problem = "the cruise's stands take the place of what the scene plants in year 0"
            warnings.warn(f"{problem}; to plant beneath them, give a later `year`", stacklevel=3)
        for entry in data["planting"]:
            if isinstance(entry, dict):
                entry.pop("stand_id", None)
    document.data = data
    return document


def files_in(value: Any, folder: Path = Path(), seen: frozenset[Path] = frozenset()) -> list[Path]:
    """The files that a scene's values name, and those that these name in turn."""
    found = []
    for path in filter(None, (_file(text, folder) for text in _texts(value))):
        if path not in seen:
            found.append(path)
            with suppress(InputError):  # the stands that use it will say what is wrong
                if path.suffix.lower() in (".yaml", ".yml"):
                    found += files_in(read_yaml(path).data, path.parent, seen | {path})
    return found


def digests_of(files: list[Path]) -> list[str]:
    return [hashlib.sha256(read_bytes(path)).hexdigest() for path in files]


def fitted_to(stand: Stand, management: Mapping[str, Any]) -> Fitted:
    """A grade, a thinning or a change that names a species is passed over where that is absent."""
    changes: dict[str, Any] = {}
    lacking: dict[tuple[Any, ...], str] = {}
    while True:
        try:
            scene: Any = stand.scene(management, changes)
            break
        except InputError as error:
            key, dotted = error.key, ".".join(map(str, error.key))
            if key in lacking or dotted in changes:
                raise
            if key == ("site", "index", "species") and "in a mixture" in error.problem:
                changes[dotted] = _leading_species(stand, management)
            elif key[:1] == ("species",) and "is not planted" in error.problem:
                changes[f"{dotted}.description"], lacking[key] = "", str(key[1])
            elif key[:1] in (("market",), ("events",)) and "is not planted" in error.problem:
                changes[dotted], lacking[key] = None, _value_at(management, key)
            else:
                raise
    if not scene.plot.model_fields_set & {"width_m", "depth_m"}:
        problem = "its rows do not say what ground they stand for; add a column such as "
        problem += "`Plot area (m2)`, `BAF (m2/ha)` or `N/ha`, or give the scene a `plot`"
        raise InputError(problem)
    named = (e for e in management.get("planting") or () if "species" in e and not e.get("year"))
    if not (stand.table.has("species") or any(named)) and DEFAULT_SPECIES in scene.species:
        problem = f"no column is named `species`, so every tree is {DEFAULT_SPECIES}"
        warnings.warn(f"{problem}; add one, or `planting: [{{species: NAME}}]`", stacklevel=2)
    return Fitted(_without(scene, lacking), sorted(set(lacking.values())))


def _without(scene: Any, lacking: Mapping[tuple[Any, ...], str]) -> Any:
    """The thinnings go. The grades get their species back, and so take no log."""
    events = [
        event
        for index, event in enumerate(scene.events)
        if ("events", index, "thin", "species") not in lacking
    ]
    if market := scene.market:
        grades = [
            grade.model_copy(
                update={"species": lacking.get(("market", "logs", index, "species"), grade.species)}
            )
            for index, grade in enumerate(market.logs)
        ]
        market = market.model_copy(update={"logs": tuple(grades)})
    return scene.model_copy(update={"events": tuple(events), "market": market})


def _leading_species(stand: Stand, management: Mapping[str, Any]) -> str:
    """That with the most basal area, which a site index is taken to be of."""
    with warnings.catch_warnings(action="ignore"):
        bare = stand.scene(management, {"site.index": None, "market": None, "events": []})
    squares_m2: Counter[str] = Counter()
    for planting in dict(bare)["planting"]:
        squares_m2[planting.species] += sum(dbh_m**2 for dbh_m in planting.dbh_m or ())
    ((name, _),) = squares_m2.most_common(1)
    warnings.warn(f"the site index was taken for that of {name}, the main species", stacklevel=2)
    return name


def _is_first_crop(entry: Any) -> bool:
    return isinstance(entry, dict) and bool(_OF_A_STAND & set(entry)) and not entry.get("year")


def _value_at(data: Any, key: tuple[Any, ...]) -> str:
    return _value_at(data[key[0]], key[1:]) if key else str(data)


def _file(text: str, folder: Path) -> Path | None:
    path = path_from(folder, text)
    return path.resolve() if path.suffix and is_file(path) else None


def _texts(value: Any) -> Iterator[str]:
    if isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _texts(item)
    elif isinstance(value, str):
        yield value


def _with_whole_paths(value: Any, folder: Path) -> Any:
    if isinstance(value, dict):
        # The cruise takes the place of any inventory that the scene names.
        kept = (key for key in value if key != "inventory")
        return {key: _with_whole_paths(value[key], folder) for key in kept}
    if isinstance(value, list):
        return [_with_whole_paths(item, folder) for item in value]
    return str(_file(value, folder) or value) if isinstance(value, str) else value
