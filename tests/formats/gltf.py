"""Reads a GLB as its specification says, with no code of the writer's."""

import io
import json
import struct

import numpy as np
from PIL import Image
from scipy.spatial.transform import Rotation

TYPES = {5121: "u1", 5123: "<u2", 5125: "<u4", 5126: "<f4"}


class Glb:
    def __init__(self, path):
        data = path.read_bytes()
        size = struct.unpack_from("<I", data, 12)[0]
        self.json, self._binary = json.loads(data[20 : 20 + size]), data[28 + size :]
        self.nodes = {node["name"]: node for node in self.json["nodes"]}

    def _view(self, index):
        view = self.json["bufferViews"][index]
        return self._binary[view["byteOffset"] :][: view["byteLength"]]

    def array(self, index):
        accessor = self.json["accessors"][index]
        values = np.frombuffer(self._view(accessor["bufferView"]), TYPES[accessor["componentType"]])
        return values.reshape(accessor["count"], -1) / (255 if accessor.get("normalized") else 1)

    def primitive(self, name):
        return self.json["meshes"][self.nodes[name]["mesh"]]["primitives"][0]

    def attribute(self, name, key):
        return self.array(self.primitive(name)["attributes"][key])

    def faces(self, name):
        return self.array(self.primitive(name)["indices"]).astype(int).reshape(-1, 3)

    def triangles(self, name, key="POSITION"):
        return self.attribute(name, key)[self.faces(name)]

    def material(self, name):
        return self.json["materials"][self.primitive(name)["material"]]

    def picture(self, name):
        texture = self.material(name)["pbrMetallicRoughness"]["baseColorTexture"]["index"]
        image = self.json["images"][self.json["textures"][texture]["source"]]
        return np.asarray(Image.open(io.BytesIO(self._view(image["bufferView"]))).convert("RGBA"))

    def shown(self, scene=0):
        """The names of a scene's nodes that have meshes."""
        roots = (self.json["nodes"][index] for index in self.json["scenes"][scene]["nodes"])
        return [node["name"] for node in roots if "mesh" in node]

    def matrices(self, time_s):
        """Each node's place in the world."""
        nodes = [dict(node) for node in self.json["nodes"]]
        for animation in self.json.get("animations", ()):
            for channel in animation["channels"]:
                sampler, target = animation["samplers"][channel["sampler"]], channel["target"]
                times_s, keys = self.array(sampler["input"])[:, 0], self.array(sampler["output"])
                now = [np.interp(time_s, times_s, column) for column in keys.T]
                nodes[target["node"]][target["path"]] = now
        world = np.tile(np.eye(4), (len(nodes), 1, 1))
        for index, node in enumerate(nodes):  # the writer puts parents first
            own = np.eye(4)
            turn = Rotation.from_quat(node.get("rotation", [0, 0, 0, 1])).as_matrix()
            own[:3, :3], own[:3, 3] = turn * node.get("scale", 1), node.get("translation", 0)
            world[index] = world[index] @ own
            world[node.get("children", [])] = world[index]
        return world

    def posed(self, name, time_s=0):
        """A node's vertices in the world."""
        node, world = self.nodes[name], self.matrices(time_s)
        points = np.insert(self.attribute(name, "POSITION"), 3, 1, axis=1)
        if "skin" not in node:
            return (points @ world[self.json["nodes"].index(node)].T)[:, :3]
        skin = self.json["skins"][node["skin"]]
        unbinding = self.array(skin["inverseBindMatrices"]).reshape(-1, 4, 4).transpose(0, 2, 1)
        bones = (world[skin["joints"]] @ unbinding)[self.attribute(name, "JOINTS_0").astype(int)]
        return np.einsum("vb,vbij,vj->vi", self.attribute(name, "WEIGHTS_0"), bones, points)[:, :3]

    @property
    def duration_s(self):
        samplers = self.json["animations"][0]["samplers"]
        return max(self.array(sampler["input"]).max() for sampler in samplers)
