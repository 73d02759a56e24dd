"""Reads an obstacle's mesh file."""

import io
import json
import warnings
from pathlib import Path
from typing import Any, Literal

import numpy as np

from treegrowth.core import limits
from treegrowth.core.errors import InputError
from treegrowth.io.read.polygon_files import read_obj, read_off, read_ply
from treegrowth.io.read.polygons import Indices, triangles_of
from treegrowth.io.read.quantities import Floats
from treegrowth.io.read.text import decoded, read_bytes, require_room

MESH_SUFFIXES = (".obj", ".stl", ".ply", ".off", ".glb")

_BYTES_PER_TRIANGLE = 1_500
_ARRAYS_PER_PART = 5  # corners, normals, faces and the like
_BYTES_PER_BYTE = 25  # while a file is parsed
_POLYGON_READERS = {".obj": read_obj, ".off": read_off, ".ply": read_ply}
_TRIANGLE_FAN = 6  # one of glTF's modes


def read_mesh(path: Path, up: Literal["y", "z"] | None = None) -> dict[str, Any]:
    """A mesh as a scene holds it, with z up. Unless `up` is given, glTF alone has y up."""
    suffix = path.suffix.lower()
    if suffix not in MESH_SUFFIXES:
        raise InputError(f"a mesh file must end in one of {', '.join(MESH_SUFFIXES)}", path)
    # From memory, so that the file cannot make the reader open others.
    content = read_bytes(path, _BYTES_PER_BYTE)
    try:
        with np.errstate(all="ignore"):
            read = _read_polygons if suffix in _POLYGON_READERS else _read_triangles
            vertices, faces = read(content, suffix, path)
    except InputError:
        raise
    except Exception as error:  # each format's parser fails in its own ways
        problem = f"is not a readable mesh ({str(error) or 'it is cut short':.200})"
        raise InputError(f"{problem}; export it again", path) from None
    _require_few_triangles(len(faces), path)
    if faces.shape[1:] != (3,) or not len(faces) or vertices.shape[1:] != (3,):
        raise InputError("holds no triangles; export it again", path)
    _require_corners(vertices, faces.min(), faces.max(), path)
    a, b, c = vertices[faces.T]
    if not np.cross(b - a, c - a).any():
        raise InputError("has no area, since its corners coincide; export it again", path)
    if (up or "zy"[suffix == ".glb"]) == "y":
        vertices = vertices[:, [0, 2, 1]] * (1, -1, 1)
    return {"vertices_m": vertices.tolist(), "faces": faces.tolist()}


def _require_corners(vertices: Floats, first: int, last: int, path: Path) -> None:
    if not ((np.abs(vertices) < 1e12).all() and 0 <= first <= last < len(vertices)):
        raise InputError("has a triangle without three finite corners; export it again", path)


def _read_polygons(content: bytes, suffix: str, path: Path) -> tuple[Floats, Indices]:
    points, faces = _POLYGON_READERS[suffix](content, path)
    vertices, faces = np.array(points, float), [face for face in faces if len(face) > 2]
    _require_few_triangles(sum(map(len, faces)) - 2 * len(faces), path)
    if faces:
        _require_corners(vertices, min(map(min, faces)), max(map(max, faces)), path)
    return vertices, triangles_of(vertices, faces)


def _read_triangles(content: bytes, suffix: str, path: Path) -> tuple[Floats, Indices]:
    import trimesh

    start = content[:400].replace(b"\0", b"").lower()
    if suffix == ".glb":
        index = json.loads(content[20 : 20 + int.from_bytes(content[12:16], "little")])
        _require_few_triangles(_triangles_in_glb(index), path)
        _require_plain_glb(index, path)
    elif b"facet" in start and b"solid" in start and not _is_binary_stl(content):
        lines = (b" ".join(line.split()) for line in decoded(content, path).encode().splitlines())
        content = b"\n".join(filter(None, lines)) + b"\n"
    with warnings.catch_warnings(action="ignore"):
        mesh: Any = trimesh.load(
            io.BytesIO(content), suffix[1:], force="mesh", process=False, skip_materials=True
        )
        return np.array(mesh.vertices, dtype=float), np.array(mesh.faces)


def _require_plain_glb(index: dict[str, Any], path: Path) -> None:
    """trimesh would read these as zeros, as other numbers, or not at all."""
    if any(
        not str(buffer.get("uri", "data:")).startswith("data:")
        for buffer in index.get("buffers", ())
    ):
        problem = "keeps its corners in another file, which is not opened"
        raise InputError(f"{problem}; export it as one GLB file", path)
    parts = [part for mesh in index.get("meshes", ()) for part in mesh["primitives"]]
    arrays = [index["accessors"][part["attributes"]["POSITION"]] for part in parts]
    named = " ".join(index.get("extensionsRequired", ()))
    if any(word in named for word in ("draco", "meshopt")) or any(
        "bufferView" not in array or "sparse" in array or array.get("normalized")
        for array in arrays
    ):
        raise InputError("is compressed, as by Draco; export it without compression", path)
    has_copies = "EXT_mesh_gpu_instancing" in index.get("extensionsUsed", ())
    if has_copies or any(part.get("mode") == _TRIANGLE_FAN for part in parts):
        raise InputError("holds instances or fans; export it as plain triangles", path)


def _is_binary_stl(content: bytes) -> bool:
    """Its 80 free bytes may say anything, so only its length tells."""
    return len(content) == 84 + 50 * int.from_bytes(content[80:84], "little")


def _triangles_in_glb(index: dict[str, Any]) -> int:
    """From its index alone, since a small file can use one array many times, or make one up."""
    counts = [abs(accessor["count"]) for accessor in index.get("accessors", ())]

    def corners_of(part: dict[str, Any]) -> int:
        arrays = (part["attributes"]["POSITION"], part.get("indices"))
        return int(max(counts[array] for array in arrays if array is not None))

    corners = [sum(map(corners_of, mesh["primitives"])) for mesh in index.get("meshes", ())]
    placed = sum(corners[node["mesh"]] for node in index.get("nodes", ()) if "mesh" in node)
    return int(max(placed, sum(corners), sum(counts) / _ARRAYS_PER_PART)) // 3


def _require_few_triangles(count: int, path: Path) -> None:
    if count > limits.MESH_TRIANGLES:
        problem = f"has {count:,} triangles and the limit is {limits.MESH_TRIANGLES:,}; simplify it"
        raise InputError(problem, path)
    require_room(path, count * _BYTES_PER_TRIANGLE)
