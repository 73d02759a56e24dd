"""Vida's world and its regions, the sowing of seeds, and the events that change them."""

from typing import Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from treegrowth.core.errors import InputError
from treegrowth.models.vida.species import VidaSpecies, Years, key
from treegrowth.scene.parts.inventory import Measured
from treegrowth.scene.parts.plot import Plot
from treegrowth.scene.schema import (
    Count,
    NonNegative,
    Number,
    Positive,
    Section,
    Share,
    Switch,
    validate,
)

DEFAULT_SPECIES = "vida-abies-alba"
ANY_SPECIES = "random"
# Trees of the branch model do not die by chance, so Vida's are compared with them in this world.
CALM_WORLD = {"allowRandomDeath": False, "allowSlowGrowthDeath": False}

Shape = Literal["square", "circle"]


class World(Section):
    light: NonNegative = key("lightIntensity", 1.0, "Share of full light, or level of nutrients")
    gravity_m_s2: Positive = key("gravity", 9.81, "For buckling and the flight of seeds (m/s2)")
    most_seeds: Count = key("maxSeedsPerPlant", 5, "Most seeds that a tree sets a year", le=10**6)
    random_death: Switch = key("allowRandomDeath", True, "Whether trees and seeds die at random")
    tree_death_chance: Share = key("randomDeathPlant", 0.0075, "A tree's yearly chance of that")
    seed_death_chance: Share = key("randomDeathSeed", 0.0075, "A seed's yearly chance of that")
    senescence: Switch = key(
        "allowSlowGrowthDeath", True, "Whether a senescent tree runs a tree's chance once more"
    )
    senescent_below: NonNegative = key(
        "randomSlowGrowth", 0.05, "A tree is senescent below this share of its best height growth"
    )
    founders_germinate: Switch = key(
        "ignoreGermDeathAtStart", True, "Whether seeds are spared random failure in the first year"
    )
    allow_overlaps: Switch = key("allowOverlaps", False, "Whether stems and seeds may touch")
    allow_off_world: Switch = key("allowOffWorld", False, "Whether they may lie beyond the edge")
    allow_buckling: Switch = key(
        "allowEulerGreenhillViolations", False, "Whether a tree may pass its buckling height"
    )


class Region(Section):
    name: str = Field(description="A new name makes a region; a known one changes the keys given")
    x_m: Number | None = Field(None, description="Its centre; without it, the plot's")
    y_m: Number | None = Field(None, description="The same, to the north")
    shape: Shape | None = Field(None, description="`square`, as it is without the key, or `circle`")
    size_m: NonNegative | None = Field(None, description="Its side or diameter")
    light: NonNegative | None = key("lightIntensity", None, "Replaces the world's")
    gravity_m_s2: Positive | None = key("gravity", None, "Replaces the world's, for buckling")
    tree_death_chance: Share | None = key("randomDeathPlant", None, "Replaces the world's")
    seed_death_chance: Share | None = key("randomDeathSeed", None, "Replaces the world's")


class Zone(Section):
    x_m: Number | None = Field(None, description="Its centre; without it, the plot's")
    y_m: Number | None = Field(None, description="The same, to the north")
    shape: Shape = Field("square", description="A square holds centres, a circle all it touches")
    size_m: NonNegative = Field(description="Its side or diameter")
    target: Literal["all", "plants", "seeds"] = Field("all", description="What it kills or saves")


class Killzone(Zone):
    species: str = Field("all", description="The species that it kills")


class SpeciesChange(Section):
    name: str = Field(description="The species whose living members and their offspring change")
    set: dict[str, Any] = Field(description="Species keys and their new values")

    @field_validator("set")
    @classmethod
    def _require_valid(cls, changes: dict[str, Any]) -> dict[str, Any]:
        validate(VidaSpecies, changes)
        return changes


class Lattice(Section):
    count: Count = Field(ge=1, description="Number of seeds on Vida's grid of that name")


class Sowing(Measured):
    species: str = Field(
        DEFAULT_SPECIES, description="A shipped name, a path, a key of `species`, or `random`"
    )
    year: Count = Field(0, description="The year at whose end the seeds are sown")
    file: str | None = Field(
        None, description="One of Vida's placement files, or a table of `x_m`, `y_m` and `species`"
    )
    square: Lattice | None = None
    hex: Lattice | None = None
    seeds: tuple[tuple[str, Number, Number, Years], ...] | None = Field(
        None, description="Seeds, as [species, x, y, years to wait]"
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        ways = ("at_m", "grid", "random", "square", "hex", "seeds", "file", "inventory")
        self._require_one_of(*ways)
        return self

    def count(self, plot: Plot) -> int:
        lattice = self.square or self.hex
        return lattice.count if lattice else len(self.seeds or ()) or super().count(plot)

    def species_named(self) -> list[str]:
        """Each species that it sows, once."""
        named = [self.species] if self.seeds is None else [seed[0] for seed in self.seeds]
        return list(dict.fromkeys(named))


class VidaEvent(Section):
    year: Count | None = Field(None, description="The year at whose end it happens")
    cycle: Count | None = Field(
        None, description="Or Vida's cycle, the year less one, at whose start it happens"
    )
    garden: dict[str, Any] | None = Field(None, description="Keys of `world` and their new values")
    region: Region | None = None
    seed: Sowing | None = None
    killzone: Killzone | None = None
    safezone: Zone | None = None
    species: SpeciesChange | None = None

    @property
    def moment(self) -> tuple[int, bool]:
        """Sorts events by their time: the end of a year comes just before its number's cycle."""
        return self.year or self.cycle or 0, self.year is None

    @model_validator(mode="after")
    def _check(self) -> Self:
        self._require_one_of("year", "cycle")
        self._require_one_of("garden", "region", "seed", "killzone", "safezone", "species")
        validate(World, self.garden or {}, ("garden",))
        if self.seed and self.seed.year:
            raise InputError("is set by the event; remove it", key=("seed", "year"))
        if self.seed and self.seed.stands_already:
            raise InputError("sows seeds; give an inventory under `planting`", key=("seed",))
        return self
