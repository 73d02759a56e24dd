"""The paragraph of a report's method that says what was run: version, seeds, rules, sources."""

import inspect
from collections.abc import Collection, Mapping
from typing import Any

from treegrowth.core.phrases import counted, listed
from treegrowth.studies.design import Design

_SOURCES = {
    "branch": 'after Echt-Wilson and Zuo, "A Detailed Computational Model of Tree Growth"',
    "vida": 'after Hammond 2011, "In the Garden of Vida", Cornell University',
}


def provenance(design: Design, summary: Mapping[str, Any], versions: Collection[str]) -> str:
    """In sentences that can go into a paper. `versions` are those that grew its runs."""
    scene, seeds = design.scene, {each.task.seed for each in design.replicates}
    version = (
        design.given.summary["version"]
        if design.given
        else listed(sorted(versions) or [summary["version"]])
    )
    source = f" ({_SOURCES[scene.model]})" if scene.model in _SOURCES else ""
    seeded = f"{counted(len(seeds), 'seed')} drawn from the study's seed"
    sentences = [
        f"Trees were grown with treegrowth {version}, in its {scene.model} model{source}.",
        f"The study has {counted(summary['runs'], 'run')} of "
        f"{counted(summary['years'], scene.time_unit)}, in "
        f"{counted(len(design.treatments), 'treatment')}, with "
        f"{'the seed' if design.given else seeded} {scene.seed}.",
    ]
    by_rules: dict[str, list[str]] = {}
    for name, species in getattr(scene, "species", {}).items():
        if hasattr(species, "rules"):
            rules = "; ".join(_rule(*pair) for pair in species.rules().items())
            by_rules.setdefault(rules, []).append(name)
    sentences += [f"The rules of {listed(names)} were: {own}." for own, names in by_rules.items()]
    if design.user_rules:
        sentences.append(f"The user's own code has the digest {listed(design.user_rules)}.")
    return " ".join(sentences)


def _rule(stage: str, keys: Any) -> str:
    """A shipped rule's file begins by saying what it assumes, and after whom."""
    if hasattr(keys, "arguments"):
        return f"{stage}, the user's own '{keys.rule}'"
    said = (inspect.getdoc(inspect.getmodule(type(keys))) or "").partition("\n\n")[0]
    said = " ".join(said.split()).rstrip(".")
    return f"{stage}, '{keys.rule}'" + f" [{said}]" * bool(said)
