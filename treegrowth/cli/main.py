"""The `treegrowth` command: its subcommands and its exit statuses."""

import atexit
import functools
import gc
import io
import os
import pkgutil
import sys
import threading
import warnings
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from typing import Annotated, Any, NoReturn

import typer

from treegrowth import __version__
from treegrowth.cli import commands
from treegrowth.core.errors import InputError, LimitError
from treegrowth.core.interrupts import interrupt_on_every_stop_signal

_START_UP_S = 4
_SWITCH_S = 2e-4  # a thread that comes back from a kernel waits this long for one that is in Python

app = typer.Typer(
    help="Grow trees in 3D, branch by branch, from light, stress and carbon.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _with_exit_status(command: Callable[..., None]) -> Callable[..., None]:
    """Around each command, since typer would take an interrupt without its notes."""

    @functools.wraps(command)
    def run(**arguments: Any) -> None:
        try:
            command(**arguments)
        except KeyboardInterrupt as stop:
            _exit(130, stop)
        except BrokenPipeError as closed:  # as by `head`, which wants no more
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            _exit(1, closed)
        except (InputError, LimitError, OSError, MemoryError) as error:
            _exit(2 if isinstance(error, InputError) else 1, error, f"error: {_problem(error)}")

    return run


def _problem(error: Exception) -> str:
    if isinstance(error, OSError) and error.filename and error.strerror:
        return f"{error.filename}: {error.strerror}"
    return str(error) or "out of memory"


def _exit(status: int, cause: BaseException, *lines: str) -> NoReturn:
    with suppress(OSError):  # the terminal may be gone
        for line in (*lines, *getattr(cause, "__notes__", ())):
            print(line, file=sys.stderr)
    sys.exit(status)


def _added(name: str) -> Callable[..., None]:
    """A command's file gives `command`, and may give its own class of `Command`."""
    module = import_module(f"{commands.__name__}.{name}")
    add = app.command(name, cls=getattr(module, "Command", None))
    return add(_with_exit_status(module.command))


_COMMANDS = {name: _added(name) for _, name, _ in pkgutil.iter_modules(commands.__path__)}


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"treegrowth {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    pass


def _collect_no_garbage_at_start_and_end() -> None:
    """Imports make many objects and no garbage. Searching them takes a third of a short command."""
    gc.disable()
    timer = threading.Timer(_START_UP_S, gc.enable)
    timer.daemon = True
    timer.start()
    atexit.register(gc.freeze)


def main() -> None:
    """Run the command. Exits with 0 done, 2 bad input, 130 interrupted, 1 anything else."""
    warnings.formatwarning = lambda message, *_, **__: f"warning: {message}\n"
    # No work here is linear algebra, and idle BLAS threads would spin against ours.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if isinstance(sys.stdout, io.TextIOWrapper):  # a name must not fail in an ASCII locale
        sys.stdout.reconfigure(errors="backslashreplace")
    _collect_no_garbage_at_start_and_end()
    sys.setswitchinterval(_SWITCH_S)
    interrupt_on_every_stop_signal()
    if sys.argv[1:] == ["list"]:  # nothing to parse, which would take typer half of its time
        _COMMANDS["list"]()
    else:
        app(prog_name="treegrowth")
