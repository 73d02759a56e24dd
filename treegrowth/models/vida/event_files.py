"""Reads Vida's own event files as they are."""

import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from treegrowth.core.errors import InputError, KeyPath, suggest
from treegrowth.io.read.text import read_text
from treegrowth.io.read.yaml_files import Document, parse_yaml
from treegrowth.models.vida.events import ANY_SPECIES, Killzone, Region, World
from treegrowth.models.vida.files import (
    find_input,
    find_species,
    keys_of,
    read_placement,
    species_keys,
    understood,
    warn,
)
from treegrowth.models.vida.species import VidaSpecies
from treegrowth.scene.schema import Count, NonNegative, Number, validate

_KINDS = ("garden", "region", "seed", "killzone", "safezone", "species")
_CYCLE = re.compile(r"^([ \t]*+)([0-9]{1,9})(?=[ \t]*:)", re.MULTILINE)
_MOST_REPEATS = 1_000  # of one cycle
_MODES = {"random": "random", "square": "square", "hex": "hex", "hexagon": "hex"}
_OUTLINE = {"x": 0.0, "y": 0.0, "shape": "", "size": 0.0}
_LOCAL_SETTINGS = ("lightIntensity", "gravity", "randomDeathPlant", "randomDeathSeed")
_CHOICES = {"shape": ("square", "circle"), "target": ("all", "plants", "seeds")}


class FileEvent(NamedTuple):
    """An event in Vida's own keys and coordinates, with its quirks settled."""

    cycle: int
    kind: str
    keys: dict[str, Any]
    line: int


def is_event_file(path: Path) -> bool:
    """Whether the first key of a YAML file is a cycle."""
    first = re.search(r"^[ \t{\"']*+([^\s#%`-][^:\n]*+):", read_text(path), re.MULTILINE)
    return bool(first and first[1].rstrip("\"' \t").isdecimal())


def read_events(path: Path, folders: list[Path]) -> list[FileEvent]:
    """The events by cycle, and then in the file's order. Files are looked for in `folders` too."""
    document = parse_yaml(_with_distinct_cycles(read_text(path)), path, tabs=True)
    if not isinstance(document.data, dict):
        raise InputError("must give a list of events under each cycle, as in `35:`", path)
    reader, events, cycles = _Reader(document, [*folders, path.parent]), [], set()
    try:
        for written, entries in document.data.items():
            if not written.isdecimal() or len(written) > _MOST_REPEATS + 9:
                raise InputError("must be a cycle: a whole number from 0", key=(written,))
            if (cycle := int(written)) in cycles:
                problem = f"cycle {cycle} is given again, and its events follow the earlier ones"
                here = Document(None, path, {("cycle",): document.lines[written,]})
                warn(here, ("cycle",), f"{problem}; Vida itself keeps only the last")
            cycles.add(cycle)
            for at, entry in _mappings(entries, (written,)):
                events += [reader.event(cycle, (*at, kind), body) for kind, body in entry.items()]
    except InputError as error:
        raise document.locate(error) from None
    return sorted(events, key=lambda event: event.cycle)


def _with_distinct_cycles(text: str) -> str:
    """YAML allows a key only once, so each repeat of a cycle gets one more leading zero."""
    seen: Counter[int] = Counter()

    def respell(found: re.Match[str]) -> str:
        seen[cycle := int(found[2])] += 1
        return f"{found[1]}{'0' * min(seen[cycle] - 1, _MOST_REPEATS)}{cycle}"

    return _CYCLE.sub(respell, text)


def _mappings(value: Any, at: KeyPath) -> Iterator[tuple[KeyPath, dict[str, Any]]]:
    """Each mapping of a list, or the one that stands in its place."""
    listed = enumerate(value) if isinstance(value, list) else ()
    for key, item in [((*at, i), item) for i, item in listed] or [(at, value or {})]:
        if not isinstance(item, dict):
            raise InputError(f"must be `- key: value` lines, but is {item!r:.40}", key=key)
        yield key, item


class _Reader:
    def __init__(self, document: Document, folders: list[Path]) -> None:
        self.document, self.folders = document, folders

    def event(self, cycle: int, at: KeyPath, body: Any) -> FileEvent:
        kind = str(at[-1]).lower().replace("seeds", "seed")
        if kind not in _KINDS:
            raise InputError(f"is no kind of event; {suggest(kind, _KINDS)}", key=at)
        given: dict[str, Any] = {}
        for inner, mapping in _mappings(body, at):
            for key, value in mapping.items():
                if key in given:
                    problem = f"is given twice; start another {at[-1]} event"
                    raise InputError(problem, key=(*inner, key))
                given[key] = value
                self.document.lines[*at, key] = self.document.lines.get((*inner, key), 0)
        keys = getattr(self, f"_{kind}")(given, at)
        return FileEvent(cycle, kind, keys, self.document.lines.get(at, 0))

    def _garden(self, given: dict[str, Any], at: KeyPath) -> dict[str, Any]:
        keys = self._settings(given, keys_of(World), at)
        validate(World, keys, at)
        return keys

    def _region(self, given: dict[str, Any], at: KeyPath) -> dict[str, Any]:
        keys = self._settings(given, {"name": "", **_OUTLINE, **dict.fromkeys(_LOCAL_SETTINGS)}, at)
        validate(Region, {key: keys[key] for key in keys.keys() - _OUTLINE.keys()}, at)
        return self._outlined(keys, at)

    def _killzone(self, given: dict[str, Any], at: KeyPath) -> dict[str, Any]:
        keys = self._zone(given, at, species="all")
        validate(Killzone, {"size_m": 0, "species": keys["species"]}, at)
        return keys

    def _safezone(self, given: dict[str, Any], at: KeyPath) -> dict[str, Any]:
        return self._zone(given, at)

    def _species(self, given: dict[str, Any], at: KeyPath) -> dict[str, Any]:
        name = next((given.pop(key) for key in list(given) if key.lower() == "name"), None)
        if name is None:
            raise InputError("is missing; add the species' nameSpecies", key=(*at, "name"))
        keys = species_keys(given, self.document, at)
        validate(VidaSpecies, keys, at)
        return {"name": str(name), **keys}

    def _seed(self, given: dict[str, Any], at: KeyPath) -> dict[str, Any]:
        keys = understood(given, {"species": "", "placement": "", "number": 0}, self.document, at)
        placement = validate(str, keys.get("placement", "random"), (*at, "placement"))
        if placement.lower() not in _MODES:
            if "." not in placement:
                problem = f"'{placement}' is no file; {suggest(placement, _MODES)}"
                raise InputError(problem, key=(*at, "placement"))
            path = find_input(placement, self.folders, self.document, (*at, "placement"))
            return {"placement": path, "seeds": read_placement(path, self.folders)}
        species: Path | str = validate(str, keys.get("species", ANY_SPECIES), (*at, "species"))
        if species != ANY_SPECIES:
            species = find_species(str(species), self.folders, self.document, (*at, "species"))
        number = validate(Count, keys.get("number"), (*at, "number"))
        return {"species": species, "placement": _MODES[placement.lower()], "number": number}

    def _zone(self, given: dict[str, Any], at: KeyPath, **more: str) -> dict[str, Any]:
        keys = understood(given, {**_OUTLINE, "target": "", **more}, self.document, at)
        defaults = {"x": 0, "y": 0, "shape": "square", "size": None, "target": "all"}
        return self._outlined(defaults | more | keys, at)

    def _settings(
        self, given: dict[str, Any], known: dict[str, Any], at: KeyPath
    ) -> dict[str, Any]:
        """The older key `randomDeath` sets the chances of both trees and seeds."""
        keys = understood(given, known | {"randomDeath": None}, self.document, at)
        if "randomDeath" in keys:
            chance = keys.pop("randomDeath")
            keys = {"randomDeathPlant": chance, "randomDeathSeed": chance} | keys
        return keys

    def _outlined(self, keys: dict[str, Any], at: KeyPath) -> dict[str, Any]:
        for key, schema in (("x", Number), ("y", Number), ("size", NonNegative)):
            if key in keys:
                keys[key] = validate(schema, keys[key], (*at, key))
        for key, choices in _CHOICES.items():
            if key in keys:
                written, keys[key] = keys[key], str(keys[key]).lower()
                if keys[key] not in choices:
                    keys[key] = choices[0]
                    problem = f"'{written}' is not among {', '.join(choices)}"
                    warn(self.document, (*at, key), f"{problem}, and was read as {choices[0]}")
        return keys
