"""Gives a scanned tree the twigs, leaves and buds that a scan lacks."""

from typing import Any

import numpy as np

from treegrowth.core.ancestry import (
    path_sum,
)
from treegrowth.core.compiling import Array, Record, kernel
from treegrowth.core.cylinder_model import CylinderModel
from treegrowth.core.simd.functions import private
from treegrowth.models.branch.engine.records import BUCKLED, STARVED, World, tables_of
from treegrowth.models.branch.initial.established import Established
from treegrowth.models.branch.rules.mechanics import weigh
from treegrowth.models.branch.year import earn
from treegrowth.scene.parts.scanned import recut

# Twigs are added until the leaves would absorb what this many layers of black ones do.
_OPTICAL_DEPTH = 2.5
_MOST_TWIGS_ON_SEGMENT = 3
_LEAFY_M = 1.1  # of the end of a branch
# Leaf area over basal area. Few trees in BAAD (Falster et al. 2015) have more.
_MOST_LEAF_M2_PER_M2 = 5000
# A scan sees little of a tall tree's top, and fits wood there that is too thin to stand.
_TOP_TAPER_M_M, _TOP_DIAMETER_M = 0.01, 0.04


def in_leaf(scan: CylinderModel, species: Any, age_yr: int, seed: list[int]) -> Established:
    """The ends of its branches bear leaves, and short twigs stand near those ends."""
    length_m, leaves = species.segment.length_m, species.leaves
    parent, direction, diameter_m = recut(scan, length_m)
    generator, count = np.random.Generator(np.random.PCG64(seed)), len(parent)
    end_m = path_sum(parent, length_m * direction)
    nearest, farthest = _steps_to_tips(parent)
    leafy_segments = leaves.segments if species.is_released else round(_LEAFY_M / length_m + 0.5)
    leafy = nearest < leafy_segments
    leafy &= (nearest == 0) | (farthest < 3 * leafy_segments)
    wanted_m2 = _OPTICAL_DEPTH * _shadow_m2(end_m) / max(leaves.shading_share(species, 1), 0.1)
    most_m2 = _MOST_LEAF_M2_PER_M2 * np.pi / 4 * np.fmax(scan.dbh_m, diameter_m[0] / 2) ** 2
    wanted_m2 = min(wanted_m2, most_m2)
    leaf_m2 = leafy * min(leaves.area_m2, most_m2 / np.count_nonzero(leafy))
    diameter_m = _with_sound_top(parent, diameter_m, length_m)
    places = np.repeat(np.flatnonzero(farthest < 3 * leafy_segments), _MOST_TWIGS_ON_SEGMENT)
    places = places[nearest[places] > 0]
    places = places[np.argsort(nearest[places] * generator.random(len(places)))]
    lacking = max(0, round(wanted_m2 / leaves.area_m2) - int(np.count_nonzero(leafy)))
    # A scan of a tall tree has few ends, so its twigs must be longer.
    joints = int(np.clip(np.ceil(3 * lacking / max(len(places), 1)), 1, leafy_segments))
    bearers = places[: lacking // joints]
    twigs = direction[bearers] + generator.normal(size=(len(bearers), 3))
    twigs /= np.linalg.norm(twigs, axis=1, keepdims=True)
    twig_m, base_m = joints * length_m, end_m[bearers, 2]
    twigs[:, 2] = np.clip(twig_m * twigs[:, 2], -base_m, scan.height_m - base_m) / twig_m
    twigs[:, :2] *= (np.sqrt(1 - twigs[:, 2] ** 2) / np.hypot(*twigs[:, :2].T).clip(1e-9))[:, None]
    twigs = np.tile(twigs, (joints, 1))
    bearers = np.concatenate([bearers, count + np.arange(len(twigs) - len(bearers))])

    def with_twigs(values: Array, twig: Any) -> Array:
        return np.concatenate([values, np.broadcast_to(twig, (len(bearers), *values.shape[1:]))])

    parent = with_twigs(parent, bearers)
    diameter_m = with_twigs(diameter_m, species.segment.diameter_m)
    buds = species.branching.fields_of_scanned(parent, diameter_m, length_m, generator)
    return Established(
        parent,
        with_twigs(direction, twigs),
        diameter_m,
        with_twigs(leaf_m2, leaves.area_m2),
        with_twigs(np.round(age_yr * (farthest + 1) / (farthest[0] + 1)).clip(1), 1),
        buds,
    )


@kernel
def settle(tree: Record, species: Record, world: World, chosen: Array, fates: Array) -> None:
    """A step: bare the twigs that the tree would shed at once, and note what else awaits it."""
    if not chosen[tree.row]:
        return
    segments, scratch = tables_of(tree, world)
    earn(private(tree), segments, scratch, species, world)  # on a copy, so that nothing is paid
    world.rules.shedding.doom(tree, segments, scratch, species, world)
    kept_m2 = 0.0
    for i in range(1, len(segments)):
        scratch[i].doomed |= scratch[segments[i].parent].doomed
        kept_m2 += 0.0 if scratch[i].doomed else segments[i].leaf_area_m2
    for i in range(len(segments) if kept_m2 else 0):
        if scratch[i].doomed:
            segments[i].leaf_area_m2 = 0
    weigh(tree, segments, scratch, species, world)
    if world.rules.mechanics.buckles(tree, segments, scratch, species, world):
        fates[tree.row] = BUCKLED
    elif not kept_m2:
        fates[tree.row] = STARVED


def _steps_to_tips(parent: Array) -> tuple[Array, Array]:
    """From each segment to the nearest tip beyond it, and to the farthest."""
    has_children = np.bincount(parent[1:], minlength=len(parent)) > 0
    nearest, farthest = (has_children * len(parent)).tolist(), [0] * len(parent)
    for child, bearer in reversed(list(enumerate(parent.tolist()))[1:]):
        nearest[bearer] = min(nearest[bearer], nearest[child] + 1)
        farthest[bearer] = max(farthest[bearer], farthest[child] + 1)
    return np.array(nearest), np.array(farthest)


def _shadow_m2(end_m: Array) -> float:
    """The ground under the crown, as an ellipse."""
    return float(np.pi / 4 * np.ptp(end_m[:, 0]) * np.ptp(end_m[:, 1]))


def _with_sound_top(parent: Array, diameter_m: Array, length_m: float) -> Array:
    """The stem, which is the first run of segments, tapers to its tip at least so steeply."""
    stem = int(np.argmin([*(parent == np.arange(len(parent)) - 1), False]))
    least_m = np.minimum(_TOP_TAPER_M_M * length_m * np.arange(stem, 0, -1), _TOP_DIAMETER_M)
    least_m = np.minimum(least_m, diameter_m[0] / 4)
    return np.concatenate([np.maximum(diameter_m[:stem], least_m), diameter_m[stem:]])
