"""`treegrowth calibrate`."""

from pathlib import Path
from typing import Annotated

import typer

from treegrowth.cli import options
from treegrowth.cli.terminal import note, progress_bar


def command(
    table: Annotated[
        str,
        typer.Argument(metavar="TABLE", help="Measured trees or stands, or the word `shipped`."),
    ],
    out: Annotated[Path, typer.Option(metavar="FILE", help="The species file to write.")],
    species: Annotated[
        str, typer.Option(metavar="NAME", help="The species to start from, or the table's rows.")
    ] = "broadleaf",
    start: Annotated[
        str | None, typer.Option(metavar="NAME", help="The species to start from, if another.")
    ] = None,
    spacing: Annotated[
        list[float] | None,
        typer.Option(metavar="M", help="Spacing that the trees grew at. By default 2, 3 and 5."),
    ] = None,
    unthinned: Annotated[
        bool, typer.Option("--unthinned", help="The stands lost their stems by death alone.")
    ] = False,
    constraint: Annotated[
        list[str] | None,
        typer.Option(metavar="KEY=[LOW,HIGH]", help="Change a constraint. KEY=null drops it."),
    ] = None,
    rounds: Annotated[int, typer.Option(metavar="N", help="Rounds of the search.")] = 5,
    seed: options.Seed = None,
    workers: options.Workers = None,
    scheduler: options.Scheduler = None,
    quiet: options.Quiet = False,
    force: options.Force = False,
    rules: options.Rules = None,
) -> None:
    """Fit a species to measured trees or stands, and plot the fit."""
    from treegrowth.calibration.calibrate import calibrate
    from treegrowth.calibration.misses import miss_in_words, misses_in_words

    options.load_rules(rules)
    with progress_bar("trials", quiet) as progress:
        fit = calibrate(
            table,
            species,
            out,
            start=start,
            spacings_m=spacing or None,
            thinned=not unthinned,
            constraints=options.parse_settings(constraint, "--constraint", "all=null"),
            rounds=rounds,
            seed=seed or 0,
            workers=workers,
            scheduler=scheduler,
            force=force,
            progress=progress,
        )
    for name in fit.constraints["constraint"][~fit.constraints["holds"]]:
        note(f"warning: the fit is outside a constraint: {name}")
    for _, miss in fit.misses[fit.misses["large"]].iterrows():
        note(f"warning: the fit misses the {miss_in_words(miss)}")
    if not quiet:
        for frame in (table for table in (fit.sizes, fit.stands, fit.constraints) if len(table)):
            print(frame.to_string(index=False, float_format="{:.3g}".format, na_rep=""), end="\n\n")
        print(f"{misses_in_words(fit.misses)}.")
        print(out, out.with_suffix(".png"), sep="\n")
