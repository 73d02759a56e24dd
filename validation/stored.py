"""The outcomes of experiments that read measurements which are not shipped.

Each is kept with a hash of what made it, and is stale once that has changed.
"""

import inspect
from pathlib import Path
from typing import Any

from treegrowth.io.read.yaml_files import read_yaml, to_yaml
from treegrowth.io.writing import write_text
from validation.experiment import Check, Experiment, Outcome
from validation.hashing import RULES, hash_of_source_and_species

STORE = Path(__file__).with_name("stored.yaml")
RENEW = "python -m validation --stored --data FOLDER"


def hash_of(experiment: Experiment) -> str:
    """Of the rules, its species and its own file, which holds its method and its requirements."""
    own = Path(inspect.getfile(getattr(experiment.checks, "func", experiment.checks)))
    return hash_of_source_and_species([*RULES, own], experiment.species)


def keep(outcome: Outcome, made_by: str) -> None:
    entry = {"hash": made_by, "checks": [check._asdict() for check in outcome.checks]}
    entries = dict(sorted((_entries() | {outcome.experiment.name: entry}).items()))
    write_text(STORE, f"# Written by `{RENEW}`.\n{to_yaml(entries)}")


def recall(experiment: Experiment) -> Outcome:
    if not (entry := _entries().get(experiment.name)):
        return Outcome(experiment, error=f"nothing is stored for it: run `{RENEW}`")
    checks = [Check(**check) for check in entry["checks"]]
    return Outcome(experiment, checks, stale=entry["hash"] != hash_of(experiment))


def _entries() -> dict[str, Any]:
    return dict(read_yaml(STORE).data) if STORE.exists() else {}
