"""Grows what the page asks for, and puts that into words."""

import re
import shlex
import sys
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import treegrowth as tg
from treegrowth.api.scan import Scan
from treegrowth.explorer.form import Recipe
from treegrowth.explorer.notes import noting_warnings
from treegrowth.io.read.yaml_files import to_yaml_line
from treegrowth.scene.common import PopulationScene
from treegrowth.viewer.web.frames import title_of

_MOST_TREES = 10_000
_MOST_HECTARE_YEARS = 150  # the time and the memory go by the ground that crowns can cover
_MOST_GROUND_A_TREE_M2 = 1_000
_WHOLE_CROWNS_FOR_ONE = 100  # times as much is allowed in a model that follows no branches
_DIFFERENCES_NAMED = 3


class Result(NamedTuple):
    recipe: Recipe
    run: tg.Run
    notes: list[str]


def grown(recipe: Recipe, progress: Callable[[int, int], None]) -> Result:
    """`progress` is called after each year, and may raise to cancel."""
    start = recipe.start
    with noting_warnings() as notes:
        if start.run and not recipe.overrides:
            run = start.run
        else:
            scene = tg.load_scene(start.source, recipe.overrides)
            _require_taken(recipe, scene)
            require_small(scene)
            progress(0, scene.years)
            run = tg.grow(scene, progress=progress)
    return Result(recipe, run, list(dict.fromkeys(map(start.as_users_own, [*start.notes, *notes]))))


def command_of(recipe: Recipe) -> str:
    """The command that grows the same trees."""
    if isinstance(recipe.start.run, Scan):
        words = ["explore", recipe.start.typed]
    else:
        words = ["grow", recipe.start.typed]
        for key, value in recipe.overrides.items():
            words += ["--set", f"{key}={to_yaml_line(value)}"]
    return " ".join(["treegrowth", *(_quoted(recipe.start.as_users_own(word)) for word in words)])


def titles_of(results: Sequence[Result]) -> list[str]:
    """What each is of and, where there are two, the settings in which they differ."""
    if len(results) == 1:
        return [title_of(results[0].run)]
    return [_title_beside(own, other) for own, other in zip(results, results[::-1], strict=True)]


def _title_beside(own: Result, other: Result) -> str:
    others, changed = other.recipe.entries, {setting.label for setting in own.recipe.changed}
    differences = [
        _worded(label, entry)
        for label, entry in own.recipe.entries.items()
        if label != "Species" and (others[label] != entry if label in others else label in changed)
    ]
    if (cuts := own.recipe.added_events) != other.recipe.added_events:
        differences.insert(0, f"cuts by hand {cuts}")
    more = ["…"] * (len(differences) > _DIFFERENCES_NAMED)
    return f"{title_of(own.run)}\n{', '.join(differences[:_DIFFERENCES_NAMED] + more)}".rstrip()


def _worded(label: str, entry: Any) -> str:
    """As `spacing 2.5 m`."""
    words, _, unit = (label[0].lower() + label[1:]).removesuffix(")").partition(" (")
    if isinstance(entry, bool):
        return f"{words} {'yes' if entry else 'no'}"
    return f"{words} {entry.lower() if isinstance(entry, str) else f'{entry:,g}'} {unit}".rstrip()


def _require_taken(recipe: Recipe, scene: Any) -> None:
    """A table of trees names its own species, whatever is chosen."""
    before, after = recipe.start.scene.to_dict(), scene.to_dict()
    for setting in recipe.changed:
        if (
            setting.label == "Species"
            and setting.value_in(before) == after["planting"][0]["species"]
        ):
            raise tg.InputError("is given by the scene's table; change it there", key=("Species",))


def require_small(scene: Any) -> None:
    """Refuse what would keep the page waiting for minutes."""
    trees = sum(planting.count(scene.plot) for planting in getattr(scene, "planting", ()))
    if isinstance(scene, PopulationScene):  # its trees seed, so a few can fill any plot
        hectares, times = scene.plot.area_m2 / 1e4, _WHOLE_CROWNS_FOR_ONE
    elif getattr(scene, "regeneration", False):
        hectares, times = scene.plot.area_m2 / 1e4, 1
    else:
        hectares, times = min(scene.plot.area_m2, trees * _MOST_GROUND_A_TREE_M2) / 1e4, 1
    remedy = "make it smaller, or grow it with `treegrowth grow` and open the run"
    if trees > (most := times * _MOST_TREES):
        raise tg.InputError(f"{trees:,} trees are more than the page's {most:,}; {remedy}")
    if hectares * scene.years > times * _MOST_HECTARE_YEARS:
        size = f"{hectares:,.2f} ha for {scene.years} {scene.time_unit}s"
        limit = f"the page's limit of {times} ha for {_MOST_HECTARE_YEARS}"
        raise tg.InputError(f"{size} is more than {limit}; {remedy}")


def _quoted(word: str) -> str:
    """cmd.exe knows only double quotes."""
    if sys.platform == "win32":
        return word if re.fullmatch(r"[\w./\\=-]+", word) else f'"{word}"'
    return shlex.quote(word)
