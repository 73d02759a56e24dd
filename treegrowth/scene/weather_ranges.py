"""Warns of a light or a wind that no site has, which is most often one in another unit."""

import warnings
from collections.abc import Callable, Iterator

from treegrowth.core.errors import InputError, KeyPath
from treegrowth.io.read.quantities import WEATHER
from treegrowth.io.read.yaml_files import Document
from treegrowth.scene.changing import keys_set
from treegrowth.scene.common import Scene

_PAR_SHARE = 0.46  # of the energy of global shortwave
_KM_H, _KNOTS = ("km/h", 1 / 3.6), ("knots", 0.5144)

# What each key is, and what else a figure may be, with the factor that would mend it.
_READINGS: dict[str, tuple[str, list[tuple[str, float]]]] = {
    "annual_mj_m2": (
        "a year's global shortwave in MJ/m2",
        [
            ("PAR", 1 / _PAR_SHARE),
            ("kWh/m2", 3.6),
            ("a mean in W/m2", 31.56),
            ("a day's", 365.25),
            ("a day's kWh/m2", 3.6 * 365.25),
        ],
    ),
    "par_mj_m2_d": (
        "a day's PAR in MJ/m2",
        [("global shortwave", _PAR_SHARE), ("moles of photons", 1 / 4.57)],
    ),
    "speed_m_s": ("the year's strong winds in m/s", [_KM_H, _KNOTS, ("the mean wind", 4)]),
    "mean_m_s": ("the everyday wind in m/s", [_KM_H, ("the year's strong winds", 1 / 4)]),
    "storm_m_s": ("a gust in m/s", [_KM_H]),
}


def warn_of_weather(scene: Scene, document: Document, is_new: Callable[[KeyPath], bool]) -> None:
    """Warn of each such figure that `is_new`. Darkness and calm are taken as meant."""
    said = set()
    for key, kind, value in _figures(scene):
        least, most = WEATHER[kind]
        if not value or least <= value <= most or not is_new(key) or key[:-1] in said:
            continue
        said.add(key[:-1])
        what, readings = _READINGS[kind]
        mended = [
            f"; if it is {other}, write {float(f'{value * factor:.2g}'):g}"
            for other, factor in readings
            if least <= value * factor <= most
        ]
        problem = f"is {what}, which sites have from {least:,g} to {most:,g}, but is {value:g}"
        located = document.locate(InputError(problem + "".join(mended), key=key))
        warnings.warn(str(located), stacklevel=3)


def _figures(scene: Scene) -> Iterator[tuple[KeyPath, str, float | None]]:
    for section in ("light", "wind"):
        for kind in WEATHER:
            yield (section, kind), kind, getattr(getattr(scene, section, None), kind, None)
    for index, event in enumerate(getattr(scene, "events", ())):
        if storm := getattr(event, "storm", None):
            yield ("events", index, "storm", "speed_m_s"), "storm_m_s", storm.speed_m_s
        for key, value in keys_set(getattr(event, "set", None) or {}).items():
            if len(key) == 2 and key[1] in WEATHER:
                yield ("events", index, "set", *key), str(key[1]), value
