"""Whatever a release offered to programs is still there: names, arguments, flags, keys, columns.

`python -m tests.kept.test_interface` lists what this version offers, once for each release.
"""

import functools
import inspect
from typing import get_args, get_origin

import pytest
import typer
from pydantic import BaseModel

import treegrowth as tg
from tests.kept import make
from treegrowth.cli.main import app


def arguments(name, function):
    yield name
    for place, given in enumerate(inspect.signature(function).parameters.values()):
        positional = given.kind is given.POSITIONAL_OR_KEYWORD
        yield f"{name}({given.name})"
        if positional:
            yield f"{name}({given.name} at {place})"
        if given.default is not given.empty:
            yield f"{name}({given.name} optional)"
        elif given.kind not in (given.VAR_KEYWORD, given.VAR_POSITIONAL):
            yield f"{name}({given.name} required)"


def members(name, kind):
    yield name
    for member, value in inspect.getmembers(kind):
        if inspect.isfunction(value) or inspect.ismethod(value):
            if member == "__init__" or not member.startswith("_"):
                yield from arguments(f"{name}.{member}", value)
        elif not member.startswith("_") and not hasattr(Exception, member):
            yield f"{name}.{member}"


def flags(name, command):
    yield name
    for option in command.params:
        yield from (f"{name} {flag}" for flag in (*option.opts, *option.secondary_opts))
    for inner, subcommand in getattr(command, "commands", {}).items():
        yield from flags(f"{name} {inner}", subcommand)


def keys(prefix, annotation):
    if get_origin(annotation) is None and isinstance(annotation, type):
        fields = annotation.model_fields if issubclass(annotation, BaseModel) else {}
        for name, field in fields.items():
            yield prefix + (field.alias or name)
            yield from keys(f"{prefix}{field.alias or name}.", field.annotation)
    for inner in get_args(annotation):
        yield from keys(prefix, inner)


@functools.cache
def offered():
    return set(_offered())


def _offered():
    for name in tg.__all__:
        value = getattr(tg, name)
        yield from (members if inspect.isclass(value) else arguments)(name, value)
    yield from flags("treegrowth", typer.main.get_command(app))
    yield from (f"{shipped.kind} {shipped.name}" for shipped in tg.list_shipped())
    for folder in make.HERE.glob("*/runs/*"):
        run = tg.grow(folder / "scene.yaml", years=2)
        model = run.scene.model
        yield from keys(f"{model} key ", type(run.scene))
        yield from (f"{model} summary {key}" for key in run.summary)
        for table in (*run._stored.tables, "segments"):
            yield from (f"{model} {table} {column}" for column in getattr(run, table))
    done = tg.study("sweep", "classic", years=2, replicates=1, **make.STUDY)
    yield from members("Study", type(done))
    yield from members("Segment", type(tg.grow(years=1).tree()))
    yield from (f"study runs {column}" for column in done.runs)
    estate = tg.project(make.HERE / "0.3.0/projection/cruise.csv", years=1, workers=1)
    yield from members("Projection", type(estate))
    for table in ("stands", "estate", "stock"):
        yield from (f"projection {table} {column}" for column in getattr(estate, table))


@pytest.mark.parametrize("listed", sorted(make.HERE.glob("offered_by_*.txt")), ids=lambda p: p.stem)
def test_nothing_is_dropped_and_no_argument_becomes_required(listed):
    then, now = set(listed.read_text("utf-8").splitlines()), offered()
    assert not {line for line in then - now if not line.endswith("required)")}
    newly_required = {line for line in now - then if line.endswith("required)")}
    assert not {line for line in newly_required if line.partition("(")[0] in then}


if __name__ == "__main__":
    lines = "".join(f"{line}\n" for line in sorted(offered()))
    (make.HERE / f"offered_by_{tg.__version__}.txt").write_text(lines, "utf-8", newline="\n")
