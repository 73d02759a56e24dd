"""Validates a file of any kind, and gives it as it was understood."""

import math
import warnings
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from treegrowth.core.errors import InputError, nearest
from treegrowth.io.read.headings import Heading, plain, understand
from treegrowth.io.read.meshes import MESH_SUFFIXES, read_mesh
from treegrowth.io.read.quantities import OF_CRUISES, OF_STANDS
from treegrowth.io.read.rasters import RASTER_SUFFIXES, Raster, read_raster
from treegrowth.io.read.scans import is_scan, scan_data
from treegrowth.io.read.tables import LAYER_SUFFIXES, TABLE_SUFFIXES, Table, read_table
from treegrowth.io.read.weather.files import is_weather
from treegrowth.io.read.yaml_files import read_yaml
from treegrowth.models.vida.check import vida_file_data
from treegrowth.models.vida.files import is_species as is_vida_species
from treegrowth.scene.climate.examples import EXAMPLES
from treegrowth.scene.climate.loading import estimates, months_named
from treegrowth.scene.climate.sections import Months
from treegrowth.scene.climate.years import gaps_in
from treegrowth.scene.loading import load_scene, load_species
from treegrowth.scene.registry import MODELS, scene_schema
from treegrowth.scene.shipped import find_file, shipped_files

_SHOWN_CELLS = 8


def check(file: str | Path) -> dict[str, Any]:
    """A scene, species, table, weather file, map, mesh or scan as plain data, in our units.

    `file` is a path or a shipped name. Raises `InputError` if it is not valid. Vida's event and
    placement files keep their own cycles and coordinates.
    """
    if file in shipped_files("scene"):
        return load_scene(file).to_dict()
    if file in shipped_files("species"):
        return load_species(file).to_dict()
    if file in EXAMPLES or is_weather(Path(file)):
        return _weather_data(months_named(str(file), Path()))
    if is_scan(Path(file)):
        return _scan_data(Path(file))
    suffix = Path(file).suffix.lower()
    if suffix in MESH_SUFFIXES:
        return read_mesh(Path(file))
    if suffix in RASTER_SUFFIXES:
        return _raster_data(read_raster(Path(file)))
    if suffix in TABLE_SUFFIXES:
        vidas = None if suffix in LAYER_SUFFIXES else vida_file_data(Path(file))
        return vidas or _table_data(read_table(Path(file)))
    path = find_file("scene", file, Path())
    if vidas := vida_file_data(path):
        return vidas
    return (load_species(path) if _is_species(path) else load_scene(path)).to_dict()


def _weather_data(months: Months) -> dict[str, Any]:
    """A row for each month, as it was read, and what a run would have to estimate."""
    lists = {name: cells for name, cells in months.to_dict().items() if isinstance(cells, list)}
    rows = range(len(next(iter(lists.values()))))
    data = {} if months.latitude_deg is None else {"latitude_deg": months.latitude_deg}
    years = {"year": [first + row // 12 for row in rows]} if (first := months.first_year) else {}
    notes = {"gaps": gaps_in(months), "to_be_estimated": estimates(months)}
    whole = data | years | {"month": [row % 12 + 1 for row in rows]} | lists
    return whole | {name: words for name, words in notes.items() if words}


def _scan_data(path: Path) -> dict[str, Any]:
    """Its trees, after its columns if it is also a plain table."""
    scan = scan_data(path)
    if path.suffix.lower() in TABLE_SUFFIXES:
        with suppress(InputError):  # a scanner's text may have no header, or ragged rows
            return _table_data(read_table(path)) | scan
    return scan


def _is_species(path: Path) -> bool:
    """Whether no key of a YAML file is a scene's, or a misspelling of one."""
    data = read_yaml(path, tabs=True).data
    schemas = [scene_schema(model) for model in MODELS]
    scene_keys = {key for schema in schemas for key in schema.known_keys()}
    species_keys = {key for schema in schemas for key in schema.species_schema.known_keys()}
    keys = data.keys() - (scene_keys & species_keys) if isinstance(data, dict) else set()
    if not keys & scene_keys and is_vida_species(data):
        return True  # its other keys are free, and `colourSpecies` is no misspelt `species`
    meant = {nearest(key, scene_keys | species_keys) for key in list(keys)[:100]}
    return bool(keys) and not meant & scene_keys - species_keys


def _raster_data(raster: Raster) -> dict[str, Any]:
    """Its size and range, and a few of its cells, with the northmost row first."""
    cells, unit = raster.cells, "deg" if raster.is_in_degrees else "m"
    corner = cells[:_SHOWN_CELLS, :_SHOWN_CELLS].tolist()
    return {
        "columns": cells.shape[1],
        "rows": cells.shape[0],
        **({f"cell_{unit}": list(raster.cell_m)} if raster.cell_m else {}),
        **({f"corner_{unit}": list(raster.corner_m or ())} if any(raster.corner_m or ()) else {}),
        **({"black": 0, "white": 1} if raster.is_image else {}),
        "no_data_cells": int(np.isnan(cells).sum()),
        "least": float(np.nanmin(cells)),
        "greatest": float(np.nanmax(cells)),
        "north_west_cells": [[None if math.isnan(n) else n for n in row] for row in corner],
    }


def _table_data(table: Table) -> dict[str, Any]:
    """Each column under its converted name: numbers where it holds them, and else text."""
    columns = dict(_column_data(table, heading) for heading in table.headings if heading.name)
    table.warn_of_unused()
    return columns


def _column_data(table: Table, heading: Heading) -> tuple[str, list[Any]]:
    table.texts(heading.name)  # refuses two columns of one meaning
    own, is_measure = understand(heading.written), heading.is_quantity and not heading.lacks_unit
    # A stand's figure that is already named in our style, as `mean_dbh_cm` is, stays as it is.
    if heading.name in OF_STANDS | OF_CRUISES and heading.written == own.name:
        is_measure = False
    name = heading.name if is_measure or heading.name == "species" else plain(heading.written)
    try:
        numbers = table.numbers(name) if is_measure else table.as_written(heading.written)
    except InputError as error:
        if is_measure and own.is_quantity:
            raise
        if is_measure:  # `Höhe` may as well be that of the ground
            warnings.warn(str(error), stacklevel=2)
            name = own.name
        return name, [text or None for text in table.texts(heading.written)]
    if heading.lacks_unit and heading.name not in OF_CRUISES:
        warnings.warn(f"{table.file}: {table.lack_of_unit(heading.written)}", stacklevel=2)
    return name, [None if math.isnan(n) else float(f"{n:.12g}") for n in numbers.tolist()]
