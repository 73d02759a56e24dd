"""A rule is one file, which acts alike on grown, inventoried and scanned trees."""

import subprocess
import sys
from pathlib import Path

import h5py
import pytest

from tests.waiting import PATIENCE_S

CHECKOUT = Path(__file__).parents[2]
# The stages find their rules as they are imported, so the trial needs a process of its own.
TRIAL = """
import sys, warnings
from pathlib import Path
from treegrowth.models.branch.rules import income
income.__path__.append("tests/branch/trial")

import treegrowth as tg
from tests.branch.test_repeatability import assert_same_run
from tests.kept.test_frozen import scanned
from treegrowth.core import threads

warnings.simplefilter("ignore", UserWarning)
threads.SHORTEST_SHARE_NS, folder = 1, Path(sys.argv[1])
plantings = {
    "grown": [{"species": "oak", "grid": {"spacing_m": 2}}],
    "inventory": [{"species": "oak", "at_m": [[2, 2], [4, 3]], "dbh_m": [0.1, 0.08], "age_yr": 25}],
    "scan": scanned(folder),
}
for name, planting in plantings.items():
    def grown(most_kg_m2, years=8, **options):
        species = {"oak": {"income": {"rule": "drying", "most_kg_m2": most_kg_m2}}}
        scene = {"plot": {"width_m": 10, "depth_m": 10}, "planting": planting, "species": species}
        return tg.grow(scene, years=years, picture=False, **options)

    whole, poor = grown(0.8, threads=1), grown(0.4)
    grown(0.8, years=4, out=folder / name, threads=3)
    assert_same_run(tg.resume(folder / name, years=8, picture=False), whole)
    first = [run.trees.query("year <= 1")["leaf_area_m2"].sum() for run in (whole, poor)]
    print(name, poor.stand["income_kg"].sum() / whole.stand["income_kg"].sum(), *first)
"""


@pytest.fixture(scope="module")
def trial(tmp_path_factory):
    folder = tmp_path_factory.mktemp("trial")
    line = [sys.executable, "-c", TRIAL, str(folder)]
    done = subprocess.run(line, cwd=CHECKOUT, capture_output=True, text=True, timeout=PATIENCE_S)
    assert done.returncode == 0, done.stderr[-4000:]
    lines = map(str.split, done.stdout.splitlines())
    return folder, {name: list(map(float, figures)) for name, *figures in lines}


@pytest.mark.parametrize("start", ["grown", "inventory", "scan"])
def test_it_acts_on_every_kind_of_tree_and_its_state_is_saved(trial, start):
    folder, figures = trial
    assert figures[start][0] < 0.6
    with h5py.File(folder / start / "run.h5") as file:
        assert 0.3 < file["state/plot"]["water_share"][0] < 1
        assert file["state/trees"]["drawn_kg"].min() > 0
        assert file["state/segments"]["lifetime_kg"].max() > 0


def test_it_shapes_the_crowns_of_an_inventory_as_they_are_built(trial):
    _, leaves_m2, poor_leaves_m2 = trial[1]["inventory"]
    assert poor_leaves_m2 < 0.9 * leaves_m2
