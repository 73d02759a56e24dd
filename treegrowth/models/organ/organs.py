"""The sizes and sink strengths of organs, after VirtualPlantLab's tutorial of a growth forest."""

import math

import numpy as np

from treegrowth.core.compiling import Record, kernel


@kernel
def internode_length_m(mass_kg: float, species: Record) -> float:
    """The length of a cylinder of this mass and of the species' slenderness."""
    volume_m3 = mass_kg / species.internode_density_kg_m3
    return float(np.cbrt(4 / math.pi * species.internode_slenderness**2 * volume_m3))


@kernel
def leaf_length_m(area_m2: float, species: Record) -> float:
    """The length of an ellipse of this area and of the species' slenderness."""
    return math.sqrt(4 / math.pi * species.leaf_slenderness * area_m2)


@kernel
def internode_sink(age_d: int, species: Record) -> float:
    """The density of an exponential distribution whose mean is the time of expansion."""
    return float(math.exp(-age_d / species.internode_expansion_d) / species.internode_expansion_d)


@kernel
def leaf_sink(age_d: int, species: Record) -> float:
    """In proportion to the Beta(2, 5) density over the time of expansion; 0 before and after it."""
    x = age_d / species.leaf_expansion_d
    return float(species.leaf_sink_strength * 30 * x * (1 - x) ** 4) if 0 < x < 1 else 0.0
