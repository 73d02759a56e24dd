"""`treegrowth fit`."""

import json
import math
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from treegrowth.cli import options
from treegrowth.cli.terminal import note
from treegrowth.core.errors import shown

if TYPE_CHECKING:
    from treegrowth.analysis.fit import Fit

_WIDEST_NAME = 100


def command(
    table: Annotated[Path, typer.Argument(metavar="TABLE", help="A CSV, text or .xlsx file.")],
    x: Annotated[str, typer.Option("--x", metavar="COLUMN", help="As in dbh_m.")],
    y: Annotated[str, typer.Option("--y", metavar="COLUMN", help="As in height_m.")],
    by: Annotated[
        str | None, typer.Option(metavar="COLUMN", help="A line for each of its values.")
    ] = None,
    at_least: Annotated[
        list[str] | None,
        typer.Option(metavar="COLUMN=VALUE", help="Keep only the rows that reach this value."),
    ] = None,
    resample: Annotated[
        str | None,
        typer.Option(metavar="COLUMN", help="For repeated measures: the tree or plot of each row."),
    ] = None,
    method: Annotated[
        str,
        typer.Option(
            metavar="NAME", help="sma: standardised major axis. ma: major axis. ols: least squares."
        ),
    ] = "sma",
    slope: Annotated[
        float | None, typer.Option(metavar="B", help="Test each line against this exponent.")
    ] = None,
    plot: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draw the lines, as .png, .svg or .pdf.")
    ] = None,
    as_json: options.AsJson = False,
) -> None:
    """Fit a power law to two columns of a table, and test its exponent."""
    from treegrowth.analysis import wording
    from treegrowth.analysis.fit import fit_table
    from treegrowth.io.read.headings import understand

    least = options.parse_settings(at_least, "--at-least", "dbh_m=0.02")
    fits, points = fit_table(table, x, y, by, least, resample, method, slope)
    x, y = (name if understand(name).lacks_unit else understand(name).name for name in (x, y))
    if plot:
        from treegrowth.viewer.reports.fitted_lines import plot_fits

        plot_fits(fits, points, (x, y), slope, plot)
    if unused := wording.unused_rows(fits):
        note(f"Rows not used: {unused}.")
    if lineless := [shown(found.group, _WIDEST_NAME) for found in fits if math.isnan(found.slope)]:
        note(f"Too few different values for a line: {', '.join(lineless)}.")
    if as_json:
        asked = [{k: v for k, v in asdict(found).items() if v is not None} for found in fits]
        print(json.dumps(wording.json_ready([{"group": ""} | row for row in asked]), indent=2))
        return
    print(f"log10({y}) = intercept + slope log10({x})")
    _print_lines(fits, slope)
    if method == "ols":
        print(f"The mean of {y} is correction x 10^intercept x {x}^slope.")
    if verdict := wording.comparison(fits):
        print(verdict)


def _print_lines(fits: "list[Fit]", slope: float | None) -> None:
    from treegrowth.analysis import wording

    names = [shown(found.group, _WIDEST_NAME) for found in fits]
    width = max(map(len, ("group", *names)))
    header = f"{'group':{width}} {'n':>7}  {'slope (95% limits)':26} {'intercept':>9} {'r2':>6}"
    header += " correction" * (fits[0].correction is not None)
    print(header + ("" if slope is None else f"  a slope of {slope:g}"))
    for name, found in zip(names, fits, strict=True):
        limited = wording.slope_with_limits(found)
        intercept, r2 = wording.figure(found.intercept, 0.1), wording.figure(found.r2, 0.1)
        line = f"{name:{width}} {found.n:7,}  {limited:26} {intercept:>9} {r2:>6}"
        if found.correction is not None:
            line += f" {wording.figure(found.correction, 0.1):>10}"
        print(line + ("" if found.p_slope is None else f"  {wording.verdict(found.p_slope)}"))
