"""A study of tropism: doses of a stimulus, its reversal, and mechanisms that are turned off."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any, ClassVar, Literal

from pydantic import Field, field_validator

from treegrowth.core.errors import InputError, KeyPath
from treegrowth.scene.changing import keys_set
from treegrowth.scene.schema import Count
from treegrowth.studies.experiment import Experiment, Findings, Grown, Treatment
from treegrowth.studies.tropisms import leaning
from treegrowth.studies.tropisms.mechanisms import MECHANISMS, Keys, Mechanism, Name, together
from treegrowth.studies.tropisms.responses import Trial, responses

BY_YEAR = ("stand", "means")  # the tables that a course over the years needs


class Tropism(Experiment):
    models = ("branch",)

    strength: ClassVar[tuple[str, str]]  # its column in runs.csv, and its words
    known_mechanisms: ClassVar[Mapping[str, Mechanism]] = MECHANISMS
    stimulus_keys: ClassVar[tuple[KeyPath, ...]]  # which the scene's events must leave alone

    mechanisms: tuple[Name | Literal["all"], ...] = ()
    switch_year: Count | None = Field(None, ge=1)

    @field_validator("mechanisms", mode="before")
    @classmethod
    def _known_names(cls, names: Any) -> Any:
        names = [names] if isinstance(names, str) else names
        for name in names if isinstance(names, list | tuple) else ():
            if name not in (known := ["all", *cls.known_mechanisms]):
                raise InputError(f"has no '{name}'; choose from {', '.join(known)}")
        return names

    def doses(self, scene: Any) -> list[Treatment]:
        """From the weakest, which is the control."""
        raise NotImplementedError

    def toward_deg(self, scene: Any) -> float | None:
        """The compass direction in which the trees are expected to go, if there is one."""
        raise NotImplementedError

    def measures(self, scene: Any) -> dict[str, str]:
        """The columns that are followed, with their words."""
        raise NotImplementedError

    def reversal(self, scene: Any, dose: Treatment) -> Keys:
        """The keys that bring a dose from the opposite side."""
        raise NotImplementedError

    def switches(self, scene: Any, dose: Treatment) -> dict[str, Keys]:
        """For each mechanism that is at work, the keys that turn it off under a dose."""
        raise NotImplementedError

    def compare(self, grown: Grown) -> Findings:
        """The doses against the control, in the last year."""
        raise NotImplementedError

    def treatments(self, scene: Any) -> list[Treatment]:
        self._require_stimulus_left_alone(scene)
        trial = self._trial(scene)
        knocked_out = [each for pair in trial.without.values() for each in pair]
        return [*trial.doses, *filter(None, [trial.switched, trial.paired_control]), *knocked_out]

    def columns_used(self, grown: Grown) -> Collection[str]:
        if self.toward_deg(grown.scene) is None:
            return ()
        return [*leaning.ALONG["trunk_lean_deg"], *leaning.ALONG["crown_offset_m"]]

    def conclude(self, grown: Grown) -> Findings:
        compared = self.compare(grown)
        if (toward_deg := self.toward_deg(grown.scene)) is not None:
            grown = leaning.along(grown, toward_deg)
        trial = self._trial(grown.scene)
        more = responses(grown, trial)
        pictures = list(compared.pictures)
        if trial.switched:
            pictures.append(pictures[-1]._replace(treatment=trial.switched.name))
        return replace(
            compared,
            answer=[*compared.answer, *more.answer],
            exhibits=[*more.exhibits, *compared.exhibits],
            pictures=pictures,
            method=[*compared.method, *more.method],
            sections={"response": more.figures},
        )

    def _trial(self, scene: Any) -> Trial:
        doses = self.doses(scene)
        seeds = doses[-1].seeds or doses[-1].name
        ends = [replace(dose, seeds=seeds) for dose in (doses[0], doses[-1])]
        switches = [self.switches(scene, dose) for dose in ends]
        present = {
            name: each for name, each in self.known_mechanisms.items() if name in switches[0]
        }
        asked = [name for name in self.known_mechanisms if {name, "all"} & set(self.mechanisms)]
        groups = {name: [name] for name in asked if name in present}
        if len(groups) > 1:
            groups["all"] = list(groups)
        without = {
            label: tuple(
                _without(dose, label, together([own[name] for name in names]))
                for dose, own in zip(ends, switches, strict=True)
            )
            for label, names in groups.items()
        }
        return Trial(
            doses=[replace(dose, tables=BY_YEAR) for dose in doses],
            strengths=[dose.levels[self.strength[0]] for dose in doses],
            strength_words=self.strength[1],
            measures=self.measures(scene),
            switched=self._switched(scene, doses[-1]),
            switch_year=self.switch_year or 0,
            mechanisms=present,
            absent=[self.known_mechanisms[name].words for name in asked if name not in present],
            paired_control=replace(ends[0], name=f"{ends[0].name}, paired") if without else None,
            without=without,
        )

    def _switched(self, scene: Any, dose: Treatment) -> Treatment | None:
        if self.switch_year is None:
            return None
        if self.switch_year >= scene.years:
            raise InputError(f"must be before the last year, {scene.years}", key=("switch_year",))
        event = {"year": self.switch_year, "set": self.reversal(scene, dose)}
        return replace(
            dose,
            name=f"{dose.name}, reversed after year {self.switch_year}",
            overrides={**dose.overrides, "events": [*scene.to_dict()["events"], event]},
            levels={**dose.levels, "switch_year": self.switch_year},
            tables=BY_YEAR,
            seeds=dose.seeds or dose.name,
            may_replace=["events"],
        )

    def _require_stimulus_left_alone(self, scene: Any) -> None:
        for index, event in enumerate(scene.events):
            for key in keys_set(event.set or {}):
                if key[:2] in self.stimulus_keys:
                    problem = "would replace the study's stimulus; remove it. --switch-year "
                    problem += "reverses the stimulus, and says how long the trees take to follow"
                    raise InputError(problem, key=("events", index, "set", *key))


def _without(dose: Treatment, label: str, keys: Keys) -> Treatment:
    return replace(
        dose,
        name=f"{dose.name}, without {label}",
        overrides={**dose.overrides, **keys},
        levels={**dose.levels, "without": label},
        may_replace=keys,
    )
