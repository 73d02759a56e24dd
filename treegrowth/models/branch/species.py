"""A species of the branch model: a named rule and its numbers for each stage of the year."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Annotated, Any, Self, TypeVar

from pydantic import Field, model_validator

from treegrowth.core import user_rules
from treegrowth.core.errors import InputError
from treegrowth.environment.light.sky import beams_of
from treegrowth.models.branch.engine.dispatch import RuleSet
from treegrowth.models.branch.engine.layout import Layout, layout_of
from treegrowth.models.branch.engine.user_view import LONGEST_SHOOT_M, TALLEST_M
from treegrowth.models.branch.meanings import STANDS_ALONE, Fitted, Rate, SiteScaled, Sized
from treegrowth.models.branch.rules.catalogue import section_of
from treegrowth.models.branch.rules.finding import (
    is_newer,
    is_released,
    modules_of,
    shipped_rules,
    users_keys,
)
from treegrowth.models.branch.rules.former_keys import WithFormerKeys
from treegrowth.models.branch.rules.keys import RuleKeys, UserKeys, WaterShare
from treegrowth.scene.parts.look import Look
from treegrowth.scene.parts.weather import Light
from treegrowth.scene.schema import (
    NonNegative,
    Number,
    Positive,
    Section,
    Share,
    validate,
)
from treegrowth.scene.site.tolerances import Tolerances

if TYPE_CHECKING:  # each is a union of whatever rules its folder holds
    Income = Any
    Budget = Any
    Death = Any
    Leaves = Any
    Shedding = Any
    Mechanics = Any
    Thickening = Any
    Bending = Any
    Branching = Any
    Extension = Any
    Direction = Any
    Buds = Any
else:
    Income, Budget, Death, Leaves = map(section_of, ("income", "budget", "death", "leaves"))
    Shedding, Mechanics, Thickening = map(section_of, ("shedding", "mechanics", "thickening"))
    Bending, Branching = map(section_of, ("bending", "branching"))
    Extension, Direction, Buds = map(section_of, ("extension", "direction", "buds"))

# The stages, each with the rule that holds if a species leaves it out and may do so.
STAGES = {
    "income": "linear",
    "budget": "shares",
    "death": "deficit",
    "leaves": "",
    "shedding": "",
    "mechanics": "",
    "thickening": "",
    "bending": "rigid",
    "branching": "",
    "extension": "branching",
    "direction": "none",
    "buds": "branching",
}
_PLAIN_SECTIONS = ("segment", "wood", "photosynthesis", "roots", "reserve")

Meaning = TypeVar("Meaning")


class Segment(Section):
    length_m: Annotated[Number, Sized()] = Field(
        ge=0.01, le=5, description="Length of every segment"
    )
    diameter_m: Annotated[Number, Sized()] = Field(
        ge=1e-4, le=0.5, description="Diameter of a new segment"
    )


class Wood(WithFormerKeys):
    density_kg_m3: Number = Field(ge=10, le=2000, description="Dry mass per fresh volume")
    water_share: WaterShare = Field(description="Share of water in the fresh mass")
    strength_pa: Positive = Field(description="Stress at which a storm breaks it")
    stiffness_pa: Number = Field(9e9, ge=1e6, le=1e12, description="Young's modulus of green wood")
    pliant_m: NonNegative = Field(description="Twigs thinner than this bend, and never break")
    upkeep_kg_m2: Annotated[Number, Rate()] = Field(
        ge=0, le=100, description="Respired yearly per area of bark"
    )
    # For the budget `shares`. With less than the fit allows, old stands never stop thickening.
    upkeep_kg_m3: Annotated[
        Number | None, Rate(), Fitted(3, 80, doubt=0.9, probe=0.4, shown_by=STANDS_ALONE)
    ] = Field(
        None,
        ge=0,
        le=1000,
        description="Respired yearly per volume of wood",
    )


Wood.fall_back_for("upkeep_kg_m3")


class Photosynthesis(Section):
    efficiency_kg_mj: Annotated[
        Number, Rate(), SiteScaled(0.85), Fitted(1e-4, 5e-3, doubt=0.5, probe=0.1)
    ] = Field(ge=0, le=0.1, description="Dry mass made per light absorbed")
    absorbed_share: Annotated[
        Share, Fitted(0.3, 0.95, doubt=0.2, probe=0.1, shown_by=STANDS_ALONE)
    ] = Field(description="Share of the light on a leaf that it absorbs")
    level_share: Share = Field(
        0, description="Share of leaves that lie level, and catch no more of a low sun than a high"
    )


class Roots(Section):
    share: Share = Field(description="Share of the income that goes to roots")
    kept_share: Share = Field(description="Share of that which stays as root mass")


class Reserve(Section):
    seed_kg: Number = Field(ge=0, le=100, description="A seedling's reserve")
    income_share: Number = Field(ge=0, le=10, description="Reserve kept, as a share of income")


class Seeds(Section):
    mass_kg: Number = Field(
        2e-5,
        ge=1e-9,
        le=1,
        description="Dry mass of a seed. Heavy ones are few, sure and fall near",
    )
    income_share: Share = Field(
        description="Share of its net income that a grown tree sets as seed"
    )
    grown_share: Share = Field(
        gt=0, description="Share of `branching.reach_m` at which a tree sets half of that"
    )


class BranchSpecies(WithFormerKeys):
    description: str = Field("", description="One line about the species")
    segment: Segment
    wood: Wood
    leaves: Leaves
    photosynthesis: Photosynthesis | None = None
    income: Income | None = None
    budget: Budget | None = None
    roots: Roots
    reserve: Reserve
    seeds: Seeds | None = Field(None, description="For a scene with `regeneration`")
    death: Death | None = None
    mechanics: Mechanics
    thickening: Thickening
    bending: Bending | None = None
    shedding: Shedding
    branching: Branching
    extension: Extension | None = None
    direction: Direction | None = None
    buds: Buds | None = None
    tolerances: Tolerances | None = Field(
        None, description="Its fitness on a `site` scales its income and its shoots"
    )
    look: Look = Look()

    def rules(self) -> dict[str, RuleKeys]:
        """The keys of its rule at each stage, whether given or by default."""
        names = dict(STAGES)
        for given in filter(None, (getattr(self, stage) for stage in STAGES)):
            names |= given.implied_rules
        return {
            stage: getattr(self, stage) or shipped_rules(stage)[name](rule=name)
            for stage, name in names.items()
        }

    def rule_set(self) -> RuleSet:
        """Those rules, as the engine takes them."""
        return RuleSet(
            tuple((stage, modules_of(stage, keys)) for stage, keys in self.rules().items())
        )

    def numbers(self, layout: Layout, light: Light) -> dict[str, Any]:
        """What its kernels read. A kernel would work the derived ones out for every segment."""
        wood, leaves, flushes = self.wood, self.leaves, self.branching.flushes
        own = self.scaled(
            {key: flushes**-rate.power for key, rate in self.keys_meaning(Rate).items()}
        )
        new = {name: field.default for name, field in layout.segment_fields.items()}
        new |= {"diameter_m": self.segment.diameter_m, "leaf_area_m2": leaves.area_m2}
        plain = {name: dict(keys) for name, keys in own if name in _PLAIN_SECTIONS and keys}
        plain["wood"]["upkeep_kg_m3"] = plain["wood"]["upkeep_kg_m3"] or 0.0
        return {
            **plain,
            **{stage: keys.numbers(own) for stage, keys in own.rules().items()},
            "flushes": flushes,
            "shading_share": self.shading_share(light),
            "bare_season": leaves.bare_season._asdict(),
            "fresh_wood_kg_m3": wood.density_kg_m3 / (1 - wood.water_share),
            "fresh_leaf_kg_m2": leaves.mean_kg_m2 / (1 - leaves.water_share),
            "new_segment": {name: layout.segment[name].type(value) for name, value in new.items()},
        }

    def shading_share(self, light: Light) -> float:
        """The share of their area with which its leaves shade, under this sky."""
        sky = beams_of(light.sky)
        return float(self.leaves.shading_share(self, float(sky.share @ sky.slant)))

    @model_validator(mode="before")
    @classmethod
    def _keep_users_names(cls, data: Any) -> Any:
        """Among released rules, the name of a rule that was shipped later is a user's own."""
        if not (isinstance(data, dict) and is_released("leaves", _rule_in(data, "leaves"))):
            return data
        return data | {
            stage: validate(users_keys(stage), data[stage], (stage,))
            for stage in user_rules.STAGES
            if is_newer(stage, _rule_in(data, stage))
        }

    @model_validator(mode="after")
    def _require_rules_that_go_together(self) -> Self:
        rules = self.rules()
        for stage, keys in rules.items():
            for other, needed in keys.needs.items():
                if rules[other].rule != needed:
                    problem = f"'{keys.rule}' needs the rule '{needed}' of {other}; name that too"
                    raise InputError(problem, key=(stage, "rule"))
        is_read = any(keys.reads_photosynthesis for keys in rules.values())
        _require_if_read(vars(self)["photosynthesis"], is_read, "photosynthesis")
        is_read = is_released("budget", rules["budget"].rule)
        _require_if_read(vars(self.wood)["upkeep_kg_m3"], is_read, "wood", "upkeep_kg_m3")
        if not self.is_released:
            self.link_to_frozen()
        return self

    @property
    def is_released(self) -> bool:
        """Whether it follows the rules of an earlier release, or the published ones."""
        return is_released("leaves", self.leaves.rule)

    @property
    def knows_gross(self) -> bool:
        """Whether its rule of income tells photosynthesis from what respiration leaves of it."""
        income = self.rules()["income"]
        return not (isinstance(income, UserKeys) or is_released("income", income.rule))

    def fitted_keys(self) -> dict[str, Fitted]:
        """Those that a fit moves."""
        return self.keys_meaning(Fitted)

    def keys_meaning(self, kind: type[Meaning]) -> dict[str, Meaning]:
        """Its dotted keys that are declared to be of a kind, each with that declaration."""
        return {
            f"{stage}.{name}": meaning
            for stage, section in self
            if isinstance(section, Section)
            for name, field in type(section).model_fields.items()
            for meaning in field.metadata
            if isinstance(meaning, kind) and vars(section)[name] is not None
        }

    def scaled(self, factors: Mapping[str, float]) -> Self:
        """With these dotted keys times their factors. Bounds do not hold."""
        changed = self
        for key, factor in factors.items():
            stage, name = key.split(".")
            section = getattr(changed, stage)
            value = getattr(section, name)
            if factor != 1:
                section = section.model_copy(update={name: factor * value})
                changed = changed.model_copy(update={stage: section})
        return changed

    def coarsened(self, scale: float) -> Self:
        """With segments that many times as long, each of which stands for more of a crown."""
        return self.scaled(
            {key: scale**each.power for key, each in self.keys_meaning(Sized).items()}
        )

    def under(self, light: Light) -> Self:
        """As it absorbs the light of this sky. The canopy takes every leaf to face at random."""
        if light.attenuation != "leaf_area" or not (leaf := vars(self)["photosynthesis"]):
            return self
        sky, level = beams_of(light.sky), leaf.level_share
        return self.scaled(
            {"photosynthesis.absorbed_share": 1 - level + level / float(sky.share @ sky.slant)}
        )

    def require_runnable(self) -> None:
        for stage, keys in self.rules().items():
            try:
                keys.require_runnable()
            except InputError as error:
                raise error.under(stage) from None

    def tallest_m(self, years: int) -> float:
        """A height that no tree of this age can pass."""
        length_m = self.segment.length_m
        if isinstance(self.extension, UserKeys):
            return min(years * (LONGEST_SHOOT_M + length_m), TALLEST_M) + 2 * length_m
        return float(self.branching.tallest_m(years, length_m * self.branching.flushes))


BranchSpecies.fall_back_for("photosynthesis")


def has_todays_leaves(species: Mapping[str, Any]) -> bool:
    """Whether a species, as plain data, follows today's rules and not those of a release."""
    name = _rule_in(species, "leaves")
    return name in shipped_rules("leaves") and not is_released("leaves", name)


def _rule_in(species: Mapping[str, Any], stage: str) -> str:
    return str(section.get("rule")) if isinstance(section := species.get(stage), dict) else ""


def _require_if_read(value: object, is_read: bool, *key: str) -> None:
    if is_read and value is None:
        raise InputError("is missing; add it", key=key)
    if value is not None and not is_read:
        raise InputError("is read by none of this species' rules; remove it", key=key)


def layout_for(species: Iterable[BranchSpecies]) -> Layout:
    """The records that trees of all these species need."""
    return layout_of(frozenset(module for one in species for module in one.rule_set().modules))
