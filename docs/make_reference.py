"""Writes docs/reference.md from the schema and the declared columns: `make docs`."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

from pydantic.fields import FieldInfo

from treegrowth.io.read.yaml_files import to_yaml
from treegrowth.scene.registry import MODELS, scene_schema, tables_of
from treegrowth.scene.schema import Section
from treegrowth.scene.site.maps import Map
from treegrowth.scene.site.tolerances import Conditions, Tolerances

PAGE = Path(__file__).with_name("reference.md")
_APART = ("species", "site", "tolerances")  # each has a table of its own


def sections_in(annotation: Any) -> list[type[Section]]:
    if isinstance(annotation, type) and get_origin(annotation) is None:
        return [annotation] if issubclass(annotation, Section) else []
    return [section for inner in get_args(annotation) for section in sections_in(inner)]


def keys_of(section: type[Section], prefix: str = "") -> Iterator[tuple[str, FieldInfo]]:
    for name, field in section.model_fields.items():
        key = prefix + (field.alias or name)
        if field.description:
            yield key, field
        for inner in sections_in(field.annotation) if key not in _APART else ():
            yield from keys_of(inner, f"{key}.")


def key_table(section: type[Section]) -> list[str]:
    rows = []
    for key, field in keys_of(section):
        choices = get_args(field.annotation) if get_origin(field.annotation) is Literal else ()
        meaning = field.description + (f": `{'`, `'.join(choices)}`" if choices else "")
        rows.append(f"| `{key}` | {default_of(field)} | {meaning} |")
    return ["| key | default | meaning |", "|---|---|---|", *dict.fromkeys(rows)]


def default_of(field: FieldInfo) -> str:
    if field.is_required() or field.default in (None, ""):
        return ""
    value = field.default.to_dict() if isinstance(field.default, Section) else field.default
    return f"`{to_yaml([value]).strip().removeprefix('- ').strip('[]')}`"


def model_text(model: str) -> list[str]:
    scene = scene_schema(model)
    keys = [row for row in key_table(scene) if not row.startswith("| `events.seed.")]
    lines = ["", f"## {model.capitalize()} scene", "", *keys]
    lines += ["", f"## {model.capitalize()} species", "", *key_table(scene.species_schema)]
    for title, (words, declared) in tables_of(model).items():
        lines += ["", f"## {title}", "", words, "", "| column | unit | meaning |", "|---|---|---|"]
        lines += [
            f"| `{name}` | {unit} | {meaning} |" for name, (unit, meaning) in declared.items()
        ]
    return lines


def reference_text() -> str:
    maps = [row for row in key_table(Map) if row.startswith("| `")]
    site = [row for row in key_table(Conditions) if "." not in row.split("|")[1]]
    lines = [
        "# Keys and columns",
        "",
        "`make docs` writes this page from the source. A key's unit ends its name. A stage of a",
        "branch species takes the keys that follow its `rule`. Vida's `seed` event takes the keys",
        "of `planting`.",
        "",
        "Models: " + ", ".join(f"[{model}](#{model}-scene)" for model in MODELS) + ".",
    ]
    lines += [line for model in MODELS for line in model_text(model)]
    lines += ["", "## Site", "", "A scene's `site`, in every model but organ.", "", *site]
    lines += ["", "A factor is a number, or a map with one of these keys.", "", *site[:2], *maps]
    lines += ["", "## Tolerances", "", "A species' `tolerances`.", "", *key_table(Tolerances)]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    PAGE.write_text(reference_text(), encoding="utf-8")
