"""The share of a stand's time that its weather takes: `python -m benchmarks.weather`.

The weather's own steps are timed, since two whole runs differ by more than that through chance.
"""

import time
from collections.abc import Callable
from contextlib import ExitStack
from typing import Any
from unittest.mock import patch

import treegrowth as tg
from treegrowth.models.branch import schedule
from treegrowth.models.branch.weather.seasons import Seasons

_STEPS = [(schedule, "_open_year"), *((Seasons, n) for n in ("__init__", "close_year", "added_to"))]


def times_s(side_m: float) -> tuple[float, float]:
    """Of the weather, and of all the rest, in 60 years of spruce on one thread."""
    plot, spent_s = {"width_m": side_m, "depth_m": side_m}, list[float]()
    changes = {"planting.0.species": "spruce", "plot": plot, "weather": "temperate"}
    scene = tg.load_scene("plantation", changes)

    def timed(step: Callable[..., Any]) -> Callable[..., Any]:
        def call(*arguments: Any) -> Any:
            start_s, result = time.process_time(), step(*arguments)
            spent_s.append(time.process_time() - start_s)
            return result

        return call

    with ExitStack() as stack:
        for owner, name in _STEPS:
            stack.enter_context(patch.object(owner, name, timed(getattr(owner, name))))
        start_s = time.process_time()
        tg.grow(scene, threads=1)
    return sum(spent_s), time.process_time() - start_s - sum(spent_s)


def main() -> None:
    for side_m in (20, 50, 100):
        weather_s, rest_s = min(times_s(side_m) for _ in range(3))
        print(f"{side_m} m a side: {rest_s:.2f} s, and weather adds {weather_s / rest_s:.1%}")


if __name__ == "__main__":
    main()
