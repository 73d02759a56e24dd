"""`treegrowth measure`."""

import json
import math
import warnings
from pathlib import Path
from typing import Annotated

import typer

from treegrowth.cli import options

_TREES_ACROSS = 6


def command(
    source: Annotated[
        Path, typer.Argument(metavar="SCAN|RUN", help="A cylinder model, or a run's folder.")
    ],
    least_diameter_m: Annotated[
        float, typer.Option(metavar="M", help="Leave out thinner wood. For scans, 0.04 is wise.")
    ] = 0,
    year: Annotated[
        int | None, typer.Option(metavar="N", help="Of a run; by default, the last.")
    ] = None,
    as_json: options.AsJson = False,
) -> None:
    """Measure the volumes, branching, taper and crown of scanned or grown trees."""
    from treegrowth.api.measure import measured_rows

    rows = measured_rows(source, least_diameter_m, year)
    if least_diameter_m >= 1 and not any(row["cylinders"] for row in rows):
        remedy = f"for {least_diameter_m:g} cm, give {least_diameter_m / 100:g}"
        warnings.warn(f"no wood is {least_diameter_m:g} m thick; {remedy}", stacklevel=2)
    if as_json:
        known = [{k: v if math.isfinite(v) else None for k, v in row.items()} for row in rows]
        print(json.dumps(known, indent=2))
        return
    width, blocks = max(map(len, rows[0])), []
    for first in range(0, len(rows), _TREES_ACROSS):
        trees = rows[first : first + _TREES_ACROSS]
        lines = (f"{name:{width}}" + "".join(_cell(t[name]) for t in trees) for name in rows[0])
        blocks.append("\n".join(lines))
    print("\n\n".join(blocks))


def _cell(value: float) -> str:
    text = f"{value:,}" if isinstance(value, int) else f"{value:z.4g}"
    return f" {'n/a' if math.isnan(value) else text:>10}"
