"""The study's options, and the runs that they ask for."""

from typing import Annotated, Any, ClassVar, Literal

from pydantic import Field

from treegrowth.core import limits
from treegrowth.core.errors import InputError
from treegrowth.forestry.bucking import STUMP_M
from treegrowth.scene.schema import Count, Number, Positive
from treegrowth.studies.experiment import (
    Findings,
    Grown,
    Rounds,
    Search,
    Treatment,
    require_few_enough,
)
from treegrowth.studies.layouts import Distances, closest_first, fitted_layout
from treegrowth.studies.regime.findings import REGIME_FILE, YIELD_FILE, findings_of
from treegrowth.studies.regime.growing import WIND, grow_regime
from treegrowth.studies.regime.judging import Judge, Objective
from treegrowth.studies.regime.plans import MOST_THINNINGS, Choices, Plan
from treegrowth.studies.regime.search import MOST_FINALISTS, SEEDS, PlanSearch

_SPACINGS_M = (1.5, 1.75, 2, 2.25, 2.5, 2.75, 3, 3.5, 4, 5)
_FRESH_SEEDS = 5
_DATES = 16  # in the years grown, at which an operation may fall


class Regime(Search):
    default_scene: ClassVar[str] = "timber"
    models = ("branch",)
    file_names = (YIELD_FILE, REGIME_FILE)

    objective: Objective | None = None
    least_wind_m_s: Positive | None = None
    spacings_m: tuple[Distances, ...] | None = Field(None, min_length=1)
    thinnings: Count = Field(2, le=MOST_THINNINGS)
    thinning_years: tuple[Count, ...] | None = Field(None, min_length=1)
    thinning_shares: tuple[Annotated[Number, Field(gt=0, lt=1)], ...] = Field(
        (0.2, 0.3, 0.4, 0.5, 0.6), min_length=1
    )
    pruning_years: tuple[Count, ...] | None = None
    trees: Count = Field(64, ge=1, le=limits.TREES)
    samples: Count = Field(200, ge=1)
    method: Literal["search", "exhaustive"] = "search"

    @staticmethod
    def grow(task: Any) -> Any:
        return grow_regime(task)

    def treatments(self, scene: Any) -> list[Treatment]:
        self._require_fit(scene)
        require_few_enough(self.expected_runs(scene, None))
        choices = self._choices(scene)
        corners = [(0,) * len(choices.shape), tuple(length - 1 for length in choices.shape)]
        return [self._treatment(scene, plan, 0) for plan in dict.fromkeys(map(choices.at, corners))]

    def expected_runs(self, scene: Any, replicates: int | None) -> int:
        plans = self._choices(scene).count()
        searching = SEEDS * plans if self._tries_all(scene) else self.samples
        return searching + min(plans, MOST_FINALISTS) * (replicates or _FRESH_SEEDS)

    def rounds(self, scene: Any, replicates: int | None) -> Rounds:
        search = PlanSearch(
            self._choices(scene),
            self._judge(scene),
            lambda plan, seed: self._treatment(scene, plan, seed),
        )
        if self._tries_all(scene):
            yield from search.try_all()
        else:
            yield from search.search(self.samples, scene.seed)
        if finalists := sorted(search.finalists()):
            yield [
                Treatment(
                    str(plan),
                    self._overrides(scene, plan),
                    replicates or _FRESH_SEEDS,
                    {"stage": "final", **plan.levels()},
                    ("stand", WIND),
                    "fresh",
                )
                for plan in finalists
            ]

    def conclude(self, grown: Grown) -> Findings:
        scene = grown.scene
        return findings_of(
            grown,
            self._judge(scene),
            self._choices(scene),
            lambda plan: self._overrides(scene, plan),
            self._tries_all(scene),
        )

    def _tries_all(self, scene: Any) -> bool:
        return self.method == "exhaustive" or SEEDS * self._choices(scene).count() <= self.samples

    def _judge(self, scene: Any) -> Judge:
        objective = self.objective or ("land_value" if scene.market else "timber")
        return Judge(objective, scene.market, not scene.first_year, self.least_wind_m_s)

    def _require_fit(self, scene: Any) -> None:
        judge = self._judge(scene)
        if judge.objective == "land_value" and not scene.market:
            remedy = "add one as in `treegrowth show timber`, or ask for timber or carbon"
            raise InputError(f"is needed for land value; {remedy}", key=("market",))
        if judge.objective == "land_value" and scene.first_year and not scene.market.discount_rate:
            raise InputError("must be above 0 for land value", key=("market", "discount_rate"))
        if judge.stands_already and self.spacings_m:
            raise InputError("cannot change in a stand that is there", key=("spacings_m",))
        if (scene.obstacles or scene.in_year(scene.years).obstacles) and not judge.stands_already:
            problem = "cannot stand in a study of planting, whose stands are endless; remove them"
            raise InputError(problem, key=("obstacles",))
        for index, event in enumerate(scene.events):
            if not (event.thin or event.prune) and event.year is None:
                raise InputError("needs a `year` in this study", key=("events", index))
        for key in ("thinning_years", "pruning_years"):
            if max(getattr(self, key) or [0]) >= max(scene.years, 1):
                raise InputError(f"must be before year {scene.years}, the last grown", key=(key,))

    def _choices(self, scene: Any) -> Choices:
        step, judge = max(1, scene.years // _DATES), self._judge(scene)
        dates = list(range(0 if judge.stands_already else 2 * step, scene.years - step, step))
        grades = scene.market.logs if scene.market else ()
        knotless = [grade for grade in grades if grade.greatest_knot_m is not None]
        finest = min(knotless, key=lambda grade: grade.greatest_knot_m, default=None)
        pruning_years = self.pruning_years
        if pruning_years is None:
            may_pay = finest and judge.objective == "land_value"
            pruning_years = tuple(year for year in dates if may_pay and year <= scene.years / 2)
        return Choices(
            [0] if judge.stands_already else closest_first(self.spacings_m or _SPACINGS_M),
            self.thinnings * bool(self.thinning_years or dates),
            sorted(set(self.thinning_years or dates)),
            [0, *sorted(set(self.thinning_shares))],
            sorted(set(pruning_years)),
            round(STUMP_M + (finest.length_m if finest else 5) + 0.2, 1),
        )

    def _treatment(self, scene: Any, plan: Plan, seed: int) -> Treatment:
        return Treatment(
            f"{plan} (search {seed + 1})",
            self._overrides(scene, plan),
            1,
            {"stage": "search", **plan.levels()},
            ("stand", WIND) if self.least_wind_m_s else ("stand",),
            f"search {seed}",
        )

    def _overrides(self, scene: Any, plan: Plan) -> dict[str, Any]:
        """The scene's own thinnings and prunings give way to the plan's."""
        kept = [event.to_dict() for event in scene.events if not (event.thin or event.prune)]
        layout = (
            fitted_layout(scene, plan.distances_m, "square", self.trees) if plan.spacing_m else {}
        )
        return layout | {"events": kept + plan.events()}
