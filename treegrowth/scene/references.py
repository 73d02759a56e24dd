"""Replaces each reference to a file in a scene by what the file holds."""

from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any

from treegrowth.core.errors import InputError, KeyPath, suggest
from treegrowth.io.read.tables import read_table
from treegrowth.io.read.text import path_from
from treegrowth.io.read.yaml_files import Document
from treegrowth.scene.common import Scene
from treegrowth.scene.meshes import placed_obstacle
from treegrowth.scene.parts.frame import Frame
from treegrowth.scene.parts.obstacles import Obstacle
from treegrowth.scene.parts.planting import Planting
from treegrowth.scene.parts.plot import Plot
from treegrowth.scene.registry import scene_schema
from treegrowth.scene.schema import Section, validate
from treegrowth.scene.shipped import find_file, name_among, shipped_files
from treegrowth.scene.sources import FolderAt, unknown_species
from treegrowth.scene.species_files import read_species, shipped_species

__all__ = ["read_scene", "read_species"]


def read_scene(model: str, document: Document, folder_at: FolderAt, frame: Frame) -> Scene:
    """A runnable scene."""
    data = _SceneReader(model, document, folder_at, frame).whole_data()
    scene = validate(scene_schema(model), data)
    scene.require_runnable()
    return scene.completed()


class _SceneReader:
    def __init__(self, model: str, document: Document, folder_at: FolderAt, frame: Frame) -> None:
        self.frame = frame
        self.data: dict[str, Any] = document.data
        self.model, self.schema, self._folder_at = model, scene_schema(model), folder_at
        self.given = validate(dict[str, dict[str, Any]], self.data.get("species", {}), ("species",))
        self.species: dict[str, Section] = {}
        self.name_of_reference: dict[str, str] = {}

    def whole_data(self) -> dict[str, Any]:
        if isinstance(self.data.get("obstacles"), list) and "obstacles" in self.schema.model_fields:
            self._read_meshes(self.data["obstacles"])
        if not isinstance(self.data.get("planting"), list):
            return self.data | {"species": {}}  # the schema says what is wrong
        schema: Any = getattr(self.schema, "planting_schema", Planting)
        entries = validate(list[schema], self.data["planting"], ("planting",))
        plantings = [p for i, entry in enumerate(entries) for p in self._plantings(entry, i)]
        for name, keys in self.given.items():
            if name in self.species or keys.keys() & {"description", "extend"}:
                continue  # a whole species may wait unplanted
            problem = f"changes a species that is not planted; {suggest(name, self.species)}"
            raise InputError(problem, key=("species", name))
        return self.data | {"planting": plantings, "species": self.species}

    @cached_property
    def plot(self) -> Plot:
        plot: Plot = self._section("plot", {})
        return plot

    def _section(self, name: str, otherwise: object) -> Any:
        schema: Any = self.schema.model_fields[name].annotation
        return validate(schema, self.data.get(name, otherwise), (name,))

    def _read_meshes(self, obstacles: list[Any]) -> None:
        for index, given in enumerate(obstacles):
            if isinstance(given, dict):
                key, path, site = ("obstacles", index), None, None
                if isinstance(given.get("mesh"), str):
                    path = path_from(self._folder_at((*key, "mesh")), given["mesh"])
                    site = self._section("site", None)
                obstacles[index] = placed_obstacle(given, path, self.plot, self.frame, site, key)

    def _plantings(self, entry: Planting, index: int) -> list[Planting]:
        key = ("planting", index)
        if not (source := entry.table_key):
            name = self._species_name(entry.species, (*key, "species"))
            entry = entry.with_scan_read(self._folder_at((*key, "scan")))
            return [entry.model_copy(update={"species": name})]
        table = read_table(path_from(self._folder_at((*key, source)), getattr(entry, source)))
        obstacles = validate(list[Obstacle], self.data.get("obstacles", []), ("obstacles",))
        rows, columns = entry.columns_of(table, self.plot, obstacles, self.frame)
        cells, lines = entry.species_in(table), table.lines
        names = {
            row: self._species_in_cell(cells[row], table.file, lines[row])
            if cells[row]
            else self._species_name(entry.species, (*key, "species"))
            for row in rows
        }
        entry.warn_of_unused(table)
        return entry.by_species(columns, names, key)

    def _species_in_cell(self, cell: str, file: Path, line: int) -> str:
        try:
            return self._species_name(cell, ("species",), file.parent)
        except InputError as error:
            if error.key != ("species",) or error.file:
                raise
            raise InputError(error.problem, file, line, error.key) from None

    def _species_name(self, reference: str, key: KeyPath, folder: Path | None = None) -> str:
        """Read the species that a planting refers to, and give the name that it goes by."""
        if reference in self.name_of_reference:
            return self.name_of_reference[reference]
        name = name_among(reference, [*self.given, *shipped_files("species")])
        parent: Path | str | None = name if name in shipped_files("species") else None
        if name is None:
            try:
                parent = find_file("species", reference, folder or self._folder_at(key)).resolve()
            except InputError:
                shipped = shipped_species(self.model)
                raise unknown_species(reference, self.given, shipped, key) from None
            name = parent.stem
        changes = self.given.get(name, {})
        try:
            species = self._species(parent, changes, self._folder_at(("species", name, "extend")))
        except InputError as error:
            raise error.under("species", name) from None
        if self.species.setdefault(name, species) != species:
            problem = f"two different species are called '{name}'; rename the file"
            raise InputError(problem, key=key)
        self.name_of_reference[reference] = name
        return name

    def _species(self, parent: Path | str | None, changes: dict[str, Any], folder: Path) -> Section:
        if parent is not None and not changes:
            return read_species(self.model, parent, folder)
        with suppress(InputError):  # a whole species owes nothing to a shipped one of its name
            return validate(self.schema.species_schema, changes)
        return read_species(self.model, {"extend": parent} | changes, folder)
