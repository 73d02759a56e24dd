"""Wavefront OBJ with its materials, a part at a time.

trimesh's writer holds the whole text in memory, and drops the normals if it is interrupted.
"""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import TextIO

import numpy as np

from treegrowth.core.compiling import Array
from treegrowth.io.export.parts import Part
from treegrowth.meshes.colours import linear_colour
from treegrowth.meshes.pieces import LEAVES, OBSTACLE, Material
from treegrowth.meshes.textures.texture import encoded

_ROWS_AT_ONCE = 10_000
# For the lidar simulator HELIOS++: a class of LAS, and the name of one of its own spectra.
_WOOD_RETURNS, _OTHER_RETURNS = (
    (4, "wood"),
    {LEAVES: (5, "deciduous"), OBSTACLE: (6, "shingle_gray")},
)


def materials_beside(path: Path) -> Path:
    """An OBJ file's `.mtl`. Readers take a space or a `#` for the end of its name."""
    return path.with_name(re.sub(r"[\s#]", "_", path.stem) + ".mtl")


def write_obj(parts: Iterable[Part], path: Path, library: Path, up: str) -> dict[Path, bytes]:
    """Write the surfaces. Gives what is to go beside them: the `library`, and any pictures."""
    materials: dict[str, str] = {}
    beside, first_vertex = dict[Path, bytes](), 1
    with path.open("w", encoding="utf-8", errors="surrogateescape", newline="\n") as file:
        file.write(f"# treegrowth: metres, {up} up\nmtllib {library.name}\n")
        for part in parts:
            surface = part.surface
            file.write(f"o {part.name}\n")
            _write_rows(file, "v %.6f %.6f %.6f\n", surface.vertices_m)
            _write_rows(file, "vt %.4f %.4f\n", surface.uv)
            _write_rows(file, "vn %.4f %.4f %.4f\n", surface.normals)
            # A plain part is for measuring, so it stays in one piece.
            whole = [(part.main_material(), surface.faces)]
            for material, faces in part.by_shade() if part.material.texture else whole:
                file.write(f"usemtl {material.name}\n")
                corners = np.repeat(faces + first_vertex, 3, axis=1)
                _write_rows(file, "f %d/%d/%d %d/%d/%d %d/%d/%d\n", corners)
                if material.name not in materials:
                    entry = _entry(material, part.kind) + _maps(material, library, beside)
                    materials[material.name] = entry
            first_vertex += len(surface.vertices_m)
    return beside | {library: "".join(materials.values()).encode("utf-8", "surrogateescape")}


def _entry(material: Material, kind: str) -> str:
    """`Kd` is linear, as Blender reads it."""
    red, green, blue = np.ones(3) if material.texture else linear_colour(material.colour)
    label, spectrum = _OTHER_RETURNS.get(kind, _WOOD_RETURNS)
    return (
        f"newmtl {material.name}\nKd {red:.4f} {green:.4f} {blue:.4f}\nKs 0 0 0\nillum 1\n"
        f"helios_classification {label}\nhelios_isGround false\n"
        f"helios_spectra {'conifer' if material.needles else spectrum}\n"
    )


def _maps(material: Material, library: Path, beside: dict[Path, bytes]) -> str:
    """The lines that name its pictures, which are added to `beside`."""
    if material.texture is None:
        return ""
    texture, lines = material.texture, ""
    colour = ("map_Kd", "map_d") if texture.cut_out else ("map_Kd",)
    for keys, picture, ending in (
        (colour, texture.colour, ""),
        (("map_Bump",), texture.normals, "_normals"),
    ):
        if picture:
            data, kind = encoded(picture, normals=bool(ending))
            path = library.with_name(
                f"{library.stem}_{material.name}{ending}.{kind.replace('e', '')}"
            )
            beside[path] = data
            lines += "".join(f"{key} {path.name}\n" for key in keys)
    return lines


def _write_rows(file: TextIO, layout: str, rows: Array) -> None:
    for start in range(0, len(rows), _ROWS_AT_ONCE):
        some = rows[start : start + _ROWS_AT_ONCE]
        file.write(layout * len(some) % tuple(some.ravel().tolist()))
