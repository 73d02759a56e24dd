"""Turns a request for a study into the runs that it needs, checking all of them first."""

import functools
import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass, replace
from importlib import import_module
from pathlib import Path
from typing import Any

import treegrowth
from treegrowth.api.grow import with_years_and_seed
from treegrowth.api.open_run import open_run
from treegrowth.api.run import Run
from treegrowth.core.errors import InputError, suggest
from treegrowth.core.user_rules import fingerprint
from treegrowth.io.folders import JOURNAL_FILE, RUN_FILE, STUDY, results_in
from treegrowth.scene.common import Scene
from treegrowth.scene.frozen import TO_BE_GIVEN, changes_by_species, released_key
from treegrowth.scene.loading import Source, load_scene
from treegrowth.scene.merging import key_path, plain_copy
from treegrowth.scene.schema import validate
from treegrowth.scene.shipped import STUDIES, shipped_files
from treegrowth.studies.experiment import Experiment, Search, Treatment, require_few_enough
from treegrowth.studies.replicates import Task


@dataclass(frozen=True)
class Replicate:
    treatment: Treatment
    number: int
    task: Task
    key: str  # equal only for runs that are sure to be equal


@dataclass(frozen=True)
class Design:
    name: str
    experiment: Experiment
    scene: Scene
    treatments: list[Treatment]
    replicates: list[Replicate]
    given: Run | None  # a run to study as it is, in place of growing any
    asked_replicates: int | None = None

    def with_treatments(self, treatments: list[Treatment]) -> "Design":
        """The design of a round of a search."""
        runs = [run for treatment in treatments for run in _replicates(treatment, self.scene)]
        return replace(self, treatments=treatments, replicates=runs)

    @property
    def user_rules(self) -> list[str]:
        """Fingerprints of the code of the user's own rules, in any of its runs."""
        return self.fingerprints(with_imports=True)

    def fingerprints(self, with_imports: bool) -> list[str]:
        """Those, or only of what lies in the rules' own files."""
        first = (each.task.scene for each in self.replicates if each.number == 0)
        return sorted({found for scene in first if (found := fingerprint(scene, with_imports))})

    def require_inputs_safe(self, folder: Path) -> None:
        """Refuse a folder in which the results would replace a file that the study reads."""
        written = {folder.resolve() / name for name in results_in(folder, STUDY)}
        for path in (*self.experiment.input_files(), self.given and self.given._stored.file):
            if path and path.resolve() in written:
                raise InputError("would be replaced by the results; choose another folder", path)
        if isinstance(self.experiment, Search) and not (folder / JOURNAL_FILE).exists():
            for path in filter(Path.exists, map(folder.joinpath, self.experiment.file_names)):
                raise InputError("would be replaced by the results; choose another folder", path)


def design_study(
    name: str,
    scene: Source | Run | None = None,
    *,
    species: str | Path | None = None,
    replicates: int | None = None,
    years: int | None = None,
    days: int | None = None,
    seed: int | None = None,
    overrides: Mapping[str, Any] | None = None,
    options: Mapping[str, Any] | None = None,
) -> Design:
    """The design of a study, from the arguments of `study`."""
    experiment = _experiment(name, options or {})
    changes = with_years_and_seed(overrides, years, seed, days)
    source = _opened(experiment.default_scene if scene is None else scene)
    if isinstance(source, Run):
        if name != "allometry":
            raise InputError(f"{name} grows its own runs; give the run's scene.yaml instead")
        if changes or species or replicates is not None or "vida" in (options or {}):
            raise InputError("a run is studied as it is; to grow others, give its scene.yaml")
        given, loaded, replicates = source, source.scene, 1
    else:
        given, loaded = None, _scene(source, species, changes)
        if to_come := _released_keys_to_come(experiment, loaded):
            loaded = _scene(source, species, changes | to_come)
    if loaded.model not in experiment.models:
        problem = f"the study {name} needs the {' or '.join(experiment.models)} model"
        remedy = "sweep and sensitivity vary any key of any model"
        raise InputError(f"{problem}, not {loaded.model}; {remedy}", key=("model",))
    if given and not given.year:
        raise InputError("the run has no year to study; resume it first")
    experiment = experiment.fitted_to(loaded)
    treatments = experiment.treatments(loaded)
    if replicates is not None:
        if (replicates := validate(int, replicates, ("replicates",))) < 1:
            raise InputError(f"must be at least 1, not {replicates}", key=("replicates",))
        treatments = [replace(treatment, replicates=replicates) for treatment in treatments]
    require_few_enough(sum(treatment.replicates for treatment in treatments))
    _require_not_overridden(name, treatments, changes)
    runs = [run for treatment in treatments for run in _replicates(treatment, loaded)]
    if given:
        runs = [replace(runs[0], task=runs[0].task._replace(seed=loaded.seed))]
    return Design(name, experiment, loaded, treatments, runs, given, replicates)


def _experiment(name: str, options: Mapping[str, Any]) -> Experiment:
    if name not in STUDIES:
        raise InputError(f"there is no study '{name}'; {suggest(name, STUDIES)}")
    schema: type[Experiment] = getattr(import_module(f"treegrowth.studies.{name}"), name.title())
    for option in sorted(options.keys() - schema.model_fields.keys()):
        remedy = suggest(option, schema.model_fields) if schema.model_fields else "it has none"
        raise InputError(f"is no option of the study {name}; {remedy}", key=(option,))
    return validate(schema, plain_copy(options))


def _opened(scene: Source | Run) -> Source | Run:
    """The run, if `scene` is the path of one."""
    is_path = isinstance(scene, str | Path) and scene not in shipped_files("scene")
    if is_path and ((path := Path(str(scene))).is_dir() or path.name == RUN_FILE):
        return open_run(path)
    return scene


def _scene(scene: Source, species: str | Path | None, changes: Mapping[str, Any]) -> Scene:
    if species is None:
        return load_scene(scene, changes)
    traits = {key: value for key, value in changes.items() if key_path(key)[0] == "species"}
    site = load_scene(scene, {key: value for key, value in changes.items() if key not in traits})
    plantings = range(len(site.to_dict()["planting"]))
    return load_scene(site, {f"planting.{index}.species": species for index in plantings} | traits)


def _released_keys_to_come(experiment: Experiment, scene: Any) -> dict[str, str]:
    """If one treatment needs a frozen species, all must have it, or they could not be compared."""
    found = {}
    for key, value in experiment.settings():
        for name, own in changes_by_species([(key_path(key), value)]).items():
            if name in scene.species and (
                cause := released_key(scene.model, own, scene.species[name].to_dict())
            ):
                found[f"species.{name}.{TO_BE_GIVEN}"] = cause
    return found


def _require_not_overridden(
    name: str, treatments: list[Treatment], changes: Mapping[str, Any]
) -> None:
    """Refuse a key that the user sets and the study would then set again."""
    varied = {
        key_path(key)
        for each in treatments
        for key in each.overrides
        if key not in each.may_replace
    }
    for key in map(key_path, changes):
        keeps_species = ("planting",) in varied and key[-1] == "species"
        if not keeps_species and any(key[: len(other)] == other for other in varied):
            raise InputError(f"is set by the study {name} itself; leave it out", key=key)


def _replicates(treatment: Treatment, base: Scene) -> list[Replicate]:
    try:
        loaded = load_scene(treatment.scene or base, treatment.overrides)
    except InputError as error:
        problem = f"{error.problem} (in the treatment {treatment.name})"
        raise InputError(problem, error.file, error.line, error.key) from None
    if not loaded.years:
        raise InputError("must be at least 1 for a study", key=(f"{loaded.time_unit}s",))
    scene = loaded.to_dict()
    measures = treatment.tables, treatment.least_diameter_m
    key = _digest([_source_digest(), fingerprint(scene), scene, measures])
    # By name, so that a treatment keeps its seeds when others are added or left out.
    seeds = [
        int(_digest([base.seed, treatment.seeds or treatment.name, number])[:10], 16)
        for number in range(treatment.replicates)
    ]
    return [
        Replicate(treatment, number, Task(scene, seed, *measures), f"{key}-{seed}")
        for number, seed in enumerate(seeds)
    ]


def result_key(data: Any) -> str:
    """Equal only for equal data under this same code."""
    return _digest([_source_digest(), data])


def _digest(data: Any) -> str:
    return hashlib.sha256(json.dumps(data, sort_keys=True).encode()).hexdigest()[:24]


@functools.cache
def _source_digest() -> str:
    """Changes with the package's code, so that runs of two models are never taken for equal."""
    files = sorted(Path(treegrowth.__file__).parent.rglob("*.py"))
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()
