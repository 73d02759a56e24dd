"""Warns of a scan that is sound, but has the shape that a wrong unit or axis would give it."""

import warnings
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from treegrowth.core.cylinder_model import CylinderModel

_STEEPEST_LEAN = 3  # of the wood's centre: metres to the side for each metre up


def warn_of_odd_shapes(trees: Sequence[CylinderModel], path: Path) -> None:
    """A unit or an axis is wrong for a whole file, so most of its trees must show the fault."""
    for fault_of in (_too_thick, _fallen):
        faults = [(tree, fault) for tree in trees if (fault := fault_of(tree))]
        if 2 * len(faults) > len(trees):
            tree, fault = faults[0]
            warnings.warn(f"{path}: tree {tree.number} {fault}", stacklevel=3)


def _too_thick(tree: CylinderModel) -> str | None:
    extent_m = np.ptp(np.vstack([tree.start_m[:1], tree.end_m]), axis=0).max()
    if (thickest_m := tree.diameter_m.max()) < extent_m / 2:
        return None
    remedy = "give its radii in metres, or name their unit, as in 'radius (cm)'"
    return f"is {thickest_m:.3g} m thick and spans only {extent_m:.3g} m; {remedy}"


def _fallen(tree: CylinderModel) -> str | None:
    middles_m = (tree.start_m + tree.end_m) / 2 - tree.start_m[0]
    x_m, y_m, z_m = np.average(middles_m, axis=0, weights=tree.volume_m3)
    if np.hypot(x_m, y_m) <= _STEEPEST_LEAN * z_m:
        return None
    return "lies on its side; if it stood upright, save it with z up"
