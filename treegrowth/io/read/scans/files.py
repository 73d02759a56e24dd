"""Tells a scan from other files, and hands it to the reader of its format."""

import math
import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from treegrowth.core.cylinder_model import CylinderModel
from treegrowth.core.errors import InputError
from treegrowth.io.read.scans import mtg, raycloud, tables, treeqsm
from treegrowth.io.read.scans.assembly import Listing, assemble
from treegrowth.io.read.scans.shapes import warn_of_odd_shapes
from treegrowth.io.read.tables import TABLE_SUFFIXES
from treegrowth.io.read.text import decoded, is_file, read_bytes
from treegrowth.io.read.workbooks import is_workbook

SCAN_SUFFIXES = (".mat", ".mtg", *TABLE_SUFFIXES)

_HEAD_BYTES, _HEAD_LINES = 2**16, 50
_COPIES = 12  # of a text, as its lines and its numbers


def is_scan(path: Path) -> bool:
    """Whether a file is meant as a scan, by its suffix or its first lines. It may yet be faulty."""
    suffix = path.suffix.lower()
    if suffix not in TABLE_SUFFIXES or not is_file(path):
        return suffix in (".mat", ".mtg")
    try:
        with path.open("rb") as file, warnings.catch_warnings(action="ignore"):
            head = decoded(file.read(_HEAD_BYTES), path).split("\n")[:_HEAD_LINES]
    except (InputError, OSError):
        return False
    recognisers = (raycloud.header_line, treeqsm.first_line, tables.header_line)
    return any(found(head) is not None for found in recognisers)


def read_trees(path: Path) -> list[CylinderModel]:
    """Each tree of a scan, or each fit of its one tree, in metres and in the file's coordinates."""
    trees = _assembled(path)
    warn_of_odd_shapes(trees, path)
    return trees


def _assembled(path: Path) -> list[CylinderModel]:
    content, suffix = read_bytes(path, copies=_COPIES), path.suffix.lower()
    if suffix == ".mat":
        return assemble(treeqsm.read_mat(content, path), path)
    if is_workbook(content):
        return assemble(tables.read_any_table(path), path)
    lines = decoded(content, path).split("\n")
    head = [line[:_HEAD_BYTES] for line in lines[:_HEAD_LINES]]
    listings: Iterable[Listing]
    if suffix == ".mtg":
        listings = mtg.read_mtg(lines, path)
    elif (start := raycloud.header_line(head)) is not None:
        listings = raycloud.read_raycloud(lines, start, path)
    elif (start := treeqsm.first_line(head)) is not None:
        listings = treeqsm.read_text(lines, start, path)
    else:
        listings = tables.read_plain_table(lines, tables.header_line(head), path)
    return assemble(listings, path)


def scan_data(path: Path) -> dict[str, Any]:
    """A scan as plain data: where each tree stands, and its size."""

    def rounded(value: float) -> float | None:
        return None if math.isnan(value) else float(f"{value:.6g}")

    trees = [
        {
            "tree": tree.number,
            "cylinders": len(tree),
            "base_m": tree.start_m[0].round(4).tolist(),
            "height_m": rounded(tree.height_m),
            "dbh_m": rounded(tree.dbh_m),
            "wood_volume_m3": rounded(tree.volume_m3.sum()),
        }
        for tree in read_trees(path)
    ]
    return {"trees": trees}
