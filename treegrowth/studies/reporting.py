"""Puts a study's findings, its losses and pictures of its trees into its report."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

from treegrowth.core.phrases import counted
from treegrowth.io.read.yaml_files import to_yaml
from treegrowth.scene.loading import scene_from_data
from treegrowth.scene.shipped import STUDIES
from treegrowth.studies.design import Design, Replicate
from treegrowth.studies.experiment import Findings, Grown, Search, Typical
from treegrowth.studies.provenance import provenance
from treegrowth.studies.replicates import grow_pictured, pictured
from treegrowth.studies.runner import Runner
from treegrowth.studies.water_charts import water_chart
from treegrowth.viewer.reports.content import Chart, Grid, Picture, Report

_MOST_ROWS = 100
_SEEDS = (
    "A run's seed follows from the study's seed, its treatment and its number, so the results do "
    "not depend on where or in what order the runs were grown. runs.csv has every run with its "
    "seed, and summary.json has the keys that each treatment changes in the scene below."
)
_PICTURES = "The pictures are at one scale. Each is of the run with its treatment's median of {}."


def study_report(
    design: Design,
    grown: Grown,
    findings: Findings,
    summary: Mapping[str, Any],
    runner: Runner,
    versions: Collection[str],
) -> Report:
    """The runs that it pictures are grown again."""
    method = [provenance(design, summary, versions), *findings.method]
    if not design.given:
        method.append(_SEEDS)
        if columns := dict.fromkeys(typical.column for typical in findings.pictures):
            method.append(_PICTURES.format(" or ".join(columns)))
    species = {name for each in design.replicates for name in each.task.scene.get("species", ())}
    fates = [] if isinstance(design.experiment, Search) else _fates(grown)
    pictures, water = _pictures(design, grown, findings.pictures, runner)
    return Report(
        title=f"{design.name.title()}: {', '.join(sorted(species))}",
        subtitle=(
            f"{STUDIES[design.name]}. {counted(summary['runs'], 'run')} of "
            f"{counted(summary['years'], design.scene.time_unit)}, seed {summary['seed']}, "
            f"treegrowth {summary['version']}."
        ),
        answer=summary["answer"],
        exhibits=[*findings.exhibits, *water, *fates, *_failures(summary["failures"])],
        pictures=[*pictures, *findings.draw()],
        method=method,
        scene_yaml=to_yaml(design.scene.to_dict()),
    )


def _fates(grown: Grown) -> list[Grid]:
    columns = ["trees_alive", "trees_died", "trees_cut"]
    runs = grown.runs.reindex(columns=["treatment", *columns]).assign(runs=1)
    totals = runs.groupby("treatment", sort=False)[["runs", *columns]].sum().astype(int)
    if len(totals) > _MOST_ROWS or not totals[columns[1:]].any(axis=None):
        return []
    rows = [[str(name), *(f"{count:,}" for count in row)] for name, row in totals.iterrows()]
    caption = "What became of the trees, over all of a treatment's runs."
    return [Grid(caption, ["treatment", "runs", "alive", "died", "cut"], rows)]


def _failures(failures: Sequence[Mapping[str, Any]]) -> list[Grid]:
    if not failures:
        return []
    rows = [[str(cell) for cell in failure.values()] for failure in failures[:_MOST_ROWS]]
    return [Grid("Runs that failed. summary.json lists them all.", list(failures[0]), rows)]


def _pictures(
    design: Design, grown: Grown, wanted: Sequence[Typical], runner: Runner
) -> tuple[list[Picture], list[Chart]]:
    """Of some typical runs, with a chart of their water if they have weather."""
    from treegrowth.viewer.reports.portraits import draw_portraits

    medians = (_median_run(design, grown, typical) for typical in wanted)
    chosen = list({each.key: each for each in medians if each}.values())
    if not chosen:
        return [], []
    tasks = [each.task for each in chosen]
    shown = [pictured(design.given)] if design.given else runner.map(grow_pictured, tasks)
    geometries = [geometry for geometry, _ in shown]
    waters = {c.treatment.name: water for c, (_, water) in zip(chosen, shown, strict=True) if water}
    scenes = [scene_from_data(each.task.scene) for each in chosen]
    unit = design.scene.time_unit
    drawn = draw_portraits(list(zip(geometries, scenes, strict=True)))
    pictures = [
        Picture(f"{each.treatment.name}, replicate {each.number}, {unit} {geometry.year}", pixels)
        for each, geometry, pixels in zip(chosen, geometries, drawn, strict=True)
    ]
    return pictures, [water_chart(waters)] if waters else []


def _median_run(design: Design, grown: Grown, typical: Typical) -> Replicate | None:
    values = grown.values(*typical).dropna().sort_values(kind="stable")
    return design.replicates[values.index[len(values) // 2]] if len(values) else None
