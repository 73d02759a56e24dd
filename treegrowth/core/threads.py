"""Runs kernels side by side on plain threads.

numba's own threading layers either break after a fork or abort when two threads enter them.
"""

import os
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

from treegrowth.core import limits
from treegrowth.core.errors import InputError
from treegrowth.core.machine import core_count

Part = TypeVar("Part")
Outcome = TypeVar("Outcome")

# Handing work to another thread costs tens of microseconds, so a share must be longer than that.
SHORTEST_SHARE_NS = 150_000


def taken(left: deque[Part]) -> Iterator[Part]:
    """The parts that this thread gets of those that several take from."""
    while True:
        try:
            part = left.popleft()
        except IndexError:
            return
        yield part


class Threads:
    """A number of threads, the caller's among them. The others start when first needed."""

    def __init__(self, count: int | None = None) -> None:
        if count is not None and not 1 <= count <= limits.THREADS:
            raise InputError(f"must be from 1 to {limits.THREADS}, not {count}", key=("threads",))
        self.count = count or core_count()
        self._pool: ThreadPoolExecutor | None = None
        self._pool_process = 0

    def shares(self, work_ns: float) -> int:
        """Into how many shares work of about this length is worth splitting."""
        return max(1, min(self.count, int(work_ns / SHORTEST_SHARE_NS)))

    def map(
        self, task: Callable[[Part], Outcome], parts: Sequence[Part], work_ns: float = 1e18
    ) -> list[Outcome]:
        """`task` of each part, in their order. Each thread takes the next part that is left.

        A task may call `map` itself: it does whatever parts no other thread is free to take.
        """
        if self.count == 1 or (others := min(self.shares(work_ns), len(parts)) - 1) < 1:
            return [task(part) for part in parts]
        if self._pool is None or self._pool_process != os.getpid():  # threads die in a fork
            self._pool, self._pool_process = ThreadPoolExecutor(self.count - 1), os.getpid()
        left, outcomes = deque(enumerate(parts)), {}

        def work() -> None:
            for index, part in taken(left):
                outcomes[index] = task(part)

        futures = [self._pool.submit(work) for _ in range(others)]
        try:
            work()
        finally:
            left.clear()
            started = [future for future in futures if not future.cancel()]
            wait(started)
        for future in started:
            future.result()
        return [outcomes[index] for index in range(len(parts))]

    def split(self, task: Callable[[int, int], Outcome], count: int, work_ns: float) -> None:
        """Call `task(start, stop)` on even stretches that together cover `range(count)`."""
        shares = min(self.shares(work_ns), max(count, 1))
        if shares == 1:
            task(0, count)
        else:
            self.map(lambda i: task(i * count // shares, (i + 1) * count // shares), range(shares))
