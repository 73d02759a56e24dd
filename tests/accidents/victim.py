"""Runs the command in a fork of a warm process, and has an accident befall it at a set moment.

A moment is a text and a number: the Nth dealing with a file of its folder whose path has that text.
"""

import math
import os
import resource
import signal
import sys
import tempfile
import traceback
from typing import NamedTuple

import treegrowth as tg
from tests.waiting import PATIENCE_S
from treegrowth.api import grow as growing
from treegrowth.cli.main import main
from treegrowth.io.writing import PARTIAL_PREFIX

_DEALINGS = ("open", "os.rename", "os.remove", "os.mkdir", "os.rmdir")


class Ending(NamedTuple):
    status: int
    said: str


def warm_up(scene):
    """Load the kernels and the modules once, for all later forks."""
    with tempfile.TemporaryDirectory() as folder:
        tg.grow(scene, years=2, threads=1, out=folder, picture=False)
        tg.resume(folder, years=3, threads=1, picture=False)


def run(arguments, folder, signals=(), moment=("", 0), file_bytes=None):
    """Send `signals` at `moment`, and let no file grow past `file_bytes`."""
    ours, theirs = os.pipe()
    if not (child := os.fork()):
        try:
            signal.alarm(PATIENCE_S)  # which ends it, and so the waits below
            os.dup2(theirs, 2)
            sys.stdout = sys.stderr = os.fdopen(theirs, "w", buffering=1)
            _become_the_command(arguments, str(folder), signals, moment, file_bytes)
        except SystemExit as end:
            os._exit(end.code or 0)
        except BaseException:
            traceback.print_exc()
        os._exit(99)
    os.close(theirs)
    with os.fdopen(ours) as pipe:
        said = pipe.read()
    return Ending(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]), said)


def _become_the_command(arguments, folder, signals, moment, file_bytes):
    dealings, (text, number) = 0, moment

    def count(event, details):
        nonlocal dealings
        path = str(details[0]) if event in _DEALINGS else ""
        # Of all that is done to a file while it is partial, only its last move is of interest.
        of_interest = event == "os.rename" or path.count(PARTIAL_PREFIX) < 2
        if path.startswith(folder) and text in path.removeprefix(folder) and of_interest:
            dealings += 1
            for kind in signals if dealings == number else ():
                os.kill(os.getpid(), kind)

    signal.pthread_sigmask(signal.SIG_SETMASK, ())
    signal.signal(signal.SIGINT, signal.default_int_handler)
    signal.signal(signal.SIGHUP, signal.SIG_DFL)
    if file_bytes is not None:
        resource.setrlimit(resource.RLIMIT_FSIZE, (file_bytes, file_bytes))
    growing.CHECKPOINT_EVERY_S, growing._MOST_TIME_ON_CHECKPOINTS = 0, math.inf
    sys.argv = ["treegrowth", *map(str, arguments)]
    sys.addaudithook(count)
    main()
