"""`study allometry` accepts the rules that trees follow, and rejects the others."""

import functools

import numpy as np
import pandas as pd
import pytest

import treegrowth as tg
from tests.scans.samples import WRITERS, by_theory, fractal, write
from treegrowth.analysis.theories import CUT_OFFS_M, LEAST_DIAMETER_M, MARGIN, RULES
from treegrowth.structure.branching import fork_measures, reaches_m
from treegrowth.studies.inner_rules import inner_findings

SCANS = ["archi_Tree_1_TreeQSM.txt", "cyl_data_GUY01_000_r9_8_0.2_1.txt", "itsme_treeqsm230.mat"]
SCANS += ["treeqsm_example_treeqsm241.mat", "walnut_M_treeqsm240.mat"]
WBE = "West, Brown and Enquist"


@functools.cache
def made_up(**built):
    rows = [
        {"unit": seed, "least_diameter_m": cut_m} | fork_measures(tree, reaches_m(tree), cut_m)
        for seed in range(10)
        for tree in [by_theory(seed, **built)]
        for cut_m in CUT_OFFS_M
    ]
    return inner_findings({"made up": pd.DataFrame(rows)}, LEAST_DIAMETER_M, MARGIN).figures


@pytest.mark.parametrize("evenness", [0.45, 0.25])
@pytest.mark.parametrize(
    ("column", "theory", "obeying", "breaking"),
    [
        ("area_ratio", "Leonardo", {}, {"radius": 1 / 3}),
        ("leaf_exponent", "pipe model", {}, {"radius": 1 / 3}),
        ("radius_exponent", WBE, {}, {"radius": 1 / 3}),
        ("link_exponent", WBE, {}, {"length": 0.15}),
        ("reach_exponent", "elastic similarity", {"reach": 2 / 3}, {"reach": 1 / 2}),
        ("reach_exponent", "uniform stress", {"reach": 1 / 2}, {"reach": 2 / 3}),
    ],
)
def test_made_up_trees_get_their_due_at_every_cut_off(column, theory, obeying, breaking, evenness):
    met, missed = (
        made_up(evenness=evenness, **built)[column]["made up"]["theories"][theory]
        for built in (obeying, breaking)
    )
    assert list(met["by_cut_off_m"].values()) == ["within"] * len(CUT_OFFS_M)
    assert set(missed["by_cut_off_m"].values()) in ({"above"}, {"below"})
    assert (met["verdict"], missed["verdict"]) == ("accepted", "rejected")


@pytest.mark.parametrize(
    ("ratios", "spread", "said"),
    [
        ([1.05] * 5, 1e-4, "accepted from 1 to 10 cm"),  # however small its p
        ([1.3, 1.2, 1.2, None, None], 0.01, "rejected from 1 to 4 cm"),
        (
            [1.3, 1.3, 1.3, 0.7, 0.7],
            0.01,
            "depends on the cut-off (above it at 1, 2 and 4 cm; below",
        ),
        ([1.3, 1.3, 1.0, 1.3, 1.3], 0.01, "depends on the cut-off"),
        ([1.0] * 5, 0.3, "undecided"),
        ([None, 1.3, 1.3, None, None], 0.01, "no verdict"),
    ],
)
def test_a_verdict_holds_across_the_cut_offs(ratios, spread, said):
    rows = [
        {"unit": unit, "least_diameter_m": cut_m, "area_ratio": ratio + unit * spread}
        for cut_m, ratio in zip(CUT_OFFS_M, ratios, strict=True)
        for unit in (-1, 0, 1)
        if ratio
    ]
    line = inner_findings({"oak": pd.DataFrame(rows)}, 0.04, MARGIN).answer[-1]
    assert line.startswith("      Leonardo, 1.00: departs by ")
    assert f"; {said}" in line
    assert "p =" not in line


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
    verdicts = [
        theory["verdict"]
        for column in ("area_ratio", "radius_exponent", "link_exponent")
        for theory in found[column]["your table"]["theories"].values()
    ]
    assert verdicts == ["accepted", "accepted", "rejected"]
    assert "Leonardo" in (tmp_path / "out" / "report.html").read_text()


def test_the_trees_of_one_run_count_once():
    trees = pd.DataFrame({"unit": [0] * 98 + [1, 2], "area_ratio": [1.3] * 98 + [0.9, 1.1]})
    groups = {"oak": trees.assign(least_diameter_m=0.04)}
    found = inner_findings(groups, 0.04, MARGIN).figures["area_ratio"]["oak"]
    assert (found["estimate"].n, found["estimate"].mean) == pytest.approx((3, 1.1))
    assert found["p"]["Leonardo"] == pytest.approx(0.478, abs=0.001)


def test_one_run_is_measured_as_measure_does_and_has_no_limits():
    planting = [{"species": "oak", "grid": {"spacing_m": 5}}]
    run = tg.grow({"years": 30, "plot": {"width_m": 10, "depth_m": 10}, "planting": planting})
    done = tg.study("allometry", run, least_diameter_m=0.015, smallest_diameter_m=0)
    found = done.summary["results"]["inside the trees"]["reach_exponent"]["oak"]
    assert list(found["by_cut_off_m"]) == ["0.01", "0.015", "0.02", "0.04", "0.07", "0.1"]
    assert found["estimate"] == found["by_cut_off_m"]["0.015"]
    for cut_m in (0.01, 0.015, 0.02):
        own = found["by_cut_off_m"][str(cut_m)]
        assert own["mean"] == pytest.approx(tg.measure(run, cut_m)["reach_exponent"].mean())
        assert (own["n"], own["low"]) == (1, None)
    assert done.summary["results"]["height on diameter"]["oak"]["slope_low"] is None
    assert "limits need three runs" in done.answer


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
