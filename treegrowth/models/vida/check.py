"""Vida's placement and event files on their own, as `check` shows them."""

from pathlib import Path
from typing import Any

from treegrowth.io.read.tables import TABLE_SUFFIXES
from treegrowth.models.vida.event_files import is_event_file, read_events
from treegrowth.models.vida.files import Placed, is_placement, read_placement, read_species_file


def vida_file_data(path: Path) -> dict[str, Any] | None:
    """What it holds, in its own cycles and coordinates, or None if it is neither."""
    if path.suffix.lower() in TABLE_SUFFIXES:
        return {"seeds": _plain(read_placement(path, [Path()]))} if is_placement(path) else None
    if not is_event_file(path):
        return None
    events = read_events(path, [Path()])
    return {"events": _plain([{"cycle": event.cycle, event.kind: event.keys} for event in events])}


def _plain(value: Any) -> Any:
    """What one of Vida's files holds, as plain data. Every species that it names is read too."""
    read: set[Path] = set()

    def plain(item: Any, key: str = "") -> Any:
        if isinstance(item, Placed):
            item = item._asdict()
        if isinstance(item, dict):
            return {name: plain(inner, name) for name, inner in item.items()}
        if isinstance(item, Path) and key == "species" and item not in read:
            read.add(item)
            read_species_file(item)
        if isinstance(item, list):
            return [plain(inner) for inner in item]
        return str(item) if isinstance(item, Path) else item

    return plain(value)
