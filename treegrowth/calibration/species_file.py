"""Guards the file that a fitted species goes to, and writes one whole, with comments."""

import re
import textwrap
from itertools import takewhile
from pathlib import Path

from treegrowth.core.errors import InputError, KeyPath, shown
from treegrowth.io.read.text import read_text
from treegrowth.io.read.yaml_files import parse_yaml, to_yaml_line
from treegrowth.io.targets import claim_file, suffix_among
from treegrowth.models.branch.species import BranchSpecies
from treegrowth.scene.schema import Section
from treegrowth.scene.shipped import SHARED, shared_file

_COMMENT_COLUMN = 32
_SOURCE_NOTE = re.compile(r"\s#.*\[(.+)\]\s*$")
_LEGEND = re.compile(r"^# \[(.+?)\].*\n(?:# (?!\[).*\n)*", re.MULTILINE)
_SITE_NOTE = "# [site] was scaled with the quality of the site, to give the measured heights."


def claim_species_file(path: Path, force: bool, *beside: str) -> list[Path]:
    """It, and its namesakes with the suffixes `beside`, once it is sure that none is in the way."""
    suffix_among(path, (".yaml", ".yml"))
    paths = [path, *map(path.with_suffix, beside)]
    for each in paths:
        claim_file(each)
        if each.exists() and not force:
            raise InputError("exists; choose another name, or use --force", each)
    return paths


def species_text(
    species: BranchSpecies, start: BranchSpecies, fitted_to: str, start_file: Path
) -> str:
    """The file's text. A number that is as in `start` keeps its [source] from that one's file."""
    sources, notes = _sources_in(start_file)
    before, fitted, body = start.to_dict(), species.fitted_keys(), []
    for stage, section in species:
        if not isinstance(section, Section):
            continue
        body += ["", f"{stage}:"]
        for key, value in section.to_dict().items():
            if f"{stage}.{key}" in fitted:
                sources[stage, key] = "calibrated"
            elif value != before[stage][key]:
                sources[stage, key], notes["site"] = "site", [_SITE_NOTE]
            meaning = getattr(type(section).model_fields.get(key), "description", None)
            source = sources.get((stage, key))
            comment = f"{meaning} [{source}]" if source else meaning
            entry = f"  {key}: {scalar(value)}"
            body.append(f"{entry:{_COMMENT_COLUMN}} # {comment}" if comment else entry)
    heading = textwrap.wrap(
        f"[calibrated] numbers were fitted to {shown(fitted_to)}.", 96, break_on_hyphens=False
    )
    used = set(sources.values()) - {"calibrated"}
    legend = (line for source, note in notes.items() if source in used for line in note)
    lines = [*(f"# {line}" for line in heading), *legend]
    return "\n".join([*lines, f"description: {scalar(species.description)}", *body]) + "\n"


def _sources_in(file: Path) -> tuple[dict[KeyPath, str], dict[str, list[str]]]:
    """The [source] of each key, and the lines at the head of the file that tell of each source."""
    text = read_text(file)
    lines, document = text.split("\n"), parse_yaml(text, file)
    is_fitted = document.data.get("extend") == SHARED
    sources, notes = _sources_in(shared_file()) if is_fitted else ({}, {})
    for key, line in document.lines.items():
        found = _SOURCE_NOTE.search(lines[line - 1])
        sources[key] = found[1] if found else ""
    head = "\n".join(takewhile(lambda line: line.startswith("#"), lines)) + "\n"
    return sources, notes | {found[1]: found[0].splitlines() for found in _LEGEND.finditer(head)}


def scalar(value: object) -> str:
    if isinstance(value, float):
        short = f"{value:.12g}" if value < 1e5 else re.sub(r"(\.\d+?)0*e", r"\1e", f"{value:.11e}")
        return short.replace("e+0", "e+")
    return to_yaml_line(value)
