"""Writes each template in pages/ to the manual, and the errors that answers state."""

from collections.abc import Sequence
from pathlib import Path

import jinja2
import pandas as pd

from treegrowth.io.writing import write_text
from validation import catalogue, growing, verdict
from validation.checks import scans, site_classes, stands, wind
from validation.experiment import Outcome
from validation.running import Grown

TEMPLATES = Path(__file__).with_name("pages")
MODEL_ERRORS = Path("treegrowth", "studies", "model_errors.csv")  # beside the manual's folder


def write(outcomes: Sequence[Outcome], grown: Grown, folder: Path) -> None:
    predicted = pd.concat(grown[growth] for growth in site_classes.PREDICTIONS.values())
    for name, text in texts(outcomes, site_classes.errors(predicted)).items():
        write_text(folder / name, text)
    write_text(folder.parent / MODEL_ERRORS, site_classes.errors_by_species(predicted))


def texts(outcomes: Sequence[Outcome], errors: Sequence[Sequence[str]]) -> dict[str, str]:
    """Each page's name and text."""

    def checks(*sections: str) -> str:
        wanted = catalogue.select(sections)
        return checks_table([outcome for outcome in outcomes if outcome.experiment in wanted])

    def headline(section: str, *names: str, by_species: bool = False) -> str:
        """Some of a section's blind checks."""
        wanted = catalogue.select([section])
        rows = [
            [c.title + f" of {each.experiment.species}" * by_species, c.required, c.result]
            for each in outcomes
            for c in each.checks
            if each.experiment in wanted and c.data == "blind" and c.name in names
        ]
        return _table([["measure", "aim", "result"], *rows])

    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(TEMPLATES),
        undefined=jinja2.StrictUndefined,
        keep_trailing_newline=True,
    )
    figures = {
        "checks": checks,
        "headline": headline,
        "errors": _table(errors),
        "tally": verdict.tally(outcomes),
    }
    settings = {"growing": growing, "scans": scans, "stands": stands, "wind": wind}
    return {
        name.removesuffix(".jinja"): templates.get_template(name).render(figures | settings)
        for name in templates.list_templates(["jinja"])
    }


def checks_table(outcomes: Sequence[Outcome]) -> str:
    """The species of each check stand together."""
    rows: dict[tuple[str, str], list[list[str]]] = {}
    for outcome in outcomes:
        topic, species = outcome.experiment.topic, outcome.experiment.species
        for check in outcome.checks:
            holds = "**stale**" if outcome.stale else "yes" if check.holds else "**no**"
            row = [check.title, species, check.required, check.result, check.data, holds]
            rows.setdefault((topic, check.name), []).append(row)
    heading = ["check", "species", "required", "result", "data", "holds"]
    table = _table([heading, *(row for alike in rows.values() for row in alike)])
    if any(outcome.stale for outcome in outcomes):
        table += "\n\nThe rows marked **stale** were grown by other rules or species than today's."
    return table


def _table(lines: Sequence[Sequence[str]]) -> str:
    ruled = [lines[0], ["---"] * len(lines[0]), *lines[1:]]
    return "\n".join(f"| {' | '.join(line)} |" for line in ruled)
