"""The wood of a picture: a tube for each cylinder, with its bark, and a line for each fine twig."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from treegrowth.core.ancestry import path_sum
from treegrowth.core.compiling import Array, Records
from treegrowth.core.geometry import Geometry
from treegrowth.meshes.cards import Twigs
from treegrowth.meshes.colours import linear_colour
from treegrowth.meshes.textures.bark import TILE_M, bark_marks, old_shares, young_colours
from treegrowth.meshes.twigs import heights_by_cylinder_m
from treegrowth.scene.parts.look import Look
from treegrowth.structure.axes import lengths_m
from treegrowth.structure.dead_wood import DeadWood
from treegrowth.viewer.stills.raster import BARK

_TWIG_RADIUS_M = 0.0015
_DEAD_TILE_M = 0.3  # dead wood has the marks of its stem, smaller
_CRACKED = ("furrowed", "plated", "scaly")  # these patterns deepen as the bark ages
_FINENESS = 0.6  # of the thinnest line, in a species that has fine twigs


@dataclass(frozen=True)
class Tubes:
    """The cylinders come first. `colours` and `skylight` go by the shapes that `bark` names."""

    cylinder: Array
    ends_m: Array
    radii_m: Array
    fineness: Array  # the least width at which each is drawn, as a share of the usual
    bark: Records
    marks: Array
    colours: Array
    skylight: Array

    @classmethod
    def of(
        cls,
        geometry: Geometry,
        looks: Sequence[Look],
        colours: Array,
        skylight: Array,
        twigs: Twigs,
    ) -> "Tubes":
        """`colours` and `skylight` go by cylinder. With no `looks` the wood has just those."""
        radius_m, count = geometry.cylinders["diameter_m"] / 2, len(geometry.cylinders)
        radii_m, cylinder = _radii_m(geometry), np.append(np.arange(count), twigs.cylinder)
        bark, fineness = np.zeros(len(cylinder), BARK), np.ones(len(cylinder), np.float32)
        bark["shape"], colours = np.arange(len(cylinder)), colours[cylinder]
        species = geometry.per_cylinder(geometry.trees["species"])
        patterns: dict[str, int] = {}
        palette, lit = [colours], [cylinder]
        for used in np.unique(geometry.trees["species"]) if looks else ():
            look, (rows,) = looks[used], np.nonzero(species == used)
            if look.twig_habit:
                own = species[cylinder] == used
                fineness[own] = _FINENESS
                colours[count:][own[count:]] = young_colours(look, np.zeros(1))
            if not (look.contrast or look.old_bark_colour):
                continue
            bark["pattern"][rows] = patterns.setdefault(look.bark_pattern, len(patterns))
            bark["contrast"][rows] = look.contrast * np.minimum(radius_m[rows] / 0.04, 1)
            if look.old_bark_colour:
                z_m = np.column_stack([geometry.start_m[rows, 2], geometry.end_m[rows, 2]])
                height = z_m / heights_by_cylinder_m(geometry)[rows, None]
                old = old_shares(look, 2 * radii_m[rows], height)
                bark["near_old"][rows], bark["far_old"][rows] = old.T
                if look.bark_pattern in _CRACKED:
                    bark["contrast"][rows] *= 0.35 + 0.65 * old.mean(axis=1)
                aged = rows[old.any(axis=1)]
                colours[aged] = young_colours(look, 2 * radius_m[aged])
                bark["old_shape"][aged] = sum(map(len, palette)) + np.arange(len(aged))
                palette.append(np.tile(linear_colour(look.old_bark_colour), (len(aged), 1)))
                lit.append(aged)
        if patterns:
            length = lengths_m(geometry) / TILE_M
            # Each tree starts elsewhere in the tile, so that no two have their marks in one place.
            shift = geometry.per_cylinder(0.618 * geometry.trees["tree"] % 1)
            bark["far"][:count] = path_sum(geometry.parent_row, length) + 2 * shift
            bark["near"][:count] = bark["far"][:count] - length
            bark["middle"][:count], bark["radius"][:count] = 7 * shift, radius_m / TILE_M
        marks = [bark_marks(pattern) for pattern in patterns] or [np.ones((1, 1, 2), np.float32)]
        return cls(
            cylinder,
            np.concatenate([np.stack([geometry.start_m, geometry.end_m], axis=1), twigs.ends_m]),
            np.concatenate([radii_m, np.full((len(twigs.cylinder), 2), _TWIG_RADIUS_M, "f4")]),
            fineness,
            bark,
            np.stack(marks),
            np.concatenate(palette),
            skylight[np.concatenate(lit)],
        )

    def with_dead(self, dead: DeadWood, colours: Array, skylight: Array) -> "Tubes":
        """`colours` and `skylight` go by its cylinders."""
        bark = np.zeros(len(colours), BARK)
        bark["shape"] = len(self.colours) + np.arange(len(colours))
        bark["near"] = bark["middle"] = 0.618 * np.arange(len(bark)) % 1
        bark["far"] = bark["near"] + lengths_m(dead) / _DEAD_TILE_M
        bark["radius"] = dead.cylinders["diameter_m"] / 2 / _DEAD_TILE_M
        stem = self.bark[dead.cylinders["bearer"]]
        bark["pattern"], bark["contrast"] = stem["pattern"], np.sqrt(stem["contrast"])
        return Tubes(
            np.append(self.cylinder, dead.cylinders["bearer"]),
            np.concatenate([self.ends_m, np.stack([dead.start_m, dead.end_m], axis=1)]),
            np.concatenate([self.radii_m, _radii_m(dead)]),
            np.append(self.fineness, np.full(len(bark), _FINENESS, np.float32)),
            np.concatenate([self.bark, bark]),
            self.marks,
            np.concatenate([self.colours, colours]),
            np.append(self.skylight, skylight),
        )


def _radii_m(geometry: Geometry) -> Array:
    """At both ends. A segment tapers to the child that continues it."""
    radius_m = geometry.cylinders["diameter_m"] / 2
    following_m = radius_m[geometry.thickest_child] * (geometry.thickest_child >= 0)
    return np.column_stack([radius_m, np.maximum(following_m, 0.6 * radius_m)])
