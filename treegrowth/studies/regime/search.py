"""Chooses the plans to grow: by CMA-ES (Hansen 2016), then by small steps from the best.

A generation grows on one seed, so that chance does less to its ranking. A plan that leads is then
grown on the other seeds of the search.
"""

import math
from collections.abc import Callable, Generator, Iterable

import numpy as np

from treegrowth.studies.experiment import Grown, Treatment
from treegrowth.studies.regime.judging import Judge, Yearly, runs_by_plan
from treegrowth.studies.regime.plans import Choices, Plan, Point

SEEDS = 2
MOST_FINALISTS = 9
_GENERATION, _EVOLVING_SHARE, _LEADERS = 12, 0.6, 4

Steps = Generator[list[Treatment], Grown, None]


class PlanSearch:
    """`treatment` makes the run of a plan on one of the seeds."""

    def __init__(
        self, choices: Choices, judge: Judge, treatment: Callable[[Plan, int], Treatment]
    ) -> None:
        self.choices, self.judge, self._treatment = choices, judge, treatment
        self._points: dict[Plan, Point] = {}
        self._tried: set[tuple[Plan, int]] = set()
        self._runs: dict[Plan, dict[int, Yearly]] = {}

    def try_all(self) -> Steps:
        for seed in range(SEEDS):
            yield from self._grow(self.choices.every_point(), seed)

    def search(self, runs: int, seed: int) -> Steps:
        """With about so many runs."""
        # Wide and pruned often rivals close and thinned, and no slope leads from one to the other.
        if 3 * len(plain := self.choices.unthinned()) <= runs:
            yield from self._grow(plain, 0)
        yield from self._evolve(round(_EVOLVING_SHARE * runs) - len(self._tried), seed)
        best = None
        while True:
            for own in range(SEEDS):
                yield from self._grow(map(self._points.get, self._ranked()[:_LEADERS]), own)
            leader = next(iter(self._ranked(whole=True)), None)
            if leader in (None, best) or len(self._tried) >= runs:
                return
            best = leader
            yield from self._grow(self.choices.around(self._points[best]), 0)

    def finalists(self) -> list[Plan]:
        """The leaders, the best of them left untended, and the best in other markets."""
        if not (ranked := self._ranked(whole=True)):
            return []
        plans = [
            *ranked[:_LEADERS],
            self.choices.at(self.choices.untended(self._points[ranked[0]])),
        ]
        plans += [self._ranked(judge)[0] for judge in self.judge.other_markets().values()]
        return list(dict.fromkeys([*plans, *ranked]))[:MOST_FINALISTS]

    def _evolve(self, runs: int, seed: int) -> Steps:
        from cmaes import CMA

        shape = np.array(self.choices.shape)
        size = len(shape)
        bounds = np.tile([0.0, 1.0], (size, 1))
        optimiser = CMA(
            np.full(size, 0.5), 0.3, bounds, seed=seed % 2**32, population_size=_GENERATION
        )
        for generation in range(math.ceil(runs / _GENERATION)):
            asked = [optimiser.ask() for _ in range(_GENERATION)]
            points = [tuple(np.minimum(x * shape, shape - 1).astype(int).tolist()) for x in asked]
            yield from self._grow(points, generation % SEEDS)
            values = [self._value_on(self.choices.at(p), generation % SEEDS) for p in points]
            # Only the order counts. Where nothing is allowed, the sooner done the safer.
            ends_yr = [self.choices.at(point).last_year for point in points]
            order = np.lexsort(np.array([ends_yr, np.negative(values)]))
            optimiser.tell([(asked[i], float(rank)) for rank, i in enumerate(order)])

    def _grow(self, points: Iterable[Point | None], seed: int) -> Steps:
        plans = {self.choices.at(point): point for point in points if point}
        self._points = plans | self._points
        # In order, so that plans with a shared past follow each other.
        if missing := sorted(plan for plan in plans if (plan, seed) not in self._tried):
            self._tried.update((plan, seed) for plan in missing)
            grown = yield [self._treatment(plan, seed) for plan in missing]
            for plan, (run,) in runs_by_plan(grown, "search").items():
                self._runs.setdefault(plan, {})[seed] = run

    def _value_on(self, plan: Plan, seed: int) -> float:
        run = self._runs.get(plan, {}).get(seed)
        return self.judge.best(plan, [run] if run else [])[0]

    def _ranked(self, judge: Judge | None = None, whole: bool = False) -> list[Plan]:
        """The allowed plans, best first. If `whole`, only those that were tried on every seed."""
        values = {
            plan: (judge or self.judge).best(plan, list(runs.values()))[0]
            for plan, runs in self._runs.items()
            if not whole or all((plan, seed) in self._tried for seed in range(SEEDS))
        }
        return sorted((p for p in values if values[p] > -math.inf), key=lambda p: -values[p])
