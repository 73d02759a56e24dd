"""What a worker measures inside its trees, for `study allometry`."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from treegrowth.analysis.theories import RULES, cut_offs_m
from treegrowth.api.run import Run
from treegrowth.core.compiling import Array
from treegrowth.structure.branching import fork_measures, reaches_m
from treegrowth.structure.cylinder_models import models_of


def inner_table(run: Run, trees: Mapping[str, Array], least_m: float) -> dict[str, list[Any]]:
    """A row for each of these `trees` that lives in the run's last year, at each cut-off."""
    last, rows = set(trees["tree"][trees["year"] == run.year].tolist()), []
    for tree in models_of(run.geometry()):
        if tree.number in last:
            reach_m, own = reaches_m(tree), {"year": run.year, "tree": tree.number}
            rows += [
                own | {"least_diameter_m": cut_m} | fork_measures(tree, reach_m, cut_m)
                for cut_m in cut_offs_m(least_m)
            ]
    names = ["year", "tree", "least_diameter_m", *(rule.column for rule in RULES)]
    return {name: [row[name] for row in rows] for name in names}


def inner_columns(
    inner: Mapping[str, list[Any]], trees: Mapping[str, Array], least_m: float
) -> dict[str, Array]:
    """Its measures at one cut-off, as more columns of `trees`. Only the last year's are filled."""
    columns = {rule.column: np.full(len(trees["tree"]), np.nan) for rule in RULES}
    last = np.flatnonzero(np.isin(trees["year"], inner["year"][:1]))
    for name, values in columns.items():
        values[last] = np.array(inner[name])[np.equal(inner["least_diameter_m"], least_m)]
    return columns
