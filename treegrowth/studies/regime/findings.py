"""The answer: the winner in words, those that tie with it, and how it moves with the market."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from treegrowth.analysis.estimates import Estimate, contenders, mean_of
from treegrowth.analysis.wording import figure, with_limits
from treegrowth.core.phrases import counted
from treegrowth.io.read.yaml_files import to_yaml
from treegrowth.scene.loading import load_scene
from treegrowth.studies.experiment import Findings, Grown
from treegrowth.studies.layouts import spacing_levels, square_spacing_m
from treegrowth.studies.model_error import beyond_chance_words
from treegrowth.studies.regime import exhibits
from treegrowth.studies.regime.growing import WIND_EVERY_YR
from treegrowth.studies.regime.judging import Judge, Yearly, runs_by_plan
from treegrowth.studies.regime.plans import Choices, Plan
from treegrowth.viewer.reports.content import Chart, Grid

YIELD_FILE, REGIME_FILE = "yield.csv", "regime.yaml"


@dataclass(frozen=True)
class Verdict:
    plan: Plan
    rotation_yr: int
    value: Estimate

    def __str__(self) -> str:
        return f"{self.plan}; fell at {self.rotation_yr}"

    def figures(self) -> dict[str, Any]:
        spacing = (
            spacing_levels(self.plan.distances_m) if self.plan.spacing_m else {"spacing_m": None}
        )
        levels: dict[str, Any] = {**spacing, "events": self.plan.events()}
        return {"regime": str(self), **levels, "rotation_yr": self.rotation_yr, "value": self.value}


def findings_of(
    grown: Grown,
    judge: Judge,
    choices: Choices,
    overrides: Callable[[Plan], Mapping[str, Any]],
    tried_all: bool,
) -> Findings:
    """All figures come from the runs on fresh seeds."""
    runs = runs_by_plan(grown, "final")
    if not (verdicts := _verdicts(judge, runs)):
        return Findings([_why_none(grown, judge)], {"best": None})
    best, (words, unit) = verdicts[0], judge.words
    tied_names = contenders({str(each): each.value for each in verdicts})
    tied = [each for each in verdicts[1:] if str(each) in tied_names]
    own = runs[best.plan]
    mean = {name: np.mean([run[name] for run in own], axis=0) for name in own[0]}
    moved = {name: _verdicts(other, runs)[0] for name, other in judge.other_markets().items()}
    answer = [
        f"The best regime for {words} gives {with_limits(best.value, unit)}, with 95% limits.",
        *(f"  {line}" for line in _in_words(best, mean)),
        *_cautions(best, judge, choices, grown, mean),
        f"It is not significantly better than {counted(len(tied), 'other')}:"
        if tied
        else "It is significantly better than all the other finalists."
        if verdicts[1:]
        else "There was no other finalist to compare it with.",
        *(f"  {each}: {with_limits(each.value)}" for each in tied),
        beyond_chance_words(grown.scene),
    ]
    scene = load_scene(grown.scene, {**overrides(best.plan), "years": best.rotation_yr})
    table = exhibits.yield_table(mean, best.rotation_yr, judge)
    shown: list[Chart | Grid] = [
        exhibits.yield_grid(table),
        *exhibits.money_grids(mean, best.rotation_yr, judge),
        exhibits.stand_chart(best.plan, best.rotation_yr, runs, judge),
        *exhibits.water_charts(scene),
        _finalists_grid(verdicts, tied, runs, judge),
        *([_markets_grid(best, moved, runs, judge)] if moved else []),
    ]
    figures = {
        "objective": judge.objective,
        "best": best.figures(),
        "tied": [each.figures() for each in tied],
        "finalists": [each.figures() for each in verdicts],
        "other_markets": {name: each.figures() for name, each in moved.items()},
    }
    searched = grown.runs[grown.runs["stage"] == "search"].to_dict("records")
    tried = len(set(map(Plan.from_levels, searched)))
    return Findings(
        answer,
        figures,
        shown,
        method=_method(judge, choices, tried, tried_all, len(runs), len(own)),
        files={YIELD_FILE: table, REGIME_FILE: to_yaml(scene.to_dict())},
        draw=lambda: exhibits.pictures(scene, best.plan),
    )


def _why_none(grown: Grown, judge: Judge) -> str:
    ends = grown.runs.dropna(subset="trees_alive").reindex(columns=["trees_alive", "collapse_yr"])
    if ((ends["trees_alive"] == 0) | ends["collapse_yr"].notna()).all():
        return "The stand died under every regime that was tried, so there is no answer."
    if judge.least_wind_m_s:
        return f"No regime that was tried withstands {judge.least_wind_m_s} m/s; lower the limit."
    return "There is no answer."


def _verdicts(judge: Judge, runs: Mapping[Plan, list[Yearly]]) -> list[Verdict]:
    """Of the plans that are allowed, the best first."""
    verdicts = []
    for plan, own in runs.items():
        value, year = judge.best(plan, own)
        if value > -math.inf:
            verdicts.append(Verdict(plan, year, mean_of([judge.values(r)[year] for r in own])))
    return sorted(verdicts, key=lambda verdict: -verdict.value.mean)


def _in_words(best: Verdict, mean: Yearly) -> list[str]:
    plan, end, steps = best.plan, best.rotation_yr, []
    if plan.spacing_m:
        apart = f"{plan.spacing_m:g} m apart"
        if plan.rows_m:
            apart = "in rows {:g} m apart, and {:g} m apart within them".format(*plan.rows_m)
        steps.append((-1, f"Plant {apart}, {1e4 / plan.spacing_m**2:,.0f} a hectare."))
    for year, share in plan.thinnings:
        line = f"In year {year}, at a top height of {mean['top_height_m'][year]:.1f} m, thin the"
        line += f" smallest {share:.0%}, to {mean['stems_ha'][year]:,.0f} stems/ha"
        steps.append((year, f"{line} and {mean['basal_area_m2_ha'][year]:.1f} m2/ha."))
    steps += [(year, f"In year {year}, prune to {top_m:g} m.") for year, top_m in plan.prunings]
    line = f"Fell in year {end}, at a top height of {mean['top_height_m'][end]:.1f} m:"
    line += f" {mean['stems_ha'][end]:,.0f} stems/ha of {100 * mean['mean_dbh_m'][end]:.0f} cm,"
    steps.append((end, f"{line} and {mean['volume_m3_ha'][end]:,.0f} m3/ha."))
    return [line for _, line in sorted(steps, key=lambda step: step[0])]


def _cautions(
    best: Verdict, judge: Judge, choices: Choices, grown: Grown, mean: Yearly
) -> list[str]:
    wind_m_s = mean["critical_wind_m_s"][: best.rotation_yr + 1]
    gust = f"{wind_m_s.min():.0f} m/s, in year {wind_m_s.argmin()}"
    spacings_m = sorted(set(map(square_spacing_m, choices.spacings_m)))
    made_up = load_scene("timber").to_dict()["market"]["logs"]
    cautions = {
        f"The weakest gust that would fell half of its trees is {gust}.": True,
        "It loses money at this discount rate.": judge.objective == "land_value"
        and best.value.mean < 0,
        "The spacing is at the edge of those tried, and the best may lie beyond.": (
            len(spacings_m) > 1 and best.plan.spacing_m in (spacings_m[0], spacings_m[-1])
        ),
        "The stand died in the next year, in at least one run, so no longer rotation was open.": (
            best.rotation_yr < grown.scene.years and mean["is_crop"][best.rotation_yr + 1] < 1
        ),
        "The best rotation may be longer than the years grown.": (
            best.rotation_yr == grown.scene.years
        ),
        "The prices are the example's, and are made up; put your own in the scene's `market`.": (
            judge.market is not None and judge.market.to_dict()["logs"] == made_up
        ),
    }
    return [line for line, holds in cautions.items() if holds]


def _finalists_grid(
    verdicts: list[Verdict], tied: list[Verdict], runs: Mapping[Plan, list[Yearly]], judge: Judge
) -> Grid:
    rows = []
    for each in verdicts:
        winds_m_s = np.mean([run["critical_wind_m_s"] for run in runs[each.plan]], axis=0)
        standing = "the best" if each is verdicts[0] else "ties" if each in tied else "worse"
        gust = f"{winds_m_s[: each.rotation_yr + 1].min():.0f}"
        rows.append([str(each), with_limits(each.value), gust, standing])
    headings = ["regime", "{} ({})".format(*judge.words), "critical gust (m/s)", ""]
    return Grid("The finalists, on fresh seeds, with 95% limits.", headings, rows)


def _markets_grid(
    best: Verdict, moved: Mapping[str, Verdict], runs: Mapping[Plan, list[Yearly]], judge: Judge
) -> Grid:
    rows = [["as given", str(best), figure(best.value.mean), figure(best.value.mean)]]
    for name, other in judge.other_markets().items():
        kept = np.mean([other.values(run)[best.rotation_yr] for run in runs[best.plan]])
        rows.append([name, str(moved[name]), figure(moved[name].value.mean), figure(float(kept))])
    headings = [
        "market",
        "best of the finalists",
        f"its {judge.words[0]}",
        "the winner's, unchanged",
    ]
    return Grid("How the answer moves with the discount rate and with prices.", headings, rows)


def _method(
    judge: Judge, choices: Choices, tried: int, tried_all: bool, finalists: int, seeds: int
) -> list[str]:
    how = (
        "It tried them all"
        if tried_all
        else f"It tried {tried:,}, chosen by CMA-ES and small steps"
    )
    objectives = {
        "land value": "Land value is all costs and income of a rotation, discounted to its start "
        "and repeated for ever.",
        "present value": "Present value is all costs and income from now to the felling, and the "
        "market's `bare_land_value_ha` then, discounted to now. Years count from the inventory.",
        "timber": "Timber is the growth of main stems' timber, with the thinnings, over the years.",
        "mean carbon": "Carbon is that in the living trees, averaged over the rotation.",
    }
    return [
        f"The study had {counted(choices.count(), 'regime')} to choose from, each with any "
        f"rotation. {how}. It then grew {counted(finalists, 'finalist')} on "
        f"{counted(seeds, 'fresh seed')}, from which all figures here come. Thinnings take the "
        "thinnest trees, and replace any that the scene has. The plot wraps around, unless it is "
        "the scene's own and that says otherwise.",
        f"{objectives[judge.words[0]]} Trees that die earn nothing.",
        "A finalist ties if a one-sided Welch test, at 5% over all the comparisons together, does "
        "not put it lower. Regimes that were no finalists may tie too.",
        "The critical gust would break or uproot half of the trees. It is found every "
        f"{WIND_EVERY_YR} years and after each operation. Losses to storms are not in the money.",
    ]
