"""A shaded picture of one year's trees, with their shadows on the ground."""

from collections.abc import Callable
from functools import partial
from operator import call
from typing import Any

import numpy as np

from treegrowth.core.compiling import Array
from treegrowth.core.geometry import CYLINDER, PLACED_TREE, Geometry
from treegrowth.core.threads import Threads
from treegrowth.meshes.colours import screen_colours
from treegrowth.meshes.leaves import looks_of
from treegrowth.viewer.colouring import Colouring
from treegrowth.viewer.stills import raster
from treegrowth.viewer.stills.camera import Camera
from treegrowth.viewer.stills.ground import Shadows, paint_ground, sun_from
from treegrowth.viewer.stills.shapes import Shapes, obstacle_triangles_m

# From the east-south-east, so that a lean to the north shows as one to the right.
VIEW_FROM_DEG, VIEW_ELEVATION_DEG = 112.0, 13.0
SUN_BESIDE_EYE_DEG = 48.0  # the sun is a lamp over the left shoulder, not the scene's sky

FINE = 2  # samples a pixel, each way
_CARDS_PER_PX = 0.04  # more would show leaves that are smaller than a pixel
_TWIGS_PER_PX = 0.025
_DEAD_PER_PX, _NEAR_PX_M = 0.15, 50  # cylinders of dead wood, and the scale that shows them all
_SPRAY_PX = 128
_SHADING_NS = 40  # of a pixel, roughly


def plot_corners_m(scene: Any) -> Array:
    """From the south-west, counterclockwise."""
    corners = np.array([[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0]])
    return np.asarray(corners * (scene.plot.width_m, scene.plot.depth_m, 0.0))


def subject_points_m(geometry: Geometry, scene: Any) -> Array:
    """The points that a picture must hold: trees and obstacles, or else the bare plot."""
    solids = obstacle_triangles_m(scene, geometry.year).reshape(-1, 3)
    points = np.concatenate([geometry.end_m, geometry.base_m[geometry.first], solids])
    if not len(points):
        return plot_corners_m(scene)
    if (dead := geometry.dead) is not None:
        tips_m = dead["base_m"] + dead["left_share"][:, None] * dead["reach_m"]
        points = np.concatenate([points, geometry.base_m[dead["cylinder"]] + tips_m])
    least_m = 1.0  # so that a seedling does not fill the picture, unless its organs are the subject
    if geometry.leaves is not None:
        tips_m = geometry.end_m[geometry.leaves["cylinder"]] + geometry.leaf_axes_m()[0]
        points, least_m = np.concatenate([points, tips_m]), 0.01
    elif geometry.cylinders["leaf_area_m2"].any():
        points = np.concatenate([points, _beyond_shoots_m(geometry, scene)])
    return np.concatenate([points, points * (1, 1, 0), points[:1] + np.array([0, 0, least_m])])


def _beyond_shoots_m(geometry: Geometry, scene: Any) -> Array:
    """Shoots reach beyond the outermost leafy twigs, by a fine twig or three lengths of a leaf."""
    leaf_m2 = geometry.cylinders["leaf_area_m2"]
    looks = looks_of(scene)
    shoot_m = max(3 * look.leaf_length_m for look in looks)
    twig_m = max(look.twig_length_m * bool(look.twig_habit) for look in looks)
    outward = np.array([[1, 0, 0], [-1, 0, 0], [0, 1, 0], [0, -1, 0], [0, 0, 1]])
    leafy_m = geometry.end_m[leaf_m2 > 0]
    reach_m = min(max(shoot_m, twig_m), 2 * float(leaf_m2.max()) ** 0.5)
    return np.asarray(leafy_m[(leafy_m @ outward.T).argmax(axis=0)] + reach_m * outward)


def load_kernels(scene: Any) -> None:
    """Draw one leafy twig, so that all that draws is loaded or compiled."""
    tree, twig = np.array([(0, 0, 0, 0, 1)], PLACED_TREE), np.ones(1, CYLINDER)
    twig["parent"] = -1
    geometry = Geometry(0, tree, twig)
    draw_still(geometry, scene, Camera.framing(geometry.end_m, 0, 0, (8, 8)))


def draw_still(
    geometry: Geometry,
    scene: Any,
    camera: Camera,
    colouring: Colouring | None = None,
    leaves: bool = True,
    subject_m: Array | None = None,
    clear: bool = False,
    threads: int = 1,
) -> Array:
    """The picture, as rows of 8-bit red, green and blue or, if `clear`, with alpha and no ground.

    The ground lies under `subject_m`, which a film gives so that it stays in place.
    """
    subject_m = subject_points_m(geometry, scene) if subject_m is None else subject_m
    pixels = camera.width_px * camera.height_px
    solid_m = obstacle_triangles_m(scene, geometry.year)
    most_blades = leaves * _CARDS_PER_PX * pixels
    spray_px = _SPRAY_PX * (1 + (camera.pixels_per_m > _SPRAY_PX))
    most = _TWIGS_PER_PX * pixels, _DEAD_PER_PX * pixels * min(camera.pixels_per_m / _NEAR_PX_M, 1)
    shapes = Shapes.of(geometry, looks_of(scene), solid_m, colouring, most_blades, spray_px, *most)
    palette = shapes.palette()
    sun_deg = camera.from_deg + SUN_BESIDE_EYE_DEG
    fine, workers = camera.finer(FINE), Threads(threads)

    def backdrop() -> tuple[Shadows, Array]:
        shadows = Shadows.of(shapes, subject_m, sun_deg, round(pixels**0.5))
        if clear:
            return shadows, np.zeros((camera.height_px, camera.width_px, 4), np.float32)
        return shadows, paint_ground(shapes, shadows, subject_m, camera)

    # Bare twigs that carry a colour are widened until it shows.
    thinnest_px = 0.9 if colouring and not leaves else 0.45
    tasks: list[Callable[[], Any]] = [
        partial(shapes.rasterise, fine, sun_from(sun_deg), thinnest_px),
        backdrop,
    ]
    canvas, (shadows, image) = workers.map(call, tasks)
    to_sun_and_height = np.vstack([shadows.camera.matrix[:3], [0, 0, 1, 0]])
    shade = partial(
        raster.shade,
        canvas,
        shadows.canvas,
        to_sun_and_height @ np.linalg.inv(fine.matrix),
        *palette,
        shapes.sunlight,
        image,
    )
    workers.split(shade, len(image), pixels * _SHADING_NS)
    return finished(image)


def finished(image: Array) -> Array:
    """Linear colours in 8 bits. With a fourth band of cover, they are weighted by it."""
    if image.shape[2] == 3:
        return screen_colours(image)
    cover = image[..., 3:]
    colours = screen_colours(np.where(cover > 0, image[..., :3] / np.maximum(cover, 1e-6), 1))
    return np.dstack([colours, np.rint(255 * cover).astype(np.uint8)])
