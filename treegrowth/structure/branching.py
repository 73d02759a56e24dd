"""How a tree branches: its angles, its forks, and the exponents that theories predict."""

import math
from dataclasses import dataclass

import numpy as np

from treegrowth.core.ancestry import (
    path_sum,
    roots_of,
    subtree_max,
    subtree_sum,
)
from treegrowth.core.compiling import Array
from treegrowth.core.cylinder_model import CylinderModel

_FEWEST_LINKS = 5  # for an exponent: those of two forks
_LEAST_ARM = 0.5  # of the thicker arm's diameter, for a fork to be a major one


@dataclass(frozen=True)
class Branches:
    """A tree's axes other than its stem. Each array has a value for each of them."""

    order: Array
    diameter_m: Array  # at the base
    length_m: Array
    volume_m3: Array  # without what it bears
    angle_deg: Array  # from the cylinder that bears it
    height_m: Array  # of the base


def branches_of(tree: CylinderModel) -> Branches:
    """The branches. Cylinders of no length, which digitised trees have, are passed over."""
    has_length = tree.length_m > 0
    rows = np.flatnonzero(has_length & (tree.axis > 0))
    axes, first = np.unique(tree.axis[rows], return_index=True)
    base, bearer = rows[first], roots_of(np.where(has_length, -1, tree.parent))[tree.parent[axes]]
    along, parents = (tree.end_m[each] - tree.start_m[each] for each in (base, bearer))
    across = np.linalg.norm(np.cross(along, parents), axis=1)
    angle_deg = np.degrees(np.arctan2(across, (along * parents).sum(axis=1)))
    return Branches(
        tree.branch_order[base],
        tree.diameter_m[base],
        np.bincount(tree.axis, tree.length_m)[axes],
        np.bincount(tree.axis, tree.volume_m3)[axes],
        np.where(has_length[bearer], angle_deg, np.nan),
        tree.start_m[base, 2] - tree.start_m[0, 2],
    )


def branch_measures(branches: Branches, least_diameter_m: float) -> dict[str, float]:
    """Of the branches whose base reaches the diameter. A limb is one that leaves the stem."""
    counted = branches.diameter_m >= least_diameter_m
    limbs = counted & (branches.order == 1)
    return {
        "branches": int(counted.sum()),
        "limbs": int(limbs.sum()),
        "highest_order": int(branches.order[counted].max(initial=0)),
        "thickest_limb_m": float(branches.diameter_m[limbs].max()) if limbs.any() else math.nan,
        "branch_angle_deg": median(branches.angle_deg[counted]),
        "limb_angle_deg": median(branches.angle_deg[limbs]),
    }


def fork_measures(tree: CylinderModel, reach_m: Array, least_diameter_m: float) -> dict[str, float]:
    """Of the tree that is left when all that bears no wood of this diameter is cut off.

    A link is the wood from one fork to the next, or to a tip.
    """
    parent, diameter_m, count = tree.parent, tree.diameter_m, len(tree)
    kept = subtree_max(parent, diameter_m) >= least_diameter_m
    borne = np.flatnonzero(kept & (parent >= 0))
    children = np.bincount(parent[borne], minlength=count)
    is_tip, forks = kept & (children == 0), np.flatnonzero(children > 1)
    link = roots_of(np.where(kept & (children[parent] == 1), parent, -1))
    link_m, link_m3 = (np.bincount(link, each, count) for each in (tree.length_m, tree.volume_m3))
    links = np.flatnonzero(kept & (link == np.arange(count)))

    def ratio_at_forks(values: Array) -> float:
        """The median, over the forks, of the children's geometric mean over the parent's value."""
        logs = _logarithms(values)
        means = np.bincount(parent[borne], logs[borne], count)[forks] / children[forks]
        return median(np.exp(means - logs[forks]))

    area_m2 = _positive(diameter_m**2)
    children_m2 = np.bincount(parent[1:], diameter_m[1:] ** 2, count)
    paths_m = path_sum(parent, tree.length_m)[is_tip]
    all_tips = subtree_sum(parent, is_tip)
    tips = all_tips[links]
    link_area_m2 = link_m3[links] / _positive(link_m[links])
    leaves_m2 = subtree_sum(parent, tree.leaf_area_m2)[links]
    return {
        "forks": len(forks),
        "path_fraction": float(paths_m.mean() / paths_m.max()) if paths_m.any() else math.nan,
        "radius_ratio": ratio_at_forks(diameter_m),
        "length_ratio": ratio_at_forks(link_m[link]),
        "area_ratio": median(children_m2[forks] / area_m2[forks]),
        "radius_exponent": _exponent(tips, np.sqrt(link_area_m2)),
        "length_exponent": _exponent(tips, link_m[links]),
        "reach_exponent": _exponent(diameter_m[links], reach_m[links]),
        "leaf_exponent": _exponent(area_m2[links], leaves_m2),
        "link_exponent": _exponent(all_tips, _major_links_m(tree)),
    }


def _major_links_m(tree: CylinderModel) -> Array:
    """At its first cylinder, the length of the wood from one major fork to the next, or to a tip.

    Cutting thin wood away joins up thin links more than thick ones, which flattens their exponent.
    A fork is major by its own proportions, so these links are found alike at every size.
    """
    parent, diameter_m, count = tree.parent, tree.diameter_m, len(tree)
    thickest_m = np.zeros(count)
    np.maximum.at(thickest_m, parent[1:], diameter_m[1:])
    is_arm = (parent >= 0) & (diameter_m >= _LEAST_ARM * thickest_m[parent])
    arms = np.bincount(parent[is_arm], minlength=count)
    return np.bincount(
        roots_of(np.where(is_arm & (arms[parent] == 1), parent, -1)), tree.length_m, count
    )


def reaches_m(tree: CylinderModel) -> Array:
    """The length of the longest path from each cylinder's start to a tip."""
    path_m = path_sum(tree.parent, tree.length_m)
    return np.asarray(subtree_max(tree.parent, path_m) - path_m + tree.length_m)


def median(values: Array) -> float:
    """Of the values that are not NaN."""
    known = values[~np.isnan(values)]
    return float(np.median(known)) if len(known) else math.nan


def slope(x: Array, y: Array, weights: Array | None = None) -> float:
    """By least squares. NaN if x does not vary."""
    if len(x) < 2 or np.ptp(x) < 1e-6:
        return math.nan
    centred = x - np.average(x, weights=weights)
    return float(np.average(centred * y, weights=weights) / np.average(centred**2, weights=weights))


def _exponent(x: Array, y: Array) -> float:
    """Least squares, since the least diameter selects on x, and that would bias any other line."""
    logs = _logarithms(np.array([x, y]))
    logs = logs[:, ~np.isnan(logs).any(axis=0)]
    return slope(*logs) if logs.shape[1] >= _FEWEST_LINKS else math.nan


def _positive(values: Array) -> Array:
    return np.where(values > 1e-18, values, np.nan)


def _logarithms(values: Array) -> Array:
    return np.asarray(np.log(_positive(values)))
