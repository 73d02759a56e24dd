"""`treegrowth study`."""

import sys
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

from treegrowth.cli import options
from treegrowth.cli.terminal import progress_bar
from treegrowth.core.errors import InputError
from treegrowth.scene.shipped import STUDIES

_OFF = "Turn these off in turn: all, or some of growth, shedding, turning, bending, {}."
_OWN_HELP: dict[str, dict[str, str]] = {}  # by flag, and then by the studies that take it


class Command(TyperCommand):
    """Its help has the options of the study that is named, or else those that all share."""

    def parse_args(self, ctx: Any, args: list[str]) -> Any:
        name = self.make_parser(ctx).parse_args(list(args))[0].get("name")
        name = name if isinstance(name, str) else ""
        self.help = f"{STUDIES[name]}." if name in STUDIES else self.help
        option: Any
        for option in self.params:
            if texts := _OWN_HELP.get(option.opts[0]):
                option.hidden, option.help = name not in texts, texts.get(name)
        return super().parse_args(ctx, args)


def _own(flag: str, metavar: str, **by_study: str) -> Any:
    _OWN_HELP[flag] = by_study
    return _option(flag, metavar, " ".join(f"{name}: {text}" for name, text in by_study.items()))


def _option(flag: str, metavar: str, text: str) -> Any:
    return typer.Option(flag, metavar=metavar, help=text)


def command(
    name: Annotated[str, typer.Argument(metavar="NAME", help=f"One of {', '.join(STUDIES)}.")],
    scene: Annotated[
        str | None,
        typer.Argument(
            metavar="[SCENE]", help="A shipped name or a path; for allometry, a run too."
        ),
    ] = None,
    species: Annotated[
        str | None, _option("--species", "NAME", "Plant this name or file instead.")
    ] = None,
    replicates: Annotated[
        int | None, _option("--replicates", "N", "Runs of each treatment.")
    ] = None,
    years: options.Years = None,
    days: options.Days = None,
    seed: options.Seed = None,
    settings: options.Settings = None,
    out: options.Out = None,
    workers: options.Workers = None,
    scheduler: options.Scheduler = None,
    quiet: options.Quiet = False,
    force: options.Force = False,
    light_from: Annotated[
        str | None, _own("--light-from", "SIDE", phototropism="One of north, south, east and west.")
    ] = None,
    side_shares: Annotated[
        str | None,
        _own(
            "--side-shares",
            "LIST",
            phototropism="Shares of the light from that side, from 0.1 to 0.7, as in 0.2,0.4,0.6.",
        ),
    ] = None,
    speeds: Annotated[
        str | None,
        _own("--speeds-m-s", "LIST", anemotropism="Of the strong winds, as in 10,20,30."),
    ] = None,
    mechanisms: Annotated[
        str | None,
        _own(
            "--mechanisms",
            "LIST",
            phototropism=_OFF.format("reaction_wood and wind"),
            anemotropism=_OFF.format("reaction_wood, wind and thickening"),
        ),
    ] = None,
    switch_year: Annotated[
        int | None,
        _own(
            "--switch-year",
            "YEAR",
            phototropism="Also move the light to the opposite side after it.",
            anemotropism="Also turn the wind about after it.",
        ),
    ] = None,
    table: Annotated[
        str | None, _own("--table", "FILE", allometry="Your table, scan or folder of scans.")
    ] = None,
    vida: Annotated[
        str | None, _own("--vida", "SPECIES", allometry="Grow this Vida species beside.")
    ] = None,
    diameter: Annotated[
        str | None, _own("--diameter", "COLUMN", allometry="Either dbh_m or basal_diameter_m.")
    ] = None,
    smallest: Annotated[
        float | None, _own("--smallest-diameter-m", "M", allometry="Leave out thinner trees.")
    ] = None,
    least_diameter: Annotated[
        float | None,
        _own("--least-diameter-m", "M", allometry="Inside a tree, leave out thinner wood."),
    ] = None,
    margin: Annotated[
        float | None,
        _own("--margin", "X", allometry="The departure from a theory that still meets it."),
    ] = None,
    spacings: Annotated[
        str | None,
        _own(
            "--spacings-m",
            "LIST",
            spacing="As in 1.5,2,3 or 3x2,3x3.",
            regime="As in 1.5,2,3 or 3x2,3x3.",
        ),
    ] = None,
    patterns: Annotated[
        str | None,
        _own("--patterns", "LIST", spacing="Of square, hexagonal, rectangular and random."),
    ] = None,
    trees: Annotated[
        int | None,
        _own(
            "--trees",
            "N",
            spacing="The fewest trees on a plot.",
            regime="The fewest trees on a plot.",
        ),
    ] = None,
    objective: Annotated[
        str | None, _own("--objective", "NAME", regime="One of land_value, timber and carbon.")
    ] = None,
    least_wind: Annotated[
        float | None, _own("--least-wind-m-s", "GUST", regime="What the stand must withstand.")
    ] = None,
    thinnings: Annotated[int | None, _own("--thinnings", "N", regime="The most thinnings.")] = None,
    thinning_years: Annotated[
        str | None, _own("--thinning-years", "LIST", regime="As in 20,30,40.")
    ] = None,
    thinning_shares: Annotated[
        str | None, _own("--thinning-shares", "LIST", regime="Of the stems, as in 0.2,0.4.")
    ] = None,
    pruning_years: Annotated[
        str | None, _own("--pruning-years", "LIST", regime="As in 15,20, or [] for none.")
    ] = None,
    vary: Annotated[
        list[str] | None,
        _own("--vary", "KEY=LIST", sweep="A key's values.", sensitivity="A key's LOW,HIGH."),
    ] = None,
    outputs: Annotated[
        str | None,
        _own("--outputs", "LIST", sweep="Columns of runs.csv.", sensitivity="Columns of runs.csv."),
    ] = None,
    method: Annotated[
        str | None,
        _own(
            "--method",
            "NAME",
            sensitivity="Either morris or sobol.",
            regime="Either search or exhaustive.",
        ),
    ] = None,
    samples: Annotated[
        int | None,
        _own("--samples", "N", sensitivity="Paths or base samples.", regime="Runs of the search."),
    ] = None,
    rules: options.Rules = None,
) -> None:
    """Answer a question with many runs, and write its report.

    `treegrowth study NAME --help` adds that study's own options.
    """
    from treegrowth.studies.study import study

    options.load_rules(rules)
    own = {
        "light_from": light_from,
        "speeds_m_s": _values(speeds, "--speeds-m-s"),
        "side_shares": _values(side_shares, "--side-shares"),
        "mechanisms": _values(mechanisms, "--mechanisms"),
        "switch_year": switch_year,
        "table": table,
        "vida": vida,
        "diameter": diameter,
        "smallest_diameter_m": smallest,
        "least_diameter_m": least_diameter,
        "margin": margin,
        "spacings_m": _values(spacings, "--spacings-m"),
        "patterns": _values(patterns, "--patterns"),
        "trees": trees,
        "objective": objective,
        "least_wind_m_s": least_wind,
        "thinnings": thinnings,
        "thinning_years": _values(thinning_years, "--thinning-years"),
        "thinning_shares": _values(thinning_shares, "--thinning-shares"),
        "pruning_years": _values(pruning_years, "--pruning-years"),
        "vary": _varied(vary),
        "outputs": _values(outputs, "--outputs"),
        "method": method,
        "samples": samples,
    }
    chosen: dict[str, Any] = {key: value for key, value in own.items() if value is not None}
    chosen |= {"species": species, "replicates": replicates, "seed": seed}
    chosen |= {"years": years, "days": days}
    chosen |= {"workers": workers, "scheduler": scheduler, "out": out or True, "force": force}
    overrides = options.parse_settings(settings)
    with progress_bar("runs", quiet) as progress:
        done = study(name, scene, overrides=overrides, progress=progress, **chosen)
    if not quiet:
        print(done.answer)
    if not (quiet and out):
        print(done.folder)
    if done.summary["failures"]:
        sys.exit(1)


def _values(text: str | None, option: str) -> Any:
    """The values of a list that has commas between them, with or without its brackets."""
    from treegrowth.io.read.yaml_files import parse_yaml

    if text is None:
        return None
    values = parse_yaml(f"[{text}]", option).data
    return values[0] if len(values) == 1 and isinstance(values[0], list) else values


def _varied(settings: list[str] | None) -> dict[str, Any] | None:
    varied = {}
    for key, text in options.split_settings(settings, "--vary", "wind.speed_m_s=10,20,30"):
        if key in varied:
            raise InputError("is given twice; give all its values at once", f"--vary {key}")
        varied[key] = _values(text, f"--vary {key}")
    return varied or None
