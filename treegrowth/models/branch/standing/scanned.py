"""Gives a scanned tree the twigs, leaves and buds that a scan lacks."""

from typing import Any

import numpy as np

from treegrowth.core.compiling import Array, Record, kernel
from treegrowth.core.cylinder_model import CylinderModel, path_sums
from treegrowth.models.branch.engine.budget import note_incomes
from treegrowth.models.branch.engine.established import Established
from treegrowth.models.branch.engine.records import BUCKLED, STARVED, World, tables_of
from treegrowth.models.branch.engine.traits import traits_of
from treegrowth.models.branch.rules.branching._buds import lateral_share
from treegrowth.models.branch.rules.mechanics import weigh
from treegrowth.scene.parts.scanned import recut

# Twigs are added until the leaves would absorb what this many layers of black ones do.
_OPTICAL_DEPTH = 2.5
_MOST_TWIGS_ON_SEGMENT = 3


def in_leaf(scan: CylinderModel, species: Any, age_yr: int, seed: list[int]) -> Established:
    """The ends of its branches bear leaves, and short twigs stand near those ends."""
    length_m, leaves = species.segment.length_m, species.leaves
    parent, direction, diameter_m = recut(scan, length_m)
    generator, count = np.random.Generator(np.random.PCG64(seed)), len(parent)
    end_m = np.column_stack([path_sums(parent, length_m * along) for along in direction.T])
    nearest, farthest = _steps_to_tips(parent)
    leafy = nearest < leaves.segments
    leafy &= (nearest == 0) | (farthest < 3 * leaves.segments)
    wanted_m2 = _OPTICAL_DEPTH * _shadow_m2(end_m) / max(species.photosynthesis.absorbed_share, 0.1)
    places = np.repeat(np.flatnonzero(farthest < 3 * leaves.segments), _MOST_TWIGS_ON_SEGMENT)
    places = places[nearest[places] > 0]
    places = places[np.argsort(nearest[places] * generator.random(len(places)))]
    lacking = max(0, round(wanted_m2 / leaves.area_m2) - int(np.count_nonzero(leafy)))
    # A scan of a tall tree has few ends, so its twigs must be longer.
    joints = int(np.clip(np.ceil(3 * lacking / max(len(places), 1)), 1, leaves.segments))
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
    buds = {
        "vigour_share": _vigour_shares(parent, species),
        "phase": generator.integers(256, size=count + len(bearers)),
    }
    return Established(
        parent,
        with_twigs(direction, twigs),
        with_twigs(diameter_m, species.segment.diameter_m),
        with_twigs(leaves.area_m2 * leafy, leaves.area_m2),
        with_twigs(np.round(age_yr * (farthest + 1) / (farthest[0] + 1)).clip(1), 1),
        buds,
    )


@kernel
def settle(tree: Record, species: Record, world: World, chosen: Array, fates: Array) -> None:
    """A step: bare the twigs that the tree would shed at once, and note what else awaits it."""
    if not chosen[tree.number]:
        return
    segments, scratch = tables_of(tree, world)
    world.rules.income.photosynthesise(tree, segments, scratch, species, world)
    note_incomes(segments, scratch, species)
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
        fates[tree.number] = BUCKLED
    elif not kept_m2:
        fates[tree.number] = STARVED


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


def _vigour_shares(parent: Array, species: Any) -> Array:
    """A lateral has the share of its parent's vigour that it would have had if it had grown."""
    rule = traits_of([species.branching.numbers(species)])[0]
    path_m = path_sums(parent, np.full(len(parent), species.segment.length_m))
    shares = np.array([lateral_share(each_m, rule) for each_m in path_m[parent]])
    shares[np.unique(parent, return_index=True)[1]] = 1
    return shares
