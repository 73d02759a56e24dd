"""How far the branch model misses stands that no fit saw. docs/validation.md gives the method.

`make validation` writes `model_errors.csv`, with a row for each species, kind of data and measure:
the number of values, and the root mean square of their errors as shares of the measured values.
"""

import csv
import math
from collections.abc import Mapping
from importlib import resources
from typing import Any

from treegrowth.core.phrases import listed
from treegrowth.scene.loading import load_species

_MEASURES = ("top height", "volume")
_TEXT = (resources.files(__package__) / "model_errors.csv").read_text(encoding="utf-8")
_ROWS = list(csv.DictReader(_TEXT.splitlines()))


def _pooled(rows: list[dict[str, str]]) -> dict[str, float]:
    errors = {}
    for measure in _MEASURES:
        own = [(int(r["values"]), float(r["rmse"])) for r in rows if r["measure"] == measure]
        if own:
            squares = sum(count * rmse**2 for count, rmse in own)
            errors[measure] = round(math.sqrt(squares / sum(count for count, _ in own)), 2)
    return errors


def planted_species(scene: Any) -> dict[str, bool]:
    """Each species that a scene plants, and whether it is a validated one, with no key changed."""
    validated = {row["species"] for row in _ROWS}
    return {
        name: name in validated and scene.species[name] == load_species(name)
        for name in dict.fromkeys(planting.species for planting in scene.planting)
    }


def model_error_words(species: Mapping[str, bool]) -> str:
    """Sentences on each of the `planted_species`."""
    measured = [_of_one(name) for name, is_validated in species.items() if is_validated]
    sentences = []
    if measured:
        against = "Against yield tables and inventories that it was not fitted to"
        sentences.append(f"{against}, the model errs by about {'; '.join(measured)}.")
    if others := [name for name, is_validated in species.items() if not is_validated]:
        sentences.append(f"The model's error was not measured for {listed(others)}.")
    return " ".join(sentences)


def beyond_chance_words(scene: Any) -> str:
    """For an answer that has limits."""
    words = f"The limits cover chance alone. {model_error_words(planted_species(scene))}"
    return words + " Its response to weather is less certain than that." * bool(scene.weather)


def _of_one(name: str) -> str:
    errors = _pooled([row for row in _ROWS if row["species"] == name])
    words = listed(f"{error:.0%} in {measure}" for measure, error in errors.items())
    lacking = (f" ({m} was not measured)" for m in _MEASURES if m not in errors)
    return f"{words} for {name}{''.join(lacking)}"
