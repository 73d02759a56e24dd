"""The plantation spacing and rotation age for the most carbon, timber or money."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar

import pandas as pd
from pydantic import Field

from treegrowth.analysis.estimates import Estimate, mean_of
from treegrowth.analysis.wording import with_limits
from treegrowth.core import limits
from treegrowth.core.errors import InputError
from treegrowth.models.common.stand import M2_PER_HA
from treegrowth.scene.parts import planting
from treegrowth.scene.schema import Count
from treegrowth.studies.exhibits import BARS, means_series
from treegrowth.studies.experiment import Experiment, Findings, Grown, Treatment, Typical
from treegrowth.studies.layouts import (
    SHORTEST_SIDE_M,
    Distances,
    Pattern,
    closest_first,
    fitted_layout,
    layout,
    spacing_levels,
    spacing_words,
)
from treegrowth.studies.model_error import beyond_chance_words
from treegrowth.studies.optima import IN_ROWS, Optimum, describe, find_optimum
from treegrowth.viewer.reports.content import Chart, Grid, Panel, Series

PAPERS_TREES_A_SIDE = range(15, 1, -1)
TIES = (
    "A treatment ties with the best if a one-sided Welch test, at 5% over all the "
    "comparisons together (Bonferroni), does not put it lower. The true optimum is then among "
    "them at least 95 times in 100; more replicates narrow the range."
)

_SPACINGS_M = (1, 1.5, 2, 2.5, 3, 4, 5, 6)
_PATTERNS: tuple[Pattern, ...] = ("square", "hexagonal")
_TREES = 64
_MOST_CURVES = 6


@dataclass(frozen=True)
class _Objective:
    words: str
    unit: str
    column: str
    per_year: bool = False
    is_money: bool = False

    @property
    def has_rotation(self) -> bool:
        return self.per_year or self.is_money


_OBJECTIVES = {
    "carbon_t_ha": _Objective("carbon", "t/ha", "carbon_t_ha"),
    "timber_m3_ha": _Objective("timber", "m3/ha", "yield_m3_ha"),
    "wood_t_ha": _Objective("dry wood", "t/ha", "wood_t_ha"),
    "carbon_t_ha_yr": _Objective("carbon a year", "t/ha/yr", "carbon_t_ha", per_year=True),
    "timber_m3_ha_yr": _Objective("timber a year", "m3/ha/yr", "yield_m3_ha", per_year=True),
}
_OF_THE_STAND = ["stems_ha", "mean_dbh_m", "top_height_m"]


class Spacing(Experiment):
    default_scene: ClassVar[str] = "plantation"
    models = ("branch", "vida")

    spacings_m: tuple[Distances, ...] | None = Field(None, min_length=1)
    patterns: tuple[Pattern, ...] | None = Field(None, min_length=1)
    trees: Count | None = Field(None, ge=1, le=limits.TREES)

    def treatments(self, scene: Any) -> list[Treatment]:
        if any(getattr(each, "obstacles", ()) for each in (scene, scene.in_year(scene.years))):
            problem = "cannot stand in a spacing study, whose stands are endless; remove them"
            raise InputError(problem, key=("obstacles",))
        if self._is_papers(scene):
            return papers_grids(scene)
        if len(spacings_m := closest_first(self.spacings_m or _SPACINGS_M)) < 2:
            raise InputError("needs two or more different spacings", key=("spacings_m",))
        rows_m = [each for each in spacings_m if isinstance(each, tuple)]
        if self.patterns and rows_m == spacings_m:
            raise InputError("does not apply to spacings such as 3x2; remove it", key=("patterns",))
        return [
            self._treatment(scene, spacing_m, pattern)
            for pattern in dict.fromkeys(self.patterns or _PATTERNS)
            for spacing_m in spacings_m
            if spacing_m not in rows_m
        ] + [self._treatment(scene, pair_m, "rectangular") for pair_m in rows_m]

    def _treatment(self, scene: Any, spacing_m: Distances, pattern: Pattern) -> Treatment:
        in_rows = isinstance(spacing_m, tuple)
        return Treatment(
            spacing_words(spacing_m) + ("" if in_rows else f" {pattern}"),
            fitted_layout(scene, spacing_m, pattern, self.trees or _TREES),
            replicates=5,
            levels={**spacing_levels(spacing_m), "pattern": IN_ROWS if in_rows else pattern},
            tables=("stand",),
        )

    def columns_used(self, grown: Grown) -> Collection[str]:
        by_stems = not has_published_rules(grown.scene) and "stem_timber_m3_ha" in grown.stand
        return ["stem_timber_m3_ha"] * by_stems

    def conclude(self, grown: Grown) -> Findings:
        treatments, years = self.treatments(grown.scene), grown.scene.years
        is_real = grown.scene.model == "branch" and not has_published_rules(grown.scene)
        stand, is_priced = _with_yield(grown.stand, is_real), "land_value_ha" in grown.stand
        objectives = dict(_OBJECTIVES)
        if is_priced:
            unit = dict(grown.scene)["market"].money_a_hectare
            objectives["land_value_ha"] = _Objective(
                "land value", unit, "land_value_ha", is_money=True
            )
        means, rotations_yr, optima = {}, {}, {}
        for key, objective in objectives.items():
            means[key], rotations_yr[key] = _evaluate(objective, stand, treatments, years)
            found = find_optimum(
                treatments, means[key], rotations_yr[key], years, objective.is_money
            )
            optima[key] = found and _with_stand(found, stand, years)
        timber_m = grown.scene.to_dict().get("timber_diameter_m")
        wood = "main stem" if self.columns_used(grown) else "wood"
        timber = f" Timber is {wood} thicker than {100 * timber_m:g} cm." if timber_m else ""
        answer = [f"The best spacings in {years} years, with 95% limits.{timber}"]
        answer += describe(
            {each.words: (each.unit, optima[key]) for key, each in objectives.items()}
        )
        answer += [beyond_chance_words(grown.scene)] if is_real else []
        panels = [
            spacing_panel(f"{each.words} ({each.unit})", treatments, means[key], optima[key])
            for key, each in objectives.items()
        ]
        if is_priced:
            means["butt_knot_m"] = {t.name: grown.mean(t.name, "butt_knot_m") for t in treatments}
            label = f"butt log's thickest knot in year {years} (m)"
            panels.append(spacing_panel(label, treatments, means["butt_knot_m"], None))
        exhibits: list[Chart | Grid] = [
            Chart(f"{BARS} The shaded spacings tie with the best.", panels),
            _rotation_chart(stand, treatments, optima["carbon_t_ha"], objectives),
            _table(objectives, treatments, means, rotations_yr),
        ]
        best = [
            optimum.treatment for key in ("carbon_t_ha", "timber_m3_ha") if (optimum := optima[key])
        ]
        pictures = [Typical(name, "carbon_t_ha") for name in best]
        figures = {"optima": optima, "means": means}
        figures["rotations_yr"] = {key: ages for key, ages in rotations_yr.items() if ages}
        return Findings(answer, figures, exhibits, pictures, self._method(grown.scene))

    def _is_papers(self, scene: Any) -> bool:
        return has_published_rules(scene) and not (self.spacings_m or self.patterns or self.trees)

    def _method(self, scene: Any) -> list[str]:
        plots = (
            f"Each plot holds its pattern exactly, with at least {self.trees or _TREES} trees and "
            f"sides of at least {SHORTEST_SIDE_M:g} m. A hexagonal grid has 15% more trees a "
            "hectare than a square one of its spacing; a random one has as many, as has a "
            "rectangular one, whose rows are twice as far apart as its trees."
        )
        if any(isinstance(each, tuple) for each in self.spacings_m or ()):
            plots += " Rows such as 3 x 2 m are drawn at the square spacing that has as many trees."
        if self._is_papers(scene):
            plots = "The plot holds from 2 x 2 to 15 x 15 trees, as in the paper."
        objectives = (
            "Carbon is that in living wood, leaves and roots. Timber is what stands and what has "
            "been cut. Dry wood is above ground, and includes dead trees that still stand. The "
            "figures a year are those totals over the age, at the rotation age at which the mean "
            "of the runs is greatest."
        )
        return [f"{plots} It wraps around, so the stand has no edge.", objectives, TIES]


def has_published_rules(scene: Any) -> bool:
    """Whether this is a scene of the species `classic`, which alone shades by occupancy."""
    return bool(scene.to_dict().get("light", {}).get("attenuation") == "occupancy")


def papers_grids(scene: Any) -> list[Treatment]:
    """From 15 x 15 to 2 x 2 trees on the scene's own plot."""
    width_m = scene.plot.width_m
    if scene.plot.depth_m != width_m:
        raise InputError("must be square for the paper's grids", key=("plot",))
    return [
        Treatment(
            f"{width_m / side:.3g} m ({side} x {side})",
            layout(scene, scene.plot, planting.Grid(spacing_m=width_m / side)),
            replicates=10,
            levels={"spacing_m": width_m / side, "pattern": "square"},
            tables=("stand",),
        )
        for side in PAPERS_TREES_A_SIDE
    ]


def spacing_panel(
    label: str,
    treatments: Sequence[Treatment],
    means: Mapping[str, Estimate],
    optimum: Optimum | None,
) -> Panel:
    """An objective against spacing, with a curve for each pattern."""
    series = []
    for colour, pattern in enumerate(dict.fromkeys(each.levels["pattern"] for each in treatments)):
        own = [each for each in treatments if each.levels["pattern"] == pattern]
        x = [each.levels["spacing_m"] for each in own]
        label_of_own = "given rows" if pattern == IN_ROWS else f"{pattern} grid"
        series.append(
            means_series(x, [means[each.name] for each in own], "curve", label_of_own, colour)
        )
    tied_m = None
    if optimum:  # a little wider, so that a single spacing shows
        tied_m = (0.97 * optimum.tied_spacings_m[0], 1.03 * optimum.tied_spacings_m[1])
    return Panel("spacing (m)", label, series, shaded_x=tied_m)


def _with_stand(optimum: Optimum, stand: pd.DataFrame, years: int) -> Optimum:
    own = (stand["treatment"] == optimum.treatment) & (
        stand["year"] == (optimum.rotation_yr or years)
    )
    return replace(optimum, stand={name: stand.loc[own, name].mean() for name in _OF_THE_STAND})


def _with_yield(stand: pd.DataFrame, stems_only: bool) -> pd.DataFrame:
    if stems_only and "stem_timber_m3_ha" in stand:
        stand = stand.assign(
            timber_m3_ha=stand["stem_timber_m3_ha"], cut_timber_m3_ha=stand["cut_stem_timber_m3_ha"]
        )
    measures = ["carbon_t_ha", "wood_t_ha", "timber_m3_ha", "cut_timber_m3_ha", "land_value_ha"]
    measures += _OF_THE_STAND
    stand = stand.reindex(columns=["treatment", "replicate", "year", *measures])
    cut_m3_ha = stand.groupby(["treatment", "replicate"])["cut_timber_m3_ha"].cumsum().fillna(0)
    return stand.assign(yield_m3_ha=stand["timber_m3_ha"] + cut_m3_ha)


def _by_year(objective: _Objective, stand: pd.DataFrame, treatment: str) -> pd.DataFrame:
    """The objective with a row for each year, and a column for each run."""
    own = stand[stand["treatment"] == treatment]
    totals = own.pivot(index="year", columns="replicate", values=objective.column)
    return totals.div(totals.index, axis=0) if objective.per_year else totals


def _evaluate(
    objective: _Objective, stand: pd.DataFrame, treatments: Sequence[Treatment], years: int
) -> tuple[dict[str, Estimate], dict[str, int]]:
    """Each treatment's mean and, for an objective a year, its best rotation age."""
    means, rotations_yr = {}, {}
    for name in (treatment.name for treatment in treatments):
        by_year = _by_year(objective, stand, name)
        least = -math.inf if objective.is_money else 0
        if objective.has_rotation and (curve := by_year.mean(axis=1)).max() > least:
            rotations_yr[name] = int(curve.index[int(curve.argmax())])
        means[name] = mean_of(by_year.reindex([rotations_yr.get(name, years)]).to_numpy())
    return means, rotations_yr


def _rotation_chart(
    stand: pd.DataFrame,
    treatments: Sequence[Treatment],
    optimum: Optimum | None,
    objectives: Mapping[str, _Objective],
) -> Chart:
    pattern = optimum.pattern if optimum else treatments[0].levels["pattern"]
    names = [each.name for each in treatments if each.levels["pattern"] == pattern]
    places = {round(i * (len(names) - 1) / (_MOST_CURVES - 1)) for i in range(_MOST_CURVES)}
    panels = []
    for objective in (each for each in objectives.values() if each.has_rotation):
        curves = {
            names[i]: _by_year(objective, stand, names[i]).mean(axis=1) for i in sorted(places)
        }
        if objective.is_money:  # the shortest rotations lose so much that they would hide the rest
            curves = {name: curve.iloc[len(curve) // 3 :] for name, curve in curves.items()}
        series = [
            Series("line", curve.index, curve, label=name, colour=colour)
            for colour, (name, curve) in enumerate(curves.items())
        ]
        panels.append(Panel("rotation age (yr)", f"{objective.words} ({objective.unit})", series))
    return Chart("The mean yield a year, if the stand is felled at each age.", panels)


def _table(
    objectives: Mapping[str, _Objective],
    treatments: Sequence[Treatment],
    means: Mapping[str, Mapping[str, Estimate]],
    rotations_yr: Mapping[str, Mapping[str, int]],
) -> Grid:
    rows = []
    for treatment in treatments:
        name, layout = treatment.name, treatment.overrides
        area_ha = layout["plot.width_m"] * layout["plot.depth_m"] / M2_PER_HA
        ages = {key: f", age {own[name]}" for key, own in rotations_yr.items() if name in own}
        cells = [with_limits(means[key][name]) + ages.get(key, "") for key in objectives]
        rows.append([name, f"{area_ha:.2g}", *cells])
    headings = [f"{each.words} ({each.unit})" for each in objectives.values()]
    if knots := means.get("butt_knot_m"):
        headings.append("butt log's thickest knot (m)")
        rows = [[*row, with_limits(knots[row[0]])] for row in rows]
    return Grid("Means, with 95% limits.", ["spacing", "plot (ha)", *headings], rows)
