"""A run in progress, of any model."""

import signal
import time
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, Protocol, Self, runtime_checkable

from treegrowth import __version__
from treegrowth.api.run import Run
from treegrowth.core import user_rules
from treegrowth.core.errors import InputError
from treegrowth.core.interrupts import deferred_interrupt
from treegrowth.core.protocol import Model
from treegrowth.core.threads import Threads
from treegrowth.results.snapshots import History, Snapshots
from treegrowth.results.stored import Stored
from treegrowth.results.validate_run import TOTALS, require_sound_state
from treegrowth.results.walking import Segment
from treegrowth.scene.common import Scene
from treegrowth.scene.loading import Source, load_scene
from treegrowth.scene.merging import plain_copy
from treegrowth.scene.registry import fleshing_out, model_class


def limit_keys(scene: Scene) -> list[str]:
    """The keys that only say where a run stops, and so may change when it is resumed."""
    return [key for key in type(scene).model_fields if "limit" in key.split("_")]


def _code_of(scene: Scene) -> str | None:
    """The fingerprint of the user's rules that it names."""
    if not user_rules.REGISTERED:
        return None
    return user_rules.fingerprint(scene.model_dump(include={"species"}))


@contextmanager
def _naming_lack_of_memory(when: str) -> Iterator[None]:
    """What a stand will need is known only roughly before it is grown."""
    try:
        yield
    except MemoryError as error:
        remedy = "use a smaller plot, or a machine with more"
        raise MemoryError(f"the run ran out of memory {when}; {remedy}") from error


@runtime_checkable
class StartsGrown(Protocol):
    """A model whose year 0 may take work, which a run that is resumed has no need of."""

    def start(self) -> None:
        """Build the trees that stand in year 0."""


class Simulation:
    """A scene that is grown a year at a time, so that one can look, or intervene, in between.

    In the organ model a step is a day, and `year` and `years` count days.
    """

    def __init__(self, scene: Source, *, threads: int | None = None) -> None:
        loaded = scene if isinstance(scene, Scene) else load_scene(scene)
        with _naming_lack_of_memory("as it was set up"):
            self._set_up(loaded, threads)
            if isinstance(self._model, StartsGrown):
                self._model.start()
        self._apply_due_events()

    def _set_up(self, scene: Scene, threads: int | None) -> None:
        self._scene, self._threads = scene, Threads(threads)
        self._model: Model = model_class(self._scene.model)(self._scene, self._threads)
        self._snapshots = Snapshots(self._scene.snapshot_every or 1, not self._scene.snapshot_every)
        trees_every = getattr(self._scene, "trees_every", 1)
        # The years before this one.
        self._history = History(trees_every or 1, not trees_every, self._scene.time_unit)
        self._totals: dict[str, float] = dict.fromkeys(TOTALS, 0)
        self._whole = True
        self._first_year = scene.first_year
        self._user_rules = _code_of(scene)

    @classmethod
    def from_run(
        cls,
        run: Run,
        *,
        years: int | None = None,
        overrides: Mapping[str, Any] | None = None,
        threads: int | None = None,
    ) -> Self:
        """Continue a run exactly as if it had never stopped.

        `years` is the new total. `overrides` may change its limits, such as `segment_limit`.
        """
        unit, stored, changes = run.scene.time_unit, run._stored, dict(overrides or {})
        for key in sorted(changes.keys() - limit_keys(run.scene)):
            free = " and ".join(limit_keys(run.scene))
            raise InputError(f"cannot change in a run that has begun; only {free} can", key=(key,))
        scene = load_scene(stored.scene, changes if years is None else changes | {"years": years})
        if scene.years < run.year:
            raise InputError(f"is the new total, so must be at least {run.year}", key=(f"{unit}s",))
        require_sound_state(stored)
        if (then := stored.summary.get("user_rules")) and then != _code_of(scene):
            warnings.warn(
                f"the code of a rule, a value that it reads, or Python's version has changed since "
                f"{unit} {run.year} was grown; the run goes on under the present code",
                stacklevel=2,
            )
        return cls._continuing(run, scene, threads)

    @classmethod
    def _continuing(cls, run: Run, scene: Scene, threads: int | None) -> Self:
        """`scene` differs from the run's in nothing that has happened yet."""
        self, stored, unit = cls.__new__(cls), run._stored, scene.time_unit
        self._set_up(scene, threads)
        self._model.restore(run.year, stored.state)
        self._history.stride = stored.summary.get("trees_every", 1)
        for name, rows in stored.tables.items():
            self._history.parts[name] = [rows[rows[unit] < run.year]]
        self._snapshots.stride = stored.snapshot_stride
        self._snapshots.by_year = {y: g for y, g in stored.geometries.items() if y < run.year}
        self._totals = {name: stored.summary[name] for name in TOTALS}
        return self

    @property
    def scene(self) -> Scene:
        """The scene, with every intervention so far among its events."""
        return self._scene

    @property
    def year(self) -> int:
        """The completed years."""
        return self._model.year

    def step(self, years: int = 1) -> None:
        """Grow for a year, or for several. It may go on past the scene's `years`.

        Ctrl-C takes effect between years, so that the simulation can go on.
        """
        with deferred_interrupt([signal.SIGINT]) as interrupted:
            for _ in range(years):
                with _naming_lack_of_memory(f"in {self._scene.time_unit} {self.year + 1}"):
                    self._step()
                if interrupted.is_set():
                    break
        if interrupted.is_set():
            raise KeyboardInterrupt

    def apply(self, event: Mapping[str, Any]) -> None:
        """Carry out an event such as `{"thin": {"fraction": 0.3}}` now. It joins the scene."""
        self._require_whole()
        events = [*self._scene.to_dict().get("events", []), plain_copy(event) | {"year": self.year}]
        scene = load_scene(self._scene, {"events": events})
        if added := scene.to_dict()["species"].keys() - self._scene.to_dict()["species"].keys():
            problem = (
                f"cannot bring '{added.pop()}' into a run; list it under `species` at the start"
            )
            raise InputError(problem, key=("events",))
        self._scene = scene
        self._model.apply(self._scene.events_in(self.year)[-1])

    def tree(self, tree: int = 0) -> Segment:
        """The first segment of a living tree as it is now, from which the rest can be walked."""
        return Segment.base_of(
            fleshing_out(self._scene.model)(self._model.geometry()).of_tree(tree)
        )

    def result(self) -> Run:
        """The run so far. Later steps do not change it."""
        stored = self._unpriced_result()._stored
        if getattr(self._scene, "market", None):
            from treegrowth.forestry.money import priced

            stored = priced(stored)
        if self._scene.model == "branch":
            from treegrowth.forestry.carbon import with_pools
            from treegrowth.results.dead_branches import with_dead_mass

            stored = with_dead_mass(with_pools(stored))
        return Run(stored)

    def _unpriced_result(self) -> Run:
        self._require_whole()
        tables = {
            name: self._history.table(name, rows if self.year >= self._first_year else rows[:0])
            for name, rows in self._model.measure().items()
        }
        summary = {"version": __version__, "seed": self._scene.seed, "years": self.year}
        summary[f"{self._scene.time_unit}s"] = self.year
        if self._history.stride > 1:
            summary["trees_every"] = self._history.stride
        if self._user_rules:
            summary["user_rules"] = self._user_rules
        stored = Stored(
            scene=self._scene.model_copy(update={"years": max(self._scene.years, self.year)}),
            summary=summary | self._totals,
            tables=tables,
            labels=self._model.labels,
            geometries=self._snapshots.by_year | {self.year: self._model.geometry()},
            snapshot_stride=self._snapshots.stride,
            state=self._model.save(),
        )
        return Run(stored)

    def _step(self) -> None:
        self._require_whole()
        self._model.require_within_limits()
        self._whole = False
        self._close_year()
        cpu_s, wall_s = time.process_time(), time.perf_counter()
        self._model.step()
        self._totals["simulation_cpu_s"] += time.process_time() - cpu_s
        self._totals["simulation_wall_s"] += time.perf_counter() - wall_s
        self._totals["segment_years"] += self._model.segment_count
        self._apply_due_events()
        self._whole = True

    def _apply_due_events(self) -> None:
        for event in self._scene.events_in(self.year):
            self._model.apply(event)

    def _close_year(self) -> None:
        """Record the year that is over. Until now an intervention could still change it."""
        if self.year >= self._first_year:
            self._history.keep(self.year, self._model.measure())
            if self._snapshots.wants(self.year):
                self._snapshots.keep(self._model.geometry())

    def _require_whole(self) -> None:
        if not self._whole:
            raise RuntimeError("a step was broken off halfway; start again, or from a saved run")
