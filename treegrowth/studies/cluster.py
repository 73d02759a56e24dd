"""Tasks on a dask.distributed cluster."""

import asyncio
import threading
import time
import warnings
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from queue import Empty, SimpleQueue
from typing import Any, Protocol, TypeAlias

from treegrowth import __version__
from treegrowth.core.errors import InputError

CONNECT_TIMEOUT_S = 10
LOOK_FOR_WORKERS_EVERY_S = 5.0
LONGEST_SILENCE_S = 120.0
_LOOK_FOR_SCHEDULER_EVERY_S = 0.2
_KEY = ("scheduler",)


class _OfDask(Protocol):
    """A `Client`, or a cluster such as dask-jobqueue's."""

    @property
    def dashboard_link(self) -> Any: ...


Scheduler: TypeAlias = str | _OfDask


class Cluster:
    """A connection to a scheduler that is already running."""

    def __init__(self, scheduler: Scheduler) -> None:
        self._client = _client_of(scheduler)
        self._is_lent = self._client is scheduler
        self._address = scheduler if isinstance(scheduler, str) else self._client.scheduler.address
        self._closed, self._silent = threading.Event(), threading.Event()
        with self._telling_of_loss():
            has_workers = self._has_workers()
        if not has_workers:
            warnings.warn(f"{self._address} has no workers yet; waiting for them", stacklevel=2)
        threading.Thread(target=self._watch_workers, args=(has_workers,), daemon=True).start()

    def outcomes(
        self, function: Callable[[Any], Any], tasks: Sequence[Any]
    ) -> Generator[tuple[int, Any, BaseException | None], None, None]:
        """Each task's index, result and error, as they finish. A lost worker's tasks are redone."""
        futures: list[Any] = []
        ended: SimpleQueue[Any] = SimpleQueue()
        try:
            with self._telling_of_loss():
                for task in tasks:
                    futures.append(self._client.submit(_Call(function, task), pure=False))
                    futures[-1].add_done_callback(ended.put)
                index_of = {future.key: index for index, future in enumerate(futures)}
                for _ in futures:
                    future = self._next_of(ended)
                    yield index_of[future.key], *self._fetch(future)
                    future.release()
        finally:
            with suppress(RuntimeError):  # a closed client's loop takes no calls
                for future in futures:
                    future.release()

    def close(self) -> None:
        """Leave the cluster running, without our tasks. A caller's `Client` stays open."""
        self._closed.set()
        if not self._is_lent:
            with suppress(OSError):
                self._client.close()

    def _fetch(self, future: Any) -> tuple[Any, BaseException | None]:
        """dask's own blocking calls would never return if its client closed under them."""
        fetched: SimpleQueue[Any] = SimpleQueue()
        fetching = asyncio.run_coroutine_threadsafe(
            _outcome(future), self._client.loop.asyncio_loop
        )
        fetching.add_done_callback(fetched.put)
        self._next_of(fetched)
        return fetching.result()

    def _next_of(self, queue: SimpleQueue[Any]) -> Any:
        """Wait for as long as the scheduler is there."""
        while not self._is_lost():
            with suppress(Empty):
                return queue.get(timeout=_LOOK_FOR_SCHEDULER_EVERY_S)
        raise ConnectionError

    def _is_lost(self) -> bool:
        return self._silent.is_set() or self._client.status != "running"

    @contextmanager
    def _telling_of_loss(self) -> Iterator[None]:
        """dask has many errors for it, by the moment at which it happens."""
        try:
            yield
        except Exception as error:
            if isinstance(error, OSError | CancelledError) or self._is_lost():
                raise ConnectionError(f"the scheduler at {self._address} was lost") from error
            raise

    def _has_workers(self) -> bool:
        return bool(self._client.nthreads(callback_timeout=LONGEST_SILENCE_S))

    def _watch_workers(self, had_workers: bool) -> None:
        """Say when the last worker has gone. Others may be in a queue, so the work waits on."""
        while not self._closed.wait(LOOK_FOR_WORKERS_EVERY_S):
            try:
                has_workers = self._has_workers()
            except TimeoutError:  # frozen, with its connections open
                self._silent.set()
                continue
            except Exception:  # `outcomes` tells of a lost scheduler
                continue
            self._silent.clear()
            if had_workers and not has_workers and not self._closed.is_set():
                warnings.warn(
                    f"{self._address} has no workers left at {time.strftime('%H:%M:%S')}; waiting "
                    "for more. If their jobs ran out of time, start new ones, unless the cluster "
                    "does so by adapt(). Ctrl-C keeps the runs that a study has saved",
                    stacklevel=1,
                )
            had_workers = has_workers


async def _outcome(future: Any) -> tuple[Any, BaseException | None]:
    """A task's result or its error. On the client's loop, a future's methods are awaited."""
    try:
        if error := await future.exception():
            return None, error
        return await future.result(), None
    except Exception as error:
        if future.status == "error":  # its result was lost with a worker, and it failed when redone
            return None, error
        raise


def _client_of(scheduler: Scheduler) -> Any:
    try:
        from distributed import Client
    except ImportError:
        problem = 'needs the cluster extra: in treegrowth\'s folder, pip install ".[cluster]"'
        raise InputError(problem, key=_KEY) from None
    is_client = isinstance(scheduler, Client)
    if not (is_client or isinstance(scheduler, str) or hasattr(scheduler, "scheduler_address")):
        problem = f"must be a cluster, a Client or an address, not {type(scheduler).__name__}"
        raise InputError(problem, key=_KEY)
    if getattr(scheduler, "asynchronous", False):
        raise InputError("is asynchronous; make it without asynchronous=True", key=_KEY)
    status = getattr(scheduler, "status", "")
    if getattr(status, "name", status) in ("closing", "closed"):
        raise InputError("is closed; use it inside its `with` block", key=_KEY)
    if is_client:
        return scheduler
    try:
        return Client(scheduler, timeout=CONNECT_TIMEOUT_S, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        address = getattr(scheduler, "scheduler_address", scheduler)
        problem = f"no scheduler answers at '{address}'; give what `dask scheduler` prints"
        if isinstance(scheduler, str) and scheduler.startswith("tls://"):
            problem += (
                ". TLS needs its certificates too: name them under distributed.comm.tls in dask's "
                "configuration, or in Python give the cluster or a Client in place of the address"
            )
        raise InputError(problem, key=_KEY) from error


class _Call:
    """Hides a task's data from dask, which would search it for keys and tasks of its own."""

    def __init__(self, function: Callable[[Any], Any], task: Any) -> None:
        self.__name__ = "treegrowth"  # on the dashboard
        self._function, self._task, self._version = function, task, __version__

    def __call__(self) -> Any:
        if self._version != __version__:
            raise RuntimeError(f"a worker has treegrowth {__version__}, not {self._version}")
        return self._function(self._task)
