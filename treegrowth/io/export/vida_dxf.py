"""A year of a Vida run as a DXF drawing (release 12, as text), in Vida's coordinates.

A unit stem and a unit crown are drawn once, as blocks, and each tree inserts them at its own size.
"""

import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from treegrowth.core.compiling import Array
from treegrowth.core.errors import InputError
from treegrowth.io.export.vida_csv import rows_in
from treegrowth.io.targets import claim_file
from treegrowth.io.writing import replacing
from treegrowth.results.results import Results

_SIDES, _BANDS = 16, 4
_THINNEST_M = 1e-6  # no block may be scaled to nothing
# AutoCAD's numbered colours: a brown, and greens and yellows for the species in turn.
_STEM_COLOUR, _CROWN_COLOURS = 35, (94, 62, 124, 42, 82, 144)

Tag = tuple[int, object]  # a group code and its value


def write_dxf(results: Results, path: Path, year: int | None, tree: int | None) -> None:
    """Write the living trees, with a layer for the stems and one for each species' crowns."""
    trees = rows_in(results, "trees", year)
    if tree is not None and (trees := trees[trees["tree"] == tree]).empty:
        raise InputError(f"no tree {tree} is alive in that year; trees.csv lists those that are")
    claim_file(path)
    names = results._stored.labels["species"]
    layers = [
        f"CROWNS_{i}_{re.sub('[^A-Z0-9]+', '_', n.upper())}"[:31] for i, n in enumerate(names)
    ]
    sections = {
        "HEADER": [(9, "$ACADVER"), (1, "AC1009")],
        "TABLES": _layer_table(layers),
        "BLOCKS": _blocks(),
        "ENTITIES": _inserts(trees, layers),
    }
    with replacing(path) as partial, partial.open("w", encoding="ascii", newline="\n") as file:
        for name, tags in sections.items():
            file.write(f"0\nSECTION\n2\n{name}\n")
            file.writelines(f"{code}\n{value}\n" for code, value in tags)
            file.write("0\nENDSEC\n")
        file.write("0\nEOF\n")


def _layer_table(crown_layers: list[str]) -> Iterator[Tag]:
    colours = {name: _CROWN_COLOURS[i % len(_CROWN_COLOURS)] for i, name in enumerate(crown_layers)}
    yield from ((0, "TABLE"), (2, "LTYPE"), (70, 1), (0, "LTYPE"), (2, "CONTINUOUS"), (70, 0))
    yield from ((3, "Solid line"), (72, 65), (73, 0), (40, 0.0), (0, "ENDTAB"))
    yield from ((0, "TABLE"), (2, "LAYER"), (70, len(colours) + 1))
    for name, colour in ({"STEMS": _STEM_COLOUR} | colours).items():
        yield from ((0, "LAYER"), (2, name), (70, 0), (62, colour), (6, "CONTINUOUS"))
    yield 0, "ENDTAB"


def _blocks() -> Iterator[Tag]:
    up = np.linspace(0, np.pi / 2, _BANDS + 1)
    profiles = {"STEM": np.array([[1, 0], [1, 1]]), "CROWN": np.array([np.cos(up), np.sin(up)]).T}
    for name, profile in profiles.items():
        yield from ((0, "BLOCK"), (8, 0), (2, name), (70, 0), *_point(10, (0, 0, 0)), (3, name))
        for face in _turned(profile):
            yield from ((0, "3DFACE"), (8, 0))
            for corner, point in enumerate(face):
                yield from _point(10 + corner, point)
        yield from ((0, "ENDBLK"), (8, 0))


def _turned(profile: Array) -> Array:
    """The faces that a line of radii and heights sweeps round the upright, by corner and axis."""
    around = np.exp(2j * np.pi * np.arange(_SIDES + 1) / _SIDES)
    level = profile[:, :1] * around
    mesh = np.dstack([level.real, level.imag, np.broadcast_to(profile[:, 1:], level.shape)])
    corners = [mesh[:-1, :-1], mesh[:-1, 1:], mesh[1:, 1:], mesh[1:, :-1]]
    return np.stack(corners, axis=2).reshape(-1, 4, 3)


def _inserts(trees: pd.DataFrame, layers: list[str]) -> Iterator[Tag]:
    columns = ["species", "x", "y", "height_m", "basal_diameter_m", "crown_base_m", "crown_width_m"]
    for species, x, y, height_m, stem_m, base_m, crown_m in trees[columns].to_numpy().tolist():
        for block, layer, foot_m, width_m in (
            ("STEM", "STEMS", 0.0, stem_m),
            ("CROWN", layers[int(species)], base_m, crown_m),
        ):
            yield from ((0, "INSERT"), (8, layer), (2, block), *_point(10, (x, y, foot_m)))
            for code, size_m in enumerate((width_m / 2, width_m / 2, height_m - foot_m), start=41):
                yield code, f"{max(size_m, _THINNEST_M):.6f}"


def _point(code: int, point: Array | tuple[float, ...]) -> list[Tag]:
    return [(code + 10 * axis, f"{value:.6f}") for axis, value in enumerate(point)]
