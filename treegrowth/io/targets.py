"""Checks the file that an export or a picture is to go to, before the work is done."""

from collections.abc import Sequence
from pathlib import Path

from treegrowth.core.errors import InputError
from treegrowth.io.folders import require_writable
from treegrowth.io.in_use import IN_USE, is_in_use


def suffix_among(path: Path, suffixes: Sequence[str]) -> str:
    """The longest of `suffixes` that ends the file's name, in any letter case."""
    matches = [suffix for suffix in suffixes if path.name.lower().endswith(suffix)]
    if not matches:
        problem = f"{path.suffix} is not a known suffix" if path.suffix else "has no suffix"
        raise InputError(f"{problem}; choose from {', '.join(suffixes)}", path)
    return max(matches, key=len)


def claim_file(path: Path) -> None:
    """Make sure that a file can be written there."""
    if path.is_dir():
        raise InputError("is a folder; give the name of a file", path)
    require_writable(path.parent)
    if is_in_use(path):
        raise InputError(f"{IN_USE}; close it, or give another name", path)
