"""`treegrowth resume`."""

from typing import Annotated

import typer

from treegrowth.cli import options
from treegrowth.cli.terminal import progress_bar, summarise


def command(
    folder: options.RunFolder,
    years: options.Years = None,
    days: options.Days = None,
    settings: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="KEY=VALUE", help="Change a limit, such as segment_limit."),
    ] = None,
    threads: options.ThreadCount = None,
    no_picture: options.NoPicture = False,
    quiet: options.Quiet = False,
    rules: options.Rules = None,
) -> None:
    """Finish an interrupted run, or grow a finished one further."""
    from treegrowth.api.grow import resume
    from treegrowth.api.open_run import run_file_in
    from treegrowth.io.run_file import read_scene

    options.load_rules(rules)
    overrides = options.parse_settings(settings, example="segment_limit=200000000")
    with progress_bar(f"{read_scene(run_file_in(folder)).time_unit}s", quiet) as progress:
        run = resume(
            folder,
            years=years,
            days=days,
            overrides=overrides,
            threads=threads,
            picture=not no_picture,
            progress=progress,
        )
    if not quiet:
        print(summarise(run))
        print(folder)
