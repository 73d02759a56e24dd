import math
import re
from collections import defaultdict

import numpy as np
import pandas as pd
import pytest

import treegrowth as tg
from treegrowth.calibration.aims import Aim, constraints_with
from treegrowth.calibration.search import search, unshown_by
from treegrowth.calibration.species_file import species_text
from treegrowth.calibration.targets import (
    shipped_names,
    shipped_path,
    shipped_targets,
    summarise_trees,
)
from treegrowth.calibration.trials import grow_stand, size_figures
from treegrowth.io.read.yaml_files import read_yaml
from treegrowth.models.branch.meanings import Fitted
from treegrowth.scene.shipped import shipped_files
from validation.derive_targets import derive

FREE = tg.load_species("oak@0.2.0").keys_meaning(Fitted)
START = {key: math.sqrt(free.low * free.high) for key, free in FREE.items()}
SHOOT, REACH = "branching.shoot_m_yr", "branching.reach_m"


def test_the_search_finds_a_known_answer_through_noise_and_keeps_a_constraint():
    generator = np.random.default_rng(0)

    def try_out(candidates):
        noise = np.exp(generator.normal(0, 0.03, len(candidates)))
        return [
            {"pace": each[SHOOT] ** 2 * wobble, "size": each[REACH] * wobble, "cap": each[REACH]}
            for each, wobble in zip(candidates, noise, strict=True)
        ]

    aims = [
        Aim("pace", 0.05, 0.05, centre=(1.5 * START[SHOOT]) ** 2),
        Aim("size", 0.05, 0.05, centre=2 * START[REACH]),
        Aim("cap", 0.05, 0.05, high=1.2 * START[REACH], firm=True),
        Aim("never measured", 0.05, 0.05, centre=1),
    ]
    found = search(START, FREE, aims, try_out, rounds=5, seed=0)
    moved = {key: found[key] / START[key] for key in FREE}
    assert moved.pop(SHOOT) == pytest.approx(1.5, rel=0.03)
    assert moved.pop(REACH) == pytest.approx(1.2, rel=0.02)
    assert max(abs(math.log(factor)) for factor in moved.values()) < 0.3


def test_a_miss_goes_to_the_parameter_that_is_not_held():
    def try_out(candidates):
        return [{"size": each[SHOOT] * each[REACH]} for each in candidates]

    aims = [Aim("size", 0.02, 0.02, centre=1.2 * START[SHOOT] * START[REACH])]
    found = search(START, FREE, aims, try_out, rounds=4, seed=0, held=[SHOOT])
    assert found[REACH] / START[REACH] == pytest.approx(1.2, rel=0.03)
    assert found[SHOOT] / START[SHOOT] == pytest.approx(1, rel=0.03)


def test_parameters_are_held_unless_the_data_show_them():
    dbh_m = np.linspace(0.1, 0.4, 30)
    sizes = {"dbh_m": dbh_m, "height_m": 80 * dbh_m}
    plain, crowned = (
        unshown_by(summarise_trees(trees, "some trees"), FREE)
        for trees in (sizes, sizes | {"crown_base_m": 40 * dbh_m})
    )
    assert plain - crowned == {"shedding.autonomy_kg", "shedding.least_share"}
    assert "wood.upkeep_kg_m3" in crowned <= FREE.keys()
    assert not unshown_by(shipped_targets("pine"), FREE)  # which have stands


def test_calibrate_moves_a_species_toward_a_users_trees(command, tmp_path):
    own = tg.load_species("pine").branching
    slower = {"shoot_m_yr": 0.7 * own.shoot_m_yr, "reach_m": 0.7 * own.reach_m}
    stunted = {"extend": "pine", "branching": slower}
    trees = grow_stand(stunted, 2, 12, 70, seed=77).trees.query("age_yr > 15").iloc[::12]
    measured = {
        "Age": trees["age_yr"],
        "DBH (cm)": 100 * trees["dbh_m"],
        "H [m]": trees["height_m"],
    }
    pd.DataFrame(measured).to_csv(tmp_path / "mine.csv", sep=";", decimal=",", index=False)
    options = ["--species", "pine", "--spacing", 2, "--rounds", 2, "--out", "fit/mine.yaml"]
    done = command("calibrate", "mine.csv", *options)
    assert done.returncode == 0, done.stderr
    assert "self-thinning slope" in done.stdout
    assert (tmp_path / "fit/mine.png").stat().st_size > 10_000
    text = (tmp_path / "fit/mine.yaml").read_text(encoding="utf-8")
    assert text.count("[calibrated]\n") == len(tg.load_species("pine").fitted_keys())
    assert set(re.findall(r"\[([^][]+)\]\n", text)) == set(re.findall(r"(?m)^# \[(.+?)\]", text))

    def height_at_50_m(species):
        return grow_stand(species, 2, 20, 50, seed=5).trees.query("year == 50")["height_m"].median()

    wanted_m, fitted = height_at_50_m(stunted), {"extend": tmp_path / "fit/mine.yaml"}
    assert abs(height_at_50_m(fitted) - wanted_m) < abs(height_at_50_m("pine") - wanted_m) / 2


def test_a_released_species_is_fitted_under_its_own_rules(tmp_path):
    (tmp_path / "fast.csv").write_text("age_yr,top_height_m\n2,9\n4,17\n")
    with pytest.warns(UserWarning, match=r"starts from eucalyptus@0\.2\.0"):
        fit = tg.calibrate(tmp_path / "fast.csv", "oak@0.2.0", rounds=1, workers=1)
    assert fit.fitted.keys() == FREE.keys()
    assert fit.misses["worst"].abs().max() < 0.15


@pytest.mark.parametrize(
    ("text", "species", "message"),
    [
        ("dbh_m\n0.1\n0.2\n0.3\n", "oak", "needs one of height_m"),
        ("leaf_mass_kg,stem_mass_kg\n1,2\n2,3\n3,4\n", "oak", "needs one of age_yr, dbh_m"),
        ("dbh,height_m\n10,9\n20,15\n30,20\n", "oak", "has no unit"),
        ("dbh_m,height_m\n10,9\n20,15\n30,20\n", "oak", "check the column's unit"),
        ("species,dbh_m,height_m\nAlnus,0.1,9\n", "Alnos", "did you mean 'Alnus'"),
        ("dbh_m,height_m\n0.1,9\n0.2,15\n0.3,20\n", "classic", "published rules"),
        ("dbh_m,height_m\n0.1,9\n0.2,15\n0.3,20\n", "oak", "out.yaml: exists"),
    ],
)
def test_bad_input_is_refused_before_any_trial(text, species, message, tmp_path):
    (tmp_path / "trees.csv").write_text(text)
    (tmp_path / "out.yaml").write_text("mine")
    with pytest.raises(tg.InputError, match=message):
        tg.calibrate(tmp_path / "trees.csv", species, tmp_path / "out.yaml", progress=pytest.fail)
    assert (tmp_path / "out.yaml").read_text() == "mine"


@pytest.mark.parametrize("description", ["", "2020", "no", "oak: tall, fitted"])
def test_a_written_species_reads_back_the_same(description, tmp_path):
    species = tg.load_species({"extend": "oak", "description": description})
    text = species_text(species, species, "nothing", shipped_files("species")["oak"])
    (tmp_path / "oak.yaml").write_text(text, encoding="utf-8")
    assert tg.load_species(tmp_path / "oak.yaml") == species


def test_trees_of_known_age_are_classed_by_it():
    age_yr = np.repeat([10.0, 20, 30, 40], 10)
    targets = summarise_trees({"age_yr": age_yr, "height_m": age_yr / 2}, "")
    medians = [(each.at, each.measures["height_m"].percentiles[2]) for each in targets.classes]
    assert (targets.scale, medians) == ("age_yr", [(10, 5), (20, 10), (30, 15), (40, 20)])


def test_constraints_are_changed_or_dropped():
    changed = constraints_with({"basal_area_m2_ha": [None, 90], "thinning_slope": None})
    limits = {aim.figure: (aim.low, aim.high) for aim in changed.values()}
    assert limits["basal_area_m2_ha"] == (None, 90)
    assert "thinning_slope" not in limits
    assert constraints_with({"all": None}) == {}
    with pytest.raises(tg.InputError, match="rising order"):
        constraints_with({"basal_area_m2_ha": [90, 50]})
    with pytest.raises(tg.InputError, match="did you mean 'survival'"):
        constraints_with({"survivl": None})


@pytest.mark.parametrize("name", shipped_names())
def test_a_frozen_species_is_as_calibrate_writes_it(name, tmp_path):
    path, targets = shipped_files("species")[f"{name}@0.2.0"], shipped_targets(name)
    text = path.read_text(encoding="utf-8")
    heading = " ".join(line[2:] for line in text.split("\n# [")[0].splitlines())
    fitted_to = heading.removeprefix("[calibrated] numbers were fitted to ").removesuffix(".")
    assert fitted_to.startswith(f"{targets.trees}, for ages up to {targets.years}. On average it")
    species = tg.load_species(path)
    written = species_text(species, species, fitted_to, path)
    assert written.partition("\nlook:")[0] == text.partition("\nlook:")[0]  # looks have gained keys
    (tmp_path / "again.yaml").write_text(written, encoding="utf-8")
    assert tg.load_species(tmp_path / "again.yaml") == species


def test_the_shipped_targets_follow_from_the_measurements(measured_data):
    assert derive(measured_data) == read_yaml(shipped_path("targets.yaml")).data


def test_a_class_that_trees_pass_within_a_year_is_not_missed():
    targets = shipped_targets("eucalyptus")
    middle_m = targets.classes[1].at
    dbh_m = np.repeat([0.7 * middle_m, 1.3 * middle_m], 5)
    trees = defaultdict(lambda: 100 * dbh_m, dbh_m=dbh_m)
    figures = size_figures(trees, targets)
    assert figures["height_m/1"] == pytest.approx(100 * middle_m)
    assert np.isnan(figures["height_m/0"])
