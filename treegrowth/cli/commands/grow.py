"""`treegrowth grow`."""

from pathlib import Path

from treegrowth.cli import options
from treegrowth.cli.terminal import progress_bar, summarise


def command(
    scene: options.SceneName = "open-grown",
    years: options.Years = None,
    days: options.Days = None,
    seed: options.Seed = None,
    settings: options.Settings = None,
    out: options.Out = None,
    threads: options.ThreadCount = None,
    no_picture: options.NoPicture = False,
    quiet: options.Quiet = False,
    force: options.Force = False,
    rules: options.Rules = None,
) -> None:
    """Grow a scene, and write its tables and its picture."""
    from treegrowth.api.grow import grow, with_years_and_seed
    from treegrowth.cli.compiling_ahead import compiling_ahead
    from treegrowth.io.folders import fresh_folder
    from treegrowth.scene.loading import load_scene

    options.load_rules(rules)
    changes = with_years_and_seed(options.parse_settings(settings), years, seed, days)
    loaded = load_scene(scene, changes)
    folder = out or fresh_folder(Path(scene).stem)
    with (
        compiling_ahead(loaded, not no_picture, threads),
        progress_bar(f"{loaded.time_unit}s", quiet) as progress,
    ):
        run = grow(
            loaded,
            threads=threads,
            out=folder,
            force=force,
            picture=not no_picture,
            progress=progress,
        )
    if not quiet:
        print(summarise(run))
    if not (quiet and out):
        print(folder)
