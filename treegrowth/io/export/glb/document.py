"""A GLB as it is put together: its arrays, meshes and materials.

trimesh's writer copies and hashes every array several times, and writes no skins.
"""

import json
import struct
from collections import defaultdict
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image

from treegrowth import __version__
from treegrowth.core.compiling import Array
from treegrowth.core.errors import InputError
from treegrowth.io.export.parts import ROUGHNESS, Part
from treegrowth.meshes.colours import linear_colour
from treegrowth.meshes.pieces import LEAVES, SOLID
from treegrowth.meshes.skeletons import Skeleton
from treegrowth.meshes.textures.texture import CUTOFF, Texture, encoded

LEAF_ROUGHNESS = 0.65

# OpenGL's codes, by which glTF names the type and the use of an array, and how to read a picture.
_COMPONENTS = {"uint8": 5121, "uint16": 5123, "uint32": 5125, "float32": 5126}
_BY_VERTEX, _INDICES = 34962, 34963
_SMOOTH = {"magFilter": 9729, "minFilter": 9987}
_CLAMPED = {"wrapS": 33071, "wrapT": 33071}
_SHAPES = {(): "SCALAR", (2,): "VEC2", (3,): "VEC3", (4,): "VEC4", (4, 4): "MAT4"}


class Document:
    def __init__(self) -> None:
        self.lists: dict[str, list[dict[str, Any]]] = defaultdict(list)
        self.extensions: set[str] = set()
        self._arrays: list[Array] = []
        self._byte_count = 0
        self._materials: dict[object, int] = {}
        self._pictures: dict[int, tuple[Image.Image, int]] = {}

    def append(self, kind: str, /, **entry: Any) -> int:
        """Add to one of glTF's lists. Gives the entry's place in it."""
        self.lists[kind].append(entry)
        return len(self.lists[kind]) - 1

    def accessor(
        self, values: Array, target: int | None = None, bounded: bool = False, **more: Any
    ) -> int:
        if values.dtype.kind == "f":
            values = values.astype("<f4", copy=False)
        if bounded:
            columns = values.reshape(len(values), -1).T
            more |= {end: [float(getattr(c, end)()) for c in columns] for end in ("min", "max")}
        return self.append(
            "accessors",
            bufferView=self._view(values, **({"target": target} if target else {})),
            componentType=_COMPONENTS[values.dtype.name],
            count=len(values),
            type=_SHAPES[values.shape[1:]],
            **more,
        )

    def texture(self, name: str, data: bytes, kind: str, sampling: dict[str, int]) -> int:
        """`data` are those of a picture's file, whose `kind` is `png` or `jpeg`."""
        view = self._view(np.frombuffer(data, np.uint8))
        source = self.append("images", name=name, bufferView=view, mimeType=f"image/{kind}")
        return self.append("textures", source=source, sampler=self.append("samplers", **sampling))

    def mesh(self, part: Part, skeleton: Skeleton | None = None) -> int:
        surface = part.surface
        uv = surface.uv.astype("<f4")
        uv[:, 1] = 1 - uv[:, 1]  # glTF's images start at the top
        attributes = {
            "POSITION": self.accessor(surface.vertices_m, _BY_VERTEX, bounded=True),
            "NORMAL": self.accessor(surface.normals, _BY_VERTEX),
            "TEXCOORD_0": self.accessor(uv, _BY_VERTEX),
        }
        if surface.tangents is not None:
            attributes["TANGENT"] = self.accessor(_with_ones(surface.tangents), _BY_VERTEX)
        if surface.tints is not None:
            tints = np.rint(255 * _with_ones(surface.tints)).astype(np.uint8)
            attributes["COLOR_0"] = self.accessor(tints, _BY_VERTEX, normalized=True)
        if skeleton:
            # Rounded so that they still add up.
            weights = np.diff(np.rint(255 * skeleton.weights.cumsum(axis=1)), prepend=0)
            bones, weights = np.array([skeleton.bones * (weights > 0), weights], np.uint8)
            attributes["JOINTS_0"] = self.accessor(bones[surface.cylinder], _BY_VERTEX)
            attributes["WEIGHTS_0"] = self.accessor(
                weights[surface.cylinder], _BY_VERTEX, normalized=True
            )
        indices = surface.faces.astype("<u2" if len(uv) < 2**16 - 1 else "<u4", copy=False)
        primitive = {
            "attributes": attributes,
            "indices": self.accessor(indices.ravel(), _INDICES),
            "material": self._material(part),
        }
        entry: dict[str, Any] = {"name": part.name, "primitives": [primitive]}
        if part.kind == LEAVES:  # for a program that measures them
            texture = part.material.texture
            entry["extras"] = {"leaves": "cards" if texture and texture.cut_out else "blades"}
        return self.append("meshes", **entry)

    def write(self, path: Path) -> None:
        with path.open("wb") as file:
            file.writelines(self.chunks())

    def chunks(self) -> list[bytes | memoryview]:
        """The file's bytes, in pieces that copy no array."""
        tree = {
            "asset": {"version": "2.0", "generator": f"treegrowth {__version__}"},
            "scene": 0,
            "buffers": [{"byteLength": self._byte_count}],
            **({"extensionsUsed": sorted(self.extensions)} if self.extensions else {}),
            **{kind: entries for kind, entries in self.lists.items() if entries},
        }
        text = json.dumps(tree, separators=(",", ":"), allow_nan=False).encode()
        text += b" " * (-len(text) % 4)
        size = 28 + len(text) + self._byte_count
        if size >= 2**32:
            raise InputError("a GLB holds 4 GB at the most; take one tree, or a lower detail")
        return [
            struct.pack("<4sIII4s", b"glTF", 2, size, len(text), b"JSON") + text,
            struct.pack("<I4s", self._byte_count, b"BIN"),
            *(array.data for array in self._arrays),
        ]

    def _view(self, values: Array, **target: int) -> int:
        place = {"byteOffset": self._byte_count, "byteLength": values.nbytes}
        self._arrays += [np.ascontiguousarray(values), np.zeros(-values.nbytes % 4, np.uint8)]
        self._byte_count += values.nbytes + len(self._arrays[-1])
        return self.append("bufferViews", buffer=0, **place, **target)

    def _material(self, part: Part) -> int:
        material, texture = part.material, part.material.texture
        if material in self._materials:
            return self._materials[material]
        surface: dict[str, Any] = {"metallicFactor": 0, "roughnessFactor": ROUGHNESS}
        entry: dict[str, Any] = {"doubleSided": part.kind not in SOLID}
        if texture is None:
            surface["baseColorFactor"] = [*linear_colour(material.colour), 1]
        else:
            surface["baseColorTexture"] = self._picture(texture, material.name, normals=False)
            if texture.normals:
                name = f"{material.name}_normals"
                entry["normalTexture"] = self._picture(texture, name, normals=True)
            if texture.cut_out:
                entry |= {"alphaMode": "MASK", "alphaCutoff": CUTOFF}
            if part.kind == LEAVES:
                surface["roughnessFactor"] = LEAF_ROUGHNESS
        self._materials[material] = self.append(
            "materials", name=material.name, pbrMetallicRoughness=surface, **entry
        )
        return self._materials[material]

    def _picture(self, texture: Texture, name: str, normals: bool) -> dict[str, int]:
        picture = texture.normals if normals and texture.normals else texture.colour
        if id(picture) not in self._pictures:
            sampling = _SMOOTH | (_CLAMPED if texture.cut_out else {})
            index = self.texture(name, *encoded(picture, normals), sampling)
            self._pictures[id(picture)] = picture, index  # kept, so that no other gets its id
        return {"index": self._pictures[id(picture)][1]}


def _with_ones(rows: Array) -> Array:
    longer = np.ones((len(rows), 4), "<f4")
    longer[:, :3] = rows
    return longer
