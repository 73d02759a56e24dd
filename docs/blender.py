"""Renders an exported GLB in Blender, as it is imported, on plain ground under a sun and a sky.

blender --background --python docs/blender.py -- oak.glb oak.png --distance-m 3
"""

import argparse
import math
import sys
from pathlib import Path

import bpy
import numpy as np
from mathutils import Vector

# Debian's Blender 3.4 imports no glTF at all without this name, which its own NumPy has dropped.
vars(np).setdefault("bool", bool)


def read_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=Path, help="a GLB and its picture, for each")
    parser.add_argument("--distance-m", nargs="+", type=float, default=[40.0], help="from the stem")
    parser.add_argument("--height-m", type=float, default=1.7, help="of the eye")
    parser.add_argument("--tilt-deg", type=float, help="above the level; by default, to the middle")
    parser.add_argument("--lens-mm", type=float, help="by default, one that suits the distance")
    parser.add_argument("--size", nargs=2, type=int, default=[600, 800])
    parser.add_argument("--samples", type=int, default=32)
    parser.add_argument("--frame", type=int, default=0)
    parser.add_argument("--level", type=int, default=0, help="of detail")
    return parser.parse_args(sys.argv[sys.argv.index("--") + 1 :])


def set_scene(options: argparse.Namespace) -> None:
    scene = bpy.context.scene
    scene.render.engine, scene.render.use_persistent_data = "CYCLES", True
    scene.cycles.samples, scene.cycles.use_denoising = options.samples, False
    scene.cycles.max_bounces, scene.cycles.transparent_max_bounces = 3, 64
    scene.render.resolution_x, scene.render.resolution_y = options.size
    scene.view_settings.view_transform = "Standard"
    scene.world = bpy.data.worlds.new("sky")
    scene.world.use_nodes = True
    scene.world.node_tree.nodes["Background"].inputs["Color"].default_value = 0.68, 0.82, 1.05, 1
    bpy.ops.object.light_add(type="SUN", rotation=(math.radians(62), 0, math.radians(-48)))
    bpy.context.object.data.energy, bpy.context.object.data.color = 3.8, (1, 0.93, 0.8)
    bpy.ops.mesh.primitive_plane_add(size=4000)
    ground = bpy.data.materials.new("ground")
    ground.diffuse_color, ground.roughness = (0.24, 0.25, 0.14, 1), 1
    bpy.context.object.data.materials.append(ground)
    bpy.ops.object.camera_add()
    scene.camera = bpy.context.object


def render(glb: Path, picture: Path, options: argparse.Namespace) -> None:
    """With several distances, each picture's name ends in its own."""
    bpy.ops.wm.read_factory_settings(use_empty=True)
    bpy.ops.import_scene.gltf(filepath=str(glb))
    scene = bpy.context.scene
    scene.frame_set(options.frame)
    meshes = [thing for thing in scene.objects if thing.type == "MESH"]
    for mesh in meshes:
        mesh.hide_render = int(mesh.name.partition("_LOD")[2] or 0) != options.level
    corners = np.array([m.matrix_world @ Vector(at) for m in meshes for at in m.bound_box])
    stem, top_m = (meshes[0].parent or meshes[0]).matrix_world.translation, corners[:, 2].max()
    print(
        f"{glb.name}: {top_m:.1f} m tall, {len(bpy.data.images)} pictures, "
        f"{len(bpy.data.actions)} actions"
    )
    set_scene(options)
    for distance_m in options.distance_m:
        foot, top = (math.atan2(z_m - options.height_m, distance_m) for z_m in (0, top_m))
        view = min(1.12 * (top - foot), math.radians(85))
        tilt = foot + 0.45 * view if options.tilt_deg is None else math.radians(options.tilt_deg)
        scene.camera.data.lens = options.lens_mm or 18 / math.tan(view / 2)
        scene.camera.location = stem + Vector((0, -distance_m, options.height_m))
        scene.camera.rotation_euler = math.pi / 2 + tilt, 0, 0
        ending = f"-{distance_m:g}m" * (len(options.distance_m) > 1)
        scene.render.filepath = str(picture.resolve().with_stem(picture.stem + ending))
        scene.render.image_settings.file_format = "JPEG" if picture.suffix == ".jpg" else "PNG"
        bpy.ops.render.render(write_still=True)


if __name__ == "__main__":
    given = read_options()
    for pair in zip(given.files[::2], given.files[1::2], strict=True):
        render(*pair, given)
