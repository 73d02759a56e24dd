"""A scanned tree that is planted grows on smoothly, or says why it cannot."""

import numpy as np
import pandas as pd
import pytest

import treegrowth as tg
from tests.branch.test_features_together import under_own_rules


@pytest.fixture(scope="module")
def scan(tmp_path_factory):
    oak = tg.grow(years=25, overrides={"planting.0.species": "oak"})
    return str(oak.export(tmp_path_factory.mktemp("scan") / "tree.qsm.csv"))


def grown_on(scan, **changes):
    planting = {"species": "own", "scan": scan, "at_m": [[10, 10]]}
    species = {"own": {"extend": "broadleaf"} | changes}
    return tg.grow({"years": 3, "planting": [planting], "species": species})


def test_it_starts_with_the_leaves_that_it_can_keep(scan):
    changes = grown_on(scan).trees["leaf_area_m2"].pct_change()[1:]
    assert len(changes) == 3
    assert changes.abs().max() < 0.25


def test_it_goes_on_growing_in_height(scan):
    assert 0.3 < np.ptp(grown_on(scan).trees["height_m"]) < 2.5


@pytest.mark.parametrize(
    ("species", "wood", "words", "cause"),
    [
        ("broadleaf", {"stiffness_pa": 1e7}, "buckle", "buckled"),
        ("broadleaf@0.2.0", {"upkeep_kg_m3": 1000}, "starve", "starved"),
    ],
)
def test_one_that_cannot_live_gets_a_warning(scan, species, wood, words, cause):
    with pytest.warns(UserWarning, match=f"scanned tree 0 will {words}"):
        run = grown_on(scan, extend=species, wood=wood)
    assert run.removals[["year", "cause"]].to_numpy().tolist() == [[1, cause]]


def test_a_users_rule_of_shedding_decides_its_leaves(scan):
    own = under_own_rules(shedding=lambda tree: (tree.end_x_m > 10) & ~tree.on_stem)
    runs = grown_on(scan, **own), grown_on(scan)
    kept_m2, usual_m2 = (run.trees["leaf_area_m2"][0] for run in runs)
    assert 0 < kept_m2 < 0.8 * usual_m2


def made_up(tmp_path, *axes):
    """A scan of straight axes, each as its base, its tip and its diameters. The stem is first."""
    rows, stem_z_m = [], []
    for base_m, tip_m, diameters_m in axes:
        points_m, first = np.linspace(base_m, tip_m, 21), len(rows)
        stem_z_m = stem_z_m or points_m[1:, 2].tolist()
        parents = [np.searchsorted(stem_z_m, base_m[2]) if first else -1, *range(first, first + 19)]
        widths_m = np.interp(range(20), np.linspace(0, 19, len(diameters_m)), diameters_m)
        rows += [
            [0, first + n, parents[n], *points_m[n], *points_m[n + 1], widths_m[n]]
            for n in range(20)
        ]
    ends = [f"{end}_{axis}_m" for end in ("start", "end") for axis in "xyz"]
    table = pd.DataFrame(rows, columns=["tree", "segment", "parent", *ends, "diameter_m"])
    table.to_csv(path := tmp_path / "made.csv", index=False)
    return str(path)


def test_a_thread_at_the_top_does_not_bring_down_a_stout_tree(tmp_path):
    stem = (0, 0, 0), (0, 0, 25), [0.8, 0.6, 0.3, 0.003, 0.003]
    limbs = [((0, 0, 10), (x, y, 20), [0.3, 0.02]) for x, y in [(5, 0), (-5, 0), (0, 5), (0, -5)]]
    run = grown_on(made_up(tmp_path, stem, *limbs), wood={"upkeep_kg_m2": 0})
    assert run.stability(0)["buckling_safety"][0] > 1
    assert run.trees["year"].max() == 3


def test_a_sapling_gets_no_more_leaves_than_its_stem_can_feed(tmp_path):
    tips_m = [(2 * np.cos(turn), 2 * np.sin(turn), 3) for turn in range(12)]
    twigs = [((0, 0, 2), tip_m, [0.01, 0.005]) for tip_m in tips_m]
    trees = grown_on(made_up(tmp_path, ((0, 0, 0), (0, 0, 4), [0.04, 0.01]), *twigs)).trees
    assert 0 < trees["leaf_area_m2"][0] <= 1.05 * 5000 * np.pi / 4 * trees["dbh_m"][0] ** 2


def test_a_limb_as_thick_as_the_stem_grows_on_as_a_fork(tmp_path):
    def rise_m(limb_m):
        limb = (0, 0, 3), (3, 0, 7), [limb_m, 0.01]
        scan = made_up(tmp_path, ((0, 0, 0), (0, 0, 8), [0.2, 0.01]), limb)
        run = grown_on(scan, extend="broadleaf@0.2.0")
        ends = run.segments.query("end_x_m > 12")
        return ends["end_z_m"].max() - 7

    assert rise_m(0.12) > rise_m(0.05) + 0.3
