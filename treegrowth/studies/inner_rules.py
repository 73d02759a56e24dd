"""The part of `study allometry` that tests the rules inside a tree."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from treegrowth.analysis.estimates import Estimate, mean_of
from treegrowth.analysis.theories import LEAST_DIAMETER_M, MEASURED_SOURCE, RULES, Rule
from treegrowth.analysis.wording import figure, verdict, with_limits
from treegrowth.studies.experiment import Findings
from treegrowth.viewer.reports.content import Grid

TITLE = f"Inside the trees, in wood of {100 * LEAST_DIAMETER_M:g} cm or more"


def inner_findings(groups: Sequence[tuple[str, pd.DataFrame]]) -> Findings:
    """Each theory against each group of trees. Those of one `unit` are not independent."""
    answer, rows = [f"{TITLE}:"], []
    figures: dict[str, Any] = {}
    for rule in RULES:
        values = {name: _by_unit(trees, rule) for name, trees in groups if rule.column in trees}
        means = {name: mean_of(own) for name, own in values.items() if len(own)}
        if not means:
            continue
        answer.append(f"  {rule.words}: {_listed(means)}; measured {rule.measured}")
        figures[rule.column] = {name: {"estimate": mean, "p": {}} for name, mean in means.items()}
        for theory, value in rule.theories.items():
            verdicts = {}
            for name, mean in means.items():
                p = figures[rule.column][name]["p"][theory] = _p(values[name], value)
                verdicts[name] = verdict(p)
                said = [f"{theory}: {figure(value)}", name, f"{mean.n:,}", with_limits(mean)]
                rows.append([rule.words, *said, rule.measured, verdicts[name]])
            answer.append(f"    {theory}, {figure(value)}: {_named(verdicts)}")
    if not rows:
        return Findings([f"{TITLE}: no tree has forks that thick."], {})
    headings = ["measure", "theory", "of", "n", "mean", "measured", "verdict"]
    method = (
        f"{TITLE}, the living trees of the last year are measured as `treegrowth measure` does. "
        "Each theory is put to a t-test, on the means of the runs or, with under five runs and in "
        f"your scans, on single trees. {MEASURED_SOURCE}"
    )
    return Findings(answer, figures, [Grid(f"{TITLE}.", headings, rows)], method=[method])


def _by_unit(trees: pd.DataFrame, rule: Rule) -> "pd.Series[float]":
    values = trees[rule.column].astype(float)
    return (values.groupby(trees["unit"]).mean() if "unit" in trees else values).dropna()


def _p(values: "pd.Series[float]", theory: float) -> float:
    """Diameters are kept in single precision, so that an exact rule is met only so nearly."""
    departures = values.to_numpy() - theory
    return mean_of(np.where(abs(departures) < 1e-5, 0, departures)).p


def _listed(means: Mapping[str, Estimate]) -> str:
    return "; ".join(f"{name} {with_limits(mean)}" for name, mean in means.items())


def _named(verdicts: Mapping[str, str]) -> str:
    return "; ".join(f"{name} " * (len(verdicts) > 1) + said for name, said in verdicts.items())
