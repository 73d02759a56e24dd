"""How the sizes of a tree's parts scale, beside measured trees."""

import math
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, ClassVar, Literal

import numpy as np
import pandas as pd
from pydantic import Field

from treegrowth.analysis.fit import Fit, fit_group
from treegrowth.analysis.regression import FEWEST_POINTS
from treegrowth.analysis.relations import (
    MEASURED_SOURCE,
    PUBLISHED_SOURCE,
    SELF_THINNING,
    SIZE_DISTRIBUTION,
    SMALLEST_DIAMETER_M,
    TREE_RELATIONS,
    Relation,
)
from treegrowth.analysis.theories import LEAST_DIAMETER_M, MARGIN, RULES, cut_offs_m
from treegrowth.analysis.wording import figure, slope_with_limits, unused_rows
from treegrowth.api.measure import measure
from treegrowth.core.errors import InputError
from treegrowth.io.read.scans import is_scan
from treegrowth.io.read.tables import read_table
from treegrowth.models.vida.events import CALM_WORLD
from treegrowth.scene.common import Scene
from treegrowth.scene.loading import load_scene, load_species
from treegrowth.scene.schema import NonNegative, Number, Positive
from treegrowth.studies.experiment import Experiment, Findings, Grown, Treatment, Typical
from treegrowth.studies.inner_rules import inner_findings
from treegrowth.studies.replicates import MOST_TREES_KEPT
from treegrowth.viewer.reports.content import Chart, Grid, Panel, Series

_GROWN, _VIDA, _USERS = "as planted", "Vida", "your table"
_BY_YEAR = ("trees", "stand")
_THINNING_BELOW = 0.9  # of the most stems that the stand has had
_CLASSES_PER_DECADE, _FEWEST_IN_A_CLASS = 10, 3  # of diameter
_WORDS = {
    "dbh_m": "dbh (m)",
    "basal_diameter_m": "diameter at the ground (m)",
    "height_m": "height (m)",
    "leaf_mass_kg": "dry leaves (kg)",
    "stem_mass_kg": "dry wood (kg)",
    "mass_kg": "dry wood and leaves (kg)",
    "growth_kg_yr": "their growth (kg/yr)",
    "mean_mass_kg": "mean dry wood and leaves of a tree (kg)",
    "stems_ha": "living trees (1/ha)",
}
_AXES = _WORDS | {"trees_per_cm": "share of the trees per cm of diameter"}


@dataclass(frozen=True)
class _Fitted:
    """A relation, with the points and the line of each species and of the user's table."""

    relation: Relation
    points: list[pd.DataFrame]
    fits: list[Fit]


class Allometry(Experiment):
    default_scene: ClassVar[str] = "plantation"
    models = ("branch", "vida")

    table: str | None = None
    vida: str | None = None
    diameter: Literal["dbh_m", "basal_diameter_m"] = "dbh_m"
    smallest_diameter_m: NonNegative = SMALLEST_DIAMETER_M
    least_diameter_m: Number = Field(LEAST_DIAMETER_M, ge=0, le=1)
    margin: Positive = MARGIN

    def input_files(self) -> list[Path]:
        return [] if self.table is None else self._scans() or [Path(self.table)]

    def treatments(self, scene: Any) -> list[Treatment]:
        self._users_trees()  # refuses a bad table before anything grows
        grown = Treatment(
            _GROWN,
            {},
            10,
            tables=(*_BY_YEAR, "inner") if scene.model == "branch" else _BY_YEAR,
            least_diameter_m=self.least_diameter_m,
        )
        if self.vida is None:
            return [grown]
        return [
            grown,
            replace(grown, name=_VIDA, tables=_BY_YEAR, scene=_in_vida(scene, self.vida)),
        ]

    def conclude(self, grown: Grown) -> Findings:
        trees, stand, names = grown.trees, grown.stand, [_GROWN]
        if self.vida:
            names.append(_VIDA)
            trees = trees.assign(species=trees["species"].mask(trees["treatment"] == _VIDA, _VIDA))
        findings = self.fit_relations(trees, TREE_RELATIONS, stand)
        inner = inner_findings(self._inner_groups(grown), self.least_diameter_m, self.margin)
        return Findings(
            [*findings.answer, *inner.answer],
            {**findings.figures, "inside the trees": inner.figures},
            [*findings.exhibits, *inner.exhibits],
            [Typical(name, "height_m") for name in names],
            [*findings.method, *inner.method],
        )

    def _inner_groups(self, grown: Grown) -> dict[str, pd.DataFrame]:
        """For each species, and the user's scans, a row for each tree at each cut-off."""
        groups, least_m, which = {}, self.least_diameter_m, ["replicate", "tree", "year"]
        if RULES[0].column in grown.trees:
            trees = grown.trees[grown.trees["treatment"] == _GROWN]
            # An earlier release kept its one cut-off there, and had no other.
            rows = trees[trees["year"] == trees["year"].max()].assign(least_diameter_m=least_m)
            if len(grown.inner):
                others = grown.inner[grown.inner["least_diameter_m"] != least_m]
                rows = pd.concat([rows, others.merge(rows[[*which, "species", self.diameter]])])
            by_species = rows.assign(unit=rows["replicate"]).groupby("species")
            groups = {str(name): own.reset_index() for name, own in by_species}
        if self.table is not None and (scans := self._scans()):
            with warnings.catch_warnings(action="ignore"):  # they were given before anything grew
                parts = [
                    measure(scan, cut_m).assign(least_diameter_m=cut_m, unit=unit)
                    for unit, scan in enumerate(scans)
                    for cut_m in cut_offs_m(least_m)
                ]
            groups[_USERS] = pd.concat(parts, ignore_index=True)
        return {name: rows[~self._is_thin(rows)] for name, rows in groups.items()}

    def _is_thin(self, trees: pd.DataFrame) -> "pd.Series[bool]":
        """One that is too short to have a diameter is the thinnest."""
        diameters_m = trees.get(self.diameter, pd.Series(np.inf, trees.index))
        return diameters_m.fillna(0) < self.smallest_diameter_m

    def fit_relations(
        self, trees: pd.DataFrame, relations: Sequence[Relation], stand: pd.DataFrame | None = None
    ) -> Findings:
        """Fit the relations to every year of these trees, and those of populations to the stand."""
        trees = trees if "species" in trees else trees.assign(species="trees")
        if self.diameter in trees:  # one that is too short to have a diameter is the thinnest
            trees = trees.fillna({self.diameter: 0})
        kept = ["replicate", "tree", "species", "year", *_WORDS]
        trees = _with_growth(trees.reindex(columns=kept))
        trees["unit"] = trees["replicate"]
        groups = [(str(name), rows) for name, rows in trees.groupby("species")]
        with warnings.catch_warnings(action="ignore"):  # they were given before anything grew
            users = self._users_trees()
        if users is not None:
            groups.append((_USERS, users))
        least_m = self.smallest_diameter_m
        groups = [(name, rows[~(rows[self.diameter] < least_m)]) for name, rows in groups]
        fitted = [_fit(self._with_diameter(relation), groups) for relation in relations]
        if stand is not None:
            stands = [("stand", stand)]
            if self.vida:
                stands = [
                    (str(name), rows) for name, rows in stand.groupby("treatment", sort=False)
                ]
            fitted.append(_fit(SELF_THINNING, [(name, _thinning_years(s)) for name, s in stands]))
            classes = [(name, _size_classes(rows, self.diameter)) for name, rows in groups]
            fitted.append(_fit(self._with_diameter(SIZE_DISTRIBUTION), classes))
        found = [each for each in fitted if each.fits]
        answer = ["Allometric exponents, with 95% limits:", *map(_line, fitted)]
        if found and trees["unit"].nunique() < FEWEST_POINTS:
            answer.append("The trees of a run are not independent, so limits need three runs.")
        figures = {each.relation.name: {fit.group: fit for fit in each.fits} for each in fitted}
        names = [name for name, _ in groups]
        chart = Chart(
            "Each point is a tree in one year, or a stand.", [_panel(each, names) for each in found]
        )
        exhibits: list[Chart | Grid] = [chart, _table(found)] if found else []
        return Findings(answer, figures, exhibits, method=self._method(stand is not None))

    def _with_diameter(self, relation: Relation) -> Relation:
        return replace(relation, x=self.diameter) if relation.x == "dbh_m" else relation

    def _scans(self) -> list[Path]:
        """The user's scan, or those in their folder."""
        path = Path(self.table or "")
        scans = sorted(filter(is_scan, path.iterdir() if path.is_dir() else [path]))
        if path.is_dir() and not scans:
            raise InputError("holds no scan; give a table, a scan or a folder of scans", path)
        return scans

    def _users_trees(self) -> pd.DataFrame | None:
        if self.table is None:
            return None
        if scans := self._scans():
            trees = pd.concat([measure(scan, self.least_diameter_m) for scan in scans])
            return trees.reindex(columns=list(_WORDS))
        table = read_table(Path(self.table))
        pairs = [(each.x, each.y) for each in map(self._with_diameter, TREE_RELATIONS)]
        if not any(all(map(table.has, pair)) for pair in pairs):
            problem = f"needs two of {self.diameter}, height_m, stem_mass_kg and leaf_mass_kg"
            raise InputError(f"{problem}, but has {', '.join(table.names)}", table.file)
        columns = {name: table.numbers(name) for name in _WORDS if table.has(name)}
        table.warn_of_unused()
        return pd.DataFrame(columns).reindex(columns=list(_WORDS))

    def _method(self, with_stand: bool) -> list[str]:
        fitting = (
            "Lines are standardised major axes of log10 values, through every year of every living "
            f"tree whose {self.diameter} is {self.smallest_diameter_m:g} or more (at most "
            f"{MOST_TREES_KEPT} trees a run, drawn at random). The trees of one run are not "
            "independent, nor are their years, so the limits come from a bootstrap of whole runs, "
            "and need three of them. Masses are dry, and stem mass includes the branches."
        )
        if with_stand:
            fitting += (
                " Growth is the yearly change of wood and leaves together. Self-thinning is mean "
                f"tree mass on stems a hectare, from when fewer than {_THINNING_BELOW:.0%} of the "
                "trees are left until the first cut; its limits are from a bootstrap of runs. "
                "The size distribution is the share of the trees per cm of diameter, in "
                f"{_CLASSES_PER_DECADE} classes a decade, with all years together: a forest of "
                "stands of every age. Its published slope is that of stands in equilibrium."
            )
        sources = (
            f"The grey band holds 90% of {MEASURED_SOURCE}; the range of measured slopes holds 90% "
            f"of its studies. The published exponents are from {PUBLISHED_SOURCE}. They are drawn "
            "dashed, through the middle of the grown trees."
        )
        return [fitting, sources]


def _in_vida(scene: Any, species: str) -> Scene:
    """The same plot and planting, with one Vida species in every place."""
    if scene.model != "branch" or scene.events or scene.obstacles:
        problem = "needs a scene of the branch model with no events and no obstacles"
        raise InputError(problem, key=("vida",))
    given = scene.to_dict()
    return load_scene(
        {
            "model": "vida",
            "years": scene.years,
            "plot": given["plot"] | {"height_m": None},
            "world": CALM_WORLD,
            "site": given.get("site"),
            "planting": [planting | {"species": _VIDA} for planting in given["planting"]],
            "species": {_VIDA: load_species(species, "vida").to_dict()},
        }
    )


def _size_classes(trees: pd.DataFrame, diameter: str) -> pd.DataFrame:
    """The middle of each class of diameter with enough trees, and their share per cm of it."""
    diameters_m = trees[diameter][trees[diameter] > 0].to_numpy(float)
    classes, counts = np.unique(
        np.floor(_CLASSES_PER_DECADE * np.log10(diameters_m)), return_counts=True
    )
    low_m, high_m = (10 ** ((classes + end) / _CLASSES_PER_DECADE) for end in (0, 1))
    per_cm = counts / max(len(diameters_m), 1) / (100 * (high_m - low_m))
    classed = pd.DataFrame({diameter: np.sqrt(low_m * high_m), "trees_per_cm": per_cm})
    return classed[counts >= _FEWEST_IN_A_CLASS]


def _with_growth(trees: pd.DataFrame) -> pd.DataFrame:
    trees = trees.assign(mass_kg=trees["stem_mass_kg"] + trees["leaf_mass_kg"])
    changes = trees.groupby(["species", "replicate", "tree"])[["mass_kg", "year"]].diff()
    return trees.assign(growth_kg_yr=changes["mass_kg"] / changes["year"])


def _thinning_years(stand: pd.DataFrame) -> pd.DataFrame:
    stand = stand.reindex(columns=["replicate", "stems_ha", "mean_mass_kg", "cut_stems_ha"])
    so_far = stand.fillna({"cut_stems_ha": 0}).groupby("replicate").cummax()
    thinning = stand["stems_ha"].between(1e-9, _THINNING_BELOW * so_far["stems_ha"])
    return stand[thinning & (so_far["cut_stems_ha"] == 0)].rename(columns={"replicate": "unit"})


def _fit(relation: Relation, groups: Sequence[tuple[str, pd.DataFrame]]) -> _Fitted:
    fitted = _Fitted(relation, [], [])
    for name, rows in groups:
        x, y = rows[relation.x].to_numpy(float), rows[relation.y].to_numpy(float)
        fit = fit_group(name, x, y, rows["unit"].to_numpy() if "unit" in rows else None)
        if not math.isnan(fit.slope):
            fitted.points.append(rows[(x > 0) & (y > 0)])
            fitted.fits.append(fit)
    return fitted


def _known(relation: Relation) -> str:
    if relation.measured:
        return "measured {:.2f} to {:.2f}".format(*relation.measured.study_slopes)
    slopes = dict.fromkeys(f"{slope:.2f}" for slope in (relation.angiosperms, relation.conifers))
    return f"published {' and '.join(slopes)}"


def _line(fitted: _Fitted) -> str:
    relation, fits = fitted.relation, fitted.fits
    if not fits:
        lack = (
            "too few trees died" if relation is SELF_THINNING else "too few trees are large enough"
        )
        return f"  {relation.name}: none; {lack}, or the model lacks the columns"
    named = len(fits) > 1 or fits[0].group == _USERS
    slopes = "; ".join(
        f"{fit.group} " * named + f"{slope_with_limits(fit)}, r2 {fit.r2:.2f}" for fit in fits
    )
    return f"  {relation.name}: {slopes}; {_known(relation)}"


def _panel(fitted: _Fitted, names: list[str]) -> Panel:
    relation, series = fitted.relation, []
    if (measured := relation.measured) and all(fit.group != _USERS for fit in fitted.fits):
        x = np.array(measured.x_range)
        low, high = (10 ** (measured.intercept + r) * x**measured.slope for r in measured.residuals)
        series.append(
            Series("band", x, low=low, high=high, label="90% of measured trees", colour=None)
        )
    for points, fit in zip(fitted.points, fitted.fits, strict=True):
        colour = names.index(fit.group) if fit.group in names else int(names[:1] == [_VIDA])
        x = np.array([points[relation.x].min(), points[relation.x].max()])
        label = fit.group if fit.group in names else ""
        series.append(Series("points", points[relation.x], points[relation.y], colour=colour))
        series.append(
            Series("line", x, 10**fit.intercept * x**fit.slope, label=label, colour=colour)
        )
    logarithms = np.log10(fitted.points[0][[relation.x, relation.y]].to_numpy(float))
    (middle_x, middle_y), ends = logarithms.mean(axis=0), np.quantile(logarithms[:, 0], [0, 1])
    for kind, slope, colour in (
        ("angiosperms", relation.angiosperms, 4),
        ("conifers", relation.conifers, 6),
    ):
        y = 10 ** (middle_y + slope * (ends - middle_x))
        series.append(Series("dashed", 10**ends, y, label=f"published, {kind}", colour=colour))
    return Panel(_AXES[relation.x], _AXES[relation.y], series, "log")


def _table(found: Sequence[_Fitted]) -> Grid:
    rows = [
        [
            each.relation.name,
            fit.group,
            f"{fit.n:,}",
            slope_with_limits(fit),
            figure(fit.intercept, 0.1),
            figure(fit.r2, 0.1),
            f"{each.relation.angiosperms:.2f}, {each.relation.conifers:.2f}",
            _known(each.relation).removeprefix("measured ") if each.relation.measured else "",
            unused_rows([fit]),
        ]
        for each in found
        for fit in each.fits
    ]
    headings = ["relation", "of", "points", "slope", "intercept", "r2"]
    headings += ["published: angiosperms, conifers", "measured slopes", "points not used"]
    return Grid("log10(y) = intercept + slope log10(x), with 95% limits.", headings, rows)
