"""A year's leaf area, light and wind in every voxel, worked out again from its geometry."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from treegrowth.core import limits
from treegrowth.core.compiling import Array, Record, Records, kernel
from treegrowth.core.errors import InputError
from treegrowth.core.geometry import Geometry
from treegrowth.core.threads import Threads
from treegrowth.environment.light.canopy import Canopy, make_canopy
from treegrowth.environment.light.grid import anchor, cell_at, make_grid
from treegrowth.environment.wind.field import WindField

_BYTES_PER_VOXEL = 40


@dataclass(frozen=True)
class Voxels:
    """Arrays by layer, row and column, from the plot's origin to above its tallest tree."""

    edges_m: tuple[float, float, float]
    leaf_area_m2: Array
    light: Array  # as a share of that in the open
    solid: Array
    wind_m_s: Array | None  # the everyday wind, in a model that has one


def has_voxels(scene: Any) -> bool:
    """Whether the scene's model has its light in voxels."""
    return hasattr(scene, "voxel_m")


def has_wind(scene: Any) -> bool:
    """Whether any of the scene's species feels a field of wind."""
    mechanics = (getattr(species, "mechanics", None) for species in scene.species.values())
    return any(rule and rule.takes_field for rule in mechanics)


def voxels_of(geometry: Geometry, scene: Any) -> Voxels:
    """The voxels under the scene's own sky and rule of shade."""
    if not has_voxels(scene):
        raise InputError(f"the model '{scene.model}' has no voxels; choose another format")
    scene = scene.in_year(geometry.year)
    points = segment_points if geometry.leaves is None else _organ_points
    canopy, where, absorbing_m2, area_m2 = points(geometry, scene)
    grid, count = canopy.grid, int(where.max(initial=0)) + canopy.layer_size
    limits.require_memory(count * _BYTES_PER_VOXEL, "the light field", "use a larger voxel_m")
    field = _wind_field(scene, canopy)
    light = canopy.light_field(where, absorbing_m2)
    solid = np.zeros(light.shape, bool)
    solid[: len(canopy.solid)] = canopy.solid
    leaf_area_m2 = np.bincount(where, area_m2, light.size)
    shape = (len(light), grid["rows"], grid["columns"])
    x_m, y_m, z_m = (float(1 / grid[f"{axis}_per_m"]) for axis in "xyz")
    arrays = (leaf_area_m2, light * ~solid, solid)
    leaf_area_m2, light, solid = (array.reshape(shape) for array in arrays)
    wind_m_s = None if field is None else _wind_m_s(field, scene, shape) * ~solid
    return Voxels((x_m, y_m, z_m), leaf_area_m2, light, solid, wind_m_s)


def _wind_field(scene: Any, canopy: Canopy) -> WindField | None:
    """One that will be shown the canopy's leaves, if any species feels a field of wind."""
    if not has_wind(scene):
        return None
    field = WindField(scene.plot, scene.voxel_edge_m, scene.obstacles)
    canopy.on_leaves = field.take_leaves
    return field


def _wind_m_s(field: WindField, scene: Any, shape: tuple[int, ...]) -> Array:
    """With the shelter of the first species that feels it."""
    rule = next(one.mechanics for one in scene.species.values() if one.mechanics.takes_field)
    shares = field.speeds(scene.wind.downwind, rule.shelter_per_lai)
    return np.asarray(scene.wind.everyday_m_s * field.in_voxels(shares, shape[0]))


def segment_points(geometry: Geometry, scene: Any) -> tuple[Canopy, Array, Array, Array]:
    """The canopy, and the voxel, absorbing area and leaf area of each segment's far end."""
    grid = make_grid(scene.plot, scene.voxel_edge_m)
    trees, cylinders = geometry.trees, geometry.cylinders
    where = np.empty(len(cylinders), np.uint32)
    _locate(trees, *anchor(grid, trees["x_m"], trees["y_m"]), cylinders, grid, where)
    kinds = [kind.under(scene.light) for kind in scene.species.values()]
    absorbed = np.array([kind.shading_share(scene.light) for kind in kinds])
    absorbing_m2 = cylinders["leaf_area_m2"] * geometry.per_cylinder(absorbed[trees["species"]])
    canopy = make_canopy(scene.coarsened_light, grid, scene.obstacles, Threads(1))
    return canopy, where, absorbing_m2.astype(np.float32), cylinders["leaf_area_m2"]


def _organ_points(geometry: Geometry, scene: Any) -> tuple[Canopy, Array, Array, Array]:
    """The same for the pieces of each leaf."""
    from treegrowth.models.organ import shading

    shading.require_grid_fits(geometry, scene)
    canopy = shading.canopy_of(scene, Threads(1))
    points = shading.shading_points(geometry, scene, canopy)
    return canopy, points.voxels, points.absorbing_m2, points.leaf_area_m2


@kernel
def _locate(
    trees: Records, columns: Array, rows: Array, cylinders: Records, grid: Record, where: Array
) -> None:
    first = 0
    for t in range(len(trees)):
        for i in range(first, first + trees[t].segments):
            end = cylinders[i]
            where[i] = cell_at(grid, (columns[t], rows[t]), end.x_m, end.y_m, max(end.z_m, 0))
        first += trees[t].segments
