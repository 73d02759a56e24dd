"""Reads a scene or species, with everything that it refers to, into one whole object."""

import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from treegrowth.core.errors import InputError, KeyPath
from treegrowth.scene.climate.loading import read_weather_file, spell_out_weather, warn_of_climate
from treegrowth.scene.common import Scene
from treegrowth.scene.frozen import changes_by_species, released_key
from treegrowth.scene.merging import key_path, plain_copy, set_key
from treegrowth.scene.parts.frame import Frame
from treegrowth.scene.registry import DEFAULT_MODEL, MODELS, reader_of, scene_schema
from treegrowth.scene.schema import Section, validate
from treegrowth.scene.shipped import name_among
from treegrowth.scene.site.loading import check_site, read_site_maps
from treegrowth.scene.sources import Source as Source
from treegrowth.scene.sources import document_of, folder_of
from treegrowth.scene.species_files import as_changes_to_kin, model_of_species
from treegrowth.scene.weather_ranges import warn_of_weather

DEFAULT_SCENE = "open-grown"


def load_scene(scene: Source = DEFAULT_SCENE, overrides: Mapping[str, Any] | None = None) -> Scene:
    """Read and check a scene: a shipped name, a path, a mapping or a loaded scene.

    `overrides` maps dotted keys, such as `wind.speed_m_s`, to values. The result refers to no
    file: species, planting tables, meshes and maps are read into it.
    """
    document = document_of("scene", scene, Path())
    changes = {key_path(key): plain_copy(value) for key, value in (overrides or {}).items()}

    def is_overridden(key: KeyPath) -> bool:
        return bool(key) and any(key[: len(other)] == other[: len(key)] for other in changes)

    def is_new(key: KeyPath) -> bool:
        """A scene that was loaded before has had its warnings."""
        return is_overridden(key) or not isinstance(scene, Scene)

    def folder_at(key: KeyPath) -> Path:
        return Path() if is_overridden(key) else folder_of(document, Path())

    try:
        _open_to_released_keys(document.data, changes)
        for key, value in changes.items():
            _spell_out_names(document.data)
            set_key(document.data, key, value)
        _spell_out_names(document.data)
        model = _model_of_scene(document.data)
        model = document.data["model"] = name_among(model, MODELS) or model
        frame = Frame.of(document.data)
        if "site" in scene_schema(model).model_fields:
            read_site_maps(document.data, folder_at, frame)
        if has_weather := "weather" in scene_schema(model).model_fields:
            read_weather_file(document.data, folder_at(("weather", "file")))
        loaded = reader_of(model).read_scene(model, document, folder_at, frame)
        check_site(loaded)
        if frame.origin_m and not frame.has_files:
            problem = "was not used, since the scene names no table, map or mesh with coordinates"
            warnings.warn(str(InputError(problem, key=("plot", "origin_m"))), stacklevel=2)
        warn_of_weather(loaded, document, is_new)
        if has_weather:
            warn_of_climate(loaded, is_new)
    except InputError as error:
        if error.file is None and is_overridden(error.key):
            raise
        raise document.locate(error) from None
    return loaded


def scene_from_data(data: Mapping[str, Any]) -> Scene:
    """A scene from data that refers to no file, such as `Scene.to_dict` gives."""
    return validate(scene_schema(_model_of_scene(data)), data)


def load_species(species: Source, model: str | None = None) -> Section:
    """Read and check a species: a shipped name, a path or a mapping.

    Without `model`, its keys show which model it is for.
    """
    model = model or model_of_species(species, Path())
    return reader_of(model).read_species(model, species, Path())


def _model_of_scene(data: Mapping[str, Any]) -> str:
    return str(data.get("model", DEFAULT_MODEL))


def _open_to_released_keys(data: dict[str, Any], changes: Mapping[KeyPath, Any]) -> None:
    """A whole species of today's that is to be given one extends its shipped kin again."""
    if _model_of_scene(data) == DEFAULT_MODEL and isinstance(given := data.get("species"), dict):
        for name, own in changes_by_species(changes.items()).items():
            if isinstance(whole := given.get(name), dict) and released_key(
                DEFAULT_MODEL, own, whole
            ):
                given[name] = as_changes_to_kin(whole) or whole


def _spell_out_names(data: dict[str, Any]) -> None:
    """Under `species`, `fir: fir.yaml` stands for `fir: {extend: fir.yaml}`."""
    spell_out_weather(data)
    if isinstance(given := data.get("species"), dict):
        data["species"] = {k: {"extend": v} if isinstance(v, str) else v for k, v in given.items()}
