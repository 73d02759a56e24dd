"""Tasks on a dask.distributed cluster."""

import threading
import time
import warnings
from collections.abc import Callable, Generator, Sequence
from contextlib import suppress
from typing import Any, Protocol, TypeAlias

from treegrowth import __version__
from treegrowth.core.errors import InputError

CONNECT_TIMEOUT_S = 10
LOOK_FOR_WORKERS_EVERY_S = 5.0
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
        self._closed = threading.Event()
        if not (has_workers := bool(self._client.nthreads())):
            warnings.warn(f"{self._address} has no workers yet; waiting for them", stacklevel=2)
        threading.Thread(target=self._watch_workers, args=(has_workers,), daemon=True).start()

    def outcomes(
        self, function: Callable[[Any], Any], tasks: Sequence[Any]
    ) -> Generator[tuple[int, Any, BaseException | None], None, None]:
        """Each task's index, result and error, as they finish. A lost worker's tasks are redone."""
        from distributed import as_completed

        futures = [self._client.submit(_Call(function, task), pure=False) for task in tasks]
        index_of = {future.key: index for index, future in enumerate(futures)}
        try:
            for future in as_completed(futures, loop=self._client.loop):
                if future.cancelled():
                    raise ConnectionError(f"the scheduler at {self._address} was lost")
                error = future.exception()
                yield index_of[future.key], None if error else future.result(), error
                future.release()
        finally:
            for future in futures:
                future.release()

    def close(self) -> None:
        """Leave the cluster running, without our tasks. A caller's `Client` stays open."""
        self._closed.set()
        if not self._is_lent:
            self._client.close()

    def _watch_workers(self, had_workers: bool) -> None:
        """Say when the last worker has gone. Others may be in a queue, so the work waits on."""
        while not self._closed.wait(LOOK_FOR_WORKERS_EVERY_S):
            has_workers = had_workers
            with suppress(Exception):  # `outcomes` tells of a lost scheduler
                has_workers = bool(self._client.nthreads())
            if had_workers and not has_workers and not self._closed.is_set():
                warnings.warn(
                    f"{self._address} has no workers left at {time.strftime('%H:%M:%S')}; waiting "
                    "for more. If their jobs ran out of time, start new ones, unless the cluster "
                    "does so by adapt(). Ctrl-C keeps the runs that a study has saved",
                    stacklevel=1,
                )
            had_workers = has_workers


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
