"""Holds Ctrl-C, and a request to terminate, back until the work in hand is whole."""

import math
import signal
import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

# Ctrl-C, a scheduler's request, the loss of the terminal, and Ctrl-Break on Windows.
_STOP_NAMES = ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")
STOP_SIGNALS = [getattr(signal, name) for name in _STOP_NAMES if hasattr(signal, name)]
# `timeout` and other wrappers deliver one request twice: to the process, and to its group.
_ECHO_S = 0.2


class _Handler:
    """Interrupts the program, unless a block has deferred that."""

    def __init__(self) -> None:
        self.deferred: threading.Event | None = None
        self._last_s = -math.inf

    def __call__(self, kind: int, _: object) -> None:
        earlier_s, self._last_s = self._last_s, time.monotonic()
        is_new = self._last_s - earlier_s > _ECHO_S
        if self.deferred is None:
            if is_new:
                raise KeyboardInterrupt
        elif self.deferred.is_set() and is_new and kind == signal.SIGINT:
            raise KeyboardInterrupt
        else:
            self.deferred.set()


def interrupt_on_every_stop_signal() -> None:
    """For the command line: from now on, each of them acts as Ctrl-C does."""
    _take(STOP_SIGNALS, _Handler())


@contextmanager
def deferred_interrupt(kinds: Iterable[int] = STOP_SIGNALS) -> Iterator[threading.Event]:
    """Within the block these signals only set the event. A second Ctrl-C interrupts at once.

    Within another such block, the outer one gets them.
    """
    asked, installed = threading.Event(), map(signal.getsignal, STOP_SIGNALS)
    handler = next((one for one in installed if isinstance(one, _Handler)), _Handler())
    if handler.deferred or threading.current_thread() is not threading.main_thread():
        yield asked
        return
    handler.deferred = asked
    taken = _take(kinds, handler)
    try:
        yield asked
    finally:
        handler.deferred = None
        for kind in taken:
            signal.signal(kind, _usual(kind))


def _take(kinds: Iterable[int], handler: _Handler) -> list[int]:
    """A signal that the program handles or ignores, as under `nohup`, is left alone."""
    taken = [kind for kind in kinds if signal.getsignal(kind) is _usual(kind)]
    for kind in taken:
        signal.signal(kind, handler)
    return taken


def _usual(kind: int) -> "signal._HANDLER":
    return signal.default_int_handler if kind == signal.SIGINT else signal.SIG_DFL
