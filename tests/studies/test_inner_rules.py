"""`study allometry` accepts the rules that trees follow, and rejects the others."""

import numpy as np
import pandas as pd
import pytest

import treegrowth as tg
from tests.scans.samples import WRITERS, fractal, write
from treegrowth.analysis.theories import LEAST_DIAMETER_M, RULES
from treegrowth.studies.inner_measures import inner_columns
from treegrowth.studies.inner_rules import inner_findings

SCANS = ["archi_Tree_1_TreeQSM.txt", "cyl_data_GUY01_000_r9_8_0.2_1.txt", "itsme_treeqsm230.mat"]
SCANS += ["treeqsm_example_treeqsm241.mat", "walnut_M_treeqsm240.mat"]


def test_a_folder_of_scans_is_put_to_the_theories(tmp_path):
    """These trees keep their area at each fork, but their links are longer than theory has them."""
    (folder := tmp_path / "scans").mkdir()
    for name, length in [("treeqsm.mat", 0.9), ("archi.csv", 0.91), ("raycloud.txt", 0.92)]:
        write(folder / name, WRITERS[name](fractal(5, 2**-0.5, length)))
    write(folder / "notes.txt", "Three trees\n")
    options = {"years": 2, "replicates": 1, "workers": 1, "out": tmp_path / "out"}
    done = tg.study("allometry", "open-grown", table=folder, **options)
    found = done.summary["results"]["inside the trees"]
    assert found["length_exponent"]["your table"]["estimate"]["mean"] == pytest.approx(
        -np.log2([0.9, 0.91, 0.92]).mean()
    )
    assert "Leonardo, 1.00: not rejected" in done.answer
    assert "Enquist, 0.500: not rejected" in done.answer
    assert "Enquist, 0.333: rejected" in done.answer
    assert "Leonardo" in (tmp_path / "out" / "report.html").read_text()


def test_the_trees_of_one_run_count_once():
    trees = pd.DataFrame({"unit": [0] * 98 + [1, 2], "area_ratio": [1.3] * 98 + [0.9, 1.1]})
    found = inner_findings([("oak", trees)]).figures["area_ratio"]["oak"]
    assert (found["estimate"].n, found["estimate"].mean) == pytest.approx((3, 1.1))
    assert found["p"]["Leonardo"] == pytest.approx(0.478, abs=0.001)


def test_a_worker_measures_its_last_year_as_measure_does():
    run = tg.grow("open-grown", years=30)
    columns = inner_columns(run, {name: run.trees[name].to_numpy() for name in ("tree", "year")})
    for name, values in columns.items():
        assert np.isnan(values[:-1]).all()
        assert values[-1] == pytest.approx(tg.measure(run, LEAST_DIAMETER_M)[name][0])


def test_grown_trees_are_put_to_the_theories():
    done = tg.study("allometry", "open-grown", years=40, replicates=3, workers=1)
    assert (
        done.summary["results"]["inside the trees"]["area_ratio"]["broadleaf"]["estimate"]["n"] == 3
    )


@pytest.mark.filterwarnings("ignore:.*names no units")
def test_the_measured_values_are_reproduced(measured_data):
    walnut, *scans = (
        tg.measure(measured_data / "qsm" / name, LEAST_DIAMETER_M).iloc[0]
        for name in ("walnut_noylum2.mtg", *SCANS)
    )
    table = measured_data / "form" / "pipe_model_baad.csv"
    (pipe,) = tg.fit(table, "stem_area_crown_base_m2", "leaf_area_m2", method="ols")
    for rule in RULES:
        values = [scan[rule.column] for scan in scans]
        if rule.across_trees:
            found, stated = (pipe.slope, pipe.slope_low, pipe.slope_high), rule.across_trees
        else:
            found, stated = (
                (walnut[rule.column], min(values), max(values)),
                (rule.walnut, *rule.scans),
            )
        assert found == pytest.approx(stated, abs=0.005)
