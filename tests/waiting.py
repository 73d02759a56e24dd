"""Waits with a deadline, so that a stuck process fails its test and the run goes on."""

import queue
import subprocess
import threading
import time
from contextlib import contextmanager, suppress

# Time to compile on a busy machine, and less than pytest's `faulthandler_timeout`.
PATIENCE_S = 240


def until(holds):
    end_s = time.monotonic() + PATIENCE_S
    while not holds():
        assert time.monotonic() < end_s, "it never came to hold"
        time.sleep(0.01)


def in_time(call):
    """The result of a call that has no timeout of its own, such as a read from a pipe."""
    ended = queue.SimpleQueue()

    def work():
        try:
            ended.put((call(), None))
        except BaseException as error:
            ended.put((None, error))

    threading.Thread(target=work, daemon=True).start()
    try:
        result, error = ended.get(timeout=PATIENCE_S)
    except queue.Empty:
        raise AssertionError(f"{call} never returned") from None
    if error:
        raise error
    return result


@contextmanager
def running(line, stop=subprocess.Popen.kill, **options):
    """A process that ends with the block: by `stop`, or else by a kill."""
    with subprocess.Popen(line, **options) as process:
        try:
            yield process
        finally:
            stop(process)
            with suppress(subprocess.TimeoutExpired):
                process.wait(10)
            process.kill()
