"""The organ model: it holds the arrays, and calls the stages of the day in order."""

import warnings
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from treegrowth.core import limits
from treegrowth.core.compiling import Records
from treegrowth.core.errors import InputError, LimitError
from treegrowth.core.geometry import CYLINDER, LEAF, PLACED_TREE, Geometry
from treegrowth.core.records import adopt
from treegrowth.core.threads import Threads
from treegrowth.models.organ import day, measures, placing, shading
from treegrowth.models.organ.records import GROUND, INTERNODE, PLANT, traits_of
from treegrowth.models.organ.scene import SURE_TO_FIT_BYTES, OrganScene
from treegrowth.scene.parts.planting import place

_NS_PER_INTERNODE = 10  # of one pass, roughly: enough to judge what is worth a second thread
# A day can double the internodes. Each then needs its record, its shapes and its place in a file.
_BYTES_PER_INTERNODE = 600
_BYTES_PER_PIECE_OF_LEAF = 20


class OrganModel:
    """Plants of internodes and leaves. Answers to `treegrowth.core.protocol.Model`, by the day."""

    def __init__(self, scene: OrganScene, threads: Threads) -> None:
        self.scene, self.threads, self.year = scene, threads, 0
        self.traits = traits_of(scene.species.values())
        self.canopy = shading.canopy_of(scene, threads)
        self.plants, self.internodes = _plants_of(scene), np.empty(0, INTERNODE)
        self.ground_light = 1.0
        self._may_warn = bool(self.traits["by_light"].any())
        day.draw_plants(self.plants, self.traits, scene.seed)
        self._survey()
        self._live_a_day()  # it sows, and loads the kernels, so that loading is no part of a step

    @property
    def segment_count(self) -> int:
        return len(self.internodes)

    @property
    def labels(self) -> Mapping[str, Sequence[str]]:
        return {"species": list(self.scene.species), "cause": []}

    def require_within_limits(self) -> None:
        scene, count = self.scene, self.segment_count
        if (heaviest_kg := self.rows["organ_mass_kg"].max()) > scene.mass_limit_kg:
            raise LimitError(
                f"a plant weighs {heaviest_kg:,.6g} kg on day {self.year}, and mass_limit_kg is "
                f"{scene.mass_limit_kg:,g}; grow for fewer days or more slowly, or raise it"
            )
        if count > scene.segment_limit:
            raise LimitError(
                f"the run has {count:,} internodes on day {self.year}, and segment_limit is "
                f"{scene.segment_limit:,}; grow fewer plants or for fewer days, or raise it"
            )
        try:
            self._require_memory()
        except InputError as error:
            raise LimitError(f"after day {self.year}, {error.problem}") from None

    def step(self) -> None:
        self.year += 1
        self._live_a_day()

    def apply(self, event: Any) -> None:
        raise InputError("the organ model has no events", key=("events",))

    def measure(self) -> dict[str, Records]:
        sown = self.rows if self.plants["count"].all() else self.rows[self.plants["count"] > 0]
        area_m2 = self.scene.plot.area_m2
        return measures.table_rows(self.year, self.plants, sown, area_m2, self.ground_light)

    def geometry(self) -> Geometry:
        return self._geometry  # each day makes a new one

    def save(self) -> dict[str, Records]:
        ground = np.array([(self.ground_light,)], GROUND)
        return {
            "plants": self.plants.copy(),
            "internodes": self.internodes.copy(),
            "ground": ground,
        }

    def restore(self, year: int, state: Mapping[str, Records]) -> None:
        self.year, self.ground_light = year, float(state["ground"]["light"][0])
        self.plants = adopt(state["plants"], PLANT)
        self.internodes = adopt(state["internodes"], INTERNODE)
        self._survey()

    def _live_a_day(self) -> None:
        self._absorb_light()
        shared = (self.internodes, self.traits, self.scene.seed, self.year)
        self._on_all_threads(lambda some: day.grow(self.plants[some], *shared))
        self._develop()
        self._survey()

    def _absorb_light(self) -> None:
        if self._may_warn and shading.leaves_outgrow_voxels(self._geometry, self.scene):
            self._may_warn = False
            warnings.warn(
                f"on day {self.year} the leaves are much larger than the voxels, in which they "
                "then shade themselves; set voxel_m to about the length of a leaf",
                stacklevel=2,
            )
        points = shading.shading_points(self._geometry, self.scene, self.canopy)
        swept = self.canopy.illuminate(points.voxels, points.absorbing_m2)
        light, self.ground_light = swept.points, swept.ground
        open_mj_m2 = self.scene.light.par_mj_m2_d * self.canopy.interception
        lit = (points.starts, points.absorbing_m2, light, open_mj_m2)
        shading.take_light(self.plants, self.internodes, *lit)

    def _develop(self) -> None:
        counts = self.plants["count"] + self.plants["internodes_due"]
        ends = np.cumsum(counts)
        after, starts = np.empty(ends[-1], INTERNODE), ends - counts
        shared = (self.internodes, after, self.traits)
        self._on_all_threads(lambda some: day.develop(self.plants[some], *shared, starts[some]))
        self.internodes = after

    def _survey(self) -> None:
        """Place and measure the organs."""
        plants, leaf_ends = self.plants, np.cumsum(self.plants["leaves"])
        plants["first_leaf"] = leaf_ends - plants["leaves"]
        cylinders, leaves = np.empty(self.segment_count, CYLINDER), np.empty(leaf_ends[-1], LEAF)
        self.rows = np.zeros(len(plants), measures.TREE_ROW)

        def survey(some: slice) -> None:
            shared = (plants[some], self.internodes, self.traits)
            placing.place(*shared, cylinders, leaves)
            measures.measure(*shared, leaves, self.year, self.rows[some])

        self._on_all_threads(survey)
        placed = plants[["number", "species", "x_m", "y_m", "count"]].astype(PLACED_TREE)
        placed = placed[placed["segments"] > 0]
        self._geometry = Geometry(self.year, placed, cylinders, {}, leaves, self.scene.time_unit)

    def _on_all_threads(self, stage: Callable[[slice], None]) -> None:
        work_ns = self.segment_count * _NS_PER_INTERNODE
        self.threads.split(lambda start, stop: stage(slice(start, stop)), len(self.plants), work_ns)

    def _require_memory(self) -> None:
        shading.require_grid_fits(self._geometry, self.scene)
        area_m2, leaves = self.rows["leaf_area_m2"].sum(), self.rows["leaves"].sum()
        needed_bytes = _BYTES_PER_PIECE_OF_LEAF * shading.most_pieces(area_m2, leaves, self.scene)
        needed_bytes += _BYTES_PER_INTERNODE * self.segment_count
        if needed_bytes > SURE_TO_FIT_BYTES:
            limits.require_memory(
                needed_bytes, "another day", "grow fewer plants or for fewer days"
            )


def _plants_of(scene: OrganScene) -> Records:
    """A record for every plant that the scene sows, on any day."""
    points = place(scene.planting, scene.plot, (), scene.seed)
    counts, names = list(map(len, points)), list(scene.species)
    plants = np.zeros(sum(counts), PLANT)
    plants["number"] = np.arange(len(plants))
    plants["x_m"], plants["y_m"] = np.concatenate(points).T
    plants["species"] = np.repeat([names.index(entry.species) for entry in scene.planting], counts)
    plants["sown_day"] = np.repeat([entry.year for entry in scene.planting], counts)
    return plants
