"""Every experiment of Echt-Wilson and Zuo, "A Detailed Computational Model of Tree Growth"."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any, ClassVar

from treegrowth.analysis.estimates import Estimate, mean_of
from treegrowth.analysis.relations import PAPERS_RELATIONS
from treegrowth.analysis.wording import tested, with_limits
from treegrowth.core.errors import InputError
from treegrowth.models.common.stand import M2_PER_HA
from treegrowth.studies.allometry import Allometry
from treegrowth.studies.anemotropism import compare_winds
from treegrowth.studies.exhibits import BARS
from treegrowth.studies.experiment import Experiment, Findings, Grown, Treatment, Typical
from treegrowth.studies.optima import Optimum, describe, find_optimum, tied_range
from treegrowth.studies.phototropism import EVEN, Phototropism
from treegrowth.studies.spacing import TIES, has_published_rules, papers_grids, spacing_panel
from treegrowth.viewer.reports.content import Chart, Grid, Series

_WINDY = "30 m/s"
_ALLOMETRY_TREES = 10

# The authors' program (GitHub seanth/Zuoecht-tree-model, 278f89f) as we ran it: means of 30 single
# trees, and of 5 plots, in fresh kg.
_PROGRAMS_SPACINGS_M = [10 / side for side in (2, 3, 4, 5, 6, 7, 8, 10, 12, 15)]
_PROGRAMS_KG = {
    "wood": (1695, 2229, 2496, 2493, 2405, 2289, 2163, 1932, 2037, 2071),
    "timber": (276, 389, 453, 490, 422, 316, 206, 100, 79, 61),
}
_PAPER_AND_PROGRAM = {
    "northward shift, even light (m)": ("none, p = 0.38", "-0.01"),
    "northward shift, northern light (m)": ("0.24, p = 2e-06", "0.39"),
    "centre of mass at 20 m/s (m)": ("2.27", "2.77"),
    "centre of mass at 30 m/s (m)": ("2.05, p = 1.3e-10", "2.21"),
    "alive at 30 m/s": ("not given", "87%"),
    "spacing for the most wood (m)": ("1.67", "2.5"),
    "spacing for the most timber (m)": ("1.5 in its text, 2 in its figure", "2"),
    "height at 60 years (m)": ("not given", "5.51"),
    "diameter at the ground (m)": ("not given", "0.203"),
    "fresh wood of one tree (kg)": ("not given", "479"),
}
_METHOD = (
    'The experiments are those of Echt-Wilson and Zuo, "A Detailed Computational Model of Tree '
    "Growth\". The program's figures come from running its authors' code (GitHub "
    "seanth/Zuoecht-tree-model, 278f89f): 30 single trees, and 5 plots a spacing. Both are for the "
    "scene classic at 60 years. The trees in even light are also the control at 20 m/s, and the "
    "first ten give the allometry, in which the diameter is at the ground, as the paper's was. "
    "A plot's wood and timber are fresh, and include its dead trees."
)


class Paper(Experiment):
    models = ("branch",)
    default_scene: ClassVar[str] = "classic"

    def treatments(self, scene: Any) -> list[Treatment]:
        if not has_published_rules(scene) or sum(p.count(scene.plot) for p in scene.planting) > 1:
            raise InputError(
                "the study paper starts from one tree of the published rules, as in the scene "
                "classic; for other scenes use phototropism, anemotropism, allometry and spacing"
            )
        even, north = (
            replace(each, overrides={**each.overrides, "wind.speed_m_s": 20}, levels={})
            for each in Phototropism().doses(scene)
        )
        windy = replace(even, name=_WINDY, overrides={**even.overrides, "wind.speed_m_s": 30})
        grids = [replace(grid, tables=()) for grid in papers_grids(scene)]
        return [replace(even, tables=("trees",)), north, windy, *grids]

    def columns_used(self, grown: Grown) -> Collection[str]:
        return Phototropism().columns_used(grown)

    def conclude(self, grown: Grown) -> Findings:
        light = Phototropism().compare(grown)
        wind = compare_winds(grown, {EVEN: "20 m/s", _WINDY: _WINDY})
        allometry = Allometry(diameter="basal_diameter_m", smallest_diameter_m=0).fit_relations(
            grown.trees[grown.trees["replicate"] < _ALLOMETRY_TREES], PAPERS_RELATIONS
        )
        plots = _plots(grown)
        parts = {
            "phototropism": light,
            "anemotropism": wind,
            "allometry": allometry,
            "spacing": plots,
        }
        figures: dict[str, Any] = {name: part.figures for name, part in parts.items()}
        rows = [
            [measure, *theirs, ours]
            for (measure, theirs), ours in zip(
                _PAPER_AND_PROGRAM.items(), _ours(grown, figures), strict=True
            )
        ]
        headings = ["measure", "paper", "program", "treegrowth"]
        figures["comparison"] = [dict(zip(headings, row, strict=True)) for row in rows]
        table = Grid(
            "The paper, its authors' program, and this study with 95% limits.", headings, rows
        )
        return Findings(
            [*light.answer, *wind.answer[:2], *plots.answer],
            figures,
            [table, *(exhibit for part in parts.values() for exhibit in part.exhibits)],
            [*light.pictures, wind.pictures[-1], *plots.pictures],
            [_METHOD, *(paragraph for part in parts.values() for paragraph in part.method)],
        )


def _fresh_wood(grown: Grown) -> tuple[float, float]:
    """The fresh mass of wood in a kilogram of dry wood, and in a cubic metre."""
    (species,) = grown.scene.to_dict()["species"].values()
    fresh_per_dry = 1 / (1 - species["wood"]["water_share"])
    return fresh_per_dry, fresh_per_dry * species["wood"]["density_kg_m3"]


def _plots(grown: Grown) -> Findings:
    grids, area_ha = papers_grids(grown.scene), grown.scene.plot.area_m2 / M2_PER_HA
    fresh_per_dry, fresh_kg_m3 = _fresh_wood(grown)
    means: dict[str, dict[str, Estimate]] = {"wood": {}, "timber": {}}
    for name in (grid.name for grid in grids):
        timber_m3_ha = grown.values(name, "timber_m3_ha") + grown.values(name, "dead_timber_m3_ha")
        means["wood"][name] = mean_of(
            grown.values(name, "wood_t_ha") * 1000 * fresh_per_dry * area_ha
        )
        means["timber"][name] = mean_of(timber_m3_ha * fresh_kg_m3 * area_ha)
    optima = {key: find_optimum(grids, own, {}, grown.scene.years) for key, own in means.items()}
    panels = []
    for key, programs_kg in _PROGRAMS_KG.items():
        program = Series(
            "dashed", _PROGRAMS_SPACINGS_M, programs_kg, label="the program", colour=None
        )
        label = f"fresh {key} on the plot (kg)"
        panel = spacing_panel(label, grids, means[key], optima[key])
        panels.append(
            replace(panel, series=[replace(panel.series[0], label="treegrowth"), program])
        )
    rows = [[name, *(with_limits(own[name]) for own in means.values())] for name in means["wood"]]
    return Findings(
        [
            "The best spacings, by fresh mass on the plot:",
            *describe({key: ("kg", optimum) for key, optimum in optima.items()}),
        ],
        {"optima": optima, "fresh_kg": means},
        [
            Chart(f"{BARS} The shaded spacings tie with the best.", panels),
            Grid(
                "Fresh mass on the plot, with 95% limits.",
                ["spacing", "wood (kg)", "timber (kg)"],
                rows,
            ),
        ],
        [Typical(optimum.treatment, "wood_t_ha") for optimum in optima.values() if optimum],
        [TIES],
    )


def _ours(grown: Grown, figures: Mapping[str, Any]) -> list[str]:
    """Our figure for each row of `_PAPER_AND_PROGRAM`."""
    shifts = [figures["phototropism"][light]["shift_m"] for light in ("even", "one_sided")]
    calm, windy = figures["anemotropism"].values()
    return [
        *(f"{with_limits(shift)}, {tested(shift.p)}" for shift in shifts),
        with_limits(calm["com_z_m"]),
        f"{with_limits(windy['com_z_m'])}, {tested(windy['change']['com_z_m'].p)}",
        f"{grown.mean(_WINDY, 'survival').mean:.0%}",
        *map(_spacing, figures["spacing"]["optima"].values()),
        with_limits(calm["height_m"]),
        with_limits(grown.mean(EVEN, "basal_diameter_m")),
        with_limits(mean_of(grown.values(EVEN, "stem_mass_kg") * _fresh_wood(grown)[0])),
    ]


def _spacing(optimum: Optimum | None) -> str:
    if not optimum:
        return "none"
    ties = f", tied from {tied_range(optimum)}" if len(optimum.tied) > 1 else ""
    return f"{optimum.spacing_m:.3g}{ties}"
