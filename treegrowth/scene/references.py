"""Replaces each reference to a file in a scene by what the file holds."""

from contextlib import suppress
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from treegrowth.core.errors import InputError, KeyPath, suggest
from treegrowth.io.read.tables import Table, read_table
from treegrowth.io.read.text import is_file, path_from
from treegrowth.io.read.yaml_files import Document
from treegrowth.scene.common import Scene
from treegrowth.scene.meshes import placed_obstacle
from treegrowth.scene.parts.cruises import fitting_side_m
from treegrowth.scene.parts.frame import Frame
from treegrowth.scene.parts.obstacles import Obstacle
from treegrowth.scene.parts.planting import Planting
from treegrowth.scene.parts.plot import Plot
from treegrowth.scene.registry import scene_schema
from treegrowth.scene.schema import Section, validate
from treegrowth.scene.shipped import find_file, name_among, shipped_files
from treegrowth.scene.sources import FolderAt, unknown_species
from treegrowth.scene.species_files import read_species, shipped_species
from treegrowth.scene.species_names import nearest_kin, shipped_name
from treegrowth.scene.stand_tables import with_a_row_for_each_species

__all__ = ["read_scene", "read_species"]


def read_scene(model: str, document: Document, folder_at: FolderAt, frame: Frame) -> Scene:
    """A runnable scene."""
    data = _SceneReader(model, document, folder_at, frame).whole_data()
    scene = validate(scene_schema(model), data)
    scene.require_runnable()
    scene = scene.completed()
    if frame.notes and (filled_in := getattr(scene, "filled_in", None)) is not None:
        return scene.model_copy(update={"filled_in": (*filled_in, *frame.notes)})
    return scene


_shipped_of = cache(shipped_species)  # which reads every shipped file


class _SceneReader:
    def __init__(self, model: str, document: Document, folder_at: FolderAt, frame: Frame) -> None:
        self.frame = frame
        self.data: dict[str, Any] = document.data
        self.model, self.schema, self._folder_at = model, scene_schema(model), folder_at
        self.given = validate(dict[str, dict[str, Any]], self.data.get("species", {}), ("species",))
        self.species: dict[str, Section] = {}
        self.name_of_reference: dict[str, str] = {}
        self.tables: dict[int, Table] = {}  # by the number of their planting

    def whole_data(self) -> dict[str, Any]:
        if "obstacles" in self.schema.model_fields:
            self._read_meshes(self.data.get("obstacles"), ("obstacles",))
            events = self.data.get("events")
            for index, event in enumerate(events if isinstance(events, list) else ()):
                if isinstance(event, dict) and isinstance(changes := event.get("set"), dict):
                    key = ("events", index, "set", "obstacles")
                    self._read_meshes(changes.get("obstacles"), key)
                if isinstance(event, dict) and isinstance(shape := event.get("trim"), dict):
                    event["trim"] = self._placed(shape, ("events", index, "trim"))
        if not isinstance(self.data.get("planting"), list):
            return self.data | {"species": {}}  # the schema says what is wrong
        schema: Any = getattr(self.schema, "planting_schema", Planting)
        for index, given in enumerate(self.data["planting"]):
            if isinstance(given, dict) and isinstance(table := given.get("inventory"), Table):
                self.tables[index], given["inventory"] = table, str(table.file)
        entries = validate(list[schema], self.data["planting"], ("planting",))
        for index, entry in enumerate(entries):
            if (source := entry.table_key) and index not in self.tables:
                folder = self._folder_at(("planting", index, source))
                self.tables[index] = read_table(path_from(folder, getattr(entry, source)))
            if source == "inventory":
                self.tables[index] = with_a_row_for_each_species(self.tables[index], self._shipped)
        self._choose_plot(entries)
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

    def _choose_plot(self, entries: list[Planting]) -> None:
        """Give a size to a plot that has none, if nothing in the scene has a place of its own."""
        plot = self.data.get("plot", {})
        if not isinstance(plot, dict) or plot.keys() & {"width_m", "depth_m"}:
            return
        placed = {index: entry for index, entry in enumerate(entries) if not entry.grid}
        samples = [entry.sample_ha(self.tables.get(index)) for index, entry in placed.items()]
        known = [sample for sample in samples if sample is not None]
        if known and len(known) == len(samples) and not self.data.get("obstacles"):
            side_m = fitting_side_m(known)
            self.data["plot"] = plot | {"width_m": side_m, "depth_m": side_m}

    def _section(self, name: str, otherwise: object) -> Any:
        schema: Any = self.schema.model_fields[name].annotation
        return validate(schema, self.data.get(name, otherwise), (name,))

    def _read_meshes(self, obstacles: Any, within: KeyPath) -> None:
        for index, given in enumerate(obstacles if isinstance(obstacles, list) else ()):
            if isinstance(given, dict):
                obstacles[index] = self._placed(given, (*within, index))

    def _placed(self, given: dict[str, Any], key: KeyPath) -> dict[str, Any]:
        path, site = None, None
        if isinstance(given.get("mesh"), str):
            path = path_from(self._folder_at((*key, "mesh")), given["mesh"])
            site = self._section("site", None)
        return placed_obstacle(given, path, self.plot, self.frame, site, key)

    def _plantings(self, entry: Planting, index: int) -> list[Planting]:
        key = ("planting", index)
        if (table := self.tables.get(index)) is None:
            name = self._species_name(entry.species, (*key, "species"))
            entry = entry.with_scan_read(self._folder_at((*key, "scan")))
            if entry.sample_ha(None) is not None:
                entry = entry.with_trees_built(self.plot, self._obstacles(), self.frame)
            return [entry.model_copy(update={"species": name})]
        rows, columns = entry.columns_of(table, self.plot, self._obstacles(), self.frame)
        cells = entry.species_in(table)
        name_of = self._species_of_cells(table, {cells[row]: row for row in reversed(rows)})
        names = {
            row: name_of.get(cells[row]) or self._species_name(entry.species, (*key, "species"))
            for row in rows
        }
        entry.warn_of_unused(table)
        return entry.by_species(columns, names, key)

    def _obstacles(self) -> list[Obstacle]:
        return validate(list[Obstacle], self.data.get("obstacles", []), ("obstacles",))

    def _species_of_cells(self, table: Table, first_rows: dict[str, int]) -> dict[str, str]:
        """The name that each cell's species goes by. All that we lack are named at once."""
        name_of, read_as, lacking = {}, [], dict[str, InputError]()
        for cell in sorted(filter(None, first_rows), key=first_rows.__getitem__):
            meant = self._meant_by(cell, table.file.parent, table.is_imperial)
            try:
                name_of[cell] = self._species_in_cell(
                    meant, table.file, table.lines[first_rows[cell]]
                )
            except InputError as error:
                if (error.key, error.file) != (("species",), table.file):
                    raise
                lacking[cell] = error
            read_as += [f"'{cell:.60}' as {meant}"] * (meant != cell)
        if lacking:
            (_, first), *others = lacking.items()
            kin = [
                f"{cell:.60} ({nearest_kin(cell, self._shipped) or 'none'})"
                for cell, _ in others[:50]
            ]
            more = f"; so too, with their nearest kin, {', '.join(kin)}" * bool(kin)
            raise InputError(first.problem + more, first.file, first.line, first.key)
        if read_as:
            self.frame.note(table.file, f"Its species were read so: {', '.join(read_as)}.")
        return name_of

    def _meant_by(self, reference: str, folder: Path, is_american: bool = True) -> str:
        """The shipped name for a Latin or common name or a code, unless the scene has its own."""
        if name_among(reference, self.given) or is_file(path_from(folder, reference)):
            return reference
        name = shipped_name(reference, is_american=is_american)
        is_other = name and name_among(reference, shipped_files("species")) is None
        return name if name and is_other and name in self._shipped else reference

    @property
    def _shipped(self) -> list[str]:
        return _shipped_of(self.model)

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
        if name is None:
            meant = self._meant_by(reference, folder or self._folder_at(key))
            name = meant if meant != reference else None
        elif (
            name != reference
            and name not in self.given
            and " " in reference
            and name not in self._shipped
        ):
            raise unknown_species(reference, self.given, self._shipped, key)  # another model's
        parent: Path | str | None = name if name in shipped_files("species") else None
        if name is None:
            try:
                parent = find_file("species", reference, folder or self._folder_at(key)).resolve()
            except InputError:
                raise unknown_species(reference, self.given, self._shipped, key) from None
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
