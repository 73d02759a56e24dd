"""The `kernel` decorator: numba with a cache that cannot go stale."""

import functools
import hashlib
import os
import re
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from types import FunctionType
from typing import Any, TypeAlias, TypeVar, cast

import numba
import numpy.typing as npt
import platformdirs

from treegrowth.core.numba_internals import cached_kernel, compiler_and_processor, event

Array: TypeAlias = npt.NDArray[Any]
# An array of a structured dtype, and one element of it. Kernels read fields as attributes.
Records: TypeAlias = Any
Record: TypeAlias = Any
# From `treegrowth.core.simd`: a table, a batch of its records, and one number or lanes of them.
Table: TypeAlias = Any
Batch: TypeAlias = Any
Numbers: TypeAlias = Any

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"nopython": True, "nogil": True, "error_model": "numpy", "forceinline": True}
_OWN_IMPORT = re.compile(rb"^from (treegrowth[\w.]*) import (?:\(([^)]*)\)|(.*))", re.MULTILINE)

# numba says so as it rates a kernel's other versions, when the records of one scene begin as those
# of another do. It still takes the version for the very record.
warnings.filterwarnings("ignore", r"Record\(.* has been considered a subtype of Record")


def kernel(function: Function) -> Function:
    """Compile `function` on its first call.

    A kernel releases the GIL, checks no bounds and cannot allocate: its caller owns every array.
    That spares it numba's atomic reference counts, which would otherwise cost more than its work.
    """
    return _compile(function, (function.__module__,))


@functools.cache
def specialised(function: Any, tag: str, modules: tuple[str, ...] = (), **constants: Any) -> Any:
    """A kernel's copy with a cache of its own, for one layout of its records or its `constants`.

    These replace its globals of the same names. `tag` must differ wherever they or the layout do,
    and `modules` are those of any kernels among them.
    """
    plain = function.py_func
    copy = FunctionType(plain.__code__, plain.__globals__ | constants, plain.__name__)
    copy.__qualname__ = f"{plain.__name__}_{hashlib.sha256(tag.encode()).hexdigest()[:16]}"
    return _compile(copy, (plain.__module__, *modules))


def uncompiled(function: Function) -> Function:
    """A kernel's equation in plain Python, for a species' keys in the place of their record."""
    return cast(Function, cast(Any, function).py_func)


def slicing_kernel(function: Function) -> Function:
    """A helper of kernels that returns a slice, which only code pasted into its caller may do."""
    return cast(Function, numba.njit(function, inline="always"))


@contextmanager
def on_compiling(notify: Callable[[], None]) -> Iterator[None]:
    """Call `notify` once, if anything has to be compiled within the block."""

    class Listener(event.Listener):  # type: ignore[misc]
        notified = False

        def on_start(self, _: object) -> None:
            if not self.notified:
                self.notified = True
                notify()

        def on_end(self, _: object) -> None:
            pass

    with event.install_listener("numba:compile", Listener()):
        yield


def _compile(function: Function, modules: tuple[str, ...]) -> Function:
    _sources(modules)  # as they are now, since a file may be edited before the kernel is called
    folder = functools.partial(_cache_folder, modules)
    return cast(Function, cached_kernel(function, _OPTIONS, folder))


@functools.cache
def _cache_folder(modules: tuple[str, ...]) -> Path:
    """A folder named for the source of `modules` and of all that they import from the package.

    numba notices a change only in a kernel's own file, not in the files that it calls into. And
    machines that share a home would number their entries in one index, and load each other's code.
    """
    digest = hashlib.sha256(compiler_and_processor().encode())
    for source in _sources(modules):
        digest.update(source)
    root = os.environ.get("TREEGROWTH_CACHE_DIR") or platformdirs.user_cache_dir("treegrowth")
    return Path(root, "kernels", digest.hexdigest()[:16])


@functools.cache
def _sources(modules: tuple[str, ...]) -> list[bytes]:
    reached, pending = set(), list(modules)
    while pending:
        if (name := pending.pop()) not in reached:
            reached.add(name)
            pending += _source_and_imports(name)[1]
    return [_source_and_imports(name)[0] for name in sorted(reached)]


@functools.cache
def _source_and_imports(module: str) -> tuple[bytes, list[str]]:
    source = Path(sys.modules[module].__file__ or "").read_bytes()
    imported = []
    for package, bracketed, plain in _OWN_IMPORT.findall(source):
        members = re.findall(r"\w+", (bracketed or plain).decode())
        names = [package.decode(), *(f"{package.decode()}.{member}" for member in members)]
        imported += [name for name in names if name in sys.modules and name != "treegrowth"]
    return source, imported
