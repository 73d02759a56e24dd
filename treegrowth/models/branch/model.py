"""The branch model, as the rest of the package sees it."""

from collections.abc import Mapping, Sequence

import numpy as np

from treegrowth.core.compiling import Records
from treegrowth.core.geometry import Geometry
from treegrowth.core.records import adopt
from treegrowth.core.threads import Threads
from treegrowth.models.branch import saving, schedule, warming_up
from treegrowth.models.branch.engine.records import CAUSES
from treegrowth.models.branch.events import applying
from treegrowth.models.branch.initial.building import build
from treegrowth.models.branch.measures.tables import geometry_of, table_rows
from treegrowth.models.branch.scene import HEIGHT_EVENT, BranchScene
from treegrowth.models.branch.stand import Stand
from treegrowth.scene.changing import changed
from treegrowth.scene.parts.events import Event


class BranchModel:
    """Trees of segments on a plot. Answers to `treegrowth.core.protocol.Model`."""

    def __init__(self, scene: BranchScene, threads: Threads) -> None:
        self.scene, self.stand = scene, Stand(scene, threads, scene.species_on_site())
        self._height_events = np.zeros(len(scene.height_events()), HEIGHT_EVENT)
        self._waiting: list[Event] = []  # that `set` the next year's surroundings
        if scene.first_year:
            schedule.set_seedlings(self.stand)
        schedule.survey(self.stand)
        warming_up.load_maintenance(self.stand)
        warming_up.load_shoots(self.stand)

    @staticmethod
    def load_last_kernels(scene: BranchScene) -> None:
        """Those that a run of the scene comes to last, for another process to compile meanwhile."""
        stand = Stand(scene, Threads(1), list(scene.species.values()))
        warming_up.load_survey(stand)
        warming_up.load_shoots(stand)

    @property
    def year(self) -> int:
        return self.stand.year

    @property
    def segment_count(self) -> int:
        return self.stand.segment_count

    @property
    def labels(self) -> Mapping[str, Sequence[str]]:
        return {"species": list(self.scene.species), "cause": CAUSES}

    def require_within_limits(self) -> None:
        self.stand.require_within_limits()

    def start(self) -> None:
        """Build the trees that stand in year 0, if the scene has any."""
        if not self.scene.first_year:
            build(self.stand)
        applying.apply_height_events(self.stand, self._height_events)

    def step(self) -> None:
        stand = self.stand
        stand.grade_stems()
        stand.stems.keep_stems(stand.year, stand.forest.trees, stand.rows)
        if self._waiting:
            scene = stand.scene
            while self._waiting:
                scene = changed(scene, self._waiting.pop(0).set or {})
            self._change_surroundings(scene)
            schedule.survey(stand)
        schedule.grow_year(stand)
        if len(self._height_events):
            applying.apply_height_events(stand, self._height_events)

    def apply(self, event: Event) -> None:
        if event.set:
            self._waiting.append(event)
        else:
            applying.apply(self.stand, event)

    def measure(self) -> dict[str, Records]:
        rows, seasons = table_rows(self.stand), self.stand.seasons
        return seasons.added_to(rows) if seasons else rows

    def geometry(self) -> Geometry:
        return geometry_of(self.year, self.stand.forest)

    def save(self) -> dict[str, Records]:
        return {"height_events": self._height_events.copy(), **saving.state_of(self.stand)}

    def restore(self, year: int, state: Mapping[str, Records]) -> None:
        self._height_events = adopt(state.get("height_events", self._height_events), HEIGHT_EVENT)
        self._waiting = [event for event in self.scene.events_in(year) if event.set]
        if (scene := self.scene.in_year(year)) is not self.scene:
            self._change_surroundings(scene)
        saving.restore(self.stand, year, state)

    def _change_surroundings(self, scene: BranchScene) -> None:
        """The site keeps the quality that its index gave it at the start."""
        self.stand.change_surroundings(scene, self.scene.species_on_site(scene.light))
