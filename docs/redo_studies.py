"""Renews the figures of two tutorials, and the table of verdicts: `python docs/redo_studies.py`.

The figures come from the tutorials' own examples. Arguments, such as `--workers 1`, go to studies.
"""

import contextlib
import json
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from treegrowth.analysis.theories import RULES

DOCS = Path(__file__).resolve().parent
FIGURES = {
    "tilt": "tilt.svg",
    "phototropism": "light/figure-1.svg",
    "anemotropism": "wind/figure-1.svg",
    "allometry": "oaks/figure-2.svg",
}
SPECIES = ("oak", "beech", "birch", "poplar", "eucalyptus", "pine", "loblolly-pine", "spruce")
SPECIES += ("douglas-fir",)


def examples(tutorial: str, language: str) -> list[str]:
    text = (DOCS / f"tutorials/{tutorial}.md").read_text(encoding="utf-8")
    return re.findall(rf"^```{language}\n(.*?)^```", text.replace("\\\n", ""), re.M | re.S)


def run(command: str) -> None:
    subprocess.run([sys.executable, "-m", *shlex.split(command), *sys.argv[1:]], check=True)


def draw_figures() -> None:
    exec(examples("tropisms", "python")[0], {})
    for command in (*examples("tropisms", "sh"), examples("allometry", "sh")[-1]):
        run(command)
    for name, file in FIGURES.items():
        shutil.copyfile(file, DOCS / f"images/tutorial-{name}.svg")


def verdicts_of(species: str) -> str:
    run(f"treegrowth study allometry open-grown --species {species} --quiet --out {species}")
    summary = json.loads(Path(species, "summary.json").read_text(encoding="utf-8"))
    found = summary["results"]["inside the trees"]
    verdicts = (
        theory["verdict"].removesuffix(" on the cut-off")
        for rule in RULES
        for theory in found[rule.column][species].get("theories", {}).values()
    )
    return f"| {species} | {' | '.join(verdicts)} |\n"


def write_verdicts() -> None:
    rows, page = "".join(map(verdicts_of, SPECIES)), DOCS / "studies.md"
    table = r"(^\| species \| Leonardo.*\n.*\n)(?:\|.*\n)*"
    text = re.sub(table, lambda old: old[1] + rows, page.read_text(encoding="utf-8"), flags=re.M)
    page.write_text(text, encoding="utf-8", newline="\n")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        draw_figures()
        write_verdicts()
