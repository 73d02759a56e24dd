"""A response by dose, by year, after a reversal, and without each mechanism."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from treegrowth.analysis.estimates import mean_of, trend
from treegrowth.analysis.recovery import Crossing, crossing_of
from treegrowth.analysis.wording import with_limits
from treegrowth.core.phrases import counted, listed
from treegrowth.studies.exhibits import labelled, means_series, unit
from treegrowth.studies.experiment import Findings, Grown, Treatment
from treegrowth.studies.tropisms.leaning import ALONG
from treegrowth.studies.tropisms.mechanisms import Mechanism
from treegrowth.viewer.reports.content import Chart, Grid, Panel, Series

_BLACK = 6  # in the palette
_DOSE_METHOD = (
    "The trend is the least-squares slope of the doses' means, with limits that let their spreads "
    "differ. The course over the years is the mean of the runs that have living trees in each."
)
_SWITCH_METHOD = (
    "The reversed runs have the seeds of the strongest dose, so they are its trees until year {}. "
    "They have crossed over once their mean lies on the new side of the base, and stays there. "
    "They are half mirrored once it stays half as far out on that side as the trees that were not "
    "reversed are on theirs. The limits of those times are from a bootstrap of whole runs."
)
_MECHANISM_METHOD = (
    "For the mechanisms, the weakest dose is grown again on the seeds of the strongest, and then "
    "both are grown on those seeds with each mechanism off. The response is the difference within "
    "each pair of runs that has living trees, with the limits of a t interval. "
    "Mechanisms act on each other, so their shares need not sum to the whole. A mechanism is "
    "prescribed if a key states its response; the others follow from light, loads and carbon."
)


@dataclass(frozen=True)
class Trial:
    """The treatments of a study of tropism, by their parts in it."""

    doses: Sequence[Treatment]  # from the control
    strengths: Sequence[float]
    strength_words: str
    measures: Mapping[str, str]
    switched: Treatment | None
    switch_year: int
    mechanisms: Mapping[str, Mechanism]  # that are at work
    absent: Sequence[str]  # the words of those that were asked for, and are not
    paired_control: Treatment | None  # on the seeds of the strongest dose
    without: Mapping[str, Sequence[Treatment]]  # those two, by what is turned off


def responses(grown: Grown, trial: Trial) -> Findings:
    """With one chart, which has a row for each measure."""
    figures: dict[str, Any] = {"strengths": trial.strengths}
    figures["prescribed"] = [name for name, each in trial.mechanisms.items() if each.prescribed]
    panels = []
    for column, words in trial.measures.items():
        own = figures[column] = _figures(grown, trial, column)
        label = labelled(words, column)
        curve = means_series(trial.strengths, own["doses"], colour=_BLACK)
        panels.append(Panel(trial.strength_words, label, [curve], has_zero_line=column in ALONG))
        panels.append(_course_panel(grown, trial, column, label, own.get("crossing")))
        if trial.without:
            panels.append(_mechanism_panel(own, label))
    caption = "From the left: the last year by the strength of the stimulus; each year"
    caption += ", shaded until the reversed trees cross over" * bool(trial.switched)
    caption += "; the response without each mechanism" * bool(trial.without)
    caption += ". Bars and bands are the 95% limits of the means."
    exhibits: list[Chart | Grid] = [Chart(caption, panels, 2 + bool(trial.without))]
    answer, method = _dose_lines(trial, figures), [_DOSE_METHOD]
    if trial.switched:
        answer += _switch_lines(trial, figures)
        method.append(_SWITCH_METHOD.format(trial.switch_year))
    if trial.without:
        answer += _mechanism_lines(trial, figures)
        exhibits.append(_mechanism_table(trial, figures))
        method.append(_MECHANISM_METHOD)
    return Findings([*answer, *_prescribed_lines(trial)], figures, exhibits, method=method)


def _figures(grown: Grown, trial: Trial, column: str) -> dict[str, Any]:
    means = [grown.mean(dose.name, column) for dose in trial.doses]
    found: dict[str, Any] = {"doses": means, "trend": trend(trial.strengths, means)}
    if trial.switched and column in ALONG:
        found["switched"] = grown.mean(trial.switched.name, column)
        switched, steady = (
            np.sign(means[-1].mean) * _by_year(grown, each, column).loc[trial.switch_year :]
            for each in (trial.switched, trial.doses[-1])
        )
        for name, values in (("crossing", switched), ("halfway", switched + steady / 2)):
            known = values.dropna(axis=1, how="all").to_numpy()
            found[name] = crossing_of(known) if means[-1].differs_from_zero else Crossing()
    return found | (_remainders(grown, trial, column) if trial.without else {})


def _remainders(grown: Grown, trial: Trial, column: str) -> dict[str, Any]:
    def by_seed(pair: Sequence[Any]) -> Any:
        control, strongest = (grown.values(each.name, column).to_numpy() for each in pair)
        return strongest - control

    with_all = by_seed([trial.paired_control, trial.doses[-1]])
    whole, without = mean_of(with_all), {}
    for name, pair in trial.without.items():
        left, change = mean_of(by_seed(pair)), mean_of(by_seed(pair) - with_all)
        share = left.mean / whole.mean if whole.differs_from_zero else math.nan
        without[name] = {"left": left, "change": change, "share": share}
    return {"whole": whole, "without": without}


def _by_year(grown: Grown, treatment: Treatment, column: str) -> pd.DataFrame:
    """A row for each year, and a column for each run."""
    rows = grown.stand.reindex(columns=["treatment", "replicate", "year", column])
    own = rows[rows["treatment"] == treatment.name].astype({"year": int})
    return own.pivot(index="year", columns="replicate", values=column).astype(float)


def _course_panel(
    grown: Grown, trial: Trial, column: str, label: str, crossing: Crossing | None
) -> Panel:
    series = []
    for place, treatment in enumerate([*trial.doses, *filter(None, [trial.switched])]):
        is_switched, rows = treatment is trial.switched, _by_year(grown, treatment, column)
        rows = rows.loc[trial.switch_year * is_switched :]
        if len(rows):
            colour = _BLACK if is_switched else place % _BLACK
            course = means_series(rows.index.tolist(), list(map(mean_of, rows.to_numpy())))
            name = f"reversed after year {trial.switch_year}" if is_switched else treatment.name
            series += [
                Series("band", course.x, low=course.low, high=course.high, colour=colour),
                Series("line", course.x, course.y, label=name, colour=colour),
            ]
    shaded = None
    if crossing and math.isfinite(crossing.years):
        shaded = trial.switch_year, trial.switch_year + crossing.years
    return Panel("year", label, series, shaded_x=shaded, has_zero_line=column in ALONG)


def _mechanism_panel(own: Mapping[str, Any], label: str) -> Panel:
    means = [own["whole"], *(each["left"] for each in own["without"].values())]
    names = ["nothing", *(name.replace("_", " ") for name in own["without"])]
    marks = means_series(range(len(means)), means, "means", colour=_BLACK)
    return Panel("turned off", f"response: {label}", [marks], categories=names, has_zero_line=True)


def _dose_lines(trial: Trial, figures: Mapping[str, Any]) -> list[str]:
    if len(trial.doses) < 3:
        return []
    lines = [f"By the {trial.strength_words}, at {listed(f'{x:g}' for x in trial.strengths)}:"]
    for column, words in trial.measures.items():
        slope, means = figures[column]["trend"], figures[column]["doses"]
        way = (
            ("rises" if slope.mean > 0 else "falls") if slope.differs_from_zero else "has no trend"
        )
        if math.isnan(slope.p):
            way = "has too few runs for a trend"
        lines.append(f"  {labelled(words, column)} {way}: {', '.join(map(with_limits, means))}")
    return lines


def _switch_lines(trial: Trial, figures: Mapping[str, Any]) -> list[str]:
    lines = [f"Once the stimulus changes sides, after year {trial.switch_year}:"]
    for column in (name for name in trial.measures if name in ALONG):
        last = with_limits(figures[column]["switched"], unit(column))
        crossing, halfway = figures[column]["crossing"], figures[column]["halfway"]
        took = f"crosses over {_took(crossing)}, and is half mirrored {_took(halfway)}"
        if math.isnan(crossing.years):
            took = "has no significant response to reverse"
        elif math.isinf(crossing.years):
            took = "does not cross over in the years grown"
        lines.append(f"  {trial.measures[column]} {took}; it ends at {last}")
    return lines


def _took(crossing: Crossing) -> str:
    if not math.isfinite(crossing.years):
        return "in none of the years grown"
    took = f"in {counted(int(crossing.years), 'year')}"
    if math.isnan(crossing.low):
        return took
    high = "or more" if np.isinf(crossing.high) else f"to {crossing.high:g}"
    return f"{took} ({crossing.low:g} {high})"


def _named(trial: Trial, name: str) -> str:
    if name == "all":
        return "all of these"
    return trial.mechanisms[name].words + " (prescribed)" * bool(trial.mechanisms[name].prescribed)


def _percent(share: float) -> str:
    return "" if math.isnan(share) else f"{share:z.0%}"


def _mechanism_lines(trial: Trial, figures: Mapping[str, Any]) -> list[str]:
    ends = f"{trial.doses[-1].name} less {trial.doses[0].name}"
    lines = [f"What is left of the response ({ends}) without each mechanism, paired by seed:"]
    for column, words in trial.measures.items():
        lines.append(f"  {words}: {with_limits(figures[column]['whole'], unit(column))} in all")
        for name, own in figures[column]["without"].items():
            left = filter(None, [with_limits(own["left"], unit(column)), _percent(own["share"])])
            lines.append(f"    without {_named(trial, name)}: {', '.join(left)}")
    return lines


def _mechanism_table(trial: Trial, figures: Mapping[str, Any]) -> Grid:
    rows = []
    for column, words in trial.measures.items():
        label, whole = labelled(words, column), figures[column]["whole"]
        rows.append([label, "nothing", str(whole.n), with_limits(whole), "", ""])
        for name, own in figures[column]["without"].items():
            cells = with_limits(own["left"]), _percent(own["share"]), with_limits(own["change"])
            rows.append([label, _named(trial, name), str(own["left"].n), *cells])
    headings = ["measure", "turned off", "pairs", "response", "share left", "change"]
    return Grid("The response without each mechanism, with 95% limits.", headings, rows)


def _prescribed_lines(trial: Trial) -> list[str]:
    own = [f"{m.words} ({m.prescribed})" for m in trial.mechanisms.values() if m.prescribed]
    lines = [f"Prescribed by keys: {'; '.join(own)}." if own else "No key prescribes a response."]
    if trial.absent:
        lines.append(f"Not at work here, so not turned off: {listed(trial.absent)}.")
    elif not trial.without:
        lines[0] += " --mechanisms all shows each mechanism's share."
    return lines
