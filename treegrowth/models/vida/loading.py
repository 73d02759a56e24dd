"""Reads a Vida scene, and the files that it names, into one whole object."""

import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from treegrowth.core.errors import InputError, KeyPath, suggest
from treegrowth.core.phrases import counted
from treegrowth.io.read.tables import Table, read_table
from treegrowth.io.read.text import path_from
from treegrowth.io.read.yaml_files import Document
from treegrowth.models.vida.event_files import FileEvent, read_events
from treegrowth.models.vida.events import ANY_SPECIES, Sowing, VidaEvent
from treegrowth.models.vida.files import (
    Placed,
    find_input,
    find_species,
    is_placement,
    is_shipped_species,
    keys_of,
    read_placement,
    read_species_file,
    warn,
)
from treegrowth.models.vida.scene import VidaPlot, VidaScene
from treegrowth.models.vida.species import VidaSpecies
from treegrowth.scene.merging import merged
from treegrowth.scene.parts.frame import Frame
from treegrowth.scene.parts.obstacles import Floats
from treegrowth.scene.schema import validate
from treegrowth.scene.shipped import find_file, name_among, shipped_files
from treegrowth.scene.sources import FolderAt, Source, document_of, unknown_species

_KEYS_OF_A_WHOLE = {key for key, default in keys_of(VidaSpecies).items() if default is not None}


def read_scene(model: str, document: Document, folder_at: FolderAt, frame: Frame) -> VidaScene:
    """A runnable scene."""
    return _Reader(document, folder_at, frame).scene()


def read_species(model: str, source: Source, folder: Path) -> VidaSpecies:
    """A whole species. A file is read as Vida would, and a mapping as strictly as our own."""
    if isinstance(source, str | Path):
        return read_species_file(find_file("species", source, folder))
    return _species_from(document_of("species", source, folder).data, folder)


def _species_from(data: dict[str, Any], folder: Path, base: Path | None = None) -> VidaSpecies:
    """A species from keys that are laid over `base`, or over the species that they `extend`."""
    changes = {key: value for key, value in data.items() if (key, value) != ("model", "vida")}
    if changes.keys() >= _KEYS_OF_A_WHOLE:
        base = None  # it owes nothing to a shipped one of its name
    if (parent := changes.pop("extend", None)) is not None:
        base = find_species(str(parent), [folder], Document(None), ("extend",))
    inherited = read_species_file(base) if base else VidaSpecies()
    return validate(VidaSpecies, merged(inherited.to_dict(), changes))


def _require_reachable(scene: VidaScene) -> None:
    """Only an inventory needs the kernels, which are slow to import."""
    from treegrowth.models.vida.standing import standing_trees
    from treegrowth.models.vida.traits import Kinds

    standing_trees(scene, Kinds(list(scene.species.values())))


class _Reader:
    def __init__(self, document: Document, folder_at: FolderAt, frame: Frame) -> None:
        self.frame = frame
        self.document, self.data, self.folder_at = document, document.data, folder_at
        self.plot = validate(VidaPlot, self.data.get("plot", {}), ("plot",))
        self.files: dict[str, Path] = {}  # of the species, by name
        self.name_of_reference: dict[Path | str, str] = {ANY_SPECIES: ANY_SPECIES}
        self.given = self._given_species()
        self.origins: list[tuple[Document, KeyPath]] = []  # of the events

    def scene(self) -> VidaScene:
        entries = validate(list[Sowing], self.data.get("planting", []), ("planting",))
        planting = [
            sowing
            for i, entry in enumerate(entries)
            for sowing in self._plantings(entry, ("planting", i))
        ]
        events = list(self._events())
        whole = {"planting": planting, "events": events, "species": self._species()}
        try:
            scene = validate(VidaScene, self.data | whole)
            scene.require_runnable()
        except InputError as error:
            if error.key[:1] != ("events",):
                raise
            document, key = self.origins[int(error.key[1])]
            inner = error.key[2:] if document is self.document else ()
            located = InputError(error.problem, key=key + inner)
            raise (located if document is self.document else document.locate(located)) from None
        self._require_species_used(scene)
        if not scene.first_year:
            _require_reachable(scene)
        for event, (document, key) in zip(scene.events, self.origins, strict=True):
            name = event.species.name if event.species else getattr(event.killzone, "species", "")
            if name and not scene.species_called(name):
                names = [species.name for species in scene.species.values()]
                problem = f"has no effect, since no species is called '{name}'"
                warn(document, key, f"{problem}; {suggest(name, names)}")
        return scene

    def _given_species(self) -> dict[str, dict[str, Any]]:
        """`species` as changes by name. It may also list files, or give one for a name."""
        given = self.data.get("species", {})
        if isinstance(given, list):
            self.given = {}
            listed = enumerate(validate(list[str], given, ("species",)))
            return {self._name(reference, ("species", i)): {} for i, reference in listed}
        return validate(dict[str, dict[str, Any]], given, ("species",))

    def _species(self) -> dict[str, VidaSpecies]:
        species = {}
        for name in dict.fromkeys([*self.given, *self.files]):
            key: KeyPath = ("species", name)
            if is_shipped_species(name):
                self.files.setdefault(name, find_species(name, [], self.document, key))
            folder, base = self.folder_at((*key, "extend")), self.files.get(name)
            try:
                species[name] = _species_from(self.given.get(name, {}), folder, base)
            except InputError as error:
                raise error.under(*key) from None
        return species

    def _require_species_used(self, scene: VidaScene) -> None:
        """A misspelt name would otherwise make a new species, which nothing sows."""
        sown = {name for _, sowing in scene.sowings() for name in sowing.species_named()}
        for name, keys in self.given.items():
            whole = not keys or keys.keys() & {"nameSpecies", "extend"}
            if not (whole or name in sown or (ANY_SPECIES in sown and name in self.files)):
                problem = f"changes a species that is not sown; {suggest(name, sorted(sown))}"
                raise InputError(problem, key=("species", name))

    def _name(self, reference: Path | str, key: KeyPath, folder: Path | None = None) -> str:
        """Find the species that is referred to, and give the name that it goes by."""
        if reference not in self.name_of_reference:
            shipped = list(filter(is_shipped_species, shipped_files("species")))
            name = name_among(str(reference), [*self.given, *shipped]) or str(reference)
            if name not in self.given:
                try:
                    path = find_species(name, [folder or self.folder_at(key)], self.document, key)
                except InputError:
                    if Path(name).suffix:
                        raise
                    raise unknown_species(name, self.given, shipped, key) from None
                name = path.stem
                if self.files.setdefault(name, path).resolve() != path.resolve():
                    problem = f"two different species are called '{name}'; rename the file"
                    raise InputError(problem, key=key)
            self.name_of_reference[reference] = name
        return self.name_of_reference[reference]

    def _plantings(self, entry: Sowing, key: KeyPath) -> list[Sowing]:
        if entry.inventory is None:
            return [self._sowing(entry, key)]
        table = read_table(path_from(self.folder_at((*key, "inventory")), entry.inventory))
        columns, names = self._table_trees(table, entry, key)
        rows, notes = list(names), []
        if lacking := (columns["height_m"][rows] == 0).sum():
            notes.append(f"dbh gave {counted(lacking, 'height')}, as in the species")
        if lacking := (columns["age_yr"][rows] == 0).sum():
            notes.append(f"a lone tree of the same dbh gave {counted(lacking, 'age')}")
        if columns.pop("crown_base_m").any():
            notes.append("crown bases are not used, since Vida's crowns follow their stems")
        if notes:
            warnings.warn(f"{table.file}: {'; '.join(notes)}", stacklevel=2)
        return entry.by_species(columns, names, key)

    def _sowing(self, entry: Sowing, key: KeyPath) -> Sowing:
        if entry.file is not None:
            folders = [self.folder_at((*key, "file"))]
            path = find_input(entry.file, folders, self.document, (*key, "file"))
            if is_placement(path):
                if entry.origin_m or entry.crop:
                    problem = "is one of Vida's own, which counts from the middle of the plot"
                    raise InputError(f"{problem}; remove `origin_m` and `crop`", key=(*key, "file"))
                seeds = self._shifted(read_placement(path, folders), key)
            else:
                seeds = self._table_seeds(path, entry, key)
        elif entry.seeds is not None:
            seeds = [(self._name(name, (*key, "seeds")), *rest) for name, *rest in entry.seeds]
        else:
            name = self._name(entry.species, (*key, "species"))
            return entry.model_copy(update={"species": name})
        return validate(Sowing, {"species": ANY_SPECIES, "year": entry.year, "seeds": seeds}, key)

    def _shifted(self, placed: list[Placed], key: KeyPath) -> list[tuple[Any, ...]]:
        east_m, north_m = self.plot.width_m / 2, self.plot.depth_m / 2
        return [(self._name(s, key), x + east_m, y + north_m, wait) for s, x, y, wait in placed]

    def _table_seeds(self, path: Path, entry: Sowing, key: KeyPath) -> list[tuple[Any, ...]]:
        columns, names = self._table_trees(read_table(path), entry, key)
        return [(name, *columns["at_m"][row].tolist(), 0) for row, name in names.items()]

    def _table_trees(
        self, table: Table, entry: Sowing, key: KeyPath
    ) -> tuple[dict[str, Floats], dict[int, str]]:
        """A table's columns, and the species of each row that is planted."""
        rows, columns = entry.columns_of(table, self.plot, (), self.frame)
        cells, names = entry.species_in(table), {}
        for row in rows:
            try:
                name = cells[row] and self._name(cells[row], ("species",), table.file.parent)
            except InputError as error:
                raise InputError(error.problem, table.file, table.lines[row], error.key) from None
            names[row] = name or self._name(entry.species, (*key, "species"))
        entry.warn_of_unused(table)
        return columns, names

    def _events(self) -> Iterator[Any]:
        """The scene's own events, and those of each file that stands among them."""
        given = self.data.get("events", [])
        entries = validate(list[Any], [given] if isinstance(given, str) else given, ("events",))
        for index, entry in enumerate(entries):
            key: KeyPath = ("events", index)
            if isinstance(entry, dict) and entry.keys() == {"file"}:
                entry = validate(str, entry["file"], (*key, "file"))
            if not isinstance(entry, str):
                event = validate(VidaEvent, entry, key)
                self.origins.append((self.document, key))
                sowing = event.seed and self._sowing(event.seed, (*key, "seed"))
                yield event.model_copy(update={"seed": sowing})
                continue
            folders = [self.folder_at(key)]
            path = find_input(entry, folders, self.document, key)
            for found in read_events(path, folders):
                if found.keys.get("number") != 0:
                    at = (found.kind.capitalize(),)
                    self.origins.append((Document(None, path, {at: found.line}), at))
                    yield {"cycle": found.cycle, found.kind: self._in_our_terms(found, key)}

    def _in_our_terms(self, event: FileEvent, key: KeyPath) -> dict[str, Any]:
        keys = dict(event.keys)
        if event.kind == "species":
            return {"name": keys.pop("name"), "set": keys}
        if event.kind == "seed" and "seeds" in keys:
            return {"species": ANY_SPECIES, "seeds": self._shifted(keys["seeds"], key)}
        if event.kind == "seed":
            name = self._name(keys["species"], key)
            return {"species": name, keys["placement"]: {"count": keys["number"]}}
        for axis, side_m in (("x", self.plot.width_m), ("y", self.plot.depth_m)):
            if axis in keys:
                keys[f"{axis}_m"] = keys.pop(axis) + side_m / 2
        if "size" in keys:
            # Vida gives a round region its diameter, but a round zone its radius.
            is_radius = event.kind != "region" and keys["shape"] == "circle"
            keys["size_m"] = keys.pop("size") * (2 if is_radius else 1)
        return keys
