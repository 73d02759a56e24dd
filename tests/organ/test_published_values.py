"""The equations of VirtualPlantLab's growth forest, against values that were worked out apart."""

import math

import numpy as np
import pytest

import treegrowth as tg
from tests.organ.scenes import fixed
from treegrowth.models.organ import organs
from treegrowth.models.organ.records import traits_of


@pytest.fixture(scope="module")
def species():
    return traits_of([tg.load_species("organ-tree")])[0]


def test_sizes_of_new_organs():
    geometry = tg.grow(fixed(0, days=5)).geometry()
    length_m = np.linalg.norm(geometry.end_m[1] - geometry.start_m[1])
    sizes_m = [length_m, geometry.cylinders["diameter_m"][1]]
    sizes_m += [np.linalg.norm(axis_m[0]) for axis_m in geometry.leaf_axes_m()]
    assert sizes_m == pytest.approx([0.01420248, 0.000946832, 0.006180387, 0.002060129], rel=1e-6)


@pytest.mark.parametrize(
    ("age_d", "leaf", "internode"),
    [(1, 0.01517669, 0.1637462), (3, 0.024576, 0.1097623), (10, 0.002469136, 0.02706706)],
)
def test_sink_strengths(species, age_d, leaf, internode):
    assert organs.leaf_sink(age_d, species) == pytest.approx(leaf, rel=1e-6)
    assert organs.internode_sink(age_d, species) == pytest.approx(internode, rel=1e-6)


def test_a_plant_whose_buds_never_break():
    trees = tg.grow(fixed(0)).trees.set_index("day").loc[[1, 5, 10, 25, 50]]
    expected = {
        "growth_mass_kg": np.array([0.0026, 0.00742586, 0.0275717, 1.411282, 995.8584]) / 1000,
        "organ_mass_kg": np.array([0.0016, 0.00842586, 0.0305717, 1.420282, 995.8774]) / 1000,
        "height_m": [0.01661132, 0.04060678, 0.07983669, 0.4177855, 4.405223],
        "leaf_area_m2": [0, 0.00001, 0.0000480747, 0.002197061, 1.510803],
    }
    for column, values in expected.items():
        np.testing.assert_allclose(trees[column], values, rtol=1e-6, err_msg=column)
    assert trees["segments"].tolist() == [1, 2, 3, 6, 11]
    assert trees["leaves"].tolist() == trees["buds"].tolist() == [0, 1, 2, 5, 10]
    assert trees["meristems"].tolist() == [1] * 5


def test_a_plant_whose_buds_all_break_at_their_first_try():
    trees = tg.grow(fixed(1e9)).trees.set_index("day").loc[[6, 10, 25, 50]]
    expected = {
        "organ_mass_kg": np.array([0.01165362, 0.0315717, 1.457282, 997.2254]) / 1000,
        "height_m": [0.04649198, 0.07347582, 0.2419816, 0.9842561],
        "leaf_area_m2": [0.00001141369, 0.00003658186, 0.001343845, 0.8438022],
    }
    for column, values in expected.items():
        np.testing.assert_allclose(trees[column], values, rtol=1e-6, err_msg=column)
    assert trees["segments"].tolist() == [3, 4, 32, 894]
    assert trees["leaves"].tolist() == [1, 2, 16, 475]
    assert trees["meristems"].tolist() == [2, 2, 16, 419]


def test_its_geometry_on_day_ten():
    run = tg.grow(fixed(1e9, days=10))
    turn = run._stored.state["plants"]["orientation_rad"][0]
    cos, sin = math.cos(turn), math.sin(turn)
    unturned = np.array([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]])
    geometry = run.geometry()
    ends_m = (geometry.end_m - geometry.base_m) @ unturned
    along_m, across_m = (axis_m @ unturned for axis_m in geometry.leaf_axes_m())
    along, across = (v / np.linalg.norm(v, axis=1, keepdims=True) for v in (along_m, across_m))
    (branch,) = np.flatnonzero(geometry.branch_order == 1)
    found_and_expected = [
        (ends_m[0], (0, 0, 0.029885)),
        (along[0], (-0.383022, 0.321394, 0.866025)),
        (np.cross(across[0], along[0]), (-0.663414, 0.556670, -0.5)),
        (ends_m[0] + along_m[0], (-0.003860, 0.003239, 0.038612)),
        (along[1], (0.086824, -0.492404, 0.866025)),
        (ends_m[branch], (-0.015845, 0.013295, 0.050569)),
    ]
    np.testing.assert_allclose(*zip(*found_and_expected, strict=True), atol=2e-6, rtol=0)


@pytest.mark.parametrize("scene", ["organ-forest", "organ-competition"])
@pytest.mark.parametrize("seed", range(3))
def test_mass_balances_every_day(scene, seed):
    run = tg.grow(scene, seed=seed)
    trees, stand = run.trees, run.stand
    expected_kg = trees["growth_mass_kg"] - 2e-6 + 1e-6 * (trees["segments"] + trees["leaves"])
    np.testing.assert_allclose(trees["organ_mass_kg"], expected_kg, rtol=1e-10)
    np.testing.assert_allclose(stand.filter(like="to_").sum(axis=1), stand["income_kg"], rtol=1e-10)
    gained_kg = trees.groupby("day")["growth_mass_kg"].sum().diff().iloc[1:]
    np.testing.assert_allclose(gained_kg, stand["income_kg"].iloc[1:], rtol=1e-10)


def test_the_mean_of_200_plants():
    scene = fixed(2) | {"planting": [{"species": "organ-tree", "random": {"count": 200}}]}
    last = tg.grow(scene).trees.query("day == 50")
    assert last["leaf_area_m2"].mean() == pytest.approx(0.8756, rel=0.005)
    counts = last[["segments", "leaves", "meristems"]]
    assert counts.mean().tolist() == pytest.approx([226, 126, 99.6], rel=0.04)
    assert counts.std().tolist() == pytest.approx([32, 18, 13.8], rel=0.2)


def test_the_leaf_area_index_of_20_forests():
    runs = [tg.grow("organ-forest", seed=seed) for seed in range(20)]
    lai = np.array([run.stand["lai"].iloc[-1] for run in runs])
    assert ((lai > 0.20) & (lai < 0.275)).all()
    assert 0.228 < lai.mean() < 0.242
    assert set(runs[0].trees["x_m"]) == set(runs[0].trees["y_m"]) == set(range(1, 20, 2))
