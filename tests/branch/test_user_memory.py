"""Users' rules that remember, and that decide where buds break."""

import numpy as np
import pandas as pd
import pytest

import treegrowth as tg
from tests.branch.test_repeatability import assert_same_run
from treegrowth.core import user_rules

STAND = {"plot": {"width_m": 4, "depth_m": 4}, "years": 14}
STAND["planting"] = [{"species": "oak", "grid": {"spacing_m": 2}}]
PRUNED = STAND | {"events": [{"year": 9, "prune": {"height_m": 1}}]}


@pytest.fixture(autouse=True)
def _own_rules():
    yield
    user_rules.REGISTERED.clear()


def with_buds(function, scene=STAND):
    tg.rule("buds", "own")(function)
    return tg.load_scene(scene, {"species.oak.buds.rule": "own"})


def after_brightening(tree):
    former = tree.memory("light", tree.light)
    chance = np.clip(tree.asked_chance + 5 * (tree.light - former), 0, 1)
    former += 0.3 * (tree.light - former)
    return chance


@pytest.mark.filterwarnings("ignore:the code of a rule")  # its notes are values that it reads
def test_memory_and_ids_follow_a_segment_through_shedding_and_saving(tmp_path):
    first_seen, moved = {}, []

    def watch(tree):
        rows, born = tree.memory("row", tree.segment), tree.memory("born", tree.year)
        seen = tree.memory("seen", False)
        for i, key in enumerate(zip(tree.tree, tree.segment_id, strict=True)):
            assert seen[i] == (key in first_seen)
            assert first_seen.setdefault(key, (i, tree.year)) == (rows[i], born[i])
        seen[:] = True
        moved.append((rows != tree.segment).any())
        return tree.asked_chance

    tg.grow(with_buds(watch, PRUNED), years=10, out=tmp_path, picture=False)
    last = tg.resume(tmp_path, years=14, picture=False).segments
    assert any(moved)
    assert len(first_seen) > len(last.query("age_yr > 0"))


def test_a_rule_with_memory_gives_one_tree_whole_resumed_and_on_workers(tmp_path):
    scene = with_buds(after_brightening, PRUNED)
    whole = tg.grow(scene)
    for stop in (9, 11):
        tg.grow(scene, years=stop, out=tmp_path, picture=False, force=True)
        assert_same_run(tg.resume(tmp_path, years=14, picture=False), whole)
    options = {"vary": {"wind.speed_m_s": [20, 21]}, "replicates": 1}
    here, there = (tg.study("sweep", scene, workers=n, **options).runs for n in (1, 2))
    pd.testing.assert_frame_equal(here, there, check_exact=True)
    forgetful = tg.grow(with_buds(lambda tree: tree.asked_chance, PRUNED))
    assert len(forgetful.segments) != len(whole.segments)


def test_a_rule_of_buds_decides_where_they_break():
    def only_the_foot(tree):
        return (tree.year == 12) * (tree.segment == 0)

    run = tg.grow(with_buds(only_the_foot))
    assert (run.segments_in(11)["branch_order"] == 0).all()
    sprouts = run.segments_in(12).query("branch_order == 1 and parent == 0")
    assert sprouts["tree"].tolist() == [0, 1, 2, 3]


def test_buds_break_as_often_as_their_chance():
    nodes = []

    def on_the_stem(tree):
        nodes.append((tree.year == 14) * np.count_nonzero(tree.children))
        return 0.3 * (tree.year == 14)

    stand = STAND | {"plot": {"width_m": 16, "depth_m": 16}}
    segments = tg.grow(with_buds(on_the_stem, stand)).segments
    forks = segments.groupby(["tree", "parent"]).size().eq(2).sum()
    assert forks == pytest.approx(0.3 * sum(nodes), abs=4 * np.sqrt(0.21 * sum(nodes)))


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (lambda tree: 2, "must be from 0 to 1"),
        (lambda tree: tree.memory("a/b", 0), "name is up to 60 letters"),
        (lambda tree: tree.memory("a", "none"), "default is a number"),
        (lambda tree: tree.memory("a", [1, 2, 3]), "one for each segment"),
    ],
)
def test_a_fault_is_named(function, message):
    with pytest.raises(tg.InputError, match=message):
        tg.grow(with_buds(function))


def test_a_frozen_species_cannot_take_a_rule_of_buds():
    with pytest.raises(tg.InputError, match="needs the rule 'flow' of branching"):
        with_buds(after_brightening, STAND | {"species": {"oak": {"extend": "oak@0.2.0"}}})
