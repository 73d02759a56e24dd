"""Calls users' rules from within the kernels, and checks what they return."""

import ctypes
import linecache
import random
import traceback
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from pathlib import Path
from typing import Any

import numpy as np

from treegrowth.core.compiling import Array, Record, Records, kernel
from treegrowth.core.errors import InputError
from treegrowth.core.user_rules import REGISTERED, STAGES, UserRule
from treegrowth.models.branch.engine.dispatch import Callback, call_back
from treegrowth.models.branch.engine.records import World
from treegrowth.models.branch.engine.storage import Forest, Workspace
from treegrowth.models.branch.engine.user_memory import Memory
from treegrowth.models.branch.engine.user_view import (
    LONGEST_SHOOT_M,
    SHOOT_STAGES,
    TALLEST_M,
    Tree,
    seeds_of,
)

INCOME, THICKENING, SHEDDING, EXTENSION, DIRECTION, BUDS = range(len(STAGES))

# The scratch that takes each stage's answer.
_ANSWERS = {
    "income": ("made_kg",),
    "thickening": ("demanded_m",),
    "shedding": ("doomed",),
    "extension": ("shoot_segments",),
    "direction": ("pull_east", "pull_north", "pull_up"),
    "buds": ("bud_chance",),
}
# The least and the most that a rule may return, and their unit.
_RANGES = {
    "income": (-1e6, 1e6, " kg"),
    "thickening": (-100, 100, " m"),
    "shedding": (0, 1, ""),
    "extension": (0, LONGEST_SHOOT_M, " m"),
    "direction": (-1e9, 1e9, ""),
    "buds": (0, 1, ""),
}
_QUIET = nullcontext()


@kernel
def ask_user(stage: int, tree: Record, world: World) -> None:
    """Have the user's rule of a stage fill in its answer, in the scratch."""
    call_back(world.site.ask_user, stage, tree.row)


class UserCalls:
    """The users' rules of a scene's species."""

    def __init__(self, species: Sequence[Any], sites: Records, workspace: Workspace) -> None:
        self.species, self._sites, self._workspace = species, sites, workspace
        self._rules: dict[tuple[int, str], tuple[UserRule, dict[str, Any]]] = {}
        for number, one in enumerate(species):
            for stage in STAGES:
                if hasattr(keys := getattr(one, stage), "arguments"):
                    keys.require_runnable()
                    self._rules[number, stage] = REGISTERED[stage, keys.rule], keys.arguments
        self.is_listening, self.memory = False, Memory()
        self._error: BaseException | None = None

    def listening(self, forest: Forest) -> AbstractContextManager[None]:
        """Within the block, kernels may ask. It raises the first error of any rule."""
        return self._listening(forest) if self._rules else _QUIET

    def raise_any_error(self) -> None:
        """An error cannot pass through a kernel, so it waits for this."""
        if self._error:
            error, self._error = self._error, None
            raise error

    @contextmanager
    def _listening(self, forest: Forest) -> Iterator[None]:
        answers: dict[tuple[str, int], Array] = {}  # of the stages that a kernel may repeat
        ends = np.cumsum([len(chunk.trees) for chunk in forest.chunks])

        def answer(stage_number: int, row: int) -> None:
            stage, record = STAGES[stage_number], forest.trees[row]
            blocks = forest.chunks[int(ends.searchsorted(row, "right"))].blocks
            species, scratch = self.species[record["species"]], self._workspace.scratch
            tree = Tree(stage, record, blocks, scratch, species, self._sites[0], self.memory)
            values: Any = answers.get((stage, row), 0)
            if not self._error and (stage, row) not in answers:
                try:
                    values = _answer_of(*self._rules[record["species"], stage], tree)
                except BaseException as error:
                    self._error = error
                if stage in SHOOT_STAGES:
                    answers[stage, row] = values
            for axis, name in enumerate(_ANSWERS[stage]):
                tree._working(name)[:] = values[:, axis] if np.ndim(values) == 2 else values

        callback, states = Callback(answer), (np.random.get_state(), random.getstate())
        self._sites["ask_user"] = ctypes.cast(callback, ctypes.c_void_p).value
        # So that one seed gives one result, even if a rule draws from the global generators.
        year_seed = np.random.SeedSequence(seeds_of(self._sites[0]))
        np.random.seed(seed := int(year_seed.generate_state(1)[0]))
        random.seed(seed)
        self.is_listening = True
        try:
            yield
        finally:
            self.is_listening = False
            np.random.set_state(states[0])
            random.setstate(states[1])
        self.raise_any_error()


def _answer_of(rule: UserRule, arguments: dict[str, Any], tree: Tree) -> Array:
    """What a rule returns, as the kernels take it."""
    try:
        returned = rule.function(tree, **arguments)
    except Exception as error:
        raise _fault(rule, tree, f"failed with {type(error).__name__}: {error}", error) from error
    shape = (len(tree), 3) if rule.stage == "direction" else (len(tree),)
    try:
        values = np.asarray(returned if returned is not None else "", float)
    except (TypeError, ValueError):
        raise _fault(
            rule, tree, f"returned {returned!r:.40}, and not an array of numbers"
        ) from None
    if values.shape not in (shape, shape[1:]):
        problem = f"returned the shape {values.shape} for {len(tree)} segments; it must be {shape}"
        raise _fault(rule, tree, problem)
    values, (least, most, unit) = np.broadcast_to(values, shape), _RANGES[rule.stage]
    if not least <= values.min() <= values.max() <= most:
        row = np.argwhere(~((least <= values) & (values <= most)))[0]
        value = values[tuple(row)]
        problem = f"returned {'NaN' if np.isnan(value) else f'{value:g}'} for segment {row[0]}"
        raise _fault(rule, tree, f"{problem}; it must be from {least:g} to {most:g}{unit}")
    if rule.stage == "shedding" and (values % 1).any():
        raise _fault(rule, tree, "returned a fraction; it must be True or False")
    if rule.stage in ("income", "extension"):  # which are for a whole year
        values = values / tree.species.branching.flushes
    if rule.stage == "buds":
        values = 1 - (1 - values) ** (1 / tree.species.branching.flushes)
    if rule.stage == "extension":
        room_m = np.maximum(TALLEST_M - tree._segments("z_m"), 0)
        return np.asarray(np.minimum(values, room_m) / tree.length_m)
    return values


def _fault(rule: UserRule, tree: Tree, problem: str, cause: Exception | None = None) -> InputError:
    """With the user's line that raised the cause, or else the first line of the rule."""
    code = getattr(rule.function, "__code__", None)
    file, line = (code.co_filename, code.co_firstlineno) if code else (None, None)
    frames = traceback.extract_tb(cause.__traceback__) if cause else []
    if own := [frame.lineno for frame in frames if frame.filename == file]:
        line = own[-1]
        if text := linecache.getline(str(file), line or 0).strip():
            problem += f", at `{text}`"
    where = f"in year {tree._site['year']}, on tree {tree._record['number']}"
    return InputError(
        f"{where}, the {rule.stage} rule '{rule.name}' {problem}", file and Path(file), line
    )
