"""Fits a species to a table of measured trees, and writes it."""

import itertools
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, cast

import numpy as np
import pandas as pd

from treegrowth.calibration.aims import Limits, aims_of, constraints_with
from treegrowth.calibration.misses import (
    constraint_table,
    miss_table,
    misses_in_words,
    size_table,
    stand_table,
)
from treegrowth.calibration.pace import at_pace, nearer_in_pace
from treegrowth.calibration.plot import plot_fit
from treegrowth.calibration.search import Parameters, search, trial_count, unshown_by
from treegrowth.calibration.species_file import claim_species_file, species_text
from treegrowth.calibration.tables import targets_of
from treegrowth.calibration.targets import (
    Columns,
    shipped_targets,
)
from treegrowth.calibration.trials import SPACINGS_M, Figures, Trial, run_trial, size_figures
from treegrowth.core.errors import InputError
from treegrowth.io.read.tables import read_table
from treegrowth.io.read.text import is_file
from treegrowth.io.writing import replacing, write_text
from treegrowth.models.branch.species import BranchSpecies
from treegrowth.scene.loading import load_species
from treegrowth.scene.merging import key_path, plain_copy, set_key
from treegrowth.scene.parts.planting import DEFAULT_SPECIES
from treegrowth.scene.schema import validate
from treegrowth.scene.shipped import find_file, shipped_files
from treegrowth.studies.cluster import Scheduler
from treegrowth.studies.runner import Runner

SHIPPED = "shipped"  # in place of a table: the summaries of measurements in targets.yaml

_CHECKING_TRIALS = 4
_SEEDS_PER_FIT = 10_000


@dataclass(frozen=True)
class Calibration:
    """A fitted species, and how it did in fresh trials."""

    species: dict[str, Any]
    """The whole species, as a scene's `species` takes it."""
    fitted: dict[str, float]
    """The fitted numbers, by their dotted keys."""
    sizes: pd.DataFrame
    """For each measure and class: the measured percentiles and the simulated median."""
    constraints: pd.DataFrame
    """For each constraint: its value, its range and whether it holds."""
    stands: pd.DataFrame
    """For each plot, age and measure: the measured value and the simulated one."""
    misses: pd.DataFrame
    """For each kind of data: the mean and the worst miss, as shares, and whether that is large."""


def calibrate(
    table: str | Path,
    species: str | Path = DEFAULT_SPECIES,
    out: str | Path | None = None,
    *,
    start: str | Path | None = None,
    spacings_m: Sequence[float] | None = None,
    thinned: bool = True,
    constraints: Mapping[str, Limits] | None = None,
    rounds: int = 5,
    seed: int = 0,
    workers: int | None = None,
    scheduler: Scheduler | None = None,
    force: bool = False,
    progress: Callable[[int, int], None] | None = None,
) -> Calibration:
    """Fit a species to measured trees, to trees measured again, or to stands and yield tables.

    `species` picks the table's rows if its `species` column has that name. The fit begins from
    `start`; without it, from `species` if that is shipped or a file, and else from `broadleaf`.
    The measured trees are compared with stands at `spacings_m`. Stands are thinned to the stems
    that the table gives, unless `thinned` is false, when those are fitted. `constraints` gives any
    of them its `[low, high]`, or None to drop it. `out` is the species file to write, and gets a
    plot of the fit beside it as a PNG.
    """
    _require_settings(SPACINGS_M if spacings_m is None else spacings_m, rounds, seed)
    held = constraints_with(constraints or {})
    is_species = species in shipped_files("species") or is_file(Path(species))
    model_file = find_file("species", start or (species if is_species else DEFAULT_SPECIES), Path())
    unfitted = _default_rules_species(model_file)
    if table == SHIPPED:
        model = unfitted.to_dict()
        targets = shipped_targets(str(species).partition("@")[0])
    else:
        targets = targets_of(read_table(Path(table)), str(species), is_species, spacings_m, thinned)
        if start is None and (name := nearer_in_pace(targets, unfitted, model_file)):
            model_file, unfitted = shipped_files("species")[name], _default_rules_species(name)
        model = at_pace(targets, unfitted).to_dict()
        model["description"] = f"{Path(species).stem}, fitted to {targets.trees}"
    starting = validate(BranchSpecies, model)
    free = starting.fitted_keys()
    # Today's few keys mostly set a tree's pace, so a constraint of form would only spoil them.
    kept = {
        n: aim
        for n, aim in held.items()
        if starting.is_released or aim.figure in (constraints or {})
    }
    first = {key: model[key.partition(".")[0]][key.partition(".")[2]] for key in free}
    paths = claim_species_file(Path(out), force, ".png") if out else None

    seeds, done = itertools.count(seed * _SEEDS_PER_FIT), 0
    total = trial_count(len(first), rounds) + _CHECKING_TRIALS
    with Runner(workers, scheduler) as runner:

        def trials(candidates: list[Parameters], last: bool) -> list[tuple[Figures, Columns]]:
            nonlocal done
            spacings = spacings_m or SPACINGS_M
            tasks = [
                Trial(_with(model, each), targets, spacings, next(seeds), last)
                for each in candidates
            ]
            report = progress and (lambda finished, _: progress(done + finished, total))
            outcomes = runner.map(run_trial, tasks, report)
            done += len(tasks)
            return outcomes

        def try_out(candidates: list[Parameters]) -> list[Figures]:
            return [figures for figures, _ in trials(candidates, last=False)]

        aims, unshown = aims_of(targets, kept), unshown_by(targets, free)
        fitted = search(first, free, aims, try_out, rounds, seed, unshown)
        checks = trials([fitted] * _CHECKING_TRIALS, last=True)

    trees = {name: np.concatenate([each[name] for _, each in checks]) for name in checks[0][1]}
    figures = {
        str(k): mean for k, mean in pd.DataFrame([each for each, _ in checks]).mean().items()
    }
    if trees:  # pooled over all the checks
        figures |= {k: v for k, v in size_figures(trees, targets).items() if "/" in k}
    result, sizes, stands = (
        _with(model, fitted),
        size_table(targets, figures),
        stand_table(targets, figures),
    )
    misses = miss_table(sizes, stands)
    if paths:
        fitted_to = f"{targets.trees}, for ages up to {targets.years}. {misses_in_words(misses)}"
        whole = validate(BranchSpecies, result)
        write_text(paths[0], species_text(whole, unfitted, fitted_to, model_file))
        with replacing(paths[1]) as partial:
            plot_fit(targets, figures, trees).savefig(partial, format="png", dpi=110)
    return Calibration(result, fitted, sizes, constraint_table(held, figures), stands, misses)


def _require_settings(spacings_m: Sequence[float], rounds: int, seed: int) -> None:
    if not spacings_m or not all(0.5 <= spacing_m <= 50 for spacing_m in spacings_m):
        raise InputError("must be from 0.5 to 50 m", key=("spacing",))
    if not 1 <= rounds <= 100:
        raise InputError(f"must be from 1 to 100, not {rounds}", key=("rounds",))
    if not 0 <= seed < 2**32:
        raise InputError(f"must be from 0 to {2**32 - 1}, not {seed}", key=("seed",))


def _default_rules_species(path: str | Path) -> BranchSpecies:
    species = cast(BranchSpecies, load_species(path, "branch"))
    if species.leaves.rule == "young" or "reach_m" not in species.branching.known_keys():
        raise InputError("follows the published rules; start from one such as broadleaf", path)
    return species


def _with(species: Mapping[str, Any], parameters: Parameters) -> dict[str, Any]:
    changed: dict[str, Any] = plain_copy(species)
    for key, value in parameters.items():
        set_key(changed, key_path(key), value)
    return changed
