"""Reads a species, laid over those that it extends, and tells which model it is for."""

from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from treegrowth.core import limits
from treegrowth.core.errors import InputError
from treegrowth.io.read.yaml_files import Document, read_yaml
from treegrowth.scene import frozen
from treegrowth.scene.merging import merged, plain_copy
from treegrowth.scene.registry import DEFAULT_MODEL, MODELS, part_of, scene_schema, spec_of
from treegrowth.scene.schema import Section, validate
from treegrowth.scene.shipped import SHARED, find_file, shared_file, shipped_files, todays_files
from treegrowth.scene.sources import Source, chain_with, document_of, folder_of


def read_species(
    model: str,
    source: Source,
    folder: Path,
    extended_by: tuple[Path, ...] = (),
    released_key: str | None = None,
) -> Section:
    """A whole species of this model.

    One that is given a key of released rules, here or as `released_key` by a species that extends
    it, is laid over the frozen species in place of today's.
    """
    schema, document = scene_schema(model).species_schema, document_of("species", source, folder)
    if isinstance(document.file, Path):
        _require_model(model, document)
        extended_by = chain_with(extended_by, document.file)
    if "model" not in schema.model_fields and document.data.get("model") == model:
        del document.data["model"]

    def parent_of(data: frozen.Data, cause: str | None) -> frozen.Data:
        try:
            parent = str(data["extend"])
            base = read_species(model, parent, folder_of(document, folder), extended_by, cause)
        except InputError as error:
            raise error if error.key else error.under("extend") from None
        return plain_copy(base.to_dict() | {"description": ""})  # type: ignore[no-any-return]

    try:
        data = document.data
        if data.get("extend") == SHARED and model == DEFAULT_MODEL:
            data = merged(read_yaml(shared_file()).data, data | {"extend": None})
        own = {key: value for key, value in data.items() if key != "extend"}
        cause = frozen.released_key(model, _asking(released_key) or own, own)
        if cause and (released_key or not _is_valid(schema, own)):
            data, released_key = _over_frozen_kin(own, cause) or data, None
            own = {key: value for key, value in data.items() if key != "extend"}
        own.pop(frozen.TO_BE_GIVEN, None)
        if data.get("extend") is not None:
            base = parent_of(data, released_key)
            if cause := frozen.released_key(model, data, base):
                todays, base = base, parent_of(data, cause)
                frozen.require_no_todays_key(own, todays, base, cause)
            own = merged(base, own)
        species = validate(schema, own)
        species.require_runnable()
        return species
    except InputError as error:
        raise document.locate(error) from None


def as_changes_to_kin(species: Mapping[str, Any]) -> frozen.Data | None:
    """A whole species of today's, as one that extends the shipped one that it was made from."""
    name = frozen.nearest_of(species, _with_frozen_kin())
    if name is None:
        return None
    return frozen.differences(species, _with_frozen_kin()[name]) | {"extend": name}


def frozen_kin(species: Mapping[str, Any]) -> Section | None:
    """The frozen species of that shipped one."""
    name = frozen.nearest_of(species, _with_frozen_kin())
    return _frozen(name) if name else None


@cache
def _frozen(name: str) -> Section:
    return read_species(DEFAULT_MODEL, frozen.frozen_name(name), Path())


@cache
def _with_frozen_kin() -> dict[str, frozen.Data]:
    files = shipped_files("species")
    names = (name for name in files if frozen.frozen_name(name) in files)
    return {name: plain_copy(read_species(DEFAULT_MODEL, name, Path()).to_dict()) for name in names}


def _over_frozen_kin(species: frozen.Data, cause: str) -> frozen.Data | None:
    if (changes := as_changes_to_kin(species)) is None:
        return None
    name = changes.pop("extend")
    frozen.require_no_todays_key(changes, _with_frozen_kin()[name], _frozen(name).to_dict(), cause)
    frozen.warn_of_frozen(name, cause)
    return changes | {"extend": frozen.frozen_name(name)}


def _asking(released_key: str | None) -> frozen.Data:
    return {frozen.TO_BE_GIVEN: released_key} if released_key else {}


def _is_valid(schema: type[Section], data: frozen.Data) -> bool:
    with suppress(InputError):
        return bool(validate(schema, data))
    return False


def model_of_species(species: Source, folder: Path, depth: int = 0) -> str:
    """The model that a species names, or that its keys show, or that of the one it extends."""
    if isinstance(species, str | Path):
        path = find_file("species", species, folder)
        data, folder = read_yaml(path, tabs=True).data, path.parent
    else:
        data = document_of("species", species, folder).data
    if own := _own_model(data):
        return own
    if isinstance(data, dict) and "extend" in data and depth < limits.EXTENDED_FILES:
        with suppress(InputError):  # reading it says what is wrong
            return model_of_species(str(data["extend"]), folder, depth + 1)
    return DEFAULT_MODEL


def shipped_species(model: str) -> list[str]:
    """The names of a model's shipped species."""
    return [name for name in todays_files("species") if model_of_species(name, Path()) == model]


def _own_model(data: object) -> str | None:
    """Vida's files and the default model's need not name their model, so their keys show it."""
    if not isinstance(data, dict):
        return None
    if "model" in data:
        return str(data["model"])
    for model in MODELS:
        if (recognises := spec_of(model).recognises_species) and part_of(model, recognises)(data):
            return model
    return DEFAULT_MODEL if "segment" in data or data.get("extend") == SHARED else None


def _require_model(model: str, species: Document) -> None:
    """Refuse a species of another model, whose keys would all be reported as unknown."""
    own = _own_model(species.data)
    if own != model and own in MODELS:
        shipped = shipped_species(model)
        title = "Vida" if own == "vida" else f"the {own} model"
        problem = f"is a species of {title}, and grows only with `model: {own}`"
        raise InputError(f"{problem}; for {model} choose from {', '.join(shipped)}", species.file)
