"""Whether trees lean toward one-sided light."""

from typing import Any, Literal

from treegrowth.analysis.estimates import Estimate, difference
from treegrowth.analysis.wording import p_value, tested, with_limits
from treegrowth.studies import leaning
from treegrowth.studies.exhibits import BARS, means_series, strip_panel, unit
from treegrowth.studies.experiment import Experiment, Findings, Grown, Treatment, Typical
from treegrowth.viewer.reports.content import Chart, Grid, Panel, Series

EVEN = "even light"

_BEAMS = ("down", "north", "south", "east", "west")
_BEARINGS_DEG = {"north": 0, "east": 90, "south": 180, "west": 270}
_METHOD = (
    "Both treatments get the scene's yearly light, from five directions: straight above, and 45 "
    "degrees up on each side. Under even light 0.6 of it comes from above, and under one-sided "
    "light 0.6 comes from the {side}; each other direction gives 0.1. A run's shift is that of the "
    "centre of the fresh mass of wood and leaves from the tree's base, averaged over its living "
    "trees. Each mean is tested against zero by a two-sided t-test, and the two against each other "
    "by Welch's test."
)


class Phototropism(Experiment):
    models = ("branch",)

    light_from: Literal["north", "south", "east", "west"] = "north"

    @property
    def one_sided(self) -> str:
        return f"light from the {self.light_from}"

    def treatments(self, scene: Any) -> list[Treatment]:
        return [
            Treatment(name, {"light.sky": dict.fromkeys(_BEAMS, 0.1) | {beam: 0.6}}, replicates=30)
            for name, beam in ((EVEN, "down"), (self.one_sided, self.light_from))
        ]

    def conclude(self, grown: Grown) -> Findings:
        grown = leaning.along(grown, _BEARINGS_DEG[self.light_from])
        column, across = "com_y_m", "com_x_m"
        if self.light_from in ("east", "west"):
            column, across = across, column
        names = (EVEN, self.one_sided)
        even, lit = (grown.mean(name, "shift_m") for name in names)
        gained = difference(lit, even)
        figures: dict[str, Any] = {
            "even": {"shift_m": even, "sideways_m": grown.mean(EVEN, across)},
            "one_sided": {"shift_m": lit, "sideways_m": grown.mean(self.one_sided, across)},
            "difference_m": gained,
        }
        parts = {
            measure: difference(grown.mean(self.one_sided, measure), grown.mean(EVEN, measure))
            for measure in ("stem_lean_deg", "crown_offset_m")
        }
        for key, name in zip(("even", "one_sided"), names, strict=True):
            figures[key] |= {measure: grown.mean(name, measure) for measure in parts}
        figures |= {f"difference_in_{measure}": found for measure, found in parts.items()}
        answer = [
            self._verdict(gained),
            f"Shift of the centre of mass to the {self.light_from}, with 95% limits:",
            *(
                f"  {name}: {with_limits(shift, 'm')}, {tested(shift.p)}, n = {shift.n}"
                for name, shift in zip(names, (even, lit), strict=True)
            ),
            leaning.which_moved(parts, "toward the light", "away from the light"),
            *(
                f"  {leaning.ALONG[measure][0]}, beyond that in even light: "
                f"{with_limits(found, unit(measure))}, {tested(found.p)}"
                for measure, found in parts.items()
            ),
        ]
        rows = [
            [
                name,
                str(shift.n),
                with_limits(shift),
                p_value(shift.p),
                with_limits(aside),
                p_value(aside.p),
            ]
            for name, key in zip(names, ("even", "one_sided"), strict=True)
            for shift, aside in [(figures[key]["shift_m"], figures[key]["sideways_m"])]
        ]
        rows.append(["difference", "", with_limits(gained), p_value(gained.p), "", ""])
        sideways = "to the east (m)" if across == "com_x_m" else "to the north (m)"
        headings = ["treatment", "runs", f"to the {self.light_from} (m)", "p", sideways, "p"]
        table = Grid("Shift of the centre of mass, with 95% limits.", headings, rows)
        pictures = [Typical(name, column) for name in names]
        method = [_METHOD.format(side=self.light_from), leaning.METHOD]
        labels = {name: name for name in names}
        panels = [strip_panel(grown, labels, part, leaning.ALONG[part][0]) for part in parts]
        apart = Chart(f"The stem and the crown, toward the {self.light_from}. {BARS}", panels)
        return Findings(
            answer, figures, [_from_above(grown, names), apart, table], pictures, method
        )

    def _verdict(self, gained: Estimate) -> str:
        evidence = f"{with_limits(gained, 'm')} beyond the shift in even light, {tested(gained.p)}"
        if not gained.differs_from_zero:
            return f"No lean toward the light was found: {evidence}."
        return (
            f"The trees lean {'toward' if gained.mean > 0 else 'away from'} the light: {evidence}."
        )


def _from_above(grown: Grown, names: tuple[str, ...]) -> Chart:
    series = []
    for colour, name in enumerate(names):
        east, north = grown.mean(name, "com_x_m"), grown.mean(name, "com_y_m")
        centres = (grown.values(name, "com_x_m"), grown.values(name, "com_y_m"))
        series += [
            Series("points", *centres, label=name, colour=colour),
            Series("line", [east.low, east.high], [north.mean] * 2, colour=colour),
            means_series([east.mean], [north], "means", colour=colour),
        ]
    panel = Panel("east of the base (m)", "north of the base (m)", series, "map")
    return Chart(f"Each run's centre of mass, seen from above. {BARS}", [panel])
