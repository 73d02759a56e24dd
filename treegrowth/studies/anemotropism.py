"""How wind changes a tree's height, form and survival."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, ClassVar

from treegrowth.analysis.estimates import difference
from treegrowth.analysis.wording import p_value, tested, with_limits
from treegrowth.core.errors import InputError
from treegrowth.scene.parts.weather import STRONG_OVER_MEAN, WindSpeed
from treegrowth.studies.exhibits import BARS, labelled, strip_panel, unit
from treegrowth.studies.experiment import Findings, Grown, Treatment, Typical
from treegrowth.studies.tropisms import leaning
from treegrowth.studies.tropisms.mechanisms import MECHANISMS, Keys, Mechanism, species_switches
from treegrowth.studies.tropisms.tropism import Tropism
from treegrowth.viewer.reports.content import Chart, Grid

_MEASURES = {
    "com_z_m": "height of the centre of mass",
    "height_m": "height",
    "slenderness": "slenderness",
}
_DOWNWIND = {
    "downwind_m": "shift of the centre of mass downwind",
    "trunk_lean_deg": "lean of the trunk downwind",
    "crown_offset_m": "offset of the crown downwind",
}
_LEAST_STRONG_M_S = 0.01  # the everyday wind's load is found as a multiple of the strong one's
_NO_SIDE = "The wind comes from every side. Set wind.from_deg to see a lean."
_METHOD = (
    "The treatments differ in the speed of the wind, strong and everyday. "
    "A run's measures are means "
    "over its living trees; slenderness is height over dbh. Each speed is compared with the lowest "
    "by Welch's two-sided test, with no correction for the number of tests. Survival is compared "
    "by Fisher's exact test if a run is one tree, and else by Welch's test of the runs' shares."
)


class Anemotropism(Tropism):
    strength = ("speed_m_s", "speed of the strong winds (m/s)")
    stimulus_keys = (("wind", "speed_m_s"), ("wind", "mean_m_s"), ("wind", "from_deg"))
    known_mechanisms: ClassVar[Mapping[str, Mechanism]] = MECHANISMS | {
        "growth": MECHANISMS["growth"]._replace(prescribed="branching.stunting_m_s"),
        "thickening": Mechanism("thickening against the strong winds"),
    }

    speeds_m_s: tuple[WindSpeed, ...] = (20, 30)

    @property
    def speed_of(self) -> dict[str, float]:
        """The treatments' speeds by name, from the calmest."""
        return {f"{speed:g} m/s": speed for speed in sorted(self.speeds_m_s)}

    def doses(self, scene: Any) -> list[Treatment]:
        if len(self.speed_of) < 2:
            raise InputError("needs two or more different speeds", key=("speeds_m_s",))
        wind = scene.wind

        def blowing(speed_m_s: float) -> dict[str, float]:
            """An everyday wind that the scene gives keeps its share of the strong one."""
            if wind.mean_m_s is None or not wind.speed_m_s:
                return {"wind.speed_m_s": speed_m_s}
            mean_m_s = wind.mean_m_s * speed_m_s / wind.speed_m_s
            return {"wind.speed_m_s": speed_m_s, "wind.mean_m_s": mean_m_s}

        return [
            Treatment(name, blowing(speed), 30, {"speed_m_s": speed})
            for name, speed in self.speed_of.items()
        ]

    def toward_deg(self, scene: Any) -> float | None:
        return None if scene.wind.from_deg is None else float(scene.wind.from_deg + 180)

    def measures(self, scene: Any) -> dict[str, str]:
        if scene.wind.from_deg is None:
            return {column: _MEASURES[column] for column in ("height_m", "slenderness")}
        sided = {"crown_offset_m": "offset of the crown", "trunk_lean_deg": "lean of the trunk"}
        return {"height_m": "height"} | sided

    def reversal(self, scene: Any, dose: Treatment) -> Keys:
        if scene.wind.from_deg is None:
            problem = "needs a wind from one side; add --set wind.from_deg=270"
            raise InputError(problem, key=("switch_year",))
        return {"wind.from_deg": (scene.wind.from_deg + 180) % 360}

    def switches(self, scene: Any, dose: Treatment) -> dict[str, Keys]:
        """Wood thickens against the strong wind alone, so that is held at the control's."""
        found, speed_m_s = species_switches(scene), dose.levels["speed_m_s"]
        if stunting := {key: v for key, v in found.get("wind", {}).items() if "stunting" in key}:
            found["growth"] = stunting
        held = {
            "wind.speed_m_s": max(min(self.speeds_m_s), _LEAST_STRONG_M_S),
            "wind.mean_m_s": dose.overrides.get("wind.mean_m_s", speed_m_s / STRONG_OVER_MEAN),
        }
        return found | {"thickening": held}

    def compare(self, grown: Grown) -> Findings:
        return compare_winds(grown, {name: name for name in self.speed_of})


def compare_winds(grown: Grown, labels: Mapping[str, str]) -> Findings:
    """Compare each treatment with the first. `labels` gives their speeds in words."""
    measures, columns = _MEASURES, list(_MEASURES)
    if (from_deg := grown.scene.to_dict()["wind"].get("from_deg")) is not None:
        grown = leaning.along(grown, from_deg + 180)
        grown = replace(grown, runs=grown.runs.rename(columns={"shift_m": "downwind_m"}))
        measures = measures | _DOWNWIND
        columns = [*measures, "stem_lean_deg"]
    calm, *windier = labels
    figures: dict[str, Any] = {
        label: {column: grown.mean(name, column) for column in columns}
        | {fate: int(grown.values(name, fate).sum()) for fate in ("trees_alive", "trees_died")}
        for name, label in labels.items()
    }
    base = figures[labels[calm]]
    for name in windier:
        own = figures[labels[name]]
        own["change"] = {column: difference(own[column], base[column]) for column in columns}
        own["survival_p"] = _survival_p(grown, calm, name)
    panels = [strip_panel(grown, labels, column, words) for column, words in measures.items()]
    exhibits: list[Chart | Grid] = [
        Chart(f"Each point is a run. {BARS}", panels),
        _table(figures, measures),
    ]
    pictures = [Typical(name, "com_z_m") for name in (calm, windier[-1])]
    return Findings(
        _answer(figures, measures), figures, exhibits, pictures, [_METHOD, leaning.METHOD]
    )


def _survival_p(grown: Grown, one: str, other: str) -> float:
    from scipy.stats import fisher_exact  # which takes a second

    fates = [
        [grown.values(name, f"trees_{fate}") for fate in ("alive", "died")] for name in (one, other)
    ]
    if any((alive + died).max() > 1 for alive, died in fates):  # trees of a run are not independent
        return difference(grown.mean(one, "survival"), grown.mean(other, "survival")).p
    return float(fisher_exact([[int(runs.sum()) for runs in pair] for pair in fates]).pvalue)


def _alive(own: Mapping[str, Any]) -> str:
    return f"{own['trees_alive']:,} of {own['trees_alive'] + own['trees_died']:,}"


def _answer(figures: Mapping[str, Any], measures: Mapping[str, str]) -> list[str]:
    calm, *_, strongest = figures
    own = figures[strongest]
    drop = own["change"]["com_z_m"]
    verdict = f"In more wind the trees carry their mass {'lower' if drop.mean < 0 else 'higher'}"
    if not drop.differs_from_zero:
        verdict = "No change in the height of the centre of mass was found"
    moved = leaning.which_moved(own, "downwind", "into the wind") if "stem_lean_deg" in own else ""
    return [
        f"{verdict}. From {calm} to {strongest}, with 95% limits:",
        *(
            f"  {words}: {with_limits(change, unit(column))}, {tested(change.p)}"
            for column, words in measures.items()
            for change in [own["change"][column]]
        ),
        f"  alive: {_alive(figures[calm])}, then {_alive(own)}, {tested(own['survival_p'])}",
        f"At {strongest}: {moved[0].lower()}{moved[1:]}" if moved else _NO_SIDE,
    ]


def _table(figures: Mapping[str, Any], measures: Mapping[str, str]) -> Grid:
    rows = []
    for column, words in measures.items():
        for label, own in figures.items():
            change = own.get("change", {}).get(column)
            compared = [with_limits(change), p_value(change.p)] if change else ["", ""]
            mean = own[column]
            rows.append([labelled(words, column), label, str(mean.n), with_limits(mean), *compared])
    rows += [
        [
            "trees alive",
            label,
            "",
            _alive(own),
            "",
            p_value(own["survival_p"]) if "change" in own else "",
        ]
        for label, own in figures.items()
    ]
    headings = ["measure", "wind", "runs", "mean", f"change from {next(iter(figures))}", "p"]
    return Grid("Means and changes, with 95% limits.", headings, rows)
