"""One year for the window or a browser: triangles and lines with light and shadow painted on.

That leaves OpenGL little to do for each frame, so that it is quick with no graphics card too.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from treegrowth.core.compiling import Array
from treegrowth.core.geometry import Geometry
from treegrowth.meshes.colours import screen_colours
from treegrowth.meshes.surface import fans
from treegrowth.meshes.tubes import make_tubes
from treegrowth.scene.parts.look import Look
from treegrowth.structure.axes import Axes, ranks_in, starts_of
from treegrowth.viewer.colouring import Colouring
from treegrowth.viewer.stills.camera import Camera
from treegrowth.viewer.stills.ground import Shadows, paint_ground, patch_m
from treegrowth.viewer.stills.shapes import Flats, Shapes

_RED = "#f01438"
_FINE_STRIDE = 3  # one segment in so many shows its fine twigs
_DEAD_TUBE_STRIDE = 12  # living segments with tubes, for each dead axis that may have one


class Budget(NamedTuple):
    """The most that a stage holds. The thickest axes come first."""

    tube_segments: int = 4_000
    line_segments: int = 200_000  # a tube has its line too, or it would break up under a pixel
    lines: int = 30_000  # which span several segments where there are more
    blades: int = 15_000
    spray_px: int = 256
    ground_px: int = 900
    sides: tuple[int, int] = (3, 12)  # of a twig and of a trunk
    dead: int = 30_000  # cylinders of dead wood


class Paint(NamedTuple):
    """Coloured vertices, and the triangles or lines between them."""

    vertices_m: Array
    colours: Array  # 8-bit
    joins: Array
    uv: Array | None = None  # in `tones`, which cut leaves out of cards
    tones: Array | None = None


@dataclass(frozen=True)
class Stage:
    surfaces: Paint
    twigs: Paint
    cards: Paint
    ground: Array  # a picture of it, from the south-west
    ground_m: Array  # its south-west and north-east corners


def paint_stage(
    geometry: Geometry,
    looks: Sequence[Look],
    solid_m: Array,
    colouring: Colouring | None,
    subject_m: Array,
    sun_from_deg: float,
    budget: Budget,
    in_red: Array | None = None,
) -> Stage:
    """Trees, and the triangles `solid_m` of obstacles, on ground that lies under `subject_m`.

    `in_red` is a mask of the cylinders that are to stand out.
    """
    most = budget.blades, budget.spray_px, budget.lines, budget.dead
    shapes = Shapes.of(geometry, looks, solid_m, colouring, *most)
    if in_red is not None and in_red.any():
        shapes = shapes.with_colour(in_red, _RED)
    shadows = Shadows.of(shapes, subject_m, sun_from_deg, budget.ground_px)

    axes, diameter_m = Axes.of(geometry), geometry.cylinders["diameter_m"]
    thickest_first = np.argsort(-diameter_m[axes.rows[axes.first]], kind="stable")
    before = np.empty(len(thickest_first), int)
    before[thickest_first] = starts_of(axes.counts[thickest_first])
    tubed = axes.only(before < budget.tube_segments)
    surfaces = [_tubes(shapes, shadows, tubed, budget.sides)]
    polygons = [_polygons(flats, shapes, shadows) for flats in shapes.flats]
    surfaces += [paint for paint in polygons if paint.uv is None]
    no_cards = Paint(*np.empty((3, 0, 3)))
    cards = next((paint for paint in polygons if paint.uv is not None), no_cards)

    ground_m = patch_m(shadows, subject_m)
    above = Camera.framing(ground_m, 180, 90, (budget.ground_px,) * 2, margin=0)
    ground = screen_colours(paint_ground(shapes, shadows, subject_m, above))[::-1]
    lines = [
        _lines(shapes, shadows, axes.only(before < budget.line_segments), budget.lines),
        _fine_lines(shapes, shadows),
    ]
    if len(shapes.dead.cylinders):
        dead, axes = shapes.of_dead(), Axes.of(shapes.dead)
        lines.append(_lines(dead, shadows, axes, len(axes.rows) + 1))
        # Dead wood is a tube where living wood as thick is, if there are not too many.
        base_m = dead.geometry.cylinders["diameter_m"][axes.rows[axes.first]]
        least_m = np.sort(base_m)[-budget.tube_segments // _DEAD_TUBE_STRIDE :][0]
        if (thick := base_m >= max(least_m, diameter_m[tubed.rows[tubed.first]].min())).any():
            surfaces.append(_tubes(dead, shadows, axes.only(thick), budget.sides))
    return Stage(joined(surfaces), joined(lines), cards, ground, ground_m)


def _lit(colours: Array, skylight: Array, sun: Array, sunlight: Array) -> Array:
    return screen_colours(colours * (skylight[:, None] + sun[:, None] * sunlight))


def _tubes(shapes: Shapes, shadows: Shadows, axes: Axes, sides: tuple[int, int]) -> Paint:
    tubes = make_tubes(shapes.geometry, axes, sides)
    sun = np.maximum(tubes.normals @ shadows.sun, 0) * shadows.sunlit(tubes.vertices_m)
    sun += 0.2 * (tubes.normals @ shadows.sun - 0.5)  # wood in the shade still looks round
    own = shapes.colours[tubes.cylinder], shapes.skylight[tubes.cylinder]
    return Paint(tubes.vertices_m, _lit(*own, sun, shapes.sunlight), tubes.faces)


def _lines(shapes: Shapes, shadows: Shadows, axes: Axes, most: int) -> Paint:
    """Each axis as a chain from its base to its tip. Where there are many, links span several."""
    geometry, bases = shapes.geometry, axes.rows[axes.first]
    span = len(axes.rows) // most + 1
    to_tip = axes.counts[axes.number] - 1 - ranks_in(axes.counts)
    axes = Axes(axes.rows[to_tip % span == 0], -(-axes.counts // span))
    rows = np.insert(axes.rows, axes.first, bases)
    points_m = np.insert(geometry.end_m[axes.rows], axes.first, geometry.start_m[bases], axis=0)
    sun = 0.4 * shadows.sunlit(points_m)
    colours = _lit(shapes.colours[rows], shapes.skylight[rows], sun, shapes.sunlight)
    near = np.arange(len(axes.rows)) + axes.number
    return Paint(points_m, colours, np.column_stack([near, near + 1]))


def _fine_lines(shapes: Shapes, shadows: Shadows) -> Paint:
    """A line is far wider than a fine twig, so only some are drawn, and paler than they are."""
    some = shapes.twigs.cylinder % _FINE_STRIDE == 0
    points_m, rows = (
        shapes.twigs.ends_m[some].reshape(-1, 3),
        np.repeat(shapes.twigs.cylinder[some], 2),
    )
    sun = 0.4 * shadows.sunlit(points_m)
    colours = _lit(shapes.colours[rows], shapes.skylight[rows], sun, shapes.sunlight)
    return Paint(points_m, colours + (255 - colours) // 3, np.arange(len(rows)).reshape(-1, 2))


def _polygons(flats: Flats, shapes: Shapes, shadows: Shadows) -> Paint:
    count, corners, _ = flats.corners_m.shape
    sun = flats.facing(shadows.sun)
    if flats.translucent:  # an obstacle's face is too large to be all in shadow or all out of it
        sun *= shadows.sunlit(flats.corners_m.mean(axis=1))
    colours = np.repeat(_lit(flats.colours, flats.skylight, sun, shapes.sunlight), corners, axis=0)
    uv = None if flats.uv is None else flats.uv.reshape(-1, 2)
    return Paint(flats.corners_m.reshape(-1, 3), colours, fans(count, corners), uv, flats.tones)


def joined(paints: list[Paint]) -> Paint:
    """Paints of one kind, with no picture, as one."""
    firsts = starts_of(np.array([len(paint.colours) for paint in paints]))
    moved = [
        (paint.vertices_m, paint.colours, paint.joins + first)
        for paint, first in zip(paints, firsts, strict=True)
    ]
    return Paint(*map(np.concatenate, zip(*moved, strict=True)))
