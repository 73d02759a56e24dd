"""Meshes through trimesh: as a scene in memory, and as PLY and STL."""

# Much of trimesh has no annotations.
# mypy: allow-untyped-calls, disable-error-code="method-assign"

from collections.abc import Iterable
from pathlib import Path

import numpy as np
import trimesh
from trimesh.visual import TextureVisuals
from trimesh.visual.material import PBRMaterial

from treegrowth.core.compiling import Array
from treegrowth.io.export.parts import ROUGHNESS, Part
from treegrowth.meshes.colours import linear_colour, screen_colours
from treegrowth.meshes.pieces import DEAD, LEAVES, SOLID
from treegrowth.meshes.textures.texture import CUTOFF


def scene_of(parts: Iterable[Part]) -> trimesh.Scene:
    """The parts by their names."""
    scene = trimesh.Scene()
    for part in parts:
        scene.add_geometry(_textured(part), node_name=part.name, geom_name=part.name)
    return scene


def write_ply(parts: Iterable[Part], path: Path) -> None:
    """Binary PLY. It has no parts, so each face and vertex says whose it is, and if a leaf."""
    listed = list(parts)
    mesh, surfaces = _joined(listed), [part.surface for part in listed]
    mesh.vertex_normals = np.concatenate([surface.normals for surface in surfaces])
    vertex_counts = [len(surface.vertices_m) for surface in surfaces]
    by_vertex = np.concatenate([_vertex_colours(part) for part in listed])
    mesh.visual = trimesh.visual.ColorVisuals(mesh, vertex_colors=by_vertex)
    s, t = np.concatenate([surface.uv for surface in surfaces], dtype=np.float32).T
    mesh.vertex_attributes.update(s=s, t=t)
    labels: dict[str, Array] = {
        "tree": np.array([part.tree for part in listed], np.int32),
        "leaf": np.array([part.kind == LEAVES for part in listed], np.uint8),
    }
    if (is_dead := np.array([part.kind == DEAD for part in listed], np.uint8)).any():
        labels["dead"] = is_dead
    for name, values in labels.items():
        mesh.face_attributes[name] = np.repeat(values, [len(one.faces) for one in surfaces])
        # CloudCompare and MeshLab read labels only on vertices, and by such names.
        mesh.vertex_attributes[f"scalar_{name}"] = np.repeat(values.astype("f4"), vertex_counts)
    path.write_bytes(trimesh.exchange.ply.export_ply(mesh, vertex_normal=True))


def write_stl(parts: Iterable[Part], path: Path) -> None:
    """Binary STL: bare triangles."""
    path.write_bytes(trimesh.exchange.stl.export_stl(_joined(list(parts))))


def _vertex_colours(part: Part) -> Array:
    surface = part.surface
    tints = np.ones_like(surface.normals) if surface.tints is None else surface.tints
    return np.insert(screen_colours(linear_colour(part.material.colour) * tints), 3, 255, axis=1)


def _textured(part: Part) -> trimesh.Trimesh:
    part = part._replace(material=part.main_material())  # trimesh keeps no tints beside it
    texture = part.material.texture
    cut_out = texture is not None and texture.cut_out
    material = PBRMaterial(
        name=part.material.name,
        baseColorFactor=None if texture else [*linear_colour(part.material.colour), 1.0],
        baseColorTexture=texture.colour.copy() if texture else None,
        normalTexture=texture.normals.copy() if texture and texture.normals else None,
        alphaMode="MASK" if cut_out else None,
        alphaCutoff=CUTOFF if cut_out else None,
        metallicFactor=0.0,
        roughnessFactor=ROUGHNESS,
        doubleSided=part.kind not in SOLID,
    )
    return trimesh.Trimesh(
        part.surface.vertices_m,
        part.surface.faces,
        vertex_normals=part.surface.normals,
        visual=TextureVisuals(uv=part.surface.uv, material=material),
        metadata={"name": part.name, "units": "m"},
        process=False,
    )


def _joined(parts: list[Part]) -> trimesh.Trimesh:
    vertices_m, faces = trimesh.util.append_faces(
        [part.surface.vertices_m for part in parts], [part.surface.faces for part in parts]
    )
    return trimesh.Trimesh(vertices_m, faces, process=False)
