"""What an eye sees of one year. Trees are drawn in belts, each twice as far and half as fine."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from PIL import Image

from treegrowth.core.compiling import Array, Records
from treegrowth.core.geometry import Geometry
from treegrowth.meshes.leaves import looks_of
from treegrowth.viewer.colouring import Colouring
from treegrowth.viewer.perspective import shading
from treegrowth.viewer.perspective.copies import (
    Copies,
    bases_m,
    copies_within,
    shifts_m,
    sight_m,
    some_trees,
)
from treegrowth.viewer.perspective.eye import NEAR_M, Eye, clipped, onto_near_plane
from treegrowth.viewer.stills import raster
from treegrowth.viewer.stills.ground import sun_from
from treegrowth.viewer.stills.pictures import Shot, titled
from treegrowth.viewer.stills.shapes import Flats, Shapes, obstacle_triangles_m
from treegrowth.viewer.stills.still import FINE, SUN_BESIDE_EYE_DEG, finished, subject_points_m

_FIRST_BELT_M = 8.0
_TWIGGY_M = 20.0  # in a belt that starts farther off, a dead branch is one cylinder
_CARD_PX2 = 100  # the green on a card, at the near edge of its belt
_MOST_CARDS, _SHADOW_CARDS = 400_000, 100_000
_SPRAY_PX, _NEAR_SPRAY_PX, _SHADOW_PX = 128, 256, 1536
_THINNEST_PX = 0.45
_NO_SOLIDS = np.empty((0, 3, 3))


def views_of(
    geometries: Sequence[Geometry], scene: Any, shot: Shot, eye: Eye, repeats: bool
) -> Iterator[Image.Image]:
    """A picture of each geometry. A plot that `repeats` is drawn on every side."""
    for geometry in geometries:
        view = _view(geometry, scene, eye, shot.colouring, shot.leaves, repeats, shot.clear)
        yield titled(view, geometry, shot).image if shot.captions else Image.fromarray(view)


def _view(
    geometry: Geometry,
    scene: Any,
    eye: Eye,
    colouring: Colouring | None,
    leaves: bool,
    repeats: bool,
    clear: bool,
) -> Array:
    period_m = np.array([scene.plot.width_m, scene.plot.depth_m]) if repeats else None
    looks, solid_m = looks_of(scene), obstacle_triangles_m(scene, geometry.year)
    reach_m, sun = (
        sight_m(geometry, eye.place_m, period_m),
        sun_from(eye.from_deg + SUN_BESIDE_EYE_DEG),
    )
    copies, fine = copies_within(geometry, eye.place_m, period_m, reach_m), eye.finer(FINE)

    def shapes_of(
        trees: Geometry, cards: float, spray_px: int, dead: float, solid_m: Array = _NO_SOLIDS
    ) -> Shapes:
        return Shapes.of(trees, looks, solid_m, colouring, leaves * cards, spray_px, cards, dead)

    # Each tree casts its shadow once, from its nearest copy.
    rows, nearest = np.unique(copies.tree, return_index=True)
    around = some_trees(geometry, rows, copies.shift_m[nearest])
    casting = shapes_of(around, _SHADOW_CARDS, _SPRAY_PX, _SHADOW_CARDS, solid_m)
    sun_map = shading.SunMap.of(casting, subject_points_m(around, scene), sun, period_m, _SHADOW_PX)

    canvas, solids = raster.blank(fine.width_px, fine.height_px), casting.flats[1]
    for shift_m in shifts_m(eye.place_m, period_m, reach_m) if len(solid_m) else ():
        _draw_solids(canvas, fine, solids, shift_m, sun)
    palettes = [(solids.colours, solids.skylight)]
    for near_m, belt in _belts(geometry, copies, eye):
        rows, tree = np.unique(belt.tree, return_inverse=True)
        trees = some_trees(geometry, rows)
        card_m2 = _CARD_PX2 * (near_m / eye.focal_px) ** 2
        cards = np.clip(trees.cylinders["leaf_area_m2"].sum() / card_m2, len(rows), _MOST_CARDS)
        spray_px = _NEAR_SPRAY_PX if near_m < _FIRST_BELT_M else _SPRAY_PX
        branches = 0 if trees.dead is None else len(trees.dead)
        shapes = shapes_of(trees, cards, spray_px, np.inf if near_m < _TWIGGY_M else branches)
        first_shape = sum(len(colours) for colours, _ in palettes)
        _draw_wood(canvas, fine, shapes, Copies(tree, belt.shift_m), near_m, sun, first_shape)
        _draw_leaves(canvas, fine, shapes, Copies(tree, belt.shift_m), sun, first_shape)
        palettes.append(shapes.palette())

    colours, skylight = (
        np.concatenate(part, dtype=np.float32) for part in zip(*palettes, strict=True)
    )
    image = np.zeros((eye.height_px, eye.width_px, 3 + clear), np.float32)
    view = eye.place_m, eye.axes, fine.focal_px, float(reach_m)
    shading.shade(
        canvas, *view, sun_map, shading.mottle(), colours, skylight, casting.sunlight, image
    )
    return finished(image)


def _belts(geometry: Geometry, copies: Copies, eye: Eye) -> list[tuple[float, Copies]]:
    """The copies in view, with the distance at which each belt starts."""
    if not len(copies.tree):
        return []
    cylinders = geometry.cylinders
    top_m = np.maximum.reduceat(cylinders["z_m"], geometry.first)[copies.tree]
    # A model of whole crowns has all of one's leaves on one cylinder.
    out_m = np.hypot(cylinders["x_m"], cylinders["y_m"]) + np.sqrt(cylinders["leaf_area_m2"]) + 1
    wide_m = np.maximum.reduceat(out_m, geometry.first)[copies.tree]
    base_m = bases_m(geometry)[copies.tree] + copies.shift_m
    in_view, radius_m = np.zeros(len(base_m), bool), np.hypot(wide_m, top_m / 8 + 1)
    for share in (1 / 8, 3 / 8, 5 / 8, 7 / 8):
        in_view |= eye.may_see(eye.seen_m(base_m + np.outer(share * top_m, (0, 0, 1))), radius_m)
    base_m[:, 2] = np.minimum(top_m, eye.place_m[2])
    away_m = np.linalg.norm(base_m - eye.place_m, axis=1) - wide_m / 2
    belt = np.floor(np.log2(np.maximum(away_m / _FIRST_BELT_M, 0.5)))
    return [
        (_FIRST_BELT_M * 2.0**own, copies.only(in_view & (belt == own)))
        for own in np.unique(belt[in_view])
    ]


def _draw_wood(
    canvas: Records,
    eye: Eye,
    shapes: Shapes,
    copies: Copies,
    near_m: float,
    sun: Array,
    first_shape: int,
) -> None:
    tubes, geometry = shapes.tubes, shapes.geometry
    tree = geometry.per_cylinder(np.arange(len(geometry.trees)))[tubes.cylinder]
    # Of wood that is too thin to draw, so much is widened as hides what all of it would.
    luck = np.abs(np.sin(tubes.ends_m[:, 1] @ (129.9, 782.3, 377.2)) * 1e3) % 1
    fades_m = tubes.radii_m[:, 0] * eye.focal_px / _THINNEST_PX / np.maximum(luck, 1e-3)
    (shown,) = np.nonzero(fades_m > near_m / 2)
    for some, shift_m in copies.parts(tree[shown]):
        rows = shown[some]
        ends_m = eye.seen_m(tubes.ends_m[rows] + shift_m[:, None])
        farthest_m = np.maximum(ends_m[:, 0, 2], ends_m[:, 1, 2])
        kept = (farthest_m > NEAR_M) & (farthest_m < fades_m[rows])
        rows, whole_m = rows[kept], ends_m[kept]
        ends_m = onto_near_plane(whole_m, whole_m[:, ::-1])
        radii = np.maximum(tubes.radii_m[rows] * eye.focal_px / ends_m[..., 2], _THINNEST_PX)
        bark = tubes.bark[rows]
        bark["shape"] += first_shape
        bark["old_shape"] += first_shape
        drawn = eye.project(ends_m), radii.astype(np.float32), eye.axes @ sun
        raster.draw_tubes(canvas, *drawn, bark, tubes.marks, eye.focal_px)


def _draw_leaves(
    canvas: Records, eye: Eye, shapes: Shapes, copies: Copies, sun: Array, first_shape: int
) -> None:
    leaves, geometry = shapes.flats[0], shapes.geometry
    tree = geometry.per_cylinder(np.arange(len(geometry.trees)))[leaves.cylinder]
    for rows, shift_m in copies.parts(tree):
        from_eye_m = leaves.corners_m[rows, 0] + shift_m - eye.place_m
        corners_m = eye.seen_m(leaves.corners_m[rows] + shift_m[:, None])
        across_m = np.linalg.norm(corners_m[:, 0] - corners_m[:, corners_m.shape[1] // 2], axis=1)
        # A leaf that brushes the eye would hide the whole view.
        kept = (corners_m[:, 0, 2] > NEAR_M + 1.5 * across_m) & eye.may_see(
            corners_m[:, 0], across_m
        )
        rows = rows[kept]
        facing = leaves.facing(sun, -from_eye_m[kept], rows)
        first_leaf = first_shape + len(shapes.tubes.colours)
        leaves.draw(canvas, rows, eye.project(corners_m[kept]), facing, first_leaf, first_shape)


def _draw_solids(canvas: Records, eye: Eye, solids: Flats, shift_m: Array, sun: Array) -> None:
    corners_m = eye.seen_m(solids.corners_m + shift_m)
    (rows,) = np.nonzero(corners_m[..., 2].max(axis=1) > NEAR_M)
    facing = solids.facing(sun, eye.place_m - solids.corners_m[rows, 0] - shift_m, rows)
    solids.draw(canvas, rows, eye.project(clipped(corners_m[rows])), facing, 0)
