"""Runs many tasks side by side, on this machine or on a cluster."""

import functools
import pickle
from collections import deque
from collections.abc import Callable, Generator, Iterable, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import closing
from typing import Any, Self, TypeVar

from treegrowth.core import limits
from treegrowth.core.errors import InputError
from treegrowth.core.machine import core_count
from treegrowth.core.user_rules import carrying_rules
from treegrowth.studies.cluster import Cluster, Scheduler
from treegrowth.studies.processes import Pool

Task = TypeVar("Task")
Result = TypeVar("Result")
# A task's index, its result, and the error that it raised instead.
Outcomes = Generator[tuple[int, Any, BaseException | None], None, None]

_TASKS_IN_HAND_PER_WORKER = 2
_LOOK_EVERY_S = 0.5


class Runner:
    """Workers that stay warm from one call to the next, within a `with` block.

    `workers` is all cores by default, and 1 works in this process. `scheduler` is instead a
    dask.distributed cluster, a `Client` of one, or its address.
    """

    def __init__(self, workers: int | None = None, scheduler: Scheduler | None = None) -> None:
        if workers is not None and scheduler is not None:
            raise InputError("give workers or a scheduler, not both: a cluster has its own workers")
        if workers is not None and not 1 <= workers <= limits.THREADS:
            raise InputError(f"must be from 1 to {limits.THREADS}, not {workers}", key=("workers",))
        self._workers, self._scheduler = workers or core_count(), scheduler
        self._pool: Pool | None = None
        self._cluster: Cluster | None = None

    def __enter__(self) -> Self:
        self._connect()
        return self

    def __exit__(self, *_: object) -> None:
        self._stop_pool()
        if self._cluster:
            self._cluster.close()
            self._cluster = None

    def map(
        self,
        function: Callable[[Task], Result],
        tasks: Iterable[Task],
        progress: Callable[[int, int], None] | None = None,
    ) -> list[Result]:
        """A module-level `function` of each task, in the tasks' order. Raises the first failure.

        `progress` is called with the tasks done and the tasks in all.
        """
        listed = list(tasks)
        results: dict[int, Result] = {}
        with closing(self.outcomes(function, listed)) as outcomes:
            for index, result, error in outcomes:
                if error:
                    raise error
                results[index] = result
                if progress:
                    progress(len(results), len(listed))
        return [results[index] for index in range(len(listed))]

    def outcomes(self, function: Callable[[Task], Any], tasks: Sequence[Task]) -> Outcomes:
        """Each task's index, result and error, as they finish. A failure stops no other task."""
        self._connect()
        if self._cluster:
            return self._cluster.outcomes(carrying_rules(function), tasks)
        if self._workers == 1:
            return _in_this_process(function, tasks)
        return self._in_pool(carrying_rules(_portable(function)), tasks)

    def _in_pool(self, function: Callable[[Task], Any], tasks: Sequence[Task]) -> Outcomes:
        waiting = deque(range(len(tasks)))
        while waiting:
            in_hand = _TASKS_IN_HAND_PER_WORKER * self._workers
            suspects = yield from self._until_a_worker_dies(function, tasks, waiting, in_hand)
            # Any of these may have killed the worker. Alone, each shows whether it did.
            for index in suspects:
                if (yield from self._until_a_worker_dies(function, tasks, deque([index]), 1)):
                    yield index, None, ChildProcessError("its worker died, perhaps out of memory")

    def _until_a_worker_dies(
        self, function: Callable[[Task], Any], tasks: Sequence[Task], waiting: deque[int], most: int
    ) -> Generator[tuple[int, Any, BaseException | None], None, list[int]]:
        """Work through `waiting`. Returns the tasks that were in hand when a worker died."""
        self._pool = pool = self._pool or Pool(self._workers)
        in_hand: dict[Future[Any], int] = {}
        try:
            while waiting or in_hand:
                while waiting and len(in_hand) < most:
                    in_hand[pool.submit(function, tasks[waiting[0]])] = waiting[0]
                    waiting.popleft()
                done, _ = wait(in_hand, _LOOK_EVERY_S, FIRST_COMPLETED)
                pool.relay_compiling()
                if not done:
                    pool.require_workers()
                for future in done:
                    if isinstance(error := future.exception(), BrokenProcessPool):
                        raise error
                    yield in_hand.pop(future), None if error else future.result(), error
        except BrokenProcessPool:
            self._stop_pool()
        return list(in_hand.values())

    def _connect(self) -> None:
        if self._scheduler is not None and not self._cluster:
            self._cluster = Cluster(self._scheduler)

    def _stop_pool(self) -> None:
        if self._pool:
            self._pool.stop()
            self._pool = None


def _in_this_process(function: Callable[[Task], Any], tasks: Sequence[Task]) -> Outcomes:
    for index, task in enumerate(tasks):
        try:
            result = function(task)
        except Exception as error:
            yield index, None, error
        else:
            yield index, result, None


def _portable(function: Callable[[Task], Result]) -> Callable[[Task], Result]:
    """Workers cannot import a script or a notebook, so its functions travel whole."""
    if getattr(function, "__module__", None) != "__main__":
        return function
    import cloudpickle

    return functools.partial(_call_pickled, cloudpickle.dumps(function))


def _call_pickled(function: bytes, task: Any) -> Any:
    return pickle.loads(function)(task)
