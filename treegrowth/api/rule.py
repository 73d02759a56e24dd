"""Growth rules that users write."""

import inspect
import runpy
import sys
import traceback
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, TypeVar

from treegrowth.core.errors import InputError, suggest
from treegrowth.core.user_rules import REGISTERED, STAGES, UserRule

Function = TypeVar("Function", bound=Callable[..., Any])


def rule(stage: str, name: str | None = None) -> Callable[[Function], Function]:
    """Make a function a growth rule, which a species picks with `<stage>: {rule: <name>}`.

    `stage` is `income`, `thickening`, `shedding`, `extension`, `direction` or `buds`, and `name`
    is by default the function's. The function takes a tree, and its keyword arguments become keys
    of the species. It returns a value for each of the tree's segments.
    """
    if not isinstance(stage, str):
        raise InputError('give the stage, as in @tg.rule("thickening", "pipe")')
    if stage not in STAGES:
        raise InputError(f"'{stage}' is no stage of the year; {suggest(stage, STAGES)}")

    def register(function: Function) -> Function:
        from treegrowth.models.branch.rules.catalogue import require_free

        own_name = name or function.__name__
        parameters = list(inspect.signature(function).parameters.values())
        if not parameters or parameters[0].kind > inspect.Parameter.POSITIONAL_OR_KEYWORD:
            raise InputError(f"the rule '{own_name}' must take the tree as its first argument")
        defaults = {
            given.name: given.default
            for given in parameters[1:]
            if given.kind in (given.POSITIONAL_OR_KEYWORD, given.KEYWORD_ONLY)
        }
        made = UserRule(stage, own_name, function, defaults)
        require_free(made)
        REGISTERED[stage, own_name] = made
        return function

    return register


def load_rules(files: Iterable[Path]) -> None:
    """Run Python files that register rules, as `--rules` does."""
    for path in files:
        if not path.is_file():
            raise InputError("does not exist; give the Python file that holds your rules", path)
        before = dict(REGISTERED)
        sys.path.insert(0, str(path.resolve().parent))  # as for a script
        try:
            runpy.run_path(str(path), run_name="treegrowth_user_rules")
        except Exception as error:
            frames = traceback.extract_tb(error.__traceback__)
            lines = [frame.lineno for frame in frames if frame.filename == str(path)]
            line = lines[-1] if lines else getattr(error, "lineno", None)
            kind = "" if isinstance(error, InputError) else f"{type(error).__name__}: "
            raise InputError(f"{kind}{getattr(error, 'msg', error)}", path, line) from error
        if before == REGISTERED:
            problem = 'holds no rule; put @tg.rule("thickening", "pipe"), say, above a function'
            raise InputError(problem, path)
