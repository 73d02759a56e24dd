"""A finished study, and its folder."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from treegrowth import __version__
from treegrowth.analysis.wording import json_ready
from treegrowth.core.geometry import describe_numbers
from treegrowth.core.phrases import counted, listed
from treegrowth.io.csv_files import write_csv
from treegrowth.io.folders import (
    SCENE_FILE,
    STUDY,
    SUMMARY_FILE,
    HeldFolder,
    hold,
)
from treegrowth.io.read.yaml_files import to_yaml
from treegrowth.io.writing import write_text
from treegrowth.studies.design import Design, Replicate
from treegrowth.studies.experiment import Findings, Grown, Search
from treegrowth.studies.journal import Entry, start_journal
from treegrowth.studies.replicates import Record
from treegrowth.studies.reporting import study_report
from treegrowth.studies.runner import Runner
from treegrowth.studies.totals import is_total


class Study:
    """The results of a study. `study` gives one."""

    def __init__(
        self, design: Design, entries: Mapping[str, Entry], errors: Mapping[str, str]
    ) -> None:
        self._design, self._entries = design, entries
        self._folder: Path | None = None
        self._failures = [
            _label(each) | {"seed": each.task.seed, "error": errors[each.key]}
            for each in design.replicates
            if each.key in errors
        ]
        self._grown = grown_of(design, entries, errors)
        if len(self._failures) < len(design.replicates):
            self._findings = design.experiment.conclude(self._grown)
        else:
            self._findings = Findings(["There is no answer."], {})

    def __repr__(self) -> str:
        return f"<Study {self._design.name} of {counted(len(self.runs), 'run')}>"

    @property
    def answer(self) -> str:
        """The answer in a few plain lines, with the trees that died and the runs that failed."""
        return "\n".join([*self._findings.answer, *self._losses(), *self._other_releases()])

    @property
    def folder(self) -> Path | None:
        """Where it was last written, if anywhere."""
        return self._folder

    @property
    def runs(self) -> pd.DataFrame:
        """As `runs.csv`: a row for each treatment and replicate."""
        return self._grown.runs

    @property
    def summary(self) -> dict[str, Any]:
        """As `summary.json`."""
        design = self._design
        steps = design.given.year if design.given else design.scene.years
        summary = {
            "study": design.name,
            "version": __version__,
            "seed": design.scene.seed,
            "years": steps,
            f"{design.scene.time_unit}s": steps,
            "options": design.experiment.to_dict(),
            "runs": len(design.replicates),
            "failures": self._failures,
            "answer": self.answer.split("\n"),
            "results": self._findings.figures,
            "totals": [name for name in self.runs if is_total(str(name))],
            "treatments": {treatment.name: treatment.overrides for treatment in design.treatments},
        }
        return dict(json_ready(summary | dict(self._findings.sections)))

    def save(self, folder: str | Path, *, force: bool = False) -> Path:
        """Write the study's folder. One that holds results is refused, unless `force`."""
        folder = Path(folder)
        self._design.require_inputs_safe(folder)
        with hold(folder, STUDY) as held, Runner(1) as runner:
            if not force:
                held.require_no_results()
            start_journal(held, self._design, self._entries.values())
            self._write(held, runner)
        return folder

    def _write(self, folder: HeldFolder, runner: Runner) -> None:
        from treegrowth.viewer.reports.page import write_report

        summary = self.summary
        with folder.newest.replacing_results() as staging:
            for name in ("runs", "stand", "trees", "inner"):
                if len(table := getattr(self._grown, name)):
                    write_csv(table, staging / f"{name}.csv")
            write_text(staging / SCENE_FILE, to_yaml(self._design.scene.to_dict()))
            write_text(staging / SUMMARY_FILE, json.dumps(summary, indent=2) + "\n")
        for name, content in self._findings.files.items():
            if isinstance(content, str):
                write_text(folder.newest.path / name, content)
            else:
                write_csv(content, folder.newest.path / name)
        versions = {entry.version for entry in self._entries.values()}
        report = study_report(self._design, self._grown, self._findings, summary, runner, versions)
        write_report(report, folder.newest.path)  # last, since it marks the study as finished
        self._folder = folder.path

    def _other_releases(self) -> list[str]:
        versions = [entry.version for key, entry in self._entries.items() if entry.key != key]
        if not versions:
            return []
        return [
            f"{len(versions):,} of {counted(len(self.runs), 'run')} came from another release of "
            f"treegrowth ({', '.join(sorted(set(versions)))}), whose rules may differ. "
            "--force grows them again.",
            *self._left_out(),
        ]

    def _left_out(self) -> list[str]:
        """Of the runs that lack something which the figures need."""
        used = self._design.experiment.columns_used(self._grown)
        lacked, numbers = dict[str, None](), dict[str, list[int]]()
        for each in self._design.replicates:
            if (entry := self._entries.get(each.key)) and entry.key != each.key:
                own = [name for name in used if name not in entry.record["row"]]
                tables = {"stand", "inner"} & set(each.task.tables) - entry.record.keys()
                if own := own + [f"the rows of {table}.csv" for table in sorted(tables)]:
                    lacked |= dict.fromkeys(own)
                    numbers.setdefault(each.treatment.name, []).append(each.number)
        if not lacked:
            return []
        which = {name: describe_numbers(own) for name, own in numbers.items()}
        if len(which) == len(self._design.treatments) and len(set(which.values())) == 1:
            which = {"every treatment": which.popitem()[1]}
        runs = "; ".join(f"{own} of {name}" for name, own in which.items())
        count = counted(sum(map(len, numbers.values())), "run")
        return [f"The figures that need {listed(lacked)} leave out {count}: replicates {runs}."]

    def _losses(self) -> list[str]:
        lines = []
        fates = self.runs.reindex(columns=["trees_alive", "trees_died", "trees_cut"]).astype(float)
        died = int(fates["trees_died"].sum())
        if died and not isinstance(self._design.experiment, Search):
            line = f"{died:,} of {counted(int(fates.sum().sum()), 'tree')} died."
            line += " Means of trees are of the living"
            bare = int((fates["trees_alive"] == 0).sum())
            lines.append(
                f"{line}, and leave out {counted(bare, 'run')} with none." if bare else f"{line}."
            )
        if len(years := self.runs.reindex(columns=["collapse_yr"])["collapse_yr"].dropna()):
            lines.append(
                f"The stand collapsed in {len(years):,} of {counted(len(self.runs), 'run')}, first "
                f"by year {years.min():.0f}: trees with most of its volume starved or buckled."
            )
        if self._failures:
            lines.append(
                f"{len(self._failures):,} of {counted(len(self.runs), 'run')} FAILED, so the "
                f"figures may be biased. The first, in {self._failures[0]['treatment']}: "
                f"{self._failures[0]['error']}"
            )
        return lines


def grown_of(design: Design, entries: Mapping[str, Entry], errors: Mapping[str, str]) -> Grown:
    """The tables of a design's runs."""
    records = {key: entry.record for key, entry in entries.items()}
    yearly = (_yearly(design, records, table) for table in ("stand", "trees", "inner"))
    return Grown(design.scene, _runs(design, records, errors), *yearly)


def _label(replicate: Replicate) -> dict[str, Any]:
    return {"treatment": replicate.treatment.name, "replicate": replicate.number}


def _runs(design: Design, records: Mapping[str, Record], errors: Mapping[str, str]) -> pd.DataFrame:
    settings = pd.DataFrame(
        _label(each) | {"seed": each.task.seed} | dict(each.treatment.levels)
        for each in design.replicates
    )
    measures = pd.DataFrame(
        [records[each.key]["row"] if each.key in records else {} for each in design.replicates]
    )
    runs = pd.concat([settings, measures], axis=1)
    return runs.assign(error=[errors.get(each.key, "") for each in design.replicates])


def _yearly(design: Design, records: Mapping[str, Record], table: str) -> pd.DataFrame:
    frames = [
        pd.DataFrame(_label(each) | records[each.key][table])
        for each in design.replicates
        if records.get(each.key, {}).get(table, {}).get("year")
    ]
    if not frames:
        return pd.DataFrame(columns=["treatment", "replicate", "year"])
    return pd.concat(frames, ignore_index=True)
