"""`treegrowth render`."""

import re
from pathlib import Path
from typing import Annotated

import typer

from treegrowth.cli import options
from treegrowth.cli.terminal import progress_bar
from treegrowth.core.errors import InputError

_COLOURINGS = (
    "natural, stress, light, age, order or tree; from above, crowns or a map's name; "
    "or rings, for a stem sawn lengthwise."
)


def command(
    folder: options.RunFolder,
    file: Annotated[
        Path,
        typer.Argument(metavar="FILE", help="A picture (.png), or a film (.gif, .mp4, .webm)."),
    ],
    tree: Annotated[int | None, typer.Option(metavar="ID", help="By default, all.")] = None,
    year: Annotated[
        int | None,
        typer.Option(metavar="N", help="The year shown, or a film's last; for organs, a day."),
    ] = None,
    color: Annotated[str, typer.Option(metavar="FIELD", help=_COLOURINGS)] = "natural",
    leaves: Annotated[
        bool | None, typer.Option(help="By default, unless they would hide the colours.")
    ] = None,
    size: Annotated[str | None, typer.Option(metavar="WxH", help="In pixels.")] = None,
    from_deg: Annotated[
        float | None, typer.Option(metavar="DEG", help="Compass direction of the eye.")
    ] = None,
    elevation_deg: Annotated[
        float | None, typer.Option(metavar="DEG", help="Its angle above the horizon.")
    ] = None,
    eye_m: Annotated[
        str | None,
        typer.Option(metavar="X,Y[,Z]", help="A perspective from this place, by default 1.7 m up."),
    ] = None,
    fov_deg: Annotated[
        float | None, typer.Option(metavar="DEG", help="The width of that perspective.")
    ] = None,
    season: options.Season = "summer",
    captions: Annotated[bool, typer.Option(help="The title, the scale and any legend.")] = True,
    transparent: Annotated[
        bool, typer.Option("--transparent", help="A clear background, with no ground.")
    ] = False,
) -> None:
    """Draw a year, or film the growth. Needs no display."""
    from treegrowth.api.open_run import open_run

    sides = re.fullmatch(r"(\d{1,9})x(\d{1,9})", (size or "").lower())
    if size and not sides:
        raise InputError("must be a width and a height, as in 1600x1200", f"--size {size}")
    try:
        place_m = None if eye_m is None else tuple(map(float, eye_m.split(",")))
    except ValueError:
        raise InputError("must be metres east and north, as in 10,12", f"--eye-m {eye_m}") from None
    with progress_bar("frames", quiet=False) as progress:
        written = open_run(folder).render(
            file,
            tree=tree,
            year=year,
            color=color,
            leaves=leaves,
            size=(int(sides[1]), int(sides[2])) if sides else None,
            from_deg=from_deg,
            elevation_deg=elevation_deg,
            eye_m=place_m,
            fov_deg=fov_deg,
            season=season,
            captions=captions,
            transparent=transparent,
            progress=progress,
        )
    print(written)
