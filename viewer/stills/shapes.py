"""What a picture of one year holds, in its colours: wood, leaves and obstacles."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from treegrowth.core.compiling import Array, Records
from treegrowth.core.geometry import Geometry
from treegrowth.meshes.cards import Twigs, fine_twigs, make_cards
from treegrowth.meshes.colours import linear_colour
from treegrowth.meshes.dead import dead_colour
from treegrowth.meshes.leaves import Blades, own_blades
from treegrowth.meshes.seasons import turning_tints
from treegrowth.meshes.textures.bark import wood_colours
from treegrowth.meshes.twigs import heights_by_cylinder_m
from treegrowth.scene.parts.look import Look
from treegrowth.structure.axes import ranks_in
from treegrowth.structure.dead_wood import DeadWood, dead_wood_of
from treegrowth.structure.vectors import unit
from treegrowth.viewer.colouring import Colouring
from treegrowth.viewer.stills import raster
from treegrowth.viewer.stills.camera import Camera
from treegrowth.viewer.stills.cut_outs import CutOuts
from treegrowth.viewer.stills.tubes import Tubes

_OBSTACLE_COLOUR, _OBSTACLE_SKYLIGHT = "#cbc2b8", 0.6
_SUNLIGHT = np.array([1.12, 1.02, 0.82])
# Colours that stand for numbers are lit evenly and in white, so that they match their legend.
_EVEN_SUNLIGHT, _EVEN_SKYLIGHT = np.full(3, 0.45), 0.72
_ROUNDEST = 24  # corners of a leaf


@dataclass(frozen=True)
class Flats:
    """Flat polygons of one kind. Colours are linear."""

    corners_m: Array
    normals: Array
    colours: Array
    skylight: Array
    translucent: bool
    # Cards are cut out. They show leaves where `tones` are positive, and else their twig's wood.
    uv: Array | None = None
    tones: Array | None = None
    cylinder: Array | None = None
    contrast: Array | None = None

    def facing(
        self, sun: Array, toward_eye: Array | None = None, rows: Array | None = None
    ) -> Array:
        """The share of the sun on the side that is seen or, with no eye, on the normal's."""
        normals = self.normals if rows is None else self.normals[rows]
        facing = normals @ sun
        if toward_eye is not None:
            facing *= np.sign(np.einsum("...i,...i", normals, toward_eye))
        if self.translucent:
            facing = 0.3 + 0.7 * np.maximum(facing, -0.5 * facing)
        return np.asarray(np.maximum(facing, 0), np.float32)

    def draw(
        self,
        canvas: Records,
        rows: Array,
        corners: Array,
        facing: Array,
        first_shape: int,
        first_wood: int = 0,
    ) -> None:
        """Some of them, with their `corners` in pixels. The firsts are the shapes of row 0."""
        if self.uv is None or self.tones is None or self.cylinder is None or self.contrast is None:
            raster.draw_polygons(canvas, corners, facing, first_shape + rows)
        else:
            shapes = np.column_stack([first_shape + rows, first_wood + self.cylinder[rows]])
            raster.draw_cut_outs(
                canvas, corners, self.uv[rows], self.tones, facing, shapes, self.contrast[rows]
            )


@dataclass(frozen=True)
class Shapes:
    """The cylinders, each with its colour and its light from the sky, and then the flats."""

    geometry: Geometry
    colours: Array
    skylight: Array
    flats: list[Flats]
    sunlight: Array
    twigs: Twigs
    looks: Sequence[Look]  # none where the colours stand for numbers
    dead: DeadWood  # none there either

    @classmethod
    def of(
        cls,
        geometry: Geometry,
        looks: Sequence[Look],
        solid_m: Array,
        colouring: Colouring | None,
        most_blades: float,
        spray_px: int,
        most_twigs: float,
        most_dead: float,
    ) -> "Shapes":
        """`solid_m` are the obstacles' triangles. With no blades to spend, fine twigs show."""
        species = geometry.per_cylinder(geometry.trees["species"])
        if colouring:
            bark = green = colouring.linear_colours(geometry)
            on_bark = on_leaves = np.full(len(species), _EVEN_SKYLIGHT)
        else:
            bark = np.empty((len(species), 3))
            green = np.array([linear_colour(look.leaf_colour) for look in looks])[species]
            green *= 1 + (tints := _tints(geometry))[:, None] * (0.28, 0.2, 0.12)
            height = geometry.cylinders["z_m"] / heights_by_cylinder_m(geometry)
            for used in np.unique(geometry.trees["species"]):
                own, look = species == used, looks[used]
                bark[own] = wood_colours(look, geometry.cylinders["diameter_m"][own], height[own])
                green[own] *= turning_tints(look, 50 * tints[own] % 1)
            on_leaves = 0.25 + 0.5 * np.sqrt(geometry.cylinders["light"])
            on_bark = on_leaves + 0.25
        if geometry.leaves is None:
            cards = make_cards(geometry, looks, most_blades)
            rows, cut_outs = (
                cards.cylinder,
                CutOuts.of(cards, species[cards.cylinder], looks, spray_px),
            )
            lit = green[rows], on_leaves[rows]
            contrast = np.array([look.contrast * (not colouring) for look in looks])
            shown = cut_outs.uv, cut_outs.tones, rows, contrast[species[rows]]
            leaves = Flats(cards.corners_m(cut_outs.cover), cards.facing, *lit, True, *shown)
        else:
            blades = _own_blades(geometry, most_blades)
            lit = green[blades.cylinder], on_leaves[blades.cylinder]
            leaves = Flats(
                blades.corners_m(), blades.normals(), *lit, True, cylinder=blades.cylinder
            )
        obstacles = Flats(
            solid_m,
            unit(np.cross(solid_m[:, 1] - solid_m[:, 0], solid_m[:, 2] - solid_m[:, 0])),
            np.tile(linear_colour(_OBSTACLE_COLOUR), (len(solid_m), 1)),
            np.full(len(solid_m), _OBSTACLE_SKYLIGHT),
            translucent=False,
        )
        sunlight = _EVEN_SUNLIGHT if colouring else _SUNLIGHT
        twigs = fine_twigs(geometry, looks, 0 if most_blades or colouring else most_twigs)
        flats = [leaves, obstacles]
        dead = dead_wood_of(replace(geometry, dead=None) if colouring else geometry, most_dead)
        shown_looks = [] if colouring else looks
        return cls(geometry, bark, on_bark, flats, sunlight, twigs, shown_looks, dead)

    def with_colour(self, chosen: Array, colour: str) -> "Shapes":
        """With the cylinders that a mask chooses, and their leaves, in one colour."""
        own, (leaves, *others) = linear_colour(colour), self.flats
        leaves = replace(
            leaves, colours=np.where(chosen[leaves.cylinder, None], own, leaves.colours)
        )
        return replace(
            self, colours=np.where(chosen[:, None], own, self.colours), flats=[leaves, *others]
        )

    def of_dead(self) -> "Shapes":
        """With the dead wood in place of the living."""
        colours = np.reshape([linear_colour(dead_colour(look)) for look in self.looks], (-1, 3))
        dead, species = self.dead, self.dead.per_cylinder(self.dead.trees["species"])
        skylight = self.skylight[dead.cylinders["bearer"]]
        return replace(self, geometry=dead, colours=colours[species], skylight=skylight)

    @cached_property
    def tubes(self) -> Tubes:
        living = Tubes.of(self.geometry, self.looks, self.colours, self.skylight, self.twigs)
        if not len(self.dead.cylinders):
            return living
        dead = self.of_dead()
        return living.with_dead(self.dead, dead.colours, dead.skylight)

    def palette(self) -> tuple[Array, Array]:
        """The colour and the skylight of each shape: those of the tubes, and then the flats."""
        parts: list[Tubes | Flats] = [self.tubes, *self.flats]
        return (
            np.concatenate([part.colours for part in parts], dtype=np.float32),
            np.concatenate([part.skylight for part in parts], dtype=np.float32),
        )

    def rasterise(self, camera: Camera, sun: Array, thinnest_px: float = 0.45) -> Records:
        """What is nearest at each pixel. Shapes count as in `palette`."""
        tubes, canvas = self.tubes, raster.blank(camera.width_px, camera.height_px)
        radii = np.maximum(
            tubes.radii_m * camera.pixels_per_m, thinnest_px * tubes.fineness[:, None]
        )
        ends, radii = camera.project(tubes.ends_m), radii.astype(np.float32)
        raster.draw_tubes(canvas, ends, radii, camera.axes @ sun, tubes.bark, tubes.marks, 0.0)
        first_shape = len(tubes.colours)
        for flats in self.flats:
            facing = flats.facing(sun, -camera.axes[2])
            corners = camera.project(flats.corners_m)
            flats.draw(canvas, np.arange(len(facing)), corners, facing, first_shape)
            first_shape += len(facing)
        return canvas


def _tints(geometry: Geometry) -> Array:
    """From -1 to 1 by cylinder. It lasts in a film: twigs keep their place, organs their row."""
    if geometry.leaves is None:
        return np.asarray(np.sin(geometry.end_m @ (129.9, 782.3, 377.2)))
    return np.asarray(np.sin(129.9 * ranks_in(geometry.trees["segments"])))


def _own_blades(geometry: Geometry, most: float) -> Blades:
    """A model's own leaves are all drawn, with fewer corners where they are many."""
    assert geometry.leaves is not None
    pairs_of_corners = np.clip(2 * most // max(len(geometry.leaves), 1), 2, _ROUNDEST // 2)
    shown = geometry if most else replace(geometry, leaves=geometry.leaves[:0])
    return own_blades(shown, 2 * int(pairs_of_corners))


def obstacle_triangles_m(scene: Any, year: int) -> Array:
    """The surfaces of a scene's obstacles in a year, by triangle, corner and axis."""
    obstacles = getattr(scene.in_year(year), "obstacles", ())
    surfaces = [obstacle.triangles_m() for obstacle in obstacles]
    return np.concatenate([np.empty((0, 3, 3)), *surfaces])
