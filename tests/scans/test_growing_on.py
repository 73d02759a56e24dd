"""A scanned tree that is planted grows on smoothly, or says why it cannot."""

import pytest

import treegrowth as tg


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


@pytest.mark.parametrize(
    ("wood", "words", "cause"),
    [({"stiffness_pa": 1e8}, "buckle", "buckled"), ({"upkeep_kg_m3": 1000}, "starve", "starved")],
)
def test_one_that_cannot_live_gets_a_warning(scan, wood, words, cause):
    with pytest.warns(UserWarning, match=f"scanned tree 0 will {words}"):
        run = grown_on(scan, wood=wood)
    assert run.removals[["year", "cause"]].to_numpy().tolist() == [[1, cause]]


def test_a_users_rule_of_shedding_decides_its_leaves(scan):
    tg.rule("shedding", "keeps_all")(lambda tree: tree.diameter_m < 0)
    runs = grown_on(scan, shedding={"rule": "keeps_all"}), grown_on(scan)
    kept_m2, usual_m2 = (run.trees["leaf_area_m2"][0] for run in runs)
    assert kept_m2 > 1.1 * usual_m2
