"""`treegrowth view`."""

from typing import Annotated

import typer

from treegrowth.cli import options
from treegrowth.cli.terminal import COMPILING, note


def command(
    source: Annotated[
        str,
        typer.Argument(
            metavar="[RUN | SCAN | SCENE]", help="A run's folder, a scan, or a scene to grow."
        ),
    ] = "open-grown",
    color: Annotated[
        str, typer.Option(metavar="FIELD", help="natural, stress, light, age, order or tree.")
    ] = "natural",
    threads: options.ThreadCount = None,
    rules: options.Rules = None,
) -> None:
    """Open a window on a run or a scan, or watch a scene grow."""
    from treegrowth.api.view import view
    from treegrowth.core.compiling import on_compiling

    options.load_rules(rules)
    with on_compiling(lambda: note(COMPILING)):
        view(source, color=color, threads=threads)
