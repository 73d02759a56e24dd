"""A hash of rules and species, which comments, docstrings, layout and looks do not change."""

import ast
import hashlib
import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import treegrowth as tg

RULES = tuple(
    Path(tg.__file__).parent / folder
    for folder in (
        "models/branch",
        "models/common",
        "environment",
        "scene/climate",
        "core/meteorology.py",
    )
)


def hash_of_source_and_species(source: Iterable[Path], species: str) -> str:
    """`source` is files and folders. The species is resolved, in a scene of defaults."""
    scene = tg.load_scene({"planting": [{"species": species, "at_m": [[1, 1]]}]}).to_dict()
    for idle in ("description", "look"):
        scene["species"][species].pop(idle, None)
    text = json.dumps([[_syntax_trees(path) for path in source], scene], sort_keys=True)
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def _syntax_trees(path: Path) -> dict[str, Any]:
    # A folder that has moved is read as a file, and so raises rather than hashing as empty.
    files = sorted(path.rglob("*.py")) or [path]
    return {
        file.relative_to(path.parent).as_posix(): _plain(ast.parse(file.read_bytes()))
        for file in files
    }


def _plain(node: Any) -> Any:
    """Unlike `ast.dump`, alike in every Python: later ones add fields, which are empty here."""
    if isinstance(node, list):
        return [_plain(each) for each in node if not _is_docstring(each)]
    if not isinstance(node, ast.AST):
        return repr(node)
    fields = {name: _plain(value) for name, value in ast.iter_fields(node) if value is not None}
    return [type(node).__name__, {name: value for name, value in fields.items() if value}]


def _is_docstring(node: Any) -> bool:
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
