import random
from unittest.mock import patch

import numpy as np
import pandas as pd
import pytest

import treegrowth as tg
from tests.branch.models import OAK_0_1_0
from tests.branch.test_repeatability import assert_same_run
from treegrowth.core import threads, user_rules
from treegrowth.models.branch import site_index

STAND = {"plot": {"width_m": 6, "depth_m": 6}, "years": 12}
STAND["planting"] = [{"species": "oak", "grid": {"spacing_m": 2}}]
PIPE_FILE = """import numpy as np
import treegrowth as tg

@tg.rule("thickening", "pipe")
def pipe(tree, sapwood_m2_per_m2=2e-4):
    return np.sqrt(4 / np.pi * sapwood_m2_per_m2 * tree.subtree_sum(tree.leaf_area_m2))
"""


@pytest.fixture(autouse=True)
def _own_rules():
    yield
    user_rules.REGISTERED.clear()


def with_rule(stage, function, scene=STAND, species="oak", base=OAK_0_1_0, keys=None, **options):
    tg.rule(stage, "own")(function)
    stages = {stage: {"rule": "own", **(keys or {})}}
    if base == OAK_0_1_0 and stage != "thickening":  # each set of stages is compiled apart
        for other in RESTATED.keys() - {stage}:
            tg.rule(other, "restated")(RESTATED[other][0])
            stages[other] = {"rule": "restated", **RESTATED[other][1]}
    return tg.grow(scene, overrides={f"species.{species}": {"extend": base} | stages}, **options)


def pipe(tree, sapwood_m2_per_m2=2e-4):
    return np.sqrt(4 / np.pi * sapwood_m2_per_m2 * tree.subtree_sum(tree.leaf_area_m2))


def linear(tree):
    leaf = tree.species.photosynthesis
    open_kg_m2 = leaf.efficiency_kg_mj * leaf.absorbed_share * tree.annual_mj_m2 * tree.interception
    return open_kg_m2 * tree.leaf_area_m2 * tree.light


def integrated(tree):
    step_m = tree.stress_pa / tg.load_species(OAK_0_1_0).thickening.stress_pa_per_m
    return (tree.diameter_m**4 + 4 * step_m * tree.diameter_m**3) ** 0.25


def upkeep(tree):
    rule, wood, d = tg.load_species(OAK_0_1_0).shedding, tree.species.wood, tree.diameter_m
    bark_m2 = np.pi * d * tree.length_m
    profit = tree.income_kg - bark_m2 * (wood.upkeep_kg_m2 + wood.upkeep_kg_m3 * d / 4)
    toll = np.clip(rule.least_share * tree.subtree_sum(tree.income_kg), 0, rule.autonomy_kg)
    owed = toll[tree.parent] * ~tree.on_stem
    for i in range(len(tree) - 1, 0, -1):
        profit[tree.parent[i]] += profit[i] * (profit[i] > owed[i])
    return (profit <= owed) & (tree.parent >= 0)


RESTATED = {
    "income": (linear, {}),
    "thickening": (integrated, {"surplus": "by_stress"}),
    "shedding": (upkeep, {}),
    "extension": (lambda tree: tree.asked_m, {}),
    "direction": (lambda tree: np.zeros((len(tree), 3)), {}),
}


def assert_same_within_rounding(one, other):
    assert len(one.segments) > 300
    pd.testing.assert_frame_equal(one.segments, other.segments, rtol=2e-3, atol=1e-4)


@pytest.mark.parametrize("stage", ["thickening", "income"], ids=["alone", "all stages"])
def test_restated_rules_give_the_same_trees(stage):
    function, keys = RESTATED[stage]
    shipped = tg.grow(STAND, overrides={"species.oak": OAK_0_1_0})
    assert_same_within_rounding(with_rule(stage, function, keys=keys), shipped)


def test_the_published_thickening_restated():
    def explicit(tree):
        return tree.diameter_m + tree.stress_pa / 9.5e8

    keys = {"shortfall": "youngest_first"}
    own = with_rule("thickening", explicit, "classic", "classic", "classic", keys, years=40)
    assert own.stand["shed_kg"].sum() > 0
    assert_same_within_rounding(own, tg.grow("classic", years=40))


WILD = {
    "income": lambda tree: tree.leaf_area_m2 * np.random.uniform(0, 2, len(tree)),
    "thickening": lambda tree: tree.rng.uniform(-1, 0.3, len(tree)),
    "shedding": lambda tree: np.random.random(len(tree)) < 0.02,
    "extension": lambda tree: random.random() * tree.light,
    "direction": lambda tree: tree.rng.normal(size=(len(tree), 3)),
}


@pytest.mark.parametrize("stage", WILD)
def test_under_any_rule_the_ledger_closes_and_one_seed_gives_one_result(stage, monkeypatch):
    monkeypatch.setattr(threads, "SHORTEST_SHARE_NS", 1)
    run = with_rule(stage, WILD[stage], threads=1)
    stand, wood_kg = run.stand, run.trees.groupby("year")["stem_mass_kg"].sum()
    np.testing.assert_allclose(stand.filter(regex="^to_").sum(axis=1), stand["income_kg"], 1e-9)
    gained_kg = stand["to_thickening_kg"] + stand["to_shoots_kg"] - stand["shed_kg"]
    np.testing.assert_allclose(wood_kg.diff()[1:], gained_kg[1 : len(wood_kg)], atol=1e-6)
    assert (stand["to_thickening_kg"] >= 0).all()
    assert_same_run(run, tg.resume(with_rule(stage, WILD[stage], years=5), years=12, threads=2))


def test_each_stage_has_its_effect():
    thin, thick = (
        with_rule("thickening", pipe, keys={"sapwood_m2_per_m2": k}) for k in (1e-4, 2e-4)
    )
    assert thick.segments["diameter_m"].max() / thin.segments["diameter_m"].max() > 1.1
    leaders = with_rule("extension", lambda tree: 0.3 * (tree.children == 0), years=5)
    assert leaders.trees["segments"].iloc[-1] == 6
    east = with_rule("direction", lambda tree: [0.5, 0, 0]).trees
    assert (east["com_x_m"][east["year"] == 12] > 0.3).all()
    felled = with_rule("shedding", lambda tree: np.full(len(tree), tree.year == 3))
    assert felled.removals["year"].tolist() == [3] * 9


def test_a_rule_sees_the_cylinder_table_once_a_year():
    seen = []

    def spy(tree):
        seen.append(pd.DataFrame({name: getattr(tree, name) for name in columns}))
        np.testing.assert_allclose(tree.path_sum(tree.length_m * tree.up), tree.end_z_m, atol=1e-5)
        return linear(tree)

    columns = tg.grow(years=1).segments.columns
    run = with_rule("income", spy, "open-grown", "broadleaf", years=9)
    assert len(seen) == 9
    pd.testing.assert_frame_equal(seen[-1], run.segments_in(8))


@pytest.mark.parametrize(
    ("function", "words"),
    [
        (lambda tree: tree.diameter_m[:, None], r"year 1, on tree 0.*'own' returned the shape"),
        (lambda tree: tree.diameter_m * (np.nan if tree.year == 4 else 1), "year 4.*NaN"),
        (lambda tree: None, "returned None"),
        (lambda tree: tree.diameter, r"test_user_rules.py, line \d+.*'diameter_m'.*tree.diameter"),
    ],
)
def test_a_fault_names_the_rule_the_year_and_the_line(function, words):
    with pytest.raises(tg.InputError, match=words):
        with_rule("thickening", function)


def test_unknown_rules_stages_and_keys_are_refused():
    with pytest.raises(tg.InputError, match="did you mean 'integrated'"):
        tg.load_species({"extend": "oak", "thickening": {"rule": "integratd"}})
    with pytest.raises(tg.InputError, match="must have a rule of"):
        tg.load_scene(STAND, {"species.oak.mechanics.rule": "vektor"})
    with pytest.raises(tg.InputError, match="did you mean 'sapwood_m2_per_m2'"):
        with_rule("thickening", pipe, keys={"sapwood_m2_m2": 1})
    with pytest.raises(tg.InputError, match="did you mean 'thickening'"):
        tg.rule("thickenning")
    with pytest.raises(tg.InputError, match="is a shipped rule"):
        tg.rule("thickening", "explicit")(pipe)


def test_a_rule_may_be_changed_alone_in_a_whole_scene():
    tg.rule("thickening")(pipe)
    whole = tg.load_scene(STAND, {"species.oak": "oak@0.2.0"})
    changed = tg.load_scene(whole, {"species.oak.thickening.rule": "pipe"}).species["oak"]
    assert changed.thickening.arguments == {"sapwood_m2_per_m2": 2e-4}
    changed = tg.load_scene(whole, {"species.oak.thickening.rule": "explicit"}).species["oak"]
    assert changed.thickening.stress_pa_per_m == whole.species["oak"].thickening.stress_pa_per_m


def test_commands_take_a_file_and_a_run_opens_without_it(command, tmp_path):
    (tmp_path / "pipe.py").write_text(PIPE_FILE)
    chosen = ("--set", f"species.broadleaf.extend={OAK_0_1_0}")
    chosen += ("--set", "species.broadleaf.thickening.rule=pipe", "--years", 6)
    done = command("grow", "--rules", "pipe.py", *chosen, "--out", "run", "--no-picture")
    assert done.returncode == 0, done.stderr
    run = tg.open_run(tmp_path / "run")
    assert run.export(tmp_path / "a.vti").exists()
    assert run.render(tmp_path / "a.png", size=(200, 200)).exists()
    with pytest.raises(tg.InputError, match=r"no rule 'pipe'.*--rules"):
        tg.resume(run, years=8)
    assert command("resume", "run", "--rules", "pipe.py", "--years", 8).returncode == 0
    (tmp_path / "pipe.py").write_text(PIPE_FILE + "1 / 0\n")
    assert "pipe.py, line 7: ZeroDivisionError" in command("grow", "--rules", "pipe.py").stderr


def test_a_study_sends_the_rule_to_its_workers_and_notices_when_it_changes(tmp_path):
    from distributed import LocalCluster

    def study(**options):
        vary = {"species.oak.thickening.sapwood_m2_per_m2": [1e-4, 3e-4]}
        changes = {"species.oak": {"extend": OAK_0_1_0, "thickening": {"rule": "pipe"}}}
        return tg.study("sweep", STAND, overrides=changes, vary=vary, replicates=2, **options)

    tg.rule("thickening")(pipe)
    alone = study(workers=1, out=tmp_path)
    assert alone.runs["basal_diameter_m"].nunique() == 4
    pd.testing.assert_frame_equal(study(workers=2).runs, alone.runs)
    with LocalCluster(n_workers=1, host="127.0.0.1", dashboard_address="127.0.0.1:0") as cluster:
        pd.testing.assert_frame_equal(study(scheduler=cluster.scheduler_address).runs, alone.runs)
    tg.rule("thickening", "pipe")(lambda tree, sapwood_m2_per_m2=0: 2 * pipe(tree))
    with pytest.raises(tg.InputError, match="force"):
        study(workers=1, out=tmp_path)


@pytest.mark.filterwarnings("error")
def test_a_site_index_is_met_under_a_rule_of_extension_that_follows_it():
    scene = STAND | {"site": {"index": {"top_height_m": 5, "age_yr": 12}}}
    with patch.object(site_index, "_PLOT_M", 10):
        run = with_rule("extension", lambda tree: 0.7 * tree.asked_m, scene, base="oak@0.2.0")
    assert run.stand["top_height_m"].iloc[-1] == pytest.approx(5, rel=0.12)
