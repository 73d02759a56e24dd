"""How much of the open wind's drag is felt at each height in the canopy."""

import math

import numpy as np

from treegrowth.core.compiling import Array, kernel


def exposure_by_layer(layer_lai: Array, shelter_per_lai: Array) -> Array:
    """The share of the open drag, by species and layer of voxels.

    The speed falls exponentially with the plot's leaf area above (Cionco 1965), and drag goes as
    its square.
    """
    exposure = np.empty((len(shelter_per_lai), len(layer_lai)), np.float32)
    _attenuate(layer_lai, shelter_per_lai, exposure)
    return exposure


@kernel
def _attenuate(layer_lai: Array, shelter_per_lai: Array, exposure: Array) -> None:
    above = 0.0
    for layer in range(len(layer_lai) - 1, -1, -1):
        for species in range(len(shelter_per_lai)):
            to_middle = above + layer_lai[layer] / 2
            exposure[species, layer] = math.exp(-2 * shelter_per_lai[species] * to_middle)
        above += layer_lai[layer]
