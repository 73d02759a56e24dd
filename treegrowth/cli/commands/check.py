"""`treegrowth check`."""

import json
from typing import Annotated

import typer

from treegrowth.cli import options


def command(
    file: Annotated[str, typer.Argument(metavar="FILE", help="A path or a shipped name.")],
    as_json: options.AsJson = False,
    rules: options.Rules = None,
) -> None:
    """Validate a scene, species, table, weather, map, mesh or scan; print it as understood."""
    from treegrowth.api.check import check
    from treegrowth.io.read.yaml_files import to_yaml

    options.load_rules(rules)
    understood = check(file)
    print(json.dumps(understood, indent=2) if as_json else to_yaml(understood).rstrip())
