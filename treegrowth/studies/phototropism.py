"""Whether trees lean toward one-sided light."""

from typing import Annotated, Any, Literal

from pydantic import Field

from treegrowth.analysis.estimates import Estimate, difference
from treegrowth.analysis.wording import p_value, tested, with_limits
from treegrowth.core.phrases import listed
from treegrowth.scene.schema import Real, within
from treegrowth.studies.exhibits import BARS, means_series, strip_panel, unit
from treegrowth.studies.experiment import Findings, Grown, Treatment, Typical
from treegrowth.studies.tropisms import leaning
from treegrowth.studies.tropisms.mechanisms import Keys, species_switches
from treegrowth.studies.tropisms.tropism import Tropism
from treegrowth.viewer.reports.content import Chart, Grid, Panel, Series

EVEN = "even light"

_BEARINGS_DEG = {"north": 0, "east": 90, "south": 180, "west": 270}
_OPPOSITE = {"north": "south", "east": "west", "south": "north", "west": "east"}
_EVEN_SHARE, _USUAL_SHARE = 0.1, 0.6
_PARTS = {"trunk_lean_deg": "lean of the trunk", "crown_offset_m": "offset of the crown"}
_METHOD = (
    "All treatments get the scene's yearly light, from five directions: straight above, and 45 "
    "degrees up on each side. Under even light 0.6 of it comes from above, and 0.1 from each side. "
    "One-sided light takes from above what it adds to the {side}, which then gives {shares}. A "
    "run's shift is that of the centre of the fresh mass of wood and leaves from the tree's base, "
    "averaged over its living trees. The means in even light and in the most one-sided are tested "
    "against zero by two-sided t-tests, and against each other by Welch's test."
)


class Phototropism(Tropism):
    strength = ("side_share", "share of the light from one side")
    stimulus_keys = (("light", "sky"),)

    light_from: Literal["north", "south", "east", "west"] = "north"
    side_shares: tuple[Annotated[Real, within(_EVEN_SHARE, 0.7)], ...] = Field(
        (_USUAL_SHARE,), min_length=1
    )

    @property
    def share_of(self) -> dict[str, float]:
        """The treatments' shares of light from the side by name, from the control's."""
        shares, plain = sorted(set(self.side_shares)), f"light from the {self.light_from}"
        if len(shares) > 1:  # alone, the control's own share makes a study with no stimulus
            shares = [share for share in shares if share > _EVEN_SHARE]
        named = {f"{share:g} of the {plain}": share for share in shares}
        return {EVEN: _EVEN_SHARE} | ({plain: _USUAL_SHARE} if shares == [_USUAL_SHARE] else named)

    @property
    def one_sided(self) -> str:
        return list(self.share_of)[-1]

    def doses(self, scene: Any) -> list[Treatment]:
        return [
            Treatment(
                name,
                {"light.sky": _sky(self.light_from, share)},
                30,
                {"side_share": share},
                # The usual share keeps the seeds that it has when it is the only one.
                seeds=f"light from the {self.light_from}" if share == _USUAL_SHARE else None,
            )
            for name, share in self.share_of.items()
        ]

    def toward_deg(self, scene: Any) -> float:
        return _BEARINGS_DEG[self.light_from]

    def measures(self, scene: Any) -> dict[str, str]:
        return dict(reversed(_PARTS.items()))

    def reversal(self, scene: Any, dose: Treatment) -> Keys:
        return {"light.sky": _sky(_OPPOSITE[self.light_from], dose.levels["side_share"])}

    def switches(self, scene: Any, dose: Treatment) -> dict[str, Keys]:
        even = {"sensed_sky": _sky(self.light_from, _EVEN_SHARE)}
        return species_switches(scene) | {"growth": even}

    def compare(self, grown: Grown) -> Findings:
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
            for measure in ("stem_lean_deg", *_PARTS)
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
                f"  {words}, beyond that in even light: "
                f"{with_limits(parts[measure], unit(measure))}, {tested(parts[measure].p)}"
                for measure, words in _PARTS.items()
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
        shares = listed(f"{share:g}" for share in list(self.share_of.values())[1:])
        method = [_METHOD.format(side=self.light_from, shares=shares), leaning.METHOD]
        labels = {name: name for name in names}
        panels = [strip_panel(grown, labels, *part) for part in _PARTS.items()]
        apart = Chart(f"The trunk and the crown, toward the {self.light_from}. {BARS}", panels)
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


def _sky(side: str, share: float) -> dict[str, float]:
    sides = dict.fromkeys(("north", "south", "east", "west"), _EVEN_SHARE)
    return {"down": round(0.7 - share, 12)} | sides | {side: share}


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
