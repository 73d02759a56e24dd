"""The part of `study allometry` that tests the rules inside a tree."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from treegrowth.analysis.equivalence import (
    FEWEST_CUT_OFFS,
    FEWEST_UNITS,
    standing_of,
    verdict_across,
)
from treegrowth.analysis.estimates import Estimate, mean_of
from treegrowth.analysis.theories import (
    LEAST_DIAMETER_M,
    MEASURED_SOURCE,
    RULES,
    Rule,
    cut_offs_m,
)
from treegrowth.analysis.wording import figure, with_limits
from treegrowth.core.phrases import listed
from treegrowth.studies.exhibits import means_series
from treegrowth.studies.experiment import Findings
from treegrowth.viewer.reports.content import Chart, Grid, Panel, Series

_METHOD = (
    "Inside the trees, the living trees of the last year are measured as `treegrowth measure` "
    "does, once for each cut-off: in wood of at least {cuts} cm. The trees of one run, or of one "
    "scan's file, give one mean, and the limits are those of a t interval across these means. At a "
    "cut-off a theory is met if the 95% limits of the departure from it lie within {margin:g} of "
    "zero, and missed if they lie wholly beyond that margin. It is accepted if it is met at every "
    f"cut-off, and rejected if it is missed on one side at all of them. A cut-off counts if "
    f"{FEWEST_UNITS} runs or scans have forks that thick, and a verdict needs {FEWEST_CUT_OFFS} "
    "cut-offs. A higher one leaves out the smaller trees. The measured values are in wood of "
    f"{100 * LEAST_DIAMETER_M:g} cm or more. {MEASURED_SOURCE}"
)
_STANDING_WORDS = {"within": "met", "above": "above it", "below": "below it", "unclear": "unclear"}
_CAPTION = (
    "The ratio of areas, and the exponents, by the thinnest wood that counts. Diamonds are means "
    "of runs or scans, with 95% limits. Dashed lines are the theories, in a margin of {:g}."
)


def inner_findings(groups: Mapping[str, pd.DataFrame], least_m: float, margin: float) -> Findings:
    """Each theory against each group's rows: one for each tree at each `least_diameter_m`.

    The trees of one `unit` are not independent.
    """
    cuts_m, figures = cut_offs_m(least_m), dict[str, dict[str, Any]]()
    for rule in RULES:
        for name, rows in groups.items():
            if rule.column in rows and rows[rule.column].notna().any():
                own = _judged(rule, rows, least_m, margin)
                figures.setdefault(rule.column, {})[name] = own
    if not (rules := [rule for rule in RULES if rule.column in figures and rule.is_judged]):
        return Findings(
            ["Inside the trees: none has enough forks in wood as thick as was measured."], figures
        )
    answer = [
        f"Inside the trees, in wood of {_cm(least_m)} cm or more. A theory is met if its departure "
        f"is within {margin:g}, limits and all:",
        *(line for rule in rules for line in _lines(rule, figures[rule.column])),
    ]
    panels = [_panel(rule, figures[rule.column], list(groups), cuts_m, margin) for rule in rules]
    method = _METHOD.format(cuts=listed(map(_cm, cuts_m)), margin=margin)
    exhibits: list[Chart | Grid] = [Chart(_CAPTION.format(margin), panels)]
    return Findings(answer, figures, [*exhibits, _table(rules, figures, cuts_m)], method=[method])


def _judged(rule: Rule, rows: pd.DataFrame, least_m: float, margin: float) -> dict[str, Any]:
    by_unit = {
        cut_m: own[rule.column].astype(float).groupby(own["unit"]).mean().to_numpy()
        for cut_m in cut_offs_m(least_m)
        for own in [rows[rows["least_diameter_m"] == cut_m]]
    }
    means = {cut_m: mean_of(values) for cut_m, values in by_unit.items()}
    found: dict[str, Any] = {"estimate": means[least_m], "p": {}, "by_cut_off_m": means}
    for theory, value in rule.theories.items():
        departures = {cut_m: _departure(values, value) for cut_m, values in by_unit.items()}
        standings = {cut_m: standing_of(each, margin) for cut_m, each in departures.items()}
        found["p"][theory] = departures[least_m].p
        if rule.is_judged:
            found.setdefault("theories", {})[theory] = {
                "departure": departures[least_m],
                "by_cut_off_m": standings,
                "verdict": verdict_across(standings.values()),
            }
    return found


def _departure(values: Any, theory: float) -> Estimate:
    """Diameters are kept in single precision, so that an exact rule is met only so nearly."""
    return mean_of(np.where(abs(values - theory) < 1e-5, 0, values - theory))


def _cm(diameter_m: float) -> str:
    return f"{100 * diameter_m:g}"


def _lines(rule: Rule, by_group: Mapping[str, Any]) -> list[str]:
    lines = [f"  {rule.words}; measured {rule.measured}"]
    for name, own in by_group.items():
        others = (
            f"{figure(m.mean, 1)} at {_cm(c)} cm" for c, m in own["by_cut_off_m"].items() if m.n
        )
        lines.append(f"    {name}: {with_limits(own['estimate'])}; {', '.join(others)}")
        for theory, judged in own["theories"].items():
            departure = f"departs by {with_limits(judged['departure'])}; " * bool(own["estimate"].n)
            value = figure(rule.theories[theory])
            lines.append(f"      {theory}, {value}: {departure}{_verdict(judged)}")
    return lines


def _verdict(judged: Mapping[str, Any]) -> str:
    known_m = [cut_m for cut_m, each in judged["by_cut_off_m"].items() if each != "too few"]
    if (verdict := judged["verdict"]) == "too few":
        return f"no verdict, which needs {FEWEST_UNITS} runs or scans at {FEWEST_CUT_OFFS} cut-offs"
    if verdict == "depends on the cut-off":
        cuts: dict[str, list[str]] = {}
        for cut_m in known_m:
            cuts.setdefault(_STANDING_WORDS[judged["by_cut_off_m"][cut_m]], []).append(_cm(cut_m))
        return (
            f"{verdict} ({'; '.join(f'{said} at {listed(own)} cm' for said, own in cuts.items())})"
        )
    return f"{verdict} from {_cm(known_m[0])} to {_cm(known_m[-1])} cm"


def _panel(
    rule: Rule, by_group: Mapping[str, Any], names: list[str], cuts_m: list[float], margin: float
) -> Panel:
    ends_cm, series = 100 * np.array([cuts_m[0], cuts_m[-1]]), []
    for value in rule.theories.values():
        level = np.full(2, value)
        series += [
            Series("band", ends_cm, low=level - margin, high=level + margin, colour=None),
            Series("dashed", ends_cm, level, colour=None),
        ]
    for name, own in by_group.items():
        means = {100 * cut_m: mean for cut_m, mean in own["by_cut_off_m"].items() if mean.n}
        series.append(
            means_series(list(means), list(means.values()), "curve", name, names.index(name))
        )
    return Panel("least diameter (cm)", rule.words, series, title=", ".join(rule.theories))


def _table(rules: list[Rule], figures: Mapping[str, Any], cuts_m: list[float]) -> Grid:
    rows = [
        [
            rule.words,
            f"{theory}: {figure(rule.theories[theory])}",
            name,
            *(
                f"{with_limits(mean)}, n = {mean.n}, {judged['by_cut_off_m'][cut_m]}" * bool(mean.n)
                for cut_m, mean in own["by_cut_off_m"].items()
            ),
            _verdict(judged),
        ]
        for rule in rules
        for name, own in figures[rule.column].items()
        for theory, judged in own["theories"].items()
    ]
    headings = [
        "measure",
        "theory",
        "of",
        *(f"{_cm(cut_m)} cm" for cut_m in cuts_m),
        "verdict",
    ]
    caption = "Inside the trees, with 95% limits, and where those lie against the theory's margin."
    return Grid(caption, headings, rows)
