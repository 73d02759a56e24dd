"""Arguments and options that several commands share."""

from pathlib import Path
from typing import Annotated, Any

import typer

from treegrowth.core.errors import InputError

SceneName = Annotated[str, typer.Argument(metavar="[SCENE]", help="A shipped name or a path.")]
Season = Annotated[
    str, typer.Option(metavar="NAME", help="Of the leaves: spring, summer or autumn.")
]
RunFolder = Annotated[Path, typer.Argument(metavar="RUN", help="The folder that grow wrote.")]
Years = Annotated[int | None, typer.Option(metavar="N", help="Years in all; for organs, days.")]
Days = Annotated[int | None, typer.Option(metavar="N", help="Days in all, in the organ model.")]
Seed = Annotated[int | None, typer.Option(metavar="N", help="Seed of the random draws.")]
Settings = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Set a dotted scene key to a YAML value."),
]
Out = Annotated[
    Path | None, typer.Option(metavar="DIR", help="Where results go. By default, a fresh folder.")
]
ThreadCount = Annotated[int | None, typer.Option(metavar="N", min=1, help="By default, all cores.")]
Workers = Annotated[
    int | None, typer.Option(metavar="N", min=1, help="Local processes. By default, all cores.")
]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Run on this dask.distributed scheduler.")
]
Rules = Annotated[
    list[Path] | None,
    typer.Option("--rules", metavar="FILE.py", help="Run this file, which holds your own rules."),
]
NoPicture = Annotated[bool, typer.Option("--no-picture", help="Leave out picture.png.")]
Quiet = Annotated[bool, typer.Option("--quiet", help="No progress and no summary.")]
Force = Annotated[bool, typer.Option("--force", help="Replace results that are there.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]


def load_rules(files: list[Path] | None) -> None:
    """Register the rules that `--rules` gave."""
    if files:
        from treegrowth.api import rule

        rule.load_rules(files)


def parse_settings(
    settings: list[str] | None, option: str = "--set", example: str = "wind.speed_m_s=30"
) -> dict[str, Any]:
    """The keys and YAML values that `--set`, or an option like it, gave."""
    from treegrowth.io.read.yaml_files import parse_yaml

    return {
        key: parse_yaml(value, f"{option} {key}").data
        for key, value in split_settings(settings, option, example)
    }


def split_settings(settings: list[str] | None, option: str, example: str) -> list[tuple[str, str]]:
    """The key and the text of the value in each KEY=VALUE."""
    pairs = []
    for setting in settings or []:
        key, equals, value = setting.partition("=")
        if not (equals and key.strip()):
            raise InputError(f"must be KEY=VALUE, as in {example}", f"{option} {setting}")
        pairs.append((key, value))
    return pairs
