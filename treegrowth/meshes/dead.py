"""How dead branches look: grey, bare tubes."""

from dataclasses import replace

import numpy as np

from treegrowth.core.geometry import Geometry
from treegrowth.meshes.rings import Rings
from treegrowth.meshes.surface import Surface
from treegrowth.meshes.tubes import Net, make_tubes
from treegrowth.scene.parts.look import Look
from treegrowth.structure.axes import Axes
from treegrowth.structure.dead_wood import dead_wood_of

_WEATHERED, _WEATHERED_SHARE = "#8a867d", 0.7
_SPIKE_TRIANGLES = 4
_SPIKE_WIDTH = 1.4  # of its base, so that it shows nearly as much as the tube that it stands for


def dead_colour(look: Look) -> str:
    """Grey, with something of the twigs' colour."""
    grey, own = (
        np.array(list(bytes.fromhex(code[1:])))
        for code in (_WEATHERED, look.twig_colour or look.bark_colour)
    )
    return "#" + bytes(np.rint(own + _WEATHERED_SHARE * (grey - own)).astype(np.uint8)).hex()


def dead_surface(tree: Geometry, sides: tuple[int, int], triangles: float) -> Surface | None:
    """Tubes with the volume of one tree's dead wood or, if those do not fit, a spike for each."""
    if tree.dead is None or not len(tree.dead) or triangles < _SPIKE_TRIANGLES:
        return None
    wood = dead_wood_of(tree)
    surface = make_tubes(wood, Axes.of(wood), sides)
    if len(surface.faces) > triangles:
        wood = dead_wood_of(tree, min(triangles // _SPIKE_TRIANGLES, len(tree.dead)))
        rings, count = Rings.of(wood, Axes.of(wood)), len(wood.cylinders)
        net = Net.over(rings, np.full(count, 3), np.ones(count, bool))
        radius_m = wood.cylinders["diameter_m"][rings.cylinder] / 2
        surface = net.surface(_SPIKE_WIDTH * radius_m[net.ring])
    return replace(surface, cylinder=wood.cylinders["bearer"][surface.cylinder])
