"""A scene of the branch model."""

from typing import ClassVar, Literal, Self, cast

import numpy as np
from pydantic import Field, model_validator

from treegrowth.core import limits
from treegrowth.core.compiling import Array, Records
from treegrowth.core.errors import InputError, suggest
from treegrowth.core.phrases import counted
from treegrowth.models.branch import filling, site_index
from treegrowth.models.branch.engine.records import FASTEST_YEAR
from treegrowth.models.branch.meanings import Sized
from treegrowth.models.branch.planting import BranchPlanting
from treegrowth.models.branch.planting_rows import row_numbers
from treegrowth.models.branch.site_index import BranchSite
from treegrowth.models.branch.species import BranchSpecies
from treegrowth.scene.changing import changed
from treegrowth.scene.climate.loading import require_possible
from treegrowth.scene.climate.sections import Soil, Weather
from treegrowth.scene.climate.years import require_years
from treegrowth.scene.common import Scene
from treegrowth.scene.parts.events import Event
from treegrowth.scene.parts.market import Market
from treegrowth.scene.parts.obstacles import Obstacle, require_on_plot
from treegrowth.scene.parts.planting import place
from treegrowth.scene.parts.pools import CarbonPools
from treegrowth.scene.parts.weather import Light, Sky, Wind
from treegrowth.scene.schema import Count, NonNegative, Number, Section, Switch

# For each event that waits for a top height.
HEIGHT_EVENT = np.dtype([("year", "i8"), ("done", "?")])

_ROOM_M = 0.25
_BYTES_PER_VOXEL = {"leaf_area": 24, "occupancy": 1}
_BYTES_PER_COLUMN = 32
_BYTES_PER_TREE = 2_000
# A standing tree has about this much living shoot for each square metre of dbh times height. But
# today's trees close their canopy, with about a segment for each spray of this leaf area index.
_SHOOT_M_M2, _RELEASED_SHOOT_M_M2, _CLOSED_LAI = 45, 100, 11
_BYTES_PER_SEGMENT, _USUAL_SLENDERNESS = 350, 100  # the bytes are those at the peak of a run


class BranchScene(Scene):
    species_schema: ClassVar[type[Section]] = BranchSpecies
    planting_schema: ClassVar[type[BranchPlanting]] = BranchPlanting

    model: Literal["branch"] = Field("branch", description="The model that runs it")
    voxel_m: Number = Field(
        0.5, ge=1e-3, le=1e3, description="Edge of the light's voxels, adjusted to divide the plot"
    )
    room_m: Number | None = Field(
        None,
        ge=1e-3,
        le=1e3,
        description="Edge of the cells that hold one segment each; without it, "
        f"{_ROOM_M} under `leaf_area` and the voxel under `occupancy`",
    )
    segment_scale: Number = Field(
        1,
        ge=0.5,
        le=3,
        description="Segments and voxels are this many times as long, which is quicker. "
        "It needs species with the leaves `sprays`",
    )
    light: Light = Light()
    sensed_sky: Sky | None = Field(
        None,
        description="For experiments: shoots and wood grow as if this were the sky, while leaves "
        "earn, and branches are shed, under the true one",
    )
    wind: Wind = Wind()
    site: BranchSite | None = None
    weather: Weather | None = None
    soil: Soil | None = None
    regeneration: Switch = Field(
        False, description="Whether grown trees set seed, from which new trees come up"
    )
    timber_diameter_m: NonNegative = Field(0.15, description="Wood thicker than this is timber")
    segment_limit: Count = Field(
        100_000_000, ge=1, le=10**9, description="A run stops once it has more living segments"
    )
    planting: tuple[BranchPlanting, ...] = Field(min_length=1)
    filled_in: tuple[str, ...] | None = Field(
        None, description="Written as a scene is read: how the gaps in its inventory were filled"
    )
    obstacles: tuple[Obstacle, ...] = ()
    events: tuple[Event, ...] = ()
    market: Market | None = None
    carbon_pools: CarbonPools | None = None
    species: dict[str, BranchSpecies] = Field(
        description="Species by name. An entry for a shipped one gives only what differs"
    )

    @property
    def room_edge_m(self) -> float:
        """The edge of a cell of room, whether given or by default."""
        return self.room_m or (
            self.voxel_m if self.light.attenuation == "occupancy" else _ROOM_M * self.segment_scale
        )

    @property
    def voxel_edge_m(self) -> float:
        """The edge of a voxel of light. Longer segments bear larger clumps, which need fewer."""
        return self.voxel_m * self.segment_scale

    @property
    def coarsened_light(self) -> Light:
        """The light, with the clumps of leaves that its segments bear."""
        return self.light.model_copy(update={"clump_m": self.light.clump_m * self.segment_scale})

    def completed(self) -> Self:
        if self.first_year:
            return self
        whole = cast(Self, filling.filled_in(self))
        whole._require_standing_trees_fit()
        return whole

    def events_in(self, year: int) -> list[Event]:
        return [event for event in self.events if event.is_due(year)]

    def height_events(self) -> list[Event]:
        """The events that wait for a top height."""
        return [event for event in self.events if event.year is None]

    def with_dates(self, height_events: Records) -> Self:
        """With the years in which those events happened, and without those that have not."""
        dated = [
            event.model_copy(update={"year": int(row["year"]), "top_height_m": None})
            for event, row in zip(self.height_events(), height_events, strict=False)
            if row["done"]
        ]
        others = [event for event in self.events if event.year is not None]
        return self.model_copy(update={"events": (*dated, *others)})

    def in_year(self, year: int) -> Self:
        scene = self
        for _, event in self._set_events():
            if (event.year or 0) < year:
                scene = changed(scene, event.set or {})
        return scene

    def _set_events(self) -> list[tuple[int, Event]]:
        """In the order in which they happen, each with its number."""
        found = [(index, event) for index, event in enumerate(self.events) if event.set]
        return sorted(found, key=lambda pair: pair[1].year or 0)

    def species_on_site(self, light: Light | None = None) -> list[BranchSpecies]:
        """The species, as they grow on this site and under its sky, or a later `light`."""
        quality = site_index.quality_of(self)
        coarse = (one.coarsened(self.segment_scale) for one in self.species.values())
        return [site_index.on_site(one, quality).under(light or self.light) for one in coarse]

    def tallest_m(self, years: int) -> float:
        """A height that no tree can pass in this many years."""
        quality = (
            site_index.BEST if self.site and self.site.index else (self.soil or Soil()).fertility
        )
        quality *= FASTEST_YEAR if self.weather else 1
        on_site = (
            site_index.on_site(one.coarsened(self.segment_scale), quality)
            for one in self.species.values()
        )
        at_first_m = max(planting.tallest_m() for planting in self.planting)
        return at_first_m + max(one.tallest_m(years) for one in on_site)

    @model_validator(mode="after")
    def _check(self) -> Self:
        for name, species in self.species.items():
            self._require_fit(name, species)
        later = self
        for index, event in self._set_events():
            try:
                later = changed(later, event.set or {})
                require_on_plot(later.obstacles, self.plot)
            except InputError as error:
                raise error.under("events", index, "set") from None
        return self

    def _require_fit(self, name: str, species: BranchSpecies) -> None:
        needed = species.leaves.attenuation
        for stage, keys in species.rules().items():
            if keys.attenuation not in (None, needed):
                problem = f"'{keys.rule}' cannot go with leaves of the rule '{species.leaves.rule}'"
                raise InputError(problem, key=("species", name, stage, "rule"))
        if not species.mechanics.takes_field and any(event.guy for event in self.events):
            problem = f"cannot guy the species '{name}', whose rule of mechanics is not `field`"
            raise InputError(problem, key=("events",))
        if self.light.attenuation != needed:
            example = "classic" if needed == "occupancy" else "open-grown"
            raise InputError(
                f"the species '{name}' needs {needed}; start from the scene '{example}'",
                key=("light", "attenuation"),
            )
        if self.weather and species.rules()["income"].rule != "sun_and_shade":
            problem = f"needs the rule of income `sun_and_shade`, which the species '{name}' lacks"
            remedy = "plant one of today's, such as oak, with no key of an earlier release"
            raise InputError(f"{problem}; {remedy}, or remove the weather", key=("weather",))
        self._require_life_cycle(name, species)
        if self.segment_scale != 1 and "leaves.area_m2" not in species.keys_meaning(Sized):
            problem = f"must be 1 for '{name}', whose rules hold for one length of segment alone"
            raise InputError(f"{problem}; remove it", key=("segment_scale",))
        length_m = species.segment.length_m * self.segment_scale
        if needed == "occupancy" and not length_m / 4 <= self.voxel_m <= length_m:
            raise InputError(
                f"must be from {length_m / 4:g} to {length_m:g} for the species '{name}', "
                "whose segments each shade one voxel",
                key=("voxel_m",),
            )
        if self.room_edge_m > length_m:
            raise InputError(
                f"must be at most {length_m:g}, or no segment of '{name}' can leave its cell",
                key=("room_m",),
            )
        if (self.plot.height_m or length_m) < length_m:
            raise InputError(
                f"must be at least {length_m:g}, the height of a seedling of '{name}'",
                key=("plot", "height_m"),
            )

    def _require_life_cycle(self, name: str, species: BranchSpecies) -> None:
        remedy = "plant one of today's, such as oak, with no key of an earlier release"
        if species.branching.sprouts is None and any(event.coppice for event in self.events):
            problem = f"cannot coppice the species '{name}', whose rules have no dormant buds"
            raise InputError(f"{problem}; {remedy}", key=("events",))
        rules = species.rules()
        is_known = (rules["income"].rule, rules["budget"].rule) == ("sun_and_shade", "sapwood")
        if self.regeneration and not (is_known and species.seeds):
            problem = "needs `seeds`, the rule of income `sun_and_shade` and the budget `sapwood`"
            raise InputError(f"{problem}, unlike '{name}'; {remedy}", key=("regeneration",))
        for index, planting in enumerate(self.planting):
            if planting.species == name and planting.stock_height_m:
                key, ceiling_m = ("planting", index, "stock_height_m"), self.plot.height_m
                if species.is_released:
                    raise InputError(f"does not go with the rules of '{name}'; {remedy}", key=key)
                length_m = species.segment.length_m * self.segment_scale
                if ceiling_m and planting.stock_height_m + length_m > ceiling_m:
                    raise InputError("must be a segment below the plot's height_m", key=key)

    def require_runnable(self) -> None:
        for name, species in self.species.items():
            try:
                species.require_runnable()
            except InputError as error:
                raise error.under("species", name) from None
        if self.site and self.site.index:
            site_index.require_within_reach(self)
        if self.weather:
            require_possible(self.weather)
            require_years(self.weather, self.years)
        self._require_grids_fit()
        require_on_plot(self.obstacles, self.plot)
        points_m = np.concatenate(place(self.planting, self.plot, self.obstacles, self.seed))
        tree_count = len(points_m)
        self._require_thinnings_fit(points_m)
        limits.require_memory(tree_count * _BYTES_PER_TREE, "the planting", "plant fewer trees")
        for index, event in enumerate(() if self.regeneration else self.events):
            for key, numbers in event.named_trees().items():
                if max(numbers) >= tree_count:
                    problem = f"must hold numbers of trees from 0 to {tree_count - 1}"
                    raise InputError(problem, key=("events", index, *key))

    def _require_thinnings_fit(self, points_m: Array) -> None:
        for index, thin in ((i, event.thin) for i, event in enumerate(self.events) if event.thin):
            if thin.species is not None and thin.species not in self.species:
                problem = f"'{thin.species}' is not planted; {suggest(thin.species, self.species)}"
                raise InputError(problem, key=("events", index, "thin", "species"))
            if thin.every_nth_row and row_numbers(points_m[:, 1]).max() + 1 < thin.every_nth_row:
                problem = f"needs at least {thin.every_nth_row} rows that run from west to east"
                key = ("events", index, "thin", "every_nth_row")
                raise InputError(f"{problem}; plant a grid, or thin by a `fraction`", key=key)
        if self.market:
            self.market.require_buyers(self.species)

    def _require_standing_trees_fit(self) -> None:
        released, todays, sprays_m2, count = 0.0, 0.0, 0.0, 0
        for planting in (each for each in self.planting if each.dbh_m):
            dbh_m, height_m = planting.sizes("dbh_m"), planting.sizes("height_m")
            dbh_m = np.where(dbh_m > 0, dbh_m, height_m / _USUAL_SLENDERNESS)
            species = self.species[planting.species].coarsened(self.segment_scale)
            per_shoot_m = float(dbh_m @ height_m) / species.segment.length_m
            if species.is_released:
                released += _RELEASED_SHOOT_M_M2 * per_shoot_m
            else:  # coarser twigs are fewer too
                todays += (own := _SHOOT_M_M2 * per_shoot_m / self.segment_scale)
                sprays_m2 += own * species.leaves.area_m2
            count += len(dbh_m)
        segments = released + todays / max(1, sprays_m2 / self.plot.area_m2 / _CLOSED_LAI)
        needed_bytes = segments * _BYTES_PER_SEGMENT + self._grids()[2]
        try:
            remedy = "grow a part of them, on a smaller plot"
            remedy += ", or raise segment_scale" * (not released)
            what = f"building {counted(count, 'standing tree')}"
            limits.require_memory(needed_bytes, what, remedy)
        except InputError as error:
            raise error.under("planting") from None

    def _grids(self) -> tuple[float, float, float]:
        """Their voxels, their height, and their bytes."""
        tallest_m = self.tallest_m(self.years)
        years = {0, *((event.year or 0) + 1 for _, event in self._set_events())}
        obstacles = [obstacle for year in years for obstacle in self.in_year(year).obstacles]
        tops_m = [obstacle.triangles_m()[..., 2].max() for obstacle in obstacles]
        height_m = max([min(tallest_m, self.plot.height_m or tallest_m), *tops_m])

        def cells(edge_m: float, height_m: float) -> float:
            sides = max(self.plot.width_m / edge_m, 1) * max(self.plot.depth_m / edge_m, 1)
            return sides * (height_m / edge_m + 2)

        voxels = cells(self.voxel_edge_m, height_m)
        needed_bytes = (
            voxels * _BYTES_PER_VOXEL[self.light.attenuation]
            + cells(self.voxel_edge_m, 0) * _BYTES_PER_COLUMN
            + cells(self.room_edge_m, height_m)
        )
        return voxels, height_m, needed_bytes

    def _require_grids_fit(self) -> None:
        voxels, height_m, needed_bytes = self._grids()
        what = f"a grid of {voxels:,.0f} voxels, {height_m:.0f} m tall,"
        remedy = "use a larger voxel_m or a smaller plot"
        try:
            limits.require_memory(needed_bytes, what, remedy)
        except InputError as error:
            raise InputError(error.problem, key=("voxel_m",)) from None
        if voxels > limits.VOXELS:
            problem = f"{what} is over the limit of {limits.VOXELS:,}; {remedy}"
            raise InputError(problem, key=("voxel_m",))
