import contextlib
import functools
import pkgutil
import re
from importlib import import_module
from typing import Annotated, get_origin

import pytest
from pydantic import Field, ValidationError

import treegrowth as tg
import treegrowth.models
import treegrowth.scene
from docs import make_reference
from treegrowth.calibration.targets import shipped_names
from treegrowth.scene.registry import MODELS, scene_schema
from treegrowth.scene.schema import Angle, Positive, Section, validate

ONE_TREE = "planting:\n  - {at_m: [[5, 5]]}\n"
WALL = "obstacles:\n  - {box: {min_m: [0, 4, 0], max_m: [20, 6, 3]}}\n"


@pytest.mark.parametrize("entry", tg.list_shipped(), ids=lambda entry: entry.name)
def test_everything_shipped_is_described_and_a_copy_of_it_loads(entry, tmp_path):
    assert entry.description
    if entry.kind in ("scene", "species"):
        load = tg.load_scene if entry.kind == "scene" else tg.load_species
        (tmp_path / "copy.yaml").write_text(tg.show_shipped(entry.name, entry.kind))
        assert load(tmp_path / "copy.yaml") == load(entry.name)
        assert load(entry.name).description == entry.description


@pytest.mark.parametrize("name", shipped_names())
def test_every_number_of_a_species_has_a_source(name):
    own = tg.show_shipped(name).partition("\nlook:")[0]
    numbers = re.findall(r"^  \w+: [\d.].*$", own, re.MULTILINE)
    assert len(numbers) > 15
    assert [line for line in numbers if not re.search(r" # \[.+\]$", line)] == []


@pytest.mark.parametrize(
    ("scene", "key"), [("north-light", "light"), ("windy", "wind"), ("wall", "obstacles")]
)
def test_the_variants_of_open_grown_change_one_thing(scene, key):
    base, variant = tg.load_scene("open-grown").to_dict(), tg.load_scene(scene).to_dict()
    assert {name for name in base if base[name] != variant[name]} == {"description", key}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (ONE_TREE + "wind:\n  sped_m_s: 3\n", "line 4: wind.sped_m_s: .*did you mean 'speed_m_s'"),
        (ONE_TREE + "plot: {width: 3}\n", "line 3: plot.width: .*did you mean 'width_m'"),
        (ONE_TREE + "plot: {width_m: -3}\n", "line 3: plot.width_m: must be greater than 0.*-3"),
        (ONE_TREE + "years: 2.5\n", "line 3: years: must be a whole number"),
        (ONE_TREE + "voxel_m: 0,5\n", "line 3: voxel_m: must be a number, with a point"),
        (ONE_TREE + "light: {sky: {down: 0.5}}\n", "line 3: light.sky: .*sum to 1"),
        (ONE_TREE + "light: {sky: sunny}\n", "line 3: light.sky: must be 'overcast'"),
        (ONE_TREE + "model: brunch\n", "line 3: model: .*did you mean 'branch'"),
        (ONE_TREE + "plot: {width_m: 4}\n", r"line 2: planting.0.at_m.0: .*\(5, 5\) is outside"),
        (ONE_TREE + WALL, "line 2: planting.0.at_m.0: .* inside an obstacle"),
        (ONE_TREE + "plot: {width_m: 90000, depth_m: 90000}\n", "voxel_m: .*GB of memory"),
        (ONE_TREE + "events: [{year: 3}]\n", "line 3: events.0: needs exactly one of thin"),
        (ONE_TREE + "events: [{year: 3, fell: [1]}]\n", "events.0.fell: .*from 0 to 0"),
        (ONE_TREE + "species: {oak: {roots: {share: 0.1}}}\n", "species.oak: .*not planted"),
        (ONE_TREE + "species: {broadleaf: {roots: {share: 2}}}\n", "3: species.broadleaf.roots"),
        ("planting:\n  - {species: oka, at_m: [[5, 5]]}\n", "line 2: planting.0.species: 'oka'"),
        ("planting:\n  - {species: classic, at_m: [[5, 5]]}\n", "'classic' needs occupancy"),
        ("planting:\n  - {grid: {spacing_m: 50}}\n", "line 2: planting.0: places no tree"),
        ("planting:\n  - {grid: {spacing_m: 0.001}}\n", "planting: holds 400,000,000 trees"),
        ("years: 5\n", "planting: is missing"),
        ("", "holds no `key: value` lines"),
    ],
)
def test_bad_input_is_named_with_its_place(text, message, tmp_path):
    (tmp_path / "scene.yaml").write_text(text)
    with pytest.raises(tg.InputError, match=rf"scene\.yaml.*{message}"):
        tg.load_scene(tmp_path / "scene.yaml")


def test_a_bad_override_is_not_blamed_on_the_file():
    with pytest.raises(tg.InputError, match=r"^wind\.speed_m_s: must be greater"):
        tg.load_scene("windy", {"wind.speed_m_s": -1})


def test_overrides_reach_into_lists_and_species():
    changes = {"planting[0].species": "oak", "species.oak.wood.density_kg_m3": 700}
    oak = tg.load_scene("plantation", changes).species["oak"]
    assert oak.wood.density_kg_m3 == 700
    assert oak.branching == tg.load_species("oak").branching


def test_paths_are_relative_to_the_file_that_names_them(tmp_path):
    (tmp_path / "trees").mkdir()
    (tmp_path / "trees/base.yaml").write_text("extend: oak\nroots: {share: 0.3}\n")
    (tmp_path / "trees/mine.yaml").write_text("extend: base.yaml\nwood: {density_kg_m3: 700}\n")
    (tmp_path / "trees/stems.csv").write_text(
        "X (cm);y_m;Species\n100;2,5;mine.yaml\n300;4;\n5;6;Oak\n"
    )
    (tmp_path / "scene.yaml").write_text("planting: [{species: pine, file: trees/stems.csv}]\n")
    scene = tg.load_scene(tmp_path / "scene.yaml")
    planted = [(entry.species, entry.at_m) for entry in scene.planting]
    assert planted == [("mine", ((1, 2.5),)), ("pine", ((3, 4),)), ("oak", ((0.05, 6),))]
    assert (scene.species["mine"].roots.share, scene.species["mine"].wood.density_kg_m3) == (
        0.3,
        700,
    )


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.yaml", "extend: oak\nwood:\n  densty_kg_m3: 1\n", r"a\.yaml, line 3: wood.densty"),
        ("a.yaml", "extend: a.yaml\n", r"a\.yaml, line 1: extend: leads back to itself"),
        ("a.csv", "x_m,y_m\n1,1\n30,1\n", r"a\.csv, line 3: .*outside the plot"),
        ("a.csv", "x_m,y_m\n1,1\n2,\n", r"a\.csv, line 3: needs x_m and y_m"),
        ("a.csv", "x_m,y_m,species\n1,1,elm\n", r"a\.csv, line 2: species: 'elm' is neither"),
    ],
)
def test_a_fault_in_a_named_file_is_placed_there(name, text, message, tmp_path):
    (tmp_path / name).write_text(text)
    path = tmp_path / name
    entry = {"file": path} if name.endswith("csv") else {"species": path, "at_m": [[1, 1]]}
    with pytest.raises(tg.InputError, match=message):
        tg.load_scene({"planting": [entry]})


def sections_in(section, seen):
    seen.add(section)
    for field in section.model_fields.values():
        for inner in make_reference.sections_in(field.annotation):
            if inner not in seen:
                sections_in(inner, seen)
    return seen


def test_every_bound_that_a_key_declares_is_held():
    sections, tried = set(), 0
    for model in MODELS:
        sections_in(scene_schema(model), sections)
    for section in sections:
        for name, field in section.model_fields.items():
            for bound in field.metadata:
                for side, step in (("ge", -1), ("gt", 0), ("le", 1), ("lt", 0)):
                    if hasattr(bound, side):
                        key = field.alias or name
                        with pytest.raises(ValidationError) as refusal:
                            section.model_validate({key: getattr(bound, side) + step})
                        places = [error["loc"][:1] for error in refusal.value.errors()]
                        assert (key,) in places or places == [()]  # refused before its keys
                        tried += (key,) in places
    assert tried > 200


@pytest.mark.parametrize(
    "overrides", [{"light.sky": {"latitude_deg": 95}}, {"light.annual_mj_m2": -5}, {"voxel_m": 0}]
)
def test_a_keys_own_bounds_are_not_lost_to_those_of_its_type(overrides):
    with pytest.raises(tg.InputError, match=r"must be (less|greater) than"):
        tg.load_scene("open-grown", overrides)


def test_no_named_type_has_a_bound_that_would_replace_a_keys_own():
    def bounds_in(note):
        sides = [side for side in ("ge", "gt", "le", "lt") if hasattr(note, side)]
        return sides + [
            side for inner in getattr(note, "metadata", ()) for side in bounds_in(inner)
        ]

    modules = [
        m
        for p in (treegrowth.scene, treegrowth.models)
        for m in pkgutil.walk_packages(p.__path__, f"{p.__name__}.")
    ]
    types = {
        name: value.__metadata__
        for module in modules
        for name, value in vars(import_module(module.name)).items()
        if get_origin(value) is Annotated
    }
    assert types.keys() > {"PlotLength", "Angle", "Exponent", "Positive", "Days", "Dbh"}
    assert [name for name, notes in types.items() if any(map(bounds_in, notes))] == []


def test_both_a_keys_bounds_and_its_types_hold():
    class Narrow(Section):
        angle_deg: Angle = Field(le=90)
        length_m: Positive = Field(2, gt=1)

    assert validate(Narrow, {"angle_deg": 90}).angle_deg == 90
    for data in ({"angle_deg": 91}, {"angle_deg": -1}, {"angle_deg": 0, "length_m": 1}):
        with pytest.raises(tg.InputError, match=r"must be (less|greater) than"):
            validate(Narrow, data)


@pytest.mark.parametrize(
    ("scene", "key", "expected"),
    [
        ("habitat-hills", "species.valley.tolerances.temperature_c", [5, 20, 34]),
        ("vida-abies", "species.vida-abies-alba.locSeedFormation", [5, 0]),
        (
            {"planting": [{"species": "2024", "at_m": [[1, 1]]}], "species": {"2024": "sour.yaml"}},
            "species.2024.tolerances.soil_ph",
            [5, 6, 8],
        ),
    ],
)
def test_an_override_reaches_one_entry_of_an_inherited_list(scene, key, expected, tmp_path):
    (tmp_path / "sour.yaml").write_text("extend: oak\ntolerances: {soil_ph: [4, 6, 8]}\n")
    with contextlib.chdir(tmp_path):
        data = tg.load_scene(scene, {f"{key}.0": 5}).to_dict()
        with pytest.raises(tg.InputError, match=rf"^{key}: (is a list of 3|has no entry 7)"):
            tg.load_scene(scene, {f"{key}.7": 5})
    assert functools.reduce(dict.get, key.split("."), data) == expected


def test_species_that_differ_only_in_letter_case_stay_apart():
    planting = [{"species": "Oak", "at_m": [[1, 1]]}, {"species": "oak", "at_m": [[2, 2]]}]
    scene = tg.load_scene({"planting": planting, "species": {"oak": "oak", "Oak": "pine"}})
    assert scene.species["Oak"].wood == tg.load_species("pine").wood != scene.species["oak"].wood


@pytest.mark.parametrize(("model", "name"), [("branch", "oak"), ("vida", "vida-c")])
def test_any_species_may_name_its_model(model, name, tmp_path):
    (tmp_path / "a.yaml").write_text(f"model: {model}\nextend: {name}\n")
    assert tg.check(tmp_path / "a.yaml") == tg.check(name) | {"description": ""}


def test_check_takes_a_misspelt_scene_for_a_scene(tmp_path):
    (tmp_path / "a.yaml").write_text("plantng: []\n")
    with pytest.raises(tg.InputError, match="did you mean 'planting'"):
        tg.check(tmp_path / "a.yaml")
