"""A finished projection, and its folder."""

import json
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from treegrowth import __version__
from treegrowth.analysis.wording import json_ready
from treegrowth.core.errors import shown
from treegrowth.core.phrases import counted
from treegrowth.io.csv_files import write_csv
from treegrowth.io.folders import SUMMARY_FILE, HeldFolder
from treegrowth.io.writing import write_text
from treegrowth.studies.estate import wording
from treegrowth.studies.estate.report import estate_report
from treegrowth.studies.estate.tables import Estate


class Projection:
    """The future of an estate's stands. `project` gives one."""

    def __init__(self, estate: Estate, units: str) -> None:
        self._estate, self._units = estate, units
        self._folder: Path | None = None

    def __repr__(self) -> str:
        return f"<Projection of {counted(len(self._estate.records), 'stand')}>"

    @property
    def answer(self) -> str:
        """The estate in a few plain lines, with the stands that are not in its figures."""
        return "\n".join(map(shown, wording.answer(self._estate, self._units)))

    @property
    def folder(self) -> Path | None:
        """Where it was written, if anywhere."""
        return self._folder

    @property
    def stands(self) -> pd.DataFrame:
        """As `stands.csv`: a row for each stand and year."""
        return self._estate.stands

    @cached_property
    def estate(self) -> pd.DataFrame:
        """As `estate.csv`: a row for each year, weighted by the stands' areas."""
        return self._estate.totals()

    @cached_property
    def stock(self) -> pd.DataFrame:
        """As `stock.csv`: the stands by species and class of dbh, in the first and last year."""
        return self._estate.stock(self._units)

    @property
    def summary(self) -> dict[str, Any]:
        """As `summary.json`."""
        estate = self._estate
        summary = {
            "version": __version__,
            "cruise": estate.cruise.name,
            "years": estate.years,
            "units": self._units,
            "answer": wording.answer(estate, self._units),
            "failures": [{"stand": name, "error": why} for name, why in estate.failures.items()],
            "warnings": wording.cautions(estate),
            "stands": {
                name: own["row"] | {"assumed": own["assumed"]["text"]}
                for name, own in estate.records.items()
            },
            "scene": estate.management,
        }
        return dict(json_ready(summary))

    def _warnings(self) -> list[str]:
        estate = self._estate
        failed = [f"stand '{name}' was left out: {why}" for name, why in estate.failures.items()]
        return [
            shown(line) for line in (*wording.cautions(estate)[len(estate.cautions) :], *failed)
        ]

    def _write(self, folder: HeldFolder) -> None:
        from treegrowth.viewer.reports.page import write_report

        with folder.newest.replacing_results() as staging:
            for name in ("stands", "estate", "stock"):
                write_csv(getattr(self, name), staging / f"{name}.csv")
            write_text(staging / SUMMARY_FILE, json.dumps(self.summary, indent=2) + "\n")
            write_report(estate_report(self._estate, self._units), staging)
        self._folder = folder.path
