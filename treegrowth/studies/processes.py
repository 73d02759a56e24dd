"""A pool of local worker processes that never run the user's script again."""

import ctypes
import multiprocessing
import os
import signal
import sys
import threading
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import ExitStack
from multiprocessing.connection import wait
from multiprocessing.context import SpawnContext, SpawnProcess
from types import ModuleType
from typing import Any

_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD = -1, -3  # glibc's names
_MOST_ON_WINDOWS = 61  # it cannot wait for more processes at once
_FOR_LIFE = ExitStack()  # what a worker enters and never leaves


class _Worker(SpawnProcess):
    def start(self) -> None:
        # A spawned process imports its parent's __main__, which reruns a script with no guard.
        script = sys.modules["__main__"]
        sys.modules["__main__"] = ModuleType("__main__")
        _hold_interrupts(True)  # the worker inherits this, so Ctrl-C cannot break its start
        try:
            super().start()
        finally:
            sys.modules["__main__"] = script
            _hold_interrupts(False)


class _Context(SpawnContext):
    Process = _Worker


class Pool(ProcessPoolExecutor):
    """Workers that start when first needed, leave Ctrl-C to their parent, and end with it."""

    def __init__(self, workers: int) -> None:
        if sys.platform == "win32":
            workers = min(workers, _MOST_ON_WINDOWS)
        context = _Context()
        self._compiling = context.RawValue(ctypes.c_bool)
        super().__init__(workers, context, _prepare_worker, (self._compiling,))

    def relay_compiling(self) -> None:
        """If a worker has had to compile, tell this process's `on_compiling` as numba would."""
        if self._compiling.value:
            from treegrowth.core.numba_internals import event

            self._compiling.value = False
            with event.trigger_event("numba:compile"):
                pass

    def require_workers(self) -> None:
        """The pool itself misses the death of one that had sent only part of a result."""
        if wait([process.sentinel for process in list(self._processes.values())], 0):
            raise BrokenProcessPool

    def stop(self) -> None:
        """End the workers now, whatever they are doing."""
        if sys.version_info < (3, 11, 5):  # it would wait for ever to send the rest of a large task
            self._call_queue._reader.close()  # type: ignore[attr-defined]
        for process in list((self._processes or {}).values()):
            process.kill()
        # While we too could write to it, the pool would wait for the rest of a half-sent result.
        self._result_queue._writer.close()  # type: ignore[attr-defined]
        self.shutdown(cancel_futures=True)


def keep_freed_memory() -> None:
    """Let each run reuse the last one's pages. Faulting in new ones takes a sixth of its time."""
    if sys.platform == "linux" and (mallopt := getattr(ctypes.CDLL(None), "mallopt", None)):
        mallopt(_M_TRIM_THRESHOLD, 256 * 2**20)
        mallopt(_M_MMAP_THRESHOLD, 32 * 2**20)


def _hold_interrupts(hold: bool) -> None:
    if hasattr(signal, "pthread_sigmask"):
        signal.pthread_sigmask(signal.SIG_BLOCK if hold else signal.SIG_UNBLOCK, {signal.SIGINT})


def _prepare_worker(compiling: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # each worker has one core
    keep_freed_memory()
    threading.Thread(target=_end_with_parent, daemon=True).start()
    from treegrowth.core.compiling import on_compiling

    _FOR_LIFE.enter_context(on_compiling(lambda: setattr(compiling, "value", True)))


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
