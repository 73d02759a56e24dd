"""The tree files of raycloudtools: a tree on each line, as nodes that each end a cylinder."""

import warnings
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from treegrowth.core.errors import InputError
from treegrowth.io.read.scans.assembly import Listing, parent_rows, require_few
from treegrowth.io.read.scans.cells import numbers_in

_NODE = ["x", "y", "z", "radius", "parent_id"]


def header_line(head: Sequence[str]) -> int | None:
    """Which of a file's first lines, if any, names the values of a node."""
    for index, line in enumerate(head):
        if f",{','.join(_NODE)}," in f",{','.join(_cells(line))},":
            return index
    return None


def read_raycloud(lines: list[str], header: int, path: Path) -> Iterator[Listing]:
    """The trees. Values of the whole tree may come before those of its nodes."""
    names = _cells(lines[header])
    first = names.index(_NODE[-1]) + 1 - len(_NODE)
    width = len(names) - first
    filled = [i for i in range(header + 1, len(lines)) if lines[i].strip()[:1] not in ("", "#")]
    require_few(len(filled), path, "trees")
    for number, index in enumerate(filled):
        require_few(lines[index].count(",") // width, path)
        cells = lines[index].strip(" \t,").split(",")[first:]
        if len(cells) % width or not cells:
            problem = f"does not have {width} values for each node, as the header says; restore it"
            raise InputError(problem, path, index + 1)
        nodes = numbers_in(cells, path, index + 1).reshape(-1, width)
        if len(nodes) == 1:
            warnings.warn(f"{path}, line {index + 1} has no stem, and was left out", stacklevel=2)
            continue
        own_lines = np.full(len(nodes), index + 1)
        parent = parent_rows(np.arange(len(nodes)), nodes[:, 4], path, own_lines)
        end_m = nodes[:, :3]
        start_m = np.where(parent[:, None] < 0, end_m, end_m[parent])
        # The first node is only a point. Where several stems leave it, it stays to hold them.
        skip = int(parent[0] < 0 and (parent == 0).sum() == 1)
        with np.errstate(over="ignore"):
            diameter_m = 2 * nodes[skip:, 3]
        parent = np.maximum(parent[skip:] - skip, -1)
        yield Listing(
            parent, start_m[skip:], end_m[skip:], diameter_m, lines=own_lines, number=number
        )


def _cells(line: str) -> list[str]:
    return [cell.strip().lower() for cell in line.strip(" \t,").split(",", 1_000)]
