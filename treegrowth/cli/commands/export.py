"""`treegrowth export`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from treegrowth.cli import options
from treegrowth.cli.terminal import note

_FORMATS = (
    "A mesh (.glb, .obj, .ply, .stl), cylinders (.csv, TreeQSM's .mat and .qsm.csv, "
    "rTwig's .rtwig.csv, OpenAlea's .mtg), the voxels (.vti), a map (.asc), "
    "a page for a browser (.html), "
    "or Vida's own .vida.csv and .dxf."
)


def command(
    folder: options.RunFolder,
    file: Annotated[Path, typer.Argument(metavar="FILE", help=_FORMATS)],
    tree: Annotated[int | None, typer.Option(metavar="ID", help="By default, all.")] = None,
    year: Annotated[
        int | None, typer.Option(metavar="N", help="By default, the last. For organs, a day.")
    ] = None,
    detail: Annotated[
        str, typer.Option(metavar="LEVEL", help="Of a mesh: low, medium or high.")
    ] = "medium",
    leaves: Annotated[bool, typer.Option(help="Whether a mesh has leaves.")] = True,
    textures: Annotated[
        bool | None, typer.Option(help="Bark, and leaves on cards. By default, in a .glb only.")
    ] = None,
    triangles: Annotated[
        int | None, typer.Option(metavar="N", help="The most for each tree, from 500 up.")
    ] = None,
    lods: Annotated[
        int | None, typer.Option(metavar="N", help="Levels of detail, the last a billboard.")
    ] = None,
    lod_files: Annotated[
        bool, typer.Option("--lod-files", help="Write each level to a file of its own.")
    ] = False,
    share: Annotated[
        int | None,
        typer.Option(metavar="N", help="Draw all trees with the meshes of N; 0 for all."),
    ] = None,
    animate: Annotated[
        str | None, typer.Option(metavar="wind|growth", help="A looping sway, or the years.")
    ] = None,
    obstacles: Annotated[bool, typer.Option("--obstacles", help="Add them to a mesh.")] = False,
    centre: Annotated[
        bool, typer.Option("--centre", "--center", help="Put the trees at the origin.")
    ] = False,
    up: Annotated[
        str | None, typer.Option(metavar="y|z", help="By default y in a .glb, and else z.")
    ] = None,
    map: Annotated[
        str | None, typer.Option(metavar="NAME", help="Of a .asc, unless FILE is named for it.")
    ] = None,
    season: options.Season = "summer",
) -> None:
    """Write the trees in the format that FILE's suffix names."""
    from treegrowth.api.open_run import open_run
    from treegrowth.io.export.by_suffix import glb_files
    from treegrowth.io.export.options import MeshOptions
    from treegrowth.io.export.remarks import remark_on

    of_mesh: dict[str, Any] = {
        "detail": detail,
        "leaves": leaves,
        "textures": textures,
        "triangles": triangles,
        "lods": lods,
        "lod_files": lod_files,
        "share": share,
        "animate": animate,
        "obstacles": obstacles,
        "centre": centre,
        "up": up,
    }
    run, asked = open_run(folder), MeshOptions(**of_mesh)
    run.export(file, tree=tree, year=year, map=map, season=season, **of_mesh)
    if remark := remark_on(file, run, year, asked):
        note(remark)
    print(*glb_files(file, asked), sep="\n")
