"""On a first run, a second process compiles the kernels that the command will need last.

The two meet only in the cache. Whatever the second has not finished, the command compiles itself.
"""

import pickle
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress

from treegrowth.core.compiling import on_compiling
from treegrowth.core.threads import Threads
from treegrowth.scene.common import Scene
from treegrowth.scene.registry import model_class


@contextmanager
def compiling_ahead(scene: Scene, picture: bool, threads: int | None) -> Iterator[None]:
    """The second process starts only if the block has to compile, and ends with the block."""

    def start() -> None:
        if Threads(threads).count == 1:
            return
        with suppress(OSError), tempfile.TemporaryFile() as job:
            pickle.dump((scene.to_dict(), picture), job)
            job.seek(0)
            # -P keeps the user's folder, and any Python files in it, off the path.
            line, nowhere = [sys.executable, "-P", "-m", __name__], subprocess.DEVNULL
            process = stack.enter_context(
                subprocess.Popen(line, stdin=job, stdout=nowhere, stderr=nowhere)
            )
            stack.callback(process.kill)

    with ExitStack() as stack, on_compiling(start):
        yield


def compile_last_kernels(scene: Scene, picture: bool) -> None:
    """Those that the model names, if any, and then those of the picture."""
    from treegrowth.viewer.stills.still import load_kernels

    if load := getattr(model_class(scene.model), "load_last_kernels", None):
        load(scene)
    if picture:
        load_kernels(scene)


if __name__ == "__main__":
    from treegrowth.scene.loading import scene_from_data

    data, with_picture = pickle.load(sys.stdin.buffer)
    compile_last_kernels(scene_from_data(data), with_picture)
