"""What the commands tell the user while they work, and when they are done."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from treegrowth.api.run import Run

_STAND_WORDS = {
    "stems_ha": "{:,.0f} stems/ha",
    "top_height_m": "top height {:.1f} m",
    "basal_area_m2_ha": "basal area {:.1f} m2/ha",
    "volume_m3_ha": "stem volume {:,.0f} m3/ha",
}

COMPILING = "Compiling for this machine, which takes up to a minute. No part is compiled twice."


def note(message: str) -> None:
    """Tell the user something that is no result."""
    print(message, file=sys.stderr)


@contextmanager
def progress_bar(unit: str, quiet: bool) -> Iterator[Callable[[int, int], None]]:
    """Yields a function of the steps done and in all. It shows only on a terminal."""
    from treegrowth.core.compiling import on_compiling

    def explain_wait() -> None:
        if not quiet:
            note(COMPILING)

    with on_compiling(explain_wait):
        if quiet or not sys.stderr.isatty():
            yield lambda done, total: None
            return
        from rich import console, progress

        columns = (progress.MofNCompleteColumn(), unit, progress.TimeRemainingColumn(), "left")
        shown_on = console.Console(stderr=True)
        with progress.Progress(
            progress.BarColumn(), *columns, console=shown_on, transient=True, redirect_stdout=False
        ) as bar:
            task = bar.add_task("", total=None)
            yield lambda done, total: bar.update(task, completed=done, total=total)


def summarise(run: "Run") -> str:
    """A run's outcome: a line on its trees, and one on their stand if they make one."""
    import numpy as np

    from treegrowth.results.headlines import headlines

    time_unit, last = run.scene.time_unit, run._last_rows("trees")
    if not len(last):
        return "No tree is alive." if run.year else f"No {time_unit} was grown."
    sizes = [
        f"{words} {_rounded(factor * np.nanmean(last[column], dtype=float))} {unit}".rstrip()
        for column, words, unit, factor in headlines(run.scene, last.dtype.names)
        if not np.isnan(last[column]).all()
    ]
    trees = "1 tree:" if len(last) == 1 else f"{len(last):,} trees, on average:"
    return f"{time_unit.title()} {run.year}, {trees} {', '.join(sizes)}" + (
        _stand_line(run) if len(last) > 1 else ""
    )


def _stand_line(run: "Run") -> str:
    rows = run._last_rows("stand")
    stand = {name: rows[name][0] for name in rows.dtype.names}
    if not stand.get("basal_area_m2_ha", 0) > 0:
        return ""
    parts = [words.format(stand[name]) for name, words in _STAND_WORDS.items() if name in stand]
    return f"\nThe stand: {', '.join(parts)}"


def _rounded(value: float) -> str:
    return f"{value:,.1f}" if value >= 1 else f"{value:.2g}"
