"""The measures that cover a whole run. All others are of its last year."""

import re
from collections.abc import Mapping, Sequence

from treegrowth.core.columns import Column
from treegrowth.core.compiling import Array
from treegrowth.scene.registry import declared_columns

# The columns of `stand` that count what happened within a year, and so add up.
_YEARLY = re.compile(
    r"(cut|shed|income|to|died|seeds_lost)_.*|seeds_fallen|germinated|seed_rain_m2|yearlings_m2"
    r"|(precip|evapotranspiration|drainage)_mm"
)
TOTAL_COLUMNS = {
    f"total_{name}": Column(column.unit, f"The sum of `{name}` over all years")
    for name, column in declared_columns().items()
    if _YEARLY.fullmatch(name)
}
_ALSO_OF_ALL_YEARS = (
    "trees_died",
    "trees_cut",
    "survival",
    "dead_timber_m3_ha",
    "total_volume_m3_ha",
)


def totals_of(stand: Mapping[str, Array]) -> dict[str, float]:
    """The sums of a run's yearly amounts."""
    summed = (name for name in stand if f"total_{name}" in TOTAL_COLUMNS)
    return {f"total_{name}": stand[name].sum().item() for name in summed}


def is_total(output: str) -> bool:
    """Whether a column of `runs.csv` covers all years."""
    return output in TOTAL_COLUMNS or output in _ALSO_OF_ALL_YEARS


def spans_of(outputs: Sequence[str], time_unit: str) -> list[str]:
    """Lines that say which outputs are of the end and which of the whole run."""
    kinds = {
        f"Of the last {time_unit}": [name for name in outputs if not is_total(name)],
        "Over the whole run": [name for name in outputs if is_total(name)],
    }
    lines = [f"{span}: {', '.join(names)}." for span, names in kinds.items() if names]
    return lines + [
        f"{name} leaves out the earlier {time_unit}s; ask for {total} to count them."
        for name in outputs
        if (total := f"total_{name}") in TOTAL_COLUMNS and total not in outputs
    ]
