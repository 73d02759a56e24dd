"""`treegrowth upscale`."""

from pathlib import Path
from typing import Annotated

import typer

from treegrowth.cli import options
from treegrowth.cli.terminal import progress_bar


def command(
    species: Annotated[str, typer.Argument(metavar="SPECIES", help="A shipped name or a path.")],
    out: Annotated[Path, typer.Option(metavar="FILE", help="The Vida species to write.")],
    spacing: Annotated[
        list[float] | None,
        typer.Option(metavar="M", help="Spacing of a fitted stand. By default 2, 3.5 and 6."),
    ] = None,
    years: Annotated[int, typer.Option(metavar="N", help="Years that the stands grow.")] = 60,
    seed: options.Seed = None,
    quiet: options.Quiet = False,
    force: options.Force = False,
    rules: options.Rules = None,
) -> None:
    """Fit a Vida species to a species grown branch by branch."""
    from treegrowth.calibration.upscale import SPACINGS_M, upscale

    options.load_rules(rules)
    with progress_bar("trials", quiet) as progress:
        fit = upscale(
            species,
            out,
            spacings_m=spacing or SPACINGS_M,
            years=years,
            seed=seed or 0,
            force=force,
            progress=progress,
        )
    if not quiet:
        table = fit.stands.round(1).astype(str)
        for name in table.filter(like="vida_").columns:
            table[name.removeprefix("vida_")] += ", " + table.pop(name)
        print("The branch model, and then Vida:")
        print(table.to_string(index=False), end="\n\n")
        print(out)
