"""Derives the figures of scanned trees.

    python -m validation.derive_scans DATA_FOLDER

The folder holds form/scan_trees.csv, form/scan_branches_oak.csv and _elm.csv, and the walnuts
under qsm/.
"""

import sys
import warnings
from pathlib import Path
from typing import Any

import pandas as pd

from treegrowth.io.read.scans import read_trees
from treegrowth.io.read.yaml_files import to_yaml
from treegrowth.io.writing import write_text
from treegrowth.structure.branching import Branches
from validation.checks.scans import FIGURES, Figures, figures_of, figures_of_model
from validation.sources import Measurements

HEADING = """\
# The least, median and greatest of scanned trees, made by validation/derive_scans.py.
# Oaks and elms: TreeQSM's branch tables in GitHub achmurzy/asymmetric-branching, 2d63b5c. The oaks
#   are Quercus petraea, very likely those of Hackenberg, Wassenberg, Spiecker and Sun (2015),
#   Forests 6:1274. The elms are Ulmus americana from Alberta, which by their form grew in the open.
# Walnuts: one scanned by Z. Schindler (GitHub zoeschindler/qsm2r, 2c164e7), and one digitised by
#   hand (GitHub openalea/mtg, 34e1503).
"""


def derive(folder: Path) -> dict[str, Any]:
    """The content of `FIGURES`."""
    oaks, elms = (_of_tables(folder / "form", name) for name in ("oak", "elm"))
    with warnings.catch_warnings(action="ignore"):  # of the MTG's units, which are guessed rightly
        names = ("walnut_M_treeqsm240.mat", "walnut_noylum2.mtg")
        walnuts = [figures_of_model(*read_trees(folder / "qsm" / name)) for name in names]
    groups = {
        "forest oaks": ("oak", oaks),
        "lone broadleaves": ("broadleaf", [elm for elm in elms if elm["dbh_m"] < 0.4] + walnuts),
        "elms": ("broadleaf", [elm for elm in elms if elm["dbh_m"] >= 0.4]),
    }
    return {
        name: {"species": species, "trees": len(trees)}
        | {
            measure: [float(f"{value:.3g}") for value in values.quantile([0, 0.5, 1])]
            for measure, values in pd.DataFrame(trees).items()
        }
        for name, (species, trees) in groups.items()
        if trees
    }


def _of_tables(folder: Path, name: str) -> list[Figures]:
    sizes, found = pd.read_csv(folder / "scan_trees.csv", index_col="tree"), []
    table = Measurements(folder.parent).table(f"form/scan_branches_{name}.csv")
    for tree, axes in table.assign(volume_m3=table["volume_l"] / 1000).groupby("tree"):
        borne = axes[axes["order"] > 0]
        branches = Branches(*(borne[field].to_numpy() for field in Branches.__annotations__))
        stem_m3 = axes["volume_m3"][axes["order"] == 0].sum()
        found.append(figures_of(branches, *sizes.loc[tree, ["height_m", "dbh_m"]], stem_m3))
    return found


if __name__ == "__main__":
    write_text(FIGURES, HEADING + to_yaml(derive(Path(sys.argv[1]))))
