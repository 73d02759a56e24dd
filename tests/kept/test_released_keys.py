"""A program for an earlier release may name keys and rules that today's species lack."""

import copy
import json
import pickle
import warnings

import pandas as pd
import pytest
import yaml

import treegrowth as tg
from tests.branch.test_features_together import under_own_rules
from treegrowth.core.user_rules import REGISTERED
from treegrowth.models.branch.rules.finding import todays_rules
from treegrowth.studies.design import design_study

OAK = {"years": 6, "planting": [{"species": "oak", "at_m": [[5, 5]]}]}
EFFICIENCY = {"photosynthesis": {"efficiency_kg_mj": 4e-4}}
RELEASED = [
    EFFICIENCY,
    {"wood": {"upkeep_kg_m3": 0}},
    {"leaves": {"segments": 3}},
    {"branching": {"lateral_vigour": 0.4, "buds_per_node": 1}},
    {"thickening": {"rule": "integrated"}},
    {"shedding": {"rule": "upkeep"}},
    {"mechanics": {"rule": "vector"}},
    {"death": {"rule": "leafless"}},
]


@pytest.fixture(autouse=True)
def _no_other_warnings_or_rules():
    before = dict(REGISTERED)
    with warnings.catch_warnings(action="error", category=UserWarning):
        yield
    REGISTERED.clear()
    REGISTERED.update(before)


def numbers(species):
    return species.to_dict() | {"description": ""}


def frozen(changes, name="oak"):
    return numbers(tg.load_species({"extend": f"{name}@0.2.0"} | changes))


def dotted(changes, name="oak"):
    return {f"species.{name}.{s}.{k}": v for s, keys in changes.items() for k, v in keys.items()}


def said_once(load, *arguments, name="oak", **options):
    with pytest.warns(UserWarning, match=f"so {name} is taken as {name}@0.2.0$") as said:
        loaded = load(*arguments, **options)
    assert len(said) == 1
    return loaded


@pytest.mark.parametrize("changes", RELEASED, ids=str)
def test_such_a_key_gives_the_frozen_species_however_it_is_given(changes, tmp_path):
    file = tmp_path / "oak.yaml"
    file.write_text(yaml.safe_dump({"extend": "oak"} | changes))
    loaded = tg.load_scene(OAK)
    for arguments in (
        [OAK | {"species": {"oak": changes}}],
        [OAK, dotted(changes)],
        [OAK, {"planting.0.species": str(file)}],
        [loaded, dotted(changes)],
        [loaded.to_dict(), dotted(changes)],
    ):
        assert numbers(said_once(tg.load_scene, *arguments).species["oak"]) == frozen(changes)


def test_the_keys_of_the_files_between_are_kept(tmp_path):
    own = {"roots": {"share": tg.load_species("birch").roots.share}, "wood": {"density_kg_m3": 700}}
    (tmp_path / "mine.yaml").write_text(yaml.safe_dump({"extend": "birch"} | own))
    changes = {"planting.0.species": str(tmp_path / "mine.yaml")} | dotted(EFFICIENCY, "mine")
    scene = said_once(tg.load_scene, OAK, changes, name="birch")
    assert numbers(scene.species["mine"]) == frozen(own | EFFICIENCY, "birch")


def test_a_key_of_both_acts_on_todays_species():
    changes = {"branching": {"shoot_m_yr": 0.5}, "mechanics": {"rule": "field", "sway_rad": 0.1}}
    oak = tg.load_scene(OAK, dotted(changes)).species["oak"]
    assert (oak.branching.rule, oak.branching.shoot_m_yr) == (todays_rules()["branching"], 0.5)


def test_keys_of_both_kinds_are_refused():
    changes = dotted(EFFICIENCY | {"leaves": {"extinction": 0.4}})
    problem = r"leaves\.extinction: is a key of today's rules, but photosynthesis\.efficiency"
    for scene in (OAK, tg.load_scene(OAK)):
        with pytest.warns(UserWarning, match="oak@"), pytest.raises(tg.InputError, match=problem):
            tg.load_scene(scene, changes)


@pytest.mark.parametrize("name", ["oak", "eucalyptus", "conifer"])
def test_such_a_key_can_be_read(name):
    todays, then = tg.load_species(name), tg.load_species(f"{name}@0.2.0")
    changed = tg.load_species({"extend": name, "wood": {"density_kg_m3": 333}})
    for species in (todays, changed, copy.deepcopy(todays), pickle.loads(pickle.dumps(todays))):
        assert species.photosynthesis == then.photosynthesis
        assert species.wood.upkeep_kg_m3 == then.wood.upkeep_kg_m3
        assert species.branching.lateral_vigour == then.branching.lateral_vigour
        assert species.to_dict()["shedding"]["autonomy_kg"] == then.shedding.autonomy_kg
    assert not hasattr(todays.branching, "lateral_vigor")
    data = todays.to_dict()
    assert "photosynthesis" not in data
    assert yaml.safe_load(yaml.safe_dump(data)) == json.loads(json.dumps(data)) == data
    assert yaml.safe_load(yaml.dump(data)) == data == copy.deepcopy(data)
    assert tg.load_species(data) == todays


def test_such_a_key_can_be_changed_in_a_whole_species():
    data, then = tg.load_species("pine").to_dict(), tg.load_species("pine@0.2.0")
    data["photosynthesis"]["efficiency_kg_mj"] *= 0.5
    data["wood"]["density_kg_m3"] = 500
    halved = {"efficiency_kg_mj": then.photosynthesis.efficiency_kg_mj / 2}
    expected = frozen({"photosynthesis": halved, "wood": {"density_kg_m3": 500}}, "pine")
    assert numbers(said_once(tg.load_species, data, name="pine")) == expected


@pytest.mark.parametrize(
    ("study", "vary"),
    [
        ("sweep", {"species.oak.leaves.segments": [2, 3]}),
        (
            "sweep",
            {
                "species.oak.mechanics.rule": ["field", "vector"],
            },
        ),
        ("sensitivity", {"species.oak.branching.release": [0, 1], "wind.speed_m_s": [10, 30]}),
    ],
)
def test_every_treatment_of_a_study_has_the_frozen_species(study, vary):
    own = {"species.oak.roots.share": tg.load_species("oak").roots.share}
    design = said_once(design_study, study, OAK, overrides=own, options={"vary": vary})
    grown = [run.task.scene["species"]["oak"] for run in design.replicates]
    assert {(oak["leaves"]["rule"], oak["roots"]["share"]) for oak in grown} == {
        ("tips", *own.values())
    }


def test_the_command_says_so_in_one_line(command):
    done = command("grow", "--years", 1, "--set", "species.broadleaf.branching.release=0.2")
    assert done.returncode == 0
    assert [line for line in done.stderr.splitlines() if "0.2.0" in line] == [
        "warning: branching.release goes with the rules of release 0.2.0, "
        "so broadleaf is taken as broadleaf@0.2.0"
    ]


def test_a_users_rule_keeps_a_name_that_a_shipped_one_has_taken(tmp_path):
    name, asked = todays_rules()["shedding"], set()

    @tg.rule("shedding", name)
    def own(tree, least=0.0):
        asked.add(tree.species.leaves.rule)
        return tree.light < least

    both = OAK | {"planting": [*OAK["planting"], {"species": "beech", "at_m": [[6, 5]]}]}
    scene = said_once(tg.load_scene, both, {"species.oak.shedding.rule": name})
    whole, part = tg.grow(scene), tg.grow(scene, years=3)
    assert asked == {"tips"}
    assert whole.stand["stems_ha"].nunique() == 1
    assert whole.stand["gpp_t_ha"].isna().all()
    part.save(tmp_path / "run", picture=False)
    pd.testing.assert_frame_equal(tg.resume(part, years=6).trees, whole.trees)
    REGISTERED.clear()
    assert tg.open_run(tmp_path / "run").scene.species["oak"].shedding.least == 0
    with pytest.raises(tg.InputError, match="If it is your own, give its file"):
        tg.resume(tmp_path / "run", years=6)


def test_a_users_rule_reads_such_a_key_on_todays_species():
    def former(tree):
        made_kg_m2 = tree.species.photosynthesis.efficiency_kg_mj * tree.annual_mj_m2
        assert tree.species.branching.lateral_vigour > 0
        return made_kg_m2 * tree.interception * tree.light * tree.leaf_area_m2

    run = tg.grow(OAK | {"species": {"oak": under_own_rules(income=former)}, "segment_scale": 1.2})
    assert run.scene.species["oak"].leaves.rule == todays_rules()["leaves"]
    assert (run.stand["income_kg"][1:] > 0).all()
