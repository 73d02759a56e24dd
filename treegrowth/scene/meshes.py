"""Sets an obstacle's mesh on the plot, and says which key would mend one that is lost."""

import warnings
from pathlib import Path
from typing import Any

import numpy as np

from treegrowth.core.errors import InputError, KeyPath
from treegrowth.io.read.meshes import read_mesh
from treegrowth.io.read.quantities import TALL_BUILDING_M, TALLEST_BUILDING_M, Floats
from treegrowth.scene.parts.frame import Frame, round_origin_m, spelled
from treegrowth.scene.parts.obstacles import Mesh, Placing
from treegrowth.scene.parts.plot import Plot
from treegrowth.scene.schema import validate
from treegrowth.scene.site.tolerances import Conditions

_UNITS = {"millimetres": 0.001, "centimetres": 0.01, "inches": 0.0254}
_STOREY_M, _HIGHEST_ROOF_M = 2.5, 15  # a roof with no walls may stand this high on unseen posts
_SMALLEST_M = 0.2  # a building in metres that was scaled as if in millimetres is smaller
_FOUNDATION_M = 5  # by which a building's base may miss the ground that a map gives


def placed_obstacle(
    given: dict[str, Any],
    path: Path | None,
    plot: Plot,
    frame: Frame,
    site: Conditions | None,
    key: KeyPath,
) -> dict[str, Any]:
    """An obstacle with its mesh, from `path` or from the scene, in the plot's coordinates."""
    own = {name: given[name] for name in Placing.known_keys() if name in given}
    placing, rest = validate(Placing, own, key), {k: v for k, v in given.items() if k not in own}
    if path:
        mesh = read_mesh(path, placing.up)
    elif own and given.get("mesh") is not None:
        mesh = validate(Mesh, given["mesh"], (*key, "mesh")).to_dict()
        if placing.up == "y":
            mesh["vertices_m"] = _turned(np.array(mesh["vertices_m"]))
    else:
        return given
    vertices_m = np.array(mesh["vertices_m"]) * (placing.scale or 1) + (placing.move_m or 0)
    if path:
        frame.has_files = True
        corners_m = vertices_m[np.unique(mesh["faces"])]
        box_m = np.array([corners_m.min(axis=0), corners_m.max(axis=0)])
        shift_m = _shift_m(box_m, plot, frame, site)
        vertices_m = np.round(vertices_m + shift_m, 9) if shift_m.any() else vertices_m
        _judge(box_m + shift_m, placing, plot, path, may_float=key[-1] == "trim")
    return rest | {"mesh": mesh | {"vertices_m": vertices_m.tolist()}}


def _turned(points: Floats) -> Floats:
    """From y up and -z north, to z up."""
    return np.asarray(points[:, [0, 2, 1]] * (1, -1, 1) + 0.0)


def _touches(box_m: Floats, plot: Plot) -> bool:
    return bool((box_m[0, :2] <= (plot.width_m, plot.depth_m)).all() and (box_m[1, :2] >= 0).all())


def _shift_m(box_m: Floats, plot: Plot, frame: Frame, site: Conditions | None) -> Floats:
    """What brings a mesh from the coordinates of the scene's other files to level ground."""
    shift_m = np.array([*np.negative(frame.origin_m or (0, 0)), 0.0])
    if _touches(box_m, plot) or not _touches(box_m + shift_m, plot):
        shift_m[:] = 0
    if (
        site
        and site.elevation_m is not None
        and box_m[0, 2] > (0 if shift_m.any() else _HIGHEST_ROOF_M)
    ):
        x_m, y_m, _ = np.linspace(box_m[0] + shift_m, box_m[1] + shift_m, 9).T
        ground_m = site.at(plot, x_m, y_m[:, None])["elevation_m"]
        if (np.abs(ground_m - box_m[0, 2]) <= _FOUNDATION_M).any():
            shift_m[2] = -max(np.nanmin(ground_m), box_m[0, 2])
    return shift_m


def _judge(box_m: Floats, placing: Placing, plot: Plot, path: Path, may_float: bool) -> None:
    """Refuse a mesh that can touch no tree, or is of no building's size. Warn of an odd one."""
    spans = zip("xyz", *(box_m.round(5) + 0.0), strict=True)
    extent = "its extent is " + ", ".join(
        f"{a} {low:.10g} to {high:.10g}" for a, low, high in spans
    )
    base_m, top_m = box_m[:, 2].tolist()
    height_m, is_lost = top_m - base_m, not _touches(box_m, plot) or top_m < 0
    is_sunk = base_m < -1 and -base_m > 0.4 * height_m
    floats = not may_float and (base_m > _HIGHEST_ROOF_M or (base_m > 1.5 and height_m > _STOREY_M))
    turns = _turns(box_m, placing, path) if is_lost or is_sunk or floats else []
    if np.ptp(box_m[:, :2], axis=0).max() < 0.01 < 1 < height_m:
        raise InputError(f"seems to be in degrees: {extent} m; project it to metres", path)
    if height_m > (TALLEST_BUILDING_M if placing.scale else TALL_BUILDING_M):
        state, remedies = f"is {height_m:,.0f} m tall", _scales(height_m, placing)
    elif not is_lost and np.ptp(box_m, axis=0).max() < _SMALLEST_M:
        state, remedies = "is too small to shade a tree", ["set `scale` to the metres in its unit"]
    elif is_lost:
        state = "lies wholly outside the plot"
        remedies = turns or [_remedy_of_place(box_m, placing, plot, floats or is_sunk)]
    elif (floats or is_sunk) and (turns or not placing.move_m or base_m > TALL_BUILDING_M):
        state = "floats above the ground" if floats else "lies largely under the ground"
        move = spelled(np.add(placing.move_m or (0, 0, 0), (0, 0, -base_m)).round(3))
        remedies = [*turns, f"to stand it on the ground, set `move_m: {move}`"]
    else:
        return
    fault = InputError("; ".join([f"{state}: {extent} m", *remedies]), path)
    if is_lost or height_m > TALLEST_BUILDING_M:
        raise fault
    warnings.warn(str(fault), stacklevel=2)


def _turns(box_m: Floats, placing: Placing, path: Path) -> list[str]:
    """The remedy for a mesh on its side, whose floor lies in the plane y = 0, if it is one."""
    is_gltf = path.suffix.lower() == ".glb"
    floor_m = box_m[int(is_gltf), 1] - (placing.move_m or (0, 0, 0))[1]
    if placing.up or abs(floor_m) > 0.5 or np.ptp(box_m[:, 1]) < 1 or abs(box_m[0, 2]) < 0.5:
        return []
    return ["if it was saved with {0} up, set `up: {0}`".format("yz"[is_gltf])]


def _scales(height_m: float, placing: Placing) -> list[str]:
    return [
        f"if it is in {unit}, set `scale: {factor * (placing.scale or 1):g}`"
        for unit, factor in _UNITS.items()
        if _STOREY_M / 2 <= height_m * factor <= TALL_BUILDING_M
    ] or ["set `scale` to the metres in its unit"]


def _remedy_of_place(box_m: Floats, placing: Placing, plot: Plot, is_off_ground: bool) -> str:
    low_m, high_m = box_m[:, :2]
    origin_m = round_origin_m(low_m, high_m, plot)
    if origin_m is None:
        origin_m = np.round((low_m + high_m - (plot.width_m, plot.depth_m)) / 2)
    move_m = np.subtract(placing.move_m or (0, 0, 0), [*origin_m, box_m[0, 2] * is_off_ground])
    remedy = f"set `move_m: {spelled(move_m.round(3))}`"
    if not placing.move_m and np.abs(origin_m).max() >= 1000:
        remedy += (
            f" or, to move maps and tables with it, the plot's `origin_m: {spelled(origin_m)}`"
        )
    return remedy
