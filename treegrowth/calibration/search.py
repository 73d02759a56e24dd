"""Finds the parameters that meet the aims best, from few and noisy trials.

Each round grows a cloud of species around the best guess, fits every figure as a plane over the
logarithms of the parameters, and moves to the least cost on those planes. The planes average out
the noise of small plots, so a hundred trials do what a blind search needs thousands for.
"""

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares
from scipy.stats import ortho_group

from treegrowth.calibration.aims import Aim
from treegrowth.calibration.targets import Targets
from treegrowth.calibration.trials import Figures
from treegrowth.core.compiling import Array


class Free(NamedTuple):
    """A parameter that is fitted. All widths are in natural logarithms."""

    doubt: float  # a move this far from its starting value costs one unit
    probe: float  # how far the cloud spreads
    low: float
    high: float


# Those of them that a species has are fitted.
FREE = {
    "photosynthesis.efficiency_kg_mj": Free(0.5, 0.1, 1e-4, 5e-3),
    "photosynthesis.absorbed_share": Free(0.2, 0.1, 0.3, 0.95),
    "wood.upkeep_kg_m3": Free(0.9, 0.4, 3, 80),  # with less, old stands never stop thickening
    "leaves.area_m2": Free(0.2, 0.15, 0.11, 1),  # smaller ones cost segments, and so time
    "leaves.mass_per_area_kg_m2": Free(0.15, 0.1, 0.02, 0.5),
    "shedding.least_light": Free(0.4, 0.2, 0.005, 0.3),
    "shedding.autonomy_kg": Free(0.8, 0.4, 0.002, 5),
    "branching.shoot_m_yr": Free(0.5, 0.08, 0.2, 30),
    "branching.reach_m": Free(0.4, 0.08, 4, 140),
    "branching.juvenile_m": Free(0.7, 0.2, 0.05, 20),
    "branching.lateral_vigour": Free(0.25, 0.1, 0.08, 0.9),
    "branching.lateral_resistance": Free(0.6, 0.25, 0.01, 20),
    "branching.spreading": Free(0.6, 0.3, 0.05, 4),
    "branching.crowded_shade": Free(0.4, 0.15, 0.03, 0.9),
    "shedding.least_share": Free(0.4, 0.3, 0.002, 0.08),  # more leaves a broadleaf sapling bare
}

# Trees' sizes cannot tell these apart, yet they set how many trees survive. So each is held nearer
# to its start, unless the data are of stands or have its measure.
_SHOWN_BY = {
    "photosynthesis.absorbed_share": None,
    "wood.upkeep_kg_m3": None,
    "shedding.least_light": None,
    "leaves.area_m2": "leaf_mass_kg",
    "leaves.mass_per_area_kg_m2": "leaf_mass_kg",
    "branching.crowded_shade": "leaf_mass_kg",
    "branching.lateral_vigour": "crown_width_m",
    "branching.lateral_resistance": "crown_width_m",
    "branching.spreading": "crown_width_m",
    "shedding.autonomy_kg": "crown_base_m",
    "shedding.least_share": "crown_base_m",
}
_HELD_DOUBT = 0.25  # of the usual one

_LONGEST_MOVE = 2.5  # in probes, each round
_MEMORY = 0.5  # the weight of a round, against that of the next
_RIDGE = 0.5

Parameters = dict[str, float]


def unshown_by(targets: Targets) -> set[str]:
    """The parameters that these data say little about."""
    measured = {name for size_class in targets.classes for name in size_class.measures}
    return set() if targets.plots else {k for k, name in _SHOWN_BY.items() if name not in measured}


def trial_count(parameters: int, rounds: int) -> int:
    """The trials that a search takes."""
    return 2 * parameters + (rounds - 1) * 2 * ((parameters + 1) // 2)


def search(
    start: Mapping[str, float],
    aims: Sequence[Aim],
    try_out: Callable[[list[Parameters]], list[Figures]],
    rounds: int,
    seed: int,
    held: Collection[str] = (),
) -> Parameters:
    """The best values of some `FREE` parameters. `try_out` gives the figures of each candidate.

    Those that are `held` cost more to move.
    """
    doubt, probe, low, high = np.array([FREE[key] for key in start]).T
    doubt *= [_HELD_DOUBT if key in held else 1 for key in start]
    given = np.where((values := np.array(list(start.values()))) > 0, values, low)
    low, high = np.minimum(low, given), np.maximum(high, given)  # a start may stay where it is
    origin = np.log(given) / probe
    bounds = np.log(low) / probe, np.log(high) / probe
    generator = np.random.default_rng(seed)
    best = origin
    points, outcomes = np.empty((0, len(start))), np.empty((0, len(aims)))
    weights = np.empty(0)

    def parameters_at(point: Array) -> Parameters:
        values = np.exp(point * probe)
        return {key: float(f"{value:.3g}") for key, value in zip(start, values, strict=True)}

    for done in range(rounds):
        spokes = ortho_group.rvs(len(start), random_state=generator) * np.sqrt(len(start))
        spokes *= 1 - 0.4 * done / rounds
        # The first round finds every slope. The later ones keep them true with half the trials.
        spokes = spokes[: (len(start) + 1) // 2] if done else spokes
        cloud = np.clip(best + np.concatenate([spokes, -spokes]), *bounds)
        tried = try_out([parameters_at(point) for point in cloud])
        scaled = [[aim.scaled(each.get(aim.figure, np.nan)) for aim in aims] for each in tried]
        points, outcomes = np.concatenate([points, cloud]), np.concatenate([outcomes, scaled])
        weights = np.concatenate([weights * _MEMORY, np.ones(len(cloud))])
        planes = _fit_planes(points - best, outcomes, weights)
        reach = np.clip(
            [-_LONGEST_MOVE, _LONGEST_MOVE], *(end[:, None] - best[:, None] for end in bounds)
        )
        prior = (best - origin, probe / doubt)
        best = best + _best_move(planes, aims, prior, reach.T)
    return parameters_at(best)


def _fit_planes(offsets: Array, outcomes: Array, weights: Array) -> Array:
    """For each figure its value at the centre and its slopes, or NaN if too few trials gave it."""
    design = np.column_stack([np.ones(len(offsets)), offsets])
    ridge = np.diag([0, *[_RIDGE] * offsets.shape[1]])
    planes = np.full((outcomes.shape[1], design.shape[1]), np.nan)
    for figure, values in enumerate(outcomes.T):
        known = np.isfinite(values)
        if weights[known].sum() > weights.sum() / 3:
            weighted = design[known].T * weights[known]
            planes[figure] = np.linalg.solve(
                weighted @ design[known] + ridge, weighted @ values[known]
            )
    return planes


def _best_move(
    planes: Array, aims: Sequence[Aim], prior: tuple[Array, Array], reach: Array
) -> Array:
    """The move within `reach` with the least cost, that of leaving the start included."""
    moved, cost_per_probe = prior

    def residuals(move: Array) -> Array:
        expected = planes[:, 0] + planes[:, 1:] @ move
        pairs = zip(aims, expected, strict=True)
        costs = [cost for aim, value in pairs if np.isfinite(value) for cost in aim.costs(value)]
        return np.concatenate([costs, (moved + move) * cost_per_probe])

    return np.asarray(least_squares(residuals, reach.mean(axis=0), bounds=tuple(reach)).x)
