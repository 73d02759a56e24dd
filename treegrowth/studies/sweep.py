"""Any scene or species keys against any output."""

import itertools
import math
from collections.abc import Mapping, Sequence
from typing import Any

from pydantic import Field

from treegrowth.analysis.estimates import Estimate, difference
from treegrowth.analysis.wording import tested, with_limits
from treegrowth.core.errors import InputError
from treegrowth.studies.exhibits import BARS, labelled, means_series, unit
from treegrowth.studies.experiment import Findings, Grown, Treatment, Typical, require_few_enough
from treegrowth.studies.totals import spans_of
from treegrowth.studies.varying import Varying, described, is_number, spelled
from treegrowth.viewer.reports.content import Chart, Grid, Panel

_MOST_CURVES = 7
_METHOD = (
    "Every combination of the values is grown, each with its own seeds. An output of trees is a "
    "mean over those that live in a run's last {time_unit}. The lowest and the highest mean are "
    "compared by Welch's test, with p multiplied by the number of pairs that they were picked from "
    "(Bonferroni)."
)


class Sweep(Varying):
    vary: dict[str, list[Any]] = Field(default_factory=dict)

    def treatments(self, scene: Any) -> list[Treatment]:
        if not self.vary:
            raise InputError(
                "needs a key and its values, as in wind.speed_m_s=10,20,30", key=("vary",)
            )
        for key, values in self.vary.items():
            if not values or len(set(map(spelled, values))) < len(values):
                raise InputError("needs one or more values, each given once", key=("vary", key))
        require_few_enough(math.prod(map(len, self.vary.values())))
        return [
            Treatment(described(settings), settings, 10, _levels(settings))
            for settings in _combinations(self.vary)
        ]

    def conclude(self, grown: Grown) -> Findings:
        names = [described(settings) for settings in _combinations(self.vary)]
        means = {
            output: {name: grown.mean(name, output) for name in names} for output in self.outputs
        }
        answer = [line for output in self.outputs for line in _extremes(output, means[output])]
        answer += spans_of(self.outputs, grown.scene.time_unit)
        chart = Chart(BARS, [self._panel(output, means[output]) for output in self.outputs])
        rows = [[name, *(with_limits(own[name]) for own in means.values())] for name in names]
        headings = ["treatment", *(labelled(output, output) for output in self.outputs)]
        table = Grid("Means, with 95% limits.", headings, rows)
        pictures = [Typical(name, self.outputs[0]) for name in (names[0], names[-1])]
        method = _METHOD.format(time_unit=grown.scene.time_unit)
        return Findings(answer, means, [chart, table], pictures, [method])

    def _panel(self, output: str, means: Mapping[str, Estimate]) -> Panel:
        """The output against the first key, with a curve for each combination of the others."""
        (key, values), *others = self.vary.items()
        numeric = all(map(is_number, values))
        values = sorted(values) if numeric else values
        combinations = _combinations(dict(others))
        series = [
            means_series(
                values if numeric else range(len(values)),
                [means[described({key: value} | rest)] for value in values],
                "curve" if numeric else "means",
                described(rest) if len(combinations) <= _MOST_CURVES else "",
                colour,
            )
            for colour, rest in enumerate(combinations)
        ]
        categories = [] if numeric else [spelled(value)[:30] for value in values]
        return Panel(key, labelled(output, output), series, categories=categories)


def _combinations(vary: Mapping[str, Sequence[Any]]) -> list[dict[str, Any]]:
    return [dict(zip(vary, values, strict=True)) for values in itertools.product(*vary.values())]


def _levels(settings: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value if is_number(value) else spelled(value) for key, value in settings.items()}


def _extremes(output: str, means: Mapping[str, Estimate]) -> list[str]:
    ranked = sorted((name for name in means if means[name].n), key=lambda name: means[name].mean)
    if not ranked:
        return [f"{output}: no run has a value."]
    ends = {"lowest": ranked[0], "highest": ranked[-1]}
    lines = [
        f"  {end}: {with_limits(means[name], unit(output))} at {name}" for end, name in ends.items()
    ]
    if len(ranked) == 1:
        return [f"{output}, with 95% limits:", lines[0].replace("lowest", "only", 1)]
    p = difference(means[ranked[-1]], means[ranked[0]]).p * math.comb(len(ranked), 2)
    return [f"{output}, with 95% limits ({tested(min(p, 1))} for the difference):", *lines]
