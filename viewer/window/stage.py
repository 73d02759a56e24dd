"""The window's stage: one plot, or a wrapped one that is tiled."""

from typing import Any

import numpy as np

from treegrowth.core.compiling import Array
from treegrowth.core.geometry import Geometry
from treegrowth.meshes.leaves import looks_of
from treegrowth.viewer.colouring import Colouring
from treegrowth.viewer.stage import Budget, Stage, paint_stage
from treegrowth.viewer.stills.shapes import obstacle_triangles_m
from treegrowth.viewer.stills.still import SUN_BESIDE_EYE_DEG, VIEW_FROM_DEG

_BUDGET = Budget()


def copy_offsets_m(scene: Any, tiled: bool) -> Array:
    """Where the plot is drawn: in its place and, if tiled, on all eight sides."""
    steps = (-1, 0, 1) if tiled else (0,)
    plot = scene.plot
    return np.array([[x * plot.width_m, y * plot.depth_m, 0.0] for x in steps for y in steps])


def set_stage(
    geometry: Geometry,
    scene: Any,
    colouring: Colouring | None,
    leaves: bool,
    offsets_m: Array,
    subject_m: Array,
) -> Stage:
    """The plot at each of `offsets_m`, on ground that lies under `subject_m`."""
    geometry = _repeated(geometry, offsets_m)
    solid_m = obstacle_triangles_m(scene, geometry.year)
    solid_m = (solid_m + offsets_m[:, None, None]).reshape(-1, 3, 3)
    budget = _BUDGET if leaves else _BUDGET._replace(blades=0)
    sun_deg = VIEW_FROM_DEG + SUN_BESIDE_EYE_DEG
    return paint_stage(geometry, looks_of(scene), solid_m, colouring, subject_m, sun_deg, budget)


def _repeated(geometry: Geometry, offsets_m: Array) -> Geometry:
    repeated = geometry.followed_by([geometry] * (len(offsets_m) - 1))
    if repeated is not geometry:
        for axis, name in enumerate(("x_m", "y_m")):
            repeated.trees[name] += np.repeat(offsets_m[:, axis], len(geometry.trees))
    return repeated
