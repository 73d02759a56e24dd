"""The objective: what each figure of a trial should be, and what missing it costs."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

from treegrowth.calibration.targets import STAND_MEASURES, Spread, Targets
from treegrowth.core.errors import InputError, suggest

# Leaving the allowed range costs this much more than straying within it.
_WALL, _FIRM_WALL = 2.0, 8.0
_MARGIN = 1.05  # a range is entered by this factor, since every trial is noisy
_FULL_WEIGHT_TREES = 30
_LEAST_WIDTH = 0.12  # in logarithms: a class from one stand hides how much stands differ


@dataclass(frozen=True)
class Aim:
    """A figure is drawn toward `centre`, if there is one, and held between `low` and `high`.

    `below` and `above` are the misses that cost one unit. They are in logarithms if `in_logs`.
    """

    figure: str
    below: float
    above: float
    centre: float | None = None
    low: float | None = None
    high: float | None = None
    in_logs: bool = True
    firm: bool = False  # a constraint, which no measurement may outweigh

    def scaled(self, value: float) -> float:
        """A value on the scale in which misses are counted."""
        if not self.in_logs:
            return value
        return math.log(value) if value > 0 else math.nan

    def costs(self, scaled: float) -> tuple[float, float]:
        """The two residuals of a scaled value: from the centre, and from the allowed range."""
        pull = 0.0 if self.centre is None else scaled - self.scaled(self.centre)
        under = 0.0 if self.low is None else min(0.0, scaled - self.scaled(self.low))
        over = 0.0 if self.high is None else max(0.0, scaled - self.scaled(self.high))
        misses = (
            pull / (self.below if pull < 0 else self.above),
            under / self.below + over / self.above,
        )
        if self.firm:
            return misses[0], _FIRM_WALL * misses[1]
        return _softened(misses[0]), _softened(_WALL * misses[1])

    def holds(self, value: float) -> bool:
        """Whether a value is known and within the allowed range."""
        return math.isfinite(self.scaled(value)) and self.costs(self.scaled(value))[1] == 0


def _softened(miss: float) -> float:
    """A miss whose square grows only linearly when large, so one odd class cannot rule the fit."""
    return miss / math.sqrt(math.hypot(1, miss / 2))


_constraint = partial(Aim, firm=True)

# What a fitted species is held to, whatever the table holds.
CONSTRAINTS = {
    "self-thinning slope": _constraint("thinning_slope", 0.3, 0.3, -1.6, -1.9, -1.4, in_logs=False),
    "greatest basal area, m2/ha": _constraint("basal_area_m2_ha", 0.1, 0.1, high=72),
    "crown width over dbh in the open": _constraint("open_breadth", 0.15, 0.15, low=14, high=38),
    "live crown in the open, of height": _constraint("open_crown", 0.05, 0.05, low=0.75),
    "share of lone trees alive": _constraint("survival", 0.1, 0.1, low=0.99, in_logs=False),
    # No fitted parameter sets these, so they are checked on the result alone.
    "lean to northern light, in crown widths": _constraint(
        "lean", 0.005, 0.005, low=0.005, in_logs=False
    ),
    "centre of mass at 30 over 20 m/s": _constraint("lowering", 0.05, 0.05, high=0.98),
    "slenderness at 30 over 20 m/s": _constraint("slimming", 0.05, 0.05, high=0.98),
}

Limits = Sequence[float | None] | None


def constraints_with(changes: Mapping[str, Limits]) -> dict[str, Aim]:
    """`changes` gives a figure its [low, high], or None to drop it. `all` stands for each."""
    name_of = {aim.figure: name for name, aim in CONSTRAINTS.items()}
    constraints = dict(CONSTRAINTS)
    for figure, limits in changes.items():
        if figure not in (*name_of, "all"):
            raise InputError(
                f"is no constraint; {suggest(figure, [*name_of, 'all'])}", key=(figure,)
            )
        if limits is None:
            for name in name_of.values() if figure == "all" else [name_of[figure]]:
                constraints.pop(name, None)
            continue
        aim = CONSTRAINTS.get(name_of.get(figure, ""))
        ends = list(limits) if isinstance(limits, list | tuple) else []
        given = [end for end in ends if end is not None]
        least = 0 if aim and aim.in_logs else -math.inf
        usable = all(isinstance(end, int | float) and least < end < math.inf for end in given)
        if not (aim and len(ends) == 2 and usable and given == sorted(given)):
            problem = "must be [low, high] in rising order, with null for no limit, or null alone"
            raise InputError(f"{problem} to drop it", key=(figure,))
        constraints[name_of[figure]] = replace(aim, centre=None, low=ends[0], high=ends[1])
    return constraints


def aims_of(targets: Targets, constraints: Mapping[str, Aim]) -> list[Aim]:
    """The whole objective: sizes, slopes, branches, stands and the constraints."""
    bounds = [
        Aim(b.figure, b.tolerance, b.tolerance, b.centre, b.low, b.high) for b in targets.bounds
    ]
    slack = 1 / targets.size_weight
    sizes = [replace(a, below=a.below * slack, above=a.above * slack) for a in _size_aims(targets)]
    return [*sizes, *_survey_aims(targets), *bounds, *constraints.values()]


def _size_aims(targets: Targets) -> Iterator[Aim]:
    for number, size_class in enumerate(targets.classes):
        for name, spread in size_class.measures.items():
            figure, (least, _, median, _, most) = f"{name}/{number}", spread.percentiles
            if size_class.ages_yr:  # trees of known age are those of the very stands that are grown
                error = math.log(most / least) / 2.5 / math.sqrt(spread.n)
                yield Aim(figure, max(error, 0.02), max(error, 0.02), median)
                continue
            yield _spread_aim(figure, spread)
            if targets.firm_sizes and spread.n >= 10:
                yield _constraint(figure, 0.1, 0.1, None, least * _MARGIN, most / _MARGIN)
    if targets.classes and not targets.plots:
        yield Aim("largest", 0.15, 0.15, low=targets.classes[-1].at)
    for name, slope in targets.slopes.items():
        low, high = slope_range(slope.pooled, slope.studies)
        if low > 0 and targets.scale != "age_yr":
            ends = low * _MARGIN, high / _MARGIN
            yield Aim(name, 0.15, 0.15, slope.pooled, *ends)
            if targets.firm_sizes:
                yield _constraint(name, 0.05, 0.05, None, *ends)
    if targets.branch_share:
        yield _spread_aim("branch_share", targets.branch_share)
        yield Aim("branch_share", 0.1, 0.1, low=0.1, high=0.27)


def _survey_aims(targets: Targets) -> Iterator[Aim]:
    """A plot of many surveys counts for no more than one of six."""
    for number, plot in enumerate(targets.plots):
        slack = math.sqrt(max(1, len(plot.surveys) / 6))
        for survey in plot.surveys:
            for name, value in survey.measures.items():
                if not (name == "stems_ha" and plot.thinned):
                    width = STAND_MEASURES[name] * slack / plot.weights.get(name, 1)
                    yield Aim(f"{name}@{number}@{survey.age_yr}", width, width, value)


def slope_range(pooled: float, studies: tuple[float, float] | None) -> tuple[float, float]:
    """Within 15% of the pooled slope, or else within the range that single studies give."""
    ends = (0.85 * pooled, 1.15 * pooled, *(studies or ()))
    return min(ends), max(ends)


def _spread_aim(figure: str, spread: Spread) -> Aim:
    """The edge of the middle half costs two units, or less where few trees were measured."""
    least, lower, median, upper, most = spread.percentiles
    doubt = math.sqrt(max(1, _FULL_WEIGHT_TREES / spread.n)) / 2
    below, above = (max(abs(math.log(q / median)), _LEAST_WIDTH) * doubt for q in (lower, upper))
    return Aim(figure, below, above, median, math.sqrt(least * lower), math.sqrt(upper * most))
