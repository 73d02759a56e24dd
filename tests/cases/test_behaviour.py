"""What is said of stands that die, of events that are overdue, and of too little memory."""

import subprocess
import sys
import warnings

import pandas as pd
import pytest

import treegrowth as tg
from tests.waiting import PATIENCE_S
from treegrowth.core import limits
from treegrowth.models.branch.model import BranchModel
from treegrowth.models.branch.scene import _BYTES_PER_SEGMENT

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

STAND = {"stems_ha": 1000, "mean_dbh_m": 0.2, "mean_height_m": 19}
STANDING = {
    "years": 3,
    "plot": {"width_m": 12, "depth_m": 12},
    "planting": [{"species": "spruce", "age_yr": 45, "stand": STAND}],
}
# A frozen species, so that it will always starve under so dear an upkeep.
DYING = STANDING | {
    "years": 6,
    "species": {"spruce": {"extend": "spruce@0.2.0", "wood": {"upkeep_kg_m3": 400}}},
    "planting": [
        {"species": "spruce", "at_m": [[2, 2], [5, 6], [9, 3]], "dbh_m": [0.2] * 3, "age_yr": 45}
    ],
}


def said_by(scene, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        tg.grow(scene, **options)
    return "\n".join(str(each.message) for each in caught)


def thinnings(*heights_m):
    return {"events": [{"top_height_m": at_m, "thin": {"fraction": 0.2}} for at_m in heights_m]}


def test_a_stand_that_collapses_gets_a_warning(tmp_path):
    assert "collapsed by year 1: 3 of 3 trees" in said_by(DYING)
    assert "collapsed by year 1" in said_by(DYING, out=tmp_path, picture=False)
    felled = STANDING | {"events": [{"year": 1, "thin": {"fraction": 1}}]}
    assert "collapsed" not in said_by(felled)


def test_a_study_says_that_the_stand_died():
    options = {"objective": "carbon", "thinnings": 0, "replicates": 2, "workers": 1}
    done = tg.study("regime", DYING, **options)
    assert done.answer.startswith("The stand died under every regime")
    assert "nan" not in done.answer
    assert done.summary["results"]["best"] is None
    swept = tg.study("sweep", DYING, vary={"wind.speed_m_s": [10, 20]}, replicates=1, workers=1)
    assert "The stand collapsed in 2 of 2 runs, first by year 1" in swept.answer


def test_a_projection_says_that_the_stand_died(tmp_path):
    cruise = pd.DataFrame(
        {"Stand": "a", "Species": "spruce", "N/ha": [208], "dbh_cm": 20, "Age": 45}
    )
    scene = {key: DYING[key] for key in ("plot", "species")}
    done = tg.project(cruise, scene, years=3, workers=1, out=tmp_path)
    assert "Most of the trees die in stand 'a'" in done.answer
    page = (tmp_path / "report.html").read_text("utf-8")
    assert "collapsed by year 1" in page
    assert ">nan<" not in page


def test_events_that_are_already_due_get_a_warning():
    assert "has passed 16 and 18 m in year 0" in said_by(STANDING | thinnings(16, 18))
    assert "has passed 16 m in year 0" in said_by(STANDING | thinnings(16, 40))
    young = {"years": 12, "plot": STANDING["plot"]}
    young["planting"] = [{"species": "birch", "grid": {"spacing_m": 3}}]
    assert "has passed 3 and 3.001 m" in said_by(young | thinnings(3, 3.001))
    assert "has passed" not in said_by(young | thinnings(2, 4))


@pytest.mark.skipif(sys.platform != "linux", reason="needs a cap on the address space")
def test_an_inventory_that_cannot_fit_is_refused_before_work(tmp_path):
    rows = (f"{3 * (n % 100) + 1},{3 * (n // 100) + 1},26,21\n" for n in range(10_000))
    (tmp_path / "trees.csv").write_text("x_m,y_m,dbh_cm,height_m\n" + "".join(rows))
    (tmp_path / "scene.yaml").write_text(
        "years: 1\nplot: {width_m: 300, depth_m: 300}\n"
        "planting: [{species: spruce, inventory: trees.csv, age_yr: 45}]\n"
    )
    line = [
        "sh",
        "-c",
        'ulimit -v 2500000; exec "$0" -m treegrowth grow scene.yaml',
        sys.executable,
    ]
    done = subprocess.run(line, cwd=tmp_path, capture_output=True, text=True, timeout=PATIENCE_S)
    assert done.returncode == 2
    assert "planting: building 10,000 standing trees needs" in done.stderr.splitlines()[-1]


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("scale", [1, 2])
def test_the_memory_for_an_inventory_is_foreseen(scale, monkeypatch):
    asked = {}
    monkeypatch.setattr(limits, "require_memory", lambda size, what, *_: asked.update({what: size}))
    trees = {"species": "spruce", "at_m": [[1 + n % 4 * 3, 1 + n // 4 * 3] for n in range(16)]}
    trees |= {"dbh_m": [0.2] * 16, "height_m": [19] * 16}
    plot = {"width_m": 12, "depth_m": 12}
    run = tg.grow({"years": 0, "plot": plot, "planting": [trees], "segment_scale": scale})
    foreseen = (asked["building 16 standing trees"] - run.scene._grids()[2]) / _BYTES_PER_SEGMENT
    assert 0.5 < foreseen / len(run.segments) < 2


def test_a_run_that_outgrows_its_memory_says_when(monkeypatch):
    def exhaust(_):
        raise MemoryError("Unable to allocate 1.2 GiB for an array")

    monkeypatch.setattr(BranchModel, "step", exhaust)
    with pytest.raises(MemoryError, match="ran out of memory in year 1; use a smaller plot"):
        tg.grow(years=2)
